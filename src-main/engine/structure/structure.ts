/**
 * A structure in large motion, as flat arrays that any solver can move.
 *
 * A node has a position and one frame or more. A frame is a triad of unit vectors, stored as x, y, z.
 * The first frame is the node's own: supports and nodal moments act on it. Each further one is tied to it
 * and may turn about some of its own axes. None gives a rigid corner, one a bolt or hinge, two a universal
 * joint, and three a ball.
 */
import type { Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { dot, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';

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

export interface Structure extends Pose {
  /** For each node, bit k is set where degree of freedom k is held, in global axes. */
  fixed: Uint8Array;
  /** Node i has the frames from `firstFrame[i]` up to `firstFrame[i + 1]`. */
  firstFrame: Int32Array;
  /** For each tied frame, bit k is set where it may turn about its axis k. */
  released: Uint8Array;
  /** Each frame's axes when it was tied, in the coordinates of its node's own frame. */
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

export const noActions = ({ positions, released }: Structure): Actions => ({
  forces: new Float64Array(positions.length),
  moments: new Float64Array(3 * released.length),
});

/** Adds a stiffness `along` the unit vector t, and `around` in every direction, to a node's bounds. */
export function addNodeBound(
  { nodes }: StiffnessBounds,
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

/** The length of the diagonal of the box around all nodes. */
export function extentOf({ positions }: Structure): number {
  const sides = [0, 1, 2].map((axis) => {
    let [least, most] = [Infinity, -Infinity];
    for (let i = axis; i < positions.length; i += 3) {
      least = Math.min(least, positions[i]);
      most = Math.max(most, positions[i]);
    }
    return most - least;
  });
  return Math.hypot(...sides);
}

interface DraftNode {
  at: Vector;
  fixed: number;
  frames: { axes: Axes; released: number }[];
}

export class StructureBuilder {
  readonly nodes: DraftNode[] = [];

  addNode(at: Vector, axes: Axes, fixed: number = 0): End {
    return { node: this.nodes.push({ at, fixed, frames: [{ axes, released: RIGID }] }) - 1, frame: 0 };
  }

  tieFrame(node: number, axes: Axes, released: number): End {
    return { node, frame: this.nodes[node].frames.push({ axes, released }) - 1 };
  }

  /** Starts from the present state of another structure, whose nodes and ends keep their numbers. */
  addAll({ positions, fixed, firstFrame, frames, released }: Structure): void {
    fixed.forEach((bits, node) => {
      this.addNode(vectorAt(positions, node), axesAt(frames, firstFrame[node]), bits);
      for (let frame = firstFrame[node] + 1; frame < firstFrame[node + 1]; frame++) {
        this.tieFrame(node, axesAt(frames, frame), released[frame]);
      }
    });
  }

  build(): Structure {
    const { nodes } = this;
    const firstFrame = new Int32Array(nodes.length + 1);
    nodes.forEach(({ frames }, i) => (firstFrame[i + 1] = firstFrame[i] + frames.length));
    const count = firstFrame[nodes.length];
    const structure = {
      positions: new Float64Array(3 * nodes.length),
      fixed: Uint8Array.from(nodes, ({ fixed }) => fixed),
      firstFrame,
      frames: new Float64Array(9 * count),
      released: new Uint8Array(count),
      seats: new Float64Array(9 * count),
    };
    nodes.forEach(({ at, frames }, node) => {
      structure.positions.set(at, 3 * node);
      frames.forEach(({ axes, released }, within) => {
        const frame = firstFrame[node] + within;
        structure.released[frame] = released;
        for (let k = 0; k < 9; k++) {
          const axis = axes[Math.floor(k / 3)];
          structure.frames[9 * frame + k] = axis[k % 3];
          structure.seats[9 * frame + k] = dot(axis, frames[0].axes[k % 3]);
        }
      });
    });
    return structure;
  }
}
