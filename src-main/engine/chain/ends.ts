/** The six conditions at each end of a span. */
import { toGlobal, axesFrom, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { turnAxes } from '../../../src-shared/geometry/turn.ts';
import { dot, scale, subtract, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { rotationFrom } from '../structure/rotation.ts';
import {
  axesOf,
  FACTOR,
  FORCE,
  MOMENT,
  partOf,
  rampAt,
  sectionForces,
  SHIFT,
  type Ramp,
  type State,
} from './transfer.ts';

/** An end that has nothing but its own loads and a plain support. */
export interface OwnEnd {
  /** Bit k is set where degree of freedom k is fixed. */
  fixed: number;
  load: Ramp;
  moved: Ramp;
}

/** An end that moves as the frame says. */
export interface FramedEnd {
  shift: Vector;
  /** The section's axes, were it joined rigidly to its node. */
  axes: Axes;
  /** Bit k is set where the section turns freely about its axis k. */
  released: number;
  /** Along the unit vector `chord`, the end takes `force`, in the section's axes, and moves as it will. */
  thrust?: { chord: Vector; force: Vector };
}

/** Six values that vanish where a state meets the conditions. */
export type Conditions = (state: State) => number[];

/** `outward` is −1 at the start of a span and 1 at its end. A fixed rotation allows no spin from the state `from`. */
export function ownConditions({ fixed, load, moved }: OwnEnd, outward: number, from: State): Conditions {
  return (state) => {
    const [loads, moves] = [load, moved].map((ramp) => rampAt(ramp, state[FACTOR]));
    const imposed = scale(vectorAt(moved.added, 1), state[FACTOR] - from[FACTOR]);
    const spin = rotationFrom(turnAxes(axesOf(from), imposed), axesOf(state));
    const misfits = [...subtract(partOf(state, SHIFT), vectorAt(moves, 0)), ...spin];
    return misfits.map((misfit, k) => ((fixed >> k) & 1 ? misfit : outward * state[FORCE + k] - loads[k]));
  };
}

export function framedConditions({ shift, axes, released, thrust }: FramedEnd): Conditions {
  return (state) => {
    const own = axesOf(state);
    const misfit = subtract(partOf(state, SHIFT), shift);
    const spin = rotationFrom(axes, own);
    const turns = own.map((axis, k) => dot(axis, (released >> k) & 1 ? partOf(state, MOMENT) : spin));
    if (!thrust) return [...misfit, ...turns];
    const [chord, y, z] = axesFrom(thrust.chord, Math.abs(thrust.chord[2]) < 0.7 ? [0, 0, 1] : [1, 0, 0]);
    const excess = subtract(partOf(state, FORCE), toGlobal(own, thrust.force));
    return [dot(excess, chord), dot(misfit, y), dot(misfit, z), ...turns];
  };
}

/** The end carries these six forces, in the section's axes, and moves as it will. */
export const loadedConditions =
  (forces: readonly number[]): Conditions =>
  (state) =>
    sectionForces(state).map((value, k) => value - forces[k]);
