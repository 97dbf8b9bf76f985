/** Charts from the recordings of time histories, the same for the window, the report and the command line. */
import { valuesAt, type HistoryChart } from '../../src-shared/model/historyChart.ts';
import type { ResultSummary } from '../../src-shared/protocol.ts';
import { blocksOf, type RecordingBlock, type Series } from '../../src-shared/results/blocks.ts';
import { channelOf, titleOf, type Plotted } from '../../src-shared/results/recording.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { extremeIndices, greatestSize } from '../../src-shared/results/samples.ts';
import { formatQuantity, timeQuantity, type Quantity } from '../../src-shared/units/quantities.ts';
import { amplitudeSpectrum, peakFrequency } from '../engine/numerics/spectrum.ts';
import type { Recordings } from '../store/recordings.ts';

/** What a chart needs of a result of the present inputs. */
export type Source = Pick<Outcome, 'blocks'> & { result: Pick<ResultSummary, 'cutShort' | 'doubt'> };

/** A chart keeps the least and the greatest value in each of this many stretches. */
const STRETCHES = 1500;
const FEWEST_SAMPLES = 16;
/** Below this, the kept steps have fewer than about four to a period. */
const FOLLOWED = 0.8;
/** Kept steps that miss more than this share of the peak say so. */
const MISSED = 0.01;
/** Shares of a spectrum's peak: what is worth showing, and what may lie in the upper half of its range. */
const [SHOWN, HIGH] = [0.005, 0.1];

/** Says why a run has no line in the chart. */
class Unplotted extends Error {}

function thinned(x: ArrayLike<number>, y: ArrayLike<number>, stretches: number): Pick<Series, 'x' | 'y'> {
  const kept = extremeIndices(y, Math.max(1, Math.ceil(x.length / stretches)));
  return { x: kept.map((k) => x[k]), y: kept.map((k) => y[k]) };
}

interface Line {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** The frequency of a spectrum's highest peak. */
  peak?: number;
  warnings: string[];
  notes: string[];
}

function spectrumOf(times: Float64Array, values: Float32Array, followed: number, whole: boolean): Line {
  const count = times.length;
  if (count < FEWEST_SAMPLES)
    throw new Unplotted(`A spectrum takes at least ${FEWEST_SAMPLES} kept steps, and there are ${count}.`);
  const spacing = (times[count - 1] - times[0]) / (count - 1);
  if (times.some((time, k) => Math.abs(time - times[0] - k * spacing) > 1e-3 * spacing))
    throw new Unplotted('A spectrum takes equal steps, and these grow.');
  const highest = formatQuantity(0.5 / spacing, 'frequency');
  if (followed < FOLLOWED) {
    throw new Unplotted(
      `The kept steps are too sparse for a spectrum: they show up to ${highest}, and faster motion would pass for slower. Shorten the duration, so that more of the steps are kept.`,
    );
  }
  const spectrum = amplitudeSpectrum(values, spacing);
  const { frequencies, amplitudes } = spectrum;
  const most = greatestSize(amplitudes);
  const lastOver = (share: number): number => amplitudes.findLastIndex((one) => one > share * most);
  const moves = most > 1e-6 * greatestSize(values);
  const end = whole || !moves ? undefined : Math.max(FEWEST_SAMPLES, Math.ceil(1.2 * lastOver(SHOWN)));
  const [peak = 0, resolution] = [peakFrequency(spectrum), 2 / (count * spacing)];
  const sparse = `The steps are too sparse for this spectrum: it ends at ${highest}, and much of it has fewer than four steps to a period. Those frequencies are not accurate. Shorten the step.`;
  return {
    x: frequencies.slice(0, end),
    y: amplitudes.slice(0, end),
    // A drift shows as a peak at the foot of the range.
    peak: moves && peak > resolution ? peak : undefined,
    warnings: moves && lastOver(HIGH) > amplitudes.length / 2 ? [sparse] : [],
    notes: [
      `Amplitudes under a Hann window, without the mean, up to ${highest}. Peaks closer than ${formatQuantity(resolution, 'frequency')} merge.`,
    ],
  };
}

