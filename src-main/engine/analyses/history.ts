/**
 * The state that form finding and nonlinear statics leave, and how it came about. A later analysis that needs a
 * member divided further runs the same stages again.
 */
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { isRecord } from '../../../src-shared/model/problems.ts';
import type { BuildingStage } from '../../../src-shared/model/shellStages.ts';
import type { FactoredLoad } from '../../../src-shared/model/stages.ts';
import { fibreDivisions } from '../elements/fibre/build.ts';
import { warnOfLocking } from '../elements/twoNode.ts';
import type { Frame } from '../frame/frame.ts';
import { build, easedTo, letGo } from '../gridshell/stages/build.ts';
import { copyOf } from '../numerics/copy.ts';
import { drawMode } from '../results/modeResults.ts';
import { geometryOf } from '../results/readings.ts';
import type { SolverMonitor } from '../solvers/monitor.ts';
import { solveStage } from '../solvers/solveStage.ts';
import { Tangential } from '../solvers/tangentModes.ts';
import type { Assembly } from '../structure/assembly.ts';
import { divisionsOfBow } from '../structure/bows.ts';
import { makeImperfect } from '../structure/imperfections.ts';
import { withMembers } from '../structure/members.ts';
import { loadingOf, loadsNamed } from '../structure/modelLoads.ts';
import { skeletonOf } from '../structure/skeleton.ts';
import { Stage } from '../structure/stage.ts';
import { AnalysisFailure, type AnalysisContext } from './context.ts';
import type { FormedState } from './formFinding.ts';

/** With `work`, it is a stage of building a shell, and the loads stay as they are. */
export type Staged = AnalysisOf<'nonlinear'> & { work?: BuildingStage };

type Next = Pick<Staged, 'load' | 'imperfections' | 'work'>;

export interface LoadedState {
  kind: 'loaded';
  formed?: Assembly;
  /** The analyses that led here, each with its one load. */
  stages: Staged[];
  /** The number of rods in each part. */
  divisions: number[];
  /** In its end state, and the loads that act there. Nothing before the first stage. */
  end?: { assembly: Assembly; loads: FactoredLoad[] };
  /** A time history led here. It cannot be run again, so the divisions are final. */
  timed?: boolean;
  /** Where it is still moving: three for each node, and then for each frame. */
  velocities?: Float64Array;
}

const MOST_DIVISIONS = 64;
/** A beam needs nodes along it to sag under its own loads. */
const UNDER_LOAD = 4;
/** And to follow a surface that it touches. */
const IN_CONTACT = 20;

export const isStressedState = (state: unknown): state is FormedState | LoadedState =>
  isRecord(state) && (state.kind === 'formed' || state.kind === 'loaded');

/** Nothing where the state is an equilibrium. */
export const velocitiesOf = (state: unknown): Float64Array | undefined =>
  isStressedState(state) && state.kind === 'loaded' ? state.velocities : undefined;

export const hasCrept = (state: unknown): boolean =>
  isStressedState(state) && state.kind === 'loaded' && state.end?.assembly.creep !== undefined;

/** A code check has its own factors for creep and relaxation. @throws AnalysisFailure */
export function refuseCrept(state: unknown): void {
  if (hasCrept(state))
    throw new AnalysisFailure(
      'The check allows for creep by its own factors, so it would count it twice here. Make it come after a stage before the creep.',
    );
}

export class History {
  /** The skeleton of the last stage that was set up. Stages of building add to it. */
  frame: Frame;
  /** It changes as members are divided further. */
  divisions: number[];
  private readonly model: Model;
  private readonly before: LoadedState;
  private readonly frameBefore: Frame;
  private readonly warn: AnalysisContext['warn'];
  private readonly monitor: SolverMonitor;

  constructor(model: Model, { previous, warn }: AnalysisContext, monitor: SolverMonitor) {
    if (previous !== undefined && !isStressedState(previous))
      throw new AnalysisFailure('The analysis that it comes after leaves no state to start from.');
    const formed = previous?.kind === 'formed' ? previous.assembly : previous?.formed;
    const shell = previous?.kind === 'loaded' ? previous.end?.assembly.shell : undefined;
    const { bars, extent } = (this.frame = this.frameBefore = skeletonOf(model, formed, shell));
    warnOfLocking(bars, warn);
    // A first guess: up to eight rods for a beam as long as the structure, and one for a short one.
    const most = model.contacts.length > 0 ? IN_CONTACT : 8;
    const divisions = bars.map(({ member, length }, k) =>
      k < (formed?.parts.length ?? 0)
        ? 1
        : (member.divisions ??
          fibreDivisions(bars[k], extent) ??
          divisionsOfBow(member) ??
          (member.spectral ? 2 : Math.min(most, Math.ceil((most * length) / extent - 1e-9)))),
    );
    this.before = previous?.kind === 'loaded' ? previous : { kind: 'loaded', formed, stages: [], divisions };
    [this.model, this.divisions, this.warn, this.monitor] = [model, this.before.divisions, warn, monitor];
  }

