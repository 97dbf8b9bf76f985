/** What the 3D view and the report's pictures both need to know of a shape. */
import { distance, length, vectorAt, type Vector } from '../geometry/vector.ts';
import { DOFS } from '../model/fields.ts';
import type { DeformationBlock, FieldBlock, ShapeBlock } from '../results/blocks.ts';
import { formatQuantity } from '../units/quantities.ts';
import { largestMagnitude, plainNumber, roundDown } from './ticks.ts';

export interface Bounds {
  min: Vector;
  max: Vector;
  diagonal: number;
}

/** The box around the finite points of some flat arrays of x, y, z, or nothing where there are none. */
export function boundsOf(...clouds: ArrayLike<number>[]): Bounds | undefined {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const cloud of clouds) {
    for (let i = 0; i < cloud.length; i++) {
      if (!Number.isFinite(cloud[i])) continue;
      min[i % 3] = Math.min(min[i % 3], cloud[i]);
      max[i % 3] = Math.max(max[i % 3], cloud[i]);
    }
  }
  const diagonal = distance(min, max);
  return Number.isFinite(diagonal) ? { min, max, diagonal } : undefined;
}

/** The points of a flat array of x, y, z. */
export const vectorsIn = (flat: ArrayLike<number>): Vector[] =>
  Array.from({ length: flat.length / 3 }, (_, i) => vectorAt(flat, i));

/** The diagonal of the box around a shape. A lone node counts as a metre. */
export const sizeOf = (shape: ShapeBlock): number => boundsOf(shape.positions, shape.points)?.diagonal || 1;

/** Whether a shape and its movements lie in one plane of X and Z, and so are best seen from the front. */
export function isUpright(
  shape: Pick<ShapeBlock, 'positions' | 'points'>,
  deformation?: DeformationBlock,
): boolean {
  return [
    boundsOf(shape.positions, shape.points),
    deformation && boundsOf(deformation.nodes, deformation.stations, [0, 0, 0]),
  ].every((bounds) => !bounds || bounds.max[1] - bounds.min[1] <= 1e-6 * bounds.diagonal);
}

/** A field at each station. One given at nodes varies linearly along each bar. */
export function stationValues(shape: ShapeBlock, field: FieldBlock): ArrayLike<number> {
  if (field.on === 'stations') return field.values;
  const { barNodes, firstStation, points } = shape;
  const values = new Float64Array(points.length / 3);
  if (field.on !== 'nodes') return values.fill(NaN);
  for (let bar = 0; bar < shape.barIds.length; bar++) {
    const [first, last] = [firstStation[bar], firstStation[bar + 1] - 1];
    const [start, end] = [field.values[barNodes[2 * bar]], field.values[barNodes[2 * bar + 1]]];
    for (let station = first; station <= last; station++) {
      const [before, after] = [first, last].map((other) =>
        distance(vectorAt(points, station), vectorAt(points, other)),
      );
      const along = before / (before + after) || 0;
      values[station] = along === 0 ? start : along === 1 ? end : (1 - along) * start + along * end;
    }
  }
  return values;
}

function longestVector(flat: ArrayLike<number>): number {
  let longest = 0;
  for (let i = 0; i < flat.length / 3; i++) longest = Math.max(longest, length(vectorAt(flat, i)) || 0);
  return longest;
}

const greatestMove = ({ nodes, stations }: DeformationBlock): number =>
  Math.max(longestVector(nodes), longestVector(stations));

/** A factor that makes the greatest movement about a twentieth of the shape. A deflection is never shrunk. */
export function visibleScale(shape: ShapeBlock, deformation: DeformationBlock): number {
  const [size, move] = [sizeOf(shape), greatestMove(deformation)];
  if (deformation.twists) return 0.5 / (largestMagnitude(deformation.twists) || 1);
  if (deformation.mode) return move > 0 ? (0.05 * size) / move : 1;
  // Enlarged, a motion that changes the geometry would seem to snap before it does.
  if (deformation.included && move > 0.005 * size) return 1;
  // Below this, a movement is round-off, and enlarging it would draw noise.
  return move > 1e-10 * size ? Math.max(1, roundDown((0.06 * size) / move)) : 1;
}

/** States the scale at which a deformation is drawn. */
export function scaleNote(deformation: DeformationBlock, scale: number): string {
  if (deformation.twists) return 'Mode shape, of arbitrary size; the crosses turn with the sections';
  if (deformation.mode) return 'Mode shape, of arbitrary size';
  const drawn = scale === 1 ? 'to true scale' : `× ${plainNumber(scale, 4)}`;
  // The first step may be displaced already, and the legend and the summary then give another figure.
  const since = deformation.included ? ' from the start' : '';
  return `Drawn ${drawn}, greatest ${formatQuantity(greatestMove(deformation), 'displacement')}${since}`;
}

export const moved = (points: Float64Array, moves: Float32Array | undefined, scale: number): Float64Array =>
  moves ? points.map((value, i) => value + scale * moves[i]) : points;

/** The factor by which a shape has still to be moved, for its deformation to be seen at `scale`. */
export const remainingScale = (deformation: DeformationBlock | undefined, scale: number): number =>
  deformation?.included ? scale - 1 : scale;

export const deformedBy = (
  shape: ShapeBlock,
  deformation: DeformationBlock | undefined,
  scale: number,
): ShapeBlock => ({
  ...shape,
  positions: moved(shape.positions, deformation?.nodes, remainingScale(deformation, scale)),
  points: moved(shape.points, deformation?.stations, remainingScale(deformation, scale)),
});

/** Where the stations were before the deformation. */
export const restingPoints = (shape: ShapeBlock, deformation: DeformationBlock): Float64Array =>
  deformation.included ? moved(shape.points, deformation.stations, -1) : shape.points;

export const SUPPORT_NAMES = { pin: 'Pin', clamp: 'Clamp', roller: 'Roller', guide: 'Sliding clamp' };
export type SupportKind = keyof typeof SUPPORT_NAMES;

/** A support slides unless it holds all three translations, and turns unless it holds all three rotations. */
export function supportKind(bits: number): SupportKind {
  const [slides, turns] = [(bits & 0b111) !== 0b111, bits >> 3 !== 0b111];
  if (slides) return turns ? 'roller' : 'guide';
  return turns ? 'pin' : 'clamp';
}

/** The bits of uy, rx and rz. */
const OUT_OF_PLANE = 0b101010;

/** The supported nodes of each kind that occurs. Those of an upright shape are judged within its plane. */
export function supportsByKind(shape: ShapeBlock): Map<SupportKind, number[]> {
  const { supports } = shape;
  const granted = isUpright(shape) ? OUT_OF_PLANE : 0;
  const nodes = [...supports.keys()].filter((node) => supports[node] !== 0);
  return Map.groupBy(nodes, (node) => supportKind(supports[node] | granted));
}

export const heldDofs = (bits: number): string[] => DOFS.filter((_, bit) => bits & (1 << bit));
