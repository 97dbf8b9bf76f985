/** What the shown result adds to both views: a diagram, arrows and the probe, with labels that keep clear of each other. */
import { useMemo } from 'react';
import { actionMarks, actionsNote, actionsOf } from '../../src-shared/drawing/arrows.ts';
import {
  diagramGeometry,
  diagramHeight,
  facingOf,
  type Diagram,
  type DiagramGeometry,
} from '../../src-shared/drawing/diagram.ts';
import {
  diagramAreas,
  diagramLabels,
  diagramNote,
  stripsInSight,
} from '../../src-shared/drawing/diagramMarks.ts';
import { labelMarks, type Label } from '../../src-shared/drawing/labels.ts';
import { valueText, type MemberDiagrams } from '../../src-shared/drawing/memberDiagrams.ts';
import { seriesColour } from '../../src-shared/drawing/palette.ts';
import { backed, circle, shifted, type Mark } from '../../src-shared/drawing/picture.ts';
import { placeAt, type Projection } from '../../src-shared/drawing/projection.ts';
import { deformedBy } from '../../src-shared/drawing/shape.ts';
import { largestMagnitude } from '../../src-shared/drawing/ticks.ts';
import type { Vector } from '../../src-shared/geometry/vector.ts';
import { showsModel } from '../../src-shared/protocol.ts';
import type { ShapeBlock, StepsBlock } from '../../src-shared/results/blocks.ts';
import { formatQuantity, unitOf } from '../../src-shared/units/quantities.ts';
import { useProgress } from '../state/progress.ts';
import { useResult } from '../state/result.ts';
import { FONT_SIZE, projectionOf, type Layer, type Scenery, type Sight } from '../view2d/layer.ts';
import { diagramSolid } from '../view3d/diagramSolid.ts';
import { useDisplay } from './display.ts';
import { probedStation, useMember } from './probe.ts';
import { useDrawn, useShown, type Drawn } from './shown.ts';

/** The 2D view paints each area anew as it moves, and more than these would hold it up. */
const MOST_AREAS = 2500;
const NARROW = 540;
const NONE: readonly Layer[] = [];

/** `flat` is the normal of the 2D view. */
type Layouts = (scenery: Scenery, flat?: Vector) => DiagramGeometry;

/** Lays a diagram out once for each view, and not again as the camera moves. */
function layoutsOf(shape: ShapeBlock, diagram: Diagram, size: number, peak: number): Layouts {
  const scale = (size * diagramHeight(shape)) / peak;
  const inSpace = facingOf(shape, diagram);
  const known = new WeakMap<Scenery, { key: string; geometry: DiagramGeometry }>();
  return (scenery, flat) => {
    const [key, last] = [String(flat), known.get(scenery)];
    if (last?.key === key) return last.geometry;
    const shows = (bar: number): boolean => scenery.shows('bar', shape.barIds[bar]);
    const geometry = diagramGeometry(shape, diagram, { scale, facing: flat ?? inSpace, shows });
    known.set(scenery, { key, geometry });
    return geometry;
  };
}

/** One scale serves all steps, so that a diagram is seen to grow. */
function peakOver(block: StepsBlock | undefined, { title, largest }: Diagram): number {
  const index = block?.fields.indexOf(title) ?? -1;
  return Math.max(
    largest,
    ...(block && index >= 0 ? block.steps.map(({ values }) => largestMagnitude(values[index])) : []),
  );
}

/** What the probe reads: the diagram that is drawn, or else the colour. */
function probeText({ diagram, field }: Drawn, member: MemberDiagrams, station: number): string {
  const place = formatQuantity(member.places[station], 'length');
  const own = member.diagrams.find(({ symbol }) => symbol === diagram?.symbol);
  if (own) return `${own.symbol} ${valueText(own, station)} ${unitOf(own.quantity).symbol} at ${place}`;
  if (field?.on !== 'stations') return `At ${place}`;
  return `${formatQuantity(field.values[member.stations[station]], field.quantity)} at ${place}`;
}

