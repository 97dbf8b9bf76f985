/**
 * The motions of a straight element. Those of its ends are exact in statics: linear along and about the axis,
 * and Timoshenko's interdependent cubics across it. Integrals of Legendre polynomials, which vanish at both
 * ends, add any higher degree.
 */
import { gaussLegendre } from '../numerics/quadrature.ts';
import { BENDING_PLANES, type Bar } from './bar.ts';
import { zeros } from './zeros.ts';

/** How many higher motions the element has: along its axis, about it, and in each direction of bending. */
export interface Bubbles {
  axial: number;
  twist: number;
  bending: number;
}

/** P₀ to Pₙ. */
function legendre(n: number, t: number): number[] {
  const values = [1, t];
  for (let k = 1; k < n; k++) values.push(((2 * k + 1) * t * values[k] - k * values[k - 1]) / (k + 1));
  return values;
}

const gaussRules = new Map<number, [place: number, weight: number][]>();

/** Gauss's rule on [0, 1]. */
export function gaussRule(count: number): [place: number, weight: number][] {
  const known = gaussRules.get(count);
  if (known) return known;
  const { points, weights } = gaussLegendre(count);
  const rule = points.map((x, i): [number, number] => [(1 + x) / 2, weights[i] / 2]);
  gaussRules.set(count, rule);
  return rule;
}

/** The directions [y, z] in which a beam may bow between its ends. */
function bowDirections({ axes }: Bar, plane: boolean): [number, number][] {
  if (!plane)
    return [
      [1, 0],
      [0, 1],
    ];
  const [y, z] = [axes[2][1], -axes[1][1]];
  const size = Math.hypot(y, z);
  return size > 1e-9 ? [[y / size, z / size]] : [];
}

/** The row of a field's derivative along the member. */
export const RATE = 6;

export class ShapeFunctions {
  /** The six motions of each end in member axes, then the bubbles. */
  readonly count: number;
  readonly degree: number;
  private readonly bar: Bar;
  private readonly length: number;
  private readonly bubbles: Bubbles;
  private readonly bows: [number, number][];
  private readonly sheared: boolean;

  constructor(bar: Bar, length: number, bubbles: Bubbles, plane: boolean) {
    this.bar = bar;
    this.length = length;
    this.bubbles = bubbles;
    const { axial, twist, bending } = bubbles;
    this.bows = bending > 0 ? bowDirections(bar, plane) : [];
    this.sheared = bar.member.shear;
    this.count = 12 + axial + twist + this.bows.length * (this.sheared ? 2 * bending + 3 : bending);
    this.degree = Math.max(1 + axial, 1 + twist, bar.isBeam ? 3 + bending : 1);
  }

  /** Twelve rows: the six motions at the fraction `s` of the length, then their derivatives. */
  at(s: number): number[][] {
    const { bar, length: h, bubbles } = this;
    const rows: number[][] = [];
    for (let field = 0; field < 12; field++) rows.push(zeros(this.count));
    const set = (field: number, column: number, factor: number, value: number, perFraction: number): void => {
      rows[field][column] = factor * value;
      rows[RATE + field][column] = (factor * perFraction) / h;
    };
    for (let k = 0; k < (bar.isBeam ? 4 : 3); k++) {
      set(k, k, 1, 1 - s, -1);
      set(k, 6 + k, 1, s, 1);
    }
    for (const { shear, moment, sign } of bar.isBeam ? BENDING_PLANES : []) {
      const phi = bar.compliance[shear] && (12 * bar.compliance[shear]) / (bar.compliance[moment] * h * h);
      const mu = 1 / (1 + phi);
      const rise = mu * s * (3 * s - 2 * s * s + phi);
      const riseRate = mu * (6 * s * (1 - s) + phi);
      set(shear, shear, 1, 1 - rise, -riseRate);
      set(shear, 6 + shear, 1, rise, riseRate);
      set(
        shear,
        moment,
        sign * mu * h,
        s * (1 - s) * (1 - s + phi / 2),
        1 - 4 * s + 3 * s * s + phi * (0.5 - s),
      );
      set(
        shear,
        6 + moment,
        -sign * mu * h,
        s * (1 - s) * (s + phi / 2),
        2 * s - 3 * s * s + phi * (0.5 - s),
      );
      set(moment, shear, (-6 * sign * mu) / h, s * (1 - s), 1 - 2 * s);
      set(moment, 6 + shear, (6 * sign * mu) / h, s * (1 - s), 1 - 2 * s);
      set(moment, moment, mu, (1 - s) * (1 - 3 * s + phi), 6 * s - 4 - phi);
      set(moment, 6 + moment, mu, s * (3 * s - 2 + phi), 6 * s - 2 + phi);
    }
    if (this.count === 12) return rows;

    const P = legendre(this.degree + 1, 2 * s - 1);
    const bubble = (n: number): number => (P[n + 1] - P[n - 1]) / (4 * n + 2);
    let column = 12;
    for (let n = 1; n <= bubbles.axial; n++) set(0, column++, 1, bubble(n), P[n]);
    for (let n = 1; n <= bubbles.twist; n++) set(3, column++, 1, bubble(n), P[n]);
    for (const [y, z] of this.bows) {
      const bow = (value: number, rate: number, slope: number, slopeRate: number): void => {
        set(1, column, y * h, value, rate);
        set(2, column, z * h, value, rate);
        set(5, column, y, slope, slopeRate);
        set(4, column++, -z, slope, slopeRate);
      };
      for (let n = 2; n <= bubbles.bending + 1; n++) {
        bow((bubble(n + 1) - bubble(n - 1)) / (4 * n + 2), bubble(n), bubble(n), P[n]);
      }
      if (!this.sheared) continue;
      bow(0, 0, bubble(1), P[1]);
      for (let n = 1; n <= bubbles.bending + 2; n++) bow(bubble(n), P[n], 0, 0);
    }
    return rows;
  }
}
