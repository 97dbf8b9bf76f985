/**
 * Forces and displacements along a member, as polynomials between the places where its load changes. They are
 * the exact integrals of Timoshenko's beam equations.
 */
import type { DiagramPiece } from '../../../src-shared/results/results.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { BENDING_PLANES, connectionMotion, isReleased, type Bar } from './bar.ts';
import { noMemberLoad, type MemberLoad } from './loading.ts';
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

/** A member's load carried in some way that its releases allow, and the misfit that this leaves in its springs. */
export interface PrimaryState {
  load: MemberLoad;
  /** The section forces at the start and then the end. */
  sections: number[];
  /** The stretch that each of the bar's springs has without force. */
  stretches: number[];
}

const NO_FORCES = zeros(6);

/** The forces at the start that leave nothing in any released direction. */
function releasedStart(bar: Bar, load: MemberLoad, cantilever: Diagram): number[] {
  const start = zeros(6);
  if (!bar.endFlexibility.includes(Infinity)) return start;
  const end = cantilever.ends.slice(6);
  for (let k = 0; k < 4; k++) if (isReleased(bar, 1, k)) start[k] = -end[k];
  const torque = load.points.reduce((most, { action }) => Math.max(most, Math.hypot(...action.slice(3))), 0);
  if (isReleased(bar, 0, 3) && isReleased(bar, 1, 3)) {
    if (Math.abs(end[3]) > 1e-9 * torque) {
      throw new AnalysisFailure(
        `Member "${bar.member.id}" is a mechanism under its torque: it can turn in rx at node ` +
          `"${bar.member.nodes[0]}" and at its other end. Make it a beam that holds rx at one end.`,
      );
    }
    start[3] = 0;
  }
  for (const { shear, moment, sign } of BENDING_PLANES) {
    if (!isReleased(bar, 1, moment)) continue;
    if (isReleased(bar, 0, moment)) start[shear] = end[moment] / (sign * bar.length);
    else start[moment] = sign * bar.length * start[shear] - end[moment];
  }
  // A slack bar has no force on average, and passes what acts along it to both nodes.
  if (bar.springs[0]?.sense) {
    start[0] = (load.strains[0] - cantilever.at(MOTION, bar.length) / bar.length) * bar.rigidity.EA;
  }
  return start;
}

const UNLOADED: PrimaryState = { load: noMemberLoad(), sections: zeros(12), stretches: zeros(6) };

export function primaryState(bar: Bar, given: MemberLoad = UNLOADED.load): PrimaryState {
  const axial = bar.springs[0];
  const { pretension } = bar.member;
  if (given === UNLOADED.load && !pretension) return UNLOADED;
  const shortening = pretension && axial?.pattern[0] ? pretension / axial.stiffness / bar.length : 0;
  const load = shortening
    ? { ...given, strains: given.strains.with(0, given.strains[0] - shortening) }
    : given;
  const cantilever = new Diagram(bar, load, NO_FORCES);
  const start = releasedStart(bar, load, cantilever);
  const diagram = start.some(Boolean) ? new Diagram(bar, load, start) : cantilever;
  const sections = diagram.ends;
  for (let i = 0; i < 12; i++) if (bar.endFlexibility[i] === Infinity) sections[i] = 0;
  const last = diagram.pieceAt(bar.length, 1);
  const stretches = zeros(bar.springs.length);
  for (let i = 0; i < 12; i++) {
    const give = bar.endFlexibility[i] === Infinity ? 0 : sections[i] * bar.endFlexibility[i];
    const moved = give + (i < MOTION ? 0 : valueIn(last, i, bar.length));
    for (let j = 0; j < stretches.length; j++) stretches[j] += bar.springs[j].pattern[i] * moved;
  }
  return { load, sections, stretches };
}

/** How far the member must move for one end to meet its node, in each direction that is not released there. */
function gapAt(end: number, diagram: Diagram, bar: Bar, motion: Float64Array): number[] {
  const gap = connectionMotion(bar.axes, bar.offsets[end], motion, 6 * bar.nodes[end]);
  const last = diagram.pieceAt(bar.length, 1);
  for (let k = 0; k < 6; k++) {
    if (isReleased(bar, end, k)) continue;
    const give = diagram.ends[6 * end + k] * bar.endFlexibility[6 * end + k];
    gap[k] = end === 0 ? gap[k] + give : gap[k] - give - valueIn(last, MOTION + k, bar.length);
  }
  return gap;
}

/** Adds the rigid motion that brings the member to its nodes, through whichever connections are not released. */
function attach(diagram: Diagram, bar: Bar, motion: Float64Array): void {
  const start = gapAt(0, diagram, bar, motion);
  const end = gapAt(1, diagram, bar, motion);
  const holds = (side: number, k: number): boolean => !isReleased(bar, side, k);
  for (let k = 0; k < 3; k++) {
    const plane = k > 0 ? BENDING_PLANES[k - 1] : undefined;
    let slope = 0;
    if (holds(0, k) && holds(1, k)) slope = (end[k] - start[k]) / bar.length;
    else if (plane && holds(0, plane.moment)) slope = plane.sign * start[plane.moment];
    else if (plane && holds(1, plane.moment)) slope = plane.sign * end[plane.moment];
    diagram.addLine(
      MOTION + k,
      holds(0, k) ? start[k] : (holds(1, k) ? end[k] : 0) - slope * bar.length,
      slope,
    );
    if (plane) diagram.addLine(MOTION + plane.moment, plane.sign * slope, 0);
  }
}

/**
 * @param forces The force in each spring of the frame.
 * @param motion Six values a node.
 */
export function solvedDiagram(
  bar: Bar,
  primary: PrimaryState,
  forces: Float64Array,
  motion: Float64Array,
  slack: boolean,
): Diagram {
  const start = primary.sections.slice(0, 6);
  for (const { index, pattern } of bar.springs)
    for (let k = 0; k < 6; k++) start[k] += forces[index] * pattern[k];
  const diagram = new Diagram(bar, primary.load, start);
  for (let k = 0; k < 6; k++) if (isReleased(bar, 1, k)) diagram.ends[6 + k] = 0;
  attach(diagram, bar, motion);
  if (!bar.isBeam) for (let k = slack ? 0 : 1; k < 6; k++) diagram.clearForce(k);
  return diagram;
}
