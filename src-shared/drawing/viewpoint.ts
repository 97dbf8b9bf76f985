/** Directions of view, for a parallel projection with Z up. */
import { cross, dot, subtract, type Vector } from '../geometry/vector.ts';
import type { Palette } from './palette.ts';
import { shifted, type Mark, type Point } from './picture.ts';
import type { Bounds } from './shape.ts';

/** The eye's turn about Z from the −Y side, and its angle down from Z. */
export interface Viewpoint {
  azimuth: number;
  polar: number;
}

export type StandardView = 'isometric' | 'top' | 'front' | 'side';

const SQUARE_ON = {
  top: { azimuth: 0, polar: 0 },
  front: { azimuth: 0, polar: Math.PI / 2 },
  side: { azimuth: Math.PI / 2, polar: Math.PI / 2 },
};

/**
 * The view from a corner faces the longer side. It is off the diagonal, where the near and far bars of a square
 * grid would hide each other.
 */
export function viewpoint(view: StandardView, bounds: Bounds | undefined): Viewpoint {
  if (view !== 'isometric') return SQUARE_ON[view];
  const [x, y] = bounds ? subtract(bounds.max, bounds.min) : [0, 0];
  return { azimuth: y > 1.2 * x ? 1 : 0.57, polar: 1.08 };
}

export interface ViewAxes {
  right: Vector;
  up: Vector;
  towardsEye: Vector;
}

export function viewAxes({ azimuth, polar }: Viewpoint): ViewAxes {
  const right: Vector = [Math.cos(azimuth), Math.sin(azimuth), 0];
  const towardsEye: Vector = [Math.sin(polar) * right[1], -Math.sin(polar) * right[0], Math.cos(polar)];
  return { right, up: cross(towardsEye, right), towardsEye };
}

export const projected = (point: Vector, { right, up }: ViewAxes): Point => [
  dot(point, right),
  -dot(point, up),
];

/** The global axes as seen, within four font sizes of `origin`. One that points at the eye is left out. */
export function triadMarks(axes: ViewAxes, origin: Point, size: number, palette: Palette): Mark[] {
  return palette.axes.flatMap((colour, axis): Mark[] => {
    const seen: Point = [axes.right[axis], -axes.up[axis]];
    const length = Math.hypot(...seen);
    if (length < 0.1) return [];
    const tip = shifted(origin, seen, 2.5 * size);
    const at = shifted(tip, seen, (0.8 * size) / length);
    return [
      { kind: 'path', lines: [[origin, tip]], stroke: colour, width: size / 7 },
      { kind: 'text', text: 'XYZ'[axis], at, size, colour, anchor: 'middle', bold: true },
    ];
  });
}
