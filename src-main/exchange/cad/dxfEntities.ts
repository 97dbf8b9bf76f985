/** The geometry of each kind of DXF entity. */
import { toGlobal, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { cross, length, scale, unit, type Vector } from '../../../src-shared/geometry/vector.ts';
import { counted } from '../../../src-shared/wording.ts';
import type { Pen } from './blocks.ts';
import { bulgePieces, bulgePoints, ellipseArc, nurbsPoints, splineThrough } from './curves.ts';
import type { Drawing } from './drawing.ts';
import type { DxfRecord } from './dxfRecords.ts';

const DEGREE = Math.PI / 180;
const MOST_DEGREE = 25;

const FLAGS = { closed: 1, spatial: 8, polygonMesh: 16, closedAcross: 32, polyface: 64 };
const VERTEX_FLAGS = { fitted: 8, control: 16, ofMesh: 64, ofPolyface: 128 };

const refuse = (entity: DxfRecord, drawing: Drawing, cause: string): never =>
  drawing.refuse(`The ${entity.type} ${cause}.`, entity.place);

const pointOf = (entity: DxfRecord, drawing: Drawing, code = 10): Vector =>
  entity.points(code)[0] ?? refuse(entity, drawing, `lacks a point (group code ${code})`);

const directionOf = (entity: DxfRecord, code: number): Vector | undefined =>
  entity.points(code).find((direction) => length(direction) > 0);

const normalOf = (entity: DxfRecord): Vector => {
  const normal: Vector = [entity.number(210), entity.number(220), entity.number(230, 1)];
  return length(normal) > 0 ? unit(normal) : [0, 0, 1];
};

/** The entity's object coordinate system, by the format's arbitrary axis algorithm. */
export function objectAxes(entity: DxfRecord): Axes {
  const z = normalOf(entity);
  const x = unit(cross(Math.abs(z[0]) < 1 / 64 && Math.abs(z[1]) < 1 / 64 ? [0, 1, 0] : [0, 0, 1], z));
  return [x, cross(z, x), z];
}

function fromObjectAxes(entity: DxfRecord, points: Vector[]): Vector[] {
  const axes = objectAxes(entity);
  return points.map((point) => toGlobal(axes, point));
}

function arc(entity: DxfRecord, { drawing, chain }: Pen): void {
  const radius = entity.number(40);
  const axes: [Vector, Vector] = [
    [radius, 0, 0],
    [0, radius, 0],
  ];
  const [from, to] = [entity.number(50), entity.number(51)];
  if (entity.type === 'ARC' && from === to) return drawing.skip('arc', 'of no length');
  const points = ellipseArc(pointOf(entity, drawing), axes, [from * DEGREE, to * DEGREE], drawing.arcAngle);
  chain(fromObjectAxes(entity, points));
}

function ellipse(entity: DxfRecord, { drawing, chain }: Pen): void {
  const major = pointOf(entity, drawing, 11);
  const minor = scale(cross(normalOf(entity), major), entity.number(40, 1));
  // Some programs round the 2π of a whole ellipse upwards.
  const [from, to] = [entity.number(41), entity.number(42)];
  const whole = Math.abs(to - from - 2 * Math.PI) < 1e-4;
  chain(ellipseArc(pointOf(entity, drawing), [major, minor], [from, whole ? from : to], drawing.arcAngle));
}

function flatPolyline(
  entity: DxfRecord,
  corners: Vector[],
  bulges: number[],
  height: number,
  pen: Pen,
): void {
  const { arcAngle } = pen.drawing;
  pen.drawing.checkLines(bulges.slice(0, -1).reduce((sum, bulge) => sum + bulgePieces(bulge, arcAngle), 0));
  const level = corners.map(([x, y]): Vector => [x, y, height]);
  const ends = entity.number(70) & FLAGS.closed ? [...level, ...level.slice(0, 1)] : level;
  const points = ends.flatMap((to, i) =>
    i === 0 ? [to] : [...bulgePoints(ends[i - 1], to, bulges[i - 1] ?? 0, arcAngle), to],
  );
  pen.chain(fromObjectAxes(entity, points));
}

function lightPolyline(entity: DxfRecord, pen: Pen): void {
  const bulges: number[] = [];
  for (const [code, value] of entity.tags()) {
    if (code === 10) bulges.push(0);
    else if (code === 42) bulges[bulges.length - 1] = Number(value);
  }
  flatPolyline(entity, entity.points(10), bulges, entity.number(38), pen);
}

function polyface(entity: DxfRecord, { drawing, face }: Pen): void {
  const isFace = (vertex: DxfRecord): boolean =>
    (vertex.number(70) & (VERTEX_FLAGS.ofMesh | VERTEX_FLAGS.ofPolyface)) === VERTEX_FLAGS.ofPolyface;
  const points = entity.children.filter((child) => !isFace(child)).map((vertex) => pointOf(vertex, drawing));
  for (const record of entity.children.filter(isFace)) {
    // The sign tells whether the edge is seen.
    const numbers = [71, 72, 73, 74].map((code) => Math.abs(record.number(code))).filter(Boolean);
    face(
      numbers.map((n) => points[n - 1] ?? refuse(record, drawing, `uses vertex ${n}, which is not there`)),
    );
  }
}

function polyline(entity: DxfRecord, pen: Pen): void {
  const flags = entity.number(70);
  if (flags & FLAGS.polyface) return polyface(entity, pen);
  // A smoothed one has both the points on the curve and the frame that they were made from.
  const smoothed = entity.children.some((vertex) => vertex.number(70) & VERTEX_FLAGS.fitted);
  const vertices = entity.children.filter(
    (vertex) => !smoothed || !(vertex.number(70) & VERTEX_FLAGS.control),
  );
  const points = vertices.map((vertex) => pointOf(vertex, pen.drawing));
  const closing = <Item>(items: Item[], flag: number): Item[] =>
    flags & flag ? [...items, ...items.slice(0, 1)] : items;
  if (flags & FLAGS.polygonMesh) {
    const [count, across] = (smoothed ? [73, 74] : [71, 72]).map((code) => entity.number(code));
    if (!(count > 0 && across >= 1) || count * across !== points.length)
      refuse(entity, pen.drawing, `has ${points.length} vertices for a mesh of ${count} by ${across}`);
    const row = (i: number): Vector[] =>
      closing(points.slice(i * across, (i + 1) * across), FLAGS.closedAcross);
    pen.grid(closing([...Array(Math.floor(count)).keys()].map(row), FLAGS.closed));
  } else if (flags & FLAGS.spatial) pen.chain(closing(points, FLAGS.closed));
  else {
    const bulges = vertices.map((vertex) => vertex.number(42));
    flatPolyline(
      entity,
      points,
      bulges,
      entity.number(30) || entity.number(38) || (points[0]?.[2] ?? 0),
      pen,
    );
  }
}

function spline(entity: DxfRecord, { drawing, chain }: Pen): void {
  const [degree, knots, controls] = [entity.number(71, 3), entity.numbers(40), entity.points(10)];
  if (controls.length === 0) {
    const closed = Boolean(entity.number(70) & FLAGS.closed);
    const ends = { closed, start: directionOf(entity, 12), end: directionOf(entity, 13) };
    drawing.note(
      'assumed',
      (count) => `${counted(count, 'spline')} with fit points alone: a cubic through them, by chord length.`,
    );
    const through = entity.points(11);
    drawing.checkLines(through.length - 1);
    return chain(splineThrough(through, ends, drawing.arcAngle));
  }
  const given = entity.numbers(41);
  const weights = given.length > 0 ? given : controls.map(() => 1);
  const sound =
    Number.isInteger(degree) &&
    degree >= 1 &&
    degree <= MOST_DEGREE &&
    knots.length === controls.length + degree + 1 &&
    knots.every((knot, i) => i === 0 || knot >= knots[i - 1]) &&
    knots[degree] < knots[controls.length] &&
    weights.length === controls.length &&
    weights.every((weight) => weight > 0);
  if (!sound) refuse(entity, drawing, 'has knots, weights and control points that do not fit its degree');
  drawing.checkLines(new Set(knots.slice(degree, controls.length + 1)).size - 1);
  chain(nurbsPoints({ degree, knots, controls, weights }, drawing.arcAngle));
}

function mesh(entity: DxfRecord, { drawing, face }: Pen): void {
  const points = entity.points(10);
  const tags = entity.tags();
  const start = tags.findIndex(([code]) => code === 93);
  const end = tags.findIndex(([code], i) => i > start && code !== 90);
  const list = tags.slice(start + 1, end < 0 ? undefined : end).map(([, value]) => Number(value));
  const length = Math.min(list.length, entity.number(93));
  for (let at = 0; at < length; at += list[at] + 1) {
    const corners = list.slice(at + 1, at + 1 + list[at]);
    if (corners.length !== list[at]) refuse(entity, drawing, 'has a list of faces that ends too soon');
    face(corners.map((n) => points[n] ?? refuse(entity, drawing, `uses vertex ${n}, which is not there`)));
  }
  if (entity.number(91) > 0)
    drawing.note(
      'assumed',
      (count) =>
        `${counted(count, 'smoothed mesh', 'smoothed meshes')}: the surface goes through the control points.`,
    );
}

export const ENTITIES = new Map<string, (entity: DxfRecord, pen: Pen) => void>([
  ['LINE', (entity, { drawing, chain }) => chain([10, 11].map((code) => pointOf(entity, drawing, code)))],
  ['ARC', arc],
  ['CIRCLE', arc],
  ['ELLIPSE', ellipse],
  ['LWPOLYLINE', lightPolyline],
  ['POLYLINE', polyline],
  ['SPLINE', spline],
  ['3DFACE', (entity, { face }) => face([10, 11, 12, 13].flatMap((code) => entity.points(code)))],
  ['MESH', mesh],
]);
