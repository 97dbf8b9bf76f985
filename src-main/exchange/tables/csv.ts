/** Reads the cells of a text file. */
import { parse } from 'node:path';
import Papa from 'papaparse';
import { LIMITS, occurrences, pastLimit } from '../../../src-shared/limits.ts';
import type { Note } from '../../../src-shared/exchange.ts';
import { tidied, unguarded } from '../../../src-shared/tables/cells.ts';
import { Refusal } from '../../errors.ts';
import type { InputFile } from '../contract.ts';
import { decodeText } from '../text.ts';
import { faultAt, filledIn, type Row, type Sheet } from './sheet.ts';

/** A comma may be a decimal mark, and a space may part thousands, so the others are tried first. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const [SAMPLED_ROWS, SAMPLED_CHARACTERS] = [60, 1e6];

function rowsOf(
  name: string,
  text: string,
  delimiter: string,
  preview = 0,
): { rows: Row[]; unclosed?: number } {
  const lines = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '') : text;
  if (occurrences(lines, delimiter, LIMITS.values) > LIMITS.values)
    throw new Refusal(`${name} has ${pastLimit(LIMITS.values, 'cells')}.`);
  const { data, errors } = Papa.parse<string[]>(lines, { delimiter, newline: '\n', preview });
  if (!preview && data.some((cells) => cells.length > LIMITS.columns))
    throw new Refusal(`${name} has ${pastLimit(LIMITS.columns, 'columns')}.`);
  const rows = data.map((cells, i) => ({
    number: i + 1,
    cells: cells.slice(0, LIMITS.columns).map((cell) => (tidied(cell) === '' ? undefined : unguarded(cell))),
  }));
  const unclosed = errors.length > 0 ? (errors[0].row ?? 0) + 1 : undefined;
  return { rows: rows.filter((row) => filledIn(row).length > 0), unclosed };
}

/** A last row that is short and has no line end, under rows that are all whole, has lost its end. */
function checkEnd(sheet: Sheet, text: string): void {
  const [last, ...before] = sheet.rows.slice(-4).reverse();
  const width = before[0]?.cells.length;
  if (text.includes('\n', text.trimEnd().length) || before.some(({ cells }) => cells.length !== width))
    return;
  if (last?.cells.length < width && before.some(({ cells }) => cells.at(-1) !== undefined)) {
    throw faultAt(sheet, last, undefined, 'The file ends in the middle of this row. Is it cut off?');
  }
}

/** Without Excel's `sep=` line, the delimiter is the first with which the start of the file makes most `sense`. */
export function readCsv(
  { name, bytes }: InputFile,
  sense: (start: Sheet) => number,
  encoding: string | undefined,
  notes: Note[],
  checkAhead?: (start: Sheet, text: string) => void,
): Sheet {
  const written = decodeText(bytes, name, encoding, notes);
  if (['\n', '\r'].some((end) => occurrences(written, end, LIMITS.rows) > LIMITS.rows))
    throw new Refusal(`${name} has ${pastLimit(LIMITS.rows, 'rows')}.`);
  const whole = written.replace(/\r\n?/g, '\n');
  if (whole.trim() === '') throw new Refusal(`${name} is empty.`);
  const [line = '', declared] = /^"?sep=(.)"?[ \t;,]*(?=\n)/i.exec(whole) ?? [];
  // The fences that a table has in Markdown, and the mark that ends a file in DOS.
  const text = whole
    .slice(line.length)
    .replace(/^```\w*(\n.*\n)```\s*$/s, '$1')
    .replace(/\cZ\s*$/, '');
  const named = { place: name, title: parse(name).name };
  const sampled = (delimiter: string): Sheet => ({
    ...named,
    ...rowsOf(name, text.slice(0, SAMPLED_CHARACTERS), delimiter, SAMPLED_ROWS),
    delimiter,
  });
  const scores = DELIMITERS.map((each) => (text.includes(each) ? sense(sampled(each)) : -1));
  const delimiter =
    declared ?? (Math.max(...scores) > 0 ? DELIMITERS[scores.indexOf(Math.max(...scores))] : ',');
  checkAhead?.(sampled(delimiter), text);
  const { rows, unclosed } = rowsOf(name, text, delimiter);
  const sheet = { ...named, rows, delimiter };
  if (unclosed !== undefined) {
    const cause = 'A quotation mark is out of place, or is not closed.';
    throw faultAt(sheet, { number: unclosed, cells: [] }, undefined, cause);
  }
  checkEnd(sheet, text);
  return sheet;
}
