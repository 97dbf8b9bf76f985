/** The shapes of buckling and vibration modes, for the window and the results file. */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import type { Block, DeformationBlock } from '../../../src-shared/results/blocks.ts';
import type { ById } from '../../../src-shared/results/results.ts';
import { shapeBlock } from '../results/shape.ts';
import { vectorsById } from '../results/tables.ts';
import type { Mesh } from './mesh.ts';
import { barShape, intervalsFor } from './stations.ts';

export interface ModeShapes {
  blocks: Block[];
  modeShapes: ById<number[]>[];
  /** For each mode, the member that moves most. */
  places: string[];
}

/** The entry of greatest size so far, and its member. */
export class Peak {
  value = 0;
  bar = -1;
  private readonly margin: number;

  /** Of entries that differ by less than `margin`, the first is kept. */
  constructor(margin: number = 1e-9) {
    this.margin = margin;
  }

  note(value: number, bar: number): void {
    if (Math.abs(value) > Math.abs(this.value) * (1 + this.margin)) [this.value, this.bar] = [value, bar];
  }
}

/** `atNodes` has six values a node. */
export function modeBlock(
  title: string,
  atNodes: Float64Array,
  stations: number[],
  twists: boolean,
): DeformationBlock {
  // The window enlarges whatever it is given, so the rounding error of a twisting mode must not be drawn.
  const drawn = (value: number): number => (twists ? 0 : value);
  return {
    kind: 'deformation',
    title: twists ? `${title} (twist)` : title,
    mode: true,
    nodes: new Float32Array(atNodes.filter((_, i) => i % 6 < 3).map(drawn)),
    stations: new Float32Array(stations.map(drawn)),
  };
}

export function modeShapesOf(
  mesh: Mesh,
  vectors: readonly Float64Array[],
  titles: readonly string[],
): ModeShapes {
  const { bars, nodes, typicalLength } = mesh.frame;
  const motions = vectors.map((vector) => mesh.motionOf(vector));
  const stations = vectors.map((): number[] => []);
  const turns = vectors.map((): number[] => []);
  const peaks = vectors.map(() => ({ move: new Peak(), turn: new Peak() }));
  const shapes = bars.map((bar, index) => {
    const elements = mesh.elements[index];
    const intervals = bar.isBeam
      ? Math.max(elements[0].own > 0 ? 4 : 1, Math.ceil(intervalsFor(bars.length) / elements.length))
      : 2;
    const places: number[] = [];
    for (const element of elements) {
      const own = motions.map((motion) => mesh.ofElement(element, motion));
      const along = Array.from(
        { length: intervals + 1 },
        (_, i) => element.from + ((element.to - element.from) * i) / intervals,
      ).slice(element.from === 0 ? 0 : 1);
      places.push(...along);
      element.motionsAt(along, own).forEach((atPlaces, mode) => {
        for (const local of atPlaces) {
          for (const value of toGlobal(bar.axes, local)) {
            stations[mode].push(value);
            peaks[mode].move.note(value, index);
          }
          turns[mode].push(local[3]);
          peaks[mode].turn.note(local[3], index);
        }
      });
    }
    return barShape(bar, places);
  });
  const result: ModeShapes = { blocks: [shapeBlock('Structure', nodes, shapes)], modeShapes: [], places: [] };
  motions.forEach((motion, mode) => {
    const atNodes = motion.nodes.subarray(0, 6 * nodes.ids.length);
    const { move, turn } = peaks[mode];
    atNodes.forEach((value, i) => i % 6 < 3 && move.note(value, move.bar));
    const twists = Math.abs(move.value) < 1e-4 * typicalLength * Math.abs(turn.value);
    const { value: size, bar } = twists ? turn : move;
    const scaled = atNodes.map((value) => value / (size || 1));
    const along = stations[mode].map((value) => value / (size || 1));
    result.blocks.push({
      ...modeBlock(titles[mode], scaled, along, twists),
      ...(twists && { twists: Float32Array.from(turns[mode], (value) => value / size) }),
    });
    result.modeShapes.push(vectorsById(nodes.ids, scaled, 6));
    result.places.push(bars[bar]?.member.id ?? '');
  });
  return result;
}
