/** Finds what lies under the pointer, on the screen, so that a thin lath is as easy to hit as a girder. */
import { cornerAt, cornerValues } from '../../src-shared/drawing/faces.ts';
import { isBlank } from '../../src-shared/drawing/diagram.ts';
import { valueText } from '../../src-shared/drawing/memberDiagrams.ts';
import { nearestOnSegment, type Point } from '../../src-shared/drawing/picture.ts';
import { heldDofs } from '../../src-shared/drawing/shape.ts';
import { distance, length, vectorAt } from '../../src-shared/geometry/vector.ts';
import type { ShapeBlock } from '../../src-shared/results/blocks.ts';
import {
  formatNumber,
  formatQuantity,
  labelWithUnit,
  unitOf,
  type Quantity,
} from '../../src-shared/units/quantities.ts';
import type { Reading } from '../charts/overlays.tsx';
import { pointAt, type Scenery } from '../view2d/layer.ts';
import type { ViewProps } from './props.ts';

export interface Hit {
  /** The bar, and its station that is nearest the pointer. */
  on?: { bar: number; station: number };
  node?: number;
  /** Of the face under the pointer, where no bar is: its index in `faces.nodes`. */
  corner?: number;
}

/** A shape on the screen: x, y and the depth towards the eye, all in pixels. */
export interface ScreenShape {
  nodes: Float64Array;
  stations: Float64Array;
  pixelsPerMetre: number;
}

const BAR_REACH = 6;
const NODE_REACH = 5;

/** Of the bars that the pointer is on, the foremost; failing that, the nearest within reach. */
export function hitAt(
  pointer: Point,
  shape: ShapeBlock,
  { nodes, stations, pixelsPerMetre }: ScreenShape,
  shows: Scenery['shows'] = () => true,
): Hit {
  const radii = shape.outlines.map((outline) =>
    Math.max(1, ...outline.map((corner) => 0.7 * pixelsPerMetre * Math.hypot(...corner))),
  );
  const hit: Hit = {};
  let [least, foremost] = [BAR_REACH, -Infinity];
  for (let bar = 0; bar < shape.barIds.length; bar++) {
    for (let next = shape.firstStation[bar] + 1; next < shape.firstStation[bar + 1]; next++) {
      const margin = BAR_REACH + radii[shape.barOutlines[bar]];
      const before = stations[3 * next - 3] - pointer[0];
      const after = stations[3 * next] - pointer[0];
      if (Math.min(before, after) > margin || Math.max(before, after) < -margin) continue;
      const near = nearestOnSegment(pointer, pointAt(stations, next - 1), pointAt(stations, next));
      const gap = Math.max(0, near.distance - radii[shape.barOutlines[bar]]);
      const depth = (1 - near.along) * stations[3 * next - 1] + near.along * stations[3 * next + 2];
      if (!(gap < least || (gap === least && depth > foremost)) || !shows('bar', shape.barIds[bar])) continue;
      [least, foremost] = [gap, depth];
      hit.on = { bar, station: near.along < 0.5 ? next - 1 : next };
    }
  }
  if (!hit.on && shape.faces) hit.corner = cornerAt(shape.faces, nodes, pointer);
  // A node behind the bar or face that was hit is not meant.
  let reach = NODE_REACH;
  const others = hit.corner === undefined ? shape.nodeIds.keys() : [shape.faces?.nodes[hit.corner] ?? 0];
  for (const node of hit.on ? shape.barNodes.subarray(2 * hit.on.bar, 2 * hit.on.bar + 2) : others) {
    const gap = Math.hypot(nodes[3 * node] - pointer[0], nodes[3 * node + 1] - pointer[1]);
    if (gap < reach && shows('node', shape.nodeIds[node])) [reach, hit.node] = [gap, node];
  }
  return hit;
}

function vectorRow(
  label: string,
  flat: ArrayLike<number>,
  index: number,
  quantity: Quantity,
): [string, string] {
  const vector = vectorAt(flat, index);
  return [
    labelWithUnit(label, quantity),
    vector.map((value) => formatNumber(value, quantity, length(vector))).join(', '),
  ];
}

/** The ids and values at a hit. Each value is one that was computed, at a node or a station. */
export function readingOf(
  { on, node, corner }: Hit,
  { shape, field, deformation, diagrams = [], arrows = [] }: ViewProps,
): Reading | undefined {
  const rows: Reading['rows'] = [];
  const moves = deformation?.mode ? undefined : deformation;
  const fieldRow = (value: number, suffix = ''): void => {
    if (field)
      rows.push([field.title + suffix, Number.isNaN(value) ? '–' : formatQuantity(value, field.quantity)]);
  };
  const { faces } = shape;
  if (faces && corner !== undefined && (node === undefined || field?.on !== 'nodes')) {
    const at = field?.on === 'faces' || node !== undefined ? '' : ` at ${shape.nodeIds[faces.nodes[corner]]}`;
    if (field) fieldRow(cornerValues(faces, field)[corner], at);
    if (node === undefined) return { title: `Element ${faces.ids[corner >> 2]}`, rows };
  }
  if (node !== undefined) {
    if (field?.on === 'nodes') fieldRow(field.values[node]);
    else if (field?.on === 'stations' && on)
      fieldRow(field.values[on.station], ` in ${shape.barIds[on.bar]}`);
    rows.push(vectorRow('Position', shape.positions, node, 'length'));
    if (moves) rows.push(vectorRow('Moves', moves.nodes, node, 'displacement'));
    if (shape.supports[node]) rows.push(['Held in', heldDofs(shape.supports[node]).join(' ')]);
    for (const { title, nodes, vectors, moments, quantity } of arrows) {
      const index = nodes.indexOf(node);
      if (index < 0) continue;
      rows.push(vectorRow(title, vectors, index, quantity));
      if (moments && length(vectorAt(moments, index)) > 1e-9 * length(vectorAt(vectors, index)))
        rows.push(vectorRow(title, moments, index, 'moment'));
    }
    return { title: `Node ${shape.nodeIds[node]}`, rows };
  }
  if (!on) return undefined;
  const { bar, station } = on;
  if (field?.on === 'nodes') {
    for (const end of shape.barNodes.subarray(2 * bar, 2 * bar + 2))
      fieldRow(field.values[end], ` at ${shape.nodeIds[end]}`);
  } else if (field?.on === 'stations') fieldRow(field.values[station]);
  for (const diagram of diagrams) {
    if (!isBlank(diagram) && diagram.title !== field?.title)
      rows.push([diagram.title, `${valueText(diagram, station)} ${unitOf(diagram.quantity).symbol}`]);
  }
  if (moves) rows.push(vectorRow('Moves', moves.stations, station, 'displacement'));
  const fromStart = distance(
    vectorAt(shape.points, station),
    vectorAt(shape.points, shape.firstStation[bar]),
  );
  if (field?.on === 'stations' || moves || diagrams.length > 0)
    rows.push(['From its start', formatQuantity(fromStart, 'length')]);
  const [id, owner] = [shape.barIds[bar], shape.barOwners[bar]];
  return { title: owner === id ? `Member ${id}` : `Lath ${owner}, bar ${id}`, rows };
}
