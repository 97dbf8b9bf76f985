/** What a project file must pass before it is used. It may come from anyone, and from any program. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import Sqlite, { type Database } from 'better-sqlite3';
import { LIMITS } from '../../src-shared/limits.ts';
import { Refusal } from '../errors.ts';
import { APPLICATION_ID, migrate, versionOf } from './migrations.ts';

/** The tables are not as Withy leaves them. The message says how, in a clause. */
export class Damage extends Error {}

/** It ends a journal that names another file, which SQLite would then read and may delete. */
const JOURNAL_MARK = 'd9d505f920a163d7';

function bytesOf(path: string, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, bytes, 0, length, position);
  } finally {
    closeSync(descriptor);
  }
  return bytes;
}

export function checkJournal(path: string): void {
  const journal = `${path}-journal`;
  const found = statSync(journal, { throwIfNoEntry: false });
  if (
    found &&
    (!found.isFile() || bytesOf(journal, Math.max(0, found.size - 8), 8).toString('hex') === JOURNAL_MARK)
  )
    throw new Refusal(`${journal} was not written by Withy. Move it away, and try again.`);
}

/** Reads the header by hand, because SQLite may write to a file merely on opening it. */
export function checkHeader(path: string, newest: number): void {
  if (!statSync(path).isFile()) throw new Refusal(`Cannot read ${path}: it is not an ordinary file.`);
  const header = bytesOf(path, 0, 100);
  const version = header.readUInt32BE(60);
  if (
    header.toString('latin1', 0, 15) !== 'SQLite format 3' ||
    header.readUInt32BE(68) !== APPLICATION_ID ||
    version === 0
  ) {
    const hint = header.toString().trimStart().startsWith('{')
      ? 'If it is a model in JSON, give it the extension .json.'
      : 'Choose a .withy file that Withy saved, or a .json model.';
    throw new Refusal(`${path} is not a Withy project. ${hint}`);
  }
  if (version > newest) {
    throw new Refusal(
      `${path} is from a newer Withy (file format ${version}; this one reads ${newest}). Update Withy to open it.`,
    );
  }
}

interface Definition {
  type: string;
  name: string;
  owner: string;
  sql: string | null;
}

/** Statistics that a tool has gathered do no harm. */
const definitionsOf = (database: Database): Definition[] =>
  database
    .prepare<[], Definition>(
      `SELECT type, name, tbl_name AS owner, sql FROM sqlite_schema WHERE ifnull(sql, '') NOT IN
         ('CREATE TABLE sqlite_stat1(tbl,idx,stat)', 'CREATE TABLE sqlite_stat4(tbl,idx,neq,nlt,ndlt,sample)')`,
    )
    .all();

/**
 * Triggers, views, virtual tables and computed columns are code, which a query or even SQLite's own check would
 * run. So the definitions come first, and must be Withy's to the letter. With `only`, others are left unread.
 */
export function checkTables(
  database: Database,
  migrations: readonly string[],
  only?: readonly string[],
): void {
  const model = new Sqlite(':memory:');
  migrate(model, migrations.slice(0, versionOf(database)));
  const [expected, found] = [model, database].map((one) =>
    // Reading fires no trigger.
    definitionsOf(one).filter(
      ({ type, owner }) => !only || (only.includes(String(owner).toLowerCase()) && type !== 'trigger'),
    ),
  );
  model.close();
  const lackedBy = (others: Definition[]) => (one: Definition) =>
    !others.some(({ type, name, sql }) => type === one.type && name === one.name && sql === one.sql);
  const named = ({ type, name }: Definition): string => `the ${type} "${String(name).slice(0, 60)}"`;
  const [foreign, missing] = [found.find(lackedBy(expected)), expected.find(lackedBy(found))];
  if (foreign) throw new Damage(`${named(foreign)} is not Withy's`);
  if (missing) throw new Damage(`${named(missing)} is missing`);
  for (const scope of only ?? [1]) {
    if (database.pragma(`quick_check(${scope})`, { simple: true }) !== 'ok')
      throw new Damage('its tables are torn');
  }
}

function nestsBeyond(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const children: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return depth === 0 || children.some((child) => nestsBeyond(child, depth - 1));
}

/** The JSON of a row. */
export function parsed(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Damage('a row cannot be read');
  }
  if (text.length > 2 * LIMITS.nesting && nestsBeyond(value, LIMITS.nesting))
    throw new Damage(`a row is nested more than ${LIMITS.nesting} deep`);
  return value;
}
