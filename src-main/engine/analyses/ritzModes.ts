/** Modes of vibration by the global–local Ritz method, beside those of the frame solver. */
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import type { Block, Column, Figure } from '../../../src-shared/results/blocks.ts';
import { greatestSize } from '../../../src-shared/results/samples.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { compileFrame, type Frame } from '../frame/frame.ts';
import { carriedMass } from '../frame/mass.ts';
import { SymmetricMatrix, vibrationModes, type Eigenpairs } from '../linalg/index.ts';
import { column } from '../results/tables.ts';
import { ordersFor, refuseForRitz, spanOf, type Orders } from '../ritz/scope.ts';
import { excessOf, Series } from '../ritz/series.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from './context.ts';
import { modal, modalReport } from './modal.ts';

/** Differences from the frame solver: what orders that are left out are raised to, what is warned of, and what fails. */
const [SETTLED, COARSE, UNUSABLE] = [1e-3, 0.01, 0.1];
const PLOTTED_MODES = 4;

interface Trial {
  orders: Orders;
  unknowns: number;
  frequencies: number[];
  /** From the frame solver, for each mode. */
  differences: number[];
  worst: number;
}

/** In a free structure a function may itself be a rigid motion, with no stiffness at all, so the problem is shifted. */
function modesOf(
  { K, M }: Series,
  reference: readonly number[],
  onProgress: (fraction: number) => void,
): Eigenpairs {
  const shift = reference[0] > 0 ? 0 : (2 * Math.PI * (reference[reference.length - 1] || 10)) ** 2;
  const { values, vectors } = vibrationModes(SymmetricMatrix.combine(1, K, shift, M), M, reference.length, {
    onProgress,
  });
  return {
    values: values.map((value, k) => (reference[k] === 0 && value < 1.001 * shift ? 0 : value - shift)),
    vectors,
  };
}

function convergence(trials: readonly Trial[], reference: readonly number[]): Block[] {
  const modes = [...trials[0].frequencies.keys()].filter((k) => reference[k] > 0).slice(0, PLOTTED_MODES);
  const x = trials.map(({ unknowns }) => 1 / unknowns);
  return [
    {
      kind: 'curve',
      title: 'Convergence of the series',
      x: { label: '1 / unknowns', quantity: 'number', covers: [0] },
      y: { label: 'Frequency', quantity: 'frequency' },
      series: [
        ...modes.map((k) => ({
          label: `Mode ${k + 1}`,
          x,
          y: trials.map(({ frequencies }) => frequencies[k]),
        })),
        { label: 'Frame solver', x: modes.map(() => 0), y: modes.map((k) => reference[k]), dots: true },
      ],
    },
    {
      kind: 'curve',
      title: 'Difference from the frame solver',
      x: { label: 'Unknowns', quantity: 'count' },
      y: { label: 'Difference', quantity: 'percent', logarithmic: true },
      series: modes.map((k) => ({
        label: `Mode ${k + 1}`,
        x: trials.map(({ unknowns }) => unknowns),
        y: trials.map(({ differences }) => Math.max(1e-9, Math.abs(differences[k]))),
      })),
    },
  ];
}

/** The paper's ω L₀ √(ρ/E), with L₀ = 1 m, where all members are of one material. */
function withoutDimension({ bars }: Frame, frequencies: readonly number[]): Column[] {
  const [{ rigidity }] = bars;
  if (bars.some((bar) => bar.rigidity.material.id !== rigidity.material.id) || rigidity.density() === 0)
    return [];
  const factor = 2 * Math.PI * Math.sqrt(rigidity.density() / rigidity.material.E);
  return [column('ω √(ρ/E) × 1 m', 'number', frequencies, (frequency) => factor * frequency)];
}

