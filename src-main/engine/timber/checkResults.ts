/** A timber check as the results file, the window and the report get it. */
import type { Model } from '../../../src-shared/model/model.ts';
import type { TimberCheck } from '../../../src-shared/model/timber.ts';
import type { Block, FieldBlock, Figure, FiguresBlock } from '../../../src-shared/results/blocks.ts';
import type { CheckedItem, ClauseResult, TimberResult } from '../../../src-shared/results/timber.ts';
import type { AnalysisContext, Solution } from '../analyses/context.ts';
import {
  assumptionsOf,
  basisTables,
  gapsOf,
  inputWarnings,
  limitsOf,
  relaxationOf,
  stubWarnings,
  type Statement,
} from './basis.ts';
import { runCheck } from './check.ts';
import type { Checked } from './checked.ts';
import {
  caseName,
  combinationTable,
  fixingsOf,
  greatestIn,
  rate,
  ratedTables,
  ratioOf,
  type Greatest,
  type Rated,
  type Worked,
} from './checkTables.ts';
import { CHECKS, type CheckName } from './clauses.ts';
import { STATES } from './survey.ts';

/** A structure that gives way under no load at all still gets a finite ratio. */
const LEAST_FACTOR = 1e-3;

interface Lowest {
  factor: number;
  combination: string;
}

const lowestOf = (all: readonly (readonly [string, number | undefined])[]): Lowest | undefined =>
  all
    .flatMap(([combination, factor]) => (factor === undefined ? [] : { factor, combination }))
    .sort((a, b) => a.factor - b.factor)[0];

function stabilityOf({
  ultimates,
  trials,
  unserviceable,
  setting,
}: Checked): NonNullable<TimberResult['stability']> | undefined {
  const buckling = lowestOf(ultimates.map(({ id, bucklingFactor }) => [id, bucklingFactor]));
  const limit = lowestOf([
    ...[...ultimates, ...trials].map(({ id, answer }) => [id, answer.critical] as const),
    ...unserviceable.map(({ id, critical }) => [id, critical] as const),
  ]);
  const governing = lowestOf([
    [buckling?.combination ?? '', buckling && buckling.factor / setting.gammaM],
    [limit?.combination ?? '', limit?.factor],
  ]);
  return (
    governing && {
      utilisation: 1 / Math.max(LEAST_FACTOR, governing.factor),
      combination: governing.combination,
      buckling,
      limit,
      imperfect: trials.flatMap(({ id, size, answer }) =>
        size === undefined ? [] : { combination: id, size, limit: answer.critical ?? null },
      ),
    }
  );
}

function fieldsOf({ surveyor, shape, setting, frame }: Checked, checks: readonly CheckName[]): FieldBlock[] {
  const field = (title: string, wanted: (key: string[]) => boolean, lathsOnly?: boolean): FieldBlock => {
    const values = new Float32Array(shape.points.length / 3);
    for (const [key, ratios] of surveyor.maps)
      if (wanted(key.split(' '))) ratios.forEach((ratio, s) => (values[s] = Math.max(values[s], ratio)));
    setting.subjects.bars.forEach((subject, bar) => {
      if (!subject || (lathsOnly && !setting.subjects.owners[subject.owner].isLath))
        values.fill(NaN, shape.firstStation[bar], shape.firstStation[bar + 1]);
    });
    return { kind: 'field', title, quantity: 'utilisation', on: 'stations', values };
  };
  const named = (label: string): string => `Utilisation: ${label.toLowerCase()}`;
  return [
    field('Utilisation', () => true),
    ...checks.map((check) => field(named(CHECKS[check]), (key) => key[0] === check)),
    ...(frame.shell ? Object.entries(STATES) : []).map(([state, label]) =>
      field(named(label), (key) => key[1] === state, true),
    ),
  ];
}

function clauseResult({
  ratio,
  check,
  clause,
  combination,
  state,
  barId,
  place,
  formula,
  numbers,
}: Worked): ClauseResult {
  return {
    utilisation: ratio,
    check,
    clause,
    combination,
    ...(state && { state }),
    bar: barId,
    at: place,
    formula,
    numbers,
  };
}

