/** The loads, reactions and diagrams of one case, drawn over its shape. */
import { actionMarks, actionsNote, actionsOf, type Actions } from '../../src-shared/drawing/arrows.ts';
import {
  diagramGeometry,
  diagramHeight,
  diagramsOf,
  facingOf,
  isBlank,
  type Diagram,
} from '../../src-shared/drawing/diagram.ts';
import { diagramAreas, diagramLabels, diagramNote } from '../../src-shared/drawing/diagramMarks.ts';
import { labelMarks } from '../../src-shared/drawing/labels.ts';
import { LIGHT, seriesColour } from '../../src-shared/drawing/palette.ts';
import { isUpright } from '../../src-shared/drawing/shape.ts';
import type { ArrowsBlock, FieldBlock, ShapeBlock } from '../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import { gallery, HALF_WIDTH, paragraph, type Part } from './document.ts';
import { shapePicture, type Overlay } from './shapePicture.ts';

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

export function arrowsOverlay(shape: ShapeBlock, block: ArrowsBlock): Overlay {
  const actions = actionsOf(shape, block);
  return {
    note: actionsNote(actions),
    inPlane: actsInPlane(actions),
    margin: 36,
    marks(projection) {
      const { marks, labels } = actionMarks(actions, seriesColour(LIGHT, 2), projection);
      return [...marks, ...labelMarks(labels, projection)];
    },
  };
}

export function diagramOverlay(shape: ShapeBlock, diagram: Diagram): Overlay {
  const scale = diagramHeight(shape) / (diagram.largest || 1);

  const geometry = diagramGeometry(shape, diagram, { scale, facing: facingOf(shape, diagram) });
  const tips = Float64Array.from(geometry.strips.flatMap(({ outer }) => outer));
  return {
    note: diagramNote(diagram, geometry),
    points: tips,
    inPlane: isUpright({ positions: shape.positions, points: tips }),
    margin: 24,
    marks: (projection) => [
      ...diagramAreas(geometry.strips, projection),
      ...labelMarks(diagramLabels(shape, diagram, geometry, projection), projection),
    ],
  };
}

export function forceParts(shape: ShapeBlock, arrows: ArrowsBlock[], fields: FieldBlock[]): Part[] {
  const all = diagramsOf(shape, fields).filter((diagram) => !isBlank(diagram));
  const slight = all.filter(({ quantity, largest }) =>
    all.some((other) => other.quantity === quantity && largest < SLIGHT * other.largest),
  );
  const diagrams = all.filter((diagram) => !slight.includes(diagram));
  const legible = shape.barIds.length <= MOST_BARS;
  const overlays = [
    ...arrows
      .toSorted((a, b) => a.title.localeCompare(b.title))
      .filter(({ nodes, spans, points }) => nodes.length > 0 || spans?.length || points?.length)
      .map((block) => arrowsOverlay(shape, block)),
    ...(legible ? diagrams : []).map((diagram) => diagramOverlay(shape, diagram)),
  ];
  const groups = shape.barIds.length <= FEW_BARS || !legible ? [overlays] : overlays.map((one) => [one]);
  const parts = groups.flatMap((group) =>
    gallery(group, (overlay, width) => ({
      picture: shapePicture({ shape, overlays: [overlay] }, roomFor(width)),
      caption: `${overlay.note}.`,
    })),
  );
  if (!legible || slight.length === 0) return parts;
  const peaks = slight.map(
    ({ symbol, largest, quantity }) => `${symbol} up to ${formatQuantity(largest, quantity)}`,
  );
  return [...parts, paragraph(`Too small beside the others to be drawn: ${peaks.join(', ')}.`, 'note')];
}
