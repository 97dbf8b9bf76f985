/**
 * Finds the forces in a frame's springs that balance a load, by minimising the energy. With cables, struts and
 * supports that lift off it is piecewise quadratic and convex, so Newton steps with an exact line search reach
 * its minimum from anywhere. While nothing changes state, the steps are conjugate gradients preconditioned by the
 * factor: one is enough as a rule, and more win back the digits that ill conditioning cost.
 *
 * Forces are summed from the steps, never worked out from the total displacement, whose last digit is worth a
 * large force in a stiff member.
 */
import type { Factor } from '../linalg/index.ts';
import { addScaled, dot } from '../linalg/vectors.ts';
import { addToNodes, Assembly, factoriseShifted, stretchOf } from './assembly.ts';
import { CONTACT_PENALTY, type Frame } from './frame.ts';
import type { Joints } from './joints.ts';

/** The unbalanced force that may remain, as a fraction of the greatest force. */
const TOLERANCE = 1e-11;
/** A force of the wrong sign below this fraction of the greatest does not make a spring slack. */
const NOISE = 1e-10;
/** The share of its stiffness that a slack spring keeps in the factor. It takes no force all the same. */
const SLACK_STIFFNESS = 1e-9;
/** Full steps settle many springs at once, but can cycle. After this many, every step lowers the energy. */
const FULL_STEPS = 25;
const MOST_STEPS = 500;
const MOST_STEPS_WITHOUT_CHANGE = 200;

export interface Balance {
  /** Six values a node. */
  motion: Float64Array;
  /** The force that each spring would have if it were not slack, and whether it acts. */
  trial: Float64Array;
  active: Uint8Array;
  /** Loads less the springs' resistance, six values a node: what holds and links must take. */
  unbalanced: Float64Array;
  /** The greatest force, and the greatest unbalanced force as a fraction of it. */
  scale: number;
  residual: number;
  /** A motion that the load drives without resistance, once the springs that are not `active` are slack. */
  runaway?: Float64Array;
}

const same = (a: Uint8Array, b: Uint8Array): boolean => a === b || a.every((value, i) => value === b[i]);

export class Balancer {
  readonly joints: Joints;
  readonly allActive: Uint8Array;
  /** How many times a stiffness matrix has been factorised. */
  factorisations = 0;
  /** Set this where the frame may be free to move, so that rounding errors do not push it far. */
  floating = false;
  private readonly frame: Frame;
  private readonly assembly: Assembly;
  private readonly oneWay: number[];
  private readonly slackStiffness: Float64Array;
  private readonly onProgress: (fraction: number) => void;
  /** The factor with everything active serves every load. Of the others, only the last is kept. */
  private whole?: Factor;
  private partial?: { active: Uint8Array; factor: Factor };

  constructor(frame: Frame, joints: Joints, onProgress: (fraction: number) => void) {
    this.frame = frame;
    this.joints = joints;
    this.onProgress = onProgress;
    this.assembly = new Assembly(joints, frame.parts);
    this.allActive = new Uint8Array(frame.springs.length).fill(1);
    this.oneWay = [];
    this.slackStiffness = new Float64Array(frame.springs.length);
    frame.springs.forEach(({ stiffness, sense }, i) => {
      if (sense !== 0) this.oneWay.push(i);
      this.slackStiffness[i] = SLACK_STIFFNESS * stiffness;
    });
    for (const { contact, firstSpring } of frame.bearings)
      if (contact) this.slackStiffness[firstSpring] /= CONTACT_PENALTY;
  }

  release(): void {
    this.whole?.release();
    this.partial?.factor.release();
    this.whole = this.partial = undefined;
  }

  /**
   * @param loads Six values a node.
   * @param motion Where the nodes start, with the holds' values met. It is moved on in place.
   * @param restStretches The stretch at which each spring has no force.
   * @param isMechanism Whether the frame can move freely with only these springs.
   * @param given Which springs act, if that is not to be found.
   */
  solve(
    loads: Float64Array,
    motion: Float64Array,
    restStretches: Float64Array,
    isMechanism: (active: Uint8Array) => boolean,
    given?: Uint8Array,
  ): Balance {
    const { springs } = this.frame;
    const trial = this.stretches(motion).map(
      (stretch, i) => springs[i].stiffness * (stretch - restStretches[i]),
    );
    const tried: Uint8Array[] = [];
    let [active, floor, scale, steady, pushBefore] = [given ?? this.allActive, 0, 0, 0, 0];
    let direction = new Float64Array(this.joints.size);
    for (let step = 0; ; step++) {
      const before = active;
      if (step > 0 && !given) active = this.activeAt(trial, NOISE * scale);
      const changed = step === 0 || !same(before, active);
      const { unbalanced, greatest } = this.unbalanced(loads, trial, active);
      // A structure that takes up a misfit freely ends with no force at all to compare with.
      if (step === 0) floor = 1e-9 * greatest;
      scale = Math.max(greatest, floor);
      const remaining = this.joints.reduce(unbalanced);
      const residual = scale && this.greatestForce(this.joints.expand(remaining)) / scale;
      const balance = { motion, trial, active, unbalanced, scale, residual };
      steady = changed ? 0 : steady + 1;
      const stuck = step >= MOST_STEPS || steady >= MOST_STEPS_WITHOUT_CHANGE || Number.isNaN(residual);
      const balanced = residual <= TOLERANCE;
      if (stuck || (balanced && (given || same(active, this.activeAt(trial, NOISE * scale))))) return balance;
      if (balanced) continue;

      const preconditioned = this.factorFor(active).solve(remaining);
      const push = dot(remaining, preconditioned);
      const carried = changed ? 0 : push / pushBefore;
      direction = direction.map((value, i) => preconditioned[i] + carried * value);
      pushBefore = push;
      const move = this.joints.expand(direction);
      const rates = this.stretches(move);
      const slope = dot(remaining, direction);
      let [curvature, slackCurvature] = [0, 0];
      rates.forEach((rate, i) => {
        if (active[i]) curvature += springs[i].stiffness * rate * rate;
        else slackCurvature += this.slackStiffness[i] * rate * rate;
      });
      if (curvature < 1e-3 * slackCurvature && !this.tightensAny(rates, active) && isMechanism(active)) {
        return { ...balance, runaway: move };
      }
      const fresh = changed && tried.length < FULL_STEPS && !tried.some((other) => same(other, active));
      if (fresh) tried.push(active);
      const full = given !== undefined || (fresh && curvature > slackCurvature);
      const size = full ? slope / curvature : this.lineSearch(trial, rates, active, slope, curvature);
      if (!Number.isFinite(size)) return balance;
      addScaled(motion, size, move);
      rates.forEach((rate, i) => (trial[i] += size * springs[i].stiffness * rate));
    }
  }

