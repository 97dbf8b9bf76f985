/** Builds the shape of a result, and the fields that colour it, from values along each bar. */
import type { Section } from '../../../src-shared/model/frame.ts';
import { normalStressOf, sectionOutline } from '../../../src-shared/model/sections.ts';
import type { FieldBlock, Figure, ShapeBlock } from '../../../src-shared/results/blocks.ts';

export interface ResultNodes {
  ids: string[];
  positions: Float64Array;
  /** Bit k is set where degree of freedom k is supported. */
  supports: Uint8Array;
}

export interface DrawnBar {
  id: string;
  /** Its lath, or the member itself. */
  owner: string;
  /** Indices into the result's nodes. */
  nodes: readonly [number, number];
  section: Section;
  /** What to draw, where the bar is more than one piece of that section. */
  drawn?: Section;
}

export interface BarShape extends DrawnBar {
  /** x, y, z of each station, from the first node to the second. */
  points: ArrayLike<number>;
  /** The section's z axis at each station. */
  ups: ArrayLike<number>;
}

export interface BarResult extends BarShape {
  /** N, Vy, Vz, T, My, Mz at each station. */
  forces: ArrayLike<number>;
  /** The greatest normal stress at each station, where it does not follow from those and the section. */
  stresses?: number[];
}

export interface PartResult extends BarResult {
  /** At each station; zero in a pinned bar. */
  curvatures: number[];
  /** The fraction of its length at each station. Left out, they are taken as evenly spaced. */
  places?: number[];
}

/** A positive My stretches the +z side of a section, and a positive Mz the −y side. */
export const FORCES = [
  { symbol: 'N', title: 'Axial force N', quantity: 'force', towards: 'any' },
  { symbol: 'Vy', title: 'Shear Vy', quantity: 'force', towards: 'y' },
  { symbol: 'Vz', title: 'Shear Vz', quantity: 'force', towards: 'z' },
  { symbol: 'T', title: 'Torsion T', quantity: 'moment', towards: 'any' },
  { symbol: 'My', title: 'Moment My', quantity: 'moment', towards: 'z' },
  { symbol: 'Mz', title: 'Moment Mz', quantity: 'moment', towards: '-y' },
] as const;

const stationsOf = (bar: BarShape): number => bar.points.length / 3;

export type Stations = Pick<ShapeBlock, 'firstStation' | 'points' | 'ups'>;

export function shapeBlock(title: string, nodes: ResultNodes, bars: readonly BarShape[]): ShapeBlock {
  const firstStation = new Int32Array(bars.length + 1);
  bars.forEach((bar, i) => (firstStation[i + 1] = firstStation[i] + stationsOf(bar)));
  const points = new Float64Array(3 * firstStation[bars.length]);
  const ups = new Float32Array(points.length);
  bars.forEach((bar, i) => {
    points.set(bar.points, 3 * firstStation[i]);
    ups.set(bar.ups, 3 * firstStation[i]);
  });
  return shapeThrough(title, nodes, bars, { firstStation, points, ups });
}

/** The same, from the stations of all bars together. */
export function shapeThrough(
  title: string,
  nodes: ResultNodes,
  bars: readonly DrawnBar[],
  { firstStation, points, ups }: Stations,
): ShapeBlock {
  const barNodes = new Int32Array(2 * bars.length);
  for (let i = 0; i < barNodes.length; i++) barNodes[i] = bars[i >> 1].nodes[i & 1];
  const sections = [...new Set(bars.map((bar) => bar.drawn ?? bar.section))];
  const outlineOf = new Map(sections.map((section, i) => [section, i]));
  return {
    kind: 'shape',
    title,
    nodeIds: nodes.ids,
    positions: nodes.positions,
    supports: nodes.supports,
    barIds: bars.map((bar) => bar.id),
    barOwners: bars.map((bar) => bar.owner),
    barNodes,
    barOutlines: new Int32Array(bars.map((bar) => outlineOf.get(bar.drawn ?? bar.section) ?? 0)),
    outlines: sections.map(sectionOutline),
    firstStation,
    points,
    ups,
  };
}

