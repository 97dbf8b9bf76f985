/** Changes to the rows of a table, from a paste or from typing, and the place of whatever is refused. */
import type { ListName, ModelDocument } from '../../src-shared/model/model.ts';
import { describeProblem, valueAt, type Problem } from '../../src-shared/model/problems.ts';
import { TOTAL } from '../../src-shared/tables/cells.ts';
import { messageOf } from '../../src-shared/wording.ts';
import { withId } from '../editing/references.ts';
import { itemLabel, variantsOf } from '../editing/schemas.ts';
import { starter } from '../editing/starters.ts';
import { parseCell, slotOf, withText } from './cells.ts';
import { faultAt, type Line, type Pasted, type Target } from './clipboard.ts';
import type { Column, Slot } from './columns.ts';
import { itemOf, OWNER, rowsOf, withRows, type Row, type Sheet } from './sheets.ts';

export interface Outcome {
  document: ModelDocument;
  added: number;
  changed: number;
  /** Words a fault that the model's check has found in `document`. */
  describe(problem: Problem): string;
}

const isId = ({ path }: Column): boolean => path[0] === 'id';
const isTag = ({ tag }: Sheet, { path }: Column): boolean => path[0] === tag;

/** In another type, numbers mean something else. What a row is called and refers to does not. */
function ofType(sheet: Sheet, row: Row, tag: unknown): Row {
  const kept = sheet.columns.filter(
    (column) => column.slots.has(tag) && (isId(column) || column.refersTo || column.path[0] === OWNER),
  );
  const keys = new Set(kept.map(({ path }) => path[0]));
  return {
    ...Object.fromEntries(Object.entries(row).filter(([key]) => keys.has(key))),
    [sheet.tag as string]: tag,
  };
}

/** No value is made up: a new row has what its line gives, and the defaults. */
function withLine(sheet: Sheet, given: Row, line: Line, { targets, readingOf }: Pasted): Row {
  let row = given;
  const cells = targets.flatMap((target, i) =>
    target && i < line.cells.length ? [[target, line.cells[i]] as const] : [],
  );
  const tagFirst = cells.sort(([a], [b]) => Number(isTag(sheet, b.column)) - Number(isTag(sheet, a.column)));
  if (
    sheet.tag &&
    row[sheet.tag] === undefined &&
    !(cells[0] && isTag(sheet, cells[0][0].column) && cells[0][1].trim())
  ) {
    throw faultAt(line.number, 'Type', 'A new row needs a type.');
  }
  for (const [target, text] of tagFirst) {
    const { column } = target;
    try {
      const reading = column.kind === 'number' ? readingOf(text, target) : undefined;
      const next = withText(sheet, row, column, text, reading);
      row = isTag(sheet, column) && next !== row ? ofType(sheet, row, next[sheet.tag as string]) : next;
    } catch (error) {
      throw faultAt(line.number, column.label, messageOf(error));
    }
  }
  return row;
}

/** Gives the numbers after the greatest that any id ends in, under the name of the last. */
function idsAfter(sheet: Sheet, rows: readonly Row[]): () => string {
  const ids = rows.map(({ id }) => String(id));
  const stem =
    ids.at(-1)?.replace(/\d+$/, '') ??
    { nodes: '', members: 'm' }[sheet.id as string] ??
    `${itemLabel(sheet.id as ListName)} `;
  let last = ids.reduce((most, id) => Math.max(most, Number(/\d{1,9}$/.exec(id)?.[0] ?? 0)), 0);
  return () => `${stem}${++last}`;
}

/** Gives the place of the row that has a line's key. Supports and masses may share a node, and pair off in order. */
function finder(rows: readonly Row[], { column }: Target, cell: number): (line: Line) => number | undefined {
  const keyOf = (text: unknown): string => String(text).trim().normalize();
  const places = Map.groupBy(rows.keys(), (place) => keyOf(valueAt(rows[place], column.path)));
  const firstLines = new Map<string, number>();
  return ({ number, cells }) => {
    const key = keyOf(cells[cell] ?? '');
    if (key === '') throw faultAt(number, column.label, 'It cannot be empty.');
    if (isId(column) && firstLines.has(key)) {
      throw faultAt(number, column.label, `"${key}" is in row ${firstLines.get(key)} too.`);
    }
    if (isId(column) && !places.has(key) && TOTAL.test(key)) {
      throw faultAt(number, column.label, `"${key}" looks like a line of totals. Leave it out.`);
    }
    firstLines.set(key, number);
    return places.get(key)?.shift();
  };
}

