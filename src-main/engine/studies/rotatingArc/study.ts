/** An arc on a hub: its modes at rest, and its motion under a torque and gravity. */
import { courseOf } from '../../../../src-shared/model/course.ts';
import { byId, type Model } from '../../../../src-shared/model/model.ts';
import type { Material, Section } from '../../../../src-shared/model/frame.ts';
import { normalStressOf } from '../../../../src-shared/model/sections.ts';
import type { StudyOf } from '../../../../src-shared/model/studies.ts';
import type { Axis, Block, Figure } from '../../../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from '../../analyses/context.ts';
import { roundStep, stepToFollow } from '../../dynamics/timeFunctions.ts';
import { NumericalFailure, vibrationModes } from '../../linalg/index.ts';
import { combine, type Rigidity } from '../../materials/rigidity.ts';
import { atRest, integrateInTime } from '../../numerics/trapezoidal.ts';
import type { BarResult } from '../../results/shape.ts';
import { column } from '../../results/tables.ts';
import { historyCurve, isKept, peakOf, picked, valueBetween } from '../histories.ts';
import { densityOf, refuseLongRun, rounded, roundedDown, stepsIn } from '../inputs.ts';
import { CurvedBeam, type Arc } from './equations.ts';
import { barOf, modeBlocks, motionBlocks } from './shapes.ts';

type Study = StudyOf<'rotatingArc'>;

const ALUMINIUM: Material = { id: 'Aluminium', E: 68.952e9, G: 26.52e9, density: 2766.7 };
const STRIP: Section = { id: 'Strip', shape: 'rectangle', b: 0.002, h: 0.04 };

/** Of the torque that acts where none is given. A sudden one on a light hub starts modes that no step follows. */
const RISING: Study['time'] = { type: 'formula', f: 'sin(pi*min(t, 1)/2)^2' };

/** Steps times elements. */
const MOST_WORK = 2e6;
const [MOST_STATES, MOST_KEPT] = [150, 4000];
/** What is warned of: a deflection over the length, an error of frequency or energy, and a step over the period. */
const [LARGE, COARSE, LONG_STEP] = [0.1, 0.01, 1 / 40];
/** An error of the tip's history above this gives a warning. */
const COARSE_STEPS = 0.02;
/** The linear strain is warned of from this axial force, in EI/L². A cantilever buckles at 2.47. */
const TAUT = 0.25;

const KEYS = [
  'time',
  'hubAngle',
  'hubSpeed',
  'u',
  'v',
  'angularMomentum',
  'kinetic',
  'strain',
  'work',
] as const;

interface Run {
  lists: Record<(typeof KEYS)[number], number[]>;
  states: { time: number; bar: BarResult }[];
  /** Over every step: the greatest move of a node, size of the axial force at the root, and normal stress. */
  reach: number;
  pull: number;
  stress: number;
}

function arcOf(model: Model, study: Study, rigidity: Rigidity): Arc {
  const { radius, angle, hubRadius, hubInertia, gravity, divisions: elements } = study;
  const locked = study.hub === 'locked';
  if (locked && (study.torque || study.time))
    throw new AnalysisFailure('A locked hub takes the whole torque. Free the hub, or remove the torque.');
  const torque = study.torque ?? Number(!locked && gravity === 0);
  if (study.time && torque === 0) throw new AnalysisFailure('"time" is a factor on the "torque". Give one.');
  const course = courseOf(study.time ?? (study.torque === undefined ? RISING : undefined), model.parameters);
  const density = densityOf(rigidity.material);
  return {
    ...{ radius, angle, hubRadius, hubInertia, gravity, elements, locked },
    EA: rigidity.EA,
    EI: rigidity.EIy(),
    GA: rigidity.GAz(),
    mass: rigidity.massPerLength(),
    rotary: density * rigidity.secondMoment('Iy'),
    torqueAt(time) {
      const value = torque * course.at(time);
      if (Number.isFinite(value)) return value;
      throw new AnalysisFailure(`The formula of the torque has no value at ${rounded(time)} s.`);
    },
    nonlinear: study.strain === 'nonlinear',
    points: study.integration === 'full' ? 4 : 3,
  };
}

function modesOf(arc: Arc, count: number): { frequencies: number[]; vectors: Float64Array[] } {
  if (count > 9 * arc.elements) throw new AnalysisFailure(`${count} modes need ${count} elements or so.`);
  const [K, M] = new CurvedBeam(arc).matricesAtRest();
  try {
    const { values, vectors } = vibrationModes(K, M, count);
    if (values[0] > 0)
      return { frequencies: values.map((square) => Math.sqrt(square) / (2 * Math.PI)), vectors };
  } catch (error) {
    if (!(error instanceof NumericalFailure)) throw error;
  }
  throw new AnalysisFailure('The arc is too slender for its modes to be found. Check its size and section.');
}

