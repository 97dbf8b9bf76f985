// AssemblyScript.
import { Integers, integers, mark, release, take, unset } from './memory';

/** As a `WeightedGraph`. Only the search for a separator weighs the edges. */
@unmanaged
export class Graph {
  count!: i32;
  start!: Integers;
  neighbours!: Integers;
  weights!: Integers;
  edgeWeights!: Integers;
}

/** With room for this many vertices and entries of `neighbours`. */
export function emptyGraph(count: i32, entries: i32): Graph {
  const graph = changetype<Graph>(take(offsetof<Graph>()));
  graph.count = count;
  graph.start = integers(count + 1);
  graph.neighbours = unset(entries);
  graph.weights = integers(count);
  return graph;
}

/** The graph among some vertices, renumbered in the order given. */
export function subgraph(whole: Graph, vertices: Integers, count: i32): Graph {
  const start = whole.start;
  let most = 0;
  for (let i = 0; i < count; i++) most += start[vertices[i] + 1] - start[vertices[i]];
  const part = emptyGraph(count, most);
  const before = mark();
  const renumbered = integers(whole.count, -1);
  for (let i = 0; i < count; i++) renumbered[vertices[i]] = i;
  for (let i = 0, entries = 0; i < count; i++) {
    const vertex = vertices[i];
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      const other = renumbered[whole.neighbours[k]];
      if (other >= 0) part.neighbours[entries++] = other;
    }
    part.start[i + 1] = entries;
    part.weights[i] = whole.weights[vertex];
  }
  release(before);
  return part;
}
