/**
 * Prony series of linear viscoelasticity, as shares of the instantaneous values, and their interconversion:
 *
 *   E D(t) = 1 + Σ φ (1 − e^(−t/τ))        E(t)/E = 1 − Σ e (1 − e^(−t/ρ))
 *
 * The Carson transforms of the two are reciprocal, so the times of one are the zeros of the other, and its shares are
 * the residues there. Collocation and least squares keep the times, and solve Eqs. 63 to 65 of Semptikovski and
 * Muñoz-Rojas, "A Geometrically Nonlinear Simplified Beam Element with Linear Viscoelastic Behaviour".
 */
import { bisect } from '../../../src-shared/bisection.ts';
import type { Creep } from '../../../src-shared/model/creep.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { solveDense } from '../linalg/index.ts';

export interface Term {
  time: number;
  share: number;
}

export interface Prony {
  creep: Term[];
  relaxation: Term[];
}

const COLLOCATE_AT = 3;
/** Least squares take this many times in each decade. */
const IN_A_DECADE = 8;

const sumOver = (terms: readonly Term[], of: (term: Term) => number): number =>
  terms.reduce((sum, term) => sum + of(term), 0);

const grown = (terms: readonly Term[], t: number): number =>
  sumOver(terms, ({ time, share }) => -share * Math.expm1(-t / time));

/** E D(t) and E(t)/E. */
export const complianceAt = (creep: readonly Term[], t: number): number => 1 + grown(creep, t);
export const modulusAt = (relaxation: readonly Term[], t: number): number => 1 - grown(relaxation, t);

/** Evenly spaced on a log axis, from `margin` times below the least time of the terms to that far above the greatest. */
export function timesAround(terms: readonly Term[], margin: number): number[] {
  const [first, last] = [terms[0].time / margin, terms[terms.length - 1].time * margin];
  const count = Math.min(400, Math.ceil(IN_A_DECADE * Math.log10(last / first)) + terms.length);
  return Array.from({ length: count + 1 }, (_, k) => first * (last / first) ** (k / count));
}

/** The other series of terms whose times rise. `sign` is 1 where they are of creep, and −1 of relaxation. */
export function convertExactly(terms: readonly Term[], sign: 1 | -1): Term[] {
  const transform = (T: number): number =>
    sign + sumOver(terms, ({ time, share }) => (share * T) / (T - time));
  const beyond = (2 * terms[terms.length - 1].time) / modulusAt(terms, Infinity);
  return terms.map((term, k) => {
    const [low, high] =
      sign > 0 ? [terms[k - 1]?.time ?? 0, term.time] : [term.time, terms[k + 1]?.time ?? beyond];
    const T = bisect((at) => -transform(at), low, high);
    return { time: T, share: T / sumOver(terms, ({ time, share }) => (share * time) / (1 - time / T) ** 2) };
  });
}

/** The relaxation of a bar in series with springs. `own` is the bar's share of their flexibility. */
export const withSprings = (relaxation: readonly Term[], own: number): Term[] =>
  convertExactly(
    convertExactly(relaxation, -1).map(({ time, share }) => ({ time, share: own * share })),
    1,
  );

/** Makes the convolution of D with dE equal 1 at these times, or as nearly as can be. */
function fitted(creep: readonly Term[], times: readonly number[]): Term[] {
  const rows = times.map((t) =>
    creep.map(({ time: rho }) => {
      const lags = sumOver(creep, ({ time: tau, share }) =>
        tau === rho
          ? share * (t / rho) * Math.exp(-t / rho)
          : ((share * tau) / (tau - rho)) * (Math.exp(-t / tau) - Math.exp(-t / rho)),
      );
      return -complianceAt(creep, Infinity) * Math.expm1(-t / rho) - lags;
    }),
  );
  const wanted = times.map((t) => grown(creep, t));
  const size = creep.length;
  const against = (i: number, of: (k: number) => number): number =>
    rows.reduce((sum, row, k) => sum + row[i] * of(k), 0);
  const shares =
    times.length === size
      ? solveDense(rows.flat(), size, wanted)
      : solveDense(
          creep.flatMap((_, i) => creep.map((__, j) => against(i, (k) => rows[k][j]))),
          size,
          creep.map((_, i) => against(i, (k) => wanted[k])),
        );
  return creep.map(({ time }, k) => ({ time, share: shares[k] }));
}

const termsOf = (E: number, { terms }: Creep): Term[] =>
  terms
    .map((term) => ({ time: term.time, share: 'modulus' in term ? term.modulus / E : term.coefficient }))
    .sort((a, b) => a.time - b.time);

/** The long-term modulus over E. */
export function lastingShare(E: number, given: Creep): number {
  const terms = termsOf(E, given);
  return given.type === 'relaxation' ? modulusAt(terms, Infinity) : 1 / complianceAt(terms, Infinity);
}

/** @throws AnalysisFailure where a fit has a modulus that is not positive. */
export function pronyOf(id: string, E: number, given: Creep): Prony {
  const terms = termsOf(E, given);
  if (given.type === 'relaxation') return { relaxation: terms, creep: convertExactly(terms, -1) };
  const { conversion, collocateAt = COLLOCATE_AT } = given;
  if (conversion === 'exact') return { creep: terms, relaxation: convertExactly(terms, 1) };
  const times =
    conversion === 'collocation' ? terms.map(({ time }) => collocateAt * time) : timesAround(terms, 10);
  const relaxation = fitted(terms, times);
  if (relaxation.every(({ share }) => share > 0) && modulusAt(relaxation, Infinity) > 0)
    return { creep: terms, relaxation };
  throw new AnalysisFailure(
    `The conversion of the creep constants of "${id}" gives a modulus that is not positive. Use the exact conversion.`,
  );
}
