/** The application behind the window: the open project, its running job, and the answer to every request. */
import { resolve } from 'node:path';
import { asWritten } from '../../src-shared/commands/apply.ts';
import type { Command, Edit } from '../../src-shared/commands/types.ts';
import { noteText, type Formats, type ImportPreview, type Note } from '../../src-shared/exchange.ts';
import type { SampledRecord } from '../../src-shared/exchange.ts';
import { emptyDocument, type ModelDocument } from '../../src-shared/model/model.ts';
import type { Checked } from '../../src-shared/model/revise.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type { AppState, EventMessage, FileChoice, FolderListing } from '../../src-shared/protocol.ts';
import type { HistoryStep, LogEntry } from '../../src-shared/protocol.ts';
import type { Block } from '../../src-shared/results/blocks.ts';
import type { Plotted } from '../../src-shared/results/recording.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import type { Encoded } from '../../src-shared/wire.ts';
import { Refusal } from '../errors.ts';
import { readInput } from '../exchange/importing.ts';
import { isSameFile } from '../files.ts';
import { VERSION } from '../installation.ts';
import type { ProjectFile } from '../store/projectFile.ts';
import { Solver } from '../workers/solver.ts';
import { listExamples, readExample } from './examples.ts';
import { listFolder } from './folders.ts';
import { defaultHome, Home } from './home.ts';
import { keptPart } from './job.ts';
import {
  exportAs,
  exportProject,
  plotFromProject,
  previewReport,
  savePicture,
  type Desk,
} from './outputs.ts';
import { Project } from './project.ts';
import type { ArgumentOf, Handlers } from './requests.ts';
import { Runner } from './runner.ts';
import { formats, imported, importEdit, pathsOf, previewImport } from './transfer.ts';

/** What only the desktop or the browser host can do. */
export interface Host {
  kind: AppState['host'];
  send(message: EventMessage): void;
  chooseFile?(choice: FileChoice, folder: string): Promise<string | null>;
  quit(): void;
}

const checked = (document: unknown): Checked => ({
  model: resolveModel(document),
  document: document as ModelDocument,
});

export class Workspace implements Handlers {
  readonly #host: Host;
  readonly #home: Home;
  readonly #runner: Runner;
  readonly #examples = listExamples();
  #project?: Project;
  #opening = 0;
  #revision = 0;

