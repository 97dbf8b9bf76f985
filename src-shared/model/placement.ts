/** Where members and supports lie, once offsets, roll and inclined axes are taken in. */
import { memberAxes, type Axes } from '../geometry/memberAxes.ts';
import { add, addScaled, scale, type Vector } from '../geometry/vector.ts';
import type { Member, Support } from './frame.ts';

export const GLOBAL_AXES: Axes = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The ends of the member itself, from the positions of its nodes. */
export function memberEnds({ offsets }: Member, start: Vector, end: Vector): [Vector, Vector] {
  return [offsets?.start ? add(start, offsets.start) : start, offsets?.end ? add(end, offsets.end) : end];
}

/** The member's axes, from the positions of its nodes. */
export function axesOfMember(member: Member, start: Vector, end: Vector): Axes {
  const [x, y, z] = memberAxes(...memberEnds(member, start, end), member.up);
  if (!member.roll) return [x, y, z];
  const [cos, sin] = [Math.cos(member.roll), Math.sin(member.roll)];
  return [x, addScaled(scale(y, cos), z, sin), addScaled(scale(z, cos), y, -sin)];
}

export const axesOfSupport = ({ axes }: Support): Axes =>
  axes ? memberAxes([0, 0, 0], axes.x, axes.z) : GLOBAL_AXES;
