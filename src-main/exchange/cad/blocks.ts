/** Blocks multiply. So their objects are counted before any is drawn, and each is worked out once for all its copies. */
import { toGlobal, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { add, type Vector } from '../../../src-shared/geometry/vector.ts';
import { LIMITS, pastLimit } from '../../../src-shared/limits.ts';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import type { Drawing } from './drawing.ts';

/** Where a copy of a block lies. Its axes may be scaled, skewed or mirrored. */
export interface Placement {
  origin: Vector;
  axes: Axes;
}

export const IN_PLACE: Placement = { origin: [0, 0, 0], axes: GLOBAL_AXES };

const placed = ({ origin, axes }: Placement, point: Vector): Vector => add(origin, toGlobal(axes, point));

export const within = (outer: Placement, { origin, axes: [x, y, z] }: Placement): Placement => ({
  origin: placed(outer, origin),
  axes: [toGlobal(outer.axes, x), toGlobal(outer.axes, y), toGlobal(outer.axes, z)],
});

/** Takes the geometry of an object, in the coordinates of the block that holds it. */
export interface Pen {
  drawing: Drawing;
  chain(points: Vector[]): void;
  face(corners: Vector[]): void;
  grid(rows: Vector[][]): void;
}

/** Draws a copy of one object. */
export type Stamp = (layer: string, placement: Placement) => void;

type Stroke = [isFace: boolean, points: Vector[]];

/** `sketch` is called for the first copy only. */
export function stampOf(drawing: Drawing, sketch: (pen: Pen) => void): Stamp {
  let strokes: Stroke[] | undefined;
  return (layer, placement) => {
    const draw = (isFace: boolean, points: Vector[]): void => {
      const moved = placement === IN_PLACE ? points : points.map((point) => placed(placement, point));
      if (isFace) drawing.face(moved);
      else drawing.chain(layer, moved);
    };
    if (strokes) return strokes.forEach(([isFace, points]) => draw(isFace, points));
    const kept: Stroke[] = (strokes = []);
    const stroke = (isFace: boolean) => (points: Vector[]) => {
      kept.push([isFace, points]);
      draw(isFace, points);
    };
    const face = stroke(true);
    const grid = (rows: Vector[][]): void => {
      for (let i = 1; i < rows.length; i++)
        for (let j = 1; j < rows[i].length; j++)
          face([rows[i - 1][j - 1], rows[i][j - 1], rows[i][j], rows[i - 1][j]]);
    };
    sketch({ drawing, chain: stroke(false), face, grid });
  };
}

export interface Insertion<Item> {
  name: string;
  /** The same list for each insertion of a block. */
  parts: readonly Item[];
  copies: number;
}

/** Refuses blocks that hold themselves, are nested too deeply or stand for too many objects. */
export function checkBlocks<Item>(
  drawing: Drawing,
  items: readonly Item[],
  insertionOf: (item: Item, nested: boolean) => Insertion<Item> | undefined,
): void {
  type Size = { objects: number; depth: number };
  /** Null while it is being measured. */
  const sizes = new Map<readonly Item[], Size | null>();
  const checkDepth = (depth: number): void => {
    if (depth > LIMITS.blockNesting)
      drawing.refuse(`Blocks are nested more than ${LIMITS.blockNesting} deep.`);
  };
  const sizeOf = (parts: readonly Item[], level: number): Size => {
    checkDepth(level);
    sizes.set(parts, null);
    const size = { objects: parts.length, depth: 0 };
    for (const part of parts) {
      const insertion = insertionOf(part, level > 0);
      if (!insertion) continue;
      const known = sizes.get(insertion.parts);
      if (known === null) drawing.refuse(`The block "${insertion.name}" contains itself.`);
      const inner = known ?? sizeOf(insertion.parts, level + 1);
      size.objects += insertion.copies * (1 + inner.objects);
      size.depth = Math.max(size.depth, 1 + inner.depth);
    }
    sizes.set(parts, size);
    return size;
  };
  const { objects, depth } = sizeOf(items, 0);
  checkDepth(depth);
  if (objects > LIMITS.drawnObjects)
    drawing.refuse(`With its blocks expanded, it has ${pastLimit(LIMITS.drawnObjects, 'objects')}.`);
}
