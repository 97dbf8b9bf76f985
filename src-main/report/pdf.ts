/** Writes a report as a PDF, with vector pictures and an embedded font. */
import pdfmake from 'pdfmake';
import type { Column, Content, ContentText, TableCell } from 'pdfmake/interfaces';
import { LIGHT } from '../../src-shared/drawing/palette.ts';
import { toSvg } from '../../src-shared/drawing/svg.ts';
import { contentsOf, LOGO, PAGES, paragraph, TEXT_WIDTH, TONES } from './document.ts';
import type { Illustration, Part, ReportDocument } from './document.ts';
import { FONT_FILES, lackingNote, printable } from './font.ts';
import { pdfTable } from './pdfTable.ts';

// The font is held in memory, so the library may open no file or address.
const { sharedVirtualfs } = pdfmake as unknown as {
  sharedVirtualfs: { writeFileSync(name: string, content: Buffer): void };
};
for (const [name, content] of Object.entries(FONT_FILES)) sharedVirtualfs.writeFileSync(name, content);
pdfmake.setFonts({ DejaVu: { normal: 'normal', bold: 'bold' } });
pdfmake.setLocalAccessPolicy(() => false);
pdfmake.setUrlAccessPolicy(() => false);

const figure = ({ picture, caption }: Illustration): Column => ({
  width: picture.width,
  stack: [
    { svg: toSvg(picture), font: 'DejaVu' },
    { text: caption, fontSize: 8, color: LIGHT.muted, margin: [0, 2, 0, 0] },
  ],
});

const heading = (text: string, level: 1 | 2, index?: number): ContentText => ({
  text,
  bold: true,
  fontSize: level === 1 ? 14 : 11,
  margin: [0, level === 1 ? 12 : 8, 0, 4],
  ...(index !== undefined && { id: `part${index}`, outline: true }),
});

/** A `short` part fits on a page together with a heading. */
function laidOut(part: Part, index: number): { content: Content; short: boolean } {
  switch (part.kind) {
    case 'heading':
      return { content: heading(part.text, part.level, index), short: true };
    case 'paragraph': {
      const { colour, fill }: { colour?: string; fill?: string } = part.tone ? TONES[part.tone] : {};
      const short = part.text.length < 1000 && !part.text.includes('\n');
      const text = { text: part.text, color: colour, fontSize: part.tone === 'note' ? 8 : 9 };
      if (!fill) return { content: { ...text, margin: [0, 0, 0, 5] }, short };
      const cell: TableCell = { ...text, fillColor: fill, margin: [6, 3, 6, 2] };
      const table = { widths: [TEXT_WIDTH], body: [[cell]] };
      return { content: { table, layout: 'noBorders', margin: [0, 2, 0, 4], unbreakable: short }, short };
    }
    case 'table':
      return pdfTable(part);
    case 'pictures': {
      const columns = part.illustrations.map(figure);
      return { content: { columns, columnGap: 15, unbreakable: true, margin: [0, 4, 0, 8] }, short: true };
    }
    case 'plate':
      return { content: [heading(part.title, 2, index), { columns: [figure(part)] }], short: false };
  }
}

/** A margin that passed the foot of the page would start a blank one. */
function withoutMarginBelow(content: Content): Content {
  if (typeof content !== 'object' || !('margin' in content) || !Array.isArray(content.margin)) return content;
  return { ...content, margin: content.margin.with(3, 0) } as Content;
}

