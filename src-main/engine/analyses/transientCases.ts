/** A time history under each of several loads, and the envelope over all of them and all time. */
import type { Model } from '../../../src-shared/model/model.ts';
import type { Transient } from '../../../src-shared/model/transient.ts';
import type { Block } from '../../../src-shared/results/blocks.ts';
import type { ById, Range } from '../../../src-shared/results/results.ts';
import { ranges, rangeTables } from '../frame/envelope.ts';
import { envelopeName, inCase } from '../frame/stages.ts';
import type { AnalysisContext, Solution } from './context.ts';
import { underEach } from './parallel.ts';
import { transient } from './transient.ts';

export function transientCases(model: Model, analysis: Transient, context: AnalysisContext): Solution {
  // Only this thread can show the motion and be cut short.
  const here = { ...context, crew: undefined };
  const cases = underEach({ name: 'transient', solve: transient }, model, analysis, here);
  const over = (key: 'displacements' | 'reactions' | 'memberForces'): ById<Range> =>
    ranges(
      cases,
      Object.keys(cases[0].values.extremes?.[key] ?? {}),
      ({ values }, id, bound) => values.extremes?.[key][id][bound] ?? [],
    );
  const stresses = Object.keys(cases[0].values.peakStresses ?? {}).map((id) => {
    const peaks = cases.map((one) => ({ max: one.values.peakStresses?.[id] ?? 0, case: one.id }));
    return [id, peaks.reduce((worst, peak) => (peak.max > worst.max ? peak : worst))] as const;
  });
  const envelope = {
    displacements: over('displacements'),
    reactions: over('reactions'),
    memberForces: over('memberForces'),
    stresses: Object.fromEntries(stresses),
  };
  const own = cases.flatMap(({ id, blocks }) =>
    blocks.map((block): Block => ({ ...block, case: block.case === 'Envelope' ? `${id}, envelope` : id })),
  );
  const [nodes, supported, members] = [envelope.displacements, envelope.reactions, envelope.memberForces].map(
    (byId) => Object.keys(byId),
  );
  const tables = rangeTables(envelope, { nodes, supported, members });
  return {
    values: { cases: Object.fromEntries(cases.map(({ id, values }) => [id, values])), envelope },
    blocks: [...own, ...inCase(envelopeName(cases.map(({ id }) => id)), tables)],
  };
}
