/** Writes a frame with its loads as a SAF workbook. Whatever SAF has no place for is listed. */
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { CATEGORIES, categoryNamed, type CategoryName } from '../../../src-shared/model/categories.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import type { Load, LoadCase } from '../../../src-shared/model/loads.ts';
import { byId, GRAVITY, type Model } from '../../../src-shared/model/model.ts';
import { namer } from '../../../src-shared/modelling/part.ts';
import { Refusal } from '../../errors.ts';
import { FRAME_KEYS } from '../carried.ts';
import type { WriteInput, Written } from '../contract.ts';
import { writeWorkbook } from '../tables/writeWorkbook.ts';
import { Draft, measured, type Cells } from './draft.ts';
import { LOAD_TYPES, MOTIONS, SAF_DURATIONS } from './sheets.ts';
import { writeFrame, type WrittenFrame } from './writeFrame.ts';

interface Writing extends WrittenFrame {
  draft: Draft;
  model: Model;
  /** The names of the load groups so far. */
  groups: Set<string>;
}

const RELATIVE = { 'Coordinate definition': 'Relative', Origin: 'From start' };
const extent = (from: number, to: number): Cells => ({
  ...RELATIVE,
  'Start point [m]': from,
  'End point [m]': to,
});
const systemOf = (axes: string): Cells => ({ 'Coordinate system': axes === 'local' ? 'Local' : 'Global' });

/** A row for each component, which every program reads. */
function addPointLoad(
  draft: Draft,
  { force, moment }: { force?: Vector; moment?: Vector },
  place: Cells,
): void {
  [...'xyz'].forEach((axis, k) => {
    const cells = (Direction: string): Cells => ({ Type: 'Standard', Direction, ...place });
    if (force?.[k])
      draft.add(
        'StructuralPointAction',
        { ...cells(axis.toUpperCase()), ...measured('Value', 'force', force[k]) },
        'F',
      );
    if (moment?.[k])
      draft.add(
        'StructuralPointMoment',
        { ...cells(`M${axis}`), ...measured('Value', 'moment', moment[k]) },
        'M',
      );
  });
}

function addTemperature(
  { draft, model, members }: Writing,
  load: Load & { type: 'temperature' },
  owner: Cells,
): void {
  const { member, change, gradientY, gradientZ = 0 } = load;
  const section = byId(model.sections, members.get(member)?.section as string);
  const depth = section.shape === 'general' ? 0 : 'd' in section ? section.d : section.h;
  if (gradientY || (gradientZ && !depth)) {
    draft.remarks.add(
      'skipped',
      'Temperature gradients along y, or across a section without a shape, were left out of the members',
      member,
    );
  }
  const half = (gradientZ * depth) / 2;
  const faces = Object.entries({ L: change, R: change, T: change + half, B: change - half });
  const values = half
    ? faces.map(([face, value]) => measured(`Temp${face}`, 'temperature', value))
    : [measured('deltaT', 'temperature', change)];
  const cells = {
    'Force action': 'On beam',
    Variation: half ? 'Linear' : 'Constant',
    Member: member,
    ...owner,
  };
  draft.add('StructuralCurveActionThermal', Object.assign(cells, ...values, extent(0, 1)), 'LT');
}

const LOAD_KEYS = [
  'type',
  'node',
  'member',
  'axes',
  'at',
  'force',
  'moment',
  'start',
  'end',
  'from',
  'to',
  'values',
  'change',
  'gradientY',
  'gradientZ',
];