/** Such as `Row 3, column "Section"`. */
function describer(document: ModelDocument, sheet: Sheet, lineOf: Map<unknown, number>): Outcome['describe'] {
  const depth = sheet.id === 'loads' ? 4 : 2;
  return (problem) => {
    const item = valueAt(document, problem.path.slice(0, depth));
    const line = lineOf.get(item);
    if (line === undefined) return describeProblem(problem);
    const inner = problem.path.slice(depth);
    const column = sheet.columns.find(
      (each) =>
        inner.length > 0 &&
        slotOf(sheet, item as Row, each) &&
        each.path.every((key, i) => i >= inner.length || key === inner[i]),
    );
    return faultAt(line, column?.label, problem.cause).message;
  };
}

/**
 * Lines that bring an id replace the row that has it. Others replace the rows at `places`, in order. Whatever
 * is left over is added.
 * @throws naming the row and the column.
 */
export function withPasted(
  given: ModelDocument,
  sheet: Sheet,
  pasted: Pasted,
  places: readonly number[],
): Outcome {
  const old = rowsOf(given, sheet.id);
  const rows = [...old];
  const keyCell = pasted.targets.findIndex((target) => target && target.column === sheet.key);
  const find = keyCell < 0 ? undefined : finder(old, pasted.targets[keyCell] as Target, keyCell);
  const nextId = !find && sheet.key && isId(sheet.key) ? idsAfter(sheet, old) : undefined;
  const lineOf = new Map<unknown, number>();
  let [next, changed] = [0, 0];
  for (const line of pasted.lines) {
    // Among cells that were copied from a column, an empty line is an empty cell.
    const empty = line.cells.every((cell) => cell.trim() === '');
    if (empty && (find || pasted.headed || next >= places.length)) continue;
    const place = find ? find(line) : places.at(next++);
    const row = withLine(
      sheet,
      place === undefined ? (nextId ? { id: nextId() } : {}) : old[place],
      line,
      pasted,
    );
    if (sheet.id === 'loads' && row[OWNER] === undefined)
      throw faultAt(line.number, 'Load case', 'It cannot be empty.');
    if (place !== undefined && row !== old[place]) changed++;
    rows[place ?? rows.length] = row;
    lineOf.set(itemOf(sheet.id, row), line.number);
  }
  const added = rows.length - old.length;
  const document = added + changed > 0 ? withRows(given, sheet.id, rows) : given;
  return { document, added, changed, describe: describer(document, sheet, lineOf) };
}

/** Changes each of the rows at `places`. */
export function withEach(
  document: ModelDocument,
  sheet: Sheet,
  places: Iterable<number>,
  change: (row: Row) => Row,
): ModelDocument {
  const old = rowsOf(document, sheet.id);
  const rows = [...old];
  for (const place of places) rows[place] = change(old[place]);
  return rows.every((row, i) => row === old[i]) ? document : withRows(document, sheet.id, rows);
}

/**
 * Types one text into a column of several rows. A new id takes the references along, and another type brings
 * starting values.
 * @throws with the cause.
 */
export function withTyped(
  document: ModelDocument,
  sheet: Sheet,
  places: readonly number[],
  column: Column,
  text: string,
): ModelDocument {
  if (isId(column) && sheet.id !== 'loads') {
    if (places.length > 1) throw new Error('Each row needs an id of its own.');
    return withId(document, sheet.id, places[0], text.trim());
  }
  if (column.path[0] === OWNER && text.trim() === '') throw new Error('It cannot be empty.');
  if (!isTag(sheet, column))
    return withEach(document, sheet, places, (row) => withText(sheet, row, column, text));
  const tag = parseCell(text, column, column.slots.get(undefined) as Slot);
  const variant = variantsOf(sheet.schema).find((each) => each.tag === tag);
  if (!variant) throw new Error('It cannot be empty.');
  return withEach(document, sheet, places, (previous) => {
    if (previous[sheet.tag as string] === tag) return previous;
    const fresh = starter(variant.schema, { document, path: [sheet.id], previous }) as Row;
    return sheet.id === 'loads' ? { [OWNER]: previous[OWNER], ...fresh } : fresh;
  });
}
