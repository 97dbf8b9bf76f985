/**
 * The recordings of time histories, which arrive in parts while they run. Each row holds one band of channels of one
 * part, with a seal. What no project takes goes to a temporary database, which lasts until Withy quits.
 */
import { hash } from 'node:crypto';
import Sqlite, { type Database } from 'better-sqlite3';
import type { RecordingBlock } from '../../src-shared/results/blocks.ts';
import type { RecordingPart } from '../../src-shared/results/recording.ts';
import { codeOf, Refusal } from '../errors.ts';
import { migrate, MIGRATIONS } from './migrations.ts';
import type { Owner } from './results.ts';
import { sealOf, type Seal } from './seal.ts';

/** The band that holds the times. */
const TIMES = -1;
/** No band is this long, so a longer row is not even read. */
const LARGEST_BAND = 1e6;

/** A run that is under way. */
export interface Take {
  id: string;
  analysis: string;
  save: boolean;
}

interface Band {
  digest: string;
  seal: string;
  content: Buffer;
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export class Recordings {
  #project?: Pick<Owner, 'read' | 'write'>;
  readonly #seal: Seal;
  #temporary?: Database;
  /** For each analysis, the one recording that has parts in the temporary database. */
  readonly #spilled = new Map<string, string>();

  constructor(project?: Pick<Owner, 'read' | 'write'>, seal: Seal = sealOf(undefined)) {
    [this.#project, this.#seal] = [project, seal];
  }

  /** A part that no disk has room for is lost, which reading it then says. The run goes on. */
  append(take: Take, part: RecordingPart): void {
    const insert = (database: Database): void => this.#insert(database, take, part);
    try {
      if (take.save && this.#project && this.#spilled.get(take.analysis) !== take.id)
        return this.#project.write(insert);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    try {
      this.#spill(take).transaction(insert)(this.#temporary as Database);
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_')) throw error;
    }
  }

  /** Drops the parts of a run that left no result. If the file refuses, the next result that it takes drops them. */
  discard({ id }: Take): void {
    try {
      const any = this.#project?.read((database) =>
        database.prepare('SELECT 1 FROM recordings WHERE id = ?').get(id),
      );
      if (any)
        this.#project?.write((database) => database.prepare('DELETE FROM recordings WHERE id = ?').run(id));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  /** Nothing if a part is missing or has been changed. That of a `foreign` result needs no seal. */
  channel(
    block: RecordingBlock,
    channel: number,
    foreign: boolean = false,
  ): { times: Float64Array; values: Float32Array } | undefined {
    const { id, rows, partRows, bandWidth } = block;
    const [times, values] = [new Float64Array(rows), new Float32Array(rows)];
    for (let part = 0, first = 0; first < rows; part++, first += partRows) {
      const count = Math.min(partRows, rows - first);
      const [ofTimes, band] = [TIMES, Math.floor(channel / bandWidth)].map((one) =>
        this.#band(id, one, part, foreign),
      );
      const from = 4 * count * (channel % bandWidth);
      if (!band || band.length < from + 4 * count || ofTimes?.length !== 8 * count) return undefined;
      bytesOf(times).set(ofTimes, 8 * first);
      bytesOf(values).set(band.subarray(from, from + 4 * count), 4 * first);
    }
    return { times, values };
  }

  close(): void {
    this.#temporary?.close();
    this.#temporary = this.#project = undefined;
  }

  #spill({ analysis, id }: Take): Database {
    if (!this.#temporary) migrate((this.#temporary = new Sqlite('')), MIGRATIONS);
    const earlier = this.#spilled.get(analysis);
    if (earlier !== id) this.#temporary.prepare('DELETE FROM recordings WHERE id IS ?').run(earlier ?? null);
    this.#spilled.set(analysis, id);
    return this.#temporary;
  }

  /** A run that starts again with finer members writes its parts again. */
  #insert(database: Database, { id }: Take, { index, bandWidth, times, values }: RecordingPart): void {
    const statement = database.prepare('REPLACE INTO recordings VALUES (?, ?, ?, ?, ?, ?)');
    const put = (band: number, numbers: ArrayBufferView): void => {
      const content = bytesOf(numbers);
      const digest = hash('sha256', content);
      statement.run(id, band, index, digest, this.#seal([id, band, index, digest]), content);
    };
    put(TIMES, times);
    const length = bandWidth * times.length;
    for (let band = 0; band * length < values.length; band++)
      put(band, values.subarray(band * length, (band + 1) * length));
  }

  #band(id: string, band: number, part: number, foreign: boolean): Uint8Array | undefined {
    const select = (database: Database): Band | undefined =>
      database
        .prepare<[string, number, number], Band>(
          `SELECT digest, seal, content FROM recordings
           WHERE id = ? AND band = ? AND part = ? AND length(content) < ${LARGEST_BAND}`,
        )
        .get(id, band, part);
    const row = (this.#temporary && select(this.#temporary)) ?? this.#project?.read(select);
    if (!row || hash('sha256', row.content) !== row.digest) return undefined;
    return foreign || row.seal === this.#seal([id, band, part, row.digest]) ? row.content : undefined;
  }
}
