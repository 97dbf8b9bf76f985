/** Rods as a group of elements. rodKinematics.ts gives their strains, and rodLaws.ts the forces that go with those. */
import { isTwoNode } from '../../../src-shared/model/spaceTime.ts';
import { areMany, compiled } from '../loops/compiled.ts';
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
import { addPlainTangent, plainLoops, plainRods, type PlainRods } from './plainRods.ts';
import {
  addRodActions,
  END_MOMENT,
  ENERGY,
  firstReversed,
  FORCE,
  pushEnds,
  SQUARED_ANGLES,
  STATE_SIZE,
  strainRod,
  STRAINS,
  writeAngles,
} from './rodKinematics.ts';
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

export interface RodStrain {
  N: number;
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

function bareLaw(rod: Rod): RodLaw {
  if (rod.fibres) return new FibreLaw(rod, rod.length, rod.fibres);
  if (rod.winding) return new SecondOrderLaw(rod, rod.length, rod.winding);
  if (isTwoNode(rod.formulation)) return new TwoNodeLaw(rod, rod.length, rod.formulation);
  return new RodLaw(rod, rod.length, rod.formulation ?? 'rod');
}

function newLaw(rod: Rod): RodLaw {
  const law = bareLaw(rod);
  law.rest = rod.rest;
  law.locked = rod.locked;
  return law;
}

const isPlain = ({ formulation = 'rod', rest, locked, fibres, winding }: Rod): boolean =>
  formulation === 'rod' && !rest && !locked && !fibres && !winding;

const rodLoopsFor = compiled({ firstReversed, writeAngles });

export class RodGroup implements ElementGroup {
  readonly rods: readonly Rod[];
  /** Set where they are many, and all plain. */
  plain: PlainRods | undefined;
  /** The two nodes and the two frames of each rod. */
  private readonly links: Int32Array;
  private readonly laws: (RodLaw | undefined)[];
  private readonly heated: readonly FreeStrains[];
  /** Of the rod that responded last. */
  private readonly state = new Float64Array(STATE_SIZE);
  private readonly elastic = new Float64Array(6);
  private readonly forces = new Float64Array(6);
  private readonly tangent = new Float64Array(36);
  private readonly viscous = new Float64Array(6);

  constructor(structure: Structure, rods: readonly Rod[], heated: readonly FreeStrains[] = []) {
    // Laws may be made later, when a stage of building has replaced rods in the caller's list.
    [this.rods, this.heated] = [rods.slice(), heated];
    const links = (this.links = new Int32Array(4 * rods.length));
    rods.forEach(({ start, end }, rod) => {
      links[4 * rod] = start.node;
      links[4 * rod + 1] = end.node;
      links[4 * rod + 2] = frameOf(structure, start);
      links[4 * rod + 3] = frameOf(structure, end);
    });
    const plain = areMany(rods.length) && heated.length === 0 && rods.every(isPlain);
    this.plain = plain ? plainRods(rods, links) : undefined;
    this.laws = plain ? new Array(rods.length) : rods.map(newLaw);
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
      this.lawOf(element).rest = free;
    }
  }

  lawOf(rod: number): RodLaw {
    return (this.laws[rod] ??= newLaw(this.rods[rod]));
  }

  replaceLaw(rod: number, law: RodLaw): void {
    this.laws[rod] = law;
    this.plain = undefined;
  }

  /** Takes one rod's strains into `state`, and its six forces into `forces`. */
  private respond(pose: Pose, rod: number, tangent?: Float64Array): void {
    const { state, elastic, forces } = this;
    const law = this.lawOf(rod);
    strainRod(state, pose, this.links, 4 * rod, law.length);
    for (let k = 0; k < 6; k++) elastic[k] = state[STRAINS + k];
    state[ENERGY] = law.respond(elastic, forces, tangent);
    for (let k = 0, { locked } = law; locked && k < 6; k++) {
      forces[k] += locked[k];
      state[ENERGY] += locked[k] * state[STRAINS + k];
    }
  }

  /** The state of one rod, with its end actions: from its own forces, or `given` ones. The next call overwrites it. */
  private push(pose: Pose, rod: number, given: Float64Array = this.forces): Float64Array {
    this.respond(pose, rod);
    pushEnds(this.state, pose.frames, this.links, 4 * rod, given);
    return this.state;
  }

  addActions(structure: Structure, actions: Actions): void {
    if (this.plain) return plainLoops.addPlainActions(actions, structure, this.plain);
    for (let rod = 0; rod < this.rods.length; rod++)
      addRodActions(actions, this.push(structure, rod), this.links, 4 * rod);
  }

  addViscousActions(structure: Structure, behind: Pose, ahead: Pose, factor: number, actions: Actions): void {
    for (let rod = 0; rod < this.rods.length; rod++) {
      const viscous = this.viscousForces(behind, ahead, factor, rod);
      addRodActions(actions, this.push(structure, rod, viscous), this.links, 4 * rod);
    }
  }

  /** The six forces that go with `addViscousActions`. The next call overwrites the array. */
  viscousForces(behind: Pose, ahead: Pose, factor: number, rod: number): Float64Array {
    const { forces, viscous } = this;
    this.respond(behind, rod);
    viscous.set(forces);
    this.respond(ahead, rod);
    for (let k = 0; k < 6; k++) viscous[k] = factor * (forces[k] - viscous[k]);
    return viscous;
  }

