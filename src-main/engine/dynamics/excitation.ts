/**
 * All that drives a time history, as signals. Each is one factor over time on some loads, on some movements of
 * supports, or on an acceleration of the ground. What acted before the start is a signal too, which drops from 1 to 0.
 */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import { turnAxes } from '../../../src-shared/geometry/turn.ts';
import {
  addScaled,
  cross,
  length,
  scale,
  subtract,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import { courseOf, type Course } from '../../../src-shared/model/course.ts';
import { byId } from '../../../src-shared/model/model.ts';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import type { FactoredLoad } from '../../../src-shared/model/stages.ts';
import type { Transient } from '../../../src-shared/model/transient.ts';
import { formatQuantity, timeQuantity } from '../../../src-shared/units/quantities.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import type { Frame } from '../frame/frame.ts';
import type { Assembly } from '../structure/assembly.ts';
import { noLoading, sumOfPartLoads, type Loading } from '../structure/loading.ts';
import { loadingOf, loadsNamed } from '../structure/modelLoads.ts';
import { addAt, chosenAxes, holdingAxes, partAlong } from '../structure/motion.ts';
import { rotationFrom } from '../structure/rotation.ts';
import { LoadGroup, Stage } from '../structure/stage.ts';
import type { Actions } from '../structure/structure.ts';

export interface Signal {
  /** Such as `load case "Wind"`. */
  name: string;
  course: Course;
  /** Its value before the start. */
  before: number;
  /** One of these three. */
  load?: { loading: Loading; group: LoadGroup };
  imposed?: Float64Array;
  ground?: Vector;
}

export const formatTime = (seconds: number): string =>
  timeQuantity(seconds) === 'longTime'
    ? formatQuantity(seconds, 'longTime')
    : `${Number(seconds.toPrecision(4))} s`;

/** The sum of the signals' loadings at these values. A load stays in it at the value 0, so that its stations do. */
function loadingAt(assembly: Assembly, signals: readonly Signal[], values: ArrayLike<number>): Loading {
  const sum = noLoading(assembly);
  const terms = signals.flatMap(({ load }, k) => (load ? [[values[k], load.loading] as const] : []));
  for (const [value, loading] of terms) {
    for (const key of ['nodal', 'following', 'imposed'] as const)
      loading[key].forEach((entry, k) => (sum[key][k] += value * entry));
    if (value !== 0)
      sum.loads = sum.loads.concat(loading.loads.map((one) => ({ ...one, factor: value * one.factor })));
  }
  sum.parts = sum.parts.map((_, k) =>
    sumOfPartLoads(terms.map(([value, { parts }]) => [value || 1e-200, parts[k]])),
  );
  return sum;
}

/** Its elements read free strains and the movements of sprung supports from a loading that is changed in place. */
class TimedStage extends Stage {
  now: () => Loading = () => this.to;

  override loading(): Loading {
    return this.now();
  }
}

/** The angular velocity of a rotation vector that changes at this rate. */
function spinRateOf(rotation: Vector, rate: Vector): Vector {
  const angle = length(rotation);
  if (angle < 1e-9) return rate;
  const across = cross(rotation, rate);
  const inward = angle < 1e-3 ? 1 / 6 : (angle - Math.sin(angle)) / angle ** 3;
  return addScaled(
    addScaled(rate, across, 2 * (Math.sin(angle / 2) / angle) ** 2),
    cross(rotation, across),
    inward,
  );
}

export class Excitation {
  readonly signals: Signal[] = [];
  /** Of each signal: its value and first two rates. Only those that move supports have rates. */
  readonly state: [Float64Array, Float64Array, Float64Array];
  readonly stage: Stage;
  /** Whether any support moves, and whether any free strain changes. */
  readonly drives: boolean;
  readonly heats: boolean;
  /** The ground's present acceleration, if it has any. */
  readonly ground: Float64Array | undefined;
  private readonly committed: Float64Array;
  private readonly driven: number[];
  private readonly heated: number[];
  private readonly axesOf: ReturnType<typeof holdingAxes>;
  private readonly analysis: Transient;

  /** `from` is what acts on the assembly now. */
  constructor(
    frame: Frame,
    assembly: Assembly,
    from: Loading,
    analysis: Transient,
    warn: (message: string) => void,
  ) {
    const { model } = frame;
    const { signals } = this;
    const add = (name: string, course: Course, before: number, loading: Loading): void => {
      if (loading.loads.length === 0) return;
      signals.push({ name, course, before, load: { loading, group: new LoadGroup(assembly, loading) } });
      if (loading.imposed.some(Boolean)) signals.push({ name, course, before, imposed: loading.imposed });
    };
    add('the earlier load', { at: () => 0, landmarks: [] }, 1, from);
    const cases = new Map<string | undefined, FactoredLoad[]>();
    for (const one of loadsNamed(frame, analysis.load)) {
      const key = byId(model.loadCases, one.loadCase).time && one.loadCase;
      if (!cases.get(key)?.push(one)) cases.set(key, [one]);
    }
    for (const [id, loads] of cases) {
      const time = id === undefined ? undefined : byId(model.loadCases, id).time;
      add(
        `load case "${loads[0].loadCase}"`,
        courseOf(time, model.parameters),
        0,
        loadingOf(frame, assembly, loads, warn),
      );
    }
    for (const [k, { acceleration, time }] of (analysis.groundAccelerations ?? []).entries()) {
      const course = courseOf(time, model.parameters);
      signals.push({ name: `ground acceleration ${k + 1}`, course, before: 0, ground: acceleration });
    }

    this.committed = Float64Array.from(signals, ({ before }) => before);
    this.state = [this.committed.slice(), new Float64Array(signals.length), new Float64Array(signals.length)];
    this.heated = [...assembly.parts.keys()].filter((k) =>
      signals.some(({ load }) => load?.loading.parts[k]?.strains.some(Boolean)),
    );
    this.driven = [...assembly.structure.fixed.keys()].filter((node) =>
      signals.some(({ imposed }) => imposed?.subarray(6 * node, 6 * node + 6).some(Boolean)),
    );
    [this.drives, this.heats] = [this.driven.length > 0, this.heated.length > 0];
    this.ground = signals.some(({ ground }) => ground) ? new Float64Array(3) : undefined;
    [this.axesOf, this.analysis] = [holdingAxes(assembly.structure), analysis];
    const whole = loadingAt(
      assembly,
      signals,
      signals.map(() => 1),
    );
    // A group looks only at the strains that are not zero when it is made.
    for (const k of this.heated) whole.parts[k]?.strains.fill(1);
    const stage = (this.stage = new TimedStage(assembly, whole));
    stage.now = () => loadingAt(assembly, signals, this.state[0]);
    this.apply();
  }

  /**
   * Rates are differences over the step, so a kink in a table gives its whole impulse.
   * @param share Of the way from the values before the start to those of this time.
   */
  setTime(time: number, step: number, share: number = 1): void {
    const { signals, state, analysis } = this;
    for (let k = 0; k < signals.length; k++) {
      const { course, before, imposed, name } = signals[k];
      const value = course.at(time);
      state[0][k] = before + share * (value - before);
      if (imposed) {
        const gap = time === 0 ? 1e-2 * analysis.step : Math.max(step, 1e-2 * analysis.step);
        const side = time < gap * (1 - 1e-9) ? 1 : Number.isFinite(course.at(time + gap)) ? 0 : -1;
        const behind = course.at(Math.max(0, time + (side - 1) * gap));
        const ahead = course.at(time + (side + 1) * gap);
        state[2][k] = (ahead - 2 * course.at(time + side * gap) + behind) / gap ** 2;
        state[1][k] = (ahead - behind) / (2 * gap) - side * gap * state[2][k];
      }
      if (!Number.isFinite(value + state[2][k]))
        throw new AnalysisFailure(`The formula of ${name} has no finite value at ${formatTime(time)}.`);
    }
    this.apply();
  }

  /** Passes the values of `state` on to the loads and elements. */
  apply(): void {
    const { signals, stage, heated, driven } = this;
    const values = this.state[0];
    const live = stage.to;
    this.ground?.fill(0);
    for (let k = 0; k < heated.length; k++) live.parts[heated[k]]?.strains.fill(0);
    for (let k = 0; k < driven.length; k++) live.imposed.fill(0, 6 * driven[k], 6 * driven[k] + 6);
    for (let index = 0; index < signals.length; index++) {
      const { load, imposed, ground } = signals[index];
      const value = values[index];
      if (load) load.group.share = value;
      for (let k = 0; ground && this.ground && k < 3; k++) this.ground[k] += value * ground[k];
      for (let k = 0; imposed && k < 6 * driven.length; k++) {
        const at = 6 * driven[Math.floor(k / 6)] + (k % 6);
        live.imposed[at] += value * imposed[at];
      }
      for (let k = 0; load && k < heated.length; k++) {
        const sum = live.parts[heated[k]]?.strains ?? [];
        load.loading.parts[heated[k]]?.strains.forEach((strain, j) => (sum[j] += value * strain));
      }
    }
    if (this.heats) stage.scaleLoads(1);
  }

  commit(): void {
    this.committed.set(this.state[0]);
  }

  /** Adds how the supports have moved and turned since the last `commit`. */
  addMoves(motion: Actions): void {
    for (const node of this.driven) {
      const [moved, turned] = [0, 3].map((first) =>
        [this.committed, this.state[0]].map((values) => this.imposedOn(node, first, values)),
      );
      const [from, to] = turned.map((rotation) => turnAxes(GLOBAL_AXES, rotation));
      const skew = this.isClamped(node) && cross(turned[0], turned[1]).some(Boolean);
      this.addTo(
        motion,
        node,
        subtract(moved[1], moved[0]),
        skew ? rotationFrom(from, to) : subtract(turned[1], turned[0]),
      );
    }
  }

  addRates(velocities: Actions, accelerations: Actions): void {
    for (const node of this.driven) {
      const [, velocity, acceleration] = this.state.map((values) => this.imposedOn(node, 0, values));
      const [turned, rate, change] = this.state.map((values) => this.imposedOn(node, 3, values));
      const spinAt = (time: number): Vector => {
        const now = addScaled(rate, change, time);
        return this.isClamped(node) ? spinRateOf(addScaled(turned, rate, time), now) : now;
      };
      const gap = 1e-4 / (length(rate) + Math.sqrt(length(change)) || 1);
      this.addTo(velocities, node, velocity, spinAt(0));
      this.addTo(accelerations, node, acceleration, scale(subtract(spinAt(gap), spinAt(-gap)), 0.5 / gap));
    }
  }

  /** How far a signal of size 1 strains an element of this length, or moves it against its length. */
  reachOf({ load, imposed }: Signal, lever: number): number {
    const strains = this.heated.flatMap((k) => load?.loading.parts[k]?.strains ?? []);
    return Math.max(
      strains.reduce((most, strain, k) => Math.max(most, Math.abs(strain) * (k % 6 < 3 ? 1 : lever)), 0),
      imposed?.reduce((most, move, k) => Math.max(most, Math.abs(move) / (k % 6 < 3 ? lever : 1)), 0) ?? 0,
    );
  }

  private isClamped(node: number): boolean {
    return this.stage.assembly.structure.fixed[node] >> 3 === 0b111;
  }

  /** In the directions that the support holds rigidly. */
  private imposedOn(node: number, first: number, values: Float64Array): Vector {
    const axes = this.axesOf(node);
    const sum = this.signals.reduce<Vector>(
      (total, { imposed }, k) =>
        imposed ? addScaled(total, toGlobal(axes, imposed, 6 * node + first), values[k]) : total,
      [0, 0, 0],
    );
    return partAlong(sum, chosenAxes(axes, this.stage.assembly.structure.fixed[node] >> first));
  }

  private addTo({ forces, moments }: Actions, node: number, move: Vector, spin: Vector): void {
    addAt(forces, node, move);
    addAt(moments, this.stage.assembly.structure.firstFrame[node], spin);
  }
}
