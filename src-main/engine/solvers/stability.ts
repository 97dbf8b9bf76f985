/** Tests an equilibrium that relaxation has found, since a symmetric structure rests just as well on a knife's edge. */
import type { Figure } from '../../../src-shared/results/blocks.ts';
import type { CaseResult } from '../../../src-shared/results/results.ts';
import { poseOf, strikePose } from '../structure/structure.ts';
import type { Equations } from './equations.ts';
import { correct, descend, unlessBrokenDown, type NewtonOptions } from './newton.ts';

export interface Verdict {
  /** Nothing where it cannot be judged. */
  stable: boolean | undefined;
  /** Whether the structure was moved on from an unstable state. */
  left: boolean;
}

export const stabilityOf = (stable: boolean | undefined): NonNullable<CaseResult['stability']> =>
  stable === undefined ? 'notJudged' : stable ? 'stable' : 'unstable';

export const stabilityName = (stable: boolean | undefined): string =>
  ({ notJudged: 'Not judged', stable: 'Stable', unstable: 'Unstable' })[stabilityOf(stable)];

export const stabilityFigure = (stable: boolean | undefined): Figure => ({
  label: 'Stability',
  value: stabilityName(stable),
});

/** Judges the structure's present state. If that is unstable and it `mayLeave`, it is moved to a stable one. */
export function judge(equations: Equations, options: NewtonOptions, mayLeave: boolean): Verdict {
  if (!equations.conservative) return { stable: undefined, left: false };
  const { structure } = equations;
  const pose = poseOf(structure);
  equations.residual();
  let negative = unlessBrokenDown(() => equations.linearise().negative);
  // What relaxation leaves unbalanced can tip a neutral motion either way.
  if (negative !== 0)
    negative =
      correct(equations, new Float64Array(equations.unknowns.size), options)?.linear.negative ?? negative;
  strikePose(structure, pose);
  if (!negative) return { stable: negative === 0 || undefined, left: false };
  if (mayLeave && descend(equations, options)?.linear.negative === 0) return { stable: true, left: true };
  strikePose(structure, pose);
  return { stable: false, left: false };
}
