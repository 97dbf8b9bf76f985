/** How far the stations along each bar of an assembly have moved from its reference state. */
import { length, vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { FieldBlock } from '../../../src-shared/results/blocks.ts';
import { stationAt } from '../elements/hermite.ts';
import { kindsIn } from '../elements/kinds.ts';
import type { Stage } from '../structure/stage.ts';
import { axesAt, frameOf } from '../structure/structure.ts';
import { nodeField, stationField, type FieldStyle, type PartResult } from './shape.ts';

export const placesOf = ({ places, points }: PartResult): number[] =>
  places ?? Array.from({ length: points.length / 3 }, (_, s) => s / (points.length / 3 - 1));

/** x, y, z of each station of these bars, in the reference state. */
export function pointsAtRest(stage: Stage, bars: readonly PartResult[]): ArrayLike<number>[] {
  const { assembly } = stage;
  const { reference, structure, parts, rods, pinnedBars } = assembly;
  const still = { ...assembly, structure: { ...structure, ...reference } };
  const kinds = kindsIn(assembly).filter(({ kind }) => kind.takes);
  const taken = new Map(
    kinds.flatMap(({ kind, data }) => [...(kind.results(data, still, stage.loading()).parts ?? [])]),
  );
  return parts.map(({ rods: own, pinnedBar }, part) => {
    if (pinnedBar !== undefined)
      return pinnedBars[pinnedBar].nodes.flatMap((node) => vectorAt(reference.positions, node));
    return (
      taken.get(part)?.points ??
      placesOf(bars[part]).flatMap((place) => {
        const piece = Math.min(own.length - 1, Math.floor(place * own.length));
        const rod = rods[own[piece]];
        const [start, end] = [rod.start, rod.end].map((one) => ({
          at: vectorAt(reference.positions, one.node),
          axes: axesAt(reference.frames, frameOf(structure, one)),
        }));
        return stationAt(start, end, rod.length, place * own.length - piece).at;
      })
    );
  });
}

export type MovedBar = PartResult & { moves: Float64Array };

export const withMoves = (bars: readonly PartResult[], atRest: readonly ArrayLike<number>[]): MovedBar[] =>
  bars.map((bar, k) => ({ ...bar, moves: Float64Array.from(bar.points, (x, i) => x - atRest[k][i]) }));

const WHOLE: FieldStyle = { title: 'Displacement', quantity: 'displacement' };
const VERTICAL: FieldStyle = { title: 'Displacement uz', quantity: 'displacement', signed: true };

/** At the nodes, from six values for each. */
export function displacementFields(displacements: ArrayLike<number>): FieldBlock[] {
  const moves = Array.from({ length: displacements.length / 6 }, (_, node) =>
    vectorAt(displacements, 2 * node),
  );
  return [
    nodeField(WHOLE, moves.map(length)),
    nodeField(
      VERTICAL,
      moves.map(([, , z]) => z),
    ),
  ];
}

/** The same along the bars. Panels and solids have no stations, so a shape with faces needs them at the nodes. */
export const moveFields = (bars: readonly MovedBar[]): FieldBlock[] => [
  stationField(WHOLE, bars, ({ moves }, s) => length(vectorAt(moves, s))),
  stationField(VERTICAL, bars, ({ moves }, s) => moves[3 * s + 2]),
];
