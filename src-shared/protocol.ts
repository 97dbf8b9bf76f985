/** What the window and the back end say to each other. Electron carries it over IPC, the browser host over a WebSocket. */
import type { Command, Edit } from './commands/types.ts';
import type { ExportChoice, Formats, ImportPreview, ImportRequest, Note, SampledRecord } from './exchange.ts';
import type { HistoryChart } from './model/historyChart.ts';
import type { ModelDocument } from './model/model.ts';
import type { Problem } from './model/problems.ts';
import type { Block } from './results/blocks.ts';
import type { Plotted } from './results/recording.ts';
import type { AnalysisResult, LiveShape, Progress } from './results/results.ts';
import type { UnitSystem } from './units/quantities.ts';

export interface ResultSummary {
  analysis: string;
  /** The hash of the inputs that it was computed from. */
  hash: string;
  /** False once an edit has changed those inputs. */
  current: boolean;
  /** Why else it is not current: other code computed it, it was computed elsewhere, or it has been changed. */
  doubt?: 'engine' | 'foreign' | 'damaged';
  /** Of one in doubt: it is of the present inputs, or says so. */
  fits?: true;
  status: 'ok' | 'failed';
  message?: string;
  /** Of a failed one that was cancelled, and has kept what it had. */
  cutShort?: AnalysisResult['cutShort'];
  warnings: string[];
  seconds: number;
}

/** Whether a result may be drawn on the model as it is. Only a current one may be used. */
export const showsModel = (summary: ResultSummary | undefined): boolean =>
  Boolean(summary?.current || summary?.fits);

export interface ProjectState {
  /** Null for an untitled project, which is kept in Withy's own folder until it is saved. */
  path: string | null;
  name: string;
  /** Counts the projects that have been opened, by whichever window or by the system. */
  opening: number;
  /** Counts the changes to the document since. */
  revision: number;
  document: ModelDocument;
  /** The labels of the steps that undo and redo would take. */
  undo: string | null;
  redo: string | null;
  /** For each analysis that has run: the result for its present inputs, or else its latest. */
  results: ResultSummary[];
  /** Set while the file refuses to be written, or lacks a result that it refused. */
  unsaved?: true;
}

/** Stands for a project that windows already have. Any commands lead from the revision before to this one. */
export type ProjectUpdate = Omit<ProjectState, 'document'> & { commands: Command[] };

export interface HistoryStep {
  /** Never used twice in a file. */
  step: number;
  label: string;
  undone: boolean;
}

export interface RecentProject {
  path: string;
  name: string;
  /** Milliseconds since 1970. */
  openedAt: number;
  untitled: boolean;
}

export interface Settings {
  theme: 'system' | 'light' | 'dark';
  units: UnitSystem;
}

export interface AppState {
  version: string;
  host: 'desktop' | 'browser';
  settings: Settings;
  examples: { id: string; title: string; description: string }[];
  recent: RecentProject[];
  project: ProjectState | null;
  /** The analyses that are running or waiting, in order. */
  running: string[];
}

export type StateUpdate = Omit<AppState, 'project'> & { project: ProjectState | ProjectUpdate | null };

export interface FolderListing {
  path: string;
  parent: string | null;
  separator: string;
  entries: { name: string; path: string; folder: boolean }[];
}

export interface FileChoice {
  mode: 'open' | 'save';
  title: string;
  /** Without dots. */
  extensions: string[];
  name?: string;
}

/** Requests from the window. One that changes the state sends a `state` event before it answers. */
export interface Requests {
  state(): AppState;
  /** Starts an untitled project: an example, a given model, or an empty one. */
  newProject(from: { example?: string; document?: ModelDocument }): void;
  /** Opens a `.withy` file in place, or a `.json` model as an untitled project. */
  open(file: { path: string }): void;
  /** Copies the project to a `.withy` file and goes on there. Every edit is saved as it is made. */
  saveAs(file: { path: string }): void;
  close(): void;
  edit(edit: Edit): void;
  undo(): void;
  redo(): void;
  /** Oldest first. */
  history(): HistoryStep[];
  /** Undoes or redoes until this step is the last that is done. Step 0 comes before them all. */
  travel(to: { step: number }): void;
  /**
   * Runs these analyses, and any that they come after which have no current result, in place of whatever is
   * running. With `fromLast`, form finding starts from its last shape where it can. Answers when the run ends.
   */
  run(job: { analyses: string[]; fromLast?: boolean }): { cancelled: boolean };
  /** A time history is cut short, and keeps what it has. Asked again, it stops at once without. */
  cancel(): void;
  blocks(result: { analysis: string; hash: string }): Block[];
  /** Its entry of the results file. */
  result(result: { analysis: string; hash: string }): AnalysisResult;
  /** One value of any node or member, from the current results of time histories. `whole` has every point. */
  plotHistory(request: { chart: HistoryChart; whole?: boolean }): Plotted;
  /** Writes a `.pdf` or `.html` report, running what is missing, or the model as `.json`. Gives any warnings. */
  export(file: { path: string }): string[];
  /** The report as HTML, with the results that are current. */
  previewReport(): string;
  formats(): Formats;
  previewImport(request: ImportRequest): ImportPreview;
  /** One step of history. */
  import(request: ImportRequest): void;
  /** A load's record, or measured signals. With `accelerations`, values in such a unit become SI. */
  readRecord(file: { path: string; accelerations: boolean }): SampledRecord;
  /** Writes a foreign format, running the analysis that it needs unless that has a current result. */
  exportAs(file: { path: string; choice: ExportChoice }): Note[];
  /** Writes an `.svg` or `.png` file that the window has made. */
  savePicture(file: { path: string; bytes: Uint8Array }): void;
  changeSettings(settings: Partial<Settings>): void;
  /** The desktop's own dialog; null when dismissed. In a browser, the window lists folders instead. */
  chooseFile(choice: FileChoice): string | null;
  /** Without a path, the folder last used. */
  listFolder(folder: { path?: string }): FolderListing;
  quit(): void;
}

export type Method = keyof Requests;

export type ProgressEvent = Omit<Progress, 'shape'> & { analysis: string; shape?: LiveShape };

export interface LogEntry {
  time: number;
  level: 'info' | 'warning' | 'error';
  text: string;
}

/** Events from the back end. */
export interface Events {
  state: StateUpdate;
  progress: ProgressEvent;
  log: LogEntry;
  /** Something has gone wrong that no request will report. */
  notice: string;
  /** An item of the desktop's menu was picked: an id from the action table. */
  action: string;
}

export interface Request {
  id: number;
  method: Method;
  argument?: unknown;
}

export interface Failure {
  message: string;
  /** The faults in a model, where an edit or a file was refused for them. */
  problems?: readonly Problem[];
}

export type Reply = { id: number; value?: unknown } | { id: number; failure: Failure };
export type EventMessage = { [Name in keyof Events]: { event: Name; payload: Events[Name] } }[keyof Events];
export type ToWindow = Reply | EventMessage;

/**
 * The window's end of a connection. It carries a `Request` one way and a `ToWindow` the other, as the bytes of
 * `wire.ts`. Electron's preload script exposes one as `window.withy`.
 */
export interface Transport {
  send(bytes: Uint8Array<ArrayBuffer>): void;
  /** Sets the one listener. */
  listen(receive: (bytes: Uint8Array) => void): void;
  /** Where a dropped file lies, which only the desktop knows. Empty if it is on no disk. */
  pathOf?(file: unknown): string;
}
