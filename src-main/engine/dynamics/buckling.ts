/**
 * Finds a run with inertia that stays on a knife's edge, as a straight column does beyond its buckling load.
 *
 * A disturbance grows faster than exp(σ t) where K + σ C + σ² M has a negative eigenvalue. A moving structure may pass
 * through such states without harm, so only one that lasts counts. That leaves out gyroscopic terms, and cannot judge
 * forces without a potential.
 */
import { unlessBrokenDown } from '../solvers/newton.ts';
import type { Body } from './body.ts';
import { formatTime } from './excitation.ts';

/** σ times the time: a disturbance has grown twentyfold. */
const GROWN = 3;
/** A stable structure is tested again once its strain energy, or the thrust in its members, has risen by this factor. */
const RISEN = 1.1;

/** Whether no disturbance grows faster than at this rate, in the state of the last `evaluate`. */
export function isStable(body: Body, rate: number = 0): boolean {
  const factor = body.factorise({ ofPose: 1, ofVelocity: rate, ofAcceleration: rate * rate });
  factor.release();
  return factor.negative === 0;
}

export class BucklingWatch {
  private readonly body: Body;
  private readonly duration: number;
  /** The greatest that were found stable. */
  private readonly borne: { strain: number; thrust: number };
  private last = 0;
  private since: number | undefined;
  private grown = false;

  /** A thrust below `noise` is none. */
  constructor(body: Body, duration: number, noise: number) {
    this.borne = { strain: 0, thrust: noise };
    [this.body, this.duration] = [body, duration];
  }

  /** With the strain energy since the start, and six `forces` for each station. */
  check(time: number, strain: number, forces: Float64Array): void {
    const { borne, last } = this;
    this.last = time;
    let thrust = 0;
    for (let k = 0; k < forces.length; k += 6) thrust += Math.max(0, -forces[k]);
    const risen = strain > RISEN * borne.strain || thrust > RISEN * borne.thrust;
    if (this.grown || time === 0 || !this.body.equations.conservative) return;
    if (this.since === undefined && !risen) return;
    if (this.grows(this.duration)) {
      this.since ??= (last + time) / 2;
      this.grown = this.grows(time - this.since);
    } else {
      this.since = undefined;
      [borne.strain, borne.thrust] = [Math.max(borne.strain, strain), Math.max(borne.thrust, thrust)];
    }
  }

  warnings(): string[] {
    if (!this.grown) return [];
    return [
      `From about ${formatTime(this.since ?? 0)} the structure is unstable for long enough to buckle, which a perfect model may not show. Give members a "bow", or come after nonlinear statics with imperfections.`,
    ];
  }

  private grows(within: number): boolean {
    return unlessBrokenDown(() => !isStable(this.body, GROWN / within)) ?? false;
  }
}
