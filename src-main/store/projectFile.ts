/** An open `.withy` file: its model, its history and its results. Each change is on disk when its call returns. */
import { randomInt } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { applyAll, applyCommands, isSame, mergeInverses } from '../../src-shared/commands/apply.ts';
import type { Command, Edit } from '../../src-shared/commands/types.ts';
import type { Model, ModelDocument } from '../../src-shared/model/model.ts';
import { reviseModel, type Checked } from '../../src-shared/model/revise.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type { HistoryStep, ResultSummary } from '../../src-shared/protocol.ts';
import type { Block } from '../../src-shared/results/blocks.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import type { Encoded } from '../../src-shared/wire.ts';
import { Refusal } from '../errors.ts';
import { connect, copyDatabase, createDatabase, DamagedFile, onTables, openDatabase } from './database.ts';
import type { Access } from './database.ts';
import { MODEL_TABLES, NOTHING_STORED, readDocument, writeDocument } from './documentRows.ts';
import type { StoredDocument } from './documentRows.ts';
import {
  allSteps,
  checkHistory,
  commandsOf,
  nextStep,
  pushStep,
  rewriteStep,
  type Direction,
  type NextStep,
} from './history.ts';
import { inputHash } from './inputHash.ts';
import { checkTables, Damage } from './inspect.ts';
import { MIGRATIONS, versionOf } from './migrations.ts';
import { Recordings } from './recordings.ts';
import type { ResultKey } from './resultRows.ts';
import { Results, type Owner } from './results.ts';
import { sealOf } from './seal.ts';

/** An edit raises the revision by a random amount, so that two copies of a file never meet at the same one. */
const LARGEST_RISE = 2 ** 20;

const WAY_ON = 'Use "Save as" to keep the model as it is in this window.';

function revisionOf(database: Database): number {
  const rows = database.prepare<[], number>('SELECT revision FROM project LIMIT 2').pluck().all();
  if (rows.length !== 1 || Math.abs(rows[0]) > 2 ** 52) throw new Damage('its revision cannot be read');
  return rows[0];
}

/** What has just been written to a file. */
interface Written {
  stored: StoredDocument;
  model: Model;
}

export class ProjectFile {
  readonly recordings: Recordings;
  #path: string;
  #database: Database;
  #revision: number;
  #stored: StoredDocument;
  #model: Model;
  readonly #results: Results;
  #lastWriteFailed = false;
  /** The gesture that made the last step, while more of it may follow. */
  #gesture?: string;

  /** Writes a new project, in place of any file at `path`. The document must be a sound model. */
  static write(path: string, document: ModelDocument): void {
    createDatabase(path, (database) => writeDocument(database, document, NOTHING_STORED));
  }

  /** Writes a new project and opens it, without reading and checking its model once more. */
  static create(path: string, { document, model }: Checked, home: string): ProjectFile {
    let stored = NOTHING_STORED;
    createDatabase(path, (database) => (stored = writeDocument(database, document, stored)));
    return new ProjectFile(path, 'write', home, { stored, model });
  }

  /** Reads nothing but the model, and so works on a file whose history or results are damaged. */
  static readModel(path: string): unknown {
    const database = openDatabase(path, 'read', MIGRATIONS, MODEL_TABLES);
    try {
      return onTables('read', path, () => database.transaction(readDocument)(database).document);
    } finally {
      database.close();
    }
  }

