/** Writes the materials, sections, nodes, members, hinges, supports and links of a SAF workbook. */

import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { DOFS, type Dof } from '../../../src-shared/model/fields.ts';
import type { Material, Member, Section, Support } from '../../../src-shared/model/frame.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import { axesOfMember, axesOfSupport, memberEnds } from '../../../src-shared/model/placement.ts';
import { sectionProperties } from '../../../src-shared/model/sections.ts';
import { namer } from '../../../src-shared/modelling/part.ts';
import { Refusal } from '../../errors.ts';
import { MEMBER_KEYS } from '../carried.ts';
import { inSafUnit, measured, type Cells, type Draft } from './draft.ts';
import { BEHAVIOURS, RESTRAINTS } from './sheets.ts';

/** What was written, for the loads to refer to. */
export interface WrittenFrame {
  nodes: Map<string, Vector>;
  members: Map<string, Member>;
  /** The name of the support at each node whose axes are the global ones. */
  supports: Map<string, string>;
}

const coordinates = (at: Vector): Cells =>
  Object.assign({}, ...[...'XYZ'].map((axis, k) => measured(`Coordinate ${axis}`, 'length', at[k])));

function addMaterial(draft: Draft, material: Material): void {
  const { id, E, G, poisson, density, expansion, strengthClass, strength } = material;
  draft.add('StructuralMaterial', {
    Name: id,
    Type: (strengthClass ?? strength) ? 'Timber' : /^(steel|S ?\d{3})/i.test(id) ? 'Steel' : 'Other',
    Quality: strengthClass ?? id,
    ...measured('Unit mass', 'density', density),
    ...measured('E modulus', 'stress', E),
    ...measured('G modulus', 'stress', G),
    'Poisson Coefficient': poisson,
    ...measured('Thermal expansion', 'expansion', expansion),
  });
  draft.listRest('materials', id, material, [
    'id',
    'E',
    'G',
    'poisson',
    'density',
    'expansion',
    'strengthClass',
  ]);
}

/** A contour that runs clockwise is an opening. */
const contour = (b: number, h: number): string =>
  [
    [-b, -h],
    [b, -h],
    [b, h],
    [-b, h],
  ]
    .map((corner) => corner.map((size) => inSafUnit(size / 2, 'sectionLength')).join('; '))
    .join('|');

function shapeCells(draft: Draft, section: Section, name: string, material: string): Cells {
  const parametric = (Shape: string, sizes: number[]): Cells => ({
    'Cross-section type': 'Parametric',
    Shape,
    ...measured('Parameters', 'sectionLength', sizes),
  });
  switch (section.shape) {
    case 'rectangle':
      return parametric('Rectangle', [section.h, section.b]);
    case 'circle':
      return parametric('Circle', [section.d]);
    case 'tube':
      return parametric('Pipe', [section.d, section.t]);
    case 'I':
      return parametric('I rolled', [section.h, section.b, section.tf, section.tw, section.r]);
    case 'box': {
      const { b, h, tw, tf } = section;
      if (tw === tf) return parametric('Tube', [h, b, tw, 0, 0]);
      draft.add('CompositeShapeDef', {
        Name: name,
        'Material name 1': material,
        'Polygon contour 1': contour(b, h),
        'Material name 2': undefined,
        'Polygon contour 2': contour(b - 2 * tw, h - 2 * tf)
          .split('|')
          .reverse()
          .join('|'),
      });
      return { 'Cross-section type': 'General', Profile: name };
    }
    case 'general':
      draft.remarks.add(
        'assumed',
        'Sections without a shape are profiles of their own names, with A, Iy, Iz and It. See that the other program uses these',
        section.id,
      );
      draft.listRest('sections', section.id, section, ['id', 'shape', 'A', 'Iy', 'Iz', 'J']);
      return { 'Cross-section type': 'Manufactured', Profile: section.id, 'Form code': 0 };
  }
}

/** In SAF a cross-section has its material, so there is one for each pair in use. @returns Its name for a member. */
function sectionNamer(draft: Draft, model: Model): (member: Member) => string {
  const [names, used, fresh] = [new Map<string, string>(), new Set<string>(), namer(model.sections)];
  return ({ id, section, material }) => {
    if (section === undefined || material === undefined) {
      throw new Refusal(`SAF needs a section and a material for each member, and "${id}" lacks one.`);
    }
    const pair = JSON.stringify([section, material]);
    const known = names.get(pair);
    if (known) return known;
    const name = used.has(section) ? fresh(`${section} ${material}`) : section;
    const shaped = byId(model.sections, section);
    const { A, Iy, Iz, J } = sectionProperties(shaped);
    used.add(section);
    names.set(pair, name);
    return draft.add('StructuralCrossSection', {
      Name: name,
      Material: material,
      ...shapeCells(draft, shaped, name, material),
      ...measured('A', 'sectionArea', A),
      ...measured('Iy', 'secondMoment', Iy),
      ...measured('Iz', 'secondMoment', Iz),
      ...measured('It', 'secondMoment', J),
    });
  };
}

