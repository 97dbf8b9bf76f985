/** Opens and creates the SQLite file of a project. A file that is refused is left as it was. */
import { closeSync, copyFileSync, openSync, readSync, rmSync } from 'node:fs';
import Sqlite, { type Database } from 'better-sqlite3';
import { codeOf, Refusal } from '../errors.ts';
import { accessing, replaceFile } from '../files.ts';
import { APPLICATION_ID, migrate, MIGRATIONS, versionOf } from './migrations.ts';

export type Access = 'read' | 'write';

export const damaged = (path: string, detail: string): Refusal =>
  new Refusal(`${path} is damaged (${detail}). Go back to an earlier copy of it.`);

/** Runs `action` on a project's tables, and words any failure for the user. */
export function onTables<Value>(access: Access, path: string, action: () => Value): Value {
  return accessing(access, path, () => {
    try {
      return action();
    } catch (error) {
      if (/^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(codeOf(error)) || error instanceof SyntaxError) {
        throw damaged(path, (error as Error).message);
      }
      throw error;
    }
  });
}

/** Reads the header by hand, because SQLite may write to a file merely on opening it. */
function checkHeader(path: string, newest: number): void {
  const header = Buffer.alloc(100);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  if (header.toString('latin1', 0, 15) !== 'SQLite format 3' || header.readUInt32BE(68) !== APPLICATION_ID) {
    const hint = header.toString().trimStart().startsWith('{')
      ? 'If it is a model in JSON, give it the extension .json.'
      : 'Choose a .withy file that Withy saved, or a .json model.';
    throw new Refusal(`${path} is not a Withy project. ${hint}`);
  }
  const version = header.readUInt32BE(60);
  if (version > newest) {
    throw new Refusal(
      `${path} is from a newer Withy (file format ${version}; this one reads ${newest}). Update Withy to open it.`,
    );
  }
}

/** The default rollback journal is kept: unlike a write-ahead log, it is gone at rest and works over a network. */
export function connect(path: string): Database {
  const database = new Sqlite(path, { fileMustExist: true, timeout: 3000 });
  database.pragma('trusted_schema = OFF');
  return database;
}

/** An older file is migrated: in memory for reading, and in place, beside a copy of the original, for writing. */
export function openDatabase(path: string, access: Access, migrations = MIGRATIONS): Database {
  return onTables('read', path, () => {
    checkHeader(path, migrations.length);
    let database = connect(path);
    try {
      if (database.pragma('quick_check(1)', { simple: true }) !== 'ok')
        throw damaged(path, 'its tables are torn');
      const version = versionOf(database);
      if (version < migrations.length) {
        if (access === 'write') copyFileSync(path, `${path}.format-${version}.bak`);
        else {
          const image = database.serialize();
          database.close();
          database = new Sqlite(image);
        }
        migrate(database, migrations);
      }
      if (access === 'read') database.pragma('query_only = ON');
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  });
}

/** A journal left by a crash belongs to the file that is replaced, and would be played into the new one. */
function replaceDatabase(path: string, make: (draft: string) => void): void {
  replaceFile(path, make);
  rmSync(`${path}-journal`, { force: true });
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
