/** A model document as rows: one for each top-level key, and one for each item of its lists. */
import type { Database } from 'better-sqlite3';
import { surveyJson } from '../../src-shared/jsonSurvey.ts';
import { LIMITS, pastLimit } from '../../src-shared/limits.ts';
import { Refusal } from '../errors.ts';
import { Damage, parsed } from './inspect.ts';

/** The rank of each item of each list, in order. */
export type Ranks = ReadonlyMap<string, readonly number[]>;

export interface StoredDocument {
  document: object;
  ranks: Ranks;
}

export const NOTHING_STORED: StoredDocument = { document: {}, ranks: new Map() };

export const MODEL_TABLES = ['fields', 'items'];

const MOST_FIELDS = 1000;

/** It holds for reading and for writing, so that Withy never writes a file that it would not open. */
function checkSize(database: Database): void {
  const [pages, pageSize] = ['page_count', 'page_size'].map(
    (name) => database.pragma(name, { simple: true }) as number,
  );
  if (pages * pageSize <= LIMITS.modelMegabytes * 1e6) return;
  const bytes = database.prepare<[], number>(
    `SELECT (SELECT total(octet_length(key) + ifnull(octet_length(value), 0)) FROM fields)
       + (SELECT total(octet_length(value)) FROM items)`,
  );
  if ((bytes.pluck().get() ?? 0) > LIMITS.modelMegabytes * 1e6)
    throw new Refusal(`A project cannot hold a model of more than ${LIMITS.modelMegabytes} MB.`);
}

export function readDocument(database: Database): StoredDocument {
  checkSize(database);
  const count = (rows: string): number =>
    database.prepare(`SELECT count(*) FROM ${rows}`).pluck().get() as number;
  if (count('fields') > MOST_FIELDS) throw new Damage(`its model has more than ${MOST_FIELDS} keys`);
  if (count('items WHERE list NOT IN (SELECT key FROM fields WHERE value IS NULL)') > 0)
    throw new Damage('some items belong to no list');
  let room: number = LIMITS.values;
  const checkRoom = (values: number): void => {
    if (values > room) throw new Refusal(`The project's model has ${pastLimit(LIMITS.values, 'values')}.`);
  };
  const counted = (text: string): unknown => {
    const { values, past } = surveyJson(text);
    if (past) throw new Refusal(`The project's model is too large. ${past.cause}`);
    checkRoom(values);
    room -= values;
    return parsed(text);
  };
  checkRoom(count('items'));
  const fields = database.prepare<[], { key: string; value: string | null }>(
    'SELECT key, value FROM fields ORDER BY position',
  );
  const items = database.prepare<[string], { rank: number; value: string }>(
    'SELECT rank, value FROM items WHERE list = ? ORDER BY rank',
  );
  const ranks = new Map<string, number[]>();
  const entries = fields.all().map(({ key, value }): [string, unknown] => {
    if (value !== null) return [key, counted(value)];
    const rows = items.all(key);
    ranks.set(
      key,
      rows.map(({ rank }) => rank),
    );
    return [key, rows.map((row) => counted(row.value))];
  });
  return { document: Object.fromEntries(entries), ranks };
}

/** For each item, the rank of the row that it can stay in, or NaN. Edits share the items that they leave alone. */
function keptRanks(items: unknown[], oldItems: unknown[], oldRanks: readonly number[]): number[] {
  const shift = oldItems.length - items.length;
  const inPlace = (i: number): number =>
    items[i] === oldItems[i] ? oldRanks[i] : items[i] === oldItems[i + shift] ? oldRanks[i + shift] : NaN;
  // Only the items that have moved need an index.
  const rankOf = new Map<unknown, number>();
  oldItems.forEach(
    (item, i) => item === items[i] || item === items[i - shift] || rankOf.set(item, oldRanks[i]),
  );
  let last = -Infinity;
  return items.map((item, i) => {
    const rank = rankOf.get(item) ?? inPlace(i);
    return rank > last ? (last = rank) : NaN;
  });
}

/** Spreads the missing ranks between their neighbours. Gives nothing if there is no room left. */
function filledRanks(kept: readonly number[]): number[] | undefined {
  const ranks = [...kept];
  for (let start = 0; start < ranks.length; start++) {
    let end = start;
    while (Number.isNaN(ranks[end])) end++;
    const gaps = end - start + 1;
    const low = ranks[start - 1] ?? (ranks[end] ?? gaps) - gaps;
    const high = ranks[end] ?? low + gaps;
    for (let i = start; i < end; i++) ranks[i] = low + ((high - low) * (i - start + 1)) / gaps;
    start = end;
  }
  return ranks.every((rank, i) => i === 0 || rank > ranks[i - 1]) ? ranks : undefined;
}

function writeList(
  database: Database,
  list: string,
  items: unknown[],
  oldItems: unknown[],
  oldRanks: readonly number[],
): readonly number[] {
  if (items === oldItems) return oldRanks;
  const kept = keptRanks(items, oldItems, oldRanks);
  const ranks = filledRanks(kept);
  if (!ranks) return writeList(database, list, items, [], oldRanks);

  const staying = kept.filter((rank) => !Number.isNaN(rank));
  const remove = database.prepare('DELETE FROM items WHERE list = ? AND rank = ?');
  let next = 0;
  for (const rank of oldRanks) {
    if (rank === staying[next]) next++;
    else remove.run(list, rank);
  }
  const insert = database.prepare('INSERT INTO items VALUES (?, ?, ?)');
  items.forEach((item, i) => {
    if (Number.isNaN(kept[i])) insert.run(list, ranks[i], JSON.stringify(item));
  });
  return ranks;
}

/** Writes the rows in which `document` differs from what is stored. Call it inside a transaction. */
export function writeDocument(database: Database, document: object, stored: StoredDocument): StoredDocument {
  const fields = new Map<string, unknown>(Object.entries(document));
  const oldFields = new Map<string, unknown>(Object.entries(stored.document));
  const remove = database.prepare('DELETE FROM fields WHERE key = ?');
  for (const key of oldFields.keys()) if (!fields.has(key)) remove.run(key);
  const put = database.prepare(
    `INSERT INTO fields VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET position = excluded.position, value = excluded.value
     WHERE position != excluded.position OR value IS NOT excluded.value`,
  );
  [...fields].forEach(([key, value], i) =>
    put.run(key, i, Array.isArray(value) ? null : JSON.stringify(value)),
  );

  const ranks = new Map<string, readonly number[]>();
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  for (const key of new Set([...fields.keys(), ...oldFields.keys()])) {
    const [items, oldItems] = [fields.get(key), oldFields.get(key)].map(listOf);
    ranks.set(key, writeList(database, key, items, oldItems, stored.ranks.get(key) ?? []));
  }
  checkSize(database);
  return { document, ranks };
}
