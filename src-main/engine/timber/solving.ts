/** The solves of a timber check, each a task of its own. Ultimate ones are at the design stiffness. */
import {
  distance,
  length,
  normalPart,
  subtract,
  unit,
  vectorAt,
} from '../../../src-shared/geometry/vector.ts';
import type { AnalysisOf, Imperfection } from '../../../src-shared/model/analyses.ts';
import { withCombinations, type Term } from '../../../src-shared/model/combinations.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { blocksOf, type Block, type Series } from '../../../src-shared/results/blocks.ts';
import { buckling, lowestFactorOf } from '../analyses/buckling.ts';
import { AnalysisFailure, type AnalysisContext } from '../analyses/context.ts';
import { History, type LoadedState } from '../analyses/history.ts';
import { solveFinely } from '../analyses/nonlinear.ts';
import type { Work } from '../analyses/parallel.ts';
import { bucklingAfter } from '../analyses/stressed.ts';
import { compileFrame, type Frame } from '../frame/frame.ts';
import { Statics } from '../frame/statics.ts';
import { Samples } from '../frame/samples.ts';
import { boltForces, forcesAt, lathForces, type BoltForce } from '../gridshell/lathForces.ts';
import { placesOf } from '../results/barMoves.ts';
import { geometryOf } from '../results/readings.ts';
import { SolverMonitor } from '../solvers/monitor.ts';
import type { Solved } from '../solvers/solveStage.ts';
import type { Assembly } from '../structure/assembly.ts';
import type { Stage } from '../structure/stage.ts';
import { checkStrains } from '../structure/strainCheck.ts';
import { designForces, tightenedModel } from './designStiffness.ts';
import { unheldSideways } from './restraints.ts';
import { skinForces } from './skin.ts';
import type { Subjects } from './subjects.ts';
import { resampled, Surveyor, type Sampled, type Survey } from './survey.ts';

/** With x, y, z of each station. */
export type SolvedBar = Sampled & { points: ArrayLike<number> };

/** What all tasks of one check share. */
export interface Setting {
  subjects: Subjects;
  /** Each bar without load. */
  unloaded: SolvedBar[];
  linear: boolean;
  /** Whether the skin bends the bars between their joints. */
  onBars: boolean;
  /** What the stiffness is divided by in ultimate states. */
  gammaM: number;
  /** After earlier stages: what ultimate states add to the forces of each bar, and, with pretension, where they start. */
  locked?: Sampled[];
  tightened?: LoadedState;
  /** On the six forces of forming: unrelaxed, and the share of that which remains. */
  forming: { shares: number[]; remaining: number; kmod: number };
  /** By the bar of a third lath: the forces at its ends from being bent into place, and the shares on those. */
  bent: Map<number, { forces: number[]; shares: number[] }>;
}

export type Task = { setting: Setting; id: string; terms: Term[] } & (
  | { kind: 'strength'; kmod: number }
  | { kind: 'imperfect'; kmod: number; name: string; imperfection: Imperfection; reach: number }
  | { kind: 'deflection' | 'buckling' }
);

export interface Answer {
  /** Left out where the structure does not get as far as the load. */
  survey?: Survey;
  bolts?: BoltForce[];
  /** On a block of each bar of the shell; NaN without blocks. */
  blocks?: Float64Array;
  /** The bars of a plane frame that need a buckling length out of its plane. */
  unheld?: number[];
  /** x, y, z at each unloaded station. */
  moves?: Float32Array;
  /** The multiple of the load at which it first buckles, snaps or finds no equilibrium. */
  critical?: number;
  /** The lowest buckling factor, where a bar between its pins counts too. */
  lowest?: number;
  /** Of a buckling mode whose greatest move is 1. */
  slope?: number;
  path?: Series;
}

type Nonlinear = AnalysisOf<'nonlinear'>;

export const nonlinearUnder = (load?: string): Nonlinear => ({
  id: load ?? '',
  type: 'nonlinear',
  load,
  steps: 1,
  watch: [],
  damping: 'kinetic',
});

export const barsOf = (stage: Stage): SolvedBar[] =>
  geometryOf(stage).bars.map((bar) => ({ places: placesOf(bar), forces: bar.forces, points: bar.points }));

const loadedBy = (model: Model, { id, terms }: Task, factor: number): Model =>
  withCombinations(model, [{ id, terms: terms.map(([loadCase, own]) => [loadCase, factor * own]) }]);

