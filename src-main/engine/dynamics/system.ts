/**
 * What an integrator sees: equations of motion in the unknowns, for large motion or small. A step gives a `change` of
 * the unknowns, and the system applies it to the pose, so an integrator never meets a rotation.
 */
import type { Body } from './body.ts';

/** The end of an implicit step. Its rates are these vectors plus these factors times the change. */
export interface Trial {
  time: number;
  step: number;
  velocity: Float64Array;
  ofVelocity: number;
  acceleration: Float64Array;
  ofAcceleration: number;
  /** At the start of a run: how much of the sudden change of load is on. */
  share?: number;
  /** Refuses a step that is in balance, but too long for the energy to be or for a contact to be met. */
  strict?: boolean;
  /** Asks whether the balance that is found is stable. */
  judged?: boolean;
}

/** Writes M⁻¹ times some actions, in the present pose. Says whether there is such a thing. */
export type MassSolver = (actions: Float64Array, acceleration: Float64Array) => boolean;

/** All but the kinetic energy count from the start. `error` is what the integrator has added. */
export interface Energies {
  kinetic: number;
  strain: number;
  dissipated: number;
  work: number;
  error: number;
}

export interface System {
  readonly body: Body;
  readonly linear: boolean;
  readonly velocity: Float64Array;
  readonly acceleration: Float64Array;
  /** Takes an implicit step, from a guess of its `change`. Where there is no balance it stays, and says so. */
  balance(trial: Trial, change: Float64Array): boolean;
  /** Tries a `change` since the last `commit`, and finds the acceleration there at the present `velocity`. */
  accelerate(time: number, step: number, change: Float64Array, solver: MassSolver): boolean;
  commit(): void;
  /** Takes the rates of the nodes that are held out of a vector of the integrator's own. */
  stopHeld?(rates: Float64Array): void;
  /** The first time at which a balance was judged, and was not stable. */
  readonly unstableAt?: number;
  /** Starts the energy balance at the present state. */
  open(): void;
  energies(): Energies;
  /** The mass matrix times the velocity. Valid after `energies`, until the next step. */
  readonly momentum: Float64Array;
  /** The numbers that `read` takes from the body in the present state. It must return a new array each time. */
  observe(read: () => Float64Array): Float64Array;
}
