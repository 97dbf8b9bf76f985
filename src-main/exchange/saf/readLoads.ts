/** Reads the load cases, loads and combinations of a SAF workbook. */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import { between, type Vector } from '../../../src-shared/geometry/vector.ts';
import { categoryNamed } from '../../../src-shared/model/categories.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import {
  defined,
  namer,
  tidyVector,
  type Written,
  type WrittenLoad,
} from '../../../src-shared/modelling/part.ts';
import { simplified } from '../tables/sheet.ts';
import type { Curve, Piece, Space } from './readMembers.ts';
import {
  LOAD_TYPES,
  MOTIONS,
  referred,
  SAF_DURATIONS,
  type Entry,
  type Measure,
  type Remarks,
  type SafBook,
} from './sheets.ts';

export interface Structure {
  space: Space;
  curves: Map<string, Curve>;
  /** By their names in the workbook. Nothing for one that was left out. */
  supports: Map<string, Written<'supports'> | undefined>;
  /** Whether the top of a section lies towards its member's z. */
  topIsZ: boolean;
}

type LoadReader = (entry: Entry, structure: Structure, remarks: Remarks) => WrittenLoad[] | undefined;

const MOST_REPEATS = 10_000;
/** A position may pass the member's end by this fraction, as a rounded length or that of an arc does. */
const SLACK = 2e-3;

const isLocal = (entry: Entry): boolean => entry.choice('Coordinate system', ['Global', 'Local']) === 'Local';
const isReversed = (entry: Entry): boolean =>
  entry.choice('Origin', ['From start', 'From end']) === 'From end';

/** A position or a spacing in metres. A relative one is a fraction, whatever unit its heading has. */
const metresOf = (entry: Entry, column: string, { length }: Curve): number =>
  entry.choice('Coordinate definition', ['Absolute', 'Relative']) === 'Relative'
    ? entry.number(column) * length
    : entry.number(column, 'length');

/** Metres from the member's start. */
function positionOf(entry: Entry, column: string, curve: Curve, beyond = 0): number {
  const [along, { length }] = [metresOf(entry, column, curve) + beyond, curve];
  if (along < -SLACK * length || along > (1 + SLACK) * length)
    throw entry.fault(column, 'The load lies off its member.');
  const within = Math.min(length, Math.max(0, along));
  return isReversed(entry) ? length - within : within;
}

const fractionOf = ({ from, to }: Piece, along: number): number =>
  Number(((along - from) / (to - from)).toFixed(13));

/** From a direction and a value, or from a vector. */
function vectorOf(entry: Entry, suffix: string, measure: Measure): Vector {
  const direction = entry.choice('Direction', ['X', 'Y', 'Z', 'Mx', 'My', 'Mz', 'Vector']);
  if (direction === 'Vector') return entry.vector(`Vector${suffix}`, measure);
  const value = entry.number(`Value${suffix}`, measure);
  const [x, y, z] = [...'xyz'].map((axis) => (direction.toLowerCase().endsWith(axis) ? value : 0));
  return [x, y, z];
}

const pointLoads =
  (key: 'force' | 'moment'): LoadReader =>
  (entry, { space, curves }, remarks) => {
    const [given, local] = [vectorOf(entry, '', key), isLocal(entry)];
    const global = tidyVector(toGlobal(space.axes, given));
    if (entry.choice('Force action', ['In node', 'On beam']) === 'In node') {
      referred(entry, 'Reference node', space.nodes);
      if (local)
        remarks.add('assumed', 'Loads in the local axes of a node act in the global ones', entry.name);
      return [{ type: 'nodal', node: entry.text('Reference node'), [key]: global }];
    }
    const curve = referred(entry, 'Reference member', curves);
    if (curve.pieces.length === 0) return [];
    const count = Math.max(1, entry.number('Repeat', undefined, 1));
    if (!Number.isInteger(count) || count > MOST_REPEATS)
      throw entry.fault('Repeat', `It must be a whole number up to ${MOST_REPEATS}.`);
    return Array.from({ length: count }, (_, i) => {
      const along = positionOf(entry, 'Position x', curve, i && i * metresOf(entry, 'Delta x', curve));
      const piece = curve.pieces.find(({ to }) => along <= to) as Piece;
      const value = local ? { axes: 'local' as const, [key]: tidyVector(given) } : { [key]: global };
      return { type: 'point', member: piece.member.id, at: fractionOf(piece, along), ...value };
    });
  };

/** The member of a load along one. Nothing, if the load is on something else. */
function loadedCurve(entry: Entry, curves: Structure['curves'], remarks: Remarks): Curve | undefined {
  if (simplified(entry.text('Force action')) !== 'onbeam') {
    return remarks.add('skipped', 'Loads on edges and ribs were left out', entry.name);
  }
  const curve = referred(entry, 'Member', curves);
  return curve.pieces.length > 0 ? curve : undefined;
}

