/** Sets labels beside their places, and leaves out those that would cover a more important one. */
import {
  backed,
  boxAround,
  grown,
  shifted,
  textOutline,
  textWidth,
  type Box,
  type Mark,
  type Point,
  type TextMark,
} from './picture.ts';
import { isWithin, type Page } from './projection.ts';

export interface Label {
  text: string;
  at: Point;
  /** The side of `at` on which it stands, as a direction of length 1. */
  away: Point;
  colour: string;
  bold?: boolean;
}

/** More than these cannot be taken in, however well they fit. */
const MOST_LABELS = 40;
const MOST_TRIED = 2000;
/** Beyond this many, each further one keeps its distance, so that the drawing shows between them. */
const CROWD = 12;

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** `labels` come in order of importance. The same text at nearly the same place is set once. */
export function setLabels(labels: Iterable<Label>, projection: Page, crowd: number = CROWD): TextMark[] {
  const { fontSize: size, width, height } = projection;
  const set: { mark: TextMark; box: Box }[] = [];
  let tried = 0;
  for (const { text, at, away, colour, bold } of labels) {
    if (set.length === Math.max(MOST_LABELS, crowd) || tried++ === MOST_TRIED) break;
    if (!isWithin(at, projection)) continue;
    const [across, down] = [textWidth(text, size) / 2 + 0.35 * size, 0.85 * size];
    const [x, y] = shifted(at, away, Math.min(across / Math.abs(away[0]), down / Math.abs(away[1])));
    const centre: Point = [
      Math.min(Math.max(x, across), width - across),
      Math.min(Math.max(y, down), height - down),
    ];
    const mark: TextMark = { kind: 'text', text, at: centre, size, colour, anchor: 'middle', bold };
    const box = grown(boxAround(textOutline(mark)), 0.15 * size);
    const clear = set.length < crowd ? box : grown(box, 1.2 * size);
    const near = grown(clear, 0.5 * size);
    if (set.some((other) => overlap(other.box, other.mark.text === text ? near : clear))) continue;
    set.push({ mark, box });
  }
  return set.map(({ mark }) => mark);
}

export const labelMarks = (labels: Iterable<Label>, projection: Page): Mark[] =>
  setLabels(labels, projection).flatMap((mark) => backed(mark, projection.palette.background));
