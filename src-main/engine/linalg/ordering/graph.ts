import type { WeightedGraph } from '../../kernels/orderings.ts';

/** The graph among some vertices, renumbered in the order given. */
export function subgraph({ start, neighbours, weights }: WeightedGraph, vertices: Int32Array): WeightedGraph {
  const renumbered = new Int32Array(weights.length).fill(-1);
  let most = 0;
  for (let i = 0; i < vertices.length; i++) {
    renumbered[vertices[i]] = i;
    most += start[vertices[i] + 1] - start[vertices[i]];
  }
  const part = {
    start: new Int32Array(vertices.length + 1),
    neighbours: new Int32Array(most),
    weights: new Int32Array(vertices.length),
  };
  for (let i = 0, count = 0; i < vertices.length; i++) {
    const vertex = vertices[i];
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      if (renumbered[neighbours[k]] >= 0) part.neighbours[count++] = renumbered[neighbours[k]];
    }
    part.start[i + 1] = count;
    part.weights[i] = weights[vertex];
  }
  return part;
}

export function isSameGraph(a: WeightedGraph, b: WeightedGraph): boolean {
  return (['weights', 'start', 'neighbours'] as const).every(
    (key) => a[key].length === b[key].length && a[key].every((value, i) => value === b[key][i]),
  );
}

/** The vertices for which a test holds. */
export function verticesWhere(count: number, test: (vertex: number) => boolean): Int32Array {
  const vertices = new Int32Array(count);
  let found = 0;
  for (let vertex = 0; vertex < count; vertex++) if (test(vertex)) vertices[found++] = vertex;
  return vertices.subarray(0, found);
}

/**
 * Eliminates vertices with at most two neighbours for as long as there are any. It costs next to no fill,
 * and a frame whose members are divided is then as quick to order as one whose members are not.
 */
export function peelChains(graph: WeightedGraph): {
  peeled: number[];
  kept: Int32Array;
  core: WeightedGraph;
} {
  const { start, weights } = graph;
  const neighbours = graph.neighbours.slice();
  const degrees = weights.map((_, vertex) => start[vertex + 1] - start[vertex]);
  const find = (vertex: number, neighbour: number): number => {
    for (let k = start[vertex]; k < start[vertex + 1]; k++) if (neighbours[k] === neighbour) return k;
    return -1;
  };
  const peeled = Array.from(verticesWhere(weights.length, (vertex) => degrees[vertex] <= 2));
  const gone = new Uint8Array(weights.length);
  for (const vertex of peeled) {
    gone[vertex] = 1;
    const ends: number[] = [];
    for (let k = start[vertex]; k < start[vertex + 1]; k++)
      if (!gone[neighbours[k]]) ends.push(neighbours[k]);
    if (ends.length === 2 && find(ends[0], ends[1]) < 0) {
      neighbours[find(ends[0], vertex)] = ends[1];
      neighbours[find(ends[1], vertex)] = ends[0];
    } else for (const end of ends) if (--degrees[end] === 2) peeled.push(end);
  }
  const kept = verticesWhere(weights.length, (vertex) => !gone[vertex]);
  return { peeled, kept, core: subgraph({ start, neighbours, weights }, kept) };
}
