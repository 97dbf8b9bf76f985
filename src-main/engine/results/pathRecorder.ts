/** Keeps the states along an equilibrium path, for the results file, the curve and the window's steps. */
import { length } from '../../../src-shared/geometry/vector.ts';
import { DOFS, type Dof } from '../../../src-shared/model/fields.ts';
import type {
  Block,
  CurveBlock,
  FieldBlock,
  Series,
  Step,
  StepsBlock,
} from '../../../src-shared/results/blocks.ts';
import type { ById, CaseResult } from '../../../src-shared/results/results.ts';
import { formatNumber } from '../../../src-shared/units/quantities.ts';
import { capitalised } from '../../../src-shared/wording.ts';
import type { Visit } from '../solvers/path.ts';
import { stabilityName } from '../solvers/stability.ts';
import { translationOf } from '../structure/loading.ts';
import type { Snapshot, Stage } from '../structure/stage.ts';
import { displacementFields, moveFields, pointsAtRest, withMoves } from './barMoves.ts';
import { displacementOf, geometryOf } from './readings.ts';
import { forceFields, stressField } from './shape.ts';
import { column } from './tables.ts';

export interface Visited extends Visit {
  factor: number;
  displacements: ById<number[]>;
  /** One for each series of the curve. */
  abscissae: number[];
  state?: Snapshot;
}

/** The displacement that ends the path, and the sign that makes it grow. */
export interface Monitored {
  node: number;
  dof: Dof;
  sign: number;
}

/** States are kept for this many nodes in all, but never fewer than a dozen or more than a hundred. */
const NODES_KEPT = 15_000;
/** Beyond this many stations in all steps, they keep only the axial force of the six. */
const STATIONS_KEPT = 150_000;

export function criticalName({ kind, modes }: NonNullable<Visit['critical']>): string {
  const name = kind === 'limit' ? 'limit point' : 'bifurcation';
  return modes === 1 ? name : `${modes === 2 ? 'double' : `${modes}-fold`} ${name}`;
}

export class PathRecorder {
  readonly points: Visited[] = [];
  private readonly stage: Stage;
  private readonly watched: readonly number[];
  private readonly monitored: Monitored | undefined;
  private stride = 1;

  constructor(stage: Stage, watched: readonly number[], monitored?: Monitored) {
    [this.stage, this.watched, this.monitored] = [stage, watched, monitored];
  }

  /** Of the stage's present state. */
  record(visit: Visit): void {
    const { stage, watched, monitored, points } = this;
    const { assembly } = stage;
    const moved = (node: number): number => length(translationOf(assembly, node));
    const abscissae = monitored
      ? [monitored.sign * displacementOf(assembly, monitored.node)[DOFS.indexOf(monitored.dof)]]
      : [
          assembly.structure.fixed.reduce((most, _, node) => Math.max(most, moved(node)), 0),
          ...watched.map(moved),
        ];
    const displacements = Object.fromEntries(
      watched.map((node) => [assembly.nodeIds[node], displacementOf(assembly, node)]),
    );
    points.push({ ...visit, factor: stage.factor, displacements, abscissae, state: stage.snapshot() });
    this.thin();
  }

  get criticals(): (Visited & Required<Pick<Visit, 'critical'>>)[] {
    return this.points.flatMap((point) => (point.critical ? { ...point, critical: point.critical } : []));
  }

  /** An uneventful path gives just the steps that were asked for. */
  values(whole: boolean): CaseResult {
    const all = whole || this.points.some(({ critical, fallen }) => critical ?? fallen);
    const kept = this.points.slice(1).filter(({ asked }) => all || asked);
    return {
      path: kept.map(({ factor, displacements, stable }) => ({
        factor,
        displacements,
        ...(stable !== undefined && { stable }),
      })),
      criticalPoints: kept.flatMap(({ factor, critical }, step) =>
        critical ? { factor, kind: critical.kind, modes: critical.modes, step } : [],
      ),
    };
  }