  /** The greatest of six forces a node, with moments taken over the size of the frame. */
  greatestForce(forces: ArrayLike<number>): number {
    let greatest = 0;
    for (let i = 0; i < forces.length; i++) {
      greatest = Math.max(greatest, Math.abs(i % 6 < 3 ? forces[i] : forces[i] / this.frame.extent));
    }
    return greatest;
  }

  private stretches(motion: Float64Array): Float64Array {
    const stretches = new Float64Array(this.frame.springs.length);
    if (motion.every((value) => value === 0)) return stretches;
    for (const part of this.frame.parts) {
      const { springs, firstSpring } = part;
      for (let k = 0; k < springs.length; k++)
        stretches[firstSpring + k] = stretchOf(part, springs[k], motion);
    }
    return stretches;
  }

  private activeAt(trial: Float64Array, noise: number): Uint8Array {
    const slack = this.oneWay.filter((i) => this.frame.springs[i].sense * trial[i] < -noise);
    if (slack.length === 0) return this.allActive;
    const active = this.allActive.slice();
    for (const i of slack) active[i] = 0;
    return active;
  }

  private unbalanced(
    loads: Float64Array,
    trial: Float64Array,
    active: Uint8Array,
  ): { unbalanced: Float64Array; greatest: number } {
    const unbalanced = loads.slice();
    let greatest = this.greatestForce(loads);
    for (const part of this.frame.parts) {
      for (let k = 0, index = part.firstSpring; k < part.springs.length; k++, index++) {
        const { stretch } = part.springs[k];
        if (!active[index] || trial[index] === 0) continue;
        addToNodes(part, stretch, -trial[index], unbalanced);
        const isMoment = stretch[0] === 0 && stretch[1] === 0 && stretch[2] === 0;
        greatest = Math.max(greatest, Math.abs(trial[index]) / (isMoment ? this.frame.extent : 1));
      }
    }
    return { unbalanced, greatest };
  }

  private factorFor(active: Uint8Array): Factor {
    const factorise = (): Factor => {
      const matrix = this.assembly.stiffness(this.frame.parts, ({ stiffness }, index) =>
        active[index] ? stiffness : this.slackStiffness[index],
      );
      this.factorisations++;
      return factoriseShifted(
        matrix,
        matrix.diagonal().map((value) => value || 1),
        this.floating ? SLACK_STIFFNESS : 0,
        this.onProgress,
        this.oneWay.length === 0,
      );
    };
    if (same(active, this.allActive)) return (this.whole ??= factorise());
    if (!this.partial || !same(active, this.partial.active)) {
      this.partial?.factor.release();
      this.partial = { active, factor: factorise() };
    }
    return this.partial.factor;
  }

  private tightensAny(rates: Float64Array, active: Uint8Array): boolean {
    const slack = this.oneWay.filter((i) => !active[i]);
    const fastest = slack.reduce((most, i) => Math.max(most, Math.abs(rates[i])), 0);
    return slack.some((i) => this.frame.springs[i].sense * rates[i] > 1e-4 * fastest);
  }

  /** The step at which the energy stops falling. Its slope is piecewise linear, with a kink at each change. */
  private lineSearch(
    trial: Float64Array,
    rates: Float64Array,
    active: Uint8Array,
    slope: number,
    curvature: number,
  ): number {
    const kinks = this.oneWay.flatMap((i) => {
      const { sense, stiffness } = this.frame.springs[i];
      if (sense * rates[i] * (active[i] ? -1 : 1) <= 0) return [];
      const at = Math.max(0, -trial[i] / (stiffness * rates[i]));
      return [{ at, change: (active[i] ? -1 : 1) * stiffness * rates[i] ** 2 }];
    });
    let [reached, left, bend] = [0, slope, curvature];
    for (const { at, change } of kinks.sort((a, b) => a.at - b.at)) {
      if (bend * (at - reached) >= left) break;
      left -= bend * (at - reached);
      reached = at;
      bend += change;
    }
    // If the last spring that resists goes slack on the way, stop a little beyond that and look again.
    return bend > 1e-12 * curvature ? reached + left / bend : 2 * reached + slope / curvature;
  }
}
