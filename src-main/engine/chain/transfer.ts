/**
 * Carries the state of a rod along its length, by its equations alone. Strains are small, rotations of any size,
 * sections doubly symmetric and rigid in shear, and loads keep their direction. Everything is in global axes.
 * Goto, Morikawa and Matsuura, "Direct Lagrangian nonlinear analysis of elastic space rods using transfer matrix
 * technique" (1987), Table 2, with the Taylor step (11) and the point transfer (22).
 */
import { toGlobal, toLocal, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';

/**
 * Where each part of a state begins: the displacement, the section's x, y and z, what the part beyond the cut
 * exerts on the part before it, and the load factor.
 */
export const [SHIFT, AXES, FORCE, MOMENT, FACTOR] = [0, 3, 12, 15, 18];
const STATE_SIZE = 19;

export type State = Float64Array;

/** Six values that are `before + factor · added`. */
export interface Ramp {
  before: number[];
  added: number[];
}

export interface RodLaw {
  EA: number;
  /** GJ, EIy and EIz. */
  rigidities: Vector;
  /** (Iy + Iz) / 2A: twist shortens the axis by this times the square of its rate. */
  shortening: number;
}

export interface Segment {
  length: number;
  /** The unloaded axis. */
  along: Vector;
  law: RodLaw;
  /** The load per length at its start, and the rate at which that changes. */
  load: Ramp;
}

/** A kink or a point load. */
export interface Point {
  /** The axes beyond it, in those before it. */
  kink?: Axes;
  /** Force and moment. */
  load: Ramp;
}

export type Step = Segment | Point;

export const isSegment = (step: Step): step is Segment => 'law' in step;

export const partOf = (state: State, part: number): Vector => vectorAt(state, part / 3);

export const axesOf = (state: State): Axes => [
  partOf(state, AXES),
  partOf(state, AXES + 3),
  partOf(state, AXES + 6),
];

/** N, Vy, Vz, T, My and Mz. */
export const sectionForces = (state: State): number[] =>
  [FORCE, MOMENT].flatMap((part) => toLocal(axesOf(state), partOf(state, part)));

export const stateFrom = (shift: Vector, axes: Axes, force: Vector, moment: Vector, factor: number): State =>
  Float64Array.of(...shift, ...axes.flat(), ...force, ...moment, factor);

export const rampAt = ({ before, added }: Ramp, factor: number): number[] =>
  before.map((value, k) => value + factor * added[k]);

const first = new Float64Array(STATE_SIZE);
const second = new Float64Array(STATE_SIZE);

const dotAt = (a: State, i: number, b: State, k: number): number =>
  a[i] * b[k] + a[i + 1] * b[k + 1] + a[i + 2] * b[k + 2];

/** Component k of (x of `a`) × (force of `b`). */
function leverage(a: State, b: State, k: number): number {
  const i = (k + 1) % 3;
  const j = (k + 2) % 3;
  return a[AXES + i] * b[FORCE + j] - a[AXES + j] * b[FORCE + i];
}

/** Adds T·skew(κ) to the axes of `rates`, with T the axes of `of`. */
function addTurning(rates: State, of: State, twist: number, aboutY: number, aboutZ: number): void {
  for (let k = AXES; k < AXES + 3; k++) {
    rates[k] += aboutZ * of[k + 3] - aboutY * of[k + 6];
    rates[k + 3] += twist * of[k + 6] - aboutZ * of[k];
    rates[k + 6] += aboutY * of[k] - twist * of[k + 3];
  }
}

function acrossSegment(Q: State, { length: h, along, law, load }: Segment): void {
  const { EA, rigidities, shortening } = law;
  first.fill(0);
  second.fill(0);
  for (let k = 0; k < 3; k++) {
    first[FORCE + k] = -load.before[k] - Q[FACTOR] * load.added[k];
    second[FORCE + k] = -load.before[3 + k] - Q[FACTOR] * load.added[3 + k];
    first[MOMENT + k] = -leverage(Q, Q, k);
  }
  const twist = dotAt(Q, MOMENT, Q, AXES) / rigidities[0];
  const aboutY = dotAt(Q, MOMENT, Q, AXES + 3) / rigidities[1];
  const aboutZ = dotAt(Q, MOMENT, Q, AXES + 6) / rigidities[2];
  addTurning(first, Q, twist, aboutY, aboutZ);

  const twistRate = (dotAt(first, MOMENT, Q, AXES) + dotAt(Q, MOMENT, first, AXES)) / rigidities[0];
  const rateY = (dotAt(first, MOMENT, Q, AXES + 3) + dotAt(Q, MOMENT, first, AXES + 3)) / rigidities[1];
  const rateZ = (dotAt(first, MOMENT, Q, AXES + 6) + dotAt(Q, MOMENT, first, AXES + 6)) / rigidities[2];
  addTurning(second, first, twist, aboutY, aboutZ);
  addTurning(second, Q, twistRate, rateY, rateZ);

  const strain = dotAt(Q, FORCE, Q, AXES) / EA - shortening * twist * twist;
  const strainRate =
    (dotAt(first, FORCE, Q, AXES) + dotAt(Q, FORCE, first, AXES)) / EA - 2 * shortening * twist * twistRate;
  for (let k = 0; k < 3; k++) {
    first[SHIFT + k] = Q[AXES + k] - along[k] + strain * Q[AXES + k];
    second[SHIFT + k] = strainRate * Q[AXES + k] + (1 + strain) * first[AXES + k];
    second[MOMENT + k] = -leverage(first, Q, k) - leverage(Q, first, k);
  }
  for (let k = 0; k < FACTOR; k++) Q[k] += h * (first[k] + (h / 2) * second[k]);
}

function acrossPoint(Q: State, { kink, load }: Point): void {
  const axes = axesOf(Q);
  kink?.forEach((axis, k) => Q.set(toGlobal(axes, axis), AXES + 3 * k));
  rampAt(load, Q[FACTOR]).forEach((value, k) => (Q[FORCE + k] -= value));
}

/** The state after these steps. */
export function transfer(start: State, steps: readonly Step[]): State {
  const Q = start.slice();
  for (const step of steps) {
    if (isSegment(step)) acrossSegment(Q, step);
    else acrossPoint(Q, step);
  }
  return Q;
}
