/**
 * A corotational beam with six degrees of freedom at each end, for rotations of any size and small strains. Axes are
 * the model's: x along the rod, z up its depth. Warping is ignored. With the chord p, its direction t, and the end
 * frames 1 and 2, its six strains are
 *
 *   u = |p| − L
 *   θy = k (z·t)    θz = −k (y·t)    k = 3/(2 + x·t)                    at each end
 *   φ = kφ (y₁·z₂ − y₂·z₁)/2         kφ = 3/(2 + (x₁·x₂ + y₁·y₂ + z₁·z₂ − 1)/2)
 *
 * These are the measures of D'Amico, Kermani and Zhang (Engineering Structures, 2014, Eqs. 17 to 24), with the factors
 * k added to turn their sines into angles, to fourth order. The laws of rodLaws.ts give an energy from them, and the
 * end actions are its exact gradient: the paper's Eqs. 29 to 35 are out of balance where EIy ≠ EIz.
 */
import type { int } from '../loops/compiled.ts';
import type { Actions, Pose } from '../structure/structure.ts';

/** Places in the state of a rod. The end at 2 takes the opposite of the force at 1. */
export const STRAINS = 0;
export const FORCE = 6;
export const START_MOMENT = 9;
export const END_MOMENT = 12;
export const SQUARED_ANGLES = 15;
/** The least cosine between the chord and the ends' x axes, or of the twist. */
const ALIGNMENT = 16;
/** The chord p, the inverse of its length, and the three factors k. */
const SPAN = 17;
/** Left to the rod's law. */
export const ENERGY = 24;
export const STATE_SIZE = 25;

/** Writes a rod's strains to its state. `links` has its two nodes and its two frames from `at` on. */
// prettier-ignore
export function strainRod(state: Float64Array, pose: Pose, links: Int32Array, at: int, length: number): void {
  const { positions, frames } = pose;
  const n1 = 3 * links[at], n2 = 3 * links[at + 1], f1 = 9 * links[at + 2], f2 = 9 * links[at + 3];

  const px = positions[n2] - positions[n1], py = positions[n2 + 1] - positions[n1 + 1], pz = positions[n2 + 2] - positions[n1 + 2];
  const squared = px * px + py * py + pz * pz;
  const chord = Math.sqrt(squared), inverse = 1 / chord;
  const tx = px * inverse, ty = py * inverse, tz = pz * inverse;

  const x1x = frames[f1], x1y = frames[f1 + 1], x1z = frames[f1 + 2];
  const y1x = frames[f1 + 3], y1y = frames[f1 + 4], y1z = frames[f1 + 5];
  const z1x = frames[f1 + 6], z1y = frames[f1 + 7], z1z = frames[f1 + 8];
  const x2x = frames[f2], x2y = frames[f2 + 1], x2z = frames[f2 + 2];
  const y2x = frames[f2 + 3], y2y = frames[f2 + 4], y2z = frames[f2 + 5];
  const z2x = frames[f2 + 6], z2y = frames[f2 + 7], z2z = frames[f2 + 8];

  const cos1 = x1x * tx + x1y * ty + x1z * tz;
  const cos2 = x2x * tx + x2y * ty + x2z * tz;
  const cosTwist = 0.5 * (x1x * x2x + x1y * x2y + x1z * x2z - 1 + y1x * y2x + y1y * y2y + y1z * y2z + z1x * z2x + z1y * z2y + z1z * z2z);
  const k1 = 3 / (2 + cos1), k2 = 3 / (2 + cos2), kTwist = 3 / (2 + cosTwist);
  const thetaY1 = k1 * (z1x * tx + z1y * ty + z1z * tz), thetaZ1 = -k1 * (y1x * tx + y1y * ty + y1z * tz);
  const thetaY2 = k2 * (z2x * tx + z2y * ty + z2z * tz), thetaZ2 = -k2 * (y2x * tx + y2y * ty + y2z * tz);
  const phi = 0.5 * kTwist * (y1x * z2x + y1y * z2y + y1z * z2z - y2x * z1x - y2y * z1y - y2z * z1z);

  state[STRAINS] = chord - length;
  state[STRAINS + 1] = phi;
  state[STRAINS + 2] = thetaY1;
  state[STRAINS + 3] = thetaY2;
  state[STRAINS + 4] = thetaZ1;
  state[STRAINS + 5] = thetaZ2;
  state[SQUARED_ANGLES] = thetaY1 * thetaY1 + thetaZ1 * thetaZ1 + thetaY2 * thetaY2 + thetaZ2 * thetaZ2;
  state[ALIGNMENT] = cos1 < cos2 ? (cos1 < cosTwist ? cos1 : cosTwist) : cos2 < cosTwist ? cos2 : cosTwist;
  state[SPAN] = px; state[SPAN + 1] = py; state[SPAN + 2] = pz; state[SPAN + 3] = inverse;
  state[SPAN + 4] = k1; state[SPAN + 5] = k2; state[SPAN + 6] = kTwist;
}