function lineOf(
  chart: HistoryChart,
  quantity: Quantity,
  block: RecordingBlock,
  read: (channel: number) => ReturnType<Recordings['channel']>,
  whole: boolean,
): Line {
  const channel = channelOf(block, chart);
  if (typeof channel === 'string') throw new Unplotted(channel);
  const all = read(channel);
  if (!all) throw new Unplotted('Its recording is damaged or no longer kept. Run it again.');
  if (all.values.some(Number.isNaN))
    throw new Unplotted('That member’s section has no shape, and so no stress.');
  const { from = 0, to = Infinity } = chart;
  const first = all.times.findIndex((time) => time >= from);
  const end = all.times.findLastIndex((time) => time <= to) + 1;
  if (first < 0 || end <= first) throw new Unplotted('It has no kept step between those times.');
  const [times, values] = [all.times.subarray(first, end), all.values.subarray(first, end)];
  const { every, skipped } = block;
  const thinning = skipped ? [`One step in ${every} was kept.`] : [];
  if (chart.spectrum) {
    const line = spectrumOf(times, values, skipped?.followed[channel] ?? 1, whole);
    return { ...line, notes: [...thinning, ...line.notes] };
  }
  const peak = skipped?.peaks[channel] ?? 0;
  const misses =
    greatestSize(all.values) < (1 - MISSED) * peak || (skipped?.followed[channel] ?? 1) < FOLLOWED;
  const warning = `The kept steps are too sparse to follow this value. Over all steps its size reaches ${formatQuantity(peak, quantity)}.`;
  return { x: times, y: values, warnings: misses ? [warning] : [], notes: thinning };
}

function peakMarks({ x, y }: Pick<Series, 'x' | 'y'>, frequency: number): Series['marks'] {
  const gaps = x.map((at, k) => (y[k] >= y[k - 1] && y[k] >= y[k + 1] ? Math.abs(at - frequency) : Infinity));
  const index = gaps.reduce((best, gap, k) => (gap < gaps[best] ? k : best), 0);
  return [{ index, label: formatQuantity(frequency, 'frequency') }];
}

/** With `whole`, every point is given, and not only as many as can be drawn. */
export function plotHistory(
  chart: HistoryChart,
  sourceOf: (analysis: string) => Source | undefined,
  recordings: Recordings,
  whole = false,
): Plotted {
  const { name = '', quantity = 'number' } =
    valuesAt(chart).find(({ symbol }) => symbol === chart.value) ?? {};
  const [warnings, notes]: Set<string>[] = [new Set(), new Set()];
  const series = [...new Set(chart.analyses)].flatMap((analysis): Series[] => {
    const named = (text: string): string => (chart.analyses.length > 1 ? `${analysis}: ${text}` : text);
    try {
      const source = sourceOf(analysis);
      const [block] = blocksOf(source?.blocks ?? [], 'recording');
      if (!source) throw new Unplotted('It has no current result. Run it.');
      if (!block) throw new Unplotted('It has failed, or is no time history of one load.');
      const { cutShort, doubt } = source.result;
      const line = lineOf(
        chart,
        quantity,
        block,
        (channel) => recordings.channel(block, channel, doubt === 'foreign'),
        whole,
      );
      const cut = cutShort?.time;
      const marked = [
        cutShort && 'cut short',
        doubt && (doubt === 'foreign' ? 'not computed here' : 'out of date'),
      ].filter(Boolean);
      if (cut !== undefined)
        warnings.add(named(`The run was cut short at ${formatQuantity(cut, timeQuantity(cut))}.`));
      for (const text of line.warnings) warnings.add(named(text));
      for (const text of line.notes) notes.add(named(text));
      const points = thinned(line.x, line.y, whole ? Infinity : STRETCHES);
      const marks = line.peak === undefined ? [] : peakMarks(points, line.peak);
      return [
        { label: marked.length > 0 ? `${analysis} (${marked.join(', ')})` : analysis, ...points, marks },
      ];
    } catch (error) {
      if (!(error instanceof Unplotted)) throw error;
      warnings.add(named(error.message));
      return [];
    }
  });
  const x = chart.spectrum
    ? ({ label: 'Frequency', quantity: 'frequency' } as const)
    : { label: 'Time', quantity: timeQuantity(greatestSize(series.map((one) => one.x.at(-1) ?? 0))) };
  const y = { label: chart.spectrum ? 'Amplitude' : `${name} ${chart.value}`, quantity };
  const curve =
    series.length > 0 ? ({ kind: 'curve', title: titleOf(chart), x, y, series } as const) : undefined;
  return { curve, warnings: [...warnings], notes: [...notes] };
}
