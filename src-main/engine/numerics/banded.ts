/**
 * Unsymmetric equations that each involve a short run of unknowns, as those of a boundary value problem on a
 * line do. Gaussian elimination with partial pivoting, after scaling each equation by its largest coefficient.
 * A wide band that needs no pivoting is quicker in `unpivotedBand.ts`.
 */
import { greatestSize } from '../../../src-shared/results/samples.ts';

/** The sum of `coefficients[k] · x[first + k]` is `value`. */
export interface BandEquation {
  first: number;
  coefficients: ArrayLike<number>;
  value: number;
}

export interface BandSolution {
  x: Float64Array;
  /** Of the determinant. */
  sign: number;
}

export interface BandFactor {
  /** Of the determinant. */
  sign: number;
  /** Turns the values of the equations into the unknowns, in place. */
  solve(values: Float64Array): void;
}

/** The equations come in the order of their `first`. Singular ones give values that are not finite. */
export function factoriseBanded(equations: readonly Omit<BandEquation, 'value'>[]): BandFactor {
  const size = equations.length;
  const width = equations.reduce((most, { coefficients }) => Math.max(most, coefficients.length), 0);
  const store = new Float64Array(size * width);
  const scales = new Float64Array(size);
  // A row holds its coefficients from the column that is being eliminated onwards.
  const rows = equations.map(({ coefficients }, i) => {
    const row = store.subarray(i * width, (i + 1) * width);
    row.set(coefficients);
    scales[i] = greatestSize(row);
    for (let j = 0; j < width; j++) row[j] /= scales[i];
    return row;
  });
  const [pivots, ends] = [new Int32Array(size), new Int32Array(size)];
  const multipliers: number[] = [];
  let sign = 1;
  for (let k = 0, reached = 0; k < size; k++) {
    while (reached < size && equations[reached].first <= k) reached++;
    let best = k;
    for (let i = k + 1; i < reached; i++) if (Math.abs(rows[i][0]) > Math.abs(rows[best][0])) best = i;
    const pivot = rows[best];
    [rows[best], rows[k], pivots[k], ends[k]] = [rows[k], pivot, best, reached];
    sign *= Math.sign(pivot[0]) * (best === k ? 1 : -1);
    for (let i = k + 1; i < reached; i++) {
      const row = rows[i];
      const multiplier = row[0] / pivot[0];
      for (let j = 1; j < width; j++) row[j - 1] = row[j] - multiplier * pivot[j];
      row[width - 1] = 0;
      multipliers.push(multiplier);
    }
  }
  function solve(x: Float64Array): void {
    for (let i = 0; i < size; i++) x[i] /= scales[i];
    for (let k = 0, next = 0; k < size; k++) {
      const value = x[pivots[k]];
      x[pivots[k]] = x[k];
      x[k] = value;
      for (let i = k + 1; i < ends[k]; i++) x[i] -= multipliers[next++] * value;
    }
    for (let k = size - 1; k >= 0; k--) {
      const row = rows[k];
      let rest = x[k];
      for (let j = 1; j < width && k + j < size; j++) rest -= row[j] * x[k + j];
      x[k] = rest / row[0];
    }
  }
  return { sign, solve };
}

export function solveBanded(equations: readonly BandEquation[]): BandSolution {
  const { sign, solve } = factoriseBanded(equations);
  const x = Float64Array.from(equations, ({ value }) => value);
  solve(x);
  return { x, sign };
}
