/**
 * Small motions about a state know nothing of going slack. So each cable, strut and support that can lift off is made
 * to keep one state: the one that it has, or for one that is just on the verge, the one that the change of load gives.
 */
import { dot, subtract, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { directionOf, spanOf } from '../elements/pinnedBar.ts';
import type { Stage } from '../structure/stage.ts';
import { Tangential } from './tangentModes.ts';

interface OneSided {
  /** In metres, positive where it acts; and the change of that under some moves. */
  margin: number;
  change(moves: Float64Array): number;
  setActing(acting: boolean): void;
}

/** Of a typical element's length. */
const VERGE = 1e-9;
const MOST_ROUNDS = 50;

function oneSidedOf({ assembly, pinnedBars, springs }: Stage): OneSided[] {
  const { structure } = assembly;
  const bars = assembly.pinnedBars.flatMap((bar, index): OneSided | [] => {
    if (bar.kind === 'truss') return [];
    const { EA, pretension, nodes } = bar;
    const sign = bar.kind === 'cable' ? 1 : -1;
    return {
      margin: (sign * pinnedBars.elasticForce(structure, index) * spanOf(structure, bar)) / EA,
      change: (moves) =>
        sign *
        dot(directionOf(structure, bar), subtract(vectorAt(moves, nodes[1]), vectorAt(moves, nodes[0]))),
      setActing: (acting) =>
        Object.assign(bar, { kind: 'truss', EA: acting ? EA : 0, pretension: acting ? pretension : 0 }),
    };
  });
  const contacts = assembly.springs.flatMap((spring) => {
    const [gaps, given] = [springs.stretches(structure, spring), [...spring.stiffness]];
    return [0, 1, 2]
      .filter((k) => (spring.lifts >> k) & 1)
      .map((k): OneSided => ({
        margin: -gaps[k],
        change: (moves) => -dot(spring.axes[k], vectorAt(moves, spring.node)),
        setActing: (acting) =>
          Object.assign(spring, {
            lifts: acting ? spring.lifts & ~(1 << k) : spring.lifts | (1 << k),
            stiffness: spring.stiffness.with(k, acting ? given[k] : 0),
          }),
      }));
  });
  return [...bars, ...contacts];
}

/** Alters the stage's assembly. Says whether it has any such element, and whether the whole change would switch one. */
export function keepStates(
  stage: Stage,
  lever: number,
): { count: number; settle(): { tangential: Tangential; switches: boolean } } {
  const all = oneSidedOf(stage);
  const verge = VERGE * lever;
  let acting = all.map(({ margin }) => margin > -verge);
  all.forEach((one, k) => one.setActing(acting[k]));
  const settle = (): { tangential: Tangential; switches: boolean } => {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const tangential = new Tangential(stage);
      if (all.length === 0) return { tangential, switches: false };
      const { forces: moves } = tangential.equations.unknowns.expand(tangential.rate(stage));
      const wanted = all.map((one, k) => one.margin + one.change(moves) > (acting[k] ? -verge : verge));
      const next = all.map(({ margin }, k) => (Math.abs(margin) < verge ? wanted[k] : acting[k]));
      if (next.every((state, k) => state === acting[k]))
        return { tangential, switches: wanted.some((state, k) => state !== acting[k]) };
      acting = next;
      all.forEach((one, k) => one.setActing(next[k]));
    }
    throw new AnalysisFailure(
      'Cables, struts or supports keep going slack and taut by turns. Use nonlinear statics.',
    );
  };
  return { count: all.length, settle };
}
