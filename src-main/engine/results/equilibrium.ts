/** The reactions of an assembly, and how well they balance its loads. */
import { add, cross, length, subtract, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import type { Equilibrium } from '../../../src-shared/results/results.ts';
import type { Assembly } from '../structure/assembly.ts';
import type { AssemblyGroups, LoadGroup } from '../structure/loading.ts';
import { actionsOf } from '../structure/groups.ts';
import { extentOf, nodeCount, type Actions, type Structure } from '../structure/structure.ts';
import { passMomentsToNode } from '../structure/ties.ts';

/** Six values a node: what holds its fixed degrees of freedom, a plane frame's included, and what its springs exert. */
export function restraintsOf(
  { structure }: Assembly,
  groups: AssemblyGroups,
  loads: LoadGroup,
): Float64Array {
  const carried = actionsOf(structure, [groups.rods, groups.pinnedBars, loads]);
  const sprung = actionsOf(structure, [groups.springs]);
  const restraints = new Float64Array(6 * nodeCount(structure));
  structure.fixed.forEach((fixed, node) => {
    passMomentsToNode(structure, node, carried.moments);
    const component = ({ forces, moments }: Actions, k: number): number =>
      k < 3 ? forces[3 * node + k] : moments[3 * structure.firstFrame[node] + k - 3];
    for (let k = 0; k < 6; k++)
      restraints[6 * node + k] = (fixed >> k) & 1 ? 0 - component(carried, k) : component(sprung, k);
  });
  return restraints;
}

/** The sum of forces at the nodes and of moments about the origin, and the sum of their sizes. */
function resultant(
  structure: Structure,
  actionAt: (node: number) => [Vector, Vector],
): { force: Vector; moment: Vector; size: number } {
  const extent = extentOf(structure) || 1;
  let [force, moment]: Vector[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  let size = 0;
  for (let node = 0; node < nodeCount(structure); node++) {
    const [f, m] = actionAt(node);
    force = add(force, f);
    moment = add(moment, add(m, cross(vectorAt(structure.positions, node), f)));
    size += length(f) + length(m) / extent;
  }
  return { force, moment, size };
}

/** On the deformed shape. The error is the unbalanced force and moment over the sizes of all loads and reactions. */
export function equilibriumOf(
  { structure }: Assembly,
  loads: LoadGroup,
  restraints: Float64Array,
  negligible: number,
): Equilibrium {
  const { forces, moments } = actionsOf(structure, [loads]);
  const applied = resultant(structure, (node) => {
    let moment: Vector = [0, 0, 0];
    for (let frame = structure.firstFrame[node]; frame < structure.firstFrame[node + 1]; frame++)
      moment = add(moment, vectorAt(moments, frame));
    return [vectorAt(forces, node), moment];
  });
  const held = resultant(structure, (node) => [
    vectorAt(restraints, 2 * node),
    vectorAt(restraints, 2 * node + 1),
  ]);
  const force = add(applied.force, held.force);
  const moment = subtract(add(applied.moment, held.moment), cross(vectorAt(structure.positions, 0), force));
  const misfit = Math.max(length(force), length(moment) / (extentOf(structure) || 1));
  const size = applied.size + held.size;
  return {
    loads: [...applied.force, ...applied.moment],
    reactions: [...held.force, ...held.moment],
    error: size > negligible ? misfit / size : 0,
  };
}
