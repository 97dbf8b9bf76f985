/**
 * The exact tangent of a rod's kinematics, which rodKinematics.ts sets out. Each angle is k(c) s, where s and c are dot products
 * of unit vectors and k = 3/(2 + c), so all derivatives follow from those of a dot product. They are worked out for
 * the chord d and the spins w₁ and w₂, nine in all, and then spread over the two ends.
 */
import { addScaled, dot, scale, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import type { int } from '../loops/compiled.ts';
import type { Pose } from '../structure/structure.ts';

/** Where the first spin, the chord's motion and the second spin begin among the twelve rows. */
const FIRST = 3;
const CHORD = 6;
const SECOND = 9;

/** The gradients of the six strains, twelve places each. */
const slopes = new Float64Array(6 * 12);
const whole = new Float64Array(144);
/** The chord's direction and the inverse of its length; then vectors that a loop reads by component. */
const line = new Float64Array(4);
const held = new Float64Array(15);

// prettier-ignore
function takeChord(positions: Float64Array, start: int, end: int): void {
  const x = positions[3 * end] - positions[3 * start], y = positions[3 * end + 1] - positions[3 * start + 1], z = positions[3 * end + 2] - positions[3 * start + 2];
  const inverse = 1 / Math.sqrt(x * x + y * y + z * z);
  line[0] = x * inverse; line[1] = y * inverse; line[2] = z * inverse; line[3] = inverse;
}

/** The first node moves the chord as the second does, but backwards. */
function spread(): Float64Array {
  for (let at = 12 * FIRST; at < 144; at += 12) {
    whole[at] = -whole[at + CHORD];
    whole[at + 1] = -whole[at + CHORD + 1];
    whole[at + 2] = -whole[at + CHORD + 2];
  }
  for (let at = 0; at < 36; at++) whole[at] = -whole[12 * CHORD + at];
  return whole;
}

export interface RodPose {
  /** The direction and length of the chord. */
  t: Vector;
  chord: number;
  frames: Float64Array;
  first: number;
  second: number;
}

/** The slopes of one end's two angles, and their curvature under its moments. */
// prettier-ignore
function addEnd(frames: Float64Array, f: int, end: int, forces: Float64Array): void {
  const spin = end === 0 ? FIRST : SECOND;
  const tx = line[0], ty = line[1], tz = line[2], inverse = line[3];
  const xx = frames[f], xy = frames[f + 1], xz = frames[f + 2];
  const cosine = xx * tx + xy * ty + xz * tz, k = 3 / (2 + cosine);
  // Each angle changes as a·t does for a fixed a. The sum s weighs those with the moments.
  let sx: number = 0, sy: number = 0, sz: number = 0;
  for (let plane = 0; plane < 2; plane++) {
    const strain = 2 + 2 * plane + end, axis = f + 6 - 3 * plane, signed = plane === 0 ? k : -k;
    const third = (k / 3) * (frames[axis] * tx + frames[axis + 1] * ty + frames[axis + 2] * tz);
    const ax = signed * (frames[axis] - third * xx), ay = signed * (frames[axis + 1] - third * xy), az = signed * (frames[axis + 2] - third * xz);
    const along = ax * tx + ay * ty + az * tz, d = 12 * strain + CHORD, w = 12 * strain + spin;
    slopes[d] = (ax - along * tx) * inverse; slopes[d + 1] = (ay - along * ty) * inverse; slopes[d + 2] = (az - along * tz) * inverse;
    slopes[w] = ay * tz - az * ty; slopes[w + 1] = az * tx - ax * tz; slopes[w + 2] = ax * ty - ay * tx;
    sx += forces[strain] * ax; sy += forces[strain] * ay; sz += forces[strain] * az;
  }
  // g and n are the slopes of s·t with the chord and the spin. c and m are those of the cosine, times −k/3.
  const along = sx * tx + sy * ty + sz * tz, share = -k / 3;
  const gx = (sx - along * tx) * inverse, gy = (sy - along * ty) * inverse, gz = (sz - along * tz) * inverse;
  const nx = sy * tz - sz * ty, ny = sz * tx - sx * tz, nz = sx * ty - sy * tx;
  const mx = share * (xy * tz - xz * ty), my = share * (xz * tx - xx * tz), mz = share * (xx * ty - xy * tx);
  // The turning of the chord adds −t/|d| to c.
  const ofX = share * inverse, ofT = (share * cosine + 1) * inverse;
  const cx = ofX * xx - ofT * tx, cy = ofX * xy - ofT * ty, cz = ofX * xz - ofT * tz;
  held[0] = gx; held[1] = gy; held[2] = gz; held[3] = nx; held[4] = ny; held[5] = nz;
  held[6] = cx; held[7] = cy; held[8] = cz; held[9] = mx; held[10] = my; held[11] = mz;
  held[12] = sx; held[13] = sy; held[14] = sz;
  const taut = along * inverse * inverse;
  for (let i = 0; i < 3; i++) {
    const g = held[i], n = held[3 + i], c = held[6 + i], m = held[9 + i], s = held[12 + i], t = taut * line[i];
    const dd = 12 * (CHORD + i) + CHORD, ww = 12 * (spin + i) + spin, wd = 12 * (spin + i) + CHORD, dw = 12 * CHORD + spin + i;
    whole[dd] += g * cx + c * gx + t * tx; whole[dd + 1] += g * cy + c * gy + t * ty; whole[dd + 2] += g * cz + c * gz + t * tz;
    whole[dd + i] -= taut;
    whole[ww] += n * mx + m * nx + s * tx; whole[ww + 1] += n * my + m * ny + s * ty; whole[ww + 2] += n * mz + m * nz + s * tz;
    whole[ww + i] -= along;
    whole[dw] = whole[wd] = n * cx + m * gx + inverse * (i === 1 ? sz : i === 2 ? -sy : 0);
    whole[dw + 12] = whole[wd + 1] = n * cy + m * gy + inverse * (i === 2 ? sx : i === 0 ? -sz : 0);
    whole[dw + 24] = whole[wd + 2] = n * cz + m * gz + inverse * (i === 0 ? sy : i === 1 ? -sx : 0);
  }
}

/** The twist changes as Σ u·v does, over the axes u of the first frame and fixed blends v of the second's. */
// prettier-ignore
function addTwist(F: Float64Array, a: int, b: int, forces: Float64Array): void {
  let trace: number = 0, sine: number = 0;
  for (let i = 0; i < 3; i++) {
    trace += F[a + i] * F[b + i] + F[a + 3 + i] * F[b + 3 + i] + F[a + 6 + i] * F[b + 6 + i];
    sine += F[a + 3 + i] * F[b + 6 + i] - F[b + 3 + i] * F[a + 6 + i];
  }
  const k = 3 / (2 + (trace - 1) / 2), third = (k * sine) / 6, torque = forces[1];
  for (let j = 0; j < 3; j++) {
    const x = -0.5 * k * third * F[b + j], y = 0.5 * k * (F[b + 6 + j] - third * F[b + 3 + j]), z = -0.5 * k * (F[b + 3 + j] + third * F[b + 6 + j]);
    held[j] = F[a] * x + F[a + 3] * y + F[a + 6] * z;
    held[3 + j] = F[a + 1] * x + F[a + 4] * y + F[a + 7] * z;
    held[6 + j] = F[a + 2] * x + F[a + 5] * y + F[a + 8] * z;
  }
  // `held` has Σ u ⊗ v. It gains the slope of the twist, and that of its cosine times −k/3.
  for (let i = 0; i < 3; i++) {
    const p = i === 2 ? 0 : i + 1, q = 3 - i - p;
    slopes[12 + FIRST + i] = held[9 + i] = held[3 * p + q] - held[3 * q + p];
    slopes[12 + SECOND + i] = -held[9 + i];
    held[12 + i] = (-k / 6) * (F[a + p] * F[b + q] - F[a + q] * F[b + p] + F[a + 3 + p] * F[b + 3 + q] - F[a + 3 + q] * F[b + 3 + p] + F[a + 6 + p] * F[b + 6 + q] - F[a + 6 + q] * F[b + 6 + p]);
  }
  const along = held[0] + held[4] + held[8];
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      const entry = torque * (held[3 * i + j] - (i === j ? along : 0) + held[9 + i] * held[12 + j] + held[12 + i] * held[9 + j]);
      whole[12 * (FIRST + i) + FIRST + j] += entry;
      whole[12 * (SECOND + i) + FIRST + j] = whole[12 * (FIRST + j) + SECOND + i] = -entry;
      whole[12 * (SECOND + j) + SECOND + i] += entry;
    }
  }
}

