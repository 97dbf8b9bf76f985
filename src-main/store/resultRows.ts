/** Results, each under the hash of its inputs. Old ones stay for a while, so that undo makes them current again. */
import { hash as digestOf } from 'node:crypto';
import { crc32 } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import type { ResultSummary } from '../../src-shared/protocol.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { decode, encode } from '../../src-shared/wire.ts';
import { Refusal } from '../errors.ts';

/** How many results that are not current are kept for each analysis, and how large all of those may be. */
export const MOST_OLD_RESULTS = 10;
const MOST_OLD_BYTES = 128e6;

export interface ResultKey {
  analysis: string;
  hash: string;
  /** The hash of the result that this one started from. */
  startHash?: string;
  /** The step of history at which the run began. */
  step: number;
}

type Summary = Omit<ResultSummary, 'analysis' | 'hash' | 'current'>;

/** SQLite does not notice a changed byte inside a value, which here would be a wrong number. */
function sealed(value: unknown): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), encode(value)]);
  bytes.writeUInt32BE(crc32(bytes.subarray(4)));
  return bytes;
}

function unsealed(bytes: Buffer, analysis: string): unknown {
  if (bytes.length > 4 && bytes.readUInt32BE() === crc32(bytes.subarray(4))) return decode(bytes.subarray(4));
  throw new Refusal(`The stored result of "${analysis}" is damaged. Run that analysis again.`);
}

/** Undefined where no such result is stored. */
export function readPart<Part extends keyof Outcome>(
  database: Database,
  hash: string,
  part: Part,
): Outcome[Part] | undefined {
  const row = database
    .prepare<[string], { analysis: string; bytes: Buffer | null }>(
      `SELECT analysis, ${part} AS bytes FROM results WHERE hash = ?`,
    )
    .get(hash);
  return row?.bytes ? (unsealed(row.bytes, row.analysis) as Outcome[Part]) : undefined;
}

export const hasResult = (database: Database, analysis: string): boolean =>
  database.prepare('SELECT 1 FROM results WHERE analysis = ?').get(analysis) !== undefined;

/** The result with this hash, or else the analysis's latest. */
export function readSummary(database: Database, analysis: string, hash: string): ResultSummary | undefined {
  const row = database
    .prepare<[string, string], { hash: string; summary: string }>(
      'SELECT hash, summary FROM results WHERE analysis = ? ORDER BY hash = ? DESC, serial DESC LIMIT 1',
    )
    .get(analysis, hash);
  return (
    row && { analysis, hash: row.hash, current: row.hash === hash, ...(JSON.parse(row.summary) as Summary) }
  );
}

/** The hash of the analysis's latest result that has an end state. */
export const latestWithState = (database: Database, analysis: string): string | undefined =>
  database
    .prepare<[string], string>(
      'SELECT hash FROM results WHERE analysis = ? AND digest IS NOT NULL ORDER BY serial DESC LIMIT 1',
    )
    .pluck()
    .get(analysis);

/** A second run can end in another state, as after a warm start. What was built on the first then has to go. */
function dropDescendants(database: Database, hash: string, digest: string | null): void {
  database
    .prepare(
      `WITH RECURSIVE orphans (hash) AS (
         SELECT hash FROM results WHERE start_hash = ? AND start_digest IS NOT ?
         UNION SELECT results.hash FROM results JOIN orphans ON results.start_hash = orphans.hash)
       DELETE FROM results WHERE hash IN orphans`,
    )
    .run(hash, digest);
}

/** A drag is one step of history, and keeps one result however often it runs. Older steps keep theirs. */
function dropOld(database: Database, { analysis, hash, step }: ResultKey, current: readonly string[]): void {
  const kept = JSON.stringify([hash, ...current]);
  const isOld = 'hash NOT IN (SELECT value FROM json_each(?))';
  database
    .prepare(`DELETE FROM results WHERE analysis = ? AND step = ? AND ${isOld}`)
    .run(analysis, step, kept);
  database
    .prepare(
      `DELETE FROM results WHERE serial IN (
         SELECT serial FROM (
           SELECT serial, row_number() OVER (PARTITION BY analysis ORDER BY serial DESC) AS age,
             sum(length(result) + length(blocks) + ifnull(length(state), 0)) OVER (ORDER BY serial DESC) AS bytes
           FROM results WHERE ${isOld})
         WHERE age > ${MOST_OLD_RESULTS} OR bytes > ${MOST_OLD_BYTES})`,
    )
    .run(kept);
}

/** `current` are the hashes of the model as it is now, whose results are never dropped to make room. */
export function writeResult(
  database: Database,
  key: ResultKey,
  outcome: Outcome,
  current: readonly string[],
): void {
  const { status, message, warnings, seconds } = outcome.result;
  const state = outcome.state === undefined ? null : sealed(outcome.state);
  const digest = state && digestOf('sha256', state);
  dropDescendants(database, key.hash, digest);
  database
    .prepare(
      `REPLACE INTO results (hash, analysis, step, start_hash, start_digest, digest, summary, result, blocks, state)
       VALUES (:hash, :analysis, :step, :startHash, (SELECT digest FROM results WHERE hash = :startHash),
         :digest, :summary, :result, :blocks, :state)`,
    )
    .run({
      ...key,
      startHash: key.startHash ?? null,
      digest,
      summary: JSON.stringify({ status, message, warnings, seconds } satisfies Summary),
      result: sealed(outcome.result),
      blocks: sealed(outcome.blocks),
      state,
    });
  dropOld(database, key, current);
}
