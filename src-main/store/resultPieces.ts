/** The parts of a result as CBOR, in rows of a megabyte. So no size is too large, and writing takes no memory. */
import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { Outcome } from '../../src-shared/results/results.ts';
import { Encoded, encodeTo } from '../../src-shared/wire.ts';

export type Part = keyof Outcome;

const PIECE = 2 ** 20;

/** Gives the digest of what it has written. */
export function writePieces(database: Database, serial: number, part: Part, value: unknown): string {
  const insert = database.prepare('INSERT INTO result_pieces VALUES (?, ?, ?, ?)');
  const [digest, piece] = [createHash('sha256'), Buffer.allocUnsafe(PIECE)];
  let [position, filled] = [0, 0];
  const put = (): void => {
    digest.update(piece.subarray(0, filled));
    insert.run(serial, part, position++, piece.subarray(0, filled));
    filled = 0;
  };
  encodeTo(value, (bytes) => {
    for (let from = 0; from < bytes.length;) {
      if (filled === PIECE) put();
      const run = bytes.subarray(from, from + PIECE - filled);
      piece.set(run, filled);
      filled += run.length;
      from += run.length;
    }
  });
  put();
  return digest.digest('hex');
}

/** Nothing, unless it has this digest. SQLite does not notice a changed byte, which here would be a wrong number. */
export function readPieces<Name extends Part>(
  database: Database,
  serial: number,
  part: Name,
  digest: string,
): Encoded<Outcome[Name]> | undefined {
  const pieces = database
    .prepare<[number, Part], Buffer>(
      'SELECT content FROM result_pieces WHERE result = ? AND part = ? ORDER BY position',
    )
    .pluck()
    .all(serial, part);
  const found = pieces.reduce((sum, piece) => sum.update(piece), createHash('sha256'));
  return found.digest('hex') === digest ? new Encoded(pieces) : undefined;
}
