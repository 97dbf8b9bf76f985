/**
 * The exact tangent of a rod's kinematics, which rod.ts sets out. Each angle is k(c) s, where s and c are dot products
 * of unit vectors and k = 3/(2 + c), so all derivatives follow from those of a dot product. They are worked out for
 * the chord d and the spins w₁ and w₂, nine in all, and then spread over the two ends.
 */
import { addScaled, cross, dot, scale, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { axesAt } from '../structure/structure.ts';

/** Where the chord's motion begins among the nine. */
const CHORD = 0;

/** The gradients of the six strains, and then of the cosine that goes with each end and with the twist. */
const slopes = new Float64Array(9 * 9);
const weighted = new Float64Array(9);
const compact = new Float64Array(81);
const whole = new Float64Array(144);

function addOuter(
  row: number,
  column: number,
  factor: number,
  a: Vector,
  b: Vector,
  diagonal: number = 0,
): void {
  for (let i = 0; i < 3; i++) {
    const at = 9 * (row + i) + column;
    for (let j = 0; j < 3; j++) compact[at + j] += factor * a[i] * b[j];
    compact[at + i] += diagonal;
  }
}

function addSlope(row: number, at: number, factor: number, v: Vector): void {
  for (let k = 0; k < 3; k++) slopes[9 * row + at + k] += factor * v[k];
}

/** Adds factor · slopes[first] ⊗ slopes[second]. */
function addProduct(first: number, second: Float64Array, from: number, factor: number): void {
  for (let i = 0; i < 9; i++) {
    const left = factor * slopes[9 * first + i];
    if (left !== 0) for (let j = 0; j < 9; j++) compact[9 * i + j] += left * second[from + j];
  }
}

/** The second derivative of a·t with the chord, whose direction is t. */
function addChordCurvature(a: Vector, t: Vector, chord: number): void {
  const [along, factor] = [dot(a, t), 1 / (chord * chord)];
  addOuter(CHORD, CHORD, 3 * along * factor, t, t, -along * factor);
  addOuter(CHORD, CHORD, -factor, t, a);
  addOuter(CHORD, CHORD, -factor, a, t);
}

/** The same with the spin that turns a, and with both. */
function addTurningCurvature(spin: number, a: Vector, t: Vector, chord: number): void {
  const normal = cross(a, t);
  addOuter(spin, spin, 1, a, t, -dot(a, t));
  addOuter(spin, CHORD, -1 / chord, normal, t);
  addOuter(CHORD, spin, -1 / chord, t, normal);
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const entry = a[(i + 2) % 3] / chord;
    compact[9 * (spin + j) + i] += entry;
    compact[9 * (spin + i) + j] -= entry;
    compact[9 * i + spin + j] += entry;
    compact[9 * j + spin + i] -= entry;
  }
}

/** For each of the twelve rows: its place among the nine, and its sign. */
const PLACES = [0, 1, 2, 3, 4, 5, 0, 1, 2, 6, 7, 8];
const SIGNS = [-1, -1, -1, 1, 1, 1, 1, 1, 1, 1, 1, 1];

function spread(): Float64Array {
  for (let i = 0; i < 12; i++) {
    for (let j = 0; j < 12; j++) whole[12 * i + j] = SIGNS[i] * SIGNS[j] * compact[9 * PLACES[i] + PLACES[j]];
  }
  return whole;
}

export interface RodPose {
  /** The direction and length of the chord. */
  t: Vector;
  chord: number;
  frames: Float64Array;
  first: number;
  second: number;
}

/** What k(c) adds for one strain under its force: −(k/3) (θ′ ⊗ c′ + c′ ⊗ θ′). */
function addFactorCurvature(strain: number, cosine: number, k: number, force: number): void {
  addProduct(strain, slopes, 9 * cosine, (-k * force) / 3);
  addProduct(cosine, slopes, 9 * strain, (-k * force) / 3);
}

