/** Moderately large vibration of a beam between clamps, beside linear theory. */
import type { Model } from '../../../../src-shared/model/model.ts';
import { normalStressOf } from '../../../../src-shared/model/sections.ts';
import type { StudyOf } from '../../../../src-shared/model/studies.ts';
import type { Block, Figure } from '../../../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from '../../analyses/context.ts';
import { beamMap, historyCurve, outlineOf, peakOf, picked, valueBetween } from '../histories.ts';
import {
  MODERATE,
  refuseLongRun,
  rounded,
  roundedDown,
  spacingToFollow,
  stepsIn,
  upTo,
  warnOfNarrowFormula,
} from '../inputs.ts';
import { bucklingLevel, lowestFrequency } from './closedForm.ts';
import { problemOf, run, type Grid, type Problem, type Run } from './problem.ts';
import { picardLimit } from './scheme.ts';

type Study = StudyOf<'clampedBeam'>;
type Runner = (grid: Grid, stage: string) => Run | undefined;

/** Steps times intervals, in one run. */
const MOST_WORK = 1e7;
const STEPS_IN_PERIOD = 200;
const MOST_HALVINGS = 5;
/** Errors, as shares of the greatest deflection: what a step is refined to, and what is warned of. */
const [SETTLED, COARSE] = [0.003, 0.02];

/**
 * The error of a run, from one with twice the step or interval. The scheme is of second order, so that is a third
 * of their greatest difference: at midspan, and at the quarter point for a motion that leaves midspan still.
 */
function errorOf(fine: Run, coarse: Run | undefined): number {
  if (!coarse) return Infinity;
  const size = Math.abs(peakOf(fine.snapshots.map(({ w }) => peakOf(w))));
  const gaps = (['midspan', 'quarter'] as const).map((key) =>
    peakOf(coarse.time.map((t, n) => coarse[key][n] - valueBetween(fine.time, fine[key], t))),
  );
  return size > 0 ? Math.abs(peakOf(gaps)) / size / 3 : 0;
}

/** The run with the user's step, or with one that is halved until the history settles; and that step's error. */
function refined(study: Study, grid: Grid, solve: Runner): { found: Run; error: number } {
  const stage = 'Stepping in time';
  // Iterating on the axial force gives the same answer, and converges at twice the step.
  let coarse = solve({ ...grid, steps: Math.ceil(grid.steps / 2), iteration: 'axialForce' }, 'Trying a step');
  for (let halvings = 0, { steps } = grid; ; halvings++, steps *= 2) {
    const found = solve({ ...grid, steps }, stage);
    const last = halvings === MOST_HALVINGS || 2 * steps * grid.intervals > MOST_WORK;
    const error = found && grid.steps > 1 ? errorOf(found, coarse) : Infinity;
    if (found && study.step !== undefined && halvings > 0) {
      throw new AnalysisFailure(
        `The iteration does not converge with a step of ${study.step} s. Use ${roundedDown(grid.duration / steps)} s, or leave "step" out.`,
      );
    }
    if (found && (study.step !== undefined || last || error < SETTLED)) return { found, error };
    if (last) {
      throw new AnalysisFailure(
        `The iteration does not converge, even with a step of ${rounded(grid.duration / steps)} s. The motion is too violent for this theory: check the size of the loads and of the initial state.`,
      );
    }
    coarse = found;
  }
}

/** The shares of the length and of the duration at which a load is sampled, to follow it the other way. */
const PROBES = [0.11, 0.25, 0.37, 0.5, 0.63, 0.75, 0.93];

/** A step that follows the loads, where so many do not. Halving alone would settle without a pulse that both runs miss. */
function stepForLoads({ formulas, L }: Problem, duration: number, steps: number): number {
  const finer = formulas.flatMap(({ formula, isLoad }) =>
    isLoad
      ? PROBES.map((share) => spacingToFollow((t) => formula.at(share * L, t), duration, steps) ?? Infinity)
      : [],
  );
  return Math.min(...finer);
}

