// AssemblyScript. Approximate minimum degree on the quotient graph (Amestoy, Davis and Duff, 1996). An eliminated
// vertex becomes a clique of its neighbours, and vertices that can no longer be told apart are merged. Vertices are
// ranked by the fill that their degree implies per unknown eliminated (Rothberg and Eisenstat, 1998).
import { Graph } from './graph';
import { VertexHeap } from './heap';
import { copy, Integers, integers, reals, release, take, unset } from './memory';

const BUCKETS = 4096;

@unmanaged
class QuotientGraph {
  /** 0 once a vertex is eliminated or merged into another. */
  weights!: Integers;
  /** An upper bound on the weight of each vertex's neighbours. */
  degrees!: Integers;
  /** The next of the vertices that were merged into one, or −1. */
  follower!: Integers;
  /** The weight of each clique, named by its eliminated vertex; 0 once a larger one covers it. */
  cliqueWeights!: Integers;
  /** How many vertices each clique lists. */
  cliqueSizes!: Integers;
  private cliqueAddresses!: Integers;
  private count!: i32;
  private lastFollower!: Integers;
  private stages!: Integers;
  /** Where a vertex's two lists begin. It joins a clique only as it loses a neighbour or another clique, so they fit. */
  private start!: Integers;
  /** Neighbours that no clique accounts for. */
  private adjacent!: Integers;
  private adjacentEnd!: Integers;
  private cliques!: Integers;
  private cliquesEnd!: Integers;
  /** The weight of each clique outside the newest one. */
  private outside!: Integers;
  private marks!: Integers;
  private hashes!: Integers;
  /** A hash table: the latest vertex in each bucket, and the one before each vertex. */
  private latest!: Integers;
  private earlier!: Integers;
  private mark!: i32;
  private remaining!: i32;

  static of(graph: Graph, stages: Integers): QuotientGraph {
    const count = graph.count;
    const start = graph.start;
    const self = changetype<QuotientGraph>(take(offsetof<QuotientGraph>()));
    self.count = count;
    self.start = start;
    self.stages = stages;
    self.weights = copy(graph.weights, count);
    self.degrees = integers(count);
    self.follower = integers(count, -1);
    self.lastFollower = unset(count);
    self.cliqueWeights = integers(count);
    self.cliqueSizes = integers(count);
    self.cliqueAddresses = unset(count);
    self.adjacent = copy(graph.neighbours, start[count]);
    self.adjacentEnd = unset(count);
    self.cliques = unset(start[count]);
    self.cliquesEnd = copy(start, count);
    self.outside = integers(count);
    self.marks = integers(count);
    self.hashes = integers(count);
    self.latest = integers(BUCKETS);
    self.earlier = integers(count);
    self.mark = 0;
    self.remaining = 0;
    for (let vertex = 0; vertex < count; vertex++) {
      for (let k = start[vertex]; k < start[vertex + 1]; k++)
        self.degrees[vertex] += graph.weights[graph.neighbours[k]];
      self.adjacentEnd[vertex] = start[vertex + 1];
      self.lastFollower[vertex] = vertex;
      self.remaining += graph.weights[vertex];
    }
    return self;
  }

  /** Returns the pivot's neighbours, some of which may now be merged into others. */
  eliminate(pivot: i32): Integers {
    const weights = this.weights;
    const outside = this.outside;
    const marks = this.marks;
    const mark = ++this.mark;
    this.remaining -= weights[pivot];
    weights[pivot] = 0;
    const clique = unset(this.count);
    this.cliqueAddresses[pivot] = changetype<i32>(clique);
    this.enlist(pivot, this.adjacent, this.start[pivot], this.adjacentEnd[pivot]);
    for (let k = this.start[pivot]; k < this.cliquesEnd[pivot]; k++) {
      const old = this.cliques[k];
      this.enlist(pivot, changetype<Integers>(this.cliqueAddresses[old]), 0, this.cliqueSizes[old]);
      this.cliqueWeights[old] = 0;
      this.cliqueSizes[old] = 0;
    }
    const size = this.cliqueSizes[pivot];
    release(changetype<usize>(clique) + 4 * size);
    for (let i = 0; i < size; i++) {
      const vertex = clique[i];
      for (let k = this.start[vertex]; k < this.cliquesEnd[vertex]; k++) {
        const other = this.cliques[k];
        if (marks[other] != mark) outside[other] = this.cliqueWeights[other];
        marks[other] = mark;
        outside[other] -= weights[vertex];
      }
    }
    for (let i = 0; i < size; i++) this.prune(clique[i], pivot);
    this.mergeTwins(clique, size);
    return clique;
  }

