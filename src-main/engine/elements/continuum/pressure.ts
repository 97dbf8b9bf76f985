/** A pressure that follows a face: it stays normal to it, and acts on its present area. */
import { outerFaces } from '../../../../src-shared/geometry/bricks.ts';
import type { Side } from '../../../../src-shared/model/continuum.ts';
import type { Mesh } from './mesh.ts';
import { RULES } from './shapes.ts';
import { outerSum, spin, transpose } from './tensors.ts';

/** The faces on one side of a mesh, each with its nodes anticlockwise about the direction of the push. */
export function pressedFaces({ kind, elements }: Mesh, side: Side): number[][] {
  if (kind !== 'solid') return side === 'bottom' ? elements : elements.map((nodes) => nodes.toReversed());
  return outerFaces(elements).flatMap((face) => (face.side === side ? [face.nodes.toReversed()] : []));
}

/** Writes p ∫ N x,ξ × x,η for each node and, if asked, its derivative. That is unsymmetric in a single face. */
export function press(
  positions: Float64Array,
  pressure: number,
  forces: Float64Array,
  rates?: Float64Array,
): void {
  const size = positions.length;
  forces.fill(0);
  rates?.fill(0);
  for (const { values, gradients, weight } of RULES[size / 3]) {
    const tangents = transpose(outerSum(positions, gradients));
    const [first, second] = [spin(tangents), spin(tangents, 3)];
    for (let row = 0; row < size; row++) {
      const i = 3 * (row % 3);
      const share = pressure * weight * values[Math.floor(row / 3)];
      for (let j = 0; j < 3; j++) {
        forces[row] += share * first[i + j] * tangents[3 + j];
        for (let at = 0; rates && at < size; at += 3)
          rates[row * size + at + j] +=
            share * (first[i + j] * gradients[at + 1] - second[i + j] * gradients[at]);
      }
    }
  }
}
