/**
 * Central differences, written with velocities at whole steps. Forces that depend on velocity take the one that the
 * last acceleration predicts, which keeps the second order. With lumped mass, a step of rods and bars under dead loads
 * makes no arrays or objects. What has no mass is condensed, which takes a solution at each step.
 */
import { AnalysisFailure } from '../analyses/context.ts';
import { describeNode } from '../structure/assembly.ts';
import type { Body } from './body.ts';
import { Condensed } from './condensed.ts';
import { formatTime } from './excitation.ts';
import { startMotion } from './implicit.ts';
import { LumpedMass } from './lumpedMass.ts';
import { consistentSolver, StableStep, unknownWithoutMass } from './massSolvers.ts';
import type { Setting, Stepper } from './stepper.ts';
import type { MassSolver, System } from './system.ts';

/** Of the limit. It covers the error of its estimate, and stiffening between two estimates. */
const SAFETY = 0.9;
/** In large motion, the limit is found again after this many steps, and then ever more rarely up to the second. */
const RENEWALS = [100, 2000];
/** Steps times nodes: some hours. */
const MOST_WORK = 2e10;
/**
 * Reading all forces costs several steps. Within one of the user's steps they are read after this many, and wherever
 * the action on some unknown is this many times any that was read there, and this share of the greatest.
 */
const [UNREAD, RECORD, NOTABLE] = [16, 1.05, 0.1];

function needsLumps({ assembly, equations }: Body, unknown: number): AnalysisFailure {
  const { nodes, spins } = equations.unknowns;
  return new AnalysisFailure(
    `Unless all mass is lumped, central differences need mass wherever there is stiffness or load, but ${describeNode(assembly, nodes[unknown])} can ${spins[unknown] ? 'turn' : 'move'} without any. Lump the mass, give its members a density, or use an implicit integrator.`,
  );
}

export class CentralDifferences implements Stepper {
  steps = 0;
  stableStep = Infinity;
  private readonly system: System;
  private readonly setting: Setting;
  private readonly solver: MassSolver;
  private readonly finder: StableStep;
  private readonly change: Float64Array;
  private readonly halfway: Float64Array;
  private found: ReturnType<StableStep['find']>;
  private renewAt = RENEWALS[0];
  private readonly condensed: Condensed | undefined;
  /** The greatest action on each unknown that was worth a reading, the greatest of all, and whether one is due. */
  private readonly read: { actions: Float64Array; greatest: number; due: boolean };

  constructor(system: System, setting: Setting) {
    const { body, linear, velocity } = system;
    if (body.elements.some((group) => group.revise))
      throw new AnalysisFailure(
        'Some elements hold and release nodes within a step, which needs an implicit integrator.',
      );
    [this.system, this.setting] = [system, setting];
    [this.change, this.halfway] = [0, 1].map(() => new Float64Array(velocity.length));
    this.read = { actions: new Float64Array(velocity.length), greatest: 0, due: false };
    const lumped = body.inertia.lumps && new LumpedMass(body, body.inertia.lumps, !linear);
    const solver = lumped?.solve ?? consistentSolver(body, !linear);
    this.solver = (actions, acceleration) => (this.note(actions), solver(actions, acceleration));
    this.finder = new StableStep(body, solver);
    const massless = unknownWithoutMass(body, solver);
    if (massless !== undefined) {
      if (!lumped) throw needsLumps(body, massless);
      const { squared } = this.finder.find();
      this.condensed = new Condensed(system, lumped, squared || setting.analysis.step ** -2);
    }
    this.found = this.find(0);
    if (this.condensed) startMotion(system, Math.min(setting.analysis.step, this.found.limit));
    system.accelerate(0, 0, this.change, this.solver);
    system.commit();
    this.condensed?.start();
  }

  advance(time: number, step: number): void {
    const { system, setting } = this;
    for (let left = step; left > 0;) {
      if (!system.linear && this.steps >= this.renewAt) {
        this.found = this.find(time - left);
        this.renewAt = this.steps + Math.min(this.steps, RENEWALS[1]);
      }
      const { limit } = this.found;
      if (!setting.analysis.subdivide && step > limit)
        throw new AnalysisFailure(
          `The step of ${formatTime(step)} is unstable. ${this.cause()} Shorten the step, or let Withy subdivide it.`,
        );
      let count = setting.analysis.subdivide ? Math.max(1, Math.ceil(left / (SAFETY * limit))) : 1;
      const length = left / count;
      do {
        left = --count * length;
        this.take(time - left, length);
        if (++this.steps % 64 === 0) setting.onStep(time - left);
        if (count > 0 && (this.read.due || this.steps % UNREAD === 0)) setting.onWithin(time - left);
        this.read.due = false;
      } while (count > 0 && (system.linear || this.steps < this.renewAt));
    }
  }

  private take(time: number, step: number): void {
    const { system, change, halfway } = this;
    const { velocity, acceleration } = system;
    for (let k = 0; k < change.length; k++) {
      halfway[k] = velocity[k] + 0.5 * step * acceleration[k];
      change[k] = step * halfway[k];
      velocity[k] += step * acceleration[k];
    }
    if (this.condensed) {
      this.condensed.accelerate(time, step, change, halfway);
      // Such a step costs more than a reading.
      this.read.due = true;
    } else system.accelerate(time, step, change, this.solver);
    for (let k = 0; k < change.length; k++) velocity[k] = halfway[k] + 0.5 * step * acceleration[k];
    system.commit();
  }

  private note(actions: Float64Array): void {
    const { read } = this;
    const { scales } = this.system.body.equations;
    for (let k = 0; k < actions.length; k++) {
      const size = Math.abs(actions[k]) / scales[k];
      if (size <= RECORD * read.actions[k] || size <= NOTABLE * read.greatest) continue;
      read.actions[k] = size;
      read.greatest = Math.max(read.greatest, size);
      read.due = true;
    }
  }

  private find(time: number): CentralDifferences['found'] {
    const { body } = this.system;
    if (!body.total.all.every(Number.isFinite))
      throw new AnalysisFailure(`The run has gone unstable by ${formatTime(time)}. Shorten the step.`);
    const found = (this.found = this.finder.find(this.condensed));
    this.stableStep = Math.min(this.stableStep, found.limit);
    const steps = (this.setting.analysis.duration - time) / (SAFETY * found.limit);
    if (steps * (body.structure.fixed.length + 10) <= MOST_WORK) return found;
    const most = MOST_WORK / (body.structure.fixed.length + 10);
    throw new AnalysisFailure(
      `${this.cause()} From ${formatTime(time)} on that takes ${steps.toPrecision(2)} steps, and the limit for this model is ${most.toPrecision(2)}. Use an implicit integrator.`,
    );
  }

  private cause(): string {
    const { limit, node, damped } = this.found;
    const place = describeNode(this.system.body.assembly, node);
    return `Central differences are stable up to ${formatTime(limit)}, which is set by ${damped ? 'the damping' : 'the stiffness'} at ${place}.`;
  }
}
