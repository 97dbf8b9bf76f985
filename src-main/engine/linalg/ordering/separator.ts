/**
 * A small set of vertices that cuts a graph in two, found by the multilevel method (Karypis and Kumar,
 * 1998): contract matched pairs until the graph is small, cut that, and improve the cut by moving vertices
 * at each level on the way back.
 */
import type { WeightedGraph } from './graph.ts';
import { VertexHeap } from './heap.ts';

/** The two sides are 0 and 1. */
export const SEPARATOR = 2;

interface Level extends WeightedGraph {
  edgeWeights: Int32Array;
}

interface Cut {
  sides: Uint8Array;
  cost: number;
}

const COARSEST = 60;

/** The separator's weight, raised for uneven sides. */
function costOf(a: number, b: number, separator: number): number {
  return a === 0 || b === 0 ? Infinity : ((separator + 1) * (a + b + separator) ** 2) / (a * b);
}

/** Contracts each vertex with the free neighbour that it is most strongly joined to. */
function coarsen(fine: Level, random: () => number): { coarse: Level; merged: Int32Array } {
  const { start, neighbours, weights, edgeWeights } = fine;
  const count = weights.length;
  const visits = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const j = Math.floor(random() * (i + 1));
    visits[i] = visits[j];
    visits[j] = i;
  }
  const mates = new Int32Array(count).fill(-1);
  for (let i = 0; i < count; i++) {
    const vertex = visits[i];
    if (mates[vertex] >= 0) continue;
    let mate = vertex;
    for (let k = start[vertex], best = 0; k < start[vertex + 1]; k++) {
      const strength = edgeWeights[k] / weights[neighbours[k]];
      if (mates[neighbours[k]] >= 0 || strength <= best) continue;
      best = strength;
      mate = neighbours[k];
    }
    mates[vertex] = mate;
    mates[mate] = vertex;
  }
  const merged = new Int32Array(count);
  let size = 0;
  for (let vertex = 0; vertex < count; vertex++) {
    if (mates[vertex] >= vertex) merged[vertex] = merged[mates[vertex]] = size++;
  }
  const coarse: Level = {
    start: new Int32Array(size + 1),
    neighbours: new Int32Array(start[count]),
    weights: new Int32Array(size),
    edgeWeights: new Int32Array(start[count]),
  };
  const slots = new Int32Array(size).fill(-1);
  for (let first = 0, edges = 0; first < count; first++) {
    if (mates[first] < first) continue;
    const pair = merged[first];
    for (let vertex = first; ; vertex = mates[first]) {
      coarse.weights[pair] += weights[vertex];
      for (let k = start[vertex]; k < start[vertex + 1]; k++) {
        const other = merged[neighbours[k]];
        if (other === pair) continue;
        if (slots[other] < coarse.start[pair]) coarse.neighbours[(slots[other] = edges++)] = other;
        coarse.edgeWeights[slots[other]] += edgeWeights[k];
      }
      if (vertex === mates[first]) break;
    }
    coarse.start[pair + 1] = edges;
  }
  return { coarse, merged };
}

/** Grows side 0 breadth first from a seed, and stops where its front is the cheapest cut. */
function grow(
  { start, neighbours, weights }: WeightedGraph,
  seed: number,
): { sides: Uint8Array; farthest: number } {
  const count = weights.length;
  const queue = new Int32Array(count);
  const seen = new Uint8Array(count);
  let total = 0;
  for (let vertex = 0; vertex < count; vertex++) total += weights[vertex];
  let best = Infinity;
  let inside = 0;
  let reached = 0;
  for (let head = 0, tail = 0, behind = 0, front = 0; head < count; head++) {
    if (head === tail) {
      while (seen[seed]) seed = (seed + 1) % count;
      seen[(queue[tail++] = seed)] = 1;
      front += weights[seed];
    }
    const vertex = queue[head];
    behind += weights[vertex];
    front -= weights[vertex];
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      if (seen[neighbours[k]]) continue;
      seen[(queue[tail++] = neighbours[k])] = 1;
      front += weights[neighbours[k]];
    }
    const cost = costOf(behind, total - behind - front, front);
    if (cost >= best) continue;
    best = cost;
    inside = head + 1;
    reached = tail;
  }
  const sides = new Uint8Array(count).fill(1);
  for (let i = 0; i < reached; i++) sides[queue[i]] = i < inside ? 0 : SEPARATOR;
  return { sides, farthest: queue[count - 1] };
}

