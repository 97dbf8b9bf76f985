/** Where a structure starts an increment: on the line of the last one, with its supports where they must be. */
import { addScaled, length, scale, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import type { Assembly } from '../structure/assembly.ts';
import { cayleyOf, rotationBetween, turnFrame } from '../structure/rotation.ts';
import type { Pose } from '../structure/structure.ts';
import { turnNode } from '../structure/ties.ts';

const ALL_TURNS = 0b111000;

/** A support may move by this share of the shortest element at it, or turn this far, before the rest follows. */
const GREATEST_MOVE = 0.25;

/** The greatest share of a change in imposed movements that one increment may take without turning an element over. */
export function shareOfMoves({ rods, pinnedBars }: Assembly, change: Float64Array): number {
  let share = 1;
  const limit = (node: number, element: number): void => {
    const [move, turn] = [2 * node, 2 * node + 1].map((k) => length(vectorAt(change, k)));
    share = Math.min(share, (GREATEST_MOVE * element) / move, GREATEST_MOVE / turn);
  };
  for (const rod of rods) for (const { node } of [rod.start, rod.end]) limit(node, rod.length);
  for (const bar of pinnedBars) for (const node of bar.nodes) limit(node, bar.length);
  return share;
}

/** The spin that takes a frame to its reference state turned by `total`, which may be longer than π. */
function spinOnto({ structure, reference }: Assembly, frame: number, total: Vector): Vector {
  const target = reference.frames.slice(9 * frame, 9 * frame + 9);
  const pieces = Math.ceil(length(total)) || 1;
  for (let piece = 0; piece < pieces; piece++) turnFrame(target, 0, ...cayleyOf(scale(total, 1 / pieces)));
  return rotationBetween(structure.frames.subarray(9 * frame), target, 0);
}

/** Goes on by `ratio` times the move since `before`, while the imposed movements change from `from` to `to`. */
export function predict(
  assembly: Assembly,
  before: Pose,
  ratio: number,
  from: Float64Array,
  to: Float64Array,
): void {
  const { structure, reference } = assembly;
  const { positions, frames, fixed, firstFrame } = structure;
  const spins = new Float64Array(frames.length / 3);
  fixed.forEach((bits, node) => {
    for (let k = 0; k < 3; k++) {
      const at = 3 * node + k;
      if ((bits >> k) & 1) positions[at] = reference.positions[at] + to[6 * node + k];
      else positions[at] += ratio * (positions[at] - before.positions[at]);
    }
    const own = firstFrame[node];
    for (let frame = own; frame < firstFrame[node + 1]; frame++)
      spins.set(scale(rotationBetween(before.frames, frames, frame), ratio), 3 * frame);
    const total = vectorAt(to, 2 * node + 1);
    const imposed =
      (bits & ALL_TURNS) === ALL_TURNS
        ? spinOnto(assembly, own, total)
        : addScaled(total, vectorAt(from, 2 * node + 1), -1);
    for (let k = 0; k < 3; k++) if ((bits >> (3 + k)) & 1) spins[3 * own + k] = imposed[k];
    spins.set(cayleyOf(vectorAt(spins, own)), 3 * own);
    turnNode(structure, node, spins, 1);
  });
}
