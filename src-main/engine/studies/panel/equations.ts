/**
 * Von Kármán's equations for a thin orthotropic plate on a foundation, in Galerkin form: (4.4) of Yu, Wang, Xiao and
 * Xu (2022). Lengths are in units of Lx, the deflection w in thicknesses, and the stress function φ in Dx/h.
 * At every edge w = 0, and φ and its second normal derivative vanish.
 */
import type { Operator } from '../../linalg/index.ts';
import { addScaled } from '../../linalg/vectors.ts';
import { factoriseUnpivoted } from '../../numerics/unpivotedBand.ts';
import { between, entry, tabulate, zeros, type Matrix } from '../../numerics/rectangular.ts';
import type { Side } from './sides.ts';

/** A factor times the derivative of these orders in x and y. */
export type Term = readonly [factor: number, inX: number, inY: number];

/** The given slope (order 1) or curvature (order 2) across an edge, along the axis, at each place on it. */
export interface EdgeDatum {
  order: 1 | 2;
  at(along: number): number;
}

export interface Plate {
  aspect: number;
  /** The linear parts of the two equations, and the auxiliary operator of the first. */
  ofDeflection: Term[];
  ofStress: Term[];
  auxiliary: Term[];
  /** k₂ and Kₑ. */
  cubic: number;
  stretching: number;
  pressure(x: number, y: number): number;
  /** At the start and the end of x, and of y. */
  edgesX: EdgeDatum[];
  edgesY: EdgeDatum[];
}

/** One unknown field. Its coefficients have a row for each function of y, and a column for each of x. */
export interface Space {
  x: Side;
  y: Side;
  /** Inverts the auxiliary operator. */
  solve: Operator;
}

export interface Discrete {
  plate: Plate;
  w: Space;
  /** Left out in the theory of small deflections. */
  phi?: Space;
  /** The weighted pressure, and the coefficients that carry the data of the edges, under the whole load. */
  load: Float64Array;
  lift: Matrix;
}

/** A field's coefficients, with its value and its curvatures xx, yy and xy at the points. */
export interface Sampled {
  coefficients: Matrix;
  value: Float64Array;
  curvatures: Float64Array[];
}

export const sizeOf = ({ x, y }: Pick<Space, 'x' | 'y'>): number => x.unknowns * y.unknowns;

/** Factorises a sum of Kronecker products. The side with fewer unknowns is numbered first, for a narrow band. */
export function spaceOf(x: Side, y: Side, terms: Term[], onProgress: (share: number) => void): Space {
  const turned = x.unknowns > y.unknowns;
  const [inner, outer] = turned ? [y, x] : [x, y];
  const n = inner.unknowns;
  const parts = terms.map(([factor, inX, inY]) => ({
    factor,
    fast: inner.galerkin[turned ? inY : inX],
    slow: outer.galerkin[turned ? inX : inY],
  }));
  const at = (row: number, column: number): number => {
    let sum = 0;
    for (const { factor, fast, slow } of parts)
      sum +=
        factor * entry(fast, row % n, column % n) * entry(slow, Math.floor(row / n), Math.floor(column / n));
    return sum;
  };
  const solve = factoriseUnpivoted(sizeOf({ x, y }), outer.reach * n + inner.reach, at, onProgress);
  const swap = (values: Float64Array, rows: number, columns: number): Float64Array =>
    tabulate(columns, rows, (i, j) => values[j * columns + i]).values;
  return { x, y, solve: turned ? (b) => swap(solve(swap(b, n, x.unknowns)), x.unknowns, n) : solve };
}

/** The slope or the curvature of an edge's datum at one of its ends, by a one-sided difference of second order. */
function derivativeAtCorner({ at }: EdgeDatum, corner: number, order: 1 | 2): number {
  const h = corner === 0 ? 1e-4 : -1e-4 * Math.min(1, corner);
  const weights = order === 1 ? [-1.5, 2, -0.5] : [2, -5, 4, -1];
  return weights.reduce((sum, weight, k) => sum + weight * at(corner + k * h), 0) / h ** order;
}