  addViscousTangent(structure: Structure, sink: MatrixSink): void {
    this.rods.forEach((_, rod) => {
      this.respond(structure, rod, this.tangent);
      this.forces.fill(0);
      this.addMatrix(structure, rod, sink);
    });
  }

  addTangent(structure: Structure, sink: MatrixSink): void {
    if (sink.couplingsOnly) for (const { start, end } of this.rods) sink.add([start, end], this.tangent);
    else this.addTangentUnder(structure, undefined, sink);
  }

  stresses(pose: Pose): Float64Array {
    const stresses = new Float64Array(6 * this.rods.length);
    if (this.plain) plainLoops.writePlainStresses(stresses, pose, this.plain);
    for (let rod = 0; !this.plain && rod < this.rods.length; rod++) {
      this.respond(pose, rod);
      for (let k = 0; k < 6; k++) stresses[6 * rod + k] = this.forces[k];
    }
    return stresses;
  }

  /** For each rod, the root of the sum of the squares of its four end angles. */
  angles(pose: Pose): Float64Array {
    const angles = new Float64Array(this.rods.length);
    rodLoopsFor(angles.length).writeAngles(angles, pose, this.links);
    return angles;
  }

  addTangentUnder(structure: Structure, stresses: Float64Array | undefined, sink: MatrixSink): void {
    const { forces, tangent, plain } = this;
    if (plain && sink.filling) return addPlainTangent(sink.filling, structure, plain, stresses);
    for (let rod = 0; rod < this.rods.length; rod++) {
      this.respond(structure, rod, tangent);
      if (stresses) {
        this.lawOf(rod).addThrust(stresses[6 * rod] - forces[0], tangent, this.elastic[0]);
        for (let k = 0; k < 6; k++) forces[k] = stresses[6 * rod + k];
      }
      this.addMatrix(structure, rod, sink);
    }
  }

  addStressTangent(structure: Structure, stressed: Pose, sink: MatrixSink): void {
    this.rods.forEach((_, rod) => {
      this.respond(stressed, rod);
      this.lawOf(rod).stressTangent(this.forces, this.tangent);
      this.addMatrix(structure, rod, sink);
    });
  }

  private addMatrix(pose: Pose, rod: number, sink: MatrixSink): void {
    const { start, end } = this.rods[rod];
    sink.add([start, end], rodTangent(pose, this.links, 4 * rod, this.forces, this.tangent));
  }

  /** Row sums of the rod's tangent, with its geometric and bowing terms. */
  addStiffnessBounds(structure: Structure, bounds: StiffnessBounds): void {
    const { links } = this;
    const { positions } = structure;
    for (let rod = 0; rod < this.rods.length; rod++) {
      this.respond(structure, rod);
      const n1 = links[4 * rod],
        n2 = links[4 * rod + 1];
      const px = positions[3 * n2] - positions[3 * n1];
      const py = positions[3 * n2 + 1] - positions[3 * n1 + 1];
      const pz = positions[3 * n2 + 2] - positions[3 * n1 + 2];
      const squared = px * px + py * py + pz * pz;
      const { length: L, axial, twist, bendY, bendZ } = this.lawOf(rod);
      const bend = 2 * Math.max(bendY, bendZ);
      const N = Math.abs(this.forces[0]);
      const along = 2 * axial * Math.max(1, squared / (L * L));
      // The share of `along` covers the chord's turning between two renewals of the masses.
      const around = (24 * bend) / (L * L) + (4 * N) / L + 0.01 * along;
      const turning = 6 * bend + 2 * twist + (N * L) / 2 + (axial * L * L * this.state[SQUARED_ANGLES]) / 8;
      addNodeBound(bounds, n1, along / squared, around, px, py, pz);
      addNodeBound(bounds, n2, along / squared, around, px, py, pz);
      bounds.frames[links[4 * rod + 2]] += turning;
      bounds.frames[links[4 * rod + 3]] += turning;
    }
  }

  reversedAt(structure: Structure): number | undefined {
    const index = rodLoopsFor(this.rods.length).firstReversed(this.state, structure, this.links);
    return this.rods[index]?.start.node;
  }

  energyOf(pose: Pose, rod: number): number {
    this.respond(pose, rod);
    return this.state[ENERGY];
  }

  energy(structure: Structure): number {
    return this.rods.reduce((sum, _, rod) => sum + this.energyOf(structure, rod), 0);
  }

  /** What one rod exerts on its ends, six values an end: with its own forces, or `given` ones. */
  endActions(pose: Pose, rod: number, given?: Float64Array): number[] {
    const out = this.push(pose, rod, given);
    const actions: number[] = [];
    for (let k = 0; k < 6; k++) actions.push(out[FORCE + k]);
    for (let k = 0; k < 6; k++) actions.push(k < 3 ? -out[FORCE + k] : out[END_MOMENT + k - 3]);
    return actions;
  }

  /** Its law, which has just responded to this pose. */
  lawAt(pose: Pose, rod: number): RodLaw {
    this.respond(pose, rod);
    return this.lawOf(rod);
  }

  strainsOf(pose: Pose, rod: number): number[] {
    this.respond(pose, rod);
    return Array.from(this.state.subarray(STRAINS, STRAINS + 6));
  }

  strain(pose: Pose, rod: number): RodStrain {
    this.respond(pose, rod);
    const { forces, elastic } = this;
    return {
      N: forces[0],
      elastic: [elastic[0], elastic[1], elastic[2], elastic[3], elastic[4], elastic[5]],
    };
  }
}
