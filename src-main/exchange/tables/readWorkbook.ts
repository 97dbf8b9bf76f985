/** Reads the cells of an Office Open XML workbook (ECMA-376). A formula gives the value that was saved with it. */
import { posix } from 'node:path';
import sax from 'sax';
import { LIMITS, occurrences, pastLimit } from '../../../src-shared/limits.ts';
import { tidied } from '../../../src-shared/tables/cells.ts';
import { isRefusal, Refusal } from '../../errors.ts';
import type { InputFile } from '../contract.ts';
import { decodeText } from '../text.ts';
import { filledIn, type ReadCell, type Row, type Sheet } from './sheet.ts';
import { partsOf, type Packed } from './unzip.ts';

const startsWith = (bytes: Uint8Array, start: number[]): boolean =>
  start.every((byte, i) => bytes[i] === byte);
const isCompound = (bytes: Uint8Array): boolean => startsWith(bytes, [0xd0, 0xcf, 0x11, 0xe0]);

export const isWorkbook = ({ name, bytes }: InputFile): boolean =>
  startsWith(bytes, [0x50, 0x4b, 3, 4]) || isCompound(bytes) || /\.xls[xm]$/i.test(name);

/** The message is a clause about the workbook. */
class PastLimit extends Error {}

/** With a drawing and comments for each sheet, a workbook has a few parts for each. */
const MOST_PARTS = 20 * LIMITS.sheets;

/** The XML parts, by their paths in lower case. */
function unpack(bytes: Uint8Array): Map<string, Uint8Array> {
  const all: Packed[] = [];
  for (const part of partsOf(bytes))
    if (all.push(part) > MOST_PARTS)
      throw new PastLimit(`has the parts of ${pastLimit(LIMITS.sheets, 'sheets')}`);
  const parts = all.filter(({ path }) => /\.(xml|rels)$/i.test(path));
  if (parts.reduce((sum, { size }) => sum + size, 0) > LIMITS.unpackedMegabytes * 1e6)
    throw new PastLimit(`unpacks to ${pastLimit(LIMITS.unpackedMegabytes, 'MB')}`);
  return new Map(parts.map((part) => [part.path.replaceAll('\\', '/').toLowerCase(), part.unpack()]));
}

/** The XML parser takes many seconds to come to a limit, and a search for the tags a fraction of one. */
function checkCounts(sheets: readonly Uint8Array[]): void {
  let cells = 0;
  for (const { buffer, byteOffset, length } of sheets) {
    const text = Buffer.from(buffer, byteOffset, length).toString('latin1');
    const prefix = /<(\w+:)?sheetData/.exec(text)?.[1] ?? '';
    if ((cells += occurrences(text, new RegExp(`</${prefix}c>`), LIMITS.values)) > LIMITS.values)
      throw new PastLimit(`has ${pastLimit(LIMITS.values, 'cells')}`);
    if (occurrences(text, new RegExp(`<${prefix}row[\\s/>]`), LIMITS.rows) > LIMITS.rows)
      throw new PastLimit(`has ${pastLimit(LIMITS.rows, 'rows')} in a sheet`);
  }
}

type Attributes = Record<string, string | undefined>;

/** Calls `visit` as each element closes, with its name less any prefix, its own text, and its parent's name. */
function eachElement(
  part: Uint8Array | undefined,
  visit: (tag: string, attributes: Attributes, text: string, parent?: string) => void,
): void {
  if (!part) return;
  const parser = sax.parser(true, { position: false });
  const open: { tag: string; attributes: Attributes; text: string }[] = [];
  parser.onerror = (error): never => {
    throw error;
  };
  parser.onopentag = ({ name, attributes }): void => {
    if (open.push({ tag: name.slice(name.indexOf(':') + 1), attributes, text: '' }) > LIMITS.nesting)
      throw new PastLimit(`is nested ${pastLimit(LIMITS.nesting, 'deep')}`);
  };
  parser.ontext = parser.oncdata = (text): void => {
    if (open.length > 0) open[open.length - 1].text += text;
  };
  parser.onclosetag = (): void => {
    const { tag, attributes, text } = open.pop() as (typeof open)[number];
    visit(tag, attributes, text, open.at(-1)?.tag);
  };
  parser.write(decodeText(part, 'A part of the workbook')).close();
}

const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

function sharedStrings(part?: Uint8Array): string[] {
  const strings: string[] = [];
  let runs = '';
  eachElement(part, (tag, _, text, parent) => {
    if (tag === 't' && parent !== 'rPh') runs += text;
    if (tag === 'si') [strings[strings.length], runs] = [unescaped(runs), ''];
  });
  return strings;
}

/** For each style, whether it shows a date or a time. */
function dateStyles(part?: Uint8Array): boolean[] {
  const codes = new Map<number, string>();
  const formats: number[] = [];
  eachElement(part, (tag, { numFmtId, formatCode = '' }, _, parent) => {
    if (tag === 'numFmt' && parent === 'numFmts') codes.set(Number(numFmtId), formatCode);
    if (tag === 'xf' && parent === 'cellXfs') formats.push(Number(numFmtId));
  });
  return formats.map((id) => {
    const code = codes.get(id)?.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
    if (code !== undefined) return /[dmyhs]/i.test(code);
    return (
      (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58)
    );
  });
}

const DATE = { fault: 'The cell holds a date or a time. Did the spreadsheet take what was typed for one?' };
const UNSOLVED = {
  fault: 'The formula was saved without its value. Open the workbook in a spreadsheet and save it.',
};

