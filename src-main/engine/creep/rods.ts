/**
 * Creep of a cubic rod. Its stretch along the curve, its twist, and the sum and difference of the end angles in each
 * plane have a stiffness each, and so fade each by itself. What has crept goes into the strains at rest, which makes
 * the rod a shallow arch with its instantaneous stiffness. Shear and twist creep as bending does.
 */
import type { Rod, RodGroup } from '../elements/rod.ts';
import { bowOf, bowSlope, RodLaw, shearRatio } from '../elements/rodLaws.ts';
import type { Assembly } from '../structure/assembly.ts';
import { Fading, type Creeping } from './fading.ts';

export const ROD_FORCES = 6;
const NONE = [0, 0, 0, 0, 0, 0];

const [trial, flow, stressed] = [new Float64Array(6), new Float64Array(6), new Float64Array(36)];
const shifted = [...NONE];

class CreepingLaw extends RodLaw {
  private readonly fading: Fading;
  private readonly stiffnesses: number[];
  /** The work of the locked forces on what has crept. The rod counts it as energy, but it is lost. */
  private spent = 0;

  constructor(rod: Rod, fading: Fading) {
    super(rod, rod.length, rod.formulation ?? 'rod');
    const [swayY, swayZ] = [0, 1].map((plane) => 3 / (1 + shearRatio(rod, rod.length, plane)));
    const { axial, twist, bendY, bendZ } = this;
    this.stiffnesses = [axial, twist, swayY * bendY, bendY, swayZ * bendZ, bendZ];
    this.fading = fading;
  }

  override respond(strains: Float64Array, forces: Float64Array, tangent?: Float64Array): number {
    const { rest } = this;
    const { softening } = this.fading.step;
    if (softening === 0) return super.respond(strains, forces, tangent) - this.spent;
    this.findFlow(strains);
    this.rest = this.addFlow(rest ?? NONE, shifted);
    const energy = super.respond(strains, forces, tangent) - this.spent - this.spending();
    this.rest = rest;
    if (!tangent) return energy;
    this.stressTangent(forces, stressed);
    for (let k = 0; k < 36; k++) tangent[k] += softening * (stressed[k] - tangent[k]);
    return energy;
  }

  loss(strains: readonly number[]): number {
    this.findFlow(strains);
    return this.stiffnesses.reduce((sum, stiffness, k) => sum + this.fading.loss(k, trial[k]) / stiffness, 0);
  }

  commit(strains: readonly number[], rod: Rod): void {
    this.findFlow(strains);
    trial.forEach((force, k) => this.fading.commit(k, force));
    this.spent += this.spending();
    this.relaxed = this.fading.step.modulus;
    // The law's own strains at rest may include those of heat.
    this.rest = this.addFlow(this.rest ?? NONE, [...NONE]);
    rod.crept = (rod.crept ?? NONE).map((strain, k) => strain + flow[k]);
    rod.rest = this.addFlow(rod.rest ?? NONE, [...NONE]);
  }

  /** Writes `trial`, and `flow`: the strains that creep in this step. */
  private findFlow(strains: ArrayLike<number>): void {
    const { length, stiffnesses, fading, rest = NONE, locked = NONE } = this;
    let stretch = strains[0] - rest[0];
    for (let k = 2; k < 6; k++) stretch += bowSlope(length, rest, k) * (strains[k] - rest[k]);
    if (this.formulation === 'rod') stretch += (stretch * stretch) / (2 * length);
    trial[1] = stiffnesses[1] * (strains[1] - rest[1]);
    for (let k = 2; k < 6; k += 2) {
      const [first, second] = [strains[k] - rest[k], strains[k + 1] - rest[k + 1]];
      trial[k] = stiffnesses[k] * (first + second) + (locked[k] + locked[k + 1]) / 2;
      trial[k + 1] = stiffnesses[k + 1] * (first - second) + (locked[k] - locked[k + 1]) / 2;
      const sway = (stiffnesses[k] / (3 * stiffnesses[k + 1])) * (first + second);
      stretch += length * ((sway * sway) / 40 + (first - second) ** 2 / 24);
    }
    trial[0] = stiffnesses[0] * stretch;
    for (let k = 0; k < 6; k++) flow[k] = fading.relief(k, trial[k]) / stiffnesses[k];
    for (let k = 2; k < 6; k += 2)
      [flow[k], flow[k + 1]] = [(flow[k] + flow[k + 1]) / 2, (flow[k] - flow[k + 1]) / 2];
  }

  private spending(): number {
    return this.locked?.reduce((sum, force, k) => sum + force * flow[k], 0) ?? 0;
  }

  private addFlow(rest: readonly number[], sum: number[]): number[] {
    for (let k = 0; k < 6; k++) sum[k] = rest[k] + flow[k];
    sum[0] -= bowOf(this.length, sum) - bowOf(this.length, rest);
    return sum;
  }
}

/** Puts the law of creep in the place of a rod's own. */
export function creepingRod(
  { structure, rods }: Assembly,
  group: RodGroup,
  index: number,
  fading: Fading,
): Creeping {
  const { rest, locked } = group.lawOf(index);
  const law = Object.assign(new CreepingLaw(rods[index], fading), { rest, locked });
  group.replaceLaw(index, law);
  return {
    loss: () => law.loss(group.strainsOf(structure, index)),
    commit: () => law.commit(group.strainsOf(structure, index), rods[index]),
  };
}
