/** Matrices of three by three, row after row. One of two by two fills the top left corner. */

export const IDENTITY: readonly number[] = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export const determinant = (m: ArrayLike<number>): number =>
  m[0] * (m[4] * m[8] - m[5] * m[7]) -
  m[1] * (m[3] * m[8] - m[5] * m[6]) +
  m[2] * (m[3] * m[7] - m[4] * m[6]);

export function inverse(m: ArrayLike<number>): number[] {
  const scale = 1 / determinant(m);
  return [
    scale * (m[4] * m[8] - m[5] * m[7]),
    scale * (m[2] * m[7] - m[1] * m[8]),
    scale * (m[1] * m[5] - m[2] * m[4]),
    scale * (m[5] * m[6] - m[3] * m[8]),
    scale * (m[0] * m[8] - m[2] * m[6]),
    scale * (m[2] * m[3] - m[0] * m[5]),
    scale * (m[3] * m[7] - m[4] * m[6]),
    scale * (m[1] * m[6] - m[0] * m[7]),
    scale * (m[0] * m[4] - m[1] * m[3]),
  ];
}

export const transpose = (m: ArrayLike<number>): number[] => [
  m[0],
  m[3],
  m[6],
  m[1],
  m[4],
  m[7],
  m[2],
  m[5],
  m[8],
];

export function product(a: ArrayLike<number>, b: ArrayLike<number>): number[] {
  const result = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let i = 0; i < 9; i += 3)
    for (let j = 0; j < 3; j++) result[i + j] = a[i] * b[j] + a[i + 1] * b[3 + j] + a[i + 2] * b[6 + j];
  return result;
}

/** The matrix of the cross product with the triple that starts at `at`. */
export const spin = (v: ArrayLike<number>, at: number = 0): number[] => [
  0,
  -v[at + 2],
  v[at + 1],
  v[at + 2],
  0,
  -v[at],
  -v[at + 1],
  v[at],
  0,
];

/** Σ aₙ bₙᵀ over two lists of triples. */
export function outerSum(a: ArrayLike<number>, b: ArrayLike<number>): number[] {
  const sum = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let n = 0; n < b.length; n += 3) {
    for (let i = 0; i < 3; i++) {
      sum[3 * i] += a[n + i] * b[n];
      sum[3 * i + 1] += a[n + i] * b[n + 1];
      sum[3 * i + 2] += a[n + i] * b[n + 2];
    }
  }
  return sum;
}

/** Multiplies `count` triples by m, in place. Their entries lie `step` apart, from `first` on. */
export function transform(
  m: ArrayLike<number>,
  values: Float64Array | number[],
  count: number = values.length / 3,
  first: number = 0,
  step: number = 1,
): void {
  for (let n = 0, at = first; n < count; n++, at += 3 * step) {
    const x = values[at];
    const y = values[at + step];
    const z = values[at + 2 * step];
    values[at] = m[0] * x + m[1] * y + m[2] * z;
    values[at + step] = m[3] * x + m[4] * y + m[5] * z;
    values[at + 2 * step] = m[6] * x + m[7] * y + m[8] * z;
  }
}

/** Makes a symmetric matrix diagonal in place, by Jacobi's rotations. Returns its principal axes as rows. */
export function diagonalise(m: number[], axes: number): number[] {
  const rows = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  for (let sweep = 0, turned = true; turned && sweep < 12; sweep++) {
    turned = false;
    for (let p = 0; p < axes; p++) {
      for (let q = p + 1; q < axes; q++) {
        const off = m[3 * p + q];
        if (!(Math.abs(off) > 1e-17 * (Math.abs(m[4 * p]) + Math.abs(m[4 * q])))) continue;
        turned = true;
        const ratio = (m[4 * q] - m[4 * p]) / (2 * off);
        const tan = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(ratio * ratio + 1));
        const cos = 1 / Math.sqrt(tan * tan + 1);
        const sin = tan * cos;
        const r = 3 - p - q;
        const rp = m[3 * r + p];
        const rq = m[3 * r + q];
        m[4 * p] -= tan * off;
        m[4 * q] += tan * off;
        m[3 * p + q] = m[3 * q + p] = 0;
        m[3 * r + p] = m[3 * p + r] = cos * rp - sin * rq;
        m[3 * r + q] = m[3 * q + r] = sin * rp + cos * rq;
        for (let k = 0; k < 3; k++) {
          const kept = rows[3 * p + k];
          rows[3 * p + k] = cos * kept - sin * rows[3 * q + k];
          rows[3 * q + k] = sin * kept + cos * rows[3 * q + k];
        }
      }
    }
  }
  return rows;
}

/** Lends one array of each length, again and again. Making a typed array costs more than an element's forces. */
export function scratch(): (length: number) => Float64Array {
  const arrays: Float64Array[] = [];
  return (length) => (arrays[length] ??= new Float64Array(length));
}
