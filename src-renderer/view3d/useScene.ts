/** Keeps the viewer's parts and its camera in step with the props. */
import { useEffect, useMemo, useRef, useState } from 'react';
import { Group, type Object3D } from 'three';
import { colourScale, type ColourScale } from '../../src-shared/drawing/colourScale.ts';
import type { Size } from '../../src-shared/drawing/picture.ts';
import {
  boundsOf,
  isUpright,
  moved,
  remainingScale,
  restingPoints,
  stationValues,
  visibleScale,
  type Bounds,
} from '../../src-shared/drawing/shape.ts';
import { viewpoint } from '../../src-shared/drawing/viewpoint.ts';
import { distance, vectorAt } from '../../src-shared/geometry/vector.ts';
import { barMesh, highlight, type BarLook } from './bars.ts';
import { faceMesh } from './faces.ts';
import type { View3DProps } from './props.ts';
import {
  contourLines,
  groundGrid,
  liveLines,
  nodeDots,
  restingLines,
  supportSymbols,
  surfaceSheet,
} from './symbols.ts';
import type { Viewer } from './viewer.ts';

/** What the scene shows, for the legend and the camera's buttons. */
export interface Staged {
  colours?: ColourScale;
  /** The factor on the deformation. */
  scale: number;
  bounds: Bounds;
  clouds: ArrayLike<number>[];
}

const EMPTY_STAGE = [-5, -5, 0, 5, 5, 0];

const grouped = (parts: Object3D[]): Group =>
  parts.reduce<Group>((group, part) => group.add(part), new Group());

/** Draws the solver's frames without React. Returns the positions in the first, for as long as they come. */
export function useLiveFrames(
  viewer: Viewer | undefined,
  { live, scenery: { palette } }: View3DProps,
): Float32Array | undefined {
  const [first, setFirst] = useState<Float32Array>();
  useEffect(() => {
    if (!viewer || !live) return undefined;
    let running = false;
    const show: Parameters<typeof live>[0] = (frame) => {
      viewer.show('live', frame ? liveLines(frame, palette.timber) : undefined);
      if (running !== (frame !== null)) setFirst(frame?.positions);
      running = frame !== null;
    };
    const stop = live(show);
    return () => {
      stop();
      show(null);
    };
  }, [viewer, live, palette]);
  return first;
}

function useCamera(
  viewer: Viewer | undefined,
  { subject, shape }: View3DProps,
  { bounds, clouds }: Staged,
  size: Size,
): void {
  const last = useRef<{ viewer: Viewer; subject?: string; size: Size; bounds: Bounds; empty: boolean }>(
    undefined,
  );
  useEffect(() => {
    if (!viewer || size.width === 0) return;
    const { rig } = viewer;
    const before = last.current;
    const fresh = before?.viewer !== viewer || before.subject !== subject || (before.empty && rig.following);
    if (fresh) rig.following = true;
    rig.encompass(bounds);
    if (fresh)
      rig.turn(viewpoint(shape?.barIds.length && isUpright(shape) ? 'front' : 'isometric', bounds), false);
    else {
      // A small change, as from a slider, leaves the camera still so that the change can be seen.
      const shift = distance(before.bounds.min, bounds.min) + distance(before.bounds.max, bounds.max);
      if (!rig.following || (before.size === size && shift < 0.15 * bounds.diagonal)) return;
    }
    rig.fit(clouds, !fresh && before.size === size);
    viewer.redraw();
    last.current = { viewer, subject, size, bounds, empty: clouds[0] === EMPTY_STAGE };
  }, [viewer, subject, shape, bounds, clouds, size]);
}

