/**
 * Each node's move and each frame's spin is a triple, and a sum of columns, one for each unknown that drives it. These
 * loops take actions and matrices from triples to unknowns, and motions back. `solvers/unknowns.ts` lists the columns.
 */
import type { int } from '../loops/compiled.ts';

export interface Columns {
  /**
   * The triples are those of all nodes, and then those of all frames. The columns of triple i run from `start[i]` up
   * to `start[i + 1]`, and those from `own[i]` on are its own unknowns. All belong to one block of the pattern.
   */
  start: Int32Array;
  own: Int32Array;
  /** For each column: its unknown, its three components, and the frame that turns it, or else −1. */
  unknown: Int32Array;
  vectors: Float64Array;
  carriers: Int32Array;
  /** For each node: the one that carries it, or else itself. */
  leaders: Int32Array;
}

/** Where a `BlockPattern` keeps the values of a matrix. */
export interface Rows {
  blockOf: Int32Array;
  blockStart: Int32Array;
  rowStart: Int32Array;
  columnStart: Int32Array;
  columns: Int32Array;
}

/** The matrices that a solver is filling: a symmetric part, of sign 1, and perhaps a skew part, of sign −1. */
export interface Filling {
  parts: readonly { values: Float64Array; sign: number }[];
  columns: Columns;
  rows: Rows;
}

/** Writes a × b, for the triples at these places. */
// prettier-ignore
export function writeCross(to: Float64Array, at: int, a: Float64Array, i: int, b: Float64Array, j: int): void {
  to[at] = a[i + 1] * b[j + 2] - a[i + 2] * b[j + 1];
  to[at + 1] = a[i + 2] * b[j] - a[i] * b[j + 2];
  to[at + 2] = a[i] * b[j + 1] - a[i + 1] * b[j];
}

/** Adds the work of actions on the triples from `first` on. */
export function gatherWork(
  reduced: Float64Array,
  columns: Columns,
  vectors: Float64Array,
  actions: Float64Array,
  first: int,
): void {
  const { start, unknown } = columns;
  for (let triple = first, column = start[first], at = 0; at < actions.length; triple++, at += 3) {
    for (; column < start[triple + 1]; column++) {
      reduced[unknown[column]] +=
        vectors[3 * column] * actions[at] +
        vectors[3 * column + 1] * actions[at + 1] +
        vectors[3 * column + 2] * actions[at + 2];
    }
  }
}

/** Adds the motion that these values of the unknowns give to the triples from `first` on. */
export function spreadMotion(motion: Float64Array, columns: Columns, values: Float64Array, first: int): void {
  const { start, unknown, vectors } = columns;
  for (let triple = first, column = start[first], at = 0; at < motion.length; triple++, at += 3) {
    for (; column < start[triple + 1]; column++) {
      const value = values[unknown[column]];
      motion[at] += value * vectors[3 * column];
      motion[at + 1] += value * vectors[3 * column + 1];
      motion[at + 2] += value * vectors[3 * column + 2];
    }
  }
}

