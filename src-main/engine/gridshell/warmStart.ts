/**
 * Starts form finding from the last shape, after a small change. This only saves time: the mat is still
 * anchored as in a fresh run, so the answer does not depend on the way that the sliders took.
 */
import { closestPoint } from '../../../src-shared/geometry/surface.ts';
import {
  addScaled,
  distance,
  dot,
  subtract,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import { axesAt, type Pose, type Structure } from '../structure/structure.ts';
import { turnNode } from '../structure/ties.ts';
import { rotationBetween } from '../structure/rotation.ts';
import { keyOf, Net, originIndex, type Formwork, type Joint } from './net.ts';

/** What a form finding leaves for the next. */
export interface LastShape {
  spacing: number;
  centre: number;
  /** The mat on the surface, before it was cut. */
  slid: Joint[];
  /** How each kept joint moved and turned on release, in the axes of its first lath. */
  settling: { i: number; j: number; at: Vector; motion: number[] }[];
}

/** `joints` are the first nodes of the structure. */
export function lastShapeOf(
  { shell }: Formwork,
  net: Net,
  joints: readonly Joint[],
  cut: Pose,
  released: Structure,
): LastShape {
  const settling = joints.map(({ i, j, at }, node) => {
    const frame = released.firstFrame[node];
    const vectors = [
      subtract(vectorAt(released.positions, node), at),
      rotationBetween(cut.frames, released.frames, frame),
    ];
    return {
      i,
      j,
      at,
      motion: vectors.flatMap((vector) => axesAt(cut.frames, frame).map((axis) => dot(vector, axis))),
    };
  });
  return { spacing: shell.spacing, centre: originIndex(shell), slid: net.joints(), settling };
}

/** The last rectangular mat, put on the new surface. Nothing unless it has the same joints, and lies close. */
export function carriedMat({ shell, surface }: Formwork, laid: Net, last: LastShape): Net | undefined {
  if (!shell.mat || last.slid.length !== laid.size || last.spacing !== shell.spacing) return undefined;
  const net = new Net();
  for (const { i, j, at, normal } of last.slid) {
    const [fresh, foot] = [laid.get(i, j), closestPoint(surface, at, normal)];
    if (
      !fresh ||
      !foot ||
      distance(foot.point, at) > shell.spacing / 2 ||
      distance(fresh.at, at) > 3 * shell.spacing
    )
      return undefined;
    net.add({ ...fresh, at: foot.point, normal: foot.normal });
  }
  return net;
}

/** Moves the free joints of a newly cut shell as their like moved last time. Says whether the shells were alike enough. */
export function presettle(
  { shell }: Formwork,
  joints: readonly Joint[],
  structure: Structure,
  last: LastShape,
): boolean {
  const known = new Map(last.settling.map((entry) => [keyOf(entry.i, entry.j), entry]));
  const spins = new Float64Array(3 * structure.released.length);
  const moves: [number, Vector][] = [];
  for (const [node, joint] of joints.entries()) {
    const [i, j] = [joint.i, joint.j].map(
      (index) => last.centre + ((index - originIndex(shell)) * shell.spacing) / last.spacing,
    );
    let motion = [0, 0, 0, 0, 0, 0];
    for (const [ci, cj] of [0, 1, 2, 3].map((k) => [Math.floor(i) + (k & 1), Math.floor(j) + (k >> 1)])) {
      const corner = known.get(keyOf(ci, cj));
      if (!corner) continue;
      if (distance(corner.at, joint.at) > 3 * last.spacing) return false;
      motion = motion.map(
        (sum, k) => sum + (1 - Math.abs(i - ci)) * (1 - Math.abs(j - cj)) * corner.motion[k],
      );
    }
    const frame = structure.firstFrame[node];
    const [move, spin] = [0, 3].map((from) =>
      axesAt(structure.frames, frame).reduce<Vector>(
        (sum, axis, k) => addScaled(sum, axis, motion[from + k]),
        [0, 0, 0],
      ),
    );
    spins.set([...spin, ...spin], 3 * frame);
    moves.push([node, addScaled(joint.at, move, 1)]);
  }
  for (const [node, at] of moves.filter(([node]) => structure.fixed[node] === 0)) {
    structure.positions.set(at, 3 * node);
    turnNode(structure, node, spins, 1);
  }
  return true;
}
