import { expect, test } from 'vitest';
import { BlockPattern, SymmetricMatrix } from '../../../src-main/engine/linalg/index.ts';
import {
  denseOf,
  expectClose,
  forSeeds,
  randomPattern,
  randomStiffness,
  randomVector,
  range,
  times,
} from './problems.ts';

test('assembles and multiplies like a dense matrix, with skipped, repeated and shuffled unknowns', () => {
  forSeeds(60, (random) => {
    const { pattern, elements } = randomPattern(random, 10);
    const { size } = pattern;
    const matrix = new SymmetricMatrix(pattern);
    const dense = range(size).map(() => range(size).fill(0));
    for (const all of elements) {
      const unknowns = all.map((unknown) =>
        random() < 0.6 ? unknown : (all[Math.floor(random() * 2 * all.length)] ?? -1),
      );
      const v = randomVector(all.length, random);
      const element = range(all.length).flatMap((i) => range(all.length).map((j) => v[i] + v[j]));
      matrix.add(unknowns, element, 3);
      unknowns.forEach((row, i) => {
        unknowns.forEach((column, j) => {
          if (row >= 0 && column >= 0) dense[row][column] += 3 * (v[i] + v[j]);
        });
      });
    }
    expectClose(denseOf(matrix).flat(), dense.flat(), 1e-14);
    expectClose(
      matrix.diagonal(),
      dense.map((row, i) => row[i]),
      1e-13,
    );
    const [x, y] = [randomVector(size, random), randomVector(size, random)];
    const product = matrix.multiply(Float64Array.of(...x, ...y), new Float64Array(2 * size).fill(7));
    expectClose(product, [...times(dense, x), ...times(dense, y)], 1e-13);
  });
});

test('combines two matrices, and clears one', () => {
  forSeeds(10, (random) => {
    const shape = randomPattern(random, 6);
    const [A, B] = [randomStiffness(shape, random), randomStiffness(shape, random)];
    const expected = denseOf(A).flatMap((row, i) => row.map((value, j) => 2 * value - 3 * B.get(i, j)));
    expectClose(denseOf(SymmetricMatrix.combine(2, A, -3, B)).flat(), expected, 1e-15);
    A.clear();
    expectClose(denseOf(A).flat(), expected.fill(0), 0);
  });
});

test('refuses what does not fit the pattern', () => {
  const matrix = new SymmetricMatrix(new BlockPattern([1, 1, 1], [0, 1]));
  expect(() => matrix.add([0, 2], [1, 1, 1, 1])).toThrow('Unknowns 2 and 0 are not coupled');
  expect(() => matrix.add([3], [1])).toThrow('no unknown 3');
  expect(() => matrix.add([0, 1], [1])).toThrow('2 × 2');
  expect(() => matrix.multiply(new Float64Array(4))).toThrow('3 values');
  expect(() => SymmetricMatrix.combine(1, matrix, 1, new SymmetricMatrix(new BlockPattern([3], [])))).toThrow(
    'one pattern',
  );
  expect(() => new BlockPattern([1, 1], [0, 2])).toThrow('block 2 of 2');
  expect(() => new BlockPattern([1, 1], [0])).toThrow('pairs');
  expect(() => new BlockPattern([1.5], [])).toThrow('1.5 unknowns');
});
