/** The lowest modes of vibration and of buckling. Both matrices of a problem share one pattern. */
import { symmetricEigen, type Eigenpairs } from './dense.ts';
import { factorise, type Factor } from './factor.ts';
import { SymmetricMatrix } from './matrix.ts';
import { addScaled, dot, scale } from './vectors.ts';

export interface EigenOptions {
  /** Called often with the share of the work done. May throw to cancel. */
  onProgress?: (fraction: number) => void;
  /** The factor of K, if there is one already. It stays the caller's to release. */
  factor?: Factor;
}

/** The largest positive θ of B x = θ A x, largest first, with xᵀ A x = 1. */
function largest(A: SymmetricMatrix, B: SymmetricMatrix, count: number): Eigenpairs {
  const factor = factorise(A);
  const basis = Array.from({ length: A.size }, (_, i) => {
    const x = factor.nullVector(i);
    return scale(x, 1 / Math.sqrt(dot(x, A.multiply(x))));
  });
  const projected = basis.map((x) => B.multiply(x)).flatMap((y) => basis.map((x) => dot(x, y)));
  const { values, vectors } = symmetricEigen(projected, A.size);
  const floor = 1e-13 * Math.max(...values.map(Math.abs));
  const kept = [...values.keys()]
    .filter((i) => values[i] > floor)
    .reverse()
    .slice(0, count);
  return {
    values: kept.map((i) => values[i]),
    vectors: kept.map((i) => {
      const x = new Float64Array(A.size);
      basis.forEach((vector, k) => addScaled(x, vectors[i][k], vector));
      return x;
    }),
  };
}

/**
 * The lowest `count` ω² of K φ = ω² M φ, with φᵀ M φ = 1; fewer if M has lower rank. Rigid-body modes come
 * out as exactly 0. Throws a `NumericalFailure` if K is indefinite or something without mass is free to move.
 */
export function vibrationModes(
  K: SymmetricMatrix,
  M: SymmetricMatrix,
  count: number,
  _options: EigenOptions = {},
): Eigenpairs {
  const trace = (A: SymmetricMatrix): number => A.diagonal().reduce((sum, value) => sum + value, 0);
  if (trace(M) === 0) return { values: [], vectors: [] };
  const shift = (1e-7 * trace(K)) / trace(M) || 1;
  const { values, vectors } = largest(SymmetricMatrix.combine(1, K, shift, M), M, count);
  return {
    values: values.map((value) => (1 / value - shift < 1e-7 * shift ? 0 : 1 / value - shift)),
    vectors: vectors.map((x, i) => scale(x, 1 / Math.sqrt(values[i]))),
  };
}

/**
 * The lowest `count` positive λ of K φ = −λ K_G φ, with φᵀ K φ = 1; fewer, or none, if there are no more.
 * Throws a `NumericalFailure` unless K is positive definite.
 */
export function bucklingModes(
  K: SymmetricMatrix,
  KG: SymmetricMatrix,
  count: number,
  _options: EigenOptions = {},
): Eigenpairs {
  const { values, vectors } = largest(K, SymmetricMatrix.combine(0, K, -1, KG), count);
  return { values: values.map((value) => 1 / value), vectors };
}
