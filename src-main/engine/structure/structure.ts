/**
 * A structure in large motion, as flat arrays that any solver can move.
 *
 * A node has a position and one frame or more. A frame is a triad of unit vectors, stored as x, y, z.
 * The first frame is the node's own: supports and nodal moments act on it. Each further one is tied to it
 * and may turn about some of its own axes. None gives a rigid corner, one a bolt or hinge, two a universal
 * joint, and three a ball.
 *
 * A node may be carried by another, as on a rigid link or offset. Its own frame then turns with that node's, and it
 * moves with it too, but for the axes of its own frame along which it may slide.
 */
import type { Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { dot, subtract, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { compiled, type int } from '../loops/compiled.ts';
import type { Filling } from './columns.ts';

/** Bits of `released`. */
export const RIGID = 0;
export const ABOUT_Z = 0b100;
export const BALL = 0b111;

/** Bits of `fixed`. */
export const PINNED = 0b000111;
export const CLAMPED = 0b111111;

/** The part of a structure that moves. */
export interface Pose {
  positions: Float64Array;
  frames: Float64Array;
}

export interface Carried {
  node: number;
  /** It is carried by no other. */
  leader: number;
  /** From the leader to the node before it slides, in the axes of the leader's own frame. */
  arm: Vector;
  /** Bit k is set where it may slide along axis k of its own frame. */
  slides: number;
}

export interface Structure extends Pose {
  /** For each node, bit k is set where degree of freedom k is held: in global axes, unless it is `inclined`. */
  fixed: Uint8Array;
  inclined: { node: number; axes: Axes }[];
  carried: Carried[];
  /** Node i has the frames from `firstFrame[i]` up to `firstFrame[i + 1]`. */
  firstFrame: Int32Array;
  /** For each tied frame, bit k is set where it may turn about its axis k. */
  released: Uint8Array;
  /** Each frame's axes when it was tied, in the coordinates of its node's own frame, or else its leader's. */
  seats: Float64Array;
}

/** The end of an element: a node, and one of that node's frames. */
export interface End {
  node: number;
  /** Counted within the node. */
  frame: number;
}

/** What acts on the structure: three forces for each node and three moments for each frame, in global axes. */
export interface Actions {
  forces: Float64Array;
  moments: Float64Array;
}

/** Upper bounds on the stiffness that each node and frame feels, from which relaxation takes its masses. */
export interface StiffnessBounds {
  /** xx, yy, zz, xy, yz, zx for each node. */
  nodes: Float64Array;
  frames: Float64Array;
}

/** Keeps nodes on surfaces or curves, without friction. */
export interface Guides {
  /** How many directions are closed to each node: 0, 1 or 2. */
  counts: Uint8Array;
  /** Two orthogonal unit vectors for each node, of which `counts` are in use. */
  normals: Float64Array;
  /** Puts the nodes back and renews `normals`. Returns a node that has run off its surface, if any has. */
  restore(positions: Float64Array): number | undefined;
  /** The stiffness that the guides' curvature gives to nodes which these forces press against them: 3 × 3 a node. */
  tangent(forces: Float64Array): Float64Array;
}

export const nodeCount = (structure: Structure): number => structure.fixed.length;

export const poseOf = ({ positions, frames }: Pose): Pose => ({
  positions: positions.slice(),
  frames: frames.slice(),
});

export function strikePose(structure: Structure, { positions, frames }: Pose): void {
  structure.positions.set(positions);
  structure.frames.set(frames);
}

export const frameOf = ({ firstFrame }: Structure, { node, frame }: End): number => firstFrame[node] + frame;

export const axesAt = (frames: Float64Array, frame: number): Axes => [
  vectorAt(frames, 3 * frame),
  vectorAt(frames, 3 * frame + 1),
  vectorAt(frames, 3 * frame + 2),
];

/** Writes the `index`th triple of a flat array. */
export function putVector(flat: Float64Array, index: number, vector: Vector): void {
  flat[3 * index] = vector[0];
  flat[3 * index + 1] = vector[1];
  flat[3 * index + 2] = vector[2];
}

export const noActions = ({ positions, released }: Structure): Actions => ({
  forces: new Float64Array(positions.length),
  moments: new Float64Array(3 * released.length),
});

/** Adds a stiffness `along` the unit vector t, and `around` in every direction, to a node's bounds. */
export function addNodeBound(
  { nodes }: Pick<StiffnessBounds, 'nodes'>,
  node: number,
  along: number,
  around: number,
  tx: number,
  ty: number,
  tz: number,
): void {
  const at = 6 * node;
  nodes[at] += along * tx * tx + around;
  nodes[at + 1] += along * ty * ty + around;
  nodes[at + 2] += along * tz * tz + around;
  nodes[at + 3] += along * tx * ty;
  nodes[at + 4] += along * ty * tz;
  nodes[at + 5] += along * tz * tx;
}

/** How far points reach along an axis. */
function spanOf(positions: Float64Array, axis: int): number {
  let least: number = Infinity;
  let most: number = -Infinity;
  for (let i = axis; i < positions.length; i += 3) {
    least = Math.min(least, positions[i]);
    most = Math.max(most, positions[i]);
  }
  return most - least;
}

/** The length of the diagonal of the box around all nodes. */
export const extentOf = ({ positions }: Pick<Pose, 'positions'>): number =>
  Math.hypot(...[0, 1, 2].map((axis) => loopsFor(positions.length / 3).spanOf(positions, axis)));

function seat(structure: Structure, frame: int, on: int): void {
  const { frames, seats } = structure;
  for (let axis = 9 * frame; axis < 9 * frame + 9; axis += 3) {
    for (let k = 0, base = 9 * on; k < 3; k++, base += 3)
      seats[axis + k] =
        frames[axis] * frames[base] +
        frames[axis + 1] * frames[base + 1] +
        frames[axis + 2] * frames[base + 2];
  }
}

function seatFrames(structure: Structure): void {
  const { firstFrame } = structure;
  for (let node = 0; node + 1 < firstFrame.length; node++)
    for (let frame = firstFrame[node]; frame < firstFrame[node + 1]; frame++)
      seat(structure, frame, firstFrame[node]);
}

const loopsFor = compiled({ seatFrames, spanOf });

/** Makes the ties and the arms of carried nodes hold the present pose. */
export function retie(structure: Structure): void {
  const { positions, frames, firstFrame } = structure;
  loopsFor(nodeCount(structure)).seatFrames(structure);
  for (const one of structure.carried) {
    const reach = subtract(vectorAt(positions, one.node), vectorAt(positions, one.leader));
    const [x, y, z] = axesAt(frames, firstFrame[one.leader]);
    one.arm = [dot(reach, x), dot(reach, y), dot(reach, z)];
    seat(structure, firstFrame[one.node], firstFrame[one.leader]);
  }
}

interface DraftNode {
  inclined?: Axes;
  carrier?: { leader: number; slides: number };
  at: Vector;
  fixed: number;
  frames: { axes: Axes; released: number }[];
}

export class StructureBuilder {
  readonly nodes: DraftNode[] = [];
  private readonly followers = new Map<number, number[]>();

  addNode(at: Vector, axes: Axes, fixed: number = 0): End {
    return { node: this.nodes.push({ at, fixed, frames: [{ axes, released: RIGID }] }) - 1, frame: 0 };
  }

  tieFrame(node: number, axes: Axes, released: number): End {
    return { node, frame: this.nodes[node].frames.push({ axes, released }) - 1 };
  }

  /** `by` must not slide. */
  carry(node: number, by: number, slides: number = 0): void {
    this.nodes[node].carrier = { leader: this.nodes[by].carrier?.leader ?? by, slides };
    for (const follower of this.followers.get(node) ?? [])
      this.carry(follower, by, this.nodes[follower].carrier?.slides);
    this.followers.set(by, [...(this.followers.get(by) ?? []), node]);
  }

  /** Starts from the present state of another structure, whose nodes and ends keep their numbers. */
  addAll({ positions, fixed, firstFrame, frames, released, carried, inclined }: Structure): void {
    fixed.forEach((bits, node) => {
      this.addNode(vectorAt(positions, node), axesAt(frames, firstFrame[node]), bits);
      for (let frame = firstFrame[node] + 1; frame < firstFrame[node + 1]; frame++) {
        this.tieFrame(node, axesAt(frames, frame), released[frame]);
      }
    });
    for (const { node, leader, slides } of carried) this.carry(node, leader, slides);
    for (const { node, axes } of inclined) this.nodes[node].inclined = axes;
  }

  build(): Structure {
    const { nodes } = this;
    const firstFrame = new Int32Array(nodes.length + 1);
    nodes.forEach(({ frames }, i) => (firstFrame[i + 1] = firstFrame[i] + frames.length));
    const count = firstFrame[nodes.length];
    const structure: Structure = {
      inclined: [],
      carried: [],
      positions: new Float64Array(3 * nodes.length),
      fixed: new Uint8Array(nodes.length),
      firstFrame,
      frames: new Float64Array(9 * count),
      released: new Uint8Array(count),
      seats: new Float64Array(9 * count),
    };
    nodes.forEach(({ at, fixed, frames, inclined, carrier }, node) => {
      if (inclined) structure.inclined.push({ node, axes: inclined });
      if (carrier) structure.carried.push({ node, arm: [0, 0, 0], ...carrier });
      structure.fixed[node] = fixed;
      putVector(structure.positions, node, at);
      for (let within = 0, frame = firstFrame[node]; within < frames.length; within++, frame++) {
        structure.released[frame] = frames[within].released;
        for (let k = 0; k < 3; k++) putVector(structure.frames, 3 * frame + k, frames[within].axes[k]);
      }
    });
    retie(structure);
    return structure;
  }
}

/** Takes the matrices of elements. It keeps none of the arrays. */
export interface MatrixSink {
  /** Set where it only notes which nodes are coupled, so that a group may pass any matrix. */
  readonly couplingsOnly?: boolean;
  /** Set where it fills the matrices of a solver, so that a compiled loop may add to those itself. */
  readonly filling?: Filling;
  /** Six rows an end: the move of its node, then the spin of its frame. */
  add(ends: readonly End[], matrix: ArrayLike<number>): void;
  /** Three rows a node, for an element that has no rotations. */
  addMoves(nodes: ArrayLike<number>, matrix: ArrayLike<number>): void;
}
