/** The sheets of a workbook in the Structural Analysis Format (SAF 2.2, saf.guide), with their units. */
import type { Note } from '../../../src-shared/exchange.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import type { CategoryName, Duration } from '../../../src-shared/model/categories.ts';
import { parseUnit } from '../../../src-shared/units/parse.ts';
import type { Quantity } from '../../../src-shared/units/quantities.ts';
import { unitNamed } from '../../../src-shared/units/symbols.ts';
import { andMore } from '../../../src-shared/wording.ts';
import type { Refusal } from '../../errors.ts';
import {
  faultAt,
  inCell,
  numberReader,
  SI,
  simplified,
  splitHeading,
  textIn,
  wordsIn,
} from '../tables/sheet.ts';
import type { ReadCell, Row, Sheet } from '../tables/sheet.ts';

/** The metric and the imperial unit of each kind of column. */
export const SAF_UNITS = {
  length: ['m', 'ft'],
  sectionLength: ['mm', 'in'],
  sectionArea: ['m2', 'ft2'],
  secondMoment: ['m4', 'ft4'],
  angle: ['deg', 'deg'],
  rotation: ['mrad', 'deg'],
  force: ['kN', 'kip'],
  moment: ['kNm', 'kipft'],
  lineLoad: ['kN/m', 'kip/ft'],
  stress: ['MPa', 'ksi'],
  density: ['kg/m3', 'lb/ft3'],
  expansion: ['1/K', '1/°F'],
  temperature: ['°C', '°F'],
  stiffness: ['MN/m', 'kip/ft'],
  rotationalStiffness: ['MNm/rad', 'kipft/deg'],
} satisfies Partial<Record<Quantity, [string, string]>>;

export type Measure = keyof typeof SAF_UNITS;

/** In the order of our degrees of freedom: the column that says how each is held, and that of its spring. */
export const RESTRAINTS = ['ux', 'uy', 'uz', 'fix', 'fiy', 'fiz'].map((name, k) => ({
  name,
  spring: `Stiffness ${['X', 'Y', 'Z', 'Fix', 'Fiy', 'Fiz'][k]}`,
  measure: (k < 3 ? 'stiffness' : 'rotationalStiffness') as Measure,
}));

export const MOTIONS = ['X', 'Y', 'Z', 'Rx', 'Ry', 'Rz'] as const;
export const BEHAVIOURS = {
  beam: 'Standard',
  truss: 'Axial force only',
  cable: 'Tension only',
  strut: 'Compression only',
} as const;

/** The types of a variable load group that each category stands for. */
export const LOAD_TYPES: Record<CategoryName, string[]> = {
  permanent: [],
  imposed: ['Domestic', 'Offices'],
  assembly: ['Congregation', 'Shopping'],
  storage: ['Storage'],
  roof: ['Roofs'],
  snow: ['Snow'],
  snowHigh: ['Snow'],
  wind: ['Wind'],
  temperature: ['Temperature'],
};

export const SAF_DURATIONS: Record<Duration, string> = {
  instantaneous: 'Instantaneous',
  short: 'Short',
  medium: 'Medium',
  long: 'Long',
  permanent: 'Long',
};

const MOST_NAMED = 8;

/** Gathers what could not be carried: one note for each reason, with the names that it holds for. */
export class Remarks {
  private readonly names = new Map<string, { kind: Note['kind']; names: Set<string> }>();

  add(kind: Note['kind'], reason: string, name?: string): undefined {
    const remark = this.names.get(reason) ?? { kind, names: new Set() };
    if (name !== undefined) remark.names.add(name);
    this.names.set(reason, remark);
  }

  notes(): Note[] {
    return [...this.names].map(([reason, { kind, names }]) => {
      const more = andMore(names.size, MOST_NAMED);
      const listed = names.size > 0 ? `: ${[...names].slice(0, MOST_NAMED).join(', ')}${more}` : '';
      return { kind, text: `${reason}${listed}.` };
    });
  }
}

type Columns = Map<string, { index: number; symbol?: string }>;

/** One row of a sheet. Columns are named as in the specification, without their units. Numbers come out in SI. */
export class Entry {
  private readonly sheet: Sheet;
  private readonly row: Row;
  private readonly columns: Columns;
  private readonly imperial: boolean;

  constructor(sheet: Sheet, row: Row, columns: Columns, imperial: boolean) {
    this.sheet = sheet;
    this.row = row;
    this.columns = columns;
    this.imperial = imperial;
  }

  get name(): string {
    return this.text('Name');
  }

  private cell(column: string): ReadCell {
    return this.row.cells[this.columns.get(simplified(column))?.index ?? -1];
  }

  fault(column: string, cause: string): Refusal {
    return faultAt(this.sheet, this.row, column, cause);
  }

  has(column: string): boolean {
    return this.cell(column) !== undefined;
  }

  /** The numbers of the columns such as "Multiplier 1", "Multiplier 2". */
  numbered(column: string): string[] {
    const start = simplified(column);
    return [...this.columns.keys()].flatMap((name) =>
      name.startsWith(start) ? name.slice(start.length) : [],
    );
  }

  text(column: string, fallback?: string): string {
    const text = inCell(this.sheet, this.row, column, () => textIn(this.cell(column))) || fallback;
    if (text === undefined) throw this.fault(column, 'It needs a value.');
    return text;
  }

  list(column: string): string[] {
    return this.text(column, '')
      .split(';')
      .flatMap((name) => name.trim() || []);
  }

