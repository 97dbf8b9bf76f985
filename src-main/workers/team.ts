/** Lends the engine other threads, and 256-bit registers, for its large factorisations. */
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { dropSharedArenas } from '../engine/kernels/arena.ts';
import type { Team, Job } from '../engine/linalg/team.ts';
import { TEAM_SCRIPT } from '../installation.ts';

/** The panels at the top of the tree keep no more than this busy. */
const MOST_HELPERS = 3;
/** After this long without work, the threads end and let go of the memory that they shared. */
const IDLE_MS = 3000;

let wide: boolean | undefined;

/**
 * V8 can join pairs of 128-bit operations into 256-bit ones. It calls that experimental, so it is asked for only
 * in the release on which the tests show that it changes no bit. Without AVX2 the wide kernels are slower.
 */
function widenRegisters(): boolean {
  if (wide !== undefined) return wide;
  wide = process.arch === 'x64' && process.versions.v8.startsWith('13.6.');
  if (wide) setFlagsFromString('--experimental-wasm-revectorize');
  return wide;
}

/** No thread starts before there is work for it. */
export class ThreadTeam implements Team {
  readonly size: number;
  #threads?: Worker[];
  #idle?: NodeJS.Timeout;

  constructor(size: number = Math.min(availableParallelism() - 1, MOST_HELPERS)) {
    this.size = size;
  }

  prepare(): void {
    this.#threads ??= Array.from({ length: this.size }, () => {
      // The engine does without a thread that never starts, and learns from the board of one that fails.
      const thread = new Worker(TEAM_SCRIPT).on('error', () => {});
      thread.unref();
      return thread;
    });
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => this.close(), IDLE_MS).unref();
  }

  /** This comes after the threads have started, since under another flag V8 rejects its caches of Node's own code. */
  widen(): boolean {
    return widenRegisters();
  }

  send(job: Job): void {
    for (const thread of this.#threads ?? []) thread.postMessage(job);
  }

  close(): void {
    for (const thread of this.#threads ?? []) void thread.terminate();
    this.#threads = undefined;
    dropSharedArenas();
  }
}
