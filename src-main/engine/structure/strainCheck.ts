/** Whether the elements of a solved assembly are still within their assumptions. */
import { AnalysisFailure } from '../analyses/context.ts';
import type { Rod } from '../elements/rod.ts';
import type { PartLoad } from './loading.ts';
import type { Stage } from './stage.ts';

/** A rod is accurate to about 0.1 % up to this root sum of squares of its end angles, and this N L²/EI. */
const FINE_ANGLE = 0.2;
const FINE_THRUST = 1;
/** A beam-column without loads along it is exact for any thrust, short of buckling between fixed ends. */
const FINE_EXACT_THRUST = 3.7;
/** A fibre beam has only the thrust on its chord, which puts a buckling load out by a twelfth of this. */
const FINE_CHORD_THRUST = 0.1;
/** And up to this phase of the wave in which a moment makes it twist and bend sideways. */
const FINE_TIPPING = 0.2;
/** Beyond this many times any of them, errors can pass 1 %. */
const COARSE = 3;
/** A lath cannot be divided. Beyond this phase its torsion, and the limit load of its shell, can be out by a tenth. */
const COARSE_LATH_TIPPING = 1.2;

const LARGE_STRAIN = 0.02;
const ABSURD_STRAIN = 0.2;

/** The N L²/EI up to which a rod counts as fine. `loaded` is whether it has loads along it. */
function fineThrust(formulation: Rod['formulation'], N: number, loaded: boolean): number {
  if (formulation === 'fibre') return N < 0 ? FINE_CHORD_THRUST : Infinity;
  return formulation === 'beamColumn' && !loaded ? FINE_EXACT_THRUST : FINE_THRUST;
}

/** For each part, how many times shorter its rods would have to be to count as fine. */
export function coarsenessOf({ assembly, rods: group, from, to }: Stage): number[] {
  const { structure, rods, parts, shell } = assembly;
  const [forces, angles] = [group.stresses(structure), group.angles(structure)];
  const isLoaded = (load: PartLoad | undefined): boolean =>
    Boolean(load?.spans.length || load?.points.length);
  const greater = (at: number): number => Math.max(Math.abs(forces[at]), Math.abs(forces[at + 1]));
  const ofRod = (rod: number, part: number): number => {
    const { length, EIy, EIz, GJ, formulation, plane } = rods[rod];
    const N = forces[6 * rod];
    // A taut rod is stiff, and matters less than one that is about to buckle.
    const thrust = ((N < 0 ? -N : N / 16) * length * length) / Math.min(EIy, EIz);
    const fine = fineThrust(formulation, N, isLoaded(from.parts[part]) || isLoaded(to.parts[part]));
    const tipping = plane
      ? 0
      : length *
        Math.max(
          greater(6 * rod + 2) / Math.sqrt(EIz * GJ),
          greater(6 * rod + 4) / Math.sqrt(EIy * GJ),
          Math.abs(forces[6 * rod + 1]) / Math.sqrt(EIy * EIz),
        );
    const relaxed = group.plain ? 1 : group.lawOf(rod).relaxed;
    const fineTipping = part < (shell?.bars ?? 0) ? COARSE_LATH_TIPPING / COARSE : FINE_TIPPING;
    const bending = Math.max(angles[rod] / FINE_ANGLE, tipping / fineTipping);
    return Math.max(bending / relaxed, Math.sqrt(thrust / fine / relaxed));
  };
  return parts.map((part, k) => part.rods.reduce((most, rod) => Math.max(most, ofRod(rod, k)), 0));
}

const worstOf = (values: readonly number[]): number =>
  values.reduce((best, value, k) => (value > values[best] ? k : best), 0);

/** Warns of elements that are too long or too strained. @throws AnalysisFailure where strains make no sense. */
export function checkStrains(
  stage: Stage,
  warn: (message: string) => void,
  coarseness: readonly number[] = coarsenessOf(stage),
): void {
  const { structure, rods, pinnedBars, parts, shell } = stage.assembly;
  if (parts.length === 0) return;
  const coarsest = worstOf(coarseness);
  if (coarseness[coarsest] > COARSE) {
    const ofShell = shell && (coarsest < shell.bars || coarsest >= parts.length - shell.added.length);
    const cure = ofShell ? 'Reduce the spacing.' : 'Give it more divisions.';
    warn(`"${parts[coarsest].id}" bends too much within one element for its forces to be accurate. ${cure}`);
  }

  const forces = stage.rods.stresses(structure);
  const strains = parts.map(({ rods: own, pinnedBar }) =>
    pinnedBar === undefined
      ? own.reduce((most, rod) => Math.max(most, Math.abs(forces[6 * rod]) / rods[rod].EA), 0)
      : Math.abs(stage.pinnedBars.force(structure, pinnedBar)) / pinnedBars[pinnedBar].EA,
  );
  const worst = worstOf(strains);
  const finding = `"${parts[worst].id}" has an axial strain of ${(100 * strains[worst]).toFixed(1)} %, but the method assumes small strains. Check the loads and their units.`;
  if (strains[worst] > ABSURD_STRAIN && parts[worst].pinnedBar === undefined)
    throw new AnalysisFailure(finding);
  if (strains[worst] > LARGE_STRAIN) warn(finding);
}