  constructor(host: Host, home: string = defaultHome(), solver: Solver = new Solver()) {
    this.#host = host;
    this.#home = new Home(home, (message) => this.#log('warning', message));
    this.#runner = new Runner(solver, home, {
      log: (level, text) => this.#log(level, text),
      warn: (text) => this.#warn(text),
      onProgress: (payload) => host.send({ event: 'progress', payload }),
      onChange: () => this.#publish(),
    });
  }

  state(): AppState {
    return {
      version: VERSION,
      host: this.#host.kind,
      settings: this.#home.settings,
      examples: this.#examples,
      recent: this.#home.recent,
      project: this.#project
        ? { ...this.#project.state(), opening: this.#opening, revision: this.#revision }
        : null,
      running: this.#runner.running,
    };
  }

  newProject({ example, document }: ArgumentOf<'newProject'>): void {
    const start = example === undefined ? asWritten(document ?? emptyDocument()) : readExample(example);
    this.#switchTo(Project.untitled(this.#home, checked(start), document === undefined));
  }

  open(choice: ArgumentOf<'open'>): void {
    const path = resolve(choice.path);
    const project = Project.open(this.#home, path);
    if (this.#project && this.holds(path)) this.#project.disposable = false;
    this.#switchTo(project);
    this.#home.rememberFolderOf(path);
  }

  saveAs(choice: ArgumentOf<'saveAs'>): void {
    const project = this.#opened();
    const complete = project.saveAs(choice.path);
    this.#log('info', `Saved as ${project.file.path}.`);
    if (!complete)
      this.#log('warning', 'Only the model was saved. The history and results are in the old file.');
    this.#publish();
  }

  close(): void {
    this.#switchTo(undefined);
  }

  edit(edit: Edit): void {
    this.#change((file) => file.edit(edit));
  }

  undo(): void {
    this.#change((file) => file.travel('undo'));
  }

  redo(): void {
    this.#change((file) => file.travel('redo'));
  }

  history(): HistoryStep[] {
    return this.#project?.file.history() ?? [];
  }

  travel({ step }: ArgumentOf<'travel'>): void {
    this.#change((file) => file.travelTo(step));
  }

  /** Starting from the last shape, an analysis whose result is current has nothing to do. */
  async run({ analyses, fromLast }: ArgumentOf<'run'>): Promise<{ cancelled: boolean }> {
    const reuse = fromLast ? 'all' : 'predecessors';
    return { cancelled: !(await this.#runner.solve(this.#opened().file, { analyses, fromLast, reuse })) };
  }

  cancel(): void {
    if (this.#runner.cutShort() || !this.#runner.stop()) return;
    this.#log('info', 'Cancelled.');
    this.#publish();
  }

  /** A damaged result has none to show, and the state says why. */
  blocks(key: ArgumentOf<'blocks'>): Block[] | Encoded<Block[]> {
    const { file } = this.#opened();
    const blocks = file.shownBlocks(key.hash);
    if (blocks) return blocks;
    const { doubt } = file.summaries().find(({ hash }) => hash === key.hash) ?? {};
    if (doubt !== 'damaged') return keptPart(file, key, 'blocks');
    this.#publish();
    return [];
  }

  result(key: ArgumentOf<'result'>): Outcome['result'] {
    return keptPart(this.#opened().file, key, 'result');
  }

  plotHistory(request: ArgumentOf<'plotHistory'>): Promise<Plotted> {
    return plotFromProject(this.#desk(), request);
  }

  export(choice: ArgumentOf<'export'>): Promise<string[]> {
    return exportProject(this.#desk(), choice);
  }

  previewReport(): Promise<string> {
    return previewReport(this.#desk());
  }

  formats(): Formats {
    return formats();
  }

  previewImport(request: ArgumentOf<'previewImport'>): Promise<ImportPreview> {
    return previewImport(request.newProject ? undefined : this.#opened().file.document, request);
  }

  async readRecord({ path, accelerations }: ArgumentOf<'readRecord'>): Promise<SampledRecord> {
    const { readSampled } = await import('../exchange/tables/sampled.ts');
    this.#home.rememberFolderOf(path);
    return readSampled(readInput(path), accelerations ? 'acceleration' : undefined);
  }

  async import(request: ArgumentOf<'import'>): Promise<void> {
    const before = request.newProject ? undefined : this.#opened().file.document;
    const { document, notes } = await imported(before, request);
    const paths = pathsOf(request);
    if (!before) this.#switchTo(Project.untitled(this.#home, checked(emptyDocument()), true, paths[0]));
    else if (this.#project?.file.document !== before)
      throw new Refusal('The project changed while the files were read. Import them again.');
    this.edit(importEdit(before ?? emptyDocument(), document, request));
    this.#opened().imports.push(...paths);
    for (const path of paths) this.#home.rememberFolderOf(path);
    for (const note of notes) this.#log('info', noteText(note));
  }

  async exportAs(request: ArgumentOf<'exportAs'>): Promise<Note[]> {
    return exportAs(this.#desk(), request);
  }

  savePicture(picture: ArgumentOf<'savePicture'>): void {
    savePicture(this.#desk(), picture);
  }

  changeSettings(settings: ArgumentOf<'changeSettings'>): void {
    this.#home.changeSettings(settings);
    this.#publish();
  }

  chooseFile(choice: FileChoice): Promise<string | null> {
    if (!this.#host.chooseFile) throw new Refusal('Only the desktop window has a file dialog of its own.');
    return this.#host.chooseFile(choice, this.#home.lastFolder);
  }

  listFolder({ path }: ArgumentOf<'listFolder'>): FolderListing {
    return listFolder(path ?? this.#home.lastFolder);
  }

  quit(): void {
    this.#host.quit();
  }

  get lastFolder(): string {
    return this.#home.lastFolder;
  }

  /** Whether this is the file of the open project. */
  holds(path: string): boolean {
    return this.#project !== undefined && isSameFile(path, this.#project.file.path);
  }

  /** Lets go of the project and the solver's thread, as the host shuts down. */
  dispose(): void {
    this.#leave();
    this.#runner.close();
  }

  #opened(): Project {
    if (!this.#project) throw new Refusal('No project is open.');
    return this.#project;
  }

  #desk(): Desk {
    const log: Desk['log'] = (level, text) => this.#log(level, text);
    return { project: this.#opened(), home: this.#home, runner: this.#runner, log };
  }

  #leave(): void {
    this.#runner.stop();
    const project = this.#project;
    this.#project = undefined;
    project?.close();
  }

  /** The new project is already open, so one that cannot be opened has cost the old one nothing. */
  #switchTo(project: Project | undefined): void {
    this.#leave();
    this.#project = project;
    this.#opening++;
    this.#revision = 0;
    project?.remember();
    this.#host.send({ event: 'state', payload: this.state() });
  }

  #change(action: (file: ProjectFile) => Command[]): void {
    const project = this.#opened();
    const { document } = project.file;
    let commands: Command[];
    try {
      commands = action(project.file);
    } catch (error) {
      if (project.file.unsaved) this.#publish();
      throw error;
    }
    if (commands.length > 0) this.#revision++;
    if (project.file.document.title !== document.title) project.remember();
    this.#publish(commands);
  }

  #warn(text: string): void {
    this.#log('warning', text);
    this.#host.send({ event: 'notice', payload: text });
  }

  #log(level: LogEntry['level'], text: string): void {
    this.#host.send({ event: 'log', payload: { time: Date.now(), level, text } });
  }

  /** A document travels once, as its project opens. After that, only the commands that change it do. */
  #publish(commands: Command[] = []): void {
    const state = this.state();
    const project = state.project && { ...state.project, commands };
    if (project) Reflect.deleteProperty(project, 'document');
    this.#host.send({ event: 'state', payload: { ...state, project } });
  }
}
