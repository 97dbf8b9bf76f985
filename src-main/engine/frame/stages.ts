/** What the frame analyses share: the state that one leaves for the next, and the naming of several loads. */
import { isRecord } from '../../../src-shared/model/problems.ts';
import type { Block } from '../../../src-shared/results/blocks.ts';
import { AnalysisFailure, type AnalysisContext } from '../analyses/context.ts';

/** A first-order state has no history, so its load is all that a later analysis needs. */
export interface LinearState {
  kind: 'linear';
  load: string | undefined;
  /** Where it used the tangent of a stressed or bowed structure: the state that it started from, if any. */
  about?: { previous: unknown };
}

export const isLinearState = (state: unknown): state is LinearState =>
  isRecord(state) && state.kind === 'linear';

/** @throws AnalysisFailure where the analysis comes after one that is not linear statics. */
export function stateBefore(
  { after }: { after?: string },
  { previous }: AnalysisContext,
): LinearState | undefined {
  if (after === undefined) return undefined;
  if (isLinearState(previous)) return previous;
  throw new AnalysisFailure(`It comes after "${after}", which leaves no static state to start from.`);
}

export const hasPretension = (members: readonly { pretension?: number }[]): boolean =>
  members.some(({ pretension }) => pretension);

export const inCase = (id: string, blocks: readonly Block[]): Block[] =>
  blocks.map((block) => ({ ...block, case: id }));

/** A name for the envelope that none of its loads has. */
export function envelopeName(loads: readonly string[]): string {
  let name = 'Envelope';
  while (loads.includes(name)) name += ' of all';
  return name;
}
