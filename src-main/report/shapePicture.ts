/** A line drawing of a shape, in parallel projection, with its supports, axes and legend. */
import { colourScale, legendMarks, legendTitle } from '../../src-shared/drawing/colourScale.ts';
import { setLabels, type Label } from '../../src-shared/drawing/labels.ts';
import { LIGHT } from '../../src-shared/drawing/palette.ts';
import {
  boxAround,
  circle,
  corners,
  fitted,
  grown,
  placed,
  shifted,
  straightened,
  textWidth,
  type Box,
  type Mark,
  type Picture,
  type Point,
  type Size,
} from '../../src-shared/drawing/picture.ts';
import { heading, type Projection } from '../../src-shared/drawing/projection.ts';
import {
  boundsOf,
  deformedBy,
  isUpright,
  restingPoints,
  stationValues,
  SUPPORT_NAMES,
  supportsByKind,
  vectorsIn,
  type SupportKind,
} from '../../src-shared/drawing/shape.ts';
import {
  projected,
  triadMarks,
  viewAxes,
  viewpoint,
  type ViewAxes,
} from '../../src-shared/drawing/viewpoint.ts';
import { dot, type Vector } from '../../src-shared/geometry/vector.ts';
import type { DeformationBlock, FieldBlock, ShapeBlock } from '../../src-shared/results/blocks.ts';
import { facesAndBars } from './facePicture.ts';

export interface ShapeDrawing {
  shape: ShapeBlock;
  field?: FieldBlock;
  deformation?: DeformationBlock;
  /** The factor on the deformation. */
  scale?: number;
  overlays?: Overlay[];
  /** Left out, from the front or from a corner. */
  axes?: ViewAxes;
  /** The part that is drawn, in the plane of the view. */
  crop?: Size & { centre: Vector };
}

/** Marks to lay over a plain drawing of the shape. */
export interface Overlay {
  /** What a caption says of them. */
  note: string;
  /** x, y, z of what must fit on the picture too. */
  points?: Float64Array;
  /** Whether it lies in the plane of X and Z. */
  inPlane: boolean;
  /** The room that its labels need around the shape. */
  margin: number;
  marks(projection: Projection): Mark[];
}

const FONT = 7.5;
const OVERLAY_FONT = 7;
/** Lines are gathered by colour into a few layers of depth, which keeps the file small. */
const SHADES = 40;
const LAYERS = 8;
/** In points. A longer line is divided, so that its colour can vary along it. */
const PIECE = 6;
/** In points. Nodes and bars are named where each has this much of the drawing to itself. */
const NAME_ROOM = 55;

const TRIANGLE: Point[] = [
  [0, 0],
  [0.6, 1],
  [-0.6, 1],
];
const BLOCK = corners({ left: -0.8, top: 0, right: 0.8, bottom: 0.6 });
const wheels = (top: number): Point[][] => [-0.35, 0.35].map((x) => circle([x, top + 0.22], 0.22));
const GLYPHS: Record<SupportKind, Point[][]> = {
  pin: [TRIANGLE],
  clamp: [BLOCK],
  roller: [TRIANGLE, ...wheels(1)],
  guide: [BLOCK, ...wheels(0.6)],
};

const glyphs = (kind: SupportKind, places: Point[], size: number): Mark => ({
  kind: 'path',
  fill: LIGHT.support,
  lines: places.flatMap((at) =>
    GLYPHS[kind].map((outline) => outline.map((corner) => shifted(at, corner, size))),
  ),
});

const polylines = ({ barIds, firstStation }: ShapeBlock, stations: Point[]): Point[][] =>
  barIds.map((_, bar) => straightened(stations.slice(firstStation[bar], firstStation[bar + 1])));

