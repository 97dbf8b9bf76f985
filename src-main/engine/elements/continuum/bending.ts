/**
 * The kernel of a flat four-node shell: a membrane, and a linear Reissner–Mindlin plate.
 *
 * Transverse shear is tied to the middles of the edges, so that a thin plate does not lock (Dvorkin and Bathe's
 * MITC4). A penalty ties the turn about the normal to that of the membrane (Hughes and Brezzi). The nodes of a warped
 * element reach its mean plane by rigid arms. Bending strains are small, and use the unstretched thickness and moduli.
 */
import { dot } from '../../linalg/vectors.ts';
import type { Kernel, Unstrained } from './corotation.ts';
import { initialModuli, type Mesh } from './mesh.ts';
import { jacobianAt, naturalPoint, RULES, type ShapePoint } from './shapes.ts';
import { inverse, scratch } from './tensors.ts';

export interface Plate {
  thickness: number;
  E: number;
  poisson: number;
}

export const plateOf = ({ thickness, elasticity }: Mesh): Plate => ({
  thickness,
  ...initialModuli(elasticity),
});

const SIZE = 24;
/** Where the rotations start among the unknowns. */
const TURNS = 12;
/** The drilling penalty over the shear modulus. With much less, a bending moment can buckle the turn that it holds. */
const DRILLING = 0.1;

/** A strain as a row of factors on the unknowns, from those on u, v, w, θx, θy, θz of each node. */
function rowOf(
  { values, gradients }: ShapePoint,
  factors: (N: number, Nx: number, Ny: number) => number[],
): Float64Array {
  const row = new Float64Array(SIZE);
  values.forEach((N, node) => {
    const six = factors(N, gradients[3 * node], gradients[3 * node + 1]);
    row.set(six.slice(0, 3), 3 * node);
    row.set(six.slice(3), TURNS + 3 * node);
  });
  return row;
}

const mix = (a: number, first: Float64Array, b: number, second: Float64Array): Float64Array =>
  first.map((value, k) => a * value + b * second[k]);

/** κxx, κyy and 2 κxy. A positive curvature stretches the top. */
export const curvatureRows = (point: ShapePoint): Float64Array[] => [
  rowOf(point, (_, Nx) => [0, 0, 0, 0, Nx, 0]),
  rowOf(point, (_, __, Ny) => [0, 0, 0, -Ny, 0, 0]),
  rowOf(point, (_, Nx, Ny) => [0, 0, 0, -Nx, Ny, 0]),
];

/** The middles of the two edges that run along each natural axis. */
const TYING = [0, 1].map((axis) => [-1, 1].map((side) => naturalPoint([side, side].with(axis, 0))));

/** γxz and γyz, at a point in natural coordinates. */
export function shearRows(natural: ShapePoint, places: Float64Array): Float64Array[] {
  const [first, second] = TYING.map((edges, axis) => {
    const [low, high] = edges.map((edge) => {
      const J = jacobianAt(edge, places);
      return rowOf(edge, (N, ...slopes) => [0, 0, slopes[axis], -N * J[3 + axis], N * J[axis], 0]);
    });
    const across = natural.at[1 - axis];
    return mix((1 - across) / 2, low, (1 + across) / 2, high);
  });
  const back = inverse(jacobianAt(natural, places));
  return [0, 1].map((k) => mix(back[k], first, back[3 + k], second));
}

const drillingRow = (point: ShapePoint): Float64Array =>
  rowOf(point, (N, Nx, Ny) => [Ny / 2, -Nx / 2, 0, 0, 0, N]);

/** The energy of the penalty, in a motion of the mean plane. */
export function drillingEnergy(
  { points }: Unstrained,
  { thickness, E, poisson }: Plate,
  motion: Float64Array,
): number {
  const squares = points.reduce((sum, point) => sum + point.weight * dot(drillingRow(point), motion) ** 2, 0);
  return (DRILLING * E * thickness * squares) / (4 * (1 + poisson));
}

export const flexuralRigidity = ({ thickness, E, poisson }: Plate): number =>
  (E * thickness ** 3) / (12 * (1 - poisson ** 2));

export const shearRigidity = ({ thickness, E, poisson }: Plate): number =>
  (5 * E * thickness) / (12 * (1 + poisson));

function plateStiffness({ places, points }: Unstrained, plate: Plate): Float64Array {
  const { thickness, E, poisson } = plate;
  const [D, Gt] = [flexuralRigidity(plate), (E * thickness) / (2 * (1 + poisson))];
  const matrix = new Float64Array(SIZE * SIZE);
  const add = (factor: number, row: Float64Array): void => {
    for (let i = 0; i < SIZE; i++)
      for (let j = 0; j < SIZE; j++) matrix[SIZE * i + j] += factor * row[i] * row[j];
  };
  points.forEach((point, index) => {
    const [xx, yy, xy] = curvatureRows(point);
    add((point.weight * D * (1 + poisson)) / 2, mix(1, xx, 1, yy));
    for (const row of [mix(1, xx, -1, yy), xy]) add((point.weight * D * (1 - poisson)) / 2, row);
    for (const row of shearRows(RULES[4][index], places)) add(shearRigidity(plate) * point.weight, row);
    add(DRILLING * Gt * point.weight, drillingRow(point));
  });
  return matrix;
}

const lent = scratch();

/** The motion of the mean plane, from that of the nodes. It is lent until the next call. */
export function onMeanPlane(places: Float64Array, motion: Float64Array): Float64Array {
  const flat = lent(SIZE);
  flat.set(motion);
  for (let at = 0; at < TURNS; at += 3) {
    flat[at] -= places[at + 2] * motion[TURNS + at + 1];
    flat[at + 1] += places[at + 2] * motion[TURNS + at];
  }
  return flat;
}

/** Carries forces from the mean plane to the nodes. They lie `step` apart, from `first` on. */
function carry(places: Float64Array, forces: Float64Array, first: number, step: number): void {
  for (let at = 0; at < TURNS; at += 3) {
    forces[first + step * (TURNS + at + 1)] -= places[at + 2] * forces[first + step * at];
    forces[first + step * (TURNS + at)] += places[at + 2] * forces[first + step * (at + 1)];
  }
}

export function shellKernel(shape: Unstrained, plate: Plate, membrane: Kernel): Kernel {
  const { places } = shape;
  const linear = plateStiffness(shape, plate);
  return (motion, forces, stiffness) => {
    const flat = onMeanPlane(places, motion);
    stiffness?.set(linear);
    let energy = membrane(flat, forces, stiffness);
    for (let i = 0; i < SIZE; i++) {
      let force = 0;
      for (let j = 0; j < SIZE; j++) force += linear[SIZE * i + j] * flat[j];
      forces[i] += force;
      energy += 0.5 * force * flat[i];
    }
    carry(places, forces, 0, 1);
    if (stiffness) {
      for (let row = 0; row < SIZE; row++) carry(places, stiffness, SIZE * row, 1);
      for (let column = 0; column < SIZE; column++) carry(places, stiffness, column, SIZE);
    }
    return energy;
  };
}
