/**
 * Searches the angle and origin of a grid for the least forming stress, by form finding each that it tries. Angles over
 * a quarter turn come first. Then it steps from the best in angle, X and Y, and halves its steps when none gains. It
 * finds a good grid, and cannot show that there is no better.
 */
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import type { Block, Figure, Series } from '../../../src-shared/results/blocks.ts';
import type { GridTrial } from '../../../src-shared/results/timber.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from '../analyses/context.ts';
import { formFinding } from '../analyses/formFinding.ts';
import { attemptAll, type Work } from '../analyses/parallel.ts';
import { column } from '../results/tables.ts';

type Grid = Pick<GridTrial, 'angle' | 'origin'>;

/** A smaller gain is not worth a change. */
const WORTHWHILE = 1e-3;

export const GRID_TRIAL: Work<Grid & { gridShell: string }, number> = {
  name: 'gridTrial',
  solve(model, { gridShell, ...grid }, context) {
    const gridShells = [{ ...byId(model.gridShells, gridShell), ...grid }];
    const analysis = { id: gridShell, type: 'formFinding', gridShell, damping: 'kinetic' } as const;
    const { stresses = {} } = formFinding({ ...model, gridShells, nodes: [] }, analysis, context).values;
    if (Object.keys(stresses).length === 0)
      throw new AnalysisFailure('The section of the lath has no shape, and so no stress.');
    return Object.values(stresses).reduce((most, stress) => Math.max(most, stress));
  },
};

const tidy = (value: number): number => Number(value.toFixed(9));
const keyOf = ({ angle, origin }: Grid): string => [angle, ...origin].map((value) => value.toFixed(6)).join();
const kindOf = (warning: string): string => warning.replace(/"[^"]*"|[\d.]+/g, '');

function blocksOf(tried: readonly GridTrial[], best: GridTrial): Block[] {
  const formed = tried.flatMap((one, k) =>
    one.stress === null ? [] : { ...one, stress: one.stress, number: k + 1 },
  );
  const y = { label: 'Greatest forming stress', quantity: 'stress' } as const;
  const seriesOf = (
    label: string,
    rows: typeof formed,
    x: (row: (typeof formed)[number]) => number,
  ): Series => {
    const index = rows.findIndex((row) => keyOf(row) === keyOf(best));
    return {
      label,
      x: rows.map(x),
      y: rows.map(({ stress }) => stress),
      dots: true,
      marks: index < 0 ? [] : [{ index, label: 'Best' }],
    };
  };
  const moved = ({ origin }: Grid): boolean => origin.some((value, k) => value !== tried[0].origin[k]);
  const byAngle = [
    seriesOf(
      'At the present origin',
      formed.filter((one) => !moved(one)),
      ({ angle }) => angle,
    ),
    seriesOf('At another origin', formed.filter(moved), ({ angle }) => angle),
  ];
  return [
    {
      kind: 'curve',
      title: 'Forming stress against angle',
      x: { label: 'Angle', quantity: 'angle' },
      y,
      series: byAngle.filter(({ x }) => x.length > 0),
    },
    {
      kind: 'curve',
      title: 'The search',
      x: { label: 'Trial', quantity: 'count' },
      y,
      series: [seriesOf('Grids', formed, ({ number }) => number)],
    },
    {
      kind: 'table',
      title: 'Grids tried',
      essential: true,
      columns: [
        column('Trial', 'count', tried, (_, k) => k + 1),
        column('Angle', 'angle', tried, ({ angle }) => angle),
        ...[0, 1].map((k) => column(`Origin ${'XY'[k]}`, 'length', tried, ({ origin }) => origin[k])),
        column(y.label, 'stress', tried, ({ stress }) => stress ?? NaN),
        ...(formed.length < tried.length
          ? [{ label: 'Of no use, because', values: tried.map(({ message = '' }) => message) }]
          : []),
      ],
    },
  ];
}

