/**
 * Stretch and bending of a rod under one axial force (Jau, Geometrically Nonlinear Finite Element Analysis of Space
 * Frames, 1985, ch. IV, V). The strains and forces are those of rodLaws.ts.
 *
 * With a = θ₁ + θ₂, b = θ₁ − θ₂ and x = −N L²/4EI in each plane, the energy is the stationary value over N of
 *
 *   N u − N² L/2EA + GJ φ²/2L + Σ (EI/2L) (g(x) a² + f(x) b²)
 *
 * The stability functions are c₁, c₂ = g ± f, and the bowing functions are their slopes, so the tangent is exact and
 * symmetric. The beam-column has f = √x cot √x and g = x/(1 − f), with Engesser's shear. The cubic has their first
 * two terms, which is the same as averaging its axial strain.
 */
import type { int } from '../loops/compiled.ts';

/** Of q = (1 − f)/x, from 2x f′ = f − f² − x. Beyond |x| = ½ the closed forms keep their digits. */
const SERIES = [1 / 3];
for (let n = 1; n < 14; n++)
  SERIES.push(SERIES.reduce((sum, term, i) => sum + term * SERIES[n - 1 - i], 0) / (2 * n + 3));

/** The functions have a pole at π². Past this they go on as parabolas, so that any trial state has forces. */
const GREATEST_THRUST = 8.5;

/** Writes f, f′, f″, g, g′, g″. */
// prettier-ignore
export function stabilityFunctions(thrust: number, ratio: number, out: Float64Array, at: number): void {
  const soft = ratio / 3;
  const held = Math.min(thrust, GREATEST_THRUST / (1 + GREATEST_THRUST * soft));
  const gain = 1 / (1 - held * soft);
  const x = held * gain, x1 = gain * gain, x2 = 2 * soft * gain * x1;
  let q = 0, q1 = 0, q2 = 0;
  if (Math.abs(x) < 0.5) {
    for (let n = Math.abs(x) < 0.01 ? 6 : SERIES.length - 1; n >= 0; n--) {
      q2 = q2 * x + 2 * q1;
      q1 = q1 * x + q;
      q = q * x + SERIES[n];
    }
  } else {
    const root = Math.sqrt(Math.abs(x));
    const f = root / (x > 0 ? Math.tan(root) : Math.tanh(root));
    const f1 = (f - f * f - x) / (2 * x), f2 = -(f1 * (1 + 2 * f) + 1) / (2 * x);
    q = (1 - f) / x;
    q1 = -(f1 + q) / x;
    q2 = -(f2 + 2 * q1) / x;
  }
  const f1 = -q - x * q1, g = 1 / (soft + q), slope = q1 * x1;
  out[at] = 1 - x * q;
  out[at + 1] = f1 * x1;
  out[at + 2] = f1 * x2 - (2 * q1 + x * q2) * x1 * x1;
  out[at + 3] = g;
  out[at + 4] = -g * g * slope;
  out[at + 5] = g * g * (2 * g * slope * slope - q2 * x1 * x1 - q1 * x2);
  for (let k = at, beyond = thrust - held; beyond > 0 && k < at + 6; k += 3) {
    out[k] += beyond * (out[k + 1] + 0.5 * beyond * out[k + 2]);
    out[k + 1] += beyond * out[k + 2];
  }
}

/** Those of both planes; then the axial force N, and its rate with the stretch. */
const functions = new Float64Array(14);
const THRUST = 12;
const gradient = new Float64Array(6);

/** What the law of a cubic or a beam-column rests on. */
export interface Constants {
  length: number;
  /** EA/L, GJ/L, and EI/L in each plane. */
  axial: number;
  twist: number;
  bendY: number;
  bendZ: number;
  /** The `shearRatio` in each plane. */
  ratioY: number;
  ratioZ: number;
  /** 1/L where the chord has Green's strain, and otherwise 0. */
  green: number;
}

/** Fills `functions` for the cubic. */
// prettier-ignore
export function takeCubic(law: Constants, strains: Float64Array): void {
  const L = law.length, F = functions;
  const u = strains[0] * (1 + 0.5 * law.green * strains[0]);
  const ay = strains[2] + strains[3], by = strains[2] - strains[3];
  const az = strains[4] + strains[5], bz = strains[4] - strains[5];
  const cy = L / (4 * law.bendY), cz = L / (4 * law.bendZ), sy = 1 / (1 + law.ratioY), sz = 1 / (1 + law.ratioZ);
  const f1 = -1 / 3, gy1 = -0.2 * sy * sy, gz1 = -0.2 * sz * sz;
  const N = law.axial * (u - 0.125 * L * (gy1 * ay * ay + f1 * by * by + gz1 * az * az + f1 * bz * bz));
  F[0] = 1 - N * cy * f1; F[1] = f1; F[3] = 3 * sy - N * cy * gy1; F[4] = gy1;
  F[6] = 1 - N * cz * f1; F[7] = f1; F[9] = 3 * sz - N * cz * gz1; F[10] = gz1;
  F[THRUST] = N; F[THRUST + 1] = law.axial;
}

