/** A straight bar between pins, linear elastic in engineering strain until it yields, for motion of any size. */
import {
  addScaled,
  cross,
  dot,
  scale,
  subtract,
  unit,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import type { Fading } from '../creep/fading.ts';
import type { PinnedBar } from '../structure/assembly.ts';
import type { ElementGroup, FreeStrains } from '../structure/groups.ts';
import type { PartLoad } from '../structure/loading.ts';
import {
  addNodeBound,
  type Actions,
  type MatrixSink,
  type Pose,
  type StiffnessBounds,
  type Structure,
} from '../structure/structure.ts';
import { shareLeft, slipOf, strengthOfBar, workOnBar } from './barYield.ts';
import { pointsOn } from './rodLoads.ts';

/** A cable or strut still counts as taut within this strain, so that rounding does not slacken an idle one. */
const JUST_TAUT = 1e-13;

export function spanOf({ positions }: Pose, { nodes }: PinnedBar): number {
  const x = positions[3 * nodes[1]] - positions[3 * nodes[0]];
  const y = positions[3 * nodes[1] + 1] - positions[3 * nodes[0] + 1];
  const z = positions[3 * nodes[1] + 2] - positions[3 * nodes[0] + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

export const directionOf = ({ positions }: Pose, { nodes }: PinnedBar): Vector =>
  unit(subtract(vectorAt(positions, nodes[1]), vectorAt(positions, nodes[0])));

/** What the loads along a bar put on its pins, by the lever rule: six values a pin. */
export function sharesOnBar(pose: Pose, bar: PinnedBar, load: PartLoad): number[] {
  const along = directionOf(pose, bar);
  const points = pointsOn(load, [0, 1], bar.length);
  return [0, 1].flatMap((end) => {
    let [force, torque]: [Vector, number] = [[0, 0, 0], 0];
    for (const { at, ...point } of points) {
      const share = end === 0 ? 1 - at : at;
      force = addScaled(
        addScaled(force, point.force, share),
        cross(point.moment, along),
        (2 * end - 1) / bar.length,
      );
      torque += share * dot(point.moment, along);
    }
    return [...force, ...scale(along, torque)];
  });
}

export class PinnedBarGroup implements ElementGroup {
  /** For each bar that creeps in this time history. */
  readonly fadings: (Fading | undefined)[] = [];
  private readonly bars: readonly PinnedBar[];
  private readonly heated: readonly FreeStrains[];
  private readonly freeStrains: Float64Array;
  private kept: boolean[] | undefined;

  constructor(bars: readonly PinnedBar[], heated: readonly FreeStrains[] = []) {
    [this.bars, this.heated] = [bars, heated];
    this.freeStrains = new Float64Array(bars.length);
  }

  setLoadFactor(factor: number): void {
    for (const { element, from, to } of this.heated)
      this.freeStrains[element] = from[0] + factor * (to[0] - from[0]);
  }

  /** While `use` runs, each bar stays as slack or as taut as it is in this pose. */
  keepingStates<Result>(pose: Pose, use: () => Result): Result {
    this.kept = this.bars.map((_, index) => this.isSlack(pose, index));
    const result = use();
    this.kept = undefined;
    return result;
  }

  isSlack(pose: Pose, index: number): boolean {
    if (this.kept) return this.kept[index];
    const { kind, EA } = this.bars[index];
    if (EA === 0) return true;
    return kind !== 'truss' && (kind === 'cable' ? 1 : -1) * this.elasticForce(pose, index) < -JUST_TAUT * EA;
  }

  force(pose: Pose, index: number): number {
    return this.isSlack(pose, index) ? 0 : this.elasticForce(pose, index);
  }

  addActions(structure: Structure, actions: Actions): void {
    for (let index = 0; index < this.bars.length; index++)
      addPull(structure, this.bars[index], this.force(structure, index), actions);
  }

  addViscousActions(structure: Structure, behind: Pose, ahead: Pose, factor: number, actions: Actions): void {
    for (let index = 0; index < this.bars.length; index++)
      addPull(
        structure,
        this.bars[index],
        this.viscousForce(structure, behind, ahead, factor, index),
        actions,
      );
  }

  /**
   * In a cable or strut it is never more than the elastic force, so it sets in without a jump and cannot reverse it.
   * In a bar that can yield, the two together stay within its strength.
   */
  viscousForce(pose: Pose, behind: Pose, ahead: Pose, factor: number, index: number): number {
    const bar = this.bars[index];
    const force = (factor * bar.EA * (spanOf(ahead, bar) - spanOf(behind, bar))) / bar.length;
    const elastic = this.force(pose, index);
    const most = bar.kind === 'truss' ? Infinity : Math.abs(elastic);
    const strength = strengthOfBar(bar, this.slip(pose, index));
    return Math.max(-most, -strength - elastic, Math.min(most, strength - elastic, force));
  }

  addViscousTangent(structure: Structure, tangent: MatrixSink): void {
    this.bars.forEach((bar, k) => {
      const idle = this.isSlack(structure, k) || this.slip(structure, k) !== 0;
      addBar(structure, bar, idle ? 0 : bar.EA / bar.length, 0, tangent);
    });
  }

  addStiffestTangent(structure: Structure, tangent: MatrixSink): void {
    this.bars.forEach((bar, k) =>
      addBar(structure, bar, bar.EA / bar.length, this.force(structure, k), tangent),
    );
  }

  /** With the plastic work. */
  energy(structure: Structure): number {
    return this.bars.reduce((sum, bar, k) => {
      const plastic = bar.yielding ? workOnBar(bar, this.slip(structure, k)) : 0;
      return bar.EA > 0 ? sum + (this.force(structure, k) ** 2 * bar.length) / (2 * bar.EA) + plastic : sum;
    }, 0);
  }

  addTangent(structure: Structure, tangent: MatrixSink): void {
    this.bars.forEach((bar, k) =>
      addBar(
        structure,
        bar,
        this.isSlack(structure, k)
          ? 0
          : (bar.EA / bar.length) *
              shareLeft(bar, this.slip(structure, k)) *
              (1 - (this.fadings[k]?.step.softening ?? 0)),
        this.force(structure, k),
        tangent,
      ),
    );
  }

  addStressTangent(structure: Structure, stressed: Pose, tangent: MatrixSink): void {
    this.bars.forEach((bar, k) => addBar(structure, bar, 0, this.force(stressed, k), tangent));
  }

  addStiffnessBounds(structure: Structure, bounds: StiffnessBounds): void {
    this.bars.forEach((bar, k) => {
      const along = (2 * bar.EA) / bar.length;
      const around = (4 * Math.abs(this.force(structure, k))) / spanOf(structure, bar) + 0.05 * along;
      const t = directionOf(structure, bar);
      for (let end = 0; end < 2; end++) addNodeBound(bounds, bar.nodes[end], along, around, t[0], t[1], t[2]);
    });
  }

  /** The force that it would have if it could not go slack. */
  elasticForce(pose: Pose, index: number): number {
    const bar = this.bars[index];
    const force = this.unyielded(pose, index);
    if (bar.yielding) return force - bar.EA * (bar.yielding.strain + slipOf(bar, force));
    return force - (this.fadings[index]?.relief(0, force) ?? 0);
  }

  /** Its plastic strain since the state that was last kept. */
  slip(pose: Pose, index: number): number {
    return slipOf(this.bars[index], this.unyielded(pose, index));
  }

  private unyielded(pose: Pose, index: number): number {
    const bar = this.bars[index];
    return (
      bar.pretension + bar.EA * ((spanOf(pose, bar) - bar.length) / bar.length - this.freeStrains[index])
    );
  }
}

function addPull(pose: Pose, bar: PinnedBar, tension: number, { forces }: Actions): void {
  const start = 3 * bar.nodes[0];
  const end = 3 * bar.nodes[1];
  const pull = tension / spanOf(pose, bar);
  for (let k = 0; k < 3; k++) {
    const force = pull * (pose.positions[end + k] - pose.positions[start + k]);
    forces[start + k] += force;
    forces[end + k] -= force;
  }
}

const matrix = new Float64Array(36);

function addBar(pose: Pose, bar: PinnedBar, along: number, force: number, tangent: MatrixSink): void {
  const [t, across] = [directionOf(pose, bar), force / spanOf(pose, bar)];
  for (let i = 0; i < 6; i++) {
    for (let j = 0; j < 6; j++) {
      const entry = (along - across) * t[i % 3] * t[j % 3] + (i % 3 === j % 3 ? across : 0);
      matrix[6 * i + j] = i < 3 === j < 3 ? entry : -entry;
    }
  }
  tangent.addMoves(bar.nodes, matrix);
}
