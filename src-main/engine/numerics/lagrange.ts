/** The Lagrange polynomials through given points, and their slopes, at x. */
export function lagrange(points: readonly number[], x: number): { values: number[]; slopes: number[] } {
  const basis = points.map((own, i) => {
    let [value, slope] = [1, 0];
    points.forEach((other, k) => {
      if (k === i) return;
      slope = (slope * (x - other) + value) / (own - other);
      value *= (x - other) / (own - other);
    });
    return { value, slope };
  });
  return { values: basis.map(({ value }) => value), slopes: basis.map(({ slope }) => slope) };
}
