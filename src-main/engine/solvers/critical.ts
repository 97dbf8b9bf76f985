/**
 * Locates the critical points within a step, and starts a branch from one.
 *
 * The count of negative pivots shows them, double ones too. Where the load factor also turns, it is a limit point;
 * otherwise a bifurcation. The step is halved until it is short, and the rest is interpolation. Going closer would
 * only find that rounded coordinates have turned a bifurcation into a sharp limit point.
 */
import type { Snapshot } from '../structure/stage.ts';
import { nearestMode, unlessBrokenDown } from './newton.ts';
import {
  directionAt,
  scaledStride,
  sumOfStrides,
  type PathPoint,
  type PathSteps,
  type Stride,
} from './pathSteps.ts';

export interface Critical extends Snapshot {
  kind: 'limit' | 'bifurcation';
  modes: number;
  /** The number of ways in which the path is unstable before it and after it. */
  unstable: [number | undefined, number | undefined];
  /** The length of the path up to it. */
  arc: number;
  /** The direction of the path, and at a bifurcation that of the branch. */
  direction: Stride;
  mode?: Float64Array;
}

interface Probe {
  point: PathPoint;
  /** From the start of the step. */
  offset: Stride;
  arc: number;
}

/** Shares of the path so far: a step that is short enough, one that will do, and the blur of a double point. */
const SHORT = 0.01;
const PASSABLE = 0.04;
const DOUBLE = 1e-3;

const jumpIn = (a: PathPoint, b: PathPoint): number =>
  a.unstable === undefined || b.unstable === undefined ? 0 : Math.abs(a.unstable - b.unstable);

export const isCriticalBetween = (a: PathPoint, b: PathPoint): boolean =>
  jumpIn(a, b) > 0 || a.sense !== b.sense;

/** The equilibrium at a share of the way between two others, if it lies near their chord. */
function probe(steps: PathSteps, low: Probe, high: Probe, share: number, near: number): Probe | undefined {
  const chord = sumOfStrides(high.offset, -1, low.offset);
  const predictor = scaledStride(chord, share);
  const point = steps.step({ pose: low.point.pose, factor: low.point.factor }, predictor);
  if (!point || steps.length(sumOfStrides(point.stride, -1, predictor)) > near * steps.length(chord))
    return undefined;
  return {
    point,
    offset: sumOfStrides(low.offset, 1, point.stride),
    arc: low.arc + share * (high.arc - low.arc),
  };
}

/** Where an eigenvalue passes through zero, and its mode, turned the way that the structure already leans. */
function crossing(steps: PathSteps, low: PathPoint, high: PathPoint): { share: number; mode?: Float64Array } {
  const { equations } = steps;
  const found = unlessBrokenDown(() => {
    const [before, after] = [low, high].map(({ linear }) => equations.linearise(linear.tangent, 0, true));
    const beyond = nearestMode(equations, after);
    // A probe that lands on the point itself has its mode held, as if that were a mechanism.
    if (before.loose && !after.loose) return [{ ...beyond, value: 0 }, beyond];
    return [nearestMode(equations, before, beyond.mode), beyond];
  });
  if (!found) return { share: 0.5 };
  const [{ value: first, mode }, { value: second }] = found;
  const leaning = equations.inner(mode, low.rate) * low.sense;
  return {
    share: first === 0 ? 0 : first * second < 0 ? first / (first - second) : 0.5,
    mode: leaning < 0 ? mode.map((v) => -v) : mode,
  };
}

function interpolate(steps: PathSteps, low: Probe, high: Probe): Critical {
  const [a, b] = [low.point, high.point];
  const direction = sumOfStrides(high.offset, -1, low.offset);
  const turns = a.sense !== b.sense;
  const judged = a.unstable !== undefined && b.unstable !== undefined;
  const slopes = [a, b].map((point) => 1 / steps.length(directionAt(point)));
  const { share, mode } = turns
    ? { share: slopes[0] / (slopes[0] + slopes[1]), mode: undefined }
    : crossing(steps, a, b);
  const within = Math.min(1 - 1e-6, Math.max(1e-6, share));
  if (!probe(steps, low, high, within, 0.1)) steps.predict(a, scaledStride(direction, within));
  return {
    ...steps.stage.snapshot(),
    // A branch that turns without gaining or losing a pivot is crossing the path that it came from.
    kind: turns && (!judged || jumpIn(a, b) > 0) ? 'limit' : 'bifurcation',
    modes: jumpIn(a, b) || 1,
    unstable: [a.unstable, b.unstable],
    arc: low.arc + within * (high.arc - low.arc),
    direction,
    mode,
  };
}

/** Yields nothing for a stretch that is long and cannot be followed. */
function* search(steps: PathSteps, low: Probe, high: Probe, depth: number): Generator<Critical | undefined> {
  if (!isCriticalBetween(low.point, high.point)) return;
  const width = (high.arc - low.arc) / high.arc;
  const middle = width > SHORT && depth < 40 ? probe(steps, low, high, 0.5, 0.25) : undefined;
  if (!middle) return yield width > PASSABLE && depth < 40 ? undefined : interpolate(steps, low, high);
  yield* search(steps, low, middle, depth + 1);
  yield* search(steps, middle, high, depth + 1);
}

/**
 * The critical points in the step that led to `to`, as far as the first for which `isLast` holds. Nothing if the step
 * has left the path. `arc` is the length of the path before it.
 */
export function criticalPointsIn(
  steps: PathSteps,
  [from, to]: readonly [PathPoint, PathPoint],
  arc: number,
  isLast: (point: Critical) => boolean,
): Critical[] | undefined {
  const found: Critical[] = [];
  const low = { point: from, offset: steps.noStride(), arc };
  for (const point of search(
    steps,
    low,
    { point: to, offset: to.stride, arc: arc + steps.length(to.stride) },
    0,
  )) {
    if (!point) return undefined;
    const last = found.at(-1);
    if (
      last?.kind === 'bifurcation' &&
      point.kind === last.kind &&
      point.arc - last.arc < DOUBLE * point.arc
    ) {
      last.modes += point.modes;
      last.unstable[1] = point.unstable[1];
    } else found.push(point);
    if (isLast(point)) break;
  }
  return found;
}

/**
 * A first point on the branch, about `size` radians from the bifurcation: one that is stable and rising if either side has one.
 * @param isBeyond Whether the present state has overshot the end of the path.
 */
export function startBranch(
  steps: PathSteps,
  critical: Critical,
  size: number,
  isBeyond: () => boolean,
): PathPoint | undefined {
  const { mode, direction } = critical;
  if (!mode) return undefined;
  const along = { motion: mode, factor: 0 };
  const across = sumOfStrides(
    along,
    -steps.inner(along, direction) / steps.inner(direction, direction),
    direction,
  );
  const sideOf = (sign: number): PathPoint | undefined => {
    for (const share of [1, 4, 1 / 4, 1 / 16, 1 / 64]) {
      const point = steps.step(
        critical,
        scaledStride(across, (sign * share * size) / steps.equations.distortion(mode)),
      );
      if (point && !isBeyond()) return point;
    }
    return undefined;
  };
  const first = sideOf(1);
  if (first?.unstable === 0 && first.sense > 0) return first;
  const second = sideOf(-1);
  return second?.unstable === 0 && second.sense > 0 ? second : (first ?? second);
}