const lineLoads: LoadReader = (entry, { space, curves }, remarks) => {
  const curve = loadedCurve(entry, curves, remarks);
  if (!curve) return undefined;
  if (
    entry.choice('Extent', ['Full', 'Span'], 'Full') === 'Span' &&
    curve.pieces.length + curve.internal.length > 1
  ) {
    return remarks.add('skipped', 'Loads on one span of a member with several were left out', entry.name);
  }
  if (['ey', 'ez'].some((axis) => entry.given(`Eccentricity ${axis}`, 'sectionLength'))) {
    remarks.add(
      'skipped',
      'Eccentric line loads act on the axes of their members, without their moments',
      entry.name,
    );
  }
  const uniform = entry.choice('Distribution', ['Uniform', 'Trapez']) === 'Uniform';
  const local = isLocal(entry);
  const projected = entry.choice('Location', ['Length', 'Projection'], 'Length') === 'Projection';
  if (local && projected) throw entry.fault('Location', 'A load in local axes cannot be projected.');
  const [first, last] = [' 1', uniform ? ' 1' : ' 2']
    .map((suffix) => vectorOf(entry, suffix, 'lineLoad'))
    .map((value) => (local ? value : toGlobal(space.axes, value)));
  if (projected && first.filter((part, k) => part !== 0 || last[k] !== 0).length > 1) {
    remarks.add('assumed', 'Each component of a projected vector load is projected by itself', entry.name);
  }
  const [near, far] = ['Start point', 'End point'].map((column) => positionOf(entry, column, curve));
  if (near === far) return remarks.add('skipped', 'Line loads of no length were left out', entry.name);
  const valueAt = (along: number): [number, number, number] =>
    tidyVector(between(first, last, (along - near) / (far - near)));
  return curve.pieces.flatMap((piece) => {
    const [low, high] = [Math.max(piece.from, Math.min(near, far)), Math.min(piece.to, Math.max(near, far))];
    const [from, to] = [fractionOf(piece, low), fractionOf(piece, high)];
    if (from >= to) return [];
    return defined<WrittenLoad>({
      type: 'distributed',
      member: piece.member.id,
      axes: local ? 'local' : projected ? 'projected' : undefined,
      start: valueAt(low),
      end: uniform ? undefined : valueAt(high),
      from: from === 0 ? undefined : from,
      to: to === 1 ? undefined : to,
    });
  });
};

/** The specification does not settle which side is the left, nor how four faces make the centre's warming. */
const temperatures: LoadReader = (entry, { curves, topIsZ }, remarks) => {
  const curve = loadedCurve(entry, curves, remarks);
  if (!curve) return undefined;
  const [near, far] = ['Start point', 'End point'].map((column) => positionOf(entry, column, curve));
  if (Math.abs(far - near) < (1 - SLACK) * curve.length) {
    return remarks.add('skipped', 'Temperature loads on part of a member were left out', entry.name);
  }
  const onAll = (values: object): WrittenLoad[] =>
    curve.pieces.map(({ member }) => ({ type: 'temperature', member: member.id, ...values }));
  if (entry.choice('Variation', ['Constant', 'Linear']) === 'Constant')
    return onAll({ change: entry.number('deltaT', 'temperature') });
  const [left, right, top, bottom] = [...'LRTB'].map((face) => entry.number(`Temp${face}`, 'temperature'));
  const { section } = curve;
  const depth = !section || section.shape === 'general' ? undefined : 'd' in section ? section.d : section.h;
  if (!depth || left !== right || Math.abs(top + bottom - 2 * left) > 1e-6) {
    return remarks.add(
      'skipped',
      'Temperature loads that vary other than from top to bottom of a known shape were left out',
      entry.name,
    );
  }
  if (!topIsZ && top !== bottom)
    return remarks.add(
      'skipped',
      'Temperature gradients across sections whose axes are not ZYX were left out',
      entry.name,
    );
  return onAll({ change: left, gradientZ: (top - bottom) / depth });
};

const settlements: LoadReader = (entry, { supports }, remarks) => {
  const support = referred(entry, 'Point support', supports);
  if (!support)
    return remarks.add(
      'skipped',
      'Deformations of supports that were left out were left out too',
      entry.name,
    );
  const k = MOTIONS.indexOf(entry.choice('Direction', MOTIONS));
  const value =
    k < 3 ? entry.number('Translation value', 'sectionLength') : entry.number('Rotation value', 'rotation');
  if (!support.fixed?.includes(DOFS[k])) throw entry.fault('Direction', 'The support is not rigid that way.');
  return [{ type: 'displacement', node: support.node, values: { [DOFS[k]]: value } }];
};

