/** The reactions of an assembly, and how well they balance its loads. */
import { add, cross, length, subtract, vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { Equilibrium } from '../../../src-shared/results/results.ts';
import { compiled, type int } from '../loops/compiled.ts';
import { writeCross } from '../structure/columns.ts';
import { actionsOf, type ElementGroup } from '../structure/groups.ts';
import { addAt, heldActions, holdingAxes, passToLeaders } from '../structure/motion.ts';
import type { Stage } from '../structure/stage.ts';
import { extentOf, nodeCount, type Actions, type Structure } from '../structure/structure.ts';
import { passMomentsToNode } from '../structure/ties.ts';

function sumByNode(values: Float64Array, actions: Actions, firstFrame: Int32Array): void {
  for (let node = 0; node + 1 < firstFrame.length; node++) {
    for (let k = 0; k < 3; k++) {
      values[6 * node + k] += actions.forces[3 * node + k];
      for (let frame = firstFrame[node]; frame < firstFrame[node + 1]; frame++)
        values[6 * node + 3 + k] += actions.moments[3 * frame + k];
    }
  }
}

function sizeAt(values: Float64Array, at: int): number {
  return Math.sqrt(
    values[at] * values[at] + values[at + 1] * values[at + 1] + values[at + 2] * values[at + 2],
  );
}

const leverage = new Float64Array(3);

function sumResultants(
  sums: Float64Array,
  values: Float64Array,
  positions: Float64Array,
  extent: number,
): void {
  for (let node = 0; 3 * node < positions.length; node++) {
    writeCross(leverage, 0, positions, 3 * node, values, 6 * node);
    for (let k = 0; k < 3; k++) {
      sums[k] += values[6 * node + k];
      sums[3 + k] += values[6 * node + 3 + k] + leverage[k];
    }
    sums[6] += sizeAt(values, 6 * node) + sizeAt(values, 6 * node + 3) / extent;
  }
}

const loopsFor = compiled({ sumByNode, sumResultants });

/** Six values a node, with the moments on all its frames together. */
export function actionsByNode(structure: Structure, groups: readonly ElementGroup[]): Float64Array {
  const count = nodeCount(structure);
  const values = new Float64Array(6 * count);
  loopsFor(count).sumByNode(values, actionsOf(structure, groups), structure.firstFrame);
  return values;
}

export const appliedLoads = ({ assembly, loads }: Stage): Float64Array =>
  actionsByNode(assembly.structure, loads);

/** Six values a node: what holds its fixed degrees of freedom, a plane frame's included, and what its springs exert. */
export function restraintsOf({
  assembly: { structure },
  groups,
  springs,
}: Pick<Stage, 'assembly' | 'groups'> & { springs: ElementGroup }): Float64Array {
  const carried = actionsOf(structure, groups);
  const restraints = actionsByNode(structure, [springs]);
  const axesOf = holdingAxes(structure);
  passToLeaders(structure, carried);
  structure.fixed.forEach((fixed, node) => {
    if (fixed === 0) return;
    passMomentsToNode(structure, node, carried.moments);
    heldActions(structure, node, axesOf(node), carried).forEach((held, k) =>
      addAt(restraints, 2 * node + k, held, -1),
    );
  });
  return restraints;
}

/** Of six values a node: the sum of the forces, that of the moments about the origin, and that of their sizes. */
export function resultantsOf(structure: Structure, values: Float64Array): number[] {
  const sums = new Float64Array(7);
  loopsFor(nodeCount(structure)).sumResultants(sums, values, structure.positions, extentOf(structure) || 1);
  return [...sums];
}

/** On the deformed shape. The error is the unbalanced force and moment over the sizes of all loads and reactions. */
export function equilibriumOf(
  structure: Structure,
  resultants: Float64Array,
  negligible: number,
): Equilibrium {
  const [loads, reactions] = [0, 7].map((from) => Array.from(resultants.subarray(from, from + 6)));
  const [force, total] = [0, 1].map((k) => add(vectorAt(loads, k), vectorAt(reactions, k)));
  const moment = subtract(total, cross(vectorAt(structure.positions, 0), force));
  const misfit = Math.max(length(force), length(moment) / (extentOf(structure) || 1));
  const size = resultants[6] + resultants[13];
  return { loads, reactions, error: size > negligible ? misfit / size : 0 };
}
