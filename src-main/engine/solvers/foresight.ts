/**
 * Stresses as unknowns of their own, for Newton's method on slender elements.
 *
 * A correction moves nodes along straight lines, so a lath that turns is stretched, and far more force arises in it
 * than it will ever carry. The residual must hold that force, since the next correction is to take it out. But in the
 * tangent it would swamp the stiffness in bending. So the tangent takes the stresses that the last correction foresaw,
 * to first order. This is Newton's method on the mixed equations. It has the same solutions, and its number of
 * iterations hardly grows with slenderness.
 */
import { dot } from '../linalg/vectors.ts';
import { compiled } from '../loops/compiled.ts';
import { actionsOf, reversedNode } from '../structure/groups.ts';
import { moveStructure, type Motion } from '../structure/motion.ts';
import { noActions, poseOf, strikePose, type Structure } from '../structure/structure.ts';
import type { Equations, Stresses, Tangent } from './equations.ts';
import { unlessBrokenDown, type NewtonOptions } from './newton.ts';

/** Slopes are taken over this share of a correction. */
const STEP = 1 / 16384;

/** For a start whose own stresses are mostly those of misfit. */
const noStresses = ({ structure, groups }: Equations): Stresses => ({
  actions: noActions(structure),
  within: groups.map((group) => group.stresses?.(structure).fill(0)),
});

/** Overwrites `near`. */
function extend(near: Float64Array, from: Float64Array, here: Float64Array, share: number): void {
  for (let k = 0; k < near.length; k++)
    near[k] = from[k] + share * (here[k] + (near[k] - here[k]) / STEP - from[k]);
}

const loopsFor = compiled({ extend });

/**
 * The stresses after a share of a correction to the state of the last residual, whose tangent had those `before`.
 * `near` is a copy of the structure to work in.
 */
function foresee(
  equations: Equations,
  before: Stresses,
  motion: Motion,
  share: number,
  near: Structure,
): Stresses {
  const { structure, groups } = equations;
  const { extend } = loopsFor(structure.fixed.length);
  strikePose(near, structure);
  moveStructure(near, motion, STEP);
  const actions = actionsOf(near, groups);
  for (const key of ['forces', 'moments'] as const)
    extend(actions[key], before.actions[key], equations.actions[key], share);
  const within = groups.map((group, k) => {
    if (!group.stresses) return undefined;
    const [here, ahead] = [group.stresses(structure), group.stresses(near)];
    extend(ahead, before.within[k] ?? here, here, share);
    return ahead;
  });
  return { actions, within };
}

/** Steps are in radians. After one that is `near`, the drag is dropped. */
const HASTE = { iterations: 40, step: 0.3, near: 0.02 };

export interface HasteOptions extends Required<NewtonOptions> {
  /** After a last correction below this, in radians, its tangent stands for that of the equilibrium. */
  trusted: number;
  /** How many indefinite tangents it may pass on its way. */
  stumbles: number;
}

/**
 * A descent with the stresses that each correction foresees. It gives up where `descend` would have to choose a way
 * out of an unstable state, and then leaves the structure anywhere.
 * @returns Whether it has reached a stable equilibrium.
 */
export function hasten(equations: Equations, options: HasteOptions): boolean {
  const { structure, groups, scales } = equations;
  const attempt = (): boolean => {
    const near = { ...structure, ...poseOf(structure) };
    let stresses = noStresses(equations);
    let tangent: Tangent | undefined;
    for (let turn = 1, drag = 0, last = Infinity, stumbles = 0; turn <= HASTE.iterations; turn++) {
      const residual = equations.residual();
      if (!Number.isFinite(equations.greatest.residual) || equations.lost !== undefined) return false;
      options.onIteration(equations.greatest.residual);
      const balanced = equations.isWithin(options.tolerance);
      if (balanced && last < options.trusted) return true;
      tangent = equations.tangent(balanced ? undefined : stresses, tangent);
      let linear = equations.linearise(tangent, balanced ? 0 : drag);
      if (balanced || linear.negative > 0) {
        linear.release();
        if (balanced || ++stumbles > options.stumbles) return linear.negative === 0;
        const least = equations.stiffnesses.reduce(
          (low, k, i) => Math.min(low, k / scales[i] ** 2),
          Infinity,
        );
        do {
          drag = Math.max(8 * drag, 1e-4 * least);
          linear = equations.linearise(tangent, drag);
          if (linear.negative > 0) linear.release();
        } while (linear.negative > 0);
      }
      const change = linear.solve(residual);
      linear.release();
      const motion = equations.unknowns.expand(change);
      const size = equations.distortionBy(motion);
      const share = Math.min(1, HASTE.step / size);
      stresses = foresee(equations, stresses, motion, share, near);
      equations.moveBy(motion, share);
      // The first tangent has no stresses, and so says nothing of stability.
      last = drag > 0 || turn === 1 ? Infinity : size;
      const fitting = Math.abs(dot(residual, change)) / (share * equations.inner(change, change));
      drag = share < 0.5 ? Math.max(drag, fitting / 2) : size < HASTE.near ? 0 : drag / 4;
    }
    return false;
  };
  return unlessBrokenDown(attempt) === true && reversedNode(structure, groups) === undefined;
}
