/** A piece of surface near a point, as a height over a plane that is quadratic in the two directions. */
import { axesFrom } from './memberAxes.ts';
import { addScaled, cross, dot, subtract, unit, type Vector } from './vector.ts';

export interface Patch {
  origin: Vector;
  u: Vector;
  v: Vector;
  normal: Vector;
  /** The height is uu u² + uv u v + vv v². */
  uu: number;
  uv: number;
  vv: number;
}

/** Solves a small positive definite system, given as rows that end with their right-hand side. */
function solve(rows: number[][]): number[] {
  const n = rows.length;
  for (let pivot = 0; pivot < n; pivot++) {
    for (let row = 0; row < n; row++) {
      const factor = row === pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
      for (let k = pivot; k <= n; k++) rows[row][k] -= factor * rows[pivot][k];
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}

/** One least-squares fit of slope and curvature, weighted towards near points. It returns the corrected normal. */
function fitOnce(origin: Vector, normal: Vector, points: readonly Vector[]): Patch {
  const [u, v] = axesFrom(cross(normal, Math.abs(normal[0]) < 0.8 ? [1, 0, 0] : [0, 1, 0]), normal);
  const rows = Array.from({ length: 5 }, () => [0, 0, 0, 0, 0, 0]);
  for (const point of points) {
    const d = subtract(point, origin);
    const [a, b, squared] = [dot(d, u), dot(d, v), dot(d, d)];
    if (squared === 0) continue;
    const terms = [a, b, a * a, a * b, b * b, dot(d, normal)];
    for (let i = 0; i < 5; i++)
      for (let k = 0; k < 6; k++) rows[i][k] += (terms[i] * terms[k]) / squared ** 2;
  }
  // Where the points cannot tell slope from curvature, as across a strip one face wide, prefer slope.
  for (let i = 0; i < 5; i++) rows[i][i] += i < 2 ? 1e-9 * (rows[0][0] + rows[1][1]) + 1e-30 : 1e-3;
  const [slopeU, slopeV, uu, uv, vv] = solve(rows);
  const corrected = unit(addScaled(addScaled(normal, u, -slopeU), v, -slopeV));
  const [alongU, alongV] = axesFrom(addScaled(u, normal, slopeU), corrected);
  return { origin, u: alongU, v: alongV, normal: corrected, uu, uv, vv };
}

/** The patch through `origin` that best fits the points around it, starting from a rough unit normal. */
export function fitPatch(origin: Vector, normal: Vector, points: readonly Vector[]): Patch {
  return fitOnce(origin, fitOnce(origin, normal, points).normal, points);
}

/** Moves a point along the patch's normal until it lies on the patch. */
export function ontoPatch({ origin, u, v, normal, uu, uv, vv }: Patch, point: Vector): Vector {
  const d = subtract(point, origin);
  const [a, b] = [dot(d, u), dot(d, v)];
  return addScaled(point, normal, uu * a * a + uv * a * b + vv * b * b - dot(d, normal));
}