/** A heading or a table takes the short part after it along, if that belongs to it. */
function onPages(parts: Part[]): Content[] {
  const all = parts.map(laidOut);
  const follows = (index: number): boolean => {
    const [before, part] = [parts[index - 1], parts.at(index)];
    if (!before || !part || part.kind === 'heading' || !all[index].short || !all[index - 1].short)
      return false;
    if (before.kind === 'heading') return true;
    return (
      before.kind === 'table' && part.kind === 'paragraph' && part.tone === 'note' && !follows(index - 1)
    );
  };
  const startsPage = (index: number): boolean => {
    const part = parts[index];
    return (
      index === 0 ||
      part.kind === 'plate' ||
      parts[index - 1].kind === 'plate' ||
      (part.kind === 'heading' && part.newPage === true)
    );
  };
  const contents = all.map(({ content }, index) =>
    index + 1 === parts.length || startsPage(index + 1) ? withoutMarginBelow(content) : content,
  );
  return parts.map((part, index): Content => {
    if (follows(index)) return [];
    const pair = contents.slice(index, index + 2);
    const stack = [follows(index + 1) ? { stack: pair, unbreakable: true } : pair[0]];
    const pageOrientation = part.kind === 'plate' ? 'landscape' : 'portrait';
    return startsPage(index) ? { stack, pageBreak: 'before', pageOrientation } : stack;
  });
}

function frontPage(
  { title, description, logo, titleBlock, parts }: ReportDocument,
  notes: string[],
): Content[] {
  const contents = contentsOf(parts).map(({ text, level, index }): TableCell[] => {
    const style = { linkToDestination: `part${index}`, bold: level === 1 };
    return [
      { text, ...style, margin: [level === 1 ? 0 : 12, 0, 0, 0] },
      { pageReference: `part${index}`, ...style, alignment: 'right' },
    ];
  });
  const rules = { hLineWidth: () => 0.4, hLineColor: () => LIGHT.faint, vLineColor: () => LIGHT.faint };
  return [
    {
      columns: [
        { text: title, fontSize: title.length > 60 ? 15 : 22, bold: true },
        ...(logo
          ? [{ image: logo, fit: [LOGO.width, LOGO.height], width: LOGO.width, alignment: 'right' }]
          : []),
      ] as Column[],
      columnGap: 15,
      margin: [0, 0, 0, 10],
    },
    description ? { text: description, margin: [0, 0, 0, 10] } : [],
    {
      table: {
        widths: [85, TEXT_WIDTH - 103],
        body: titleBlock.map(([label, text]) => [{ text: label, color: LIGHT.muted }, text]),
      },
      layout: { ...rules, vLineWidth: () => 0.4, paddingTop: () => 4, paddingBottom: () => 3 },
      margin: [0, 0, 0, 6],
    },
    ...notes.map((note) => laidOut(paragraph(note, 'warning'), 0).content),
    contents.length > 0
      ? [
          heading('Contents', 1),
          { table: { widths: [TEXT_WIDTH - 48, 40], body: contents }, layout: 'noBorders' },
        ]
      : [],
  ];
}

/** The same with each of its strings changed. The lines of a picture hold none. */
function withTexts<Value>(value: Value, change: (text: string) => string): Value {
  if (typeof value === 'string') return change(value) as Value;
  if (typeof value !== 'object' || value === null || 'lines' in value) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => withTexts(item, change)) as Value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withTexts(item, change)]),
  ) as Value;
}

const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most)}…` : text;

export async function writePdf(given: ReportDocument): Promise<{ bytes: Uint8Array; notes: string[] }> {
  const lacking = new Set<string>();
  const document = withTexts(given, (text) => printable(text, lacking));
  const notes = lacking.size > 0 ? [lackingNote(lacking)] : [];
  const { size, margin } = PAGES[document.paper];
  const small = { fontSize: 7.5, color: LIGHT.muted };
  const header = shortened(document.header.replaceAll('\n', ' '), 110);
  const pdf = pdfmake.createPdf({
    info: { title: given.title, creator: 'Withy' },
    language: 'en',
    pageSize: size,
    pageMargins: [margin, 48, margin, 48],
    defaultStyle: { font: 'DejaVu', fontSize: 9, color: LIGHT.ink, lineHeight: 1.1 },
    header: (page) => (page > 1 ? { text: header, ...small, margin: [margin, 26, margin, 0] } : []),
    footer: (page, pages) => ({
      columns: [
        shortened(document.imprint, 90),
        { text: `Page ${page} of ${pages}`, alignment: 'right', width: 80 },
      ],
      ...small,
      margin: [margin, 16, margin, 0],
    }),
    content: [...frontPage(document, notes), ...onPages(document.parts)],
  });
  return { bytes: await pdf.getBuffer(), notes };
}
