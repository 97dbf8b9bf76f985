/** Nested dissection: separators are eliminated after the parts that they separate. */
import { seededRandom } from '../vectors.ts';
import { subgraph, verticesWhere, type WeightedGraph } from './graph.ts';
import { minimumDegree } from './minimumDegree.ts';
import { separate } from './separator.ts';

/** Minimum degree does as well on parts this small. */
const LEAF = 120;
/** Halving never gets this deep. It bounds the work on a graph that only sheds crumbs. */
const DEPTH = 40;

export function nestedDissection(graph: WeightedGraph, onStep: () => void): Int32Array {
  const random = seededRandom(1);
  const stages = new Int32Array(graph.weights.length);
  const dissect = (part: WeightedGraph, names: Int32Array, stage: number): void => {
    if (names.length <= LEAF || stage === 0) return;
    onStep();
    const sides = separate(part, random);
    if (!sides) return;
    for (let vertex = 0; vertex < names.length; vertex++) stages[names[vertex]] = stage;
    for (const side of [0, 1]) {
      const vertices = verticesWhere(names.length, (vertex) => sides[vertex] === side);
      const sideNames = vertices.map((vertex) => names[vertex]);
      for (const name of sideNames) stages[name] = 0;
      dissect(subgraph(part, vertices), sideNames, stage - 1);
    }
  };
  dissect(
    graph,
    stages.map((_, vertex) => vertex),
    DEPTH,
  );
  return minimumDegree(graph, stages);
}
