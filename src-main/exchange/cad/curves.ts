/** Curves as chains of straight pieces, whose ends lie on the curve and which each turn through a limited angle. */
import { countUpTo } from '../../../src-shared/bisection.ts';
import { add, addScaled, cross, distance, dot, length, scale } from '../../../src-shared/geometry/vector.ts';
import { subtract, unit, type Vector } from '../../../src-shared/geometry/vector.ts';

export type Curve = (parameter: number) => Vector;

/** So that a quarter circle has nine pieces of 10°, and not ten through round-off. */
const piecesFor = (turn: number, angle: number): number => Math.max(1, Math.ceil(turn / angle - 0.01));

const angleBetween = (a: Vector, b: Vector): number => Math.atan2(length(cross(a, b)), dot(a, b));

/** The parameters inside one smooth span that part it into pieces of equal turn. */
function cutsOf(curve: Curve, from: number, to: number, angle: number): number[] {
  const count = Math.ceil((4 * Math.PI) / angle);
  const at = (sample: number): number => from + ((to - from) * sample) / count;
  const points = Array.from({ length: count + 1 }, (_, sample) => curve(at(sample)));
  const chords = points.slice(1).map((point, i) => subtract(point, points[i]));
  const bends = chords.slice(1).map((chord, i) => angleBetween(chords[i], chord));
  const turns = chords.map((_, i) => (bends[Math.max(0, i - 1)] + bends[Math.min(i, count - 2)]) / 2);
  const whole = turns.reduce((sum, turn) => sum + turn, 0);
  const step = whole / piecesFor(whole, angle);
  const cuts: number[] = [];
  let since = 0;
  turns.forEach((turn, i) => {
    if (since + turn > step && whole > angle) {
      const cut = i + (step - since) / turn;
      if (cut < count - 0.5) cuts.push(at(cut));
      since = (since + turn) % step;
    } else since += turn;
  });
  return cuts;
}

/** `breaks` rise from the start to the end, and hold every parameter at which the curve may have a corner. */
export function divided(curve: Curve, breaks: readonly number[], angle: number): Vector[] {
  const parameters = breaks.flatMap((to, i) =>
    i === 0 ? [to] : [...cutsOf(curve, breaks[i - 1], to, angle), to],
  );
  return parameters.map(curve);
}

/** The arc centre + a cos t + b sin t. Equal ends make a whole turn. */
export function ellipseArc(
  centre: Vector,
  [a, b]: [Vector, Vector],
  [from, to]: [number, number],
  angle: number,
): Vector[] {
  const rest = (((to - from) % (2 * Math.PI)) + 2 * Math.PI) % (2 * Math.PI);
  const sweep = rest < 1e-9 ? 2 * Math.PI : rest;
  const curve: Curve = (t) => addScaled(addScaled(centre, a, Math.cos(t)), b, Math.sin(t));
  if (Math.abs(length(a) - length(b)) > 1e-9 * length(a)) return divided(curve, [from, from + sweep], angle);
  const count = piecesFor(sweep, angle);
  return Array.from({ length: count + 1 }, (_, i) => curve(from + (sweep * i) / count));
}

export const bulgePieces = (bulge: number, angle: number): number =>
  piecesFor(Math.abs(4 * Math.atan(bulge)), angle);

/** The points inside an arc about Z. `bulge` is the tangent of a quarter of its anticlockwise sweep. */
export function bulgePoints(from: Vector, to: Vector, bulge: number, angle: number): Vector[] {
  const sweep = 4 * Math.atan(bulge);
  const count = bulgePieces(bulge, angle);
  const chord = subtract(to, from);
  const right = cross(chord, [0, 0, 1]);
  return Array.from({ length: count - 1 }, (_, i) => {
    const part = (sweep * (i + 1)) / count;
    const [reach, lean] = [Math.sin(part / 2) / Math.sin(sweep / 2), (sweep - part) / 2];
    return addScaled(addScaled(from, chord, reach * Math.cos(lean)), right, reach * Math.sin(lean));
  });
}

