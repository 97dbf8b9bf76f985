import { expect, test } from 'vitest';
import { sidesOf } from '../../../src-main/engine/kernels/orderings.ts';
import { BlockPattern } from '../../../src-main/engine/linalg/index.ts';
import { planElimination } from '../../../src-main/engine/linalg/ordering/elimination.ts';
import { symbolicOf } from '../../../src-main/engine/linalg/symbolic.ts';
import { ascending, forSeeds, lattice, randomPattern, range, sum } from './problems.ts';

const graphOf = (pattern) => ({ ...pattern.graph, weights: pattern.blockSizes });
const plan = (pattern, ordering?) => planElimination(graphOf(pattern), () => {}, { ordering });
const neighboursOf = ({ graph }, vertex) => [
  ...graph.neighbours.subarray(graph.start[vertex], graph.start[vertex + 1]),
];

test.each(['minimumDegree', 'nestedDissection'])(
  '%s predicts the fill that elimination makes',
  (ordering) => {
    forSeeds(25, (random) => {
      const { pattern } = randomPattern(random, 400);
      const sizes = pattern.blockSizes;
      const { order, below } = plan(pattern, ordering);
      expect(ascending(order)).toEqual(range(sizes.length).filter((block) => sizes[block] > 0));
      const sets = range(sizes.length).map((block) => new Set(neighboursOf(pattern, block)));
      const expected = [...order].map((pivot) => {
        for (const a of sets[pivot]) {
          sets[a].delete(pivot);
          for (const b of sets[pivot]) if (a !== b) sets[a].add(b);
        }
        return sum([...sets[pivot]].map((block) => sizes[block]));
      });
      expect([...below]).toEqual(expected);
    });
  },
);

test('a separator leaves no edge between the sides', () => {
  forSeeds(25, (random) => {
    const { pattern } = lattice([3 + Math.floor(20 * random()), 7, 3], { copies: random() < 0.3 ? 3 : 1 }).K;
    const sides = sidesOf(graphOf(pattern));
    const crossing = range(pattern.size).filter(
      (v) => sides[v] === 0 && neighboursOf(pattern, v).some((w) => sides[w] === 1),
    );
    expect(crossing).toEqual([]);
    expect(sides.filter((side) => side === 2).length).toBeLessThanOrEqual(21);
  });
});

test('a star and a full graph get no fill, and a wheel gets the least possible', () => {
  const fill = (count, pairs) =>
    sum(plan(new BlockPattern(range(count).fill(1), pairs.flat()), 'nestedDissection').below) - pairs.length;
  expect(
    fill(
      500,
      range(499).map((k) => [k + 1, 0]),
    ),
  ).toBe(0);
  expect(
    fill(
      150,
      range(150).flatMap((a) => range(a).map((b) => [a, b])),
    ),
  ).toBe(0);
  // A rim of n vertices needs n − 3 chords.
  expect(
    fill(
      301,
      range(300).flatMap((k) => [
        [k, 300],
        [k, (k + 1) % 300],
      ]),
    ),
  ).toBe(297);
});

test('a square grid takes fewer operations than George’s dissection (1973), 829 n³ / 84 multiplications', () => {
  const { pattern } = lattice([100, 100]).K;
  for (const ordering of ['minimumDegree', 'nestedDissection']) {
    expect(plan(pattern, ordering).flops / 2).toBeLessThan((829 / 84) * 100 ** 3);
  }
});

test('dissection is chosen for a large solid lattice, and not even tried for a small one', () => {
  const solid = (n) => {
    const { pattern } = lattice([n, n, n]).K;
    return { ...pattern.graph, weights: pattern.blockSizes.map(() => 6) };
  };
  const flops = (ordering?) => planElimination(solid(18), () => {}, { ordering }).flops;
  expect(flops()).toBe(flops('nestedDissection'));
  expect(flops()).toBeLessThan(flops('minimumDegree'));
  let cuts = 0;
  planElimination(solid(8), () => cuts++);
  expect(cuts).toBe(0);
});

test('the symbolic phase is done once for a pattern', () => {
  const { pattern } = lattice([5, 5]).K;
  expect(symbolicOf(pattern)).toBe(symbolicOf(pattern));
});
