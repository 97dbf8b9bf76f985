/** The complete elliptic integrals K and E of modulus k, by the arithmetic-geometric mean. */
export function ellipticIntegrals(k: number): [K: number, E: number] {
  let [a, b, sum] = [1, Math.sqrt(1 - k * k), (k * k) / 2];
  for (let n = 0; n < 10; n++)
    [a, b, sum] = [(a + b) / 2, Math.sqrt(a * b), sum + 2 ** n * ((a - b) / 2) ** 2];
  return [Math.PI / (2 * a), (Math.PI / (2 * a)) * (1 - sum)];
}
