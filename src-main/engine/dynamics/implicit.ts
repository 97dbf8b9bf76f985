/**
 * Newmark's method, HHT and generalised-α as one family, in the form of Arnold and Brüls (2007): balance holds at the
 * end of each step, and Newmark's formulas act on an auxiliary a with
 *
 *   (1 − αm) aₙ₊₁ + αm aₙ = (1 − αf) q̈ₙ₊₁ + αf q̈ₙ
 *
 * For linear equations that is Chung and Hulbert's method (1993). It stays of second order where the mass changes.
 */
import { AnalysisFailure } from '../analyses/context.ts';
import { describeNode } from '../structure/assembly.ts';
import { MASS } from './body.ts';
import { formatTime } from './excitation.ts';
import { iterativeSolver } from './massSolvers.ts';
import type { Setting, Stepper } from './stepper.ts';
import type { System, Trial } from './system.ts';

export interface Alphas {
  ofMass: number;
  ofForce: number;
  gamma: number;
  beta: number;
}

export function secondOrder(ofMass: number, ofForce: number): Alphas {
  return { ofMass, ofForce, gamma: 0.5 - ofMass + ofForce, beta: (1 - ofMass + ofForce) ** 2 / 4 };
}

/** Without inertia, stability is judged at this many steps, and then at every tenth. */
const ALL_JUDGED = 200;
const MOST_PIECES = 4096;
/** Pieces grow again after this many in a row have served. */
const CALM = 4;
/** Of the time step: how long a sudden load acts while what has no mass finds its place. */
const INSTANT = 1e-2;

function noBalance({ body }: System, when: string, cure: string): AnalysisFailure {
  const place = describeNode(body.assembly, body.equations.greatest.node);
  return new AnalysisFailure(`No balance was found ${when}, least of all at ${place}. ${cure}`);
}

const CAUSES = 'A part without mass may be a mechanism or may buckle, or the loads may be far too great.';

/** Goes from 0 to 1 in `pieces`, halving them where `attempt` fails. Returns how many served last, or else 0. */
function inPieces(pieces: number, most: number, attempt: (to: number, share: number) => boolean): number {
  for (let done = 0, calm = 0; done < pieces;) {
    if (calm >= CALM && done % 2 === 0) [pieces, done, calm] = [pieces / 2, done / 2, 0];
    if (attempt((done + 1) / pieces, 1 / pieces)) [done, calm] = [done + 1, calm + 1];
    else if (pieces >= most) return 0;
    else [pieces, done, calm] = [2 * pieces, 2 * done, 0];
  }
  return pieces;
}

/** Lets the loads of the time 0 on, against these rates. */
function applySuddenly(system: System, trial: Omit<Trial, 'time' | 'step'>): void {
  const attempt = (share: number): boolean =>
    system.balance({ ...trial, time: 0, step: 0, share }, new Float64Array(system.velocity.length));
  if (!inPieces(1, MOST_PIECES, attempt)) throw noBalance(system, 'at the start', CAUSES);
}

/** Finds the first acceleration, with what has no mass in its place. Returns the unknowns without mass. */
export function startMotion(system: System, step: number): number[] {
  const { body, velocity } = system;
  const M = body.tangent(MASS).symmetric;
  const diagonal = M.diagonal();
  const massless = [...diagonal.keys()].filter((k) => !(diagonal[k] > 0));
  const none = new Float64Array(velocity.length);
  if (system.accelerate(0, 0, none, iterativeSolver(M))) {
    system.commit();
    return massless;
  }
  // Twice: the first time moves what has no mass, and the second finds the accelerations that this gives.
  const instant = INSTANT * step;
  const ofVelocity = body.rayleigh.stiffness > 0 ? 1 / instant : 0;
  const given = velocity.slice();
  const trial = { velocity: given, ofVelocity, acceleration: none, ofAcceleration: instant ** -2 };
  applySuddenly(system, trial);
  for (const unknown of massless) given[unknown] = velocity[unknown];
  if (!system.balance({ ...trial, time: 0, step: 0 }, none.slice()))
    throw noBalance(system, 'at the start', CAUSES);
  velocity.set(given);
  return massless;
}

/** Takes the user's steps, each in as many pieces as find a balance. */
abstract class Subdividing implements Stepper {
  steps = 0;
  protected readonly system: System;
  /** The last step's change, which is the guess of the next, and its length. */
  private readonly change: Float64Array;
  private length = 1;
  private pieces = 1;
  private readonly setting: Setting;

  constructor(system: System, setting: Setting) {
    [this.system, this.setting, this.change] = [system, setting, system.velocity.slice()];
  }

