/** An open `.withy` file: its model, its history and its results. Each change is on disk when its call returns. */
import type { Database } from 'better-sqlite3';
import { applyCommands, isSame, mergeInverses, type Applied } from '../../src-shared/commands/apply.ts';
import type { Edit } from '../../src-shared/commands/types.ts';
import type { Model, ModelDocument } from '../../src-shared/model/model.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type { ResultSummary } from '../../src-shared/protocol.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { Refusal } from '../errors.ts';
import { connect, copyDatabase, createDatabase, onTables, openDatabase, type Access } from './database.ts';
import { NOTHING_STORED, readDocument, writeDocument, type StoredDocument } from './documentRows.ts';
import { commandsOf, nextStep, pushStep, rewriteStep, type Direction, type HistoryStep } from './history.ts';
import { inputHash } from './inputHash.ts';
import { latestWithState, readPart, readSummary, writeResult, type ResultKey } from './resultRows.ts';

const revisionOf = (database: Database): number =>
  database.prepare('SELECT revision FROM project').pluck().get() as number;

export class ProjectFile {
  #path: string;
  #database: Database;
  #revision: number;
  #stored: StoredDocument;
  #model: Model;
  #hashes?: Map<string, string>;
  /** The gesture that made the last step, while more of it may follow. */
  #gesture?: string;

  /** Writes a new project, in place of any file at `path`. The document must be a sound model. */
  static write(path: string, document: ModelDocument): void {
    createDatabase(path, (database) => writeDocument(database, document, NOTHING_STORED));
  }

  constructor(path: string, access: Access) {
    const database = openDatabase(path, access);
    [this.#path, this.#database] = [path, database];
    try {
      const read = database.transaction(() => [revisionOf(database), readDocument(database)] as const);
      [this.#revision, this.#stored] = this.#read(read);
      this.#model = resolveModel(this.#stored.document);
      // Damage to the other tables has to show now, while refusing the file still costs nothing.
      this.nextStep('undo');
      this.summaries();
    } catch (error) {
      database.close();
      throw error;
    }
  }

  get path(): string {
    return this.#path;
  }

  get document(): ModelDocument {
    return this.#stored.document as ModelDocument;
  }

  get model(): Model {
    return this.#model;
  }

  /** Applies an edit as a step of history. One that changes nothing leaves no step. */
  edit({ label, commands, gesture }: Edit): void {
    const applied = applyCommands(this.document, commands);
    if (isSame(applied.document, this.document)) return;
    const continued = gesture !== undefined && gesture === this.#gesture ? this.nextStep('undo') : undefined;
    let inverse = applied.inverse;
    this.#commit(applied, (database) => {
      if (!continued) return pushStep(database, label, inverse);
      inverse = mergeInverses(applied.document, commandsOf(database, continued.step), inverse);
      rewriteStep(database, continued.step, false, inverse);
    });
    this.#gesture = inverse.length > 0 ? gesture : undefined;
  }

  /** Undoes or redoes a step, if there is one. */
  travel(direction: Direction): void {
    this.#read(() => this.#checkRevision());
    const next = this.nextStep(direction);
    if (!next) return;
    const commands = this.#read((database) => commandsOf(database, next.step));
    const applied = applyCommands(this.document, commands);
    this.#commit(applied, (database) =>
      rewriteStep(database, next.step, direction === 'undo', applied.inverse),
    );
    this.#gesture = undefined;
  }

  nextStep(direction: Direction): HistoryStep | undefined {
    return this.#read((database) => nextStep(database, direction));
  }

  /** For each analysis that has run: the result for its present inputs, or else its latest. */
  summaries(): ResultSummary[] {
    return this.#read((database) =>
      [...this.#currentHashes()].flatMap(([analysis, hash]) => readSummary(database, analysis, hash) ?? []),
    );
  }

  resultPart<Part extends keyof Outcome>(hash: string, part: Part): Outcome[Part] | undefined {
    return this.#read((database) => readPart(database, hash, part));
  }

  /** The end state of the analysis's latest run that succeeded, whatever its inputs were. */
  latestState(analysis: string): unknown {
    const hash = this.#read((database) => latestWithState(database, analysis));
    return hash && this.resultPart(hash, 'state');
  }

  saveResult(key: ResultKey, outcome: Outcome): void {
    this.#write((database) => writeResult(database, key, outcome, [...this.#currentHashes().values()]));
  }

  /** Whether no window has ever edited or run it. A file that cannot be read may hold work. */
  isUntouched(): boolean {
    try {
      return revisionOf(this.#database) === 0 && !this.#database.prepare('SELECT 1 FROM results').get();
    } catch {
      return false;
    }
  }

  /** Copies the project to `path` and goes on there. Tells whether the copy has all that the old file holds. */
  continueAt(path: string): boolean {
    const overtaken = this.#read(revisionOf) !== this.#revision;
    // The rows and history in the file are then another program's, so this one's model starts afresh.
    if (overtaken) ProjectFile.write(path, this.document);
    else copyDatabase(this.#database, path);
    const database = onTables('read', path, () => connect(path));
    this.#database.close();
    [this.#path, this.#database] = [path, database];
    if (overtaken) [this.#revision, this.#stored] = [revisionOf(database), readDocument(database)];
    return !overtaken;
  }

  close(): void {
    this.#database.close();
  }

  #currentHashes(): Map<string, string> {
    return (this.#hashes ??= new Map(this.#model.analyses.map(({ id }) => [id, inputHash(this.#model, id)])));
  }

  #checkRevision(): void {
    if (revisionOf(this.#database) === this.#revision) return;
    throw new Refusal(
      `${this.#path} was changed in another window. Open it again to see those changes, or use "Save as" to keep this version.`,
    );
  }

  #commit({ document, model }: Applied, record: (database: Database) => void): void {
    this.#stored = this.#write((database) => {
      this.#checkRevision();
      database.exec('UPDATE project SET revision = revision + 1');
      record(database);
      return writeDocument(database, document, this.#stored);
    });
    this.#revision++;
    this.#model = model;
    this.#hashes = undefined;
  }

  #read<Value>(action: (database: Database) => Value): Value {
    return onTables('read', this.#path, () => action(this.#database));
  }

  #write<Value>(action: (database: Database) => Value): Value {
    return onTables('write', this.#path, () => this.#database.transaction(action).immediate(this.#database));
  }
}