function itemsOf(rated: readonly Rated[]): Record<string, CheckedItem> {
  const entries = rated.map((one): [string, CheckedItem] => [
    one.id,
    {
      utilisation: ratioOf(one),
      checks: one.worst.map(clauseResult),
      ...(one.isLath && {
        states: Object.fromEntries(
          [...one.byState].flatMap(([state, ratio]) => (state ? [[state, ratio]] : [])),
        ),
      }),
    },
  ]);
  return Object.fromEntries(entries);
}

const statements = (title: string, all: readonly Statement[]): FiguresBlock => ({
  kind: 'figures',
  title,
  figures: all.map(([label, value]) => ({ label, value })),
});

const ratioFigure = (label: string, value: number, at: string): Figure => ({
  label,
  value,
  quantity: 'utilisation',
  at,
  picks: 'owner',
});

function strengthFigures(checked: Checked, rated: readonly Rated[], checks: readonly CheckName[]): Figure[] {
  const worstOf = (label: string, of: (one: Rated) => number | undefined): Figure[] => {
    const [{ id, ratio }] = rated
      .map((one) => ({ id: one.id, ratio: of(one) ?? 0 }))
      .sort((a, b) => b.ratio - a.ratio);
    return ratio > 0 ? [ratioFigure(label, ratio, id)] : [];
  };
  const moves = (checked.deflections?.greatest ?? []).map(({ move, bar }, final): Figure => ({
    label: final ? 'Displacement, with creep' : 'Displacement, at once',
    value: move,
    quantity: 'displacement',
    at: checked.shape.barIds[bar],
    picks: 'bar',
  }));
  return [
    ...checks.flatMap((check) =>
      worstOf(CHECKS[check], ({ worst }) => worst.find((one) => one.check === check)?.ratio),
    ),
    ...(Object.keys(STATES) as (keyof typeof STATES)[]).flatMap((state) =>
      worstOf(`Laths: ${STATES[state].toLowerCase()}`, ({ byState }) => byState.get(state)),
    ),
    ...moves,
  ];
}

function stabilityBlocks(checked: Checked, stability: TimberResult['stability']): Block[] {
  const { options, gaps } = checked;
  const trials = checked.trials.filter(({ size }) => size !== undefined);
  if (!stability) {
    const none = options.checks.includes('stability') && !gaps.some(([what]) => what === 'Buckling factor');
    return none
      ? [statements('Overall stability', [['Buckling factor', 'None: no combination buckles it']])]
      : [];
  }
  const { buckling, limit, utilisation, combination } = stability;
  const figures: (Figure | false | undefined)[] = [
    { label: 'Utilisation', value: utilisation, quantity: 'utilisation' },
    { label: 'Under', value: combination },
    buckling && { label: 'Buckling factor, at mean stiffness', value: buckling.factor },
    ...trials.map(({ id, name, answer }) => ({
      label: `Limit factor, ${trials.length > 2 ? `${id}, ` : ''}${name}`,
      value: answer.critical ?? `above ${options.stability.upToFactor}`,
    })),
    limit &&
      !trials.some(({ answer }) => answer.critical === limit.factor) && {
        label: 'Gives way at the factor',
        value: limit.factor,
      },
  ];
  const series = trials.flatMap(({ answer }) => answer.path ?? []);
  const curve: Block = {
    kind: 'curve',
    title: 'Load on the imperfect shape, at design stiffness',
    x: { label: 'Greatest displacement', quantity: 'displacement' },
    y: { label: 'Load factor', quantity: 'number' },
    series,
  };
  return [
    {
      kind: 'figures',
      title: 'Overall stability',
      figures: figures.filter((one) => typeof one === 'object'),
    },
    ...(series.length > 0 ? [curve] : []),
  ];
}

const fixingFigure = (label: string, [first]: Greatest[], picks: 'node' | 'bar'): Figure[] =>
  first ? [{ label, value: first.values[0], quantity: 'force', at: first.id, picks }] : [];

