/** Tables of results. A long one is cut down to its governing rows, unless it is wanted whole. */
import { largestMagnitude } from '../../src-shared/drawing/ticks.ts';
import type { Column, FiguresBlock, TableBlock } from '../../src-shared/results/blocks.ts';
import { figureValue } from '../../src-shared/results/figures.ts';
import { extremeRows, headingOf } from '../../src-shared/tables/columns.ts';
import { formatNumber, type Quantity } from '../../src-shared/units/quantities.ts';
import { counted } from '../../src-shared/wording.ts';
import { omission, paragraph, type Detail, type Part } from './document.ts';

/** A summary prints a table of nodes or bars whole up to this many rows, and any other up to the second. */
const [FEW_PLACES, FEW_ROWS] = [24, 100];
/** The items of a table that is read one at a time. */
const FEW_ITEMS = 3;
/** In metres or radians. Where nothing moves by more than this, nothing has moved. */
const STILL = 1e-12;

type Numbers = Extract<Column, { quantity: Quantity }>;
const isNumbers = (column: Column): column is Numbers => 'quantity' in column;
const upTo = (count: number): number[] => Array.from({ length: count }, (_, row) => row);

export function figuresTable({ title, figures }: Pick<FiguresBlock, 'title' | 'figures'>): Part {
  const placed = figures.some(({ at }) => at !== undefined);
  const rows = figures.map((figure) => [
    figure.label,
    figureValue(figure),
    ...(placed ? [figure.at === undefined ? '' : `at ${figure.at}`] : []),
  ]);
  return { kind: 'table', title, rows };
}

/** Columns of one quantity share their decimals, so that a column of round-off prints as zeros. */
function largestOf(columns: Column[]): Map<Quantity, number> {
  const largest = new Map<Quantity, number>();
  for (const { quantity, values } of columns.filter(isNumbers))
    largest.set(quantity, Math.max(largest.get(quantity) ?? 0, largestMagnitude(values)));
  for (const quantity of ['displacement', 'rotation'] as const)
    if ((largest.get(quantity) ?? 0) < STILL) largest.set(quantity, 0);
  return largest;
}

/** For each column that is more than round-off or a place, the rows of its two extremes, with the greater in size first. */
function extremesOf(columns: Column[]): [row: number, column: number][] {
  const largest = largestOf(columns);
  return columns.flatMap((column, index) => {
    if (!isNumbers(column) || /^[XYZ]$/.test(column.label)) return [];
    const { values, quantity } = column;
    if (!largest.get(quantity)) return [];
    const [most, least] = extremeRows(column) ?? [0, 0];
    if (!(values[most] - values[least] > 1e-6 * (largest.get(quantity) ?? 0))) return [];
    const rows = -values[least] > values[most] ? [least, most] : [most, least];
    return rows.map((row): [number, number] => [row, index]);
  });
}

interface Selection {
  rows: number[];
  marked?: [row: number, column: number][];
  notes: Part[];
}

function governingRows({ columns, picks }: TableBlock, count: number): Selection {
  const few = picks ? FEW_PLACES : FEW_ROWS;
  if (count <= few) return { rows: upTo(count), notes: [] };
  const ratios = columns.filter(isNumbers).filter(({ quantity }) => quantity === 'utilisation');
  if (ratios.length > 0) {
    // A row without a utilisation was not reached, which is worse than any.
    const worst = upTo(count).map((row) => {
      const known = ratios.map(({ values }) => values[row]).filter((value) => !Number.isNaN(value));
      return known.length > 0 ? Math.max(...known) : Number.MAX_VALUE;
    });
    const above = worst.filter((ratio) => ratio > 1).length;
    const rows = upTo(count).sort((a, b) => worst[b] - worst[a]);
    const note = `The worst ${few} of ${counted(count, 'row')}. Of them all, ${above || 'none'} ${above > 1 ? 'are' : 'is'} above 1.`;
    return { rows: rows.slice(0, few), notes: [paragraph(note, 'note')] };
  }
  const marked = extremesOf(columns);
  const first = columns.some(isNumbers) ? FEW_ITEMS : few;
  if (marked.length === 0) return { rows: upTo(first), notes: omission(first, count, 'rows') };
  const rows = [...new Set(marked.map(([row]) => row))];
  const note = `Of ${counted(count, 'row')}, these hold the greatest and least of each column, in bold.`;
  return { rows: picks ? rows : rows.sort((a, b) => a - b), marked, notes: [paragraph(note, 'note')] };
}

function printed({ title, columns }: TableBlock, { rows, marked = [], notes }: Selection): Part[] {
  const largest = largestOf(columns);
  // A column of small values that are no round-off, such as shear beside axial force, keeps three digits.
  const scales = columns.map((column) => {
    if (!isNumbers(column)) return 0;
    const [own, shared = 0] = [largestMagnitude(column.values), largest.get(column.quantity)];
    return own > 1e-4 * shared ? Math.min(shared, 10 * own) : shared;
  });
  const text = (index: number, row: number): string => {
    const column = columns[index];
    if (!isNumbers(column)) return column.values[row];
    const { quantity, values } = column;
    return formatNumber(values[row], quantity, quantity === 'number' ? values[row] : scales[index]);
  };
  return [
    {
      kind: 'table',
      title,
      headings: columns.map(headingOf),
      numeric: columns.map(isNumbers),
      rows: rows.map((row) => columns.map((_, index) => text(index, row))),
      bold: marked.map(([row, column]) => [rows.indexOf(row), column]),
    },
    ...notes,
  ];
}

/** One table for each item of the first column. */
function itemTables(table: TableBlock, count: number, detail: Detail): Part[] {
  const [items, ...columns] = table.columns;
  const all = [...Map.groupBy(upTo(count), (row) => items.values[row])];
  const most = detail.whole ? detail.mostRows / 20 : FEW_ITEMS;
  const parts = all.slice(0, most).flatMap(([item, rows]) => {
    detail.spend(rows.length * columns.length);
    const isStep = (row: number): boolean => String(columns[0].values[row]).startsWith('·');
    const leading = rows.some(isStep) ? rows.filter((row) => !isStep(row)) : [];
    const marked = leading.map((row): [number, number] => [row, 0]);
    return printed({ ...table, title: `${table.title}: ${item}`, columns }, { rows, marked, notes: [] });
  });
  return [...parts, ...omission(most, all.length, 'such tables')];
}

export function resultTable(table: TableBlock, detail: Detail): Part[] {
  const count = table.columns[0]?.values.length ?? 0;
  if (count === 0) return [];
  if (table.oneAtATime) return itemTables(table, count, detail);
  const selection = detail.whole
    ? { rows: upTo(Math.min(count, detail.mostRows)), notes: omission(detail.mostRows, count, 'rows') }
    : governingRows(table, count);
  detail.spend(selection.rows.length * table.columns.length);
  return printed(table, selection);
}
