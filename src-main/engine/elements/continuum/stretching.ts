/**
 * The kernel of membranes and bricks: ε = sym(∇Xᵀ ∇u), and any isotropic law.
 *
 * Some components of u may add their ½ ∇u ∇uᵀ. All three give Green's strain. A membrane always takes that of w,
 * which is zero at its centre: without it a quadrilateral could warp freely, however taut it is.
 */
import type { Kernel } from './corotation.ts';
import { noPrincipal, shearModulus, type Law, type Principal } from './laws.ts';
import type { ShapePoint } from './shapes.ts';
import { diagonalise, outerSum, product, transform, transpose } from './tensors.ts';

/** A place where a law is sampled. */
export interface Sample {
  gradients: Float64Array;
  /** ∇X, which differs from I in a warped membrane. */
  slopes: number[];
  volume: number;
  law: Law;
}

export interface Stretching {
  axes: number;
  /** The first component of u whose square enters the strain. 3 if none does. */
  squaredFrom: number;
  samples: Sample[];
}

export const sampleAt = (point: ShapePoint, places: Float64Array, thickness: number, law: Law): Sample => ({
  gradients: point.gradients,
  slopes: outerSum(places, point.gradients),
  volume: point.weight * thickness,
  law,
});

/** Sets `state`. Returns the principal axes as rows, and the A in δε = sym(Aᵀ δ∇u). */
export function strainAt(
  { axes, squaredFrom }: Stretching,
  { gradients, slopes, law }: Sample,
  motion: Float64Array,
  state: Principal,
): { directions: number[]; A: number[] } {
  const G = outerSum(motion, gradients);
  const A = slopes.slice();
  for (let k = 3 * squaredFrom; k < 9; k++) A[k] += G[k];
  const strain = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let i = 0; i < axes; i++) {
    for (let j = 0; j < axes; j++)
      for (let k = 0; k < 9; k += 3)
        strain[3 * i + j] += (A[k + i] * G[k + j] + G[k + i] * slopes[k + j]) / 2;
  }
  const directions = diagonalise(strain, axes);
  for (let i = 0; i < axes; i++) state.strains[i] = strain[4 * i];
  law(state);
  return { directions, A };
}

/** Shared by all elements, which are worked one at a time. */
const state = noPrincipal();
const turned = new Float64Array(24);
const rates = [0, 1, 2, 3].map(() => new Float64Array(24));

function addOuter(
  matrix: Float64Array,
  size: number,
  used: number,
  factor: number,
  a: Float64Array,
  b: Float64Array,
): void {
  for (let i = 0; i < used; i++) {
    const scaled = factor * a[i];
    for (let j = 0; j < used; j++) matrix[i * size + j] += scaled * b[j];
  }
}

export function stretchingKernel(stretching: Stretching): Kernel {
  const { axes, squaredFrom, samples } = stretching;
  return (motion, forces, stiffness) => {
    const size = motion.length;
    let energy = 0;
    for (const sample of samples) {
      const { gradients, volume } = sample;
      const used = gradients.length;
      const { directions, A } = strainAt(stretching, sample, motion, state);
      const pulls = product(A, transpose(directions));
      turned.set(gradients);
      transform(directions, turned, used / 3);
      energy += volume * state.energy;
      for (let i = 0; i < axes; i++) {
        const rate = rates[i];
        for (let k = 0; k < 3; k++)
          for (let at = 0; at < used; at += 3) rate[at + k] = pulls[3 * k + i] * turned[at + i];
        for (let n = 0; n < used; n++) forces[n] += volume * state.stresses[i] * rate[n];
      }
      if (!stiffness) continue;
      const other = rates[3];
      for (let i = 0; i < axes; i++) {
        other.fill(0);
        for (let j = 0; j < axes; j++)
          for (let n = 0; n < used; n++) other[n] += state.moduli[3 * i + j] * rates[j][n];
        addOuter(stiffness, size, used, volume, rates[i], other);
        for (let j = 0; j < i; j++) {
          for (let n = 0; n < used; n++) {
            const k = n % 3;
            other[n] = pulls[3 * k + i] * turned[n - k + j] + pulls[3 * k + j] * turned[n - k + i];
          }
          addOuter(stiffness, size, used, volume * shearModulus(state, i, j), other, other);
        }
        for (let k = squaredFrom; k < 3; k++) {
          for (let a = 0; a < used; a += 3)
            for (let b = 0; b < used; b += 3)
              stiffness[(a + k) * size + b + k] += volume * state.stresses[i] * turned[a + i] * turned[b + i];
        }
      }
    }
    return energy;
  };
}
