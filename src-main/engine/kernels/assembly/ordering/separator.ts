// AssemblyScript. A small set of vertices that cuts a graph in two, found by the multilevel method (Karypis and
// Kumar, 1998): contract matched pairs until the graph is small, cut that, and improve the cut by moving vertices at
// each level on the way back.
import { emptyGraph, Graph } from './graph';
import { VertexHeap } from './heap';
import { copy, Integers, integers, mark, release, unset } from './memory';
import { randomBelow } from './random';

/** The two sides are 0 and 1. */
const SEPARATOR = 2;
const COARSEST = 60;

/** The separator's weight, raised for uneven sides. */
function costOf(a: f64, b: f64, separator: f64): f64 {
  const all = a + b + separator;
  return a == 0 || b == 0 ? Infinity : ((separator + 1) * (all * all)) / (a * b);
}

/** Pairs each vertex with the free neighbour that it is most strongly joined to, or else with itself. */
function match(graph: Graph): Integers {
  const count = graph.count;
  const neighbours = graph.neighbours;
  const visits = integers(count);
  for (let i = 0; i < count; i++) {
    const j = randomBelow(i + 1);
    visits[i] = visits[j];
    visits[j] = i;
  }
  const mates = integers(count, -1);
  for (let i = 0; i < count; i++) {
    const vertex = visits[i];
    if (mates[vertex] >= 0) continue;
    let mate = vertex;
    let best: f64 = 0;
    for (let k = graph.start[vertex]; k < graph.start[vertex + 1]; k++) {
      if (mates[neighbours[k]] >= 0) continue;
      const strength = f64(graph.edgeWeights[k]) / graph.weights[neighbours[k]];
      if (strength <= best) continue;
      best = strength;
      mate = neighbours[k];
    }
    mates[vertex] = mate;
    mates[mate] = vertex;
  }
  return mates;
}

/** Contracts matched pairs, and writes to `merged` what each vertex becomes. */
function coarsen(fine: Graph, merged: Integers): Graph {
  const count = fine.count;
  const start = fine.start;
  const mates = match(fine);
  let size = 0;
  for (let vertex = 0; vertex < count; vertex++) {
    if (mates[vertex] < vertex) continue;
    merged[mates[vertex]] = size;
    merged[vertex] = size++;
  }
  const coarse = emptyGraph(size, start[count]);
  coarse.edgeWeights = integers(start[count]);
  const slots = integers(size, -1);
  for (let first = 0, edges = 0; first < count; first++) {
    if (mates[first] < first) continue;
    const pair = merged[first];
    for (let vertex = first; ; vertex = mates[first]) {
      coarse.weights[pair] += fine.weights[vertex];
      for (let k = start[vertex]; k < start[vertex + 1]; k++) {
        const other = merged[fine.neighbours[k]];
        if (other == pair) continue;
        if (slots[other] < coarse.start[pair]) {
          slots[other] = edges;
          coarse.neighbours[edges++] = other;
        }
        coarse.edgeWeights[slots[other]] += fine.edgeWeights[k];
      }
      if (vertex == mates[first]) break;
    }
    coarse.start[pair + 1] = edges;
  }
  return coarse;
}

/** Grows side 0 breadth first from a seed, and stops where its front is the cheapest cut. Gives the farthest vertex. */
function grow(graph: Graph, seed: i32, sides: Integers): i32 {
  const count = graph.count;
  const weights = graph.weights;
  const queue = unset(count);
  const seen = integers(count);
  let total = 0;
  for (let vertex = 0; vertex < count; vertex++) total += weights[vertex];
  let best: f64 = Infinity;
  let inside = 0;
  let reached = 0;
  for (let head = 0, tail = 0, behind = 0, front = 0; head < count; head++) {
    if (head == tail) {
      while (seen[seed]) seed = (seed + 1) % count;
      seen[seed] = 1;
      queue[tail++] = seed;
      front += weights[seed];
    }
    const vertex = queue[head];
    behind += weights[vertex];
    front -= weights[vertex];
    for (let k = graph.start[vertex]; k < graph.start[vertex + 1]; k++) {
      const other = graph.neighbours[k];
      if (seen[other]) continue;
      seen[other] = 1;
      queue[tail++] = other;
      front += weights[other];
    }
    const cost = costOf(behind, total - behind - front, front);
    if (cost >= best) continue;
    best = cost;
    inside = head + 1;
    reached = tail;
  }
  for (let i = 0; i < count; i++) sides[queue[i]] = i < inside ? 0 : i < reached ? SEPARATOR : 1;
  const farthest = queue[count - 1];
  release(changetype<usize>(queue));
  return farthest;
}