/** Adds Sᵀ D S, for the slopes S and the tangent D of the law. */
// prettier-ignore
function addLaw(D: Float64Array): void {
  const S = slopes;
  for (let j = FIRST; j < 12; j++) {
    const u = S[j], phi = S[12 + j], y1 = S[24 + j], y2 = S[36 + j], z1 = S[48 + j], z2 = S[60 + j];
    const N = D[0] * u + D[1] * phi + D[2] * y1 + D[3] * y2 + D[4] * z1 + D[5] * z2;
    const T = D[6] * u + D[7] * phi + D[8] * y1 + D[9] * y2 + D[10] * z1 + D[11] * z2;
    const My1 = D[12] * u + D[13] * phi + D[14] * y1 + D[15] * y2 + D[16] * z1 + D[17] * z2;
    const My2 = D[18] * u + D[19] * phi + D[20] * y1 + D[21] * y2 + D[22] * z1 + D[23] * z2;
    const Mz1 = D[24] * u + D[25] * phi + D[26] * y1 + D[27] * y2 + D[28] * z1 + D[29] * z2;
    const Mz2 = D[30] * u + D[31] * phi + D[32] * y1 + D[33] * y2 + D[34] * z1 + D[35] * z2;
    for (let i = 0; i < 3; i++) {
      const a = FIRST + i, d = CHORD + i, b = SECOND + i;
      whole[12 * a + j] += S[12 + a] * T + S[24 + a] * My1 + S[48 + a] * Mz1;
      whole[12 * d + j] += S[d] * N + S[24 + d] * My1 + S[36 + d] * My2 + S[48 + d] * Mz1 + S[60 + d] * Mz2;
      whole[12 * b + j] += S[12 + b] * T + S[36 + b] * My2 + S[60 + b] * Mz2;
    }
  }
}

