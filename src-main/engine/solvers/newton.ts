/**
 * Newton's method, full or modified, with the load factor held or bound by one more equation; and a descent for
 * states from which Newton's method alone is lost.
 *
 * An iteration has converged when its correction is a millionth of the whole step. That needs no scale of force, so
 * it serves a settlement as well as a load, and a small load beside a great prestress.
 */
import { NumericalFailure } from '../linalg/index.ts';
import { addScaled, dot, scale, seededRandom } from '../linalg/vectors.ts';
import { reversedNode } from '../structure/groups.ts';
import type { Equations, Linearised } from './equations.ts';

/** gradient · change of the unknowns + perFactor · change of the load factor = miss */
export interface Constraint {
  gradient: Float64Array;
  perFactor: number;
  miss(moved: Float64Array): number;
  /** The change of the residual with the load factor, which leaves the state as it is. */
  loadRate(residual: Float64Array): Float64Array;
  addToFactor(change: number): void;
}

export interface NewtonOptions {
  /** The force that may stay unbalanced. Left out, the corrections alone decide. */
  tolerance?: number;
  /** Called at each iteration. It may throw. */
  onIteration(residual: number): void;
}

export interface Converged {
  linear: Linearised;
  iterations: number;
}

const MOST_ITERATIONS = 16;
const CLOSE = 1e-6;
/** Modified Newton gains only a fixed share in each iteration. It takes a new tangent when that share is poor. */
const MODIFIED = { iterations: 80, close: 1e-10, gain: 0.5 };
/** No correction may turn or stretch an element by more. */
const WILD = 1.5;

/** Nothing where the numerics broke down, as they may in a poor trial state. */
export function unlessBrokenDown<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof NumericalFailure && error.reason !== 'memory') return undefined;
    throw error;
  }
}

/** Pivots near zero can take either sign until the last correction is in. */
function finished(equations: Equations, linear: Linearised, stale: boolean): Linearised | undefined {
  if (equations.lost !== undefined || reversedNode(equations.structure, equations.groups) !== undefined)
    return undefined;
  if (stale) return equations.linearise();
  if (linear.negative === 0) return linear;
  linear.release();
  return equations.linearise();
}

/**
 * Moves the structure to equilibrium, or else leaves it anywhere and returns nothing.
 * @param moved The step so far, to which the corrections are added.
 * @param held A tangent to keep, for modified Newton.
 */
export function correct(
  equations: Equations,
  moved: Float64Array,
  { tolerance, onIteration }: NewtonOptions,
  constraint?: Constraint,
  held?: Linearised,
): Converged | undefined {
  return unlessBrokenDown(() => {
    let [linear, residual, before, tangents] = [held, equations.residual(), Infinity, 0];
    onIteration(equations.greatest.residual);
    for (let turn = 1; turn <= (held ? MODIFIED.iterations : MOST_ITERATIONS); turn++) {
      if (!Number.isFinite(equations.greatest.residual) || equations.lost !== undefined) return undefined;
      if (!linear && ++tangents > MOST_ITERATIONS) return undefined;
      const used = linear ?? equations.linearise();
      const balanced = equations.isWithin(tolerance ?? 0);
      const change = used.solve(residual);
      let [ofFactor, ofMiss] = [0, 0];
      if (constraint) {
        const rate = used.solve(constraint.loadRate(residual));
        const gain = dot(constraint.gradient, rate) + constraint.perFactor;
        const miss = constraint.miss(moved);
        ofFactor = (miss - dot(constraint.gradient, change)) / gain;
        ofMiss = Math.abs(miss / gain) * equations.largest(rate);
        addScaled(change, ofFactor, rate);
      }
      const size = equations.largest(change);
      const close = Math.max(
        (held ? MODIFIED.close : CLOSE) * equations.largest(moved),
        equations.resolution,
      );
      const atRest = balanced && ofMiss <= close;
      // Where rounding is all that is left, a neutral motion can make much of it.
      if (!atRest || size <= 1e3 * close) {
        if (!(equations.distortion(change) < WILD)) return undefined;
        equations.move(change);
        constraint?.addToFactor(ofFactor);
        addScaled(moved, 1, change);
      }
      residual = equations.residual();
      onIteration(equations.greatest.residual);
      if (atRest || (size <= close && equations.isWithin(tolerance ?? Infinity))) {
        const last = finished(equations, used, held !== undefined);
        return last && { linear: last, iterations: tangents };
      }
      linear = held && size < MODIFIED.gain * before ? used : undefined;
      if (!linear && used !== held) used.release();
      before = size;
    }
    return undefined;
  });
}

