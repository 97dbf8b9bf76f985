/**
 * Supports as they are drawn by hand: a triangle for a pin, a hatched wall for a clamp, a gap under either where it
 * slides, a zigzag for a spring and a spiral for one against turning. Each shows what it holds in the plane of sight.
 */
import { circle, shifted, type Mark, type Point } from '../../src-shared/drawing/picture.ts';
import { heading, isWithin } from '../../src-shared/drawing/projection.ts';
import { projected } from '../../src-shared/drawing/viewpoint.ts';
import type { Axes } from '../../src-shared/geometry/memberAxes.ts';
import { add, dot, subtract, unit, vectorAt, type Vector } from '../../src-shared/geometry/vector.ts';
import { DOFS } from '../../src-shared/model/fields.ts';
import type { Model } from '../../src-shared/model/model.ts';
import { axesOfSupport, GLOBAL_AXES } from '../../src-shared/model/placement.ts';
import { positionsOf } from '../../src-shared/modelling/part.ts';
import type { ShapeBlock } from '../../src-shared/results/blocks.ts';
import { onScreen, type Scenery, type Sight } from './layer.ts';

export interface Bearing {
  node: string;
  at: Vector;
  axes: Axes;
  /** For each direction. A plane frame's own are `granted`. */
  holds: ('free' | 'fixed' | 'spring' | 'granted')[];
  /** The way in which its members leave it. */
  towards: Vector;
}

export function bearingsOf(model: Model): Bearing[] {
  const positions = positionsOf(model);
  const towards = new Map<string, Vector>(model.supports.map(({ node }) => [node, [0, 0, 0]]));
  for (const { nodes } of model.members) {
    nodes.forEach((id, end) => {
      const [sum, from, to] = [towards.get(id), positions.get(id), positions.get(nodes[1 - end])];
      if (sum && from && to) towards.set(id, add(sum, unit(subtract(to, from))));
    });
  }
  return model.supports.flatMap((support) => {
    const { node, fixed, springs } = support;
    const holds = DOFS.map((dof, k) =>
      model.plane && k % 2 === 1
        ? 'granted'
        : fixed.includes(dof)
          ? 'fixed'
          : springs?.[dof]
            ? 'spring'
            : 'free',
    );
    const at = positions.get(node);
    return at
      ? [{ node, at, axes: axesOfSupport(support), holds, towards: towards.get(node) as Vector }]
      : [];
  });
}

/** The supports of a shape that the model does not list, as those of a grid shell. */
export function otherBearings(
  { nodeIds, supports, positions }: ShapeBlock,
  listed: ReadonlySet<string>,
): Bearing[] {
  return nodeIds.flatMap((node, i) => {
    if (!supports[i] || listed.has(node)) return [];
    const holds = DOFS.map((_, k) => (supports[i] & (1 << k) ? 'fixed' : 'free'));
    return [{ node, at: vectorAt(positions, i), axes: GLOBAL_AXES, holds, towards: [0, 0, 1] }];
  });
}

/** Shapes that stand under the origin, one unit high, with y down. */
const TRIANGLE: Point[] = [
  [0, 0],
  [-0.62, 1],
  [0.62, 1],
  [0, 0],
];
const bar = (y: number): Point[] => [
  [-0.9, y],
  [0.9, y],
];
const ground = (y: number): Point[][] => [
  bar(y),
  ...[-0.55, -0.2, 0.15, 0.5, 0.85].map((x): Point[] => [
    [x, y],
    [x - 0.35, y + 0.4],
  ]),
];
const ZIGZAG: Point[] = [
  [0, 0],
  [0, 0.4],
  ...[0, 1, 2, 3].map((i): Point => [i % 2 ? -0.4 : 0.4, 0.55 + 0.3 * i]),
  [0, 1.6],
  [0, 1.9],
];
const SPIRAL = Array.from({ length: 25 }, (_, i): Point => [
  (0.25 + i / 32) * Math.sin(0.42 * i),
  (0.25 + i / 32) * Math.cos(0.42 * i),
]);

const DOWN: Point = [0, 1];

function symbolOf(
  { axes, holds, towards }: Bearing,
  sight: Sight,
  draw: (lines: Point[][], down: Point, solid?: boolean) => void,
): void {
  const away = heading(projected(towards, sight.axes), [0, 0], DOWN);
  const seen = axes.flatMap((axis, k) => {
    const flat = projected(axis, sight.axes);
    const line = heading([0, 0], flat);
    // Under the node where it can be, and otherwise on the side away from the members.
    const side = Math.abs(line[1]) > 0.5 ? line[1] : line[0] * away[0] + line[1] * away[1] || -line[0];
    return Math.hypot(...flat) > 0.3 && holds[k] !== 'granted'
      ? [{ hold: holds[k], down: shifted([0, 0], line, Math.sign(side)) }]
      : [];
  });
  const turns = axes.flatMap((axis, k) =>
    Math.abs(dot(axis, sight.axes.towardsEye)) > 0.3 && holds[3 + k] !== 'granted' ? [holds[3 + k]] : [],
  );
  const fixed = seen.filter(({ hold }) => hold === 'fixed').sort((a, b) => b.down[1] - a.down[1]);
  const slides = fixed.length < seen.length;
  const clamped = turns.length > 0 && turns.every((hold) => hold === 'fixed');
  for (const { hold, down } of seen) if (hold === 'spring') draw([ZIGZAG, ...ground(1.9)], down);
  if (turns.includes('spring')) draw([SPIRAL], DOWN);
  if (clamped) {
    const square: Point = Math.abs(away[0]) > 0.9 ? [Math.sign(away[0]), 0] : [0, away[1] < -0.9 ? -1 : 1];
    draw(slides ? [bar(0), ...ground(0.35)] : ground(0), (slides && fixed[0]?.down) || square);
  } else if (fixed.length > 0) {
    draw([TRIANGLE], fixed[0].down, true);
    draw(ground(slides ? 1.35 : 1), fixed[0].down);
  } else if (seen.every(({ hold }) => hold === 'free')) draw([[...circle([0, 0], 0.6), [0.6, 0]]], DOWN);
}

export function supportMarks(
  bearings: readonly Bearing[],
  sight: Sight,
  { palette, shows }: Scenery,
): Mark[] {
  const visible = bearings
    .map((bearing) => ({ bearing, at: onScreen(sight, bearing.at) }))
    .filter(({ bearing, at }) => isWithin(at, sight.size) && shows('node', bearing.node));
  const size = Math.max(5, Math.min(13, 55 / Math.sqrt(visible.length)));
  const [strokes, solids]: Point[][][] = [[], []];
  const taken = new Set<string>();
  for (const { bearing, at } of visible) {
    const spot = `${Math.round(at[0] / 4)} ${Math.round(at[1] / 4)} ${bearing.holds}`;
    if (taken.has(spot)) continue;
    taken.add(spot);
    symbolOf(bearing, sight, (lines, [dx, dy], solid) => {
      for (const line of lines)
        (solid ? solids : strokes).push(
          line.map(([x, y]) => shifted(at, [x * dy + y * dx, y * dy - x * dx], size)),
        );
    });
  }
  const width = size > 8 ? 1.3 : 0.9;
  return [
    { kind: 'path', lines: solids, fill: palette.support, opacity: 0.3, stroke: palette.support, width },
    { kind: 'path', lines: strokes, stroke: palette.support, width },
  ];
}
