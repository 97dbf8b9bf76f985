/**
 * The frame of an element: the rotation R in F = R U, where F is its mean deformation gradient (Rankin, 15 to 22,
 * 44 to 47). A frame is a matrix whose rows are its axes, so it is the paper's T. All share one array.
 */
import { dot, length, scale, unit, vectorAt, type Vector } from '../../../../src-shared/geometry/vector.ts';
import { cayleyOf, squareUp, turnFrame } from '../../structure/rotation.ts';
import { determinant, inverse, product, transform, transpose } from './tensors.ts';

const frame = new Float64Array(9);

/** x along the first column of F, and z normal to the first two. In a quadrilateral, z is normal to the diagonals. */
export function sideFrame(F: ArrayLike<number>): Float64Array {
  const reach = Math.sqrt(F[0] * F[0] + F[3] * F[3] + F[6] * F[6]);
  for (let k = 0; k < 3; k++) {
    frame[k] = F[3 * k] / reach;
    frame[3 + k] = F[3 * k + 1];
  }
  squareUp(frame, 0, 0, 1);
  return frame;
}

/** The turn about z that makes F symmetric. Equation (47) has its sign the other way. */
export const polarAngle = (F: ArrayLike<number>): number => Math.atan2(F[3] - F[1], F[0] + F[4]);

export function surfaceFrame(F: ArrayLike<number>): Float64Array {
  const angle = polarAngle(product(sideFrame(F), F));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let k = 0; k < 3; k++) {
    const x = frame[k];
    frame[k] = cos * x + sin * frame[3 + k];
    frame[3 + k] = cos * frame[3 + k] - sin * x;
  }
  return frame;
}

/** H = tr(U) I − U, with the symmetric part of U (24). */
export function turnStiffness(U: ArrayLike<number>): number[] {
  const [xy, yz, zx] = [(U[1] + U[3]) / -2, (U[5] + U[7]) / -2, (U[2] + U[6]) / -2];
  return [U[4] + U[8], xy, zx, xy, U[8] + U[0], yz, zx, yz, U[0] + U[4]];
}

const isPositive = (m: number[]): boolean => m[0] > 0 && m[0] * m[4] > m[1] * m[3] && determinant(m) > 0;

function times(m: ArrayLike<number>, vector: Vector): Vector {
  const result = [...vector];
  transform(m, result);
  return vectorAt(result, 0);
}

/**
 * Newton's iteration (21). From far off that can find a wrong root, so each step takes only its axis, and turns
 * about it until tr U is greatest. An element that is inside out has a frame of NaN.
 */
export function solidFrame(F: ArrayLike<number>): Float64Array {
  surfaceFrame(F);
  for (let step = 0; step < 50; step++) {
    const U = product(frame, F);
    const H = turnStiffness(U);
    const skew: Vector = [U[7] - U[5], U[2] - U[6], U[3] - U[1]];
    if (!(length(skew) > 1e-15 * H[8])) return isPositive(U) ? frame : frame.fill(NaN);
    const axis = unit(isPositive(H) ? times(inverse(H), skew) : skew);
    const angle = Math.atan2(dot(axis, skew), dot(axis, times(H, axis)));
    turnFrame(frame, 0, ...cayleyOf(scale(times(transpose(frame), axis), angle)));
    if (angle < 1e-9 && isPositive(U)) return frame;
  }
  return frame.fill(NaN);
}
