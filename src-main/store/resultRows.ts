/**
 * Results, each under the hash of its inputs and the computer that made it. Old ones stay for a while, so that undo
 * makes them current again.
 */
import type { Database } from 'better-sqlite3';
import type { ResultSummary } from '../../src-shared/protocol.ts';
import { blocksOf } from '../../src-shared/results/blocks.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { engineName } from './inputHash.ts';
import { writePieces, type Part } from './resultPieces.ts';
import { makerOf, type Seal } from './seal.ts';

/** How many results that are not shown are kept for each analysis, and how large all of those may be. */
export const MOST_OLD_RESULTS = 10;
const MOST_OLD_BYTES = 128e6;
const LARGEST_SUMMARY = 16e6;

export interface ResultKey {
  analysis: string;
  hash: string;
  /** The hash of the result that this one started from. */
  startHash?: string;
  /** The step of history at which the run began. */
  step: number;
}

export type Ending = Pick<ResultSummary, 'status' | 'message' | 'cutShort' | 'warnings' | 'seconds'>;

export const endingOf = ({ result: { status, message, cutShort, warnings, seconds } }: Outcome): Ending => ({
  status,
  ...(message !== undefined && { message }),
  ...(cutShort && { cutShort }),
  warnings,
  seconds,
});

/** What tells one result from another. */
export interface Label {
  serial: number;
  hash: string;
  maker: string;
  engine: string;
}

/** A row, with the digest of each part that it has. */
export interface Head extends Label, Record<Part, string | null> {
  analysis: string;
  seal: string;
  summary: string;
}

const clipped = (column: string, name = column): string => `substr(${column}, 1, 200) AS ${name}`;
const LABEL = ['serial', ...['hash', 'maker', 'engine'].map((column) => clipped(column))].join();
const HEAD = [
  LABEL,
  ...['result', 'blocks', 'state'].map((part) => clipped(`${part}_digest`, part)),
  clipped('seal'),
  'analysis',
  `iif(octet_length(summary) < ${LARGEST_SUMMARY}, summary, '') AS summary`,
].join();

/** The latest first. */
export const labelsOf = (database: Database, analysis: string): Label[] =>
  database
    .prepare<[string], Label>(
      `SELECT ${LABEL} FROM results WHERE analysis = ? ORDER BY serial DESC LIMIT 100`,
    )
    .all(analysis);

/** That of this maker, or else the latest. */
export const headOf = (database: Database, hash: string, maker: string): Head | undefined =>
  database
    .prepare<[string, string], Head>(
      `SELECT ${HEAD} FROM results WHERE serial =
         (SELECT serial FROM results WHERE hash = ? ORDER BY maker = ? DESC, serial DESC LIMIT 1)`,
    )
    .get(hash, maker);

const sealFor = (seal: Seal, head: Omit<Head, 'serial' | 'maker' | 'seal'>): string =>
  seal([head.hash, head.analysis, head.engine, head.result, head.blocks, head.state, head.summary]);

/** Whether it was written under this seal, and has not been changed. */
export const isSealed = (seal: Seal, head: Head): boolean => head.seal === sealFor(seal, head);

/** The hash of the latest result of the analysis that has an end state, and that this code computed here. */
export const latestWithState = (database: Database, analysis: string, maker: string): string | undefined =>
  database
    .prepare<[string, string, string], string>(
      `SELECT hash FROM results WHERE analysis = ? AND maker = ? AND engine = ? AND state_digest IS NOT NULL
       ORDER BY serial DESC LIMIT 1`,
    )
    .pluck()
    .get(analysis, maker, engineName());

/** A second run can end in another state, as after a warm start. What was built on the first then has to go. */
function dropDescendants(database: Database, hash: string, maker: string, state: string | null): void {
  database
    .prepare(
      `WITH RECURSIVE orphans (hash) AS (
         SELECT hash FROM results WHERE maker = :maker AND start_hash = :hash AND start_digest IS NOT :state
         UNION SELECT results.hash FROM results JOIN orphans ON start_hash = orphans.hash WHERE maker = :maker)
       DELETE FROM results WHERE maker = :maker AND hash IN orphans`,
    )
    .run({ hash, maker, state });
}

/** A drag is one step of history, and keeps one result however often it runs. Older steps keep theirs. */
function dropOld(database: Database, { analysis, step }: ResultKey, maker: string, kept: number[]): void {
  const isOld = 'serial NOT IN (SELECT value FROM json_each(?))';
  database
    .prepare(`DELETE FROM results WHERE analysis = ? AND step = ? AND maker = ? AND ${isOld}`)
    .run(analysis, step, maker, JSON.stringify(kept));
  database
    .prepare(
      `DELETE FROM results WHERE serial IN (
         SELECT serial FROM (
           SELECT serial, row_number() OVER (PARTITION BY analysis ORDER BY serial DESC) AS age,
             sum(octet_length(summary)
               + (SELECT total(length(content)) FROM result_pieces WHERE result = serial)
               + (SELECT total(length(content)) FROM recordings WHERE id = recording))
               OVER (ORDER BY serial DESC) AS bytes
           FROM results WHERE ${isOld})
         WHERE age > ${MOST_OLD_RESULTS} OR bytes > ${MOST_OLD_BYTES})`,
    )
    .run(JSON.stringify(kept));
}

/** `kept` gives the serials of the results that are never dropped to make room, once this one is among them. */
export function writeResult(
  database: Database,
  seal: Seal,
  key: ResultKey,
  outcome: Outcome,
  kept: () => number[],
): void {
  const { hash, analysis, step, startHash = null } = key;
  const [maker, engine, summary] = [makerOf(seal), engineName(), JSON.stringify(endingOf(outcome))];
  const recording = blocksOf(outcome.blocks, 'recording').at(0)?.id ?? null;
  database.prepare('DELETE FROM results WHERE hash = ? AND maker = ?').run(hash, maker);
  const serial = database
    .prepare(
      `INSERT INTO results (hash, maker, engine, analysis, step, start_hash, start_digest, recording, seal, summary)
       VALUES (:hash, :maker, :engine, :analysis, :step, :startHash,
         (SELECT state_digest FROM results WHERE hash = :startHash AND maker = :maker), :recording, '', :summary)`,
    )
    .run({ hash, maker, engine, analysis, step, startHash, recording, summary }).lastInsertRowid as number;
  // The new pieces take the pages of those that go.
  dropOld(database, key, maker, [serial, ...kept()]);
  const [result, blocks, state] = (['result', 'blocks', 'state'] as const).map((part) =>
    outcome[part] === undefined ? null : writePieces(database, serial, part, outcome[part]),
  );
  database
    .prepare(
      'UPDATE results SET result_digest = ?, blocks_digest = ?, state_digest = ?, seal = ? WHERE serial = ?',
    )
    .run(
      result,
      blocks,
      state,
      sealFor(seal, { hash, analysis, engine, result, blocks, state, summary }),
      serial,
    );
  dropDescendants(database, hash, maker, state);
  // This also takes what a crash has left of a run.
  database.exec(
    'DELETE FROM recordings WHERE id NOT IN (SELECT recording FROM results WHERE recording NOT NULL)',
  );
}
