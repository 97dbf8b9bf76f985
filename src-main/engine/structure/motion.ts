/** Moves a structure while its ties hold, and passes what acts on carried nodes to the nodes that carry them. */
import { toGlobal, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import {
  add,
  addScaled,
  cross,
  dot,
  subtract,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import { compiled } from '../loops/compiled.ts';
import { writeRotation } from './rotation.ts';
import { axesAt, nodeCount, type Actions, type Carried, type Pose, type Structure } from './structure.ts';
import { passMomentsToNode, reseat, turnNode } from './ties.ts';

/** The move of each node in `forces`, and the spin of each frame in `moments`: what actions do work on. */
export type Motion = Actions;

/** Those of three axes whose bit is set. */
export const chosenAxes = (axes: Axes, bits: number): Vector[] => axes.filter((_, k) => (bits >> k) & 1);

/** The axes in which each node is held. */
export function holdingAxes({ inclined }: Structure): (node: number) => Axes {
  const known = new Map(inclined.map(({ node, axes }) => [node, axes]));
  return (node) => known.get(node) ?? GLOBAL_AXES;
}

export const slideAxes = ({ frames, firstFrame }: Structure, { node, slides }: Carried): Vector[] =>
  slides === 0 ? [] : chosenAxes(axesAt(frames, firstFrame[node]), slides);

export const reachOf = ({ positions }: Structure, { node, leader }: Carried): Vector =>
  subtract(vectorAt(positions, node), vectorAt(positions, leader));

/** The part of a vector that lies along some orthogonal axes. */
export const partAlong = (vector: Vector, axes: readonly Vector[]): Vector =>
  axes.reduce<Vector>((sum, axis) => addScaled(sum, axis, dot(axis, vector)), [0, 0, 0]);

const armOf = ({ frames, firstFrame }: Structure, { leader, arm }: Carried): Vector =>
  toGlobal(axesAt(frames, firstFrame[leader]), arm);

function moveNodes(structure: Structure, moves: Float64Array, spins: Float64Array, share: number): void {
  const { positions, fixed } = structure;
  for (let k = 0; k < positions.length; k++) positions[k] += share * moves[k];
  for (let node = 0; node < fixed.length; node++) turnNode(structure, node, spins, share);
}

function writeDisplacements(values: Float64Array, structure: Structure, from: Pose): void {
  for (let node = 0; 6 * node < values.length; node++) {
    for (let k = 0; k < 3; k++)
      values[6 * node + k] = structure.positions[3 * node + k] - from.positions[3 * node + k];
    writeRotation(values, 6 * node + 3, from.frames, structure.frames, structure.firstFrame[node]);
  }
}

const loopsFor = compiled({ moveNodes, writeDisplacements });

/** How the first `count` nodes have moved and turned from a pose, six values a node. */
export function displacementsFrom(from: Pose, structure: Structure, count: number): Float64Array {
  const values = new Float64Array(6 * count);
  loopsFor(count).writeDisplacements(values, structure, from);
  return values;
}

/** Moves by `share` of a motion. A carried node takes its own move only where it slides. */
export function moveStructure(
  structure: Structure,
  { forces: moves, moments: spins }: Motion,
  share: number,
): void {
  const { positions, firstFrame, carried } = structure;
  const slid = carried.map((one) => {
    const [spin, reach] = [vectorAt(spins, firstFrame[one.leader]), reachOf(structure, one)];
    spins.set(spin, 3 * firstFrame[one.node]);
    const ahead = subtract(vectorAt(moves, one.node), add(vectorAt(moves, one.leader), cross(spin, reach)));
    const total = addScaled(subtract(reach, armOf(structure, one)), ahead, share);
    return slideAxes(structure, one).map((axis) => dot(axis, total));
  });
  loopsFor(nodeCount(structure)).moveNodes(structure, moves, spins, share);
  carried.forEach((one, index) => {
    reseat(structure, firstFrame[one.leader], firstFrame[one.node]);
    const seat = add(vectorAt(positions, one.leader), armOf(structure, one));
    const at = slideAxes(structure, one).reduce((sum, axis, k) => addScaled(sum, axis, slid[index][k]), seat);
    positions.set(at, 3 * one.node);
  });
}

export function addAt(values: Float64Array, index: number, vector: Vector, factor: number = 1): void {
  for (let k = 0; k < 3; k++) values[3 * index + k] += factor * vector[k];
}

/** Leaves on a carried node only what acts along its slides and about its hinges. */
export function passToLeaders(structure: Structure, { forces, moments }: Actions): void {
  const { firstFrame } = structure;
  for (const one of structure.carried) {
    const [own, force] = [firstFrame[one.node], vectorAt(forces, one.node)];
    const passed = subtract(force, partAlong(force, slideAxes(structure, one)));
    passMomentsToNode(structure, one.node, moments);
    addAt(forces, one.leader, passed);
    addAt(forces, one.node, passed, -1);
    addAt(
      moments,
      firstFrame[one.leader],
      add(vectorAt(moments, own), cross(reachOf(structure, one), passed)),
    );
    moments.fill(0, 3 * own, 3 * own + 3);
  }
}

/** The force and the moment that act on a node in the directions that are held. */
export function heldActions(structure: Structure, node: number, axes: Axes, actions: Actions): Vector[] {
  const fixed = structure.fixed[node];
  return [
    partAlong(vectorAt(actions.forces, node), chosenAxes(axes, fixed)),
    partAlong(vectorAt(actions.moments, structure.firstFrame[node]), chosenAxes(axes, fixed >> 3)),
  ];
}