/** Writes the forces other than the torque, from those `functions`. Returns their energy. */
// prettier-ignore
export function writeForces(law: Constants, strains: Float64Array, forces: Float64Array): number {
  const { bendY, bendZ, green } = law;
  const N = functions[THRUST], fy = functions[0], gy = functions[3], fz = functions[6], gz = functions[9];
  const ay = strains[2] + strains[3], by = strains[2] - strains[3];
  const az = strains[4] + strains[5], bz = strains[4] - strains[5];
  forces[0] = N * (1 + green * strains[0]);
  forces[2] = bendY * (gy * ay + fy * by);
  forces[3] = bendY * (gy * ay - fy * by);
  forces[4] = bendZ * (gz * az + fz * bz);
  forces[5] = bendZ * (gz * az - fz * bz);
  const bending = bendY * (gy * ay * ay + fy * by * by) + bendZ * (gz * az * az + fz * bz * bz);
  return N * (strains[0] * (1 + 0.5 * green * strains[0])) + 0.5 * (bending - (N * N) / law.axial);
}

/** Adds their tangent. */
// prettier-ignore
export function addLawTangent(law: Constants, strains: Float64Array, tangent: Float64Array): void {
  const L = law.length, F = functions;
  const ay = strains[2] + strains[3], by = strains[2] - strains[3];
  const az = strains[4] + strains[5], bz = strains[4] - strains[5];
  gradient[0] = 1 + law.green * strains[0];
  gradient[2] = -0.25 * L * (F[4] * ay + F[1] * by);
  gradient[3] = -0.25 * L * (F[4] * ay - F[1] * by);
  gradient[4] = -0.25 * L * (F[10] * az + F[7] * bz);
  gradient[5] = -0.25 * L * (F[10] * az - F[7] * bz);
  addSquare(tangent, F[THRUST + 1], gradient);
  tangent[0] += F[THRUST] * law.green;
  addBending(tangent, 0, law.bendY * F[3], law.bendY * F[0]);
  addBending(tangent, 1, law.bendZ * F[9], law.bendZ * F[6]);
}

/** Adds the stiffness in bending that a force along the chord gives. */
export function addThrust(law: Constants, force: number, tangent: Float64Array, stretch: number): void {
  const work = (force * law.length) / (1 + law.green * stretch);
  addBending(tangent, 0, work / (20 * (1 + law.ratioY) * (1 + law.ratioY)), work / 12);
  addBending(tangent, 1, work / (20 * (1 + law.ratioZ) * (1 + law.ratioZ)), work / 12);
}

/** Goes on from the cubic's `functions` to those of the beam-column. */
// prettier-ignore
export function takeBeamColumn(law: Constants, strains: Float64Array): void {
  const { length: L, axial } = law;
  const F = functions, cy = L / (4 * law.bendY), cz = L / (4 * law.bendZ);
  const ay = strains[2] + strains[3], by = strains[2] - strains[3];
  const az = strains[4] + strains[5], bz = strains[4] - strains[5];
  let N = F[THRUST], stiffness = axial;
  // The misfit in length is convex in N, so Newton's method closes in from one side.
  for (let round = 0, settled = false; round < 60; round++) {
    stabilityFunctions(-N * cy, law.ratioY, F, 0);
    stabilityFunctions(-N * cz, law.ratioZ, F, 6);
    const bow = -0.125 * L * (F[4] * ay * ay + F[1] * by * by + F[10] * az * az + F[7] * bz * bz);
    const yielding = cy * (F[5] * ay * ay + F[2] * by * by) + cz * (F[11] * az * az + F[8] * bz * bz);
    stiffness = 1 / (1 / axial - 0.125 * L * yielding);
    const change = stiffness * (strains[0] + bow - N / axial);
    N += change;
    const size = Math.abs(change) * Math.max(cy, cz);
    if (settled || !(size > 1e-14)) break;
    settled = size < 1e-7 * (1 + Math.abs(N) * Math.max(cy, cz));
  }
  F[THRUST] = N; F[THRUST + 1] = stiffness;
}

export function addSquare(tangent: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < 6; i++)
    for (let j = 0; j < 6; j++) tangent[6 * i + j] += factor * vector[i] * vector[j];
}

/** The stiffnesses are those of θ₁ + θ₂ and of θ₁ − θ₂. */
export function addBending(tangent: Float64Array, plane: int, ofSum: number, ofDifference: number): void {
  const at = 14 * (1 + plane);
  tangent[at] += ofSum + ofDifference;
  tangent[at + 7] += ofSum + ofDifference;
  tangent[at + 1] += ofSum - ofDifference;
  tangent[at + 6] += ofSum - ofDifference;
}
