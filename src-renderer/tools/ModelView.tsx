/** The model or its result in the 2D or the 3D view, with the tools around it. */
import { useLayoutEffect, useMemo, type ReactNode } from 'react';
import { paletteOf } from '../../src-shared/drawing/palette.ts';
import { vectorAt } from '../../src-shared/geometry/vector.ts';
import type { Model } from '../../src-shared/model/model.ts';
import { isEmpty, type Part } from '../../src-shared/modelling/part.ts';
import type { ShapeBlock } from '../../src-shared/results/blocks.ts';
import { useDark } from '../shell/theme.ts';
import { useApp } from '../state/app.ts';
import { cameras, useView } from '../state/view.ts';
import { contactLayer, useContactMeshes } from '../view2d/contactMarks.ts';
import { gridMarks } from '../view2d/gridMarks.ts';
import type { Layer, Scenery } from '../view2d/layer.ts';
import { sketchMarks } from '../view2d/sketchMarks.ts';
import { View2D } from '../view2d/View2D.tsx';
import type { View3DProps } from '../view3d/props.ts';
import { View3D } from '../view3d/View3D.tsx';
import { showPlane } from './commands.ts';
import { offerTargets, partOf, useTool } from './desk.ts';
import { gesturesOf } from './gestures.ts';
import { once, useModelLayers } from './modelLayers.ts';
import { PromptBar } from './PromptBar.tsx';
import { Targets } from './targets.ts';
import { ToolStrip } from './ToolStrip.tsx';
import './tools.css';
import { ViewControls } from './ViewControls.tsx';
import { heightOver, type WorkPlane } from './workPlane.ts';

const NO_WEBGL =
  'The 3D view needs WebGL 2, which this computer or browser does not offer. Turn on hardware acceleration or update the graphics driver. Everything else works in this 2D view.';

/** How far, in metres, a node may lie off the work plane and still be in it. */
const SLICE = 1e-3;
const NOTHING: ReadonlySet<string> = new Set();
const EVERYTHING: Scenery['shows'] = () => true;

const fallBack = (): void => useView.setState({ flat: true, wholeDepth: true, withoutWebGL: true });
const otherView = (): void => useView.setState(({ flat }) => ({ flat: !flat }));

/** What is drawn in full, and the bars that are only hinted at because they lie off the `slice`. */
function visibility(
  shape: ShapeBlock | undefined,
  hidden: Part,
  slice: WorkPlane | undefined,
  nodes: Model['nodes'] = [],
): { shows: Scenery['shows']; behind: ReadonlySet<string> } {
  if (!slice && isEmpty(hidden)) return { shows: EVERYTHING, behind: NOTHING };
  const gone = { node: new Set(hidden.nodes), bar: new Set(hidden.members) };
  const behind = new Set<string>();
  if (slice && shape) {
    // A node that a large motion has taken out of the plane still belongs to it.
    const drawnAt = new Map(nodes.map(({ id, at }) => [id, at]));
    const off = shape.nodeIds.map(
      (id, node) => Math.abs(heightOver(slice, drawnAt.get(id) ?? vectorAt(shape.positions, node))) > SLICE,
    );
    shape.nodeIds.forEach((id, node) => off[node] && gone.node.add(id));
    shape.barIds.forEach(
      (id, bar) =>
        (off[shape.barNodes[2 * bar]] || off[shape.barNodes[2 * bar + 1]]) &&
        !gone.bar.has(id) &&
        behind.add(id),
    );
  }
  return { shows: (kind, id) => !gone[kind].has(id) && !(kind === 'bar' && behind.has(id)), behind };
}

interface Props extends Pick<
  View3DProps,
  | 'shape'
  | 'field'
  | 'deformation'
  | 'deformationScale'
  | 'stale'
  | 'surfaces'
  | 'live'
  | 'lines'
  | 'subdued'
  | 'diagrams'
  | 'arrows'
  | 'travel'
> {
  /** Whether the shape is that of a current result, which then stands in place of the loads. */
  solved: boolean;
  resultLayers: readonly Layer[];
  onPick(owner: string | null): void;
}

export function ModelView({ solved, resultLayers, onPick, surfaces, live, ...drawn }: Props): ReactNode {
  const model = useApp((app) => app.model);
  const opened = useApp((app) => app.opened);
  const view = useView();
  const { flat, plane, hidden, selection, picked, tool } = view;
  const { spacing } = view.options;
  const palette = paletteOf(useDark());
  const slice = flat && !view.wholeDepth ? plane : undefined;
  const sliced = slice && drawn.shape;
  const { nodes, members } = model;
  const placed = slice && nodes;
  const { shows, behind } = useMemo(
    () => visibility(sliced, hidden, slice, placed),
    [sliced, hidden, slice, placed],
  );
  const scenery = useMemo(() => ({ palette, shows }), [palette, shows]);
  const targets = useMemo(() => once(() => new Targets({ nodes, members }, shows)), [nodes, members, shows]);
  useLayoutEffect(() => offerTargets(targets), [targets]);

  const part = useMemo(() => partOf(model, selection), [model, selection]);
  const marked = useMemo(
    () => new Set([...part.members, ...(picked === null ? [] : [picked])]),
    [part, picked],
  );
  const listed = useMemo(() => new Set(nodes.map(({ id }) => id)), [nodes]);
  const modelLayers = useModelLayers(model, drawn.shape, targets, part, solved, live);
  const placing = tool !== 'select' && tool !== 'assign';
  const meshes = useContactMeshes();
  const contacts = useMemo(() => (flat ? [contactLayer(meshes, plane)] : []), [flat, meshes, plane]);
  const layers = useMemo(() => {
    const grid: Layer = { marks: (sight, seen) => gridMarks(plane, spacing, sight, seen.palette) };
    return [...(placing && !flat ? [grid] : []), ...contacts, ...modelLayers, ...resultLayers];
  }, [placing, flat, plane, spacing, contacts, modelLayers, resultLayers]);
  const sketch = useMemo(
    (): Layer => ({
      marks: (sight, seen) => sketchMarks(useTool.getState().state.sketch, targets, sight, seen.palette),
      watch: (repaint) => useTool.subscribe(repaint),
    }),
    [targets],
  );
  const gestures = useMemo(() => gesturesOf(onPick), [onPick]);

  const common = {
    ...drawn,
    ...{ scenery, layers, sketch, marked, gestures },
    ref: cameras.space,
    animate: view.animate,
    lines: drawn.lines || !view.sections,
    reads: tool === 'select',
    onOtherView: otherView,
    subject: String(opened),
  };
  const shellAlone = model.gridShells.length > 0 && nodes.length === 0 && tool === 'select';
  return (
    <div className="model-editor">
      {!(shellAlone && view.layout === 'both') && <ToolStrip />}
      <div className="model-sheet">
        <div className="model-canvas">
          {flat ? (
            <View2D
              {...common}
              live={live}
              plane={plane}
              spacing={spacing}
              behind={behind}
              onPlane={showPlane}
            />
          ) : (
            <View3D
              {...common}
              {...{ surfaces, live, listed }}
              solidLayers={resultLayers}
              pickedNode={view.pickedNode !== null && !listed.has(view.pickedNode) ? view.pickedNode : null}
              orbits={shellAlone}
              ground={!placing}
              onUnavailable={fallBack}
            />
          )}
          <ViewControls placing={placing} showsLoads={view.loads && !solved} />
        </div>
        {flat && view.withoutWebGL && (
          <div className="note warning" role="alert">
            {NO_WEBGL}
          </div>
        )}
        {!shellAlone && <PromptBar />}
      </div>
    </div>
  );
}
