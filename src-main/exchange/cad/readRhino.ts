/** Rhino's .3dm, through openNURBS: curves as members, and meshes and NURBS surfaces as a surface. */
import { runInNewContext } from 'node:vm';
import rhino3dm, { type Brep, type Curve, type File3dm } from 'rhino3dm';
import type { GeometryBase, InstanceReference, Mesh, ObjectAttributes, Surface } from 'rhino3dm';
import { vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { LIMITS } from '../../../src-shared/limits.ts';
import { counted } from '../../../src-shared/wording.ts';
import { isRefusal } from '../../errors.ts';
import {
  checkBlocks,
  IN_PLACE,
  stampOf,
  within,
  type Insertion,
  type Pen,
  type Placement,
} from './blocks.ts';
import { divided } from './curves.ts';
import type { Drawing, Layer } from './drawing.ts';
import { drawingReader } from './toModel.ts';

type Rhino = Awaited<ReturnType<typeof rhino3dm>>;

const UNITS = {
  Microns: ['µm', 1e-6],
  Millimeters: ['mm', 0.001],
  Centimeters: ['cm', 0.01],
  Decimeters: ['dm', 0.1],
  Meters: ['m', 1],
  Kilometers: ['km', 1000],
  Inches: ['in', 0.0254],
  Feet: ['ft', 0.3048],
  Yards: ['yards', 0.9144],
  Miles: ['miles', 1609.344],
} as const;

/** A NURBS surface is sampled in this many cells each way: at least, and at most. */
const CELLS = [48, 160];

/** An object of the file. Each look at one takes memory in the library, so it is read once. */
interface Item {
  insertion?(): Insertion<Item>;
  draw(placement: Placement, hidden?: boolean): void;
}

interface Source {
  rhino: Rhino;
  drawing: Drawing;
  file: File3dm;
  layers: Map<number, Layer>;
  /** By their ids. */
  objects: Map<string, Item>;
  blocks: Map<string, Insertion<Item>>;
}

function layersOf(file: File3dm): Map<number, Layer> {
  const table = file.layers();
  const all = Array.from({ length: table.count }, (_, i) => table.get(i));
  return new Map(
    all.map(({ index, fullPath, name, visible }) => [index, { name: fullPath || name, hidden: !visible }]),
  );
}

function drawMesh(mesh: Mesh, { drawing, face }: Pen): void {
  const [vertices, faces] = [mesh.vertices(), mesh.faces()];
  drawing.checkFaces(faces.count);
  const points = Array.from({ length: vertices.count }, (_, i) => vectorAt(vertices.point3dAt(i), 0));
  for (let i = 0; i < faces.count; i++)
    face(faces.get(i).map((corner) => points[corner] ?? drawing.refuse('A mesh is damaged.')));
}

/** `share` is its part of the cells, where a body has many faces. */
function drawSurface(surface: Surface, { grid }: Pen, share = 1): void {
  const [us, vs] = [0, 1].map((direction) => {
    const [from, to] = surface.domain(direction);
    const wanted = Math.max(CELLS[0] * Math.sqrt(share), 4 * surface.spanCount(direction));
    const cells = Math.ceil(Math.min(CELLS[1], wanted));
    return Array.from({ length: cells + 1 }, (_, i) => from + ((to - from) * i) / cells);
  });
  grid(us.map((u) => vs.map((v) => vectorAt(surface.pointAt(u, v), 0))));
}

/** openNURBS gives no trimming curves, so a trimmed face is known only by the mesh that Rhino saved for it. */
function drawBrep(brep: Brep, rhino: Rhino, pen: Pen): void {
  const faces = brep.faces();
  for (let i = 0; i < faces.count; i++) {
    const face = faces.get(i);
    const trimmed = !face.duplicateFace(false).isSurface;
    const mesh = trimmed && (face.getMesh(rhino.MeshType.Any) as Mesh | null);
    if (mesh) drawMesh(mesh, pen);
    else drawSurface(face.underlyingSurface(), pen, 1 / faces.count);
    if (trimmed && !mesh) {
      const advice = 'To keep the trims, save the file from a shaded view.';
      pen.drawing.note('assumed', (count) => `${counted(count, 'trimmed surface')} read whole. ${advice}`);
    }
  }
}

function drawCurve(curve: Curve, { drawing, chain }: Pen): void {
  const nurbs = curve.toNurbsCurve();
  const [knots, [from, to]] = [nurbs.knots(), nurbs.domain];
  const all = Array.from({ length: knots.count }, (_, i) => Number(knots.get(i)));
  const breaks = [...new Set(all.filter((knot) => knot >= from && knot <= to))];
  const pointAt = (t: number): Vector => vectorAt(nurbs.pointAt(t), 0);
  drawing.checkLines(breaks.length - 1);
  chain(nurbs.degree === 1 ? breaks.map(pointAt) : divided(pointAt, breaks, drawing.arcAngle));
}

function blockOf(id: string, { file, objects, blocks }: Source): Insertion<Item> {
  const known = blocks.get(id);
  if (known) return known;
  const definition = file.instanceDefinitions().findId(id);
  const parts = ((definition?.getObjectIds() ?? []) as string[]).flatMap((part) => objects.get(part) ?? []);
  const block = { name: definition?.name ?? '', parts, copies: 1 };
  blocks.set(id, block);
  return block;
}

function instanceOf({ parentIdefId, xform: m }: InstanceReference, layer: Layer, source: Source): Item {
  const own: Placement = {
    origin: [m.m03, m.m13, m.m23],
    axes: [
      [m.m00, m.m10, m.m20],
      [m.m01, m.m11, m.m21],
      [m.m02, m.m12, m.m22],
    ],
  };
  const insertion = (): Insertion<Item> => blockOf(parentIdefId, source);
  return {
    insertion,
    draw(outer, hidden) {
      const [{ parts }, placement] = [insertion(), within(outer, own)];
      if (parts.length === 0) source.drawing.skip('block', 'whose contents are in another file');
      for (const part of parts) part.draw(placement, hidden || layer.hidden);
    },
  };
}

function sketchOf(geometry: GeometryBase | null, rhino: Rhino): ((pen: Pen) => void) | undefined {
  if (geometry instanceof rhino.Curve) return (pen) => drawCurve(geometry, pen);
  if (geometry instanceof rhino.Mesh) return (pen) => drawMesh(geometry, pen);
  if (geometry instanceof rhino.Brep) return (pen) => drawBrep(geometry, rhino, pen);
  if (geometry instanceof rhino.Extrusion) return (pen) => drawBrep(geometry.toBrep(true), rhino, pen);
  return geometry instanceof rhino.Surface ? (pen) => drawSurface(geometry, pen) : undefined;
}

function itemOf(geometry: GeometryBase | null, attributes: ObjectAttributes, source: Source): Item {
  const { rhino, drawing } = source;
  const skipped = (noun: string, why?: string): Item => ({ draw: () => drawing.skip(noun, why) });
  if (attributes.activeSpace === rhino.ActiveSpace.PageSpace) return skipped('object', 'on a layout');
  if (!attributes.visible) return skipped('hidden object');
  const layer = source.layers.get(attributes.layerIndex) ?? { name: '' };
  if (geometry instanceof rhino.InstanceReference) return instanceOf(geometry, layer, source);
  if (geometry instanceof rhino.SubD) return skipped('SubD object', '(convert it to NURBS in Rhino)');
  const sketch = sketchOf(geometry, rhino);
  if (!sketch) return skipped(`${geometry?.constructor.name ?? 'unknown'} object`);
  const stamp = stampOf(drawing, sketch);
  return {
    draw(placement, hidden) {
      if (drawing.reads({ name: layer.name, hidden: hidden || layer.hidden })) stamp(layer.name, placement);
    },
  };
}

const SIGNATURE = '3D Geometry File Format ';
const CHUNKS = { objectTable: 0x10000013, endOfTable: 0xffffffff, endOfFile: 0x7fff, short: 0x80000000 };

/**
 * How many objects the file holds, by its chunks: the library leaves out without a word what it cannot read.
 * Nothing, if they do not lead to the end of the file.
 */
function objectCount(bytes: Buffer): number | undefined {
  const head = Number(bytes.toString('latin1', SIGNATURE.length, 32)) >= 50 ? 12 : 8;
  let [at, count, inTable] = [32, 0, false];
  while (at + head <= bytes.length) {
    const type = bytes.readUInt32LE(at);
    const size = type >= CHUNKS.short ? 0 : bytes.readUInt32LE(at + 4);
    at += head;
    if (type === CHUNKS.endOfFile) return at + size <= bytes.length ? count : undefined;
    if (type === CHUNKS.objectTable || type === CHUNKS.endOfTable) inTable = type === CHUNKS.objectTable;
    else [at, count] = [at + size, count + Number(inTable)];
  }
  return undefined;
}

function drawFile(drawing: Drawing, rhino: Rhino, bytes: Uint8Array, count: number): void {
  // The library takes a damaged count at its word, and would go on reading for minutes.
  const timeout = Math.ceil(1000 * (LIMITS.rhinoSeconds + bytes.length / 1e6));
  const read = (): File3dm => rhino.File3dm.fromByteArray(bytes);
  const file =
    (runInNewContext('read()', { read }, { timeout }) as File3dm | null) ??
    drawing.refuse('The file is damaged, or from a newer Rhino.');
  const { modelUnitSystem } = file.settings();
  const unit = (Object.keys(UNITS) as (keyof typeof UNITS)[]).find(
    (name) => rhino.UnitSystem[name] === modelUnitSystem,
  );
  if (unit) drawing.unit = { name: UNITS[unit][0], metres: UNITS[unit][1] };
  const table = file.objects();
  const source: Source = {
    rhino,
    drawing,
    file,
    layers: layersOf(file),
    objects: new Map(),
    blocks: new Map(),
  };
  const items = Array.from({ length: table.count }, (_, i) => table.get(i)).flatMap((object) => {
    const attributes = object.attributes();
    const item = itemOf(object.geometry(), attributes, source);
    source.objects.set(attributes.id, item);
    return attributes.isInstanceDefinitionObject ? [] : item;
  });
  for (let lost = table.count; lost < count; lost++)
    drawing.skip('object', 'that could not be read. The file may be damaged');
  checkBlocks(drawing, items, (item) => item.insertion?.());
  for (const item of items) item.draw(IN_PLACE);
}

export const readRhino = drawingReader(async (drawing, { bytes }) => {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (buffer.toString('latin1', 0, SIGNATURE.length) !== SIGNATURE)
    drawing.refuse('This is not a Rhino file.');
  const count = objectCount(buffer) ?? drawing.refuse('The file is damaged, or has been cut off.');
  drawing.checkObjects(count);
  // The library's objects are never collected, but all of its memory goes with this instance of it.
  const rhino = await rhino3dm();
  try {
    drawFile(drawing, rhino, bytes, count);
  } catch (error) {
    if (isRefusal(error)) throw error;
    // The library throws bare numbers too, and gives null for a part that it could not read.
    const late = (error as { code?: string } | null)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    const limit = `${LIMITS.rhinoSeconds} seconds and one for each megabyte`;
    drawing.refuse(
      late ? `Reading it took more than the limit of ${limit}. It may be damaged.` : 'The file is damaged.',
    );
  }
});
