/** The spin-up of a blade in several modal models, beside the full solution. */
import type { Model } from '../../../../src-shared/model/model.ts';
import type { StudyOf } from '../../../../src-shared/model/studies.ts';
import { STIFFENING } from '../../../../src-shared/model/studies/spinUp.ts';
import type { Block, Column, CurveBlock } from '../../../../src-shared/results/blocks.ts';
import { greatestSize } from '../../../../src-shared/results/samples.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { counted } from '../../../../src-shared/wording.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from '../../analyses/context.ts';
import { column } from '../../results/tables.ts';
import { historyCurve, isKept, peakOf, picked } from '../histories.ts';
import { rounded, roundedDown, upTo } from '../inputs.ts';
import type { ModalModel } from './equations.ts';
import { fullSolution } from './fullSolution.ts';
import { frequenciesAt, modelsOf, problemOf, tipHistory, type Problem } from './problem.ts';

const DIRECTIONS = ['u', 'v', 'w'];
const TITLES = ['Tip along the blade, u', 'Tip in the plane of the spin, v', 'Tip along the axis, w'];
/** Of the length: up to here, deflections in the turning frame count as small. */
const SMALL = 0.15;
/** Of the greatest deflection: a mean error that is warned of where no model does better. */
const POOR = 0.05;
const FEWEST_STEPS_IN_PERIOD = 20;
const MOST_KEPT = 4000;
/** A frequency that changes by this share with this many more modes, on twice the elements, is warned of. */
const [COARSE, MORE_MODES] = [0.01, 6];

interface Run {
  /** Of its values in the results. */
  key: string;
  label: string;
  /** u, v and w. They end early where the model diverges. */
  tip: number[][];
  whole: boolean;
  seconds: number;
  errors?: number[];
  frequencies?: number[];
}

function timed(key: string, label: string, steps: number, solve: () => number[][]): Run {
  const started = performance.now();
  const rows = solve();
  const tip = DIRECTIONS.map((_, k) => rows.map((row) => row[k]));
  return { key, label, tip, whole: rows.length > steps, seconds: (performance.now() - started) / 1000 };
}

const labelOf = ({ stiffening, axialModes: count }: ModalModel): string =>
  STIFFENING[stiffening] + (count > 0 ? `, ${counted(count, 'axial mode')}` : '');

const reachOf = ({ tip }: Run): number => Math.max(...tip.map((values) => Math.abs(peakOf(values))));

function warnOfLimits({ blade, drive, period }: Problem, runs: Run[], { warn }: AnalysisContext): void {
  const step = drive.duration / drive.steps;
  for (const { label, tip, whole } of runs) {
    if (!whole)
      warn(
        `The model "${label}" diverges by ${rounded(tip[0].length * step)} s. Its curves are cut short, and are no answer.`,
      );
  }
  if (step > period / FEWEST_STEPS_IN_PERIOD)
    warn(`The step is too long for this blade and speed. Use ${roundedDown(period / 50)} s or less.`);
  const whole = runs.filter((run) => run.whole);
  const reach = reachOf(whole.find(({ key }) => key === 'full') ?? whole[whole.length - 1]);
  if (reach > SMALL * blade.L) {
    warn(
      `The tip moves by ${formatQuantity(reach / blade.L, 'percent')} of the length, and the modal models hold up to about ${100 * SMALL} %. Go by the full solution.`,
    );
  }
  const errors = whole.flatMap(({ errors }) => (errors ? Math.max(...errors) : []));
  if (errors.length > 0 && Math.min(...errors) > POOR * reach)
    warn(
      'No modal model is close to the full solution. Try foreshortening with more modes, and a shorter step.',
    );
  if (runs.every(({ key }) => key.startsWith('linear')))
    warn('The linear model has no stiffening, and holds only well below the first frequency. Add another.');
}

/** Modes of the blade at rest follow ever worse the sharp bend that a fast spin leaves at its root. */
function warnOfFewModes({ blade, drive }: Problem, { warn }: AnalysisContext): void {
  const speed = greatestSize(upTo(drive.duration, 50).map((time) => blade.spinAt(time)[0]));
  const elements = 2 * blade.elements;
  const finer = { ...blade, elements, bendingModes: Math.min(blade.bendingModes + MORE_MODES, 2 * elements) };
  const [own, better] = [blade, finer].map((one) =>
    frequenciesAt(one, { stiffening: 'foreshortening', axialModes: 0 }, speed),
  );
  const error = greatestSize(own.map((frequency, k) => (better[k] ? frequency / better[k] - 1 : 0)));
  if (error > COARSE)
    warn(
      `At the greatest speed, the modal models are too stiff: their first frequency is out by ${formatQuantity(error, 'percent')} or more. Use more bending modes and divisions.`,
    );
}

