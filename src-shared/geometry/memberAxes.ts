import { cross, dot, length, normalPart, subtract, unit, type Vector } from './vector.ts';

/** A right-handed triad: x along a member or lath, z up its depth. */
export type Axes = readonly [x: Vector, y: Vector, z: Vector];

/** The components of a global vector along each axis. */
export const toLocal = (axes: Axes, v: Vector): Vector => [dot(axes[0], v), dot(axes[1], v), dot(axes[2], v)];

/** The global vector whose components along the axes stand in `v`, from `at` on. */
export const toGlobal = ([x, y, z]: Axes, v: ArrayLike<number>, at: number = 0): Vector => [
  x[0] * v[at] + y[0] * v[at + 1] + z[0] * v[at + 2],
  x[1] * v[at] + y[1] * v[at + 1] + z[1] * v[at + 2],
  x[2] * v[at] + y[2] * v[at + 1] + z[2] * v[at + 2],
];

/** A member is vertical when its plan length is below this fraction of its length. */
const VERTICAL = 1e-3;

/** Completes a triad from its x direction and a vector on the side of +z. */
export function axesFrom(along: Vector, up: Vector): Axes {
  const x = unit(along);
  const z = unit(normalPart(up, x));
  return [x, cross(z, x), z];
}

export function memberAxes(start: Vector, end: Vector, up?: Vector): Axes {
  const chord = subtract(end, start);
  const vertical = Math.hypot(chord[0], chord[1]) < VERTICAL * length(chord);
  return axesFrom(chord, up ?? (vertical ? [1, 0, 0] : [0, 0, 1]));
}

/** Whether `up` is too nearly along the member to orient its section. */
export function isAlongMember(start: Vector, end: Vector, up: Vector): boolean {
  return !(length(normalPart(up, unit(subtract(end, start)))) > 1e-6 * length(up));
}
