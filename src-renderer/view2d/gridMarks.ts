/** The grid of the work plane. In the 2D view it fills the sheet, with its coordinates along two edges. */
import type { Palette } from '../../src-shared/drawing/palette.ts';
import type { Mark, Point } from '../../src-shared/drawing/picture.ts';
import { plainNumber } from '../../src-shared/drawing/ticks.ts';
import { addScaled, dot } from '../../src-shared/geometry/vector.ts';
import { toShown } from '../../src-shared/units/quantities.ts';
import { facing, fromPlane, gridSpacing, heightOver, inPlane, type WorkPlane } from '../tools/workPlane.ts';
import { onScreen, type Sight } from './layer.ts';

/** Lines closer than this, in pixels, are thinned out. */
const CLOSEST = 12;
/** In the 3D view, the grid reaches this many lines to each side of the middle. */
const PATCH = 9;

export function gridMarks(
  given: WorkPlane,
  chosen: number | undefined,
  sight: Sight,
  palette: Palette,
): Mark[] {
  const { pixelsPerMetre, size, centre, axes } = sight;
  const plane = facing(given, axes);
  let step = gridSpacing(pixelsPerMetre, chosen);
  while (step * pixelsPerMetre < CLOSEST) step *= 5;
  const flat = sight.view === '2d';
  const middle = inPlane(
    plane,
    addScaled(
      centre,
      axes.towardsEye,
      -heightOver(plane, centre) / dot(axes.towardsEye, plane.axes.towardsEye),
    ),
  );
  const [first, last] = [-1, 1].map((side) =>
    [size.width, size.height].map(
      (pixels, k) =>
        Math.round(middle[k] / step) +
        side * (flat ? Math.ceil(pixels / (2 * step * pixelsPerMetre)) + 1 : PATCH),
    ),
  );
  const place = (i: number, j: number): Point => onScreen(sight, fromPlane(plane, [i * step, j * step]));
  const every = step * pixelsPerMetre < 34 ? 2 : 1;
  const [lines, origin]: Point[][][] = [[], []];
  const labels: Mark[] = [];
  for (const k of [0, 1]) {
    for (let n = first[k]; n <= last[k]; n++) {
      const line =
        k === 0 ? [place(n, first[1]), place(n, last[1])] : [place(first[0], n), place(last[0], n)];
      (n === 0 ? origin : lines).push(line);
      const at: Point = k === 0 ? [line[0][0], size.height - 7] : [3, line[0][1]];
      const clear = k === 0 ? at[0] > 24 && at[0] < size.width - 12 : at[1] > 44 && at[1] < size.height - 18;
      if (flat && clear && n % every === 0)
        labels.push({
          kind: 'text',
          text: plainNumber(toShown(n * step, 'length')),
          at,
          size: 10,
          colour: palette.muted,
          anchor: k === 0 ? 'middle' : 'start',
        });
    }
  }
  return [
    { kind: 'path', lines, stroke: flat ? palette.grid : palette.faint, width: flat ? 1 : 0.5 },
    { kind: 'path', lines: origin, stroke: flat ? palette.faint : palette.muted },
    ...labels,
  ];
}
