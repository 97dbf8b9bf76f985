/** The lowest modes of vibration and of buckling. Both matrices of a problem share one pattern. */
import type { Eigenpairs } from './dense.ts';
import { factorise, type Factor } from './factor.ts';
import { NumericalFailure } from './failure.ts';
import { SymmetricMatrix } from './matrix.ts';
import { ROUNDING_STIFFNESS, softestMode } from './mechanism.ts';
import { lowestEigenpairs, type Watchers } from './spectrum.ts';
import { scale, weightedSquare } from './vectors.ts';

export interface EigenOptions extends Watchers {
  /** The factor of K, if there is one already. It stays the caller's to release. */
  factor?: Factor;
}

export interface BucklingOptions extends EigenOptions {
  /** The load factors of a coarser mesh. They speed the search where they lie close together, and change no result. */
  expected?: readonly number[];
}

/** Higher load factors than this multiple of the lowest come from forces that are rounding error. */
const BUCKLING_SPAN = 1e9;
/**
 * Where bending moments leave zeros on the diagonal of K_G, the factor of K + λ K_G grows with the square of
 * λ over the lowest, so that only this span is sure to be within reach of a count.
 */
const SURE_BUCKLING_SPAN = 1e3;
/** Multiples of a typical K / M on the diagonal, tried in turn as σ to make K + σ M positive definite. */
const FREE_SHIFTS = [1e-9, 1e-6, 1e-3, 1];

function unstable(unknown: number): NumericalFailure {
  return new NumericalFailure('indefinite', 'The structure is unstable: its stiffness is negative.', unknown);
}

/** Why a matrix is not positive definite with a softest mode stiffer than `least`, if it is not. */
function flawOf(
  K: SymmetricMatrix,
  factor: Factor,
  least: number,
  loose: string,
): NumericalFailure | undefined {
  const negative = factor.pivotsBelow(0).at(0);
  if (negative) {
    // Rounding gives a mechanism a pivot of either sign.
    const x = factor.nullVector(negative.unknown);
    const rounding = ROUNDING_STIFFNESS * weightedSquare(K.diagonal(), x);
    if (K.quadratic(x) < -rounding) return unstable(negative.unknown);
  }
  const { stiffness, unknown } = softestMode(K, factor);
  return negative || !(stiffness > least) ? new NumericalFailure('singular', loose, unknown) : undefined;
}

/** Runs `use` with the caller's factor of K, or else with one of its own. */
function withFactor<Result>(
  K: SymmetricMatrix,
  { factor, onProgress }: EigenOptions,
  use: (factor: Factor) => Result,
): Result {
  if (factor) return use(factor);
  const own = factorise(K, { onProgress: () => onProgress?.(0) });
  try {
    return use(own);
  } finally {
    own.release();
  }
}

function isEmpty(K: SymmetricMatrix, B: SymmetricMatrix, count: number): boolean {
  if (K.pattern !== B.pattern) throw new RangeError('The matrices must share one pattern.');
  if (!Number.isInteger(count) || count < 0) throw new RangeError(`There cannot be ${count} modes.`);
  return count === 0 || B.values.every((value) => value === 0);
}

function typicalRatio(stiffnesses: Float64Array, masses: Float64Array): number {
  const ratios = masses
    .map((mass, i) => mass / stiffnesses[i])
    .filter((ratio) => ratio > 0 && ratio < Infinity);
  return ratios.length / ratios.reduce((sum, ratio) => sum + ratio, 0) || 1;
}

/**
 * The lowest `count` ω² of K φ = ω² M φ, with φᵀ M φ = 1; fewer if M has lower rank. Rigid-body modes come
 * out as exactly 0. Throws a `NumericalFailure` if K is indefinite or something without mass is free to move.
 */
