/** The structure in a plan, an elevation or any work plane. It needs no WebGL. */
import {
  useEffect,
  useImperativeHandle,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type ReactNode,
} from 'react';
import { colourScale } from '../../src-shared/drawing/colourScale.ts';
import { remainingScale, visibleScale } from '../../src-shared/drawing/shape.ts';
import { ViewButtons } from '../charts/overlays.tsx';
import { useSize } from '../charts/useSize.ts';
import type { PlaneName, WorkPlane } from '../tools/workPlane.ts';
import type { ViewProps } from '../view3d/props.ts';
import { FlatCamera } from './flatCamera.ts';
import { gridMarks } from './gridMarks.ts';
import { swing, type Layer } from './layer.ts';
import { structureMarks } from './structureMarks.ts';
import { Surface } from './Surface.tsx';

interface Props extends ViewProps {
  plane: WorkPlane;
  spacing: number | undefined;
  /** Bars that lie off the work plane. */
  behind: ReadonlySet<string>;
  onPlane(name: PlaneName): void;
  note?: string;
}

const PLANE_OF = { top: 'xy', front: 'xz', side: 'yz' } as const;

function everyFrame(repaint: () => void): () => void {
  let request = requestAnimationFrame(function again() {
    repaint();
    request = requestAnimationFrame(again);
  });
  return () => cancelAnimationFrame(request);
}

export function View2D({ ref, plane, spacing, behind, onPlane, note, ...given }: Props): ReactNode {
  const view = given.stale ? { ...given, field: undefined, deformation: undefined } : given;
  const { shape, field, deformation, lines, stale, subdued, marked, scenery, subject, onOtherView } = view;
  const host = useRef<HTMLDivElement>(null);
  const size = useSize(host);
  const [camera] = useState(() => new FlatCamera(plane.axes));
  const colours = useMemo(() => field && colourScale(field, scenery.palette), [field, scenery.palette]);
  const natural = useMemo(() => (deformation ? visibleScale(shape, deformation) : 0), [shape, deformation]);
  const scale = view.deformationScale ?? natural;
  const swinging = Boolean(deformation?.mode && view.animate);

  const ground = useMemo((): Layer[] => {
    const look = { field, colours, deformation, lines, stale, subdued, marked, behind };
    return [
      {
        marks: (sight, seen) => [
          ...gridMarks(plane, spacing, sight, seen.palette),
          ...structureMarks(
            shape,
            {
              ...look,
              movement: swinging ? scale * swing(performance.now()) : remainingScale(deformation, scale),
            },
            sight,
            seen,
          ),
        ],
        watch: swinging ? everyFrame : undefined,
      },
    ];
  }, [
    shape,
    field,
    colours,
    deformation,
    lines,
    stale,
    subdued,
    marked,
    behind,
    plane,
    spacing,
    scale,
    swinging,
  ]);

  const clouds = useMemo(() => view.travel ?? [shape.positions, shape.points], [view.travel, shape]);
  const fit = (): void => camera.fit(clouds);
  useLayoutEffect(() => void (camera.following = true), [camera, subject, plane.axes]);
  useLayoutEffect(() => {
    camera.frame(size, plane.axes);
    if (camera.following) camera.fit(clouds);
  }, [camera, size, plane.axes, clouds, subject]);
  useImperativeHandle(ref, () => ({
    fit,
    look: (from) => (from === 'isometric' ? onOtherView() : onPlane(PLANE_OF[from])),
    hold: () => void (camera.following = false),
    sight: () => camera.sight,
  }));
  useEffect(() => {
    const element = host.current as HTMLElement;
    const zoom = (event: WheelEvent): void => {
      event.preventDefault();
      camera.zoom(
        [event.offsetX, event.offsetY],
        Math.exp(-event.deltaY / (event.deltaMode === 0 ? 600 : 20)),
      );
    };
    element.addEventListener('wheel', zoom, { passive: false });
    return () => element.removeEventListener('wheel', zoom);
  }, [camera]);

  return (
    <Surface
      {...{ view, host, size, camera, ground, colours, scale, note }}
      label="2D view"
      movement={() => (swinging ? scale * swing(performance.now()) : remainingScale(deformation, scale))}
      onPan={(step) => camera.pan(step)}
    >
      <ViewButtons
        actions={[
          ['3D', 'Go to the 3D view', onOtherView],
          ['Fit', 'Show the whole structure', fit],
        ]}
      />
    </Surface>
  );
}
