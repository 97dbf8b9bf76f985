/**
 * The dense kernels, and the WebAssembly memory that they work in. Addresses are in bytes.
 *
 * A panel is `width` columns of L with `height` rows, the first `width` of them its own. It is stored in
 * tiles of four rows, padded with zeros: see `tileOffset`. That is the order in which the kernels read it,
 * so it is never repacked. `rows` lists the row numbers as 32-bit integers, padded with a spare row's.
 */
import { binary } from './binary.ts';

export interface Kernels {
  /**
   * Subtracts L[first…height) · D · L[first…end)ᵀ of a finished panel from the lower triangle of a later
   * one, whose columns start at `firstColumn`. `places` holds, by row number, the address of each of its
   * rows. What lands above its diagonal is meaningless.
   */
  updatePanel(
    source: number,
    width: number,
    height: number,
    rows: number,
    pivots: number,
    first: number,
    end: number,
    places: number,
    firstColumn: number,
    scratch: number,
  ): void;
  /**
   * Turns a panel into its part of L, below the diagonal. `pivots` comes with the size up to which each
   * pivot counts as zero, and leaves with D. A zero pivot gets a column of zeros.
   */
  factorPanel(panel: number, width: number, height: number, pivots: number, scratch: number): void;
  /** Applies a panel's part of L, Lᵀ, L⁻¹ or L⁻ᵀ to four vectors, stored row after row. */
  sweepPanel(
    panel: number,
    width: number,
    height: number,
    rows: number,
    x: number,
    transposed: boolean,
    inverse: boolean,
    scratch: number,
  ): void;
}

/** Where a value lies in its panel, counted in values. */
export function tileOffset(width: number, row: number, column: number): number {
  return (row & ~3) * width + 4 * column + (row & 3);
}

export function wholeTiles(rows: number): number {
  return (rows + 3) & ~3;
}

/** The values of scratch space that the kernels need for panels up to this width. */
export function scratchSize(width: number): number {
  return 16 + wholeTiles(width) * width;
}

// The language's own library does not declare WebAssembly, and the engine does without the DOM's.
interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

export interface Arena {
  memory: Memory;
  kernels: Kernels;
}

const PAGE = 2 ** 16;
/** What 32-bit addresses reach, less room for a kernel's loop to step past the end of a panel. */
export const ARENA_LIMIT = 2 ** 32 - 2 ** 24;

let compiled: object | undefined;
/** Smallest first. */
const spares: Arena[] = [];
let clearing = false;

/** Memory of at least this size, with any contents, or undefined if there is not that much. */
export function acquireArena(bytes: number): Arena | undefined {
  if (bytes > ARENA_LIMIT) return undefined;
  const pages = Math.ceil(bytes / PAGE);
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(binary), (letter) => letter.charCodeAt(0)));
  // The smallest that fits, or else (at −1) the largest.
  const spare = spares
    .splice(
      spares.findIndex(({ memory }) => memory.buffer.byteLength >= bytes),
      1,
    )
    .at(0);
  try {
    if (spare) {
      const lacking = pages - spare.memory.buffer.byteLength / PAGE;
      if (lacking > 0) spare.memory.grow(lacking);
      return spare;
    }
    const memory = new WebAssembly.Memory({ initial: pages });
    return { memory, kernels: new WebAssembly.Instance(compiled, { env: { memory } }).exports };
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
  spares.push(arena);
  spares.sort((a, b) => a.memory.buffer.byteLength - b.memory.buffer.byteLength);
  if (clearing) return;
  clearing = true;
  queueMicrotask(() => {
    spares.length = 0;
    clearing = false;
  });
}
