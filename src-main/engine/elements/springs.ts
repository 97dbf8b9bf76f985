/**
 * Linear springs: to the ground, and between a node and the end of a beam. A rotational spring stores energy in one
 * component of the rotation vector.
 */
import { toGlobal, toLocal, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import {
  add,
  addScaled,
  between,
  cross,
  length,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import {
  addChangeOfActions,
  addEndActions,
  differenceTangent,
  type ElementGroup,
} from '../structure/groups.ts';
import { rotationBetween } from '../structure/rotation.ts';
import {
  addNodeBound,
  axesAt,
  frameOf,
  type Actions,
  type End,
  type MatrixSink,
  type Pose,
  type StiffnessBounds,
  type Structure,
} from '../structure/structure.ts';

export interface SupportSpring {
  node: number;
  axes: Axes;
  /** For each of the six degrees of freedom. */
  stiffness: number[];
  /** Bit k is set where it only pushes. */
  lifts: number;
}

export interface EndSpring {
  /** On the node, and on the beam. Both frames have the member's axes. */
  ends: readonly [End, End];
  /** The offset of the beam's end, in those axes. */
  arm: Vector;
  stiffness: number[];
  /** Of the member. */
  length: number;
}

/** The moment with which springs resist a rotation vector. `given` is the rotation at which they are slack. */
function resistingMoment(turn: Vector, axes: Axes, stiffness: number[], given: Vector = [0, 0, 0]): Vector {
  const resisted = toGlobal(
    axes,
    toLocal(axes, turn).map((angle, k) => stiffness[3 + k] * (given[k] - angle)),
  );
  const angle = length(turn);
  const curving = angle < 1e-3 ? 1 / 12 : (1 - angle / 2 / Math.tan(angle / 2)) / (angle * angle);
  const swept = cross(turn, resisted);
  return addScaled(addScaled(resisted, swept, 0.5), cross(turn, swept), curving);
}

export class SupportSpringGroup implements ElementGroup {
  private readonly springs: readonly SupportSpring[];
  private readonly rest: Pose;
  private readonly imposed: readonly Float64Array[];
  private factor = 0;

  /** `imposed` holds the movements of the supports at the load factors 0 and 1. */
  constructor(springs: readonly SupportSpring[], rest: Pose, imposed: readonly Float64Array[]) {
    this.springs = springs;
    this.rest = rest;
    this.imposed = imposed;
  }

  setLoadFactor(factor: number): void {
    this.factor = factor;
  }

  /** The nodes that have left a support which only pushes. */
  lifted(structure: Structure): number[] {
    return this.springs
      .filter((spring) =>
        this.stretches(structure, spring).some(
          (gap, k) => (gap > 0 || spring.stiffness[k] === 0) && (spring.lifts >> k) & 1,
        ),
      )
      .map(({ node }) => node);
  }

  addActions(structure: Structure, actions: Actions): void {
    for (const spring of this.springs) {
      const stiffness = this.acting(structure, spring);
      const pulls = this.stretches(structure, spring).map((stretch, k) => -stiffness[k] * stretch);
      const values = [...toGlobal(spring.axes, pulls), ...this.moment(structure, spring)];
      addEndActions(structure, [{ node: spring.node, frame: 0 }], values, actions);
    }
  }

  addTangent(structure: Structure, tangent: MatrixSink): void {
    for (const spring of this.springs) {
      const { node, axes } = spring;
      const stiffness = this.acting(structure, spring);
      const entry = (i: number, j: number): number =>
        axes.reduce((sum, axis, k) => sum + stiffness[k] * axis[i] * axis[j], 0);
      tangent.addMoves(
        [node],
        [0, 1, 2].flatMap((i) => [entry(i, 0), entry(i, 1), entry(i, 2)]),
      );
      if (!spring.stiffness.slice(3).some(Boolean)) continue;
      const ends = [{ node, frame: 0 }];
      tangent.add(
        ends,
        differenceTangent(structure, ends, 1, () => [0, 0, 0, ...this.moment(structure, spring)]),
      );
    }
  }

  energy(structure: Structure): number {
    let twice = 0;
    for (const spring of this.springs) {
      const { node, axes } = spring;
      const turn = rotationBetween(this.rest.frames, structure.frames, structure.firstFrame[node]);
      const strains = [
        ...this.stretches(structure, spring),
        ...subtract(toLocal(axes, turn), this.given(2 * node + 1)),
      ];
      const stiffness = [...this.acting(structure, spring), ...spring.stiffness.slice(3)];
      strains.forEach((strain, k) => (twice += stiffness[k] * strain * strain));
    }
    return twice / 2;
  }

  addStiffestTangent(structure: Structure, tangent: MatrixSink): void {
    this.changed((spring) => ({ ...spring, lifts: 0 })).addTangent(structure, tangent);
  }

  /** Rayleigh damping leaves out the directions that lift off, which would stick. */
  addViscousActions(structure: Structure, behind: Pose, ahead: Pose, factor: number, actions: Actions): void {
    if (this.springs.length > 0) addChangeOfActions(this.damped(), structure, behind, ahead, factor, actions);
  }

  addViscousTangent(structure: Structure, tangent: MatrixSink): void {
    this.damped().addTangent(structure, tangent);
  }

  private damped(): SupportSpringGroup {
    return this.changed((spring) => ({
      ...spring,
      stiffness: spring.stiffness.map((stiffness, k) => ((spring.lifts >> k) & 1 ? 0 : stiffness)),
    }));
  }

  private changed(change: (spring: SupportSpring) => SupportSpring): SupportSpringGroup {
    const group = new SupportSpringGroup(this.springs.map(change), this.rest, this.imposed);
    group.setLoadFactor(this.factor);
    return group;
  }

  addStiffnessBounds({ firstFrame }: Structure, bounds: StiffnessBounds): void {
    for (const { node, axes, stiffness } of this.springs) {
      axes.forEach((axis, k) => addNodeBound(bounds, node, stiffness[k], 0, ...axis));
      bounds.frames[firstFrame[node]] += Math.max(...stiffness.slice(3));
    }
  }

  private given(index: number): Vector {
    const [from, to] = this.imposed.map((values) => vectorAt(values, index));
    return between(from, to, this.factor);
  }

  stretches({ positions }: Structure, { node, axes }: SupportSpring): Vector {
    const moved = subtract(vectorAt(positions, node), vectorAt(this.rest.positions, node));
    return subtract(toLocal(axes, moved), this.given(2 * node));
  }

  private acting(structure: Structure, spring: SupportSpring): number[] {
    return this.stretches(structure, spring).map((gap, k) =>
      gap > 0 && (spring.lifts >> k) & 1 ? 0 : spring.stiffness[k],
    );
  }

  private moment({ frames, firstFrame }: Structure, { node, axes, stiffness }: SupportSpring): Vector {
    if (stiffness[3] + stiffness[4] + stiffness[5] === 0) return [0, 0, 0];
    const turn = rotationBetween(this.rest.frames, frames, firstFrame[node]);
    return resistingMoment(turn, axes, stiffness, this.given(2 * node + 1));
  }
}

function endSpringActions(structure: Structure, { ends, arm, stiffness }: EndSpring): number[] {
  const { positions, frames } = structure;
  const [base, tip] = ends.map((end) => frameOf(structure, end));
  const axes = axesAt(frames, base);
  const reach = subtract(vectorAt(positions, ends[1].node), vectorAt(positions, ends[0].node));
  const force = toGlobal(
    axes,
    toLocal(axes, reach).map((along, k) => stiffness[k] * (arm[k] - along)),
  );
  const turn = rotationBetween(frames.subarray(9 * base), frames.subarray(9 * tip), 0);
  const moment = resistingMoment(turn, axes, stiffness);
  return [...scale(force, -1), ...scale(add(moment, cross(reach, force)), -1), ...force, ...moment];
}

export const endSpringGroup = (springs: readonly EndSpring[]): ElementGroup => ({
  addViscousActions(...given) {
    if (springs.length > 0) addChangeOfActions(this, ...given);
  },
  addActions(structure, actions) {
    for (const spring of springs)
      addEndActions(structure, spring.ends, endSpringActions(structure, spring), actions);
  },
  addTangent(structure, tangent) {
    for (const spring of springs) {
      const actions = (): number[] => endSpringActions(structure, spring);
      tangent.add(spring.ends, differenceTangent(structure, spring.ends, spring.length, actions));
    }
  },
  addStiffnessBounds(structure, bounds) {
    for (const { ends, arm, stiffness } of springs) {
      const along = 2 * Math.max(...stiffness.slice(0, 3));
      for (const end of ends) {
        addNodeBound(bounds, end.node, 0, along, 0, 0, 0);
        bounds.frames[frameOf(structure, end)] +=
          2 * Math.max(...stiffness.slice(3)) + along * length(arm) ** 2;
      }
    }
  },
});