/** `solving` holds the solver's first frame while its frames stand in for the shape. */
export function useScene(
  viewer: Viewer | undefined,
  props: View3DProps,
  size: Size,
  solving?: Float32Array,
): Staged {
  const {
    scenery: { palette, shows },
    shape: given,
    field,
    deformation,
    listed,
    ground,
    surfaces,
    lines = false,
    stale,
    marked,
    pickedNode,
    travel,
    subdued,
  } = props;
  const shape = solving ? undefined : given;
  const bars = useMemo(
    () => (shape ? [...shape.barIds.keys()].filter((bar) => shows('bar', shape.barIds[bar])) : []),
    [shape, shows],
  );
  const colours = useMemo(() => field && colourScale(field, palette), [field, palette]);
  const natural = useMemo(
    () => (shape && deformation ? visibleScale(shape, deformation) : 0),
    [shape, deformation],
  );
  const scale = props.deformationScale ?? natural;
  const movement = remainingScale(deformation, scale);
  const swinging = Boolean(deformation?.mode && props.animate);
  const look = useMemo(
    (): BarLook => ({
      lines,
      plain: stale || colours ? palette.faint : subdued ? palette.muted : palette.timber,
      colours: shape && field && colours && { scale: colours, values: stationValues(shape, field) },
      moves: deformation?.stations,
    }),
    [shape, field, colours, deformation, lines, stale, subdued, palette],
  );
  const nodes = useMemo(
    () => shape && moved(shape.positions, swinging ? undefined : deformation?.nodes, movement),
    [shape, deformation, swinging, movement],
  );
  const clouds = useMemo(() => {
    const known = [
      ...(travel ?? [given?.positions, given?.points]),
      ...(surfaces ?? []).map(({ positions }) => positions),
    ].filter((cloud) => cloud?.length);
    return known.length > 0 ? (known as ArrayLike<number>[]) : [solving ?? EMPTY_STAGE];
  }, [given, travel, surfaces, solving]);
  const bounds = useMemo(() => (boundsOf(...clouds) ?? boundsOf(EMPTY_STAGE)) as Bounds, [clouds]);

  useEffect(() => viewer?.resize(size), [viewer, size]);
  useEffect(() => viewer?.move(movement, swinging), [viewer, movement, swinging]);
  useEffect(
    () => viewer?.show('grid', ground ? groundGrid(bounds, palette.grid) : undefined),
    [viewer, ground, bounds, palette],
  );
  useEffect(() => {
    viewer?.show(
      'surfaces',
      surfaces && grouped(surfaces.map((surface) => surfaceSheet(surface, palette.surface))),
    );
  }, [viewer, surfaces, palette]);
  const isBare = !solving && bars.length === 0;
  useEffect(() => {
    const contours = isBare ? surfaces?.map((surface) => contourLines(surface, palette.surface)) : undefined;
    viewer?.show('contours', contours && grouped(contours));
  }, [viewer, surfaces, isBare, palette]);
  useEffect(() => {
    viewer?.show('bars', shape && barMesh(shape, bars, look, viewer.uniforms));
  }, [viewer, shape, bars, look]);
  useEffect(() => {
    const skin = {
      plain: stale || colours ? palette.faint : palette.panel,
      colours: field && colours && { scale: colours, field },
      moves: deformation?.nodes,
      marked: marked && { ids: marked, colour: palette.picked },
    };
    viewer?.show('faces', shape?.faces && faceMesh(shape.faces, shape.positions, skin, viewer.uniforms));
  }, [viewer, shape, field, colours, deformation, stale, marked, palette]);
  useEffect(() => {
    viewer?.show(
      'resting',
      shape &&
        deformation &&
        restingLines({ ...shape, points: restingPoints(shape, deformation) }, bars, palette.faint),
    );
  }, [viewer, shape, bars, deformation, palette]);
  useEffect(() => {
    const supports = shape?.supports.map((bits, node) =>
      bits && !listed.has(shape.nodeIds[node]) ? bits : 0,
    );
    const colour = stale ? palette.faint : palette.support;
    viewer?.show(
      'supports',
      shape && supports && nodes && supportSymbols({ ...shape, supports }, nodes, colour),
    );
  }, [viewer, shape, nodes, listed, stale, palette]);
  useEffect(() => {
    const chosen =
      marked?.size && shape
        ? bars.filter((bar) => marked.has(shape.barOwners[bar]) || marked.has(shape.barIds[bar]))
        : [];
    viewer?.show(
      'picked',
      shape && chosen.length > 0
        ? highlight(shape, chosen, look, palette.picked, viewer.uniforms)
        : undefined,
    );
  }, [viewer, shape, bars, look, marked, palette]);
  useEffect(() => {
    const node = shape?.nodeIds.findIndex((id) => id === pickedNode) ?? -1;
    const dot = nodes && node >= 0 ? nodeDots(vectorAt(nodes, node), palette.picked, 11) : undefined;
    if (dot) Object.assign(dot.material, { depthTest: false, transparent: true });
    viewer?.show('picked node', dot);
  }, [viewer, shape, nodes, pickedNode, palette]);

  const staged = { colours, scale, bounds, clouds };
  useCamera(viewer, props, staged, size);
  return staged;
}
