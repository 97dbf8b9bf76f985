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
import { isTwoNode } from '../../../src-shared/model/spaceTime.ts';
import type { ElementGroup, FreeStrains } from '../structure/groups.ts';
import {
  addNodeBound,
  frameOf,
  type Actions,
  type End,
  type MatrixSink,
  type Pose,
  type StiffnessBounds,
  type Structure,
} from '../structure/structure.ts';
import { FibreLaw, type Fibres } from './fibre/law.ts';
import { bowOf, RodLaw, type Formulation, type RodStiffness } from './rodLaws.ts';
import { rodTangent } from './rodTangent.ts';
import { SecondOrderLaw, type Winding } from './secondOrder.ts';
import { TwoNodeLaw } from './twoNode.ts';

export interface Rod extends RodStiffness {
  start: End;
  end: End;
  /** Unstressed. */
  length: number;
  /** Left out, it is the grid shell's rod. */
  formulation?: Formulation;
  /** The six strains at which it has no force, from pretension or an imperfection. */
  rest?: readonly number[];
  /** Added to its six forces, so that they stayed as they were when it was made stiffer. */
  locked?: readonly number[];
  /** Of a curved lath's section. Its `EA` is less, by what thrust bows it between its ends. */
  straightEA?: number;
  /** The share of its twist and end angles at rest that has crept, laid out as strains. */
  crept?: readonly number[];
  /** Whether it lies in a plane frame. */
  plane?: boolean;
  /** Of a fibre beam, and of the second-order element. */
  fibres?: Fibres;
  winding?: Winding;
}

/** Places in the array that `evaluate` fills. The end at 2 takes the opposite of the force at 1. */
const FORCE = 0;
const START_MOMENT = 3;
const END_MOMENT = 6;
const SQUARED_ANGLES = 9;
const ENERGY = 10;
const ALIGNMENT = 11;
const STRAINS = 12;

export interface RodStrain {
  N: number;
  /** The sizes of the torque and of the greater end moments. */
  T: number;
  My: number;
  Mz: number;
  /** The root of the sum of the squares of the four end angles. */
  angle: number;
  /** The six strains, less those at rest. */
  elastic: number[];
}

export const linksOf = (structure: Structure, { start, end }: Rod): number[] => [
  start.node,
  end.node,
  frameOf(structure, start),
  frameOf(structure, end),
];

const NO_STRAIN = [0, 0, 0, 0, 0, 0];

function lawOf(rod: Rod): RodLaw {
  if (rod.fibres) return new FibreLaw(rod, rod.length, rod.fibres);
  if (rod.winding) return new SecondOrderLaw(rod, rod.length, rod.winding);
  if (isTwoNode(rod.formulation)) return new TwoNodeLaw(rod, rod.length, rod.formulation);
  return new RodLaw(rod, rod.length, rod.formulation ?? 'rod');
}

export class RodGroup implements ElementGroup {
  readonly rods: readonly Rod[];
  /** The two nodes and the two frames of each rod. */
  private readonly links: Int32Array;
  private readonly ends: End[][];
  readonly laws: RodLaw[];
  private readonly heated: readonly FreeStrains[];
  private readonly out = new Float64Array(STRAINS + 6);
  /** Of the rod that was last evaluated. */
  private readonly elastic = new Float64Array(6);
  private readonly forces = new Float64Array(6);
  private readonly tangent = new Float64Array(36);
  private readonly viscous = new Float64Array(6);

  constructor(structure: Structure, rods: readonly Rod[], heated: readonly FreeStrains[] = []) {
    [this.rods, this.heated] = [rods, heated];
    this.links = new Int32Array(4 * rods.length);
    this.ends = rods.map(({ start, end }) => [start, end]);
    this.laws = rods.map((rod, index) => {
      const law = lawOf(rod);
      law.rest = rod.rest;
      law.locked = rod.locked;
      this.links.set(linksOf(structure, rod), 4 * index);
      return law;
    });
  }

  setLoadFactor(factor: number): void {
    for (const { element, from, to } of this.heated) {
      const { length, rest = NO_STRAIN } = this.rods[element];
      const [stretch, , , , aboutY, aboutZ] = from.map(
        (strain, k) => length * (strain + factor * (to[k] - strain)),
      );
      const free = [stretch, 0, -aboutY / 2, aboutY / 2, -aboutZ / 2, aboutZ / 2].map(
        (strain, k) => strain + rest[k],
      );
      free[0] -= bowOf(length, free) - bowOf(length, rest);
      this.laws[element].rest = free;
    }
  }

