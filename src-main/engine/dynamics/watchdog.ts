/** Follows the energy of a run. It stops one that goes unstable, and warns of one whose steps are too long. */
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { formatTime } from './excitation.ts';
import type { Energies, System } from './system.ts';
import { roundStep } from './timeFunctions.ts';

/** A jump in a load upsets the balance for a step or two. */
const PATIENCE = 6;
/** A greater share of the energy out of balance gives a warning. */
const LOOSE = 0.05;
/** Nodes that have moved by less than this share of an element's length are at rest but for rounding. */
const STILL = 1e-10;
/** This share of the strain energy at the start counts as put in, since less is lost in rounding it. */
const ROUNDED = 1e-7;
/** A stressed state rings with up to this share of its strain energy, from the forces that its solver left unbalanced. */
const UNSETTLED = 1e-11;
/** Steps in a period: fewer than the first give a warning, which asks for the second. */
const [FEW, ENOUGH] = [10, 20];

export class Watchdog {
  private readonly system: System;
  private readonly mostGain: number;
  private readonly last: { velocity: Float64Array; momentum: Float64Array };
  /** The most that has gone in, and the most that has been there. */
  private supplied: number;
  private peak = 0;
  private worst = 0;
  private atStart: number | undefined;
  private strikes = 0;
  private travel = 0;
  private peakKinetic = 0;
  private readonly ringing: number;
  /** Sums of vᵀ M v, and of the same for the change of v in a step. */
  private readonly squares = { whole: 0, change: 0 };

  constructor(system: System, mostGain: number) {
    [this.system, this.mostGain] = [system, mostGain];
    this.last = { velocity: system.velocity.slice(), momentum: system.momentum.slice() };
    const stored = system.linear ? 0 : Math.abs(system.body.storedEnergy());
    [this.supplied, this.ringing] = [ROUNDED * stored, UNSETTLED * stored];
  }

  /** The greatest error, as a share of the greatest energy. */
  get error(): number {
    return this.travel > STILL && this.peak > 0 ? this.worst / this.peak : 0;
  }

  /** By more than rounding, and than what the last solver left. */
  get moves(): boolean {
    return this.travel > STILL && this.peakKinetic > this.ringing;
  }

  /** @throws AnalysisFailure */
  check(time: number, step: number, { kinetic, strain, dissipated, work, error }: Energies): void {
    const { velocity, momentum, body } = this.system;
    const { last, squares } = this;
    for (let k = 0; k < velocity.length && step > 0; k++) {
      squares.whole += (velocity[k] * momentum[k] + last.velocity[k] * last.momentum[k]) / 2;
      squares.change += (velocity[k] - last.velocity[k]) * (momentum[k] - last.momentum[k]);
    }
    last.velocity.set(velocity);
    last.momentum.set(momentum);
    this.atStart ??= kinetic;
    this.peakKinetic = Math.max(this.peakKinetic, kinetic);
    this.travel = Math.max(this.travel, step * body.equations.largest(velocity));
    this.supplied = Math.max(this.supplied, this.atStart + Math.abs(work) + Math.max(0, -strain));
    this.peak = Math.max(this.peak, this.supplied, kinetic, Math.abs(strain), dissipated);
    this.worst = Math.max(this.worst, Math.abs(error));
    const gains = this.travel > STILL && error > this.mostGain * this.supplied;
    this.strikes = gains ? this.strikes + 1 : Math.max(0, this.strikes - 0.25);
    if (this.strikes < PATIENCE && Number.isFinite(error)) return;
    const finding = Number.isFinite(error)
      ? `the integrator has created ${formatQuantity(error, 'energy')}, where ${formatQuantity(this.supplied, 'energy')} went in`
      : 'its energy has grown beyond all bounds';
    throw new AnalysisFailure(
      `The run has gone unstable by ${formatTime(time)}: ${finding}. Shorten the step, or use HHT or generalised-α, which damp the highest modes. For slow change, use the quasi-static integrator.`,
    );
  }

  /** At the end of a run with equal steps of this length. */
  warnings(step: number | undefined): string[] {
    const warnings: string[] = [];
    if (this.error > LOOSE) {
      warnings.push(
        `The energy balance is out by ${formatQuantity(this.error, 'percent')} at its worst, so the steps miss or damp part of the motion. Shorten the step.`,
      );
    }
    const steps = this.stepsToAPeriod();
    if (step !== undefined && steps < FEW) {
      warnings.push(
        `The motion has only about ${Math.round(steps)} steps to a period, so its timing and its peaks are not accurate. Use a step of ${formatTime(roundStep((step * steps) / ENOUGH))} or less.`,
      );
    }
    return warnings;
  }

  /** At the end of a run whose steps grow. */
  warningsOfGrowth(): string[] {
    return this.stepsToAPeriod() < FEW
      ? [
          'The steps grow too long for the vibration, so the results are not accurate. For slow change, use the quasi-static integrator.',
        ]
      : [];
  }

  private stepsToAPeriod(): number {
    if (!this.moves) return Infinity;
    // For one mode, the ratio of the sums is 4 sin²(π h/T).
    return Math.PI / Math.asin(Math.min(1, Math.sqrt(this.squares.change / this.squares.whole) / 2));
  }
}