/** The column from 0 and the row from 1 of a reference such as `B7`. */
function placeOf(reference: string): [column: number, row: number] {
  const [, letters, digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) as RegExpExecArray;
  return [[...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1, Number(digits)];
}

function rowsOf(
  part: Uint8Array,
  strings: string[],
  dates: boolean[],
  count: (cells: number) => void,
): Row[] {
  const rows: Row[] = [];
  const merged: string[] = [];
  let [cells, column, value, formula] = [[] as ReadCell[], -1, '', false];
  const cellOf = ({ t: type = 'n', s: style }: Attributes): ReadCell => {
    if (value === '') return formula && type !== 'str' ? UNSOLVED : undefined;
    if (type === 'e') return { fault: `The cell holds the error ${value}.` };
    if (type === 'b') return value === '1' || value === 'true';
    if (type === 'd' || (type === 'n' && dates[Number(style ?? 0)])) return DATE;
    if (type === 'n') return Number.isFinite(Number(value)) ? Number(value) : value;
    const text = type === 's' ? strings[Number(value)] : unescaped(value);
    return tidied(text) === '' ? undefined : text;
  };
  eachElement(part, (tag, attributes, text, parent) => {
    if ((tag === 'v' && parent === 'c') || (tag === 't' && (parent === 'is' || parent === 'r')))
      value += text;
    else if (tag === 'f' && parent === 'c') formula = true;
    else if (tag === 'mergeCell' && attributes.ref?.includes(':')) merged.push(attributes.ref);
    else if (tag === 'c') {
      column = attributes.r ? placeOf(attributes.r)[0] : column + 1;
      const cell = cellOf(attributes);
      if (cell !== undefined) cells[column] = cell;
      [value, formula] = ['', false];
    } else if (tag === 'row' && parent === 'sheetData') {
      const number = Number(attributes.r ?? (rows.at(-1)?.number ?? 0) + 1);
      count(cells.length);
      rows.push({ number, cells, hidden: attributes.hidden === '1' || attributes.hidden === 'true' });
      [cells, column] = [[], -1];
    }
  });
  const filled = rows.filter((row) => filledIn(row).length > 0);
  // A cell that is merged down several rows holds for each of them.
  const indices = new Map(filled.map(({ number }, index) => [number, index]));
  for (const range of merged) {
    const [[left, top], [, bottom]] = range.split(':').map(placeOf);
    const first = indices.get(top) ?? Infinity;
    for (let i = first + 1; filled[i]?.number <= bottom; i++) {
      count(Math.max(1, left + 1 - filled[i].cells.length));
      filled[i].cells[left] = filled[first].cells[left];
    }
  }
  return filled;
}

function sheetsIn(file: InputFile): Sheet[] {
  const parts = unpack(file.bytes);
  const linksOf = (path: string): { id?: string; type: string; path: string }[] => {
    const links: ReturnType<typeof linksOf> = [];
    const folder = posix.dirname(`/${path}`);
    const listing = posix.join(folder, '_rels', `${posix.basename(path)}.rels`).slice(1);
    eachElement(parts.get(listing), (_, { Id: id, Type = '', Target = '' }) =>
      links.push({
        id,
        type: posix.basename(Type),
        path: posix.resolve(folder, Target).slice(1).toLowerCase(),
      }),
    );
    return links;
  };
  const main = linksOf('').find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const links = linksOf(main);
  const partOf = (kind: string): Uint8Array | undefined =>
    parts.get(links.find(({ type }) => type === kind)?.path ?? '');
  const titles = new Map<Uint8Array, string>();
  eachElement(parts.get(main), (tag, attributes) => {
    if (tag !== 'sheet') return;
    const wanted = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    const link = links.find(({ id }) => id === wanted);
    if (link && link.type !== 'worksheet') return;
    const part = parts.get(link?.path ?? '');
    if (!part || titles.has(part)) throw new Error('A sheet is missing.');
    if (titles.set(part, unescaped(attributes.name ?? '')).size > LIMITS.sheets)
      throw new PastLimit(`has ${pastLimit(LIMITS.sheets, 'sheets')}`);
  });
  if (titles.size === 0) throw new Error('There is no sheet.');
  checkCounts([...titles.keys()]);
  const [strings, dates] = [sharedStrings(partOf('sharedStrings')), dateStyles(partOf('styles'))];
  // The gaps in a row take memory as cells do.
  let cells = 0;
  const count = (more: number): void => {
    if ((cells += more) > LIMITS.values) throw new PastLimit(`has ${pastLimit(LIMITS.values, 'cells')}`);
  };
  return [...titles].map(([part, title]) => ({
    place: `${file.name}, sheet "${title}"`,
    title,
    rows: rowsOf(part, strings, dates, count),
  }));
}

export function readWorkbook(file: InputFile): Sheet[] {
  if (isCompound(file.bytes)) {
    throw new Refusal(`${file.name} is an old .xls workbook, or has a password. Save it as a plain .xlsx.`);
  }
  try {
    return sheetsIn(file);
  } catch (cause) {
    if (isRefusal(cause)) throw cause;
    if (cause instanceof PastLimit) throw new Refusal(`${file.name} ${cause.message}.`);
    throw new Refusal(`${file.name} is not an .xlsx workbook, or is cut off or damaged.`, { cause });
  }
}