export interface Nurbs {
  degree: number;
  /** As many as the control points and the degree, and one more. */
  knots: number[];
  controls: Vector[];
  weights: number[];
}

/** By de Boor's algorithm, in homogeneous coordinates. */
export function nurbsPoints({ degree, knots, controls, weights }: Nurbs, angle: number): Vector[] {
  const lastSpan = knots.findLastIndex((knot) => knot < knots[controls.length]);
  const curve: Curve = (t) => {
    const first = countUpTo(lastSpan - degree, (k) => knots[degree + 1 + k], t);
    const w = weights.slice(first, first + degree + 1);
    const points = w.map((weight, j) => scale(controls[first + j], weight));
    for (let round = 1; round <= degree; round++) {
      for (let j = degree; j >= round; j--) {
        const share = (t - knots[first + j]) / (knots[first + j + degree + 1 - round] - knots[first + j]);
        points[j] = addScaled(scale(points[j - 1], 1 - share), points[j], share);
        w[j] = w[j - 1] * (1 - share) + w[j] * share;
      }
    }
    return scale(points[degree], 1 / w[degree]);
  };
  return divided(curve, [...new Set(knots.slice(degree, controls.length + 1))], angle);
}

/** The influence of an end falls nearly fourfold with each point, so this many stand in for periodic ends. */
const OVERLAP = 16;

/** The cubic spline through points, by chord length. An end without a tangent has no curvature. */
export function splineThrough(
  given: readonly Vector[],
  ends: { closed: boolean; start?: Vector; end?: Vector },
  angle: number,
): Vector[] {
  const apart = given.filter((point, i) => i === 0 || distance(point, given[i - 1]) > 0);
  if (apart.length < 2) return apart;
  const ring = apart.slice(0, distance(apart[0], apart[apart.length - 1]) > 0 ? undefined : -1);
  const spare = ends.closed ? OVERLAP : 0;
  const points = ends.closed
    ? Array.from(
        { length: ring.length + 1 + 2 * spare },
        (_, i) => ring[(i + spare * (ring.length - 1)) % ring.length],
      )
    : apart;
  const last = points.length - 1;
  const gaps = points.slice(1).map((point, i) => distance(point, points[i]));
  const chords = gaps.map((gap, i) => scale(subtract(points[i + 1], points[i]), 1 / gap));
  // The slopes solve a tridiagonal system, whose rows are eliminated as they are made.
  const upper: number[] = [];
  const slopes: Vector[] = [];
  const row = (below: number, diagonal: number, above: number, right: Vector): void => {
    const pivot = diagonal - below * (upper.at(-1) ?? 0);
    slopes.push(scale(addScaled(right, slopes.at(-1) ?? right, -below), 1 / pivot));
    upper.push(above / pivot);
  };
  if (ends.start) row(0, 1, 0, unit(ends.start));
  else row(0, 2, 1, scale(chords[0], 3));
  for (let i = 1; i < last; i++) {
    const right = addScaled(scale(chords[i - 1], 3 * gaps[i]), chords[i], 3 * gaps[i - 1]);
    row(gaps[i], 2 * (gaps[i - 1] + gaps[i]), gaps[i - 1], right);
  }
  if (ends.end) row(0, 1, 0, unit(ends.end));
  else row(1, 2, 0, scale(chords[last - 1], 3));
  for (let i = last - 1; i >= 0; i--) slopes[i] = addScaled(slopes[i], slopes[i + 1], -upper[i]);

  const curve: Curve = (t) => {
    const i = Math.min(last - 1, Math.floor(t));
    const s = t - i;
    const lean = add(scale(slopes[i], s * (1 - s) ** 2), scale(slopes[i + 1], s * s * (s - 1)));
    return addScaled(addScaled(points[i], chords[i], gaps[i] * s * s * (3 - 2 * s)), lean, gaps[i]);
  };
  return divided(curve, [...points.keys()].slice(spare, points.length - spare), angle);
}
