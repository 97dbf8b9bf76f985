/** The tables of a model: one for each of its lists, and one for the loads of all load cases. */
import type { z } from 'zod';
import { load } from '../../src-shared/model/loads.ts';
import { LIST_NAMES, type ListName, type ModelDocument } from '../../src-shared/model/model.ts';
import { didYouMean } from '../../src-shared/suggest.ts';
import { itemsOf } from '../editing/documents.ts';
import { itemSchema, listLabel } from '../editing/schemas.ts';
import { layoutOf, type Column, type Layout } from './columns.ts';

export type SheetId = ListName | 'loads';

export const SHEET_IDS: SheetId[] = LIST_NAMES.flatMap((list) =>
  list === 'loadCases' ? [list, 'loads'] : [list],
);

export const sheetLabel = (id: SheetId): string => (id === 'loads' ? 'Loads' : listLabel(id));

/** An item as it is written. A load also has the key `OWNER`. */
export type Row = Record<string, unknown>;

export const OWNER = 'loadCase';

export interface Sheet extends Layout {
  id: SheetId;
  schema: z.ZodType;
  /** The column by which a pasted row finds the row that it replaces. */
  key?: Column;
}

export function sheetOf(id: SheetId, loadCases: readonly { id: string }[] = []): Sheet {
  const schema = id === 'loads' ? load : itemSchema(id);
  const cases = loadCases.map((loadCase) => loadCase.id);
  const { columns, tag } = layoutOf(schema, cases);
  if (id !== 'loads') return { id, schema, columns, tag, key: columns[0] };
  const slot = { required: true, removable: [], choices: cases.map((name) => [name, name] as const) };
  const slots = new Map([...columns[0].slots.keys()].map((each) => [each, slot]));
  const owner: Column = { label: 'Load case', field: 'Load case', path: [OWNER], kind: 'choice', slots };
  return { id, schema, tag, columns: [owner, ...columns] };
}

/** Both ways between a load and its row, so that a load which is left alone stays the same object. */
const rowOfLoad = new WeakMap<object, Row>();
const loadOfRow = new WeakMap<Row, object>();

function asRow(item: object, owner: string): Row {
  const known = rowOfLoad.get(item);
  if (known?.[OWNER] === owner) return known;
  const row = { [OWNER]: owner, ...item };
  rowOfLoad.set(item, row);
  loadOfRow.set(row, item);
  return row;
}

/** The item that stands for a row in a document made by `withRows`. */
export function itemOf(id: SheetId, row: Row): object {
  if (id !== 'loads') return row;
  const item = loadOfRow.get(row) ?? Object.fromEntries(Object.entries(row).filter(([key]) => key !== OWNER));
  loadOfRow.set(row, item);
  return item;
}

export const rowsOf = (document: ModelDocument, id: SheetId): Row[] =>
  id === 'loads'
    ? (document.loadCases ?? []).flatMap((owner) => (owner.loads ?? []).map((item) => asRow(item, owner.id)))
    : itemsOf(document, id);

/** @throws where a load names no load case of the model. */
export function withRows(document: ModelDocument, id: SheetId, rows: readonly Row[]): ModelDocument {
  if (id !== 'loads') return { ...document, [id]: rows };
  const owned = Map.groupBy(rows, (row) => row[OWNER] as string);
  const names = (document.loadCases ?? []).map((owner) => owner.id);
  for (const name of owned.keys()) {
    if (!names.includes(name)) throw new Error(`There is no load case "${name}".${didYouMean(name, names)}`);
  }
  const loadCases = document.loadCases?.map((owner) => {
    const loads = (owned.get(owner.id) ?? []).map((row) => itemOf(id, row));
    const same =
      loads.length === (owner.loads?.length ?? 0) && loads.every((item, i) => item === owner.loads?.[i]);
    return same ? owner : { ...owner, loads };
  });
  return { ...document, loadCases } as ModelDocument;
}
