/** A small picture of what an import would add. */
import type { Palette } from '../../src-shared/drawing/palette.ts';
import {
  boxAround,
  circle,
  fitted,
  placed,
  type Picture,
  type Point,
} from '../../src-shared/drawing/picture.ts';
import { boundsOf, vectorsIn } from '../../src-shared/drawing/shape.ts';
import { projected, triadMarks, viewAxes, viewpoint } from '../../src-shared/drawing/viewpoint.ts';
import type { ImportPreview } from '../../src-shared/exchange.ts';
import { subtract } from '../../src-shared/geometry/vector.ts';
import { formatNumber, formatQuantity } from '../../src-shared/units/quantities.ts';

const SIZE = { width: 440, height: 280 };
const ROOM = { left: 44, right: 416, top: 14, bottom: 250 };
const MOST_DOTS = 400;

/** With the size of it all along X, Y and Z, by which a wrong unit shows. */
export function importPicture(
  { points, lines, edges }: NonNullable<ImportPreview['found']>,
  palette: Palette,
): { picture: Picture; size: string } | undefined {
  const bounds = boundsOf(points, lines, edges);
  if (!bounds) return undefined;
  const [x, y, z] = subtract(bounds.max, bounds.min);
  const axes = viewAxes(viewpoint(y === 0 ? 'front' : 'isometric', bounds));
  const seen = [points, lines, edges].map((flat) => vectorsIn(flat).map((point) => projected(point, axes)));
  const placement = fitted(boxAround(seen.flat()), ROOM);
  const [nodes, members, mesh] = seen.map((list) => list.map((point) => placed(point, placement)));
  const pairs = (ends: Point[]): Point[][] => ends.flatMap((end, i) => (i % 2 ? [[ends[i - 1], end]] : []));
  const dots = nodes.length <= MOST_DOTS || members.length === 0 ? nodes.slice(0, 10 * MOST_DOTS) : [];
  const marks: Picture['marks'] = [
    { kind: 'path', lines: pairs(mesh), stroke: palette.muted, width: mesh.length > 4000 ? 0.2 : 0.5 },
    { kind: 'path', lines: pairs(members), stroke: palette.timber, width: members.length > 400 ? 0.9 : 1.8 },
    { kind: 'path', lines: dots.map((node) => circle(node, 1.5)), fill: palette.ink },
    ...triadMarks(axes, [24, SIZE.height - 18], 9, palette),
  ];
  const size = `${formatNumber(x, 'length')} × ${formatNumber(y, 'length')} × ${formatQuantity(z, 'length')}`;
  return { picture: { ...SIZE, marks }, size };
}