function addLoad(writing: Writing, load: Load, loadCase: string): void {
  const { draft, nodes, members, supports } = writing;
  const skip = (what: string): void =>
    draft.remarks.add('skipped', `${what} were left out of the load cases`, loadCase);
  const owner = { 'Load case': loadCase };
  const onShell =
    ('member' in load && load.member !== undefined && !members.has(load.member)) ||
    (load.type === 'nodal' && !nodes.has(load.node as string));
  if (onShell) return skip('Loads on grid shells');
  if (load.type === 'nodal' && load.offset) return skip('Eccentric loads');
  if (load.type === 'nodal') {
    addPointLoad(draft, load, {
      'Force action': 'In node',
      'Reference node': load.node,
      ...owner,
      ...systemOf('global'),
    });
  } else if (load.type === 'point') {
    const place = { ...RELATIVE, 'Position x [m]': load.at, 'Repeat (n)': 1 };
    addPointLoad(draft, load, {
      'Force action': 'On beam',
      'Reference member': load.member,
      ...owner,
      ...systemOf(load.axes),
      ...place,
    });
  } else if (load.type === 'distributed') {
    const { start, end = start } = load;
    for (const k of [0, 1, 2].filter((each) => start[each] || end[each])) {
      const cells = {
        Type: 'Standard',
        'Force action': 'On beam',
        Distribution: start[k] === end[k] ? 'Uniform' : 'Trapez',
        Direction: MOTIONS[k],
        ...measured('Value 1', 'lineLoad', start[k]),
        ...measured('Value 2', 'lineLoad', end[k]),
        Member: load.member,
        ...owner,
        ...systemOf(load.axes),
        Location: load.axes === 'projected' ? 'Projection' : 'Length',
        Extent: 'Full',
        ...extent(load.from, load.to),
        ...measured('Eccentricity ey', 'sectionLength', 0),
        ...measured('Eccentricity ez', 'sectionLength', 0),
      };
      draft.add('StructuralCurveAction', cells, 'LF');
    }
  } else if (load.type === 'temperature') addTemperature(writing, load, owner);
  else if (load.type === 'displacement') {
    if (!supports.has(load.node)) return skip('Displacements of inclined supports');
    DOFS.forEach((dof, k) => {
      const value = load.values[dof];
      const size =
        k < 3
          ? measured('Translation value', 'sectionLength', value)
          : measured('Rotation value', 'rotation', value);
      if (value)
        draft.add(
          'StructuralPointSupportDef',
          { 'Point support': supports.get(load.node), Direction: MOTIONS[k], ...size, ...owner },
          'RS',
        );
    });
  } else return skip(`Loads of the type "${load.type}"`);
  draft.listRest('loads in the load cases', loadCase, load, LOAD_KEYS);
}

/** The name of the load group for a category, which is written when it is first needed. */
function groupOf({ draft, groups }: Writing, category: CategoryName | undefined): string {
  const Name = category ?? 'other';
  if (groups.has(Name)) return Name;
  groups.add(Name);
  return draft.add('StructuralLoadGroup', {
    Name,
    'Load group type': category === 'permanent' ? 'Permanent' : 'Variable',
    Relation: category && categoryNamed(category).patterns ? 'Exclusive' : 'Standard',
    'Load type': category ? LOAD_TYPES[category][0] : 'Other',
  });
}

/**
 * In SAF, self weight is a load case with nothing else in it. One of ours that has more becomes two, and a
 * combination with its name. @returns The factors of the load cases that make it up.
 */