function gridOf(study: Study, problem: Problem, { warn }: AnalysisContext): Grid {
  const { beam, L, tick } = problem;
  const unloaded = lowestFrequency({ ...beam, a: Math.min(0, beam.a) });
  if (unloaded === undefined) {
    throw new AnalysisFailure(
      `The beam is too deep for its length to vibrate as a beam. Use a length of ${rounded((10 * L) / Math.sqrt(beam.c))} m or more.`,
    );
  }
  const { intervals, iteration } = study;
  const period = (2 * Math.PI * tick) / unloaded;
  const duration = study.duration ?? 3 * period;
  const limit = iteration === 'allTerms' ? tick * picardLimit(beam, 1 / intervals, 0) : Infinity;
  if (study.step !== undefined && study.step > limit) {
    throw new AnalysisFailure(
      `Iterating on all terms diverges with a step above ${rounded(limit)} s. Use ${roundedDown(limit / 2)} s, or iterate on the axial force.`,
    );
  }
  const usual = study.step ?? Math.min(limit / 2, Math.min(period, duration) / STEPS_IN_PERIOD);
  const finer = stepForLoads(problem, duration, stepsIn(duration, usual));
  const step = study.step ?? Math.min(usual, finer);
  if (finer < step) warn(`The step is too long to follow the loads. Use ${finer} s or less.`);
  for (const { key, formula, isLoad } of problem.formulas) {
    const times = [0, ...(isLoad ? PROBES.map((share) => share * duration) : [])];
    warnOfNarrowFormula(key, formula, { L, intervals, times }, warn);
  }
  const remedy = iteration === 'allTerms' ? 'or iterate on the axial force' : 'or fewer intervals';
  refuseLongRun(duration, step, MOST_WORK / Math.max(20, intervals), remedy);
  return { intervals, duration, steps: stepsIn(duration, step), iteration };
}

function warnOfLimits(
  { clamps }: Problem,
  found: Run,
  inTime: number,
  inSpace: number,
  { warn }: AnalysisContext,
): void {
  if (found.steepest > MODERATE) {
    warn(
      `The slope reaches ${rounded(found.steepest)}, and this theory holds up to about ${MODERATE}. Use a time history of a member.`,
    );
  }
  if (clamps.some(Boolean)) {
    warn(
      `The clamps hold the ends at their initial rotations, ${clamps.map((angle) => formatQuantity(angle, 'angle')).join(' and ')}. For level clamps, start from a shape such as sin(pi*x/L)^2.`,
    );
  }
  for (const [error, cause, remedy] of [
    [inTime, 'time step', 'a shorter step'],
    [inSpace, 'grid', 'more intervals'],
  ] as const) {
    if (error <= COARSE) continue;
    const size = Number.isFinite(error)
      ? `about ${formatQuantity(error, 'percent')} of the greatest deflection`
      : 'unknown';
    warn(`The error of the history from the ${cause} is ${size}. Use ${remedy}, or a shorter duration.`);
  }
}

function charts(L: number, found: Run, linear: Run | undefined): Block[] {
  const { time, snapshots, grid } = found;
  const [points, times] = [upTo(L, grid.intervals), snapshots.map((one) => one.time)];
  const deflection = { label: 'Deflection', quantity: 'displacement' } as const;
  return [
    historyCurve('Deflection at midspan', deflection, [
      { label: 'With stretching', x: time, y: found.midspan },
      ...(linear ? [{ label: 'Linear theory', x: linear.time, y: linear.midspan }] : []),
    ]),
    historyCurve('Axial force', { label: 'Axial force N', quantity: 'force' }, [
      { label: 'N', x: time, y: found.axialForce },
    ]),
    historyCurve('Energy', { label: 'Energy', quantity: 'energy', covers: [0] }, [
      { label: 'In the beam', x: time, y: found.energy },
      { label: 'Work of the loads', x: time, y: found.work },
    ]),
    historyCurve('Iterations in each step', { label: 'Iterations', quantity: 'count', covers: [0] }, [
      { label: 'Iterations', x: time.slice(1), y: found.sweeps.slice(1) },
    ]),
    beamMap(
      deflection,
      points,
      times,
      snapshots.map(({ w }) => w),
    ),
    beamMap(
      { label: 'Moment My', quantity: 'moment' },
      points,
      times,
      snapshots.map(({ moment }) => moment),
    ),
  ];
}

