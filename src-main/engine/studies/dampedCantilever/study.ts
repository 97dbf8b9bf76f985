/** Free decay of a cantilever with viscosity in shear, beside its exact modes. */
import type { Section } from '../../../../src-shared/model/frame.ts';
import type { Model } from '../../../../src-shared/model/model.ts';
import type { StudyOf } from '../../../../src-shared/model/studies.ts';
import type { Block, CurveBlock, Figure } from '../../../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from '../../analyses/context.ts';
import { beamMap, historyCurve, isKept, outlineOf, peakOf, picked, SNAPSHOTS } from '../histories.ts';
import {
  densityOf,
  formulaAlong,
  MODERATE,
  refuseLongRun,
  refuseMovedClamp,
  rigidityOfStudy,
  rounded,
  roundedDown,
  stepsIn,
  TIMBER,
  upTo,
  warnOfNarrowFormula,
} from '../inputs.ts';
import {
  dampingOf,
  elasticFrequencies,
  exactModes,
  frequencyOf,
  modeIn,
  PERIODS_TO_READ,
  type Mode,
} from './modes.ts';
import { Motion, safeStep, type Cantilever, type Start } from './scheme.ts';
import { spectralRadius, type Scheme } from './stability.ts';

type Study = StudyOf<'dampedCantilever'>;

const BEAM: Section = { id: '100 × 200 mm', shape: 'rectangle', b: 0.1, h: 0.2 };
const RETARDATION = 1e-3;
/** Steps times intervals. */
const MOST_WORK = 2e9;
const MOST_SAMPLES = 1e6;

const SCHEMES: Record<Scheme, string> = {
  staggered: 'As solved',
  central: 'Shear at the points',
  euler: 'Forward Euler',
};

const middlesOf = (L: number, intervals: number): number[] =>
  upTo(L, intervals)
    .slice(1)
    .map((x) => x - L / intervals / 2);

function startOf(model: Model, study: Study, { L, EI, GA }: Cantilever, context: AnalysisContext): Start {
  const [deflection, velocity, strain] = (['deflection', 'velocity', 'shearStrain'] as const).map((key) =>
    formulaAlong(model, key, study[key], L),
  );
  for (const [key, formula] of Object.entries({ deflection, velocity, shearStrain: strain }))
    if (key in study) warnOfNarrowFormula(key, formula, { L, intervals: study.intervals }, context.warn);
  const otherwiseMoved = study.lineLoad ?? study.deflection ?? study.velocity ?? study.shearStrain;
  const [P, q] = [study.tipLoad ?? (otherwiseMoved === undefined ? -1000 : 0), study.lineLoad ?? 0];
  const bent = (x: number): number =>
    (P * x * x * (3 * L - x)) / (6 * EI) + (q * x * x * (6 * L * L - 4 * L * x + x * x)) / (24 * EI);
  const points = upTo(L, study.intervals);
  const start = {
    w: points.map((x) => bent(x) + ((P + q * (L - x / 2)) * x) / GA + deflection.at(x)),
    velocity: points.map((x) => velocity.at(x)),
    r: middlesOf(L, study.intervals).map((x) => -(P + q * (L - x)) / GA - strain.at(x)),
  };
  refuseMovedClamp('deflection', start.w, [0]);
  if ([start.w, start.velocity.slice(1), start.r].every((values) => peakOf(values) === 0))
    throw new AnalysisFailure('Nothing sets the beam moving. Give a load to release, or an initial state.');
  const steepest = Math.max(...points.map((x) => Math.abs(deflection.slope(x)) + Math.abs(strain.at(x))));
  if (Math.abs(deflection.slope(0) - strain.at(0)) > 0.01 * steepest) {
    context.warn(
      'The initial state has a kink at the clamp, so its energy and moment depend on the grid. Make the slope of "deflection" equal "shearStrain" at x = 0.',
    );
  }
  return start;
}

interface History {
  time: number[];
  tip: number[];
  energy: number[];
  snapshots: { time: number; w: number[]; strain: number[]; moment: number[] }[];
}

