/**
 * The functions of Tizzi (2000), (12a): polynomials in X, Y and Z over the whole frame, and bubbles in each member.
 * Both are built from Legendre polynomials, which span the same space as the paper's powers. Along a member a global
 * function is a line between its joints plus bubbles. Those that the member has anyway are taken off it, and the
 * functions are then made orthonormal, which drops any that depend on others.
 *
 * Diagonals make the joints zigzag, and a polynomial that follows many of them swings wildly in between. So a long
 * series also has zigzags: polynomials whose sign changes from one station to the next, straight along each member.
 */
import type { Frame } from '../frame/frame.ts';
import { addScaled, dot, norm, scale } from '../linalg/vectors.ts';
import { gaussLegendre, legendreUpTo } from '../numerics/quadrature.ts';
import { isSame, zigzagsIn, type Orders, type Span } from './scope.ts';

const DEPENDENT = 1e-9;

/** For one motion. A function holds its value at each node, and then its higher bubbles in each member. */
export interface GlobalFunctions {
  functions: Float64Array[];
  /** How many there were before the dependent ones were dropped. */
  count: number;
}

/** Values and slopes by ξ, from −1 to 1, of the bubbles Pₖ − Pₖ₋₂ from k = 2 on. */
function bubblesAt(degree: number, xi: number): { values: number[]; slopes: number[] } {
  const P = legendreUpTo(degree, xi);
  return {
    values: P.slice(2).map((value, i) => value - P[i]),
    slopes: P.slice(1, -1).map((value, i) => (2 * i + 3) * value),
  };
}

/** Leaves the combinations that vanish at these nodes. */
function heldAt(functions: Float64Array[], nodes: ReadonlySet<number>): Float64Array[] {
  let left = functions;
  for (const node of nodes) {
    const pivot = left.reduce<Float64Array | undefined>(
      (best, f) => (Math.abs(f[node]) > Math.abs(best?.[node] ?? DEPENDENT) ? f : best),
      undefined,
    );
    left = left.filter((f) => f !== pivot);
    for (const f of left) {
      if (pivot) addScaled(f, -f[node] / pivot[node], pivot);
      f[node] = 0;
    }
  }
  return left;
}

/** Gram–Schmidt, twice over, with the greatest remainder first. */
function independent(functions: readonly Float64Array[]): Float64Array[] {
  const [left, kept] = [[...functions], [] as Float64Array[]];
  while (left.length > 0) {
    const sizes = left.map(norm);
    const size = Math.max(...sizes);
    if (size < DEPENDENT) break;
    const [next] = left.splice(sizes.indexOf(size), 1);
    for (const f of kept) addScaled(next, -dot(next, f), f);
    kept.push(scale(next, 1 / norm(next)));
    for (const f of left) addScaled(f, -dot(f, next), next);
  }
  return kept;
}

export class Basis {
  /** For each of the six motions, or nothing where a plane frame lacks it. Motions that are held alike share theirs. */
  readonly global: (GlobalFunctions | undefined)[] = [];
  /** Of the series along each member. */
  readonly degrees: number[];
  private readonly frame: Frame;
  private readonly span: Span;
  private readonly orders: Orders;
  /** The highest power of X, Y and Z. */
  private readonly powers: number[];
  private readonly zigzags: number;
  /** Where each member's higher bubbles stand in a function, and then its length. */
  private readonly starts: number[];

  constructor(frame: Frame, span: Span, orders: Orders) {
    [this.frame, this.span, this.orders] = [frame, span, orders];
    this.zigzags = zigzagsIn(orders.global[span.axis]);
    this.powers = orders.global.map((order, k) => order - (k === span.axis ? this.zigzags : 1));
    this.degrees = frame.bars.map(({ axes: [along] }) =>
      Math.max(
        orders.member + 1,
        this.powers.reduce((sum, power, k) => sum + (Math.abs(along[k]) > 1e-12 ? power : 0), 0),
      ),
    );
    this.starts = [frame.nodes.ids.length];
    this.degrees.forEach((degree, bar) => this.starts.push(this.starts[bar] + degree - orders.member - 1));
    span.held.forEach((held, k) => {
      if (frame.model.plane && k % 2 === 1) return this.global.push(undefined);
      const alike = this.global.find((other, before) => other && isSame(span.held[before], held));
      const functions = alike
        ? []
        : heldAt(this.polynomials(span.root !== undefined && isSame(span.root.joints, held)), held);
      this.global.push(alike ?? { count: functions.length, functions: independent(functions) });
    });
  }

  /** The value and the slope, at a distance along a member, of each global function and then of its own bubbles. */
  at({ functions }: GlobalFunctions, bar: number, x: number): { values: number[]; slopes: number[] } {
    const { nodes, length } = this.frame.bars[bar];
    const own = this.orders.member;
    const bubbles = bubblesAt(this.degrees[bar], (2 * x) / length - 1);
    const perLength = bubbles.slopes.map((slope) => (2 * slope) / length);
    const [values, slopes] = [
      [bubbles.values, 1 - x / length, x / length] as const,
      [perLength, -1 / length, 1 / length] as const,
    ].map(([weights, first, second]) => [
      ...functions.map((f) => {
        let sum = first * f[nodes[0]] + second * f[nodes[1]];
        for (let k = own; k < weights.length; k++) sum += weights[k] * f[this.starts[bar] + k - own];
        return sum;
      }),
      ...weights.slice(0, own),
    ]);
    return { values, slopes };
  }

  /** Those that are `rooted` have the distance from the root as a factor, and so clamp its whole plane. */
  private polynomials(rooted: boolean): Float64Array[] {
    const { frame, span, starts, orders } = this;
    const productsAt = (point: readonly number[], station?: number): number[] => {
      const [inX, inY, inZ] = point.map((value, k) => {
        const xi = span.size[k] > 0 ? (2 * (value - span.least[k])) / span.size[k] - 1 : 0;
        const P = legendreUpTo(this.powers[k], xi);
        if (k !== span.axis) return P;
        const fromRoot = (1 + (span.root?.far ? -xi : xi)) / 2;
        const sign = station === undefined ? 0 : (-1) ** station * Number(!rooted || fromRoot > DEPENDENT);
        return [
          ...(rooted ? P.slice(0, -1).map((term) => term * fromRoot) : P),
          ...P.slice(0, this.zigzags).map((term) => sign * term),
        ];
      });
      return inX.flatMap((a) => inY.flatMap((b) => inZ.map((c) => a * b * c)));
    };
    const functions = productsAt(span.least).map(() => new Float64Array(starts[starts.length - 1]));
    for (const joint of span.joints)
      productsAt([...frame.nodes.positions.subarray(3 * joint, 3 * joint + 3)], span.stations[joint]).forEach(
        (value, n) => (functions[n][joint] = value),
      );
    frame.bars.forEach(({ start, axes, length }, bar) => {
      const [degree, lowest] = [this.degrees[bar], orders.member + 2];
      const { points, weights } = gaussLegendre(degree + 1);
      for (let g = 0; degree >= lowest && g <= degree; g++) {
        const values = productsAt(start.map((from, k) => from + (axes[0][k] * length * (1 + points[g])) / 2));
        // The share of a bubble is the sum of those of the Legendre polynomials of its parity, from its own on.
        const shares = legendreUpTo(degree, points[g]).map((value, k) => (k + 0.5) * weights[g] * value);
        for (let k = degree; k >= lowest; k--) {
          shares[k] += shares[k + 2] ?? 0;
          values.forEach((value, n) => (functions[n][starts[bar] + k - lowest] += shares[k] * value));
        }
      }
    });
    return functions;
  }
}
