/** The curve of a bowed member, at equal steps along it. */
import type { Bow } from '../model/bow.ts';
import type { Axes } from './memberAxes.ts';
import { turnAxes } from './turn.ts';
import { addScaled, cross, scale, type Vector } from './vector.ts';

export interface BowedLine {
  /** Along the curve. */
  length: number;
  /** The place and the section's axes, at a fraction of that length. */
  at(fraction: number): { point: Vector; axes: Axes };
}

/** For a chord of 1: its length, the greatest curvature, and the place along and across the chord with the slope. */
interface PlaneCurve {
  length: number;
  curvature: number;
  at(fraction: number): [number, number, number];
}

function arcOf(rise: number): PlaneCurve {
  const half = 2 * Math.atan(2 * rise);
  const radius = 0.5 / Math.sin(half);
  return {
    length: 2 * half * radius,
    curvature: 1 / radius,
    at(fraction) {
      const angle = half * (1 - 2 * fraction);
      const across = 2 * radius * Math.sin(half * fraction) * Math.sin(half * (1 - fraction));
      return [0.5 - radius * Math.sin(angle), across, angle];
    },
  };
}

/** The rate of the sine's length is periodic, so this many terms of its cosine series keep about ten digits. */
const TERMS = 16;

function sineOf(rise: number): PlaneCurve {
  const slopeAt = (x: number): number => Math.PI * rise * Math.cos(Math.PI * x);
  const rateAt = (x: number): number => Math.hypot(1, slopeAt(x));
  const samples = Array.from({ length: 2 * TERMS }, (_, i) => (i + 0.5) / (2 * TERMS));
  const terms = Array.from(
    { length: TERMS },
    (_, n) => samples.reduce((sum, x) => sum + rateAt(x) * Math.cos(2 * Math.PI * n * x), 0) / TERMS,
  );
  const lengthTo = (x: number): number =>
    terms.reduce(
      (sum, term, n) => sum + term * (n ? Math.sin(2 * Math.PI * n * x) / (2 * Math.PI * n) : x / 2),
      0,
    );
  const length = terms[0] / 2;
  return {
    length,
    curvature: Math.PI ** 2 * rise,
    at(fraction) {
      let x = fraction;
      for (let round = 0; round < 6; round++) x -= (lengthTo(x) - fraction * length) / rateAt(x);
      return [x, rise * Math.sin(Math.PI * x), Math.atan(slopeAt(x))];
    },
  };
}

const planeCurveOf = ({ y, z, shape }: Bow): PlaneCurve =>
  (shape === 'arc' ? arcOf : sineOf)(Math.hypot(y, z));

/** The fewest equal pieces of which none turns by more than `turn` radians. */
export function piecesFor(bow: Bow, turn: number): number {
  const { length, curvature } = planeCurveOf(bow);
  return Math.ceil((length * curvature) / turn - 1e-9);
}

/** `axes` are those of the chord. The bow must have a rise. */
export function bowedLine(bow: Bow, start: Vector, axes: Axes, chord: number): BowedLine {
  const curve = planeCurveOf(bow);
  const [x, y, z] = axes;
  const side = scale(addScaled(scale(y, bow.y), z, bow.z), 1 / Math.hypot(bow.y, bow.z));
  const normal = cross(x, side);
  return {
    length: chord * curve.length,
    at(fraction) {
      const [along, across, angle] = curve.at(fraction);
      return {
        point: addScaled(addScaled(start, x, chord * along), side, chord * across),
        axes: turnAxes(axes, scale(normal, angle)),
      };
    },
  };
}
