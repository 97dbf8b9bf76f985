/** Whether the elements of a solved assembly are still within their assumptions. */
import { AnalysisFailure } from '../analyses/context.ts';
import { axialForce } from '../elements/pinnedBar.ts';
import { RodGroup } from '../elements/rod.ts';
import type { Assembly } from './assembly.ts';

/** A rod is accurate to about 0.1 % up to this root sum of squares of its end angles, and this N L²/EI. */
const FINE_ANGLE = 0.2;
const FINE_THRUST = 1;
/** Beyond this many times either, errors can pass 1 %. */
const COARSE = 3;

const LARGE_STRAIN = 0.02;
const ABSURD_STRAIN = 0.2;

/** For each part, how many times shorter its rods would have to be to count as fine. */
export function coarsenessOf({ structure, rods, parts }: Assembly): number[] {
  const group = new RodGroup(structure, rods);
  const ofRod = (rod: number): number => {
    const { N, angle } = group.strain(structure, rod);
    const { length, EIy, EIz } = rods[rod];
    // A taut rod is stiff, and matters less than one that is about to buckle.
    const thrust = ((N < 0 ? -N : N / 16) * length * length) / Math.min(EIy, EIz);
    return Math.max(angle / FINE_ANGLE, Math.sqrt(thrust / FINE_THRUST));
  };
  return parts.map((part) => Math.max(0, ...part.rods.map(ofRod)));
}

const worstOf = (values: readonly number[]): number =>
  values.reduce((best, value, k) => (value > values[best] ? k : best), 0);

/** Warns of elements that are too long or too strained. @throws AnalysisFailure where strains make no sense. */
export function checkStrains(assembly: Assembly, warn: (message: string) => void): void {
  const { structure, rods, pinnedBars, parts, shell } = assembly;
  if (parts.length === 0) return;
  const coarseness = coarsenessOf(assembly);
  const coarsest = worstOf(coarseness);
  if (coarseness[coarsest] > COARSE) {
    const cure = coarsest < (shell?.bars ?? 0) ? 'Reduce the spacing.' : 'Give it more divisions.';
    warn(`"${parts[coarsest].id}" bends too much within one element for its forces to be accurate. ${cure}`);
  }

  const group = new RodGroup(structure, rods);
  const strains = parts.map(({ rods: own, pinnedBar }) =>
    pinnedBar === undefined
      ? Math.max(...own.map((rod) => Math.abs(group.strain(structure, rod).N) / rods[rod].EA))
      : Math.abs(axialForce(structure, pinnedBars[pinnedBar])) / pinnedBars[pinnedBar].EA,
  );
  const worst = worstOf(strains);
  const finding = `"${parts[worst].id}" has an axial strain of ${(100 * strains[worst]).toFixed(1)} %, but the method assumes small strains. Check the loads and their units.`;
  if (strains[worst] > ABSURD_STRAIN && parts[worst].pinnedBar === undefined)
    throw new AnalysisFailure(finding);
  if (strains[worst] > LARGE_STRAIN) warn(finding);
}
