/** The engine's entry: runs one analysis of a checked model. */
import { afterOf, analysis as anyAnalysis, type Analysis } from '../../../src-shared/model/analyses.ts';
import { checkModel, summariseWarnings } from '../../../src-shared/model/check.ts';
import { withCombinations } from '../../../src-shared/model/combinations.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import { isStudy } from '../../../src-shared/model/studies.ts';
import { inRunningOrder } from '../../../src-shared/model/stages.ts';
import type { Outcome } from '../../../src-shared/results/results.ts';
import { warnOfLastingLoad } from '../creep/buckling.ts';
import { checkContact } from '../elements/contact/scope.ts';
import { refuseBows } from '../frame/frame.ts';
import { isLinearState } from '../frame/stages.ts';
import { needsRods } from '../structure/bows.ts';
import { solveStudy } from '../studies/studies.ts';
import { timberCheck } from '../timber/checkResults.ts';
import { combinationsToSolve } from '../timber/combinations.ts';
import { curvature } from '../timber/curvature.ts';
import { gridSearch } from '../timber/gridSearch.ts';
import { buckling } from './buckling.ts';
import { building } from './building.ts';
import { AnalysisFailure, type AnalysisContext, type RunOptions, type Solution } from './context.ts';
import { erection } from './erection.ts';
import { fabrication } from './fabrication.ts';
import { finiteFailure, finiteSolution } from './finite.ts';
import { formFinding } from './formFinding.ts';
import { hasCrept, isStressedState, refuseCrept, velocitiesOf } from './history.ts';
import { nonlinear } from './nonlinear.ts';
import { linear } from './linear.ts';
import { modal } from './modal.ts';
import { ritzModes } from './ritzModes.ts';
import { checkScope } from './scope.ts';
import { bucklingAfter, linearAfter, modalAfter } from './stressed.ts';
import { sweep } from './sweep.ts';
import { transferMatrix } from './transferMatrix.ts';
import { transient } from './transient.ts';
import { transientCases } from './transientCases.ts';
import { trussWaves } from './trussWaves.ts';

/** An analysis holds only the grid shell whose form finding it comes after. */
function warnOfShellsLeftOut(model: Model, analysis: Analysis, { warn }: AnalysisContext): void {
  if (analysis.type === 'formFinding') return;
  const [first] = inRunningOrder(model, [analysis.id]);
  for (const { id } of model.gridShells) {
    if (first.type === 'formFinding' && first.gridShell === id) continue;
    warn(
      `The grid shell "${id}" is left out, with its weight, since this analysis does not come after its form finding.`,
    );
  }
}

/** Linear statics leaves no true equilibrium. Where one is needed, its load is solved again on the moving shape. */
function withTrueState(model: Model, analysis: Analysis, context: AnalysisContext): AnalysisContext {
  const [{ previous }, id] = [context, afterOf(analysis)];
  if (id === undefined || !isLinearState(previous)) return context;
  const needs = ['nonlinear', 'transient', 'linear', ...(previous.about ? ['buckling', 'modal'] : [])];
  if (!needs.includes(analysis.type)) return context;
  context.warn(
    `The state of "${id}" was found again by nonlinear statics, to start from a true equilibrium.`,
  );
  const after = afterOf(byId(model.analyses, id));
  const again = anyAnalysis.parse({ id, type: 'nonlinear', load: previous.load, after });
  try {
    const { state } = solve(model, again, { ...context, previous: previous.about?.previous });
    return { ...context, previous: state };
  } catch (error) {
    if (!(error instanceof AnalysisFailure)) throw error;
    throw new AnalysisFailure(`As nonlinear statics, "${id}" fails. ${error.message}`);
  }
}

function whyNoState(earlier: Analysis): string {
  if (('loads' in earlier && earlier.loads) || ('combinations' in earlier && earlier.combinations))
    return 'has several loads, and so no one state to start from. Let it come after an analysis with one "load"';
  if (earlier.type === 'buckling' || earlier.type === 'modal')
    return 'finds modes, and leaves no state to start from. Let it come after statics or a stage';
  if (earlier.type === 'transient' && earlier.geometry === 'linear')
    return 'is in small motion, and leaves no state to start from. Use large motion there';
  return 'failed or leaves no state to start from';
}

