/** Cells as text, for CSV files and the clipboard, and the way back. */
import Papa from 'papaparse';
import type { TableBlock } from '../results/blocks.ts';
import type { DecimalMark } from '../units/parse.ts';
import { toShown, type Quantity } from '../units/quantities.ts';
import { headingOf } from './columns.ts';

export type Cell = string | number | boolean | undefined;

/** The one that a spreadsheet on this computer expects. */
export const LOCAL_MARK: DecimalMark = (1.5).toLocaleString().includes(',') ? ',' : '.';

/** In the shown unit, without the round-off of changing units. */
export const numberCell = (value: number, quantity: Quantity, digits = 15): number =>
  Number(toShown(value, quantity).toPrecision(digits));

/** Its headings, then `rows` in that order, or else all. */
export function tableRows({ columns }: TableBlock, rows?: readonly number[], digits?: number): Cell[][] {
  const cellsOf = (row: number): Cell[] =>
    columns.map((column) =>
      'quantity' in column ? numberCell(column.values[row], column.quantity, digits) : column.values[row],
    );
  return [columns.map(headingOf), ...Array.from(rows ?? columns[0]?.values.keys() ?? [], cellsOf)];
}

/** A spreadsheet would take text that starts like a formula for one, unless an apostrophe stands before it. */
const guarded = (text: string): string => text.replace(/^(?='*\s*[=+\-@])/, "'");
export const unguarded = (text: string): string => text.replace(/^'(?='*\s*[=+\-@])/, '');

/** Rows of cells parted by `delimiter`. A number that is not finite leaves its cell empty. */
function delimitedText(
  rows: readonly (readonly Cell[])[],
  delimiter: string,
  newline: string,
  mark: DecimalMark = '.',
): string {
  const textOf = (cell: Cell): string => {
    if (typeof cell !== 'number') return guarded(String(cell ?? ''));
    return Number.isFinite(cell) ? String(cell).replace('.', mark) : '';
  };
  return Papa.unparse(
    rows.map((row) => row.map(textOf)),
    { delimiter, newline },
  );
}

/** What a number keeps on the clipboard: all that was typed, and none of a solver's round-off. */
export const COPIED_DIGITS = 10;

/** As a spreadsheet takes a table from the clipboard. */
export const clipboardText = (rows: readonly (readonly Cell[])[], mark = LOCAL_MARK): string =>
  delimitedText(rows, '\t', '\n', mark);

/** Without the byte-order mark, a spreadsheet misreads units such as kN·m. */
export const csvText = (rows: readonly (readonly Cell[])[]): string =>
  `\uFEFF${delimitedText(rows, ',', '\r\n')}\r\n`;

/** Without what cannot be seen: stray and no-break spaces, control characters and colour codes, and accents stored apart. */
export const tidied = (text: string): string =>
  text
    .replace(/(?![\t\n])(?:\p{Cc}(?:\[[\d;]*m)?|[\u200B\uFEFF])/gu, '')
    .replace(/[\u00A0\u2007\u2009\u202F]/g, ' ')
    .trim()
    .normalize('NFC');

/** A whole number as a program writes it that keeps all numbers alike. */
export const WHOLE_WITH_POINT = /^(\d+)[.,]0+$/;
export const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|Σ):?$/i;

/** A name that reading would change or pass over is written in quotes, as in JSON. */
export function nameCell(name: string): string {
  const altered = name !== tidied(name) || !name.isWellFormed() || /^$|^=?"|^\[\w+\]$/.test(name);
  if (!altered && !WHOLE_WITH_POINT.test(name) && !TOTAL.test(name)) return name;
  return jsonCell(name);
}

/** All in ASCII, so that tidying leaves it as it is. */
export const jsonCell = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** The name in a tidied cell. `="007"` is how a CSV file keeps a spreadsheet from dropping the zeros. */
export function nameIn(text: string): string {
  if (!/^=?".*"$/.test(text)) return text;
  try {
    return JSON.parse(text.replace(/^=/, '')) as string;
  } catch {
    return text;
  }
}
