/**
 * Forces and moments at nodes, as flat marks. A few are drawn as engineers write them down: an arrow for each
 * component, of one length, with its size. Many are drawn as resultants, with lengths in proportion.
 */
import { dot, length, scale, vectorAt, type Vector } from '../geometry/vector.ts';
import { GLOBAL_AXES } from '../model/placement.ts';
import type { ArrowsBlock, ShapeBlock } from '../results/blocks.ts';
import { formatQuantity, type Quantity } from '../units/quantities.ts';
import type { Label } from './labels.ts';
import { shifted, type Mark, type Point } from './picture.ts';
import { heading, isWithin, placeAt, type Projection } from './projection.ts';
import { longestVector, sizeOf } from './shape.ts';
import { projected } from './viewpoint.ts';

/** Up to this many nodes, components are drawn. */
const FEW = 12;
/** A component below this fraction of the greatest would print as zero. */
const SLIGHT = 5e-4;

/** Gathers arrows of one colour into two marks. */
export class Quiver {
  private readonly shafts: Point[][] = [];
  private readonly heads: Point[][] = [];
  private readonly size: number;

  constructor(fontSize: number) {
    this.size = fontSize;
  }

  line(...points: Point[]): void {
    this.shafts.push(points);
  }

  /** Along `points`, with its head at the last. A moment has two heads. */
  arrow(points: Point[], heads: number = 1): void {
    const [tail, tip] = [points[0], points[points.length - 1]];
    const along = heading(points[points.length - 2], tip);
    const long = Math.min(0.7 * this.size, 0.45 * Math.hypot(tip[0] - tail[0], tip[1] - tail[1]));
    this.shafts.push([...points.slice(0, -1), shifted(tip, along, -long / 2)]);
    for (let head = 0; head < heads; head++) {
      const base = shifted(tip, along, -(1 + head) * long);
      const wings = [1, -1].map((side) => shifted(base, [-along[1], along[0]], 0.36 * side * long));
      this.heads.push([shifted(base, along, long), ...wings]);
    }
  }

  marks(colour: string, weight: number): Mark[] {
    return [
      { kind: 'path', lines: this.shafts, stroke: colour, width: (weight * this.size) / 11 },
      { kind: 'path', lines: this.heads, fill: colour },
    ];
  }
}

export interface Arrows {
  marks: Mark[];
  /** In order of importance. */
  labels: Label[];
}

const inComponents = ({ nodes }: ArrowsBlock): boolean => nodes.length <= FEW;

export function arrowsNote(block: ArrowsBlock): string {
  const { title, vectors, quantity } = block;
  return inComponents(block)
    ? `${title}, by components`
    : `${title}, forces only, longest arrow ${formatQuantity(longestVector(vectors), quantity)}`;
}

/** `positions` are those of the nodes as drawn. */
export function arrowMarks(
  shape: ShapeBlock,
  positions: Float64Array,
  block: ArrowsBlock,
  colour: string,
  projection: Projection,
  shows: (node: number) => boolean = () => true,
): Arrows {
  const { fontSize: size, axes } = projection;
  const { nodes, vectors, moments = new Float64Array(), quantity } = block;
  const quiver = new Quiver(size);
  const labels: (Label & { weight: number })[] = [];
  const [force, moment] = [longestVector(vectors), longestVector(moments)];
  const few = inComponents(block);

  function label(value: Vector, kind: Quantity, largest: number, at: Point, away: Point): void {
    const text = formatQuantity(length(value), kind, largest);
    labels.push({ text, at, away, colour, weight: length(value) / largest });
  }

  /** It stays on the outer side of a support, whichever way it points, so that it never hides in a column. */
  function straight(node: number, vector: Vector, kind: Quantity, largest: number, reach: number): void {
    const at = placeAt(projection, positions, node);
    const seen = projected(scale(vector, 1 / length(vector)), axes);
    if (Math.hypot(...seen) < 0.1) return;
    const along = heading([0, 0], seen);
    const supported = shape.supports[node] !== 0;
    const leaves = supported && few && along[1] > 0.9;
    const away: Point = leaves ? along : [-along[0], -along[1]];
    const clear = supported ? (few && away[1] > 0.9 ? 2 : 1) : 0.2;
    const near = shifted(at, away, size * (clear + (kind === 'moment' && few ? 3.2 : 0)));
    const far = shifted(near, away, reach * (few ? 1 : Math.hypot(...seen)));
    quiver.arrow(leaves ? [near, far] : [far, near], kind === 'moment' ? 2 : 1);
    if (few && Math.abs(away[1]) > 0.9)
      label(vector, kind, largest, shifted(far, away, -0.3 * reach), [1, 0]);
    else if (few && Math.abs(away[1]) < 0.1)
      label(vector, kind, largest, shifted(far, [0, -0.2 * size]), heading([0, 0], [away[0], -0.6]));
    else label(vector, kind, largest, far, away);
  }

  /** A moment about the line of sight is an arc, anticlockwise where it points at the eye. */
  function curled(node: number, vector: Vector): void {
    const at = placeAt(projection, positions, node);
    const arc = Array.from({ length: 11 }, (_, i) => {
      const angle = Math.PI * (0.12 + 0.076 * i);
      return shifted(at, [Math.cos(angle), -Math.sin(angle)], 2 * size);
    });
    label(vector, 'moment', moment, arc[3], [Math.SQRT1_2, -Math.SQRT1_2]);
    quiver.arrow(dot(vector, axes.towardsEye) > 0 ? arc : arc.reverse());
  }

  const components = (vector: Vector, least: number): Vector[] =>
    GLOBAL_AXES.flatMap((axis, k) => (Math.abs(vector[k]) > least ? [scale(axis, vector[k])] : []));
  const leastMoment = few ? Math.max(SLIGHT * moment, 1e-7 * force * sizeOf(shape)) : 0;
  const leastForce = few ? Math.max(SLIGHT * force, (1e-7 * moment) / sizeOf(shape)) : SLIGHT * force;
  const bySize = [...nodes.keys()].sort(
    (a, b) => length(vectorAt(vectors, b)) - length(vectorAt(vectors, a)),
  );
  const taken = new Set<number>();
  for (const index of bySize) {
    const [node, vector] = [nodes[index], vectorAt(vectors, index)];
    const at = placeAt(projection, positions, node);
    if (!isWithin(at, projection) || !shows(node)) continue;
    if (few) {
      for (const part of components(vector, leastForce)) straight(node, part, quantity, force, 2.6 * size);
      for (const part of components(vectorAt(moments, index), leastMoment)) {
        if (Math.abs(dot(part, axes.towardsEye)) > 0.95 * length(part)) curled(node, part);
        else straight(node, part, 'moment', moment, 2.6 * size);
      }
      continue;
    }
    // Of the arrows that would stand on one spot, the longest is drawn.
    const spot = Math.round(at[0] / size) + 1e4 * Math.round(at[1] / size);
    if (taken.has(spot) || !(length(vector) > leastForce)) continue;
    taken.add(spot);
    straight(node, vector, quantity, force, ((nodes.length > 200 ? 2 : 4) * size * length(vector)) / force);
  }
  labels.sort((a, b) => b.weight - a.weight);
  return {
    marks: quiver.marks(colour, few ? 1.6 : 1),
    labels: labels.slice(0, nodes.length > 60 ? 1 : undefined),
  };
}
