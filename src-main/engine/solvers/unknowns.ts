/**
 * The unknowns of a structure: the ways in which it can still move once its supports, guides, ties and carried nodes
 * are met exactly. `structure/columns.ts` says how they drive its nodes and frames.
 */
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import { BlockPattern } from '../linalg/index.ts';
import { compiled, type int } from '../loops/compiled.ts';
import { gatherWork, spreadMotion, writeCross, type Columns } from '../structure/columns.ts';
import type { ElementGroup } from '../structure/groups.ts';
import type { Motion } from '../structure/motion.ts';
import {
  BALL,
  noActions,
  nodeCount,
  type Actions,
  type Guides,
  type MatrixSink,
  type Structure,
} from '../structure/structure.ts';
import { hingeCount, writeHingeAxes } from '../structure/ties.ts';

/** What decides the unknowns of each node, besides the structure's supports and ties. */
interface Freedoms {
  /** The nodes, each followed by those that it carries. */
  order: Int32Array;
  /** Whether any matrix names its frames, how many directions guides close to it, and its bits of `slides`. */
  turning: Uint8Array;
  counts: Uint8Array;
  slides: Uint8Array;
  /** The triad in `axes` that it is held in. The first is the global one. */
  triads: Int32Array;
  axes: Float64Array;
}

interface Listing extends Columns {
  /** For each unknown: its node, and 1 for a spin. */
  nodes: Int32Array;
  spins: Uint8Array;
  /** The number of unknowns in the block of each node. */
  sizes: Int32Array;
}

function bitsIn(three: int): int {
  return (three & 1) + ((three >> 1) & 1) + ((three >> 2) & 1);
}

/** Fills `start` and `own`, and returns the number of unknowns. */
function countColumns(columns: Columns, structure: Structure, freedoms: Freedoms): int {
  const { start, own, leaders } = columns;
  const { fixed, firstFrame, released } = structure;
  const nodes = leaders.length;
  for (let node = 0; node < nodes; node++) {
    const leader = leaders[node];
    const closed = freedoms.counts[leader];
    const moves = 3 - (closed > 0 ? closed : bitsIn(fixed[leader]));
    const spins = freedoms.turning[leader] * (3 - bitsIn(fixed[leader] >> 3));
    const first = firstFrame[node];
    own[node] = leader === node ? 0 : moves + spins;
    start[node + 1] = leader === node ? moves : moves + spins + bitsIn(freedoms.slides[node]);
    own[nodes + first] = leader === node ? 0 : spins;
    start[nodes + first + 1] = spins;
    for (let tied = first + 1; tied < firstFrame[node + 1]; tied++) {
      own[nodes + tied] = released[tied] === BALL ? 0 : spins;
      start[nodes + tied + 1] = released[tied] === BALL ? 3 : spins + hingeCount(released[tied]);
    }
  }
  let size = 0;
  for (let triple = 0; triple < own.length; triple++) {
    size += start[triple + 1] - own[triple];
    start[triple + 1] += start[triple];
    own[triple] += start[triple];
  }
  return size;
}

/** Copies the columns of a triple to those from `to` on. */
function takeOver(columns: Columns, triple: int, to: int): void {
  const { start, unknown, carriers, vectors } = columns;
  for (let from = start[triple]; from < start[triple + 1]; from++, to++) {
    unknown[to] = unknown[from];
    carriers[to] = carriers[from];
    for (let k = 0; k < 3; k++) vectors[3 * to + k] = vectors[3 * from + k];
  }
}

/** Writes those axes of a triad whose bit is clear to the columns of a triple. */
function writeFreeAxes(columns: Columns, triple: int, axes: Float64Array, triad: int, held: int): void {
  const { start, vectors } = columns;
  for (let k = 0, to = 3 * start[triple]; k < 9 && to < 3 * start[triple + 1]; k++)
    if (((held >> (k < 3 ? 0 : k < 6 ? 1 : 2)) & 1) === 0) vectors[to++] = axes[9 * triad + k];
}

/** Numbers a triple's own unknowns from `next` on, and returns the next number. */
function numberTriple(listing: Listing, triple: int, node: int, carrier: int, next: int): int {
  for (let column = listing.own[triple]; column < listing.start[triple + 1]; column++, next++) {
    listing.unknown[column] = next;
    listing.carriers[column] = carrier;
    listing.nodes[next] = node;
    listing.spins[next] = triple < listing.leaders.length ? 0 : 1;
    listing.sizes[listing.leaders[node]] += 1;
  }
  return next;
}

