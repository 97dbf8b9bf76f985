/** The amount of each shape function of an element under each of its unknowns: a matrix T of few entries. */
import { zeros } from './zeros.ts';

export class ElementMap {
  private readonly functions: number;
  private readonly unknowns: number;
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly values: number[] = [];

  constructor(functions: number, unknowns: number) {
    this.functions = functions;
    this.unknowns = unknowns;
  }

  add(shapeFunction: number, unknown: number, amount: number): void {
    if (amount === 0) return;
    this.rows.push(shapeFunction);
    this.columns.push(unknown);
    this.values.push(amount);
  }

  /** T x for each x, one after another. */
  timesEach(vectors: readonly ArrayLike<number>[]): number[] {
    const { rows, columns, values, functions } = this;
    const amounts = zeros(functions * vectors.length);
    for (let v = 0; v < vectors.length; v++) {
      const x = vectors[v];
      for (let k = 0; k < values.length; k++) amounts[functions * v + rows[k]] += values[k] * x[columns[k]];
    }
    return amounts;
  }

  /** Tᵀ (H + Hᵀ) T: the matrix of the energy aᵀ H a, where a holds the amounts of the shape functions. */
  matrixOf(energy: readonly number[]): Float64Array {
    const { rows, columns, values, functions, unknowns } = this;
    const matrix = new Float64Array(unknowns * unknowns);
    for (let k = 0; k < values.length; k++) {
      for (let l = 0; l <= k; l++) {
        const entry = energy[functions * rows[k] + rows[l]] + energy[functions * rows[l] + rows[k]];
        if (entry === 0) continue;
        const term = values[k] * entry * values[l];
        matrix[unknowns * columns[k] + columns[l]] += term;
        if (l < k) matrix[unknowns * columns[l] + columns[k]] += term;
      }
    }
    return matrix;
  }
}
