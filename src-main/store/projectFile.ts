/** An open `.withy` file: its model, its history and its results. Each change is on disk when its call returns. */
import type { Database } from 'better-sqlite3';
import { applyAll, applyCommands, isSame, mergeInverses } from '../../src-shared/commands/apply.ts';
import type { Command, Edit } from '../../src-shared/commands/types.ts';
import type { Model, ModelDocument } from '../../src-shared/model/model.ts';
import { reviseModel, type Checked } from '../../src-shared/model/revise.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type { HistoryStep, ResultSummary } from '../../src-shared/protocol.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { Refusal } from '../errors.ts';
import { connect, copyDatabase, createDatabase, onTables, openDatabase, type Access } from './database.ts';
import { NOTHING_STORED, readDocument, writeDocument, type StoredDocument } from './documentRows.ts';
import {
  allSteps,
  commandsOf,
  nextStep,
  pushStep,
  rewriteStep,
  type Direction,
  type NextStep,
} from './history.ts';
import { inputHash } from './inputHash.ts';
import {
  hasResult,
  latestWithState,
  readPart,
  readSummary,
  writeResult,
  type ResultKey,
} from './resultRows.ts';

const revisionOf = (database: Database): number =>
  database.prepare('SELECT revision FROM project').pluck().get() as number;

export class ProjectFile {
  #path: string;
  #database: Database;
  #revision: number;
  #stored: StoredDocument;
  #model: Model;
  readonly #hashes = new Map<string, string>();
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

  /** Applies an edit as a step of history. One that changes nothing leaves no step. Gives the commands that were applied. */
  edit({ label, commands, gesture }: Edit): Command[] {
    const applied = applyCommands(this, commands);
    if (isSame(applied.document, this.document)) return [];
    const continued = gesture !== undefined && gesture === this.#gesture ? this.nextStep('undo') : undefined;
    let inverse = applied.inverse;
    this.#commit(applied, (database) => {
      if (!continued) return pushStep(database, label, inverse);
      inverse = mergeInverses(applied.document, commandsOf(database, continued.step), inverse);
      rewriteStep(database, continued.step, false, inverse);
    });
    this.#gesture = inverse.length > 0 ? gesture : undefined;
    return commands;
  }

  /** Undoes or redoes a step, if there is one. */
  travel(direction: Direction): Command[] {
    const next = this.nextStep(direction);
    return this.#cross(next ? [next] : [], direction);
  }

  /** Undoes or redoes until `step` is the last that is done. Step 0 comes before them all. */
  travelTo(step: number): Command[] {
    const steps = this.history();
    const toRedo = steps.filter((other) => other.undone && other.step <= step);
    if (toRedo.length > 0) return this.#cross(toRedo, 'redo');
    return this.#cross(steps.filter((other) => !other.undone && other.step > step).reverse(), 'undo');
  }

  history(): HistoryStep[] {
    return this.#read(allSteps);
  }

  nextStep(direction: Direction): NextStep | undefined {
    return this.#read((database) => nextStep(database, direction));
  }

  /** For each analysis that has run: the result for its present inputs, or else its latest. */
  summaries(): ResultSummary[] {
    return this.#read((database) =>
      this.#model.analyses
        .filter(({ id }) => hasResult(database, id))
        .flatMap(({ id }) => readSummary(database, id, this.#hashOf(id)) ?? []),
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
    this.#write((database) =>
      writeResult(
        database,
        key,
        outcome,
        this.#model.analyses.map(({ id }) => this.#hashOf(id)),
      ),
    );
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

  #hashOf(analysis: string): string {
    const hash = this.#hashes.get(analysis) ?? inputHash(this.#model, analysis);
    this.#hashes.set(analysis, hash);
    return hash;
  }

  /** Crosses the steps in one transaction, and gives the commands that did so. */
  #cross(steps: readonly NextStep[], direction: Direction): Command[] {
    this.#read(() => this.#checkRevision());
    if (steps.length === 0) return [];
    let document: unknown = this.document;
    const crossed = steps.map(({ step }) => {
      const commands = this.#read((database) => commandsOf(database, step));
      const applied = applyAll(document, commands);
      document = applied.document;
      return { step, commands, inverse: applied.inverse };
    });
    this.#commit({ model: reviseModel(document, this), document: document as ModelDocument }, (database) => {
      for (const { step, inverse } of crossed) rewriteStep(database, step, direction === 'undo', inverse);
    });
    this.#gesture = undefined;
    return crossed.flatMap(({ commands }) => commands);
  }

  #checkRevision(): void {
    if (revisionOf(this.#database) === this.#revision) return;
    throw new Refusal(
      `${this.#path} was changed in another window. Open it again to see those changes, or use "Save as" to keep this version.`,
    );
  }

  #commit({ document, model }: Checked, record: (database: Database) => void): void {
    this.#stored = this.#write((database) => {
      this.#checkRevision();
      database.exec('UPDATE project SET revision = revision + 1');
      record(database);
      return writeDocument(database, document, this.#stored);
    });
    this.#revision++;
    this.#model = model;
    this.#hashes.clear();
  }

  #read<Value>(action: (database: Database) => Value): Value {
    return onTables('read', this.#path, () => action(this.#database));
  }

  #write<Value>(action: (database: Database) => Value): Value {
    return onTables('write', this.#path, () => this.#database.transaction(action).immediate(this.#database));
  }
}
