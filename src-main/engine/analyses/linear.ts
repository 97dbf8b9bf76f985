/** Linear statics of ordinary members. */
import { loadsOf, type AnalysisOf } from '../../../src-shared/model/analyses.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { envelopeOf } from '../frame/envelope.ts';
import { compileFrame } from '../frame/frame.ts';
import { envelopeName, inCase, type LinearState } from '../frame/stages.ts';
import { staticResult } from '../frame/staticResult.ts';
import { Statics } from '../frame/statics.ts';
import type { AnalysisContext, Solution } from './context.ts';

/** A displacement beyond this fraction of the structure's size is not small. */
export const LARGE = 0.1;

export const NO_LOAD = 'The analysis has no load. Choose a load case or a combination.';

export function linear(model: Model, analysis: AnalysisOf<'linear'>, context: AnalysisContext): Solution {
  const given = [...new Set(loadsOf(analysis))];
  if (given.length === 0) context.warn(NO_LOAD);
  const loads = given.length > 0 ? given : [undefined];
  let done = 0;
  const progress = (fraction: number): void =>
    context.onProgress({ stage: 'Solving', fraction: (0.75 * (done + fraction)) / loads.length });
  progress(0);
  const frame = compileFrame(model);
  const statics = new Statics(frame, context, progress);
  statics.refuseMechanism();
  const states = statics.whileFactorised(() =>
    loads.map((load, i) => {
      done = i;
      progress(0);
      return statics.solve(load);
    }),
  );
  const cases = states.map((state, i) => {
    context.onProgress({ stage: 'Gathering results', fraction: 0.75 + (0.25 * i) / loads.length });
    const { values, blocks, greatestDeflection } = staticResult(frame, state);
    const id = loads[i] ?? '';
    if (greatestDeflection > LARGE * frame.extent) {
      context.warn(
        `Displacements reach ${formatQuantity(greatestDeflection, 'length')}${id && ` under "${id}"`}, too much ` +
          'for linear statics. Check the units, look for a near mechanism, or use a nonlinear analysis.',
      );
    }
    return { id, values, blocks, diagrams: state.diagrams };
  });
  if (!analysis.loads) {
    return {
      values: cases[0].values,
      blocks: cases[0].blocks,
      state: { kind: 'linear', load: loads[0] } satisfies LinearState,
    };
  }
  const { envelope, blocks } = envelopeOf(frame, cases);
  return {
    values: { cases: Object.fromEntries(cases.map(({ id, values }) => [id, values])), envelope },
    blocks: [...inCase(envelopeName(given), blocks), ...cases.flatMap((one) => inCase(one.id, one.blocks))],
  };
}
