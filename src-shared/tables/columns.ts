/** What the window, the report and exports all need of a result's column. */
import { finiteRange } from '../drawing/ticks.ts';
import type { Column } from '../results/blocks.ts';
import { labelWithUnit } from '../units/quantities.ts';

export const headingOf = (column: Column): string =>
  'quantity' in column ? labelWithUnit(column.label, column.quantity) : column.label;

/** The rows of the greatest and the least value of a column. One of text, or of a single value, has none. */
export function extremeRows(column: Column): [max: number, min: number] | undefined {
  if (!('quantity' in column)) return undefined;
  const [least, greatest] = finiteRange(column.values) ?? [0, 0];
  const [max, min] = [greatest, least].map((value) => column.values.indexOf(value));
  return least < greatest ? [max, min] : undefined;
}