export function clampedBeam(model: Model, study: Study, context: AnalysisContext): Solution {
  const problem = problemOf(model, study);
  const { beam, L, tick, rigidity } = problem;
  const runner =
    (solved: Problem): Runner =>
    (grid, stage) =>
      run(solved, grid, (fraction) => context.onProgress({ stage, fraction }));
  const { found, error } = refined(study, gridOf(study, problem, context), runner(problem));
  const quick: Grid = { ...found.grid, iteration: 'axialForce' };
  const coarser = runner(problem)(
    { ...quick, intervals: Math.ceil(study.intervals / 2) },
    'Checking the grid',
  );
  const inSpace = errorOf(found, coarser);
  warnOfLimits(problem, found, error, inSpace, context);
  const circular = lowestFrequency(beam);
  const bucklingShortening = (L * bucklingLevel(beam)) / beam.c;
  if (circular === undefined) {
    context.warn(
      `The beam buckles at a shortening of ${formatQuantity(bucklingShortening, 'displacement')}, so the straight state is unstable and linear theory has no answer.`,
    );
  }
  const linear =
    circular === undefined
      ? undefined
      : runner({ ...problem, beam: { ...beam, b: 0 } })(quick, 'Linear theory');

  const frequency = circular && circular / (2 * Math.PI * tick);
  const stressOf = normalStressOf(rigidity.section);
  const stress = stressOf && peakOf(found.moment.map((M, n) => stressOf(found.axialForce[n], M, 0)));
  const step = found.grid.duration / found.grid.steps;
  const shown = (label: string, value: number | undefined, quantity: Figure['quantity']): Figure[] =>
    value !== undefined && Number.isFinite(value) ? [{ label, value, quantity }] : [];
  const blocks: Block[] = [
    {
      kind: 'figures',
      title: 'With stretching',
      figures: [
        { label: 'Beam', value: `${rigidity.material.id}, ${rigidity.section.id}` },
        ...shown('Greatest deflection at midspan', peakOf(found.midspan), 'displacement'),
        ...shown(
          'Least axial force N',
          found.axialForce.reduce((least, N) => Math.min(least, N)),
          'force',
        ),
        ...shown(
          'Greatest axial force N',
          found.axialForce.reduce((most, N) => Math.max(most, N)),
          'force',
        ),
        ...shown('Greatest moment My', peakOf(found.moment), 'moment'),
        ...shown('Greatest normal stress', stress, 'stress'),
        ...shown('Estimated error of the deflection', error + inSpace, 'percent'),
        ...shown('Drift of the energy', found.drift, 'number'),
        ...shown('Time step', step, 'tinyTime'),
      ],
    },
    {
      kind: 'figures',
      title: 'Linear theory',
      figures: [
        ...shown('Greatest deflection at midspan', linear && peakOf(linear.midspan), 'displacement'),
        ...shown('Lowest frequency, closed form', frequency, 'frequency'),
        ...shown('Shortening that buckles it', bucklingShortening, 'displacement'),
      ],
    },
    ...charts(L, found, linear),
  ];
  const kept = outlineOf(found.midspan);
  const values = {
    deflection: peakOf(found.midspan),
    moment: peakOf(found.moment),
    ...(frequency !== undefined && { frequency }),
    bucklingShortening,
    energyDrift: found.drift,
    step,
    iterations: peakOf(found.sweeps),
    time: picked(found.time, kept),
    midspan: picked(found.midspan, kept),
    ...(linear && { linearMidspan: picked(linear.midspan, kept) }),
    axialForce: picked(found.axialForce, kept),
    energy: picked(found.energy, kept),
  };
  return { values: { study: values }, blocks };
}
