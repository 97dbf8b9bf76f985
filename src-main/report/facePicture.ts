/** Paints a shape that has faces from back to front, so that they hide what lies behind them. */
import { colourScale } from '../../src-shared/drawing/colourScale.ts';
import { BANDS, cornersOf, cornerValues } from '../../src-shared/drawing/faces.ts';
import { LIGHT } from '../../src-shared/drawing/palette.ts';
import { shifted, type Mark, type Point } from '../../src-shared/drawing/picture.ts';
import { stationValues } from '../../src-shared/drawing/shape.ts';
import type { Faces, FieldBlock, ShapeBlock } from '../../src-shared/results/blocks.ts';

/** Points on the page, and how near each is to the eye. */
export interface Seen {
  at: Point[];
  depths: number[];
}

const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;

/** The part of a polygon where a value that is linear along its edges reaches `level`. */
function above(outline: Point[], values: number[], level: number): Point[] {
  return outline.flatMap((from, k) => {
    const next = (k + 1) % outline.length;
    const kept = values[k] >= level ? [from] : [];
    if (values[k] >= level === values[next] >= level) return kept;
    return [
      ...kept,
      shifted(from, shifted(outline[next], from, -1), (level - values[k]) / (values[next] - values[k])),
    ];
  });
}

export function facesAndBars(
  shape: ShapeBlock & { faces: Faces },
  field: FieldBlock | undefined,
  { nodes, stations }: { nodes: Seen; stations: Seen },
  pen: number,
): Mark[] {
  const { faces, firstStation } = shape;
  const scale = field && colourScale(field, LIGHT);
  const [atCorners, atStations] = field ? [cornerValues(faces, field), stationValues(shape, field)] : [];
  const edge = Math.min(0.25, 4 / Math.sqrt(faces.ids.length));
  const layers = faces.ids.map((_, face) => {
    const corners = cornersOf(faces, face);
    const outline = corners.map((corner) => nodes.at[faces.nodes[corner]]);
    const bands = corners.map((corner) =>
      scale && atCorners ? BANDS * scale.position(atCorners[corner]) : NaN,
    );
    const [lowest, highest] = [Math.min(...bands), Math.max(...bands)].map((band) =>
      Math.min(BANDS - 1, Math.floor(band)),
    );
    const colourOf = (band: number): string => scale?.colourAt((band + 0.5) / BANDS) ?? LIGHT.panel;
    const marks: Mark[] = [{ kind: 'path', lines: [outline], fill: colourOf(lowest) }];
    for (let band = lowest + 1; band <= highest; band++)
      marks.push({ kind: 'path', lines: [above(outline, bands, band)], fill: colourOf(band) });
    marks.push({ kind: 'path', lines: [[...outline, outline[0]]], stroke: LIGHT.muted, width: edge });
    return { depth: mean(corners.map((corner) => nodes.depths[faces.nodes[corner]])), marks };
  });
  for (let bar = 0; bar < shape.barIds.length; bar++) {
    for (let end = firstStation[bar] + 1; end < firstStation[bar + 1]; end++) {
      const value = atStations ? (atStations[end - 1] + atStations[end]) / 2 : NaN;
      const stroke = scale?.colourAt(scale.position(value)) ?? LIGHT.timber;
      layers.push({
        depth: Math.max(stations.depths[end - 1], stations.depths[end]),
        marks: [{ kind: 'path', lines: [stations.at.slice(end - 1, end + 1)], stroke, width: pen }],
      });
    }
  }
  return layers.sort((a, b) => a.depth - b.depth).flatMap(({ marks }) => marks);
}
