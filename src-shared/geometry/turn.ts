/** Turning by a rotation vector. These allocate, so inner loops work on typed arrays instead. */
import type { Axes } from './memberAxes.ts';
import { addScaled, cross, length, type Vector } from './vector.ts';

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
