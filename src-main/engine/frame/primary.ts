/** The force method along one member: a primary state that carries its load, and then the forces of its springs. */
import { AnalysisFailure } from '../analyses/context.ts';
import { BENDING_PLANES, connectionMotion, forcesFromNodes, isReleased, type Bar } from './bar.ts';
import { Diagram, MOTION, valueIn } from './diagram.ts';
import { noMemberLoad, type Loading, type MemberLoad } from './loading.ts';
import { zeros } from './zeros.ts';

/** A member's load carried in some way that its releases allow, and the misfit that this leaves in its springs. */
export interface PrimaryState {
  load: MemberLoad;
  /** The section forces at the start and then the end. */
  sections: number[];
  /** What the two nodes then exert on it. */
  fromNodes: number[];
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

const UNLOADED: PrimaryState = {
  load: noMemberLoad(),
  sections: zeros(12),
  fromNodes: zeros(12),
  stretches: zeros(6),
};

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
  return { load, sections, fromNodes: forcesFromNodes(bar, sections), stretches };
}

const areEqual = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((value, k) => value === b[k]);

/** Point loads are never taken to be the same. */
const isSameLoad = (a: MemberLoad, b: MemberLoad): boolean =>
  a.points.length + b.points.length === 0 &&
  a.spans.length === b.spans.length &&
  areEqual(a.strains, b.strains) &&
  a.spans.every(({ from, to, start, end }, k) => {
    const other = b.spans[k];
    return from === other.from && to === other.to && areEqual(start, other.start) && areEqual(end, other.end);
  });

/** Bars that share their springs and follow each other under the same load share their state. */
export function primaryStates(bars: readonly Bar[], { members }: Loading): PrimaryState[] {
  const latest = new Map<Bar['springs'], PrimaryState>();
  return bars.map((bar) => {
    const load = members.get(bar);
    if (!load || bar.member.pretension) return primaryState(bar, load);
    let state = latest.get(bar.springs);
    if (!state || !isSameLoad(state.load, load)) latest.set(bar.springs, (state = primaryState(bar, load)));
    return state;
  });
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
  for (let j = 0; j < bar.springs.length; j++)
    for (let k = 0; k < 6; k++) start[k] += forces[bar.firstSpring + j] * bar.springs[j].pattern[k];
  const diagram = new Diagram(bar, primary.load, start);
  for (let k = 0; k < 6; k++) if (isReleased(bar, 1, k)) diagram.ends[6 + k] = 0;
  attach(diagram, bar, motion);
  if (!bar.isBeam) for (let k = slack ? 0 : 1; k < 6; k++) diagram.clearForce(k);
  return diagram;
}