/**
 * Moves separator vertices into one side, which pulls their neighbours on the other into the separator.
 * It goes on through worse cuts for a while, returns to the best one, and gives its cost.
 */
function push(
  graph: WeightedGraph,
  sides: Uint8Array,
  totals: Int32Array,
  to: number,
  heap: VertexHeap,
): number {
  const { start, neighbours, weights } = graph;
  const from = 1 - to;
  const enqueue = (vertex: number): void => {
    let loss = -weights[vertex];
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      if (sides[neighbours[k]] === from) loss += weights[neighbours[k]];
    }
    heap.set(vertex, loss);
  };
  const move = (vertex: number, side: number): void => {
    totals[sides[vertex]] -= weights[vertex];
    totals[(sides[vertex] = side)] += weights[vertex];
  };
  for (let vertex = 0; vertex < sides.length; vertex++) if (sides[vertex] === SEPARATOR) enqueue(vertex);
  const patience = Math.min(2 * heap.size, 300);
  const sinceBest: number[] = [];
  let best = costOf(totals[0], totals[1], totals[SEPARATOR]);
  for (let idle = 0; heap.size > 0 && idle < patience; idle++) {
    const vertex = heap.pop();
    move(vertex, to);
    sinceBest.push(vertex);
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      const pulled = neighbours[k];
      if (sides[pulled] !== from) continue;
      move(pulled, SEPARATOR);
      sinceBest.push(pulled);
      for (let j = start[pulled]; j < start[pulled + 1]; j++) {
        if (heap.has(neighbours[j])) heap.set(neighbours[j], heap.keyOf(neighbours[j]) - weights[pulled]);
      }
      enqueue(pulled);
    }
    const cost = costOf(totals[0], totals[1], totals[SEPARATOR]);
    if (cost >= best) continue;
    best = cost;
    sinceBest.length = idle = 0;
  }
  for (const vertex of sinceBest.reverse()) move(vertex, sides[vertex] === to ? SEPARATOR : from);
  heap.clear();
  return best;
}

function refine(graph: WeightedGraph, sides: Uint8Array, heap: VertexHeap): Cut {
  const totals = new Int32Array(3);
  for (let vertex = 0; vertex < sides.length; vertex++) totals[sides[vertex]] += graph.weights[vertex];
  let to = totals[0] < totals[1] ? 0 : 1;
  let cost = push(graph, sides, totals, to, heap);
  for (let before = Infinity; cost < before;) {
    before = cost;
    to = 1 - to;
    cost = push(graph, sides, totals, to, heap);
  }
  return { sides, cost };
}

function cheapest(cuts: Cut[]): Cut {
  return cuts.reduce((best, cut) => (cut.cost < best.cost ? cut : best));
}

function multilevelCut(level: Level, random: () => number, heap: VertexHeap): Cut {
  const count = level.weights.length;
  if (count > COARSEST) {
    const { coarse, merged } = coarsen(level, random);
    if (coarse.weights.length < 0.9 * count) {
      const coarseSides = multilevelCut(coarse, random, heap).sides;
      const sides = new Uint8Array(count);
      for (let vertex = 0; vertex < count; vertex++) sides[vertex] = coarseSides[merged[vertex]];
      return refine(level, sides, heap);
    }
  }
  const seeds = [random(), random(), random()].map((share) => Math.floor(share * count));
  return cheapest(seeds.map((seed) => refine(level, grow(level, seed).sides, heap)));
}

/** The side of each vertex, or undefined if nothing cuts the graph. */
export function separate(graph: WeightedGraph, random: () => number): Uint8Array | undefined {
  const { start, neighbours, weights } = graph;
  const heap = new VertexHeap(weights.length);
  const level = { start, neighbours, weights, edgeWeights: new Int32Array(neighbours.length).fill(1) };
  const cuts = [multilevelCut(level, random, heap)];
  // In a rectangular lattice the best cuts run diagonally. Contraction hides them; fronts from a corner find them.
  for (let trial = 0; trial < 2; trial++) {
    const corner = grow(level, Math.floor(random() * weights.length)).farthest;
    cuts.push(refine(level, grow(level, corner).sides, heap));
  }
  const { sides, cost } = cheapest(cuts);
  return cost < Infinity ? sides : undefined;
}