const restraintCells = (stateOf: (dof: Dof) => string, springOf: (dof: Dof) => number | undefined): Cells =>
  Object.assign(
    Object.fromEntries(RESTRAINTS.map(({ name }, k) => [name, stateOf(DOFS[k])])),
    ...RESTRAINTS.map(({ spring, measure }, k) => measured(spring, measure, springOf(DOFS[k]) || undefined)),
  );

function addLink(draft: Draft, nodes: string[]): void {
  const rigid = restraintCells(
    () => 'Rigid',
    () => undefined,
  );
  draft.add('RelConnectsRigidLink', { Nodes: nodes.join('; '), 'Hinge position': 'None', ...rigid }, 'RL');
}

function addHinges(draft: Draft, { id, kind, releases, springs }: Member): void {
  for (const [end, Position] of [
    ['start', 'Begin'],
    ['end', 'End'],
  ] as const) {
    // Of a bar's hinges, only that along it counts.
    const counts = (dof: Dof): boolean => kind === 'beam' || dof === 'ux';
    const springOf = (dof: Dof): number | undefined => (counts(dof) ? springs?.[end]?.[dof] : undefined);
    const isFree = (dof: Dof): boolean =>
      springOf(dof) === 0 || (counts(dof) && !!releases?.[end].includes(dof));
    const stateOf = (dof: Dof): string => (springOf(dof) ? 'Flexible' : isFree(dof) ? 'Free' : 'Rigid');
    if (DOFS.every((dof) => stateOf(dof) === 'Rigid')) continue;
    draft.add(
      'RelConnectsStructuralMember',
      { Member: id, Position, ...restraintCells(stateOf, springOf) },
      'H',
    );
  }
}

/** The same support in global axes. There is one only if it holds alike the directions that its axes mix. */
function inGlobalAxes(support: Support): Support | undefined {
  if (!support.axes) return support;
  const axes = axesOfSupport(support);
  const stateOf = (dof: Dof): number =>
    support.fixed.includes(dof) ? Infinity : (support.springs?.[dof] ?? 0);
  const turned: Support = { node: support.node, fixed: [], springs: {}, compressionOnly: [] };
  for (const [k, dof] of DOFS.entries()) {
    const sources = [0, 1, 2].filter((i) => Math.abs(axes[i][k % 3]) > 1e-9);
    const [own, ...others] = sources.map((i) => DOFS[k - (k % 3) + i]);
    if (others.some((other) => stateOf(other) !== stateOf(own))) return undefined;
    if ([own, ...others].some((each) => support.compressionOnly?.includes(each as 'ux'))) {
      if (others.length > 0 || axes[sources[0]][k] < 0) return undefined;
      turned.compressionOnly?.push(dof as 'ux');
    }
    if (stateOf(own) === Infinity) turned.fixed.push(dof);
    else turned.springs = { ...turned.springs, [dof]: stateOf(own) };
  }
  return turned;
}

