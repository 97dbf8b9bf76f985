/** Finite rotations of triads that are stored as nine numbers: x, y, z. */
import type { Axes } from '../../../src-shared/geometry/memberAxes.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';

/**
 * Turns a frame by the rotation whose Cayley vector is w: about w, through 2 atan(|w|/2). For a small w
 * that is |w| to second order. The triad is made orthonormal again, so errors do not build up.
 */
export function turnFrame(frames: Float64Array, frame: number, wx: number, wy: number, wz: number): void {
  const at = 9 * frame;
  const factor = 1 / (1 + 0.25 * (wx * wx + wy * wy + wz * wz));
  for (let axis = at; axis <= at + 6; axis += 6) {
    const cx = wy * frames[axis + 2] - wz * frames[axis + 1];
    const cy = wz * frames[axis] - wx * frames[axis + 2];
    const cz = wx * frames[axis + 1] - wy * frames[axis];
    frames[axis] += factor * (cx + 0.5 * (wy * cz - wz * cy));
    frames[axis + 1] += factor * (cy + 0.5 * (wz * cx - wx * cz));
    frames[axis + 2] += factor * (cz + 0.5 * (wx * cy - wy * cx));
  }
  const squared =
    frames[at + 6] * frames[at + 6] + frames[at + 7] * frames[at + 7] + frames[at + 8] * frames[at + 8];
  const correction = 1.5 - 0.5 * squared;
  frames[at + 6] *= correction;
  frames[at + 7] *= correction;
  frames[at + 8] *= correction;
  squareUp(frames, frame, 2, 0);
}

/** Keeps the unit axis `kept`, makes axis `next` normal to it, and completes the triad. */
export function squareUp(frames: Float64Array, frame: number, kept: number, next: number): void {
  const a = 9 * frame + 3 * kept;
  const b = 9 * frame + 3 * next;
  const c = 9 * frame + 3 * (3 - kept - next);
  const ax = frames[a];
  const ay = frames[a + 1];
  const az = frames[a + 2];
  const along = ax * frames[b] + ay * frames[b + 1] + az * frames[b + 2];
  let bx = frames[b] - along * ax;
  let by = frames[b + 1] - along * ay;
  let bz = frames[b + 2] - along * az;
  const inverse = 1 / Math.sqrt(bx * bx + by * by + bz * bz);
  frames[b] = bx *= inverse;
  frames[b + 1] = by *= inverse;
  frames[b + 2] = bz *= inverse;
  const hand = next - kept === 1 || next - kept === -2 ? 1 : -1;
  frames[c] = hand * (ay * bz - az * by);
  frames[c + 1] = hand * (az * bx - ax * bz);
  frames[c + 2] = hand * (ax * by - ay * bx);
}

/** The Cayley vector of a rotation vector shorter than π. */
export function cayleyOf([x, y, z]: Vector): Vector {
  const angle = Math.hypot(x, y, z);
  const factor = angle > 0 ? (2 * Math.tan(angle / 2)) / angle : 1;
  return [factor * x, factor * y, factor * z];
}

/** The rotation vector, at most π long, that takes a frame from its state in `from` to that in `to`. */
export function rotationBetween(from: Float64Array, to: Float64Array, frame: number): Vector {
  const at = 9 * frame;
  const entry = (i: number, k: number): number =>
    to[at + i] * from[at + k] + to[at + 3 + i] * from[at + 3 + k] + to[at + 6 + i] * from[at + 6 + k];
  // The rows of 4 q qᵀ for the quaternion q = (w, x, y, z). The one with the largest diagonal is best conditioned.
  const [xx, yy, zz] = [entry(0, 0), entry(1, 1), entry(2, 2)];
  const [wx, wy, wz] = [entry(2, 1) - entry(1, 2), entry(0, 2) - entry(2, 0), entry(1, 0) - entry(0, 1)];
  const [xy, yz, zx] = [entry(0, 1) + entry(1, 0), entry(1, 2) + entry(2, 1), entry(2, 0) + entry(0, 2)];
  const rows = [
    [1 + xx + yy + zz, wx, wy, wz],
    [wx, 1 + xx - yy - zz, xy, zx],
    [wy, xy, 1 - xx + yy - zz, yz],
    [wz, zx, yz, 1 - xx - yy + zz],
  ];
  let best = 0;
  for (let i = 1; i < 4; i++) if (rows[i][i] > rows[best][best]) best = i;
  const [w, x, y, z] = rows[best];
  const sine = Math.hypot(x, y, z);
  const factor = sine > 0 ? ((w < 0 ? -2 : 2) * Math.atan2(sine, Math.abs(w))) / sine : 0;
  return [factor * x, factor * y, factor * z];
}

const [before, after] = [new Float64Array(9), new Float64Array(9)];

/** The rotation, at most π long, that takes one triad to another. */
export function rotationFrom(from: Axes, to: Axes): Vector {
  for (let axis = 0; axis < 3; axis++) {
    for (let k = 0; k < 3; k++) {
      before[3 * axis + k] = from[axis][k];
      after[3 * axis + k] = to[axis][k];
    }
  }
  return rotationBetween(before, after, 0);
}
