/** The energies of large motion. Work is summed by the trapezoidal rule over the moves of nodes and the spins of frames. */
import { dot } from '../linalg/vectors.ts';
import type { Body } from './body.ts';
import { packed, type Packed } from './coordinates.ts';
import type { Energies } from './system.ts';

/** Of the greatest kinetic energy so far: what a step may miss. */
const MISSED = 5e-4;

/** The trapezoidal work of some actions. */
class Work {
  sum = 0;
  private readonly last: Float64Array;

  constructor(size: number) {
    this.last = new Float64Array(size);
  }

  add({ all: actions }: Packed, { all: motion }: Packed): void {
    const { last } = this;
    let sum = 0;
    for (let k = 0; k < last.length; k++) {
      sum += (last[k] + actions[k]) * motion[k];
      last[k] = actions[k];
    }
    this.sum += sum / 2;
  }
}

export class EnergyAccount {
  /** The mass matrix times the velocity, as of the last `energies`. */
  readonly momentum: Float64Array;
  private readonly body: Body;
  /** Since the last commit. */
  private readonly motion: Packed;
  private readonly spare: Packed;
  private readonly works: Record<'loads' | 'ground' | 'supports' | 'elements' | 'resisting' | 'byMass', Work>;
  private atStart = { kinetic: 0, stored: 0, lost: 0, lostOfWork: 0 };
  /** The strain energy and its actions at the last commit, and the energy that `isMissed` last found. */
  private readonly stored: { energy: number; actions: Float64Array; tried: number };
  private mostKinetic = 0;

  constructor(body: Body) {
    this.body = body;
    this.momentum = new Float64Array(body.coordinates.size);
    [this.motion, this.spare] = [packed(body.structure), packed(body.structure)];
    this.stored = { energy: 0, actions: this.motion.all.slice(), tried: 0 };
    const work = (): Work => new Work(this.motion.all.length);
    this.works = {
      loads: work(),
      ground: work(),
      supports: work(),
      elements: work(),
      resisting: work(),
      byMass: work(),
    };
  }

  /** Adds the work of a step that is about to be committed. */
  addStep(): void {
    const { body, works, motion, spare, stored } = this;
    this.findMotion();
    works.loads.add(body.applied, motion);
    stored.energy = stored.tried;
    stored.actions.set(body.stored.all);
    works.elements.add(body.worked, motion);
    if (body.damped) works.resisting.add(body.resisting, motion);
    if (body.rayleigh.mass > 0) {
      body.writePartOfInertia('damping', spare);
      works.byMass.add(spare, motion);
    }
    if (body.excitation.ground) {
      body.writePartOfInertia('ground', spare);
      works.ground.add(spare, motion);
    }
  }

  /** After `addStep`, with all else in balance. The true motion counts, since what a support carries round moves on a chord. */
  addSupports(): void {
    this.works.supports.add(this.body.total, this.motion);
  }

  open(): void {
    for (const work of Object.values(this.works)) work.sum = 0;
    this.atStart = this.contents();
    this.stored.energy = this.atStart.stored;
  }

  energies(): Energies {
    const { works, atStart } = this;
    const { kinetic, stored, lost, lostOfWork } = this.contents();
    this.mostKinetic = Math.max(this.mostKinetic, kinetic);
    const strain = stored - atStart.stored - works.elements.sum - (lostOfWork - atStart.lostOfWork);
    const dissipated = lost - atStart.lost - works.resisting.sum - works.byMass.sum;
    const work = works.loads.sum + works.ground.sum - works.supports.sum;
    return {
      kinetic,
      strain,
      dissipated,
      work,
      error: kinetic - atStart.kinetic + strain + dissipated - work,
    };
  }

  /**
   * Whether the trapezoidal rule misses the change of strain energy in this step, as where a gap closes or a stiff
   * member swings. An implicit integrator creates or loses just that much. It must ask at every step.
   */
  isMissed(): boolean {
    const { body, stored, motion } = this;
    const energy = (stored.tried = body.storedEnergy());
    this.findMotion();
    const work = (dot(stored.actions, motion.all) + dot(body.stored.all, motion.all)) / 2;
    const scale = Math.max(this.mostKinetic, Math.abs(work), 1e-5 * Math.abs(energy));
    return Math.abs(energy - stored.energy + work) > MISSED * scale;
  }

  private contents(): EnergyAccount['atStart'] {
    const { body, spare, momentum } = this;
    body.coordinates.reduce(body.writeMinusMomenta(body.velocities, spare), momentum);
    for (let k = 0; k < momentum.length; k++) momentum[k] = -momentum[k];
    const sums = {
      kinetic: -dot(spare.all, body.velocities.all) / 2 || 0,
      stored: body.storedEnergy(),
      lost: 0,
      lostOfWork: 0,
    };
    for (const group of body.elements) {
      const lost = group.dissipated?.() ?? 0;
      sums.lost += lost;
      if (!body.storing.has(group)) sums.lostOfWork += lost;
    }
    return sums;
  }

  // prettier-ignore
  private findMotion(): void {
    const { structure: { positions, frames: to }, committed } = this.body;
    const from = committed.frames, moves = this.motion.forces, spins = this.motion.moments;
    for (let k = 0; k < moves.length; k++) moves[k] = positions[k] - committed.positions[k];
    for (let f = 0; f < spins.length; f += 3) {
      let x = 0, y = 0, z = 0;
      for (let at = 3 * f; at < 3 * f + 9; at += 3) {
        x += from[at + 1] * to[at + 2] - from[at + 2] * to[at + 1];
        y += from[at + 2] * to[at] - from[at] * to[at + 2];
        z += from[at] * to[at + 1] - from[at + 1] * to[at];
      }
      // That is twice the sine of the angle.
      const factor = 0.5 + (x * x + y * y + z * z) / 48;
      spins[f] = factor * x; spins[f + 1] = factor * y; spins[f + 2] = factor * z;
    }
  }
}
