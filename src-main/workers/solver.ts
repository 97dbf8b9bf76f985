/**
 * Runs analyses on a worker thread, one at a time. The thread outlives a cancelled task, so that while a slider
 * moves, each run starts on code that is already loaded and optimised.
 */
import { Worker } from 'node:worker_threads';
import type { ProgressEvent } from '../../src-shared/protocol.ts';
import type { RecordingPart } from '../../src-shared/results/recording.ts';
import { messageOf } from '../../src-shared/wording.ts';
import { codeOf } from '../errors.ts';
import { WORKER_SCRIPT } from '../installation.ts';
import {
  CANCELLED,
  CUT_SHORT,
  UNSTORED,
  type Delivery,
  type FromWorker,
  type Task,
  type ToWorker,
} from './messages.ts';

/** How long a cancelled task may take to notice, before its thread is ended. */
const GRACE_MS = 400;
/** More room for new objects than this takes memory and saves no time. */
const YOUNG_MB = 48;

/** The thread threw or died. This says nothing about the structure, so it is no result. */
export class SolverFault extends Error {}

const faultIn = (detail: string): SolverFault =>
  new SolverFault(
    `The solver stopped on a fault in Withy (${detail}). The model is unharmed, and can be run again.`,
  );

/** The heap is full, or an array could not be had. */
const NO_MEMORY = /ERR_WORKER_OUT_OF_MEMORY|Array buffer allocation failed|could not allocate memory/;

function faultOf(error: unknown): SolverFault {
  if (!NO_MEMORY.test(codeOf(error) + messageOf(error))) return faultIn(messageOf(error));
  return new SolverFault(
    'The solver ran out of memory. Use a wider spacing, or fewer divisions, modes or steps.',
  );
}

export interface Watch {
  signal?: AbortSignal;
  /** Asks a time history to end early, with what it has. */
  cut?: AbortSignal;
  onPart?: (part: RecordingPart) => void;
  onProgress?: (progress: ProgressEvent) => void;
}

export class Solver {
  readonly #script: string;
  #worker?: Worker;
  /** Settles when the thread is free for another task. */
  #free: Promise<unknown> = Promise.resolve();

  /** An `early` thread starts at once, and loads the engine while the caller prepares its first task. */
  constructor(script: string = WORKER_SCRIPT, early: boolean = true) {
    this.#script = script;
    if (early) this.#thread();
  }

  /** Rejects with a `SolverFault`, or with the signal's reason as soon as that is raised. */
  solve(task: Task, watch: Watch = {}): Promise<Delivery> {
    const { signal } = watch;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = (): void => reject(signal?.reason);
      signal?.addEventListener('abort', abort);
      this.#free = this.#free
        .then(() => this.#attend(task, watch))
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener('abort', abort));
    });
  }

  /** Ends the thread. A later task starts another. */
  close(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }

  #thread(): Worker {
    if (this.#worker) return this.#worker;
    const worker = new Worker(this.#script, { resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MB } });
    const forget = (): void => {
      if (this.#worker === worker) this.#worker = undefined;
    };
    worker.on('error', forget).on('exit', forget).unref();
    return (this.#worker = worker);
  }

  /** Settles only once the thread has let go of the task. */
  async #attend(task: Task, { signal, cut, onProgress, onPart }: Watch): Promise<Delivery> {
    signal?.throwIfAborted();
    const worker = this.#thread();
    const { promise, resolve, reject } = Promise.withResolvers<Delivery>();
    const flags = new Int32Array(new SharedArrayBuffer(12));
    let started = false;
    let deadline: NodeJS.Timeout | undefined;

    const cancel = (): void => {
      Atomics.store(flags, CANCELLED, 1);
      // A thread that is still loading is spared: its successor would only have to load again.
      if (!started) return;
      deadline = setTimeout(() => {
        if (this.#worker === worker) this.close();
        reject(signal?.reason);
      }, GRACE_MS);
    };
    const cutShort = (): void => void Atomics.store(flags, CUT_SHORT, 1);
    const store = (part: RecordingPart): void => {
      try {
        if (!signal?.aborted) onPart?.(part);
      } catch (error) {
        this.close();
        reject(faultOf(error));
      }
      Atomics.sub(flags, UNSTORED, 1);
      Atomics.notify(flags, UNSTORED);
    };
    const receive = (message: FromWorker): void => {
      if (message.type === 'started') {
        started = true;
        if (signal?.aborted) cancel();
      } else if (message.type === 'progress') {
        if (!signal?.aborted) onProgress?.(message.progress);
      } else if (message.type === 'part') store(message.part);
      else if (message.type === 'done') resolve(message.outcome);
      else reject(message.type === 'fault' ? faultOf(message.message) : signal?.reason);
    };
    const fail = (error: unknown): void => reject(faultOf(error));
    const exit = (code: number): void => reject(faultIn(`its thread ended with code ${code}`));

    signal?.addEventListener('abort', cancel);
    cut?.addEventListener('abort', cutShort);
    worker.on('message', receive).on('error', fail).on('exit', exit).ref();
    try {
      worker.postMessage({ ...task, model: JSON.stringify(task.model), flags } satisfies ToWorker);
      return await promise;
    } finally {
      clearTimeout(deadline);
      signal?.removeEventListener('abort', cancel);
      cut?.removeEventListener('abort', cutShort);
      worker.off('message', receive).off('error', fail).off('exit', exit).unref();
    }
  }
}