export function gridSearch(
  model: Model,
  analysis: AnalysisOf<'gridSearch'>,
  context: AnalysisContext,
): Solution {
  const shell = byId(model.gridShells, analysis.gridShell);
  const tried: GridTrial[] = [];
  const lowest = (): GridTrial =>
    tried.reduce((best, one) =>
      (one.stress ?? Infinity) < (1 - WORTHWHILE) * (best.stress ?? Infinity) ? one : best,
    );
  let tolerated: Set<string> | undefined;

  /** A grid with a warning that the present one lacks, such as of loose ends, is no improvement. */
  function attempt(grids: Grid[], round: number): void {
    const fresh = grids.filter((grid) => !tried.some((one) => keyOf(one) === keyOf(grid)));
    const tasks = fresh.map((grid, k) => ({
      label: `trial ${tried.length + k + 1}`,
      input: { ...grid, gridShell: shell.id },
    }));
    const span = [round / (analysis.rounds + 1), (round + 1) / (analysis.rounds + 1)] as const;
    attemptAll(GRID_TRIAL, model, tasks, context, { span }).forEach(({ result, failure, warnings }, k) => {
      if (result !== undefined) tolerated ??= new Set(warnings.map(kindOf));
      const message = failure?.message ?? warnings.find((warning) => !tolerated?.has(kindOf(warning)));
      tried.push({
        ...fresh[k],
        stress: message === undefined ? (result ?? null) : null,
        ...(message && { message }),
      });
    });
  }

  let [turn, reach] = [Math.PI / 2 / analysis.angleCount, analysis.originStep ?? shell.spacing];
  // The angle of a rectangular mat is that of the building.
  if (shell.mat) turn = 0;
  attempt(
    Array.from({ length: turn > 0 ? analysis.angleCount : 1 }, (_, k) => ({
      angle: k ? tidy(shell.angle + k * turn) : shell.angle,
      origin: shell.origin,
    })),
    0,
  );
  turn /= 2;
  for (let round = 1; round <= analysis.rounds; round++) {
    const from = lowest();
    const { angle, origin } = from;
    attempt(
      [1, -1].flatMap((sign): Grid[] => [
        { angle: tidy(angle + sign * turn), origin },
        { angle, origin: [tidy(origin[0] + sign * reach), origin[1]] },
        { angle, origin: [origin[0], tidy(origin[1] + sign * reach)] },
      ]),
      round,
    );
    if (lowest() === from) [turn, reach] = [turn / 2, reach / 2];
  }

  const [present, best] = [tried[0], lowest()];
  if (best.stress === null)
    throw new AnalysisFailure(`None of the ${tried.length} grids could be formed. ${present.message}`);
  const { angle, origin } = best;
  const place = origin.map((value) => formatQuantity(value, 'length')).join(', ');
  const figures: Figure[] = [
    { label: 'Forming stress as it is', value: present.stress ?? 'It cannot be formed', quantity: 'stress' },
    { label: 'Least that was found', value: best.stress, quantity: 'stress' },
    ...(best === present
      ? [{ label: 'Best grid', value: 'The present one' }]
      : [
          { label: 'At the angle', value: angle, quantity: 'angle' } as const,
          ...[0, 1].map(
            (k) => ({ label: `Origin ${'XY'[k]}`, value: origin[k], quantity: 'length' }) as const,
          ),
        ]),
    { label: 'Grids tried', value: tried.length, quantity: 'count' },
  ];
  const proposal: Block = {
    kind: 'proposal',
    title: 'Apply the best grid',
    items: {},
    description: `Turns "${shell.id}" to ${formatQuantity(angle, 'angle')}, with its origin at ${place}. Joints that are named by their id move with it.`,
    changes: [{ list: 'gridShells', id: shell.id, values: { angle, origin } }],
  };
  return {
    values: { gridSearch: { best, tried } },
    blocks: [
      { kind: 'figures', title: 'Improving the grid', figures },
      ...(best === present ? [] : [proposal]),
      ...blocksOf(tried, best),
    ],
  };
}
