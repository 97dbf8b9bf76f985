/**
 * Keeps what a run has found, in memory that is bounded from the start: extremes over every step, the histories that
 * were asked for, traces for the curves, and some whole states for playback. All else goes to a tape, if it has one.
 */
import type { Transient } from '../../../src-shared/model/transient.ts';
import type { Block, FieldBlock, Step } from '../../../src-shared/results/blocks.ts';
import type { RecordingSink } from '../../../src-shared/results/recording.ts';
import type { TransientValues } from '../../../src-shared/results/transient.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { displacementFields } from '../results/barMoves.ts';
import type { Geometry } from '../results/readings.ts';
import { forceFields, stressField } from '../results/shape.ts';
import type { Assembly } from '../structure/assembly.ts';
import { nodeFinder } from '../structure/skeleton.ts';
import { formatTime } from './excitation.ts';
import type { Observer, Reading } from './observer.ts';
import type { Energies } from './system.ts';
import { Tape } from './tape.ts';
import { Bounds, Traces } from './traces.ts';

/** Kept steps times watched nodes, with one more for the energies. */
const MOST_ROWS = 500_000;
/** Playback keeps up to this many stations in all, but from 12 to 200 states. Beyond it, only N of the six forces. */
const [STATIONS_KEPT, FEWEST_STATES, MOST_STATES] = [300_000, 12, 200];
/** A state costs a few steps. Beyond this many stations in all, there is only one to this many steps. */
const [STATIONS_FREE, STEPS_TO_A_STATE] = [60_000, 12];

const ENERGIES = ['kinetic', 'strain', 'dissipated', 'work', 'error'] as const;
const WATCHED = ['displacements', 'velocities', 'accelerations', 'reactions'] as const;

const FIRST_MOMENTUM = 1 + ENERGIES.length;
const FIRST_WATCHED = FIRST_MOMENTUM + 6;

export class Recorder {
  readonly assembly: Assembly;
  readonly observer: Observer;
  readonly watched: number[];
  /** `moves` holds the length of each node's displacement. */
  readonly bounds: Record<'displacements' | 'moves' | 'reactions' | 'forces' | 'stresses', Bounds>;
  /** `whole` holds the greatest displacement, and the sums of the reactions along X, Y and Z. */
  readonly traces: Record<(typeof WATCHED)[number] | 'energies' | 'whole', Traces>;
  readonly states: Step[] = [];
  /** The titles of the fields that the states have. */
  fields: string[] = [];
  /** The last state that was kept whole. */
  last: { reading: Reading; geometry: Geometry } | undefined;
  /** The time of the last step that was recorded. */
  reached = 0;
  readonly tape: Tape | undefined;
  private latest: Reading | undefined;
  /** For each kept step: its time, the energies, the momenta, and then the watched nodes' values, kind by kind. */
  private readonly rows: { values: Float64Array; width: number; count: number };
  private readonly steps: number;
  private readonly every: { row: number; state: number };
  private readonly allForces: boolean;

  /** @throws AnalysisFailure where the histories would be too long. */
  constructor(
    assembly: Assembly,
    observer: Observer,
    { watch, outputEvery }: Transient,
    steps: number,
    sink?: RecordingSink,
  ) {
    const find = nodeFinder(assembly.nodeIds);
    [this.assembly, this.observer, this.steps] = [assembly, observer, steps];
    this.watched = [...new Set(watch)].map((id) => find(id, '"watch"'));
    const least = Math.ceil((steps * (this.watched.length + 1)) / MOST_ROWS);
    if (outputEvery < least) {
      throw new AnalysisFailure(
        `The histories would be too long: kept steps times watched nodes may come to ${MOST_ROWS}. Set "outputEvery" to ${least} or more, under Keep every. Extremes and curves still take in every step.`,
      );
    }
    const width = FIRST_WATCHED + 6 * WATCHED.length * this.watched.length;
    this.rows = { values: new Float64Array(width * (Math.floor(steps / outputEvery) + 1)), width, count: 0 };
    this.tape = sink && new Tape(sink, assembly, observer, steps);
    const [nodes, stations] = [assembly.nodeIds.length, observer.members.firstStation.at(-1) ?? 0];
    const size = stations + 4 * nodes;
    const afforded = Math.max(STATIONS_FREE / size, steps / STEPS_TO_A_STATE);
    const states = Math.max(FEWEST_STATES, Math.min(MOST_STATES, STATIONS_KEPT / size, afforded));
    this.every = { row: outputEvery, state: Math.ceil(steps / states) };
    this.allForces = FEWEST_STATES * stations <= STATIONS_KEPT;
    this.bounds = {
      displacements: new Bounds(6 * nodes),
      moves: new Bounds(nodes),
      reactions: new Bounds(6 * nodes),
      forces: new Bounds(6 * stations),
      stresses: new Bounds(stations),
    };
    const traces = [...WATCHED, 'energies', 'whole'].map((key) => [key, new Traces(steps)]);
    this.traces = Object.fromEntries(traces) as Recorder['traces'];
  }