  /** What one rod exerts on its ends, in global axes: with its own forces, or `given` ones. The next call overwrites the array. */
  // prettier-ignore
  private evaluate({ positions, frames }: Pose, rod: number, tangent?: Float64Array, given?: Float64Array): Float64Array {
    const { links, out, elastic, forces } = this;
    const n1 = 3 * links[4 * rod], n2 = 3 * links[4 * rod + 1];
    const f1 = 9 * links[4 * rod + 2], f2 = 9 * links[4 * rod + 3];
    const law = this.laws[rod];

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

    out[STRAINS] = elastic[0] = chord - law.length;
    out[STRAINS + 1] = elastic[1] = phi;
    out[STRAINS + 2] = elastic[2] = thetaY1;
    out[STRAINS + 3] = elastic[3] = thetaY2;
    out[STRAINS + 4] = elastic[4] = thetaZ1;
    out[STRAINS + 5] = elastic[5] = thetaZ2;
    out[ENERGY] = law.respond(elastic, forces, tangent);
    for (let k = 0, { locked } = law; locked && k < 6; k++) {
      forces[k] += locked[k];
      out[ENERGY] += locked[k] * out[STRAINS + k];
    }
    if (given) forces.set(given);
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
    out[FORCE] = pull * px + (gx - along * tx) * inverse;
    out[FORCE + 1] = pull * py + (gy - along * ty) * inverse;
    out[FORCE + 2] = pull * pz + (gz - along * tz) * inverse;
    out[START_MOMENT] = a1z * ty - a1y * tz - qx;
    out[START_MOMENT + 1] = a1x * tz - a1z * tx - qy;
    out[START_MOMENT + 2] = a1y * tx - a1x * ty - qz;
    out[END_MOMENT] = a2z * ty - a2y * tz + qx;
    out[END_MOMENT + 1] = a2x * tz - a2z * tx + qy;
    out[END_MOMENT + 2] = a2y * tx - a2x * ty + qz;
    out[SQUARED_ANGLES] = thetaY1 * thetaY1 + thetaZ1 * thetaZ1 + thetaY2 * thetaY2 + thetaZ2 * thetaZ2;
    out[ALIGNMENT] = cos1 < cos2 ? (cos1 < cosTwist ? cos1 : cosTwist) : cos2 < cosTwist ? cos2 : cosTwist;
    return out;
  }

  addActions(structure: Structure, actions: Actions): void {
    for (let rod = 0; rod < this.rods.length; rod++) this.spread(rod, this.evaluate(structure, rod), actions);
  }

  private spread(rod: number, out: Float64Array, { forces, moments }: Actions): void {
    const { links } = this;
    const n1 = 3 * links[4 * rod],
      n2 = 3 * links[4 * rod + 1];
    const f1 = 3 * links[4 * rod + 2],
      f2 = 3 * links[4 * rod + 3];
    for (let k = 0; k < 3; k++) {
      forces[n1 + k] += out[FORCE + k];
      forces[n2 + k] -= out[FORCE + k];
      moments[f1 + k] += out[START_MOMENT + k];
      moments[f2 + k] += out[END_MOMENT + k];
    }
  }

  addViscousActions(structure: Structure, behind: Pose, ahead: Pose, factor: number, actions: Actions): void {
    for (let rod = 0; rod < this.rods.length; rod++)
      this.spread(
        rod,
        this.evaluate(structure, rod, undefined, this.viscousForces(behind, ahead, factor, rod)),
        actions,
      );
  }

  /** The six forces that go with `addViscousActions`. The next call overwrites the array. */
  viscousForces(behind: Pose, ahead: Pose, factor: number, rod: number): Float64Array {
    const { forces, viscous } = this;
    this.evaluate(behind, rod);
    viscous.set(forces);
    this.evaluate(ahead, rod);
    for (let k = 0; k < 6; k++) viscous[k] = factor * (forces[k] - viscous[k]);
    return viscous;
  }

  addViscousTangent(structure: Structure, sink: MatrixSink): void {
    this.rods.forEach((_, rod) => {
      this.evaluate(structure, rod, this.tangent, this.viscous.fill(0));
      this.addMatrix(structure, rod, sink);
    });
  }

  addTangent(structure: Structure, sink: MatrixSink): void {
    if (sink.couplingsOnly) for (const ends of this.ends) sink.add(ends, this.tangent);
    else this.addTangentUnder(structure, undefined, sink);
  }

  stresses(pose: Pose): Float64Array {
    const stresses = new Float64Array(6 * this.rods.length);
    for (let rod = 0; rod < this.rods.length; rod++) {
      this.evaluate(pose, rod);
      for (let k = 0; k < 6; k++) stresses[6 * rod + k] = this.forces[k];
    }
    return stresses;
  }