function addLoadCase(
  writing: Writing,
  loadCase: LoadCase,
  fresh: (id: string) => string,
): [string, number][] {
  const { draft, model } = writing;
  const { id, loads, category, duration } = loadCase;
  const weights = loads.filter(({ type }) => type === 'selfWeight').length;
  const masses = (weights > 0 ? model.masses : []).map(({ node, mass }): Load => ({
    type: 'nodal',
    node,
    force: [0, 0, -weights * mass * GRAVITY],
  }));
  const others = [...loads.filter(({ type }) => type !== 'selfWeight'), ...masses];
  const add = (Name: string, ofWeight = false): string => {
    const action = ofWeight ? 'permanent' : category;
    const permanent = action === 'permanent';
    return draft.add('StructuralLoadCase', {
      Name,
      'Action type': permanent ? 'Permanent' : 'Variable',
      'Load group': groupOf(writing, action),
      'Load type': ofWeight ? 'Self weight' : 'Others',
      Duration: permanent
        ? undefined
        : SAF_DURATIONS[duration ?? (category ? CATEGORIES[category].duration : 'long')],
    });
  };
  if (!category && others.length > 0)
    draft.remarks.add('assumed', 'Load cases without a category are long-term variable actions', id);
  if (weights > 0 && category !== 'permanent')
    draft.remarks.add(
      'assumed',
      'Self weight is a permanent action, whatever the category of its load case',
      id,
    );
  if (category === 'snowHigh')
    draft.remarks.add(
      'skipped',
      'SAF does not say that snow lies above 1,000 m, which has higher ψ factors',
      id,
    );
  if (duration && (duration === 'permanent') !== (category === 'permanent'))
    draft.remarks.add(
      'skipped',
      'In SAF, only permanent actions have a permanent duration, and they have no other',
      id,
    );
  draft.listRest('load cases', id, loadCase, ['id', 'loads', 'category', 'duration']);
  if (weights === 1 && others.length === 0) return [[add(id, true), 1]];
  const parts: [string, number][] = [[add(weights > 0 ? fresh(`${id} loads`) : id), 1]];
  for (const load of others) addLoad(writing, load, parts[0][0]);
  if (weights === 0) return parts;
  draft.remarks.add('assumed', 'Load cases with self weight and more are combinations of two load cases', id);
  return [...parts, [add(fresh(`${id} self weight`), true), weights]];
}

function addCombination(draft: Draft, Name: string, factors: [string, number][]): void {
  const columns = factors.map(([loadCase, factor], i) => ({
    [`Load factor ${i + 1}`]: factor,
    [`Multiplier ${i + 1}`]: 1,
    [`Load case name ${i + 1}`]: loadCase,
  }));
  draft.add(
    'StructuralLoadCombination',
    Object.assign({ Name, Category: 'Not defined', Type: 'Linear' }, ...columns),
  );
}

export function writeSaf({ model, name }: WriteInput): Written {
  const draft = new Draft();
  const writing = { ...writeFrame(draft, model), draft, model, groups: new Set<string>() };
  if (writing.members.size === 0) throw new Refusal('SAF carries members, and this model has none.');
  const fresh = namer([...model.loadCases, ...model.combinations]);
  const parts = new Map(
    model.loadCases.map((loadCase) => [loadCase.id, addLoadCase(writing, loadCase, fresh)]),
  );
  for (const [id, own] of parts) if (own.length > 1) addCombination(draft, id, own);
  for (const combination of model.combinations) {
    const factors = Object.entries(combination.factors).flatMap(([id, factor]) =>
      (parts.get(id) ?? []).map(([part, share]): [string, number] => [part, factor * share]),
    );
    addCombination(draft, combination.id, factors);
    draft.listRest('combinations', combination.id, combination, ['id', 'factors']);
  }
  if (
    model.analyses.some(
      (item) => item.type === 'timberCheck' || ('combinations' in item && item.combinations),
    )
  )
    draft.remarks.add(
      'skipped',
      'Generated combinations were left out. The other program must make them from the load groups',
    );
  draft.listRest('the model', name, model, FRAME_KEYS);
  const about = { Name: model.title ?? name, Description: model.description };
  const settings = {
    'Source application': 'Withy',
    'SAF Version': '2.2.0',
    'Global coordinate system': 'Z vertical',
    'LCS of cross-section': 'ZYX',
    'System of units': 'Metric',
    'National code': 'EC-Standard-EN',
  };
  const content = writeWorkbook([
    { title: 'Project', bare: true, rows: Object.entries(about) },
    { title: 'Model', bare: true, rows: Object.entries({ ...about, ...settings }) },
    ...draft.sheets(),
  ]);
  return { content, notes: draft.remarks.notes() };
}
