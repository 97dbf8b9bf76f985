/**
 * The LU factors of an unsymmetric band matrix, kept for many solves. There is no pivoting, so the matrix must be
 * close to a positive definite one, as that of an elliptic operator is. On a wide band that makes it several times
 * quicker than `banded.ts`, which takes any matrix.
 */
import type { Operator } from '../linalg/index.ts';

/** Rows are eliminated this many at a time, which reads each earlier row a quarter as often. */
const BLOCK = 4;

/** `at` is asked for the entries within `reach` of the diagonal. `onRow` may throw to cancel. */
export function factoriseUnpivoted(
  size: number,
  reach: number,
  at: (row: number, column: number) => number,
  onRow: (share: number) => void,
): Operator {
  // Entry (i, j) lies at i × stride + j + margin. The spare places hold zeros.
  const margin = Math.min(reach + BLOCK, size);
  const stride = Math.min(2 * margin, size);
  const lu = new Float64Array((size + BLOCK) * (stride + 1) + 2 * margin);
  const start = (row: number): number => row * stride + margin;
  const end = (row: number): number => Math.min(size, row + reach + 1);

  function eliminate(row: number, pivot: number): void {
    const [own, other, last] = [start(row), start(pivot), end(pivot)];
    const multiplier = (lu[own + pivot] /= lu[other + pivot]);
    for (let j = pivot + 1; j < last; j++) lu[own + j] -= multiplier * lu[other + j];
  }

  function eliminateBlock(row: number, pivot: number): void {
    const a = start(row);
    const [b, c, d] = [a + stride, a + 2 * stride, a + 3 * stride];
    const other = start(pivot);
    const last = end(pivot);
    const ofA = (lu[a + pivot] /= lu[other + pivot]);
    const ofB = (lu[b + pivot] /= lu[other + pivot]);
    const ofC = (lu[c + pivot] /= lu[other + pivot]);
    const ofD = (lu[d + pivot] /= lu[other + pivot]);
    for (let j = pivot + 1; j < last; j++) {
      const value = lu[other + j];
      lu[a + j] -= ofA * value;
      lu[b + j] -= ofB * value;
      lu[c + j] -= ofC * value;
      lu[d + j] -= ofD * value;
    }
  }

  for (let first = 0; first < size; first += BLOCK) {
    onRow(first / size);
    const last = Math.min(size, first + BLOCK);
    for (let i = first; i < last; i++)
      for (let j = Math.max(0, i - reach); j < end(i); j++) lu[start(i) + j] = at(i, j);
    for (let pivot = Math.max(0, first - reach); pivot < first; pivot++) eliminateBlock(first, pivot);
    for (let i = first + 1; i < last; i++) for (let pivot = first; pivot < i; pivot++) eliminate(i, pivot);
  }

  /** Of a row's entries and x, from one column up to another. Two sums run side by side, which is quicker. */
  function product(row: number, x: Float64Array, from: number, to: number): number {
    const own = start(row);
    let even = 0;
    let odd = 0;
    let j = from;
    for (; j + 1 < to; j += 2) {
      even += lu[own + j] * x[j];
      odd += lu[own + j + 1] * x[j + 1];
    }
    return even + odd + (j < to ? lu[own + j] * x[j] : 0);
  }

  return (b) => {
    const x = b.slice();
    for (let i = 0; i < size; i++) x[i] -= product(i, x, Math.max(0, i - reach), i);
    for (let i = size - 1; i >= 0; i--) x[i] = (x[i] - product(i, x, i + 1, end(i))) / lu[start(i) + i];
    return x;
  };
}
