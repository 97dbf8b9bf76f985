/**
 * The results of an open project: those in its file, and those that it would not take. Only what was computed here is
 * ever built on or reported. What came from another computer can be looked at.
 */
import type { Database } from 'better-sqlite3';
import type { ResultSummary } from '../../src-shared/protocol.ts';
import type { Block } from '../../src-shared/results/blocks.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { decoded, type Encoded } from '../../src-shared/wire.ts';
import { Refusal } from '../errors.ts';
import { foreignBlocks, foreignEnding } from './foreign.ts';
import { engineName } from './inputHash.ts';
import { readPieces, type Part } from './resultPieces.ts';
import { endingOf, headOf, isSealed, labelsOf, latestWithState, writeResult } from './resultRows.ts';
import type { Ending, Head, Label, ResultKey } from './resultRows.ts';
import { makerOf, type Seal } from './seal.ts';

type Visit = <Value>(action: (database: Database) => Value) => Value;

/** What results need of their project. */
export interface Owner {
  read: Visit;
  write: Visit;
  analyses(): string[];
  /** Of an analysis's present inputs, as this code or another would compute them. */
  hashOf(analysis: string, engine?: string): string;
}

const UNKNOWN: Ending = { status: 'ok', warnings: [], seconds: 0 };

export class Results {
  readonly #owner: Owner;
  readonly #seal: Seal;
  /** The hashes of results that turned out to be damaged as they were read. */
  readonly #damaged = new Set<string>();
  /** For each analysis, a result that could not be written. */
  readonly #held = new Map<string, { key: ResultKey; outcome: Outcome }>();

  constructor(owner: Owner, seal: Seal) {
    [this.#owner, this.#seal] = [owner, seal];
  }

  get holdsAny(): boolean {
    return this.#held.size > 0;
  }

  summaries(): ResultSummary[] {
    return this.#owner.read((database) =>
      this.#owner.analyses().flatMap((id) => this.#summary(database, id) ?? []),
    );
  }

  part<Name extends Part>(hash: string, part: Name): Outcome[Name] | undefined {
    return decoded<Outcome[Name] | undefined>(this.#trusted(hash, part));
  }

  blocks(hash: string): Block[] | Encoded<Block[]> | undefined {
    const own = this.#trusted(hash, 'blocks');
    if (own) return own;
    const stored = this.#read(hash, 'blocks', (head) => this.#isForeign(head));
    const blocks = stored && foreignBlocks(stored);
    if (stored && !blocks) this.#damaged.add(hash);
    return blocks;
  }

  outcome(hash: string): Outcome | undefined {
    const held = this.#heldUnder(hash);
    if (held) return held;
    const result = this.part(hash, 'result');
    const blocks = result && this.part(hash, 'blocks');
    const state = blocks && this.part(hash, 'state');
    return result && blocks && !this.#damaged.has(hash) ? { result, blocks, state } : undefined;
  }

  latestState(analysis: string): unknown {
    const hash = this.#owner.read((database) => latestWithState(database, analysis, makerOf(this.#seal)));
    return hash === undefined ? undefined : this.part(hash, 'state');
  }

  save(key: ResultKey, outcome: Outcome): void {
    this.#held.set(key.analysis, { key, outcome });
    this.#owner.write((database) =>
      writeResult(database, this.#seal, key, outcome, () => this.#kept(database)),
    );
    this.#held.delete(key.analysis);
    this.#damaged.delete(key.hash);
  }

  /** What still cannot be written stays held, as the user was told when it was computed. */
  saveHeld(): void {
    for (const { key, outcome } of [...this.#held.values()]) {
      try {
        this.save(key, outcome);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    }
  }

  #trusted<Name extends Part>(hash: string, part: Name): Outcome[Name] | Encoded<Outcome[Name]> | undefined {
    const held = this.#heldUnder(hash);
    return held ? held[part] : this.#read(hash, part, (head) => isSealed(this.#seal, head));
  }

  #read<Name extends Part>(
    hash: string,
    part: Name,
    accepts: (head: Head) => boolean,
  ): Encoded<Outcome[Name]> | undefined {
    if (this.#damaged.has(hash)) return undefined;
    const read = (database: Database): Encoded<Outcome[Name]> | undefined => {
      const head = headOf(database, hash, makerOf(this.#seal));
      if (!head || !accepts(head) || (part === 'state' && head.state === null)) return undefined;
      const stored = readPieces(database, head.serial, part, head[part] ?? '');
      if (!stored) this.#damaged.add(hash);
      return stored;
    };
    return this.#owner.read((database) => database.transaction(read)(database));
  }

  #isForeign({ maker }: Label): boolean {
    return maker !== makerOf(this.#seal);
  }

  #fits(analysis: string, { hash, engine }: Label): boolean {
    return hash === this.#owner.hashOf(analysis, engine);
  }

  /** The current one, or else the latest for the present inputs, or else the latest. */
  #best(analysis: string, labels: Label[]): Label | undefined {
    const fitting = labels.filter((label) => this.#fits(analysis, label));
    const current = fitting.find((label) => !this.#isForeign(label) && label.engine === engineName());
    return current ?? fitting.at(0) ?? labels.at(0);
  }

  /** For each analysis, the result that is shown and the best from another computer. */
  #kept(database: Database): number[] {
    return this.#owner.analyses().flatMap((analysis) => {
      const labels = labelsOf(database, analysis);
      const foreign = labels.filter((label) => this.#isForeign(label));
      return [labels, foreign].flatMap((among) => this.#best(analysis, among)?.serial ?? []);
    });
  }

  #stored(database: Database, analysis: string): ResultSummary | undefined {
    const label = this.#best(analysis, labelsOf(database, analysis));
    if (!label) return undefined;
    const { hash, engine } = label;
    const head = headOf(database, hash, makerOf(this.#seal));
    const foreign = head !== undefined && this.#isForeign(head);
    const ending: Ending | undefined = foreign
      ? foreignEnding(head.summary)
      : head && isSealed(this.#seal, head) && JSON.parse(head.summary);
    if (!ending || this.#damaged.has(hash))
      return { analysis, hash, current: false, doubt: 'damaged', ...UNKNOWN };
    const fits = this.#fits(analysis, label);
    if (!foreign && engine === engineName()) return { analysis, hash, current: fits, ...ending };
    const doubt = foreign ? 'foreign' : 'engine';
    return { analysis, hash, current: false, doubt, ...(fits && { fits }), ...ending };
  }

  #summary(database: Database, analysis: string): ResultSummary | undefined {
    const [held, stored] = [this.#held.get(analysis), this.#stored(database, analysis)];
    if (!held) return stored;
    const current = held.key.hash === this.#owner.hashOf(analysis);
    return !current && stored?.current
      ? stored
      : { analysis, hash: held.key.hash, current, ...endingOf(held.outcome) };
  }

  #heldUnder(hash: string): Outcome | undefined {
    return [...this.#held.values()].find(({ key }) => key.hash === hash)?.outcome;
  }
}
