/** Turns a drawing into nodes, members, groups and a surface: in metres, with Z up, and joined where it meets. */
import { DEFAULT_TOLERANCE, LENGTH_UNITS, type ImportOptions } from '../../../src-shared/exchange.ts';
import type { SurfaceMesh } from '../../../src-shared/exchange.ts';
import { edgeVertices, extentOf } from '../../../src-shared/geometry/meshEdge.ts';
import { PointGrid } from '../../../src-shared/geometry/pointGrid.ts';
import { cross, distance, length, scale, subtract } from '../../../src-shared/geometry/vector.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { SAME_PLACE, tidyPoint, type Triple, type Written } from '../../../src-shared/modelling/part.ts';
import { counted } from '../../../src-shared/wording.ts';
import type { Imported, InputFile, Reader } from '../contract.ts';
import { Drawing } from './drawing.ts';

/** From the coordinates of the file to those of the model. */
type Place = (point: Vector) => Vector;

/** A drawing without units that is larger than this is taken to be in millimetres. */
const LARGEST_IN_METRES = 300;

const short = (value: number): number => Number(value.toPrecision(4));

/** Numbers points, giving one that lies within the tolerance of an earlier one its number. Nothing drifts. */
class Welder {
  readonly points: Triple[] = [];
  readonly moves = { count: 0, greatest: 0 };
  readonly #tolerance: number;
  readonly #grid: PointGrid<number>;

  constructor(tolerance: number) {
    this.#tolerance = Math.max(tolerance, SAME_PLACE) * (1 + 1e-9);
    this.#grid = new PointGrid(Math.max(8 * tolerance, 0.02));
  }

  indexOf(point: Vector): number {
    const gap = (index: number): number => distance(this.points[index], point);
    const [nearest] = this.#grid.near(point, this.#tolerance).sort((a, b) => gap(a) - gap(b));
    if (nearest === undefined) {
      this.#grid.add(point, this.points.length);
      return this.points.push(tidyPoint(point)) - 1;
    }
    if (gap(nearest) > SAME_PLACE) this.moves.count++;
    this.moves.greatest = Math.max(this.moves.greatest, gap(nearest));
    return nearest;
  }

  /** The points that these lists use, and the lists as indices into those. */
  used(lists: readonly number[][]): [Triple[], number[][]] {
    const indices = new Map<number, number>();
    const indexOf = (old: number): number => indices.get(old) ?? indices.set(old, indices.size).size - 1;
    const renumbered = lists.map((list) => list.map(indexOf));
    return [[...indices.keys()].map((old) => this.points[old]), renumbered];
  }
}

function metresPerUnit(drawing: Drawing, size: number, { lengthUnit }: ImportOptions): number {
  const { unit } = drawing;
  if (lengthUnit) {
    if (unit && unit.metres !== LENGTH_UNITS[lengthUnit])
      drawing.note('assumed', () => `Lengths are in ${lengthUnit} as chosen. The file says ${unit.name}.`);
    return LENGTH_UNITS[lengthUnit];
  }
  const guess = size > LARGEST_IN_METRES ? 'mm' : 'm';
  const metres = unit?.metres ?? LENGTH_UNITS[guess];
  const across = `That makes it ${short(size * metres)} m across`;
  if (!unit) drawing.note('assumed', () => `The file names no unit, so lengths are in ${guess}. ${across}.`);
  else if (size * metres > LARGEST_IN_METRES || size * metres < 0.2)
    drawing.note(
      'assumed',
      () => `Lengths are in ${unit.name}, as the file says. ${across}: check the unit.`,
    );
  return metres;
}

