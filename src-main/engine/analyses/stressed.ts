/** Linear statics, buckling and vibration about the state that form finding or nonlinear statics has left. */
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { hasRelease } from '../frame/bar.ts';
import { carriedMass } from '../frame/mass.ts';
import type { LinearState } from '../frame/stages.ts';
import type { Eigenpairs } from '../linalg/index.ts';
import { dot } from '../linalg/vectors.ts';
import { equilibriumOf } from '../results/equilibrium.ts';
import { withEnvelope } from '../results/loadedEnvelope.ts';
import { loadedResults, type LoadedResults } from '../results/loadedResults.ts';
import { doubtsOfModes, modeResults } from '../results/modeResults.ts';
import { extrapolated, geometryOf, readingsOf } from '../results/readings.ts';
import { Assembler } from '../solvers/assembler.ts';
import { Equations } from '../solvers/equations.ts';
import { SolverMonitor } from '../solvers/monitor.ts';
import { keepStates } from '../solvers/slack.ts';
import { alreadyBuckled } from '../solvers/tangentModes.ts';
import { addEndActions, sinkOf } from '../structure/groups.ts';
import { addFrameMass } from '../structure/mass.ts';
import { onFrame } from '../structure/modelLoads.ts';
import type { Stage } from '../structure/stage.ts';
import {
  noActions,
  type Actions,
  type End,
  type MatrixSink,
  type Structure,
} from '../structure/structure.ts';
import { bucklingReport, loadsToScale, lowestOf } from './buckling.ts';
import { limitsOfModes } from './bucklingLimits.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from './context.ts';
import { History } from './history.ts';
import { LARGE, NO_LOAD } from './linear.ts';
import { modalReport, modesWithMass, NO_MASS } from './modal.ts';
import { underEach, type Work } from './parallel.ts';

const KEPT_STATES =
  'Cables, struts and supports that can lift off are taken to keep one state: slack, or acting both ways.';
const NO_POTENTIAL =
  'Some loads have no potential. Only the symmetric part of their stiffness is used, which cannot show flutter.';

/** Members are divided twice as finely until no eigenvalue changes by more than this. What is left is far less. */
const SETTLED = 0.005;
/** Above this N L²/EI, one cubic element overestimates a buckling factor by several percent. */
const STUBBY = 4;
/** The factors allow for that in a lath, but above this one a mode between its joints may be missing from them. */
const STUBBY_LATH = Math.PI ** 2;

const historyOf = (model: Model, context: AnalysisContext): History =>
  new History(model, context, new SolverMonitor(context.onProgress));

function linearUnder(history: History, load: string | undefined, { warn }: AnalysisContext): LoadedResults {
  const stage = history.stageTo({ load });
  if (stage.others.length > 0 && geometryOf(stage).others.some(({ faces }) => faces))
    throw new AnalysisFailure('Linear statics does not take panels or solids. Use nonlinear statics.');
  const { tangential, stuck } = keepStates(stage, history.frame.typicalLength).settle(true);
  if (stuck)
    warn(
      'The structure has play under this load. Cables, struts or supports that are almost idle act both ways to steady it, so the displacements are one of many that fit.',
    );
  const base = readingsOf(stage);
  const { sides, factor } = tangential.straddle(stage, () => readingsOf(stage));
  const readings = extrapolated(stage, [base, ...sides], factor);
  const moved = readings.positions.reduce((most, x, k) => Math.max(most, Math.abs(x - base.positions[k])), 0);
  if (moved > LARGE * history.frame.extent)
    warn(
      `Displacements reach ${formatQuantity(moved, 'length')}, too much for linear statics. Use a nonlinear analysis.`,
    );
  const tolerance = Math.max(tangential.equations.greatest.residual, tangential.equations.roundOff());
  const results = loadedResults(stage, readings, { tolerance, lengths: history.lengths });
  // A spin that nothing resists is held for the solution, which then shows only in the balance.
  const chained = stage.assembly.others?.some(({ name }) => name === 'barChain');
  if (chained && (results.values.equilibrium?.error ?? 0) > 1e-3)
    throw new AnalysisFailure(
      'The structure is a mechanism: a moment twists a chain of bars, which has no torsion.',
    );
  return results;
}

