/**
 * The forces in a rod from its six strains: the stretch of its chord u, its twist φ, and its end angles from the
 * chord θy₁, θy₂, θz₁, θz₂ (Jau, Geometrically Nonlinear Finite Element Analysis of Space Frames, 1985, ch. IV, V).
 *
 * beamColumn.ts has the beam-column and the cubic. The rod is the cubic with Green's strain in the chord. The
 * pointwise cubic is Jau's Eq. 4.23, which locks.
 *
 * Each end's angles are in its own frame, and twist turns one frame against the other. The rod ignores that. The
 * others turn the angles inwards by a quarter of the twist, which makes them the rotation vectors of the ends in
 * Jau's element frame, midway between the two.
 */
import type { TwoNodeElement } from '../../../src-shared/model/spaceTime.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import {
  addBending,
  addLawTangent,
  addSquare,
  addThrust,
  takeBeamColumn,
  takeCubic,
  writeForces,
  type Constants,
} from './beamColumn.ts';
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

const gradient = new Float64Array(6);
const RULE = gaussLegendre(5);

/** How far a cubic with these end angles is longer than its chord. */
export const bowOf = (length: number, [, , y1, y2, z1, z2]: readonly number[]): number =>
  (length / 30) * (2 * (y1 * y1 + y2 * y2 + z1 * z1 + z2 * z2) - y1 * y2 - z1 * z2);

/** The slope of `bowOf` with strain k, which is an end angle. */
export const bowSlope = (length: number, strains: ArrayLike<number>, k: number): number =>
  (length / 30) * (4 * strains[k] - strains[k ^ 1]);

export class RodLaw implements Constants {
  readonly length: number;
  readonly formulation: Formulation;
  readonly axial: number;
  readonly twist: number;
  readonly bendY: number;
  readonly bendZ: number;
  readonly ratioY: number;
  readonly ratioZ: number;
  readonly green: number;
  private readonly inwards: number;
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
    this.green = formulation === 'rod' ? 1 / length : 0;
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
    if (this.formulation === 'cubicPointwise')
      return this.pointwise(strains, forces, tangent) + this.twisted(strains, forces, tangent);
    takeCubic(this, strains);
    if (this.formulation === 'beamColumn') takeBeamColumn(this, strains);
    if (tangent) addLawTangent(this, strains, tangent);
    return writeForces(this, strains, forces) + this.twisted(strains, forces, tangent);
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

  addThrust(force: number, tangent: Float64Array, stretch: number = 0): void {
    addThrust(this, force, tangent, stretch);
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
        addSquare(tangent, stiffness, gradient);
        shapes.forEach((a, i) =>
          shapes.forEach((b, j) => (tangent[7 * k + 6 * i + j] += stiffness * stretch * L * a * b)),
        );
      }
    });
    return energy;
  }
}