function run(
  beam: CurvedBeam,
  section: Section,
  duration: number,
  steps: number,
  context: AnalysisContext,
): Run {
  const { hub, arc, totals } = beam;
  const motion = atRest(hub + 1);
  const { q } = motion;
  const found: Run = {
    lists: Object.fromEntries(KEYS.map((key) => [key, [] as number[]])) as Run['lists'],
    states: [],
    reach: 0,
    pull: 0,
    stress: 0,
  };
  const stressOf = normalStressOf(section);
  beam.residual(motion);
  let last = { angle: 0, torque: 0, work: totals.potential };
  const balanced = integrateInTime(beam, motion, duration, steps, (index) => {
    context.onProgress({ stage: 'Stepping through time', fraction: index / steps });
    const { time } = motion;
    beam.residual(motion);
    const torque = arc.torqueAt(time);
    last = { angle: q[hub], torque, work: last.work + ((torque + last.torque) * (q[hub] - last.angle)) / 2 };
    const { momentum, kinetic, strain, potential } = totals;
    const row = [time, q[hub], motion.velocity[hub], q[hub - 3], q[hub - 2], momentum, kinetic, strain];
    [...row, last.work - potential].forEach((value, k) => found.lists[KEYS[k]].push(value));
    for (let k = 0; k < hub; k += 3) found.reach = Math.max(found.reach, Math.hypot(q[k], q[k + 1]));
    for (let element = 0; element < arc.elements; element++) {
      for (const t of [0, 0.5]) {
        const [N, , M] = beam.forcesAt(q, element, t);
        found.stress = Math.max(found.stress, stressOf?.(N, M, 0) ?? 0);
        if (element + t === 0) found.pull = Math.max(found.pull, Math.abs(N));
      }
    }
    if (isKept(index, steps, MOST_STATES)) found.states.push({ time, bar: barOf(beam, section, q) });
    return found.reach < arc.radius * arc.angle;
  });
  if (balanced && found.reach < arc.radius * arc.angle) return found;
  const cause = balanced ? 'the arc has deflected by its own length' : 'no balance is found';
  throw new AnalysisFailure(
    `At ${rounded(motion.time)} s ${cause}. Shorten the step and check the loads. For large deflections, draw the arc as a member with a bow, and use a time history.`,
  );
}

function curvesOf({ lists }: Run, locked: boolean): Block[] {
  const curve = (title: string, y: Axis, series: Partial<Record<keyof Run['lists'], string>>): Block => ({
    ...historyCurve(
      title,
      y,
      KEYS.flatMap((key) => (series[key] ? { label: series[key], x: lists.time, y: lists[key] } : [])),
    ),
    x: { label: 'Time', quantity: 'time' },
  });
  const ofHub = [
    curve('Angle of the hub', { label: 'Angle', quantity: 'angle' }, { hubAngle: 'Hub' }),
    curve('Speed of the hub', { label: 'Speed', quantity: 'angularVelocity' }, { hubSpeed: 'Hub' }),
  ];
  return [
    curve(
      'Tip, against the hub',
      { label: 'Deformation', quantity: 'displacement' },
      { u: 'u, along the arc', v: 'v, towards its centre' },
    ),
    ...(locked ? [] : ofHub),
    curve(
      'Energy',
      { label: 'Energy', quantity: 'energy' },
      { kinetic: 'Kinetic', strain: 'Strain', work: 'Work put in' },
    ),
  ];
}

/** The greatest imbalance over the greatest energy. */
function driftOf({ lists: { kinetic, strain, work } }: Run): number {
  const held = kinetic.map((energy, n) => energy + strain[n]);
  return Math.abs(peakOf(held.map((energy, n) => energy - work[n]))) / peakOf(held) || 0;
}

/**
 * From a run with twice the step, as a share of the tip's greatest move. The rule is of second order, so that is a
 * third of their difference. A light hub lets the arc swing far quicker than its modes at rest would suggest.
 */
function errorOfSteps({ lists }: Run, runIn: (steps: number) => Run): number {
  const steps = lists.time.length - 1;
  try {
    const coarse = runIn(Math.ceil(steps / 2)).lists;
    const gaps = coarse.time.map((t, n) =>
      Math.hypot(
        ...(['u', 'v'] as const).map((key) => coarse[key][n] - valueBetween(lists.time, lists[key], t)),
      ),
    );
    return peakOf(gaps) / peakOf(lists.u.map((u, n) => Math.hypot(u, lists.v[n]))) / 3 || 0;
  } catch (error) {
    if (error instanceof AnalysisFailure) return Infinity;
    throw error;
  }
}

