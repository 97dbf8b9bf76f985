/**
 * Forces and displacements along a member, as polynomials between the places where its load changes. They are
 * the exact integrals of Timoshenko's beam equations.
 */
import type { DiagramPiece } from '../../../src-shared/results/results.ts';
import { BENDING_PLANES, type Bar } from './bar.ts';
import type { MemberLoad } from './loading.ts';
import { zeros } from './zeros.ts';

/** Fields 0 to 5 are the section forces and 6 to 11 the motions, all in member axes. */
export const MOTION = 6;
/** A linearly varying load gives a deflection of the fifth degree. */
export const TERMS = 6;

export interface Piece {
  from: number;
  to: number;
  /** `TERMS` for each field, lowest power of x − `from` first. */
  coefficients: number[];
}

/** Just before a place, or just beyond it. The two differ at a point load. */
export type Side = -1 | 1;

export function valueIn({ from, coefficients: c }: Piece, field: number, x: number): number {
  const i = TERMS * field;
  const s = x - from;
  return c[i] + s * (c[i + 1] + s * (c[i + 2] + s * (c[i + 3] + s * (c[i + 4] + s * c[i + 5]))));
}

function addIntegral(c: number[], target: number, source: number, factor: number): void {
  for (let n = 1; n < TERMS; n++) c[TERMS * target + n] += (factor * c[TERMS * source + n - 1]) / n;
}

/** @param state The twelve fields at `from`. */
function integratePiece(
  { compliance }: Bar,
  load: MemberLoad,
  from: number,
  to: number,
  state: readonly number[],
): Piece {
  const c = zeros(12 * TERMS);
  for (let field = 0; field < 12; field++) c[TERMS * field] = state[field];
  for (const span of load.spans) {
    if (span.from > from || span.to < to) continue;
    for (let k = 0; k < 3; k++) {
      const slope = (span.end[k] - span.start[k]) / (span.to - span.from);
      c[TERMS * k + 1] -= span.start[k] + slope * (from - span.from);
      c[TERMS * k + 2] -= slope / 2;
    }
  }
  for (const { shear, moment, sign } of BENDING_PLANES) addIntegral(c, moment, shear, -sign);
  for (let k = 0; k < 6; k++) {
    addIntegral(c, MOTION + k, k, compliance[k]);
    c[TERMS * (MOTION + k) + 1] += load.strains[k];
  }
  for (const { shear, moment, sign } of BENDING_PLANES) addIntegral(c, MOTION + shear, MOTION + moment, sign);
  return { from, to, coefficients: c };
}

/** The next place beyond `from` where the load changes, or else the end. */
function nextBreak({ length }: Bar, { points, spans }: MemberLoad, from: number): number {
  let next = length;
  for (const { x } of points) if (x > from && x < next) next = x;
  for (const span of spans) {
    const x = span.from > from ? span.from : span.to;
    if (x > from && x < next) next = x;
  }
  return next;
}

/** Without the zeros at the end. */
function termsOf(coefficients: readonly number[], field: number): number[] {
  let end = TERMS * (field + 1);
  while (end > TERMS * field && coefficients[end - 1] === 0) end--;
  return coefficients.slice(TERMS * field, end);
}

export class Diagram {
  readonly pieces: Piece[];
  /** The section forces at the start and then the end, outside any point load there. */
  readonly ends: number[];
  /** Where a point load acts. */
  readonly jumps: number[];

  /** Integrates from the given forces at the start, where the member is taken as unmoved. */
  constructor(bar: Bar, load: MemberLoad, start: readonly number[]) {
    this.jumps = load.points.map(({ x }) => x);
    const state = zeros(12);
    for (let k = 0; k < 6; k++) state[k] = start[k];
    this.ends = state.slice();
    const pieces: Piece[] = [];
    for (let from = 0; ;) {
      for (const { x, action } of load.points)
        if (x === from) for (let k = 0; k < 6; k++) state[k] -= action[k];
      if (from === bar.length) break;
      const piece = integratePiece(bar, load, from, nextBreak(bar, load, from), state);
      pieces.push(piece);
      from = piece.to;
      for (let field = 0; field < 12; field++) state[field] = valueIn(piece, field, from);
    }
    for (let k = 0; k < 6; k++) this.ends[6 + k] = state[k];
    // An array that has grown keeps room for sixteen more.
    this.pieces = pieces.slice();
  }

  pieceAt(x: number, side: Side): Piece {
    const { pieces } = this;
    let i = 0;
    while (i < pieces.length - 1 && (side < 0 ? pieces[i].to < x : pieces[i].to <= x)) i++;
    return pieces[i];
  }

  at(field: number, x: number, side: Side = 1): number {
    const piece = this.pieceAt(x, side);
    if (field < MOTION && side < 0 && x <= 0) return this.ends[field];
    if (field < MOTION && side > 0 && x >= piece.to) return this.ends[6 + field];
    return valueIn(piece, field, x);
  }

  /** Writes the six forces, as `at` gives them. */
  forcesAt(x: number, side: Side, forces: number[]): void {
    const piece = this.pieceAt(x, side);
    const outer = side < 0 ? x <= 0 : x >= piece.to;
    for (let k = 0; k < 6; k++) forces[k] = outer ? this.ends[side < 0 ? k : 6 + k] : valueIn(piece, k, x);
  }

  /** Adds `start` + `slope` · x to a field. */
  addLine(field: number, start: number, slope: number): void {
    for (const { from, coefficients } of this.pieces) {
      coefficients[TERMS * field] += start + slope * from;
      coefficients[TERMS * field + 1] += slope;
    }
  }

  clearForce(k: number): void {
    this.ends[k] = this.ends[6 + k] = 0;
    for (const { coefficients } of this.pieces) coefficients.fill(0, TERMS * k, TERMS * (k + 1));
  }

  toJSON(): DiagramPiece[] {
    return this.pieces.map(({ from, to, coefficients: c }) => ({
      from,
      to,
      forces: [termsOf(c, 0), termsOf(c, 1), termsOf(c, 2), termsOf(c, 3), termsOf(c, 4), termsOf(c, 5)],
      displacements: [termsOf(c, MOTION), termsOf(c, MOTION + 1), termsOf(c, MOTION + 2)],
    }));
  }
}
