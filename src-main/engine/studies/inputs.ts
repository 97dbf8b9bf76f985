/** What studies read of the model, and the limits that they share. */
import { compileFormula, type Formula } from '../../../src-shared/formula/formula.ts';
import type { Material } from '../../../src-shared/model/frame.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { MOST_INTERVALS } from '../../../src-shared/model/studies/timberBeam.ts';
import { greatestSize } from '../../../src-shared/results/samples.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { stepToFollow } from '../dynamics/timeFunctions.ts';
import { combine, type Rigidity } from '../materials/rigidity.ts';
import { studiedBeam } from './studiedBeam.ts';

export const TIMBER: Material = { id: 'Timber', E: 11e9, G: 0.69e9, density: 450 };

/** Up to this slope, taking sin θ for θ costs less than 1 %. */
export const MODERATE = 0.2;

/** The length and the stiffnesses of a study's beam. */
export function rigidityOfStudy(...given: Parameters<typeof studiedBeam>): { L: number; rigidity: Rigidity } {
  const { length, material, section } = studiedBeam(...given);
  return { L: length, rigidity: combine(material, section, 'the study') };
}

export function densityOf({ id, density }: Material): number {
  if (density) return density;
  throw new AnalysisFailure(`Material "${id}" has no mass, which the study needs. Give it a "density".`);
}

export const upTo = (end: number, steps: number): number[] =>
  Array.from({ length: steps + 1 }, (_, i) => (end * i) / steps);

/** A formula along a beam. One that is left out is zero. */
export interface Along {
  at(x: number, t?: number): number;
  slope(x: number): number;
}

/** Reading it fails the analysis wherever it is not a number. */
export function formulaAlong(model: Model, key: string, text: string | undefined, L: number): Along {
  const formula: Formula = compileFormula(text ?? '0', ['x', 'L', 't'], model.parameters);
  const [point, gradient] = [Float64Array.of(0, L, 0), new Float64Array(3)];
  const checked = (value: number, what: string): number => {
    if (Number.isFinite(value)) return value;
    const place = `x = ${rounded(point[0])} m and t = ${rounded(point[2])} s`;
    throw new AnalysisFailure(`The formula of "${key}" has no ${what} at ${place}.`);
  };
  return {
    at(x, t = 0) {
      point[0] = x;
      point[2] = t;
      return checked(formula.value(point), 'value');
    },
    slope(x) {
      point.set([x, L, 0]);
      formula.valueAndGradient(point, gradient);
      return checked(gradient[0], 'slope');
    },
  };
}

/** A spacing that would follow a function from 0 to `end`, where so many equal parts do not. */
export const spacingToFollow = (at: (x: number) => number, end: number, parts: number): number | undefined =>
  stepToFollow({ at: (x) => at(Math.min(x, end)), landmarks: [] }, end / parts, end);

/** A grid sees a formula only at its points, and so does the coarser one that checks it. */
export function warnOfNarrowFormula(
  key: string,
  { at }: Along,
  { L, intervals, times = [0] }: { L: number; intervals: number; times?: readonly number[] },
  warn: (message: string) => void,
): void {
  for (const time of times) {
    const spacing = spacingToFollow((x) => at(x, time), L, intervals);
    if (!spacing) continue;
    const wanted = Math.ceil(L / spacing);
    const advice =
      wanted > MOST_INTERVALS
        ? `Spread it out, since even ${MOST_INTERVALS} intervals are too few.`
        : `Use ${wanted} intervals, or spread it out.`;
    return warn(
      `The grid is too coarse to follow "${key}", so part of it is missed or overstated. ${advice}`,
    );
  }
}

/** Fails where a formula, given by its values along the beam, moves a clamp. */
export function refuseMovedClamp(key: string, values: readonly number[], clamps: readonly number[]): void {
  const greatest = greatestSize(values);
  const moved = clamps.find((at) => Math.abs(values[at]) > 1e-6 * greatest);
  if (moved === undefined) return;
  throw new AnalysisFailure(
    `"${key}" is ${rounded(values[moved])} at x = ${moved === 0 ? 0 : 'L'}, where the beam is clamped. It must be zero there.`,
  );
}

/** To three digits, for a message. */
export const rounded = (value: number): number => Number(value.toPrecision(3));

/** To three digits and no greater, so that a limit which is quoted can be typed in. */
export function roundedDown(value: number): number {
  const digit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return rounded(Math.floor(value / digit) * digit);
}

/** Whole steps, none longer than `step`. */
export const stepsIn = (duration: number, step: number): number =>
  Math.max(1, Math.ceil(duration / step - 1e-9));

/** Fails at once where a run would take more than `most` steps. */
export function refuseLongRun(duration: number, step: number, most: number, remedy: string): void {
  if (stepsIn(duration, step) <= most) return;
  const counted = (count: number): string => rounded(count).toLocaleString('en');
  throw new AnalysisFailure(
    `This would take ${counted(duration / step)} steps of ${rounded(step)} s, and the limit on this grid is ${counted(most)}. ` +
      `Use a duration of ${roundedDown(Math.floor(most) * step)} s or less, ${remedy}.`,
  );
}
