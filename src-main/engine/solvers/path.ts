/**
 * Follows the equilibrium path of a stage to its end, in steps that it picks itself.
 *
 * A step is taken back and halved when it does not converge, or when its chord strays from the tangent at either end;
 * that is what keeps it from leaping over a snap. Load and displacement control hand over to arc length for a few
 * steps wherever they meet trouble, so a limit point is found rather than guessed from a failure.
 */
import { dot } from '../linalg/vectors.ts';
import type { Snapshot, Stage } from '../structure/stage.ts';
import { extentOf } from '../structure/structure.ts';
import { criticalPointsIn, isCriticalBetween, startBranch, type Critical } from './critical.ts';
import type { NewtonOptions } from './newton.ts';
import {
  directionAt,
  PathSteps,
  scaledStride,
  sumOfStrides,
  type Gauge,
  type PathPoint,
  type Stride,
} from './pathSteps.ts';
import { greatestMove, shareOfMoves, SWING } from './predictor.ts';

/** The stage is in this state while it is told. */
export interface Visit {
  stable?: boolean;
  /** Whether it is one of the equal steps that were asked for. */
  asked?: boolean;
  critical?: Pick<Critical, 'kind' | 'modes'>;
  /** Whether the structure fell here from the last state, with no equilibrium between. */
  fallen?: boolean;
}

export interface PathOptions extends NewtonOptions {
  modified: boolean;
  byArcLength: boolean;
  /** Where the path ends. Left out, at the load factor 1. */
  until?: { gauge: Gauge; value: number };
  steps: number;
  followsBranch: boolean;
  /** Whether load control goes on through a snap, to the state that the structure falls into. */
  snaps: boolean;
  /** `done` is an estimate of the share of the way. */
  onVisit(visit: Visit, done: number): void;
}

/** `limit`: the load cannot rise further. `stuck`: no step converges. `endless`: the end does not come nearer. */
export type Ending = 'arrived' | 'limit' | 'stuck' | 'endless';

/** In radians: the most that a step may turn an element, and the size of the first step onto a branch. */
const LONGEST = 0.3;
const ONTO_BRANCH = 0.01;
/** How far a chord may stray from a tangent, and how far it should. */
const STRAYING = { most: 0.25, aim: 0.12 };
/** Where cables and contacts put corners in the path, a straying of fewer radians than this is let pass. */
const CORNER = 1e-3;
const SHORTEST = 1e-6;
const MOST_STEPS = 1500;
/** A path that has not grown by this factor in so many attempts is stuck. */
const CRAWL = { attempts: 150, gain: 1.01 };
/** The first load on a structure that has no stiffness yet, and the extra load that sets off a snap. */
const FIRST_LOAD = 1 / 64;
const PUSH = 0.01;

export class Path {
  readonly steps: PathSteps;
  /** Of the last point: the way that the structure was moving, and whether it would be unstable if it could be judged. */
  heading: Float64Array;
  isDoubtful = false;
  private readonly options: PathOptions;
  private readonly gauge: Gauge;
  private readonly goals: number[];
  private readonly range: readonly [number, number];
  private readonly hasCorners: boolean;
  private readonly supportShare: number;
  private readonly underLoadControl: boolean;
  /** Sums over the steps so far: of the motion's length, its greatest entry, and the change of the load factor. */
  private travelled = { motion: 0, largest: 0, factor: 0 };
  private hasBranched = false;

  constructor(stage: Stage, options: PathOptions) {
    const { until, byArcLength, steps } = (this.options = options);
    const { assembly } = stage;
    this.steps = new PathSteps(stage, options);
    this.gauge = until?.gauge ?? this.steps.loadGauge;
    const [start, end] = (this.range = [this.gauge.value(), until?.value ?? 1]);
    this.goals = Array.from({ length: steps }, (_, k) =>
      k + 1 < steps ? start + ((end - start) * (k + 1)) / steps : end,
    );
    this.hasCorners =
      assembly.pinnedBars.some(({ kind }) => kind !== 'truss') ||
      assembly.springs.some(({ lifts }) => lifts) ||
      stage.groups.some((group) => group.keepYield);
    this.supportShare = shareOfMoves(stage);
    this.heading = this.steps.noStride().motion;
    this.underLoadControl = !until && !byArcLength;
  }

