/** What fixes the place of a mat on its surface. */
import { dot, type Vector } from '../../../src-shared/geometry/vector.ts';
import type { GridShell } from '../../../src-shared/model/gridShell.ts';
import type { Anchor } from './holding.ts';
import type { Joint, Net } from './net.ts';

type Weights = Anchor['joints'];

const weighted = (entries: [i: number, j: number, weight: number][]): Weights =>
  entries.map(([i, j, weight]) => ({ i, j, weight }));

const inPlan = (angle: number): [number, number] => [Math.cos(angle), Math.sin(angle)];

/**
 * The joint or cell at the origin stays over it, and the first lath direction keeps its angle there.
 * The ground already turns and centres a rectangular mat, which is held only along its length.
 */
export function originAnchors({ origin, originAt, angle, mat }: GridShell): Anchor[] {
  const cell = originAt === 'cell';
  const middle = weighted(
    cell
      ? [
          [0, 0, 0.25],
          [1, 0, 0.25],
          [0, 1, 0.25],
          [1, 1, 0.25],
        ]
      : [[0, 0, 1]],
  );
  const chord = weighted(
    cell
      ? [
          [0, 0, -0.5],
          [1, 0, 0.5],
          [0, 1, -0.5],
          [1, 1, 0.5],
        ]
      : [
          [-1, 0, -0.5],
          [1, 0, 0.5],
        ],
  );
  const over = (direction: [number, number]): Anchor => ({
    joints: middle,
    direction,
    value: origin[0] * direction[0] + origin[1] * direction[1],
  });
  if (mat) return [over(inPlan(angle + Math.PI / 4))];
  return [over([1, 0]), over([0, 1]), { joints: chord, direction: inPlan(angle + Math.PI / 2), value: 0 }];
}

/** Where the origin lies outside the region: a joint inside it stays where it is, and so does its first lath. */
export function jointAnchors(net: Net, joint: Joint): Anchor[] {
  const { i, j } = joint;
  const asItIs = (joints: Weights, direction: [number, number]): Anchor => {
    const along: Vector = [...direction, 0];
    const value = joints.reduce(
      (sum, at) => sum + at.weight * dot((net.get(at.i, at.j) ?? joint).at, along),
      0,
    );
    return { joints, direction, value };
  };
  const [x, y] = net.framesOf(joint)[0][1];
  const middle = weighted([[i, j, 1]]);
  const chord = weighted([
    [i - 1, j, -0.5],
    [i + 1, j, 0.5],
  ]);
  return [asItIs(middle, [1, 0]), asItIs(middle, [0, 1]), asItIs(chord, inPlan(Math.atan2(y, x)))];
}
