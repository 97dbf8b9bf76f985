/** What every two-noded element must pass. A new element joins by describing itself to `elementSuite`. */
import { describe, expect, test } from 'vitest';
import {
  add,
  addScaled,
  cross,
  dot,
  length,
  scale,
  subtract,
  unit,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import { expectClose } from '../frame/expect.ts';
import { dice } from '../frame/randomFrame.ts';

/** A motion is each node's translation and rotation vector in global axes, then the element's own unknowns. */
export interface Specimen {
  size: number;
  forces(motion: number[]): number[];
  /** Row after row. */
  tangent(motion: number[]): ArrayLike<number>;
}

export interface ElementKind {
  name: string;
  /** Between these points. Any other direction that it is given must pass through `turn`. */
  create(start: Vector, end: Vector, turn: (v: Vector) => Vector): Specimen;
  /** The rotations, in radians, that it is meant for: tiny for a linear element, about 1 for an exact one. */
  reach: number;
  /** Against a closed form, with this many elements. An infinite order means that one element is exact. */
  convergence: { problem: string; order: number; error(elements: number): number; from?: number }[];
}

/** Rodrigues' formula, as the move of the point, which keeps its digits when the rotation is tiny. */
function swing(rotation: Vector, point: Vector) {
  const [angle, axis] = [length(rotation), unit(rotation)];
  const inward = subtract(scale(axis, dot(axis, point)), point);
  return addScaled(scale(cross(axis, point), Math.sin(angle)), inward, 2 * Math.sin(angle / 2) ** 2);
}

export function elementSuite({ name, create, reach, convergence }: ElementKind) {
  describe(name, () => {
    const { vector, between } = dice(7);
    const [start, end]: Vector[] = [
      [0.3, -0.2, 0.5],
      [2.1, 1.2, 1.4],
    ];
    const specimen = create(start, end, (v) => v);
    const strained = Array.from({ length: specimen.size }, () => 0.3 * between(-reach, reach));
    const forces = specimen.forces(strained);

    test('rigid motion gives no force', () => {
      const [rotation, shift] = [vector(reach), vector(reach)];
      const moved = [start, end].flatMap((point) => [...add(shift, swing(rotation, point)), ...rotation]);
      const found = specimen.forces(strained.map((_, i) => moved[i] ?? 0));
      expect(Math.hypot(...found)).toBeLessThan(1e-7 * Math.hypot(...forces));
    });

    test('a rotated element gives the rotated forces', () => {
      const rotation = vector(2);
      const turn = (v: Vector) => add(v, swing(rotation, v));
      const turnAll = (values: number[]) => [
        ...[0, 1, 2, 3].flatMap((i) => turn(vectorAt(values, i))),
        ...values.slice(12),
      ];
      expectClose(create(turn(start), turn(end), turn).forces(turnAll(strained)), turnAll(forces));
    });

    test('the tangent matches central differences of the forces', () => {
      const step = 1e-4 * reach;
      const columns = strained.map((_, j) => {
        const [ahead, behind] = [step, -step].map((by) =>
          specimen.forces(strained.with(j, strained[j] + by)),
        );
        return ahead.map((value, i) => (value - behind[i]) / (2 * step));
      });
      expectClose(
        Array.from(specimen.tangent(strained)),
        strained.flatMap((_, i) => columns.map((column) => column[i])),
        1e-6,
      );
    });

    test.each(convergence)('$problem converges with order $order', ({ order, error, from = 4 }) => {
      if (order === Infinity) expect(Math.abs(error(1))).toBeLessThan(1e-12);
      else expect(Math.abs(Math.log2(error(from) / error(2 * from)) - order)).toBeLessThan(0.25);
    });
  });
}
