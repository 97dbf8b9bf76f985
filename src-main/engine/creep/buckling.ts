/**
 * Creep buckling, by the quasi-elastic test: the forces of the time t against the stiffness at the modulus E(t). A
 * structure that fails it magnifies any imperfection exponentially, however short the steps are. Forces that only
 * relax, as those of forming do, fall with E(t) and so pass it as they did at the start.
 */
import type { Model } from '../../../src-shared/model/model.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { formatTime } from '../dynamics/excitation.ts';
import type { FadingStep } from './fading.ts';
import { lastingShare } from './prony.ts';

/** Where this share of the modulus is not enough, usual steps miss a deflection by 1 % or more. */
const NEAR = 0.9;

/** A pinned bar stays straight, so no tangent shows that it buckles. */
export interface Strut {
  id: string;
  /** Of its material. */
  step: FadingStep;
  /** Its compression, over its Euler load at the instantaneous modulus. */
  thrust(): number;
}

export class CreepBuckling {
  private readonly steps: readonly FadingStep[];
  private readonly struts: readonly Strut[];
  private bowed: { id: string; time: number } | undefined;
  private nearAt: number | undefined;
  private unstableAt: number | undefined;

  constructor(steps: readonly FadingStep[], struts: readonly Strut[]) {
    [this.steps, this.struts] = [steps, struts];
  }

  /** Between two steps, where a softening changes the tangent and no force. */
  judge(time: number, isStable: () => boolean): void {
    const standsAt = (share: number): boolean => {
      for (const step of this.steps) step.softening = 1 - share * step.modulus;
      const stands = isStable();
      for (const step of this.steps) step.softening = 0;
      return stands;
    };
    const strut = this.struts.find(({ step, thrust }) => thrust() > step.modulus);
    if (strut) this.bowed ??= { id: strut.id, time };
    if (this.unstableAt !== undefined || standsAt(NEAR)) return;
    this.nearAt ??= time;
    if (!standsAt(1)) this.unstableAt = time;
  }

  warnings(): string[] {
    const { bowed } = this;
    if (!bowed) return this.ofWhole();
    return [
      ...this.ofWhole(),
      `Creep buckling: bar "${bowed.id}" buckles between its pins if its force at ${formatTime(bowed.time)} lasts that long, but truss bars and struts stay straight here. The results are not safe to use.`,
    ];
  }

  private ofWhole(): string[] {
    const { nearAt, unstableAt } = this;
    if (unstableAt !== undefined)
      return [
        `Creep buckling: the forces at ${formatTime(unstableAt)} make the structure unstable if they last that long. Any imperfection then grows, and the results are not safe to use.`,
      ];
    if (nearAt === undefined) return [];
    return [
      `At ${formatTime(nearAt)} the structure is within a tenth of creep buckling, where deflections depend strongly on imperfections and on the steps. Compare with a lower growth or shorter steps.`,
    ];
  }
}

/** For a buckling analysis that comes after creep. */
export function warnOfLastingLoad({ materials }: Model, warn: (message: string) => void): void {
  const shares = materials.flatMap(({ E, creep }) => (creep && E ? lastingShare(E, creep) : []));
  warn(
    `These factors are those of a sudden load on the crept shape. Under a load that lasts, creep can lower them to ${formatQuantity(Math.min(...shares), 'percent')} of that, as it does the modulus.`,
  );
}
