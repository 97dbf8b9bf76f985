/**
 * Von Neumann analysis of the schemes of Loayza Cerrón (2022). The eigenvalues λ of the amplification matrix (27)
 * are found as the roots of its cubic in λ − 1, since the paper's bound (28) on them does not hold.
 */
import { bisect } from '../../../../src-shared/bisection.ts';
import type { Cantilever } from './scheme.ts';

/** Forward Euler (22); central in time, (36) and (37); and the same with r between the points, which solves. */
export type Scheme = 'euler' | 'central' | 'staggered';

/** The growth in one step of a wave whose phase turns by `phase` over an interval of length h. */
export function spectralRadius(
  { mass, EI, GA, viscosity }: Cantilever,
  scheme: Scheme,
  h: number,
  step: number,
  phase: number,
): number {
  const second = ((2 * Math.sin(phase / 2)) / h) ** 2;
  const third = second * (scheme === 'staggered' ? Math.sqrt(second) : Math.sin(phase) / h);
  const bending = (step ** 2 * EI * second ** 2) / mass;
  const creep = (step * (GA + EI * second)) / viscosity;
  const coupling = (step ** 3 * (EI * third) ** 2) / (viscosity * mass);
  const own = bending * creep - coupling;
  const [a, b, c] = scheme === 'euler' ? [creep, bending, own] : [creep + bending, bending + own, own];
  const reach = 1 + Math.abs(a) + Math.abs(b) + Math.abs(c);
  const real = bisect((z) => ((z + a) * z + b) * z + c, -reach, reach);
  // What is left is z² + p z + q.
  const p = a + real;
  const q = b + p * real;
  const spread = (p * p) / 4 - q;
  const pair = spread < 0 ? Math.sqrt(1 - p + q) : Math.abs(1 - p / 2) + Math.sqrt(spread);
  return Math.max(Math.abs(1 + real), pair);
}
