/**
 * Starts form finding from the last shape, after a small change. This only saves time: the mat is still
 * anchored as in a fresh run, so the answer does not depend on the way that the sliders took.
 */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import { closestPoint } from '../../../src-shared/geometry/surface.ts';
import { distance, type Vector } from '../../../src-shared/geometry/vector.ts';
import { displacementsFrom, moveStructure } from '../structure/motion.ts';
import { axesAt, noActions, putVector, type Pose, type Structure } from '../structure/structure.ts';
import { jointAt, keyOf, Net, originIndex, type Formwork, type Joint } from './net.ts';

/** What a form finding leaves for the next. */
export interface LastShape {
  spacing: number;
  centre: number;
  /** The mat on the surface, before it was cut: i and j, the place and the normal of each joint. */
  slid: Float64Array;
  /** For each kept joint: i and j, its place, and how it moved and turned on release, in the axes of its first lath. */
  settling: Float64Array;
}

const SLID = 8;
const SETTLING = 11;

const vectorFrom = (values: Float64Array, at: number): Vector => [values[at], values[at + 1], values[at + 2]];

function writePlace(values: Float64Array, from: number, { i, j, at }: Joint): void {
  values[from] = i;
  values[from + 1] = j;
  for (let k = 0; k < 3; k++) values[from + 2 + k] = at[k];
}

/** `joints` are the first nodes of the structure. */
export function lastShapeOf(
  { shell }: Formwork,
  net: Net,
  joints: readonly Joint[],
  cut: Pose,
  released: Structure,
): LastShape {
  const moved = displacementsFrom(cut, released, joints.length);
  const settling = new Float64Array(SETTLING * joints.length);
  const { frames } = cut;
  joints.forEach((joint, node) => {
    writePlace(settling, SETTLING * node, joint);
    for (let k = 0; k < 6; k++) {
      const axis = 9 * released.firstFrame[node] + 3 * (k % 3);
      const from = 6 * node + k - (k % 3);
      settling[SETTLING * node + 5 + k] =
        moved[from] * frames[axis] + moved[from + 1] * frames[axis + 1] + moved[from + 2] * frames[axis + 2];
    }
  });
  const mat = net.joints();
  const slid = new Float64Array(SLID * mat.length);
  mat.forEach((joint, k) => {
    writePlace(slid, SLID * k, joint);
    for (let axis = 0; axis < 3; axis++) slid[SLID * k + 5 + axis] = joint.normal[axis];
  });
  return { spacing: shell.spacing, centre: originIndex(shell), slid, settling };
}

export const slidJoints = ({ slid }: LastShape): Joint[] =>
  Array.from({ length: slid.length / SLID }, (_, k) =>
    jointAt(
      slid[SLID * k],
      slid[SLID * k + 1],
      vectorFrom(slid, SLID * k + 2),
      vectorFrom(slid, SLID * k + 5),
    ),
  );

/** The last rectangular mat, put on the new surface. Nothing unless it has the same joints, and lies close. */
export function carriedMat({ shell, surface }: Formwork, laid: Net, last: LastShape): Net | undefined {
  if (!shell.mat || last.slid.length !== SLID * laid.size || last.spacing !== shell.spacing) return undefined;
  const net = new Net();
  for (const { i, j, at, normal } of slidJoints(last)) {
    const [fresh, foot] = [laid.get(i, j), closestPoint(surface, at, normal)];
    if (
      !fresh ||
      !foot ||
      distance(foot.point, at) > shell.spacing / 2 ||
      distance(fresh.at, at) > 3 * shell.spacing
    )
      return undefined;
    net.add(jointAt(i, j, foot.point, foot.normal, fresh));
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
  const { settling } = last;
  const known = new Map<number, number>();
  for (let from = 0; from < settling.length; from += SETTLING)
    known.set(keyOf(settling[from], settling[from + 1]), from);
  const { forces: moves, moments: spins } = noActions(structure);
  const lastIndex = (index: number): number =>
    last.centre + ((index - originIndex(shell)) * shell.spacing) / last.spacing;
  const motion = new Float64Array(6);
  for (let node = 0; node < joints.length; node++) {
    const [i, j] = [lastIndex(joints[node].i), lastIndex(joints[node].j)];
    motion.fill(0);
    for (let corner = 0; corner < 4; corner++) {
      const ci = Math.floor(i) + (corner & 1);
      const cj = Math.floor(j) + (corner >> 1);
      const from = known.get(keyOf(ci, cj));
      if (from === undefined) continue;
      if (distance(vectorFrom(settling, from + 2), joints[node].at) > 3 * last.spacing) return false;
      const weight = (1 - Math.abs(i - ci)) * (1 - Math.abs(j - cj));
      for (let k = 0; k < 6; k++) motion[k] += weight * settling[from + 5 + k];
    }
    if (structure.fixed[node] !== 0) continue;
    const frame = structure.firstFrame[node];
    const axes = axesAt(structure.frames, frame);
    putVector(moves, node, toGlobal(axes, motion));
    for (let tied = frame; tied < frame + 2; tied++) putVector(spins, tied, toGlobal(axes, motion, 3));
  }
  moveStructure(structure, { forces: moves, moments: spins }, 1);
  return true;
}
