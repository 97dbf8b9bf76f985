/** What a tool shows while it works: the thing under the pointer, a box, a snap, a rubber band and a ghost. */
import type { Palette } from '../../src-shared/drawing/palette.ts';
import {
  backed,
  boxAround,
  circle,
  corners,
  shifted,
  textWidth,
  type Mark,
  type Point,
} from '../../src-shared/drawing/picture.ts';
import { addScaled, distance } from '../../src-shared/geometry/vector.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import type { Snap } from '../tools/snap.ts';
import type { Targets } from '../tools/targets.ts';
import type { Sketch } from '../tools/tool.ts';
import { onScreen, type Sight } from './layer.ts';

const closed = (points: Point[]): Point[][] => [[...points, points[0]]];
const PLUS: Point[][] = [
  [
    [-1, 0],
    [1, 0],
  ],
  [
    [0, -1],
    [0, 1],
  ],
];

/** The signs of drawing programs, and their names. */
const SNAPS: Record<Snap['kind'], [Point[][], string?]> = {
  node: [
    closed([
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ]),
    'Node',
  ],
  crossing: [
    [
      [
        [-1, -1],
        [1, 1],
      ],
      [
        [-1, 1],
        [1, -1],
      ],
    ],
    'Crossing',
  ],
  midpoint: [
    closed([
      [0, -1.2],
      [1.1, 0.8],
      [-1.1, 0.8],
    ]),
    'Midpoint',
  ],
  member: [
    closed([
      [-1, -1],
      [1, -1],
      [-1, 1],
      [1, 1],
    ]),
    'On member',
  ],
  axis: [PLUS],
  grid: [PLUS],
  free: [PLUS],
  typed: [closed(circle([0, 0], 1))],
};

function snapMarks({ from, note }: Sketch, snap: Snap, sight: Sight, palette: Palette): Mark[] {
  const at = onScreen(sight, snap.at);
  const [sign, name] = SNAPS[snap.kind];
  const marks: Mark[] = [];
  if (snap.axis) {
    const reach = (sight.size.width + sight.size.height) / sight.pixelsPerMetre;
    const line = [-reach, reach].map((along) =>
      onScreen(sight, addScaled(snap.at, snap.axis ?? snap.at, along)),
    );
    marks.push({
      kind: 'path',
      lines: [line],
      stroke: palette.axes[snap.axis.findIndex((x) => Math.abs(x) === 1)] ?? palette.muted,
      dashed: true,
    });
  }
  if (from)
    marks.push({ kind: 'path', lines: [[onScreen(sight, from), at]], stroke: palette.series[0], width: 1.8 });
  marks.push({
    kind: 'path',
    lines: sign.map((line) => line.map((point) => shifted(at, point, 6))),
    stroke: palette.series[name ? 3 : 0],
    width: 1.8,
  });
  const text = [
    note ?? (from && distance(from, snap.at) > 0 && formatQuantity(distance(from, snap.at), 'length')),
    name,
  ]
    .filter(Boolean)
    .join(' · ');
  const beside: Point = [
    Math.min(at[0] + 14, sight.size.width - textWidth(text, 11) - 4),
    Math.min(at[1] + 18, sight.size.height - 10),
  ];
  return text
    ? [
        ...marks,
        ...backed({ kind: 'text', text, at: beside, size: 11, colour: palette.ink }, palette.background),
      ]
    : marks;
}

export function sketchMarks(sketch: Sketch, targets: () => Targets, sight: Sight, palette: Palette): Mark[] {
  const { hovered, box, snap, ghost = [] } = sketch;
  const marks: Mark[] = [];
  const lines = ghost
    .map((ends) => ends.map((end) => onScreen(sight, end)))
    .map(([a, b]) => (a[0] === b[0] && a[1] === b[1] ? circle(a, 3) : [a, b]));
  if (lines.length > 0)
    marks.push({ kind: 'path', lines, stroke: palette.series[0], width: 1.3, dashed: lines.length < 300 });
  for (const id of hovered?.members ?? []) {
    const member = targets().memberIds.indexOf(id);
    if (member >= 0)
      marks.push({
        kind: 'path',
        lines: [
          targets()
            .segment(member)
            .map((end) => onScreen(sight, end)),
        ],
        stroke: palette.series[0],
        width: 3,
      });
  }
  for (const node of (hovered?.nodes ?? []).flatMap((id) => targets().nodeIndex.get(id) ?? []))
    marks.push({
      kind: 'path',
      lines: closed(circle(onScreen(sight, targets().at(node)), 7)),
      stroke: palette.series[0],
      width: 1.8,
    });
  if (box) {
    const crossing = box[1][0] < box[0][0];
    const colour = palette.series[crossing ? 2 : 0];
    marks.push({
      kind: 'path',
      lines: [corners(boxAround(box))],
      fill: colour,
      opacity: 0.1,
      stroke: colour,
      dashed: crossing,
    });
  }
  return snap ? [...marks, ...snapMarks(sketch, snap, sight, palette)] : marks;
}
