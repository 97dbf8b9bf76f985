/** Chooses an order of elimination, and predicts the factor that it gives (Liu, 1990). */
import { minimumDegree, nestedDissection, type WeightedGraph } from '../../kernels/orderings.ts';
import { isSameGraph, peelChains, subgraph, verticesWhere } from './graph.ts';

export type Ordering = 'minimumDegree' | 'nestedDissection';

/** All but `order` go by step of the elimination. */
export interface Elimination {
  /** The vertex eliminated at each step. */
  order: Int32Array;
  /** The graph, renumbered by step. */
  graph: WeightedGraph;
  /** The first later step that each one updates, or −1: the elimination tree. */
  parents: Int32Array;
  /** The unknowns in L beneath each diagonal block. */
  below: Int32Array;
  flops: number;
}

function eliminate(original: WeightedGraph, order: Int32Array): Elimination {
  const graph = subgraph(original, order);
  const { start, neighbours, weights } = graph;
  const parents = new Int32Array(order.length).fill(-1);
  const below = new Int32Array(order.length);
  const visited = new Int32Array(order.length);
  // A row of L has entries along the paths that lead up the tree from its entries in A.
  for (let row = 0; row < order.length; row++) {
    for (let k = start[row]; k < start[row + 1]; k++) {
      for (let step = neighbours[k]; step < row && visited[step] !== row; step = parents[step]) {
        visited[step] = row;
        below[step] += weights[row];
        if (parents[step] < 0) parents[step] = row;
      }
    }
  }
  const flops = below.reduce((sum, rows, step) => sum + ((rows + weights[step]) ** 3 - rows ** 3) / 3, 0);
  return { order, graph, parents, below, flops };
}

/** The same factor, with each subtree in one run and each step straight after its tallest child. */
function postorder({ order, parents, below }: Elimination): Int32Array {
  const count = order.length;
  const sizes = new Int32Array(count).fill(1);
  const tallest = new Int32Array(count).fill(-1);
  parents.forEach((parent, step) => {
    if (parent < 0) return;
    sizes[parent] += sizes[step];
    if (tallest[parent] < 0 || below[step] >= below[tallest[parent]]) tallest[parent] = step;
  });
  const sorted = new Int32Array(count);
  const places = new Int32Array(count);
  const free = new Int32Array(count);
  for (let step = count - 1, nextRoot = 0; step >= 0; step--) {
    const parent = parents[step];
    if (parent < 0) places[step] = (nextRoot += sizes[step]) - 1;
    else if (tallest[parent] === step) places[step] = places[parent] - 1;
    else places[step] = (free[parent] += sizes[step]) - 1;
    free[step] = places[step] + 1 - sizes[step];
    sorted[places[step]] = order[step];
  }
  return sorted;
}

/** What dissection costs, in flops of factorisation: once to warm up, and for each entry of the graph. */
const DISSECTION_COST = { fixed: 2e8, perNeighbour: 5e4 };
/** The share of minimum degree's flops that dissection can be expected to save on a large graph. */
const DISSECTION_SAVING = 0.3;

/** An order is taken to serve this many factorisations, unless there is only one. */
const REPEATS = 5;

export interface Planning {
  /** Default: the cheaper. */
  ordering?: Ordering;
  /** Only one factorisation will have this order, so it is worth less trouble. */
  once?: boolean;
}

/** The last core that was ordered. Dividing a frame's members anew leaves its core as it was. */
let last: { core: WeightedGraph; once: boolean; order: Int32Array } | undefined;

/** Vertices without weight are left out. */
export function planElimination(
  whole: WeightedGraph,
  onStep: () => void,
  { ordering, once = false }: Planning = {},
): Elimination {
  const present = verticesWhere(whole.weights.length, (vertex) => whole.weights[vertex] > 0);
  const { peeled, kept, core } = peelChains(subgraph(whole, present));
  const complete = (coreOrder: Int32Array): Elimination => {
    const order = new Int32Array(present.length);
    peeled.forEach((vertex, step) => (order[step] = present[vertex]));
    coreOrder.forEach((vertex, step) => (order[peeled.length + step] = present[kept[vertex]]));
    return eliminate(whole, order);
  };
  const dissection = (): Int32Array => nestedDissection(core, onStep);
  const cheaper = (): Int32Array => {
    const order = minimumDegree(core);
    const { flops } = eliminate(core, order);
    const cost = DISSECTION_COST.fixed + DISSECTION_COST.perNeighbour * core.start[kept.length];
    if ((once ? 1 : REPEATS) * DISSECTION_SAVING * flops <= cost) return order;
    const dissected = dissection();
    return eliminate(core, dissected).flops < flops ? dissected : order;
  };
  let order: Int32Array;
  if (ordering) order = ordering === 'nestedDissection' ? dissection() : minimumDegree(core);
  else {
    if (last?.once !== once || !isSameGraph(last.core, core)) last = { core, once, order: cheaper() };
    order = last.order;
  }
  return eliminate(whole, postorder(complete(order)));
}
