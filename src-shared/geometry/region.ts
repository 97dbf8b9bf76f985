/** The part of space that a grid shell keeps: the side of each plane that its normal points to. */
import type { Plane } from '../model/gridShell.ts';
import type { Zone } from '../model/zones.ts';
import { between, type Vector } from './vector.ts';

/** How far a point lies on the kept side of a plane. */
export const heightAbove = ({ point, normal }: Plane, at: Vector): number =>
  ((at[0] - point[0]) * normal[0] + (at[1] - point[1]) * normal[1] + (at[2] - point[2]) * normal[2]) /
  Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);

/** How far a point lies inside the region: negative outside it, infinite where there are no planes. */
export function depthIn(region: readonly Plane[], at: Vector): number {
  let depth = Infinity;
  for (let k = 0; k < region.length; k++) depth = Math.min(depth, heightAbove(region[k], at));
  return depth;
}

/** How far a point lies inside a zone: negative outside it. A polygon takes in all above and below it. */
function depthInZone(zone: Zone, at: Vector): number {
  if (zone.type === 'plane') return heightAbove(zone, at);
  const [x, y] = at;
  let [nearest, inside] = [Infinity, zone.outside === true];
  zone.corners.forEach(([ax, ay], k) => {
    const [bx, by] = zone.corners[(k + 1) % zone.corners.length];
    const [dx, dy] = [bx - ax, by - ay];
    const share = Math.min(1, Math.max(0, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0));
    nearest = Math.min(nearest, Math.hypot(x - ax - share * dx, y - ay - share * dy));
    if (ay > y !== by > y && x < ax + ((y - ay) * dx) / dy) inside = !inside;
  });
  return inside ? nearest : -nearest;
}

/** Its boundary counts, to a micrometre. Without a zone, everything does. */
export const isWithin = (zone: Zone | undefined, at: Vector): boolean =>
  !zone || depthInZone(zone, at) > -1e-6;

/** How far a point lies clear of all openings: negative in one, infinite where there are none. */
export const clearOf = (openings: readonly Zone[] = [], at: Vector): number =>
  openings.reduce((least, opening) => Math.min(least, -depthInZone(opening, at)), Infinity);

/** The part of a convex polygon on the kept side of a plane. */
export function clip(polygon: Vector[], plane: Plane): Vector[] {
  return polygon.flatMap((corner, i) => {
    const next = polygon[(i + 1) % polygon.length];
    const [here, there] = [heightAbove(plane, corner), heightAbove(plane, next)];
    const crossing = here * there < 0 ? [between(corner, next, here / (here - there))] : [];
    return here >= 0 ? [corner, ...crossing] : crossing;
  });
}
