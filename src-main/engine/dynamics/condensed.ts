/**
 * Lets central differences step a structure in which some motions have stiffness and no mass, such as a frame with
 * masses at its nodes only. Those motions are condensed: each step moves them until they are in balance, and leaves
 * every mass where the explicit rule has put it.
 *
 * K + μ M with a great μ holds the masses nearly still, so its solution is nearly the wanted correction. What that
 * has of a motion with mass is dropped, and the iteration makes up for it. The rates of the condensed motions follow
 * by backward differences of second order (Gear's form), which serve damping too.
 */
import { AnalysisFailure } from '../analyses/context.ts';
import type { SymmetricMatrix } from '../linalg/index.ts';
import { addScaled } from '../linalg/vectors.ts';
import type { Linearised } from '../solvers/equations.ts';
import { describeNode } from '../structure/assembly.ts';
import { STIFFNESS } from './body.ts';
import { formatTime } from './excitation.ts';
import type { LumpedMass } from './lumpedMass.ts';
import { SmallMotion } from './smallMotion.ts';
import type { System } from './system.ts';

/** μ over the greatest eigenvalue of M⁻¹K. */
const HEAVY = 1e4;
/** A step is in balance when the next correction is this share of its change. */
const CLOSE = 1e-8;
const MOST_ITERATIONS = 30;
/** The matrix is renewed where an iteration gains less than this. */
const POOR_GAIN = 0.1;
/**
 * What a correction adds to the velocity, over the step, and to the acceleration, over its square. The first step is
 * one of backward Euler, which forgets the velocity of the start.
 */
const FIRST = { ofVelocity: 1, ofAcceleration: 0 };
const LATER = { ofVelocity: 1.5, ofAcceleration: 1 };

export class Condensed {
  private readonly system: System;
  private readonly mass: LumpedMass;
  private readonly heavy: number;
  private readonly unbalanced: Float64Array;
  /** The corrections of one step. */
  private readonly moved: Float64Array;
  private gains = FIRST;
  private matrix: { factor: Linearised; ofVelocity: number } | undefined;

  /** `squared` is the greatest eigenvalue while the motions without mass are held. */
  constructor(system: System, mass: LumpedMass, squared: number) {
    [this.system, this.mass, this.heavy] = [system, mass, HEAVY * squared];
    [this.unbalanced, this.moved] = [0, 1].map(() => new Float64Array(system.velocity.length));
  }

  /** Passes `use` a function that changes what has no mass in a vector, so that the stiffest `matrix` leaves it in balance. */
  relaxing<Result>(matrix: SymmetricMatrix, use: (relax: (x: Float64Array) => void) => Result): Result {
    const factor = this.system.body.factorise({ ...STIFFNESS, ofAcceleration: this.heavy, stiffest: true });
    const result = use((x) => {
      this.mass.unbalanced(matrix.multiply(x), this.unbalanced);
      addScaled(x, -1, this.correction(factor));
    });
    factor.release();
    return result;
  }

  /** Gives what has no mass the first acceleration that goes with that of the masses. */
  start(): void {
    const { body, acceleration } = this.system;
    this.relaxing(body.tangent({ ...STIFFNESS, stiffest: true }).symmetric, (relax) => relax(acceleration));
  }

  /**
   * In place of the system's `accelerate`. It corrects `change`, and adds to `velocity` what the trapezoidal rule
   * does not. @throws AnalysisFailure
   */
  accelerate(time: number, step: number, change: Float64Array, velocity: Float64Array): void {
    const { system, mass, moved } = this;
    const { equations } = system.body;
    const before = system.acceleration.slice();
    const [ofVelocity, ofAcceleration] = [
      this.gains.ofVelocity / step,
      this.gains.ofAcceleration / step ** 2,
    ];
    this.gains = LATER;
    const solver = (actions: Float64Array, acceleration: Float64Array): boolean => {
      mass.unbalanced(actions, this.unbalanced);
      acceleration.set(before);
      addScaled(acceleration, ofAcceleration, moved);
      return mass.solve(actions, acceleration, true);
    };
    moved.fill(0);
    if (system.body.damped && Math.abs((this.matrix?.ofVelocity ?? ofVelocity) / ofVelocity - 1) > 1e-6)
      this.dropMatrix();
    for (let turn = 0, last = Infinity; turn < MOST_ITERATIONS; turn++) {
      system.accelerate(time, step, change, solver);
      let correction = this.correction(this.factorFor(ofVelocity));
      let size = equations.largest(correction);
      const reach = equations.largest(change);
      const stalled = !(size < Math.min(POOR_GAIN * last, reach));
      if (size <= CLOSE * reach || (stalled && size <= equations.resolution))
        return addScaled(velocity, ofVelocity - (step * ofAcceleration) / 2, moved);
      if (stalled && !system.linear) {
        this.dropMatrix();
        correction = this.correction(this.factorFor(ofVelocity));
        size = equations.largest(correction);
      }
      if (!(size < 1)) break;
      for (const sum of [change, moved]) addScaled(sum, 1, correction);
      addScaled(system.velocity, ofVelocity, correction);
      last = size;
    }
    const sizes = this.unbalanced.map((action, k) => Math.abs(action) / equations.scales[k]);
    const node = equations.unknowns.nodes[sizes.reduce((best, one, k) => (one > sizes[best] ? k : best), 0)];
    throw new AnalysisFailure(
      `What has no mass finds no balance at ${formatTime(time)}, least of all at ${describeNode(system.body.assembly, node)}. It may be a mechanism, or buckle. Give its members a density, or use an implicit integrator.`,
    );
  }

  private correction(factor: Linearised): Float64Array {
    return this.mass.withoutMass(factor.solve(this.unbalanced));
  }

  private factorFor(ofVelocity: number): Linearised {
    if (this.matrix) return this.matrix.factor;
    const { system, heavy } = this;
    const body = system instanceof SmallMotion ? system.atRest() : system.body;
    const factor = body.factorise({ ofPose: 1, ofVelocity, ofAcceleration: heavy });
    this.matrix = { factor, ofVelocity };
    return factor;
  }

  private dropMatrix(): void {
    this.matrix?.factor.release();
    this.matrix = undefined;
  }
}
