import { expect, test } from 'vitest';
import { Cancelled } from '../../../src-main/engine/analyses/context.ts';
import { factorise, gmres } from '../../../src-main/engine/linalg/index.ts';
import { expectClose, forSeeds, lattice, randomVector } from './problems.ts';

const { K } = lattice([20, 20]);
const factor = factorise(K);
const ones = new Float64Array(K.size).fill(1);
const drifting = (x) => K.multiply(x).map((value, i) => value + 0.3 * ((x[i + 1] ?? 0) - (x[i - 1] ?? 0)));

test('solves diffusion with drift, with and without restarts', () => {
  forSeeds(5, (random) => {
    const x = randomVector(K.size, random);
    for (const restart of [5, 100])
      expectClose(gmres(drifting, factor, drifting(x), { restart }).solution, x, 1e-7);
  });
});

test('an unsymmetric part of rank r takes r + 1 steps', () => {
  const follower = (x) =>
    K.multiply(x).map((value, i) => value + (i === 5 ? 3 * x[90] : i === 200 ? -x[7] : 0));
  expect(gmres(follower, factor, ones)).toMatchObject({ converged: true, iterations: 3 });
  expect(gmres((x) => K.multiply(x), factor, ones)).toMatchObject({ converged: true, iterations: 1 });
  expect(gmres(follower, factor, new Float64Array(K.size)).solution).toEqual(new Float64Array(K.size));
});

test('gives no solution unless it converged', () => {
  const singular = (x) => K.multiply(x).fill(0, 0, 1);
  const results = [
    gmres(drifting, factor, ones, { maxIterations: 2 }),
    gmres(singular, factor, ones),
    gmres((x) => x.map(() => NaN), factor, ones),
  ];
  for (const result of results)
    expect(result).toEqual({
      converged: false,
      iterations: expect.any(Number),
      residual: expect.any(Number),
    });
});

test('can be cancelled', () => {
  const onIteration = () => {
    throw new Cancelled();
  };
  expect(() => gmres(drifting, factor, ones, { onIteration })).toThrow(Cancelled);
});
