import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isRefusal } from '../../src-main/errors.ts';
import { openDatabase } from '../../src-main/store/database.ts';
import { MIGRATIONS, versionOf } from '../../src-main/store/migrations.ts';
import { ProjectFile } from '../../src-main/store/projectFile.ts';
import { cantilever, scratch, setSpan } from '../scratch.ts';

const FIXTURES = join(import.meta.dirname, 'fixtures');

const withSql = (sql: string) => (path: string) => new Sqlite(path).exec(sql).close();
const withBytes = (change: (bytes: Buffer) => Buffer | string) => (path: string) =>
  writeFileSync(path, change(readFileSync(path)));

const COUNTING = 'WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)';
const TRIGGER = 'CREATE TRIGGER t AFTER UPDATE ON project BEGIN DELETE FROM items; END';
const ENDLESS_VIEW = `DROP TABLE items; CREATE VIEW items AS ${COUNTING} SELECT i AS list, i AS rank, i AS value FROM n`;
const LONG_HISTORY = `${COUNTING} INSERT INTO history SELECT i, 'Step', 0, '[]' FROM n LIMIT 1001`;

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
  ['a file of no format', withSql('PRAGMA user_version = 0'), 'is not a Withy project'],
  ['a trigger', withSql(TRIGGER), 'the trigger "t" is not Withy\'s'],
  ['a view that never ends', withSql(ENDLESS_VIEW), 'the view "items" is not Withy\'s'],
  ['a virtual table', withSql('CREATE VIRTUAL TABLE v USING fts5(a)'), 'the table "v" is not Withy\'s'],
  ['a computed column', withSql('ALTER TABLE items ADD x BLOB AS (zeroblob(9))'), "is not Withy's"],
  ['a second revision', withSql('INSERT INTO project VALUES (1)'), 'revision cannot be read'],
  ['a revision at its limit', withSql('UPDATE project SET revision = 9223372036854775807'), 'revision'],
  ['stray items', withSql("INSERT INTO items VALUES ('springs', 1, '{}')"), 'belong to no list'],
  ['deep nesting', withSql(`UPDATE items SET value = '${'['.repeat(1e5)}${']'.repeat(1e5)}'`), '64 deep'],
  ['an infinite number', withSql(`UPDATE items SET value = replace(value, '[2,', '[1e999,')`), 'tip'],
  ['a counter at its limit', withSql("INSERT INTO sqlite_sequence VALUES ('history', 9e18)"), 'its history'],
  ['an endless history', withSql(LONG_HISTORY), 'its history'],
])('%s is refused and left as it was', (_, spoil, message) => {
  const at = scratch();
  ProjectFile.write(at('a.withy'), cantilever());
  spoil(at('a.withy'));
  const before = readFileSync(at('a.withy'));
  expect(() => new ProjectFile(at('a.withy'), 'write')).toThrow(message);
  expect(readFileSync(at('a.withy')).equals(before)).toBe(true);
  expect(readdirSync(at())).toEqual(['a.withy']);
});

test.each([
  ['a missing history', withSql('DROP TABLE history')],
  ['a trigger', withSql(TRIGGER)],
  [
    'a torn table of results',
    (path: string) => {
      const tables = new Sqlite(path);
      const page = tables
        .prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'results'")
        .pluck()
        .get() as number;
      tables.close();
      withBytes((bytes) => bytes.fill(0xff, (page - 1) * 4096, page * 4096))(path);
    },
  ],
])('the model can be had from a file with %s', (_, spoil) => {
  const path = scratch()('a.withy');
  ProjectFile.write(path, cantilever());
  spoil(path);
  expect(() => new ProjectFile(path, 'write')).toThrow('Its model can still be read');
  expect(ProjectFile.readModel(path)).toEqual(cantilever());
});

