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
import type { Mark, Point } from '../../src-shared/drawing/picture.ts';
import { remainingScale, visibleScale } from '../../src-shared/drawing/shape.ts';
import type { LiveShape } from '../../src-shared/results/results.ts';
import { ViewButtons } from '../charts/overlays.tsx';
import { useSize } from '../charts/useSize.ts';
import type { PlaneName, WorkPlane } from '../tools/workPlane.ts';
import type { LiveSource, ViewProps } from '../view3d/props.ts';
import { FlatCamera } from './flatCamera.ts';
import { gridMarks } from './gridMarks.ts';
import { allOnScreen, pointAt, swing, type Layer, type Sight } from './layer.ts';
import { zoomOf } from './pointer.ts';
import { structureMarks } from './structureMarks.ts';
import { Surface } from './Surface.tsx';

interface Props extends ViewProps {
  plane: WorkPlane;
  spacing: number | undefined;
  /** Bars that lie off the work plane. */
  behind: ReadonlySet<string>;
  onPlane(name: PlaneName): void;

  /** While it gives shapes, they stand in place of the structure. */
  live?: LiveSource;
}

const PLANE_OF = { top: 'xy', front: 'xz', side: 'yz' } as const;

function everyFrame(repaint: () => void): () => void {
  let request = requestAnimationFrame(function again() {
    repaint();
    request = requestAnimationFrame(again);
  });
  return () => cancelAnimationFrame(request);
}

function liveMarks({ positions, bars }: LiveShape, sight: Sight, stroke: string): Mark[] {
  const screen = allOnScreen(sight, positions);
  const at = (end: number): Point => pointAt(screen, bars[end]);
  const lines = Array.from({ length: bars.length / 2 }, (_, bar) => [at(2 * bar), at(2 * bar + 1)]);
  return [{ kind: 'path', lines, stroke, width: 2.5 }];
}

export function View2D({ ref, plane, spacing, behind, onPlane, live, ...given }: Props): ReactNode {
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
    let frame: LiveShape | null = null;
    return [
      {
        marks: (sight, seen) => [
          ...gridMarks(plane, spacing, sight, seen.palette),
          ...(frame?.bars.length
            ? liveMarks(frame, sight, seen.palette.timber)
            : structureMarks(
                shape,
                {
                  ...look,
                  movement: swinging ? scale * swing(performance.now()) : remainingScale(deformation, scale),
                },
                sight,
                seen,
              )),
        ],
        watch: swinging ? everyFrame : live && ((repaint) => live((shown) => ((frame = shown), repaint()))),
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
    live,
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
      camera.zoom([event.offsetX, event.offsetY], zoomOf(event));
    };
    element.addEventListener('wheel', zoom, { passive: false });
    return () => element.removeEventListener('wheel', zoom);
  }, [camera]);

  return (
    <Surface
      {...{ view, host, size, camera, ground, colours, scale }}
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
