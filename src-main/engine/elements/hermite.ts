/** The curve of a bent rod between its ends: a cubic with end tangents L·x (D'Amico et al. 2014, Eqs. 55 to 59). */
import { axesFrom, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { addScaled, scale, type Vector } from '../../../src-shared/geometry/vector.ts';
import { cubicShapes, cubicSlopes } from '../numerics/cubic.ts';
import type { Rod } from './rod.ts';

export interface Station {
  at: Vector;
  axes: Axes;
}

/** A blend of a rod's chord and its two end tangents, by weights in the order of `cubicShapes`. */
function blend(start: Station, end: Station, length: number, weights: number[], k: number): number {
  return (
    (end.at[k] - start.at[k]) * weights[2] +
    length * (weights[1] * start.axes[0][k] + weights[3] * end.axes[0][k])
  );
}

/** The place at the fraction t of a rod's unstressed length. */
export function placeAt(start: Station, end: Station, length: number, t: number): Vector {
  const shapes = cubicShapes(t, 1);
  return [
    start.at[0] + blend(start, end, length, shapes, 0),
    start.at[1] + blend(start, end, length, shapes, 1),
    start.at[2] + blend(start, end, length, shapes, 2),
  ];
}

/** The same, with the frame there. */
export function stationAt(start: Station, end: Station, length: number, t: number): Station {
  const slopes = cubicSlopes(t, 1);
  const tangent: Vector = [
    blend(start, end, length, slopes, 0),
    blend(start, end, length, slopes, 1),
    blend(start, end, length, slopes, 2),
  ];
  const up = addScaled(scale(start.axes[2], 1 - t), end.axes[2], t);
  return { at: placeAt(start, end, length, t), axes: axesFrom(tangent, up) };
}

/** How far a beam-column lies from that cubic under its axial force, in its own axes. `strains` are its six. */
export function thrustOffset(
  { length, EIy, EIz }: Rod,
  N: number,
  strains: readonly number[],
  t: number,
): Vector {
  const s = 2 * t - 1;
  const offset = (EI: number, first: number, second: number): number => {
    const h = Math.min(N < 0 ? 3 : 300, (length / 2) * Math.sqrt(Math.abs(N) / EI));
    if (h < 0.05) return 0;
    const [sin, cos] = N < 0 ? [Math.sin, Math.cos] : [Math.sinh, Math.cosh];
    const even = (Math.sign(N) * (cos(h) - cos(h * s))) / (h * sin(h)) - (1 - s * s) / 2;
    const odd = (sin(h * s) - s * sin(h)) / (h * cos(h) - sin(h)) - (s * (s * s - 1)) / 2;
    return (length / 4) * ((first - second) * even + (first + second) * odd);
  };
  return [0, offset(EIz, strains[4], strains[5]), -offset(EIy, strains[2], strains[3])];
}
