/**
 * A straight, prismatic member in first-order theory, by the force method. Each self-balanced pattern of
 * section forces that its releases allow is one spring. Shear is taken about the elastic centre, so that the
 * patterns do no work on each other, and a release simply removes a pattern. This is exact with shear
 * deformation, end springs and offsets, so statics never divides a member.
 */
import { toLocal, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { cross, distance, subtract, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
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
  springs: readonly BarSpring[];
}

const SPATIAL = DOFS.map(() => false);
const SENSES = { beam: 0, truss: 0, cable: 1, strut: -1 } as const;

export const isReleased = (bar: Bar, end: number, k: number): boolean =>
  bar.endFlexibility[6 * end + k] === Infinity;

/** Whether one of the directions from `first` on is released at this end, leaving aside a plane frame's. */
export function hasRelease(bar: Bar, end: number, first: number = 0): boolean {
  for (let k = first; k < 6; k++) if (isReleased(bar, end, k) && !bar.outOfPlane[k]) return true;
  return false;
}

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

/** The six motions, in member axes, of the point on the node's rigid arm where the member is connected. The node's own begin at `first`. */
export function connectionMotion(
  axes: Axes,
  offset: Vector | undefined,
  motion: ArrayLike<number>,
  first: number = 0,
): number[] {
  const local = zeros(6);
  const swing = offset && toLocal(axes, cross(vectorAt(motion, first / 3 + 1), offset));
  for (let i = 0; i < 6; i++) {
    const from = i < 3 ? first : first + 3;
    for (let k = 0; k < 3; k++) local[i] += axes[i % 3][k] * motion[from + k];
    if (swing && i < 3) local[i] += swing[i];
  }
  return local;
}

function endFlexibility({ kind, releases, springs }: Member, outOfPlane: readonly boolean[]): number[] {
  const flexibility = zeros(12);
  if (kind === 'beam' && !releases && !springs && outOfPlane === SPATIAL) return flexibility;
  for (let i = 0; i < 12; i++) {
    const [end, k] = [i < 6 ? 'start' : 'end', i % 6] as const;
    const spring = springs?.[end]?.[DOFS[k]];
    if (outOfPlane[k] || (kind !== 'beam' && k > 0)) flexibility[i] = k < 3 ? 0 : Infinity;
    else if (spring !== undefined) flexibility[i] = 1 / Math.abs(spring);
    else if (releases?.[end].includes(DOFS[k])) flexibility[i] = Infinity;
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

function springOf(bar: Bar, pattern: number[], ownFlexibility: number): BarSpring {
  let flexibility = ownFlexibility;
  for (let i = 0; i < 12; i++) if (pattern[i] !== 0) flexibility += pattern[i] ** 2 * bar.endFlexibility[i];
  const stretch = forcesFromNodes(bar, pattern);
  return { stretch, stiffness: 1 / flexibility, sense: SENSES[bar.member.kind], pattern };
}

const freeEnds = (bar: Bar, k: number): number =>
  Number(isReleased(bar, 0, k)) + Number(isReleased(bar, 1, k));

function springsOf(bar: Bar): BarSpring[] {
  const { length, compliance, endFlexibility: ends } = bar;
  const springs: BarSpring[] = [];
  if (freeEnds(bar, 0) === 2) refuseLooseMember(bar, 0);
  for (let k = 0; k < 6; k += k === 0 ? 3 : 1)
    if (freeEnds(bar, k) === 0) springs.push(springOf(bar, UNIFORM[k], length * compliance[k]));
  for (const { shear, moment, sign } of BENDING_PLANES) {
    const sliding = freeEnds(bar, shear);
    const hinged = freeEnds(bar, moment);
    if (sliding === 2 || sliding + hinged > 2) refuseLooseMember(bar, shear);
    if (sliding > 0 || hinged === 2) continue;
    const first = ends[moment];
    const second = ends[6 + moment];
    const own = length * compliance[moment];
    const share =
      first === Infinity ? 0 : second === Infinity ? 1 : (own / 2 + second) / (own + first + second);
    const before = share * length;
    const beyond = (1 - share) * length;
    const bending = (compliance[moment] * (before ** 3 + beyond ** 3)) / 3;
    const pattern = UNIFORM[shear].slice();
    pattern[moment] = sign * before;
    pattern[6 + moment] = -sign * beyond;
    springs.push(springOf(bar, pattern, bending + length * compliance[shear]));
  }
  return springs.slice();
}

/** Bars whose springs others may share, by their length. */
export type BarLibrary = Map<number, { chord: Vector; bar: Bar }[]>;

const MOST_KINDS = 200;
const isSame = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

const areAlike = (a: Member, b: Member): boolean =>
  a.kind === b.kind &&
  a.shear === b.shear &&
  a.roll === b.roll &&
  isSame(a.up, b.up) &&
  isSame(a.releases, b.releases) &&
  isSame(a.springs, b.springs);

/** With a library, bars that differ only in their place share their arrays. */
export function createBar(
  model: Model,
  member: Member,
  nodes: [number, number],
  positions: Float64Array,
  placeOnly: boolean = false,
  library?: BarLibrary,
): Bar {
  const rigidity = rigidityOf(model, member);
  const first = vectorAt(positions, nodes[0]);
  const second = vectorAt(positions, nodes[1]);
  const [start, end] = memberEnds(member, first, second);
  const length = distance(start, end);
  if (!(length > 1e-13 * Math.max(Math.abs(start[0]), Math.abs(start[1]), Math.abs(start[2])))) {
    throw new AnalysisFailure(
      `Member "${member.id}" has zero length. Merge its nodes, or join them by a rigid link instead.`,
    );
  }
  const chord = subtract(second, first);
  if (placeOnly || member.offsets) library = undefined;
  const kinds = library?.get(length) ?? [];
  for (const { chord: other, bar } of kinds) {
    const parallel = other[0] === chord[0] && other[1] === chord[1] && other[2] === chord[2];
    if (parallel && bar.rigidity === rigidity && areAlike(bar.member, member))
      return { ...bar, nodes, member, start };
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
    firstSpring: 0,
  };
  bar.springs = springsOf(bar);
  if (kinds.length < MOST_KINDS) library?.set(length, [...kinds, { chord, bar }]);
  return bar;
}
