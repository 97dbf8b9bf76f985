/** Orders of elimination, found in WebAssembly: in a fresh process, JavaScript spends most of the time warming up. */
import { orderingBinary } from './orderingBinary.ts';
import { exportsOf, moduleOf, type Memory } from './webAssembly.ts';

/** Undirected. The neighbours of vertex v, without v itself, lie from `start[v]` to `start[v + 1]`. */
export interface WeightedGraph {
  start: Int32Array;
  neighbours: Int32Array;
  /** A vertex weighs as much as the unknowns that it stands for. */
  weights: Int32Array;
}

/** Each takes the address of a graph, and gives that of a list with an entry for each vertex. */
type Searches = Record<'byMinimumDegree' | 'byNestedDissection' | 'sidesOf', (graph: number) => number>;

interface Exports extends Searches {
  memory: Memory;
  /** Frees all memory, and gives the address of the count, followed by the addresses of the three lists. */
  newGraph(count: number, entries: number): number;
}

/** An instance that has grown beyond this is left to the collector. */
const KEPT_BYTES = 2 ** 24;

let module: object | undefined;
let kept: Exports | undefined;
let step: () => void;

function search(name: keyof Searches, graph: WeightedGraph, onStep: () => void = () => {}): Int32Array {
  const { start, neighbours, weights } = graph;
  module ??= moduleOf(orderingBinary);
  const kernels = kept ?? exportsOf<Exports>(module, { index: { onStep: () => step() } });
  [kept, step] = [undefined, onStep];
  const entries = start[weights.length];
  const address = kernels.newGraph(weights.length, entries);
  const words = new Uint32Array(kernels.memory.buffer);
  [start, neighbours.subarray(0, entries), weights].forEach((list, k) =>
    words.set(list, words[address / 4 + 1 + k] / 4),
  );
  const found = kernels[name](address) >>> 0;
  const { buffer } = kernels.memory;
  if (buffer.byteLength <= KEPT_BYTES) kept = kernels;
  return new Int32Array(buffer, found, weights.length).slice();
}

export const minimumDegree = (graph: WeightedGraph): Int32Array => search('byMinimumDegree', graph);

/** Separators are eliminated after the parts that they separate. `onStep` comes before each cut, and may throw. */
export const nestedDissection = (graph: WeightedGraph, onStep: () => void): Int32Array =>
  search('byNestedDissection', graph, onStep);

/** The first cut of a dissection: side 0 or 1 for each vertex, or 2 for the separator. */
export const sidesOf = (graph: WeightedGraph): Int32Array => search('sidesOf', graph);
