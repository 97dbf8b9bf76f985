/**
 * What fixes the place of a mat while it slides.
 *
 * A free mat has no stable place on a doubly curved surface. It loses energy by drifting to flatter parts, and
 * by scissoring shut into a strip that covers less curvature; a symmetric dome stays only by its symmetry.
 * So four stiff springs hold what the user set: the origin, and the mean direction of each family of laths.
 * The last two act through all joints, so that they kink no lath. All four are idle on a symmetric shell,
 * and are gone when it is released.
 */
import { depthIn, heightAbove } from '../../../src-shared/geometry/region.ts';
import { cross, dot, length, normalPart, scale, type Vector } from '../../../src-shared/geometry/vector.ts';
import { norm } from '../linalg/vectors.ts';
import { compiled } from '../loops/compiled.ts';
import type { ElementGroup } from '../structure/groups.ts';
import { addAt } from '../structure/motion.ts';
import {
  addNodeBound,
  type Actions,
  type MatrixSink,
  type StiffnessBounds,
  type Structure,
} from '../structure/structure.ts';
import { DIRECTIONS, originIndex, type Formwork, type Joint, type Net } from './net.ts';

/** A joint of the mat, and the same joint in the net as it was laid. */
interface Pair {
  node: number;
  laid: Joint;
}

/** Holds Σ weight · position at its value in the laid net. The weights have unit norm. */
export interface Anchor {
  nodes: Int32Array;
  weights: Float64Array;
  value: number;
}

function anchorOn(pairs: readonly Pair[], weightOf: (laid: Joint) => Vector): Anchor {
  const [nodes, weights] = [new Int32Array(pairs.length), new Float64Array(3 * pairs.length)];
  let value = 0;
  pairs.forEach(({ node, laid }, k) => {
    const weight = weightOf(laid);
    nodes[k] = node;
    addAt(weights, k, weight);
    value += dot(weight, laid.at);
  });
  const size = norm(weights) || 1;
  return { nodes, weights: weights.map((weight) => weight / size), value: value / size };
}

/** `joints` are the nodes of the mat's structure. */
export function centreAnchors({ shell }: Formwork, laidNet: Net, joints: readonly Joint[]): Anchor[] {
  const pairs: Pair[] = [];
  joints.forEach(({ i, j }, node) => {
    const laid = laidNet.get(i, j);
    if (laid && !laid.loose) pairs.push({ node, laid });
  });
  const centre = originIndex(shell);
  const remoteness = ({ laid }: Pair): number => (laid.i - centre) ** 2 + (laid.j - centre) ** 2;
  const least = pairs.reduce((best, pair) => Math.min(best, remoteness(pair)), Infinity);
  const middle = pairs.filter((pair) => remoteness(pair) === least);
  // The ground already turns, centres and spreads a rectangular mat. It can only slip along its length.
  const axis = shell.angle + Math.PI / 4;
  if (shell.mat) return [anchorOn(middle, () => [Math.cos(axis), Math.sin(axis), 0])];

  return DIRECTIONS.flatMap((direction) => {
    const indexOf = ({ i, j }: Joint): number => (direction === 0 ? i : j);
    const mean = pairs.reduce((sum, { laid }) => sum + indexOf(laid), 0) / pairs.length;
    const alongLath = (laid: Joint): Vector => laidNet.tangentOf(laid, direction);
    const turning = (laid: Joint): Vector => scale(cross(laid.normal, alongLath(laid)), indexOf(laid) - mean);
    return [anchorOn(middle, alongLath), anchorOn(pairs, turning)];
  });
}

/** Each joint beyond the region keeps its present distance from the nearest plane, and may slide along it. */
export function edgeAnchors({ shell: { region } }: Formwork, joints: readonly Joint[]): Anchor[] {
  return joints.flatMap((laid, node) => {
    const depth = depthIn(region, laid.at);
    const plane = region.find((candidate) => heightAbove(candidate, laid.at) === depth);
    return plane && depth < 0
      ? [anchorOn([{ node, laid }], () => normalPart(plane.normal, laid.normal))]
      : [];
  });
}

/** An anchor on no more joints than a cell has goes into the sparse tangent. */
const NARROW = 4;

/** Adds the forces of an anchor's spring. */
function addPull(
  forces: Float64Array,
  positions: Float64Array,
  nodes: Int32Array,
  weights: Float64Array,
  value: number,
  stiffness: number,
): void {
  let drift = -value;
  for (let k = 0; k < nodes.length; k++)
    for (let axis = 0; axis < 3; axis++) drift += weights[3 * k + axis] * positions[3 * nodes[k] + axis];
  for (let k = 0; k < nodes.length; k++)
    for (let axis = 0; axis < 3; axis++)
      forces[3 * nodes[k] + axis] -= stiffness * drift * weights[3 * k + axis];
}

const loopsFor = compiled({ addPull });

export class AnchorGroup implements ElementGroup {
  readonly wideSprings: Pick<Anchor, 'nodes' | 'weights'>[];
  private readonly anchors: Anchor[];
  private readonly stiffness: number;

  constructor({ shell, stiffness }: Formwork, anchors: Anchor[]) {
    this.stiffness = (300 * Math.max(stiffness.EIy, stiffness.EIz)) / shell.spacing ** 3;
    this.anchors = anchors;
    this.wideSprings = anchors
      .filter(({ nodes }) => nodes.length > NARROW)
      .map(({ nodes, weights }) => ({
        nodes,
        weights: weights.map((weight) => weight * Math.sqrt(this.stiffness)),
      }));
  }

  addTangent(_: Structure, tangent: MatrixSink): void {
    for (const { nodes, weights } of this.anchors) {
      if (nodes.length > NARROW) continue;
      tangent.addMoves(
        nodes,
        [...weights].flatMap((row) => [...weights].map((column) => this.stiffness * row * column)),
      );
    }
  }

  addActions({ positions }: Structure, { forces }: Actions): void {
    for (const { nodes, weights, value } of this.anchors)
      loopsFor(nodes.length).addPull(forces, positions, nodes, weights, value, this.stiffness);
  }

  /** With weights of unit norm, no motion of the joints meets more than the spring's own stiffness. */
  addStiffnessBounds(_: Structure, bounds: StiffnessBounds): void {
    for (const { nodes, weights } of this.anchors) {
      nodes.forEach((node, k) => {
        const weight: Vector = [weights[3 * k], weights[3 * k + 1], weights[3 * k + 2]];
        addNodeBound(bounds, node, this.stiffness / (length(weight) ** 2 || 1), 0, ...weight);
      });
    }
  }
}