function colouredBars(
  shape: ShapeBlock,
  field: FieldBlock,
  stations: Point[],
  depths: number[],
  width: number,
): Mark[] {
  const [scale, values] = [colourScale(field, LIGHT), stationValues(shape, field)];
  const { left: farthest, right: nearest } = boxAround(depths.map((depth) => [depth, 0]));
  const groups = new Map<number, Point[][]>();
  for (let bar = 0; bar < shape.barIds.length; bar++) {
    let run: { key: number; line: Point[] } | undefined;
    for (let end = shape.firstStation[bar] + 1; end < shape.firstStation[bar + 1]; end++) {
      const [from, step] = [stations[end - 1], shifted(stations[end], stations[end - 1], -1)];
      const [first, last] = [scale.position(values[end - 1]), scale.position(values[end])];
      const layer = Math.round((LAYERS * (depths[end] - farthest)) / (nearest - farthest)) || 0;
      const pieces = Math.ceil(Math.min(Math.hypot(...step) / PIECE, SHADES * Math.abs(last - first))) || 1;
      for (let piece = 0; piece < pieces; piece++) {
        const shade = Math.round(SHADES * (first + ((piece + 0.5) / pieces) * (last - first)));
        const key = layer * (SHADES + 2) + (shade + 1 || 0);
        const [a, b] = [piece, piece + 1].map((count) => shifted(from, step, count / pieces));
        if (key === run?.key) run.line.push(b);
        else {
          run = { key, line: [a, b] };
          if (!groups.has(key)) groups.set(key, []);
          groups.get(key)?.push(run.line);
        }
      }
    }
  }
  return [...groups]
    .sort(([a], [b]) => a - b)
    .map(([key, lines]) => {
      const shade = (key % (SHADES + 2)) - 1;
      return {
        kind: 'path',
        lines: lines.map(straightened),
        width,
        stroke: scale.colourAt(shade < 0 ? NaN : shade / SHADES),
      };
    });
}

/** What lies within `size` about `centre`. All of the box, if none of it does. */
function cropped(box: Box, [x, y]: Point, { width, height }: Size): Box {
  const part = {
    left: Math.max(box.left, x - width / 2),
    right: Math.min(box.right, x + width / 2),
    top: Math.max(box.top, y - height / 2),
    bottom: Math.min(box.bottom, y + height / 2),
  };
  return part.left <= part.right && part.top <= part.bottom ? part : box;
}

const isInside = ([x, y]: Point, { left, top, right, bottom }: Box): boolean =>
  x >= left && x <= right && y >= top && y <= bottom;

/** Covers what lies outside a frame. */
function matted(frame: Box, { width, height }: Size): Mark[] {
  const [page, hole] = [corners(grown({ left: 0, top: 0, right: width, bottom: height }, 1)), corners(frame)];
  return [
    { kind: 'path', lines: [page, hole.toReversed()], fill: 'white' },
    { kind: 'path', lines: [[...hole, hole[0]]], stroke: LIGHT.faint, width: 0.4 },
  ];
}

