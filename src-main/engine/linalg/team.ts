/**
 * The left-looking supernodal factorisation (Ng and Peyton, 1993), on any number of threads. They take tasks in a
 * fixed order, and a task waits only for earlier ones. One thread makes all the updates of a panel, in a fixed
 * order too, so no bit of the factor depends on how many threads there are or on their timing.
 */
import { kernelsIn } from '../kernels/arena.ts';
import type { Kernels } from '../kernels/kernels.ts';
import type { Memory } from '../kernels/webAssembly.ts';

/** What is to be done, by panel. `starts` of a list has one more entry than there are panels or tasks. */
export interface Schedule {
  firstColumn: Int32Array;
  width: Int32Array;
  height: Int32Array;
  rowsAt: Int32Array;
  valuesAt: Float64Array;
  /** Where its blocks of the matrix begin, counted in blocks. */
  blockStarts: Int32Array;
  /** An update is an earlier panel, and the first and the end of its rows that are columns here. */
  updateStarts: Int32Array;
  updates: Int32Array;
  /** Its part of `WHOLE`. */
  shares: Int32Array;
  /** The panels, task after task. */
  order: Int32Array;
  taskStarts: Int32Array;
}

export interface Work {
  schedule: Schedule;
  /** Addresses in bytes. Each thread has `perThread` bytes from `threads` on: its places, then its scratch. */
  at: Record<'pivots' | 'rows' | 'blocks' | 'values' | 'threads' | 'perThread' | 'scratch', number>;
  wide: boolean;
}

/** What a helping thread is sent. */
export interface Job extends Work {
  module: object;
  memory: Memory;
  board: Int32Array;
}

/** What a host can lend to large factorisations. */
export interface Team {
  /** How many threads help. */
  size: number;
  /** Gets the threads ready for work that is about to come. */
  prepare(): void;
  /** Lets the kernels run on 256-bit registers if they can, and tells whether they do. */
  widen(): boolean;
  /** Has each thread call `help`. One that comes late, or never, does no harm. */
  send(job: Job): void;
}

export const WHOLE = 2 ** 30;

/** The places on the board that the threads share. From `FINISHED` on it holds 1 for each finished panel. */
const [NEXT_TASK, DONE, STOP, FAULT, HELPING, SEATS, FINISHED] = [0, 1, 2, 3, 4, 5, 6];
const PATIENCE_MS = 10;

function takeTasks(
  { schedule, at, wide }: Work,
  kernels: Kernels,
  board: Int32Array,
  seat: number,
  onPause: () => void,
): void {
  const { firstColumn, width, height, rowsAt, valuesAt, blockStarts, updateStarts, updates } = schedule;
  const { shares, order, taskStarts } = schedule;
  const places = at.threads + seat * at.perThread;
  const scratch = places + at.scratch;
  const makePanel = (panel: number): boolean => {
    const blocks = blockStarts[panel];
    kernels.loadPanel(
      8 * valuesAt[panel],
      width[panel],
      height[panel],
      at.rows + 4 * rowsAt[panel],
      places,
      at.blocks + 28 * blocks,
      blockStarts[panel + 1] - blocks,
      at.values,
    );
    for (let k = updateStarts[panel]; k < updateStarts[panel + 1]; k++) {
      const source = updates[3 * k];
      while (Atomics.load(board, FINISHED + source) === 0) {
        if (Atomics.load(board, STOP)) return false;
        Atomics.wait(board, FINISHED + source, 0, PATIENCE_MS);
      }
      kernels.updatePanel(
        8 * valuesAt[source],
        width[source],
        height[source],
        at.rows + 4 * rowsAt[source],
        at.pivots + 8 * firstColumn[source],
        updates[3 * k + 1],
        updates[3 * k + 2],
        places,
        firstColumn[panel],
        wide,
        scratch,
      );
    }
    const pivots = at.pivots + 8 * firstColumn[panel];
    kernels.factorPanel(8 * valuesAt[panel], width[panel], height[panel], pivots, wide, scratch);
    return true;
  };
  for (let task; (task = Atomics.add(board, NEXT_TASK, 1)) + 1 < taskStarts.length;) {
    for (let k = taskStarts[task]; k < taskStarts[task + 1]; k++) {
      if (Atomics.load(board, STOP) || !makePanel(order[k])) return;
      Atomics.store(board, FINISHED + order[k], 1);
      Atomics.notify(board, FINISHED + order[k]);
      Atomics.add(board, DONE, shares[order[k]]);
      onPause();
    }
  }
}

/** A helping thread's part. Once the board says stop, it leaves the memory alone. */
export function help(job: Job): void {
  const { board } = job;
  const kernels = kernelsIn(job.module, job.memory);
  Atomics.add(board, HELPING, 1);
  try {
    takeTasks(job, kernels, board, 1 + Atomics.add(board, SEATS, 1), () => {});
  } catch (error) {
    Atomics.store(board, FAULT, 1);
    Atomics.store(board, STOP, 1);
    throw error;
  } finally {
    Atomics.sub(board, HELPING, 1);
    Atomics.notify(board, HELPING);
  }
}

/**
 * Does the work, with whatever threads `call` brings to the board. However it ends, none of them is still at it.
 * @param onProgress May throw to cancel.
 */
export function lead(
  work: Work,
  kernels: Kernels,
  call: ((board: Int32Array) => void) | undefined,
  onProgress: (fraction: number) => void,
): void {
  const bytes = 4 * (FINISHED + work.schedule.order.length);
  const board = new Int32Array(call ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
  const awaitHelpers = (): void => {
    for (let busy; (busy = Atomics.load(board, HELPING)) > 0;) Atomics.wait(board, HELPING, busy);
  };
  let reported = 0;
  try {
    call?.(board);
    takeTasks(work, kernels, board, 0, () => {
      const done = Atomics.load(board, DONE);
      if (done - reported > WHOLE / 200) onProgress((reported = done) / WHOLE);
    });
    awaitHelpers();
  } finally {
    Atomics.store(board, STOP, 1);
    awaitHelpers();
  }
  if (Atomics.load(board, FAULT)) throw new Error('A thread failed during a factorisation.');
}
