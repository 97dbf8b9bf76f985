/** Reads a record of numbers, such as a load over time or a measured signal: the time, then one or more values. */
import type { Note } from '../../../src-shared/exchange.ts';
import { parseUnit } from '../../../src-shared/units/parse.ts';
import type { Quantity } from '../../../src-shared/units/quantities.ts';
import { Refusal } from '../../errors.ts';
import type { InputFile } from '../contract.ts';
import { readCsv } from './csv.ts';
import { isWorkbook, readWorkbook } from './readWorkbook.ts';
import { faultAt, filledIn, inCell, numberReader, SI, splitHeading, wordsIn } from './sheet.ts';
import type { ReadCell, Row, Sheet } from './sheet.ts';

export interface RecordColumn {
  label: string;
  /** The unit that its heading names. */
  symbol?: string;
  values: Float64Array;
}

export interface NumericRecord {
  /** In seconds, rising. */
  time: Float64Array;
  columns: RecordColumn[];
  notes: Note[];
}

export interface RecordOptions {
  /** What the values must be. They are then SI. Left out, they are as written, in the unit `symbol`. */
  quantity?: Quantity;
  encoding?: string;
}

const NUMBER = /^[-+−]?(\d+|\d{1,3}([ ',.]\d{3})+)?[.,]?\d*(?<=\d\.?)(e[-+]?\d+)?$/i;
const isNumber = (cell: ReadCell): boolean => NUMBER.test(wordsIn(cell).replace(/ ?([mµμ]?s|min|h)$/, ''));
const numbersIn = (row: Row): number => filledIn(row).filter(isNumber).length;
const TIME = /^(t|time|zeit|temps)(?![a-z])/i;

/** A row of numbers alone counts for more than one with remarks. */
const senseOf = ({ rows }: Sheet): number =>
  rows.reduce(
    (most, row) => Math.max(most, numbersIn(row) < 2 ? 0 : numbersIn(row) < filledIn(row).length ? 1 : 2),
    0,
  );

/** The index of the first row of data. One with a bad cell must not pass for headings, which may be numbered. */
function startOf({ rows }: Sheet): number {
  const isData = (row: Row): boolean => numbersIn(row) > 0 && !TIME.test(wordsIn(filledIn(row)[0]));
  let first = rows.findIndex((row) => numbersIn(row) > 1 && isData(row));
  while (first > 0 && rows[first - 1].number + 1 === rows[first].number && isData(rows[first - 1])) first--;
  return first;
}

/** The row above the numbers, or the two above them where the lower has only units. */
function headingsOf(above: Row[], indices: number[]): { label: string; symbol?: string }[] {
  const texts = above
    .slice(-2)
    .filter((row) => filledIn(row).length > 1)
    .map(({ cells }) => indices.map((index) => wordsIn(cells[index])));
  const bare = (text: string): string => text.replace(/^[[(](.*)[\])]$/, '$1');
  const units = /^(s|sec|[mµμu]s|min|h|d|days?)$/.test(bare(texts.at(-1)?.[0] ?? ''))
    ? texts.pop()
    : undefined;
  return indices.map((index, i) => {
    const { name, symbol } = splitHeading(texts.at(-1)?.[i] ?? '');
    const [, label = name, suffix] =
      i === 0 ? (/^(.+?)(?: in |[\s_/]+)(s|[mµμu]s|min|h)$/.exec(name) ?? []) : [];
    const under = bare(units?.[i] ?? '').replace(/^[-–]$/, '');
    return { label: label || `Column ${index + 1}`, symbol: symbol ?? suffix ?? (under || undefined) };
  });
}

/** From a text file, or the first sheet of a workbook that holds one. Headings may be left out. */
export function readRecord(file: InputFile, { quantity, encoding }: RecordOptions = {}): NumericRecord {
  const notes: Note[] = [];
  const sheets = isWorkbook(file) ? readWorkbook(file) : [readCsv(file, senseOf, encoding, notes)];
  const [sheet, ...others] = sheets.filter((each) => startOf(each) >= 0);
  if (!sheet) throw new Refusal(`${file.name} has no rows of numbers: a time, and then one or more values.`);
  for (const { place } of others) notes.push({ kind: 'skipped', text: `${place} was not read.` });
  const first = startOf(sheet);
  const [above, rows] = [sheet.rows.slice(0, first), sheet.rows.slice(first)];
  const filled = new Set(
    rows.flatMap(({ cells }) => cells.flatMap((cell, i) => (cell === undefined ? [] : i))),
  );
  const isTime = (index: number): number =>
    Number(above.slice(-2).some(({ cells }) => /^time(?![a-z])/i.test(wordsIn(cells[index]))));
  const indices = [...filled]
    .filter((index) => rows.some(({ cells }) => isNumber(cells[index])))
    .sort((a, b) => isTime(b) - isTime(a) || a - b);
  for (const index of filled) {
    if (!indices.includes(index))
      notes.push({
        kind: 'skipped',
        text: `${sheet.place}: Column ${index + 1} has no numbers, and was not read.`,
      });
  }
  const headings = headingsOf(above, indices);
  const headed = above.length > 0 ? filledIn(above[above.length - 1]).length : 0;
  if (headed > 1 && headed < indices.length && sheet.delimiter === ',') {
    throw faultAt(
      sheet,
      rows[0],
      undefined,
      'There are more cells than headings. Is a decimal comma taken for the end of a cell?',
    );
  }
  const numberIn = numberReader(
    sheet,
    rows,
    indices.map((index, i) => ({ index, heading: headings[i].label })),
    notes,
  );
  const [time, ...columns] = headings.map(({ label, symbol }, i): RecordColumn => {
    const kind = i === 0 ? 'time' : quantity;
    const unit =
      kind && symbol ? inCell(sheet, above[above.length - 1], label, () => parseUnit(symbol, kind)) : SI;
    const read = (row: Row): number => numberIn(row.cells[indices[i]], kind ?? 'number', unit);
    return {
      label,
      symbol,
      values: Float64Array.from(rows, (row) => inCell(sheet, row, label, () => read(row))),
    };
  });
  const back = time.values.findIndex((value, i) => i > 0 && value <= time.values[i - 1]);
  if (back >= 0)
    throw faultAt(sheet, rows[back], time.label, 'The time must be later than in the row before.');
  if (!time.symbol)
    notes.push({ kind: 'assumed', text: `${sheet.place}: The first column is the time in seconds.` });
  return { time: time.values, columns, notes };
}