/** The place of a column of an earlier block within the rows of this one, less its number. */
function shiftOf(rows: Rows, block: int, column: int): int {
  const { columnStart, columns } = rows;
  let low = columnStart[block];
  for (let high = columnStart[block + 1]; low < high;) {
    const middle = (low + high) >> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  if (columns[low] !== column) throw new RangeError(`Block ${block} is not coupled to unknown ${column}.`);
  return low - columnStart[block] - column;
}

/** Adds Bᵀ (A ± Aᵀ) B / 2, where B holds the columns of the first `count` triples. */
// prettier-ignore
export function addMatrix(values: Float64Array, sign: number, columns: Columns, rows: Rows, triples: Int32Array, count: int, A: Float64Array): void {
  const { start, unknown, vectors } = columns;
  const { blockOf, blockStart, rowStart } = rows;
  const n = 3 * count;
  for (let i = 0; i < count; i++) {
    const firstRow = start[triples[i]], endRow = start[triples[i] + 1];
    if (firstRow === endRow) continue;
    const lead = unknown[firstRow], block = blockOf[lead];
    for (let j = 0, searched = -1, shift = 0; j < count; j++) {
      const first = start[triples[j]], end = start[triples[j] + 1];
      if (first === end) continue;
      const other = blockOf[unknown[first]];
      if (other > block) continue;
      if (other === block) shift = rowStart[lead + 1] - rowStart[lead] - blockStart[block + 1];
      else if (other !== searched) shift = shiftOf(rows, block, unknown[first]);
      searched = other;
      const p = 3 * (i * n + j), q = 3 * (j * n + i);
      const xx = A[p] + sign * A[q], xy = A[p + 1] + sign * A[q + n], xz = A[p + 2] + sign * A[q + 2 * n];
      const yx = A[p + n] + sign * A[q + 1], yy = A[p + n + 1] + sign * A[q + n + 1], yz = A[p + n + 2] + sign * A[q + 2 * n + 1];
      const zx = A[p + 2 * n] + sign * A[q + 2], zy = A[p + 2 * n + 1] + sign * A[q + n + 2], zz = A[p + 2 * n + 2] + sign * A[q + 2 * n + 2];
      if (xx === 0 && yy === 0 && zz === 0 && xy === 0 && xz === 0 && yx === 0 && yz === 0 && zx === 0 && zy === 0) continue;
      for (let row = firstRow; row < endRow; row++) {
        const a = 0.5 * vectors[3 * row], b = 0.5 * vectors[3 * row + 1], c = 0.5 * vectors[3 * row + 2];
        const x = a * xx + b * yx + c * zx, y = a * xy + b * yy + c * zy, z = a * xz + b * yz + c * zz;
        const at = rowStart[unknown[row]] + shift;
        for (let column = first; column < end; column++)
          values[at + unknown[column]] += x * vectors[3 * column] + y * vectors[3 * column + 1] + z * vectors[3 * column + 2];
      }
    }
  }
}

const nodeTriple = new Int32Array(1);
const nodeMatrix = new Float64Array(9);

export function addNodeMatrices(
  values: Float64Array,
  sign: number,
  columns: Columns,
  rows: Rows,
  matrices: Float64Array,
): void {
  for (let node = 0; 9 * node < matrices.length; node++) {
    nodeTriple[0] = node;
    for (let k = 0; k < 9; k++) nodeMatrix[k] = matrices[9 * node + k];
    addMatrix(values, sign, columns, rows, nodeTriple, 1, nodeMatrix);
  }
}

const turned = new Float64Array(3);

/** Adds the work of `turned` on the columns from one place to another, to a row of the same block. */
// prettier-ignore
function addRow(values: Float64Array, sign: number, columns: Columns, rows: Rows, weight: number, row: int, from: int, to: int): void {
  const { unknown, vectors } = columns;
  const { rowStart } = rows;
  const end = rows.blockStart[rows.blockOf[row] + 1];
  for (let other = from, at = 3 * from; other < to; other++, at += 3) {
    const half = (weight * (vectors[at] * turned[0] + vectors[at + 1] * turned[1] + vectors[at + 2] * turned[2])) / 2;
    values[rowStart[row + 1] - end + unknown[other]] += half;
    values[rowStart[unknown[other] + 1] - end + row] += sign * half;
  }
}

/** Columns turn with the structure, and under actions that adds terms of its own to the tangent. */
// prettier-ignore
export function addTurningColumns(values: Float64Array, sign: number, columns: Columns, rows: Rows, firstFrame: Int32Array, forces: Float64Array, moments: Float64Array, weight: number): void {
  const { start, unknown, vectors, carriers, leaders } = columns;
  const nodes = leaders.length;
  for (let triple = 0, column = 0; triple + 1 < start.length; triple++) {
    for (; column < start[triple + 1]; column++) {
      if (carriers[column] < 0) continue;
      if (triple < nodes) writeCross(turned, 0, forces, 3 * triple, vectors, 3 * column);
      else writeCross(turned, 0, moments, 3 * (triple - nodes), vectors, 3 * column);
      const spin = nodes + carriers[column];
      addRow(values, sign, columns, rows, weight, unknown[column], start[spin], start[spin + 1]);
    }
  }
  for (let node = 0; node < nodes; node++) {
    const leader = leaders[node], spin = nodes + firstFrame[leader];
    for (let column = start[spin]; leader !== node && column < start[spin + 1]; column++) {
      writeCross(turned, 0, vectors, 3 * column, forces, 3 * node);
      addRow(values, sign, columns, rows, weight, unknown[column], start[node] + start[leader + 1] - start[leader], start[node + 1]);
    }
  }
}
