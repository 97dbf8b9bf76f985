/** Follows the middle of some beams against their chords, and the turn of a crank, through a time history. */
import { axesFrom, toLocal } from '../../../src-shared/geometry/memberAxes.ts';
import {
  add,
  addScaled,
  length,
  subtract,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import type { Transient } from '../../../src-shared/model/transient.ts';
import type { Axis, Block, Column } from '../../../src-shared/results/blocks.ts';
import type { TransientValues } from '../../../src-shared/results/transient.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { stationAt, type Station } from '../elements/hermite.ts';
import type { Rod } from '../elements/rod.ts';
import type { Frame } from '../frame/frame.ts';
import { column } from '../results/tables.ts';
import type { Assembly } from '../structure/assembly.ts';
import { rotationBetween } from '../structure/rotation.ts';
import { nodeFinder } from '../structure/skeleton.ts';
import { axesAt, frameOf, type End, type Pose } from '../structure/structure.ts';
import { Bounds, Traces } from './traces.ts';

/** Kept steps times beams. */
const MOST_ROWS = 500_000;

interface Beam {
  id: string;
  chord: number;
  rods: Rod[];
}

export class ChordDeflections {
  private readonly assembly: Assembly;
  private readonly beams: Beam[];
  private readonly atRest: number[];
  private readonly every: number;
  /** Its frame, that frame's last axes, and its turn so far. */
  private readonly crank: { frame: number; axes: Float64Array; turn: Vector } | undefined;
  private readonly bounds: Bounds;
  private readonly traces: Traces;
  private readonly rows: { at: number; values: Float64Array }[] = [];

  constructor(frame: Frame, assembly: Assembly, analysis: Transient, steps: number) {
    const { members = [], crank } = analysis.chordDeflection ?? {};
    const { structure, parts, rods, nodeIds } = (this.assembly = assembly);
    if (members.length > 0 && analysis.geometry === 'linear')
      throw new AnalysisFailure('"chordDeflection" needs large motion.');
    this.beams = [...new Set(members)].map((id) => {
      const part = frame.barIndex(id);
      if (parts[part].rods.length === 0)
        throw new AnalysisFailure(`"chordDeflection" takes ordinary beams, and "${id}" is none.`);
      return { id, chord: frame.bars[part].length, rods: parts[part].rods.map((rod) => rods[rod]) };
    });
    const least = Math.ceil((steps * this.beams.length) / MOST_ROWS);
    if (analysis.outputEvery < least)
      throw new AnalysisFailure(
        `The deflections from the chord would be too many. Set "outputEvery" to ${least} or more.`,
      );
    if (crank !== undefined) {
      const own = structure.firstFrame[nodeFinder(nodeIds)(crank, 'The crank')];
      this.crank = { frame: own, axes: structure.frames.slice(9 * own, 9 * own + 9), turn: [0, 0, 0] };
    }
    [this.atRest, this.every] = [this.offsetsIn(assembly.reference), analysis.outputEvery];
    [this.bounds, this.traces] = [new Bounds(this.atRest.length), new Traces(steps)];
  }

  /** Takes the present state, at the end of step `index`. */
  record(index: number, time: number): void {
    const { crank, assembly, atRest } = this;
    if (this.beams.length === 0) return;
    if (crank) {
      const axes = assembly.structure.frames.slice(9 * crank.frame, 9 * crank.frame + 9);
      [crank.turn, crank.axes] = [add(crank.turn, rotationBetween(crank.axes, axes, 0)), axes];
    }
    const at = crank ? length(crank.turn) : time;
    const values = Float64Array.from(this.offsetsIn(assembly.structure), (offset, k) => offset - atRest[k]);
    this.bounds.add(at, values);
    this.traces.add(at, values);
    if (index % this.every === 0) this.rows.push({ at, values });
  }

  values(): TransientValues {
    const { beams, rows, crank } = this;
    if (beams.length === 0) return {};
    const histories = beams.map(({ id }, k) => [
      id,
      rows.map(({ values }) => [values[2 * k], values[2 * k + 1]]),
    ]);
    return {
      chordDeflections: Object.fromEntries(histories) as TransientValues['chordDeflections'],
      ...(crank && { crankAngles: rows.map(({ at }) => at) }),
    };
  }

  blocks(): Block[] {
    const { beams, bounds, traces } = this;
    if (beams.length === 0) return [];
    const x: Axis = this.crank
      ? { label: 'Crank angle', quantity: 'angle' }
      : { label: 'Time', quantity: 'time' };
    const sizes = bounds.max.map((most, k) => Math.max(most, -bounds.min[k]));
    // A direction in which a beam hardly moves is left out.
    const shown = [...sizes.keys()].filter((k) => sizes[k] >= 1e-6 * sizes[k ^ 1]);
    const beamOf = (k: number): Beam => beams[k >> 1];
    const extremes = (['max', 'min'] as const).flatMap((bound): Column[] => {
      const name = bound === 'max' ? 'Greatest' : 'Least';
      return [
        column(name, 'displacement', shown, (k) => bounds[bound][k]),
        column(`${name} over the chord`, 'percent', shown, (k) => bounds[bound][k] / beamOf(k).chord),
        column(`${name} at`, x.quantity, shown, (k) => bounds[`${bound}Time`][k]),
      ];
    });
    return [
      {
        kind: 'curve',
        title: 'Midspan deflection from the chord',
        x,
        y: { label: 'Deflection', quantity: 'displacement' },
        series: shown.map((k) => ({ label: `${beamOf(k).id}, ${'yz'[k & 1]}`, ...traces.points(k) })),
      },
      {
        kind: 'table',
        title: 'Extreme deflections from the chord',
        picks: 'bar',
        essential: true,
        columns: [
          { label: 'Bar', values: shown.map((k) => beamOf(k).id) },
          { label: 'Along', values: shown.map((k) => 'yz'[k & 1]) },
          ...extremes,
        ],
      },
    ];
  }

  /** y and z of each middle from the middle of its chord, in axes that follow the chord and the section there. */
  private offsetsIn({ positions, frames }: Pose): number[] {
    const stationOf = (end: End): Station => ({
      at: vectorAt(positions, end.node),
      axes: axesAt(frames, frameOf(this.assembly.structure, end)),
    });
    return this.beams.flatMap(({ rods }) => {
      const rod = rods[rods.length >> 1];
      const middle = stationAt(stationOf(rod.start), stationOf(rod.end), rod.length, (rods.length % 2) / 2);
      const first = stationOf(rods[0].start).at;
      const chord = subtract(stationOf(rods[rods.length - 1].end).at, first);
      return toLocal(
        axesFrom(chord, middle.axes[2]),
        subtract(middle.at, addScaled(first, chord, 0.5)),
      ).slice(1);
    });
  }
}