export type FieldStyle = Omit<FieldBlock, 'kind' | 'on' | 'values'>;

/** A field with a value at each station of each bar. */
export function stationField<Bar extends BarShape>(
  style: FieldStyle,
  bars: readonly Bar[],
  valueAt: (bar: Bar, station: number) => number,
): FieldBlock {
  const values = new Float64Array(bars.reduce((sum, bar) => sum + stationsOf(bar), 0));
  let next = 0;
  for (const bar of bars) {
    for (let station = 0, count = stationsOf(bar); station < count; station++)
      values[next++] = valueAt(bar, station);
  }
  return { kind: 'field', on: 'stations', ...style, values };
}

export function nodeField(style: FieldStyle, values: ArrayLike<number>): FieldBlock {
  return { kind: 'field', on: 'nodes', ...style, values: Float64Array.from(values) };
}

/** The six member forces. */
export function forceFields(bars: readonly BarResult[]): FieldBlock[] {
  const count = bars.reduce((sum, bar) => sum + stationsOf(bar), 0);
  const fields = FORCES.map(() => new Float64Array(count));
  let next = 0;
  for (const bar of bars) {
    const { forces } = bar;
    for (let at = 0, end = 6 * stationsOf(bar); at < end; at += 6, next++)
      for (let k = 0; k < 6; k++) fields[k][next] = forces[at + k];
  }
  return asForceFields(fields);
}

/** The same, from each force's value at every station. */
export function asForceFields(fields: readonly Float64Array[]): FieldBlock[] {
  return FORCES.map(({ title, quantity, symbol, towards }, k) => ({
    kind: 'field',
    on: 'stations',
    title,
    quantity,
    signed: true,
    diagram: { symbol, towards },
    values: fields[k],
  }));
}

/** The greatest normal stress over each section; nothing where no section has a shape. */
export function stressField(bars: readonly BarResult[]): FieldBlock | undefined {
  const sections = [...new Set(bars.map((bar) => bar.section))];
  const stressIn = new Map(sections.map((section) => [section, normalStressOf(section)]));
  if (![...stressIn.values()].some(Boolean)) return undefined;
  return stationField(
    { title: 'Normal stress', quantity: 'stress' },
    bars,
    ({ section, forces, stresses }, s) =>
      stresses?.[s] ?? stressIn.get(section)?.(forces[6 * s], forces[6 * s + 4], forces[6 * s + 5]) ?? NaN,
  );
}

/** The index of the value that governs in a range: the greatest in size, or the least. −1 if all are NaN. */
function governingIndex({ values, leastGoverns }: FieldBlock, from: number, to: number): number {
  const sign = leastGoverns ? -1 : 1;
  let best = -1;
  for (let i = from, most = -Infinity; i < to; i++) {
    const size = sign * Math.abs(values[i]);
    if (!(size > most && size < Infinity)) continue;
    best = i;
    most = size;
  }
  return best;
}

/** The governing value of a station field in each bar; NaN where it has none. */
export function governingPerBar({ firstStation, barIds }: ShapeBlock, field: FieldBlock): Float64Array {
  const values = new Float64Array(barIds.length);
  for (let bar = 0; bar < values.length; bar++)
    values[bar] = field.values[governingIndex(field, firstStation[bar], firstStation[bar + 1])];
  return values;
}

/** The governing value of a whole field and its place; no figure where the field is absent or empty. */
export function governingFigure(label: string, shape: ShapeBlock, field: FieldBlock | undefined): Figure[] {
  const index = field ? governingIndex(field, 0, field.values.length) : -1;
  if (!field || index < 0) return [];
  const at =
    field.on === 'nodes'
      ? shape.nodeIds[index]
      : shape.barIds[shape.firstStation.findIndex((first) => first > index) - 1];
  return [
    {
      label,
      value: field.values[index],
      quantity: field.quantity,
      at,
      picks: field.on === 'nodes' ? 'node' : 'bar',
    },
  ];
}
