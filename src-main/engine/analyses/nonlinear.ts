/**
 * Nonlinear statics by dynamic relaxation: members, and a formed grid shell with its stresses, under loads
 * that keep their direction. Materials are linear elastic and rotations are of any size.
 */
import { distance } from '../../../src-shared/geometry/vector.ts';
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import type { Block } from '../../../src-shared/results/blocks.ts';
import type { CaseResult } from '../../../src-shared/results/results.ts';
import { loadedResults, PathRecorder } from '../results/loadedResults.ts';
import { stepLoads, type Balance } from '../solvers/loadSteps.ts';
import { RelaxationMonitor } from '../solvers/monitor.ts';
import type { Assembly } from '../structure/assembly.ts';
import { noLoading, type Loading } from '../structure/loading.ts';
import { nodeFinder, withMembers } from '../structure/members.ts';
import { loadingOf } from '../structure/modelLoads.ts';
import { checkStrains, coarsenessOf } from '../structure/strainCheck.ts';
import { poseOf, strikePose, type Pose } from '../structure/structure.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from './context.ts';
import type { FormedState } from './formFinding.ts';

/** How a structure came to its state. To divide a member further, the same stages are run again. */
interface LoadedState {
  kind: 'loaded';
  formed?: Assembly;
  /** The load at the end of each stage. */
  stages: (string | undefined)[];
  divisions: number[];
  pose?: Pose;
}

const MOST_DIVISIONS = 64;

/** A first guess: up to eight rods for a beam as long as the structure, and one for a short one. */
function firstDivisions({ nodes, members }: Model): number[] {
  const positions = new Map(nodes.map(({ id, at }) => [id, at]));
  const lengths = members.map((member) => {
    const [start, end] = member.nodes.map((id) => positions.get(id));
    return start && end ? distance(start, end) : 0;
  });
  const reach = nodes.reduce((most, { at }) => Math.max(most, distance(at, nodes[0].at)), 0) || 1;
  return members.map(
    ({ divisions }, k) => divisions ?? Math.min(8, Math.max(1, Math.round((12 * lengths[k]) / reach))),
  );
}

function stateBefore(model: Model, previous: unknown): LoadedState {
  const state = previous as FormedState | LoadedState | undefined;
  if (state?.kind === 'loaded') return state;
  if (state && state.kind !== 'formed')
    throw new AnalysisFailure(
      'Nonlinear statics can come only after form finding or other nonlinear statics.',
    );
  return { kind: 'loaded', formed: state?.assembly, stages: [], divisions: firstDivisions(model) };
}

/** The divisions that the present state calls for, in beams whose number the user left open. */
function neededDivisions({ members }: Model, assembly: Assembly, divisions: readonly number[]): number[] {
  const coarseness = coarsenessOf(assembly).slice(assembly.shell?.bars ?? 0);
  return divisions.map((count, k) =>
    members[k].divisions === undefined && coarseness[k] > 1
      ? Math.min(MOST_DIVISIONS, Math.ceil(1.2 * count * coarseness[k]))
      : count,
  );
}

interface Loaded {
  values: CaseResult;
  blocks: Block[];
  state: LoadedState;
}

function solveLoad(
  model: Model,
  analysis: AnalysisOf<'nonlinear'>,
  load: string | undefined,
  context: AnalysisContext,
): Loaded {
  const before = stateBefore(model, context.previous);
  const monitor = new RelaxationMonitor(context.onProgress);
  for (let { divisions } = before; ;) {
    const assembly = withMembers(model, before.formed, divisions);
    if (assembly.parts.length === 0)
      throw new AnalysisFailure(
        'There is nothing to load. Add members, or make the analysis come after a form finding.',
      );
    const warnings: string[] = [];
    const options = {
      damping: analysis.damping,
      tolerance: analysis.tolerance,
      monitor,
      span: [0, 1] as const,
    };
    let acting: Loading = noLoading(assembly);
    for (const stage of before.stages) {
      const next = loadingOf(model, assembly, stage);
      if (divisions !== before.divisions)
        stepLoads(assembly, acting, next, { ...options, steps: 1, onStep: () => {}, warn: () => {} });
      acting = next;
    }
    if (before.pose && divisions === before.divisions) strikePose(assembly.structure, before.pose);

    const loading = loadingOf(model, assembly, load);
    const find = nodeFinder(assembly.nodeIds);
    const path = new PathRecorder(
      assembly,
      analysis.watch.map((id) => find(id, '"watch"')),
    );
    let balance: Balance | undefined;
    let needed: number[];
    try {
      balance = stepLoads(assembly, acting, loading, {
        ...options,
        steps: analysis.steps,
        onStep: (factor) => path.record(factor),
        warn: (message) => warnings.push(message),
      });
      needed = neededDivisions(model, assembly, divisions);
    } catch (error) {
      // An element that turned over may only have been too long.
      needed =
        error instanceof AnalysisFailure && /inside out/.test(error.message)
          ? neededDivisions(model, assembly, divisions)
          : divisions;
      if (String(needed) === String(divisions)) throw error;
    }
    if (!balance || String(needed) !== String(divisions)) {
      divisions = needed;
      continue;
    }

    warnings.forEach(context.warn);
    checkStrains(assembly, context.warn);
    const convergence = {
      iterations: monitor.iterations,
      residual: balance.residual,
      tolerance: balance.tolerance,
    };
    const { values, blocks } = loadedResults(assembly, loading, path, convergence);
    const state = {
      ...before,
      stages: [...before.stages, load],
      divisions,
      pose: poseOf(assembly.structure),
    };
    return { values, blocks: [...blocks, monitor.curve()], state };
  }
}

export function nonlinear(
  model: Model,
  analysis: AnalysisOf<'nonlinear'>,
  context: AnalysisContext,
): Solution {
  if ((analysis.solver ?? 'relaxation') !== 'relaxation' || analysis.until) {
    const what = analysis.until ? '"until"' : `the solver "${analysis.solver}"`;
    throw new AnalysisFailure(
      `This version of Withy solves nonlinear statics by relaxation under a given load, without ${what}. Use "solver": "relaxation".`,
    );
  }
  if (!analysis.loads) return solveLoad(model, analysis, analysis.load, context);

  const cases = analysis.loads.map((load, index, { length }) => {
    const within: AnalysisContext = {
      ...context,
      warn: (message) => context.warn(`${load}: ${message}`),
      onProgress: (progress) =>
        context.onProgress({
          ...progress,
          stage: `${progress.stage}: ${load}`,
          fraction: (index + progress.fraction) / length,
        }),
    };
    try {
      return { load, ...solveLoad(model, analysis, load, within) };
    } catch (error) {
      throw error instanceof AnalysisFailure
        ? new AnalysisFailure(`Under "${load}": ${error.message}`)
        : error;
    }
  });
  return {
    values: { cases: Object.fromEntries(cases.map(({ load, values }) => [load, values])) },
    blocks: cases.flatMap(({ load, blocks }) => blocks.map((block) => ({ ...block, case: load }))),
  };
}