function addSupports(draft: Draft, model: Model, nodes: Map<string, Vector>): Map<string, string> {
  const own = model.supports.filter(({ node }) => nodes.has(node));
  const all = own.flatMap((support) => {
    draft.listRest('supports', support.node, support, [
      'node',
      'fixed',
      'springs',
      'compressionOnly',
      'axes',
    ]);
    return (
      inGlobalAxes(support) ??
      draft.remarks.add('skipped', 'Inclined supports were left out, at the nodes', support.node) ??
      []
    );
  });
  if (model.plane) {
    draft.remarks.add('assumed', 'The plane frame is held out of its plane by a support at each node');
    for (const node of nodes.keys()) all.push({ node, fixed: ['uy', 'rx', 'rz'] });
  }
  const names = new Map<string, string>();
  for (const [node, together] of Map.groupBy(all, (support) => support.node)) {
    const isFixed = (dof: Dof): boolean => together.some(({ fixed }) => fixed.includes(dof));
    const springOf = (dof: Dof): number =>
      isFixed(dof) ? 0 : together.reduce((sum, { springs }) => sum + (springs?.[dof] ?? 0), 0);
    const stateOf = (dof: Dof): string => {
      const holding = together.filter(({ fixed, springs }) => fixed.includes(dof) || springs?.[dof]);
      const pushing = holding.filter(({ compressionOnly }) => compressionOnly?.includes(dof as 'ux'));
      const pushes = pushing.length === holding.length;
      if (!pushes && pushing.length > 0)
        draft.remarks.add(
          'assumed',
          'A support that can lift off and another beside it became one that cannot, at the nodes',
          node,
        );
      if (isFixed(dof)) return pushes ? 'Compression only' : 'Rigid';
      return springOf(dof) > 0 ? (pushes ? 'Flexible compression only' : 'Flexible') : 'Free';
    };
    names.set(
      node,
      draft.add(
        'StructuralPointSupport',
        { Type: 'Custom', 'Boundary condition': 'In node', Node: node, ...restraintCells(stateOf, springOf) },
        'Sn',
      ),
    );
  }
  for (const { node, axes } of own) if (axes) names.delete(node);
  return names;
}

export function writeFrame(draft: Draft, model: Model): WrittenFrame {
  const nodes = new Map<string, Vector>(model.nodes.map(({ id, at }) => [id, at]));
  const addNode = (id: string, at: Vector): string => {
    if (id.includes(';'))
      throw new Refusal(`SAF parts the names of nodes by semicolons, so "${id}" needs another id.`);
    return draft.add('StructuralPointConnection', { Name: id, ...coordinates(at) });
  };
  for (const material of model.materials) addMaterial(draft, material);
  for (const node of model.nodes) draft.listRest('nodes', addNode(node.id, node.at), node, ['id', 'at']);
  const [sectionOf, freshNode] = [sectionNamer(draft, model), namer(model.nodes)];
  const layers = new Map(
    model.groups.toReversed().flatMap(({ id, members }) => members.map((member) => [member, id])),
  );
  const members = new Map<string, Member>();
  for (const member of model.members) {
    const [start, end] = member.nodes.map((id) => nodes.get(id));
    if (!start || !end) {
      draft.remarks.add('skipped', 'Members that end on a grid shell were left out', member.id);
      continue;
    }
    // The eccentricities of SAF run only across a member, so an offset is a node of its own on a rigid link.
    const ends = memberEnds(member, start, end).map((at, i) => {
      if (!member.offsets?.[i === 0 ? 'start' : 'end']?.some(Boolean)) return member.nodes[i];
      const node = addNode(freshNode(`${member.id.replaceAll(';', ',')} ${i === 0 ? 'start' : 'end'}`), at);
      addLink(draft, [member.nodes[i], node]);
      draft.remarks.add('assumed', 'Offsets are rigid links to nodes of their own', member.id);
      return node;
    });
    const centred = ['Beg', 'End'].flatMap((side) =>
      [...'YZ'].map((axis) => measured(`Analysis ${axis} Eccentricity of ${side} Node`, 'sectionLength', 0)),
    );
    draft.add('StructuralCurveMember', {
      Name: member.id,
      Type: 'General',
      'Cross section': sectionOf(member),
      Nodes: ends.join('; '),
      Segments: 'Line',
      'Geometrical shape': 'Line',
      LCS: 'z by vector',
      ...measured('LCS Rotation', 'angle', 0),
      ...coordinates(axesOfMember(member, start, end)[2]),
      'System line': 'Centre',
      ...Object.assign({}, ...centred),
      Layer: layers.get(member.id),
      'Behaviour in analysis': BEHAVIOURS[member.kind],
    });
    addHinges(draft, member);
    draft.listRest('members', member.id, member, MEMBER_KEYS);
    members.set(member.id, member);
  }
  const used = new Set([...members.values()].map(({ section }) => section));
  for (const { id } of model.sections) {
    if (!used.has(id)) draft.remarks.add('skipped', 'Sections that no member has were left out', id);
  }
  for (const { id, nodes: own, members: listed } of model.groups) {
    if (own.length > 0 || listed.some((member) => layers.get(member) !== id)) {
      draft.remarks.add(
        'skipped',
        'A group is a layer, without its nodes and the members of an earlier group',
        id,
      );
    }
  }
  for (const link of model.rigidLinks) {
    const [first, ...others] = link.nodes.filter((node) => nodes.has(node));
    for (const other of others) addLink(draft, [first, other]);
  }
  return { nodes, members, supports: addSupports(draft, model, nodes) };
}
