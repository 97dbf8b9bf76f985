/**
 * Newton's method for one implicit step in large motion. It keeps its factorised matrix from step to step for as long
 * as that pays. Nodes that a group holds are on stiff springs.
 */
import { dot as along } from '../../../src-shared/geometry/vector.ts';
import { directionOf } from '../elements/pinnedBar.ts';
import { addScaled, dot } from '../linalg/vectors.ts';
import type { Linearised } from '../solvers/equations.ts';
import { unlessBrokenDown } from '../solvers/newton.ts';
import { reversedNode } from '../structure/groups.ts';
import type { Hold } from '../structure/inTime.ts';
import type { Body } from './body.ts';
import type { System, Trial } from './system.ts';

/** A step is in balance when the next correction is this share of its change. */
const CLOSE = 1e-8;
const MOST_ITERATIONS = 30;
/**
 * The matrix is renewed where two iterations gain less than this, where steps have needed this many iterations beyond
 * three each, and where frames have turned by this much since.
 */
const [POOR_GAIN, MOST_EXCESS, MOST_TURN] = [0.05, 12, 0.02];
/** No step may turn a frame by more radians. */
const WILD = 1.5;
/** Of an element's length. An old matrix that asks for a greater correction has missed something, such as a gap that closed. */
const FAR = 0.1;
/** A hold is a spring this many times as stiff as the stiffest node. */
const HOLD = 1e6;

type Rates = Pick<System, 'velocity' | 'acceleration'>;

export class StepSolver {
  private readonly body: Body;
  private readonly rates: Rates;
  private readonly residual: Float64Array;
  private matrix:
    | { factor: Linearised; ofVelocity: number; ofAcceleration: number; excess: number; turned: number }
    | undefined;

  /** It writes the `rates` of each trial. */
  constructor(body: Body, rates: Rates) {
    [this.body, this.rates, this.residual] = [body, rates, new Float64Array(body.coordinates.size)];
  }

  /** Corrects `change`, and leaves the body there. Says whether that is in balance. */
  solve(trial: Trial, change: Float64Array): boolean {
    this.takeHolds(trial);
    return unlessBrokenDown(() => this.iterate(trial, change)) ?? false;
  }

  private iterate(trial: Trial, change: Float64Array): boolean {
    const { body, residual } = this;
    const { velocity, acceleration } = this.rates;
    const { equations, coordinates } = body;
    const { ofVelocity, ofAcceleration } = trial;
    const { matrix } = this;
    if (matrix) {
      const { spins } = equations.unknowns;
      matrix.turned += change.reduce(
        (most, value, k) => (spins[k] ? Math.max(most, Math.abs(value)) : most),
        0,
      );
      const worn = matrix.excess > MOST_EXCESS || matrix.turned > MOST_TURN;
      if (
        worn ||
        (body.damped && matrix.ofVelocity !== ofVelocity) ||
        matrix.ofAcceleration !== ofAcceleration
      )
        this.dropMatrix();
    }
    let [last, earlier] = [Infinity, Infinity];
    for (let turn = 0, rises = 0; turn < MOST_ITERATIONS && rises < 5; turn++) {
      for (let k = 0; k < change.length; k++) {
        if (equations.unknowns.spins[k] && !(Math.abs(change[k]) < WILD)) return false;
        velocity[k] = trial.velocity[k] + ofVelocity * change[k];
        acceleration[k] = trial.acceleration[k] + ofAcceleration * change[k];
      }
      for (const hold of body.holding.holds)
        hold.force = -body.holding.stiffness * dot(this.rowOf(hold), change);
      body.place(change);
      body.setRates(velocity, acceleration);
      body.evaluate();
      coordinates.reduce(body.total, residual);
      let correction = this.matrix?.factor.solve(residual);
      let size = correction ? equations.largest(correction) : Infinity;
      const reach = equations.largest(change);
      const stalled = !(size < Math.min(last, FAR) && size < POOR_GAIN * earlier);
      let done = size <= CLOSE * reach || (stalled && size <= equations.resolution);
      if (!correction || (stalled && !done)) {
        correction = this.renewMatrix(trial).solve(residual);
        size = equations.largest(correction);
        // Where a slender structure makes much of rounding errors, the corrections stop falling.
        done = size <= CLOSE * reach || (turn > 1 && !(size < POOR_GAIN * earlier) && equations.isWithin(0));
      }
      if (done)
        return !this.hasFlipped() && (turn < 6 || reversedNode(body.structure, body.elements) === undefined);
      if (!Number.isFinite(size)) return false;
      if (size >= last) rises++;
      if (turn >= 2 && this.matrix) this.matrix.excess++;
      addScaled(change, 1, correction);
      [last, earlier] = [size, last];
    }
    return false;
  }

  /** A bar that has passed through itself has its length again, in a false balance. */
  private hasFlipped(): boolean {
    const { assembly, structure, committed, excitation } = this.body;
    return assembly.pinnedBars.some(
      (bar, index) =>
        along(directionOf(structure, bar), directionOf(committed, bar)) < 0 &&
        !excitation.stage.pinnedBars.isSlack(structure, index),
    );
  }

  /** In the present state. The next step starts with it. */
  renewMatrix({ ofVelocity, ofAcceleration }: Trial): Linearised {
    this.dropMatrix();
    const factor = this.body.factorise({ ofPose: 1, ofVelocity, ofAcceleration });
    this.matrix = { factor, ofVelocity, ofAcceleration, excess: 0, turned: 0 };
    return factor;
  }

  dropMatrix(): void {
    this.matrix?.factor.release();
    this.matrix = undefined;
  }

  private takeHolds({ ofVelocity, ofAcceleration }: Trial): void {
    const { body } = this;
    const holds = body.elements.flatMap((group) => group.holds ?? []);
    const known = body.holding.holds;
    const fits = this.matrix?.ofAcceleration === ofAcceleration && this.matrix.ofVelocity === ofVelocity;
    if (
      holds.length === known.length &&
      holds.every((hold, k) => hold === known[k]) &&
      (fits || holds.length === 0)
    )
      return;
    this.dropMatrix();
    body.holding = { holds: [], stiffness: 0 };
    const diagonal = body.tangent({ ofPose: 1, ofVelocity, ofAcceleration }).symmetric.diagonal();
    const { spins } = body.equations.unknowns;
    body.holding = {
      holds,
      stiffness: HOLD * diagonal.reduce((most, v, k) => (spins[k] ? most : Math.max(most, v)), 0),
    };
  }

  /** How far each unknown moves a held node. */
  private rowOf({ node, direction }: Hold): Float64Array {
    const { start, unknown, vectors, size } = this.body.coordinates;
    const row = new Float64Array(size);
    for (let column = start[node]; column < start[node + 1]; column++)
      direction.forEach((along, k) => (row[unknown[column]] += along * vectors[3 * column + k]));
    return row;
  }

  /** An implicit rule would turn the rates of a held node round at every step. */
  stopHeld(...all: Float64Array[]): void {
    for (const hold of this.body.holding.holds) {
      const row = this.rowOf(hold);
      for (const rates of all) addScaled(rates, -dot(row, rates) / dot(row, row) || 0, row);
    }
  }
}
