/**
 * Makes any small-displacement kernel valid at finite strain and rotation, by taking out the rotation of the polar
 * decomposition (Rankin, equations 2, 7, 26 and 42). The kernel's linear strain is then Biot's, U − I.
 *
 * Unknowns are three translations for each node and then, in a shell, three spins for each node.
 */
import { vectorAt } from '../../../../src-shared/geometry/vector.ts';
import { rotationBetween } from '../../structure/rotation.ts';
import { sideFrame, solidFrame, surfaceFrame, turnStiffness } from './polar.ts';
import { meanPoint, pointsOf, RULES, type ShapePoint } from './shapes.ts';
import { IDENTITY, inverse, outerSum, product, scratch, spin, transform, transpose } from './tensors.ts';

/** Adds the internal forces and, if asked, their derivative, in the element's frame. Returns the strain energy. */
export type Kernel = (motion: Float64Array, forces: Float64Array, stiffness?: Float64Array) => number;

/** An element before any load. */
export interface Unstrained {
  /** Its nodes in its own frame, from their centre. */
  places: Float64Array;
  points: ShapePoint[];
  mean: ShapePoint;
  /** In a shell, the frame of each node as seen from the element's. */
  seats?: Float64Array;
}

/** Where an element is now. Its arrays are lent until the next is placed. */
export interface Placing {
  frame: Float64Array;
  places: Float64Array;
  /** What is left for the kernel. */
  motion: Float64Array;
}

const lent = {
  places: scratch(),
  motion: scratch(),
  triads: scratch(),
  Phi: scratch(),
  Gamma: scratch(),
  spun: scratch(),
  sums: scratch(),
};

function centred(positions: Float64Array): Float64Array {
  const places = lent.places(positions.length);
  for (let k = 0; k < 3; k++) {
    let sum = 0;
    for (let i = k; i < places.length; i += 3) sum += positions[i] - positions[k];
    for (let i = k; i < places.length; i += 3)
      places[i] = positions[i] - positions[k] - (3 * sum) / places.length;
  }
  return places;
}

function seenFrom(frame: Float64Array, vectors: Float64Array): Float64Array {
  const seen = vectors.slice();
  transform(frame, seen);
  return seen;
}

/** `triads` holds the x, y and z of each node of a shell. */
export function unstrained(positions: Float64Array, triads?: Float64Array): Unstrained {
  const spread = centred(positions);
  const frame = sideFrame(outerSum(spread, meanPoint(RULES[spread.length / 3]).gradients));
  const places = seenFrom(frame, spread);
  const points = pointsOf(places);
  return { places, points, mean: meanPoint(points), seats: triads && seenFrom(frame, triads) };
}

export function placing(
  { places: before, mean, seats }: Unstrained,
  positions: Float64Array,
  triads?: Float64Array,
): Placing {
  const places = centred(positions);
  const F = outerSum(places, mean.gradients);
  const frame = mean.at.length === 2 ? surfaceFrame(F) : solidFrame(F);
  transform(frame, places);
  const motion = lent.motion((seats ? 2 : 1) * places.length);
  for (let i = 0; i < places.length; i++) motion[i] = places[i] - before[i];
  if (seats && triads) {
    const turned = lent.triads(triads.length);
    turned.set(triads);
    transform(frame, turned);
    for (let node = 0; 3 * node < places.length; node++)
      motion.set(rotationBetween(seats, turned, node), places.length + 3 * node);
  }
  return { frame, places, motion };
}

/**
 * Turns the kernel's moments, which do work on a rotation vector θ, into those that do work on a spin ω.
 * δθ = Λ ω, with Λ = I − ½ Θ + η Θ² and Θ = spin θ.
 */
