/** All the diagrams of one member or lath, laid out along its length. */
import { distance, dot, vectorAt } from '../geometry/vector.ts';
import type { DeformationBlock, FieldBlock, ShapeBlock } from '../results/blocks.ts';
import { formatNumber, type Quantity } from '../units/quantities.ts';
import { diagramGeometry, diagramsOf, isBlank, stationAxes, type Diagram } from './diagram.ts';
import { diagramAreas, diagramLabels } from './diagramMarks.ts';
import { labelMarks } from './labels.ts';
import type { Palette } from './palette.ts';
import type { Picture, Size } from './picture.ts';
import type { Projection } from './projection.ts';
import { finiteRange, largestMagnitude } from './ticks.ts';
import { viewAxes, viewpoint } from './viewpoint.ts';

export interface MemberDiagrams {
  id: string;
  isLath: boolean;
  ends: [start: string, end: string];
  /** Its stations in the shape. */
  stations: number[];
  /** The distance of each station from the start. Two are equal at a jump. */
  places: number[];
  /** Forces, then deflections across the member, then stresses. Their values are at the stations above. */
  diagrams: Diagram[];
  /** The symbols of the forces that are zero throughout. */
  blank: string[];
}

/** The bars of a member or lath, or the single bar with this id. */
export const barsOf = ({ barIds, barOwners }: ShapeBlock, id: string): number[] =>
  [...barIds.keys()].filter((bar) => barOwners[bar] === id || barIds[bar] === id);

/** `forces` are the diagrams of the whole shape. Nothing comes of an id that it lacks. */
export function memberDiagrams(
  shape: ShapeBlock,
  id: string,
  fields: readonly FieldBlock[],
  deflection?: DeformationBlock,
  forces: readonly Diagram[] = diagramsOf(shape, fields),
): MemberDiagrams | undefined {
  const { firstStation, points, barNodes, nodeIds } = shape;
  const bars = barsOf(shape, id);
  if (bars.length === 0) return undefined;
  const stations = bars.flatMap((bar) =>
    Array.from({ length: firstStation[bar + 1] - firstStation[bar] }, (_, i) => ({
      bar,
      station: firstStation[bar] + i,
    })),
  );
  let along = 0;
  const places = stations.map(({ bar, station }) => {
    if (station > firstStation[bar])
      along += distance(vectorAt(points, station - 1), vectorAt(points, station));
    return along;
  });
  const cut = (values: ArrayLike<number>): Float64Array =>
    Float64Array.from(stations, ({ station }) => values[station]);
  const single = (title: string, quantity: Quantity, values: Float64Array, noise: number): Diagram => ({
    title,
    symbol: title,
    quantity,
    towards: 'z',
    bounds: [values],
    largest: largestMagnitude(values),
    noise,
  });

  const ownForces = forces.map((diagram) => {
    const bounds = diagram.bounds.map(cut);
    return { ...diagram, bounds, largest: Math.max(...bounds.map(largestMagnitude)) };
  });
  const moves = deflection?.stations;
  const deflections = (moves ? [1, 2] : []).map((axis) => {
    const values = Float64Array.from(stations, ({ bar, station }) =>
      dot(vectorAt(moves ?? [], station), stationAxes(shape, bar, station)[axis]),
    );
    return single(`Deflection ${'xyz'[axis]}`, 'displacement', values, 1e-6 * largestMagnitude(moves ?? []));
  });
  const stresses = fields
    .filter(({ quantity, on }) => quantity === 'stress' && on === 'stations')
    .map(({ title, values }) => single(title, 'stress', cut(values), 1e-7 * largestMagnitude(values)));
  return {
    id,
    isLath: shape.barIds[bars[0]] !== id,
    ends: [nodeIds[barNodes[2 * bars[0]]], nodeIds[barNodes[2 * bars[bars.length - 1] + 1]]],
    stations: stations.map(({ station }) => station),
    places,
    diagrams: [...ownForces, ...deflections, ...stresses].filter((diagram) => !isBlank(diagram)),
    blank: ownForces.filter(isBlank).map(({ symbol }) => symbol),
  };
}

/** The value at a station, or the range of an envelope. */
export const valueText = ({ bounds, quantity, largest, noise }: Diagram, station: number): string =>
  bounds
    .map((values) =>
      formatNumber(Math.abs(values[station]) <= noise ? 0 : values[station], quantity, largest),
    )
    .join(' to ');

export interface StripPicture extends Picture {
  /** Where a distance from the start is drawn. */
  across(place: number): number;
}

/** One diagram over the member drawn level, with its +z or +y side up. */
export function stripPicture(
  places: readonly number[],
  diagram: Diagram,
  { width, height }: Size,
  palette: Palette,
  fontSize: number,
): StripPicture {
  const sign = diagram.towards === '-y' ? -1 : 1;
  const [low, high] = finiteRange(
    [0, ...diagram.bounds.flatMap((values) => [...values])].map((value) => sign * value),
  ) ?? [0, 0];
  const [side, margin] = [0.8 * fontSize, 1.7 * fontSize];
  const perValue = Math.max(1, height - 2 * margin) / (high - low);
  const axis = margin + high * perValue;
  const across = (place: number): number => side + ((width - 2 * side) * place) / places[places.length - 1];
  const projection: Projection = {
    width,
    height,
    palette,
    fontSize,
    axes: viewAxes(viewpoint('front', undefined)),
    place: ([x, , z]) => [x, axis - z],
  };
  const level = {
    barIds: [''],
    firstStation: Int32Array.of(0, places.length),
    points: Float64Array.from(places.flatMap((place) => [across(place), 0, 0])),
    ups: Float32Array.from(places.flatMap(() => [0, 0, 1])),
  };
  const geometry = diagramGeometry(level, { ...diagram, towards: 'z' }, { scale: sign * perValue });
  return {
    width,
    height,
    across,
    marks: [
      ...diagramAreas(geometry.strips, projection),
      {
        kind: 'path',
        lines: [
          [
            [side, axis],
            [width - side, axis],
          ],
        ],
        stroke: palette.ink,
        width: fontSize / 8,
      },
      ...labelMarks(diagramLabels(level, diagram, geometry, projection), projection),
    ],
  };
}
