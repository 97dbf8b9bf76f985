/** Keeps some `gauges` over the time of a run, and gathers what their owners `conclude` at its end. */
import type { Block } from '../../../src-shared/results/blocks.ts';
import type { Conclusion, Gauge, InTime } from '../structure/inTime.ts';
import type { Structure } from '../structure/structure.ts';
import { curve } from './results.ts';
import { Traces } from './traces.ts';

export type Gauged = Pick<InTime, 'gauges' | 'conclude'>;

const valuesOf = (gauges: readonly Gauge[], time: number): Float64Array =>
  Float64Array.from(gauges.flatMap((gauge) => [...gauge.read(time)]));

export class Gauges {
  private readonly owners: readonly Gauged[];
  private readonly every: number;
  private readonly withRows: Gauge[];
  /** Gauges with one title share a curve. */
  private readonly curves: { gauges: Gauge[]; traces: Traces }[];

  /** One in `every` of the `steps` is kept in the results file. */
  constructor(owners: readonly Gauged[], steps: number, every: number) {
    const all = owners.flatMap(({ gauges = [] }) => gauges);
    [this.owners, this.every, this.withRows] = [owners, every, all.filter(({ rows }) => rows)];
    this.curves = [...new Set(all.map(({ title }) => title))].map((title) => ({
      gauges: all.filter((gauge) => gauge.title === title),
      traces: new Traces(steps),
    }));
  }

  record(index: number, time: number): void {
    for (const { gauges, traces } of this.curves) traces.add(time, valuesOf(gauges, time));
    if (index % this.every === 0) for (const gauge of this.withRows) gauge.rows?.push([...gauge.read(time)]);
  }

  recordWithin(time: number): void {
    for (const { gauges, traces } of this.curves) traces.addWithin(time, valuesOf(gauges, time));
  }

  conclude(structure: Structure): Required<Conclusion> {
    const all = this.owners.flatMap((owner) => owner.conclude?.(structure) ?? []);
    const curves = this.curves.flatMap(({ gauges, traces }): Block[] => {
      const labels = gauges
        .flatMap((gauge) => gauge.labels)
        .flatMap((label, k) => (label === undefined ? [] : [[label, k] as const]));
      return curve(gauges[0].title, gauges[0].axis, traces, labels, 1e-12);
    });
    return {
      blocks: [...curves, ...all.flatMap(({ blocks = [] }) => blocks)],
      figures: all.flatMap(({ figures = [] }) => figures),
      warnings: all.flatMap(({ warnings = [] }) => warnings),
      values: Object.assign({}, ...all.map(({ values }) => values)),
    };
  }
}