function warnOfLimits(arc: Arc, found: Run, { warn }: AnalysisContext): void {
  const L = arc.radius * arc.angle;
  if (found.reach > LARGE * L) {
    warn(
      `The arc deflects by ${formatQuantity(found.reach / L, 'percent')} of its length, and this strain holds up to about ${100 * LARGE} %. For more, draw the arc as a member with a bow, and use a time history.`,
    );
  }
  if (!arc.nonlinear && (found.pull * L * L) / arc.EI > TAUT)
    warn(
      'The axial force is great enough to change the stiffness, which the linear strain misses. Use the nonlinear one.',
    );
  if (driftOf(found) > COARSE)
    warn(`The energy is out of balance by ${formatQuantity(driftOf(found), 'percent')}. Use a shorter step.`);
  if (Math.sqrt((12 * arc.EI) / arc.EA) > arc.radius / 5)
    warn('The section is deep against the radius, and the theory is that of a thin arc.');
}

export function rotatingArc(model: Model, study: Study, context: AnalysisContext): Solution {
  const material = study.material === undefined ? ALUMINIUM : byId(model.materials, study.material);
  const section = study.section === undefined ? STRIP : byId(model.sections, study.section);
  const arc = arcOf(model, study, combine(material, section, 'the study'));
  const beam = new CurvedBeam(arc);
  const { frequencies, vectors } = modesOf(arc, study.modes);
  const finer = modesOf({ ...arc, elements: 2 * arc.elements, points: 3 }, study.modes).frequencies;
  const errors = frequencies.map((frequency, k) => Math.abs(frequency / finer[k] - 1));
  const coarse = errors.findIndex((error) => error > COARSE);
  if (coarse >= 0)
    context.warn(
      `Mode ${coarse + 1} is out by about ${formatQuantity(errors[coarse], 'percent')}. Use more divisions.`,
    );

  const period = 1 / frequencies[0];
  const duration = study.duration ?? 2 * period;
  const step = study.step ?? roundStep(Math.min(period, duration) / 500);
  refuseLongRun(duration, step, MOST_WORK / Math.max(10, arc.elements), 'or a longer step');
  const steps = stepsIn(duration, step);
  const follows = stepToFollow(courseOf(study.time, model.parameters), duration / steps, duration);
  if (follows) context.warn(`The step is too long to follow the torque. Use ${follows} s or less.`);
  if (duration / steps > LONG_STEP * period)
    context.warn(`The step is too long for the first mode. Use ${roundedDown(period / 100)} s or less.`);
  const found = run(beam, section, duration, steps, context);
  warnOfLimits(arc, found, context);
  const error = errorOfSteps(found, (fewer) => run(beam, section, duration, fewer, context));
  if (error > COARSE_STEPS) {
    const size = error < Infinity ? `about ${formatQuantity(error, 'percent')} of its peak` : 'unknown';
    context.warn(
      `The error of the tip’s history from the time step is ${size}. Use a shorter step, or let the torque rise gradually.`,
    );
  }

  const { lists, states } = found;
  const stress: Figure[] = normalStressOf(section)
    ? [{ label: 'Greatest normal stress', value: found.stress, quantity: 'stress' }]
    : [];
  const modes = [...frequencies.keys()];
  const blocks: Block[] = [
    {
      kind: 'figures',
      title: 'Arc on a hub',
      figures: [
        { label: 'Arc', value: `${material.id}, ${section.id}` },
        { label: 'First frequency at rest', value: frequencies[0], quantity: 'frequency' },
        { label: 'Peak u of the tip', value: peakOf(lists.u), quantity: 'displacement' },
        { label: 'Peak v of the tip', value: peakOf(lists.v), quantity: 'displacement' },
        ...stress,
        { label: 'Last angle of the hub', value: lists.hubAngle[steps], quantity: 'angle' },
        { label: 'Energy out of balance', value: driftOf(found), quantity: 'percent' },
        { label: 'Time step', value: duration / steps, quantity: 'shortTime' },
      ],
    },
    ...motionBlocks(states),
    ...modeBlocks(beam, section, frequencies, vectors),
    ...curvesOf(found, arc.locked),
    {
      kind: 'table',
      title: 'Frequencies at rest',
      essential: true,
      columns: [
        column('Mode', 'count', modes, (k) => k + 1),
        column('Frequency', 'frequency', modes, (k) => frequencies[k]),
        column('Change with twice the elements', 'percent', modes, (k) => errors[k]),
      ],
    },
  ];
  const kept = [...lists.time.keys()].filter((index) => isKept(index, steps, MOST_KEPT));
  const values = {
    frequencies,
    step: duration / steps,
    peaks: [peakOf(lists.u), peakOf(lists.v)],
    energyDrift: driftOf(found),
    ...Object.fromEntries(KEYS.slice(0, 6).map((key) => [key, picked(lists[key], kept)])),
  };
  return { values: { study: values }, blocks };
}
