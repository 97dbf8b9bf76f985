/** The structure in space. */
import { useEffect, useImperativeHandle, useRef, useState, type ReactElement } from 'react';
import { Group } from 'three';
import { viewpoint } from '../../src-shared/drawing/viewpoint.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import { ViewButtons } from '../charts/overlays.tsx';
import { useSize } from '../charts/useSize.ts';
import { Surface } from '../view2d/Surface.tsx';
import type { StandardView, View3DProps } from './props.ts';
import { gridStep } from './symbols.ts';
import { useLiveFrames, useScene } from './useScene.ts';
import { Viewer } from './viewer.ts';

export function View3D({ ref, ...given }: View3DProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const size = useSize(host);
  const [viewer, setViewer] = useState<Viewer>();
  const { onUnavailable, solidLayers, scenery, orbits } = given;
  useEffect(() => Viewer.mount(host.current as HTMLElement, setViewer, onUnavailable), [onUnavailable]);
  useEffect(() => viewer?.rig.orbitWithLeft(Boolean(orbits)), [viewer, orbits]);

  const solving = useLiveFrames(viewer, given);
  const view = given.stale || solving ? { ...given, field: undefined, deformation: undefined } : given;
  const { colours, scale, bounds, clouds } = useScene(viewer, view, size, solving);

  useEffect(() => {
    const solids = solidLayers.flatMap((layer) => layer.solid?.(scenery) ?? []);
    viewer?.show('layers', solids.length > 0 ? new Group().add(...solids) : undefined);
  }, [viewer, solidLayers, scenery]);

  const fit = (): void => viewer?.rig.fit(clouds, true);
  const look = (from: StandardView): void => {
    viewer?.rig.turn(viewpoint(from, bounds), true);
    fit();
  };
  useImperativeHandle(ref, () => ({ fit, look, hold: () => viewer?.rig.hold(), sight: () => viewer?.sight }));

  const note = `Grid ${formatQuantity(gridStep(bounds), 'length')}, at Z = ${formatQuantity(bounds.min[2], 'length')}`;
  return (
    <Surface
      {...{ view, host, size, colours, scale }}
      label="3D view"
      camera={viewer}
      movement={() => viewer?.uniforms.movement.value ?? 0}
      solving={solving !== undefined}
      note={view.ground ? note : undefined}
    >
      <ViewButtons
        actions={[
          ['2D', 'Go to the 2D view of the work plane', view.onOtherView],
          ['3D', 'Look from a corner', () => look('isometric')],
          ['Top', 'Look down Z', () => look('top')],
          ['Front', 'Look along Y', () => look('front')],
          ['Side', 'Look along X', () => look('side')],
          ['Fit', 'Show the whole structure', fit],
        ]}
      />
    </Surface>
  );
}
