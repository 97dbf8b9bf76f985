/**
 * Loads and reactions as flat marks. A few are drawn as engineers write them down: an arrow for each component,
 * of one length, with its size. Many are drawn as resultants, with lengths in proportion.
 */
import {
  addScaled,
  between,
  distance,
  dot,
  length,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../geometry/vector.ts';
import { GLOBAL_AXES } from '../model/placement.ts';
import type { ArrowsBlock, ShapeBlock } from '../results/blocks.ts';
import { formatQuantity, type Quantity } from '../units/quantities.ts';
import type { Label } from './labels.ts';
import { shifted, type Mark, type Point } from './picture.ts';
import { heading, isWithin, type Projection } from './projection.ts';
import { sizeOf, vectorsIn } from './shape.ts';
import { projected } from './viewpoint.ts';

/** Up to this many places, components are drawn. */
const FEW = 12;
/** Beyond this many arrows or line loads, only the greatest is labelled. */
const MOST_LABELLED = 40;
/** What is below this fraction of the greatest would print as zero. */
const SLIGHT = 5e-4;
/** A moment is negligible below this fraction of the greatest force times the size, and a force likewise. */
const NEGLIGIBLE = 1e-5;

export interface Site {
  at: Vector;
  force: Vector;
  moment: Vector;
  supported: boolean;
  on: [kind: 'node' | 'bar', id: string];
}

export interface Span {
  ends: Vector[];
  intensities: Vector[];
  bar: string;
}

/** Where the arrows of a block stand, the greatest first. */
export interface Actions {
  title: string;
  quantity: Quantity;
  sites: Site[];
  spans: Span[];
  greatest: { force: number; moment: number; intensity: number };
  /** The size of the structure, by which a moment compares with a force. */
  arm: number;
}

const rowsOf = (flat: Float32Array | undefined, width: number): Float32Array[] =>
  flat
    ? Array.from({ length: flat.length / width }, (_, i) => flat.subarray(width * i, width * (i + 1)))
    : [];

const peakOf = ({ intensities }: Span): number => Math.max(...intensities.map(length));

/** The point at a fraction of a bar's length, as it is drawn. */
function pointAlong({ points, firstStation }: ShapeBlock, bar: number, fraction: number): Vector {
  const line = vectorsIn(points.subarray(3 * firstStation[bar], 3 * firstStation[bar + 1]));
  const steps = line.slice(1).map((point, i) => distance(line[i], point));
  let left = fraction * steps.reduce((sum, step) => sum + step, 0);
  for (const [i, step] of steps.entries()) {
    if (left < step) return between(line[i], line[i + 1], left / step);
    left -= step;
  }
  return line[steps.length];
}

/** Each size is worked out once, since there may be very many. */
const greatestFirst = <Item>(items: Item[], measure: (item: Item) => number): Item[] =>
  items
    .map((item) => ({ item, size: measure(item) }))
    .sort((a, b) => b.size - a.size)
    .map(({ item }) => item);

export function rankedActions(
  shape: ShapeBlock,
  { title, quantity }: Pick<Actions, 'title' | 'quantity'>,
  allSites: Site[],
  allSpans: Span[],
): Actions {
  const sites = greatestFirst(allSites, ({ force }) => length(force));
  const spans = greatestFirst(allSpans, peakOf);
  const greatest = {
    force: sites.length > 0 ? length(sites[0].force) : 0,
    moment: sites.reduce((most, { moment }) => Math.max(most, length(moment)), 0),
    intensity: spans.length > 0 ? peakOf(spans[0]) : 0,
  };
  return { title, quantity, sites, spans, greatest, arm: sizeOf(shape) };
}

/** `shape` is as it is drawn, so that the arrows follow a deformation. */
export function actionsOf(shape: ShapeBlock, block: ArrowsBlock): Actions {
  const { nodes, vectors, moments } = block;
  const along = (bar: number, fraction: number): Vector => pointAlong(shape, bar, fraction);
  const atNodes = Array.from(nodes, (node, i): Site => ({
    at: vectorAt(shape.positions, node),
    force: vectorAt(vectors, i),
    moment: moments ? vectorAt(moments, i) : [0, 0, 0],
    supported: shape.supports[node] !== 0,
    on: ['node', shape.nodeIds[node]],
  }));
  const onBars = rowsOf(block.points, 8).map((row): Site => ({
    at: along(row[0], row[1]),
    force: vectorAt(row.subarray(2), 0),
    moment: vectorAt(row.subarray(2), 1),
    supported: false,
    on: ['bar', shape.barIds[row[0]]],
  }));

  const spans = rowsOf(block.spans, 9).map((row): Span => ({
    ends: [along(row[0], row[1]), along(row[0], row[2])],
    intensities: [vectorAt(row, 1), vectorAt(row, 2)],
    bar: shape.barIds[row[0]],
  }));
  return rankedActions(shape, block, atNodes.concat(onBars), spans);
}

export function actionsNote({ title, quantity, sites, spans, greatest, arm }: Actions): string {
  const notes = [title];
  if (sites.length > FEW) {
    notes.push(`longest arrow ${formatQuantity(greatest.force, quantity)}`);
    if (greatest.moment > NEGLIGIBLE * arm * greatest.force) notes.push('moments not drawn');
  }
  if (spans.length > 0) notes.push(`up to ${formatQuantity(greatest.intensity, 'lineLoad')} of member`);
  return notes.join(', ');
}

/** Gathers arrows of one colour into two marks, and their labels. */
class Quiver {
  readonly labels: Label[] = [];
  private readonly shafts: Point[][] = [];
  private readonly heads: Point[][] = [];
  private readonly projection: Projection;
  private readonly colour: string;
  private readonly size: number;

  constructor(projection: Projection, colour: string) {
    this.projection = projection;
    this.colour = colour;
    this.size = projection.fontSize;
  }

  marks(weight: number): Mark[] {
    return [
      { kind: 'path', lines: this.shafts, stroke: this.colour, width: (weight * this.size) / 11 },
      { kind: 'path', lines: this.heads, fill: this.colour },
    ];
  }

  /** One component. It stays on the outer side of a support, whichever way it points, and so out of a column. */
  component({ at, supported }: Site, vector: Vector, quantity: Quantity, greatest: number): void {
    const { size, projection } = this;
    const [place, text] = [projection.place(at), formatQuantity(length(vector), quantity, greatest)];
    const towardsEye = dot(vector, projection.axes.towardsEye) / length(vector);
    const isMoment = quantity === 'moment';
    if (Math.abs(towardsEye) > 0.99) {
      if (isMoment) this.arc(place, towardsEye > 0, text);
      return;
    }
    const along = heading([0, 0], projected(scale(vector, 1 / length(vector)), projection.axes));
    const leaves = supported && along[1] > 0.9;
    const away: Point = leaves ? along : [-along[0], -along[1]];
    const clear = supported ? (away[1] > 0.9 ? 1.9 : 1) : 0.2;
    const near = shifted(place, away, size * (clear + (isMoment ? 3 : 0)));
    const far = shifted(near, away, 2.4 * size);
    this.arrow(leaves ? [near, far] : [far, near], isMoment ? 2 : 1);
    if (Math.abs(away[1]) > 0.9) this.label(text, shifted(far, away, -0.7 * size), [1, 0]);
    else if (Math.abs(away[1]) > 0.1) this.label(text, far, away);
    else this.label(text, shifted(near, [0.2 * Math.sign(away[0]), -0.9], size), away);
  }

  /** A resultant that ends at its place, `reach` long where it is seen in full. */
  resultant(place: Point, vector: Vector, reach: number): Point {
    const tail = shifted(place, projected(vector, this.projection.axes), -reach / (length(vector) || 1));
    if (Math.hypot(tail[0] - place[0], tail[1] - place[1]) > 0.2 * this.size) this.arrow([tail, place]);
    return tail;
  }

  /** A row of arrows under a line. */
  span({ ends, intensities }: Span, greatest: number, reach: number, labelled: boolean): void {
    const [from, to] = ends.map(this.projection.place);
    const run = shifted(to, from, -1);
    const count = Math.min(60, Math.ceil(Math.hypot(...run) / (2.2 * this.size))) || 1;
    const tails = Array.from({ length: count + 1 }, (_, i) => {
      const vector = addScaled(scale(intensities[0], 1 - i / count), intensities[1], i / count);
      const place = shifted(from, run, i / count);
      return { place, vector, tail: this.resultant(place, vector, (reach * length(vector)) / greatest) };
    });
    this.shafts.push([tails[0].tail, tails[count].tail]);
    if (!labelled) return;
    const level = length(subtract(intensities[0], intensities[1])) < SLIGHT * greatest;
    for (const { place, vector, tail } of level ? [tails[count >> 1]] : [tails[0], tails[count]]) {
      if (length(vector) > SLIGHT * greatest)
        this.label(formatQuantity(length(vector), 'lineLoad', greatest), tail, heading(place, tail));
    }
  }

  label(text: string, at: Point, away: Point): void {
    this.labels.push({ text, at, away, colour: this.colour });
  }

  /** A moment about the line of sight turns anticlockwise where it points at the eye. */
  private arc(centre: Point, anticlockwise: boolean, text: string): void {
    const arc = Array.from({ length: 11 }, (_, i) => {
      const angle = Math.PI * (0.15 + 0.07 * i);
      return shifted(centre, [Math.cos(angle), -Math.sin(angle)], 2.2 * this.size);
    });
    this.label(text, shifted(arc[3], [0.4, -0.4], this.size), [1, 0]);
    this.arrow(anticlockwise ? arc : arc.reverse());
  }

  /** Along `points`, with its head at the last. */
  private arrow(points: Point[], heads: number = 1): void {
    const [tail, tip] = [points[0], points[points.length - 1]];
    const along = heading(points[points.length - 2], tip);
    const long = Math.min(0.65 * this.size, 0.4 * Math.hypot(tip[0] - tail[0], tip[1] - tail[1]));
    this.shafts.push([...points.slice(0, -1), shifted(tip, along, -long / 2)]);
    for (let head = 0; head < heads; head++) {
      const base = shifted(tip, along, -(1 + head) * long);
      const wings = [1, -1].map((side) => shifted(base, [-along[1], along[0]], 0.36 * side * long));
      this.heads.push([shifted(base, along, long), ...wings]);
    }
  }
}

const components = (vector: Vector, least: number): Vector[] =>
  GLOBAL_AXES.flatMap((axis, k) => (Math.abs(vector[k]) > least ? [scale(axis, vector[k])] : []));

/** The labels come in order of importance. Of the arrows that would stand on one spot, the greatest is drawn. */
export function actionMarks(
  { quantity, sites, spans, greatest, arm }: Actions,
  colour: string,
  projection: Projection,
  shows: (kind: 'node' | 'bar', id: string) => boolean = () => true,
): { marks: Mark[]; labels: Label[] } {
  const { fontSize: size } = projection;
  const quiver = new Quiver(projection, colour);
  const taken = new Set<number>();
  function isFree([x, y]: Point, room: number): boolean {
    const spot = Math.round(x / room) + 1e4 * Math.round(y / room);
    return !taken.has(spot) && Boolean(taken.add(spot));
  }

  const leastForce = Math.max(SLIGHT * greatest.force, (NEGLIGIBLE * greatest.moment) / arm);
  const leastMoment = Math.max(SLIGHT * greatest.moment, NEGLIGIBLE * greatest.force * arm);
  for (const [rank, site] of sites.entries()) {
    const place = projection.place(site.at);
    if (!isWithin(place, projection) || !shows(...site.on)) continue;
    if (sites.length <= FEW) {
      for (const part of components(site.force, leastForce))
        quiver.component(site, part, quantity, greatest.force);
      for (const part of components(site.moment, leastMoment))
        quiver.component(site, part, 'moment', greatest.moment);
    } else if (length(site.force) > leastForce && isFree(place, (sites.length > 200 ? 1.8 : 1) * size)) {
      const reach = ((sites.length > 200 ? 2 : 3.5) * size * length(site.force)) / greatest.force;
      const tail = quiver.resultant(place, site.force, reach);
      if (rank === 0 || sites.length <= MOST_LABELLED)
        quiver.label(
          formatQuantity(length(site.force), quantity, greatest.force),
          tail,
          heading(place, tail),
        );
    }
  }
  taken.clear();
  const crowded = spans.length > MOST_LABELLED;
  for (const [rank, span] of spans.entries()) {
    if (!shows('bar', span.bar)) continue;
    const middle = projection.place(scale(addScaled(span.ends[0], span.ends[1], 1), 0.5));
    if (crowded && !(isWithin(middle, projection) && isFree(middle, 1.5 * size))) continue;
    quiver.span(span, greatest.intensity, (crowded ? 1.2 : 2.6) * size, rank === 0 || !crowded);
  }
  return { marks: quiver.marks(sites.length <= FEW && spans.length === 0 ? 1.6 : 1), labels: quiver.labels };
}
