/** The faces of eight-node bricks. */
import type { Side } from '../model/continuum.ts';

/** The corners of each side, anticlockwise from outside. */
const SIDES: Record<Side, number[]> = {
  bottom: [0, 3, 2, 1],
  top: [4, 5, 6, 7],
  front: [0, 1, 5, 4],
  right: [1, 2, 6, 5],
  back: [2, 3, 7, 6],
  left: [3, 0, 4, 7],
};

export interface BrickFace {
  brick: number;
  side: Side;
  nodes: number[];
}

/** The faces that no two of these bricks share. */
export function outerFaces(bricks: readonly (readonly number[])[]): BrickFace[] {
  const open = new Map<string, BrickFace>();
  bricks.forEach((corners, brick) => {
    for (const side of Object.keys(SIDES) as Side[]) {
      const nodes = SIDES[side].map((corner) => corners[corner]);
      const key = String(nodes.toSorted());
      if (!open.delete(key)) open.set(key, { brick, side, nodes });
    }
  });
  return [...open.values()];
}
