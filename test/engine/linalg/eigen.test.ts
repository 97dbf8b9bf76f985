import { describe, expect, test } from 'vitest';
import { Cancelled } from '../../../src-main/engine/analyses/context.ts';
import {
  BlockPattern,
  SymmetricMatrix,
  bucklingModes,
  factorise,
  vibrationModes,
} from '../../../src-main/engine/linalg/index.ts';
import {
  addRankOnes,
  ascending,
  beams,
  diagonalMatrix,
  expectClose,
  expectEachClose,
  failureOf,
  forSeeds,
  fromDense,
  inner,
  largest,
  lattice,
  pencilValues,
  randomPattern,
  randomStiffness,
  range,
} from './problems.ts';

/** K x = λ B x for each pair, and the vectors are orthonormal in `metric`. */
function expectModes({ values, vectors }, K, B, metric, tolerance = 1e-7) {
  vectors.forEach((x, k) => {
    const inertia = B.multiply(x);
    const residual = K.multiply(x).map((force, i) => force - values[k] * inertia[i]);
    expect(largest(residual)).toBeLessThanOrEqual(tolerance * largest(K.diagonal()) * largest(x));
    const weighted = metric.multiply(x);
    expectClose(
      vectors.map((y) => inner(y, weighted)),
      vectors.map((_, i) => +(i === k)),
      tolerance,
    );
  });
}

/** The lowest positive λ of K x = λ B x by the dense oracle. */
function oracle(K, B, count) {
  const inverses = pencilValues(K, B);
  const positive = inverses.filter((value) => value > 1e-12 * largest(inverses));
  return ascending(positive.map((value) => 1 / value)).slice(0, count);
}

const negated = (matrix) => SymmetricMatrix.combine(-1, matrix, 0, matrix);