/** Says what is drawn. */
const noteMarks = (notes: [text: string, colour: string][], top: number, { palette }: Projection): Mark[] =>
  notes.flatMap(([text, colour], row) => {
    const at = [22, top + 1.3 * FONT_SIZE * row] as const;
    return backed({ kind: 'text', text, at, size: FONT_SIZE, colour }, palette.background);
  });

/** The 2D view has controls in its corner, which take several rows where it is narrow. */
function notesTop({ view, size }: Sight, rows: number): number {
  if (size.width < NARROW) return size.height - 76 - 1.3 * FONT_SIZE * rows;
  return view === '2d' ? 46 : 14;
}

function* inOrder<Item>(lists: Iterable<Item>[]): Generator<Item> {
  for (const list of lists) yield* list;
}

function resultLayer(
  drawn: Drawn & { shape: ShapeBlock },
  layouts: Layouts | undefined,
  probed: { member: MemberDiagrams; station: number } | undefined,
): Layer {
  const { shape, deformation, arrows, diagram } = drawn;
  const deformed = deformation?.mode === false ? deformedBy(shape, deformation, drawn.scale ?? 1) : shape;
  const actions = arrows && actionsOf(deformed, arrows);
  return {
    marks(sight, scenery) {
      const projection = projectionOf(sight, scenery.palette);
      const { palette } = scenery;
      const marks: Mark[] = [];
      const labels: Iterable<Label>[] = [];
      const notes: [string, string][] = [];
      if (diagram && layouts) {
        const geometry = layouts(scenery, sight.view === '2d' ? sight.axes.towardsEye : undefined);
        const strips = sight.view === '2d' ? stripsInSight(geometry, projection) : [];
        marks.push(...diagramAreas(strips.slice(0, MOST_AREAS), projection));
        labels.push(diagramLabels(shape, diagram, geometry, projection));
        notes.push([diagramNote(diagram, geometry), palette.ink]);
        if (strips.length > MOST_AREAS)
          notes.push(['Only its greatest parts are drawn: zoom in for all', palette.ink]);
      }
      if (actions) {
        const colour = seriesColour(palette, 2);
        const made = actionMarks(actions, colour, projection, scenery.shows);
        marks.push(...made.marks);
        labels.push(made.labels);
        notes.push([actionsNote(actions), colour]);
      }
      if (probed && scenery.shows('bar', probed.member.id)) {
        const at = placeAt(projection, deformed.points, probed.member.stations[probed.station]);
        const tag = shifted(at, [14, 30]);
        marks.push(
          { kind: 'path', lines: [[at, tag]], stroke: palette.ink },
          { kind: 'path', lines: [circle(at, 4)], fill: palette.ink, stroke: palette.background },
        );
        const text = probeText(drawn, probed.member, probed.station);
        labels.unshift([{ text, at: tag, away: [0, 1], colour: palette.ink, bold: true }]);
      }
      return [
        ...marks,
        ...noteMarks(notes, notesTop(sight, notes.length), projection),
        ...labelMarks(inOrder(labels), projection),
      ];
    },
  };
}

/** Nothing is drawn of a result that is out of date, or while the solver's own shapes stand in for it. */
export function useResultLayers(): readonly Layer[] {
  const drawn = useDrawn();
  const current = useResult(({ result }) => showsModel(result?.summary));
  const solving = useProgress(({ analysis }) => analysis !== null);
  const size = useDisplay((display) => display.diagramSize ?? 1);
  const probe = useDisplay((display) => display.probe);
  const member = useMember(probe?.owner);
  const { shape, diagram } = drawn;
  const { steps } = useShown();
  const layouts = useMemo(
    () => shape && diagram && layoutsOf(shape, diagram, size, peakOver(steps, diagram)),
    [shape, diagram, size, steps],
  );
  return useMemo(() => {
    const { shape } = drawn;
    if (!shape || !current || solving) return NONE;
    const station = member && probedStation(member, probe);
    const probed = member && station !== undefined ? { member, station } : undefined;
    const layer = resultLayer({ ...drawn, shape }, layouts, probed);
    return [
      { ...layer, solid: layouts && ((scenery) => diagramSolid(layouts(scenery).strips, scenery.palette)) },
    ];
  }, [drawn, current, solving, layouts, member, probe]);
}