/** Ranks a vertex of the separator by the weight that the separator would gain without it. */
function enqueue(graph: Graph, sides: Integers, from: i32, heap: VertexHeap, vertex: i32): void {
  let loss = -graph.weights[vertex];
  for (let k = graph.start[vertex]; k < graph.start[vertex + 1]; k++) {
    if (sides[graph.neighbours[k]] == from) loss += graph.weights[graph.neighbours[k]];
  }
  heap.set(vertex, loss);
}

function move(graph: Graph, sides: Integers, totals: Integers, vertex: i32, side: i32): void {
  totals[sides[vertex]] -= graph.weights[vertex];
  totals[side] += graph.weights[vertex];
  sides[vertex] = side;
}

/**
 * Moves separator vertices into one side, which pulls their neighbours on the other into the separator.
 * It goes on through worse cuts for a while, returns to the best one, and gives its cost.
 */
function push(graph: Graph, sides: Integers, totals: Integers, to: i32, heap: VertexHeap): f64 {
  const start = graph.start;
  const neighbours = graph.neighbours;
  const from = 1 - to;
  for (let vertex = 0; vertex < graph.count; vertex++)
    if (sides[vertex] == SEPARATOR) enqueue(graph, sides, from, heap, vertex);
  const patience = min(2 * heap.size, 300);
  const sinceBest = unset(2 * graph.count);
  let moves = 0;
  let best = costOf(totals[0], totals[1], totals[SEPARATOR]);
  for (let idle = 0; heap.size > 0 && idle < patience; idle++) {
    const vertex = heap.pop();
    move(graph, sides, totals, vertex, to);
    sinceBest[moves++] = vertex;
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      const pulled = neighbours[k];
      if (sides[pulled] != from) continue;
      move(graph, sides, totals, pulled, SEPARATOR);
      sinceBest[moves++] = pulled;
      for (let j = start[pulled]; j < start[pulled + 1]; j++) {
        const other = neighbours[j];
        if (heap.has(other)) heap.set(other, heap.keys[other] - graph.weights[pulled]);
      }
      enqueue(graph, sides, from, heap, pulled);
    }
    const cost = costOf(totals[0], totals[1], totals[SEPARATOR]);
    if (cost >= best) continue;
    best = cost;
    moves = idle = 0;
  }
  while (moves > 0) {
    const vertex = sinceBest[--moves];
    move(graph, sides, totals, vertex, sides[vertex] == to ? SEPARATOR : from);
  }
  heap.clear();
  release(changetype<usize>(sinceBest));
  return best;
}

/** Improves a cut in place, and gives its cost. */
function refine(graph: Graph, sides: Integers, heap: VertexHeap): f64 {
  const totals = integers(3);
  for (let vertex = 0; vertex < graph.count; vertex++) totals[sides[vertex]] += graph.weights[vertex];
  let to = totals[0] < totals[1] ? 0 : 1;
  let cost = push(graph, sides, totals, to, heap);
  for (let before: f64 = Infinity; cost < before;) {
    before = cost;
    to = 1 - to;
    cost = push(graph, sides, totals, to, heap);
  }
  return cost;
}

/** Writes to `sides` the cut that grows from a seed, if it costs less than `best`. Gives the lower cost. */
function tryGrowing(graph: Graph, seed: i32, sides: Integers, best: f64, heap: VertexHeap): f64 {
  const trial = unset(graph.count);
  grow(graph, seed, trial);
  const cost = refine(graph, trial, heap);
  if (cost < best || best == Infinity) copy(trial, graph.count, sides);
  return min(cost, best);
}

function multilevelCut(graph: Graph, sides: Integers, heap: VertexHeap): f64 {
  const count = graph.count;
  if (count > COARSEST) {
    const merged = unset(count);
    const coarse = coarsen(graph, merged);
    if (coarse.count < 0.9 * count) {
      const coarseSides = unset(coarse.count);
      multilevelCut(coarse, coarseSides, heap);
      for (let vertex = 0; vertex < count; vertex++) sides[vertex] = coarseSides[merged[vertex]];
      return refine(graph, sides, heap);
    }
  }
  let best: f64 = Infinity;
  for (let trial = 0; trial < 3; trial++) best = tryGrowing(graph, randomBelow(count), sides, best, heap);
  return best;
}

/** Writes the side of each vertex, and tells whether anything cuts the graph. */
export function separate(graph: Graph, sides: Integers): bool {
  const before = mark();
  const heap = VertexHeap.withRoomFor(graph.count);
  const entries = graph.start[graph.count];
  graph.edgeWeights = unset(entries);
  for (let k = 0; k < entries; k++) graph.edgeWeights[k] = 1;
  let best = multilevelCut(graph, sides, heap);
  // In a rectangular lattice the best cuts run diagonally. Contraction hides them; fronts from a corner find them.
  for (let trial = 0; trial < 2; trial++) {
    const corner = grow(graph, randomBelow(graph.count), unset(graph.count));
    best = tryGrowing(graph, corner, sides, best, heap);
  }
  release(before);
  return best < Infinity;
}
