import { expect, test } from 'vitest';
import { solveDense, symmetricEigen } from '../../../src-main/engine/linalg/index.ts';
import {
  expectClose,
  failureOf,
  forSeeds,
  inner,
  jacobi,
  largest,
  randomVector,
  range,
  times,
} from './problems.ts';

test('eigenvalues match Jacobi’s, with orthonormal vectors, for sparse and graded matrices in any unit', () => {
  forSeeds(150, (random) => {
    const size = Math.floor(random() * 16);
    const [density, unit, grade] = [random(), 10 ** (300 * random() - 150), random() < 0.3 ? 0.01 : 1];
    const half = range(size).map(() =>
      range(size).map(() => (random() < density ? Math.round(4 * random() - 2) : 0)),
    );
    const rows = half.map((row, i) => row.map((value, j) => unit * grade ** (i + j) * (value + half[j][i])));
    const { values, vectors } = symmetricEigen(rows.flat(), size);
    expectClose(values, jacobi(rows), 1e-13);
    vectors.forEach((x, k) => {
      expect(largest(times(rows, x).map((value, i) => value - values[k] * x[i]))).toBeLessThanOrEqual(
        1e-13 * largest(values),
      );
      expectClose(
        vectors.map((y) => inner(x, y)),
        range(size).map((i) => +(i === k)),
        1e-13,
      );
    });
  });
});

test('solves unsymmetric systems with zeros on the diagonal and rows of very different size', () => {
  forSeeds(50, (random) => {
    const size = 2 + Math.floor(random() * 12);
    const rows = range(size).map((i) => {
      const unit = 10 ** (30 * random());
      return range(size).map((j) => unit * (j === i ? 0 : j === (i + 1) % size ? size : random()));
    });
    const [x, y] = [randomVector(size, random), randomVector(size, random)];
    expectClose(solveDense(rows.flat(), size, [...times(rows, x), ...times(rows, y)]), [...x, ...y], 1e-13);
  });
});

test('refuses singular and non-finite matrices', () => {
  expect(
    failureOf(() =>
      solveDense(
        range(9).map((k) => (k + 1) / 10),
        3,
        [1, 1, 1],
      ),
    ).reason,
  ).toBe('singular');
  expect(failureOf(() => solveDense([0], 1, [1])).reason).toBe('singular');
  expect(failureOf(() => symmetricEigen([NaN], 1)).reason).toBe('breakdown');
});