  get lengths(): number[] {
    return this.frame.bars.map(({ length }, k) => this.before.formed?.rods[k]?.length ?? length);
  }

  /** Divides the beams whose number was left open, where their rods are this many times too long. Says if any was. */
  refine(coarseness: readonly number[]): boolean {
    return this.divide((count, k) =>
      coarseness[k] > 1 ? Math.ceil(1.2 * count * Math.min(4, coarseness[k])) : count,
    );
  }

  /** A fresh assembly in the end state of the earlier analyses, about to take a load: by default, the same one. */
  stageTo(next?: Next): Stage {
    if (next?.imperfections?.length && (this.before.timed || this.before.stages.some(({ work }) => !work)))
      throw new AnalysisFailure(
        'Imperfections belong to the unloaded structure. Give them in the first nonlinear analysis.',
      );
    for (;;) {
      const { assembly, loads } = this.endState();
      const stage = next
        ? this.stageOf(assembly, loads, next)
        : new Stage(
            assembly,
            loadingOf(this.frame, assembly, loads, () => {}),
          );
      const isLoaded = (k: number): boolean =>
        Boolean(stage.to.parts[k]?.spans.length || stage.to.parts[k]?.points.length);
      if (!this.divide((count, k) => (isLoaded(k) ? Math.max(count, UNDER_LOAD) : count))) return stage;
    }
  }

  after(analysis: Staged, stage: Stage): LoadedState {
    const { before, divisions } = this;
    const end = { assembly: stage.assembly, loads: stage.loading().loads };
    return { ...before, stages: [...before.stages, analysis], divisions, end, velocities: undefined };
  }

  afterMotion(stage: Stage, velocities: Float64Array | undefined): LoadedState {
    const end = { assembly: stage.assembly, loads: stage.loading().loads };
    return { ...this.before, divisions: this.divisions, end, timed: true, velocities };
  }

  /** Divides the beams whose number was left open as wanted. Says if any was. */
  divide(wanted: (count: number, part: number) => number): boolean {
    const { divisions, frame, before } = this;
    if (before.timed) return false;
    const finer = divisions.map((count, k) => {
      const { member, isBeam } = frame.bars[k];
      const open = k >= (before.formed?.parts.length ?? 0) && isBeam && member.divisions === undefined;
      return open ? Math.min(Math.max(count, MOST_DIVISIONS), wanted(count, k)) : count;
    });
    if (finer.every((count, k) => count === divisions[k])) return false;
    this.divisions = finer;
    return true;
  }

  private endState(): NonNullable<LoadedState['end']> {
    const { model, before, divisions, monitor } = this;
    this.frame = this.frameBefore;
    if (before.end && divisions === before.divisions) return copyOf(before.end);
    if (before.stages.some(({ work }) => work)) this.frame = skeletonOf(model, before.formed);
    const assembly = withMembers(this.frame, before.formed, divisions);
    let loads: FactoredLoad[] = [];
    for (const analysis of before.stages) {
      const stage = this.stageOf(assembly, loads, analysis);
      const { failure } = solveStage(stage, analysis, { monitor, onState: () => {} });
      if (failure)
        throw new AnalysisFailure(`With its members divided further, "${analysis.id}" fails. ${failure}`);
      loads = stage.loading().loads;
    }
    return { assembly, loads };
  }

  private stageOf(
    assembly: Assembly,
    acting: FactoredLoad[],
    { load, imperfections = [], work }: Next,
  ): Stage {
    const { frame, warn } = this;
    if (work) {
      build(frame.model, new Stage(assembly, loadingOf(frame, assembly, acting, warn)), work);
      this.frame = skeletonOf(this.model, this.before.formed, assembly.shell);
      const loading = loadingOf(this.frame, assembly, acting, warn);
      if (work.type === 'anchoring')
        letGo(assembly, loading, () => this.monitor.tell('Letting the anchors go'));
      return easedTo(assembly, loading);
    }
    const [from, to] = [acting, loadsNamed(frame, load)].map((loads) =>
      loadingOf(frame, assembly, loads, warn),
    );
    makeImperfect(assembly, imperfections, frame.model.plane !== undefined, (mode) => {
      const perfect = new Stage(assembly, from, to);
      const tangential = new Tangential(perfect);
      const vector = tangential.buckling(mode, 'increment', () =>
        this.monitor.tell('Finding the imperfection'),
      ).vectors[mode - 1];
      const drawn = vector && drawMode(perfect, tangential.equations, geometryOf(perfect), vector);
      if (drawn && !drawn.twists) return drawn.motion;
      throw new AnalysisFailure(
        `The load has no buckling mode ${mode} that moves the structure, to take an imperfection from.`,
      );
    });
    return new Stage(assembly, from, to);
  }
}
