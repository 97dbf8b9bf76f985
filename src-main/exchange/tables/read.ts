/** Reads a model, or a part of one, from CSV files and workbooks. */
import type { ImportOptions, Note } from '../../../src-shared/exchange.ts';
import { LIMITS, LIST_LIMITS, occurrences, pastLimit } from '../../../src-shared/limits.ts';
import { emptyDocument, type ModelDocument } from '../../../src-shared/model/model.ts';
import { ModelError, type Path } from '../../../src-shared/model/problems.ts';
import { checkForm } from '../../../src-shared/model/validate.ts';
import { OWNER, type TableName } from '../../../src-shared/tables/keys.ts';
import { Refusal } from '../../errors.ts';
import type { Imported, InputFile } from '../contract.ts';
import { mergeDocuments, type Part } from '../merge.ts';
import { isSaf, readSaf } from '../saf/read.ts';
import { readCsv } from './csv.ts';
import { headerOf, likeness, tableNamed, type Header } from './headings.ts';
import { itemsIn, type ReadItem } from './items.ts';
import { isWorkbook, readWorkbook } from './readWorkbook.ts';
import { faultAt, filledIn, type Sheet } from './sheet.ts';

type Tables = Map<TableName, ReadItem[]>;

const EXPECTED = 'Nodes have the headings id, x, y, z, and members id, start, end.';

/** A sheet may hold several tables, each under its name in brackets, such as `[nodes]`. */
function sectionsOf(sheet: Sheet): Sheet[] {
  const sections: Sheet[] = [{ ...sheet, rows: [] }];
  for (const row of sheet.rows) {
    const [first, second] = filledIn(row);
    const title = second === undefined && typeof first === 'string' && /^\[(\w+)\]$/.exec(first.trim())?.[1];
    if (title && tableNamed(title)) sections.push({ ...sheet, title, rows: [] });
    else sections[sections.length - 1].rows.push(row);
  }
  return sections.filter(({ rows }) => rows.length > 0);
}

const senseOf = (sheet: Sheet): number =>
  sectionsOf(sheet).reduce((sum, section) => sum + likeness(section), 0);

/** Loads are shared among their cases, and so have no limit of their own. */
function checkLength({ place }: Sheet, { table }: Header, items: number): void {
  const most = LIST_LIMITS.get(table) ?? LIMITS.items;
  if (table !== 'loads' && items > most) throw new Refusal(`${place} has ${pastLimit(most, table)}.`);
}

/** Rows that can only be headings, units or a total. */
const SPARE_ROWS = 3;

/** Judges a text of one table by its start and its count of lines, since splitting them all takes seconds. */
function checkAhead(start: Sheet, text: string): void {
  if (text.length < 2 * LIMITS.items || /^\W?\[\w+\]/m.test(text)) return;
  const header = headerOf(start);
  if (header)
    checkLength(start, header, occurrences(text, /\n[^\n\w]*\w/, LIMITS.rows) - header.at - SPARE_ROWS);
}

function checkIds(items: readonly ReadItem[]): void {
  const seen = new Map<unknown, ReadItem>();
  for (const read of items.filter(({ item }) => item.id !== undefined)) {
    const first = seen.get(read.item.id);
    if (first) {
      const where = `${first.sheet.place === read.sheet.place ? '' : `${first.sheet.place}, `}row ${first.row.number}`;
      throw faultAt(read.sheet, read.row, undefined, `The id "${read.item.id}" is in ${where} already.`);
    }
    seen.set(read.item.id, read);
  }
}

/** Only its form is checked, since it may refer to items elsewhere. A fault is traced back to its cell. */
function checkCells(document: object, origins: Map<unknown, ReadItem>): void {
  try {
    checkForm(document);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const [{ path, cause }] = error.problems;
    let [value, origin, rest]: [unknown, ReadItem | undefined, Path] = [
      document,
      origins.get(document),
      path,
    ];
    path.forEach((key, depth) => {
      value = (value as Record<string, unknown> | undefined)?.[key];
      if (origins.has(value)) [origin, rest] = [origins.get(value), path.slice(depth + 1)];
    });
    if (!origin) throw error;
    const name = rest.join('.');
    const column = origin.headings.find(({ keys }) => keys.some((key) => key.path.join('.') === name));
    throw faultAt(origin.sheet, origin.row, column?.heading ?? (name || undefined), cause);
  }
}

