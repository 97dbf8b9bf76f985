/** Warnings about the loads of a time history, and about results that its model cannot give. */
import type { Transient } from '../../../src-shared/model/transient.ts';
import { greatestSize } from '../../../src-shared/results/samples.ts';
import { formatNumber, formatQuantity } from '../../../src-shared/units/quantities.ts';
import { eulerLoadOf } from '../analyses/bucklingLimits.ts';
import type { AnalysisContext } from '../analyses/context.ts';
import { LARGE } from '../analyses/linear.ts';
import type { Frame } from '../frame/frame.ts';
import { addScaled } from '../linalg/vectors.ts';
import { describeNode } from '../structure/assembly.ts';
import type { Loading } from '../structure/loading.ts';
import type { Body } from './body.ts';
import { formatTime, type Excitation } from './excitation.ts';
import { warnOfFormulas } from './growingSteps.ts';
import type { Recorder } from './recorder.ts';
import { stepToFollow } from './timeFunctions.ts';

type Warn = AnalysisContext['warn'];

/** Of the greatest movement that is given: a smaller jump of a support is rounding. */
const NO_JUMP = 1e-6;
/** Of its time: how far from a jump its two sides are read. */
const BESIDE = 1e-10;

export function warnOfCourses({ signals }: Excitation, analysis: Transient, warn: Warn): void {
  if (analysis.growth) return warnOfFormulas(signals, analysis, warn);
  for (const { name, course } of signals) {
    // An adaptive step ends at every landmark.
    if (analysis.spaceTime?.adaptive && course.landmarks.length > 0) continue;
    const finer = stepToFollow(course, analysis.step, analysis.duration);
    if (finer) warn(`The step is too long to follow ${name}. Use a step of ${formatTime(finer)} or less.`);
  }
}

/** Letting a load go is one way to pluck a structure, but hardly anyone means to switch gravity off. */
export function warnOfLostWeight(from: Loading, to: Loading, { after }: Transient, warn: Warn): void {
  const weighs = ({ loads }: Loading): boolean => loads.some(({ load }) => load.type === 'selfWeight');
  if (weighs(from) && !weighs(to))
    warn(
      `The self weight of "${after}" comes off at the start, since "load" is the whole load and lacks it. To keep it, put it in that load.`,
    );
}

/** A member with mass meets a jump of its support with a force that has no bound. */
export function warnOfJumps({ excitation, assembly }: Body, { duration }: Transient, warn: Warn): void {
  const driven = excitation.signals.flatMap(({ imposed, ...signal }) =>
    imposed ? { ...signal, imposed } : [],
  );
  const twice = driven.flatMap(({ course }) =>
    course.landmarks.filter((time, k, all) => time > 0 && time < duration && time === all[k - 1]),
  );
  const least = NO_JUMP * greatestSize(driven.map(({ imposed }) => greatestSize(imposed)));
  for (const time of driven.length > 0 ? [0, ...twice] : []) {
    const jumps = new Float64Array(driven[0].imposed.length);
    for (const { course, before, imposed } of driven) {
      const from = time > 0 ? course.at(time * (1 - BESIDE)) : before;
      addScaled(jumps, course.at(time * (1 + BESIDE)) - from, imposed);
    }
    const at = jumps.findIndex(
      (jump, k) =>
        Math.abs(jump) > least && ((assembly.structure.fixed[Math.floor(k / 6)] >> (k % 6)) & 1) > 0,
    );
    if (at >= 0)
      return warn(
        `The support at ${describeNode(assembly, Math.floor(at / 6))} jumps at ${formatTime(time)}. The forces of such a shock depend on the step and the divisions. Give the movement a "time" without a jump, or come after statics with it.`,
      );
  }
}

export function warnOfSmallMotion({ bounds, observer }: Recorder, extent: number, warn: Warn): void {
  const moved = greatestSize(bounds.moves.max);
  if (moved > LARGE * extent)
    warn(
      `Displacements reach ${formatQuantity(moved, 'length')}, too much for small motion. Use large motion.`,
    );
  if (observer.first.others.some(({ faces }) => faces))
    warn('Small motion gives no stresses in panels and solids. Use large motion for those.');
}

/** Velocities that are straight along each member have a kink at the nodes, and a dashpot feels that at once. */
export function warnOfFirstForces({ bounds }: Recorder, body: Body, analysis: Transient, warn: Warn): void {
  if (!analysis.initialVelocities?.length || body.rayleigh.stiffness === 0) return;
  const { min, max, minTime, maxTime } = bounds.forces;
  const moments = max.map((most, k) => (k % 6 > 3 ? Math.max(most, -min[k]) : 0));
  const k = moments.indexOf(greatestSize(moments));
  if (moments[k] > 0 && (max[k] > -min[k] ? maxTime : minTime)[k] === 0)
    warn(
      'The greatest moment comes at the start, from damping by stiffness against the initial velocities. It depends on the divisions. Start the motion with a short load instead.',
    );
}

export function warnOfBars({ bars }: Frame, { bounds, observer }: Recorder, warn: Warn): void {
  const { firstStation } = observer.members;
  const { min, minTime } = bounds.forces;
  // A pinned bar has a station at each end.
  const shares = bars.map(
    (bar, k) => Math.max(0, -min[6 * firstStation[k]], -min[6 * firstStation[k] + 6]) / eulerLoadOf(bar),
  );
  const k = shares.indexOf(greatestSize(shares));
  if (shares[k] > 1)
    warn(
      `Bar "${bars[k].member.id}" has ${formatNumber(shares[k], 'number')} times its buckling load at ${formatTime(minTime[6 * firstStation[k]])}, but truss bars and struts stay straight here. Make it a beam with a "bow".`,
    );
}

/** Finds a node that falls back onto a rigid support, for which a very stiff spring stands in. */
export class LandingWatch {
  private readonly body: Body;
  private readonly rigid: ReadonlySet<number>;
  private lifted: number[] = [];
  private landed: number | undefined;

  constructor(frame: Frame, body: Body) {
    const rigid = frame.model.supports.filter(({ fixed, compressionOnly }) =>
      compressionOnly?.some((dof) => fixed.includes(dof)),
    );
    [this.body, this.rigid] = [body, new Set(rigid.map(({ node }) => frame.nodeIndex(node)))];
  }

  note(): void {
    if (this.rigid.size === 0 || this.landed !== undefined) return;
    const { excitation, structure } = this.body;
    const lifted = excitation.stage.springs.lifted(structure).filter((node) => this.rigid.has(node));
    [this.landed, this.lifted] = [this.lifted.find((node) => !lifted.includes(node)), lifted];
  }

  warnings(): string[] {
    if (this.landed === undefined) return [];
    return [
      `The structure lifts off at ${describeNode(this.body.assembly, this.landed)} and lands again. On a rigid support, the force of that blow depends on the step and the divisions. Give the support its real stiffness, as a spring.`,
    ];
  }
}