function march(
  motion: Motion,
  step: number,
  steps: number,
  samples: number,
  context: AnalysisContext,
): History {
  const history: History = { time: [], tip: [], energy: [], snapshots: [] };
  for (let n = 0; n <= steps; n++) {
    if (n > 0) motion.advance();
    if (isKept(n, steps, samples)) {
      history.time.push(n * step);
      history.tip.push(motion.w[motion.r.length]);
      history.energy.push(motion.energy());
    }
    if (!isKept(n, steps, SNAPSHOTS)) continue;
    context.onProgress({ stage: 'Stepping in time', fraction: n / steps });
    const [strain, moment] = [motion.r, motion.moments].map((values) =>
      Array.from(values, (value) => -value),
    );
    history.snapshots.push({ time: n * step, w: [...motion.w], strain, moment });
  }
  return history;
}

function stabilityCurve(beam: Cantilever, h: number, step: number): CurveBlock {
  const phases = upTo(Math.PI, 180);
  return {
    kind: 'curve',
    title: 'Stability: growth in a step',
    x: { label: 'Wavenumber × interval', quantity: 'angle' },
    y: { label: 'Spectral radius', quantity: 'number' },
    series: (Object.keys(SCHEMES) as Scheme[]).map((scheme) => ({
      label: SCHEMES[scheme],
      x: phases,
      y: phases.map((phase) => spectralRadius(beam, scheme, h, step, phase)),
    })),
  };
}

const modeFigures = (mode: Mode, k: number): Figure[] => [
  { label: `Frequency of mode ${k + 1}`, value: frequencyOf(mode), quantity: 'frequency' },
  { label: `Damping ratio of mode ${k + 1}`, value: dampingOf(mode), quantity: 'percent' },
];

/** The first mode as the tip's history shows it, with a warning where that misses the exact one. */
function checkedMode(
  { time, tip }: History,
  exact: Mode | undefined,
  { warn }: AnalysisContext,
): Mode | undefined {
  // A mode that is gone within a period or two cannot be told from the creep of the shear.
  if (!exact || dampingOf(exact) > 0.2) return undefined;
  const found = modeIn(tip, time[1], exact.circular);
  if (!found) return undefined;
  const [inFrequency, inDamping] = [frequencyOf, dampingOf].map((of) => Math.abs(of(found) / of(exact) - 1));
  if (inFrequency > 0.01 || inDamping > 0.05 + 1e-6 / dampingOf(exact)) {
    warn(
      `The history misses the exact first mode by ${formatQuantity(inFrequency, 'percent')} in frequency and ${formatQuantity(inDamping, 'percent')} in damping. Use more intervals.`,
    );
  }
  return found;
}