/** The vectors of columns that depend on the pose are left to `renew`. */
function listColumns(listing: Listing, structure: Structure, freedoms: Freedoms): void {
  const { start, own, leaders, carriers } = listing;
  const { fixed, firstFrame, released } = structure;
  const { order, axes, triads } = freedoms;
  const nodes = leaders.length;
  for (let k = 0, next = 0; k < nodes; k++) {
    const node = order[k];
    const leader = leaders[node];
    const first = firstFrame[node];
    if (leader === node) {
      next = numberTriple(listing, node, node, -1, next);
      next = numberTriple(listing, nodes + first, node, -1, next);
      writeFreeAxes(listing, node, axes, triads[node], fixed[node]);
      writeFreeAxes(listing, nodes + first, axes, triads[node], fixed[node] >> 3);
    } else {
      takeOver(listing, leader, start[node]);
      takeOver(listing, nodes + firstFrame[leader], start[node] + start[leader + 1] - start[leader]);
      takeOver(listing, nodes + firstFrame[leader], start[nodes + first]);
      next = numberTriple(listing, node, node, firstFrame[leader], next);
    }
    for (let tied = first + 1; tied < firstFrame[node + 1]; tied++) {
      const isBall = released[tied] === BALL;
      if (isBall) writeFreeAxes(listing, nodes + tied, axes, 0, 0);
      else takeOver(listing, nodes + first, start[nodes + tied]);
      next = numberTriple(listing, nodes + tied, node, isBall ? -1 : first, next);
      if (hingeCount(released[tied]) === 2) carriers[own[nodes + tied] + 1] = tied;
    }
  }
}

/** Two axes normal to the unit vector at n. */
// prettier-ignore
function writeGuidedAxes(normals: Float64Array, n: int, to: Float64Array, at: int): void {
  // The choice must not jump as the normal turns, except where it passes this skew line.
  const along = 0.6 * normals[n] + 0.7 * normals[n + 1] - 0.4 * normals[n + 2];
  const x = 0.6 - along * normals[n], y = 0.7 - along * normals[n + 1], z = -0.4 - along * normals[n + 2];
  const inverse = 1 / Math.sqrt(x * x + y * y + z * z);
  to[at + 3] = x * inverse;
  to[at + 4] = y * inverse;
  to[at + 5] = z * inverse;
  writeCross(to, at, to, at + 3, normals, n);
}

function turnColumns(
  vectors: Float64Array,
  start: Int32Array,
  own: Int32Array,
  structure: Structure,
  counts: Uint8Array,
  normals: Float64Array,
): void {
  const { firstFrame } = structure;
  const nodes = counts.length;
  for (let node = 0; node < nodes; node++) {
    if (counts[node] === 1) writeGuidedAxes(normals, 6 * node, vectors, 3 * start[node]);
    if (counts[node] === 2) writeCross(vectors, 3 * start[node], normals, 6 * node, normals, 6 * node + 3);
    for (let tied = firstFrame[node] + 1; tied < firstFrame[node + 1]; tied++)
      writeHingeAxes(structure, firstFrame[node], tied, vectors, 3 * own[nodes + tied]);
  }
}

const loopsFor = compiled({ countColumns, gatherWork, listColumns, spreadMotion, turnColumns });

/** The nodes that one element joins, in pairs; and for each node, whether a matrix names its frames. */
function couplingsOf(structure: Structure, groups: readonly ElementGroup[]): [Int32Array, Uint8Array] {
  const pairs: number[] = [];
  const turning = new Uint8Array(nodeCount(structure));
  const sink: MatrixSink = {
    couplingsOnly: true,
    addMoves(nodes) {
      for (let i = 1; i < nodes.length; i++) for (let j = 0; j < i; j++) pairs.push(nodes[i], nodes[j]);
    },
    add(ends) {
      for (let i = 0; i < ends.length; i++) {
        turning[ends[i].node] = 1;
        for (let j = 0; j < i; j++) pairs.push(ends[i].node, ends[j].node);
      }
    },
  };
  for (const group of groups) group.addTangent?.(structure, sink);
  return [new Int32Array(pairs), turning];
}

const NONE = new Float64Array(0);
const arm = new Float64Array(3);