/** A third lath, as one layer that was formed by these forces. */
export const thirdLath = ({ places, forces }: Sampled, bent: number[]): Parameters<Surveyor['lath']>[1] => ({
  places,
  layers: [{ forming: forcesAt(bent, places), added: Array.from(forces) }],
});

function surveyOf(
  task: Extract<Task, { kmod: number }>,
  frame: Frame,
  solved: SolvedBar[],
  assembly?: Assembly,
): Answer {
  const { subjects, unloaded, locked, forming, bent, linear, gammaM } = task.setting;
  const bars = linear ? solved : solved.map((bar, k) => designForces(bar, locked?.[k], gammaM));
  const surveyor = new Surveyor(
    subjects,
    unloaded.map(({ places }) => places),
  );
  const imperfect = task.kind === 'imperfect' && task.imperfection.type === 'mode';
  const combination = task.kind === 'imperfect' ? `${task.id}, ${task.name}` : task.id;
  const skin = task.setting.onBars ? skinForces(frame, task.terms, assembly?.shell) : undefined;
  const pass = { combination, kmod: task.kmod, imperfect, skin };
  const laths = assembly ? lathForces(assembly, bars) : [];
  bars.forEach((bar, k) => {
    const third = bent.get(k);
    const lath = third ? thirdLath(bar, third.forces) : laths.at(k);
    if (!lath) return surveyor.member(k, bar, pass);
    const { shares } = third ?? forming;
    const relaxed = shares.map((share) => share * forming.remaining);
    surveyor.lath(k, lath, shares, { ...pass, state: 'new', kmod: Math.max(task.kmod, forming.kmod) });
    surveyor.lath(k, lath, relaxed, { ...pass, state: 'long' });
  });
  return {
    survey: surveyor.survey,
    unheld: unheldSideways(frame, subjects, bars),
    bolts: assembly && boltForces(assembly, bars),
    blocks: Float64Array.from(laths, ({ blocks }) => blocks?.force ?? NaN),
  };
}

const movesOf = ({ unloaded }: Setting, bars: SolvedBar[]): Float32Array =>
  Float32Array.from(
    bars.flatMap(({ places, points }, k) =>
      resampled(points, 3, places, unloaded[k].places).map((x, i) => x - unloaded[k].points[i]),
    ),
  );

function firstOrder(frame: Frame, load: string, context: AnalysisContext): SolvedBar[] {
  const statics = new Statics(frame, context, (fraction) =>
    context.onProgress({ stage: 'Solving', fraction }),
  );
  statics.refuseMechanism();
  const { diagrams } = statics.whileFactorised(() => statics.solve(load));
  const { firstStation, places, forces, points, moves } = new Samples(frame.bars, diagrams);
  return frame.bars.map(({ length }, k) => {
    const solved = { places: [] as number[], forces: [] as number[], points: [] as number[] };
    for (let s = firstStation[k]; s < firstStation[k + 1]; s++) {
      solved.places.push(places[s] / length);
      for (const force of forces) solved.forces.push(force[s]);
      for (let i = 3 * s; i < 3 * s + 3; i++) solved.points.push(points[i] + moves[i]);
    }
    return solved;
  });
}

/** Where the path first lost its stability, or else ended short. */
function criticalOf({ recorder, failure, stable }: Solved): number | undefined {
  const lost = recorder.points.find((point) => point.critical || point.fallen || point.stable === false);
  if (lost && (lost.critical || stable === false || lost.fallen)) return lost.factor;
  return failure === undefined ? undefined : (recorder.points.at(-1)?.factor ?? 0);
}

/** A structure that buckles or snaps is an answer. One that finds no equilibrium for another reason is a failure. */
function secondOrder(model: Model, task: Task, context: AnalysisContext): Answer {
  const monitor = new SolverMonitor(context.onProgress);
  const history = new History(model, context, monitor);
  const solveBy = (solver: Nonlinear['solver']): ReturnType<typeof solveFinely> =>
    solveFinely(history, { ...nonlinearUnder(task.id), solver }, monitor);
  let [stage, solved, coarseness] = solveBy('newton');
  if (solved.failure !== undefined && solved.recorder.criticals.length === 0) {
    [stage, solved, coarseness] = solveBy(undefined);
    if (solved.failure !== undefined) throw new AnalysisFailure(solved.failure);
  }
  const critical = criticalOf(solved);
  if (solved.failure !== undefined) return { critical };
  if (critical === undefined) solved.warnings.forEach(context.warn);
  if (solved.stable === undefined)
    context.warn(
      'Stability was not judged, because some loads follow the structure, or are moments in space.',
    );
  checkStrains(stage, context.warn, coarseness);
  const bars = barsOf(stage);
  if (task.kind === 'strength') return { critical, ...surveyOf(task, history.frame, bars, stage.assembly) };
  return { critical, moves: movesOf(task.setting, bars) };
}

