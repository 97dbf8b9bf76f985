/** Linear springs to the ground, in global axes. A rotational one resists that component of the rotation vector. */
import { subtract, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { rotationBetween } from '../structure/rotation.ts';
import type { ElementGroup } from '../structure/groups.ts';
import type { Actions, Pose, StiffnessBounds, Structure } from '../structure/structure.ts';

export interface SupportSpring {
  node: number;
  /** For each of the six degrees of freedom. */
  stiffness: number[];
}

export class SupportSpringGroup implements ElementGroup {
  private readonly springs: readonly SupportSpring[];
  private readonly rest: Pose;

  constructor(springs: readonly SupportSpring[], rest: Pose) {
    this.springs = springs;
    this.rest = rest;
  }

  addActions({ positions, frames, firstFrame }: Structure, { forces, moments }: Actions): void {
    for (const { node, stiffness } of this.springs) {
      const moved = subtract(vectorAt(positions, node), vectorAt(this.rest.positions, node));
      for (let k = 0; k < 3; k++) forces[3 * node + k] -= stiffness[k] * moved[k];
      if (stiffness[3] + stiffness[4] + stiffness[5] === 0) continue;
      const turned = rotationBetween(this.rest.frames, frames, firstFrame[node]);
      for (let k = 0; k < 3; k++) moments[3 * firstFrame[node] + k] -= stiffness[3 + k] * turned[k];
    }
  }

  addStiffnessBounds({ firstFrame }: Structure, bounds: StiffnessBounds): void {
    for (const { node, stiffness } of this.springs) {
      for (let k = 0; k < 3; k++) bounds.nodes[6 * node + k] += stiffness[k];
      bounds.frames[firstFrame[node]] += Math.max(...stiffness.slice(3));
    }
  }
}
