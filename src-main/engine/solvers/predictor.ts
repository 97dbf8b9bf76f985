/** How far supports may move in one increment, and where relaxation starts it: on the line of the last one. */
import { distance, length, vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { Stage } from '../structure/stage.ts';
import { heldActions, holdingAxes, moveStructure, addAt } from '../structure/motion.ts';
import { cayleyOf, rotationBetween } from '../structure/rotation.ts';
import { noActions, type Pose, type Structure } from '../structure/structure.ts';

/** A support may move by this share of the shortest element at it, or turn this far, before the rest follows. */
const GREATEST_MOVE = 0.25;

/** The greatest share of a change in imposed movements that one increment may take without turning an element over. */
export function shareOfMoves({ assembly: { rods, pinnedBars }, from, to }: Stage): number {
  const change = to.imposed.map((value, k) => value - from.imposed[k]);
  let share = 1;
  const limit = (node: number, element: number): void => {
    const [move, turn] = [2 * node, 2 * node + 1].map((k) => length(vectorAt(change, k)));
    share = Math.min(share, (GREATEST_MOVE * element) / move, GREATEST_MOVE / turn);
  };
  for (const rod of rods) for (const { node } of [rod.start, rod.end]) limit(node, rod.length);
  for (const bar of pinnedBars) for (const node of bar.nodes) limit(node, bar.length);
  for (let node = 0; 6 * node < change.length; node++) limit(node, Infinity);
  return share;
}

/** The greatest distance that a node has moved between two poses, and that node. */
export function greatestMove(from: Pose, to: Pose): { move: number; node: number } {
  let greatest = { move: 0, node: 0 };
  for (let node = 0; 3 * node < from.positions.length; node++) {
    const move = distance(vectorAt(from.positions, node), vectorAt(to.positions, node));
    if (move > greatest.move) greatest = { move, node };
  }
  return greatest;
}

/** A structure that moves this share of its size under its very first load is a mechanism, and the user is told. */
export const SWING = 0.25;

export const SWINGS =
  'The unloaded structure is a mechanism, and swings far before it carries any load. Check that it is meant to.';

/** Goes on by `ratio` times the move since `before`, in the directions that are free. */
export function extrapolate(structure: Structure, before: Pose, ratio: number): void {
  const { positions, frames, fixed, released, firstFrame } = structure;
  const [motion, axesOf] = [noActions(structure), holdingAxes(structure)];
  positions.forEach((coordinate, k) => (motion.forces[k] = coordinate - before.positions[k]));
  released.forEach((_, frame) =>
    motion.moments.set(cayleyOf(rotationBetween(before.frames, frames, frame)), 3 * frame),
  );
  fixed.forEach((bits, node) => {
    if (bits === 0) return;
    const [move, spin] = heldActions(structure, node, axesOf(node), motion);
    addAt(motion.forces, node, move, -1);
    addAt(motion.moments, firstFrame[node], spin, -1);
  });
  moveStructure(structure, motion, ratio);
}
