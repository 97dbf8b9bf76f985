/** A table on paper: the widths of its columns, and where it may break. */
import type { Content, CustomTableLayout, TableCell } from 'pdfmake/interfaces';
import { LIGHT } from '../../src-shared/drawing/palette.ts';
import { HEADING_FILL, TEXT_WIDTH, type Table } from './document.ts';
import { widthOf } from './font.ts';

const FONT = 8;
const PADDING = 5;
/** A table of at most this many lines is kept on one page. */
const SHORT = 16;
/** In points. A longer word may be broken. */
const LONGEST_WORD = 110;
/** Beyond this many rows, they are ruled and laid out in bands, which is several times quicker. */
const [LONG, BAND] = [200, 10];
/** Kerning may widen a text. */
const SLACK = 1.02;

const RULES: CustomTableLayout = {
  vLineWidth: () => 0,
  hLineColor: () => LIGHT.grid,
  paddingTop: () => 2,
  paddingBottom: () => 1.5,
};

/**
 * Each column has room for its longest word, in a smaller font if need be, so that no number is broken. Of the
 * remaining room, narrow columns get what they want, and the wide ones share the rest and wrap. Headings wrap first.
 */
function fitColumns({ headings, rows, numeric = [], widest = [], bold = [], fill, title = '' }: Table): {
  widths: number[];
  shrink: number;
} {
  const longest = (text: string, separator: RegExp, isBold: boolean): number =>
    Math.max(...text.split(separator).map((piece) => widthOf(piece, FONT, isBold)));
  const sizes = (separator: RegExp, heads: boolean): number[] =>
    rows[0].map((_, i) => {
      const isBold = bold.some(([, column]) => column === i);
      const most = rows.reduce(
        (so, row) =>
          widthOf(row[i], FONT, isBold) > so ? Math.max(so, longest(row[i], separator, isBold)) : so,
        heads ? longest(headings?.[i] ?? '', separator, true) : 0,
      );
      return SLACK * most + 2;
    });
  const widths = sizes(/\s/, true).map((size) => Math.min(size, LONGEST_WORD));
  const needed = widths.reduce((sum, width) => sum + width + 2 * PADDING, 0);
  if (needed > TEXT_WIDTH)
    return { widths: widths.map((width) => (width * TEXT_WIDTH) / needed), shrink: TEXT_WIDTH / needed };
  let room = TEXT_WIDTH - needed;
  for (const heads of [false, true]) {
    const wanted = sizes(/\n/, heads).map((size, i) =>
      Math.max(0, Math.min(size, widest[i] ?? Infinity) - widths[i]),
    );
    [...widths.keys()]
      .sort((a, b) => wanted[a] - wanted[b])
      .forEach((column, done) => {
        const extra = Math.min(wanted[column], room / (widths.length - done));
        widths[column] += extra;
        room -= extra;
      });
  }
  const texts = widths.map((width, i) => (numeric[i] ? 0 : width));
  if (fill) widths[texts.indexOf(Math.max(...texts))] += room;
  else
    widths[widths.length - 1] += Math.min(
      room,
      Math.max(0, SLACK * widthOf(title, 9, true) + 2 * PADDING - (TEXT_WIDTH - room)),
    );
  return { widths, shrink: 1 };
}

function inBands(rows: string[][]): string[][] {
  return Array.from({ length: Math.ceil(rows.length / BAND) }, (_, band) => {
    const own = rows.slice(band * BAND, (band + 1) * BAND);
    // A space that does not break keeps an empty line.
    return rows[0].map((_, i) => own.map((row) => row[i] || '\u00a0').join('\n'));
  });
}

/** `short` tells whether it is kept on one page. */
export function pdfTable(table: Table): { content: Content; short: boolean } {
  const { title, note, headings, numeric = [], bold = [], rows } = table;
  if (rows.length === 0) return { content: [], short: true };
  const { widths, shrink } = fitColumns(table);
  const [fontSize, padding] = [shrink * FONT, shrink * PADDING];
  const lines = rows.map((row) =>
    Math.max(
      ...row.map(
        (text, i) => text.split('\n').length - 1 + Math.ceil((SLACK * widthOf(text, fontSize)) / widths[i]),
      ),
    ),
  );
  const banded = rows.length > LONG && bold.length === 0 && lines.every((count) => count <= 1);
  const alignment = (i: number): 'right' | 'left' => (numeric[i] ? 'right' : 'left');
  const body = (banded ? inBands(rows) : rows).map((row) =>
    row.map((text, i) => ({
      text,
      bold: false,
      alignment: alignment(i),
      color: !headings && i === 0 ? LIGHT.muted : LIGHT.ink,
    })),
  );
  for (const [row, column] of bold) body[row][column].bold = true;
  // The title is a row of the heading, so that it stays with the table and repeats on each page.
  const across = (text: string, style: object): TableCell[] =>
    widths.map((_, i) =>
      i > 0 ? '' : { text, colSpan: widths.length, margin: [-padding, 0, 0, 0], ...style },
    );
  const above = [
    ...(title ? [across(title, { bold: true, fontSize: 9 })] : []),
    ...(note ? [across(note, { color: LIGHT.muted })] : []),
  ];
  const heads = headings?.map((text, i) => ({
    text,
    bold: true,
    fillColor: HEADING_FILL,
    alignment: alignment(i),
  }));
  const header = heads ? [...above, heads] : above;
  const short = lines.reduce((sum, count) => sum + Math.max(1, count), 0) <= SHORT;
  const content: Content = {
    table: {
      widths,
      body: [...header, ...body],
      headerRows: header.length,
      keepWithHeaderRows: lines.slice(0, 2).every((count) => count <= 6) ? Math.min(2, body.length) : 0,
      // The library drops a row that may not break and is higher than a page.
      dontBreakRows: lines.every((count) => count <= SHORT),
    },
    layout: {
      ...RULES,
      hLineWidth: (line) => (line < Math.max(1, above.length) ? 0 : 0.4),
      paddingLeft: () => padding,
      paddingRight: () => padding,
    },
    fontSize,
    margin: [0, 4, 0, 6],
    unbreakable: short,
  };
  return { content, short };
}
