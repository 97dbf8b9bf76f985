/** Blocks for what changes in time. */
import { intervalAt } from '../../../src-shared/bisection.ts';
import type { Axis, CurveBlock, MapBlock, Series } from '../../../src-shared/results/blocks.ts';
import { extremeIndices } from '../../../src-shared/results/samples.ts';

export const TIME: Axis = { label: 'Time', quantity: 'shortTime' };

const MOST_POINTS = 2000;
/** The states along a beam that are kept to be played. */
export const SNAPSHOTS = 300;

/** Whether to keep the state at a step, so that about `wanted` are kept, with the first and the last. */
export const isKept = (step: number, steps: number, wanted: number): boolean =>
  step === steps || step % Math.ceil(steps / wanted) === 0;

/** The indices that draw a long history: both ends, and the least and greatest of each stretch. */
export function outlineOf(values: readonly number[]): number[] {
  if (values.length <= MOST_POINTS + 1) return [...values.keys()];
  return extremeIndices(values, Math.ceil((2 * values.length) / MOST_POINTS));
}

export const picked = (values: readonly number[], indices: readonly number[]): number[] =>
  indices.map((i) => values[i]);

export function historyCurve(title: string, y: Axis, series: readonly Series[]): CurveBlock {
  const outlined = series.map((one) => {
    const indices = outlineOf(one.y);
    return { ...one, x: picked(one.x, indices), y: picked(one.y, indices) };
  });
  return { kind: 'curve', title, x: TIME, y, series: outlined };
}

/** A quantity along a beam, from one row of values for each time. */
export function beamMap(
  { label, quantity }: Axis,
  places: readonly number[],
  times: readonly number[],
  rows: readonly (readonly number[])[],
): MapBlock {
  return {
    kind: 'map',
    title: label,
    x: { label: 'Along the beam', quantity: 'length' },
    y: TIME,
    quantity,
    columns: places.length,
    rows: times.length,
    xs: Float64Array.from(places),
    ys: Float64Array.from(times),
    values: Float32Array.from(rows.flat()),
    signed: true,
    profiles: true,
  };
}

/** The value of greatest size, with its sign. */
export function peakOf(values: Iterable<number>): number {
  let peak = 0;
  for (const value of values) if (Math.abs(value) > Math.abs(peak)) peak = value;
  return peak;
}

/** Linear between the points, whose `xs` rise. */
export function valueBetween(xs: readonly number[], ys: ArrayLike<number>, x: number): number {
  const low = intervalAt(xs.length, (k) => xs[k], x);
  const high = low + 1;
  return ys[low] + ((ys[high] - ys[low]) * (x - xs[low])) / (xs[high] - xs[low]);
}
