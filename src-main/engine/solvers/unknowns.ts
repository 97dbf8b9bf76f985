/**
 * The unknowns of a structure: the ways in which it can still move once its supports, guides, ties and carried nodes
 * are met exactly. Each node's move and each frame's spin is a sum of columns, one for each unknown that drives it.
 * Columns turn with the structure, and that adds terms of its own to the tangent.
 */
import { memberAxes } from '../../../src-shared/geometry/memberAxes.ts';
import { cross, dot, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import { BlockPattern } from '../linalg/index.ts';
import type { ElementGroup } from '../structure/groups.ts';
import { addAt, chosenAxes, holdingAxes, reachOf, slideAxes, type Motion } from '../structure/motion.ts';
import {
  BALL,
  frameOf,
  noActions,
  nodeCount,
  type Actions,
  type Carried,
  type Guides,
  type Structure,
} from '../structure/structure.ts';
import { hingeAxes } from '../structure/ties.ts';

export interface Column {
  unknown: number;
  vector: Vector;
  /** The frame that turns it, if any does. */
  carrier: number;
}

const NO_CARRIER = -1;

function guidedAxes({ counts, normals }: Guides, node: number): Vector[] {
  const normal = vectorAt(normals, 2 * node);
  if (counts[node] === 2) return [cross(normal, vectorAt(normals, 2 * node + 1))];
  // The choice must not jump as the normal turns, except where it passes this skew line.
  return memberAxes([0, 0, 0], normal, [0.6, 0.7, -0.4]).slice(1);
}

export class Unknowns {
  readonly pattern: BlockPattern;
  readonly size: number;
  /** The nodes that one element joins, in pairs. */
  readonly pairs: number[] = [];
  /** For each unknown: its node, and whether it is a spin. */
  readonly nodes: number[] = [];
  readonly spins: boolean[] = [];
  /** The columns of each node's move, and of each frame's spin. */
  readonly ofMove: Column[][] = [];
  readonly ofSpin: Column[][] = [];
  private readonly structure: Structure;
  private readonly guides: Guides | undefined;
  private readonly turning: Uint8Array;
  private readonly followers = new Map<number, Carried[]>();
  private readonly leaders: Int32Array;
  private count = 0;

  constructor(structure: Structure, groups: readonly ElementGroup[], guides?: Guides) {
    [this.structure, this.guides] = [structure, guides];
    this.turning = new Uint8Array(nodeCount(structure));
    this.leaders = Int32Array.from(structure.fixed.keys());
    const couple = (nodes: ArrayLike<number>): void => {
      for (let i = 1; i < nodes.length; i++) for (let j = 0; j < i; j++) this.pairs.push(nodes[i], nodes[j]);
    };
    for (const group of groups) {
      group.addTangent?.(structure, {
        addMoves: couple,
        add: (ends) => couple(ends.map(({ node }) => ((this.turning[node] = 1), node))),
      });
    }
    for (const one of structure.carried) {
      if (!this.followers.get(one.leader)?.push(one)) this.followers.set(one.leader, [one]);
      this.leaders[one.node] = one.leader;
      this.turning[one.leader] = 1;
    }
    this.renew();
    const sizes = new Int32Array(nodeCount(structure));
    for (const node of this.nodes) sizes[this.leaders[node]]++;
    this.pattern = new BlockPattern(
      sizes,
      this.pairs.map((node) => this.leaders[node]),
    );
    this.size = this.pattern.size;
  }

  /** Takes the columns from the structure's present pose. */
  renew(): void {
    const { structure, guides, ofMove, ofSpin } = this;
    const { fixed, firstFrame } = structure;
    const axesOf = holdingAxes(structure);
    this.count = 0;
    for (let node = 0; node < fixed.length; node++) {
      if (this.leaders[node] !== node) continue;
      const [axes, own] = [axesOf(node), firstFrame[node]];
      const free = guides?.counts[node] ? guidedAxes(guides, node) : chosenAxes(axes, ~fixed[node]);
      ofMove[node] = free.map((axis) => this.column(node, false, axis));
      const turns = this.turning[node] ? chosenAxes(axes, ~fixed[node] >> 3) : [];
      ofSpin[own] = turns.map((axis) => this.column(node, true, axis));
      this.tieFrames(node);
      for (const one of this.followers.get(node) ?? []) {
        const reach = reachOf(structure, one);
        ofMove[one.node] = [
          ...ofMove[node],
          ...ofSpin[own].map((column) => ({ ...column, vector: cross(column.vector, reach) })),
          ...slideAxes(structure, one).map((axis) => this.column(one.node, false, axis, own)),
        ];
        ofSpin[firstFrame[one.node]] = ofSpin[own];
        this.tieFrames(one.node);
      }
    }
  }

  /** The work that actions do on each unknown. */
  reduce({ forces, moments }: Actions): Float64Array {
    const reduced = new Float64Array(this.size);
    const gather = (values: Float64Array) => (columns: Column[], index: number) => {
      const action = vectorAt(values, index);
      for (const { unknown, vector } of columns) reduced[unknown] += dot(vector, action);
    };
    this.ofMove.forEach(gather(forces));
    this.ofSpin.forEach(gather(moments));
    return reduced;
  }

  expand(values: Float64Array): Motion {
    const motion = noActions(this.structure);
    const spread = (onto: Float64Array) => (columns: Column[], index: number) => {
      for (const { unknown, vector } of columns) addAt(onto, index, vector, values[unknown]);
    };
    this.ofMove.forEach(spread(motion.forces));
    this.ofSpin.forEach(spread(motion.moments));
    return motion;
  }

  spinOf(end: { node: number; frame: number }): Column[] {
    return this.ofSpin[frameOf(this.structure, end)];
  }

  /** The entries of the tangent that arise as the columns turn under these actions. All lie within one block. */
  addTurning({ forces, moments }: Actions, add: (row: number, column: number, value: number) => void): void {
    const { structure, ofMove, ofSpin } = this;
    const turn = (values: Float64Array) => (columns: Column[], index: number) => {
      for (const { unknown, vector, carrier } of columns) {
        if (carrier === NO_CARRIER) continue;
        const swept = cross(vectorAt(values, index), vector);
        for (const other of ofSpin[carrier]) add(unknown, other.unknown, dot(other.vector, swept));
      }
    };
    ofMove.forEach(turn(forces));
    ofSpin.forEach(turn(moments));
    for (const { node, leader } of structure.carried) {
      for (const { unknown, vector } of ofSpin[structure.firstFrame[leader]]) {
        const swept = cross(vector, vectorAt(forces, node));
        for (const other of ofMove[node].slice(ofMove[leader].length))
          add(unknown, other.unknown, dot(other.vector, swept));
      }
    }
  }

  private column(node: number, spin: boolean, vector: Vector, carrier: number = NO_CARRIER): Column {
    [this.nodes[this.count], this.spins[this.count]] = [node, spin];
    return { unknown: this.count++, vector, carrier };
  }

  private tieFrames(node: number): void {
    const { structure, ofSpin } = this;
    const own = structure.firstFrame[node];
    for (let tied = own + 1; tied < structure.firstFrame[node + 1]; tied++) {
      ofSpin[tied] =
        structure.released[tied] === BALL
          ? GLOBAL_AXES.map((axis) => this.column(node, true, axis))
          : ofSpin[own].concat(
              hingeAxes(structure, own, tied).map((axis, k) =>
                this.column(node, true, axis, k === 0 ? own : tied),
              ),
            );
    }
  }
}
