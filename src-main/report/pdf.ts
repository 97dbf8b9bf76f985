/** Writes a report as an A4 PDF, with vector pictures and an embedded font. */
import pdfmake from 'pdfmake';
import fontFiles from 'pdfmake/build/vfs_fonts.js';
import type { Column, Content, CustomTableLayout, TableCell } from 'pdfmake/interfaces';
import { LIGHT } from '../../src-shared/drawing/palette.ts';
import { textWidth } from '../../src-shared/drawing/picture.ts';
import { toSvg } from '../../src-shared/drawing/svg.ts';
import {
  TEXT_WIDTH,
  TONES,
  type Illustration,
  type Part,
  type ReportDocument,
  type Table,
} from './document.ts';

// Roboto has Latin, Greek and Cyrillic. It is held in memory, so the library may open no file or address.
const { sharedVirtualfs } = pdfmake as unknown as {
  sharedVirtualfs: { writeFileSync(name: string, content: string, encoding: string): void };
};
for (const [name, content] of Object.entries(fontFiles))
  sharedVirtualfs.writeFileSync(name, content as string, 'base64');
pdfmake.setFonts({ Roboto: { normal: 'Roboto-Regular.ttf', bold: 'Roboto-Medium.ttf' } });
pdfmake.setLocalAccessPolicy(() => false);
pdfmake.setUrlAccessPolicy(() => false);

const MARGIN = 50;
const TABLE_FONT = 8;
const PADDING = 5;
/** A table of at most this many lines is kept on one page. */
const SHORT = 16;

const RULES: CustomTableLayout = {
  hLineWidth: (line) => (line === 0 ? 0 : 0.4),
  vLineWidth: () => 0,
  hLineColor: () => LIGHT.grid,

  paddingTop: () => 1.5,
  paddingBottom: () => 1,
};

/** A word of more letters than this may be broken. */
const LONGEST_WORD = 16;

/**
 * Each column has room for its longest word, in a smaller font if need be, so that no number is broken. Of the
 * remaining room, narrow columns get what they want, and the wide ones share the rest and wrap.
 */
function fitColumns(
  rows: string[][],
  widest: number[],
): { widths: number[]; fontSize: number; padding: number } {
  const longest = (separator: RegExp): number[] =>
    rows[0].map((_, i) =>
      rows.flatMap((row) => row[i].split(separator)).reduce((most, { length }) => Math.max(most, length), 0),
    );
  const letter = textWidth('0', TABLE_FONT);
  const least = longest(/\s/).map((letters) => letter * (Math.min(letters, LONGEST_WORD) + 0.5));
  const needed = least.reduce((sum, width) => sum + width + 2 * PADDING, 0);
  const shrink = Math.min(1, TEXT_WIDTH / needed);
  const wanted = longest(/\n/).map((letters, i) =>
    Math.max(0, Math.min(letter * (letters + 1), widest[i] ?? Infinity) - least[i]),
  );
  const widths = least.map((width) => shrink * width);
  let room = TEXT_WIDTH - shrink * needed;
  [...widths.keys()]
    .sort((a, b) => wanted[a] - wanted[b])
    .forEach((column, done) => {
      const extra = Math.min(wanted[column], room / (widths.length - done));
      widths[column] += extra;
      room -= extra;
    });
  return { widths, fontSize: shrink * TABLE_FONT, padding: shrink * PADDING };
}

