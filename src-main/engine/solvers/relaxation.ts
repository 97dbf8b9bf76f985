/**
 * Dynamic relaxation: lets a structure with fictitious masses swing until it comes to rest in equilibrium
 * (D'Amico, Kermani and Zhang 2014, Eqs. 3 to 16, with central differences and a time step of 1).
 *
 * Kinetic damping stops the structure at each peak of its kinetic energy. Viscous damping is set to the
 * critical value of the present motion, from its Rayleigh quotient. Neither has anything to tune.
 */
import { reversedNode, type ElementGroup } from '../structure/groups.ts';
import { extentOf, noActions, type Actions, type Guides, type Structure } from '../structure/structure.ts';
import { addAt, heldActions, moveStructure, passToLeaders } from '../structure/motion.ts';
import { passMomentsToNode } from '../structure/ties.ts';
import { RelaxationMasses } from './relaxationMasses.ts';

export type Damping = 'kinetic' | 'viscous';

export interface RelaxationOptions {
  damping: Damping;
  /** The force that may stay unbalanced at any node. */
  tolerance: number;
  /** The length that turns an unbalanced moment into a force. */
  lever: number;
  /** Gives up after this many iterations in which the residual has not halved. */
  patience: number;
  guides?: Guides;
  /** Called every few iterations. It may throw. */
  onIterations?(count: number, residual: number): void;
}

export interface Relaxed {
  /** `offGuide`: a node left its surface. `runaway`: the structure flew off. `restless`: patience ran out. */
  ending: 'rest' | 'reversed' | 'offGuide' | 'runaway' | 'restless';
  residual: number;
  /** Where it ended badly, or else where the residual is greatest. */
  node: number;
}

/** Masses that are older than this can be too light for rods that have turned. */
const RENEW_EVERY = 10;
const SURGE = 1.5;
const INSPECT_EVERY = 500;

class Motion {
  /** The greatest unbalanced force, or moment over the lever, beyond round-off; and its node. */
  residual = 0;
  worst = 0;
  /** Twice the kinetic energy, and its change in the last step. */
  energy = 0;
  gain = 0;
  /** vᵀKv for the last move v, from the change that it made in the actions. */
  curvature = 0;
  readonly masses: RelaxationMasses;
  private readonly actions: Actions;
  private readonly momenta: Actions;
  private velocities: Actions;
  private lastVelocities: Actions;
  private power = 0;
  private readonly structure: Structure;

  constructor(structure: Structure) {
    this.structure = structure;
    this.masses = new RelaxationMasses(structure);
    this.actions = noActions(structure);
    this.momenta = noActions(structure);
    this.velocities = noActions(structure);
    this.lastVelocities = noActions(structure);
  }

  /** Finds the unbalanced actions, and takes from them what supports, guides and ties carry. */
  weigh(groups: readonly ElementGroup[], lever: number, guides?: Guides): void {
    const { structure } = this;
    const { firstFrame } = structure;
    const fixed = this.masses.heldGlobally;
    const { forces, moments } = this.actions;
    const { noise } = this.masses;
    forces.fill(0);
    moments.fill(0);
    for (const group of groups) group.addActions(structure, this.actions);
    if (guides) removeGuided(guides, forces);
    passToLeaders(structure, this.actions);
    for (const { node, axes } of structure.inclined) {
      passMomentsToNode(structure, node, moments);
      const [force, moment] = heldActions(structure, node, axes, this.actions);
      addAt(forces, node, force, -1);
      addAt(moments, firstFrame[node], moment, -1);
    }
    const perLever = 1 / (lever * lever);
    let greatest = 0;
    for (let node = 0; node < fixed.length; node++) {
      const own = firstFrame[node],
        next = firstFrame[node + 1];
      if (next > own + 1) passMomentsToNode(structure, node, moments);
      for (let k = 0; fixed[node] !== 0 && k < 3; k++) {
        if ((fixed[node] >> k) & 1) forces[3 * node + k] = 0;
        if ((fixed[node] >> (3 + k)) & 1) moments[3 * own + k] = 0;
      }
      const force = squareAt(forces, 3 * node);
      let moment = 0;
      for (let k = 3 * own; k < 3 * next; k++) moment += moments[k] * moments[k];
      if (force > greatest && force > noise[2 * node]) [greatest, this.worst] = [force, node];
      if (moment * perLever > greatest && moment > noise[2 * node + 1])
        [greatest, this.worst] = [moment * perLever, node];
    }
    this.residual = Math.sqrt(greatest);
  }

  /** Keeps the share `kept` of the momentum, and adds `step` times the unbalanced actions. */
  accelerate(kept: number, step: number, guides?: Guides): void {
    const { firstFrame } = this.structure;
    const { actions, momenta, masses } = this;
    [this.velocities, this.lastVelocities] = [this.lastVelocities, this.velocities];
    const { velocities, lastVelocities } = this;
    const lastPower =
      push(momenta.forces, kept, step, actions.forces, lastVelocities.forces) +
      push(momenta.moments, kept, step, actions.moments, lastVelocities.moments);
    if (guides) removeGuided(guides, momenta.forces);
    for (let node = 0; node + 1 < firstFrame.length; node++) {
      const own = firstFrame[node];
      multiply(masses.translation, 6 * node, momenta.forces, velocities.forces, 3 * node);
      multiply(masses.rotation, 6 * node, momenta.moments, velocities.moments, 3 * own);
      for (let tied = own + 1; tied < firstFrame[node + 1]; tied++) {
        for (let k = 3 * tied; k < 3 * tied + 3; k++)
          velocities.moments[k] = masses.tied[tied] * momenta.moments[k];
      }
    }
    this.curvature = this.power - lastPower;
    this.power = inner(velocities, actions);
    this.gain = this.power + lastPower;
    this.energy = inner(velocities, momenta);
  }

