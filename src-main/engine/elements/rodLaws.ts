/**
 * The forces in a rod from its six strains: the stretch of its chord u, its twist φ, and its end angles from the
 * chord θy₁, θy₂, θz₁, θz₂ (Jau, Geometrically Nonlinear Finite Element Analysis of Space Frames, 1985, ch. IV, V).
 *
 * With a = θ₁ + θ₂, b = θ₁ − θ₂ and x = −N L²/4EI in each plane, the energy is the stationary value over N of
 *
 *   N u − N² L/2EA + GJ φ²/2L + Σ (EI/2L) (g(x) a² + f(x) b²)
 *
 * The stability functions are c₁, c₂ = g ± f, and the bowing functions are their slopes, so the tangent is exact and
 * symmetric. The beam-column has f = √x cot √x and g = x/(1 − f), with Engesser's shear. The cubic has their first
 * two terms, which is the same as averaging its axial strain. The rod is the cubic with Green's strain in the chord.
 * The pointwise cubic is Jau's Eq. 4.23, which locks.
 *
 * Each end's angles are in its own frame, and twist turns one frame against the other. The rod ignores that. The
 * others turn the angles inwards by a quarter of the twist, which makes them the rotation vectors of the ends in
 * Jau's element frame, midway between the two.
 */
import type { TwoNodeElement } from '../../../src-shared/model/spaceTime.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { curvedLinkLaw } from './curvedLink.ts';

export type Formulation =
  TwoNodeElement | 'secondOrder' | 'fibre' | 'beamColumn' | 'cubic' | 'cubicPointwise' | 'rod' | 'curvedLink';

export interface RodStiffness {
  EA: number;
  EIy: number;
  EIz: number;
  GJ: number;
  /** 1/GA for the shear that goes with bending about y, and about z. */
  shear?: readonly [number, number];
}

/** 12 EI/(GA L²) for bending about y (0) or z (1). */
export const shearRatio = ({ EIy, EIz, shear }: RodStiffness, length: number, plane: number): number =>
  shear ? (12 * (plane === 0 ? EIy : EIz) * shear[plane]) / (length * length) : 0;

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

/** The share of the twist φ by which the first end's angles are turned. The second's go the other way. */
const INWARDS = -1 / 4;

/** The cosine and sine of that turn, and its rate with φ. */
const turn = new Float64Array(3);

/** Carries six values that do work on the turned `strains` back to the strains as they were. */
function turnBack(strains: Float64Array, values: Float64Array, from: number, stride: number): void {
  for (let end = 0, sign = 1; end < 2; end++, sign = -1) {
    const y = values[from + (2 + end) * stride];
    const z = values[from + (4 + end) * stride];
    values[from + stride] += sign * turn[2] * (y * strains[4 + end] - z * strains[2 + end]);
    values[from + (2 + end) * stride] = turn[0] * y - sign * turn[1] * z;
    values[from + (4 + end) * stride] = turn[0] * z + sign * turn[1] * y;
  }
}

/** The stiffness that moments gain from that turn, between the twist and the end angles. */
function addTurning(rate: number, forces: Float64Array, tangent: Float64Array): void {
  for (let k = 2; k < 6; k++) {
    const entry = (k & 1 ? -rate : rate) * (k < 4 ? -forces[k + 2] : forces[k - 2]);
    tangent[6 + k] += entry;
    tangent[6 * k + 1] += entry;
  }
}

const functions = new Float64Array(12);
const gradient = new Float64Array(6);
const RULE = gaussLegendre(5);

/** How far a cubic with these end angles is longer than its chord. */
export const bowOf = (length: number, [, , y1, y2, z1, z2]: readonly number[]): number =>
  (length / 30) * (2 * (y1 * y1 + y2 * y2 + z1 * z1 + z2 * z2) - y1 * y2 - z1 * z2);

/** The slope of `bowOf` with strain k, which is an end angle. */
export const bowSlope = (length: number, strains: ArrayLike<number>, k: number): number =>
  (length / 30) * (4 * strains[k] - strains[k ^ 1]);

export class RodLaw {
  readonly length: number;
  readonly formulation: Formulation;
  /** EA/L, GJ/L, and EI/L in each plane. */
  readonly axial: number;
  readonly twist: number;
  readonly bendY: number;
  readonly bendZ: number;
  private readonly inwards: number;
  private readonly ratioY: number;
  private readonly ratioZ: number;
  /** The strains at which it has no force, where those are not zero. It is then a shallow arch. */
  rest: readonly number[] | undefined = undefined;
  /** Forces that its rod adds to those of `respond`. */
  locked: readonly number[] | undefined = undefined;
  /** The share of its stiffness that creep has left for forces that have lasted. */
  relaxed = 1;

