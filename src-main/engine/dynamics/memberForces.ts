/**
 * The forces at every station of every member, quickly enough for each step. In a rod they follow from the statics of
 * the piece before the cut, with its loads and its inertia. They include damping by stiffness: in a stiff direction,
 * only the sum of the two is in balance, and the elastic part alone would show the errors of the velocities.
 */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import { addScaled, dot, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { thrustOffset } from '../elements/hermite.ts';
import { kindsIn } from '../elements/kinds.ts';
import { directionOf } from '../elements/pinnedBar.ts';
import { pointsOn, type PointLoad } from '../elements/rodLoads.ts';
import { placesOf } from '../results/barMoves.ts';
import type { PartResult } from '../results/shape.ts';
import type { ElementGroup } from '../structure/groups.ts';
import { squareUp } from '../structure/rotation.ts';
import type { LoadGroup } from '../structure/stage.ts';
import { axesAt, frameOf, type Actions } from '../structure/structure.ts';
import type { Body } from './body.ts';

/** Of the loads before a cut: their force, that times their distance from it as a fraction, and their moment. */
interface Resultant {
  group: LoadGroup;
  follows: boolean;
  sums: Vector[];
}

interface Cut {
  station: number;
  t: number;
  loads: Resultant[];
  /** The same for inertia: the weight of each of the curve's four accelerations in the force, and then in the lever. */
  masses: Float64Array;
}

/** Beyond this N L²/EI, a beam-column lies far enough from the cubic to matter. */
const THRUST = 0.2;

const sumsOf = (points: readonly PointLoad[], t: number): Vector[] =>
  points.reduce<Vector[]>(
    ([total, lever, moments], { at, force, moment }) => [
      addScaled(total, force, 1),
      addScaled(lever, force, t - at),
      addScaled(moments, moment, 1),
    ],
    [0, 1, 2].map(() => [0, 0, 0]),
  );

/** The cut's axes; then the force and moment there, the lever of the loads, the chord and the way to the cut. */
const [axes, work] = [new Float64Array(9), new Float64Array(15)];

export class MemberForces {
  readonly firstStation: Int32Array;
  private readonly body: Body;
  private readonly places: number[][];
  private readonly cuts: Cut[][];
  private readonly pressing: ElementGroup[];
  private readonly loadedBy: LoadGroup[][];
  /** The loads that a pinned bar hangs on each end. */
  private readonly hung: Map<number, { group: LoadGroup; ends: Vector[] }[]> = new Map();

  /** `bars` give the stations. */
  constructor(body: Body, bars: readonly PartResult[]) {
    const { parts, rods, pinnedBars } = body.assembly;
    const { curves } = body.inertia;
    const loads = body.excitation.signals.flatMap(({ load }) => load ?? []);
    [this.body, this.places] = [body, bars.map(placesOf)];
    this.pressing = body.elements.filter((group) => group.onRod);
    this.firstStation = new Int32Array(bars.length + 1);
    this.places.forEach(({ length }, k) => (this.firstStation[k + 1] = this.firstStation[k] + length));
    [this.cuts, this.loadedBy] = [rods.map(() => []), rods.map(() => [])];
    parts.forEach(({ rods: own, pinnedBar }, part) => {
      const acting = loads.flatMap(({ loading, group }) => {
        const load = loading.parts[part];
        return load ? { group, load } : [];
      });
      if (pinnedBar !== undefined) {
        const ends = acting.map(({ group, load }) => {
          const [total, first] = sumsOf(pointsOn(load, [0, 1], pinnedBars[pinnedBar].length), 1);
          return { group, ends: [first, addScaled(first, total, -1)] };
        });
        this.hung.set(part, ends);
      }
      for (const index of own) this.loadedBy[index] = acting.map(({ group }) => group);
      if (own.length === 0) return;
      this.places[part].forEach((place, station) => {
        const piece = Math.max(0, Math.ceil(place * own.length - 1e-12) - 1);
        const [index, within] = [own[piece], place * own.length - piece];
        const t = within > 1 - 1e-11 ? 1 : within;
        const masses = new Float64Array(8);
        for (const { at, force } of curves?.rods[index].massUpTo(t) ?? []) {
          curves?.shapesAt(index, at).forEach((shape, k) => {
            masses[k] += force[0] * shape;
            masses[4 + k] += force[0] * shape * (t - at);
          });
        }
        const resultants = acting.flatMap(({ group, load }) => {
          const points = pointsOn(load, [piece, own.length], rods[index].length, t);
          return [false, true].flatMap((follows) => {
            const alike = points.filter((point) => point.follows === follows);
            return alike.length > 0 ? { group, follows, sums: sumsOf(alike, t) } : [];
          });
        });
        this.cuts[index].push({ station: this.firstStation[part] + station, t, loads: resultants, masses });
      });
    });
  }

  /** For each station, the nodes whose motion decides its forces. */
  nodesOfStations(): (readonly number[])[] {
    const { parts, rods } = this.body.assembly;
    const nodes = parts.flatMap((part, k) => this.places[k].map((): readonly number[] => part.nodes));
    rods.forEach(({ start, end }, index) => {
      const ends = [start.node, end.node];
      for (const { station } of this.cuts[index]) nodes[station] = ends;
    });
    return nodes;
  }

  /** Whether every member is made of rods or is a pinned bar. */
  get areCubics(): boolean {
    return this.body.assembly.parts.every(({ rods }, part) => rods.length > 0 || this.hung.has(part));
  }

  /** Writes where each station of those lies, on the cubic of its rod. */
  writeCubics(points: Float64Array): void {
    const { assembly, structure } = this.body;
    const { positions, frames } = structure;
    assembly.rods.forEach(({ start, end, length }, index) => {
      const [first, second] = [9 * frameOf(structure, start), 9 * frameOf(structure, end)];
      for (const { station, t } of this.cuts[index]) {
        for (let k = 0; k < 3; k++) {
          const from = positions[3 * start.node + k];
          const bow = length * t * (1 - t) * ((1 - t) * frames[first + k] - t * frames[second + k]);
          points[3 * station + k] = from + t * t * (3 - 2 * t) * (positions[3 * end.node + k] - from) + bow;
        }
      }
    });
    for (const part of this.hung.keys()) {
      assembly.parts[part].nodes.forEach((node, end) =>
        points.set(positions.subarray(3 * node, 3 * node + 3), 3 * (this.firstStation[part] + end)),
      );
    }
  }

  /** Writes six forces a station, in the body's present state. */
  write(forces: Float64Array): void {
    const { body, firstStation } = this;
    const { assembly, structure } = body;
    const { stage } = body.excitation;
    const [felt, viscous] = [body.feltAccelerations(), body.viscous()];
    for (let index = 0; index < assembly.rods.length; index++) this.writeRod(index, felt, viscous, forces);
    for (const part of this.hung.keys()) this.writeBar(part, felt, viscous, forces);
    const written = new Set<number>();
    for (const { member } of stage.others) {
      if (!member) continue;
      const { part } = member;
      const own = forces.subarray(6 * firstStation[part], 6 * firstStation[part + 1]);
      member.writeForces(structure, this.places[part], own);
      written.add(part);
      if (!viscous) continue;
      const [behind, ahead, factor] = viscous;
      const there = new Float64Array(own.length);
      [behind, ahead].forEach((pose, side) => {
        member.writeForces({ ...structure, ...pose }, this.places[part], there);
        there.forEach((force, k) => (own[k] += (side ? factor : -factor) * force));
      });
    }
    if (assembly.parts.every(({ rods }, part) => rods.length > 0 || this.hung.has(part) || written.has(part)))
      return;
    for (const { kind, data } of kindsIn(assembly)) {
      for (const [part, result] of kind.results(data, assembly, stage.loading()).parts ?? [])
        if (!written.has(part)) forces.set(result.forces, 6 * firstStation[part]);
    }
  }

  /** Its loads and its inertia hang on its ends. */
  private writeBar(
    part: number,
    felt: Actions,
    viscous: ReturnType<Body['viscous']>,
    forces: Float64Array,
  ): void {
    const { assembly, structure, excitation, inertia } = this.body;
    const { pinnedBars } = excitation.stage;
    const index = assembly.parts[part].pinnedBar ?? 0;
    const bar = assembly.pinnedBars[index];
    const along = directionOf(structure, bar);
    const taut = !pinnedBars.isSlack(structure, index);
    const mean =
      pinnedBars.force(structure, index) +
      (viscous ? pinnedBars.viscousForce(structure, ...viscous, index) : 0);
    const [first, second] = bar.nodes.map((node) => dot(along, vectorAt(felt.forces, node)));
    const masses = inertia.bars?.[index] ?? [0, 0, 0, 0];
    for (const end of [0, 1]) {
      let force = mean + (2 * end - 1) * (masses[2 * end] * first + masses[2 * end + 1] * second);
      for (const { group, ends } of this.hung.get(part) ?? []) force += group.share * dot(along, ends[end]);
      forces[6 * (this.firstStation[part] + end)] = taut ? force : 0;
    }
  }

  // prettier-ignore
  private writeRod(index: number, felt: Actions, viscous: ReturnType<Body['viscous']>, forces: Float64Array): void {
    const { structure, assembly, inertia, velocities, excitation } = this.body;
    const { positions, frames } = structure;
    const rod = assembly.rods[index];
    const first = 9 * frameOf(structure, rod.start), second = 9 * frameOf(structure, rod.end);
    const { rods } = excitation.stage;
    const ends = rods.endActions(structure, index);
    if (viscous) rods.endActions(structure, index, rods.viscousForces(...viscous, index)).forEach((value, k) => (ends[k] += value));
    const N = ends[0] * frames[first] + ends[1] * frames[first + 1] + ends[2] * frames[first + 2];
    const bowed =
      rod.formulation === 'beamColumn' && Math.abs(N) * rod.length ** 2 > THRUST * Math.min(rod.EIy, rod.EIz);
    const strain = bowed ? rods.strain(structure, index) : undefined;
    for (const { share, alongRods } of this.loadedBy[index]) alongRods.addOnRod(structure, rod, share, ends);
    const pressing = this.pressing.flatMap((group) => group.onRod?.(structure, index) ?? []);
    for (const on of pressing) on.ends.forEach((action, k) => (ends[k] += action));
    const inertial = inertia.curves?.endActions(structure, index, velocities, felt);
    const y = inertia.curves?.vectors;
    for (let k = 0; inertial && k < 12; k++) ends[k] += inertial[k];
    for (let k = 0; k < 3; k++)
      work[9 + k] = positions[3 * rod.end.node + k] - positions[3 * rod.start.node + k];

    for (const { station, t, loads, masses } of this.cuts[index]) {
      if (t === 0 || t === 1) {
        for (let k = 0; k < 9; k++) axes[k] = frames[(t === 0 ? first : second) + k];
        for (let k = 0; k < 6; k++) work[k] = t === 0 ? ends[k] : -ends[6 + k];
      } else {
        let squared = 0;
        for (let k = 0; k < 3; k++) {
          const x1 = rod.length * frames[first + k], x2 = rod.length * frames[second + k];
          work[12 + k] = t * t * (3 - 2 * t) * work[9 + k] + t * (1 - t) * ((1 - t) * x1 - t * x2);
          axes[k] = 6 * t * (1 - t) * work[9 + k] + (1 - t) * (1 - 3 * t) * x1 + t * (3 * t - 2) * x2;
          squared += axes[k] * axes[k];
          axes[6 + k] = (1 - t) * frames[first + 6 + k] + t * frames[second + 6 + k];
          work[k] = ends[k];
          work[3 + k] = ends[3 + k];
          work[6 + k] = 0;
          for (let j = 0; y && j < 4; j++) {
            work[k] += masses[j] * y[3 * j + k];
            work[6 + k] -= masses[4 + j] * y[3 * j + k];
          }
        }
        for (let k = 0; k < 3; k++) axes[k] /= Math.sqrt(squared);
        squareUp(axes, 0, 0, 2);
        if (strain)
          toGlobal(axesAt(axes, 0), thrustOffset(rod, strain.N, strain.elastic, t)).forEach(
            (v, k) => (work[12 + k] += v),
          );
        for (const { group, follows, sums } of loads) {
          const turned = follows ? sums.map((sum) => toGlobal(axesAt(axes, 0), sum)) : sums;
          for (let k = 0; k < 3; k++) {
            work[k] -= group.share * turned[0][k];
            work[3 + k] -= group.share * turned[2][k];
            work[6 + k] += group.share * turned[1][k];
          }
        }
        for (const { upTo } of pressing) {
          const [total, lever] = sumsOf(upTo(t), t);
          for (let k = 0; k < 3; k++) { work[k] -= total[k]; work[6 + k] += lever[k]; }
        }
        // The loads stand on the line from the start to the cut.
        for (let k = 0; k < 3; k++) {
          const i = (k + 1) % 3, j = (k + 2) % 3;
          work[3 + k] +=
            work[12 + i] * (work[6 + j] / t - ends[j]) - work[12 + j] * (work[6 + i] / t - ends[i]);
        }
      }
      for (let k = 0; k < 6; k++) {
        const axis = 3 * (k % 3), from = k < 3 ? 0 : 3;
        forces[6 * station + k] =
          axes[axis] * work[from] + axes[axis + 1] * work[from + 1] + axes[axis + 2] * work[from + 2];
      }
    }
  }
}
