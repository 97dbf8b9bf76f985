/** Finite rotations as rotation vectors. These allocate, so inner loops work on typed arrays instead. */
import type { Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { addScaled, cross, length, type Vector } from '../../../src-shared/geometry/vector.ts';
import { rotationBetween } from '../structure/rotation.ts';

/** Rodrigues' formula. */
export function turn(vector: Vector, rotation: Vector): Vector {
  const angle = length(rotation);
  if (angle === 0) return vector;
  const across = cross(rotation, vector);
  const inward = cross(rotation, across);
  return addScaled(
    addScaled(vector, across, Math.sin(angle) / angle),
    inward,
    2 * (Math.sin(angle / 2) / angle) ** 2,
  );
}

export const turnAxes = ([x, y, z]: Axes, rotation: Vector): Axes => [
  turn(x, rotation),
  turn(y, rotation),
  turn(z, rotation),
];

const [before, after] = [new Float64Array(9), new Float64Array(9)];

/** The rotation, at most π long, that takes one triad to another. */
export function rotationFrom(from: Axes, to: Axes): Vector {
  for (let axis = 0; axis < 3; axis++) {
    for (let k = 0; k < 3; k++) {
      before[3 * axis + k] = from[axis][k];
      after[3 * axis + k] = to[axis][k];
    }
  }
  return rotationBetween(before, after, 0);
}
