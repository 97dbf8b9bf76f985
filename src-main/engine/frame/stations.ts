/** Chooses the places along a member where results are read, so that they include every jump and extreme. */

import type { Section } from '../../../src-shared/model/frame.ts';
import { normalStressOf, shearStressOf } from '../../../src-shared/model/sections.ts';
import type { BarShape, DrawnBar } from '../results/shape.ts';
import type { Bar } from './bar.ts';
import { MOTION, TERMS, valueIn, type Diagram, type Piece, type Side } from './diagram.ts';
import { zeros } from './zeros.ts';

export interface Station {
  x: number;
  side: Side;
}

export interface StressRules {
  normal: ReturnType<typeof normalStressOf>;
  shear: ReturnType<typeof shearStressOf>;
}

const rules = new WeakMap<Section, StressRules>();

export function stressRulesOf({ rigidity: { section } }: Bar): StressRules {
  let known = rules.get(section);
  if (!known)
    rules.set(section, (known = { normal: normalStressOf(section), shear: shearStressOf(section) }));
  return known;
}

/** Where a force, at most a cubic, is stationary. */
function addTurningPoints({ from, to, coefficients }: Piece, field: number, places: number[]): void {
  const at = TERMS * field;
  const c = coefficients[at + 1];
  const b = 2 * coefficients[at + 2];
  const a = 3 * coefficients[at + 3];
  if (a === 0 && b === 0) return;
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * c)) / 2;
  if (q / a > 0 && q / a < to - from) places.push(from + q / a);
  if (c / q > 0 && c / q < to - from) places.push(from + c / q);
}

const isCurved = ({ coefficients }: Piece, field: number): boolean =>
  coefficients[TERMS * field + 2] !== 0 || coefficients[TERMS * field + 3] !== 0;

/** The stress that a rule gives for three forces, or without a rule the square of the deflection. */
function measure(piece: Piece, rule: StressRules['normal'], fields: readonly number[], x: number): number {
  const first = valueIn(piece, fields[0], x);
  const second = valueIn(piece, fields[1], x);
  const third = valueIn(piece, fields[2], x);
  return rule ? rule(first, second, third) : first * first + second * second + third * third;
}

const [MOVES, NORMAL, SHEAR] = [
  [MOTION, MOTION + 1, MOTION + 2],
  [0, 4, 5],
  [1, 2, 3],
];

const SAMPLES = 8;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The peaks of a measure inside a piece, by sampling and golden section. */
function addPeaks(
  piece: Piece,
  rule: StressRules['normal'],
  fields: readonly number[],
  places: number[],
): void {
  const { from, to } = piece;
  const f = (x: number): number => measure(piece, rule, fields, x);
  const step = (to - from) / SAMPLES;
  let before = -Infinity;
  let here = f(from);
  for (let i = 0; i <= SAMPLES; i++) {
    const x = from + i * step;
    const beyond = i < SAMPLES ? f(x + step) : -Infinity;
    const atEnd = i === 0 || i === SAMPLES;

    if (
      here >= before &&
      here >= beyond &&
      (atEnd
        ? f(x + (i === 0 ? 1e-4 : -1e-4) * step) > here * (1 + 1e-13)
        : here > Math.min(before, beyond) * (1 + 1e-12))
    ) {
      let low = Math.max(from, x - step);
      let high = Math.min(to, x + step);
      let best = low + GOLDEN * (high - low);
      let value = f(best);
      for (let n = 0; n < 28; n++) {
        const other = low + high - best;
        const found = f(other);
        const dropped = found > value ? best : other;
        if (found > value) {
          best = other;
          value = found;
        }
        if (dropped < best) low = dropped;
        else high = dropped;
      }
      places.push(best);
    }
    before = here;
    here = beyond;
  }
}

/** Where the forces, the stresses and the deflection peak between the places at which the load changes. */
export function peaksOf(bar: Bar, { pieces }: Diagram): number[] {
  const places: number[] = [];
  const { normal, shear } = stressRulesOf(bar);
  for (const piece of pieces) {
    for (let field = 0; field < MOTION; field++) addTurningPoints(piece, field, places);
    addPeaks(piece, undefined, MOVES, places);
    // A stress is convex in the forces, so where they are all linear it peaks at an end.
    if (normal && (isCurved(piece, 0) || isCurved(piece, 4) || isCurved(piece, 5)))
      addPeaks(piece, normal, NORMAL, places);
    if (shear && (isCurved(piece, 1) || isCurved(piece, 2))) addPeaks(piece, shear, SHEAR, places);
  }
  return places;
}

/** Keeps places in ascending order, and leaves out one that is there already or nearer than `gap` to another. */
export function insertUnlessNear(places: number[], x: number, gap: number): void {
  let at = places.length;
  while (at > 0 && places[at - 1] > x) at--;
  if (at > 0 && (places[at - 1] === x || x - places[at - 1] < gap)) return;
  if (at < places.length && places[at] - x < gap) return;
  places.push(x);
  for (let i = places.length - 1; i > at; i--) places[i] = places[i - 1];
  places[at] = x;
}

/** Both sides of each jump, the ends of each piece, the peaks, and enough places in between to draw a curve. */
export function stationsOf(
  bar: Bar,
  diagrams: readonly Diagram[],
  peaks: readonly number[],
  intervals: number,
): Station[] {
  const { length } = bar;
  const places = [length];
  const jumps: number[] = [];
  for (const diagram of diagrams) {
    for (const { from } of diagram.pieces) insertUnlessNear(places, from, 0);
    for (const x of diagram.jumps) jumps.push(x);
  }
  for (const x of peaks) insertUnlessNear(places, x, 1e-6 * length);
  if (bar.isBeam)
    for (let i = 1; i < intervals; i++)
      insertUnlessNear(places, (i * length) / intervals, (0.2 * length) / intervals);
  const stations: Station[] = [];
  for (const x of places) {
    if (jumps.includes(x)) stations.push({ x, side: -1 });
    stations.push({ x, side: 1 });
  }
  return stations;
}

/** Fewer in a large frame, where each member is small on the screen. */
export const intervalsFor = (bars: number): number => (bars > 5000 ? 4 : bars > 500 ? 8 : 16);

export const drawnBar = ({ member, nodes, rigidity }: Bar): DrawnBar => ({
  id: member.id,
  owner: member.id,
  nodes,
  section: rigidity.section,
});

export function barShape(bar: Bar, places: readonly number[]): BarShape {
  const { start, axes } = bar;
  const points = zeros(3 * places.length);
  const ups = zeros(3 * places.length);
  for (let i = 0; i < points.length; i++) {
    points[i] = start[i % 3] + axes[0][i % 3] * places[Math.floor(i / 3)];
    ups[i] = axes[2][i % 3];
  }
  const { id, owner, nodes, section } = drawnBar(bar);
  return { id, owner, nodes, section, points, ups };
}
