/** The last shape of each form finding, kept at hand: reading a whole stored state would hold up a slider. */
import type { Outcome } from '../../src-shared/results/results.ts';
import type { ProjectFile } from '../store/projectFile.ts';

/** All that a form finding reads of the state that the one before it left. */
interface WarmStart {
  kind?: string;
  last?: unknown;
}

const kept = new WeakMap<ProjectFile, Map<string, WarmStart>>();

export function keepWarmStart(file: ProjectFile, analysis: string, outcome: Outcome): void {
  const state = outcome.state as WarmStart | undefined;
  if (state?.kind !== 'formed') return;
  const starts = kept.get(file) ?? new Map<string, WarmStart>();
  kept.set(file, starts.set(analysis, { kind: state.kind, last: state.last }));
}

export const warmStartFor = (file: ProjectFile, analysis: string): unknown =>
  kept.get(file)?.get(analysis) ?? file.latestState(analysis);
