/** The tables of a project file. `user_version` counts the migrations that a file has had. */
import { hash } from 'node:crypto';
import type { Database } from 'better-sqlite3';

/** "Wthy" in ASCII. */
export const APPLICATION_ID = 0x57746879;

/** To change the tables, append a migration and add a fixture. One that has been released never changes. */
export const MIGRATIONS: readonly string[] = [
  `
  -- Rises with each change to the model, so that a program notices when another has made one.
  CREATE TABLE project (revision INTEGER NOT NULL) STRICT;
  INSERT INTO project VALUES (0);

  -- The top-level keys of the model, as JSON. A list has no value here: its entries are in items.
  CREATE TABLE fields (key TEXT PRIMARY KEY, position INTEGER NOT NULL, value TEXT) STRICT;

  -- Ranks give the order, and leave room between them, so that an insertion moves no other row.
  CREATE TABLE items (
    list TEXT NOT NULL,
    rank REAL NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (list, rank)
  ) STRICT, WITHOUT ROWID;

  -- The commands undo a step that is done, and redo one that is undone.
  CREATE TABLE history (
    step INTEGER PRIMARY KEY AUTOINCREMENT,
    label TEXT NOT NULL,
    undone INTEGER NOT NULL,
    commands TEXT NOT NULL
  ) STRICT;

  -- Keyed by the hash of the inputs. The blobs are CBOR behind a seal; the digests are those of end states.
  CREATE TABLE results (
    serial INTEGER PRIMARY KEY AUTOINCREMENT,
    hash TEXT NOT NULL UNIQUE,
    analysis TEXT NOT NULL,
    step INTEGER NOT NULL,
    start_hash TEXT,
    start_digest TEXT,
    digest TEXT,
    summary TEXT NOT NULL,
    result BLOB NOT NULL,
    blocks BLOB NOT NULL,
    state BLOB
  ) STRICT;
  CREATE INDEX results_by_analysis ON results (analysis, serial);
  `,
  `
  -- What time histories stream while they run: a band of channels over some steps, behind a seal. Band -1 is the times.
  CREATE TABLE recordings (
    id TEXT NOT NULL,
    band INTEGER NOT NULL,
    part INTEGER NOT NULL,
    hash TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (id, band, part)
  ) STRICT;
  CREATE INDEX recordings_by_result ON recordings (hash, id);
  `,
  `
  ALTER TABLE results RENAME TO old_results;
  ALTER TABLE recordings RENAME TO old_recordings;

  -- The maker names the key of the seal, which covers the hash, the analysis, the engine, the digests and the summary.
  -- The start is the result that this one came after, with the digest of that one's end state.
  CREATE TABLE results (
    serial INTEGER PRIMARY KEY AUTOINCREMENT,
    hash TEXT NOT NULL,
    maker TEXT NOT NULL,
    engine TEXT NOT NULL,
    analysis TEXT NOT NULL,
    step INTEGER NOT NULL,
    start_hash TEXT,
    start_digest TEXT,
    recording TEXT,
    result_digest TEXT,
    blocks_digest TEXT,
    state_digest TEXT,
    seal TEXT NOT NULL,
    summary TEXT NOT NULL,
    UNIQUE (hash, maker)
  ) STRICT;

  -- The pieces of a part, in order, are CBOR. Its SHA-256 is the digest of that name.
  CREATE TABLE result_pieces (
    result INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    part TEXT NOT NULL,
    position INTEGER NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (result, part, position)
  ) STRICT;

  -- The digest shows damage to anyone, and the seal covers it.
  CREATE TABLE recordings (
    id TEXT NOT NULL,
    band INTEGER NOT NULL,
    part INTEGER NOT NULL,
    digest TEXT NOT NULL,
    seal TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (id, band, part)
  ) STRICT;

  -- No later code could take an earlier result for current, so only its blocks are carried over, without the seal or
  -- checksum before them.
  UPDATE old_results SET blocks = ifnull(substr(blocks, iif(summary LIKE '{"seal"%', 33, 5)), x'');
  INSERT INTO results (serial, hash, maker, engine, analysis, step, recording, blocks_digest, seal, summary)
    SELECT serial, hash, '', '', analysis, step, (SELECT id FROM old_recordings WHERE hash = old_results.hash),
      sha256(blocks), '', summary
    FROM old_results;
  INSERT INTO result_pieces SELECT serial, 'blocks', 0, blocks FROM old_results;
  INSERT INTO recordings
    SELECT id, band, part, sha256(substr(content, 33)), '', ifnull(substr(content, 33), x'') FROM old_recordings;
  DROP TABLE old_results;
  DROP TABLE old_recordings;
  CREATE INDEX results_by_analysis ON results (analysis, serial);
  `,
];

export const versionOf = (database: Database): number =>
  database.pragma('user_version', { simple: true }) as number;

/** Brings a file up to date: wholly, or not at all. */
export function migrate(database: Database, migrations: readonly string[]): void {
  database.function('sha256', { directOnly: true }, (bytes: Buffer | null) => hash('sha256', bytes ?? ''));
  database.transaction(() => {
    for (const migration of migrations.slice(versionOf(database))) database.exec(migration);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  })();
}
