/** Reads the state of a run: all numbers at every step, and the whole shape now and then. */
import { cross, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { normalStressOf } from '../../../src-shared/model/sections.ts';
import { layerStresses } from '../gridshell/lathForces.ts';
import { addScaled } from '../linalg/vectors.ts';
import { restraintsOf } from '../results/equilibrium.ts';
import { displacementOf, geometryOf, type Geometry } from '../results/readings.ts';
import { fibreStresses } from '../results/yielding.ts';
import type { ElementGroup } from '../structure/groups.ts';
import type { Structure } from '../structure/structure.ts';
import { packed, type Packed } from './coordinates.ts';
import { MemberForces } from './memberForces.ts';
import { readingMap, type Rows } from './readingMap.ts';
import { SmallMotion } from './smallMotion.ts';
import type { System } from './system.ts';

export interface Reading {
  /** Six values for each node that has an id. Accelerations include the ground's. */
  displacements: Float64Array;
  velocities: Float64Array;
  accelerations: Float64Array;
  reactions: Float64Array;
  /** Six for each station. */
  forces: Float64Array;
  /** Linear, then angular about the origin. */
  momentum: Float64Array;
}

const flatPoints = ({ positions, bars }: Geometry): Float64Array =>
  Float64Array.from([...positions, ...bars.flatMap(({ points }) => Array.from(points))]);

export class Observer {
  /** Before the start. Its bars have the stations of every reading. */
  readonly first: Geometry;
  readonly members: MemberForces;
  private readonly system: System;
  private readonly spare: Packed;
  /** The structure, with only its supported nodes held. */
  private readonly held: Structure;
  private readonly stressOf: ReturnType<typeof normalStressOf>[];
  /** For each node, the directions in which a restraint is a reaction. What holds a plane frame in its plane is none. */
  private readonly reacting: number[];

  /** The readings that are expected, and those that were taken. Subdivided steps add to them. */
  private readonly readings: { expected: number; taken: number };
  private offCubics: Float64Array | undefined;
  private readNumbers: (() => Float64Array) | undefined;

  constructor(system: System, steps: number) {
    this.readings = { expected: steps, taken: 0 };
    const { body } = (this.system = system);
    const { structure, springs, supports, parts } = body.assembly;
    this.first = geometryOf(body.excitation.stage);
    this.members = new MemberForces(body, this.first.bars);
    this.spare = packed(structure);
    const rules = new Map(
      [...new Set(parts.map(({ section }) => section))].map((one) => [one, normalStressOf(one)]),
    );
    this.stressOf = parts.map(({ section }) => rules.get(section));
    const inclined = new Set([...structure.inclined, ...springs].map(({ node }) => node));
    this.reacting = Array.from(supports, (bits, node) => (inclined.has(node) ? 0b111111 : bits));
    this.held = {
      ...structure,
      fixed: structure.fixed.map((bits, node) => (this.reacting[node] ? bits : 0)),
    };
  }

  read(): Reading {
    const { system, readings } = this;
    // Far into free flight, the rounding of a matrix would strain the members.
    const mapped = system instanceof SmallMotion && this.reacting.some(Boolean);
    const outgrown = readings.taken > readings.expected + 1;
    if (outgrown) readings.expected *= 4;
    if (mapped && (readings.taken === 0 || outgrown))
      this.readNumbers ??= readingMap(system, this.readAll, this.rows(), readings.expected);
    readings.taken++;
    return this.split(this.readNumbers?.() ?? system.observe(this.readAll));
  }

  /** The greatest normal stress at each station. NaN where a section has no shape. */
  stresses({ forces }: Reading): Float64Array {
    const { firstStation } = this.members;
    const stresses = new Float64Array(forces.length / 6).fill(NaN);
    this.stressOf.forEach((stressOf, part) => {
      if (!stressOf) return;
      const [from, to] = [firstStation[part], firstStation[part + 1]];
      const bar = { forces: forces.subarray(6 * from, 6 * to), places: this.first.bars[part].places };
      const layered =
        layerStresses(this.system.body.assembly, part, bar) ??
        fibreStresses(this.system.body.assembly, part, bar);
      for (let s = from; s < to; s++)
        stresses[s] = layered?.[s - from] ?? stressOf(forces[6 * s], forces[6 * s + 4], forces[6 * s + 5]);
    });
    return stresses;
  }

  /** With the forces of this reading. Small motion has no results of panels and solids but their faces. */
  geometry(reading: Reading, final: boolean): Geometry {
    const { system, first } = this;
    const { firstStation } = this.members;
    const stresses = this.stresses(reading);
    const found = system.linear ? this.linearGeometry(final) : geometryOf(system.body.excitation.stage);
    const bars = found.bars.map((bar, k) => ({
      ...bar,
      forces: reading.forces.subarray(6 * firstStation[k], 6 * firstStation[k + 1]),
      stresses: first.bars[k].stresses && Array.from(stresses.subarray(firstStation[k], firstStation[k + 1])),
    }));
    return { ...found, bars };
  }

  /** On the way to the final state, each rod moves as its cubic, without the sag of its own load. */
  private linearGeometry(final: boolean): Geometry {
    const { first, system, members } = this;
    const quick = !final && members.areCubics;
    const values = system.observe(quick ? this.readCubics : this.readPoints);
    if (quick) addScaled(values, 1, (this.offCubics ??= this.restOffCubics()));
    let at = first.positions.length;
    return {
      positions: values.slice(0, at),
      bars: first.bars.map((bar) => ({ ...bar, points: values.subarray(at, (at += bar.points.length)) })),
      others: first.others.map(({ faces }) => ({ faces })),
    };
  }

  private readonly readCubics = (): Float64Array => {
    const { length } = this.first.positions;
    const values = new Float64Array(length + 3 * (this.members.firstStation.at(-1) ?? 0));
    values.set(this.system.body.structure.positions.subarray(0, length));
    this.members.writeCubics(values.subarray(length));
    return values;
  };

  /** After `observe`, the body is in its pose of rest. */
  private restOffCubics(): Float64Array {
    const off = flatPoints(this.first);
    addScaled(off, -1, this.readCubics());
    return off;
  }

  private readonly readPoints = (): Float64Array => flatPoints(geometryOf(this.system.body.excitation.stage));

  /** Those of `readAll` before the momenta, in order. */
  private rows(): Rows[] {
    const { equations, structure } = this.system.body;
    const { pairs } = equations.unknowns;
    const around = Array.from(structure.fixed, (_, node) => [node]);
    for (let k = 0; k < pairs.length; k++) around[pairs[k]].push(pairs[k ^ 1]);
    for (const { node, leader } of structure.carried) around[leader].push(...around[node]);
    const own = this.reacting.map((_, node) => [node]);
    const held = this.reacting.map((bits, node) => (bits ? around[node] : []));
    const rows: Rows[] = [];
    [...own, ...own, ...own, ...held, ...this.members.nodesOfStations()].forEach((nodes, k) => {
      const last = rows.at(-1);
      if (last?.nodes === nodes) last.count += 6;
      else rows.push({ first: 6 * k, count: 6, nodes });
    });
    return rows;
  }

  private split(all: Float64Array): Reading {
    const width = 6 * this.reacting.length;
    const [displacements, velocities, accelerations, reactions] = [0, 1, 2, 3].map((k) =>
      all.subarray(k * width, (k + 1) * width),
    );
    return {
      displacements,
      velocities,
      accelerations,
      reactions,
      forces: all.subarray(4 * width, -6),
      momentum: all.subarray(-6),
    };
  }

  private readonly readAll = (): Float64Array => {
    const { body } = this.system;
    const { assembly, structure, excitation } = body;
    const { firstFrame, positions } = structure;
    const all = new Float64Array(24 * this.reacting.length + 6 * (this.members.firstStation.at(-1) ?? 0) + 6);
    const { displacements, velocities, accelerations, reactions, forces, momentum } = this.split(all);
    const restraints = this.reacting.some(Boolean) ? this.restraints() : undefined;
    this.reacting.forEach((bits, node) => {
      displacements.set(displacementOf(assembly, node), 6 * node);
      for (let k = 0; k < 6; k++) {
        const at = k < 3 ? 3 * node + k : positions.length + 3 * firstFrame[node] + k - 3;
        velocities[6 * node + k] = body.velocities.all[at];
        accelerations[6 * node + k] =
          body.accelerations.all[at] + (k < 3 ? (excitation.ground?.[k] ?? 0) : 0);
        if (restraints && (bits >> k) & 1) reactions[6 * node + k] = restraints[6 * node + k];
      }
    });
    this.members.write(forces);
    const minus = body.writeMinusMomenta(body.velocities, this.spare);
    for (let k = 0; k < minus.moments.length; k++) momentum[3 + (k % 3)] -= minus.moments[k];
    for (let node = 0; 3 * node < positions.length; node++) {
      const about = cross(vectorAt(positions, node), vectorAt(minus.forces, node));
      for (let k = 0; k < 3; k++) {
        momentum[k] -= minus.forces[3 * node + k];
        momentum[3 + k] -= about[k];
      }
    }
    return all;
  };

  private restraints(): Float64Array {
    const { body } = this.system;
    const { springs } = body.excitation.stage;
    const whole: ElementGroup = {
      addActions(_, { forces, moments }) {
        addScaled(forces, 1, body.total.forces);
        addScaled(moments, 1, body.total.moments);
      },
    };
    const sprung: ElementGroup = {
      addActions(structure, actions) {
        springs.addActions(structure, actions);
        body.addViscous(springs, actions);
      },
    };
    return restraintsOf({
      assembly: { ...body.assembly, structure: this.held },
      groups: [whole],
      springs: sprung,
    });
  }
}