export const LINEAR_LOAD: Work<AnalysisOf<'linear'>, LoadedResults> = {
  name: 'linear',
  solve: (model, { load }, context) => linearUnder(historyOf(model, context), load, context),
};

export function linearAfter(
  model: Model,
  analysis: AnalysisOf<'linear'>,
  context: AnalysisContext,
): Solution {
  const history = historyOf(model, context);
  if (analysis.loads) return withEnvelope(history.frame, underEach(LINEAR_LOAD, model, analysis, context));
  if (analysis.load === undefined) context.warn(NO_LOAD);
  const { values, blocks } = linearUnder(history, analysis.load, context);
  const state: LinearState = { kind: 'linear', load: analysis.load, about: { previous: context.previous } };
  return { values, blocks, state };
}

function onFineMesh<Found extends Eigenpairs>(
  history: History,
  warn: AnalysisContext['warn'],
  solve: () => Found,
): Found {
  let found = solve();
  for (let round = 0; history.refine(history.divisions.map(() => 1.6)); round++) {
    const { values } = found;
    found = solve();
    const alike = (value: number, k: number): boolean => Math.abs(value - values[k]) <= SETTLED * value;
    if (found.values.every(alike)) break;
    if (round < 4) continue;
    warn('The highest of these modes had not quite settled as the members were divided further.');
    break;
  }
  return found;
}

function warnOfStubbyRods(
  { assembly }: Stage,
  thrusts: readonly number[],
  warn: AnalysisContext['warn'],
): void {
  const stubby = assembly.parts.find(({ rods, id, owner }, k) => {
    const { length, EIy, EIz } = assembly.rods[rods[0]] ?? {};
    return (thrusts[k] * length * length) / Math.min(EIy, EIz) > (owner === id ? STUBBY : STUBBY_LATH);
  });
  if (stubby) {
    const cure =
      stubby.owner === stubby.id
        ? 'Divide it further, or use nonlinear statics.'
        : 'A lath has one element between its joints, so check its buckling there as a member.';
    warn(
      `"${stubby.id}" is near to buckling within one element, so the factors may be somewhat too high. ${cure}`,
    );
  }
}

export function bucklingAfter(
  model: Model,
  analysis: AnalysisOf<'buckling'>,
  context: AnalysisContext,
): Solution {
  const { warn } = context;
  const loads = loadsToScale(model, analysis);
  const cases = loads.map((load, index) => {
    const history = historyOf(model, context);
    const onProgress = (fraction: number): void =>
      context.onProgress({ stage: 'Finding buckling modes', fraction: (index + fraction) / loads.length });
    const { values, vectors, fixed, growing, tangential } = onFineMesh(history, warn, () => {
      const states = keepStates(history.stageTo({ load }), history.frame.typicalLength);
      if (states.count > 0) warn(KEPT_STATES);
      const { tangential } = states.settle();
      return { tangential, ...tangential.buckling(analysis.modes, analysis.scale, onProgress) };
    });
    const { stage, equations } = tangential;
    stage.scaleLoads(0.5);
    if (!equations.conservative) warn(NO_POTENTIAL);
    stage.scaleLoads(0);
    const limits = limitsOfModes(history.frame, values, { fixed, growing }, warn);
    warnOfStubbyRods(
      stage,
      fixed.map((thrust, k) => thrust + (values[0] ?? 0) * growing[k]),
      warn,
    );
    for (const doubt of doubtsOfModes(stage, equations, { values, vectors }, 'buckling')) warn(doubt);
    const negligible =
      10 *
      stage.assembly.structure.fixed.length *
      Math.max(equations.greatest.residual, equations.roundOff());
    const equilibrium = equilibriumOf(stage.assembly.structure, readingsOf(stage).resultants, negligible);
    const shapesOf = (titles: string[]): ReturnType<typeof modeResults> =>
      modeResults(stage, equations, vectors, titles);
    const buckled = { load, factors: values, limits, equilibrium, shapesOf };
    const isShell = stage.assembly.shell !== undefined;
    return { id: load, ...bucklingReport(analysis, { ...buckled, isShell }, warn) };
  });
  return lowestOf(analysis, cases);
}

