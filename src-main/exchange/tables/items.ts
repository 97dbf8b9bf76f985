/** Turns the rows under a table's headings into items of the model. */
import { LENGTH_UNITS, type LengthUnit, type Note } from '../../../src-shared/exchange.ts';
import { valueAt, type Path } from '../../../src-shared/model/problems.ts';
import { didYouMean } from '../../../src-shared/suggest.ts';
import { nameIn, TOTAL, WHOLE_WITH_POINT } from '../../../src-shared/tables/cells.ts';
import type { Key } from '../../../src-shared/tables/keys.ts';
import { parseUnit } from '../../../src-shared/units/parse.ts';
import { unitOf, type Quantity, type Unit } from '../../../src-shared/units/quantities.ts';
import { meaningsOf, sameKind } from '../../../src-shared/units/symbols.ts';
import type { Header, Heading } from './headings.ts';
import { faultAt, filledIn, inCell, numberReader, SI, simplified, splitHeading } from './sheet.ts';
import { textIn, wordsIn, type ReadCell, type Row, type Sheet } from './sheet.ts';

export interface ReadItem {
  item: Record<string, unknown>;
  sheet: Sheet;
  row: Row;
  headings: Heading[];
}

const isNumeric = ({ keys, entry }: Heading): boolean =>
  entry !== undefined || keys.some(({ kind }) => kind === 'number');

/** Any key is an ordinary one, `__proto__` too. */
function put(item: object, path: Path, value: unknown): void {
  const [key, ...rest] = path;
  const child = rest.length === 0 ? value : (valueAt(item, [key]) ?? (typeof rest[0] === 'number' ? [] : {}));
  Object.defineProperty(item, key, { value: child, enumerable: true, writable: true, configurable: true });
  if (rest.length > 0) put(child as object, rest, value);
}

function choiceOf(text: string, { choices = [] }: Key): string {
  const choice =
    choices.find(([value]) => value === text) ??
    choices.find((names) => names.some((name) => simplified(name) === simplified(text)));
  if (choice) return choice[0];
  const values = choices.map(([value]) => value);
  throw new Error(`"${text}" is not one of ${values.join(', ')}.${didYouMean(text, values)}`);
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error('This column takes JSON, and the cell is not valid as such.');
  }
}

/** The value of any cell but a number's. */
function valueOf(cell: ReadCell, key: Key): unknown {
  const text = textIn(cell);
  switch (key.kind) {
    case 'text':
      return nameIn(text);
    case 'choice':
      return choiceOf(nameIn(text), key);
    case 'boolean':
      if (/^(true|yes|1|wahr|vrai)$/i.test(text)) return true;
      if (/^(false|no|0|falsch|faux)$/i.test(text)) return false;
      throw new Error(`Write true or false, not "${text}".`);
    case 'flags':
      return text.startsWith('[')
        ? jsonIn(text)
        : text.match(/[^\s,;]+/g)?.map((word) => choiceOf(word, key));
    case 'names':
      return text.startsWith('[') ? jsonIn(text) : text.split(';').flatMap((name) => name.trim() || []);
    default:
      return typeof cell === 'string' ? jsonIn(text) : cell;
  }
}