export function ritzModes(model: Model, analysis: AnalysisOf<'modal'>, context: AnalysisContext): Solution {
  if (analysis.after !== undefined) refuseForRitz(`this analysis comes after "${analysis.after}"`);
  const frame = compileFrame(model);
  const span = spanOf(frame);
  const { all, needed } = ordersFor(frame, span, analysis.ritz ?? {});
  const excess = excessOf(frame, all[needed - 1]);
  if (excess) throw new AnalysisFailure(excess);
  const reference = modal(model, analysis, context).values.frequencies ?? [];
  const carried = carriedMass(frame, analysis, context.warn);
  const trials: Trial[] = [];
  const solve = (orders: Orders): Eigenpairs & { series: Series } => {
    const progress = (half: number) => (fraction: number) =>
      context.onProgress({
        stage: `Ritz series of ${orders.global.join(' × ')} terms`,
        fraction: (half + fraction) / 2,
      });
    const series = new Series(frame, span, orders, carried, progress(0));
    const found = modesOf(series, reference, progress(1));
    const frequencies = found.values.map((square) => Math.sqrt(square) / (2 * Math.PI));
    const differences = frequencies.map((frequency, k) =>
      reference[k] > 0 ? frequency / reference[k] - 1 : Math.sign(frequency),
    );
    const worst = frequencies.length < reference.length ? 1 : greatestSize(differences);
    trials.push({ orders, unknowns: series.unknowns, frequencies, differences, worst });
    return { ...found, series };
  };
  let found = solve(all[0]);
  for (let k = 1; k < all.length; k++) {
    const [latest, before = Infinity] = trials.map(({ worst }) => worst).reverse();
    const isIdle = latest < SETTLED || (k > needed && latest > before / 2);
    if (k >= needed && (isIdle || excessOf(frame, all[k]))) break;
    found = solve(all[k]);
  }
  const { series, ...pairs } = found;
  const { orders, unknowns, frequencies, differences, worst } = trials[trials.length - 1];
  const plots = convergence(trials, reference);
  if (worst > COARSE) {
    const own = ordersFor(frame, span, {}).all.at(-1)?.global.join(', ');
    const remedy =
      Object.keys(analysis.ritz ?? {}).length > 0
        ? `Use "orders" of [${own}] and more terms in a member, or leave both out.`
        : 'The joints move too unevenly for polynomials. Leave "ritz" out to use the frame solver.';
    const finding = `The series misses a frequency of the frame solver by ${formatQuantity(worst, 'percent')}. ${remedy}`;
    if (worst > UNUSABLE) throw new AnalysisFailure(finding, { blocks: plots });
    context.warn(finding);
  }
  const { total, inertias } = series;
  const shapesOf = (titles: string[]): ReturnType<Series['shapesOf']> =>
    series.shapesOf(pairs.vectors, titles);
  const { values, blocks } = modalReport(analysis, { ...pairs, total, inertias, shapesOf }, context.warn);
  const dependent = unknowns - series.K.size;
  const figures: Figure[] = [
    { label: 'Global terms in X, Y and Z', value: orders.global.join(', ') },
    { label: 'Terms in a member', value: orders.member, quantity: 'count' },
    { label: 'Unknowns', value: unknowns, quantity: 'count' },
    ...(dependent > 0
      ? [{ label: 'Of them dependent, and dropped', value: dependent, quantity: 'count' } as const]
      : []),
    { label: 'Greatest difference from the frame solver', value: worst, quantity: 'percent' },
  ];
  const columns = [
    column('Mode', 'count', frequencies, (_, k) => k + 1),
    column('Ritz series', 'frequency', frequencies, (frequency) => frequency),
    column('Frame solver', 'frequency', frequencies, (_, k) => reference[k]),
    column('Difference', 'percent', differences, (difference) => difference),
    ...withoutDimension(frame, frequencies),
  ];
  return {
    values: {
      ...values,
      ritz: {
        orders: orders.global,
        memberOrder: orders.member,
        unknowns,
        dependent,
        frameFrequencies: reference,
      },
    },
    blocks: [
      ...blocks,
      { kind: 'figures', title: 'Ritz series', figures },
      ...plots,
      { kind: 'table', title: 'Beside the frame solver', essential: true, columns },
    ],
  };
}
