/** The structure in space. */
import {
  useEffect,
  useImperativeHandle,
  useMemo,
  useRef,
  useState,
  type PointerEvent,
  type ReactElement,
} from 'react';
import { Group } from 'three';
import { legendMarks } from '../../src-shared/drawing/colourScale.ts';
import { paletteOf, seriesColour } from '../../src-shared/drawing/palette.ts';
import type { Point } from '../../src-shared/drawing/picture.ts';
import { longestVector, moved, scaleNote } from '../../src-shared/drawing/shape.ts';
import { toSvg } from '../../src-shared/drawing/svg.ts';
import { plainNumber } from '../../src-shared/drawing/ticks.ts';
import { triadMarks, viewpoint } from '../../src-shared/drawing/viewpoint.ts';
import { formatQuantity, labelWithUnit } from '../../src-shared/units/quantities.ts';
import { paletteStyle, PictureView, Readout, ViewButtons, type Reading } from '../charts/overlays.tsx';
import { useSize } from '../charts/useSize.ts';
import { Overlay } from '../view2d/Overlay.tsx';
import { hitAt, readingOf, type Hit } from './picking.ts';
import type { StandardView, View3DProps } from './props.ts';
import { gridStep } from './symbols.ts';
import { useLiveFrames, useScene } from './useScene.ts';
import './view3d.css';
import { Viewer } from './viewer.ts';

const NO_WEBGL =
  'The 3D view needs WebGL 2, which this computer or browser does not offer. Turn on hardware acceleration or update the graphics driver. Analyses, tables and reports work without it.';

/** How many pixels the pointer may stray in a click. */
const CLICK = 4;

const pointOf = ({ nativeEvent }: PointerEvent): Point => [nativeEvent.offsetX, nativeEvent.offsetY];

export function View3D({ ref, ...given }: View3DProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const triad = useRef<HTMLDivElement>(null);
  const size = useSize(host);
  const palette = paletteOf(given.dark);
  const [viewer, setViewer] = useState<Viewer>();
  const [unavailable, setUnavailable] = useState(false);
  useEffect(() => Viewer.mount(host.current as HTMLElement, setViewer, () => setUnavailable(true)), []);

  const solving = useLiveFrames(viewer, given);
  const props =
    given.stale || solving
      ? { ...given, field: undefined, deformation: undefined, arrows: undefined }
      : given;
  const { shape, field, deformation, arrows, stale, onPick } = props;
  const { colours, scale, bounds, clouds } = useScene(viewer, props, size, solving);

  useEffect(
    () =>
      viewer?.watch(() => {
        const marks = triadMarks(viewer.rig.axes, [44, 44], 11, palette);
        if (triad.current) triad.current.innerHTML = toSvg({ width: 88, height: 88, marks });
      }),
    [viewer, palette],
  );

  const scenery = useMemo(() => ({ palette, shows: () => true }), [palette]);
  const { layers } = given;
  useEffect(() => {
    const solids = (layers ?? []).flatMap((layer) => layer.solid?.(scenery) ?? []);
    viewer?.show('layers', solids.length > 0 ? new Group().add(...solids) : undefined);
  }, [viewer, layers, scenery]);

  const fit = (): void => viewer?.rig.fit(clouds, true);
  const look = (view: StandardView): void => {
    viewer?.rig.turn(viewpoint(view, bounds), true);
    fit();
  };
  useImperativeHandle(ref, () => ({ fit, look }));

  // A reading belongs to the blocks that it was read from, and goes when they do.
  const source = useMemo(
    () => ({ shape, field, deformation, solving }),
    [shape, field, deformation, solving],
  );
  const [hover, setHover] = useState<{ reading: Reading; at: Point; source: typeof source }>();
  const pressed = useRef<Point>(undefined);
  const hit = (at: Point): Hit => {
    if (!viewer || !shape || solving) return {};
    const { rig, uniforms } = viewer;
    return hitAt(at, shape, {
      nodes: rig.toScreen(moved(shape.positions, deformation?.nodes, uniforms.movement.value)),
      stations: rig.toScreen(moved(shape.points, deformation?.stations, uniforms.movement.value)),
      pixelsPerMetre: props.lines ? 0 : rig.camera.zoom,
    });
  };
  const read = (event: PointerEvent): void => {
    const reading = event.buttons === 0 && !stale ? readingOf(hit(pointOf(event)), props) : undefined;
    setHover(reading && { reading, at: pointOf(event), source });
  };
  const pick = (event: PointerEvent): void => {
    const [from, at] = [pressed.current, pointOf(event)];
    pressed.current = undefined;
    if (!from || event.button !== 0 || solving || Math.hypot(at[0] - from[0], at[1] - from[1]) > CLICK)
      return;
    const { on } = hit(at);
    onPick?.(shape && on ? shape.barOwners[on.bar] : null);
  };

  const movementNote = useMemo(() => deformation && scaleNote(deformation, scale), [deformation, scale]);
  const barHeight = Math.max(70, Math.min(220, size.height - 190));
  const reading = hover?.source === source ? hover : undefined;
  return (
    <div className="drawing drawing-paper" style={paletteStyle(palette)}>
      <div
        ref={host}
        className="drawing-fill"
        role="img"
        aria-label="3D view"
        style={{ cursor: reading ? 'pointer' : undefined }}
        onPointerDown={(event) => (pressed.current = pointOf(event))}
        onPointerMove={read}
        onPointerUp={pick}
        onPointerLeave={() => setHover(undefined)}
        onWheel={() => setHover(undefined)}
      />
      {unavailable && (
        <p className="view3d-unavailable" role="alert">
          {NO_WEBGL}
        </p>
      )}
      {viewer && (
        <>
          {layers && <Overlay camera={viewer} size={size} scenery={scenery} sheets={[layers]} />}
          <ViewButtons
            actions={[
              ['3D', 'Look from a corner', () => look('isometric')],
              ['Top', 'Look down Z', () => look('top')],
              ['Front', 'Look along Y', () => look('front')],
              ['Side', 'Look along X', () => look('side')],
              ['Fit', 'Show the whole structure', fit],
            ]}
          />
          {field && colours && (
            <figure className="view3d-legend" aria-label="Legend">
              <figcaption>{labelWithUnit(field.title, field.quantity)}</figcaption>
              <PictureView
                picture={{
                  width: 76,
                  height: barHeight + 16,
                  marks: legendMarks(
                    colours,
                    { left: 0, right: 12, top: 8, bottom: barHeight + 8 },
                    11,
                    palette,
                  ),
                }}
              />
            </figure>
          )}
          <div ref={triad} className="view3d-triad" />
          <div className="view3d-notes">
            {arrows?.map(({ title, vectors, quantity }, index) => (
              <div key={index} style={{ color: seriesColour(palette, 2 + index) }}>
                {title}, longest arrow {formatQuantity(longestVector(vectors), quantity)}
              </div>
            ))}
            {deformation && (
              <div>
                {deformation.title}. {movementNote}
              </div>
            )}
            <div>
              Grid {plainNumber(gridStep(bounds))} m, at Z = {formatQuantity(bounds.min[2], 'length')}
            </div>
          </div>
        </>
      )}
      {reading && <Readout reading={reading.reading} at={reading.at} within={size} />}
    </div>
  );
}
