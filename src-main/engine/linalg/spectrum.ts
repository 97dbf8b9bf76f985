/**
 * The lowest positive λ of A x = λ B x, for a positive definite A = Rᵀ R and any symmetric B, by shift-invert
 * Lanczos with inertia counts (after Grimes, Lewis and Simon, 1994).
 *
 * In y = R x the problem is an ordinary symmetric one, so it does no harm that B is singular or indefinite:
 *
 *   R⁻ᵀ B R⁻¹ y = y / λ      and, with a shift σ,      (R (A − σ B)⁻¹ Rᵀ − I) y = y σ / (λ − σ).
 *
 * The negative pivots of A − σ B count the λ between 0 and σ. That proves that none was missed, and finds a
 * shift just beneath the next λ when Lanczos cannot reach it from where it is.
 */
import type { Eigenpairs } from './dense.ts';
import { factorise, type Factor } from './factor.ts';
import { NumericalFailure } from './failure.ts';
import { lanczos, type LanczosRun } from './lanczos.ts';
import { SymmetricMatrix } from './matrix.ts';
import { QuadMatrix, readLane, setLane } from './quads.ts';
import { addScaled, seededRandom, weightedSquare } from './vectors.ts';

export interface Pencil {
  A: SymmetricMatrix;
  /** The factor of A. */
  factor: Factor;
  B: SymmetricMatrix;
  /** Eigenvalues beyond this multiple of the lowest positive one count as infinite. */
  span: number;
}

/** Either may throw to end the search. */
export interface Watchers {
  /** Called often with the share of the work done. */
  onProgress?: (fraction: number) => void;
  /** Given upper bounds on all the eigenvalues asked for, as a rule within 1 %, about halfway. It may never be called. */
  onEstimates?: (values: number[]) => void;
}

interface Mode {
  value: number;
  x: Float64Array;
  /** In the order of elimination. */
  y: Float64Array;
  /** The share of its value by which a shift must differ for rounding not to confuse the two. */
  margin: number;
}

/** The factor of A − σ B, and how many eigenvalues beneath σ have not been found. */
interface Census {
  shift: number;
  factor: Factor;
  missing: number;
  trusted: boolean;
}

/** This share of B's diagonal is taken off it in A − σ B, so that its rounding errors add no eigenvalues. */
const NOISE = 1e-13;
/** Eigenvalues beyond this multiple of the smallest in size, of either sign, count as infinite. */
const HORIZON = 1e16;
const MOST_PER_RUN = 40;
const MOST_FRUITLESS_RUNS = 12;

function unconfirmed(): NumericalFailure {
  return new NumericalFailure(
    'unconverged',
    'The modes could not be found and confirmed. Look for stiffnesses or masses that differ by many orders of magnitude.',
  );
}

class Search {
  /** Lowest first. */
  private readonly modes: Mode[] = [];
  private readonly pencil: Pencil;
  private readonly count: number;
  private readonly onProgress: (fraction: number) => void;
  private readonly onEstimates: Watchers['onEstimates'];
  private readonly diagonalA: Float64Array;
  private readonly diagonalB: Float64Array;
  private readonly quadsB: QuadMatrix;
  private readonly random = seededRandom(1);
  /** Every eigenvalue beneath the shift has been found. */
  private shifted: { shift: number; factor: Factor } | undefined;
  /** The largest 1 / |λ|. */
  private radius = 0;
  private progress = 0;

  constructor(pencil: Pencil, count: number, { onProgress = () => {}, onEstimates }: Watchers) {
    this.pencil = pencil;
    this.count = count;
    this.onProgress = onProgress;
    this.onEstimates = onEstimates;
    this.diagonalA = pencil.A.diagonal();
    this.diagonalB = pencil.B.diagonal().map(Math.abs);
    this.quadsB = new QuadMatrix(pencil.B, pencil.factor.rowOf);
  }