describe('vibration', () => {
  test('matches a dense solver, for a mass of any rank', () => {
    forSeeds(60, (random) => {
      const shape = randomPattern(random, 14);
      const K = randomStiffness(shape, random);
      const share = random() < 0.5 ? 0 : random();
      const lumped = diagonalMatrix(shape.pattern, () => (random() < share ? 0.01 + random() : 0));
      const M = addRankOnes(
        lumped,
        shape.elements.filter(() => random() < 0.4),
        random,
        () => 1,
      );
      const count = Math.floor(random() * 20);
      const modes = vibrationModes(K, M, count);
      expectEachClose(modes.values, oracle(K, M, count), 1e-8);
      expectModes(modes, K, M, M);
    });
  });

  test.each([
    ['one spring', [1], {}, 3],
    ['a whole chain', [90], {}, 90],
    ['a long chain', [3000], {}, 8],
    ['a square', [30, 30], {}, 25],
    ['a cube, with sixfold modes', [9, 9, 9], {}, 60],
    ['50 equal parts, all copies', [4, 4], { copies: 50 }, 55],
    ['500 equal parts, a few copies', [5], { copies: 500 }, 3],
    ['a free cube', [8, 8, 8], { free: true }, 12],
    ['20 free parts', [6, 5], { free: true, copies: 20 }, 45],
    ['free parts, rigid modes only', [6, 5], { free: true, copies: 20 }, 3],
    ['loose masses', [1], { free: true, copies: 7 }, 9],
  ])('finds the closed form for %s', (_, counts, options, count) => {
    const { K, M, values } = lattice(counts, options);
    const modes = vibrationModes(K, M, count);
    expectEachClose(modes.values, values.slice(0, count), 1e-8);
    expectModes(modes, K, M, M);
  });

  test.each([
    [100, 1e-6],
    [1000, 1e-3],
  ])('beams of %d elements have the roots of cos β cosh β = ∓1', (divisions, tolerance) => {
    const fixed = beams(divisions, [{}]);
    expectEachClose(
      vibrationModes(fixed.K, fixed.M, 3).values,
      [1.87510407, 4.69409113, 7.85475744].map((root) => root ** 4),
      tolerance,
    );
    const free = beams(divisions, [{ held: 0 }]);
    expectEachClose(
      vibrationModes(free.K, free.M, 4).values,
      [0, 0, 4.73004074, 7.85320462].map((root) => root ** 4),
      tolerance,
    );
  });

  test('gives just some of the rigid-body modes of free beams that differ widely in stiffness', () => {
    forSeeds(40, (random) => {
      const members = range(3).map(() => ({ held: 0, EI: 10 ** (6 * random()) }));
      const { K, M } = beams(1 + Math.floor(4 * random()), members);
      const count = 1 + Math.floor(6 * random());
      expect(vibrationModes(K, M, count).values).toEqual(range(count).fill(0));
    });
  });

  test('two masses on a long massless chain have two modes', () => {
    const { K } = lattice([299]);
    const M = diagonalMatrix(K.pattern, (i) => +(i === 99 || i === 199));
    expectEachClose(vibrationModes(K, M, 10).values, [0.01, 0.03], 1e-10);
  });

  test('finds modes that lie 14 orders of magnitude apart', () => {
    const pattern = new BlockPattern(range(8).fill(1), []);
    const M = diagonalMatrix(pattern, (i) => 100 ** -i);
    expectEachClose(
      vibrationModes(
        diagonalMatrix(pattern, () => 1),
        M,
        8,
      ).values,
      range(8).map((i) => 100 ** i),
      1e-9,
    );
  });

  test('separates a thousand modes within a thousandth of each other', () => {
    const { K, M, values } = lattice([1000]);
    const found = vibrationModes(SymmetricMatrix.combine(1, K, 4000, M), M, 5).values;
    expectEachClose(
      found,
      values.slice(0, 5).map((value) => value + 4000),
      1e-12,
    );
  });

  test('refuses an unstable structure, and a loose part without mass', () => {
    const { K, M, values } = lattice([10, 10]);
    for (const shift of [1.001 * values[0], 3, 100]) {
      expect(failureOf(() => vibrationModes(SymmetricMatrix.combine(1, K, -shift, M), M, 2)).reason).toBe(
        'indefinite',
      );
    }
    const loose = lattice([5], { free: true, copies: 2 }).K;
    const failure = failureOf(() =>
      vibrationModes(
        loose,
        diagonalMatrix(loose.pattern, (i) => +(i < 5)),
        2,
      ),
    );
    expect(failure.reason).toBe('singular');
    expect(failure.unknown).toBeGreaterThanOrEqual(5);
  });

  test('repeats exactly, leaves the caller’s factor usable, and can be cancelled', () => {
    const { K, M } = lattice([15, 15]);
    const factor = factorise(K);
    const onProgress = (fraction) => {
      if (fraction > 0.1) throw new Cancelled();
    };
    expect(() => vibrationModes(K, M, 6, { factor, onProgress })).toThrow(Cancelled);
    expect(vibrationModes(K, M, 6, { factor })).toEqual(vibrationModes(K, M, 6));
  });
});