  /** Leaves the stage in the last state that was visited. */
  follow(): Ending {
    const { steps, options, goals } = this;
    const origin = steps.stage.snapshot();
    const start = this.start(origin);
    if (!start) return this.endAt(origin, 'stuck');
    let here = start;
    let [share, byArc] = [this.underLoadControl ? 1 : 1 / 8, 0];
    let wanted: Stride | undefined;
    let before = { motion: 0, factor: 0, goals: 0 };
    for (let count = 0; goals.length > 0; count++) {
      if (count > MOST_STEPS + 4 * options.steps) return this.endAt(here, 'endless');
      if (count % CRAWL.attempts === 0) {
        const { motion, factor } = this.travelled;
        const crawls = motion < CRAWL.gain * before.motion && factor < CRAWL.gain * before.factor;
        if (crawls && goals.length === before.goals) return this.endAt(here, 'stuck');
        before = { motion, factor, goals: goals.length };
      }
      steps.returnTo(here);
      this.rescale(here);
      const direction = directionAt(here);
      const reach = wanted ? steps.length(wanted) / steps.length(direction) : this.firstReach(direction);
      const longest = Math.min(
        LONGEST / steps.equations.distortion(here.rate),
        this.supportShare < 1 ? this.supportShare : Infinity,
      );
      const predictor = scaledStride(direction, Math.min(share * reach, longest));
      const arc = Math.SQRT2 * this.travelled.motion;
      const isShortest = steps.length(predictor) < SHORTEST * arc || share < SHORTEST ** 2;
      const { point, landed, taken } = this.attempt(here, predictor, options.byArcLength || byArc > 0);
      const caught = point?.unstable && here.unstable === 0 ? this.caughtByCable(point) : undefined;
      if (caught) {
        this.travel(point?.stride ?? predictor);
        [here, wanted, share] = [this.arrive(caught, { asked: landed }), undefined, 1];
        continue;
      }
      const straying = point ? this.straying(here, point) : Infinity;
      const criticals =
        point && (straying <= STRAYING.most || isShortest)
          ? this.criticalPoints(here, point, arc)
          : undefined;
      let next: PathPoint | Ending;
      if (point && criticals) {
        const turning = criticals.find((critical) => this.leavesAt(critical));
        for (const critical of criticals) this.visit(critical, { critical, stable: stableBefore(critical) });
        this.travel(
          turning
            ? scaledStride(point.stride, (turning.arc - arc) / steps.length(point.stride))
            : point.stride,
        );
        next = turning ? this.leave(turning) : this.arrive(point, { asked: landed });
        const growth = Math.min(point.iterations > 7 ? 1 : 2, Math.max(0.5, STRAYING.aim / straying));
        // A step that was cut short to land says little of how long the next may be.
        const last = landed && growth >= 1 ? longer(steps, predictor, point.stride) : point.stride;
        [wanted, share, byArc] = turning ? [undefined, 1 / 8, 0] : [last, growth, byArc - 1];
      } else if (!isShortest) {
        share = Math.min(share, taken / reach) / 2;
        byArc = this.hasCorners && byArc > 0 ? 0 : 3;
        continue;
      } else {
        next = (this.underLoadControl && this.fallFrom(here)) || this.endAt(here, 'stuck');
        [wanted, share] = [undefined, 1 / 8];
      }
      if (typeof next === 'string') return next;
      if (!wanted && next.stride.motion.some(Boolean)) [wanted, share, byArc] = [next.stride, 1, 3];
      here = next;
    }
    return this.endAt(here, 'arrived');
  }

