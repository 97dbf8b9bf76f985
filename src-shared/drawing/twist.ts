/** A mode that only twists moves no point of a bar's axis. Crosses set on the bars show it. */
import { addScaled, cross, scale, vectorAt } from '../geometry/vector.ts';
import type { DeformationBlock, ShapeBlock } from '../results/blocks.ts';
import { diagramHeight, stationAxes } from './diagram.ts';
import { largestMagnitude } from './ticks.ts';

export interface Deformed {
  shape: ShapeBlock;
  deformation?: DeformationBlock;
}

/** Bars that turn less than this fraction of the greatest turn get no crosses. */
const STILL = 0.05;
const CROSSES_A_BAR = 8;

/** The arms of the crosses are further bars, with the ids of those that they stand on. */
export function withTwistShown(shape: ShapeBlock, deformation: DeformationBlock | undefined): Deformed {
  const twists = deformation?.twists;
  if (!twists) return { shape, deformation };
  const [arm, least] = [0.5 * diagramHeight(shape), STILL * largestMagnitude(twists)];
  const [bars, points, ups, moves]: number[][] = [[], [], [], []];
  for (let bar = 0; bar < shape.barIds.length; bar++) {
    const [first, end] = [shape.firstStation[bar], shape.firstStation[bar + 1]];
    if (!(largestMagnitude(twists.subarray(first, end)) > least)) continue;
    for (let i = 0; i < CROSSES_A_BAR; i++) {
      const along = first + ((i + 0.5) * (end - 1 - first)) / CROSSES_A_BAR;
      const [station, t] = [Math.floor(along), along % 1];
      const centre = addScaled(
        scale(vectorAt(shape.points, station), 1 - t),
        vectorAt(shape.points, station + 1),
        t,
      );
      const twist = (1 - t) * twists[station] + t * twists[station + 1];
      const [x, y, z] = stationAxes(shape, bar, station);
      for (const side of [y, z]) {
        bars.push(bar);
        for (const reach of [-arm, arm]) {
          points.push(...addScaled(centre, side, reach));
          ups.push(...x);
          moves.push(...scale(cross(x, side), reach * twist));
        }
      }
    }
  }
  const stations = shape.points.length / 3;
  return {
    shape: {
      ...shape,
      barIds: shape.barIds.concat(bars.map((bar) => shape.barIds[bar])),
      barOwners: shape.barOwners.concat(bars.map((bar) => shape.barOwners[bar])),
      barNodes: Int32Array.from([
        ...shape.barNodes,
        ...bars.flatMap((bar) => [shape.barNodes[2 * bar], shape.barNodes[2 * bar + 1]]),
      ]),
      barOutlines: Int32Array.from([...shape.barOutlines, ...bars.map(() => shape.outlines.length)]),
      outlines: [...shape.outlines, []],
      firstStation: Int32Array.from([...shape.firstStation, ...bars.map((_, i) => stations + 2 * (i + 1))]),
      points: Float64Array.from([...shape.points, ...points]),
      ups: Float32Array.from([...shape.ups, ...ups]),
    },
    deformation: { ...deformation, stations: Float32Array.from([...deformation.stations, ...moves]) },
  };
}
