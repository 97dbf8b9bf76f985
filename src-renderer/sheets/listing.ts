/** How a sheet is shown: its columns, the order of its rows, and which of them are selected. */
import type { z } from 'zod';
import type { Model, ModelDocument } from '../../src-shared/model/model.ts';
import { formatNumber, labelWithUnit } from '../../src-shared/units/quantities.ts';
import { numberText } from '../../src-shared/units/parse.ts';
import { applies, isSeldomUsed } from '../editing/offered.ts';
import { fieldsOf, variantsOf } from '../editing/schemas.ts';
import { idsIn, indicesIn, itemsWith, type Selection } from '../state/selection.ts';
import { NATURAL } from '../tables/rows.ts';
import { slotOf, textOf, valueOf } from './cells.ts';
import { headingOf, type Column } from './columns.ts';
import { OWNER, type Row, type Sheet } from './sheets.ts';

const SAMPLED_ROWS = 60;

/**
 * The columns that some row can have: an empty table has those of every type. Unless a row fills them, those
 * that have no use in this model are left out, and so are those that are seldom used, if not `all` are wanted.
 */
export function columnsFor(
  { columns, tag, schema }: Sheet,
  rows: readonly Row[],
  document: ModelDocument,
  all: boolean,
): Column[] {
  const tags = new Set(tag === undefined ? [] : rows.map((row) => row[tag]));
  const filled = new Set<string | number>();
  for (const row of rows) for (const key in row) filled.add(key);
  const objects =
    tag === undefined
      ? [schema as z.ZodObject]
      : variantsOf(schema)
          .filter((variant) => tags.size === 0 || tags.has(variant.tag))
          .map((variant) => variant.schema);
  const offered = new Set<string | number>([OWNER]);
  for (const object of objects) {
    for (const [key, field] of fieldsOf(object))
      if (applies(field, document) && (all || !isSeldomUsed(object, key))) offered.add(key);
  }
  return columns.filter(
    ({ slots, path: [key] }) =>
      (filled.has(key) || offered.has(key)) && (tags.size === 0 || [...tags].some((each) => slots.has(each))),
  );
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