/**
 * 12 × 12, from the six forces and their tangent. `links` has the rod's nodes and frames from `at` on.
 * The next call overwrites it.
 */
export function rodTangent(
  pose: Pose,
  links: Int32Array,
  at: int,
  forces: Float64Array,
  tangent: Float64Array,
): Float64Array {
  const { positions, frames } = pose;
  takeChord(positions, links[at], links[at + 1]);
  const taut = forces[0] * line[3];
  for (let i = 0; i < 3; i++) {
    slopes[CHORD + i] = line[i];
    for (let j = 0; j < 3; j++) {
      whole[12 * (CHORD + i) + CHORD + j] = taut * ((i === j ? 1 : 0) - line[i] * line[j]);
      whole[12 * (FIRST + i) + FIRST + j] = whole[12 * (SECOND + i) + SECOND + j] = 0;
    }
  }
  addEnd(frames, 9 * links[at + 2], 0, forces);
  addEnd(frames, 9 * links[at + 3], 1, forces);
  addTwist(frames, 9 * links[at + 2], 9 * links[at + 3], forces);
  addLaw(tangent);
  return spread();
}

/**
 * The tangent of loads whose work is Σ lever · (x − t) over both ends. `levers` has the two from `from` on.
 * The next call overwrites it.
 */
export function leverTangent(
  { positions, frames }: Pose,
  links: Int32Array,
  at: number,
  levers: Float64Array,
  from: number,
): Float64Array {
  takeChord(positions, links[at], links[at + 1]);
  whole.fill(0);
  for (let end = 0; end < 2; end++) {
    const x = 9 * links[at + 2 + end];
    const lever = from + 3 * end;
    const spin = end === 0 ? FIRST : SECOND;
    const curving = line[3] * line[3];
    let alongAxis = 0;
    let alongChord = 0;
    for (let k = 0; k < 3; k++) {
      alongAxis += levers[lever + k] * frames[x + k];
      alongChord += levers[lever + k] * line[k];
    }
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        whole[12 * (spin + i) + spin + j] = -frames[x + i] * levers[lever + j];
        whole[12 * (CHORD + i) + CHORD + j] +=
          curving * (line[i] * (3 * alongChord * line[j] - levers[lever + j]) - levers[lever + i] * line[j]);
      }
      whole[13 * (spin + i)] += alongAxis;
      whole[13 * (CHORD + i)] -= curving * alongChord;
    }
  }
  return spread();
}

export function rodPose({ positions, frames }: Pose, [start, end, first, second]: Iterable<number>): RodPose {
  const span = addScaled(vectorAt(positions, end), vectorAt(positions, start), -1);
  const chord = Math.sqrt(dot(span, span));
  return { t: scale(span, 1 / chord), chord, frames, first, second };
}
