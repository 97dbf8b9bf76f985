/** The middle of the window: the pickers, the state of the result, and the views of it. */
import { useDeferredValue, useEffect, useMemo, type ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { modelShape } from '../../src-shared/drawing/modelShape.ts';
import { isUpright } from '../../src-shared/drawing/shape.ts';
import { surfaceMesh } from '../../src-shared/geometry/surfaceMesh.ts';
import { showsModel } from '../../src-shared/protocol.ts';
import type { DeformationBlock, ShapeBlock } from '../../src-shared/results/blocks.ts';
import { travelOf } from '../../src-shared/results/steps.ts';
import { Mat } from '../gridshell/Mat.tsx';
import { Timeline } from '../gridshell/Timeline.tsx';
import { Guard } from '../shell/Guard.tsx';
import { useApp } from '../state/app.ts';
import { liveShapes } from '../state/progress.ts';
import { useResult } from '../state/result.ts';
import { pick } from '../state/selection.ts';
import { cameras, SUMMARY_TAB, tabOf, useView } from '../state/view.ts';
import { DrawingDialogs } from '../tools/dialogs.tsx';
import { ModelView } from '../tools/ModelView.tsx';
import type { Surface } from '../view3d/props.ts';
import { LargeChart, useLargeChart } from './Curves.tsx';
import { HISTORY_TAB, MEMBER_TAB, useDisplay } from './display.ts';
import { useFacingStudy } from './faceStudy.ts';
import { useResultLayers } from './layers.ts';
import { Messages } from './Messages.tsx';
import { Pickers } from './Pickers.tsx';
import { ResultBar } from './ResultBar.tsx';
import { useDrawn, useShown } from './shown.ts';
import { StudyCharts, useCharted } from './StudyCharts.tsx';
import { useContactMeshes } from '../view2d/contactMarks.ts';

/** The reference surfaces. They follow a slider when there is time, and never hold it up. */
function useSurfaces(): Surface[] {
  const shown = useView((view) => view.surfaces);
  const shells = useDeferredValue(useApp(({ model }) => model.gridShells));
  const parameters = useDeferredValue(useApp(({ model }) => model.parameters));
  const contacts = useContactMeshes();
  const references = useMemo(
    () => (shown ? shells.map((shell) => surfaceMesh(shell, parameters)) : []),
    [shown, shells, parameters],
  );
  return useMemo(() => [...references, ...contacts], [references, contacts]);
}

/** A click in a view also brings up the diagrams of what was clicked, or a table that lists it, unless one is up already. */
function pickAndList(owner: string | null): void {
  pick(owner);
  if (owner !== null && useDisplay.getState().diagram !== null && useView.getState().tab === SUMMARY_TAB)
    return useView.setState({ tab: MEMBER_TAB });
  const listing = (useResult.getState().result?.blocks ?? []).flatMap((block) =>
    block.kind === 'table' && block.picks === 'owner' ? [tabOf(block)] : [],
  );
  if (
    owner !== null &&
    listing.length > 0 &&
    ![MEMBER_TAB, HISTORY_TAB, ...listing].includes(useView.getState().tab)
  )
    useView.setState({ tab: listing[0] });
}

/** A flat structure is seen from the front, where a mode that leaves its plane would seem to stand still. */
function useTurnToMode(shape: ShapeBlock | undefined, deformation: DeformationBlock | undefined): void {
  useEffect(() => {
    if (!shape || !deformation?.mode || useView.getState().flat) return;
    const camera = cameras.space.current;
    const fromFront = Math.abs(camera?.sight()?.axes.towardsEye[1] ?? 0) > 0.999;
    const flat = isUpright({ positions: shape.positions, points: shape.positions });
    if (fromFront && flat && !isUpright(shape, deformation)) camera?.look('isometric');
  }, [shape, deformation]);
}

function Space(): ReactNode {
  const model = useApp((app) => app.model);
  const result = useResult((state) => state.result);
  const { shape: solved, field, deformation, diagram, scale } = useDrawn();
  const { diagrams, arrows, steps } = useShown();
  const travel = useMemo(() => steps && travelOf(steps), [steps]);
  // The drawn model is the better guide once a frame has been edited; a formed shell has no other shape.
  const outdated = result !== null && !showsModel(result.summary);
  const own = solved && !(outdated && model.gridShells.length === 0) ? solved : undefined;
  const shape = useMemo(() => own ?? modelShape(model), [own, model]);
  useTurnToMode(own, deformation);
  useFacingStudy(own);
  return (
    <ModelView
      shape={shape}
      {...(own && { field, deformation, diagrams, arrows, travel, stale: outdated })}
      deformationScale={scale}
      lines={own && (diagram ?? deformation?.twists) !== undefined}
      subdued={own && diagram !== undefined}
      surfaces={useSurfaces()}
      solved={own !== undefined && !outdated}
      resultLayers={useResultLayers()}
      live={liveShapes}
      onPick={pickAndList}
    />
  );
}

export function Viewport(): ReactNode {
  const hasShell = useApp(({ model }) => model.gridShells.length > 0);
  const charted = useCharted();
  const largeChart = useLargeChart() && !charted;
  const layout = useView((view) => (hasShell && !charted ? view.layout : 'space'));
  return (
    <section className="pane" aria-label="View">
      <ResultBar />
      <Timeline />
      {!charted && <Pickers />}
      <Group className="views">
        {layout !== 'mat' && (
          <Panel id="space" minSize={160}>
            <Guard>{charted ? <StudyCharts /> : <Space />}</Guard>
          </Panel>
        )}
        {layout === 'both' && <Separator className="splitter" />}
        {layout !== 'space' && (
          <Panel id="mat" minSize={160}>
            <Guard>
              <Mat onPick={pickAndList} />
            </Guard>
          </Panel>
        )}
        {largeChart && <Separator className="splitter" />}
        {largeChart && (
          <Panel id="chart" minSize={220}>
            <LargeChart />
          </Panel>
        )}
      </Group>
      <Messages />
      <DrawingDialogs />
    </section>
  );
}