export function timberCheck(model: Model, analysis: TimberCheck, context: AnalysisContext): Solution {
  const checked = runCheck(model, analysis, context);
  const rated = rate(checked);
  const stability = stabilityOf(checked);
  const checks = (Object.keys(CHECKS) as CheckName[]).filter(
    (check) => check !== 'deflection' || checked.deflections,
  );
  const { bolts, blocks, tables } = fixingsOf(checked);
  const [gaps, limits, assumptions] = [gapsOf, limitsOf, assumptionsOf].map((of) => of(model, checked));
  for (const [what, why] of gaps) context.warn(`Not checked: ${what}. ${why}`);

  const utilisation = Math.max(ratioOf(rated[0]), stability?.utilisation ?? 0);
  const verdict = utilisation > 1 ? 'fails' : gaps.length > 0 ? 'incomplete' : 'passes';
  const overstressed = rated.filter((one) => ratioOf(one) > 1).length;
  if (verdict === 'fails') context.warn(`The check fails, with a utilisation of ${utilisation.toFixed(3)}.`);
  [...stubWarnings(checked), ...inputWarnings(model, checked)].forEach(context.warn);
  const governing = utilisation === ratioOf(rated[0]) ? rated[0].worst.at(0) : undefined;
  const headline: (Figure | false | undefined)[] = [
    {
      label: 'Verdict',
      value: { fails: 'FAILS', incomplete: 'Incomplete: passes as far as it was checked', passes: 'Passes' }[
        verdict
      ],
    },
    governing
      ? ratioFigure('Greatest utilisation', utilisation, rated[0].id)
      : { label: 'Greatest utilisation', value: utilisation, quantity: 'utilisation' },
    {
      label: 'Governed by',
      value: governing
        ? `${CHECKS[governing.check]}, ${governing.clause}`
        : stability
          ? 'Overall stability'
          : 'Nothing',
    },
    governing && { label: 'Under', value: caseName(governing) },
    overstressed > 0 && { label: 'Number above 1', value: overstressed, quantity: 'count' },
    checked.frame.shell && { label: 'Assumed', value: relaxationOf(checked) },
  ];
  const details = [
    ...strengthFigures(checked, rated, checks),
    ...fixingFigure('Shear on a bolt', bolts, 'node'),
    ...fixingFigure('Shear on a block', blocks, 'bar'),
  ];
  const sentence = ([label, text]: Statement): string => `${label}: ${text}`;
  const timber: TimberResult = {
    verdict,
    utilisation,
    laths: itemsOf(rated.filter(({ isLath }) => isLath)),
    members: itemsOf(rated.filter(({ isLath }) => !isLath)),
    combinations: checked.ultimates.map(({ id, terms, kmod, answer, bucklingFactor }) => ({
      id,
      factors: Object.fromEntries(terms),
      kmod,
      utilisation: answer.survey ? greatestIn(answer) : null,
      bucklingFactor,
    })),
    stability,
    bolts: Object.fromEntries(
      bolts.map(({ id, values: [shear, axial, moment], combination }) => [
        id,
        { shear, axial, moment, combination },
      ]),
    ),
    blocks: Object.fromEntries(
      blocks.map(({ id, values: [shear], combination }) => [id, { shear, combination }]),
    ),
    ...(checked.frame.shell && { formingRemains: checked.setting.forming.remaining }),
    assumptions: assumptions.map(sentence),
    notChecked: [...gaps, ...limits].map(sentence),
  };
  return {
    values: { timber },
    blocks: [
      { kind: 'figures', title: 'Timber check', figures: headline.filter((one) => typeof one === 'object') },
      { kind: 'figures', title: 'Greatest of each', figures: details },
      ...stabilityBlocks(checked, stability),
      statements('Not checked', [...gaps, ...limits]),
      { ...statements('Codes, factors and assumptions', assumptions), basis: true },
      checked.shape,
      ...fieldsOf(checked, checks),
      ...ratedTables(rated, checks),
      combinationTable(checked),
      ...basisTables(model, checked),
      ...tables,
    ],
  };
}
