/**
 * Newton shooting along a span: Goto, Morikawa and Matsuura (1987), (23)–(29). An increment has thirteen values:
 * displacement, spin about the global axes, force, moment and load factor. Its transfer matrix is taken by central
 * differences of the march. Tension amplifies errors like exp(L √(N/EI)), so a long taut span is shot in stretches.
 */
import { axesFrom } from '../../../src-shared/geometry/memberAxes.ts';
import { turnAxes } from '../../../src-shared/geometry/turn.ts';
import { length, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { solveBanded, type BandEquation } from '../numerics/banded.ts';
import { rotationFrom } from '../structure/rotation.ts';
import type { Conditions } from './ends.ts';
import {
  AXES,
  axesOf,
  FACTOR,
  FORCE,
  isSegment,
  partOf,
  SHIFT,
  transfer,
  type State,
  type Step,
} from './transfer.ts';

const SIZE = 13;
/** Where each value of an increment, but the spin, lies in a state. */
const placeOf = (k: number): number => (k < 3 ? SHIFT + k : FORCE + k - 6);
const isSpin = (k: number): boolean => k >= 3 && k < 6;

/** The natural logarithm of the growth that one stretch may have. */
const GROWTH = 2;
const DIFFERENCE = 1e-5;
const TOLERANCE = 1e-8;
/** Of one correction, in radians. */
const MOST_SPIN = 0.5;

/** The equation that picks one point of the path, on the state before the step `at`. */
export interface Control {
  at: number;
  misfit: (state: State) => number;
}

export const loadControl = (factor: number): Control => ({
  at: 0,
  misfit: (state) => state[FACTOR] - factor,
});

export interface Problem {
  steps: readonly Step[];
  start: Conditions;
  end: Conditions;
  control: Control;
  /** A state before each step, and one after the last. */
  guess: readonly State[];
  mostIterations: number;
  onIteration: () => void;
}

export interface Shot {
  states: State[];
  stretches: number;
  /** Of the determinant under a given load. It changes at a limit point or a simple bifurcation. */
  sign: number;
}

function moved(state: State, increment: ArrayLike<number>): State {
  const next = state.slice();
  next.set(turnAxes(axesOf(state), vectorAt(increment, 1)).flat(), AXES);
  for (let k = 0; k < SIZE; k++) if (!isSpin(k)) next[placeOf(k)] += increment[k];
  return next;
}

function incrementBetween(from: State, to: State): number[] {
  const spin = rotationFrom(axesOf(from), axesOf(to));
  return Array.from({ length: SIZE }, (_, k) =>
    isSpin(k) ? spin[k - 3] : to[placeOf(k)] - from[placeOf(k)],
  );
}

/** Taylor steps let the axes drift apart. */
function squared(state: State): State {
  const next = state.slice();
  next.set(axesFrom(partOf(state, AXES), partOf(state, AXES + 6)).flat(), AXES);
  return next;
}

const bendingOf = (step: Step): number =>
  isSegment(step) ? Math.min(step.law.rigidities[1], step.law.rigidities[2]) : Infinity;

/** The steps before which a stretch begins or ends. */
function stationsOf({ steps, guess, control }: Problem): number[] {
  const stations = [0];
  let growth = 0;
  steps.forEach((step, i) => {
    if (isSegment(step)) growth += step.length * Math.sqrt(length(partOf(guess[i], FORCE)) / bendingOf(step));
    if (growth < GROWTH && i + 1 !== control.at && i + 1 < steps.length) return;
    stations.push(i + 1);
    growth = 0;
  });
  return stations;
}

/** The size of each value of an increment that would change the shape altogether. */
function scalesOf({ steps, guess }: Problem): number[] {
  const L = steps.reduce((sum, step) => sum + (isSegment(step) ? step.length : 0), 0);
  const EI = steps.reduce((least, step) => Math.min(least, bendingOf(step)), Infinity);
  const force = guess.reduce((most, state) => Math.max(most, length(partOf(state, FORCE))), EI / L ** 2);
  const factor = Math.max(1, Math.abs(guess[0][FACTOR]));
  return [...[L, 1, force, Math.sqrt(force * EI)].flatMap((size) => [size, size, size]), factor];
}

/** Nothing where the iteration does not converge. */
export function shoot(problem: Problem): Shot | undefined {
  const { steps, control } = problem;
  const stations = stationsOf(problem);
  const stretches = stations.slice(1).map((to, i) => steps.slice(stations[i], to));
  const scales = scalesOf(problem);
  let unknowns = stations.map((station) => squared(problem.guess[station]));

  /** Newton's equations for f = 0, in the scaled increment at one station. */
  const linearised = (station: number, f: Conditions): BandEquation[] => {
    const columns = scales.map((size, k) => {
      const [ahead, behind] = [DIFFERENCE, -DIFFERENCE].map((by) =>
        f(
          moved(
            unknowns[station],
            scales.map((_, i) => (i === k ? by * size : 0)),
          ),
        ),
      );
      return ahead.map((value, i) => (value - behind[i]) / (2 * DIFFERENCE));
    });
    return f(unknowns[station]).map((value, i) => ({
      first: SIZE * station,
      coefficients: columns.map((column) => column[i]),
      value: -value,
    }));
  };
  const continuity = (stretch: Step[], station: number): BandEquation[] =>
    linearised(station, (state) =>
      incrementBetween(unknowns[station + 1], squared(transfer(state, stretch))),
    ).map((equation, i) => ({
      ...equation,
      coefficients: [...Array.from(equation.coefficients), ...scales.map((size, k) => (k === i ? -size : 0))],
    }));

  for (let iterations = 1; iterations <= problem.mostIterations; iterations++) {
    problem.onIteration();
    const equations = [
      ...linearised(0, problem.start),
      ...stretches.flatMap(continuity),
      ...linearised(stretches.length, problem.end),
    ];
    const solveUnder = ({ at, misfit }: Control): ReturnType<typeof solveBanded> =>
      solveBanded(
        [...linearised(stations.indexOf(at), (state) => [misfit(state)]), ...equations].sort(
          (a, b) => a.first - b.first,
        ),
      );
    const { x } = solveUnder(control);
    if (!x.every(Number.isFinite)) return undefined;
    const spin = x.reduce((most, value, k) => (isSpin(k % SIZE) ? Math.max(most, Math.abs(value)) : most), 0);
    const share = Math.min(1, MOST_SPIN / spin);
    unknowns = unknowns.map((state, i) =>
      moved(
        state,
        scales.map((size, k) => share * size * x[SIZE * i + k]),
      ),
    );
    if (x.some((value) => Math.abs(value) > TOLERANCE)) continue;

    const states: State[] = [];
    stretches.forEach((stretch, i) => {
      let state = unknowns[i];
      for (const step of stretch) {
        states.push(state);
        state = transfer(state, [step]);
      }
    });
    states.push(unknowns[stretches.length]);
    // Each stretch adds the negative of a unit matrix of odd size.
    const sign = solveUnder(loadControl(0)).sign * (-1) ** stretches.length;
    return { states, stretches: stretches.length, sign };
  }
  return undefined;
}

const SMALLEST_STEP = 1e-7;

/**
 * Raises the load from 0 to `factor` in steps that keep to one branch: each turns no section by much, and crosses no
 * singular point. `rest` is the unloaded span. Nothing where the branch ends sooner.
 */
export function raiseLoad(
  rest: readonly State[],
  factor: number,
  problemFrom: (guess: readonly State[]) => Omit<Problem, 'control' | 'mostIterations'>,
): Shot | undefined {
  const stepTo = (guess: readonly State[], share: number): Shot | undefined =>
    shoot({ ...problemFrom(guess), control: loadControl(share * factor), mostIterations: 8 });
  let shot = stepTo(rest, 0);
  for (let [reached, step] = [0, 1 / 4]; shot && reached < 1;) {
    if (step < SMALLEST_STEP) return undefined;
    const { states, sign } = shot;
    const next = stepTo(states, Math.min(1, reached + step));
    const near = next?.states.every(
      (state, i) => length(rotationFrom(axesOf(states[i]), axesOf(state))) < MOST_SPIN,
    );
    if (near && next?.sign === sign) [shot, reached, step] = [next, reached + step, 1.5 * step];
    else step /= 3;
  }
  return shot;
}
