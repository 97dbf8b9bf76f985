/**
 * One run of block Lanczos with full reorthogonalisation, for the largest positive eigenvalues of a symmetric
 * operator. The basis grows a vector at a time (Ruhe, 1979), so a block that loses rank needs no special
 * care: a random vector takes the lost one's place.
 */
import { symmetricEigen, type Eigenpairs } from './dense.ts';
import { addCombination, norm, scale, split, weightsAlong } from './vectors.ts';

export interface LanczosProblem {
  size: number;
  /** Applies the operator to several vectors. */
  apply: (vectors: Float64Array) => Float64Array;
  /** Orthonormal eigenvectors that are known already, and are kept out of the search. */
  locked: Float64Array[];
  wanted: number;
  /** It finds up to this many copies of a repeated eigenvalue for certain. */
  blockSize: number;
  /** Eigenvalues up to this are not wanted. */
  floor: number;
  random: () => number;
  onStep: (converged: number) => void;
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
/** Eigenvalues further below the radius than this drown in its rounding error. They need another run. */
const RANGE = 1e-5;

class KrylovSpace {
  readonly basis: Float64Array[] = [];
  /** For each vector that the operator was applied to, its image in the basis. */
  readonly images: Float64Array[] = [];
  private readonly problem: LanczosProblem;

  constructor(problem: LanczosProblem) {
    this.problem = problem;
    for (let k = 0; k < problem.blockSize; k++) this.addRandom();
  }

  step(): void {
    const { basis, images } = this;
    const { size, apply, blockSize } = this.problem;
    const recent = Math.max(0, images.length - blockSize);
    const pending = basis.slice(images.length);
    const block = new Float64Array(pending.length * size);
    pending.forEach((vector, k) => block.set(vector, k * size));
    for (const vector of split(apply(block), size)) {
      const image = this.add(vector, recent);
      images.push(image);
      if (image[image.length - 1] === 0) this.addRandom();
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
      const beyond = new Float64Array(basis.length - count);
      images.forEach((image, j) => {
        for (let i = count; i < image.length; i++) beyond[i - count] += weights[j] * image[i];
      });
      return { value: values[k], weights, residual: norm(beyond) };
    });
    return pairs.reverse();
  }

  /**
   * Adds what is new in a vector, if anything is, and returns its weights in the basis. The last weight is
   * that of the new part. Most of the old part lies along the basis from `recent` on.
   */
  private add(vector: Float64Array, recent: number): Float64Array {
    const { basis } = this;
    const { size, locked } = this.problem;
    const weights = new Float64Array(basis.length + 1);
    const remove = (others: Float64Array[]): Float64Array => {
      const along = weightsAlong(others, vector);
      addCombination(vector, -1, along, others);
      return along;
    };
    const whole = norm(vector);
    weights.set(remove(basis.slice(recent)), recent);
    // Rounding spoils a pass only if it removes much of the vector.
    for (let left = norm(vector); left > 10 * Number.EPSILON * whole;) {
      const before = left;
      remove(locked);
      remove(basis).forEach((weight, i) => (weights[i] += weight));
      left = norm(vector);
      if (locked.length + basis.length === size) break;
      if (left < 0.7 * before) continue;
      weights[basis.length] = left;
      basis.push(scale(vector, 1 / left));
      break;
    }
    return weights;
  }

  private addRandom(): void {
    const { size, random } = this.problem;
    this.add(
      new Float64Array(size).map(() => random() - 0.5),
      this.basis.length,
    );
  }
}

export function lanczos(problem: LanczosProblem): LanczosRun {
  const { size, wanted, blockSize, onStep } = problem;
  const space = new KrylovSpace(problem);
  const limit = 4 * wanted + 28 * blockSize;
  for (let checkAt = wanted, converged = 0; ;) {
    onStep(converged);
    space.step();
    const steps = space.images.length;
    const exhausted = steps === space.basis.length;
    if (steps < checkAt && !exhausted) continue;
    checkAt = Math.min(1.1 * steps, limit);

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
    if (!finished && !nothingInReach && steps < limit) continue;

    const taken = inRange.slice(0, Math.min(converged, wanted));
    const basis = space.basis.slice(0, steps);
    return {
      values: taken.map(({ value }) => value),
      vectors: taken.map(({ weights }) => addCombination(new Float64Array(size), 1, weights, basis)),
      radius,
      next: inRange.at(taken.length),
      stalled: !finished && open >= 0,
    };
  }
}
