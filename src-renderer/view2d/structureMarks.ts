/** The bars and faces of a shape in the 2D view. They take a few strokes and fills, whatever their number. */
import type { ColourScale } from '../../src-shared/drawing/colourScale.ts';
import { BANDS, cornersOf, cornerValues } from '../../src-shared/drawing/faces.ts';
import { shifted, type Mark, type Point } from '../../src-shared/drawing/picture.ts';
import { heading } from '../../src-shared/drawing/projection.ts';
import { moved, restingPoints, stationValues } from '../../src-shared/drawing/shape.ts';
import { projected } from '../../src-shared/drawing/viewpoint.ts';
import { axesFrom } from '../../src-shared/geometry/memberAxes.ts';
import { subtract, vectorAt } from '../../src-shared/geometry/vector.ts';
import type { ShapeBlock } from '../../src-shared/results/blocks.ts';
import type { ViewProps } from '../view3d/props.ts';
import { allOnScreen, pointAt, type Scenery, type Sight } from './layer.ts';

/** Bars are coloured in this many steps. */
const SHADES = 48;

export interface Look extends Pick<
  ViewProps,
  'field' | 'deformation' | 'lines' | 'stale' | 'subdued' | 'marked'
> {
  colours?: ColourScale;
  /** The factor on the deformation. */
  movement: number;
  /** Bars that lie off the work plane, and are drawn faintly. */
  behind: ReadonlySet<string>;
}

/** Lines by their step along a colour scale. Those without a value come under −1. */
class Shades extends Map<number, Point[][]> {
  add(position: number, steps: number, line: Point[]): void {
    const step = Number.isNaN(position) ? -1 : Math.min(steps - 1, Math.floor(position * steps));
    if (!this.get(step)?.push(line)) this.set(step, [line]);
  }

  marks(
    steps: number,
    plain: string,
    colours: ColourScale | undefined,
    mark: (lines: Point[][], colour: string) => Mark,
  ): Mark[] {
    return [...this].map(([step, lines]) =>
      mark(lines, step < 0 || !colours ? plain : colours.colourAt((step + 0.5) / steps)),
    );
  }
}

/** The faces in front, each in the colour of its mean value. */
function faceMarks(
  { faces, positions, nodeIds }: ShapeBlock,
  look: Look,
  sight: Sight,
  { palette, shows }: Scenery,
): Mark[] {
  if (!faces) return [];
  const screen = allOnScreen(sight, moved(positions, look.deformation?.nodes, look.movement));
  const values = look.field && cornerValues(faces, look.field);
  const mean = (corners: number[], of: (corner: number) => number): number =>
    corners.reduce((sum, corner) => sum + of(corner), 0) / corners.length;
  return faces.ids
    .map((_, face) => cornersOf(faces, face))
    .map((corners) => ({ corners, depth: mean(corners, (corner) => screen[3 * faces.nodes[corner] + 2]) }))
    .sort((a, b) => a.depth - b.depth)
    .map(({ corners }): Mark => {
      const lines = [corners.map((corner) => pointAt(screen, faces.nodes[corner]))];
      if (!corners.every((corner) => shows('node', nodeIds[faces.nodes[corner]])))
        return { kind: 'path', lines, stroke: palette.grid };
      const along =
        values && look.colours ? look.colours.position(mean(corners, (corner) => values[corner])) : NaN;
      const band = (Math.min(BANDS - 1, Math.floor(along * BANDS)) + 0.5) / BANDS;
      const fill = Number.isNaN(along)
        ? look.stale
          ? palette.faint
          : palette.panel
        : look.colours?.colourAt(band);
      return { kind: 'path', lines, fill, stroke: palette.muted, width: 0.5 };
    });
}

