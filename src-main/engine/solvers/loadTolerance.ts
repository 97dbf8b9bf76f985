/** How closely a change of loading must be balanced: to a share of that change, and never of what was there before. */
import { actionsByNode, restraintsOf } from '../results/equilibrium.ts';
import type { Stage } from '../structure/stage.ts';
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
 * Returns the tolerance for the stage's present state. It depends on that state where supports move or members are
 * heated, since only the reactions show how hard that pushes.
 */
export function toleranceOfChange(stage: Stage): () => number {
  const { structure, rods, pinnedBars } = stage.assembly;
  const extent = extentOf(structure) || 1;
  const nodes = nodeCount(structure);
  const floor = FLOOR * [...rods, ...pinnedBars].reduce((least, { EA }) => Math.min(least, EA), 1e9);
  const [before, after] = [0, 1].map((factor) => {
    stage.scaleLoads(factor);
    return actionsByNode(structure, stage.loads);
  });
  stage.scaleLoads(0);
  const sums = componentSums(
    after.map((value, k) => value - before[k]),
    extent,
  );
  const whole =
    sums.reduce((a, b) => a + b) || pinnedBars.reduce((sum, { pretension }) => sum + pretension, 0);
  const nodal = componentSums(
    stage.to.nodal.map((value, k) => value - stage.from.nodal[k]),
    extent,
  );
  const ofLoads = Math.min(
    OF_WHOLE * whole || Infinity,
    ...[...sums.slice(0, 3), ...nodal].filter((sum) => sum > 1e-6 * whole).map((sum) => OF_SMALLEST * sum),
  );
  const heats = [...stage.from.parts, ...stage.to.parts].some((load) => load?.strains.some(Boolean));
  if (!stage.movesSupports && !heats) return () => Math.max(floor, ofLoads < Infinity ? ofLoads / nodes : 0);

  const held = restraintsOf(stage);
  return () => {
    const pushes = componentSums(
      restraintsOf(stage).map((value, k) => value - held[k]),
      extent,
    );
    const ofMoves = OF_WHOLE * pushes.reduce((a, b) => a + b);
    return Math.max(floor, Math.min(ofMoves, ofLoads) / nodes);
  };
}