export class Unknowns implements Listing {
  readonly pattern: BlockPattern;
  readonly size: number;
  /** The nodes that one element joins, in pairs. */
  readonly pairs: Int32Array;
  readonly nodes: Int32Array;
  readonly spins: Uint8Array;
  readonly sizes: Int32Array;
  readonly start: Int32Array;
  readonly own: Int32Array;
  readonly unknown: Int32Array;
  readonly vectors: Float64Array;
  readonly carriers: Int32Array;
  readonly leaders: Int32Array;
  readonly structure: Structure;
  private readonly guides: Guides | undefined;
  private readonly counts: Uint8Array;
  private readonly loops: ReturnType<typeof loopsFor>;

  constructor(structure: Structure, groups: readonly ElementGroup[], guides?: Guides) {
    [this.structure, this.guides] = [structure, guides];
    const { carried, inclined } = structure;
    const count = nodeCount(structure);
    const [pairs, turning] = couplingsOf(structure, groups);
    const leaders = (this.leaders = new Int32Array(count).map((_, node) => node));
    const counts = (this.counts = guides?.counts.slice() ?? new Uint8Array(count));
    const [slides, triads] = [new Uint8Array(count), new Int32Array(count)];
    let order = leaders.slice();
    for (const one of carried) {
      [leaders[one.node], slides[one.node], counts[one.node]] = [one.leader, one.slides, 0];
      turning[one.leader] = 1;
    }
    if (carried.length > 0) {
      const followers = Map.groupBy(carried, ({ leader }) => leader);
      const blockOf = (leader: number): number[] => [
        leader,
        ...(followers.get(leader) ?? []).map(({ node }) => node),
      ];
      order = new Int32Array([...order].filter((node) => leaders[node] === node).flatMap(blockOf));
    }
    inclined.forEach(({ node }, k) => (triads[node] = k + 1));
    const axes = new Float64Array([GLOBAL_AXES, ...inclined.map((one) => one.axes)].flat(2));
    const freedoms = { order, turning, counts, slides, triads, axes };

    this.loops = loopsFor(count);
    this.pairs = pairs;
    this.own = new Int32Array(count + structure.released.length);
    this.start = new Int32Array(this.own.length + 1);
    this.size = this.loops.countColumns(this, structure, freedoms);
    this.unknown = new Int32Array(this.start[this.own.length]);
    this.carriers = new Int32Array(this.unknown.length);
    this.vectors = new Float64Array(3 * this.unknown.length);
    this.nodes = new Int32Array(this.size);
    this.spins = new Uint8Array(this.size);
    this.sizes = new Int32Array(count);
    this.loops.listColumns(this, structure, freedoms);
    this.renew();
    this.pattern = new BlockPattern(
      this.sizes,
      carried.length > 0 ? pairs.map((node) => leaders[node]) : pairs,
    );
  }

  /** Takes the columns that turn from the structure's present pose. */
  renew(vectors: Float64Array = this.vectors): void {
    const { structure, start } = this;
    const { positions, frames, firstFrame, carried } = structure;
    this.loops.turnColumns(vectors, start, this.own, structure, this.counts, this.guides?.normals ?? NONE);
    for (let index = 0; index < carried.length; index++) {
      const { node, leader, slides } = carried[index];
      const spin = this.leaders.length + firstFrame[leader];
      for (let k = 0; k < 3; k++) arm[k] = positions[3 * node + k] - positions[3 * leader + k];
      let to = 3 * start[node];
      for (let from = 3 * start[leader]; from < 3 * start[leader + 1]; from++) vectors[to++] = vectors[from];
      for (let column = start[spin]; column < start[spin + 1]; column++, to += 3)
        writeCross(vectors, to, vectors, 3 * column, arm, 0);
      for (let k = 0; slides !== 0 && k < 9; k++)
        if ((slides >> Math.floor(k / 3)) & 1) vectors[to++] = frames[9 * firstFrame[node] + k];
    }
  }

  /** The work that actions do on each unknown. */
  reduce({ forces, moments }: Actions): Float64Array {
    const reduced = new Float64Array(this.size);
    this.loops.gatherWork(reduced, this, this.vectors, forces, 0);
    this.loops.gatherWork(reduced, this, this.vectors, moments, this.leaders.length);
    return reduced;
  }

  expand(values: Float64Array): Motion {
    const motion = noActions(this.structure);
    this.loops.spreadMotion(motion.forces, this, values, 0);
    this.loops.spreadMotion(motion.moments, this, values, this.leaders.length);
    return motion;
  }

  /** Adds the work of actions on the triples from `first` on. */
  gather(actions: Float64Array, first: number, reduced: Float64Array, vectors: Float64Array): void {
    gatherWork(reduced, this, vectors, actions, first);
  }
}
