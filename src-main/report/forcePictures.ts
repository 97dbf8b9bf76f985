/** The loads, reactions and diagrams of one case, drawn over its shape. */
import { actionMarks, actionsNote, actionsOf, type Actions } from '../../src-shared/drawing/arrows.ts';
import {
  diagramGeometry,
  diagramHeight,
  diagramsOf,
  isBlank,
  type Diagram,
} from '../../src-shared/drawing/diagram.ts';
import { diagramAreas, diagramLabels, diagramNote } from '../../src-shared/drawing/diagramMarks.ts';
import { labelMarks } from '../../src-shared/drawing/labels.ts';
import { LIGHT, seriesColour } from '../../src-shared/drawing/palette.ts';
import { isUpright } from '../../src-shared/drawing/shape.ts';
import type { ArrowsBlock, FieldBlock, ShapeBlock } from '../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import { gallery, HALF_WIDTH, paragraph, type Illustration, type Part } from './document.ts';
import { shapePicture } from './shapePicture.ts';

/** On paper, the diagrams of more bars than this hide each other. */
const MOST_BARS = 300;
/** Up to this many bars, a picture needs only half the page's width. */
const FEW_BARS = 12;
/** A diagram below this fraction of another in the same unit is only named. */
const SLIGHT = 0.005;

const roomFor = (width: number): { width: number; height: number } => ({
  width,
  height: width > HALF_WIDTH ? 215 : 190,
});

/** Whether nothing acts out of the plane of X and Z. */
function actsInPlane({ sites, spans, greatest, arm }: Actions): boolean {
  const noise = 1e-6 * (greatest.force + greatest.moment / arm + greatest.intensity * arm);
  return (
    sites.every(({ force, moment }) => Math.hypot(force[1], moment[0] / arm, moment[2] / arm) <= noise) &&
    spans.every(({ intensities }) => intensities.every(([, y]) => Math.abs(y) * arm <= noise))
  );
}

function arrowsPicture(shape: ShapeBlock, block: ArrowsBlock, width: number): Illustration {
  const actions = actionsOf(shape, block);
  const picture = shapePicture(
    {
      shape,
      overlay: {
        inPlane: actsInPlane(actions),
        margin: 36,
        marks(projection) {
          const { marks, labels } = actionMarks(actions, seriesColour(LIGHT, 2), projection);
          return [...marks, ...labelMarks(labels, projection)];
        },
      },
    },
    roomFor(width),
  );
  return { picture, caption: `${actionsNote(actions)}.` };
}

function diagramPicture(shape: ShapeBlock, diagram: Diagram, width: number): Illustration {
  const scale = diagramHeight(shape) / diagram.largest;
  const facing = diagram.towards === 'any' && isUpright(shape) ? ([0, 1, 0] as const) : undefined;
  const geometry = diagramGeometry(shape, diagram, { scale, facing });
  const tips = Float64Array.from(geometry.strips.flatMap(({ outer }) => outer));
  const picture = shapePicture(
    {
      shape,
      overlay: {
        points: tips,
        inPlane: isUpright({ positions: shape.positions, points: tips }),
        margin: 24,
        marks: (projection) => [
          ...diagramAreas(geometry.strips, projection),
          ...labelMarks(diagramLabels(shape, diagram, geometry, projection), projection),
        ],
      },
    },
    roomFor(width),
  );
  return { picture, caption: `${diagramNote(diagram, geometry)}.` };
}

export function forceParts(shape: ShapeBlock, arrows: ArrowsBlock[], fields: FieldBlock[]): Part[] {
  const all = diagramsOf(shape, fields).filter((diagram) => !isBlank(diagram));
  const slight = all.filter(({ quantity, largest }) =>
    all.some((other) => other.quantity === quantity && largest < SLIGHT * other.largest),
  );
  const diagrams = all.filter((diagram) => !slight.includes(diagram));
  const legible = shape.barIds.length <= MOST_BARS;
  const drawings = [
    ...arrows
      .toSorted((a, b) => a.title.localeCompare(b.title))
      .filter(({ nodes, spans, points }) => nodes.length > 0 || spans?.length || points?.length)
      .map((block) => (width: number) => arrowsPicture(shape, block, width)),
    ...(legible ? diagrams : []).map((diagram) => (width: number) => diagramPicture(shape, diagram, width)),
  ];
  const groups = shape.barIds.length <= FEW_BARS || !legible ? [drawings] : drawings.map((one) => [one]);
  const parts = groups.flatMap((group) => gallery(group, (draw, width) => draw(width)));
  if (!legible || slight.length === 0) return parts;
  const peaks = slight.map(
    ({ symbol, largest, quantity }) => `${symbol} up to ${formatQuantity(largest, quantity)}`,
  );
  return [...parts, paragraph(`Too small beside the others to be drawn: ${peaks.join(', ')}.`, 'note')];
}