/** Up to the design load, where its stresses are checked, and on from there. */
function imperfect(
  model: Model,
  task: Extract<Task, { kind: 'imperfect' }>,
  context: AnalysisContext,
): Answer {
  const { setting, imperfection, name, reach, id } = task;
  const monitor = new SolverMonitor(context.onProgress);
  const analysis: Nonlinear = { ...nonlinearUnder(id), solver: 'newton' };
  const history = new History(loadedBy(model, task, setting.gammaM), context, monitor);
  const imperfections = [imperfection];
  const [stage, first] = solveFinely(history, { ...analysis, imperfections }, monitor);
  const { x, y } = first.recorder.curve().series[0];
  const path = { label: `${id}, ${name}`, x, y };
  const critical = criticalOf(first);
  if (first.failure !== undefined) return { critical, path };
  const checked = surveyOf(
    { ...task, setting: { ...setting, linear: false } },
    history.frame,
    barsOf(stage),
    stage.assembly,
  );
  if (critical !== undefined || reach === 1) return { ...checked, critical, path };

  const beyond = `${id}, raised`;
  const further = loadedBy(
    loadedBy(model, task, setting.gammaM),
    { ...task, id: beyond },
    reach * setting.gammaM,
  );
  const previous = history.after({ ...analysis, imperfections }, stage);
  const onward = new History(further, { ...context, previous }, monitor);
  const [, second] = solveFinely(onward, { ...analysis, load: beyond }, monitor);
  const whole = (factor: number): number => 1 + factor * (reach - 1);
  const rest = second.recorder.curve().series[0];
  const limit = criticalOf(second);
  return {
    ...checked,
    critical: limit === undefined ? undefined : whole(limit),
    path: { ...path, x: [...x, ...rest.x.slice(1)], y: [...y, ...rest.y.slice(1).map(whole)] },
  };
}

function greatestSlope(blocks: readonly Block[]): number {
  const [[{ points, firstStation }], [{ stations }]] = [
    blocksOf(blocks, 'shape'),
    blocksOf(blocks, 'deformation'),
  ];
  let slope = 0;
  for (let bar = 0; bar + 1 < firstStation.length; bar++) {
    for (let s = firstStation[bar] + 1; s < firstStation[bar + 1]; s++) {
      const [from, to] = [vectorAt(points, s - 1), vectorAt(points, s)];
      if (distance(from, to) < 1e-6) continue;
      const across = normalPart(
        subtract(vectorAt(stations, s), vectorAt(stations, s - 1)),
        unit(subtract(to, from)),
      );
      slope = Math.max(slope, length(across) / distance(from, to));
    }
  }
  return slope;
}

function lowestMode(model: Model, load: string, context: AnalysisContext): Answer {
  const analysis = { id: load, type: 'buckling', load, modes: 1, scale: 'whole' } as const;
  const framed = context.previous === undefined && model.members.every(({ spectral }) => !spectral);
  const { values, blocks } = (framed ? buckling : bucklingAfter)(model, analysis, context);
  const critical = values.factors?.at(0);
  if (critical === undefined) return { lowest: values.barBuckling?.factor };
  return { critical, lowest: lowestFactorOf(values), slope: greatestSlope(blocks) };
}

export const CHECK_TASK: Work<Task, Answer> = {
  name: 'timberCheck',
  solve(model, task, context) {
    const { setting, id } = task;
    const { gammaM, tightened = context.previous } = setting;
    const [ultimate, from] = [tightenedModel(model, gammaM), { ...context, previous: tightened }];
    if (task.kind === 'buckling') return lowestMode(loadedBy(ultimate, task, 1), id, from);
    if (task.kind === 'imperfect') return imperfect(ultimate, task, from);
    if (!setting.linear && task.kind === 'strength')
      return secondOrder(loadedBy(ultimate, task, gammaM), task, from);
    if (!setting.linear) return secondOrder(loadedBy(model, task, 1), task, context);
    const frame = compileFrame(loadedBy(model, task, 1));
    const bars = firstOrder(frame, id, context);
    return task.kind === 'strength' ? surveyOf(task, frame, bars) : { moves: movesOf(setting, bars) };
  },
};