  advance(time: number, step: number): void {
    const { subdivide } = this.setting.analysis;
    const first = Math.ceil(this.pieces / 2);
    this.pieces = inPieces(first, subdivide ? MOST_PIECES : 1, (to, share) => {
      const [end, length] = [time - (1 - to) * step, share * step];
      const change = this.change.map((value) => (value * length) / this.length);
      this.setting.onStep(end);
      if (!this.attempt(end, length, change, subdivide && share * MOST_PIECES > 1)) return false;
      this.change.set(change);
      [this.length, this.steps] = [length, this.steps + 1];
      if (to < 1) this.setting.onWithin(end);
      return true;
    });
    if (this.pieces > 0) return;
    const cure = subdivide ? CAUSES : 'Shorten the step, or let Withy subdivide it.';
    throw noBalance(this.system, `in the step to ${formatTime(time)}`, cure);
  }

  protected abstract attempt(time: number, step: number, change: Float64Array, strict: boolean): boolean;
}

export class AlphaStepper extends Subdividing {
  private readonly alphas: Alphas;
  private readonly auxiliary: Float64Array;
  /** The unknowns without mass, each with its mean velocity over the last step, and the one to start the next from. */
  private readonly massless: { unknown: number; mean?: number; velocity: number }[];
  private lastStep = 0;

  constructor(system: System, setting: Setting, alphas: Alphas) {
    super(system, setting);
    this.alphas = alphas;
    const { step } = setting.analysis;
    const { stiffness } = system.body.rayleigh;
    // Against damping, what has no mass creeps into place, and its first velocity fades within that time.
    const lasting = stiffness / (stiffness + step);
    this.massless = startMotion(system, step).map((unknown) => ({
      unknown,
      velocity: lasting * system.velocity[unknown],
    }));
    this.auxiliary = system.acceleration.slice();
    for (const { unknown } of this.massless) this.auxiliary[unknown] = 0;
  }

  protected attempt(time: number, h: number, change: Float64Array, strict: boolean): boolean {
    const { system, auxiliary } = this;
    const { ofMass, ofForce, gamma, beta } = this.alphas;
    const [v, a] = [system.velocity.slice(), system.acceleration];
    for (const { unknown, velocity } of this.massless) v[unknown] = velocity;
    const perChange = 1 / (beta * h * h);
    // The next auxiliary acceleration where the change is zero.
    const next = auxiliary.map((last, k) => -perChange * h * (v[k] + h * (0.5 - beta) * last));
    const trial = {
      time,
      step: h,
      strict,
      velocity: next.map((one, k) => v[k] + h * ((1 - gamma) * auxiliary[k] + gamma * one)),
      ofVelocity: gamma * h * perChange,
      acceleration: next.map(
        (one, k) => ((1 - ofMass) * one + ofMass * auxiliary[k] - ofForce * a[k]) / (1 - ofForce),
      ),
      ofAcceleration: (perChange * (1 - ofMass)) / (1 - ofForce),
    };
    if (!system.balance(trial, change)) return false;
    for (let k = 0; k < next.length; k++) auxiliary[k] = next[k] + perChange * change[k];
    system.stopHeld?.(auxiliary);
    this.steadyMassless(h, change);
    return true;
  }

  /** Without mass, the formulas let the rates swing ever wider. Backward differences take their place. */
  private steadyMassless(h: number, change: Float64Array): void {
    const { velocity, acceleration, body } = this.system;
    for (const one of this.massless) {
      const { unknown: k } = one;
      const mean = change[k] / h;
      const rate = one.mean === undefined ? 0 : (2 * (mean - one.mean)) / (h + this.lastStep);
      [one.mean, one.velocity] = [mean, mean + (h * rate) / 2];
      // With damping, the velocity of the balance is part of the forces.
      if (body.rayleigh.stiffness === 0) velocity[k] = one.velocity;
      this.auxiliary[k] = acceleration[k] = rate;
    }
    this.lastStep = h;
  }
}

/** A row of equilibria. Velocity is the mean over each step, for the laws that depend on it. */
export class QuasiStaticStepper extends Subdividing {
  private readonly none: Float64Array;

  constructor(system: System, setting: Setting) {
    super(system, setting);
    const none = (this.none = new Float64Array(system.velocity.length));
    applySuddenly(system, { velocity: none, ofVelocity: 0, acceleration: none, ofAcceleration: 0 });
  }

  protected attempt(time: number, step: number, change: Float64Array, strict: boolean): boolean {
    const { none } = this;
    const judged = this.steps < ALL_JUDGED || this.steps % 10 === 0;
    return this.system.balance(
      {
        time,
        step,
        judged,
        strict,
        velocity: none,
        ofVelocity: 1 / step,
        acceleration: none,
        ofAcceleration: 0,
      },
      change,
    );
  }
}