/** Gathers the forces that it takes to speed everything up along each axis. */
function inertiaSink(structure: Structure, inertias: readonly Actions[]): MatrixSink {
  const add = (ends: readonly End[], matrix: ArrayLike<number>, rows: number): void =>
    inertias.forEach((actions, axis) => {
      const values = new Float64Array(6 * ends.length);
      for (let i = 0; i < rows * ends.length; i++) {
        for (let end = 0; end < ends.length; end++)
          values[6 * Math.floor(i / rows) + (i % rows)] += matrix[rows * (i * ends.length + end) + axis];
      }
      addEndActions(structure, ends, values, actions);
    });
  return sinkOf(add);
}

export function modalAfter(model: Model, analysis: AnalysisOf<'modal'>, context: AnalysisContext): Solution {
  const { warn } = context;
  const history = historyOf(model, context);
  const { frame } = history;
  const { values, vectors, stage, equations, inertias } = onFineMesh(history, warn, () => {
    const stage = history.stageTo();
    const { assembly } = stage;
    const { structure } = assembly;
    if (keepStates(stage, frame.typicalLength).count > 0) warn(KEPT_STATES);
    const carried = carriedMass(frame, analysis, warn, (loads) => {
      if (loads.some(({ load }) => load.type === 'pressure'))
        throw new AnalysisFailure('A pressure cannot be a mass.');
      return onFrame(frame, loads, assembly);
    });
    const equations = new Equations(structure, stage.groups);
    if (!equations.conservative) warn(NO_POTENTIAL);
    const [mass, inertias] = [new Assembler(equations.unknowns), [0, 1, 2].map(() => noActions(structure))];
    for (const sink of [mass, inertiaSink(structure, inertias)]) {
      addFrameMass(assembly, frame, carried, sink);
      for (const group of stage.others) group.addMass?.(structure, sink);
    }
    if (!inertias[0].forces.some(Boolean)) throw new AnalysisFailure(NO_MASS);
    equations.residual();
    const isHinged = frame.bars.some((bar) => hasRelease(bar, 0, 3) || hasRelease(bar, 1, 3));
    const { negative, matrix, tangent } = equations.linearise(equations.tangent(), 0, isHinged);
    if (negative > 0) throw alreadyBuckled();
    const found = modesWithMass(matrix, mass.symmetric, analysis.modes, true, {
      onProgress: (fraction) => context.onProgress({ stage: 'Finding modes', fraction }),
    });
    // The lowest modes that owe their stiffness to what stands in for none are rigid motions. Higher ones are held spins.
    const strained = found.vectors.findIndex(
      (vector, k) => dot(vector, tangent.symmetric.multiply(vector)) >= found.values[k] / 2,
    );
    const values = found.values.map((square, k) => (strained < 0 || k < strained ? 0 : square));
    return { values, vectors: found.vectors, stage, equations, inertias };
  });
  if (values.includes(0)) warn('The structure can move without strain. Such modes have 0 Hz.');
  for (const doubt of doubtsOfModes(stage, equations, { values, vectors }, 'modal')) warn(doubt);
  return modalReport(
    analysis,
    {
      values,
      vectors,
      total: inertias[0].forces.reduce((sum, force, k) => (k % 3 === 0 ? sum + force : sum), 0),
      inertias: inertias.map((actions) => equations.unknowns.reduce(actions)),
      shapesOf: (titles) => modeResults(stage, equations, vectors, titles),
    },
    warn,
  );
}