  constructor(stiffness: RodStiffness, length: number, formulation: Formulation, inwards: number = INWARDS) {
    this.length = length;
    this.formulation = formulation;
    this.axial = stiffness.EA / length;
    this.twist = stiffness.GJ / length;
    this.bendY = stiffness.EIy / length;
    this.bendZ = stiffness.EIz / length;
    this.inwards = formulation === 'rod' ? 0 : inwards;
    this.ratioY = shearRatio(stiffness, length, 0);
    this.ratioZ = shearRatio(stiffness, length, 1);
  }

  /** Writes the six forces, and their 6 × 6 tangent if asked. Returns the energy. Overwrites `strains`. */
  respond(strains: Float64Array, forces: Float64Array, tangent?: Float64Array): number {
    if (this.formulation === 'curvedLink') return curvedLinkLaw(this, strains, forces, tangent);
    const { rest, length } = this;
    if (rest) {
      for (let k = 0; k < 6; k++) strains[k] -= rest[k];
      for (let k = 2; k < 6; k++) strains[0] += bowSlope(length, rest, k) * strains[k];
    }
    const { inwards } = this;
    if (inwards !== 0) {
      turn[0] = Math.cos(inwards * strains[1]);
      turn[1] = Math.sin(inwards * strains[1]);
      turn[2] = inwards;
      for (let end = 0, sine = turn[1]; end < 2; end++, sine = -sine) {
        const y = strains[2 + end];
        strains[2 + end] = turn[0] * y + sine * strains[4 + end];
        strains[4 + end] = turn[0] * strains[4 + end] - sine * y;
      }
    }
    tangent?.fill(0);
    const energy = this.deform(strains, forces, tangent);
    if (inwards !== 0) {
      for (let k = 2; tangent && k < 6; k++) tangent[7] -= inwards * inwards * forces[k] * strains[k];
      for (let k = 0; tangent && k < 6; k++) turnBack(strains, tangent, k, 6);
      for (let k = 0; tangent && k < 6; k++) turnBack(strains, tangent, 6 * k, 1);
      turnBack(strains, forces, 0, 1);
      if (tangent) addTurning(inwards, forces, tangent);
    }
    for (let k = 2; rest && k < 6; k++) {
      const slope = bowSlope(length, rest, k);
      forces[k] += slope * forces[0];
      for (let j = 0; tangent && j < 6; j++) tangent[6 * k + j] += slope * tangent[j];
      for (let i = 0; tangent && i < 6; i++) tangent[6 * i + k] += slope * tangent[6 * i];
    }
    return energy;
  }

  /** The same, from strains that count from rest and have been turned inwards. The tangent comes as zeros. */
  protected deform(strains: Float64Array, forces: Float64Array, tangent?: Float64Array): number {
    const energy =
      this.formulation === 'cubicPointwise'
        ? this.pointwise(strains, forces, tangent)
        : this.averaged(strains, forces, tangent);
    return energy + this.twisted(strains, forces, tangent);
  }

  protected twisted(strains: Float64Array, forces: Float64Array, tangent?: Float64Array): number {
    forces[1] = this.twist * strains[1];
    if (tangent) tangent[7] = this.twist;
    return 0.5 * forces[1] * strains[1];
  }

  /** The part of the tangent that is in proportion to the forces, as linear buckling has it. */
  stressTangent(forces: Float64Array, tangent: Float64Array): void {
    addTurning(this.inwards, forces, tangent.fill(0));
    this.addThrust(forces[0], tangent);
  }

  /** The stiffness in bending that a force along the chord gives. */
  addThrust(force: number, tangent: Float64Array, stretch: number = 0): void {
    const work = (force * this.length) / (this.formulation === 'rod' ? 1 + stretch / this.length : 1);
    addBending(tangent, 0, work / (20 * (1 + this.ratioY) ** 2), work / 12);
    addBending(tangent, 1, work / (20 * (1 + this.ratioZ) ** 2), work / 12);
  }

