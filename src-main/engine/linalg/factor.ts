/** A = L D Lᵀ without pivoting. */
import { NumericalFailure } from './failure.ts';
import type { SymmetricMatrix } from './matrix.ts';
import { addScaled, dot, split } from './vectors.ts';

export interface FactorOptions {
  /** Called often with the share of the work done. May throw to cancel. */
  onProgress?: (fraction: number) => void;
  /** What each pivot is measured against. Default: the size of the matrix's own diagonal. */
  reference?: Float64Array;
}

export interface Pivot {
  unknown: number;
  /** The pivot over its reference, with its sign. */
  ratio: number;
}

/** The ordering and symbolic phase are kept with the matrix's pattern, and reused. */
export function factorise(matrix: SymmetricMatrix, options: FactorOptions = {}): Factor {
  return new Factor(matrix, options);
}

export class Factor {
  readonly size: number;
  /** The number of negative eigenvalues, if `reliable`. */
  readonly negativePivots: number;
  /** Unknowns whose pivot vanished. They were held fixed so that the rest could go on. */
  readonly zeroPivots: number[] = [];
  /** No pivot vanished, and rounding errors stayed small. */
  readonly reliable: boolean;
  private rows: Float64Array[] = [];
  private pivots: Float64Array;
  private ratios: Float64Array;

  constructor(matrix: SymmetricMatrix, { onProgress, reference }: FactorOptions) {
    this.size = matrix.size;
    const pivots = (this.pivots = matrix.diagonal());
    const ratios = (this.ratios = new Float64Array(this.size));
    const { columns, columnStart, blockOf } = matrix.pattern;
    for (let i = 0; i < this.size; i++) {
      onProgress?.(i / this.size);
      const first = columns[columnStart[blockOf[i]]];
      const row = new Float64Array(i - first);
      const measure = Math.abs(reference?.[i] ?? pivots[i]);
      for (let j = first; j < i; j++) {
        const other = this.rows[j];
        let sum = matrix.get(i, j);
        for (let k = Math.max(first, j - other.length); k < j; k++) {
          sum -= row[k - first] * other[k - j + other.length];
        }
        row[j - first] = sum;
      }
      for (let j = first; j < i; j++) {
        pivots[i] -= row[j - first] ** 2 / pivots[j];
        row[j - first] /= pivots[j];
      }
      ratios[i] = pivots[i] === 0 ? 0 : pivots[i] / measure;
      if (Math.abs(ratios[i]) <= 1e-14) {
        this.zeroPivots.push(i);
        pivots[i] = Infinity;
      }
      this.rows.push(row);
    }
    this.negativePivots = pivots.filter((pivot) => pivot < 0).length;
    this.reliable = this.zeroPivots.length === 0;
  }

  /** A⁻¹ b for one vector or several. Throws a `NumericalFailure` if a pivot vanished. */
  solve(b: Float64Array): Float64Array {
    if (this.zeroPivots.length > 0) {
      throw new NumericalFailure('singular', 'The equations have no single solution.', this.zeroPivots[0]);
    }
    const solution = b.slice();
    for (const x of split(solution, this.size)) {
      this.rows.forEach((row, i) => (x[i] -= dot(row, x.subarray(i - row.length))));
      this.pivots.forEach((pivot, i) => (x[i] /= pivot));
      this.backward(x);
    }
    return solution;
  }

  /** The pivots whose ratio is below `limit`, negative ones included, lowest first. */
  pivotsBelow(limit: number): Pivot[] {
    return Array.from(this.ratios, (ratio, unknown) => ({ unknown, ratio }))
      .filter(({ ratio }) => ratio < limit)
      .sort((a, b) => a.ratio - b.ratio);
  }

  /** The x with x[unknown] = 1 whose xᵀ A x is that unknown's pivot: a null vector if the pivot vanished. */
  nullVector(unknown: number): Float64Array {
    const x = new Float64Array(this.size);
    x[unknown] = 1;
    this.backward(x);
    return x;
  }

  /** Gives up the factor's memory now. Dropping the factor does so too, later. */
  release(): void {
    this.rows = [];
  }

  private backward(x: Float64Array): void {
    for (let i = this.size - 1; i >= 0; i--)
      addScaled(x.subarray(i - this.rows[i].length, i), -x[i], this.rows[i]);
  }
}