  find(): Mode[] {
    const { modes, count } = this;
    for (let fruitless = 0, missing = 0; fruitless < MOST_FRUITLESS_RUNS;) {
      const known = modes.length;
      // Missed modes are mostly copies of a repeated one, and a wider block takes more of those at once.
      const wanted = Math.min(Math.max(count - known, Math.min(missing, count)), MOST_PER_RUN);
      const run = this.run(wanted, missing > 4 ? Math.min(4 * Math.ceil(wanted / 4), 16) : 4);
      if (this.radius === 0 || modes.length === this.pencil.A.size) return modes.slice(0, count);
      fruitless = modes.length > known ? 0 : fruitless + 1;
      const enough = modes.length >= count;
      const stuck = fruitless > 0 || run.stalled;
      if (!enough && !stuck) continue;
      // An eigenvalue that has not been found lies beneath this ceiling, or else the search is over.
      let ceiling = run.next ? 1.01 * this.eigenvalueOf(run.next.value) : Infinity;
      if (enough || ceiling > this.horizon()) {
        const census = enough ? this.censusBeneath(modes[count - 1]) : this.censusToHorizon();
        if (census.missing === 0) return modes.slice(0, count);
        missing = census.missing;
        ceiling = Math.min(ceiling, census.shift);
      }
      if (stuck) this.moveShift(run, ceiling);
    }
    throw unconfirmed();
  }

  release(): void {
    this.dropShift();
    this.quadsB.release();
  }

  private dropShift(): void {
    this.shifted?.factor.release();
    this.shifted = undefined;
  }

  private run(wanted: number, blockSize: number): LanczosRun {
    const { modes, shifted, count } = this;
    const { A, factor } = this.pencil;
    const run = lanczos({
      size: A.size,
      apply: (quads) => this.apply(quads),
      locked: modes.map(({ y }) => y),
      wanted,
      blockSize,
      // Taking I away leaves its rounding error behind, so a shift reaches only so far.
      floor: shifted ? 1e-2 : 1 / this.horizon(),
      random: this.random,
      onStep: (converged) => {
        this.progress = Math.max(this.progress, 0.9 * Math.min(1, (modes.length + converged) / count));
        this.onProgress(this.progress);
      },
      onEstimates: (values) => {
        if (modes.length === 0 && wanted === count)
          this.onEstimates?.(values.map((value) => this.eigenvalueOf(value)));
      },
    });
    this.radius ||= run.radius;
    const quads = new Float64Array(4 * A.size);
    run.vectors.forEach((y, k) => {
      if (k % 4 === 0) {
        run.vectors.slice(k, k + 4).forEach((vector, lane) => setLane(quads, lane, vector));
        factor.applyRootToQuads('R⁻¹', quads);
      }
      const x = readLane(quads, k % 4, new Float64Array(A.size), factor.rowOf);
      const value = this.eigenvalueOf(run.values[k]);
      const noise = NOISE * value * weightedSquare(this.diagonalB, x);
      const rounding = Number.EPSILON * weightedSquare(this.diagonalA, x);
      // A shifted run has the noise taken off already, as the counts do, so what it finds they count.
      if (!shifted && noise > 0.1) return;
      modes.push({
        value,
        x,
        y,
        margin: Math.min(0.5, 1e-6 + 4 * (noise + rounding)),
      });
    });
    modes.sort((a, b) => a.value - b.value);
    modes.length = modes.findLastIndex(({ value }) => value <= this.horizon()) + 1;
    return run;
  }

  private apply(quads: Float64Array): void {
    const { factor } = this.pencil;
    if (!this.shifted) {
      factor.applyRootToQuads('R⁻¹', quads);
      this.quadsB.multiply(quads);
      factor.applyRootToQuads('R⁻ᵀ', quads);
      return;
    }
    const given = quads.slice();
    factor.applyRootToQuads('Rᵀ', quads);
    this.shifted.factor.solveQuads(quads);
    factor.applyRootToQuads('R', quads);
    addScaled(quads, -1, given);
  }

