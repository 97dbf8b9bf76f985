/** Opens and creates the SQLite file of a project. A file that is refused is left as it was. */
import { closeSync, copyFileSync, existsSync, lstatSync, openSync, realpathSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { messageOf } from '../../src-shared/wording.ts';
import { codeOf, Refusal } from '../errors.ts';
import { accessing, clearDrafts, replaceFile } from '../files.ts';
import { checkHeader, checkJournal, checkTables, Damage } from './inspect.ts';
import { migrate, MIGRATIONS, versionOf } from './migrations.ts';

export type Access = 'read' | 'write';

export class DamagedFile extends Refusal {
  constructor(path: string, cause: unknown, wayOn: string) {
    super(`${path} is damaged (${messageOf(cause)}). ${wayOn}`, { cause });
  }
}

/** Runs `action` on a project's tables, and words any failure for the user. */
export function onTables<Value>(
  access: Access,
  path: string,
  action: () => Value,
  wayOn = 'Go back to an earlier copy of it.',
): Value {
  return accessing(access, path, () => {
    try {
      return action();
    } catch (error) {
      if (error instanceof Damage || /^SQLITE_(CORRUPT|NOTADB|ERROR|CONSTRAINT)/.test(codeOf(error)))
        throw new DamagedFile(path, error, wayOn);
      throw error;
    }
  });
}

/** The default rollback journal is kept: unlike a write-ahead log, it is gone at rest and works over a network. */
export function connect(path: string): Database {
  const database = new Sqlite(resolve(path), { fileMustExist: true, timeout: 3000 });
  try {
    database.pragma('trusted_schema = OFF');
    database.pragma('cell_size_check = ON');
    database.pragma('foreign_keys = ON');
    // Deleting the journal is what commits an edit, so that has to reach the disk as well.
    database.pragma('synchronous = EXTRA');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** No earlier copy is ever replaced. */
function migrateBesideCopy(database: Database, path: string, migrations: readonly string[]): void {
  const stem = `${path}.format-${versionOf(database)}`;
  let copy = `${stem}.bak`;
  for (let n = 2; lstatSync(copy, { throwIfNoEntry: false }); n++) copy = `${stem}.${n}.bak`;
  try {
    replaceFile(copy, (draft) => copyFileSync(path, draft));
    accessing('write', path, () => migrate(database, migrations));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(
      `${path} has an older file format, and could not be updated. ${error.message} Open a copy of it in another folder.`,
    );
  }
}

/**
 * An older file is migrated: in memory for reading, and in place, beside a copy of the original, for writing.
 * With `only`, just those tables are checked, and nothing is migrated.
 */
export function openDatabase(
  path: string,
  access: Access,
  migrations = MIGRATIONS,
  only?: readonly string[],
): Database {
  return onTables('read', path, () => {
    checkHeader(path, migrations.length);
    checkJournal(realpathSync(path));
    let database = connect(path);
    try {
      checkTables(database, migrations, only);
      // Another program may have turned on a write-ahead log, which would keep edits outside the file.
      if (access === 'write' && database.pragma('journal_mode', { simple: true }) === 'wal')
        accessing('write', path, () => database.pragma('journal_mode = DELETE'));
      if (versionOf(database) < migrations.length && !only) {
        if (access === 'write') migrateBesideCopy(database, path, migrations);
        else {
          const image = database.serialize();
          database.close();
          database = new Sqlite(image);
          migrate(database, migrations);
        }
      }
      if (access === 'read') database.pragma('query_only = ON');
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  });
}

/**
 * A journal left by a crash belongs to the file that is replaced, and would be played into the new one. It is
 * played into the old one first, so that a crash at any moment leaves one of the two whole.
 */
function settleJournal(path: string): void {
  const target = existsSync(path) ? realpathSync(path) : path;
  if (!existsSync(`${target}-journal`)) return;
  checkJournal(target);
  try {
    const old = connect(target);
    try {
      old.exec('BEGIN IMMEDIATE; ROLLBACK');
    } finally {
      old.close();
    }
  } catch (error) {
    // A file that is gone or damaged has nothing to lose. One that is in use has.
    if (codeOf(error) === 'SQLITE_BUSY') throw error;
  }
  rmSync(`${target}-journal`, { force: true });
}

function replaceDatabase(path: string, make: (draft: string) => void): void {
  clearDrafts(dirname(path));
  replaceFile(path, (draft) => {
    make(draft);
    settleJournal(path);
  });
}

export function createDatabase(path: string, fill: (database: Database) => void): void {
  replaceDatabase(path, (draft) => {
    closeSync(openSync(draft, 'w'));
    const database = connect(draft);
    try {
      database.pragma('auto_vacuum = FULL');
      database.transaction(() => {
        migrate(database, MIGRATIONS);
        fill(database);
      })();
    } finally {
      database.close();
    }
  });
}

export function copyDatabase(database: Database, path: string): void {
  replaceDatabase(path, (draft) => database.prepare('VACUUM INTO ?').run(draft));
}
