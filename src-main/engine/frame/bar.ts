/**
 * A straight, prismatic member in first-order theory, by the force method. Each self-balanced pattern of
 * section forces that its releases allow is one spring. Shear is taken about the elastic centre, so that the
 * patterns do no work on each other, and a release simply removes a pattern. This is exact with shear
 * deformation, end springs and offsets, so statics never divides a member.
 */
import { toLocal, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { cross, distance, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import type { Member } from '../../../src-shared/model/frame.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { axesOfMember, memberEnds } from '../../../src-shared/model/placement.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { rigidityOf, type Rigidity } from '../materials/rigidity.ts';
import type { Part, Spring } from './assembly.ts';
import { zeros } from './zeros.ts';

/** The indices of shear and moment in each plane of bending. The slope there is `sign` times the rotation. */
export const BENDING_PLANES = [
  { shear: 1, moment: 5, sign: 1 },
  { shear: 2, moment: 4, sign: -1 },
] as const;

export interface BarSpring extends Spring {
  /** The section forces at the start and then at the end under a unit force of this spring. */
  pattern: number[];
}

export interface Bar extends Part {
  member: Member;
  rigidity: Rigidity;
  isBeam: boolean;
  start: Vector;
  length: number;
  axes: Axes;
  offsets: readonly [Vector | undefined, Vector | undefined];
  /** Strain per unit of each section force. */
  compliance: number[];
  /** Of the connection in each direction, at the start and then the end: 0 if rigid, infinite if released. */
  endFlexibility: number[];
  /** The directions of the member that lie wholly out of the plane of a plane frame. */
  outOfPlane: readonly boolean[];
  springs: BarSpring[];
}

const SPATIAL = DOFS.map(() => false);
const SENSES = { beam: 0, truss: 0, cable: 1, strut: -1 } as const;

export const isReleased = (bar: Bar, end: number, k: number): boolean =>
  bar.endFlexibility[6 * end + k] === Infinity;

/** Whether one of the directions from `first` on is released at this end, leaving aside a plane frame's. */
export const hasRelease = (bar: Bar, end: number, first: number = 0): boolean =>
  DOFS.some((_, k) => k >= first && isReleased(bar, end, k) && !bar.outOfPlane[k]);

/** What the two nodes exert on the member, in global axes, given the section forces at its start and end. */
export function forcesFromNodes({ axes, offsets }: Bar, sections: readonly number[]): number[] {
  const forces = zeros(12);
  for (let i = 0; i < 12; i++) {
    if (sections[i] === 0) continue;
    const axis = axes[i % 3];
    for (let k = 0; k < 3; k++) forces[i - (i % 3) + k] += (i < 6 ? -sections[i] : sections[i]) * axis[k];
  }
  for (let end = 0; end < 2; end++) {
    const offset = offsets[end];
    if (offset)
      cross(offset, vectorAt(forces, 2 * end)).forEach((moment, k) => (forces[6 * end + 3 + k] += moment));
  }
  return forces;
}

/** The six motions, in member axes, of the point on the node's rigid arm where the member is connected. */
export function connectionMotion(
  axes: Axes,
  offset: Vector | undefined,
  nodeMotion: ArrayLike<number>,
): number[] {
  const [move, turn] = [vectorAt(nodeMotion, 0), vectorAt(nodeMotion, 1)];
  const swing = cross(turn, offset ?? [0, 0, 0]);
  const along = toLocal(axes, [move[0] + swing[0], move[1] + swing[1], move[2] + swing[2]]);
  const about = toLocal(axes, turn);
  return [along[0], along[1], along[2], about[0], about[1], about[2]];
}

function endFlexibility({ kind, releases, springs }: Member, outOfPlane: readonly boolean[]): number[] {
  const flexibility: number[] = [];
  for (const end of ['start', 'end'] as const) {
    DOFS.forEach((dof, k) => {
      const spring = springs?.[end]?.[dof];
      if (outOfPlane[k] || (kind !== 'beam' && k > 0)) flexibility.push(k < 3 ? 0 : Infinity);
      else if (spring !== undefined) flexibility.push(1 / Math.abs(spring));
      else flexibility.push(releases?.[end].includes(dof) ? Infinity : 0);
    });
  }
  return flexibility;
}

function refuseLooseMember({ member }: Bar, k: number): never {
  throw new AnalysisFailure(
    `Member "${member.id}" is a mechanism: its releases let it move in its own ${DOFS[k]} at node ` +
      `"${member.nodes[0]}" without strain. Remove one of them.`,
  );
}

/** Each section force alone, constant along a member. All members share these. */
const UNIFORM = DOFS.map((_, k) =>
  zeros(12)
    .fill(1, k, k + 1)
    .fill(1, 6 + k, 7 + k),
);

function addSprings(bar: Bar): void {
  const { length, compliance, endFlexibility: ends } = bar;
  const free = (k: number): number => Number(ends[k] === Infinity) + Number(ends[6 + k] === Infinity);
  const add = (
    k: number,
    ownFlexibility: number,
    moment?: [index: number, start: number, end: number],
  ): void => {
    const pattern = moment ? UNIFORM[k].slice() : UNIFORM[k];
    if (moment) [pattern[moment[0]], pattern[6 + moment[0]]] = [moment[1], moment[2]];
    let flexibility = ownFlexibility;
    for (let i = 0; i < 12; i++) if (pattern[i] !== 0) flexibility += pattern[i] ** 2 * ends[i];
    const stretch = forcesFromNodes(bar, pattern);
    bar.springs.push({
      index: -1,
      stretch,
      stiffness: 1 / flexibility,
      sense: SENSES[bar.member.kind],
      pattern,
    });
  };
  if (free(0) === 2) refuseLooseMember(bar, 0);
  for (const k of [0, 3, 4, 5]) if (free(k) === 0) add(k, length * compliance[k]);
  for (const { shear, moment, sign } of BENDING_PLANES) {
    if (free(shear) === 2 || free(shear) + free(moment) > 2) refuseLooseMember(bar, shear);
    if (free(shear) > 0 || free(moment) === 2) continue;
    const [first, second, own] = [ends[moment], ends[6 + moment], length * compliance[moment]];
    const share =
      first === Infinity ? 0 : second === Infinity ? 1 : (own / 2 + second) / (own + first + second);
    const [before, beyond] = [share * length, (1 - share) * length];
    const bending = (compliance[moment] * (before ** 3 + beyond ** 3)) / 3;
    add(shear, bending + length * compliance[shear], [moment, sign * before, -sign * beyond]);
  }
}

export function createBar(
  model: Model,
  member: Member,
  nodes: [number, number],
  positions: Float64Array,
  placeOnly: boolean = false,
): Bar {
  const rigidity = rigidityOf(model, member);
  const [first, second] = [vectorAt(positions, nodes[0]), vectorAt(positions, nodes[1])];
  const [start, end] = memberEnds(member, first, second);
  const length = distance(start, end);
  if (!(length > 1e-13 * Math.max(Math.abs(start[0]), Math.abs(start[1]), Math.abs(start[2])))) {
    throw new AnalysisFailure(
      `Member "${member.id}" has zero length. Merge its nodes, or join them by a rigid link instead.`,
    );
  }
  const axes = axesOfMember(member, first, second);
  const outOfPlane = model.plane
    ? DOFS.map((_, k) => {
        const [x, y, z] = axes[k % 3];
        return (k < 3 ? Math.hypot(x, z) : Math.abs(y)) < 1e-9;
      })
    : SPATIAL;
  const isBeam = member.kind === 'beam';
  const ends = endFlexibility(member, outOfPlane);
  const bends = (k: number): boolean => isBeam && !outOfPlane[k];
  const bar: Bar = {
    nodes,
    member,
    rigidity,
    isBeam,
    start,
    length,
    axes,
    offsets: [member.offsets?.start, member.offsets?.end],
    compliance: placeOnly
      ? DOFS.map(() => 1 / rigidity.EA)
      : [
          1 / rigidity.EA,
          member.shear && bends(1) ? 1 / rigidity.GAy() : 0,
          member.shear && bends(2) ? 1 / rigidity.GAz() : 0,
          Math.max(ends[3], ends[9]) < Infinity ? 1 / rigidity.GJ() : 0,
          bends(4) ? 1 / rigidity.EIy() : 0,
          bends(5) ? 1 / rigidity.EIz() : 0,
        ],
    endFlexibility: ends,
    outOfPlane,
    springs: [],
  };
  addSprings(bar);
  return bar;
}
