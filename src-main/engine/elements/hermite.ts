/** The curve of a bent rod between its ends: a cubic with end tangents L·x (D'Amico et al. 2014, Eqs. 55 to 59). */
import { axesFrom, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { add, addScaled, scale, subtract, type Vector } from '../../../src-shared/geometry/vector.ts';

export interface Station {
  at: Vector;
  axes: Axes;
}

/** The place and the frame at the fraction t of a rod's unstressed length. */
export function stationAt(start: Station, end: Station, length: number, t: number): Station {
  const chord = subtract(end.at, start.at);
  const combine = (ofChord: number, ofStart: number, ofEnd: number): Vector =>
    addScaled(addScaled(scale(chord, ofChord), start.axes[0], length * ofStart), end.axes[0], length * ofEnd);
  const at = add(start.at, combine(t * t * (3 - 2 * t), t * (1 - t) ** 2, t * t * (t - 1)));
  const tangent = combine(6 * t * (1 - t), (1 - t) * (1 - 3 * t), t * (3 * t - 2));
  return { at, axes: axesFrom(tangent, addScaled(scale(start.axes[2], 1 - t), end.axes[2], t)) };
}
