/** Reads the members of a SAF workbook with their hinges. A polyline or an arc becomes a row of members. */
import {
  axesFrom,
  isAlongMember,
  memberAxes,
  toGlobal,
  type Axes,
} from '../../../src-shared/geometry/memberAxes.ts';
import { cross, distance, dot, subtract, type Vector } from '../../../src-shared/geometry/vector.ts';
import { DOFS, type Dof } from '../../../src-shared/model/fields.ts';
import type { Member, Section } from '../../../src-shared/model/frame.ts';
import { axesOfMember } from '../../../src-shared/model/placement.ts';
import { defined, namer, tidyVector, type Written } from '../../../src-shared/modelling/part.ts';
import { simplified } from '../tables/sheet.ts';
import { arcNodes } from './arcs.ts';
import type { Profile } from './readSections.ts';
import { BEHAVIOURS, referred, RESTRAINTS, type Entry, type Remarks, type SafBook } from './sheets.ts';

/** A straight part of a SAF member, from and to so many metres along it. */
export interface Piece {
  member: Written<'members'>;
  from: number;
  to: number;
}

export interface Curve {
  /** None, if it was left out. */
  pieces: Piece[];
  length: number;
  section?: Section;
  /** Nodes along it, at which it is joined to others. */
  internal: string[];
}

export interface Space {
  /** The workbook's axes in ours. */
  axes: Axes;
  nodes: Map<string, Vector>;
  /** Gives a free id for a new node. */
  nodeName: (wanted: string) => string;
}

/** The sine of a slope. */
const STEEP = 0.9;

/** Across the section: from the system line to the centroid. */
function alignmentOf(entry: Entry, section: Section | undefined, remarks: Remarks): [y: number, z: number] {
  const sides = ['Top', 'Bottom'].flatMap((level) => [level, `${level} left`, `${level} right`]);
  const line = entry
    .choice('System line', ['Centre', 'Center', 'Left', 'Right', ...sides], 'Centre')
    .toLowerCase();
  if (line.startsWith('cent')) return [0, 0];
  if (!section || section.shape === 'general') {
    remarks.add(
      'skipped',
      'Members whose sections have no known size lie on their centres, not on their system lines',
      entry.name,
    );
    return [0, 0];
  }
  const [b, h] = 'd' in section ? [section.d, section.d] : [section.b, section.h];
  const side = (plus: string, minus: string): number =>
    Number(line.includes(plus)) - Number(line.includes(minus));
  return [(side('right', 'left') * b) / 2, (side('bottom', 'top') * h) / 2];
}

/**
 * Where the workbook's axes are Withy's defaults, `up` is left out. But not of a steep member: the least tilt, by an
 * eccentricity or an internal node, changes the default of a vertical one.
 */
function upOf(entry: Entry, space: Space, start: Vector, end: Vector): Vector | undefined {
  const rule = entry.choice('LCS', ['y by vector', 'z by vector', 'y by point', 'z by point']);
  const given = toGlobal(space.axes, entry.coordinates());
  const towards = rule.endsWith('point') ? subtract(given, start) : given;
  if (isAlongMember(start, end, towards))
    throw entry.fault('LCS', 'Its vector or point lies along the member.');
  const chord = subtract(end, start);
  const up = rule.startsWith('z') ? towards : cross(chord, towards);
  const [ours, theirs] = [memberAxes(start, end), axesFrom(chord, up)];
  const usual = dot(ours[2], theirs[2]) > 0 && Math.abs(dot(ours[1], theirs[2])) < 1e-12;
  return usual && Math.abs(ours[0][2]) < STEEP ? undefined : tidyVector(theirs[2]);
}

const IN_PIECES = 'are rows of straight members, each of which takes its axes from the vector or point';

/** The nodes of its straight pieces. Nothing, if it has a curve other than a circular arc. */
function pathOf(entry: Entry, space: Space, internal: string[], remarks: Remarks): string[] | undefined {
  const [nodes, segments] = [entry.list('Nodes'), entry.list('Segments').map(simplified)];
  for (const node of nodes) referred(entry, 'Nodes', space.nodes, node);
  if (nodes.length < 2) throw entry.fault('Nodes', 'A member needs two nodes, parted by a semicolon.');
  if (segments.every((segment) => segment === 'line')) {
    if (nodes.length > 2) remarks.add('assumed', `Polylines ${IN_PIECES}`, entry.name);
    return nodes;
  }
  if (segments.some((segment) => segment !== 'line' && segment !== 'circulararc')) {
    return remarks.add(
      'skipped',
      'Members with curves other than circular arcs were left out, with their hinges and loads',
      entry.name,
    );
  }
  const steps = segments.map((segment): number => (segment === 'line' ? 1 : 2));
  if (steps.reduce((sum, step) => sum + step, 1) !== nodes.length)
    throw entry.fault('Segments', 'They do not fit the number of nodes.');
  remarks.add('assumed', `Arcs ${IN_PIECES}`, entry.name);
  const addNode = (at: Vector): string => {
    const id = space.nodeName(`${entry.name}/1`);
    space.nodes.set(id, at);
    return id;
  };
  let next = 0;
  return steps.reduce(
    (path, step) => {
      const own = nodes.slice(next, (next += step) + 1);
      return path.concat((step === 2 && arcNodes(own, internal, space.nodes, addNode)) || own.slice(1));
    },
    [nodes[0]],
  );
}