/** The eigenvalue of the symmetric part that is nearest to zero, and its mode, by inverse iteration. */
export function nearestMode(
  equations: Equations,
  { solveSymmetric }: Linearised,
  start?: Float64Array,
): { value: number; mode: Float64Array } {
  const random = seededRandom(1);
  let [value, mode] = [0, start ?? equations.scales.map((unit) => (random() - 0.5) / unit)];
  for (let turn = 0; turn < 12; turn++) {
    const next = solveSymmetric(equations.weighted(mode));
    const square = equations.inner(next, next);
    value = equations.inner(mode, next) / square;
    mode = scale(next, 1 / Math.sqrt(square));
  }
  return { value, mode };
}

const DESCENT = { iterations: 500, step: 0.15, nudge: 0.01 };

/**
 * Lets the structure creep downhill to a stable equilibrium, against a drag that is just enough to keep the tangent
 * positive definite and the steps short. It starts a flat cable, leaves an unstable state and follows a snap.
 * Without a potential there is no downhill, and the drag only shortens the steps.
 */
export function descend(
  equations: Equations,
  options: NewtonOptions,
  patience: number = DESCENT.iterations,
): Converged | undefined {
  const moved = new Float64Array(equations.unknowns.size);
  return unlessBrokenDown(() => {
    for (let turn = 1, drag = 0, nudge = DESCENT.nudge, nudged = false; turn <= patience; turn++) {
      const residual = equations.residual();
      options.onIteration(equations.greatest.residual);
      if (!Number.isFinite(equations.greatest.residual) || equations.lost !== undefined) return undefined;
      const tangent = equations.tangent();
      const { stiffnesses, scales } = equations;
      const least = 1e-10 * stiffnesses.reduce((low, k, i) => Math.min(low, k / scales[i] ** 2), Infinity);
      if (drag < least) drag = 0;
      let [linear, unstable] = [equations.linearise(tangent, drag), false];
      for (; equations.conservative && linear.negative > 0; linear = equations.linearise(tangent, drag)) {
        linear.release();
        [drag, unstable] = [Math.max(4 * drag, 1e3 * least), true];
      }
      const change = linear.solve(residual);
      let size = equations.distortion(change);
      const small =
        equations.largest(change) <= Math.max(CLOSE * equations.largest(moved), equations.resolution);
      const balanced = equations.isWithin(options.tolerance ?? 0);
      if (drag === 0 && (balanced || (small && equations.isWithin(options.tolerance ?? Infinity)))) {
        if (small) equations.move(change);
        equations.residual();
        const last = finished(equations, linear, false);
        return last && { linear: last, iterations: turn };
      }
      // A nudge that is undone has overshot a nearby rest, as where a cable tightens.
      if (nudged && !unstable) [nudge, nudged] = [nudge / 8, false];
      if (unstable && size < nudge) {
        nudged = true;
        const { mode } = nearestMode(equations, linear);
        addScaled(change, ((dot(mode, residual) < 0 ? -1 : 1) * nudge) / equations.distortion(mode), mode);
        size = equations.distortion(change);
      }
      linear.release();
      const share = Math.min(1, DESCENT.step / size);
      equations.move(change, share);
      addScaled(moved, share, change);
      // The drag that would have given a step of the right length by itself.
      const fitting = Math.abs(dot(residual, change)) / (share * equations.inner(change, change));
      drag = share < 0.5 ? Math.max(drag, fitting / 2) : drag / (size < 0.1 * DESCENT.nudge ? 100 : 4);
    }
    return undefined;
  });
}
