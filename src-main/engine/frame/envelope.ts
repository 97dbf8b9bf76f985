/** The least and greatest results over several loads, each with the load that governs it. */
import { DOFS } from '../../../src-shared/model/fields.ts';
import type { Block, Column, Figure, TableBlock } from '../../../src-shared/results/blocks.ts';
import type { ById, Envelope, Range } from '../../../src-shared/results/results.ts';
import { greatestSize } from '../../../src-shared/results/samples.ts';
import type { Quantity } from '../../../src-shared/units/quantities.ts';
import { FORCES, shapeBlock, stationField, type BarShape } from '../results/shape.ts';

import type { Diagram } from './diagram.ts';
import type { Frame } from './frame.ts';
import type { StaticResult } from './staticResult.ts';
import { barShape, intervalsFor, peaksOf, stationsOf, stressRulesOf, type Station } from './stations.ts';
import { zeros } from './zeros.ts';

export interface EnvelopeCase {
  id: string;
  values: Pick<
    StaticResult['values'],
    'displacements' | 'reactions' | 'memberExtremes' | 'stresses' | 'equilibrium'
  >;
}

export interface SolvedCase extends EnvelopeCase {
  diagrams: Diagram[];
}

/** The case with the greatest value. Of equal ones, the first. */
const governing = (cases: readonly EnvelopeCase[], valueOf: (one: EnvelopeCase) => number): EnvelopeCase =>
  cases.reduce((best, one) => (valueOf(one) > valueOf(best) ? one : best));

export function ranges<Case extends { id: string }>(
  cases: readonly Case[],
  ids: readonly string[],
  boundOf: (one: Case, id: string, bound: 'min' | 'max') => number[],
): ById<Range> {
  return Object.fromEntries(
    ids.map((id) => {
      const range: Range = { min: [], max: [], minCase: [], maxCase: [] };
      for (const [bound, sign] of [
        ['min', -1],
        ['max', 1],
      ] as const) {
        const all = cases.map((one) => boundOf(one, id, bound));
        for (let k = 0; k < 6; k++) {
          let worst = 0;
          for (let i = 1; i < all.length; i++) if (sign * all[i][k] > sign * all[worst][k]) worst = i;
          range[bound].push(all[worst][k]);
          range[`${bound}Case`].push(cases[worst].id);
        }
      }
      return [id, range];
    }),
  );
}

/** Two rows an item, and beside each value the load that gives it. Components that are zero throughout are left out. */
function rangeTable(
  title: string,
  picks: 'node' | 'bar',
  all: ById<Range>,
  ids: readonly string[],
  labels: readonly string[],
  quantities: [Quantity, Quantity],
): TableBlock {
  const rows = ids.flatMap((id) => (['max', 'min'] as const).map((bound) => ({ id, bound })));
  const values = labels.map((_, k) => Float64Array.from(rows, ({ id, bound }) => all[id][bound][k]));
  const noise = 1e-9 * Math.max(...values.map(greatestSize));
  const columns = labels.flatMap((label, k): Column[] =>
    values[k].some((value) => Math.abs(value) > noise)
      ? [
          { label, quantity: quantities[k < 3 ? 0 : 1], values: values[k] },
          { label: `${label} from`, values: rows.map(({ id, bound }) => all[id][`${bound}Case`][k]) },
        ]
      : [],
  );
  const item = { label: picks === 'node' ? 'Node' : 'Bar', values: rows.map(({ id }) => id) };
  return {
    kind: 'table',
    title,
    picks,
    columns: [item, { label: 'Bound', values: rows.map(({ bound }) => bound) }, ...columns],
  };
}

export function rangeTables(
  envelope: Required<Pick<Envelope, 'displacements' | 'reactions' | 'memberForces'>>,
  { nodes, supported, members }: Record<'nodes' | 'supported' | 'members', readonly string[]>,
): TableBlock[] {
  const actions: [Quantity, Quantity] = ['force', 'moment'];
  return [
    {
      ...rangeTable(
        'Reactions',
        'node',
        envelope.reactions,
        supported,
        ['Fx', 'Fy', 'Fz', 'Mx', 'My', 'Mz'],
        actions,
      ),
      essential: true,
    },
    rangeTable('Displacements', 'node', envelope.displacements, nodes, DOFS, ['displacement', 'rotation']),
    rangeTable(
      'Member forces',
      'bar',
      envelope.memberForces,
      members,
      FORCES.map(({ symbol }) => symbol),
      actions,
    ),
  ];
}

function envelopeFigures(cases: readonly EnvelopeCase[], ids: readonly string[]): Figure[] {
  const greatest = (
    title: string,
    quantity: Quantity,
    valuesOf: (one: EnvelopeCase, id: string) => number[],
  ): Figure => {
    let figure = { label: title, value: 0, quantity, at: '' };
    for (const one of cases) {
      for (const id of ids) {
        for (const value of valuesOf(one, id)) {
          if (Math.abs(value) > Math.abs(figure.value))
            figure = { label: `${title}, under ${one.id}`, value, quantity, at: id };
        }
      }
    }
    return { ...figure, picks: 'bar' };
  };
  const forces = FORCES.map(({ title, quantity }, k) =>
    greatest(title, quantity, ({ values }, id) => [
      values.memberExtremes[id].min[k],
      values.memberExtremes[id].max[k],
    ]),
  );
  const noise = 1e-9 * Math.max(...forces.map(({ value }) => Math.abs(value as number)));
  return [
    greatest('Displacement', 'displacement', ({ values }, id) => [values.memberExtremes[id].deflection]),
    ...forces.filter(({ value }) => Math.abs(value as number) > noise),
    greatest('Normal stress', 'stress', ({ values }, id) => [values.stresses[id]]),
  ]
    .filter(({ value }) => value !== 0)
    .concat({
      label: 'Out of balance',
      value: Math.max(...cases.map(({ values }) => values.equilibrium.error)),
      quantity: 'percent',
    });
}

