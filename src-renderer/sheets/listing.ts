/** How a sheet is shown: its columns, the order of its rows, and which of them are selected. */
import type { Model } from '../../src-shared/model/model.ts';
import { formatNumber, labelWithUnit } from '../../src-shared/units/quantities.ts';
import { numberText } from '../../src-shared/units/parse.ts';
import { idsIn, indicesIn, itemsWith, type Selection } from '../state/selection.ts';
import { slotOf, textOf, valueOf } from './cells.ts';
import { headingOf, type Column } from './columns.ts';
import type { Row, Sheet } from './sheets.ts';

const SAMPLED_ROWS = 60;
const NATURAL = new Intl.Collator('en', { numeric: true });

/** The columns that some row has. An empty table has them all. */
export function columnsFor({ columns, tag }: Sheet, rows: readonly Row[]): Column[] {
  if (tag === undefined || rows.length === 0) return columns;
  const tags = [...new Set(rows.map((row) => row[tag]))];
  return columns.filter(({ slots }) => tags.some((each) => slots.has(each)));
}

/** Rounded for reading. Undefined where the row has no such field. */
export function shownText(sheet: Sheet, row: Row, column: Column): string | undefined {
  if (!slotOf(sheet, row, column)) return undefined;
  const [value, { quantity = 'number' }] = [valueOf(sheet, row, column), column];
  if (typeof value !== 'number') return textOf(sheet, row, column);
  if (quantity === 'length') return formatNumber(value, quantity);
  return numberText(value, quantity, 6);
}

/** The later parts of a vector stand under their axis alone. */
export function captionOf(column: Column): string {
  const { parts, path, label, quantity } = column;
  return parts && quantity && path.at(-1) !== 0
    ? labelWithUnit(label.slice(label.lastIndexOf(' ') + 1), quantity)
    : headingOf(column);
}

export function widthOf(sheet: Sheet, rows: readonly Row[], column: Column): number {
  const sample = [...rows.slice(0, SAMPLED_ROWS), ...rows.slice(-SAMPLED_ROWS)];
  const longest = Math.max(0, ...sample.map((row) => shownText(sheet, row, column)?.length ?? 0));
  return Math.round(Math.min(280, Math.max(64, 6.3 * captionOf(column).length + 26, 6.6 * longest + 16)));
}

/** The places of the rows, sorted. Empty cells come last either way. */
export function sortedBy(sheet: Sheet, rows: readonly Row[], column: Column, descending: boolean): number[] {
  const keys = rows.map((row) =>
    column.kind === 'number' ? valueOf(sheet, row, column) : textOf(sheet, row, column) || undefined,
  );
  const compare =
    column.kind === 'number'
      ? (a: unknown, b: unknown): number => Number(a) - Number(b)
      : (NATURAL.compare as (a: unknown, b: unknown) => number);
  return [...rows.keys()].sort((a, b) =>
    keys[a] === undefined || keys[b] === undefined
      ? Number(keys[a] === undefined) - Number(keys[b] === undefined)
      : (descending ? -1 : 1) * compare(keys[a], keys[b]),
  );
}

/** A load stands for the member or node that it acts on. */
export function itemsAt(model: Model, { id }: Sheet, rows: readonly Row[], places: number[]): Selection {
  if (id !== 'loads') return places.map((index) => ({ list: id, index }));
  const named = (key: string): string[] => places.flatMap((place) => (rows[place][key] as string) ?? []);
  return [...itemsWith(model, 'nodes', named('node')), ...itemsWith(model, 'members', named('member'))];
}

export function markerOf(
  model: Model,
  { id }: Sheet,
  rows: readonly Row[],
  selection: Selection,
): (place: number) => boolean {
  if (id !== 'loads') return (place) => indicesIn(selection, id).has(place);
  const [nodes, members] = (['nodes', 'members'] as const).map(
    (list) => new Set<unknown>(idsIn(model, selection, list)),
  );
  return (place) => nodes.has(rows[place].node) || members.has(rows[place].member);
}
