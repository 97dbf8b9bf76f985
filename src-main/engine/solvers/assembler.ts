/** Gathers the matrices of elements, in node moves and frame spins, into one matrix of the unknowns. */
import { SymmetricMatrix } from '../linalg/index.ts';
import type { MatrixSink } from '../structure/groups.ts';
import type { End } from '../structure/structure.ts';
import type { Column, Unknowns } from './unknowns.ts';

let [half, reduced, skewed] = [0, 1, 2].map(() => new Float64Array(0));

export class Assembler implements MatrixSink {
  readonly symmetric: SymmetricMatrix;
  /** Its stored entries are those of the skew part. Only `multiplySkew` reads them rightly. */
  readonly skew: SymmetricMatrix | undefined;
  private readonly unknowns: Unknowns;

  constructor(unknowns: Unknowns, keepsSkew: boolean = false) {
    this.unknowns = unknowns;
    this.symmetric = new SymmetricMatrix(unknowns.pattern);
    this.skew = keepsSkew ? new SymmetricMatrix(unknowns.pattern) : undefined;
  }

  add(ends: readonly End[], matrix: ArrayLike<number>): void {
    const triples: Column[][] = [];
    for (const end of ends) triples.push(this.unknowns.ofMove[end.node], this.unknowns.spinOf(end));
    this.addTriples(triples, matrix);
  }

  addMoves(nodes: ArrayLike<number>, matrix: ArrayLike<number>): void {
    this.addTriples(
      Array.from(nodes, (node) => this.unknowns.ofMove[node]),
      matrix,
    );
  }

  /** Both unknowns must be of one block. */
  readonly addEntry = (row: number, column: number, value: number): void => {
    const { rowStart, blockStart, blockOf } = this.unknowns.pattern;
    const end = blockStart[blockOf[row] + 1];
    const [here, mirrored] = [rowStart[row + 1] - end + column, rowStart[column + 1] - end + row];
    this.symmetric.values[here] += value / 2;
    this.symmetric.values[mirrored] += value / 2;
    if (!this.skew) return;
    this.skew.values[here] += value / 2;
    this.skew.values[mirrored] -= value / 2;
  };

  private addTriples(triples: readonly Column[][], matrix: ArrayLike<number>): void {
    const indices: number[] = [];
    for (const columns of triples) for (const { unknown } of columns) indices.push(unknown);
    const [rows, count] = [3 * triples.length, indices.length];
    const room = count * Math.max(rows, count);
    if (half.length < room) [half, reduced, skewed] = [0, 1, 2].map(() => new Float64Array(room));
    transform(triples, matrix, rows, half);
    transform(triples, half, count, reduced);
    for (let i = 0; i < count; i++) {
      for (let j = 0; j <= i; j++) {
        const here = i * count + j;
        const mirrored = j * count + i;
        skewed[here] = (reduced[here] - reduced[mirrored]) / 2;
        reduced[mirrored] = reduced[here] -= skewed[here];
        skewed[mirrored] = -skewed[here];
      }
    }
    this.symmetric.add(indices, reduced);
    this.skew?.add(indices, skewed);
  }
}

/** Writes (A B)ᵀ, where A has `rows` rows and B holds the columns. Done twice, it gives Bᵀ A B. */
function transform(
  triples: readonly Column[][],
  A: ArrayLike<number>,
  rows: number,
  out: Float64Array,
): void {
  const width = 3 * triples.length;
  for (let triple = 0, to = 0; triple < triples.length; triple++) {
    for (const { vector } of triples[triple]) {
      const x = vector[0];
      const y = vector[1];
      const z = vector[2];
      for (let at = 3 * triple; at < rows * width; at += width)
        out[to++] = A[at] * x + A[at + 1] * y + A[at + 2] * z;
    }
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