/** The units of a row that holds nothing else, as some programs write under the headings. A dash is none. */
function unitsIn(row: Row | undefined, headings: Heading[]): (string | undefined)[] | undefined {
  const symbols = headings.map(({ index }) => {
    const text = wordsIn(row?.cells[index]);
    return splitHeading(/^[[(]/.test(text) ? text : `[${text}]`).symbol;
  });
  const given = symbols.filter((symbol, i) => symbol !== undefined && isNumeric(headings[i])) as string[];
  const areUnits = given.every((symbol) => !/^\d+$/.test(symbol) && meaningsOf(symbol).length > 0);
  const dashes = row !== undefined && filledIn(row).every((cell) => /^\[?[-–]+\]?$/.test(wordsIn(cell)));
  if (dashes) return [];
  return given.length > 0 && areUnits ? symbols : undefined;
}

const UNIT_IN_TITLE =
  /(?:\bin |\bunits?\W+|[[(])(mm|cm|ft|feet|inch(?:es)?|millimet\w+|kN|kips?|MPa|GPa)(?!\w)/i;

/** A unit in a title could hold for any of the columns, so it is not applied, and must not be overlooked. */
function checkTitles(sheet: Sheet, { at, headings }: Header): void {
  const measured = headings.filter(({ keys }) =>
    keys.some(({ quantity }) => quantity && unitOf(quantity).symbol),
  );
  if (measured.length === 0 || measured.some(({ symbol }) => symbol)) return;
  for (const row of sheet.rows.slice(0, at)) {
    const unit = UNIT_IN_TITLE.exec(filledIn(row).map(wordsIn).join(' '))?.[1];
    if (!unit) continue;
    const cause = `This speaks of ${unit}, but the headings have no units, which means SI. Put them there, as in "x [mm]".`;
    throw faultAt(sheet, row, undefined, cause);
  }
}

/** A column without a unit is SI, which is seldom meant where its neighbour of the same kind names another. */
function noteBareColumns(
  sheet: Sheet,
  headings: Heading[],
  given: (heading: Heading) => boolean,
  notes: Note[],
): void {
  const measured = headings.filter(({ keys }) => keys[0].quantity && unitOf(keys[0].quantity).symbol);
  const quantityOf = ({ keys }: Heading): Quantity => keys[0].quantity as Quantity;
  for (const bare of measured.filter((heading) => !given(heading))) {
    const unit = unitOf(quantityOf(bare));
    const other = measured.find(
      ({ symbol }) => symbol && meaningsOf(symbol).some((one) => one.size !== 1 && sameKind(one, unit)),
    );
    const text = other
      ? `"${bare.heading}" has no unit, and so is in SI, unlike "${other.heading}".`
      : quantityOf(bare) === 'angle' &&
        `"${bare.heading}" has no unit, and so is in radians. For degrees, add [deg].`;
    if (text) notes.push({ kind: 'assumed', text: `${sheet.place}: ${text}` });
  }
}

/** The rows that hold items. Under no heading, a cell of a text file means that its row is out of step. */
function bodyOf(sheet: Sheet, { table, at, headings }: Header, first: number, notes: Note[]): Row[] {
  const skipped = (text: string): void =>
    void notes.push({ kind: 'skipped', text: `${sheet.place}: ${text}` });
  const indices = new Set(headings.map(({ index }) => index));
  const read = headings.filter(({ keys }) => keys.length > 0);
  const repeats = ({ cells }: Row): boolean =>
    read.every(({ index, heading }) => wordsIn(cells[index]) === heading);
  const rows = sheet.rows.slice(first).filter((row) => read.length === 1 || !repeats(row));
  const unheaded = new Set<number>();
  for (const row of rows) {
    row.cells.forEach((cell, index) => {
      if (cell === undefined || indices.has(index)) return;
      if (!sheet.delimiter || index < headings[0].index) return void unheaded.add(index + 1);
      const hint = sheet.delimiter === ',' ? ' Is a decimal comma taken for the end of a cell?' : '';
      throw faultAt(sheet, row, undefined, `Cell ${index + 1}, "${wordsIn(cell)}", has no heading.${hint}`);
    });
  }
  for (const column of unheaded) skipped(`Column ${column} has no heading, and was not read.`);
  for (const { heading, keys, continues } of headings) {
    if (keys.length === 0 && !continues)
      skipped(`The column "${heading}" is not a key of ${table}, and was not read.`);
  }
  const above = sheet.rows.slice(0, at).find((row) => filledIn(row).length >= Math.max(3, read.length));
  if (above) skipped(`Row ${above.number} stands above the headings, and was not read.`);
  const last = rows.at(-1);
  if (
    (table === 'nodes' || table === 'members') &&
    last?.cells.some((cell) => typeof cell === 'string' && TOTAL.test(cell.trim()))
  ) {
    skipped(`Row ${last.number} is a total, and was not read.`);
    rows.pop();
  }
  if (rows.some(({ hidden }) => hidden))
    notes.push({ kind: 'assumed', text: `${sheet.place}: Hidden rows were read too.` });
  return rows.filter(({ cells }) => read.some(({ index }) => cells[index] !== undefined));
}

/** `lengthUnit` is that of lengths whose headings name none. */
export function itemsIn(
  sheet: Sheet,
  header: Header,
  lengthUnit: LengthUnit | undefined,
  notes: Note[],
): ReadItem[] {
  const units = unitsIn(sheet.rows[header.at + 1], header.headings);
  const all = header.headings.map((heading, i) => {
    if (units?.[i] && heading.symbol && units[i] !== heading.symbol) {
      throw faultAt(
        sheet,
        sheet.rows[header.at + 1],
        heading.heading,
        `${units[i]} is not the unit in the heading.`,
      );
    }
    return { ...heading, symbol: heading.symbol ?? units?.[i] };
  });
  if (!lengthUnit) checkTitles(sheet, { ...header, headings: all });
  const rows = bodyOf(sheet, header, header.at + (units ? 2 : 1), notes);
  // A tag says what the other cells of its row mean, so it is read first.
  const headings = all
    .filter(({ keys }) => keys.length > 0)
    .sort((a, b) => a.keys[0].when.length - b.keys[0].when.length);
  const numberIn = numberReader(sheet, rows, headings.filter(isNumeric), notes);

  const chosenUnit = ({ quantity = 'number' }: Key): Unit | undefined =>
    lengthUnit && sameKind(unitOf(quantity), unitOf('length'))
      ? { ...SI, size: LENGTH_UNITS[lengthUnit] }
      : undefined;
  const unitFor = ({ symbol }: Heading, key: Key): Unit =>
    symbol ? parseUnit(symbol, key.quantity ?? 'number') : (chosenUnit(key) ?? SI);
  const hasUnit = ({ symbol, keys }: Heading): boolean => Boolean(symbol ?? chosenUnit(keys[0]));
  noteBareColumns(
    sheet,
    headings.filter(({ keys }) => keys[0].kind === 'number'),
    hasUnit,
    notes,
  );
  const items = rows.map((row): ReadItem => ({ item: {}, sheet, row, headings }));
  for (const heading of headings) {
    const { index, keys, entry } = heading;
    const rest = all.slice(all.indexOf(heading) + 1);
    const more = rest.slice(
      0,
      rest.concat(heading).findIndex(({ continues }) => !continues),
    );
    const known = new Map<Key, Unit>();
    const pointed = rows.every(
      ({ cells }) => cells[index] === undefined || WHOLE_WITH_POINT.test(`${cells[index]}`),
    );
    for (const { item, row } of items) {
      inCell(sheet, row, heading.heading, () => {
        let cell = row.cells[index];
        if (cell === undefined) {
          if (keys[0].required) throw new Error('The cell is empty.');
          return;
        }
        for (const next of more)
          if (row.cells[next.index] !== undefined) cell = `${cell}${row.cells[next.index]}`;
        const key = keys.find(({ when }) => when.every(({ path, tag }) => valueAt(item, path) === tag));
        if (!key) {
          const { path } = keys[0].when.at(-1) as Key['when'][number];
          const tag = valueAt(item, path);
          throw new Error(
            tag ? `"${tag}" has no such key. Leave the cell empty.` : `This needs "${path.join('.')}".`,
          );
        }
        if (key.kind !== 'number' && entry === undefined) {
          if (heading.symbol && key.kind === 'json')
            throw new Error('JSON is always in SI. Remove the unit.');
          const whole = pointed && key.kind === 'text' ? `${cell}`.replace(WHOLE_WITH_POINT, '$1') : cell;
          return put(item, key.path, valueOf(whole, key));
        }
        if (!known.has(key))
          known.set(
            key,
            inCell(sheet, sheet.rows[header.at], heading.heading, () => unitFor(heading, key)),
          );
        const value = numberIn(cell, key.quantity ?? 'number', known.get(key));
        put(item, entry === undefined ? key.path : [...key.path, entry], value);
        // The parts of a vector that are left out are zero, as in a load with `force.z` alone.
        const vector = valueAt(item, key.path.slice(0, -1));
        if (Array.isArray(vector) && /[xyz]$/.test(key.name)) for (let k = 0; k < 3; k++) vector[k] ??= 0;
      });
    }
  }
  return items;
}
