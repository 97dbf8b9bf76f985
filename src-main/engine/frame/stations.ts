/** Chooses the places along a member where results are read, so that they include every jump and extreme. */

import type { Section } from '../../../src-shared/model/frame.ts';
import { normalStressOf, shearStressOf } from '../../../src-shared/model/sections.ts';
import type { BarShape } from '../results/shape.ts';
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
  const known = rules.get(section) ?? { normal: normalStressOf(section), shear: shearStressOf(section) };
  rules.set(section, known);
  return known;
}

/** Where a force, at most a cubic, is stationary. */
function addTurningPoints({ from, to, coefficients }: Piece, field: number, places: number[]): void {
  const at = TERMS * field;
  const [c, b, a] = [coefficients[at + 1], 2 * coefficients[at + 2], 3 * coefficients[at + 3]];
  if (a === 0 && b === 0) return;
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * c)) / 2;
  for (const root of [q / a, c / q]) if (root > 0 && root < to - from) places.push(from + root);
}

const isCurved = ({ coefficients }: Piece, ...fields: number[]): boolean =>
  fields.some((field) => coefficients[TERMS * field + 2] !== 0 || coefficients[TERMS * field + 3] !== 0);

const SAMPLES = 8;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The peaks of a function inside a piece, by sampling and golden section. */
function addPeaks({ from, to }: Piece, f: (x: number) => number, places: number[]): void {
  const step = (to - from) / SAMPLES;
  let [before, here] = [-Infinity, f(from)];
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
    const at = (field: number, x: number): number => valueIn(piece, field, x);
    for (let field = 0; field < MOTION; field++) addTurningPoints(piece, field, places);
    addPeaks(piece, (x) => at(MOTION, x) ** 2 + at(MOTION + 1, x) ** 2 + at(MOTION + 2, x) ** 2, places);
    // A stress is convex in the forces, so where they are all linear it peaks at an end.
    if (normal && isCurved(piece, 0, 4, 5))
      addPeaks(piece, (x) => normal(at(0, x), at(4, x), at(5, x)), places);
    if (shear && isCurved(piece, 1, 2)) addPeaks(piece, (x) => shear(at(1, x), at(2, x), at(3, x)), places);
  }
  return places;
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
  for (const { pieces } of diagrams)
    for (const { from } of pieces) if (!places.includes(from)) places.push(from);
  const addUnlessNear = (x: number, gap: number): unknown =>
    places.some((other) => Math.abs(other - x) < gap) || places.push(x);
  for (const x of peaks) addUnlessNear(x, 1e-6 * length);
  if (bar.isBeam)
    for (let i = 1; i < intervals; i++) addUnlessNear((i * length) / intervals, (0.2 * length) / intervals);
  const stations: Station[] = [];
  for (const x of places.sort((a, b) => a - b)) {
    if (diagrams.some(({ jumps }) => jumps.includes(x))) stations.push({ x, side: -1 });
    stations.push({ x, side: 1 });
  }
  return stations;
}

/** Fewer in a large frame, where each member is small on the screen. */
export const intervalsFor = (bars: number): number => (bars > 5000 ? 4 : bars > 500 ? 8 : 16);

export function barShape({ member, nodes, rigidity, start, axes }: Bar, places: readonly number[]): BarShape {
  const points = zeros(3 * places.length);
  const ups = zeros(3 * places.length);
  for (let i = 0; i < points.length; i++) {
    points[i] = start[i % 3] + axes[0][i % 3] * places[Math.floor(i / 3)];
    ups[i] = axes[2][i % 3];
  }
  return { id: member.id, owner: member.id, nodes, section: rigidity.section, points, ups };
}
