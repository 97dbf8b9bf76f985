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

export class CreepBuckling {
  private readonly steps: readonly FadingStep[];
  private nearAt: number | undefined;
  private unstableAt: number | undefined;

  constructor(steps: readonly FadingStep[]) {
    this.steps = steps;
  }

  /** Between two steps, where a softening changes the tangent and no force. */
  judge(time: number, isStable: () => boolean): void {
    const standsAt = (share: number): boolean => {
      for (const step of this.steps) step.softening = 1 - share * step.modulus;
      const stands = isStable();
      for (const step of this.steps) step.softening = 0;
      return stands;
    };
    if (this.unstableAt !== undefined || standsAt(NEAR)) return;
    this.nearAt ??= time;
    if (!standsAt(1)) this.unstableAt = time;
  }

  warnings(): string[] {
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
