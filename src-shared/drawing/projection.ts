/** What a drawing needs to know of the view or the page that it is made for. */
import { vectorAt, type Vector } from '../geometry/vector.ts';
import type { Palette } from './palette.ts';
import type { Point, Size } from './picture.ts';
import type { ViewAxes } from './viewpoint.ts';

export interface Page extends Size {
  palette: Palette;
  fontSize: number;
}

/** A parallel projection onto a page. */
export interface Projection extends Page {
  axes: ViewAxes;
  place(point: Vector): Point;
}

export const placeAt = (projection: Projection, flat: ArrayLike<number>, index: number): Point =>
  projection.place(vectorAt(flat, index));

export const isWithin = ([x, y]: Point, { width, height }: Size): boolean =>
  x >= 0 && y >= 0 && x <= width && y <= height;

/** The direction from one point to another, of length 1, or `otherwise` where they all but coincide. */
export function heading(from: Point, to: Point, otherwise: Point = [0, -1]): Point {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const length = Math.hypot(dx, dy);
  return length > 1e-3 ? [dx / length, dy / length] : otherwise;
}
