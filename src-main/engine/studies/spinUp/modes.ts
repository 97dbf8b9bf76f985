/**
 * The Craig–Bampton modes of a uniform cantilever of equal elements, cubic in bending and linear along it (Lugrís,
 * Naya, Pérez and Cuadrado, 2008, Eqs. 5 and 6). The first of each kind is static: a unit move of the tip, which is
 * free to turn. The others vibrate with the tip held, so the first coordinate is the move of the tip.
 */
import { greatestSize } from '../../../../src-shared/results/samples.ts';
import { solveDense } from '../../linalg/index.ts';
import { cubicShapes, cubicSlopes } from '../../numerics/cubic.ts';
import { denseModes } from '../../numerics/pencil.ts';
import { gaussLegendre, integrate } from '../../numerics/quadrature.ts';

/** The value and first two slopes of each mode, at a fraction of an element. */
export type Shapes = (element: number, t: number) => { value: number[]; slope: number[]; bend: number[] };

export const RULE = gaussLegendre(4);

/** An element's shape functions and their first two slopes, by the unknowns of its two nodes. */
type Functions = (t: number, h: number) => [number[], number[], number[]];

// A rotation stands as the slope times the element's length, so that all unknowns are of one size.
const CUBIC: Functions = (t, h) => [
  cubicShapes(t, 1),
  cubicSlopes(t, 1).map((v) => v / h),
  [12 * t - 6, 6 * t - 4, 6 - 12 * t, 6 * t - 2].map((v) => v / (h * h)),
];
const LINEAR: Functions = (t, h) => [
  [1 - t, t],
  [-1 / h, 1 / h],
  [0, 0],
];

function reduced(functions: Functions, perNode: number, L: number, elements: number, count: number): Shapes {
  const [h, size] = [L / elements, perNode * (elements + 1)];
  const [K, M] = [perNode, 0].map((order) => {
    const matrix = new Float64Array(size * size);
    for (let i = 0; i < 2 * perNode; i++) {
      for (let j = 0; j < 2 * perNode; j++) {
        const entry = integrate(RULE, (t) => functions(t, 1)[order][i] * functions(t, 1)[order][j], 0, 1);
        for (let first = 0; first < size - perNode; first += perNode)
          matrix[(first + i) * size + first + j] += entry;
      }
    }
    return matrix;
  });
  const tip = size - perNode;
  const inner = Array.from({ length: size }, (_, k) => k).filter((k) => k >= perNode && k !== tip);
  const [innerK, innerM] = [K, M].map((matrix) =>
    Float64Array.from(inner.flatMap((i) => inner.map((j) => matrix[i * size + j]))),
  );
  const pull = inner.map((i) => -K[i * size + tip]);
  const vectors =
    inner.length > 0
      ? [solveDense(innerK, inner.length, pull), ...denseModes(innerK, innerM, inner.length).vectors]
      : [new Float64Array(0)];
  const modes = vectors.slice(0, count).map((vector, mode) => {
    const whole = new Float64Array(size).fill(Number(mode === 0), tip, tip + 1);
    const unit = mode === 0 ? 1 : greatestSize(vector);
    inner.forEach((k, i) => (whole[k] = vector[i] / unit));
    return whole;
  });
  return (element, t) => {
    const [value, slope, bend] = functions(t, h).map((row) =>
      modes.map((mode) => row.reduce((sum, weight, k) => sum + weight * mode[perNode * element + k], 0)),
    );
    return { value, slope, bend };
  };
}

/** There are at most two for each element. */
export const bendingShapes = (L: number, elements: number, count: number): Shapes =>
  reduced(CUBIC, 2, L, elements, count);

/** There is at most one for each element. */
export const axialShapes = (L: number, elements: number, count: number): Shapes =>
  reduced(LINEAR, 1, L, elements, count);