  curve(linked: boolean = false): CurveBlock {
    const { points, monitored, watched } = this;
    const { nodeIds } = this.stage.assembly;
    const labels = monitored
      ? [nodeIds[monitored.node]]
      : ['Greatest', ...watched.map((node) => nodeIds[node])];
    const unstable: Series['unstable'] = [];
    points.forEach(({ stable, fallen }, k) => {
      if (k === 0 || (stable !== false && !fallen)) return;
      const last = unstable.at(-1);
      if (last?.[1] === k - 1) last[1] = k;
      else unstable.push([k - 1, k]);
    });
    const marks = points.flatMap(({ critical }, index) =>
      critical ? { index, label: capitalised(criticalName(critical)) } : [],
    );
    let kept = 0;
    const steps = linked ? points.map(({ state }) => (state ? kept++ : -1)) : undefined;
    const turns = monitored !== undefined && DOFS.indexOf(monitored.dof) > 2;
    const direction = monitored ? ` ${monitored.sign < 0 ? '−' : ''}${monitored.dof}` : '';
    return {
      kind: 'curve',
      title: 'Load against displacement',
      x: {
        label: (turns ? 'Rotation' : 'Displacement') + direction,
        quantity: turns ? 'rotation' : 'displacement',
      },
      y: { label: 'Load factor', quantity: 'number' },
      series: labels.map((label, k) => ({
        label,
        x: points.map(({ abscissae }) => abscissae[k]),
        y: points.map(({ factor }) => factor),
        unstable,
        ...(k === 0 && { marks }),
        ...(steps && { steps }),
      })),
    };
  }

  /** The curve, its critical points and its states. */
  blocks(): Block[] {
    const { criticals } = this;
    const columns = [
      { label: 'Kind', values: criticals.map(({ critical }) => capitalised(criticalName(critical))) },
      column('Load factor', 'number', criticals, ({ factor }) => factor),
      column(this.curve().x.label, this.curve().x.quantity, criticals, ({ abscissae }) => abscissae[0]),
      { label: 'Path before it', values: criticals.map(({ stable }) => stabilityName(stable)) },
    ];
    const table: Block = { kind: 'table', title: 'Critical points', essential: true, columns };
    return [this.curve(true), this.stepsBlock(), ...(criticals.length > 0 ? [table] : [])];
  }

  private stepsBlock(): StepsBlock {
    const { stage } = this;
    const end = stage.snapshot();
    let fields: FieldBlock[] = [];
    let atRest: ArrayLike<number>[] | undefined;
    const kept = this.points.filter(({ state }) => state).length;
    const steps = this.points.flatMap(({ state, factor, critical, stable }): Step | [] => {
      if (!state) return [];
      stage.restore(state);
      const { positions, bars, others } = geometryOf(stage);
      const onFaces = others.flatMap(
        ({ blocks = [] }) => blocks.find((block) => block.kind === 'field') ?? [],
      );
      const moves = stage.assembly.nodeIds.flatMap((_, node) => displacementOf(stage.assembly, node));
      const whole = kept * bars.reduce((sum, { points }) => sum + points.length / 3, 0) <= STATIONS_KEPT;
      const forces = forceFields(bars).slice(0, whole ? undefined : 1);
      const onBars = bars.length > 0 ? [stressField(bars) ?? [], forces].flat() : [];
      const moved = others.some(({ faces }) => faces)
        ? displacementFields(moves)
        : moveFields(withMoves(bars, (atRest ??= pointsAtRest(stage, bars))));
      fields = [...moved, ...onBars, ...onFaces];
      const remark = critical ? `, ${criticalName(critical)}` : stable === false ? ', unstable' : '';
      return {
        label: `Load factor ${formatNumber(factor, 'number')}${remark}`,
        unstable: !critical && stable === false,
        positions: Float32Array.from(positions),
        points: Float32Array.from(bars.flatMap(({ points }) => Array.from(points))),
        ups: Float32Array.from(bars.flatMap(({ ups }) => Array.from(ups))),
        values: fields.map(({ values }) => Float32Array.from(values)),
      };
    });
    stage.restore(end);
    return { kind: 'steps', title: 'Steps', fields: fields.map(({ title }) => title), steps };
  }

  /** Drops every other state when there are too many. The last stays, and so do the first critical points. */
  private thin(): void {
    const { points } = this;
    const room = Math.min(100, Math.max(12, NODES_KEPT / this.stage.assembly.structure.fixed.length));
    if (points.length / this.stride > room) this.stride *= 2;
    let criticals = 0;
    points.forEach((point, k) => {
      const kept =
        (point.critical && ++criticals <= room / 2) || k % this.stride === 0 || k === points.length - 1;
      if (!kept) point.state = undefined;
    });
  }
}
