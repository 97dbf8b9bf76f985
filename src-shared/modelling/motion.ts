/** Shifts, turns and reflections of space. */
import type { Axes } from '../geometry/memberAxes.ts';
import { turn } from '../geometry/turn.ts';
import { add, addScaled, cross, dot, scale, subtract, unit, type Vector } from '../geometry/vector.ts';
import { GLOBAL_AXES } from '../model/placement.ts';

/** It takes X, Y and Z to `axes`, which are left-handed for a reflection, and the origin to `shift`. */
export interface Motion {
  axes: Axes;
  shift: Vector;
}

export const turned = ({ axes }: Motion, [x, y, z]: Vector): Vector =>
  addScaled(addScaled(scale(axes[0], x), axes[1], y), axes[2], z);

export const carried = (motion: Motion, point: Vector): Vector => add(turned(motion, point), motion.shift);

/** −1 for a reflection, which reverses moments and rotations; otherwise 1. */
export const handOf = ({ axes }: Motion): number => Math.sign(dot(cross(axes[0], axes[1]), axes[2]));

export const shifting = (shift: Vector): Motion => ({ axes: GLOBAL_AXES, shift });

export const isShift = ({ axes }: Motion): boolean => axes === GLOBAL_AXES;

function keeping(point: Vector, image: (vector: Vector) => Vector): Motion {
  const [x, y, z] = GLOBAL_AXES.map(image);
  return { axes: [x, y, z], shift: subtract(point, image(point)) };
}

/** Anticlockwise, as seen from the tip of `axis`. */
export function turning(centre: Vector, axis: Vector, angle: number): Motion {
  return keeping(centre, (v) => turn(v, scale(unit(axis), angle)));
}

export function mirroring(point: Vector, normal: Vector): Motion {
  const n = unit(normal);
  return keeping(point, (v) => addScaled(v, n, -2 * dot(n, v)));
}