export function vibrationModes(
  K: SymmetricMatrix,
  M: SymmetricMatrix,
  count: number,
  options: EigenOptions = {},
): Eigenpairs {
  if (isEmpty(K, M, count)) return { values: [], vectors: [] };
  const { onProgress } = options;
  const diagonal = K.diagonal();
  const typical = typicalRatio(diagonal, M.diagonal());
  const attempt = (shift: number, least: number): Eigenpairs | NumericalFailure => {
    const A = shift === 0 ? K : SymmetricMatrix.combine(1, K, shift, M);
    const own = shift === 0 ? options : { onProgress };
    return withFactor(A, own, (factor) => {
      const flaw = flawOf(A, factor, least, 'A part of the structure that has no mass is free to move.');
      if (flaw) return flaw;
      const { values, vectors } = lowestEigenpairs({ A, factor, B: M, span: Infinity }, count, own);
      const squares = vectors.map((x, k) => {
        scale(x, Math.sqrt(values[k]));
        const rounding = ROUNDING_STIFFNESS * weightedSquare(diagonal, x) + 1e-12 * shift;
        const square = values[k] - shift;
        if (square < -100 * rounding) throw unstable(softestMode(A, factor).unknown);
        return square > rounding ? square : 0;
      });
      const order = [...squares.keys()].sort((i, j) => squares[i] - squares[j]);
      return { values: order.map((k) => squares[k]), vectors: order.map((k) => vectors[k]) };
    });
  };
  let outcome = attempt(0, ROUNDING_STIFFNESS);
  for (const multiple of FREE_SHIFTS) {
    if (outcome instanceof NumericalFailure)
      outcome = attempt(multiple * typical, multiple < 1 ? 1e-12 : ROUNDING_STIFFNESS);
  }
  if (outcome instanceof NumericalFailure) throw outcome;
  return outcome;
}

/**
 * Lanczos is slow to part eigenvalues that are close in ratio. Seen from a shift just beneath the lowest they are far
 * apart. Gives nothing if the expected ones are not close, or if they prove a poor guide.
 */
function fromJustBeneath(
  K: SymmetricMatrix,
  B: SymmetricMatrix,
  count: number,
  { expected = [], onProgress }: BucklingOptions,
): Eigenpairs | undefined {
  const [lowest, highest] = [expected[0], expected[count - 1]];
  const shift = lowest - Math.max(0.05 * lowest, 0.2 * (highest - lowest));
  if (!(shift > 0.8 * lowest)) return undefined;
  const A = SymmetricMatrix.combine(1, K, -shift, B);
  try {
    return withFactor(A, { onProgress }, (factor) => {
      if (factor.negativePivots > 0 || !factor.reliable) return undefined;
      const { values, vectors } = lowestEigenpairs({ A, factor, B, span: SURE_BUCKLING_SPAN }, count, {
        onProgress,
      });
      if (values.length < count || values[0] < 1e-3 * shift) return undefined;
      return {
        values: values.map((value) => shift + value),
        vectors: vectors.map((x, k) => scale(x, Math.sqrt(values[k] / (shift + values[k])))),
      };
    });
  } catch (error) {
    if (error instanceof NumericalFailure) return undefined;
    throw error;
  }
}

/**
 * The lowest `count` positive λ of K φ = −λ K_G φ, with φᵀ K φ = 1; fewer, or none, if there are no more.
 * Those above 1000 times the lowest may be left out. Throws a `NumericalFailure` unless K is positive definite.
 */
export function bucklingModes(
  K: SymmetricMatrix,
  KG: SymmetricMatrix,
  count: number,
  options: BucklingOptions = {},
): Eigenpairs {
  const empty = isEmpty(K, KG, count);
  return withFactor(K, options, (factor) => {
    const flaw = flawOf(K, factor, ROUNDING_STIFFNESS, 'The structure is a mechanism.');
    if (flaw) throw flaw;
    if (empty) return { values: [], vectors: [] };
    const B = SymmetricMatrix.combine(0, K, -1, KG);
    const near = fromJustBeneath(K, B, count, options);
    if (near) return near;
    const within = (span: number): Eigenpairs => lowestEigenpairs({ A: K, factor, B, span }, count, options);
    try {
      return within(BUCKLING_SPAN);
    } catch (error) {
      if (!(error instanceof NumericalFailure) || error.reason === 'memory') throw error;
      return within(SURE_BUCKLING_SPAN);
    }
  });
}
