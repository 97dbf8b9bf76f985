/**
 * A lath has one cubic between its joints, which puts its own buckling load up to 22 % too high. So each mode's
 * factor is found again as the one at which that mode has no stiffness, with the exact stability functions in every
 * rod of the shell. As with any Rayleigh quotient, what error is left is of second order, and on the high side.
 */
import { narrowed } from '../../../src-shared/bisection.ts';
import { stabilityFunctions } from '../elements/beamColumn.ts';
import type { Stage } from '../structure/stage.ts';
import type { Equations } from './equations.ts';

/** Differences are taken over a motion of this many radians. */
const SMALL = 1e-6;
/** These leave less than 10⁻⁷ of the factor. */
const HALVINGS = 24;

export interface Mode {
  factor: number;
  vector: Float64Array;
  /** Twice its energy at the factor 0. */
  stiffness: number;
}

/** `thrustAt` gives the compression in a part at a factor. */
export function exactFactor(
  stage: Stage,
  equations: Equations,
  { factor, vector, stiffness }: Mode,
  thrustAt: (part: number, factor: number) => number,
): number {
  const { structure, parts, rods, shell } = stage.assembly;
  if (!shell) return factor;
  const laths = [...parts.keys()].filter(
    (k) => (k < shell.bars || k >= parts.length - shell.added.length) && parts[k].rods.length > 0,
  );
  const strains = (): number[][] => laths.map((k) => stage.rods.strainsOf(structure, parts[k].rods[0]));
  const [start, step, still] = [stage.snapshot(), SMALL / equations.distortion(vector), strains()];
  equations.move(vector, step);
  const turns = strains().map((moved, i) => moved.map((strain, k) => (strain - still[i][k]) / step));
  stage.restore(start);

  const functions = new Float64Array(6);
  const stiffnessAt = (trial: number): number =>
    laths.reduce(
      (sum, part, i) => {
        const { length, EIy, EIz } = rods[parts[part].rods[0]];
        for (let k = 2; k < 6; k += 2) {
          const [EI, first, second] = [k === 2 ? EIy : EIz, turns[i][k], turns[i][k + 1]];
          const x = (thrustAt(part, trial) * length * length) / (4 * EI);
          stabilityFunctions(x, 0, functions, 0);
          const [even, odd] = [functions[0] - (1 - x / 3), functions[3] - (3 - x / 5)];
          sum += (EI / length) * (even * (first - second) ** 2 + odd * (first + second) ** 2);
        }
        return sum;
      },
      stiffness * (1 - trial / factor),
    );
  return narrowed((trial) => stiffnessAt(trial) > 0, 0, factor, HALVINGS)[1];
}
