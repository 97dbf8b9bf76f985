/** The loads of an analysis side by side: which to print, their headline values, and how well each was solved. */
import { length, vectorAt } from '../../src-shared/geometry/vector.ts';
import {
  blocksOf,
  casesOf,
  type Column,
  type Figure,
  type TableBlock,
} from '../../src-shared/results/blocks.ts';
import type { CaseResult, Outcome } from '../../src-shared/results/results.ts';
import {
  formatHeadline,
  formatNumber,
  labelWithUnit,
  type Quantity,
} from '../../src-shared/units/quantities.ts';
import { paragraph, type Part } from './document.ts';

/** Up to this many loads are each printed in full. */
const FEW_CASES = 4;
/** Over the pictures of all loads. */
const MOST_BARS = 50_000;
const MOST_COLUMNS = 8;

const figuresOf = ({ blocks }: Outcome, caseId: string | undefined): Figure[] =>
  blocks.flatMap((block) => (block.kind === 'figures' && block.case === caseId ? block : [])).at(0)
    ?.figures ?? [];

/** The cases that were solved, and those that sum them up, such as an envelope. */
function splitCases({ result, blocks }: Outcome): { loads: string[]; envelopes: string[] } {
  const isBounded = (id: string): boolean =>
    blocksOf(blocks, 'field', id).some(({ diagram }) => diagram?.bound);
  const isLoad = (id: string): boolean => (result.cases ? Object.hasOwn(result.cases, id) : !isBounded(id));
  const all = casesOf(blocks);
  return { loads: all.filter(isLoad), envelopes: all.filter((id) => !isLoad(id)) };
}

/** The load with the lowest buckling factor, or else with the greatest of the first headline value. */
function governingOf(outcome: Outcome, loads: string[]): { id: string; reason: string } {
  const lowest = outcome.result.envelope?.factor?.case;
  if (lowest !== undefined) return { id: lowest, reason: 'has the lowest buckling factor' };
  const label = figuresOf(outcome, loads[0]).find(({ value }) => typeof value === 'number')?.label;
  const size = (id: string): number =>
    Math.abs(Number(figuresOf(outcome, id).find((figure) => figure.label === label)?.value)) || 0;
  const id = loads.reduce((best, other) => (size(other) > size(best) ? other : best));
  return { id, reason: label ? `has the greatest value of “${label}”` : 'comes first' };
}

interface PrintedCases {
  envelopes: string[];
  loads: string[];
  /** The only load that gets pictures, where those of all would be too many. */
  drawn?: string;
  notes: Part[];
}

export function printedCases(outcome: Outcome, all: boolean): PrintedCases {
  const { loads, envelopes } = splitCases(outcome);
  const bars = blocksOf(outcome.blocks, 'shape', loads[0]).at(0)?.barIds.length ?? 0;
  if (loads.length <= FEW_CASES || (all && bars * loads.length <= MOST_BARS))
    return { envelopes, loads, notes: [] };
  const { id, reason } = governingOf(outcome, loads);
  const note = `Of the ${loads.length} loads, only ${id} is ${all ? 'drawn' : 'printed in full'}. It ${reason}; others may govern elsewhere.`;
  return { envelopes, loads: all ? loads : [id], drawn: id, notes: [paragraph(note, 'note')] };
}

/** What governs over all loads. */
export function headlineFigures(outcome: Outcome): Figure[] {
  const { loads, envelopes } = splitCases(outcome);
  const overall = [undefined, ...envelopes]
    .map((id) => figuresOf(outcome, id))
    .find((some) => some.length > 0);
  if (overall || loads.length === 0) return overall ?? [];
  const { id } = governingOf(outcome, loads);
  return [{ label: 'Under', value: id }, ...figuresOf(outcome, id)];
}

/** A row of headline values for each load, but for those that `solutionChecks` prints. */
export function caseTable(outcome: Outcome): TableBlock | undefined {
  const { loads } = splitCases(outcome);
  if (loads.length < 2 || figuresOf(outcome, loads[0]).length === 0) return undefined;
  const isOwn = ({ label, value }: Figure): boolean =>
    typeof value === 'number' && !CHECKS.some(([check]) => check === label);
  const figures = loads.map((id) => figuresOf(outcome, id).filter(isOwn));
  const columns = [...Map.groupBy(figures.flat(), ({ label }) => label)]
    .slice(0, MOST_COLUMNS)
    .map(([label, [{ quantity = 'number' }]]): Column => ({
      label,
      quantity,
      values: Float64Array.from(figures, (own) => Number(own.find((one) => one.label === label)?.value)),
    }));
  return { kind: 'table', title: 'Each load', columns: [{ label: 'Load', values: loads }, ...columns] };
}

const resultant = (sums: number[] | undefined): number | undefined => sums && length(vectorAt(sums, 0));

const CHECKS: [label: string, Quantity, (result: CaseResult) => number | undefined][] = [
  ['Sum of loads', 'force', ({ equilibrium }) => resultant(equilibrium?.loads)],
  ['Sum of reactions', 'force', ({ equilibrium }) => resultant(equilibrium?.reactions)],
  ['Out of balance', 'percent', ({ equilibrium }) => equilibrium?.error],
  ['Iterations', 'count', ({ convergence }) => convergence?.iterations],
  ['Unbalanced at a node', 'residual', ({ convergence }) => convergence?.residual],
  ['Tolerance', 'residual', ({ convergence }) => convergence?.tolerance],
];

/** Equilibrium and convergence, for any analysis whose results have them. */
export function solutionChecks({ result }: Outcome): Part[] {
  const solved: [string, CaseResult][] = result.cases ? Object.entries(result.cases) : [['', result]];
  const checks = CHECKS.filter(([, , of]) => solved.some(([, one]) => of(one) !== undefined));
  if (checks.length === 0) return [];
  const named = (name: string): string[] => (result.cases ? [name] : []);
  // Sums below a newton are round-off, as where nothing is loaded.
  const shown = (value: number, quantity: Quantity): string =>
    quantity === 'force'
      ? formatNumber(value, quantity, Math.max(value, 1e3))
      : formatHeadline(value, quantity);
  return [
    {
      kind: 'table',
      title: solved[0][1].convergence ? 'Equilibrium and convergence' : 'Equilibrium check',
      headings: [...named('Load'), ...checks.map(([label, quantity]) => labelWithUnit(label, quantity))],
      numeric: [...named('').map(() => false), ...checks.map(() => true)],
      rows: solved.map(([id, one]) => [
        ...named(id),
        ...checks.map(([, quantity, of]) => shown(of(one) ?? NaN, quantity)),
      ]),
    },
  ];
}
