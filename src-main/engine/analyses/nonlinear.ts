/**
 * Nonlinear statics: members, panels, solids and a formed grid shell with its stresses. Rotations are of any size.
 * The analysis is run again with finer members until they are fine enough for every state along its path.
 */
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import type { Figure } from '../../../src-shared/results/blocks.ts';
import { formatNumber } from '../../../src-shared/units/quantities.ts';
import { shapeOf } from '../results/assemblyResults.ts';
import { withEnvelope } from '../results/loadedEnvelope.ts';
import { loadedResults, type LoadedResults } from '../results/loadedResults.ts';
import { criticalName } from '../results/pathRecorder.ts';
import { geometryOf, readingsOf } from '../results/readings.ts';
import { convergenceFigures, SOLVER_NAMES, SolverMonitor } from '../solvers/monitor.ts';
import { solveStage, type Solved } from '../solvers/solveStage.ts';
import { stabilityFigure, stabilityOf } from '../solvers/stability.ts';
import type { Stage } from '../structure/stage.ts';
import { checkStrains, coarsenessOf } from '../structure/strainCheck.ts';
import { EulerWatch } from './bucklingLimits.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from './context.ts';
import { History, type LoadedState } from './history.ts';
import { underEach, type Work } from './parallel.ts';

type Analysis = AnalysisOf<'nonlinear'>;

/** Also gives how coarse each part has been at its worst, and what befell the pinned bars. */
export function solveFinely(
  history: History,
  analysis: Analysis,
  monitor: SolverMonitor,
): [Stage, Solved, number[], EulerWatch] {
  for (;;) {
    const stage = history.stageTo(analysis);
    let worst: number[] = [];
    const pinned = new EulerWatch(history.frame, stage);
    const onState = (): void => {
      pinned.note();
      worst = coarsenessOf(stage).map((now, k) => Math.max(now || 0, worst[k] ?? 0));
    };
    const solved = solveStage(stage, analysis, { monitor, onState });
    const kinds = stage.others.length > 0 ? geometryOf(stage).others : [];
    const others = (part: number): number[] => kinds.map(({ coarseness }) => coarseness?.get(part) ?? 0);
    if (!history.refine(worst.map((own, part) => Math.max(own, ...others(part)))))
      return [stage, solved, worst, pinned];
  }
}

function pathFigures({ recorder }: Solved, { first: bar }: EulerWatch, factor: number): Figure[] {
  const first = recorder.criticals.at(0);
  const figures: (Figure | false | undefined)[] = [
    bar && {
      label: 'Load factor at which a bar buckles',
      value: bar.factor,
      quantity: 'number',
      at: bar.member,
      picks: 'bar',
    },
    first && {
      label: `Load factor at the first ${criticalName(first.critical)}`,
      value: first.factor,
      quantity: 'number',
    },
    factor !== 1 && { label: 'Load factor at the end', value: factor, quantity: 'number' },
  ];
  return figures.filter((figure) => typeof figure === 'object');
}

function solveLoad(
  model: Model,
  analysis: Analysis,
  context: AnalysisContext,
): LoadedResults & { state: LoadedState } {
  const { warn } = context;
  const monitor = new SolverMonitor(context.onProgress);
  const history = new History(model, context, monitor);
  const [stage, solved, coarseness, pinned] = solveFinely(history, analysis, monitor);
  const { recorder, stable, solver, residual, tolerance, failure } = solved;
  const { first: barBuckling, buckled } = pinned;
  if (barBuckling)
    warn(
      `Bar "${barBuckling.member}" buckles between its pins at the load factor ${formatNumber(barBuckling.factor, 'number')}, but truss bars and struts stay straight here. What lies beyond is not safe.`,
    );
  solved.warnings.forEach(warn);
  if (failure !== undefined) {
    const last = recorder.points.at(-1)?.state;
    if (!last || recorder.points.length < 2) throw new AnalysisFailure(failure);
    stage.restore(last);
    const shape = shapeOf('Last equilibrium', stage.assembly, geometryOf(stage));
    throw new AnalysisFailure(failure, {
      values: { ...recorder.values(true), ...(barBuckling && { barBuckling }) },
      blocks: [shape, ...recorder.blocks()],
    });
  }

  if (stable === false)
    warn(
      'The end state is an unstable equilibrium. The real structure would not stay in it under this load.',
    );
  if (stable === undefined) {
    warn(
      'Stability was not judged, because some loads have no potential: they follow the structure, or are moments in space. It could buckle or flutter without that showing here.',
    );
  }
  checkStrains(stage, warn, coarseness);
  const readings = readingsOf(stage);
  readings.others.flatMap(({ warnings = [] }) => warnings).forEach(warn);
  const convergence = { iterations: monitor.iterations, residual, tolerance };
  const { values, blocks, bars } = loadedResults(stage, readings, {
    tolerance,
    lengths: history.lengths,
    leading: [...pathFigures(solved, pinned, stage.factor), stabilityFigure(!buckled && stable)],
    trailing: [{ label: 'Solver', value: SOLVER_NAMES[solver] }, ...convergenceFigures(convergence)],
    path: 'work' in analysis ? [] : recorder.blocks(),
  });
  return {
    values: {
      ...values,
      ...recorder.values(solver === 'arcLength' || analysis.until !== undefined),
      ...(barBuckling && { barBuckling }),
      stability: stabilityOf(!buckled && stable),
      solver,
      convergence,
    },
    blocks: [...blocks, monitor.curve()],
    bars,
    state: history.after(analysis, stage),
  };
}

export const NONLINEAR_LOAD: Work<Analysis, LoadedResults> = {
  name: 'nonlinear',
  solve(model, analysis, context) {
    const { values, blocks, bars } = solveLoad(model, analysis, context);
    return { values, blocks, bars };
  },
};

export function nonlinear(model: Model, analysis: Analysis, context: AnalysisContext): Solution {
  if (analysis.loads) {
    const { frame } = new History(model, context, new SolverMonitor(context.onProgress));
    return withEnvelope(frame, underEach(NONLINEAR_LOAD, model, analysis, context));
  }
  const { values, blocks, state } = solveLoad(model, analysis, context);
  return { values, blocks, state };
}
