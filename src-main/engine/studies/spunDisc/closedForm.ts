/** A uniform ring in plane stress with both edges free, from the bore a to the rim b. */
import { bisect } from '../../../../src-shared/bisection.ts';
import type { Medium } from './scheme.ts';

export interface Ring extends Medium {
  a: number;
  b: number;
}

/** At a steady spin in rad/s. */
export function steadyStress(
  { a, b, poisson, density }: Ring,
  spin: number,
  r: number,
): { radial: number; hoop: number } {
  const k = ((3 + poisson) * density * spin ** 2) / 8;
  const [sum, bore] = [a * a + b * b, ((a * b) / r) ** 2];
  return {
    radial: k * (sum - bore - r * r),
    hoop: k * (sum + bore - ((1 + 3 * poisson) * r * r) / (3 + poisson)),
  };
}

const TERMS = 30;
const STRETCHES = 40;

/**
 * The frequency in Hz at which it breathes without spin. Bessel's equation u″ = (1 − k²r²) u, in s = ln r, is summed
 * by its series from a free bore, and k is that which leaves the rim free too: u′ + ν u = 0.
 */
export function breathingFrequency({ a, b, E, poisson, density }: Ring): number {
  const h = Math.log(b / a) / STRETCHES;
  const pullAtRim = (k: number): number => {
    let [u, slope] = [1, -poisson];
    for (let stretch = 0; stretch < STRETCHES; stretch++) {
      const [terms, square] = [[u, slope * h], (k * a * Math.exp(stretch * h)) ** 2];
      for (let n = 0; n < TERMS; n++) {
        let sum = terms[n];
        for (let m = 0, power = square; m <= n; power *= (2 * h) / ++m) sum -= power * terms[n - m];
        terms.push((h * h * sum) / ((n + 1) * (n + 2)));
      }
      u = terms.reduce((sum, term) => sum + term, 0);
      slope = terms.reduce((sum, term, n) => sum + n * term, 0) / h;
    }
    return slope + poisson * u;
  };
  // The root for a solid disc is at kb < 2.2, and the next beyond 5.
  const k = bisect((wavenumber) => -pullAtRim(wavenumber), 0, 3 / b);
  return (k * Math.sqrt(E / (density * (1 - poisson ** 2)))) / (2 * Math.PI);
}
