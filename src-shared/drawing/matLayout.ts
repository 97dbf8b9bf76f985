/** Lays the flat mat on the paper, and finds room for its labels. */
import { polygonHull } from 'd3-polygon';
import type { FlatLath, MatBlock } from '../results/blocks.ts';
import { boxAround, nearestOnSegment, type Box, type Point } from './picture.ts';

export interface LaidLath {
  lath: FlatLath;
  start: Point;
  end: Point;
  /** The unit vector from start to end. */
  along: Point;
}

/** In metres, turned but not mirrored, with y down. */
export interface MatLayout {
  mat: MatBlock;
  laths: LaidLath[];
  box: Box;
}

/** Laths stay square to the paper unless turning them shrinks the box to this fraction of its area. */
const WORTH_TURNING = 0.85;

const turned = ([x, y]: Point, angle: number): Point => [
  x * Math.cos(angle) + y * Math.sin(angle),
  x * Math.sin(angle) - y * Math.cos(angle),
];

/** The direction on the mat that should run across the paper. The tightest box has a side along the hull. */
function tightestAngle(ends: [number, number][]): number {
  const hull = polygonHull(ends) ?? ends;
  const sides = (angle: number): [number, number] => {
    const { left, right, top, bottom } = boxAround(hull.map((point) => turned(point, angle)));
    return [right - left, bottom - top];
  };
  const area = (angle: number): number => sides(angle)[0] * sides(angle)[1];
  const edges = hull.map(([x, y], i) => {
    const [nextX, nextY] = hull[(i + 1) % hull.length];
    return Math.atan((nextY - y) / (nextX - x));
  });
  const tightest = edges.reduce((best, angle) => (area(angle) < area(best) ? angle : best), 0);
  const angle = area(tightest) < WORTH_TURNING * area(0) ? tightest : 0;
  const [width, height] = sides(angle);
  return height > 1.1 * width ? angle + (angle > 0 ? -Math.PI : Math.PI) / 2 : angle;
}

export function layOutMat(mat: MatBlock): MatLayout {
  const angle = tightestAngle(mat.laths.flatMap(({ start, end }) => [start, end]));
  const laths = mat.laths.map((lath): LaidLath => {
    const [start, end] = [turned(lath.start, angle), turned(lath.end, angle)];
    const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
    return {
      lath,
      start,
      end,
      along: length > 0 ? [(end[0] - start[0]) / length, (end[1] - start[1]) / length] : [1, 0],
    };
  });
  return {
    mat,
    laths,
    box: boxAround(laths.length > 0 ? laths.flatMap(({ start, end }) => [start, end]) : [[0, 0]]),
  };
}

export function lathNear({ laths }: MatLayout, point: Point, reach: number): FlatLath | undefined {
  let nearest: FlatLath | undefined;
  for (const { lath, start, end } of laths) {
    const { distance } = nearestOnSegment(point, start, end);
    if (distance < reach) [nearest, reach] = [lath, distance];
  }
  return nearest;
}

/**
 * Moves ascending positions as little as possible, in the sense of least squares, until they are `pitch` apart
 * and between `low` and `high`. It pools adjacent violators. They must have room.
 */
export function spread(wanted: readonly number[], pitch: number, low: number, high: number): number[] {
  const pools: { start: number; count: number }[] = [];
  wanted.forEach((position, index) => {
    let pool = { start: position - index * pitch, count: 1 };
    for (let last = pools.at(-1); last && last.start > pool.start; last = pools.at(-1)) {
      const count = last.count + pool.count;
      pool = { start: (last.start * last.count + pool.start * pool.count) / count, count };
      pools.pop();
    }
    pools.push(pool);
  });
  const latest = high - (wanted.length - 1) * pitch;
  return pools
    .flatMap(({ start, count }) => Array<number>(count).fill(Math.min(latest, Math.max(low, start))))
    .map((start, index) => start + index * pitch);
}
