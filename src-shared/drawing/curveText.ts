/** A curve's points for a spreadsheet. */
import type { CurveBlock, Series } from '../results/blocks.ts';
import { labelWithUnit, toShown } from '../units/quantities.ts';
import { plainNumber } from './ticks.ts';

/** The ends of an unstable stretch may well be stable. */
const isUnstable = ({ unstable = [] }: Series, index: number): boolean =>
  unstable.some(([first, last]) => first < index && index < last);

/** What is special about a point. */
export function remarkOn(series: Series, index: number): string {
  const labels = (series.marks ?? []).filter((mark) => mark.index === index).map(({ label }) => label);
  return labels.join(', ') || (isUnstable(series, index) ? 'Unstable' : '');
}

/** A spreadsheet would take text that starts like a formula for one. */
const cell = (text: string): string => `"${text.replace(/^(?=[=+\-@])/, "'").replaceAll('"', '""')}"`;

/** A row a point, in the units shown. A `caveat`, such as "Out of date", stands on every row. */
export function curveCsv({ x, y, series }: CurveBlock, caveat?: string): string {
  const headings = [
    'Series',
    labelWithUnit(x.label, x.quantity),
    labelWithUnit(y.label, y.quantity),
    'Remark',
  ];
  const rows = series.flatMap((one) =>
    one.x.map((value, index) => [
      cell(one.label),
      ...[toShown(value, x.quantity), toShown(one.y[index], y.quantity)].map((shown) =>
        Number.isFinite(shown) ? plainNumber(shown) : '',
      ),
      cell([caveat, remarkOn(one, index)].filter(Boolean).join('. ')),
    ]),
  );
  return [headings.map(cell), ...rows].map((row) => `${row.join(',')}\r\n`).join('');
}
