/** A small picture of what a generator makes. */
import type { Palette } from '../../src-shared/drawing/palette.ts';
import { boxAround, fitted, type Picture } from '../../src-shared/drawing/picture.ts';
import { modelShape } from '../../src-shared/drawing/modelShape.ts';
import { boundsOf, isUpright } from '../../src-shared/drawing/shape.ts';
import { projected, triadMarks, viewAxes, viewpoint } from '../../src-shared/drawing/viewpoint.ts';
import type { Items } from '../../src-shared/generators/generator.ts';
import { addScaled, scale } from '../../src-shared/geometry/vector.ts';
import { emptyDocument } from '../../src-shared/model/model.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type { Sight } from '../view2d/layer.ts';
import { structureMarks } from '../view2d/structureMarks.ts';
import { bearingsOf, supportMarks } from '../view2d/supportMarks.ts';

const SIZE = { width: 380, height: 340 };
const ROOM = { left: 24, right: 356, top: 24, bottom: 290 };

/** @throws ModelError if the items are not sound. */
export function previewOf(items: Items, palette: Palette): Picture {
  const model = resolveModel({ ...emptyDocument(), ...items });
  const shape = modelShape(model);
  const axes = viewAxes(viewpoint(isUpright(shape) ? 'front' : 'isometric', boundsOf(shape.positions)));
  const box = boxAround(model.nodes.map(({ at }) => projected(at, axes)));
  const centre = addScaled(
    scale(axes.right, (box.left + box.right) / 2),
    axes.up,
    -(box.top + box.bottom) / 2,
  );
  const sight: Sight = { view: '2d', size: SIZE, axes, centre, pixelsPerMetre: fitted(box, ROOM).scale };
  const scenery = { palette, shows: () => true };
  const bars = structureMarks(shape, { lines: true, movement: 0, behind: new Set() }, sight, scenery);
  const thinned = bars.map((mark) =>
    mark.kind === 'path' && !mark.fill && model.members.length > 60 ? { ...mark, width: 0.9 } : mark,
  );
  return {
    ...SIZE,
    marks: [
      ...thinned,
      ...supportMarks(bearingsOf(model), sight, scenery),
      ...triadMarks(axes, [34, SIZE.height - 18], 9, palette),
    ],
  };
}
