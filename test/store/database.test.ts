import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src-main/store/database.ts';
import { MIGRATIONS, versionOf } from '../../src-main/store/migrations.ts';
import { ProjectFile } from '../../src-main/store/projectFile.ts';
import { cantilever, scratch } from '../scratch.ts';

const FIXTURES = join(import.meta.dirname, 'fixtures');

const withSql = (sql: string) => (path: string) => new Sqlite(path).exec(sql).close();
const withBytes = (change: (bytes: Buffer) => Buffer | string) => (path: string) =>
  writeFileSync(path, change(readFileSync(path)));

test.each([
  ['an empty file', withBytes(() => ''), 'is not a Withy project'],
  ['JSON', withBytes(() => JSON.stringify(cantilever())), 'give it the extension .json'],
  ['the database of another program', withSql('PRAGMA application_id = 7'), 'is not a Withy project'],
  ['a newer file', withSql('PRAGMA user_version = 99'), 'from a newer Withy (file format 99'],
  ['a newer model', withSql("UPDATE fields SET value = '99' WHERE key = 'version'"), 'from a newer Withy'],
  ['a file that was cut short', withBytes((bytes) => bytes.subarray(0, 9000)), 'is damaged'],
  ['overwritten pages', withBytes((bytes) => bytes.fill(0xff, 8192, 24576)), 'is damaged'],
  ['a missing table', withSql('DROP TABLE items'), 'is damaged'],
  ['a missing history', withSql('DROP TABLE history'), 'is damaged'],
  ['a broken row', withSql("UPDATE items SET value = '{' WHERE list = 'nodes'"), 'is damaged'],
])('%s is refused and left as it was', (_, spoil, message) => {
  const at = scratch();
  ProjectFile.write(at('a.withy'), cantilever());
  spoil(at('a.withy'));
  const before = readFileSync(at('a.withy'));
  expect(() => new ProjectFile(at('a.withy'), 'write')).toThrow(message);
  expect(readFileSync(at('a.withy')).equals(before)).toBe(true);
  expect(readdirSync(at())).toEqual(['a.withy']);
});

test('a write that a crash cut short is rolled back', () => {
  const at = scratch();
  ProjectFile.write(at('a.withy'), cantilever());
  const crash = `
    const database = require('better-sqlite3')(process.argv[1]);
    database.exec("PRAGMA cache_size = 1; BEGIN; DELETE FROM items; UPDATE fields SET value = hex(zeroblob(1e5))");
    process.kill(process.pid, 'SIGKILL');`;
  spawnSync(process.execPath, ['-e', crash, at('a.withy')]);
  expect(readdirSync(at())).toContain('a.withy-journal');
  const file = new ProjectFile(at('a.withy'), 'write');
  expect(file.document).toEqual(cantilever());
  file.close();
  expect(readdirSync(at())).toEqual(['a.withy']);
});

test('an older file is migrated in memory for reading, and beside a copy for writing', () => {
  const at = scratch();
  ProjectFile.write(at('a.withy'), cantilever());
  const original = readFileSync(at('a.withy'));
  const next = [...MIGRATIONS, 'CREATE TABLE notes (text TEXT)'];
  const versionAfter = (access: 'read' | 'write', migrations: string[]) => {
    const database = openDatabase(at('a.withy'), access, migrations);
    database.prepare('SELECT * FROM notes');
    const version = versionOf(database);
    database.close();
    return version;
  };

  expect(versionAfter('read', next)).toBe(next.length);
  expect(() => versionAfter('write', [...next, 'not SQL'])).toThrow();
  expect(readFileSync(at('a.withy')).equals(original)).toBe(true);
  expect(versionAfter('write', next)).toBe(next.length);
  expect(readFileSync(at(`a.withy.format-${MIGRATIONS.length}.bak`)).equals(original)).toBe(true);
  expect(() => openDatabase(at('a.withy'), 'read')).toThrow('newer Withy');
});

test('a project of file format 1 opens with its model, history and results', () => {
  const at = scratch();
  copyFileSync(join(FIXTURES, 'format-1.withy'), at('a.withy'));
  const file = new ProjectFile(at('a.withy'), 'write');
  const model = JSON.parse(readFileSync(join(FIXTURES, 'format-1.json'), 'utf8'));
  expect(JSON.stringify(file.document)).toBe(JSON.stringify(model));

  const [{ analysis, hash, status }] = file.summaries();
  expect([analysis, status]).toEqual(['L', 'ok']);
  const shape = file.resultPart(hash, 'blocks')!.find((block) => block.kind === 'shape')!;
  expect(shape.positions).toEqual(new Float64Array([0, 0, 0, 3, 0, 0]));

  file.travel('redo');
  expect(file.document.title).toBe('Redone');
  file.travel('undo');
  file.travel('undo');
  expect(file.document.nodes![1].at).toEqual([2, 0, 0]);
  file.close();
});