/** Both bounds of each force. `greatest` gives that of the force times a sign, over all cases. */
export const boundFields = <Bar extends BarShape>(
  bars: readonly Bar[],
  greatest: (bar: Bar, station: number, force: number, sign: number) => number,
): Block[] =>
  FORCES.flatMap(({ title, quantity, symbol, towards }, k) =>
    (['max', 'min'] as const).map((bound) => {
      const sign = bound === 'max' ? 1 : -1;
      const style = {
        title: `${title}, ${bound}`,
        quantity,
        signed: true,
        diagram: { symbol, towards, bound },
      };
      return stationField(style, bars, (bar, station) => sign * greatest(bar, station, k, sign));
    }),
  );

const BOUNDS = 13;

/** At each station, the greatest over all cases of the six forces, of their negatives, and of the normal stress. */
function boundsAlong(bar: Frame['bars'][number], diagrams: Diagram[], stations: Station[]): Float64Array {
  const bounds = new Float64Array(BOUNDS * stations.length).fill(-Infinity);
  const { normal } = stressRulesOf(bar);
  const forces = zeros(6);
  const raise = (place: number, value: number): number => (bounds[place] = Math.max(bounds[place], value));
  for (const diagram of diagrams) {
    stations.forEach(({ x, side }, s) => {
      diagram.forcesAt(x, side, forces);
      for (let k = 0; k < 6; k++) {
        raise(BOUNDS * s + k, forces[k]);
        raise(BOUNDS * s + 6 + k, -forces[k]);
      }
      raise(BOUNDS * s + 12, normal?.(forces[0], forces[4], forces[5]) ?? NaN);
    });
  }
  return bounds;
}

function envelopeFields(frame: Frame, cases: readonly SolvedCase[], envelope: Envelope): Block[] {
  const bars = frame.bars.map((bar, index) => {
    const diagrams = cases.map((one) => one.diagrams[index]);
    const { id } = bar.member;
    const { minCase = [], maxCase = [] } = envelope.memberForces?.[id] ?? {};
    const leading = [...minCase, ...maxCase, envelope.stresses?.[id]?.case];
    const peaks = cases.flatMap((one, i) => (leading.includes(one.id) ? peaksOf(bar, diagrams[i]) : []));
    const stations = stationsOf(bar, diagrams, peaks, intervalsFor(frame.bars.length));
    return {
      ...barShape(
        bar,
        stations.map(({ x }) => x),
      ),
      bounds: boundsAlong(bar, diagrams, stations),
    };
  });
  const stress = stationField(
    { title: 'Normal stress', quantity: 'stress' },
    bars,
    ({ bounds }, s) => bounds[BOUNDS * s + 12],
  );
  const forces = boundFields(bars, ({ bounds }, s, k, sign) => bounds[BOUNDS * s + k + (sign > 0 ? 0 : 6)]);
  return [
    shapeBlock('Structure', frame.nodes, bars),
    ...(stress.values.some(Number.isFinite) ? [stress] : []),
    ...forces,
  ];
}

export const envelopeOf = (
  frame: Frame,
  cases: readonly SolvedCase[],
): { envelope: Envelope; blocks: Block[] } =>
  envelopeOfValues(frame, cases, (envelope) => envelopeFields(frame, cases, envelope));

export function envelopeOfValues(
  frame: Frame,
  cases: readonly EnvelopeCase[],
  fieldsOf: (envelope: Envelope) => Block[],
): { envelope: Envelope; blocks: Block[] } {
  const [{ values: first }] = cases;
  const members = frame.bars.map(({ member }) => member.id);
  const supported = frame.nodes.ids.filter((id) => Object.hasOwn(first.reactions, id));
  const envelope = {
    displacements: ranges(cases, frame.nodes.ids, ({ values }, id) => values.displacements[id]),
    reactions: ranges(cases, supported, ({ values }, id) => values.reactions[id]),
    memberForces: ranges(cases, members, ({ values }, id, bound) => values.memberExtremes[id][bound]),
    stresses: Object.fromEntries(
      Object.keys(first.stresses).map((id) => {
        const worst = governing(cases, ({ values }) => values.stresses[id]);
        return [id, { max: worst.values.stresses[id], case: worst.id }];
      }),
    ),
  };
  const blocks: Block[] = [
    { kind: 'figures', title: 'Governing values', figures: envelopeFigures(cases, members) },
    ...fieldsOf(envelope),
    ...rangeTables(envelope, { nodes: frame.nodes.ids, supported, members }),
  ];
  return { envelope, blocks };
}