  private enlist(pivot: i32, vertices: Integers, from: i32, to: i32): void {
    const clique = changetype<Integers>(this.cliqueAddresses[pivot]);
    for (let k = from; k < to; k++) {
      const vertex = vertices[k];
      if (this.weights[vertex] == 0 || this.marks[vertex] == this.mark) continue;
      this.marks[vertex] = this.mark;
      clique[this.cliqueSizes[pivot]] = vertex;
      this.cliqueSizes[pivot] += 1;
      this.cliqueWeights[pivot] += this.weights[vertex];
    }
  }

  /** Drops from a vertex's lists whatever the pivot's clique covers, and bounds its degree anew. */
  private prune(vertex: i32, pivot: i32): void {
    const weights = this.weights;
    const cliques = this.cliques;
    const adjacent = this.adjacent;
    let beyond = 0;
    let hash = 0;
    let kept = this.start[vertex];
    for (let k = kept; k < this.cliquesEnd[vertex]; k++) {
      const clique = cliques[k];
      if (this.outside[clique] <= 0) continue;
      cliques[kept++] = clique;
      beyond += this.outside[clique];
      hash += clique;
    }
    cliques[kept++] = pivot;
    this.cliquesEnd[vertex] = kept;
    kept = this.start[vertex];
    for (let k = kept; k < this.adjacentEnd[vertex]; k++) {
      const other = adjacent[k];
      if (weights[other] == 0 || this.marks[other] == this.mark) continue;
      adjacent[kept++] = other;
      beyond += weights[other];
      hash += other;
    }
    this.adjacentEnd[vertex] = kept;
    this.hashes[vertex] = hash;
    const bound = min(beyond, this.degrees[vertex]) + this.cliqueWeights[pivot];
    this.degrees[vertex] = min(bound, this.remaining) - weights[vertex];
  }

  private mergeTwins(clique: Integers, size: i32): void {
    const weights = this.weights;
    const hashes = this.hashes;
    const latest = this.latest;
    for (let i = 0; i < size; i++) latest[hashes[clique[i]] & (BUCKETS - 1)] = -1;
    for (let i = 0; i < size; i++) {
      const vertex = clique[i];
      const bucket = hashes[vertex] & (BUCKETS - 1);
      let twin = latest[bucket];
      while (twin >= 0 && hashes[twin] != hashes[vertex]) twin = this.earlier[twin];
      if (twin < 0 || !this.areTwins(vertex, twin)) {
        this.earlier[vertex] = latest[bucket];
        latest[bucket] = vertex;
        continue;
      }
      this.degrees[twin] -= weights[vertex];
      weights[twin] += weights[vertex];
      weights[vertex] = 0;
      this.follower[this.lastFollower[twin]] = vertex;
      this.lastFollower[twin] = this.lastFollower[vertex];
    }
  }

  private areTwins(a: i32, b: i32): bool {
    return (
      this.stages[a] == this.stages[b] &&
      this.listAlike(a, b, this.cliques, this.cliquesEnd) &&
      this.listAlike(a, b, this.adjacent, this.adjacentEnd)
    );
  }

  private listAlike(a: i32, b: i32, lists: Integers, end: Integers): bool {
    const start = this.start;
    if (end[a] - start[a] != end[b] - start[b]) return false;
    const mark = ++this.mark;
    for (let k = start[a]; k < end[a]; k++) this.marks[lists[k]] = mark;
    for (let k = start[b]; k < end[b]; k++) if (this.marks[lists[k]] != mark) return false;
    return true;
  }
}

/** An order of elimination in which no vertex comes before one of a lower stage. Stages count from 0. */
export function minimumDegree(graph: Graph, stages: Integers): Integers {
  const count = graph.count;
  const order = unset(count);
  const heap = VertexHeap.withRoomFor(count);
  const scores = reals(count);
  const quotient = QuotientGraph.of(graph, stages);
  const weights = quotient.weights;
  for (let vertex = 0; vertex < count; vertex++) {
    const degree = f64(quotient.degrees[vertex]);
    scores[vertex] = (degree * degree) / weights[vertex];
  }
  for (let stage = 0, done = 0; done < count; stage++) {
    for (let vertex = 0; vertex < count; vertex++) {
      if (stages[vertex] == stage && weights[vertex] > 0) heap.set(vertex, scores[vertex]);
    }
    while (heap.size > 0) {
      const pivot = heap.pop();
      for (let vertex = pivot; vertex >= 0; vertex = quotient.follower[vertex]) order[done++] = vertex;
      const clique = quotient.eliminate(pivot);
      for (let i = 0; i < quotient.cliqueSizes[pivot]; i++) {
        const vertex = clique[i];
        if (weights[vertex] == 0) heap.remove(vertex);
        else {
          const degree = f64(quotient.degrees[vertex]);
          const joined = f64(quotient.cliqueWeights[pivot] - weights[vertex]);
          scores[vertex] = (degree * degree - joined * joined) / weights[vertex];
          if (stages[vertex] == stage) heap.set(vertex, scores[vertex]);
        }
      }
    }
  }
  return order;
}
