/** The loads on an assembly at one moment. They keep their directions as it turns. */
import { cross, scale, subtract, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import type { FactoredLoad } from '../../../src-shared/model/stages.ts';
import { PinnedBarGroup } from '../elements/pinnedBar.ts';
import { RodGroup } from '../elements/rod.ts';
import { SupportSpringGroup } from '../elements/supportSprings.ts';
import type { Assembly } from './assembly.ts';
import type { ElementGroup } from './groups.ts';
import { frameOf, nodeCount, type Actions, type Structure } from './structure.ts';

/**
 * The loads on a member. Places are fractions of its length, and spans are per unstressed length. A load that
 * `follows` is in the member's axes and turns with it; any other is in global axes and keeps its direction.
 */
export interface PartLoad {
  points: { at: number; force: Vector; moment: Vector; follows: boolean }[];
  spans: { from: number; to: number; start: Vector; end: Vector; follows: boolean }[];
  /** The strains that it would have if it were free, in the order of the section forces. */
  strains: number[];
}

export interface Loading {
  /** The model's loads that it was made from. */
  loads: FactoredLoad[];
  parts: (PartLoad | undefined)[];
  /** Forces and moments, six for each node. */
  nodal: Float64Array;
  /** Total movements of supports, six for each node. */
  imposed: Float64Array;
  /** The downward load on each part, per unstressed length. */
  weights: Float64Array;
}

export const noLoading = ({ structure, parts }: Assembly): Loading => ({
  loads: [],
  parts: [],
  nodal: new Float64Array(6 * nodeCount(structure)),
  imposed: new Float64Array(6 * nodeCount(structure)),
  weights: new Float64Array(parts.length),
});

/** a·first + b·second */
export function combineLoadings(a: number, first: Loading, b: number, second: Loading): Loading {
  const combine = (key: 'nodal' | 'imposed' | 'weights'): Float64Array =>
    first[key].map((value, k) => a * value + b * second[key][k]);
  return { ...first, nodal: combine('nodal'), imposed: combine('imposed'), weights: combine('weights') };
}

/**
 * The moment that a rod's weight puts on its first frame, with x the frame's axis: (L²/12) x × w. The second
 * frame takes the like with its sign changed. Both follow from the weight's potential on the Hermite curve.
 */
export const weightMoment = (length: number, weight: number, x: Vector): Vector =>
  scale(cross(x, [0, 0, -weight]), (length * length) / 12);

/** Six values a node: the nodal loads, and half of each element's weight at each of its ends. */
export function lumpedLoads(
  { parts, rods, pinnedBars }: Assembly,
  { nodal, weights }: Loading,
): Float64Array {
  const lumped = nodal.slice();
  const hang = (nodes: readonly number[], weight: number): void =>
    nodes.forEach((node) => (lumped[6 * node + 2] -= weight / 2));
  parts.forEach((part, k) => {
    if (part.pinnedBar !== undefined) hang(part.nodes, weights[k] * pinnedBars[part.pinnedBar].length);
    for (const { start, end, length } of part.rods.map((rod) => rods[rod]))
      hang([start.node, end.node], weights[k] * length);
  });
  return lumped;
}

export class LoadGroup implements ElementGroup {
  private readonly lumped: Float64Array;
  /** For each frame, the sum of ± w L²/12 over the rods that end at it. */
  private readonly fixedEnd: Float64Array;

  constructor(assembly: Assembly, loading: Loading) {
    const { structure, parts, rods } = assembly;
    this.lumped = lumpedLoads(assembly, loading);
    this.fixedEnd = new Float64Array(structure.released.length);
    parts.forEach((part, k) => {
      for (const { start, end, length } of part.rods.map((rod) => rods[rod])) {
        this.fixedEnd[frameOf(structure, start)] += (loading.weights[k] * length * length) / 12;
        this.fixedEnd[frameOf(structure, end)] -= (loading.weights[k] * length * length) / 12;
      }
    });
  }

  addActions({ firstFrame, frames }: Structure, { forces, moments }: Actions): void {
    const { lumped, fixedEnd } = this;
    for (let node = 0; 6 * node < lumped.length; node++) {
      for (let k = 0; k < 3; k++) {
        forces[3 * node + k] += lumped[6 * node + k];
        moments[3 * firstFrame[node] + k] += lumped[6 * node + 3 + k];
      }
    }
    for (let frame = 0; frame < fixedEnd.length; frame++) {
      moments[3 * frame] -= fixedEnd[frame] * frames[9 * frame + 1];
      moments[3 * frame + 1] += fixedEnd[frame] * frames[9 * frame];
    }
  }
}

export interface AssemblyGroups {
  rods: RodGroup;
  pinnedBars: PinnedBarGroup;
  springs: SupportSpringGroup;
}

export const groupsOf = ({ structure, reference, rods, pinnedBars, springs }: Assembly): AssemblyGroups => ({
  rods: new RodGroup(structure, rods),
  pinnedBars: new PinnedBarGroup(pinnedBars),
  springs: new SupportSpringGroup(springs, reference),
});

/** How far a node has moved from the assembly's reference state. */
export const translationOf = ({ structure, reference }: Assembly, node: number): Vector =>
  subtract(vectorAt(structure.positions, node), vectorAt(reference.positions, node));
