/** The part of space that a grid shell keeps: the side of each plane that its normal points to. */
import type { Plane } from '../model/gridShell.ts';
import { dot, length, subtract, type Vector } from './vector.ts';

/** How far a point lies on the kept side of a plane. */
export const heightAbove = ({ point, normal }: Plane, at: Vector): number =>
  dot(subtract(at, point), normal) / length(normal);

/** How far a point lies inside the region: negative outside it, infinite where there are no planes. */
export function depthIn(region: readonly Plane[], at: Vector): number {
  let depth = Infinity;
  for (const plane of region) depth = Math.min(depth, heightAbove(plane, at));
  return depth;
}
