/** Flat pictures as plain data, so that the window and the report draw the same thing. Y runs down. */
export type Point = readonly [x: number, y: number];

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Size {
  width: number;
  height: number;
}

/** Polylines in one style. With a fill, each is closed. */
export interface PathMark {
  kind: 'path';
  lines: Point[][];
  stroke?: string;
  fill?: string;
  /** Of the fill. */
  opacity?: number;
  width?: number;
  dashed?: boolean;
}

export interface TextMark {
  kind: 'text';
  text: string;
  /** At half the height of the capitals. */
  at: Point;
  size: number;
  colour: string;
  anchor?: 'start' | 'middle' | 'end';
  /** Clockwise, in degrees. */
  turn?: number;
  bold?: boolean;
}

export type Mark = PathMark | TextMark;

export interface Picture extends Size {
  marks: Mark[];
}

/** How far the baseline lies below `at`, in font sizes. */
export const BASELINE = 0.35;
export const DASHES = [4, 3];

/** A generous estimate for digits and ids in a sans-serif font. */
export const textWidth = (text: string, size: number): number => 0.58 * size * text.length;

export const shifted = ([x, y]: Point, [dx, dy]: Point, times = 1): Point => [x + times * dx, y + times * dy];

export const corners = ({ left, top, right, bottom }: Box): Point[] => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
];

export const circle = (centre: Point, radius: number): Point[] =>
  Array.from({ length: 12 }, (_, i) =>
    shifted(centre, [Math.cos((i * Math.PI) / 6), Math.sin((i * Math.PI) / 6)], radius),
  );

export function boxAround(points: Iterable<Point>): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const [x, y] of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

export const grown = ({ left, top, right, bottom }: Box, by: number): Box => ({
  left: left - by,
  top: top - by,
  right: right + by,
  bottom: bottom + by,
});

/** A point p is drawn at offset + scale p. */
export interface Placement {
  scale: number;
  offset: Point;
}

export const placed = (point: Point, { scale, offset }: Placement): Point => shifted(offset, point, scale);

/** Centres `content` in `room`, as large as it fits. */
export function fitted(content: Box, room: Box): Placement {
  const greatest = Math.min(
    Math.max(room.right - room.left, 1) / (content.right - content.left),
    Math.max(room.bottom - room.top, 1) / (content.bottom - content.top),
  );
  const scale = Number.isFinite(greatest) ? greatest : 1;
  return {
    scale,
    offset: [
      (room.left + room.right - scale * (content.left + content.right)) / 2,
      (room.top + room.bottom - scale * (content.top + content.bottom)) / 2,
    ],
  };
}

/** Where the segment from a to b comes nearest to p, as a fraction of it, and how near. */
export function nearestOnSegment(p: Point, a: Point, b: Point): { along: number; distance: number } {
  const [dx, dy, px, py] = [b[0] - a[0], b[1] - a[1], p[0] - a[0], p[1] - a[1]];
  const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
  return { along, distance: Math.hypot(px - along * dx, py - along * dy) };
}

/** Drops the points that lie on the line from the last one kept to the next, as all do along a straight bar. */
export function straightened(line: Point[]): Point[] {
  const kept = [line[0]];
  for (let i = 1; i < line.length; i++) {
    const needed =
      i === line.length - 1 || nearestOnSegment(line[i], kept[kept.length - 1], line[i + 1]).distance > 0.02;
    if (needed) kept.push(line[i]);
  }
  return kept;
}

/** The rectangle that a text covers. */
export function textOutline({ text, at, size, anchor = 'start', turn = 0 }: TextMark): Point[] {
  const width = textWidth(text, size);
  const left = { start: 0, middle: -width / 2, end: -width }[anchor];
  const [cos, sin] = [Math.cos((turn * Math.PI) / 180), Math.sin((turn * Math.PI) / 180)];
  return corners({ left, right: left + width, top: -size / 2, bottom: size / 2 }).map(([x, y]) =>
    shifted(at, [x * cos - y * sin, x * sin + y * cos]),
  );
}

/** A text on a patch of colour, to be read over lines. */
export const backed = (text: TextMark, fill: string): Mark[] => [
  { kind: 'path', lines: [textOutline(text)], fill, stroke: fill, width: text.size / 5 },
  text,
];