function curveOf(
  entry: Entry,
  space: Space,
  profile: Profile,
  name: (id: string) => string,
  remarks: Remarks,
): Curve {
  const [id, { section, material }] = [entry.name, profile];
  const internal = entry.list('Internal nodes');
  for (const node of internal) referred(entry, 'Internal nodes', space.nodes, node);
  const nodes = pathOf(entry, space, internal, remarks);
  if (!nodes) return { pieces: [], length: 0, internal: [] };
  const points = nodes.map((node) => space.nodes.get(node) as Vector);
  const varying = entry.has('Arbitrary definition');
  if (varying) remarks.add('skipped', 'Tapered and haunched members have no section', id);
  const behaviour = entry.choice('Behaviour in analysis', Object.values(BEHAVIOURS), 'Standard');
  const kind = (Object.keys(BEHAVIOURS) as Member['kind'][]).find((each) => BEHAVIOURS[each] === behaviour);
  if (kind !== 'beam' && nodes.length + internal.length > 2)
    remarks.add('assumed', 'Members with axial force only are pinned at each node along them too', id);
  const stops = [0];
  points.slice(1).forEach((point, i) => stops.push(stops[i] + distance(points[i], point)));
  if (stops.some((stop, i) => stop === stops[i - 1]))
    throw entry.fault('Nodes', 'Two of them lie at one place.');
  const length = stops[stops.length - 1];
  const aligned = alignmentOf(entry, section, remarks);
  const eccentricity = (along: number): number[] =>
    [...'YZ'].map((axis, k) => {
      const both = entry.number(`Eccentricity e${axis}`, 'sectionLength', 0);
      const [first, last] = ['Beg', 'End'].map((end) =>
        entry.number(`Analysis ${axis} Eccentricity of ${end} Node`, 'sectionLength', both),
      );
      return aligned[k] + first + ((last - first) * along) / length;
    });
  const pieces = nodes.slice(1).map((last, i): Piece => {
    const member = defined<Written<'members'>>({
      id: i === 0 ? id : name(`${id}/2`),
      nodes: [nodes[i], last],
      material: material?.id,
      section: varying ? undefined : section?.id,
      kind: kind === 'beam' ? undefined : kind,
      up: upOf(entry, space, points[i], points[i + 1]) as Member['up'],
      roll: entry.given('LCS Rotation', 'angle'),
    });
    const axes = axesOfMember(member as Member, points[i], points[i + 1]);
    const [start, end] = [i, i + 1].map((k) => tidyVector(toGlobal(axes, [0, ...eccentricity(stops[k])])));
    if ([...start, ...end].some((part) => part !== 0)) member.offsets = { start, end };
    return { member, from: stops[i], to: stops[i + 1] };
  });
  return { pieces, length, section, internal };
}

const STATES = ['Rigid', 'Free', 'Flexible', 'Non linear'] as const;
const ONE_WAY = [
  'Compression only',
  'Tension only',
  'Flexible compression only',
  'Flexible tension only',
] as const;

export interface Restraint {
  dof: Dof;
  state: (typeof STATES)[number] | (typeof ONE_WAY)[number];
  stiffness?: number;
}

/** How a support, hinge or link holds each direction. */
export const restraintsOf = (entry: Entry): Restraint[] =>
  RESTRAINTS.map(({ name, spring, measure }, k) => {
    const state = entry.choice(name, [...STATES, ...ONE_WAY]);
    const stiffness = /^(Flexible|Non)/.test(state)
      ? entry.number(spring, measure, state === 'Non linear' ? 0 : undefined)
      : undefined;
    return { dof: DOFS[k], state, stiffness };
  });

function addHinge(entry: Entry, { pieces }: Curve, remarks: Remarks): void {
  if (pieces.length === 0) return;
  const position = entry.choice('Position', ['Begin', 'End', 'Both']);
  const restraints = restraintsOf(entry);
  if (restraints.some(({ state }) => state === 'Non linear' || state.endsWith('only'))) {
    remarks.add(
      'assumed',
      'Nonlinear hinges are linear, with the stiffness that the workbook gives, and free where it gives none',
      entry.name,
    );
  }
  for (const end of position === 'Both'
    ? (['start', 'end'] as const)
    : ([position === 'Begin' ? 'start' : 'end'] as const)) {
    const { member } = pieces[end === 'start' ? 0 : pieces.length - 1];
    for (const { dof, state, stiffness } of restraints) {
      if (state === 'Free' || stiffness === 0) {
        member.releases = {
          ...member.releases,
          [end]: [...new Set([...(member.releases?.[end] ?? []), dof])],
        };
      } else if (stiffness !== undefined) {
        member.springs = { ...member.springs, [end]: { ...member.springs?.[end], [dof]: stiffness } };
      }
    }
  }
}

export function readCurves(book: SafBook, space: Space, profiles: Map<string, Profile>): Map<string, Curve> {
  const entries = book.named('StructuralCurveMember');
  const name = namer([...entries.keys()].map((id) => ({ id })));
  const curves = new Map<string, Curve>();
  for (const [id, entry] of entries) {
    curves.set(id, curveOf(entry, space, referred(entry, 'Cross section', profiles), name, book.remarks));
  }
  // Ribs are left out with their slabs, but hinges and loads may name them.
  for (const { name: rib } of book.entries('StructuralCurveMemberRib')) {
    book.remarks.add('skipped', 'Ribs were left out, with their hinges and loads', rib);
    if (!curves.has(rib)) curves.set(rib, { pieces: [], length: 0, internal: [] });
  }
  for (const entry of book.entries('RelConnectsStructuralMember')) {
    addHinge(entry, referred(entry, 'Member', curves), book.remarks);
  }
  return curves;
}
