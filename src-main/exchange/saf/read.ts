/** Reads a frame from a SAF workbook. Whatever it holds besides is listed. */
import type { Note } from '../../../src-shared/exchange.ts';
import { toGlobal, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { between, distance } from '../../../src-shared/geometry/vector.ts';
import { emptyDocument, type ModelDocument } from '../../../src-shared/model/model.ts';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import { defined, namer, SAME_PLACE, tidyVector, type Written } from '../../../src-shared/modelling/part.ts';
import { fractionAlong, withMembersCut } from '../../../src-shared/modelling/split.ts';
import { Refusal } from '../../errors.ts';
import { simplified, type Sheet } from '../tables/sheet.ts';
import { ON_MEMBER } from './arcs.ts';
import { readCombinations, readLoadCases } from './readLoads.ts';
import { readCurves, restraintsOf, type Curve, type Space } from './readMembers.ts';
import { readProfiles } from './readSections.ts';
import { referred, SafBook, type Entry, type Remarks } from './sheets.ts';

export const isSaf = (sheets: readonly Sheet[]): boolean =>
  sheets.some(
    ({ title, delimiter }) =>
      !delimiter && /^structural(pointconnection|curvemember|material)$/.test(simplified(title)),
  );

/** The workbook's X, Y and Z in our axes. Each is a rotation, so moments keep their sense. */
// prettier-ignore
const VERTICALS: Record<string, Axes> = {
  'Z vertical': GLOBAL_AXES,
  'Y vertical': [[1, 0, 0], [0, 0, 1], [0, -1, 0]],
  'X vertical': [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
  'minus Z vertical': [[1, 0, 0], [0, -1, 0], [0, 0, -1]],
  'minus Y vertical': [[1, 0, 0], [0, 0, -1], [0, 1, 0]],
  'minus X vertical': [[0, 0, -1], [0, 1, 0], [1, 0, 0]],
};

/** The axes of sections in which the depth runs along z, and along y. */
const DEPTH_ALONG_Z = ['ZYX', 'MinusZMinusYX', 'MinusZYMinusX', 'ZMinusYMinusX'];
const DEPTH_ALONG_Y = ['MinusYZX', 'YMinusZX', 'YZMinusX', 'MinusYMinusZMinusX'];

function supportOf(entry: Entry, space: Space, remarks: Remarks): Written<'supports'> | undefined {
  if (/beam/i.test(entry.text('Boundary condition', '')))
    return remarks.add('skipped', 'Supports along members were left out', entry.name);
  referred(entry, 'Node', space.nodes);
  if (/local/i.test(entry.text('Coordinate system', '')))
    return remarks.add('skipped', 'Supports in local axes were left out', entry.name);
  const all = restraintsOf(entry);
  const held = all.filter(
    ({ state }) => state !== 'Free' && state !== 'Non linear' && !/tension/i.test(state),
  );
  if (all.some((restraint) => restraint.state !== 'Free' && !held.includes(restraint))) {
    remarks.add('skipped', 'Supports are free in their nonlinear and tension-only directions', entry.name);
  }
  const sprung = held.filter(({ stiffness }) => stiffness !== undefined);
  const pushing = (['ux', 'uy', 'uz'] as const).filter((name) =>
    held.some(({ dof, state }) => dof === name && state.endsWith('only')),
  );
  return defined({
    node: entry.text('Node'),
    fixed: held.filter(({ stiffness }) => stiffness === undefined).map(({ dof }) => dof),
    springs:
      sprung.length > 0
        ? Object.fromEntries(sprung.map(({ dof, stiffness }) => [dof, stiffness]))
        : undefined,
    compressionOnly: pushing.length > 0 ? pushing : undefined,
    axes:
      space.axes === GLOBAL_AXES ? undefined : { x: tidyVector(space.axes[0]), z: tidyVector(space.axes[2]) },
  });
}

function linkOf(entry: Entry, space: Space, remarks: Remarks): Written<'rigidLinks'> | undefined {
  const nodes = entry.list('Nodes');
  for (const node of nodes) referred(entry, 'Nodes', space.nodes, node);
  const hinged = entry.choice('Hinge position', ['None', 'Begin', 'End', 'Both'], 'None') !== 'None';
  const soft = hinged && restraintsOf(entry).some(({ state }) => state !== 'Rigid');
  return soft
    ? remarks.add('skipped', 'Links with hinges were left out', entry.name)
    : { id: entry.name, nodes };
}

/** For each straight piece, the internal nodes that lie on it. */
function cutsOf(curves: Map<string, Curve>, { nodes }: Space, remarks: Remarks): Map<string, string[]> {
  const cuts = new Map<string, string[]>();
  for (const { pieces, internal } of curves.values()) {
    for (const node of internal) {
      const at = nodes.get(node) as Axes[0];
      const piece = pieces.find(({ member }) => {
        const [start, end] = member.nodes.map((id) => nodes.get(id) as Axes[0]);
        const along = Math.min(1, Math.max(0, fractionAlong(start, end, at)));
        return distance(between(start, end, along), at) <= ON_MEMBER;
      });
      const others = [...(piece?.member.nodes ?? []), ...(cuts.get(piece?.member.id ?? '') ?? [])];
      if (others.includes(node)) continue;
      if (others.some((other) => distance(nodes.get(other) as Axes[0], at) <= 2 * SAME_PLACE))
        remarks.add(
          'skipped',
          'Internal nodes at the place of another node of their members are not joined to them',
          node,
        );
      else if (piece) cuts.set(piece.member.id, [...(cuts.get(piece.member.id) ?? []), node]);
      else remarks.add('skipped', 'Internal nodes that lie off their members are not joined to them', node);
    }
  }
  return cuts;
}

function layersOf(book: SafBook, curves: Map<string, Curve>): Written<'groups'>[] {
  const layered = book.entries('StructuralCurveMember').filter((entry) => entry.has('Layer'));
  return [...Map.groupBy(layered, (entry) => entry.text('Layer'))].map(([id, entries]) => ({
    id,
    members: entries.flatMap(({ name }) => curves.get(name)?.pieces.map(({ member }) => member.id) ?? []),
  }));
}

export function readSaf(name: string, sheets: readonly Sheet[], notes: Note[]): ModelDocument {
  const book = new SafBook(sheets);
  const { remarks } = book;
  const sectionAxes = book.setting('LCS of cross-section', [...DEPTH_ALONG_Z, ...DEPTH_ALONG_Y]);
  const aligned = book
    .entries('StructuralCurveMember')
    .some((entry) => !/^cent/i.test(entry.text('System line', 'Centre')));
  if (DEPTH_ALONG_Y.includes(sectionAxes) || (sectionAxes !== 'ZYX' && aligned)) {
    throw new Refusal(
      `${name}: With "LCS of cross-section" as ${sectionAxes}, the sections could be misplaced. Export it with ZYX.`,
    );
  }
  const vertical = book.setting('Global coordinate system', Object.keys(VERTICALS));
  const axes = VERTICALS[vertical];
  if (axes !== GLOBAL_AXES)
    remarks.add('assumed', `The workbook has ${vertical}, and was turned so that Z is up`);
  const nodes = [...book.named('StructuralPointConnection')].map(([id, entry]) => ({
    id,
    at: toGlobal(axes, entry.coordinates()).map((part) => part + 0) as [number, number, number],
  }));
  if (nodes.length === 0) throw new Refusal(`${name} has no nodes in a sheet "StructuralPointConnection".`);
  const space = { axes, nodes: new Map(nodes.map(({ id, at }) => [id, at])), nodeName: namer(nodes) };
  const { materials, profiles } = readProfiles(book);
  const curves = readCurves(book, space, profiles);
  const supports = new Map(
    [...book.named('StructuralPointSupport')].map(([id, entry]) => [id, supportOf(entry, space, remarks)]),
  );
  const cases = readLoadCases(book, { space, curves, supports, topIsZ: sectionAxes === 'ZYX' });
  const lists = {
    materials,
    sections: [...profiles.values()].flatMap(({ section }) => section ?? []),
    nodes: [...space.nodes].map(([id, at]) => ({ id, at })),
    members: [...curves.values()].flatMap(({ pieces }) => pieces.map(({ member }) => member)),
    supports: [...supports.values()].flatMap((support) => support ?? []),
    rigidLinks: book.entries('RelConnectsRigidLink').flatMap((entry) => linkOf(entry, space, remarks) ?? []),
    groups: layersOf(book, curves),
    loadCases: [...cases.values()],
    combinations: readCombinations(book, cases),
  };
  const [title, description] = ['Name', 'Description'].map((key) =>
    ['Model', 'Project'].map((sheet) => book.property(sheet, key).text(key, '')).find(Boolean),
  );
  const whole = defined<ModelDocument>({
    ...emptyDocument(),
    title,
    description,
    ...Object.fromEntries(Object.entries(lists).filter(([, items]) => items.length > 0)),
  });
  const { document } = withMembersCut(whole, cutsOf(curves, space, remarks));
  if (lists.members.some(({ kind }) => kind === undefined))
    remarks.add(
      'assumed',
      'Beams have no shear deformation, since SAF does not say. Many programs include it',
    );
  for (const sheet of book.unread()) {
    remarks.add(
      'skipped',
      `The sheet "${sheet.title}" was not read, with its ${sheet.rows.length - 1} row${sheet.rows.length > 2 ? 's' : ''}`,
    );
  }
  notes.push(...remarks.notes());
  return document;
}