function addEnd({ t, chord, frames, first, second }: RodPose, end: number, forces: Float64Array): void {
  const [frame, spin] = [3 * (end === 0 ? first : second), 3 + 3 * end];
  const x = vectorAt(frames, frame);
  const k = 3 / (2 + dot(x, t));
  const addDotSlope = (row: number, a: Vector): void => {
    addSlope(row, CHORD, 1 / chord, addScaled(a, t, -dot(a, t)));
    addSlope(row, spin, 1, cross(a, t));
  };
  addDotSlope(6 + end, x);
  let sum: Vector = [0, 0, 0];
  for (let plane = 0; plane < 2; plane++) {
    const strain = 2 + 2 * plane + end;
    const axis = scale(vectorAt(frames, frame + 2 - plane), plane === 0 ? k : -k);
    const a = addScaled(axis, x, (-k * dot(axis, t)) / 3);
    addDotSlope(strain, a);
    addFactorCurvature(strain, 6 + end, k, forces[strain]);
    sum = addScaled(sum, a, forces[strain]);
  }
  addChordCurvature(sum, t, chord);
  addTurningCurvature(spin, sum, t, chord);
}

function addTwist({ frames, first, second }: RodPose, torque: number): void {
  const [x1, y1, z1] = axesAt(frames, first);
  const [x2, y2, z2] = axesAt(frames, second);
  const k = 3 / (2 + (dot(x1, x2) + dot(y1, y2) + dot(z1, z2) - 1) / 2);
  const third = (k * (dot(y1, z2) - dot(y2, z1))) / 6;
  const addPair = (u: Vector, v: Vector, partner: Vector): void => {
    const [turning, opening, along] = [cross(u, v), cross(u, partner), torque * dot(u, v)];
    addSlope(1, 3, 1, turning);
    addSlope(1, 6, -1, turning);
    addSlope(8, 3, 0.5, opening);
    addSlope(8, 6, -0.5, opening);
    addOuter(3, 3, torque, u, v, -along);
    addOuter(6, 3, -torque, u, v, along);
    addOuter(3, 6, -torque, v, u, along);
    addOuter(6, 6, torque, v, u, -along);
  };
  addPair(x1, scale(x2, (-k * third) / 2), x2);
  addPair(y1, scale(addScaled(z2, y2, -third), k / 2), y2);
  addPair(z1, scale(addScaled(y2, z2, third), -k / 2), z2);
  addFactorCurvature(1, 8, k, torque);
}

/** 12 × 12, from the six forces and their tangent. The next call overwrites it. */
export function rodTangent(pose: RodPose, forces: Float64Array, tangent: Float64Array): Float64Array {
  const { t, chord } = pose;
  slopes.fill(0);
  compact.fill(0);
  addSlope(0, CHORD, 1, t);
  addOuter(CHORD, CHORD, -forces[0] / chord, t, t, forces[0] / chord);
  addEnd(pose, 0, forces);
  addEnd(pose, 1, forces);
  addTwist(pose, forces[1]);
  for (let row = 0; row < 6; row++) {
    weighted.fill(0);
    for (let k = 0; k < 6; k++) {
      const entry = tangent[6 * row + k];
      if (entry !== 0) for (let j = 0; j < 9; j++) weighted[j] += entry * slopes[9 * k + j];
    }
    addProduct(row, weighted, 0, 1);
  }
  return spread();
}

/** The tangent of loads whose work is Σ lever · (x − t) over both ends. The next call overwrites it. */
export function leverTangent({ t, chord, frames, first, second }: RodPose, levers: Vector[]): Float64Array {
  compact.fill(0);
  [first, second].forEach((frame, end) => {
    const x = vectorAt(frames, 3 * frame);
    addOuter(3 + 3 * end, 3 + 3 * end, -1, x, levers[end], dot(x, levers[end]));
    addChordCurvature(levers[end], t, chord);
  });
  return spread();
}

export function rodPose(
  { positions, frames }: { positions: Float64Array; frames: Float64Array },
  [start, end, first, second]: Iterable<number>,
): RodPose {
  const line = addScaled(vectorAt(positions, end), vectorAt(positions, start), -1);
  const chord = Math.sqrt(dot(line, line));
  return { t: scale(line, 1 / chord), chord, frames, first, second };
}