function table({ title, headings, numeric = [], widest = [], rows }: Table): Content {
  if (rows.length === 0) return [];
  const all = headings ? [headings, ...rows] : rows;
  const { widths, fontSize, padding } = fitColumns(all, widest);
  const lines = all.map((row) =>
    Math.max(
      ...row.map((text, i) => text.split('\n').length - 1 + Math.ceil(textWidth(text, fontSize) / widths[i])),
    ),
  );
  const body = all.map((row, index) =>
    row.map((text, i): TableCell => {
      const heading = headings && index === 0 ? { bold: true, fillColor: '#f3f5f7' } : {};
      return {
        text,
        alignment: numeric[i] ? 'right' : 'left',
        color: !headings && i === 0 ? LIGHT.muted : LIGHT.ink,
        ...heading,
      };
    }),
  );
  // The title is a row of the heading, so that it stays with the table and repeats on each page.
  const caption = widths.map((_, i): TableCell => ({
    text: i === 0 ? (title ?? '') : '',
    colSpan: i === 0 ? widths.length : 1,
    bold: true,
    fontSize: 9,
    border: [false, false, false, false],
    margin: [-padding, 0, 0, 2],
  }));
  const short = lines.reduce((sum, count) => sum + count) <= SHORT;
  return {
    table: {
      widths,
      body: title ? [caption, ...body] : body,
      headerRows: Number(Boolean(title)) + Number(Boolean(headings)),
      keepWithHeaderRows: lines.every((count) => count <= 2) ? Math.min(3, rows.length) : 0,
      // The library drops a row that may not break and is higher than a page.
      dontBreakRows: lines.every((count) => count <= SHORT),
    },
    layout: { ...RULES, paddingLeft: () => padding, paddingRight: () => padding },
    fontSize,
    margin: [0, 4, 0, 7],
    unbreakable: short,
  };
}

const figure = ({ picture, caption }: Illustration): Column => ({
  width: picture.width,
  stack: [{ svg: toSvg(picture) }, { text: caption, fontSize: 8, color: LIGHT.muted, margin: [0, 2, 0, 0] }],
});

const heading = (text: string, level: 1 | 2): Content => ({
  text,
  bold: true,
  fontSize: level === 1 ? 14 : 11,
  margin: [0, level === 1 ? 10 : 8, 0, 3],

  outline: true,
});

function content(part: Part): Content {
  switch (part.kind) {
    case 'heading':
      return heading(part.text, part.level);
    case 'paragraph': {
      const { colour, fill }: { colour?: string; fill?: string } = part.tone ? TONES[part.tone] : {};
      if (!fill) return { text: part.text, color: colour, margin: [0, 0, 0, 5] };
      const cell: TableCell = { text: part.text, color: colour, fillColor: fill, margin: [6, 3, 6, 2] };
      return { table: { widths: [TEXT_WIDTH], body: [[cell]] }, layout: 'noBorders', margin: [0, 2, 0, 4] };
    }
    case 'table':
      return table(part);
    case 'pictures':
      return {
        columns: part.illustrations.map(figure),
        columnGap: 15,
        unbreakable: true,
        margin: [0, 4, 0, 8],
      };
    case 'plate':
      return [heading(part.title, 2), { columns: [figure(part)] }];
  }
}

function onItsPage(part: Part, index: number, parts: Part[]): Content {
  // A heading takes the paragraph under it along, so that it is not left at the foot of a page.
  const leads = (at: number): boolean => parts[at]?.kind === 'heading' && parts[at + 1]?.kind === 'paragraph';
  if (leads(index - 1)) return [];
  const stack = [
    leads(index) ? { stack: [part, parts[index + 1]].map(content), unbreakable: true } : content(part),
  ];
  if (part.kind === 'plate') return { stack, pageBreak: 'before', pageOrientation: 'landscape' };
  const fresh = parts[index - 1]?.kind === 'plate' || (part.kind === 'heading' && part.newPage);
  return fresh ? { stack, pageBreak: 'before', pageOrientation: 'portrait' } : stack;
}

export function writePdf({ title, imprint, parts }: ReportDocument): Promise<Uint8Array> {
  const pdf = pdfmake.createPdf({
    info: { title, creator: 'Withy' },
    language: 'en',
    pageSize: 'A4',
    pageMargins: [MARGIN, 44, MARGIN, 50],
    defaultStyle: { fontSize: 9, color: LIGHT.ink, lineHeight: 1.1 },
    footer: (page, pages) => ({
      columns: [
        `${title.length > 70 ? `${title.slice(0, 70)}…` : title} · ${imprint}`,
        { text: `Page ${page} of ${pages}`, alignment: 'right', width: 70 },
      ],
      fontSize: 7.5,
      color: LIGHT.muted,
      margin: [MARGIN, 16, MARGIN, 0],
    }),
    content: [
      { text: title, fontSize: 22, bold: true },
      { text: imprint, color: LIGHT.muted, margin: [0, 0, 0, 10] },
      ...parts.map(onItsPage),
    ],
  });
  return pdf.getBuffer();
}
