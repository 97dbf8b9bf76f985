/** Buckling and small vibration of the clamped Timoshenko beam under a steady axial force, without dimension. */
import { bisect } from '../../../../src-shared/bisection.ts';
import type { Coefficients } from './scheme.ts';

/** The `a` at which it buckles. */
export const bucklingLevel = ({ c, d }: Coefficients): number =>
  (4 * Math.PI ** 2) / (1 + (4 * Math.PI ** 2) / (c * d));

/**
 * The lowest circular frequency, whose mode is a cosine and a hyperbolic cosine about midspan. Nothing if the beam
 * has buckled, or is so deep that its sections swing in shear before that.
 */
export function lowestFrequency(beam: Coefficients): number | undefined {
  const { a, c, d } = beam;
  if (a >= bucklingLevel(beam)) return undefined;
  const g = c * d - a;
  const misfit = (circular: number): number => {
    const square = circular ** 2;
    // The squares z of both wavenumbers solve z² + p z − q = 0.
    const p = -(square * (c + g) + a * c * c * d) / (g * c);
    const q = (square * (c * c * d - square)) / (g * c);
    const larger = Math.abs(p) / 2 + Math.sqrt((p * p) / 4 + q);
    const [wave, fading] = (p < 0 ? [larger, q / larger] : [q / larger, larger]).map(Math.sqrt);
    return (
      (Math.sin(wave / 2) * (square - g * wave ** 2)) / wave -
      (Math.cos(wave / 2) * Math.tanh(fading / 2) * (square + g * fading ** 2)) / fading
    );
  };
  for (let low = 1e-4; 1.02 * low < c * Math.sqrt(d); low *= 1.02)
    if (misfit(1.02 * low) >= 0) return bisect(misfit, low, 1.02 * low);
  return undefined;
}