function liftOf({ aspect, edgesX, edgesY }: Plate, { x, y }: Space): Matrix {
  const corners = edgesY.map((ofY, j) =>
    edgesX.map(
      (ofX, i) =>
        (derivativeAtCorner(ofX, j * aspect, ofY.order) + derivativeAtCorner(ofY, i, ofX.order)) / 2,
    ),
  );
  const alongY = edgesX.map(({ at }, i) => y.expand(y.points.map(at), [corners[0][i], corners[1][i]]));
  const alongX = edgesY.map(({ at }, j) => x.expand(x.points.map(at), corners[j]));
  return tabulate(y.unknowns + 2, x.unknowns + 2, (row, column) => {
    const [i, j] = [column - x.unknowns, row - y.unknowns];
    if (j >= 0) return i >= 0 ? corners[j][i] : alongX[j][column];
    return i >= 0 ? alongY[i][row] : 0;
  });
}

const weighed = ({ x, y }: Space, values: Float64Array): Float64Array =>
  between(y.weigh, { rows: y.points.length, columns: x.points.length, values }, x.weigh).values;

export function discretise(plate: Plate, w: Space, phi?: Space): Discrete {
  const { x, y } = w;
  const pressures = tabulate(y.points.length, x.points.length, (j, i) =>
    plate.pressure(x.points[i], y.points[j]),
  );
  return { plate, w, phi, load: weighed(w, pressures.values), lift: liftOf(plate, w) };
}

/** The unknowns, with a share of the edges' data. */
export function coefficientsOf({ x, y }: Space, unknowns: Float64Array, lift?: Matrix, share = 0): Matrix {
  const all = zeros(y.unknowns + 2, x.unknowns + 2);
  for (let j = 0; j < y.unknowns; j++)
    all.values.set(unknowns.subarray(j * x.unknowns, (j + 1) * x.unknowns), j * all.columns);
  if (lift) addScaled(all.values, share, lift.values);
  return all;
}

export function sample({ x, y }: Space, coefficients: Matrix): Sampled {
  const derivative = (inX: number, inY: number): Float64Array =>
    between(y.atPoints[inY], coefficients, x.atPoints[inX]).values;
  return {
    coefficients,
    value: derivative(0, 0),
    curvatures: [derivative(2, 0), derivative(0, 2), derivative(1, 1)],
  };
}

/** Adds factor × (a,xx b,yy + a,yy b,xx − 2 a,xy b,xy). */
function addBracket(sum: Float64Array, factor: number, a: Sampled, b: Sampled): void {
  const [[axx, ayy, axy], [bxx, byy, bxy]] = [a.curvatures, b.curvatures];
  for (let i = 0; i < sum.length; i++)
    sum[i] += factor * (axx[i] * byy[i] + ayy[i] * bxx[i] - 2 * axy[i] * bxy[i]);
}

function withLinearPart(
  space: Space,
  terms: Term[],
  { coefficients }: Sampled,
  products: Float64Array,
): Float64Array {
  const sum = weighed(space, products);
  for (const [factor, inX, inY] of terms)
    addScaled(sum, factor, between(space.y.galerkin[inY], coefficients, space.x.galerkin[inX]).values);
  return sum;
}

/** Of the first equation without its load: the coefficient of the highest power of p, where w = Σ wₘ pᵐ. (4.13b) */
export function deflectionResidual(
  { plate, w: space }: Discrete,
  w: Sampled[],
  phi: Sampled[],
): Float64Array {
  const m = w.length - 1;
  const products = new Float64Array(w[0].value.length);
  phi.forEach((term, s) => addBracket(products, -1, w[m - s], term));
  for (let s = 0; s <= m && plate.cubic > 0; s++) {
    for (let t = 0; s + t <= m; t++) {
      const [a, b, c] = [w[s].value, w[t].value, w[m - s - t].value];
      for (let i = 0; i < products.length; i++) products[i] += plate.cubic * a[i] * b[i] * c[i];
    }
  }
  return withLinearPart(space, plate.ofDeflection, w[m], products);
}

/** The same of the second equation, where `phi` is the last term of the stress function. (4.13c) */
export function stressResidual(plate: Plate, space: Space, w: Sampled[], phi: Sampled): Float64Array {
  const products = new Float64Array(phi.value.length);
  w.forEach((term, s) => addBracket(products, plate.stretching / 2, term, w[w.length - 1 - s]));
  return withLinearPart(space, plate.ofStress, phi, products);
}