test('a file with changed bytes opens or is refused, and never meets a fault', () => {
  const path = scratch()('a.withy');
  const original = readFileSync(join(FIXTURES, `format-${MIGRATIONS.length}.withy`));
  const used = [...original.keys()].filter((place) => original[place] !== 0);
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat(used.length - 1)), fc.nat(255)), {
    minLength: 1,
    maxLength: 3,
  });
  let opened = 0;
  for (const change of fc.sample(changes, { seed: 5, numRuns: 150 })) {
    const bytes = Buffer.from(original);
    for (const [place, byte] of change) bytes[used[place]] = byte;
    writeFileSync(path, bytes);
    let file: ProjectFile | undefined;
    try {
      file = new ProjectFile(path, 'write');
      expect(file.summaries().filter(({ current }) => current)).toEqual([]);
      for (const { hash } of file.summaries()) file.shownBlocks(hash);
      file.travelTo(0);
      opened++;
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
    file?.close();
  }
  expect(opened).toBeGreaterThan(0);
});

test('a write-ahead log and statistics from another program are put up with', () => {
  const at = scratch();
  ProjectFile.write(at('a.withy'), cantilever());
  withSql('ANALYZE; PRAGMA journal_mode = WAL')(at('a.withy'));
  const file = new ProjectFile(at('a.withy'), 'write');
  file.edit(setSpan(3));
  expect(readdirSync(at())).toEqual(['a.withy']);
  file.close();
});

test('a journal that names another file is not played', () => {
  const at = scratch();
  ProjectFile.write(at('a.withy'), cantilever());
  writeFileSync(at('a.withy-journal'), Buffer.from('0000d9d505f920a163d7', 'hex'));
  expect(() => new ProjectFile(at('a.withy'), 'read')).toThrow('was not written by Withy');
});

/** Leaves a project with a write cut short, and its journal. */
function crashed() {
  const at = scratch();
  ProjectFile.write(at('a.withy'), cantilever());
  const crash = `
    const database = require('better-sqlite3')(process.argv[1]);
    database.exec("PRAGMA cache_size = 1; BEGIN; DELETE FROM items; UPDATE fields SET value = hex(zeroblob(1e5))");
    process.kill(process.pid, 'SIGKILL');`;
  spawnSync(process.execPath, ['-e', crash, at('a.withy')]);
  expect(readdirSync(at())).toContain('a.withy-journal');
  return at;
}

test.each(['is there', 'is gone'])('the journal of a file that %s never reaches its replacement', (state) => {
  const at = crashed();
  if (state === 'is gone') renameSync(at('a.withy'), at('moved'));
  ProjectFile.write(at('a.withy'), { ...cantilever(), title: 'New' });
  expect(readdirSync(at())).not.toContain('a.withy-journal');
  expect(ProjectFile.readModel(at('a.withy'))).toEqual({ ...cantilever(), title: 'New' });
});

test('a write that a crash cut short is rolled back', () => {
  const at = crashed();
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
  writeFileSync(at(`a.withy.format-${MIGRATIONS.length}.bak`), 'an earlier copy');
  expect(versionAfter('write', next)).toBe(next.length);
  expect(readFileSync(at(`a.withy.format-${MIGRATIONS.length}.2.bak`)).equals(original)).toBe(true);
  expect(readFileSync(at(`a.withy.format-${MIGRATIONS.length}.bak`), 'utf8')).toBe('an earlier copy');
  expect(() => openDatabase(at('a.withy'), 'read')).toThrow('newer Withy');
});

test.each(MIGRATIONS.map((_, i) => i + 1))(
  'a project of file format %i opens with its model, history and results',
  (format) => {
    const at = scratch();
    copyFileSync(join(FIXTURES, `format-${format}.withy`), at('a.withy'));
    const file = new ProjectFile(at('a.withy'), 'write');
    const model = JSON.parse(readFileSync(join(FIXTURES, 'format-1.json'), 'utf8'));
    expect(JSON.stringify(file.document)).toBe(JSON.stringify(model));

    expect(file.summaries()).toMatchObject([{ analysis: 'L', current: false, doubt: 'foreign' }]);
    expect(file.shownBlocks(file.summaries()[0].hash)).toContainEqual(
      expect.objectContaining({ kind: 'shape' }),
    );

    file.travel('redo');
    expect(file.document.title).toBe('Redone');
    file.travel('undo');
    file.travel('undo');
    expect(file.document.nodes![1].at).toEqual([2, 0, 0]);
    file.close();
  },
);
