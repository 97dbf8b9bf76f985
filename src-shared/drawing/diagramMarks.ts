/** A diagram as flat marks: its areas, and the labels of its extremes. */
import { formatNumber, labelWithUnit } from '../units/quantities.ts';
import type { Bars, Diagram, DiagramGeometry, Strip } from './diagram.ts';
import type { Label } from './labels.ts';
import { signColour } from './palette.ts';
import { boxAround, shifted, straightened, type Mark, type Point } from './picture.ts';
import { heading, isWithin, placeAt, type Projection } from './projection.ts';

export const DIAGRAM_OPACITY = 0.24;
/** After this many extremes, small ones go without a label. */
const FEW = 12;

/** Where two areas of one path overlap, opposite windings would cancel. */
function clockwise(outline: Point[]): Point[] {
  const area = outline.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = outline[(i + 1) % outline.length];
    return sum + x * nextY - nextX * y;
  }, 0);
  return area < 0 ? outline.reverse() : outline;
}

/** Those that reach into the picture, judged by their ends and their greatest ordinate. */
export function stripsInSight({ strips }: DiagramGeometry, projection: Projection): Strip[] {
  return strips.filter(({ inner, outer, peakAt }) => {
    const { left, top, right, bottom } = boxAround([
      placeAt(projection, inner, 0),
      placeAt(projection, inner, inner.length / 3 - 1),
      placeAt(projection, outer, peakAt),
    ]);
    const slack = Math.max(right - left, bottom - top);
    return (
      right > -slack && bottom > -slack && left < projection.width + slack && top < projection.height + slack
    );
  });
}

export function diagramAreas(strips: readonly Strip[], projection: Projection): Mark[] {
  const { fontSize, palette } = projection;
  const line = (flat: number[]): Point[] =>
    straightened(Array.from({ length: flat.length / 3 }, (_, i) => placeAt(projection, flat, i)));
  return ([1, -1] as const).map((sign): Mark => {
    const lines = strips
      .filter((strip) => strip.sign === sign)
      .map(({ inner, outer }) => clockwise(line(outer).concat(line(inner).reverse())));
    const colour = signColour(palette, sign);
    const pen = fontSize / (lines.length > 300 ? 22 : 11);
    return { kind: 'path', lines, fill: colour, opacity: DIAGRAM_OPACITY, stroke: colour, width: pen };
  });
}

/** In order of importance. But for the extremes of the whole, a bar needs room on the picture to be labelled. */
export function* diagramLabels(
  { points, firstStation }: Bars,
  { quantity, largest }: Diagram,
  { extremes, governing }: DiagramGeometry,
  projection: Projection,
): Generator<Label> {
  const { fontSize, palette } = projection;
  for (const [rank, { value, bar, foot, tip, inwards }] of extremes.entries()) {
    if (rank >= FEW && Math.abs(value) < 0.05 * largest) return;
    const at = projection.place(tip);
    if (!isWithin(at, projection)) continue;
    const [start, end] = [firstStation[bar], firstStation[bar + 1] - 1].map((station) =>
      placeAt(projection, points, station),
    );
    if (rank >= governing && Math.hypot(end[0] - start[0], end[1] - start[1]) < 4 * fontSize) continue;
    const from = projection.place(foot);
    yield {
      text: formatNumber(value, quantity, largest),
      // Drawn in from a joint, so that it is plain whose value it is.
      at: inwards ? shifted(at, heading(from, projection.place(inwards), [0, 0]), 0.9 * fontSize) : at,
      away: heading(from, at),
      colour: signColour(palette, value),
      bold: rank < governing,
    };
  }
}

/** Such as "Moment My [kN·m], on the tension side". */
export function diagramNote(diagram: Diagram, { turned }: DiagramGeometry): string {
  const { title, quantity, towards, bounds } = diagram;
  const bends = quantity === 'moment' && towards !== 'any';
  return [
    labelWithUnit(title, quantity),
    ...(bounds.length > 1 ? ['least to greatest'] : []),
    ...(turned ? ['turned into the plane where seen edge on'] : bends ? ['on the tension side'] : []),
  ].join(', ');
}
