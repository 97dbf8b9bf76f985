/** Gathers the matrices of elements, in node moves and frame spins, into one matrix of the unknowns. */
import { SymmetricMatrix } from '../linalg/index.ts';
import { compiled } from '../loops/compiled.ts';
import { addMatrix, addNodeMatrices, addTurningColumns, type Filling } from '../structure/columns.ts';
import type { Actions, End, MatrixSink } from '../structure/structure.ts';
import type { Unknowns } from './unknowns.ts';

/** The triples of the element in hand. */
let triples = new Int32Array(16);

const loopsFor = compiled({ addNodeMatrices, addTurningColumns });

export class Assembler implements MatrixSink {
  readonly symmetric: SymmetricMatrix;
  /** Its stored entries are those of the skew part. Only `multiplySkew` reads them rightly. */
  readonly skew: SymmetricMatrix | undefined;
  readonly filling: Filling;
  private readonly unknowns: Unknowns;

  /** @param spare A matrix of this pattern to fill anew, in place of a fresh one. */
  constructor(unknowns: Unknowns, keepsSkew: boolean = false, spare?: SymmetricMatrix) {
    this.unknowns = unknowns;
    spare?.clear();
    this.symmetric = spare ?? new SymmetricMatrix(unknowns.pattern);
    this.skew = keepsSkew ? new SymmetricMatrix(unknowns.pattern) : undefined;
    const parts = [{ values: this.symmetric.values, sign: 1 }];
    if (this.skew) parts.push({ values: this.skew.values, sign: -1 });
    this.filling = { parts, columns: unknowns, rows: unknowns.pattern };
  }

  add(ends: readonly End[], matrix: ArrayLike<number>): void {
    const { firstFrame, fixed } = this.unknowns.structure;
    if (triples.length < 2 * ends.length) triples = new Int32Array(2 * ends.length);
    for (let k = 0; k < ends.length; k++) {
      triples[2 * k] = ends[k].node;
      triples[2 * k + 1] = fixed.length + firstFrame[ends[k].node] + ends[k].frame;
    }
    this.addTriples(2 * ends.length, matrix);
  }

  addMoves(nodes: ArrayLike<number>, matrix: ArrayLike<number>): void {
    if (triples.length < nodes.length) triples = new Int32Array(nodes.length);
    for (let k = 0; k < nodes.length; k++) triples[k] = nodes[k];
    this.addTriples(nodes.length, matrix);
  }

  /** 3 × 3 for the move of each node. */
  addAtNodes(matrices: Float64Array): void {
    const { parts, columns, rows } = this.filling;
    for (const { values, sign } of parts)
      loopsFor(columns.leaders.length).addNodeMatrices(values, sign, columns, rows, matrices);
  }

  /** The entries of the tangent that arise as the columns turn under these actions, times a weight. */
  addTurning({ forces, moments }: Actions, weight: number = 1): void {
    const { parts, columns, rows } = this.filling;
    const { structure } = this.unknowns;
    for (const { values, sign } of parts) {
      loopsFor(columns.leaders.length).addTurningColumns(
        values,
        sign,
        columns,
        rows,
        structure.firstFrame,
        forces,
        moments,
        weight,
      );
    }
  }

  private addTriples(count: number, matrix: ArrayLike<number>): void {
    // One kind of array keeps the inner loops quick.
    const entries = matrix instanceof Float64Array ? matrix : new Float64Array(matrix);
    const { unknowns, symmetric, skew } = this;
    addMatrix(symmetric.values, 1, unknowns, unknowns.pattern, triples, count, entries);
    if (skew) addMatrix(skew.values, -1, unknowns, unknowns.pattern, triples, count, entries);
  }
}

export function multiplySkew({ pattern, values }: SymmetricMatrix, x: Float64Array): Float64Array {
  const { blockStart, blockOf, columnStart, columns } = pattern;
  const product = new Float64Array(x.length);
  for (let row = 0, at = 0; row < x.length; row++) {
    const block = blockOf[row];
    for (let k = columnStart[block]; k < columnStart[block + 1]; k++, at++) {
      product[row] += values[at] * x[columns[k]];
      if (columns[k] < blockStart[block]) product[columns[k]] -= values[at] * x[row];
    }
  }
  return product;
}
