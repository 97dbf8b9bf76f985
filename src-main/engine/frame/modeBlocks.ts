/** The shapes of buckling and vibration modes, for the window and the results file. */
import type { Axes } from '../../../src-shared/geometry/memberAxes.ts';
import type { Block, DeformationBlock } from '../../../src-shared/results/blocks.ts';
import type { ById } from '../../../src-shared/results/results.ts';
import { shapeBlock } from '../results/shape.ts';
import { vectorsById } from '../results/tables.ts';
import type { Element } from './element.ts';
import type { Frame } from './frame.ts';
import type { MeshMotion } from './mesh.ts';
import { barShape, intervalsFor } from './stations.ts';
import { zeros } from './zeros.ts';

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
    if (!(Math.abs(value) > Math.abs(this.value) * (1 + this.margin))) return;
    this.value = value;
    this.bar = bar;
  }
}

/** `atNodes` has six values a node. */
export function modeBlock(
  title: string,
  atNodes: Float64Array,
  stations: ArrayLike<number>,
  twists: boolean,
): DeformationBlock {
  // The window enlarges whatever it is given, so the rounding error of a twisting mode must not be drawn.
  const nodes = new Float32Array(atNodes.length / 2);
  if (!twists) for (let i = 0; i < nodes.length; i++) nodes[i] = atNodes[2 * i - (i % 3)];
  return {
    kind: 'deformation',
    title: twists ? `${title} (twist)` : title,
    mode: true,
    nodes,
    stations: twists ? new Float32Array(stations.length) : new Float32Array(stations),
  };
}

type Drawn = Pick<Element, 'own' | 'from' | 'to' | 'motionsAt'>;

/** What gives the motion along the members for a vector of unknowns: a mesh, or a series. */
interface Shaped<Piece> {
  frame: Frame;
  elements: Piece[][];
  motionOf(unknowns: Float64Array): MeshMotion;
  ofElement(element: Piece, motion: MeshMotion, spare: number[]): ArrayLike<number>;
}

/** The places at which each element of a bar is drawn. */
function placesAlong({ frame: { bars }, elements }: Shaped<Drawn>, bar: number): number[][] {
  const intervals = bars[bar].isBeam
    ? Math.max(elements[bar][0].own > 0 ? 4 : 1, Math.ceil(intervalsFor(bars.length) / elements[bar].length))
    : 2;
  return elements[bar].map(({ from, to }) => {
    const places: number[] = [];
    for (let i = from === 0 ? 0 : 1; i <= intervals; i++) places.push(from + ((to - from) * i) / intervals);
    return places;
  });
}

function divide(values: Float64Array, by: number): void {
  for (let i = 0; i < values.length; i++) values[i] /= by;
}

/** A mode at the stations, as it is filled in. */
class Trace {
  readonly moves: Float64Array;
  readonly turns: Float64Array;
  readonly move = new Peak();
  readonly turn = new Peak();
  private station = 0;

  constructor(stations: number) {
    this.moves = new Float64Array(3 * stations);
    this.turns = new Float64Array(stations);
  }

  /** `local` is what an element's `motionsAt` gives. */
  extend(bar: number, axes: Axes, local: readonly number[], from: number, to: number): void {
    for (let at = from; at < to; at += 4, this.station++) {
      for (let k = 0; k < 3; k++) {
        const value = axes[0][k] * local[at] + axes[1][k] * local[at + 1] + axes[2][k] * local[at + 2];
        this.move.note((this.moves[3 * this.station + k] = value), bar);
      }
      this.turn.note((this.turns[this.station] = local[at + 3]), bar);
    }
  }
}

export function modeShapesOf<Piece extends Drawn>(
  mesh: Shaped<Piece>,
  vectors: readonly Float64Array[],
  titles: readonly string[],
): ModeShapes {
  const { bars, nodes, typicalLength } = mesh.frame;
  const motions = vectors.map((vector) => mesh.motionOf(vector));
  const places = bars.map((_, index) => placesAlong(mesh, index));
  const shapes = bars.map((bar, index) =>
    barShape(bar, places[index].length > 1 ? places[index].flat() : places[index][0]),
  );
  const stations = shapes.reduce((sum, { points }) => sum + points.length / 3, 0);
  const traces = vectors.map(() => new Trace(stations));
  const spares = motions.map(() => zeros(12));
  bars.forEach(({ axes }, index) => {
    mesh.elements[index].forEach((element, i) => {
      const local = element.motionsAt(
        places[index][i],
        motions.map((motion, mode) => mesh.ofElement(element, motion, spares[mode])),
      );
      const each = 4 * places[index][i].length;
      traces.forEach((trace, mode) => trace.extend(index, axes, local, mode * each, (mode + 1) * each));
    });
  });
  const result: ModeShapes = { blocks: [shapeBlock('Structure', nodes, shapes)], modeShapes: [], places: [] };
  motions.forEach((motion, mode) => {
    const atNodes = motion.nodes.subarray(0, 6 * nodes.ids.length);
    const { moves, turns, move, turn } = traces[mode];
    for (let i = 0; i < atNodes.length; i++) if (i % 6 < 3) move.note(atNodes[i], move.bar);
    const twists = Math.abs(move.value) < 1e-4 * typicalLength * Math.abs(turn.value);
    const { value: size, bar } = twists ? turn : move;
    for (const values of [atNodes, moves, turns]) divide(values, size || 1);
    result.blocks.push({
      ...modeBlock(titles[mode], atNodes, moves, twists),
      ...(twists && { twists: new Float32Array(turns) }),
    });
    result.modeShapes.push(vectorsById(nodes.ids, atNodes, 6));
    result.places.push(bars[bar]?.member.id ?? '');
  });
  return result;
}
