/** The plane that the 2D view shows, and on which both views put a point that snaps to nothing. */
import { roundDown } from '../../src-shared/drawing/ticks.ts';
import type { ViewAxes } from '../../src-shared/drawing/viewpoint.ts';
import {
  add,
  addScaled,
  cross,
  dot,
  length,
  scale,
  subtract,
  unit,
  type Vector,
} from '../../src-shared/geometry/vector.ts';
import { fromShown, toShown } from '../../src-shared/units/quantities.ts';

export type PlaneName = 'xy' | 'xz' | 'yz';

export interface WorkPlane {
  /** None for one through three points. */
  name?: PlaneName;
  origin: Vector;
  axes: ViewAxes;
}

/** `across` is the global axis along which the plane is shifted. */
export const PLANES: Record<PlaneName, { label: string; across: number; axes: ViewAxes }> = {
  xy: { label: 'Plan XY', across: 2, axes: { right: [1, 0, 0], up: [0, 1, 0], towardsEye: [0, 0, 1] } },
  xz: { label: 'Elevation XZ', across: 1, axes: { right: [1, 0, 0], up: [0, 0, 1], towardsEye: [0, -1, 0] } },
  yz: { label: 'Elevation YZ', across: 0, axes: { right: [0, 1, 0], up: [0, 0, 1], towardsEye: [1, 0, 0] } },
};

export function globalPlane(name: PlaneName, level = 0): WorkPlane {
  const { across, axes } = PLANES[name];
  const [x, y, z] = [0, 1, 2].map((k) => (k === across ? level : 0));
  return { name, origin: [x, y, z], axes };
}

/** Its first axis runs from `origin` to `along`, and its second towards `side`. */
export function planeThrough(origin: Vector, along: Vector, side: Vector): WorkPlane {
  const right = unit(subtract(along, origin));
  const normal = cross(right, subtract(side, origin));
  if (!(length(normal) > 1e-6)) throw new Error('The three points lie in a line.');
  return { origin, axes: { right, up: cross(unit(normal), right), towardsEye: unit(normal) } };
}

export const heightOver = ({ origin, axes }: WorkPlane, point: Vector): number =>
  dot(subtract(point, origin), axes.towardsEye);

/** The parallel plane through a point, with the same grid. */
export const shiftedTo = (plane: WorkPlane, point: Vector): WorkPlane => ({
  ...plane,
  origin: addScaled(plane.origin, plane.axes.towardsEye, heightOver(plane, point)),
});

export const inPlane = ({ origin, axes }: WorkPlane, point: Vector): [number, number] => [
  dot(subtract(point, origin), axes.right),
  dot(subtract(point, origin), axes.up),
];

export const fromPlane = ({ origin, axes }: WorkPlane, [u, v]: readonly number[]): Vector =>
  add(origin, addScaled(scale(axes.right, u), axes.up, v));

/** The work plane, unless it is seen so nearly edge on that a click could land anywhere: then the global one in sight. */
export function facing(plane: WorkPlane, { towardsEye }: ViewAxes): WorkPlane {
  const seen = (other: WorkPlane): number => Math.abs(dot(other.axes.towardsEye, towardsEye));
  if (seen(plane) > 0.15) return plane;
  const [best] = (['xy', 'xz', 'yz'] as const)
    .map((name) => globalPlane(name))
    .sort((a, b) => seen(b) - seen(a));
  return shiftedTo(best, plane.origin);
}

/** The chosen spacing of the grid, or else a round one in the shown unit, of 20 to 50 pixels. */
export const gridSpacing = (pixelsPerMetre: number, chosen?: number): number =>
  chosen ?? fromShown(roundDown(toShown(50 / pixelsPerMetre, 'length')), 'length');