  addTangentUnder(structure: Structure, stresses: Float64Array | undefined, sink: MatrixSink): void {
    const { forces, tangent } = this;
    for (let rod = 0; rod < this.rods.length; rod++) {
      this.evaluate(structure, rod, tangent);
      if (stresses) {
        this.laws[rod].addThrust(stresses[6 * rod] - forces[0], tangent, this.elastic[0]);
        for (let k = 0; k < 6; k++) forces[k] = stresses[6 * rod + k];
      }
      this.addMatrix(structure, rod, sink);
    }
  }

  addStressTangent(structure: Structure, stressed: Pose, sink: MatrixSink): void {
    this.laws.forEach((law, rod) => {
      this.evaluate(stressed, rod);
      law.stressTangent(this.forces, this.tangent);
      this.addMatrix(structure, rod, sink);
    });
  }

  private addMatrix(pose: Pose, rod: number, sink: MatrixSink): void {
    sink.add(this.ends[rod], rodTangent(pose, this.links, 4 * rod, this.forces, this.tangent));
  }

  /** Row sums of the rod's tangent, with its geometric and bowing terms. */
  addStiffnessBounds(structure: Structure, bounds: StiffnessBounds): void {
    const { links } = this;
    const { positions } = structure;
    for (let rod = 0; rod < this.rods.length; rod++) {
      const out = this.evaluate(structure, rod);
      const n1 = links[4 * rod],
        n2 = links[4 * rod + 1];
      const px = positions[3 * n2] - positions[3 * n1];
      const py = positions[3 * n2 + 1] - positions[3 * n1 + 1];
      const pz = positions[3 * n2 + 2] - positions[3 * n1 + 2];
      const squared = px * px + py * py + pz * pz;
      const { length: L, axial, twist, bendY, bendZ } = this.laws[rod];
      const bend = 2 * Math.max(bendY, bendZ);
      const N = Math.abs(this.forces[0]);
      const along = 2 * axial * Math.max(1, squared / (L * L));
      // The share of `along` covers the chord's turning between two renewals of the masses.
      const around = (24 * bend) / (L * L) + (4 * N) / L + 0.01 * along;
      const turning = 6 * bend + 2 * twist + (N * L) / 2 + (axial * L * L * out[SQUARED_ANGLES]) / 8;
      addNodeBound(bounds, n1, along / squared, around, px, py, pz);
      addNodeBound(bounds, n2, along / squared, around, px, py, pz);
      bounds.frames[links[4 * rod + 2]] += turning;
      bounds.frames[links[4 * rod + 3]] += turning;
    }
  }

  /** A frame that points backwards along its chord, or is upside down, costs no energy; such a state is false. */
  reversedAt(structure: Structure): number | undefined {
    return this.rods.find((_, rod) => !(this.evaluate(structure, rod)[ALIGNMENT] > 0))?.start.node;
  }

  energyOf(pose: Pose, rod: number): number {
    return this.evaluate(pose, rod)[ENERGY];
  }

  energy(structure: Structure): number {
    return this.rods.reduce((sum, _, rod) => sum + this.evaluate(structure, rod)[ENERGY], 0);
  }

  /** What one rod exerts on its ends, six values an end: with its own forces, or `given` ones. */
  endActions(pose: Pose, rod: number, given?: Float64Array): number[] {
    const out = this.evaluate(pose, rod, undefined, given);
    const actions: number[] = [];
    for (let k = 0; k < 6; k++) actions.push(out[FORCE + k]);
    for (let k = 0; k < 6; k++) actions.push(k < 3 ? -out[FORCE + k] : out[END_MOMENT + k - 3]);
    return actions;
  }

  /** Its law, which has just responded to this pose. */
  lawAt(pose: Pose, rod: number): RodLaw {
    this.evaluate(pose, rod);
    return this.laws[rod];
  }

  strainsOf(pose: Pose, rod: number): number[] {
    return Array.from(this.evaluate(pose, rod).subarray(STRAINS));
  }

  strain(pose: Pose, rod: number): RodStrain {
    const angle = Math.sqrt(this.evaluate(pose, rod)[SQUARED_ANGLES]);
    const { forces, elastic } = this;
    const greater = (k: number): number => Math.max(Math.abs(forces[k]), Math.abs(forces[k + 1]));
    return {
      N: forces[0],
      T: Math.abs(forces[1]),
      My: greater(2),
      Mz: greater(4),
      angle,
      elastic: [elastic[0], elastic[1], elastic[2], elastic[3], elastic[4], elastic[5]],
    };
  }
}
