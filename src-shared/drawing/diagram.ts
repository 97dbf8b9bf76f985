/**
 * Diagrams along bars, as geometry in space. A value is drawn from the bar's axis towards the section axis that
 * its field names, so a moment lies on the side that it stretches. An envelope is the band between its bounds.
 */
import { axesFrom, type Axes } from '../geometry/memberAxes.ts';
import {
  between,
  distance,
  dot,
  length,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../geometry/vector.ts';
import type { DiagramStyle, FieldBlock, ShapeBlock } from '../results/blocks.ts';
import type { Quantity } from '../units/quantities.ts';
import { isUpright, sizeOf } from './shape.ts';
import { largestMagnitude } from './ticks.ts';

export interface Diagram {
  title: string;
  symbol: string;
  quantity: Quantity;
  towards: DiagramStyle['towards'];
  /** The value at each station; or, of an envelope, the least and then the greatest. */
  bounds: FieldBlock['values'][];
  largest: number;
  /** Values below this are round-off. */
  noise: number;
}

/** As much of a shape as a diagram needs. */
export type Bars = Pick<ShapeBlock, 'barIds' | 'firstStation' | 'points' | 'ups'>;

const ROUND_OFF = 1e-9;

export const isBlank = ({ largest, noise }: Diagram): boolean => largest <= noise;

export function diagramsOf(shape: ShapeBlock, fields: readonly FieldBlock[]): Diagram[] {
  const styled = fields.flatMap((field) => (field.diagram ? [{ ...field, ...field.diagram }] : []));
  const diagrams = [...Map.groupBy(styled, ({ symbol }) => symbol).values()].map((group) => {
    const [{ title, symbol, quantity, towards, bound }] = group;
    const bounds = (bound === 'max' ? group.toReversed() : group).map(({ values }) => values);
    return {
      title: bound ? title.replace(/, (min|max)$/, '') : title,
      symbol,
      quantity,
      towards,
      bounds,
      largest: Math.max(...bounds.map(largestMagnitude)),
    };
  });
  const size = sizeOf(shape);
  // A truss has no moment to judge the round-off of its moments by.
  const arm = ({ quantity }: { quantity: Quantity }): number => (quantity === 'moment' ? size : 1);
  const force = Math.max(0, ...diagrams.map((diagram) => diagram.largest / arm(diagram)));
  return diagrams.map((diagram) => ({ ...diagram, noise: ROUND_OFF * force * arm(diagram) }));
}

/** The section's axes at a station. The tangent is the chord between its neighbours that do not coincide with it. */
export function stationAxes({ points, ups, firstStation }: Bars, bar: number, station: number): Axes {
  const here = vectorAt(points, station);
  const coincides = (other: number): boolean => distance(vectorAt(points, other), here) < 1e-9;
  let [before, after] = [station, station];
  while (before > firstStation[bar] && coincides(before)) before--;
  while (after < firstStation[bar + 1] - 1 && coincides(after)) after++;
  return axesFrom(subtract(vectorAt(points, after), vectorAt(points, before)), vectorAt(ups, station));
}

/** How high the greatest value is drawn: under half a typical bar, within limits set by the whole. */
export function diagramHeight(shape: ShapeBlock): number {
  const { points, firstStation, barIds } = shape;
  const chords = Float64Array.from(barIds, (_, bar) =>
    distance(vectorAt(points, firstStation[bar]), vectorAt(points, firstStation[bar + 1] - 1)),
  ).sort();
  const size = sizeOf(shape);
  const typical = chords[chords.length >> 1] ?? 0;
  return Math.min(0.085 * size, Math.max(0.4 * typical, (0.4 * size) / Math.sqrt(barIds.length)));
}

/** Of a diagram that may lie to any side, as N does: in space, it stays in the plane of an upright shape. */
export const facingOf = (shape: ShapeBlock, { towards }: Diagram): Vector | undefined =>
  towards === 'any' && isUpright(shape) ? [0, 1, 0] : undefined;

export interface DiagramLayout {
  /** Metres for a value of 1. */
  scale: number;
  /** The normal of a flat drawing. A diagram that would be seen edge on is turned about its bar into the plane. */
  facing?: Vector;
  shows?: (bar: number) => boolean;
}

/** A stretch of one sign, as two lines of x, y, z with as many points each. */
export interface Strip {
  sign: 1 | -1;
  /** On the bar, or on the bound of an envelope that is nearer to it. */
  inner: number[];
  outer: number[];
  /** The size of its greatest value, and the point that has it. */
  peak: number;
  peakAt: number;
}

export interface Extreme {
  value: number;
  bar: number;
  foot: Vector;
  tip: Vector;
  /** A point further along the bar, where the extreme is at one of its ends. */
  inwards?: Vector;
}

export interface DiagramGeometry {
  /** The greatest first. */
  strips: Strip[];
  /** The least and greatest of each bar. Those of the whole come first, then the rest by size. */
  extremes: Extreme[];
  /** How many of the extremes are those of the whole. */
  governing: number;
  /** Whether any of it was turned into the plane of the drawing. */
  turned: boolean;
}

/** A direction within 8° of the line of sight is seen edge on. */
const EDGE_ON = 0.99;

/** One bar's stations, each with the vector along which a value of 1 is drawn. */
interface Ordinate {
  foot: Vector;
  unit: Vector;
  low: number;
  high: number;
}

const mix = (a: number, b: number, t: number): number => a + t * (b - a);

const tipOf = ({ foot, unit }: Ordinate, value: number): Vector => [
  foot[0] + value * unit[0],
  foot[1] + value * unit[1],
  foot[2] + value * unit[2],
];

/** Adds an ordinate wherever a bound changes its sign. */
function withCrossings(ordinates: readonly Ordinate[]): Ordinate[] {
  const all = [ordinates[0]];
  for (let i = 1; i < ordinates.length; i++) {
    const [a, b] = [ordinates[i - 1], ordinates[i]];
    const crossings: number[] = [];
    if (a.low * b.low < 0) crossings.push(a.low / (a.low - b.low));
    if (a.high * b.high < 0 && (a.high !== a.low || b.high !== b.low))
      crossings.push(a.high / (a.high - b.high));
    for (const t of crossings.sort((s, t) => s - t)) {
      const [foot, unit] = [between(a.foot, b.foot, t), between(a.unit, b.unit, t)];
      all.push({ foot, unit, low: mix(a.low, b.low, t), high: mix(a.high, b.high, t) });
    }
    all.push(b);
  }
  return all;
}

function addStrips(ordinates: readonly Ordinate[], { bounds, noise }: Diagram, strips: Strip[]): void {
  for (const sign of [1, -1] as const) {
    const far = ({ low, high }: Ordinate): number => Math.max(0, sign > 0 ? high : -low);
    const near = ({ low, high }: Ordinate): number =>
      bounds.length > 1 ? Math.max(0, sign > 0 ? low : -high) : 0;
    let strip: Strip | undefined;
    for (let i = 1; i < ordinates.length; i++) {
      if (!(far(ordinates[i - 1]) + far(ordinates[i]) > noise)) {
        strip = undefined;
        continue;
      }
      const first = strip ? i : i - 1;
      if (!strip) strips.push((strip = { sign, inner: [], outer: [], peak: 0, peakAt: 0 }));
      for (let k = first; k <= i; k++) {
        if (far(ordinates[k]) > strip.peak)
          [strip.peak, strip.peakAt] = [far(ordinates[k]), strip.outer.length / 3];
        strip.inner.push(...tipOf(ordinates[k], sign * near(ordinates[k])));
        strip.outer.push(...tipOf(ordinates[k], sign * far(ordinates[k])));
      }
    }
  }
}

/** The least and the greatest, but only the larger of the two where they are nearly one. A level one stands midway. */
function extremesOf(ordinates: readonly Ordinate[], bar: number, { largest, noise }: Diagram): Extreme[] {
  const last = ordinates.length - 1;
  const found = ([1, -1] as const).map((sign): Extreme => {
    const values = ordinates.map(({ low, high }) => (sign > 0 ? high : low));
    const value = sign > 0 ? Math.max(...values) : Math.min(...values);
    const level = (other: number): boolean => Math.abs(other - value) <= noise;
    const from = values.findIndex(level);
    let to = from;
    while (to < last && level(values[to + 1])) to++;
    const [a, b] = [ordinates[(from + to) >> 1], ordinates[(from + to + 1) >> 1]];
    const at = { ...a, foot: between(a.foot, b.foot, 0.5) };
    const inwards = to === 0 ? ordinates[last].foot : from === last ? ordinates[0].foot : undefined;
    return { value, bar, foot: at.foot, tip: tipOf(at, value), inwards };
  });
  const [greater, lesser] = found.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  // A dip between two ends of one sign governs nothing.
  const differs = lesser.inwards && Math.abs(greater.value - lesser.value) > 0.02 * largest;
  const apart = greater.value * lesser.value < 0 || differs;
  return (apart ? found : [greater]).filter(({ value }) => Math.abs(value) > Math.max(noise, 5e-4 * largest));
}

export function diagramGeometry(shape: Bars, diagram: Diagram, layout: DiagramLayout): DiagramGeometry {
  const { towards, bounds } = diagram;
  const [lows, highs] = [bounds[0], bounds[bounds.length - 1]];
  const { facing, shows } = layout;
  const strips: Strip[] = [];
  const extremes: Extreme[] = [];
  let turned = false;
  for (let bar = 0; bar < shape.barIds.length; bar++) {
    const [first, end] = [shape.firstStation[bar], shape.firstStation[bar + 1]];
    if (shows?.(bar) === false) continue;
    const own = towards.endsWith('y') ? 1 : 2;
    const edgeOn = facing && Math.abs(dot(stationAxes(shape, bar, first)[own], facing)) > EDGE_ON;
    const ordinates: Ordinate[] = [];
    for (let station = first; station < end; station++) {
      const side = stationAxes(shape, bar, station)[edgeOn ? 3 - own : own];
      if (!Number.isFinite(lows[station] + highs[station] + length(side))) continue;
      const unit = scale(side, towards === '-y' ? -layout.scale : layout.scale);
      ordinates.push({
        foot: vectorAt(shape.points, station),
        unit,
        low: lows[station],
        high: highs[station],
      });
    }
    if (ordinates.length < 2) continue;
    const before = strips.length;
    addStrips(withCrossings(ordinates), diagram, strips);
    extremes.push(...extremesOf(ordinates, bar, diagram));
    turned ||= Boolean(edgeOn) && towards !== 'any' && strips.length > before;
  }
  strips.sort((a, b) => b.peak - a.peak);
  extremes.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const opposite = extremes.findIndex(({ value }) => value * extremes[0].value < 0);
  if (opposite > 0) extremes.splice(1, 0, ...extremes.splice(opposite, 1));
  return { strips, extremes, governing: opposite > 0 ? 2 : 1, turned };
}
