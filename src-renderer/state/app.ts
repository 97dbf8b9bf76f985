/** The window's copy of the back end's state. */
import { create } from 'zustand';
import { emptyDocument, type Model, type ModelDocument } from '../../src-shared/model/model.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type { AppState, LogEntry, ResultSummary } from '../../src-shared/protocol.ts';
import { sharing } from '../editing/documents.ts';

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

export const useApp = create<App>(() => ({
  connection: 'opening',
  version: '',
  host: 'browser',
  settings: { theme: 'system' },
  examples: [],
  recent: [],
  project: null,
  running: [],
  model: resolveModel(NO_DOCUMENT),
  opened: 0,
  log: [],
}));

export const documentOf = ({ project }: Pick<App, 'project'>): ModelDocument =>
  project?.document ?? NO_DOCUMENT;

/** Parts that have not changed keep their identity, so that what is drawn from them is not drawn again. */
export function receiveState(state: AppState): void {
  const before = useApp.getState();
  const project = sharing(before.project, state.project);
  const document = documentOf({ project });
  const model =
    document === documentOf(before) ? before.model : sharing(before.model, resolveModel(document));
  useApp.setState({ ...state, project, model, running: sharing(before.running, state.running) });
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