  advance(): void {
    moveStructure(this.structure, this.velocities, 1);
  }

  /** The peak of kinetic energy lay halfway through the last move. Goes back there and stops. */
  stopAtPeak(): void {
    moveStructure(this.structure, this.lastVelocities, -0.5);
    for (const { forces, moments } of [this.momenta, this.velocities]) {
      forces.fill(0);
      moments.fill(0);
    }
  }
}

const squareAt = (v: Float64Array, at: number): number =>
  v[at] * v[at] + v[at + 1] * v[at + 1] + v[at + 2] * v[at + 2];

/** Updates momenta, and returns the power of the actions on the velocities. */
function push(
  momenta: Float64Array,
  kept: number,
  step: number,
  actions: Float64Array,
  velocities: Float64Array,
): number {
  let power = 0;
  for (let k = 0; k < momenta.length; k++) {
    momenta[k] = kept * momenta[k] + step * actions[k];
    power += actions[k] * velocities[k];
  }
  return power;
}

function inner(a: Actions, b: Actions): number {
  let sum = 0;
  for (let k = 0; k < a.forces.length; k++) sum += a.forces[k] * b.forces[k];
  for (let k = 0; k < a.moments.length; k++) sum += a.moments[k] * b.moments[k];
  return sum;
}

function multiply(W: Float64Array, at: number, from: Float64Array, to: Float64Array, place: number): void {
  const x = from[place],
    y = from[place + 1],
    z = from[place + 2];
  to[place] = W[at] * x + W[at + 3] * y + W[at + 5] * z;
  to[place + 1] = W[at + 3] * x + W[at + 1] * y + W[at + 4] * z;
  to[place + 2] = W[at + 5] * x + W[at + 4] * y + W[at + 2] * z;
}

/** Removes from each node's vector its parts along the guides' normals (Eq. 52). */
function removeGuided({ counts, normals }: Guides, vectors: Float64Array): void {
  for (let node = 0; node < counts.length; node++) {
    for (let n = 6 * node, last = n + 3 * counts[node]; n < last; n += 3) {
      const at = 3 * node;
      const along =
        vectors[at] * normals[n] + vectors[at + 1] * normals[n + 1] + vectors[at + 2] * normals[n + 2];
      vectors[at] -= along * normals[n];
      vectors[at + 1] -= along * normals[n + 1];
      vectors[at + 2] -= along * normals[n + 2];
    }
  }
}

/** A node that has moved further than `range` from `start`, or to no place at all. */
function strayNode({ positions }: Structure, start: Float64Array, range: number): number | undefined {
  const index = positions.findIndex((coordinate, k) => !(Math.abs(coordinate - start[k]) <= range));
  return index < 0 ? undefined : Math.floor(index / 3);
}

/** Moves `structure` to equilibrium under `groups`, in place. */
export function relax(
  structure: Structure,
  groups: readonly ElementGroup[],
  options: RelaxationOptions,
): Relaxed {
  const { damping, tolerance, lever, patience, guides } = options;
  const motion = new Motion(structure);
  const start = structure.positions.slice();
  const range = 100 * Math.max(extentOf(structure), lever);
  const ended = (ending: Relaxed['ending'], node: number): Relaxed => ({
    ending,
    node,
    residual: motion.residual,
  });
  const fault = (): Relaxed | undefined => {
    const stray = strayNode(structure, start, range);
    if (stray !== undefined) return ended('runaway', stray);
    const reversed = reversedNode(structure, groups);
    return reversed === undefined ? undefined : ended('reversed', reversed);
  };

  let [sinceStop, reported, halvedAt, toHalve, viscosity, calm] = [0, 0, 0, Infinity, 0, 0];
  for (let iteration = 1; ; iteration++) {
    const lost = guides?.restore(structure.positions);
    if (lost !== undefined) return ended('offGuide', lost);
    const due = sinceStop % RENEW_EVERY === 0;
    if (due) motion.masses.renew(structure, groups, guides);
    motion.weigh(groups, lever, guides);
    // A rod stiffens as it bows. A surging residual is the first sign that it has outgrown its masses.
    const surging = !due && motion.residual > SURGE * calm;
    if (surging) motion.masses.renew(structure, groups, guides);
    if (due || surging) calm = motion.residual;

    const atRest = motion.residual <= tolerance;
    if (atRest || iteration % RENEW_EVERY === 1) {
      options.onIterations?.(iteration - reported, motion.residual);
      reported = iteration;
    }
    if (atRest) return fault() ?? ended('rest', motion.worst);
    if (motion.residual < toHalve) [halvedAt, toHalve] = [iteration, motion.residual / 2];
    if (iteration % INSPECT_EVERY === 0) {
      const found =
        fault() ?? (iteration - halvedAt > patience ? ended('restless', motion.worst) : undefined);
      if (found) return found;
    }

    const lastEnergy = motion.energy;
    if (sinceStop === 0) motion.accelerate(0, 0.5, guides);
    else motion.accelerate((2 - viscosity) / (2 + viscosity), 2 / (2 + viscosity), guides);
    if (damping === 'viscous' && sinceStop > 0) {
      viscosity = Math.min(1, 2 * Math.sqrt(Math.max(0, motion.curvature / lastEnergy)));
    }
    if (damping === 'kinetic' && motion.gain < 0) {
      motion.stopAtPeak();
      sinceStop = 0;
    } else {
      motion.advance();
      sinceStop++;
    }
  }
}
