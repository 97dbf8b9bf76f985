/** A 2D or 3D view as a flat picture, with its legend and notes. */
import { legendMarks, legendTitle, type ColourScale } from '../../src-shared/drawing/colourScale.ts';
import { circle, type Mark, type Point } from '../../src-shared/drawing/picture.ts';
import { moved } from '../../src-shared/drawing/shape.ts';
import type { Snapshot } from '../exchange/pictures.ts';
import type { ViewProps } from '../view3d/props.ts';
import { allOnScreen, pointAt, type Layer, type Sight } from './layer.ts';
import type { Camera } from './Overlay.tsx';
import { structureMarks } from './structureMarks.ts';

interface Seen {
  view: ViewProps;
  camera: Camera;
  /** All that the view paints itself. */
  layers: readonly Layer[];
  colours: ColourScale | undefined;
  movement: number;
  notes: string[];
}

/** The 3D view's solids, drawn as the 2D view would draw them. */
function flattened({ view, colours, movement }: Seen, sight: Sight): Mark[] {
  const { shape, deformation, scenery } = view;
  const nodes = allOnScreen(sight, moved(shape.positions, deformation?.nodes, movement));
  const supports = [...shape.supports.keys()].filter((node) => shape.supports[node]);
  const dot = (node: number): Point[] => circle(pointAt(nodes, node), 2.5);
  return [
    ...structureMarks(shape, { ...view, colours, movement, behind: new Set() }, sight, scenery),
    { kind: 'path', lines: supports.map(dot), fill: scenery.palette.support },
  ];
}

export function snapshotOf(seen: Seen): Snapshot {
  const { view, camera, layers, colours, notes } = seen;
  const { field, scenery } = view;
  const { palette } = scenery;
  const { sight, render } = camera;
  const { width, height } = sight.size;
  const text = (words: string, y: number, colour: string): Mark => ({
    kind: 'text',
    text: words,
    at: [width - 10, y],
    size: 11,
    colour,
    anchor: 'end',
  });
  const bar = { left: width - 80, right: width - 70, top: 56, bottom: 56 + Math.min(220, height / 2) };
  const legend =
    field && colours
      ? [text(legendTitle(field), 36, palette.ink), ...legendMarks(colours, bar, 11, palette)]
      : [];
  const over = (own: Sight, said: string[]): Mark[] => [
    ...layers.flatMap((layer) => layer.marks?.(own, scenery) ?? []),
    ...legend,
    ...said.toReversed().map((note, i) => text(note, height - 14 - 16 * i, palette.muted)),
  ];
  if (!render) return { width, height, palette, marks: over(sight, notes) };
  const flat: Sight = { ...sight, view: '2d' };
  return {
    ...{ width, height, palette },
    marks: [...flattened(seen, flat), ...over(flat, notes)],
    rendered: (pixelRatio) => ({ image: render(pixelRatio), marks: over(sight, notes) }),
  };
}
