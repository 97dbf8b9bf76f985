/** How something more, such as a diagram, is drawn in the 2D and the 3D view alike. */
import type { Object3D } from 'three';
import type { Palette } from '../../src-shared/drawing/palette.ts';
import type { Mark, Point, Size } from '../../src-shared/drawing/picture.ts';
import type { Projection } from '../../src-shared/drawing/projection.ts';
import type { ViewAxes } from '../../src-shared/drawing/viewpoint.ts';
import { addScaled, dot, scale, subtract, type Vector } from '../../src-shared/geometry/vector.ts';

/** A parallel projection onto a view, in pixels from its top left. */
export interface Sight {
  view: '2d' | '3d';
  size: Size;
  axes: ViewAxes;
  pixelsPerMetre: number;
  /** The point in the middle of the view. */
  centre: Vector;
}

export function onScreen({ size, axes, pixelsPerMetre, centre }: Sight, point: Vector): Point {
  const relative = subtract(point, centre);
  return [
    size.width / 2 + pixelsPerMetre * dot(relative, axes.right),
    size.height / 2 - pixelsPerMetre * dot(relative, axes.up),
  ];
}

/** Of the labels on a view. */
export const FONT_SIZE = 11;

export const projectionOf = (sight: Sight, palette: Palette): Projection => ({
  ...sight.size,
  axes: sight.axes,
  place: (point) => onScreen(sight, point),
  palette,
  fontSize: FONT_SIZE,
});

/** For flat x, y, z: pixels from the top left, and the depth towards the eye in pixels too. */
export function allOnScreen(
  { size, axes, pixelsPerMetre, centre }: Sight,
  points: ArrayLike<number>,
): Float64Array {
  const screen = new Float64Array(points.length);
  const middle = [size.width / 2, size.height / 2, 0];
  [axes.right, scale(axes.up, -1), axes.towardsEye].forEach((axis, k) => {
    const [x, y, z] = scale(axis, pixelsPerMetre);
    for (let i = 0; i < points.length; i += 3)
      screen[i + k] =
        middle[k] +
        x * (points[i] - centre[0]) +
        y * (points[i + 1] - centre[1]) +
        z * (points[i + 2] - centre[2]);
  });
  return screen;
}

/** One of the points that `allOnScreen` gives, without its depth. */
export const pointAt = (screen: Float64Array, index: number): Point => [
  screen[3 * index],
  screen[3 * index + 1],
];

/** One of the points that are seen at a pixel. The others lie along `axes.towardsEye` from it. */
export function inSpace({ size, axes, pixelsPerMetre, centre }: Sight, [x, y]: Point): Vector {
  const across = addScaled(scale(axes.right, x - size.width / 2), axes.up, size.height / 2 - y);
  return addScaled(centre, across, 1 / pixelsPerMetre);
}

/** The factor on a mode at an instant in milliseconds. It swings to and fro in two seconds. */
export const swing = (now: number): number => Math.cos((Math.PI * now) / 1000);

export interface Scenery {
  palette: Palette;
  /** Whether a member, bar or node is drawn: it is not hidden, and in the 2D view it lies in the work plane. */
  shows(kind: 'bar' | 'node', id: string): boolean;
}

/** Keep a layer identical between renders: a new one is drawn anew. */
export interface Layer {
  /** Flat marks, painted over the structure whenever the camera moves. Leave out what is too small to read. */
  marks?(sight: Sight, scenery: Scenery): Mark[];
  /** For marks that change by themselves: calls `repaint` when they do, until the function that it returns is called. */
  watch?(repaint: () => void): () => void;
  /** For the 3D view alone, where depth matters. It is made once, and freed when the layer goes. */
  solid?(scenery: Scenery): Object3D;
}