  private start(origin: Snapshot): PathPoint | undefined {
    const { steps, options, gauge } = this;
    let point = steps.settle();
    const fallen = !point || (Boolean(point.unstable) && this.underLoadControl && options.followsBranch);
    const buckled = fallen && point !== undefined && !this.caughtByCable(point);
    if (fallen) point = steps.fall(origin, 0) ?? point;
    if (!point) return undefined;
    this.arrive(point, { fallen: buckled && !point.unstable });
    if (lacksStiffness(point)) {
      let loaded = steps.fall(point, FIRST_LOAD / options.steps);
      // A path to a displacement may need far less than the load that it was given.
      for (let tries = 0; loaded && this.isBeyond(this.goals[0]) && tries < 8; tries++)
        loaded = steps.fall(point, FIRST_LOAD * loaded.factor);
      const swing = SWING * extentOf(steps.equations.structure);
      return loaded && this.arrive(loaded, { fallen: greatestMove(point.pose, loaded.pose).move > swing });
    }
    // A displacement that is controlled goes the way that was asked, even if that takes a negative load.
    const away = steps.gain(gauge, directionAt(point)) * (this.range[1] - this.range[0]) < 0;
    return away && !options.byArcLength ? { ...point, sense: -1 } : point;
  }

  /** The change of the load factor that would reach the end if the path were straight. */
  private firstReach(direction: Stride): number {
    const reach = Math.abs((this.range[1] - this.gauge.value()) / this.steps.gain(this.gauge, direction));
    return Math.min(reach, (8 * LONGEST) / this.steps.equations.distortion(direction.motion), 1e30) || 1;
  }

  private rescale({ rate }: PathPoint): void {
    const { motion, factor } = this.travelled;
    this.steps.perFactor = motion / factor || Math.sqrt(this.steps.equations.inner(rate, rate)) || 1;
  }

  private travel({ motion, factor }: Stride): void {
    const { equations } = this.steps;
    this.travelled.motion += Math.sqrt(equations.inner(motion, motion));
    this.travelled.largest += equations.largest(motion);
    this.travelled.factor += Math.abs(factor);
  }

  private isBeyond(goal: number): boolean {
    return (this.gauge.value() - goal) * (this.range[1] - this.range[0]) > 0;
  }

  /** One step, which lands on the next goal if that is within reach. `taken` is its predicted change of factor. */
  private attempt(
    from: PathPoint,
    predictor: Stride,
    byArc: boolean,
  ): { point?: PathPoint; landed: boolean; taken: number } {
    const { steps, gauge } = this;
    const [goal, value, gain] = [this.goals[0], gauge.value(), steps.gain(gauge, predictor)];
    let share = (goal - value) / gain;
    if (!(share >= 0 && share <= 1.25)) {
      const point = steps.step(
        from,
        predictor,
        byArc || gain === 0 ? undefined : { gauge, value: value + gain },
      );
      if (!point || !this.isBeyond(goal)) return { point, landed: false, taken: Math.abs(predictor.factor) };
      share = (goal - value) / (gauge.value() - value);
    }
    const point = steps.step(from, scaledStride(predictor, share), { gauge, value: goal });
    return { point, landed: true, taken: Math.abs(share * predictor.factor) };
  }

  /** The angle between the chord and the tangents: of the whole structure, or of the part where it is greatest. */
  private straying(from: PathPoint, to: PathPoint): number {
    const { steps, travelled } = this;
    const { equations } = steps;
    const chord = to.stride;
    const largest = equations.largest(chord.motion);
    const size = largest + Math.abs(chord.factor) * (travelled.largest / travelled.factor || 0);
    const angles = [from, to].map((point) => {
      const direction = directionAt(point);
      const along = Math.max(0, steps.inner(chord, direction)) / steps.inner(direction, direction);
      const aside = sumOfStrides(chord, -along, direction);
      const distortion = equations.distortion(aside.motion);
      if (distortion < (this.hasCorners && to.sense === from.sense ? CORNER : 1e-9)) return 0;
      return Math.max(steps.length(aside) / steps.length(chord), equations.largest(aside.motion) / size);
    });
    return Math.max(...angles);
  }

