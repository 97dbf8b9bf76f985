/** Linear shape functions of the triangle, the quadrilateral and the brick, at their Gauss points. */
import { determinant, inverse, outerSum, transform, transpose } from './tensors.ts';

export interface ShapePoint {
  /** The natural coordinates. */
  at: number[];
  values: number[];
  /** Three for each node. On a surface, the third is zero. */
  gradients: Float64Array;
  /** The area or volume that the point stands for. */
  weight: number;
}

const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];
const CUBE = [-1, 1].flatMap((height) => SQUARE.map((corner) => [...corner, height]));

/** A point of the square or the cube, with gradients in natural coordinates. */
export function naturalPoint(at: number[]): ShapePoint {
  const factors = (at.length === 2 ? SQUARE : CUBE).map((corner) => ({
    corner,
    along: corner.map((sign, k) => (1 + sign * at[k]) / 2),
  }));
  const times = (list: number[]): number => list.reduce((a, b) => a * b);
  const gradients = factors.flatMap(({ corner, along }) =>
    [0, 1, 2].map((k) => (k < at.length ? times(along.with(k, corner[k] / 2)) : 0)),
  );
  return {
    at,
    values: factors.map(({ along }) => times(along)),
    gradients: Float64Array.from(gradients),
    weight: 1,
  };
}

const gaussPoints = (corners: number[][]): ShapePoint[] =>
  corners.map((corner) => naturalPoint(corner.map((sign) => sign / Math.sqrt(3))));

/** By the number of nodes. */
export const RULES: Record<number, ShapePoint[]> = {
  3: [
    {
      at: [1 / 3, 1 / 3],
      values: [1 / 3, 1 / 3, 1 / 3],
      gradients: Float64Array.of(-1, -1, 0, 1, 0, 0, 0, 1, 0),
      weight: 0.5,
    },
  ],
  4: gaussPoints(SQUARE),
  8: gaussPoints(CUBE),
};

/** ∂x/∂ξ. A surface is taken as its projection on the plane of x and y. */
export function jacobianAt(point: ShapePoint, places: Float64Array): number[] {
  const jacobian = outerSum(places, point.gradients);
  if (point.at.length === 2) jacobian.splice(6, 3, 0, 0, 1);
  return jacobian;
}

/** The Gauss points of an element whose nodes lie at `places`. */
export function pointsOf(places: Float64Array): ShapePoint[] {
  return RULES[places.length / 3].map((point) => {
    const jacobian = jacobianAt(point, places);
    const gradients = point.gradients.slice();
    transform(transpose(inverse(jacobian)), gradients);
    return { ...point, gradients, weight: point.weight * determinant(jacobian) };
  });
}

/** One point for the whole element. Unlike its centroid, this passes the patch test in a distorted brick. */
export function meanPoint(points: readonly ShapePoint[]): ShapePoint {
  const weight = points.reduce((sum, point) => sum + point.weight, 0);
  const mean = (of: (point: ShapePoint) => number): number =>
    points.reduce((sum, point) => sum + point.weight * of(point), 0) / weight;
  return {
    at: points[0].at.map((_, k) => mean(({ at }) => at[k])),
    values: points[0].values.map((_, k) => mean(({ values }) => values[k])),
    gradients: points[0].gradients.map((_, k) => mean(({ gradients }) => gradients[k])),
    weight,
  };
}
