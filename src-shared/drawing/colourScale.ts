/** Turns the values of a field into colours, and draws the legend. Its ends are the true extremes. */
import { scaleLinear } from 'd3-scale';
import { interpolatePlasma } from 'd3-scale-chromatic';
import type { FieldBlock } from '../results/blocks.ts';
import { formatNumber, fromShown, labelWithUnit, toShown } from '../units/quantities.ts';
import type { Palette } from './palette.ts';
import { corners, type Box, type Mark } from './picture.ts';
import { finiteRange, linearTicks } from './ticks.ts';

export interface LegendTick {
  position: number;
  label: string;
}

export interface ColourScale {
  /** From 0 at the foot of the legend to 1 at its head, where the governing values are. NaN stays NaN. */
  position(value: number): number;
  colourAt(position: number): string;
  ticks: LegendTick[];
}

/** The least distance between ticks, as a fraction of the legend. */
const TICK_GAP = 0.09;
/** Values that differ by less than this fraction are one value. */
const UNIFORM = 1e-5;

function spaced(ends: LegendTick[], candidates: LegendTick[]): LegendTick[] {
  const ticks = [...ends];
  for (const tick of candidates) {
    const clear = ticks.every(({ position }) => Math.abs(position - tick.position) >= TICK_GAP);
    if (clear && !ticks.some(({ label }) => label === tick.label)) ticks.push(tick);
  }
  return ticks.sort((a, b) => a.position - b.position);
}

/**
 * Where the least value governs, colour follows the reciprocal. A bending radius is then coloured by
 * curvature, and a straight lath's infinite radius is an ordinary end of the legend.
 */
export function colourScale(field: FieldBlock, palette: Palette): ColourScale {
  const { values, quantity, leastGoverns, signed, covers = [] } = field;
  const range = finiteRange([...(finiteRange(values) ?? []), ...covers]);
  const endless = values.includes(Infinity);
  const [low, high] = range ?? [Infinity, Infinity];
  const reciprocal = leastGoverns && low > 0;
  const measure = (value: number): number => (reciprocal ? 1 / value : value);
  const [foot, head] = leastGoverns
    ? [reciprocal && (endless || high > 100 * low) ? Infinity : high, low]
    : [low, high];
  const [from, to] = [measure(foot), measure(head)];
  const largest = Math.max(Math.abs(from), Math.abs(to));
  const uniform = !(Math.abs(to - from) > UNIFORM * largest);

  const position = (value: number): number => {
    if (Number.isNaN(value)) return NaN;
    return uniform ? 0 : Math.min(1, Math.max(0, (measure(value) - from) / (to - from)));
  };
  const diverging = scaleLinear([-1, -0.5, 0, 0.5, 1], palette.diverging);
  const [first, last] = palette.sequential;
  const colourAt = (at: number): string => {
    if (Number.isNaN(at)) return palette.faint;
    if (signed) return diverging((from + at * (to - from)) / largest || 0);
    return interpolatePlasma(uniform ? first : first + at * (last - first));
  };
  const tick = (value: number): LegendTick => ({
    position: position(value),
    label: formatNumber(value, quantity, reciprocal ? value : largest),
  });

  if (uniform) {
    const label = range || endless ? tick(head).label : 'No values';
    return { position, colourAt, ticks: [{ position: 0.5, label }] };
  }
  const between = reciprocal
    ? [0.8, 0.6, 0.4, 0.2].map((at) =>
        Number(toShown(1 / (from + at * (to - from)), quantity).toPrecision(2)),
      )
    : linearTicks(toShown(low, quantity), toShown(high, quantity), 5).map(({ value }) => value);
  const candidates = between.map((shown) => tick(fromShown(shown, quantity)));
  return { position, colourAt, ticks: spaced([tick(foot), tick(head)], candidates) };
}

/** Bars can move further between their nodes than such a field shows, so it says where it was taken. */
export const legendTitle = ({ title, quantity, on }: FieldBlock): string =>
  `${labelWithUnit(title, quantity)}${on === 'nodes' ? ' at nodes' : ''}`;

/** A colour bar that fills `bar`, with its labels to the right. */
export function legendMarks(scale: ColourScale, bar: Box, size: number, palette: Palette): Mark[] {
  const bands = 48;
  const y = (position: number): number => bar.bottom + position * (bar.top - bar.bottom);
  // Bands overlap, so that no seams show.
  const colours = Array.from({ length: bands }, (_, band): Mark => ({
    kind: 'path',
    lines: [corners({ ...bar, bottom: y(band / bands), top: y(Math.min(1, (band + 2) / bands)) })],
    fill: scale.colourAt(band / (bands - 1)),
  }));
  return [...colours, ...legendLabels(scale, bar, size, palette)];
}

export function legendLabels(scale: ColourScale, bar: Box, size: number, palette: Palette): Mark[] {
  const y = (position: number): number => bar.bottom + position * (bar.top - bar.bottom);
  // The ends always stay. On a short bar, the ticks between them are thinned.
  const clear = (a: LegendTick, b: LegendTick): boolean =>
    Math.abs(y(a.position) - y(b.position)) >= 1.15 * size;
  const ticks = scale.ticks.slice(-1);
  for (const tick of scale.ticks.slice(0, -1))
    if (ticks.length === 1 || ticks.every((other) => clear(tick, other))) ticks.push(tick);
  return ticks.flatMap(({ position, label }): Mark[] => [
    {
      kind: 'path',
      lines: [
        [
          [bar.right, y(position)],
          [bar.right + size / 3, y(position)],
        ],
      ],
      stroke: palette.muted,
      width: size / 12,
    },
    { kind: 'text', text: label, at: [bar.right + 0.7 * size, y(position)], size, colour: palette.ink },
  ]);
}