  /** Takes the present state into the extremes and curves, within a step that is subdivided. */
  recordWithin(time: number): void {
    this.take(time, 'addWithin');
  }

  /** Takes the present state, at the end of step `index`. `whole` says whether it kept all of it. */
  record(index: number, time: number, energies: Energies): { reading: Reading; whole: boolean } {
    const { reading, stresses, watched } = this.take(time, 'add');
    this.tape?.add(index, time, energies, reading, stresses);
    [this.reached, this.latest] = [time, reading];
    const ofEnergies = new Float64Array(ENERGIES.map((key) => energies[key]));
    this.traces.energies.add(time, ofEnergies);
    if (index % this.every.row === 0) {
      let at = this.rows.width * this.rows.count++;
      for (const values of [[time], ofEnergies, reading.momentum, ...watched]) {
        this.rows.values.set(values, at);
        at += values.length;
      }
    }
    const whole = index % this.every.state === 0 || index === this.steps;
    if (whole) this.keepState(time, reading, index === this.steps);
    return { reading, whole };
  }

  /** Keeps the whole state of the last step that was recorded, which the system must still be in. */
  keepLatest(): void {
    if (this.latest && this.latest !== this.last?.reading) this.keepState(this.reached, this.latest, true);
  }

  histories(): TransientValues {
    const { watched } = this;
    const { values, width, count } = this.rows;
    const column = (at: number): number[] =>
      Array.from({ length: count }, (_, row) => values[row * width + at]);
    const sixes = (at: number): number[][] =>
      Array.from({ length: count }, (_, row) => [0, 1, 2, 3, 4, 5].map((k) => values[row * width + at + k]));
    const { nodeIds, supports } = this.assembly;
    const [histories, velocityHistories, accelerationHistories, reactionHistories] = WATCHED.map(
      (key, which) =>
        Object.fromEntries(
          watched.flatMap((node, k) =>
            key === 'reactions' && !supports[node]
              ? []
              : [[nodeIds[node], sixes(FIRST_WATCHED + 6 * (which * watched.length + k))] as const],
          ),
        ),
    );
    const energies = ENERGIES.map((key, k) => [key, column(1 + k)]);
    return {
      time: column(0),
      histories,
      velocityHistories,
      accelerationHistories,
      reactionHistories,
      energies: Object.fromEntries(energies) as TransientValues['energies'],
      momenta: sixes(FIRST_MOMENTUM),
    };
  }

  private take(
    time: number,
    add: 'add' | 'addWithin',
  ): { reading: Reading; stresses: Float64Array; watched: Float64Array[] } {
    const { observer, bounds, traces } = this;
    const reading = observer.read();
    const { displacements: u, reactions } = reading;
    const moves = bounds.moves.max.map((_, node) =>
      Math.sqrt(u[6 * node] ** 2 + u[6 * node + 1] ** 2 + u[6 * node + 2] ** 2),
    );
    const whole = new Float64Array(4);
    moves.forEach((move, node) => {
      whole[0] = Math.max(whole[0], move);
      for (let k = 0; k < 3; k++) whole[1 + k] += reactions[6 * node + k];
    });
    const stresses = observer.stresses(reading);
    bounds.displacements.add(time, u);
    bounds.moves.add(time, moves);
    bounds.reactions.add(time, reactions);
    bounds.forces.add(time, reading.forces);
    bounds.stresses.add(time, stresses);
    traces.whole[add](time, whole);
    const watched = WATCHED.map((key) => {
      const values = new Float64Array(6 * this.watched.length);
      this.watched.forEach((node, k) => values.set(reading[key].subarray(6 * node, 6 * node + 6), 6 * k));
      traces[key][add](time, values);
      return values;
    });
    return { reading, stresses, watched };
  }

  private keepState(time: number, reading: Reading, final: boolean): void {
    const geometry = this.observer.geometry(reading, final);
    const { positions, bars } = geometry;
    this.last = { reading, geometry };
    const fields = fieldsOf(reading, geometry, this.allForces);
    this.fields = fields.map(({ title }) => title);
    this.states.push({
      label: `Time ${formatTime(time)}`,
      time,
      positions: Float32Array.from(positions),
      points: Float32Array.from(bars.flatMap(({ points }) => Array.from(points))),
      ups: Float32Array.from(bars.flatMap(({ ups }) => Array.from(ups))),
      values: fields.map(({ values }) => Float32Array.from(values)),
    });
  }
}

/** Those of one state. */
export function fieldsOf(
  { displacements }: Reading,
  { bars, others }: Geometry,
  allForces: boolean,
): FieldBlock[] {
  const isField = (block: Block): block is FieldBlock => block.kind === 'field';
  const onBars =
    bars.length > 0 ? [stressField(bars) ?? [], forceFields(bars).slice(0, allForces ? 6 : 1)].flat() : [];
  return [
    ...displacementFields(displacements),
    ...onBars,
    ...others.flatMap(({ blocks = [] }) =>
      blocks.filter(isField).filter(({ on }, k) => k === 0 || on === 'stations'),
    ),
  ];
}