describe('buckling', () => {
  const euler = (k) => (((2 * k + 1) * Math.PI) / 2) ** 2;

  test('matches a dense solver, for a geometric stiffness of any rank and sign', () => {
    forSeeds(100, (random) => {
      const shape = randomPattern(random, 14);
      const K = randomStiffness(shape, random);
      const [tension, share] = [random(), 1.3 * random()];
      const force = () => (random() < share ? tension ** -1 : -1) * 10 ** (-3 * random());
      const KG = addRankOnes(new SymmetricMatrix(shape.pattern), shape.elements, random, force);
      const count = 1 + Math.floor(random() * 12);
      const modes = bucklingModes(K, KG, count);
      const expected = oracle(K, negated(KG), count);
      expectEachClose(modes.values, expected, 1e-6);
      expectModes(modes, K, negated(KG), K, 1e-6);
    });
  });

  test.each([1, 1.02, 1.3, 0.5, NaN])(
    'gets close factors right when told to expect %d times them',
    (error) => {
      const { K, M, values } = lattice([30, 7]);
      const stiffened = SymmetricMatrix.combine(1, K, 3, M);
      const exact = values.slice(0, 6).map((value) => value + 3);
      const modes = bucklingModes(stiffened, negated(M), 6, {
        expected: exact.map((value) => error * value),
      });
      expectEachClose(modes.values, exact, 1e-12);
      expectModes(modes, stiffened, M, stiffened, 1e-8);
    },
  );

  test('one unknown buckles under compression only', () => {
    const K = fromDense([[6]]);
    expectEachClose(bucklingModes(K, fromDense([[-2]], K.pattern), 3).values, [3], 1e-15);
    for (const force of [0, 2])
      expect(bucklingModes(K, fromDense([[force]], K.pattern), 3).values).toEqual([]);
  });

  test.each([1, 1e-3, 1e-7, 1e-13])('finds Euler’s loads beside a tie whose stiffness is %d', (EI) => {
    const { K, KG } = beams(100, [{ N: -1 }, { N: 1, EI }, { N: 3 }, {}]);
    expectEachClose(bucklingModes(K, KG, 3).values, range(3).map(euler), 1e-6);
  });

  test('finds every copy for equal columns, then the next mode', () => {
    const { K, KG } = beams(
      40,
      range(24).map((k) => ({ N: k % 4 === 0 ? 50 : -1 })),
    );
    expectEachClose(
      bucklingModes(K, KG, 20).values,
      range(20).map((k) => euler(k < 18 ? 0 : 1)),
      1e-5,
    );
  });

  test('finds none where everything is in tension', () => {
    const { K, KG } = beams(100, [{ N: 1 }, {}, { N: 1e4, EI: 1e-3 }]);
    expect(bucklingModes(K, KG, 4)).toEqual({ values: [], vectors: [] });
  });

  test('finds the only three, far apart, among thousands of negative ones', () => {
    const pattern = new BlockPattern(range(3000).fill(1), []);
    const KG = diagonalMatrix(pattern, (i) => [-1, -1e-4, -1e-8][i] ?? 1e3 / i ** 2);
    expectEachClose(
      bucklingModes(
        diagonalMatrix(pattern, () => 1),
        KG,
        10,
      ).values,
      [1, 1e4, 1e8],
      1e-9,
    );
  });

  test('takes a geometric stiffness with nothing on its diagonal, as bending moments give', () => {
    const { K, M, values } = lattice([200]);
    // 2 I − K couples neighbours only, and has the eigenvalues 2 − μ.
    const expected = ascending(values.map((value) => 1 / (2 - value)).filter((value) => value > 0));
    const KG = SymmetricMatrix.combine(1, K, -2, M);
    expectEachClose(bucklingModes(M, KG, 4).values, expected.slice(0, 4), 1e-10);
    expectEachClose(bucklingModes(M, KG, 150).values, expected, 1e-10);
  });

  test('keeps the low modes when one is too high for a count to confirm', () => {
    const pattern = new BlockPattern([2, 2, 2], []);
    const KG = new SymmetricMatrix(pattern);
    [1, 1e-2, 1e-5].forEach((moment, k) => KG.add([2 * k, 2 * k + 1], [0, moment, moment, 0]));
    expectEachClose(
      bucklingModes(
        diagonalMatrix(pattern, () => 1),
        KG,
        3,
      ).values,
      [1, 100],
      1e-12,
    );
  });

  test('refuses a mechanism and an unstable structure', () => {
    const { K, KG } = beams(10, [{ held: 1, N: -1 }]);
    expect(failureOf(() => bucklingModes(K, KG, 1)).reason).toBe('singular');
    expect(failureOf(() => bucklingModes(SymmetricMatrix.combine(1, K, 1, KG), KG, 1)).reason).toBe(
      'indefinite',
    );
  });
});

test('the early estimates lie just above the closed form of a lattice', () => {
  const { K, M, values } = lattice([17, 23]);
  const calls = [];
  vibrationModes(K, M, 8, { onEstimates: (estimates) => calls.push(estimates) });
  expect(calls.map(({ length }) => length)).toEqual([8]);
  calls[0].forEach((estimate, k) => {
    expect(estimate / values[k]).toBeGreaterThan(1 - 1e-12);
    expect(estimate / values[k]).toBeLessThan(1.01);
  });
});
