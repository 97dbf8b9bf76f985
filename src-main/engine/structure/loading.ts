/** The loads on an assembly at one moment. */
import { scale, subtract, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import type { FactoredLoad } from '../../../src-shared/model/stages.ts';
import type { Assembly } from './assembly.ts';
import { nodeCount } from './structure.ts';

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
  /** Forces and moments, six for each node: those that keep their direction, and those that turn with the node. */
  nodal: Float64Array;
  following: Float64Array;
  /** Total movements of supports in their own axes, six for each node. */
  imposed: Float64Array;
}

export const noLoading = ({ structure, parts }: Assembly): Loading => ({
  loads: [],
  parts: parts.map(() => undefined),
  nodal: new Float64Array(6 * nodeCount(structure)),
  following: new Float64Array(6 * nodeCount(structure)),
  imposed: new Float64Array(6 * nodeCount(structure)),
});

/** The sum of several loads on one member, each with its factor. */
export function sumOfPartLoads(
  terms: readonly (readonly [number, PartLoad | undefined])[],
): PartLoad | undefined {
  const acting = terms.flatMap(([factor, load]) => (load && factor !== 0 ? { factor, ...load } : []));
  if (acting.length === 0) return undefined;
  return {
    points: acting.flatMap(({ factor, points }) =>
      points.map((point) => ({
        ...point,
        force: scale(point.force, factor),
        moment: scale(point.moment, factor),
      })),
    ),
    spans: acting.flatMap(({ factor, spans }) =>
      spans.map((span) => ({ ...span, start: scale(span.start, factor), end: scale(span.end, factor) })),
    ),
    strains: acting[0].strains.map((_, k) =>
      acting.reduce((sum, one) => sum + one.factor * one.strains[k], 0),
    ),
  };
}

export const valuesBetween = (from: Float64Array, to: Float64Array, factor: number): Float64Array =>
  from.map((value, k) => value + factor * (to[k] - value));

/** from + factor · (to − from) */
export function loadingBetween(from: Loading, to: Loading, factor: number): Loading {
  if (factor === 0 || factor === 1) return factor === 0 ? from : to;
  const scaled = ({ loads }: Loading, by: number): FactoredLoad[] =>
    loads.map((load) => ({ ...load, factor: by * load.factor }));
  return {
    loads: [...scaled(from, 1 - factor), ...scaled(to, factor)],
    parts: from.parts.map((load, k) =>
      sumOfPartLoads([
        [1 - factor, load],
        [factor, to.parts[k]],
      ]),
    ),
    nodal: valuesBetween(from.nodal, to.nodal, factor),
    following: valuesBetween(from.following, to.following, factor),
    imposed: valuesBetween(from.imposed, to.imposed, factor),
  };
}

/** How far a node has moved from the assembly's reference state. */
export const translationOf = ({ structure, reference }: Assembly, node: number): Vector =>
  subtract(vectorAt(structure.positions, node), vectorAt(reference.positions, node));