  choice<const Value extends string>(column: string, values: readonly Value[], fallback?: Value): Value {
    const text = this.text(column, fallback);
    const value = values.find((each) => simplified(each) === simplified(text));
    if (value === undefined) throw this.fault(column, `"${text}" is not one of ${values.join(', ')}.`);
    return value;
  }

  /** A unit in the heading counts before that of the workbook's system. */
  private read(column: string, cells: ReadCell[], measure?: Measure): number[] {
    const symbol = this.columns.get(simplified(column))?.symbol;
    const row = { ...this.row, cells };
    return inCell(this.sheet, row, column, () => {
      const usual = measure ? unitNamed(SAF_UNITS[measure][Number(this.imperial)]) : SI;
      const unit = measure && symbol ? parseUnit(symbol, measure) : usual;
      const numberIn = numberReader(
        this.sheet,
        [row],
        cells.map((_, index) => ({ index, heading: column })),
      );
      return cells.map((cell) => numberIn(cell, measure ?? 'number', unit));
    });
  }

  number(column: string, measure?: Measure, fallback?: number): number {
    return this.has(column) || fallback === undefined
      ? this.read(column, [this.cell(column)], measure)[0]
      : fallback;
  }

  /** Nothing for an empty cell or a zero, which programs write for what they do not know. */
  given(column: string, measure?: Measure): number | undefined {
    return this.number(column, measure, 0) || undefined;
  }

  /** Such as "200; 100" or "(0;0;-5)". */
  numbers(column: string, measure: Measure): number[] {
    const parts = this.text(column)
      .replace(/^\(|\)$|;$/g, '')
      .split(';');
    return this.read(column, parts, measure);
  }

  vector(column: string, measure: Measure): Vector {
    const values = this.numbers(column, measure);
    if (values.length !== 3) throw this.fault(column, 'A vector has three numbers, as in (0;0;-5).');
    return [values[0], values[1], values[2]];
  }

  coordinates(): Vector {
    const [x, y, z] = [...'XYZ'].map((axis) => this.number(`Coordinate ${axis}`, 'length'));
    return [x, y, z];
  }
}

/** A workbook as it is read. It knows which of its sheets have not been asked for. */
export class SafBook {
  readonly remarks = new Remarks();
  private readonly sheets: readonly Sheet[];
  private readonly asked = new Set<Sheet>();

  constructor(sheets: readonly Sheet[]) {
    this.sheets = sheets;
  }

  private sheet(title: string): Sheet | undefined {
    const sheet = this.sheets.find((each) => simplified(each.title) === simplified(title));
    if (sheet) this.asked.add(sheet);
    return sheet;
  }

  /** A property of the sheet "Model" or "Project", which run downwards. */
  property(title: string, name: string): Entry {
    const sheet = this.sheet(title) ?? { place: title, title, rows: [] };
    const row = sheet.rows.find(({ cells }) => simplified(wordsIn(cells[0])) === simplified(name));
    return new Entry(
      sheet,
      row ?? { number: 1, cells: [] },
      new Map([[simplified(name), { index: 1 }]]),
      false,
    );
  }

  /** One that the specification requires. Where it is missing, the first value is assumed. */
  setting<const Value extends string>(name: string, values: readonly Value[]): Value {
    const entry = this.property('Model', name);
    if (!entry.has(name))
      this.remarks.add('assumed', `The workbook lacks "${name}", so it is taken as ${values[0]}`);
    return entry.choice(name, values, values[0]);
  }

  entries(title: string): Entry[] {
    const sheet = this.sheet(title);
    if (!sheet || sheet.rows.length === 0) return [];
    const at = sheet.rows.findIndex(({ cells }) =>
      cells.some((cell) => simplified(wordsIn(cell)) === 'name'),
    );
    if (at < 0) throw faultAt(sheet, sheet.rows[0], undefined, 'The heading "Name" is missing.');
    const columns: Columns = new Map();
    sheet.rows[at].cells.forEach((cell, index) => {
      const heading = wordsIn(cell).replace(/\(\s*(X;\s*Y;\s*Z|n)\s*\)/i, '');
      const { name, symbol } = splitHeading(heading.trim());
      if (name && columns.has(simplified(name)))
        throw faultAt(sheet, sheet.rows[at], name, 'This column is there twice.');
      columns.set(simplified(name), { index, symbol });
    });
    const imperial = this.setting('System of units', ['Metric', 'Imperial']) === 'Imperial';
    const [own, others] = [imperial, !imperial].map((system) =>
      Object.values(SAF_UNITS).map((pair) => pair[Number(system)]),
    );
    if ([...columns.values()].some(({ symbol = '' }) => others.includes(symbol) && !own.includes(symbol)))
      this.remarks.add(
        'assumed',
        'Units in headings count, although the workbook names the other system of units',
        title,
      );
    return sheet.rows.slice(at + 1).map((row) => new Entry(sheet, row, columns, imperial));
  }

  /** By name, which must be unique. */
  named(title: string): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    for (const entry of this.entries(title)) {
      if (entries.has(entry.name)) throw entry.fault('Name', `"${entry.name}" is there twice.`);
      entries.set(entry.name, entry);
    }
    return entries;
  }

  unread(): Sheet[] {
    return this.sheets.filter((sheet) => !this.asked.has(sheet) && sheet.rows.length > 1);
  }
}

/** What the cell names among `items`. */
export function referred<Item>(
  entry: Entry,
  column: string,
  items: ReadonlyMap<string, Item>,
  name = entry.text(column),
): Item {
  if (!items.has(name)) throw entry.fault(column, `There is no "${name}" in the workbook.`);
  return items.get(name) as Item;
}
