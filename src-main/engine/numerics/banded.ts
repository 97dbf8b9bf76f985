/**
 * Unsymmetric equations that each involve a short run of unknowns, as those of a boundary value problem on a
 * line do. Gaussian elimination with partial pivoting, after scaling each equation by its largest coefficient.
 */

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

/** The equations come in the order of their `first`. Singular ones give values that are not finite. */
export function solveBanded(equations: readonly BandEquation[]): BandSolution {
  const size = equations.length;
  const width = equations.reduce((most, { coefficients }) => Math.max(most, coefficients.length), 0);
  const store = new Float64Array(size * (width + 1));
  // A row holds its coefficients from the column that is being eliminated onwards, then its value.
  const rows = equations.map(({ coefficients, value }, i) => {
    const row = store.subarray(i * (width + 1), (i + 1) * (width + 1));
    row.set(coefficients);
    const largest = row.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    row[width] = value;
    for (let j = 0; j <= width; j++) row[j] /= largest;
    return row;
  });
  let sign = 1;
  for (let k = 0, reached = 0; k < size; k++) {
    while (reached < size && equations[reached].first <= k) reached++;
    let best = k;
    for (let i = k + 1; i < reached; i++) if (Math.abs(rows[i][0]) > Math.abs(rows[best][0])) best = i;
    const pivot = rows[best];
    [rows[best], rows[k]] = [rows[k], pivot];
    sign *= Math.sign(pivot[0]) * (best === k ? 1 : -1);
    for (let i = k + 1; i < reached; i++) {
      const row = rows[i];
      const multiplier = row[0] / pivot[0];
      for (let j = 1; j < width; j++) row[j - 1] = row[j] - multiplier * pivot[j];
      row[width - 1] = 0;
      row[width] -= multiplier * pivot[width];
    }
  }
  const x = new Float64Array(size);
  for (let k = size - 1; k >= 0; k--) {
    let rest = rows[k][width];
    for (let j = 1; j < width && k + j < size; j++) rest -= rows[k][j] * x[k + j];
    x[k] = rest / rows[k][0];
  }
  return { x, sign };
}