  /** A frame whose bracing is all slack is unstable, but only until it has swayed enough to tighten some. */
  private caughtByCable(point: PathPoint): PathPoint | undefined {
    if (!this.hasCorners || !this.underLoadControl) return undefined;
    const { stage, equations } = this.steps;
    const { structure, pinnedBars } = stage.assembly;
    const slack = (): string =>
      String([
        pinnedBars.map((_, k) => stage.pinnedBars.isSlack(structure, k)),
        stage.springs.lifted(structure),
      ]);
    const before = slack();
    const caught = this.steps.fall(point, point.factor, 30);
    const isNear = caught && greatestMove(point.pose, caught.pose).move < 10 * CORNER * equations.lever;
    return isNear && slack() !== before ? caught : undefined;
  }

  private criticalPoints(from: PathPoint, to: PathPoint, arc: number): Critical[] | undefined {
    if (!isCriticalBetween(from, to)) return [];
    return criticalPointsIn(this.steps, [from, to], arc, (critical) => this.leavesAt(critical));
  }

  private leavesAt({ kind, unstable: [before], mode }: Critical): boolean {
    if (kind === 'limit' || !mode) return this.underLoadControl;
    return this.options.followsBranch && (before === 0 || !this.hasBranched);
  }

  /** Goes on along the branch, or under load control falls, since the load cannot rise along the path. */
  private leave(critical: Critical): PathPoint | Ending {
    const branch = startBranch(this.steps, critical, ONTO_BRANCH, () => this.isBeyond(this.goals[0]));
    this.hasBranched = true;
    if (branch && !(this.underLoadControl && (branch.unstable || branch.sense < 0))) {
      this.travel(branch.stride);
      return this.arrive(branch, {});
    }
    // A branch that could not be started may still be a gentle one, which a fall will find.
    const mayFall = this.underLoadControl && (this.options.snaps || (critical.mode !== undefined && !branch));
    return (
      (mayFall && this.fallFrom(critical)) || this.endAt(critical, this.underLoadControl ? 'limit' : 'stuck')
    );
  }

  private fallFrom(from: Snapshot): PathPoint | undefined {
    const factor = Math.min(this.goals[0], from.factor + PUSH * Math.max(from.factor, FIRST_LOAD));
    const point = this.steps.fall(from, factor);
    if (!point) return undefined;
    const moved = greatestMove(from.pose, point.pose).move;
    // A structure that only beds in under its first load moves by next to nothing.
    const least = Math.max(0.25 * this.travelled.largest, 1e-5) * this.steps.equations.lever;
    const fallen = moved > least && from.factor > 0;
    return this.arrive(point, { asked: factor === this.goals[0], fallen });
  }

  private arrive(point: PathPoint, visit: Visit): PathPoint {
    if (visit.asked) this.goals.shift();
    [this.heading, this.isDoubtful] = [point.rate, point.unstable === undefined && point.linear.negative > 0];
    this.visit(point, { ...visit, stable: isStable(point) });
    return point;
  }

  private visit(state: Snapshot, visit: Visit): void {
    this.steps.returnTo(state);
    const [start, end] = this.range;
    this.options.onVisit(visit, Math.min(1, Math.max(0, (this.gauge.value() - start) / (end - start) || 0)));
  }

  private endAt(state: Snapshot, ending: Ending): Ending {
    this.steps.returnTo(state);
    this.steps.equations.residual();
    return ending;
  }
}

/** Whether the load meets a motion whose only stiffness is what stands in for none. */
function lacksStiffness({ linear: { loose, matrix, tangent }, rate }: PathPoint): boolean {
  const [whole, real] = [matrix, tangent.symmetric].map((K) => dot(rate, K.multiply(rate)));
  return loose ? rate.some(Boolean) : whole - real > Math.abs(real);
}

const isStable = ({ unstable }: PathPoint): boolean | undefined =>
  unstable === undefined ? undefined : unstable === 0;

const stableBefore = ({ unstable: [before] }: Critical): boolean | undefined =>
  before === undefined ? undefined : before === 0;

const longer = (steps: PathSteps, a: Stride, b: Stride): Stride =>
  steps.length(a) > steps.length(b) ? a : b;
