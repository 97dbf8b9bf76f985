/** First-order statics of a frame: from a load to displacements, reactions and diagrams. */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import { addScaled, cross, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import { factoredLoads } from '../../../src-shared/model/stages.ts';
import type { Equilibrium } from '../../../src-shared/results/results.ts';
import { greatestSize } from '../../../src-shared/results/samples.ts';
import { AnalysisFailure, type AnalysisContext } from '../analyses/context.ts';
import { acts, addToNodes } from './assembly.ts';
import { Balancer, type Balance } from './balance.ts';
import type { Diagram } from './diagram.ts';
import type { Frame, SupportHold } from './frame.ts';
import { dotSix, Joints, type Hold } from './joints.ts';
import { gatherLoads, type Loading } from './loading.ts';
import { findMechanism, greatestMotion, idleHolds, mechanismFailure } from './mobility.ts';
import { primaryStates, solvedDiagram } from './primary.ts';
import { zeros } from './zeros.ts';

/** Arrays by node hold six values for each. */
export interface StaticState {
  displacements: Float64Array;
  reactions: Float64Array;
  /** The loads that act directly on the nodes. */
  loading: Loading;
  /** What each node passes to its rigid link. */
  linkForces: Float64Array;
  /** For each bar. */
  diagrams: Diagram[];
  /** Whether each spring acts. */
  active: Uint8Array;
  /** The greatest force anywhere. */
  scale: number;
  equilibrium: Equilibrium;
}

/** A relative error above the first is warned of, and above the second there is no result. */
const [DOUBTFUL, UNUSABLE] = [1e-6, 1e-3];

/** The resultant of actions, with moments about a point. */
class Resultant {
  readonly sum = [0, 0, 0, 0, 0, 0];
  private readonly about: Vector;

  constructor(about: Vector) {
    this.about = about;
  }

  add(at: Vector, force: Vector, moment: Vector = [0, 0, 0]): void {
    const levered = cross(addScaled(at, this.about, -1), force);
    for (let k = 0; k < 3; k++) {
      this.sum[k] += force[k];
      this.sum[3 + k] += moment[k] + levered[k];
    }
  }

  addNodal({ nodes }: Frame, actions: Float64Array): void {
    nodes.ids.forEach((_, i) =>
      this.add(vectorAt(nodes.positions, i), vectorAt(actions, 2 * i), vectorAt(actions, 2 * i + 1)),
    );
  }

  aboutOrigin(): number[] {
    const moved = new Resultant([0, 0, 0]);
    moved.add(this.about, vectorAt(this.sum, 0), vectorAt(this.sum, 1));
    return moved.sum;
  }
}

/** Sums the loads as they were given, so that the check also covers their transfer to the nodes. */
export function equilibriumOf(
  frame: Frame,
  loading: Loading,
  reactions: Float64Array,
  scale: number,
): Equilibrium {
  const [loads, held] = [0, 1].map(() => new Resultant(vectorAt(frame.nodes.positions, 0)));
  loads.addNodal(frame, loading.nodal);
  held.addNodal(frame, reactions);
  for (const [{ start, axes }, { points, spans }] of loading.members) {
    // About the member's start and in its axes, where the arm of a load has one component.
    const sum = zeros(6);
    const addAt = (x: number, force: readonly number[], factor: number): void => {
      for (let k = 0; k < 3; k++) sum[k] += factor * force[k];
      sum[4] -= x * factor * force[2];
      sum[5] += x * factor * force[1];
    };
    for (const { x, action } of points) {
      addAt(x, action, 1);
      for (let k = 3; k < 6; k++) sum[k] += action[k];
    }
    for (const span of spans) {
      const size = span.to - span.from;
      addAt(span.from + size / 3, span.start, size / 2);
      addAt(span.to - size / 3, span.end, size / 2);
    }
    loads.add(start, toGlobal(axes, sum), toGlobal(axes, sum, 3));
  }
  const sizeOf = (six: number[]): number =>
    Math.max(...six.map((value, k) => Math.abs(value) / (k < 3 ? 1 : frame.extent)));
  const misfit = sizeOf(loads.sum.map((value, k) => value + held.sum[k]));
  return {
    loads: loads.aboutOrigin(),
    reactions: held.aboutOrigin(),
    error: misfit && misfit / Math.max(scale, sizeOf(loads.sum)),
  };
}

const under = (load: string | undefined): string =>
  load === undefined ? 'under its pretension' : `under "${load}"`;

export class Statics {
  readonly frame: Frame;
  readonly idle: Hold[];
  readonly balancer: Balancer;
  private readonly context: AnalysisContext;

  constructor(frame: Frame, context: AnalysisContext, onProgress: (fraction: number) => void) {
    this.frame = frame;
    this.context = context;
    this.idle = idleHolds(frame);
    const joints = new Joints(frame.nodes.positions, frame.ties, [
      ...frame.supportHolds,
      ...frame.planeHolds,
      ...this.idle,
    ]);
    this.balancer = new Balancer(frame, joints, onProgress);
    for (const { nodes, redundant } of joints.joints) {
      if (nodes.length > 1 && redundant.some((hold) => hold < frame.supportHolds.length)) {
        context.warn(
          `The rigid link at node "${frame.nodes.ids[nodes[0]]}" has more fixed supports than it needs. ` +
            'The sum of their reactions is right, but how they share it is assumed.',
        );
      }
    }
  }

  /** Runs work that solves any number of loads, and then gives up the memory of the factors. */
  whileFactorised<Result>(work: () => Result): Result {
    try {
      return work();
    } finally {
      this.balancer.release();
    }
  }

  /** @throws AnalysisFailure if the frame can move without strain when these springs act. */
  refuseMechanism(active?: Uint8Array, load?: string): void {
    const motion = findMechanism(this.frame, this.idle, active);
    if (motion) throw this.failureOf(motion, active, load);
  }

  /**
   * @param load A load case or combination. Without one, only pretension acts.
   * @param given Which springs act, if that is not to be found.
   */
  solve(load: string | undefined, given?: Uint8Array): StaticState {
    const { frame, balancer } = this;
    const loading = gatherLoads(
      frame,
      load === undefined ? [] : factoredLoads(frame.model, load),
      this.context.warn,
    );
    const settlement = ({ node, dof }: SupportHold): number =>
      loading.settlements[6 * node + DOFS.indexOf(dof)];
    const loads = loading.nodal.slice();
    const restStretches = new Float64Array(frame.springs.length);
    const primaries = primaryStates(frame.bars, loading);
    frame.bars.forEach((bar, i) => {
      const { fromNodes, stretches } = primaries[i];
      addToNodes(bar, fromNodes, -1, loads);
      for (let k = 0; k < bar.springs.length; k++) restStretches[bar.firstSpring + k] = stretches[k];
    });
    for (const { contact, firstSpring } of frame.bearings)
      if (contact) restStretches[firstSpring] = settlement(contact);

    const isMechanism = (active: Uint8Array): boolean =>
      findMechanism(frame, this.idle, active) !== undefined;
    const balance = balancer.solve(loads, this.settled(settlement, load), restStretches, isMechanism, given);
    const { motion, active, unbalanced, scale } = balance;
    this.judge(balance, load);

    const forces = balance.trial.map((force, i) => (active[i] ? force : 0));
    const reactions = this.holdReactions(balance, load);
    const linkForces = unbalanced.map((force, i) => force + reactions[i]);
    for (const bearing of frame.bearings) {
      addToNodes(bearing, bearing.springs[0].stretch, -forces[bearing.firstSpring], reactions);
    }
    const equilibrium = equilibriumOf(frame, loading, reactions, scale);
    this.judgePrecision(Math.max(equilibrium.error, balance.residual), load);
    const diagrams = frame.bars.map((bar, i) =>
      solvedDiagram(bar, primaries[i], forces, motion, !acts(bar, active)),
    );
    return {
      displacements: motion,
      reactions,
      loading,
      linkForces,
      diagrams,
      active,
      scale,
      equilibrium,
    };
  }

  private failureOf(
    motion: Float64Array,
    active: Uint8Array | undefined,
    load: string | undefined,
  ): AnalysisFailure {
    const slack = active?.includes(0)
      ? `${under(load)}, once cables or struts go slack or supports lift off`
      : '';
    return mechanismFailure(this.frame, motion, slack);
  }

  /** The motion of the nodes when the supports have settled and nothing else has moved. */
  private settled(settlement: (hold: SupportHold) => number, load: string | undefined): Float64Array {
    const { joints } = this.balancer;
    const values = new Float64Array(joints.holds.length);
    values.set(this.frame.supportHolds.map(settlement));
    const motion = joints.imposed(values);
    const greatest = greatestSize(values);
    const missed = joints.holds.find(
      ({ node, direction }, i) => Math.abs(dotSix(direction, motion, 6 * node) - values[i]) > 1e-6 * greatest,
    );
    if (!missed) return motion;
    throw new AnalysisFailure(
      `The support displacements ${under(load)} cannot be met at node "${this.frame.nodes.ids[missed.node]}": ` +
        'a rigid link, another support or the plane of the frame holds it.',
    );
  }

  private holdReactions({ unbalanced, scale }: Balance, load: string | undefined): Float64Array {
    const { holds } = this.balancer.joints;
    const [reactions, idle] = [0, 1].map(() => new Float64Array(unbalanced.length));
    this.balancer.joints.holdForces(unbalanced).forEach((force, i) => {
      const { node, direction } = holds[i];
      const target = i < holds.length - this.idle.length ? reactions : idle;
      for (let k = 0; k < 6; k++) target[6 * node + k] += force * direction[k];
    });
    if (this.balancer.greatestForce(idle) <= DOUBTFUL * scale) return reactions;
    throw mechanismFailure(this.frame, idle, under(load));
  }

  private judge({ runaway, active, residual, motion, scale }: Balance, load: string | undefined): void {
    const { frame } = this;
    if (runaway) throw this.failureOf(runaway, active, load);
    const loose = active.includes(0) && findMechanism(frame, this.idle, active);
    // Steps can also run away by zigzagging between states, and then their sum shows the way.
    if (loose && !(residual <= UNUSABLE)) throw this.failureOf(motion, active, load);
    if (loose) {
      const { node, dof } = greatestMotion(frame, loose);
      this.context.warn(
        `The structure has play ${under(load)}: node "${node}" can move in ${dof} until something slack tightens. ` +
          'The forces are right, but the displacements are one of many that fit.',
      );
    }
    // Rounding the displacements is a misfit, which a loop of very stiff members turns into force.
    const shaky = frame.bars.find(({ nodes, springs, firstSpring }) =>
      springs.some(({ stretch, stiffness }, j) => {
        let size = 0;
        for (let k = 0; k < 12; k++)
          size += Math.abs(stretch[k] * motion[6 * nodes[k < 6 ? 0 : 1] + (k % 6)]);
        return active[firstSpring + j] && Number.EPSILON * stiffness * size > UNUSABLE * scale;
      }),
    );
    if (shaky) {
      this.context.warn(
        `Precision may be lost in the forces of member "${shaky.member.id}", which is very much stiffer than ` +
          'the structure as a whole. Use a rigid link or an offset in place of a very short or very stiff member.',
      );
    }
  }

  private judgePrecision(error: number, load: string | undefined): void {
    if (error <= DOUBTFUL) return;
    const finding =
      `${under(load)}: forces are out of balance by ${(100 * error).toPrecision(2)} %. Stiffnesses differ too ` +
      'much for the precision of the arithmetic. Use rigid links in place of very short or very stiff members.';
    if (!(error <= UNUSABLE)) throw new AnalysisFailure(`No equilibrium was found ${finding}`);
    this.context.warn(`Precision was lost ${finding}`);
  }
}
