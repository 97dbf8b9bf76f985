/** Builds the tables of a static result, and the matching entries of the results file. */
import { DOFS } from '../../../src-shared/model/fields.ts';
import type { ArrowsBlock, Column, TableBlock } from '../../../src-shared/results/blocks.ts';
import type { ById, CaseResult } from '../../../src-shared/results/results.ts';
import type { Quantity } from '../../../src-shared/units/quantities.ts';
import { vouchFor } from '../analyses/finite.ts';
import { FORCES, type BarResult, type ResultNodes } from './shape.ts';

export function column<Row>(
  label: string,
  quantity: Quantity,
  rows: readonly Row[],
  valueOf: (row: Row, index: number) => number,
): Column {
  const values = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) values[index] = valueOf(rows[index], index);
  return { label, quantity, values };
}

/** The indices of the nodes that have a support. */
export const supportedNodes = ({ supports }: ResultNodes): number[] =>
  [...supports.keys()].filter((i) => supports[i] !== 0);

/** Leaves out the items without a value. */
export function keyedById<Value>(
  ids: readonly string[],
  valueOf: (index: number) => Value | undefined,
): ById<Value> {
  // While it has no prototype, "__proto__" is a key like any other.
  const keyed = Object.create(null) as ById<Value>;
  for (let i = 0; i < ids.length; i++) {
    const value = valueOf(i);
    if (value !== undefined) keyed[ids[i]] = value;
  }
  return Object.setPrototypeOf(keyed, Object.prototype) as ById<Value>;
}

/** `width` values a node, keyed by id: for all nodes, or for those listed. */
export function vectorsById(
  ids: readonly string[],
  values: Float64Array,
  width: number,
  only?: readonly number[],
): ById<number[]> {
  const fractions = Array.from({ length: width }, () => 0.5);
  const vectors = keyedById(only?.map((i) => ids[i]) ?? ids, (i) => {
    const vector = fractions.slice();
    for (let k = 0, first = width * (only ? only[i] : i); k < width; k++) vector[k] = values[first + k];
    return vector;
  });
  vouchFor([vectors], [values]);
  return vectors;
}

/** One value an item, keyed by id, leaving out those that are not finite. */
export function valuesById(ids: readonly string[], values: ArrayLike<number>): ById<number> {
  return keyedById(ids, (i) => (Number.isFinite(values[i]) ? values[i] : undefined));
}

export function endForcesById(bars: readonly BarResult[]): NonNullable<CaseResult['memberForces']> {
  const six = (f: ArrayLike<number>, at: number): number[] => [
    f[at],
    f[at + 1],
    f[at + 2],
    f[at + 3],
    f[at + 4],
    f[at + 5],
  ];
  return keyedById(
    bars.map(({ id }) => id),
    (k) => ({ start: six(bars[k].forces, 0), end: six(bars[k].forces, bars[k].forces.length - 6) }),
  );
}

export function positionColumns({ ids, positions }: ResultNodes): Column[] {
  return ['X', 'Y', 'Z'].map((axis, k) => column(axis, 'length', ids, (_, i) => positions[3 * i + k]));
}

/** `displacements` holds six values a node. */
export function displacementColumns({ ids }: ResultNodes, displacements: Float64Array): Column[] {
  return DOFS.map((dof, k) =>
    column(dof, k < 3 ? 'displacement' : 'rotation', ids, (_, i) => displacements[6 * i + k]),
  );
}

export function nodeTable(title: string, { ids }: ResultNodes, columns: Column[]): TableBlock {
  return { kind: 'table', title, picks: 'node', columns: [{ label: 'Node', values: ids }, ...columns] };
}

/** `reactions` holds six values a node. */
export function reactionTable(nodes: ResultNodes, reactions: Float64Array): TableBlock {
  const rows = supportedNodes(nodes);
  const columns = ['Fx', 'Fy', 'Fz', 'Mx', 'My', 'Mz'].map((label, k) =>
    column(label, k < 3 ? 'force' : 'moment', rows, (i) => reactions[6 * i + k]),
  );
  const ids = { label: 'Node', values: rows.map((i) => nodes.ids[i]) };
  return { kind: 'table', title: 'Reactions', picks: 'node', essential: true, columns: [ids, ...columns] };
}

/** Each bar's forces of greatest size, with their signs. */
export function forceTable(bars: readonly BarResult[], more: Column[] = []): TableBlock {
  const extreme = (forces: ArrayLike<number>, k: number): number => {
    let best = 0;
    for (let i = k; i < forces.length; i += 6) if (Math.abs(forces[i]) > Math.abs(best)) best = forces[i];
    return best;
  };
  const columns = FORCES.map(({ symbol, quantity }, k) =>
    column(symbol, quantity, bars, (bar) => extreme(bar.forces, k)),
  );
  return greatestForcesTable(
    bars.map((bar) => bar.id),
    [...columns, ...more],
  );
}

export function greatestForcesTable(ids: string[], columns: Column[]): TableBlock {
  return {
    kind: 'table',
    title: 'Greatest forces',
    picks: 'bar',
    columns: [{ label: 'Bar', values: ids }, ...columns],
  };
}

/** The forces and moments of six values a node, at the nodes that have any. */
export function forceArrows(title: string, values: Float64Array): ArrowsBlock {
  const nodes: number[] = [];
  for (let i = 0; i < values.length; i++)
    if (values[i] && nodes.at(-1) !== Math.floor(i / 6)) nodes.push(Math.floor(i / 6));
  const [vectors, moments] = [0, 3].map((first) =>
    Float64Array.from(nodes.flatMap((i) => [...values.subarray(6 * i + first, 6 * i + first + 3)])),
  );
  return { kind: 'arrows', title, quantity: 'force', nodes: Int32Array.from(nodes), vectors, moments };
}
