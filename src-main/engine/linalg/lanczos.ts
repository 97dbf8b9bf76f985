/**
 * One run of block Lanczos with full reorthogonalisation, for the largest positive eigenvalues of a symmetric
 * operator. The basis grows four vectors at a time (after Ruhe, 1979). Where a block loses rank, a random vector
 * takes the lost one's place.
 */
import { Basis } from './basis.ts';
import { symmetricEigen, type Eigenpairs } from './dense.ts';
import { norm } from './vectors.ts';

export interface LanczosProblem {
  size: number;
  /** Applies the operator to quads, in place. */
  apply: (quads: Float64Array) => void;
  /** Orthonormal eigenvectors that are known already, and are kept out of the search. */
  locked: Float64Array[];
  wanted: number;
  /** It finds up to this many copies of a repeated eigenvalue for certain. A multiple of four. */
  blockSize: number;
  /** Eigenvalues up to this are not wanted. */
  floor: number;
  random: () => number;
  onStep: (converged: number) => void;
  /** Called once, with lower bounds, if all the wanted eigenvalues are roughly known before they converge. */
  onEstimates?: (values: number[]) => void;
}

/** The pairs that converged, largest first. */
export interface LanczosRun extends Eigenpairs {
  /** The largest size of any eigenvalue, from below. */
  radius: number;
  /** A lower bound on the next eigenvalue, and how far off it probably is at most, if one was seen. */
  next?: { value: number; residual: number };
  /** It ran out of steps. */
  stalled: boolean;
}

const TOLERANCE = 1e-10;
/** An eigenvalue's error goes with the square of its residual. */
const ROUGH = 3e-2;
/** Eigenvalues further below the radius than this drown in its rounding error. They need another run. */
const RANGE = 1e-5;
const BASIS_BYTES = 3e9;

class KrylovSpace {
  readonly basis: Basis;
  /** For each vector that the operator was applied to, its image in the basis. */
  readonly images: Float64Array[] = [];
  private readonly problem: LanczosProblem;

  constructor(problem: LanczosProblem, basis: Basis) {
    this.problem = problem;
    this.basis = basis;
    for (let k = 0; k < problem.blockSize; k += 4) {
      const quads = basis.next();
      for (let i = 0; i < quads.length; i++) quads[i] = problem.random() - 0.5;
      basis.add(0);
    }
  }

  step(): void {
    const { basis, images } = this;
    const { apply, blockSize } = this.problem;
    const recent = Math.max(0, images.length - blockSize) / 4;
    for (const end = basis.count; images.length < end;) {
      const quads = basis.next();
      quads.set(basis.quads(images.length / 4));
      apply(quads);
      images.push(...basis.add(recent).slice(0, end - images.length));
    }
  }

  /** Ritz values, largest first, with their weights in the basis and the size of their residuals. */
  ritzPairs(): { value: number; weights: Float64Array; residual: number }[] {
    const { basis, images } = this;
    const count = images.length;
    const projected = new Float64Array(count * count);
    images.forEach((image, j) => {
      for (let i = 0; i <= j; i++) projected[i * count + j] = projected[j * count + i] = image[i];
    });
    const { values, vectors } = symmetricEigen(projected, count);
    const pairs = vectors.map((weights, k) => {
      const beyond = new Float64Array(basis.count - count);
      images.forEach((image, j) => {
        for (let i = count; i < image.length; i++) beyond[i - count] += weights[j] * image[i];
      });
      return { value: values[k], weights, residual: norm(beyond) };
    });
    return pairs.reverse();
  }
}

function iterate(problem: LanczosProblem, space: KrylovSpace, limit: number): LanczosRun {
  const { wanted, blockSize, onStep } = problem;
  let { onEstimates } = problem;
  for (let checkAt = wanted, converged = 0; ;) {
    onStep(converged);
    space.step();
    const steps = space.images.length;
    const exhausted = steps === space.basis.count;
    if (steps < checkAt && !exhausted) continue;
    // A check goes with the cube of the steps, so a small problem is not checked at each.
    checkAt = Math.min((steps ** 3 < 20 * problem.size ? 1 : 1.1) * steps, limit);

    const pairs = space.ritzPairs();
    const radius = pairs.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
    const floor = Math.max(problem.floor, RANGE * radius);
    const inRange = pairs.filter(({ value }) => value > floor);
    const open = inRange.findIndex(({ value, residual }) => residual > TOLERANCE * value);
    converged = open < 0 ? inRange.length : open;
    // Beside far larger negative eigenvalues, positive ones converge too slowly to be worth the wait.
    const swamped = open >= 0 && inRange[open].value < -0.02 * pairs[steps - 1].value;
    const finished = converged >= wanted || exhausted;
    const nothingInReach = steps >= 8 * blockSize && (open < 0 || swamped);
    if (!finished && !nothingInReach && steps < limit) {
      const rough = inRange.slice(0, wanted).filter(({ value, residual }) => residual <= ROUGH * value);
      if (rough.length < wanted) continue;
      onEstimates?.(rough.map(({ value }) => value));
      onEstimates = undefined;
      continue;
    }

    const taken = inRange.slice(0, Math.min(converged, wanted));
    return {
      values: taken.map(({ value }) => value),
      vectors: space.basis.combine(taken.map(({ weights }) => weights)),
      radius,
      next: inRange.at(taken.length),
      stalled: !finished && open >= 0,
    };
  }
}

export function lanczos(problem: LanczosProblem): LanczosRun {
  const { size, locked, wanted, blockSize, random } = problem;
  // A vast problem stops sooner, and goes on in another run.
  const affordable = Math.max(2 * wanted, BASIS_BYTES / (8 * size) - locked.length);
  const limit = Math.min(4 * wanted + 28 * blockSize, affordable);
  const basis = new Basis(size, locked, Math.min(limit + 2 * blockSize, size), random);
  try {
    return iterate(problem, new KrylovSpace(problem, basis), limit);
  } finally {
    basis.release();
  }
}
