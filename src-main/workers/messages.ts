/** What passes between a solver and its thread. */
import type { Model } from '../../src-shared/model/model.ts';
import type { ProgressEvent } from '../../src-shared/protocol.ts';
import type { RecordingPart } from '../../src-shared/results/recording.ts';
import type { Outcome } from '../../src-shared/results/results.ts';

export interface Task {
  model: Model;
  analysis: string;
  previous?: unknown;
  checked?: Outcome;
  warmStart?: unknown;
  /** Of a sweep, the one variant to solve. */
  variant?: number;
  /** The id under which a time history streams its recording. Left out, it makes none. */
  recording?: string;
  /** Whether progress should carry the moving geometry. */
  shapes: boolean;
  brief?: Brief;
}

/**
 * Only the ending and the figures are wanted: alone, with what a report reads, or with the result as JSON. A whole
 * outcome is slow to copy between threads.
 */
export type Brief = boolean | 'report' | 'json';

export interface Delivery extends Outcome {
  /** The whole result, if it was asked for in this form. */
  json?: Uint8Array[];
}

export interface ToWorker extends Omit<Task, 'model'> {
  /** As JSON, which is quicker to read than a clone and leaves its numbers unboxed. */
  model: string;
  /** In shared memory, because a busy thread reads no messages. */
  flags: Int32Array;
}

/** Places in `flags`. The first two turn to 1. The last counts the parts of a recording that are not yet stored. */
export const [CANCELLED, CUT_SHORT, UNSTORED] = [0, 1, 2];

export type FromWorker =
  | { type: 'started' }
  | { type: 'progress'; progress: ProgressEvent }
  | { type: 'part'; part: RecordingPart }
  | { type: 'done'; outcome: Delivery }
  | { type: 'cancelled' }
  | { type: 'fault'; message: string };