function curvesOf({ blade }: Problem, time: number[], runs: Run[]): CurveBlock[] {
  const reach = Math.max(...runs.filter(({ whole }) => whole).map(reachOf));
  // A run that diverges would flatten all the others.
  const shown = runs.map(({ label, tip, whole }) => {
    const end = whole ? -1 : tip[1].findIndex((v, n) => Math.hypot(v, tip[2][n]) > 2 * reach);
    return { label, tip: end < 0 ? tip : tip.map((values) => values.slice(0, end)) };
  });
  const x = { label: 'Time', quantity: 'time' } as const;
  const tips = (blade.gravity > 0 ? [1, 0, 2] : [1, 0]).map((k) =>
    historyCurve(
      TITLES[k],
      { label: DIRECTIONS[k], quantity: 'displacement' },
      shown.map(({ label, tip }) => ({ label, x: time.slice(0, tip[k].length), y: tip[k] })),
    ),
  );
  const speed = historyCurve('Speed of the hub', { label: 'Speed', quantity: 'angularVelocity' }, [
    { label: 'Hub', x: time, y: time.map((t) => Number(blade.spinAt(t)[0].toFixed(6))) },
  ]);
  return [...tips, speed].map((curve) => ({ ...curve, x }));
}

function tablesOf({ blade }: Problem, runs: Run[]): Block[] {
  const directions = DIRECTIONS.slice(0, blade.gravity > 0 ? 3 : 2);
  const table = (title: string, rows: Run[], columns: (rows: Run[]) => Column[]): Block[] => {
    const names = { label: 'Model', values: rows.map(({ label }) => label) };
    return rows.length > 0
      ? [{ kind: 'table', title, essential: true, columns: [names, ...columns(rows)] }]
      : [];
  };
  const compared = runs.some(({ errors }) => errors);
  return [
    ...table(
      'Tip of the blade',
      runs.filter(({ whole }) => whole),
      (rows) => [
        ...directions.map((name, k) =>
          column(`Peak ${name}`, 'displacement', rows, ({ tip }) => peakOf(tip[k])),
        ),
        ...(compared ? directions : []).map((name, k) =>
          column(`Mean error of ${name}`, 'displacement', rows, ({ errors }) => errors?.[k] ?? 0),
        ),
        column('Run time', 'shortTime', rows, ({ seconds }) => seconds),
      ],
    ),
    ...table(
      'First frequencies at the last speed',
      runs.filter(({ frequencies }) => frequencies),
      (rows) =>
        ['In the plane of the spin', 'Out of it'].map((label, k) =>
          column(label, 'frequency', rows, ({ frequencies }) => frequencies?.[k] ?? 0),
        ),
    ),
  ];
}

export function spinUp(model: Model, study: StudyOf<'spinUp'>, context: AnalysisContext): Solution {
  const problem = problemOf(model, study);
  const { blade, drive, rigidity } = problem;
  const { duration, steps } = drive;
  const [speed] = blade.spinAt(duration);
  const modal = modelsOf(study).map((one): Run => {
    const [key, stage] = [one.stiffening + one.axialModes, labelOf(one)];
    const onProgress = (fraction: number): void => context.onProgress({ stage, fraction });
    const run = timed(key, stage, steps, () => tipHistory(problem, one, onProgress));
    return { ...run, frequencies: frequenciesAt(blade, one, speed) };
  });
  const full = study.fullSolution
    ? timed('full', 'Full solution', steps, () => fullSolution(blade, rigidity, drive, context))
    : undefined;
  for (const run of full ? modal.filter(({ whole }) => whole) : []) {
    run.errors = full?.tip.map(
      (exact, k) => run.tip[k].reduce((sum, value, n) => sum + Math.abs(value - exact[n]), 0) / (steps + 1),
    );
  }
  const runs = full ? [full, ...modal] : modal;
  if (!runs.some(({ whole }) => whole)) {
    throw new AnalysisFailure(
      'Every model diverges. The linear one does so once the speed passes its first frequency, and all do under too great a load. Try foreshortening, or the full solution.',
    );
  }
  warnOfLimits(problem, runs, context);
  warnOfFewModes(problem, context);

  const time = upTo(duration, steps);
  const kept = [...time.keys()].filter((index) => isKept(index, steps, MOST_KEPT));
  const values: Record<string, number | number[]> = { step: duration / steps, time: picked(time, kept) };
  for (const { key, tip, whole, errors, frequencies } of runs) {
    const reached = kept.filter((index) => index < tip[0].length);
    DIRECTIONS.forEach((name, k) => (values[key + name.toUpperCase()] = picked(tip[k], reached)));
    if (whole) values[`${key}Peaks`] = tip.map(peakOf);
    else values[`${key}DivergesAt`] = time[tip[0].length];
    if (errors) values[`${key}Errors`] = errors;
    if (frequencies) values[`${key}Frequencies`] = frequencies;
  }
  const [atRest] = frequenciesAt(blade, { stiffening: 'linear', axialModes: 0 }, 0);
  const blocks: Block[] = [
    {
      kind: 'figures',
      title: 'Spin-up',
      figures: [
        { label: 'Blade', value: `${rigidity.material.id}, ${rigidity.section.id}` },
        ...(full
          ? [
              {
                label: 'Peak v, full solution',
                value: peakOf(full.tip[1]),
                quantity: 'displacement',
              } as const,
            ]
          : []),
        { label: 'Last speed', value: speed, quantity: 'angularVelocity' },
        {
          label: 'Speed at which the linear model diverges',
          value: 2 * Math.PI * atRest,
          quantity: 'angularVelocity',
        },
        { label: 'Time step', value: duration / steps, quantity: 'shortTime' },
      ],
    },
    ...curvesOf(problem, time, runs),
    ...tablesOf(problem, runs),
  ];
  return { values: { study: values }, blocks };
}