function documentOf(tables: Tables): ModelDocument {
  const document: Record<string, unknown> = emptyDocument();
  const origins = new Map<unknown, ReadItem>();
  for (const [table, items] of tables) {
    checkIds(items);
    for (const read of items) origins.set(read.item, read);
    if (table !== 'model' && table !== 'loads') document[table] = items.map(({ item }) => item);
  }
  const [own, second] = tables.get('model') ?? [];
  if (second) throw faultAt(second.sheet, second.row, undefined, 'The table "model" has one row only.');
  if (own) origins.set(Object.assign(document, own.item), own);
  // A load case that only the loads name is made.
  const cases = new Map(tables.get('loadCases')?.map(({ item }) => [item.id, item]));
  for (const { item } of tables.get('loads') ?? []) {
    const owner = cases.get(item[OWNER]) ?? { id: item[OWNER] };
    cases.set(owner.id, owner);
    delete item[OWNER];
    if (Array.isArray((owner.loads ??= []))) (owner.loads as object[]).push(item);
  }
  if (cases.size > 0) document.loadCases = [...cases.values()];
  checkCells(document, origins);
  return document as ModelDocument;
}

function addTables(
  name: string,
  sheets: Sheet[],
  options: ImportOptions,
  tables: Tables,
  notes: Note[],
): void {
  let [found, count] = [false, 0];
  for (const sheet of sheets.flatMap(sectionsOf)) {
    const header = headerOf(sheet);
    if (!header) {
      const cause = `No row has the headings of a table of the model. ${EXPECTED}`;
      if (tableNamed(sheet.title) && sheet.title.toLowerCase() !== 'model')
        throw new Refusal(`${sheet.place}: ${cause}`);
      notes.push({
        kind: 'skipped',
        text: `${sheet.place} has no headings of a table of the model, and was not read.`,
      });
      continue;
    }
    checkLength(sheet, header, sheet.rows.length - header.at - SPARE_ROWS);
    const items = itemsIn(sheet, header, options.lengthUnit, notes);
    const [earlier] = tables.get(header.table) ?? [];
    if (earlier && earlier.item.id === undefined)
      notes.push({
        kind: 'assumed',
        text: `${sheet.place}: Its ${header.table} are added to those of ${earlier.sheet.place}.`,
      });
    tables.set(header.table, (tables.get(header.table) ?? []).concat(items));
    [found, count] = [true, count + items.length];
  }
  if (!found) throw new Refusal(`${name}: No row has the headings of a table of the model. ${EXPECTED}`);
  if (count === 0) throw new Refusal(`${name} has headings, but no rows under them.`);
}

/** A file is known by what it holds: text, a workbook of our tables, or a SAF workbook. */
export function readTables(files: InputFile[], options: ImportOptions = {}): Imported {
  const [tables, notes, parts]: [Tables, Note[], Part[]] = [new Map(), [], []];
  for (const file of files) {
    const sheets = isWorkbook(file)
      ? readWorkbook(file)
      : [readCsv(file, senseOf, options.encoding, notes, checkAhead)];
    if (isSaf(sheets) && options.lengthUnit)
      throw new Refusal(`${file.name} is a SAF workbook, which has its own units.`);
    if (isSaf(sheets)) parts.push({ name: file.name, document: readSaf(file.name, sheets, notes) });
    else addTables(file.name, sheets, options, tables, notes);
  }
  if (tables.size > 0) parts.push({ name: 'the tables', document: documentOf(tables) });
  return { document: mergeDocuments(parts) as ModelDocument, notes };
}
