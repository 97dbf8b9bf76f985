/** The engine's entry: runs one analysis of a checked model. */
import { afterOf, type Analysis } from '../../../src-shared/model/analyses.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import type { Outcome } from '../../../src-shared/results/results.ts';
import { AnalysisFailure, type AnalysisContext, type RunOptions, type Solution } from './context.ts';
import { formFinding } from './formFinding.ts';

function solve(model: Model, analysis: Analysis, context: AnalysisContext): Solution {
  const after = afterOf(analysis);
  if (after !== undefined && context.previous === undefined) {
    throw new AnalysisFailure(`It comes after "${after}", which failed or leaves no state to start from.`);
  }
  switch (analysis.type) {
    case 'formFinding':
      return formFinding(model, analysis, context);
    default:
      throw new AnalysisFailure(`This version of Withy has no ${analysis.type} analysis.`);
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
    const { values, blocks, state } = solve(model, byId(model.analyses, id), {
      ...options,
      onProgress: options.onProgress ?? (() => {}),
      warn: (message) => warnings.add(message),
    });
    return { result: { status: 'ok', ...common(), ...values }, blocks, state };
  } catch (error) {
    if (!(error instanceof AnalysisFailure)) throw error;
    const { values, blocks = [] } = error.evidence;
    return { result: { status: 'failed', message: error.message, ...common(), ...values }, blocks };
  }
}
