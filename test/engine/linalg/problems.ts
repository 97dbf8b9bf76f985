/** Matrices with known answers, and dense oracles that share no code with the solvers. */
import fc from 'fast-check';
import { expect } from 'vitest';
import { BlockPattern, SymmetricMatrix } from '../../../src-main/engine/linalg/index.ts';
import { seededRandom } from '../../../src-main/engine/linalg/vectors.ts';

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const inner = (a, b) => sum(a.map((value, i) => value * b[i]));
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const ascending = (values) => [...values].sort((a, b) => a - b);
export const randomVector = (size, random) => Float64Array.from(range(size), () => 2 * random() - 1);
export const times = (rows, x) => Float64Array.from(rows, (row) => inner(row, x));
export const denseOf = (matrix) =>
  range(matrix.size).map((i) => range(matrix.size).map((j) => matrix.get(i, j)));

export function forSeeds(numRuns, check) {
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => void check(seededRandom(seed)));
  fc.assert(property, { seed: 1, numRuns });
}

/** Relative to the largest expected value. */
export function expectClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  expect(largest(actual.map((value, i) => value - expected[i]))).toBeLessThanOrEqual(
    tolerance * largest(expected),
  );
}

/** Relative to each expected value. */
export function expectEachClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  expected.forEach((value, i) => expectClose([actual[i]], [value], tolerance));
}

export function failureOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('It did not fail.');
}

/** Eigenvalues by Jacobi's rotations. */
export function jacobi(rows) {
  const a = rows.map((row) => [...row]);
  const tiny = 1e-18 * largest(a.flat());
  for (let turned = true; turned;) {
    turned = false;
    for (let p = 0; p < a.length; p++) {
      for (let q = 0; q < p; q++) {
        if (Math.abs(a[p][q]) <= tiny) continue;
        turned = true;
        const angle = Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        for (const row of a) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
        [a[p], a[q]] = [a[p].map((v, k) => c * v - s * a[q][k]), a[p].map((v, k) => s * v + c * a[q][k])];
        a[p][q] = a[q][p] = 0;
      }
    }
  }
  return ascending(a.map((row, i) => row[i]));
}

/** The θ of B x = θ A x, by the congruence that turns A into the identity. */
export function pencilValues(A, B) {
  const [a, b] = [denseOf(A), denseOf(B)];
  const combine = (i, keep, k, add) => {
    for (const m of [a, b]) {
      m[i] = m[i].map((value, j) => keep * value + add * m[k][j]);
      for (const row of m) row[i] = keep * row[i] + add * row[k];
    }
  };
  for (let k = 0; k < a.length; k++) {
    combine(k, 1 / Math.sqrt(a[k][k]), k, 0);
    for (let i = k + 1; i < a.length; i++) if (a[i][k] !== 0) combine(i, 1, k, -a[i][k]);
  }
  return jacobi(b);
}

export function fromDense(rows, pattern = new BlockPattern([rows.length], [])) {
  const matrix = new SymmetricMatrix(pattern);
  matrix.add(range(rows.length), rows.flat());
  return matrix;
}

export function diagonalMatrix(pattern, entry) {
  const matrix = new SymmetricMatrix(pattern);
  for (let i = 0; i < pattern.size; i++) matrix.addDiagonal(i, entry(i));
  return matrix;
}

/** Blocks of 0 to 9 unknowns, from unconnected to nearly full, with the unknowns of each coupled pair. */
export function randomPattern(random, mostBlocks) {
  const pick = (count) => Math.floor(random() * count);
  const sizes = range(1 + pick(mostBlocks)).map(() => pick(10));
  const pairs = range(pick(4 * sizes.length)).map(() => [pick(sizes.length), pick(sizes.length)]);
  const pattern = new BlockPattern(sizes, pairs.flat());
  const unknownsOf = (block) => range(sizes[block]).map((k) => pattern.blockStart[block] + k);
  return { pattern, elements: pairs.map((pair) => pair.flatMap(unknownsOf)) };
}

/** Adds weight() · v vᵀ with a random v for each element. */
export function addRankOnes(matrix, elements, random, weight) {
  for (const unknowns of elements) {
    const v = [...randomVector(unknowns.length, random)];
    matrix.add(
      unknowns,
      v.flatMap((a) => v.map((b) => a * b)),
      weight(),
    );
  }
  return matrix;
}

export function randomStiffness({ pattern, elements }, random) {
  return addRankOnes(
    diagonalMatrix(pattern, () => 0.05 + random()),
    elements,
    random,
    () => 3,
  );
}

/** Unit springs in `copies` separate lattices. Its eigenvalues are sums of those of chains. */
export function lattice(counts, { free = false, copies = 1 } = {}) {
  const size = counts.reduce((product, count) => product * count, copies);
  const springs = [];
  let values = range(copies).map(() => 0);
  let stride = 1;
  for (const count of counts) {
    for (let node = 0; node < size; node++) {
      const along = Math.floor(node / stride) % count;
      if (along + 1 < count) springs.push([node, node + stride]);
      else if (!free) springs.push([node, -1]);
      if (along === 0 && !free) springs.push([node, -1]);
    }
    const chain = range(count).map(
      (k) => 4 * Math.sin((Math.PI / 2) * (free ? k / count : (k + 1) / (count + 1))) ** 2,
    );
    values = values.flatMap((value) => chain.map((other) => value + other));
    stride *= count;
  }
  const pattern = new BlockPattern(range(size).fill(1), springs.filter(([, end]) => end >= 0).flat());
  const K = new SymmetricMatrix(pattern);
  for (const ends of springs) K.add(ends, [1, -1, -1, 1]);
  return { K, M: diagonalMatrix(pattern, () => 1), values: ascending(values) };
}

/**
 * Separate beams of cubic elements with unit length and mass. Each has a stiffness EI, an axial force N
 * (tension positive), and `held` freedoms at its foot: 2 for a cantilever, 1 for a hinge, 0 for none.
 */
export function beams(divisions, members) {
  const sizes = members.flatMap(({ held = 2 }) => range(divisions + 1).map((k) => (k === 0 ? 2 - held : 2)));
  const feet = members.map((_, m) => range(divisions).map((k) => m * (divisions + 1) + k));
  const pattern = new BlockPattern(
    sizes,
    feet.flat().flatMap((node) => [node, node + 1]),
  );
  const [K, M, KG] = range(3).map(() => new SymmetricMatrix(pattern));
  const h = 1 / divisions;
  const withLength = (entries) => entries.map((value, k) => value * h ** ((k % 2) + ((k >> 2) % 2)));
  const bending = withLength([12, 6, -12, 6, 6, 4, -6, 2, -12, -6, 12, -6, 6, 2, -6, 4]);
  const mass = withLength([156, 22, 54, -13, 22, 4, 13, -3, 54, 13, 156, -22, -13, -3, -22, 4]);
  const geometric = withLength([36, 3, -36, 3, 3, 4, -3, -1, -36, -3, 36, -3, 3, -1, -3, 4]);
  const unknownsOf = (node) =>
    [2, 1].map((back) => (sizes[node] >= back ? pattern.blockStart[node + 1] - back : -1));
  members.forEach(({ EI = 1, N = 0 }, m) => {
    for (const node of feet[m]) {
      const unknowns = [node, node + 1].flatMap(unknownsOf);
      K.add(unknowns, bending, EI / h ** 3);
      M.add(unknowns, mass, h / 420);
      KG.add(unknowns, geometric, N / (30 * h));
    }
  });
  return { K, M, KG };
}
