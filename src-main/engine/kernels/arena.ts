/** The WebAssembly memory that the kernels work in. */
import { binary, sharedBinary } from './binary.ts';
import type { Kernels } from './kernels.ts';
import { exportsOf, moduleOf, newMemory, PAGE, type Memory } from './webAssembly.ts';

export interface Arena {
  memory: Memory;
  module: object;
  kernels: Kernels;
  /** Whether other threads can work in it. */
  shared: boolean;
}

/** What 32-bit addresses reach, less room for a kernel's loop to step past the end of a panel. */
export const ARENA_LIMIT = 2 ** 32 - 2 ** 24;
/** The collector is blind to the size of shared memory, so only so many are made, and they are used again. */
const MOST_SHARED = 4;

interface Pool {
  code: string;
  module?: object;
  /** Smallest first. */
  spares: Arena[];
  made: number;
}

const plainPool: Pool = { code: binary, spares: [], made: 0 };
const sharedPool: Pool = { code: sharedBinary, spares: [], made: 0 };
let clearing = false;

export const kernelsIn = (module: object, memory: Memory): Kernels =>
  exportsOf<Kernels>(module, { env: { memory } });

/** Lays out named stretches of these lengths in bytes, one after another. `bytes` is their end. */
export function layOut<Name extends string>(lengths: Record<Name, number>): Record<Name | 'bytes', number> {
  const at: Record<string, number> = {};
  let bytes = 0;
  for (const name in lengths) {
    at[name] = bytes;
    bytes += 64 * Math.ceil(lengths[name] / 64);
  }
  at.bytes = bytes;
  return at;
}

/** Memory of at least this size, with any contents, or undefined if there is not that much. */
export function acquireArena(bytes: number, preferShared: boolean = false): Arena | undefined {
  if (bytes > ARENA_LIMIT) return undefined;
  const pages = Math.ceil(bytes / PAGE);
  const shared = preferShared && (sharedPool.spares.length > 0 || sharedPool.made < MOST_SHARED);
  const pool = shared ? sharedPool : plainPool;
  const module = (pool.module ??= moduleOf(pool.code));
  // The smallest that fits, or else (at −1) the largest.
  const fitting = pool.spares.findIndex(({ memory }) => memory.buffer.byteLength >= bytes);
  const spare = pool.spares.splice(fitting, 1).at(0);
  try {
    if (spare) {
      const lacking = pages - spare.memory.buffer.byteLength / PAGE;
      if (lacking > 0) spare.memory.grow(lacking);
      return spare;
    }
    const memory = newMemory({ initial: pages, ...(shared && { maximum: 2 ** 16, shared }) });
    pool.made++;
    return { memory, module, kernels: kernelsIn(module, memory), shared };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/**
 * Only the garbage collector can free WebAssembly memory, and it may take its time. So the running job gets
 * to use released memory again, and the collector gets it when that job ends.
 */
export function releaseArena(arena: Arena): void {
  const { spares } = arena.shared ? sharedPool : plainPool;
  spares.push(arena);
  spares.sort((a, b) => a.memory.buffer.byteLength - b.memory.buffer.byteLength);
  if (clearing) return;
  clearing = true;
  queueMicrotask(() => {
    plainPool.spares.length = 0;
    clearing = false;
  });
}

/** Shared memory outlasts a job. This leaves it to the collector, for when the threads that shared it end. */
export function dropSharedArenas(): void {
  sharedPool.spares.length = sharedPool.made = 0;
}
