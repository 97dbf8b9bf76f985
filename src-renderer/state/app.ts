/** The window's copy of the back end's state. */
import { create } from 'zustand';
import { applyAll } from '../../src-shared/commands/apply.ts';
import { emptyDocument, type Model, type ModelDocument } from '../../src-shared/model/model.ts';
import { sharing, withDefaults } from '../../src-shared/model/revise.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type {
  AppState,
  LogEntry,
  ProjectState,
  ProjectUpdate,
  ResultSummary,
  StateUpdate,
} from '../../src-shared/protocol.ts';
import { setUnitSystem } from '../../src-shared/units/quantities.ts';

export interface App extends AppState {
  connection: 'opening' | 'open' | 'lost' | 'quit';
  /** The project's document with its defaults. Empty on the start page. */
  model: Model;
  /** Counts the projects that this window has opened. */
  opened: number;
  log: LogEntry[];
}

const LOG_LENGTH = 500;
const NO_DOCUMENT = emptyDocument();
const NO_MODEL = resolveModel(NO_DOCUMENT);

export const useApp = create<App>(() => ({
  connection: 'opening',
  version: '',
  host: 'browser',
  settings: { theme: 'system', units: 'metric' },
  examples: [],
  recent: [],
  project: null,
  running: [],
  model: NO_MODEL,
  opened: 0,
  log: [],
}));

export const documentOf = ({ project }: Pick<App, 'project'>): ModelDocument =>
  project?.document ?? NO_DOCUMENT;

/** Gives nothing where the window lacks the revision that the update starts from. */
function updated(
  before: ProjectState | null,
  { commands, ...project }: ProjectUpdate,
): ProjectState | undefined {
  const from = project.revision - Math.min(1, commands.length);
  if (before?.opening !== project.opening || before.revision !== from) return undefined;
  return { ...project, document: applyAll(before.document, commands).document as ModelDocument };
}

/**
 * Parts that have not changed keep their identity, so that what is drawn from them is not drawn again.
 * Tells whether the update could be taken. If not, the whole state is needed.
 */
export function receiveState(state: StateUpdate): boolean {
  const before = useApp.getState();
  const next =
    state.project && 'commands' in state.project ? updated(before.project, state.project) : state.project;
  if (next === undefined) return false;
  const project = next && {
    ...next,
    results: sharing(before.project?.results, next.results),
  };
  const known =
    project?.opening === before.project?.opening
      ? { document: documentOf(before), model: before.model }
      : { document: NO_DOCUMENT, model: NO_MODEL };
  const model = withDefaults(documentOf({ project }), known);
  setUnitSystem(state.settings.units);
  useApp.setState({
    ...state,
    project,
    model,
    settings: sharing(before.settings, state.settings),
    running: sharing(before.running, state.running),
  });
  return true;
}

export function receiveLog(entry: LogEntry): void {
  useApp.setState(({ log }) => ({ log: [...log.slice(1 - LOG_LENGTH), entry] }));
}

export const summaryOf = ({ project }: App, analysis: string | undefined): ResultSummary | undefined =>
  project?.results.find((result) => result.analysis === analysis);

export type Status = 'none' | 'running' | 'current' | 'stale' | 'failed';

export function statusOf(app: App, analysis: string): Status {
  if (app.running.includes(analysis)) return 'running';
  const summary = summaryOf(app, analysis);
  if (!summary) return 'none';
  if (!summary.current) return 'stale';
  return summary.status === 'ok' ? 'current' : 'failed';
}
