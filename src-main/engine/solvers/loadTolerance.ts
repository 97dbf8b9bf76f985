/** How closely a change of loading must be balanced: to a share of that change, and never of what was there before. */
import { restraintsOf } from '../results/equilibrium.ts';
import type { Assembly } from '../structure/assembly.ts';
import { LoadGroup, lumpedLoads, type AssemblyGroups, type Loading } from '../structure/loading.ts';
import { extentOf, nodeCount } from '../structure/structure.ts';

/** The residuals of all nodes together stay below this share of the whole change in load. */
const OF_WHOLE = 1e-5;
/** And below this share of its smallest component, which may be the nudge that picks a way to buckle. */
const OF_SMALLEST = 1e-3;
/** Of the softest element's EA. Forces below this are round-off. */
const FLOOR = 1e-14;

/** The sum of the sizes of each of the six components, with moments over the structure's extent. */
function componentSums(values: Float64Array, extent: number): number[] {
  const sums = [0, 0, 0, 0, 0, 0];
  values.forEach((value, k) => (sums[k % 6] += Math.abs(value) / (k % 6 < 3 ? 1 : extent)));
  return sums;
}

/**
 * Returns the tolerance for the structure's present state and loads.
 * It depends on that state where supports move, since only the reactions show how hard they push.
 */
export function toleranceOfChange(
  assembly: Assembly,
  groups: AssemblyGroups,
  from: Loading,
  change: Loading,
): (loads: LoadGroup) => number {
  const { structure, rods, pinnedBars } = assembly;
  const extent = extentOf(structure) || 1;
  const nodes = nodeCount(structure);
  const floor = FLOOR * [...rods, ...pinnedBars].reduce((least, { EA }) => Math.min(least, EA), 1e9);
  const sums = componentSums(lumpedLoads(assembly, change), extent);
  const whole =
    sums.reduce((a, b) => a + b) || pinnedBars.reduce((sum, { pretension }) => sum + pretension, 0);
  const ofLoads = Math.min(
    OF_WHOLE * whole || Infinity,
    ...sums.filter((sum) => sum > 1e-9 * whole).map((sum) => OF_SMALLEST * sum),
  );
  if (!change.imposed.some(Boolean)) return () => Math.max(floor, ofLoads < Infinity ? ofLoads / nodes : 0);

  const before = restraintsOf(assembly, groups, new LoadGroup(assembly, from));
  return (loads) => {
    const pushes = componentSums(
      restraintsOf(assembly, groups, loads).map((value, k) => value - before[k]),
      extent,
    );
    const ofMoves = OF_WHOLE * pushes.reduce((a, b) => a + b);
    return Math.max(floor, Math.min(ofMoves, ofLoads) / nodes);
  };
}