function frameOf(drawing: Drawing, place: Place, tolerance: number): Imported['document'] {
  const welder = new Welder(tolerance);
  const pairs: number[][] = [];
  const drawn = new Map<string, string>();
  const layers = new Map<string, Set<string>>();
  for (const { layer, points } of drawing.chains) {
    const ends = points.map((point) => welder.indexOf(place(point)));
    if (ends.every((end) => end === ends[0])) drawing.skip('line', 'no longer than the merge tolerance');
    for (let i = 1; i < ends.length; i++) {
      const pair = [ends[i - 1], ends[i]];
      if (pair[0] === pair[1]) continue;
      const key = pair.toSorted((a, b) => a - b).join();
      if (drawn.has(key)) drawing.skip('duplicate line');
      else drawn.set(key, `m${pairs.push(pair)}`);
      if (layer !== '' && layer !== '0')
        layers.set(layer, (layers.get(layer) ?? new Set<string>()).add(drawn.get(key) as string));
    }
  }
  if (pairs.length === 0) return {};
  const { count, greatest } = welder.moves;
  if (count > 0) {
    const moved = `${counted(count, 'end')} moved by up to ${short(1000 * greatest)} mm`;
    drawing.note('assumed', () => `${moved}, to join a node within the merge tolerance.`);
  }
  const [points, joined] = welder.used(pairs);
  const groups = [...layers].map(([id, members]): Written<'groups'> => ({ id, members: [...members] }));
  return {
    nodes: points.map((at, i) => ({ id: `${i + 1}`, at })),
    members: joined.map(([start, end], i) => ({ id: `m${i + 1}`, nodes: [`${start + 1}`, `${end + 1}`] })),
    ...(groups.length > 0 && { groups }),
  };
}

/** Whether the whole open edge of a mesh lies at the foot of this axis. */
function standsOn(mesh: SurfaceMesh, axis: number): boolean {
  const [whole, edge] = [extentOf(mesh.vertices), edgeVertices(mesh)];
  const rise = whole.max[axis] - whole.min[axis];
  return edge.length > 0 && extentOf(edge).max[axis] - whole.min[axis] < 0.02 * rise;
}

function meshOf(drawing: Drawing, place: Place, tolerance: number): SurfaceMesh | undefined {
  const welder = new Welder(tolerance);
  const seen = new Set<string>();
  const kept = drawing.faces.flatMap((corners) => {
    const face = [...new Set(corners.map((corner) => welder.indexOf(place(corner))))];
    const [a, b, c, d = a] = face.map((index) => welder.points[index]);
    const key = face.toSorted((first, second) => first - second).join();
    if (!c || length(cross(subtract(c, a), subtract(d, b))) < 1e-12) drawing.skip('face', 'without an area');
    else if (seen.has(key)) drawing.skip('duplicate face');
    else return (seen.add(key), [face]);
    return [];
  });
  const [vertices, faces] = welder.used(kept);
  return faces.length > 0 ? { vertices, faces } : undefined;
}

const yToZ = ([x, y, z]: Vector): Triple => [x, -z || 0, y];

function toModel(drawing: Drawing, options: ImportOptions): Imported {
  const points = [...drawing.chains.flatMap((chain) => chain.points), ...drawing.faces.flat()];
  const { min, max } = extentOf(points);
  const sides = subtract(max, min);
  const metres = points.length > 0 ? metresPerUnit(drawing, Math.max(...sides), options) : 1;
  const { tolerance = DEFAULT_TOLERANCE } = options;
  const scaled: Place = (point) => scale(point, metres);
  const mesh = meshOf(drawing, scaled, tolerance);
  let { up } = options;
  if (!up && mesh && !drawing.unit && standsOn(mesh, 1) && !standsOn(mesh, 2)) {
    up = 'y';
    drawing.note('assumed', () => 'Y is up, since the surface stands on its edge that way.');
  } else if (!up && sides[2] === 0 && sides[1] > 0) {
    drawing.note(
      'assumed',
      () => 'The drawing is flat and is read as a plan. For an elevation, make Y the up axis.',
    );
  } else if (!up && points.length > 0 && !drawing.unit) drawing.note('assumed', () => 'Z is up.');
  const document = frameOf(drawing, up === 'y' ? (point) => yToZ(scaled(point)) : scaled, tolerance);
  return {
    document,
    drawn: true,
    surface: mesh && up === 'y' ? { ...mesh, vertices: mesh.vertices.map(yToZ) } : mesh,
    layers: [...drawing.layers].map(([name, read]) => ({ name, read })),
    notes: drawing.notes,
  };
}

/** A reader of one file at a time, from a function that finds what the file draws. */
export const drawingReader =
  (fill: (drawing: Drawing, file: InputFile, options: ImportOptions) => void | Promise<void>): Reader =>
  async ([file], options) => {
    const drawing = new Drawing(file.name, options);
    await fill(drawing, file, options);
    return toModel(drawing, options);
  };