/** Completes that state with what the rod exerts on its ends, in global axes, when it has these six forces. */
// prettier-ignore
export function pushEnds(state: Float64Array, frames: Float64Array, links: Int32Array, at: int, forces: Float64Array): void {
  const f1 = 9 * links[at + 2], f2 = 9 * links[at + 3];
  const px = state[SPAN], py = state[SPAN + 1], pz = state[SPAN + 2], inverse = state[SPAN + 3];
  const tx = px * inverse, ty = py * inverse, tz = pz * inverse;
  const k1 = state[SPAN + 4], k2 = state[SPAN + 5], kTwist = state[SPAN + 6];
  const phi = state[STRAINS + 1], thetaY1 = state[STRAINS + 2], thetaY2 = state[STRAINS + 3], thetaZ1 = state[STRAINS + 4], thetaZ2 = state[STRAINS + 5];
  const x1x = frames[f1], x1y = frames[f1 + 1], x1z = frames[f1 + 2], x2x = frames[f2], x2y = frames[f2 + 1], x2z = frames[f2 + 2];
  const y1x = frames[f1 + 3], y1y = frames[f1 + 4], y1z = frames[f1 + 5], y2x = frames[f2 + 3], y2y = frames[f2 + 4], y2z = frames[f2 + 5];
  const z1x = frames[f1 + 6], z1y = frames[f1 + 7], z1z = frames[f1 + 8], z2x = frames[f2 + 6], z2y = frames[f2 + 7], z2z = frames[f2 + 8];
  const N = forces[0], T = forces[1], My1 = forces[2], My2 = forces[3], Mz1 = forces[4], Mz2 = forces[5];

  // a = ∂U/∂t through one end's angles
  const c1 = (My1 * thetaY1 + Mz1 * thetaZ1) * (1 / 3), c2 = (My2 * thetaY2 + Mz2 * thetaZ2) * (1 / 3);
  const a1x = k1 * (My1 * z1x - Mz1 * y1x - c1 * x1x), a2x = k2 * (My2 * z2x - Mz2 * y2x - c2 * x2x);
  const a1y = k1 * (My1 * z1y - Mz1 * y1y - c1 * x1y), a2y = k2 * (My2 * z2y - Mz2 * y2y - c2 * x2y);
  const a1z = k1 * (My1 * z1z - Mz1 * y1z - c1 * x1z), a2z = k2 * (My2 * z2z - Mz2 * y2z - c2 * x2z);

  // q = T ∂φ/∂(spin of frame 1) = (T kφ/2) [y₁ × (z₂ − φ y₂/3) − z₁ × (y₂ + φ z₂/3) − φ x₁ × x₂/3]
  const third = phi * (1 / 3), half = 0.5 * T * kTwist;
  const ux = z2x - third * y2x, uy = z2y - third * y2y, uz = z2z - third * y2z;
  const vx = y2x + third * z2x, vy = y2y + third * z2y, vz = y2z + third * z2z;
  const qx = half * (y1y * uz - y1z * uy - z1y * vz + z1z * vy - third * (x1y * x2z - x1z * x2y));
  const qy = half * (y1z * ux - y1x * uz - z1z * vx + z1x * vz - third * (x1z * x2x - x1x * x2z));
  const qz = half * (y1x * uy - y1y * ux - z1x * vy + z1y * vx - third * (x1x * x2y - x1y * x2x));

  const gx = a1x + a2x, gy = a1y + a2y, gz = a1z + a2z;
  const along = gx * tx + gy * ty + gz * tz;
  const pull = N * inverse;
  state[FORCE] = pull * px + (gx - along * tx) * inverse;
  state[FORCE + 1] = pull * py + (gy - along * ty) * inverse;
  state[FORCE + 2] = pull * pz + (gz - along * tz) * inverse;
  state[START_MOMENT] = a1z * ty - a1y * tz - qx;
  state[START_MOMENT + 1] = a1x * tz - a1z * tx - qy;
  state[START_MOMENT + 2] = a1y * tx - a1x * ty - qz;
  state[END_MOMENT] = a2z * ty - a2y * tz + qx;
  state[END_MOMENT + 1] = a2x * tz - a2z * tx + qy;
  state[END_MOMENT + 2] = a2y * tx - a2x * ty + qz;
}

/** Adds those to the actions on a structure. */
// prettier-ignore
export function addRodActions(actions: Actions, state: Float64Array, links: Int32Array, at: int): void {
  const { forces, moments } = actions;
  const n1 = 3 * links[at], n2 = 3 * links[at + 1], f1 = 3 * links[at + 2], f2 = 3 * links[at + 3];
  for (let k = 0; k < 3; k++) {
    forces[n1 + k] += state[FORCE + k];
    forces[n2 + k] -= state[FORCE + k];
    moments[f1 + k] += state[START_MOMENT + k];
    moments[f2 + k] += state[END_MOMENT + k];
  }
}

/** A frame that points backwards along its chord, or is upside down, costs no energy; such a state is false. −1 for none. */
export function firstReversed(state: Float64Array, pose: Pose, links: Int32Array): int {
  for (let at = 0; at < links.length; at += 4) {
    strainRod(state, pose, links, at, 0);
    if (!(state[ALIGNMENT] > 0)) return at >> 2;
  }
  return -1;
}

const spareState = new Float64Array(STATE_SIZE);

/** Writes for each rod the root of the sum of the squares of its four end angles. */
export function writeAngles(angles: Float64Array, pose: Pose, links: Int32Array): void {
  for (let rod = 0; rod < angles.length; rod++) {
    strainRod(spareState, pose, links, 4 * rod, 0);
    angles[rod] = Math.sqrt(spareState[SQUARED_ANGLES]);
  }
}
