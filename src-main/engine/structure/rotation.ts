/** Finite rotations of triads that are stored as nine numbers: x, y, z. */
import type { Axes } from '../../../src-shared/geometry/memberAxes.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import type { int } from '../loops/compiled.ts';

/**
 * Turns a frame by the rotation whose Cayley vector is w: about w, through 2 atan(|w|/2). For a small w
 * that is |w| to second order. The triad is made orthonormal again, so errors do not build up.
 */
export function turnFrame(frames: Float64Array, frame: int, wx: number, wy: number, wz: number): void {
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
export function squareUp(frames: Float64Array, frame: int, kept: int, next: int): void {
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
  const hand: number = next - kept === 1 || next - kept === -2 ? 1 : -1;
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

/** The entry (i, k) of the rotation that takes the frame at this place in `from` to that in `to`. */
function entryOf(from: Float64Array, to: Float64Array, at: int, i: int, k: int): number {
  return to[at + i] * from[at + k] + to[at + 3 + i] * from[at + 3 + k] + to[at + 6 + i] * from[at + 6 + k];
}

/** Writes the rotation vector, at most π long, that takes a frame from its state in `from` to that in `to`. */
// prettier-ignore
export function writeRotation(out: Float64Array, place: int, from: Float64Array, to: Float64Array, frame: int): void {
  const at = 9 * frame;
  const xx = entryOf(from, to, at, 0, 0), xy = entryOf(from, to, at, 0, 1), xz = entryOf(from, to, at, 0, 2);
  const yx = entryOf(from, to, at, 1, 0), yy = entryOf(from, to, at, 1, 1), yz = entryOf(from, to, at, 1, 2);
  const zx = entryOf(from, to, at, 2, 0), zy = entryOf(from, to, at, 2, 1), zz = entryOf(from, to, at, 2, 2);
  // A row of 4 q qᵀ for the quaternion q = (w, x, y, z). The one with the largest diagonal is best conditioned.
  const ofW = 1 + xx + yy + zz, ofX = 1 + xx - yy - zz, ofY = 1 - xx + yy - zz, ofZ = 1 - xx - yy + zz;
  let best = ofW, w = ofW, x = zy - yz, y = xz - zx, z = yx - xy;
  if (ofX > best) { best = x = ofX; w = zy - yz; y = xy + yx; z = zx + xz; }
  if (ofY > best) { best = y = ofY; w = xz - zx; x = xy + yx; z = yz + zy; }
  if (ofZ > best) { z = ofZ; w = yx - xy; x = zx + xz; y = yz + zy; }
  const sine = Math.sqrt(x * x + y * y + z * z);
  const factor = sine > 0 ? (Math.atan2(sine, Math.abs(w)) * (w < 0 ? -2 : 2)) / sine : 0;
  out[place] = factor * x; out[place + 1] = factor * y; out[place + 2] = factor * z;
}

const rotation = new Float64Array(3);

/** The same, as a vector. */
export function rotationBetween(from: Float64Array, to: Float64Array, frame: number): Vector {
  writeRotation(rotation, 0, from, to, frame);
  return [rotation[0], rotation[1], rotation[2]];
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
