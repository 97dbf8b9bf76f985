import { expect, test } from 'vitest';
import { solveDense } from '../../../src-main/engine/linalg/dense.ts';
import { solveBanded } from '../../../src-main/engine/numerics/banded.ts';
import { ellipticIntegrals } from '../../../src-main/engine/numerics/elliptic.ts';
import { lagrange } from '../../../src-main/engine/numerics/lagrange.ts';
import { gaussLegendre, gaussLobatto, integrate } from '../../../src-main/engine/numerics/quadrature.ts';
import { bisect } from '../../../src-shared/bisection.ts';
import { expectClose } from '../frame/expect.ts';
import { dice } from '../frame/randomFrame.ts';

test.each([2, 3, 6, 25])('the rules of %i points are exact up to their degree', (count) => {
  const power = (rule, degree) => integrate(rule, (x) => (degree + 1) * x ** degree, 0, 1);
  expect(power(gaussLegendre(count), 2 * count - 1)).toBeCloseTo(1, 12);
  expect(power(gaussLobatto(count), 2 * count - 3)).toBeCloseTo(1, 12);
  expect([gaussLobatto(count).points[0], gaussLobatto(count).points.at(-1)]).toEqual([-1, 1]);
});

test.each([0.3, 1])('Lagrange polynomials give a cubic and its slope at %f', (x) => {
  const points = [-1, 0, 1, 2.5];
  const { values, slopes } = lagrange(points, x);
  const sum = (weights) => weights.reduce((so, weight, i) => so + weight * points[i] ** 3, 0);
  expectClose([sum(values), sum(slopes)], [x ** 3, 3 * x * x]);
});

test('elliptic integrals meet Legendre’s relation, and K(1/√2) = Γ(¼)²/4√π', () => {
  const [[K, E], [otherK, otherE]] = [0.28, 0.96].map(ellipticIntegrals);
  expect(E * otherK + otherE * K - K * otherK).toBeCloseTo(Math.PI / 2, 13);
  expect(ellipticIntegrals(Math.SQRT1_2)[0]).toBeCloseTo(
    3.625609908221908 ** 2 / (4 * Math.sqrt(Math.PI)),
    13,
  );
});

test('bisection finds the last digit', () => {
  expect(bisect((x) => x * x - 2, 0, 1e9)).toBeCloseTo(Math.SQRT2, 14);
});

test('banded equations agree with dense ones, and an exchange of two turns the sign', () => {
  const { between } = dice(3);
  const size = 12;
  const equations = Array.from({ length: size }, (_, i) => {
    const first = Math.max(0, i - 2);
    return {
      first,
      coefficients: Array.from({ length: Math.min(5, size - first) }, () => between(-1, 1)),
      value: between(-1, 1),
    };
  });
  const matrix = equations.flatMap(({ first, coefficients }) =>
    equations.map((_, k) => coefficients[k - first] ?? 0),
  );
  const { x, sign } = solveBanded(equations);
  expectClose(
    [...x],
    [
      ...solveDense(
        matrix,
        size,
        equations.map(({ value }) => value),
      ),
    ],
  );
  expect(solveBanded([equations[1], equations[0], ...equations.slice(2)]).sign).toBe(-sign);
  expect(solveBanded([{ first: 0, coefficients: [-2], value: 1 }]).sign).toBe(-1);
});