function solve(model: Model, analysis: Analysis, context: AnalysisContext): Solution {
  checkScope(model, analysis, context);
  if (isStudy(analysis)) return solveStudy(model, analysis, context);
  if (analysis.type === 'sweep') return sweep(model, analysis, context, runAnalysis);
  if (analysis.type === 'transferMatrix') return transferMatrix(model, analysis, context);
  if (analysis.type === 'curvature') return curvature(model, analysis, context);
  if (analysis.type === 'gridSearch') return gridSearch(model, analysis, context);
  if ('combinations' in analysis && analysis.combinations) {
    const generated = combinationsToSolve(model, analysis.combinations, context.warn);
    const loads = generated.map(({ id }) => id);
    return solve(
      withCombinations(model, generated),
      { ...analysis, combinations: undefined, loads },
      context,
    );
  }
  const after = afterOf(analysis);
  if (after !== undefined && context.previous === undefined)
    throw new AnalysisFailure(`It comes after "${after}", which ${whyNoState(byId(model.analyses, after))}.`);
  context = withTrueState(model, analysis, context);
  if (analysis.type !== 'formFinding') summariseWarnings(checkModel(model)).forEach(context.warn);
  warnOfShellsLeftOut(model, analysis, context);
  checkContact(model, analysis, context.warn);
  if (velocitiesOf(context.previous) && analysis.type !== 'transient' && analysis.type !== 'nonlinear') {
    throw new AnalysisFailure(
      `It comes after "${after}", which ends in motion. Put a nonlinear analysis between them, to bring the structure to rest.`,
    );
  }
  const stressed = after === undefined ? needsRods(model) : isStressedState(context.previous);
  switch (analysis.type) {
    case 'formFinding':
      return formFinding(model, analysis, context);
    case 'erection':
      return erection(model, analysis, context);
    case 'fabrication':
      return fabrication(model, analysis, context);
    case 'edgeBeam':
    case 'anchoring':
    case 'blocking':
    case 'bracing':
    case 'drying':
      return building(model, analysis, context);
    case 'timberCheck':
      refuseBows(model);
      refuseCrept(context.previous);
      return timberCheck(model, analysis, context);
    case 'nonlinear':
      return nonlinear(model, analysis, context);
    case 'linear':
      return (stressed ? linearAfter : linear)(model, analysis, context);
    case 'buckling':
      if (hasCrept(context.previous)) warnOfLastingLoad(model, context.warn);
      return (stressed ? bucklingAfter : buckling)(model, analysis, context);
    case 'transient':
      return (analysis.loads ? transientCases : transient)(model, analysis, context);
    case 'trussWaves':
      return trussWaves(model, analysis, context);
    case 'modal':
      return (analysis.ritz ? ritzModes : stressed ? modalAfter : modal)(model, analysis, context);
  }
}

/** A failure to find an answer comes back as a failed outcome. Only `Cancelled` and faults in Withy throw. */
export function runAnalysis(model: Model, id: string, options: RunOptions = {}): Outcome {
  const started = performance.now();
  const warnings = new Set<string>();
  const common = (): { warnings: string[]; seconds: number } => ({
    warnings: [...warnings],
    seconds: (performance.now() - started) / 1000,
  });
  try {
    const solution = solve(model, byId(model.analyses, id), {
      ...options,
      onProgress: options.onProgress ?? (() => {}),
      warn: (message) => warnings.add(message),
    });
    const { values, blocks, state } = finiteSolution(solution);
    return { result: { status: 'ok', ...common(), ...values }, blocks, state };
  } catch (error) {
    if (!(error instanceof AnalysisFailure)) throw error;
    const { message, evidence } = finiteFailure(error);
    const { values, blocks = [] } = evidence;
    return { result: { status: 'failed', message, ...common(), ...values }, blocks };
  }
}