function toSpins(motion: Float64Array, at: number, forces: Float64Array, stiffness?: Float64Array): void {
  const size = motion.length;
  const [theta, moment] = [vectorAt(motion, at / 3), vectorAt(forces, at / 3)];
  const square = theta[0] ** 2 + theta[1] ** 2 + theta[2] ** 2;
  const half = Math.sqrt(square) / 2;
  const small = square < 0.01;
  const eta = small ? 1 / 12 + square / 720 + square ** 2 / 30240 : (1 - half / Math.tan(half)) / square;
  const turn = spin(theta);
  const twice = product(turn, turn);
  const transposed = IDENTITY.map((one, k) => one + turn[k] / 2 + eta * twice[k]);
  transform(transposed, forces, 1, at);
  if (!stiffness) return;

  // η′/|θ|, and then the derivative of Λᵀ m with respect to θ at constant m.
  const rate = small
    ? 1 / 360 + square / 7560
    : ((half / Math.sin(half)) ** 2 - 1 - eta * square) / square ** 2;
  const along = theta[0] * moment[0] + theta[1] * moment[1] + theta[2] * moment[2];
  const twist = spin(moment);
  for (let column = 0; column < size; column++) transform(transposed, stiffness, 1, at * size + column, size);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      stiffness[(at + i) * size + at + j] +=
        eta * (along * IDENTITY[3 * i + j] + theta[i] * moment[j] - 2 * moment[i] * theta[j]) +
        rate * (along * theta[i] - square * moment[i]) * theta[j] -
        twist[3 * i + j] / 2;
    }
  }
  for (let row = 0; row < size; row++) transform(transposed, stiffness, 1, row * size + at);
}

/** matrix −= left rightᵀ, where both have three columns. */
function subtractOuter(matrix: Float64Array, left: ArrayLike<number>, right: ArrayLike<number>): void {
  for (let i = 0, at = 0; i < left.length; i += 3)
    for (let j = 0; j < right.length; j += 3)
      matrix[at++] -= left[i] * right[j] + left[i + 1] * right[j + 1] + left[i + 2] * right[j + 2];
}

/** Multiplies a matrix of three columns by one of `rows` rows, whose entry (i, j) is at i·down + j·across. */
function timesColumns(
  matrix: Float64Array,
  rows: number,
  down: number,
  across: number,
  columns: Float64Array,
): Float64Array {
  const result = lent.sums(3 * rows).fill(0);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; 3 * j < columns.length; j++) {
      const entry = matrix[i * down + j * across];
      for (let k = 0; k < 3; k++) result[3 * i + k] += entry * columns[3 * j + k];
    }
  }
  return result;
}

/**
 * Writes the internal forces in global axes and, if asked, their derivative with respect to translations and spins.
 * Returns the strain energy.
 */
export function respond(
  { mean }: Unstrained,
  { frame, places, motion }: Placing,
  kernel: Kernel,
  forces: Float64Array,
  stiffness?: Float64Array,
): number {
  const [size, moves] = [motion.length, places.length];
  const energy = kernel(motion, forces.fill(0), stiffness?.fill(0));
  for (let at = moves; at < size; at += 3) toSpins(motion, at, forces, stiffness);

  // Φ is the motion of a rigid spin, and Γᵀ the spin of the frame in any motion. P = I − Φ Γᵀ.
  const [Phi, Gamma] = [lent.Phi(3 * size), lent.Gamma(3 * size).fill(0)];
  const compliance = inverse(turnStiffness(outerSum(places, mean.gradients)));
  for (let at = 0; at < moves; at += 3) {
    const [arm, gradient] = [spin(places, at), product(spin(mean.gradients, at), compliance)];
    for (let k = 0; k < 9; k++) {
      Phi[3 * at + k] = -arm[k];
      Gamma[3 * at + k] = -gradient[k];
    }
  }
  for (let at = moves; at < size; at += 3) Phi.set(IDENTITY, 3 * at);
  subtractOuter(forces, Gamma, timesColumns(forces, 1, 0, 1, Phi));

  const toGlobal = transpose(frame);
  if (stiffness) {
    const spun = lent.spun(3 * size);
    for (let at = 0; at < size; at += 3) spun.set(spin(forces, at), 3 * at);
    // (Pᵀ K − Γ F̂ᵀ) P − F̄ Γᵀ, where F̂ has only the forces of F̄.
    const left = timesColumns(stiffness, size, 1, size, Phi);
    for (let i = 0; i < 3 * moves; i++) left[i] += spun[i];
    subtractOuter(stiffness, Gamma, left);
    const right = timesColumns(stiffness, size, size, 1, Phi);
    for (let i = 0; i < 3 * size; i++) right[i] += spun[i];
    subtractOuter(stiffness, right, Gamma);
    transform(toGlobal, stiffness);
    for (let column = 0; column < size; column++) transform(toGlobal, stiffness, size / 3, column, size);
  }
  transform(toGlobal, forces);
  return energy;
}
