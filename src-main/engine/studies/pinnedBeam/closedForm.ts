/**
 * A uniformly loaded Timoshenko beam between pins that cannot move together, for moderate rotations: the strains
 * are u′ + w′²/2 + zθ′ and w′ + θ. The tie force N is constant, so bending is linear once N is known, and N
 * follows from u(L) = 0. Merli, Lázaro, Monleón and Domingo, Int. J. Solids Struct. 47 (2010), (54)–(64).
 */
import { bisect } from '../../../../src-shared/bisection.ts';
import { gaussLegendre, integrate } from '../../numerics/quadrature.ts';

export interface Beam {
  L: number;
  EA: number;
  EI: number;
  GA: number;
  /** Upward, like w. */
  q: number;
}

export interface Bending {
  w: number;
  /** w′ */
  slope: number;
  theta: number;
  /** EI θ′ */
  M: number;
}

/** Below this (μL)², N changes less than the formulas lose by cancellation. */
const SLACK = 1e-7;

export function bendingAt({ L, EI, GA, q }: Beam, N: number, x: number): Bending {
  const shear = 1 + N / GA;
  const mu = Math.sqrt(N / (shear * EI));
  const [freeM, freeV] = [(q * x * (L - x)) / 2, q * (L / 2 - x)];
  if ((mu * L) ** 2 < SLACK) {
    const theta = (-q * (L ** 3 - 6 * L * x * x + 4 * x ** 3)) / (24 * EI);
    const w = (q * x * (L ** 3 - 2 * L * x * x + x ** 3)) / (24 * EI) + freeM / GA;
    return { w, slope: freeV / GA - theta, theta, M: freeM };
  }
  // The hyperbolic functions are written with decaying exponentials, which cannot overflow.
  const [left, right, ends] = [Math.expm1(-mu * x), Math.expm1(-mu * (L - x)), 1 + Math.exp(-mu * L)];
  const M = (q * EI * left * right) / (N * ends);
  const V = (q * (left - right)) / (shear * mu * ends);
  const slope = (freeV - V) / N;
  return { w: (freeM - M) / N, slope, theta: V / GA - slope, M };
}

const RULE = gaussLegendre(8);
const PANELS = 12;

/** ½∫w′² from a pin to x ≤ L/2. The panels halve towards the pin, where a taut beam does its bending. */
function bowing(beam: Beam, N: number, x: number): number {
  const density = (at: number): number => bendingAt(beam, N, at).slope ** 2 / 2;
  let sum = integrate(RULE, density, 0, x / 2 ** PANELS);
  for (let k = 0; k < PANELS; k++) sum += integrate(RULE, density, x / 2 ** (k + 1), x / 2 ** k);
  return sum;
}

/** The paper iterates on N, which diverges under heavy loads. The root is bracketed here instead. */
export function tieForce(beam: Beam): number {
  const needed = (N: number): number => (2 * beam.EA * bowing(beam, N, beam.L / 2)) / beam.L;
  return bisect((N) => N - needed(N), 0, needed(0));
}

export function axialDisplacement(beam: Beam, N: number, x: number): number {
  if (x > beam.L / 2) return -axialDisplacement(beam, N, beam.L - x);
  return (N * x) / beam.EA - bowing(beam, N, x);
}
