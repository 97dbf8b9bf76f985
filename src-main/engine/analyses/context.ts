import type { Block } from '../../../src-shared/results/blocks.ts';
import type { AnalysisResult, Outcome, Progress } from '../../../src-shared/results/results.ts';

export interface RunOptions {
  /** The end state of the analysis named by `after`. */
  previous?: unknown;
  /** For a check, the results and blocks of that analysis. */
  checked?: Outcome;
  /** The end state of an earlier run of this analysis, to start from where that helps. */
  warmStart?: unknown;
  /** Called often. To cancel, throw `Cancelled` from it. */
  onProgress?: (progress: Progress) => void;
}

export interface AnalysisContext extends RunOptions {
  onProgress: (progress: Progress) => void;
  warn(message: string): void;
}

/** What an analysis that succeeds returns. */
export interface Solution {
  values: Omit<AnalysisResult, 'status' | 'message' | 'warnings' | 'seconds'>;
  blocks: Block[];
  state?: unknown;
}

/** An analysis found no answer. The message says where, why, and what to change. */
export class AnalysisFailure extends Error {
  /** Whatever explains the failure, such as the shape of a mechanism. Never a half-finished answer. */
  readonly evidence: Partial<Omit<Solution, 'state'>>;

  constructor(message: string, evidence: Partial<Omit<Solution, 'state'>> = {}) {
    super(message);
    this.evidence = evidence;
  }
}

export class Cancelled extends Error {}