  // prettier-ignore
  private averaged(strains: Float64Array, forces: Float64Array, tangent?: Float64Array): number {
    const { length: L, axial, bendY, bendZ } = this;
    const green = this.formulation === 'rod' ? 1 / L : 0;
    const u = strains[0] * (1 + 0.5 * green * strains[0]);
    const ay = strains[2] + strains[3], by = strains[2] - strains[3];
    const az = strains[4] + strains[5], bz = strains[4] - strains[5];
    const cy = L / (4 * bendY), cz = L / (4 * bendZ), sy = 1 / (1 + this.ratioY), sz = 1 / (1 + this.ratioZ);
    let fy1 = -1 / 3, fz1 = -1 / 3, gy1 = -0.2 * sy * sy, gz1 = -0.2 * sz * sz;
    let N = axial * (u - 0.125 * L * (gy1 * ay * ay + fy1 * by * by + gz1 * az * az + fz1 * bz * bz));
    let fy = 1 - N * cy * fy1, gy = 3 * sy - N * cy * gy1, fz = 1 - N * cz * fz1, gz = 3 * sz - N * cz * gz1;
    let stiffness = axial;
    // The misfit in length is convex in N, so Newton's method closes in from one side.
    for (let round = 0, settled = false; this.formulation === 'beamColumn' && round < 60; round++) {
      const F = functions;
      stabilityFunctions(-N * cy, this.ratioY, F, 0);
      stabilityFunctions(-N * cz, this.ratioZ, F, 6);
      fy = F[0]; fy1 = F[1]; gy = F[3]; gy1 = F[4];
      fz = F[6]; fz1 = F[7]; gz = F[9]; gz1 = F[10];
      const bow = -0.125 * L * (gy1 * ay * ay + fy1 * by * by + gz1 * az * az + fz1 * bz * bz);
      const yielding = cy * (F[5] * ay * ay + F[2] * by * by) + cz * (F[11] * az * az + F[8] * bz * bz);
      stiffness = 1 / (1 / axial - 0.125 * L * yielding);
      const change = stiffness * (u + bow - N / axial);
      N += change;
      const size = Math.abs(change) * Math.max(cy, cz);
      if (settled || !(size > 1e-14)) break;
      settled = size < 1e-7 * (1 + Math.abs(N) * Math.max(cy, cz));
    }
    const lengthening = 1 + green * strains[0];
    forces[0] = N * lengthening;
    forces[2] = bendY * (gy * ay + fy * by);
    forces[3] = bendY * (gy * ay - fy * by);
    forces[4] = bendZ * (gz * az + fz * bz);
    forces[5] = bendZ * (gz * az - fz * bz);
    if (tangent) {
      gradient[0] = lengthening;
      gradient[2] = -0.25 * L * (gy1 * ay + fy1 * by);
      gradient[3] = -0.25 * L * (gy1 * ay - fy1 * by);
      gradient[4] = -0.25 * L * (gz1 * az + fz1 * bz);
      gradient[5] = -0.25 * L * (gz1 * az - fz1 * bz);
      addSquare(tangent, stiffness);
      tangent[0] += N * green;
      addBending(tangent, 0, bendY * gy, bendY * fy);
      addBending(tangent, 1, bendZ * gz, bendZ * fz);
    }
    const bending = bendY * (gy * ay * ay + fy * by * by) + bendZ * (gz * az * az + fz * bz * bz);
    return N * u + 0.5 * (bending - (N * N) / axial);
  }

  private pointwise(strains: Float64Array, forces: Float64Array, tangent?: Float64Array): number {
    const { length: L, axial } = this;
    let energy = 0;
    forces.fill(0);
    [this.bendY, this.bendZ].forEach((bend, plane) => {
      const k = 2 + 2 * plane;
      const sway = (3 * bend) / (1 + (plane === 0 ? this.ratioY : this.ratioZ));
      const [a, b] = [strains[k] + strains[k + 1], strains[k] - strains[k + 1]];
      [forces[k], forces[k + 1]] = [sway * a + bend * b, sway * a - bend * b];
      energy += 0.5 * (sway * a * a + bend * b * b);
      if (tangent) addBending(tangent, plane, sway, bend);
    });
    // The two planes are superposed, so the plain bar is counted twice and taken off once.
    forces[0] = -axial * strains[0];
    energy += 0.5 * forces[0] * strains[0];
    if (tangent) tangent[0] = -axial;
    RULE.points.forEach((point, index) => {
      const t = (1 + point) / 2;
      const shapes = [(1 - t) * (1 - 3 * t), t * (3 * t - 2)];
      const stiffness = (axial * RULE.weights[index]) / 2;
      for (const k of [2, 4]) {
        const slope = shapes[0] * strains[k] + shapes[1] * strains[k + 1];
        const stretch = strains[0] + (L / 2) * slope * slope;
        gradient.fill(0).set([L * slope * shapes[0], L * slope * shapes[1]], k);
        gradient[0] = 1;
        for (let i = 0; i < 6; i++) forces[i] += stiffness * stretch * gradient[i];
        energy += 0.5 * stiffness * stretch * stretch;
        if (!tangent) continue;
        addSquare(tangent, stiffness);
        shapes.forEach((a, i) =>
          shapes.forEach((b, j) => (tangent[7 * k + 6 * i + j] += stiffness * stretch * L * a * b)),
        );
      }
    });
    return energy;
  }
}

function addSquare(tangent: Float64Array, factor: number): void {
  for (let i = 0; i < 6; i++)
    for (let j = 0; j < 6; j++) tangent[6 * i + j] += factor * gradient[i] * gradient[j];
}

/** The stiffnesses are those of θ₁ + θ₂ and of θ₁ − θ₂. */
export function addBending(tangent: Float64Array, plane: number, ofSum: number, ofDifference: number): void {
  const at = 14 * (1 + plane);
  tangent[at] += ofSum + ofDifference;
  tangent[at + 7] += ofSum + ofDifference;
  tangent[at + 1] += ofSum - ofDifference;
  tangent[at + 6] += ofSum - ofDifference;
}