/** The picture is as wide as `room`, and no higher than the drawing needs. */
export function shapePicture(
  { shape, field, deformation, scale = 1, overlays = [], axes: given, crop }: ShapeDrawing,
  room: Size,
): Picture {
  const axes =
    given ??
    viewAxes(
      viewpoint(
        isUpright(shape, deformation) && overlays.every(({ inPlane }) => inPlane) ? 'front' : 'isometric',
        boundsOf(shape.positions),
      ),
    );

  const drawn = deformedBy(shape, deformation, scale);
  const points = vectorsIn(drawn.points);
  const clouds = [
    points,
    vectorsIn(drawn.positions),
    deformation ? vectorsIn(restingPoints(shape, deformation)) : [],
    overlays.flatMap((overlay) => (overlay.points ? vectorsIn(overlay.points) : [])),
  ];
  const seen = clouds.map((cloud) => cloud.map((point) => projected(point, axes)));
  const whole = boxAround(seen.flat());
  const box = crop ? cropped(whole, projected(crop.centre, axes), crop) : whole;
  const overlaid = overlays.length > 0;
  const margin = Math.max(22, ...overlays.map((overlay) => overlay.margin));

  const { width } = room;
  const foot = overlaid && !given ? margin + 2 : 42;
  const inner = {
    left: margin,
    top: field ? 20 : overlaid ? 0.7 * margin : 14,
    right: width - (field ? 84 : margin),
    bottom: room.height - foot,
  };
  const needed = fitted(box, inner).scale * (box.bottom - box.top);
  inner.bottom = Math.min(inner.bottom, inner.top + Math.max(needed, field ? 110 : 30));
  const height = Math.round(inner.bottom + foot);
  const placement = fitted(box, inner);
  const [stations, nodes, resting] = seen.map((cloud) => cloud.map((point) => placed(point, placement)));

  const span = placement.scale * Math.hypot(whole.right - whole.left, whole.bottom - whole.top);
  const roomForEach = (count: number): number => span / Math.sqrt(count);
  const pen = Math.min(1.8, Math.max(0.3, roomForEach(shape.barIds.length) / 16));
  const supports = [...supportsByKind(shape)];
  const glyphSize = Math.min(7, Math.max(2.5, roomForEach(shape.supports.filter(Boolean).length) / 12));
  const [depths, nodeDepths] = clouds.map((cloud) => cloud.map((point) => dot(point, axes.towardsEye)));
  const sights = { nodes: { at: nodes, depths: nodeDepths }, stations: { at: stations, depths } };
  const { faces } = shape;
  const marks: Mark[] = [
    {
      kind: 'path',
      lines: deformation ? polylines(shape, resting) : [],
      stroke: LIGHT.faint,
      width: pen / 3,
    },
    ...supports.map(([kind, some]) =>
      glyphs(
        kind,
        some.map((node) => nodes[node]),
        glyphSize,
      ),
    ),
    ...(faces
      ? facesAndBars({ ...shape, faces }, field, sights, pen)
      : field
        ? colouredBars(shape, field, stations, depths, pen)
        : [
            {
              kind: 'path',
              lines: polylines(shape, stations),
              stroke: deformation ? LIGHT.series[0] : overlaid ? LIGHT.muted : LIGHT.timber,
              width: overlaid ? 0.7 * pen : pen,
            } satisfies Mark,
          ]),
  ];
  if (overlaid) {
    const place = (point: Vector): Point => placed(projected(point, axes), placement);
    const projection = { width, height, axes, place, palette: LIGHT, fontSize: OVERLAY_FONT };
    for (const mark of overlays.flatMap((overlay) => overlay.marks(projection))) marks.push(mark);
    if (!given && !field) return { width, height, marks };
  }
  if (crop) marks.push(...matted(grown(inner, 12), { width, height }));
  marks.push(...triadMarks(axes, [14, height - 16], 6.5, LIGHT));
  const text = (words: string, at: Point, colour = LIGHT.muted): Mark => ({
    kind: 'text',
    text: words,
    at,
    size: FONT,
    colour,
  });
  const names: Label[] = [];
  const plain = !deformation && !overlaid;
  if (plain && roomForEach(nodes.length) > NAME_ROOM) {
    const away: Point = [Math.SQRT1_2, -Math.SQRT1_2];
    names.push(...nodes.map((at, node) => ({ text: shape.nodeIds[node], at, away, colour: LIGHT.muted })));
  }
  if (plain && !faces && roomForEach(shape.barIds.length) > NAME_ROOM) {
    const centre: Point = [(inner.left + inner.right) / 2, inner.bottom];
    polylines(shape, stations).forEach((line, bar) => {
      const [start, end] = [line[0], line[line.length - 1]];
      const at = shifted(start, shifted(end, start, -1), 0.5);
      const [x, y] = heading(start, end);
      // Towards the middle of the drawing, and so clear of the legend.
      const side = (centre[0] - at[0]) * -y + (centre[1] - at[1]) * x < 0 ? -1 : 1;
      const away: Point = [-side * y, side * x];
      names.push({ text: shape.barIds[bar], at: shifted(at, away, 2), away, colour: LIGHT.series[1] });
    });
  }
  const inSight = names.filter(({ at }) => !crop || isInside(at, grown(inner, 4)));
  marks.push(...setLabels(inSight, { width, height, palette: LIGHT, fontSize: FONT }, inSight.length));
  let x = 62;
  for (const [kind] of supports) {
    marks.push(glyphs(kind, [[x, height - 12]], 5), text(SUPPORT_NAMES[kind], [x + 7, height - 9]));
    x += textWidth(SUPPORT_NAMES[kind], FONT) + 22;
  }
  if (field) {
    const bar = { left: width - 56, right: width - 47, top: 22, bottom: Math.min(height - 20, 182) };
    marks.push(...legendMarks(colourScale(field, LIGHT), bar, FONT, LIGHT), {
      kind: 'text',
      text: legendTitle(field),
      at: [width - 2, 7],
      size: FONT,
      colour: LIGHT.ink,
      anchor: 'end',
      bold: true,
    });
  }
  return { width, height, marks };
}
