/** Streams every node and bar of a run to a sink, holding one part at a time. `results/recording.ts` has the layout. */
import { RECORDED } from '../../../src-shared/model/historyChart.ts';
import type { RecordingBlock } from '../../../src-shared/results/blocks.ts';
import { channelsOf, type RecordingSink } from '../../../src-shared/results/recording.ts';
import { placesOf } from '../results/barMoves.ts';
import { supportedNodes } from '../results/tables.ts';
import type { Assembly } from '../structure/assembly.ts';
import type { Observer, Reading } from './observer.ts';
import type { Energies } from './system.ts';

/** A recording keeps only every second, third, … step where it would have more values than this, at 4 bytes each. */
const MOST_VALUES = 32e6;
/** Values in a part, and in one band of it. */
const [IN_PART, IN_BAND] = [2 ** 20, 2 ** 14];
const MOST_ROWS_IN_PART = 4096;

export class Tape {
  private readonly sink: RecordingSink;
  private readonly block: RecordingBlock;
  private readonly firstStation: Int32Array;
  /** For each bar: the station at or before its middle, and the share of the next. */
  private readonly middles: [number, number][];
  private readonly times: Float64Array;
  private readonly values: Float32Array;
  private readonly row: Float64Array;
  /** Of the step before, and of the kept step before. */
  private readonly before: { step: Float64Array; kept: Float64Array };
  /** Sums of the squared change from step to step, and from kept step to kept step. */
  private readonly changes: { step: Float64Array; kept: Float64Array };

  constructor(sink: RecordingSink, assembly: Assembly, observer: Observer, steps: number) {
    const { nodeIds, supports } = assembly;
    const { positions, bars } = observer.first;
    const supported = [...supportedNodes({ ids: nodeIds, supports, positions })];
    const layout = { nodeIds: [...nodeIds], supported, barIds: bars.map(({ id }) => id) };
    const { width } = channelsOf(layout);
    const every = Math.min(steps, Math.ceil((steps * width) / MOST_VALUES));
    const partRows = Math.min(MOST_ROWS_IN_PART, Math.floor(steps / every) + 1, Math.ceil(IN_PART / width));
    const bandWidth = Math.ceil(IN_BAND / partRows);
    [this.sink, this.firstStation] = [sink, observer.members.firstStation];
    this.block = {
      kind: 'recording',
      title: 'Recording',
      id: sink.id,
      ...layout,
      rows: 0,
      every,
      partRows,
      bandWidth,
    };
    this.middles = bars.map(placesOf).map((places, bar) => {
      const next = Math.max(
        1,
        places.findIndex((place) => place >= 0.5),
      );
      const share = (0.5 - places[next - 1]) / (places[next] - places[next - 1]);
      return [this.firstStation[bar] + next - 1, share];
    });
    [this.times, this.values] = [new Float64Array(partRows), new Float32Array(partRows * width)];
    const channels = (): Float64Array => new Float64Array(width);
    this.row = channels();
    [this.before, this.changes] = [0, 1].map(() => ({ step: channels(), kept: channels() }));
    if (every > 1) this.block.skipped = { peaks: new Float32Array(width), followed: new Float32Array(width) };
  }

  add(index: number, time: number, energies: Energies, reading: Reading, stresses: Float64Array): void {
    const { block, row, values } = this;
    const { every, partRows, skipped } = block;
    this.fill(energies, reading, stresses);
    if (skipped) {
      for (let k = 0; k < row.length; k++) skipped.peaks[k] = Math.max(skipped.peaks[k], Math.abs(row[k]));
      this.addChanges('step', index);
    }
    if (index % every !== 0) return;
    if (skipped) this.addChanges('kept', index);
    const at = block.rows++ % partRows;
    this.times[at] = time;
    for (let k = 0; k < row.length; k++) values[k * partRows + at] = row[k];
    if (at + 1 === partRows) this.write(partRows);
  }

  /** Writes what is left, and describes the whole. */
  close(): RecordingBlock {
    const { block, changes } = this;
    const { rows, partRows, every, skipped } = block;
    if (rows % partRows > 0) this.write(rows % partRows);
    // For one frequency this is (sin x / x)², where x is half its phase from one kept step to the next.
    skipped?.followed.set(changes.step.map((sum, k) => (sum > 0 ? changes.kept[k] / every / sum : 1)));
    return block;
  }

  private addChanges(which: 'step' | 'kept', index: number): void {
    const [row, before, sums] = [this.row, this.before[which], this.changes[which]];
    for (let k = 0; index > 0 && k < row.length; k++) sums[k] += (row[k] - before[k]) ** 2;
    before.set(row);
  }

  private write(count: number): void {
    const { rows, partRows, bandWidth } = this.block;
    const values = new Float32Array(count * this.row.length);
    for (let k = 0; k < this.row.length; k++)
      values.set(this.values.subarray(k * partRows, k * partRows + count), k * count);
    const index = Math.ceil(rows / partRows) - 1;
    this.sink.write({ index, bandWidth, times: this.times.slice(0, count), values });
  }

  private fill(energies: Energies, reading: Reading, stresses: Float64Array): void {
    const { row, firstStation, middles } = this;
    const { displacements, velocities, accelerations, reactions, forces } = reading;
    let at = 0;
    for (const { symbol } of RECORDED.whole) row[at++] = energies[symbol as keyof Energies];
    for (let from = 0; from < displacements.length; from += 6) {
      for (let k = 0; k < 6; k++) row[at++] = displacements[from + k];
      for (let k = 0; k < 3; k++) row[at++] = velocities[from + k];
      for (let k = 0; k < 3; k++) row[at++] = accelerations[from + k];
    }
    for (const node of this.block.supported) for (let k = 0; k < 6; k++) row[at++] = reactions[6 * node + k];
    for (let bar = 0; bar < middles.length; bar++) {
      const [middle, share] = middles[bar];
      const [first, last] = [firstStation[bar], firstStation[bar + 1] - 1];
      for (let k = 0; k < 6; k++) row[at++] = forces[6 * first + k];
      for (let k = 0; k < 6; k++)
        row[at++] = (1 - share) * forces[6 * middle + k] + share * forces[6 * middle + 6 + k];
      for (let k = 0; k < 6; k++) row[at++] = forces[6 * last + k];
      let greatest = 0;
      for (let station = first; station <= last; station++) greatest = Math.max(greatest, stresses[station]);
      row[at++] = greatest;
    }
  }
}
