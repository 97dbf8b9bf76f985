// AssemblyScript. The contracts are in ../../orderings.ts.
import { emptyGraph, Graph, subgraph } from './graph';
import { Integers, integers, mark, release, unset } from './memory';
import { minimumDegree } from './minimumDegree';
import { restartRandom } from './random';
import { separate } from './separator';

declare function onStep(): void;

/** Minimum degree does as well on parts this small. */
const LEAF = 120;
/** Halving never gets this deep. It bounds the work on a graph that only sheds crumbs. */
const DEPTH = 40;

export function newGraph(count: i32, entries: i32): Graph {
  release(__heap_base);
  restartRandom();
  return emptyGraph(count, entries);
}

export function byMinimumDegree(graph: Graph): Integers {
  return minimumDegree(graph, integers(graph.count));
}

/** Gives each separator a later stage than the parts that it separates. `names` are a part's vertices in the whole. */
function dissect(part: Graph, names: Integers, stage: i32, stages: Integers): void {
  if (part.count <= LEAF || stage == 0) return;
  onStep();
  const sides = unset(part.count);
  if (!separate(part, sides)) return;
  for (let vertex = 0; vertex < part.count; vertex++) stages[names[vertex]] = stage;
  for (let side = 0; side < 2; side++) {
    const before = mark();
    const vertices = unset(part.count);
    const sideNames = unset(part.count);
    let count = 0;
    for (let vertex = 0; vertex < part.count; vertex++) {
      if (sides[vertex] != side) continue;
      stages[names[vertex]] = 0;
      vertices[count] = vertex;
      sideNames[count++] = names[vertex];
    }
    dissect(subgraph(part, vertices, count), sideNames, stage - 1, stages);
    release(before);
  }
}

export function byNestedDissection(graph: Graph): Integers {
  const stages = integers(graph.count);
  const names = unset(graph.count);
  for (let vertex = 0; vertex < graph.count; vertex++) names[vertex] = vertex;
  dissect(graph, names, DEPTH, stages);
  return minimumDegree(graph, stages);
}

export function sidesOf(graph: Graph): Integers {
  const sides = unset(graph.count);
  separate(graph, sides);
  return sides;
}