export function dampedCantilever(model: Model, study: Study, context: AnalysisContext): Solution {
  const { L, rigidity } = rigidityOfStudy(model, study, { length: 2, material: TIMBER, section: BEAM });
  densityOf(rigidity.material);
  const [GA, h] = [rigidity.GAz(), L / study.intervals];
  const viscosity = study.shearViscosity ?? RETARDATION * GA;
  const beam = { L, mass: rigidity.massPerLength(), EI: rigidity.EIy(), GA, viscosity };
  const limit = safeStep(beam, h);
  if (study.step !== undefined && study.step > limit) {
    throw new AnalysisFailure(
      `A step of ${study.step} s is not stable on ${study.intervals} intervals. Use ${roundedDown(limit)} s or less, or leave "step" out.`,
      { blocks: [stabilityCurve(beam, h, study.step)] },
    );
  }
  const modes = exactModes(beam);
  const period = (2 * Math.PI) / (modes.at(0)?.circular ?? elasticFrequencies(beam, 1)[0]);
  const duration = study.duration ?? 10 * period;
  const longest = study.step ?? 0.9 * limit;
  const remedy =
    'or fewer intervals: the stable step falls with the square of their length, and with the viscosity';
  refuseLongRun(duration, longest, MOST_WORK / Math.max(20, study.intervals), remedy);
  const steps = stepsIn(duration, longest);
  const step = duration / steps;
  const samples = Math.min(MOST_SAMPLES, Math.max(2000, (200 * duration) / period));
  const motion = new Motion(beam, startOf(model, study, beam, context), step);
  const history = march(motion, step, steps, samples, context);
  const { time, tip, energy, snapshots } = history;
  if (!energy.every((value) => value < 10 * energy[0])) {
    throw new AnalysisFailure(
      `The energy grows, so the step is too long for this beam. Use ${rounded(step / 4)} s.`,
    );
  }
  const found = checkedMode(history, modes.at(0), context);
  if (!found && study.intervals < 20)
    context.warn('The grid is coarse, and the history could not be checked. Use 20 intervals or more.');
  const steepest = peakOf(snapshots.map(({ w }) => peakOf(w.slice(1).map((next, i) => (next - w[i]) / h))));
  if (Math.abs(steepest) > MODERATE) {
    context.warn(
      `The slope reaches ${rounded(Math.abs(steepest))}, and this theory holds up to about ${MODERATE}. Use a time history of a member.`,
    );
  }

  const unread = `Needs ${PERIODS_TO_READ} periods of a lightly damped swing`;
  const [points, times] = [upTo(L, study.intervals), snapshots.map((one) => one.time)];
  const blocks: Block[] = [
    {
      kind: 'figures',
      title: 'Exact modes',
      figures: [
        { label: 'Beam', value: `${rigidity.material.id}, ${rigidity.section.id}` },
        { label: 'Shear viscosity', value: viscosity, quantity: 'viscosity' },
        ...(modes.length > 0 ? modes.flatMap(modeFigures) : [{ label: 'Mode 1', value: 'Does not swing' }]),
      ],
    },
    {
      kind: 'figures',
      title: 'Finite differences',
      figures: [
        ...(found ? modeFigures(found, 0) : [{ label: 'Mode 1', value: unread }]),
        { label: 'Greatest deflection of the tip', value: peakOf(tip), quantity: 'displacement' },
        {
          label: 'Energy left at the end',
          value: energy[energy.length - 1] / energy[0],
          quantity: 'percent',
        },
        { label: 'Time step', value: step, quantity: 'tinyTime' },
        { label: 'Longest stable step', value: limit, quantity: 'tinyTime' },
      ],
    },
    historyCurve('Deflection of the tip', { label: 'Deflection', quantity: 'displacement' }, [
      { label: 'Tip', x: time, y: tip },
    ]),
    historyCurve('Decay of the energy', { label: 'Energy', quantity: 'energy' }, [
      { label: 'Finite differences', x: time, y: energy },
      ...modes.slice(0, 1).map(({ decay }) => ({
        label: 'If all were in mode 1',
        x: times,
        y: times.map((t) => energy[0] * Math.exp(-2 * decay * t)),
      })),
    ]),
    stabilityCurve(beam, h, step),
    beamMap(
      { label: 'Deflection', quantity: 'displacement' },
      points,
      times,
      snapshots.map(({ w }) => w),
    ),
    beamMap(
      { label: 'Shear strain', quantity: 'rotation' },
      middlesOf(L, study.intervals),
      times,
      snapshots.map(({ strain }) => strain),
    ),
    beamMap(
      { label: 'Moment My', quantity: 'moment' },
      points,
      times,
      snapshots.map(({ moment }) => moment),
    ),
  ];
  const kept = outlineOf(tip);
  const values = {
    frequencies: modes.map(frequencyOf),
    dampingRatios: modes.map(dampingOf),
    ...(found && { schemeFrequency: frequencyOf(found), schemeDampingRatio: dampingOf(found) }),
    step,
    stableStep: limit,
    time: picked(time, kept),
    tip: picked(tip, kept),
    energy: picked(energy, kept),
  };
  return { values: { study: values }, blocks };
}