/** What is seen of a bar's section between two stations, or nothing where that is no wider than a line. */
function silhouette(
  shape: ShapeBlock,
  bar: number,
  station: number,
  ends: Point[],
  { axes, pixelsPerMetre }: Sight,
): Point[] | undefined {
  const chord = subtract(vectorAt(shape.points, station + 1), vectorAt(shape.points, station));
  const [, y, z] = axesFrom(chord, vectorAt(shape.ups, station)).map((axis) => projected(axis, axes));
  const corners = shape.outlines[shape.barOutlines[bar]].map(([a, b]) =>
    shifted(shifted([0, 0], y, a * pixelsPerMetre), z, b * pixelsPerMetre),
  );
  const along = heading(ends[0], ends[1], [0, 0]);
  if (along[0] === 0 && along[1] === 0) return corners.map((corner) => shifted(ends[0], corner));
  const across: Point = [-along[1], along[0]];
  const widths = corners.map(([dx, dy]) => dx * across[0] + dy * across[1]);
  const [low, high] = [Math.min(...widths), Math.max(...widths)];
  if (!(high - low > 3)) return undefined;
  return [
    shifted(ends[0], across, low),
    shifted(ends[1], across, low),
    shifted(ends[1], across, high),
    shifted(ends[0], across, high),
  ];
}

export function structureMarks(shape: ShapeBlock, look: Look, sight: Sight, scenery: Scenery): Mark[] {
  const { palette, shows } = scenery;
  const { field, colours, deformation, marked } = look;
  const { width, height } = sight.size;
  const resting = allOnScreen(sight, deformation ? restingPoints(shape, deformation) : shape.points);
  const screen = deformation
    ? allOnScreen(sight, moved(shape.points, deformation.stations, look.movement))
    : resting;
  const values =
    field && (field.on === 'nodes' || field.on === 'stations') ? stationValues(shape, field) : undefined;
  const broad = shape.outlines.map(
    (outline) => !look.lines && outline.some((corner) => Math.hypot(...corner) * sight.pixelsPerMetre > 2),
  );
  const [faint, halo]: Point[][][] = [[], []];
  const [strokes, bodies] = [new Shades(), new Shades()];
  shape.barIds.forEach((id, bar) => {
    const [first, last] = [shape.firstStation[bar], shape.firstStation[bar + 1] - 1];
    const shown = shows('bar', id);
    if (shown && deformation?.included)
      faint.push(Array.from({ length: last + 1 - first }, (_, i) => pointAt(resting, first + i)));
    else if (shown ? deformation : look.behind.has(id))
      faint.push([pointAt(resting, first), pointAt(resting, last)]);
    if (!shown) return;
    const isMarked = marked?.has(id) || marked?.has(shape.barOwners[bar]);
    for (let station = first; station < last; station++) {
      const ends = [pointAt(screen, station), pointAt(screen, station + 1)];
      const [[ax, ay], [bx, by]] = ends;
      if (
        Math.max(ax, bx) < -50 ||
        Math.min(ax, bx) > width + 50 ||
        Math.max(ay, by) < -50 ||
        Math.min(ay, by) > height + 50
      )
        continue;
      const position =
        values && colours ? colours.position((values[station] + values[station + 1]) / 2) : NaN;
      const body = broad[shape.barOutlines[bar]] && silhouette(shape, bar, station, ends, sight);
      if (body && body.every(([x]) => Number.isFinite(x))) bodies.add(position, SHADES, body);
      strokes.add(position, SHADES, ends);
      if (isMarked) halo.push(ends);
    }
  });
  const plain = look.stale || colours ? palette.faint : look.subdued ? palette.muted : palette.timber;
  const weight = shape.barIds.length > 2000 ? 1.2 : colours ? 3.5 : 2.2;
  return [
    { kind: 'path', lines: faint, stroke: palette.faint, width: 0.8 },
    ...faceMarks(shape, look, sight, scenery),
    ...bodies.marks(SHADES, plain, colours, (lines, fill) => ({
      kind: 'path',
      lines,
      fill,
      opacity: colours ? 1 : 0.35,
    })),
    { kind: 'path', lines: halo, stroke: palette.picked, width: weight + 5 },
    ...strokes.marks(SHADES, plain, colours, (lines, stroke) => ({
      kind: 'path',
      lines,
      stroke,
      width: weight,
    })),
  ];
}
