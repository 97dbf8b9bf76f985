/** The order and the text of a table's cells. */
import { largestMagnitude } from '../../src-shared/drawing/ticks.ts';
import type { Column, TableBlock } from '../../src-shared/results/blocks.ts';
import { formatNumber } from '../../src-shared/units/quantities.ts';

export interface Sorting {
  column: number;
  descending: boolean;
}

/** Puts A2 before A10. */
export const NATURAL = new Intl.Collator('en', { numeric: true });

/** The table's rows in the order shown. Values that are missing come last either way. */
export function sortedRows({ columns }: TableBlock, sorting: Sorting | null): number[] {
  const rows = Array.from({ length: columns[0]?.values.length ?? 0 }, (_, row) => row);
  if (!sorting) return rows;
  const column = columns[sorting.column];
  const sign = sorting.descending ? -1 : 1;
  if (!('quantity' in column))
    return rows.sort((a, b) => sign * NATURAL.compare(column.values[a], column.values[b]));
  const missing = (row: number): number => Number(Number.isNaN(column.values[row]));
  return rows.sort((a, b) => missing(a) - missing(b) || sign * (column.values[a] - column.values[b]) || 0);
}

/** The numbers of a column share their decimals. */
export function textsOf(column: Column): (row: number) => string {
  if (!('quantity' in column)) return (row) => column.values[row];
  const largest = largestMagnitude(column.values);
  return (row) => formatNumber(column.values[row], column.quantity, largest);
}