  /** `home` is Withy's own folder, whose key vouches for results. Without it, only those of this process count. */
  constructor(path: string, access: Access, home?: string, known?: Written) {
    this.#path = path;
    const owner: Owner = {
      read: (action) => this.#read(action),
      write: (action) => this.#write(action),
      analyses: () => this.#model.analyses.map(({ id }) => id),
      hashOf: (analysis, engine) => inputHash(this.#model, analysis, engine),
    };
    const seal = sealOf(home);
    [this.#results, this.recordings] = [new Results(owner, seal), new Recordings(owner, seal)];
    let database: Database | undefined;
    try {
      const tables = (this.#database = database = openDatabase(path, access));
      const read = tables.transaction(() => {
        checkHistory(tables);
        return [revisionOf(tables), known?.stored ?? readDocument(tables)] as const;
      });
      [this.#revision, this.#stored] = onTables('read', path, read);
      this.#model = known?.model ?? resolveModel(this.#stored.document);
    } catch (error) {
      database?.close();
      throw error instanceof DamagedFile ? withRescue(path, error) : error;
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

  /** Whether the file has refused the last write, or lacks a result. */
  get unsaved(): boolean {
    return this.#lastWriteFailed || this.#results.holdsAny;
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
    return this.#results.summaries();
  }

  /** Undefined where there is none that can be trusted. */
  resultPart<Part extends keyof Outcome>(hash: string, part: Part): Outcome[Part] | undefined {
    return this.#results.part(hash, part);
  }

  /** To be looked at, wherever they were computed. */
  shownBlocks(hash: string): Block[] | Encoded<Block[]> | undefined {
    return this.#results.blocks(hash);
  }

  /** All of a result, or nothing if any part is in doubt. */
  outcome(hash: string): Outcome | undefined {
    return this.#results.outcome(hash);
  }

  /** The end state of the analysis's latest run that succeeded, whatever its inputs were. */
  latestState(analysis: string): unknown {
    return this.#results.latestState(analysis);
  }

  /** A result that cannot be written is held in memory, and goes into the file that `continueAt` makes. */
  saveResult(key: ResultKey, outcome: Outcome): void {
    this.#results.save(key, outcome);
  }

  /** Whether no window has ever edited or run it. A file that cannot be read may hold work. */
  isUntouched(): boolean {
    try {
      return revisionOf(this.#database) === 0 && !this.#database.prepare('SELECT 1 FROM results').get();
    } catch {
      return false;
    }
  }

  /** Refuses unless the file at its path holds this very model, and takes changes. */
  checkSaved(): void {
    this.#write((database) => {
      this.#checkRevision();
      // SQLite looks whether the file is still there only as it writes.
      database.pragma(`user_version = ${versionOf(database)}`);
    });
    this.#results.saveHeld();
  }

  /** Copies the project to `path` and goes on there. Tells whether the copy has all that the old file holds. */
  continueAt(path: string): boolean {
    const whole = this.#isWhole();
    if (whole) copyDatabase(this.#database, path);
    else ProjectFile.write(path, this.document);
    const database = onTables('read', path, () => connect(path));
    this.#database.close();
    [this.#path, this.#database] = [path, database];
    this.#lastWriteFailed = false;
    if (!whole) [this.#revision, this.#stored] = [revisionOf(database), readDocument(database)];
    this.#results.saveHeld();
    return whole;
  }

  close(): void {
    this.recordings.close();
    this.#database.close();
  }

  /** Not if another program has changed it or it cannot be read. The model in memory then starts afresh. */
  #isWhole(): boolean {
    try {
      this.#database.pragma('shrink_memory');
      checkTables(this.#database, MIGRATIONS);
      return revisionOf(this.#database) === this.#revision;
    } catch {
      return false;
    }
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
    const revision = this.#revision + randomInt(1, LARGEST_RISE);
    this.#stored = this.#write((database) => {
      this.#checkRevision();
      database.prepare('UPDATE project SET revision = ?').run(revision);
      record(database);
      return writeDocument(database, document, this.#stored);
    });
    this.#revision = revision;
    this.#model = model;
  }

  #read<Value>(action: (database: Database) => Value): Value {
    return onTables('read', this.#path, () => action(this.#database), WAY_ON);
  }

  #write<Value>(action: (database: Database) => Value): Value {
    const write = (): Value => {
      // Pages in the cache would hide that another copy has been written over the file.
      this.#database.pragma('shrink_memory');
      return this.#database.transaction(action).immediate(this.#database);
    };
    this.#lastWriteFailed = true;
    const value = onTables('write', this.#path, write, WAY_ON);
    this.#lastWriteFailed = false;
    return value;
  }
}

/** Says so if the model can be had from a damaged file. */
function withRescue(path: string, damaged: DamagedFile): DamagedFile {
  try {
    resolveModel(ProjectFile.readModel(path));
  } catch {
    return damaged;
  }
  return new DamagedFile(
    path,
    damaged.cause,
    'Its model can still be read: import the file into a new project, or use "withy convert".',
  );
}