const LOAD_SHEETS: Record<string, LoadReader> = {
  StructuralPointAction: pointLoads('force'),
  StructuralPointMoment: pointLoads('moment'),
  StructuralCurveAction: lineLoads,
  StructuralCurveActionThermal: temperatures,
  StructuralPointSupportDef: settlements,
};

type ReadCase = Written<'loadCases'> & { loads: WrittenLoad[] };

/** The key whose value, or one of whose values, is this text. */
const keyFor = <Key extends string>(table: Record<Key, string | string[]>, text: string): Key | undefined =>
  (Object.keys(table) as Key[]).find((key) => [table[key]].flat().map(simplified).includes(simplified(text)));

function loadCaseOf(entry: Entry, groups: Map<string, Entry>, remarks: Remarks): ReadCase {
  const [id, group] = [entry.name, groups.get(entry.text('Load group', ''))];
  const action = simplified(entry.text('Action type', ''));
  const type = simplified(entry.text('Load type', ''));
  // A group of seismic, moving or fire loads may have a load type too, which then means nothing.
  const isVariable =
    action === 'variable' && simplified(group?.text('Load group type', 'Variable') ?? '') === action;
  const variable = isVariable ? keyFor(LOAD_TYPES, group?.text('Load type', '') ?? '') : undefined;
  const category = action === 'permanent' ? action : variable;
  if (!category)
    remarks.add('skipped', 'Load cases whose action has no category enter no generated combination', id);
  else if (
    variable &&
    /exclusive/i.test(group?.text('Relation', '') ?? '') !== !!categoryNamed(variable).patterns
  ) {
    remarks.add(
      'assumed',
      'In generated combinations, the category says which cases exclude one another, not the load group',
      group?.name,
    );
  }
  if (['prestress', 'dynamic', 'moving', 'seismic', 'fire'].includes(type))
    remarks.add(
      'assumed',
      'Prestress, dynamic, moving, seismic and fire cases hold only their listed loads, as static ones',
      id,
    );
  if (variable === 'snow') remarks.add('assumed', 'Snow is that of a site up to 1,000 m', id);
  return defined<ReadCase>({
    id,
    category,
    duration: variable && keyFor(SAF_DURATIONS, entry.text('Duration', '')),
    loads: type === 'selfweight' ? [{ type: 'selfWeight' }] : [],
  });
}

export function readLoadCases(book: SafBook, structure: Structure): Map<string, ReadCase> {
  const groups = book.named('StructuralLoadGroup');
  const cases = new Map(
    [...book.named('StructuralLoadCase')].map(([id, entry]) => [id, loadCaseOf(entry, groups, book.remarks)]),
  );
  for (const [title, read] of Object.entries(LOAD_SHEETS)) {
    for (const entry of book.entries(title)) {
      referred(entry, 'Load case', cases).loads.push(...(read(entry, structure, book.remarks) ?? []));
    }
  }
  return cases;
}

/** Only those that list their own factors. The others are rules, from which a program makes combinations. */
export function readCombinations(
  book: SafBook,
  cases: ReadonlyMap<string, { id: string }>,
): Written<'combinations'>[] {
  const entries = book.named('StructuralLoadCombination');
  const fresh = namer([...cases.keys(), ...entries.keys()].map((id) => ({ id })));
  return [...entries].flatMap(([id, entry]) => {
    const type = simplified(entry.text('Type', ''));
    if (type === 'envelope' || /national/i.test(entry.text('Category', ''))) {
      return (
        book.remarks.add(
          'skipped',
          'Envelopes, and combinations according to a national standard, were left out',
          id,
        ) ?? []
      );
    }
    const factors = new Map<string, number>();
    for (const n of entry.numbered('Load case name').filter((each) => entry.has(`Load case name ${each}`))) {
      const loadCase = referred(entry, `Load case name ${n}`, cases).id;
      const factor = entry.number(`Load factor ${n}`) * entry.number(`Multiplier ${n}`, undefined, 1);
      factors.set(loadCase, Number(((factors.get(loadCase) ?? 0) + factor).toPrecision(15)));
    }
    if (type === '')
      book.remarks.add('assumed', 'Combinations without a type are plain sums, not envelopes', id);
    if (type === 'nonlinear')
      book.remarks.add(
        'assumed',
        'Nonlinear combinations are plain sums. Give them a nonlinear analysis',
        id,
      );
    if (cases.has(id))
      book.remarks.add('assumed', 'Combinations with the name of a load case have another', id);
    return { id: cases.has(id) ? fresh(`${id} combination`) : id, factors: Object.fromEntries(factors) };
  });
}
