/** The project that a window has open: its file, and what is known of where it came from. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Checked } from '../../src-shared/model/revise.ts';
import type { ProjectState } from '../../src-shared/protocol.ts';
import { Refusal } from '../errors.ts';
import { checkOutput, extensionOf, isSameFile } from '../files.ts';
import { ProjectFile } from '../store/projectFile.ts';
import type { Home } from './home.ts';
import { formatOf, inFile, MODEL_FORMATS, readJsonModel, stemOf } from './modelFiles.ts';

export class Project {
  readonly file: ProjectFile;
  /** The files that have been imported into it since it was opened. */
  readonly imports: string[] = [];
  /** Whether it began as a mere copy of an example or a file, and so is not worth keeping untouched. */
  disposable = false;
  readonly #home: Home;
  /** The file that an untitled project was read from. */
  readonly #origin?: string;

  static untitled(home: Home, start: Checked, disposable: boolean, origin?: string): Project {
    const file = ProjectFile.create(home.newUntitledPath(), start, home.folder);
    return Object.assign(new Project(home, file, origin), { disposable });
  }

  /** A `.withy` file is opened in place, and a `.json` model as an untitled project. */
  static open(home: Home, path: string): Project {
    return formatOf(path, MODEL_FORMATS) === 'json'
      ? Project.untitled(home, readJsonModel(path), true, path)
      : new Project(
          home,
          inFile(path, () => new ProjectFile(path, 'write', home.folder)),
        );
  }

  private constructor(home: Home, file: ProjectFile, origin?: string) {
    [this.#home, this.file, this.#origin] = [home, file, origin];
  }

  get name(): string {
    if (!this.#home.isUntitled(this.file.path)) return stemOf(this.file.path);
    return this.file.document.title || (this.#origin ? stemOf(this.#origin) : 'Untitled');
  }

  /** The files that an export must not replace. */
  get inputs(): string[] {
    return [this.file.path, ...(this.#origin ? [this.#origin] : []), ...this.imports];
  }

  /** A file that can no longer be read still has its model in memory, which "Save as" can keep. */
  state(): Omit<ProjectState, 'opening' | 'revision'> {
    const { file, name } = this;
    const known = {
      path: this.#home.isUntitled(file.path) ? null : file.path,
      name,
      document: file.document,
      ...(file.unsaved && { unsaved: true as const }),
    };
    try {
      const [undo, redo] = [file.nextStep('undo')?.label ?? null, file.nextStep('redo')?.label ?? null];
      return { ...known, undo, redo, results: file.summaries() };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { ...known, undo: null, redo: null, results: [] };
    }
  }

  /** Puts it first among the recent projects. */
  remember(): void {
    this.#home.remember(this.file.path, this.name);
  }

  /** Goes on in a copy. Tells whether history and results came along. */
  saveAs(chosen: string): boolean {
    const path = resolve(extensionOf(chosen) === 'withy' ? chosen : `${chosen}.withy`);
    if (extensionOf(chosen) !== 'withy' && existsSync(path)) {
      throw new Refusal(`${path} already exists. To replace it, choose it by its full name.`);
    }
    const old = this.file.path;
    if (isSameFile(path, old)) {
      try {
        this.file.checkSaved();
        return true;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        throw new Refusal(`It cannot be saved under its own name: choose another. ${error.message}`);
      }
    }
    checkOutput(path, []);
    const complete = this.file.continueAt(path);
    this.disposable = false;
    if (complete && this.#home.isUntitled(old) && old !== path) this.#home.discardUntitled(old);
    this.remember();
    this.#home.rememberFolderOf(path);
    return complete;
  }

  close(): void {
    const spare = this.disposable && this.file.isUntouched();
    this.file.close();
    if (spare) this.#home.discardUntitled(this.file.path);
  }
}
