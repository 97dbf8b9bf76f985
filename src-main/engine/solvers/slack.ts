/**
 * Small motions about a state know nothing of going slack. So each cable, strut and support that can lift off is made
 * to keep one state: the one that it has, or for one that is just on the verge, the one that the change of load gives.
 * Linear statics lets every one of them take the state that it has at the end of that change.
 */
import { dot, subtract, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { directionOf } from '../elements/pinnedBar.ts';
import type { Stage } from '../structure/stage.ts';
import { Tangential } from './tangentModes.ts';

interface OneSided {
  /** In metres, positive where it acts, until `setActing` is called; and the change of that under some moves. */
  margin(): number;
  change(moves: Float64Array): number;
  /** In N/m, where it acts. */
  stiffness: number;
  setActing(acting: boolean): void;
  /** Where it is so stiff that a real force gives less than the usual verge: what rounding makes of its margin. */
  rounding?: number;
}

/** Of a typical element's length. */
const VERGE = 1e-9;
const ROUNDING = 8 * Number.EPSILON;
const MOST_ROUNDS = 50;
/** After this many rounds they switch one at a time, which ends most cycles. */
const ALL_AT_ONCE = 15;
const PROBE = 1e-3;
/** A force below this share of the greatest in them only steadies a structure that has play. */
const IDLE = 0.01;

function oneSidedOf({ assembly, pinnedBars, springs }: Stage, lever: number): OneSided[] {
  const { structure } = assembly;
  const bars = assembly.pinnedBars.flatMap((bar, index): OneSided | [] => {
    if (bar.kind === 'truss') return [];
    const { EA, pretension, nodes } = bar;
    const sign = bar.kind === 'cable' ? 1 : -1;
    return {
      margin: () => (sign * pinnedBars.elasticForce(structure, index) * bar.length) / EA,
      stiffness: EA / bar.length,
      change: (moves) =>
        sign *
        dot(directionOf(structure, bar), subtract(vectorAt(moves, nodes[1]), vectorAt(moves, nodes[0]))),
      setActing: (acting) =>
        Object.assign(bar, { kind: 'truss', EA: acting ? EA : 0, pretension: acting ? pretension : 0 }),
    };
  });
  const contacts = assembly.springs.flatMap((spring) => {
    const given = [...spring.stiffness];
    return [0, 1, 2]
      .filter((k) => (spring.lifts >> k) & 1)
      .map((k): OneSided => ({
        rounding: ROUNDING * Math.hypot(lever, ...vectorAt(structure.positions, spring.node)),
        stiffness: given[k],
        margin: () => -springs.stretches(structure, spring)[k],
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

/** What the stage's temperatures and moved supports add to each margin, with the free nodes held. */
function imposedOn(all: readonly OneSided[], stage: Stage): number[] {
  if (all.length === 0) return [];
  const start = stage.snapshot();
  const [ahead, behind] = [PROBE, -PROBE].map((step) => {
    stage.setFactor(start.factor + step);
    const margins = all.map((one) => one.margin());
    stage.restore(start);
    return margins;
  });
  return ahead.map((margin, k) => (margin - behind[k]) / (2 * PROBE));
}

interface KeptStates {
  count: number;
  /**
   * With `freely`, not only those on the verge take the state that the whole change of load gives. Then `stuck` says
   * that idle ones are left acting, since the structure would be loose without them.
   */
  settle(freely?: boolean): { tangential: Tangential; stuck: boolean };
}

/** Alters the stage's assembly. */
export function keepStates(stage: Stage, lever: number): KeptStates {
  const all = oneSidedOf(stage, lever);
  const verge = VERGE * lever;
  const [margins, imposed] = [all.map((one) => one.margin()), imposedOn(all, stage)];
  const first = margins.map((margin) => margin > -verge);
  const acting = [...first];
  all.forEach((one, k) => one.setActing(acting[k]));
  const flip = (which: readonly number[]): void =>
    which.forEach((k) => all[k].setActing((acting[k] = !acting[k])));
  const settle: KeptStates['settle'] = (freely = false) => {
    const tangentialNow = (): Tangential => {
      const tangential = new Tangential(stage);
      tangential.rebalances = freely && acting.some((state, k) => state !== first[k]);
      return tangential;
    };
    let refusal = '';
    /** Nothing, and no change, where that would leave no stable tangent. */
    const flipped = (which: readonly number[]): Tangential | undefined => {
      flip(which);
      try {
        return tangentialNow();
      } catch (error) {
        if (!freely || !(error instanceof AnalysisFailure)) throw error;
        refusal = error.message;
        flip(which);
        return undefined;
      }
    };
    let tangential = tangentialNow();
    if (all.length === 0) return { tangential, stuck: false };
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { forces: moves } = tangential.equations.unknowns.expand(tangential.rate(stage));
      const ends = all.map((one, k) => margins[k] + imposed[k] + one.change(moves));
      const wrong = all.flatMap((one, k) => {
        const near = one.rounding ?? verge;
        const wanted = ends[k] > (acting[k] ? -near : verge);
        return wanted !== acting[k] && (freely || (first[k] && margins[k] < near)) ? k : [];
      });
      if (wrong.length === 0) return { tangential, stuck: false };
      const one = [wrong.find((k) => !acting[k]) ?? wrong[0]];
      const next = (round < ALL_AT_ONCE && wrong.length > 1 ? flipped(wrong) : undefined) ?? flipped(one);
      if (next) {
        tangential = next;
        continue;
      }
      const greatest = all.reduce((most, { stiffness }, k) => Math.max(most, stiffness * margins[k]), 0);
      if (wrong.every((k) => Math.abs(ends[k]) * all[k].stiffness <= IDLE * greatest))
        return { tangential: tangentialNow(), stuck: true };
      const cause = refusal.includes('mechanism')
        ? refusal
        : 'What is left is a mechanism, or is unstable. Use nonlinear statics.';
      throw new AnalysisFailure(`Cables, struts or supports go slack under this load. ${cause}`);
    }
    throw new AnalysisFailure(
      'Cables, struts or supports keep going slack and taut by turns. Use nonlinear statics.',
    );
  };
  return { count: all.length, settle };
}
