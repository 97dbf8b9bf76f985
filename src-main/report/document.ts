/** A report before it is written as PDF or HTML. All text is plain, and pictures are measured in points. */
import type { Picture, Size } from '../../src-shared/drawing/picture.ts';

export interface Table {
  kind: 'table';
  title?: string;
  /** Without headings, the first column names each row. */
  headings?: string[];
  /** Which columns hold numbers, and so are set to the right. */
  numeric?: boolean[];
  /** On paper, the first columns wrap at these widths. */
  widest?: number[];
  rows: string[][];
}

export interface Illustration {
  picture: Picture;
  caption: string;
}

export type Part =
  | { kind: 'heading'; level: 1 | 2; text: string; newPage?: boolean }
  | { kind: 'paragraph'; text: string; tone?: Tone }
  | Table
  /** Side by side. */
  | { kind: 'pictures'; illustrations: Illustration[] }
  /** A drawing on a landscape page of its own. */
  | ({ kind: 'plate'; title: string } & Illustration);

export interface ReportDocument {
  title: string;
  /** The program and the date. */
  imprint: string;
  parts: Part[];
}

export const TONES = {
  note: { colour: '#5f6b7c' },
  warning: { colour: '#77450d', fill: '#fdf3e3' },
  failure: { colour: '#8e292c', fill: '#fdeced' },
} satisfies Record<string, { colour: string; fill?: string }>;
export type Tone = keyof typeof TONES;

/** The room for pictures on A4. */
export const TEXT_WIDTH = 495;
export const HALF_WIDTH = 240;
export const PLATE: Size = { width: 741, height: 432 };

export const paragraph = (text: string, tone?: Tone): Part => ({ kind: 'paragraph', text, tone });

/** Says that a list was cut short, where it was. */
export const omission = (shown: number, total: number, noun: string): Part[] =>
  total > shown
    ? [paragraph(`These are the first ${shown} of ${total} ${noun}. The project holds them all.`, 'note')]
    : [];

/** One picture takes the page's width. Several stand in pairs. */
export function gallery<Item>(items: Item[], draw: (item: Item, width: number) => Illustration): Part[] {
  const illustrations = items.map((item) => draw(item, items.length > 1 ? HALF_WIDTH : TEXT_WIDTH));
  return illustrations.flatMap((_, i): Part[] =>
    i % 2 ? [] : [{ kind: 'pictures', illustrations: illustrations.slice(i, i + 2) }],
  );
}
