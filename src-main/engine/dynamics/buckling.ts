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
/**
 * A stable structure is tested again once its strain energy, or the thrust in its members, has risen by this factor.
 * While they go on rising, that waits for this share of the duration.
 */
const [RISEN, WAIT] = [1.1, 0.1];

/** Whether no disturbance grows faster than at this rate, in the state of the last `evaluate`. */
export function isStable(body: Body, rate: number = 0): boolean {
  const factor = body.factorise({ ofPose: 1, ofVelocity: rate, ofAcceleration: rate * rate });
  factor.release();
  return factor.negative === 0;
}

export class BucklingWatch {
  private readonly body: Body;
  private readonly duration: number;
  /** Strain energy and thrust: the greatest that were found stable, and when the last of those was. */
  private borne: { levels: number[]; time: number };
  private last = { levels: [0, 0], time: 0 };
  private since: number | undefined;
  private grown = false;

  /** A thrust below `noise` is none. */
  constructor(body: Body, duration: number, noise: number) {
    [this.body, this.duration, this.borne] = [body, duration, { levels: [0, noise], time: 0 }];
  }

  /** With the strain energy since the start, and six `forces` for each station. */
  check(time: number, strain: number, forces: Float64Array): void {
    const { borne, last } = this;
    const levels = [strain, 0];
    for (let k = 0; k < forces.length; k += 6) levels[1] += Math.max(0, -forces[k]);
    this.last = { levels, time };
    if (this.grown || time === 0 || !this.body.equations.conservative) return;
    const waited = time >= Math.min(borne.time + WAIT * this.duration, this.duration);
    const due = levels.some(
      (level, k) => level > RISEN * borne.levels[k] && (waited || level <= last.levels[k]),
    );
    if (this.since === undefined && !due) return;
    if (this.grows(this.duration)) {
      this.since ??= (last.time + time) / 2;
      this.grown = this.grows(time - this.since);
    } else {
      this.since = undefined;
      this.borne = { levels: levels.map((level, k) => Math.max(level, borne.levels[k])), time };
    }
  }

  warnings(): string[] {
    if (!this.grown) return [];
    return [
      `By ${formatTime(this.since ?? 0)} the structure is unstable, and stays so for long enough to buckle, which a perfect model may not show. Give members a "bow", or come after nonlinear statics with imperfections.`,
    ];
  }

  private grows(within: number): boolean {
    return unlessBrokenDown(() => !isStable(this.body, GROWN / within)) ?? false;
  }
}