  private eigenvalueOf(inverted: number): number {
    return this.shifted ? this.shifted.shift * (1 + 1 / inverted) : 1 / inverted;
  }

  private horizon(): number {
    return Math.min(HORIZON / this.radius, this.pencil.span * (this.modes.at(0)?.value ?? Infinity));
  }

  private factoriseAt(shift: number): Census {
    const { modes, diagonalA, diagonalB } = this;
    const matrix = SymmetricMatrix.combine(1, this.pencil.A, -shift, this.pencil.B);
    diagonalB.forEach((entry, i) => matrix.addDiagonal(i, NOISE * shift * entry));
    const factor = factorise(matrix, {
      reference: diagonalA.map((entry, i) => entry + shift * diagonalB[i]),
      onProgress: () => this.onProgress(this.progress),
    });
    const missing = factor.negativePivots - modes.filter(({ value }) => value < shift).length;
    return { shift, factor, missing, trusted: factor.reliable && missing >= 0 };
  }

  /** At the given shift, or lower by the least share, up to about `most`, that gives a count to trust. */
  private factoriseNear(shift: number, most: number): Census {
    for (let retreat = 1e-5; retreat < 0.9; shift *= 1 - retreat, retreat *= 4) {
      for (const { value, margin } of this.modes.toReversed()) {
        if (Math.abs(shift - value) < 0.5 * margin * value) shift = value * (1 - margin);
      }
      const census = this.factoriseAt(shift);
      if (census.trusted) return census;
      census.factor.release();
      // A zero pivot means that rounding cannot part the shift from an eigenvalue: only going on can help.
      if (census.factor.zeroPivots.length === 0 && 4 * retreat > most) break;
    }
    throw unconfirmed();
  }

  /**
   * Counts beneath a mode and all its copies. If none is missing there, the modes up to this one are the
   * lowest, however many more copies it may have.
   */
  private censusBeneath({ value, margin }: Mode): Census {
    const census = this.factoriseNear(value * (1 - margin), 1e-3 + 100 * margin);
    census.factor.release();
    return census;
  }

  /** Counts as far towards the horizon as a count can be trusted. */
  private censusToHorizon(): Census {
    const highest = this.modes.at(-1);
    for (let shift = this.horizon(); ; shift /= 30) {
      if (highest && shift < 2 * highest.value) return this.censusBeneath(highest);
      const census = this.factoriseAt(shift);
      census.factor.release();
      // Nothing grows before the first negative pivot, so that one always proves an eigenvalue.
      if (census.trusted || (!highest && census.missing > 0)) return census;
    }
  }

  /** Bisects until the shift is close beneath the lowest eigenvalue not yet found, which is under `ceiling`. */
  private moveShift({ next }: LanczosRun, ceiling: number): void {
    let floor = this.shifted?.shift ?? 0.25 / this.radius;
    const guess = next && (1 - 1e-5) * this.eigenvalueOf(next.value + next.residual);
    this.dropShift();
    let trial = guess !== undefined && guess > floor && guess < ceiling ? guess : Math.sqrt(floor * ceiling);
    for (let attempt = 0; attempt < 60; attempt++, trial = Math.sqrt(floor * ceiling)) {
      const { shift, factor, missing } = this.factoriseNear(trial, 0.2);
      if (missing === 0 && ceiling < 3 * shift) {
        this.shifted = { shift, factor };
        return;
      }
      factor.release();
      if (missing === 0) floor = shift;
      else ceiling = shift;
    }
    throw unconfirmed();
  }
}

/** Up to `count` eigenvalues, with xᵀ A x = 1. */
export function lowestEigenpairs(pencil: Pencil, count: number, watchers: Watchers): Eigenpairs {
  const search = new Search(pencil, count, watchers);
  try {
    const modes = search.find();
    return { values: modes.map(({ value }) => value), vectors: modes.map(({ x }) => x) };
  } finally {
    search.release();
  }
}
