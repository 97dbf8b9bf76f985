/** The loads on the nodes inside members, which a shape does not have, as point loads on its bars. */
import { distance, vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { Assembly } from '../structure/assembly.ts';
import { placesOf } from './barMoves.ts';
import type { PartResult } from './shape.ts';

/** `loads` has six values for every node. Gives the `points` of an arrows block. */
export function innerLoads(
  assembly: Assembly,
  bars: readonly PartResult[],
  loads: Float64Array,
): Float32Array {
  const { nodeIds, parts, rods, structure } = assembly;
  const places = new Map<number, [bar: number, fraction: number]>();
  parts.forEach(({ rods: own }, bar) =>
    own.forEach((rod, k) => {
      places.set(rods[rod].start.node, [bar, k / own.length]);
      places.set(rods[rod].end.node, [bar, (k + 1) / own.length]);
    }),
  );
  // Other kinds of element keep their nodes to themselves.
  const stations = parts.flatMap(({ rods: own, pinnedBar }, bar) =>
    own.length > 0 || pinnedBar !== undefined
      ? []
      : placesOf(bars[bar]).map((fraction, s) => ({ bar, fraction, at: vectorAt(bars[bar].points, s) })),
  );
  function nearestTo(node: number): [bar: number, fraction: number] | undefined {
    const here = vectorAt(structure.positions, node);
    let [least, nearest]: [number, [number, number]?] = [Infinity];
    for (const { bar, fraction, at } of stations) {
      const gap = distance(at, here);
      if (gap < least) [least, nearest] = [gap, [bar, fraction]];
    }
    return nearest;
  }

  const carried = new Set(structure.carried.map(({ node }) => node));
  const rows: number[] = [];
  for (let node = nodeIds.length; node < loads.length / 6; node++) {
    const load = loads.subarray(6 * node, 6 * node + 6);
    const place = load.some(Boolean) && (places.get(node) ?? (!carried.has(node) && nearestTo(node)));
    if (place) rows.push(...place, ...load);
  }
  return Float32Array.from(rows);
}
