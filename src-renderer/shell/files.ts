/** Opening, saving and exporting. */
import { create } from 'zustand';
import { noteText, type ExportChoice, type WriterInfo } from '../../src-shared/exchange.ts';
import type { FileChoice, Requests } from '../../src-shared/protocol.ts';
import { client } from '../connection/client.ts';
import { useApp } from '../state/app.ts';
import { inTurn } from '../state/edits.ts';
import { notify } from '../state/notices.ts';
import { settleEdits } from '../state/runs.ts';

export interface FileQuestion extends FileChoice {
  answer(path: string | null): void;
}

/** What the browser's stand-in for the native file dialog is asking. */
export const useFileQuestion = create<{ question: FileQuestion | null }>(() => ({ question: null }));

export async function chooseFile(choice: FileChoice): Promise<string | null> {
  if (useApp.getState().host === 'desktop') return client.call('chooseFile', choice);
  const path = await new Promise<string | null>((answer) =>
    useFileQuestion.setState({ question: { ...choice, answer } }),
  );
  useFileQuestion.setState({ question: null });
  return path;
}

/** `part` is added to the project's name, for the name that is suggested. */
export function chooseTarget(title: string, extensions: string[], part?: string): Promise<string | null> {
  const name = [useApp.getState().project?.name ?? 'Project', part]
    .filter(Boolean)
    .join(', ')
    .replace(/[\\/:*?"<>|]/g, '-');
  return chooseFile({ mode: 'save', title, extensions, name: `${name}.${extensions[0]}` });
}

export async function startProject(from: Parameters<Requests['newProject']>[0]): Promise<void> {
  await inTurn(() => client.call('newProject', from));
}

export async function openProject(given?: string): Promise<void> {
  const path = given ?? (await chooseFile({ mode: 'open', title: 'Open', extensions: ['withy', 'json'] }));
  if (path === null) return;
  await inTurn(() => client.call('open', { path }));
}

export async function closeProject(): Promise<void> {
  await inTurn(() => client.call('close'));
}

export async function saveProjectAs(): Promise<void> {
  const path = await chooseTarget('Save as', ['withy']);
  if (path === null) return;
  await inTurn(() => client.call('saveAs', { path }));
  notify({ intent: 'success', text: `Saved as ${path}` });
}

export async function exportFile(title: string, extensions: string[]): Promise<void> {
  await settleEdits();
  const path = await chooseTarget(title, extensions);
  if (path === null) return;
  const notes = await client.call('export', { path });
  notify({
    intent: notes.length > 0 ? 'danger' : 'success',
    text: [`Exported ${path}`, ...notes].join('\n'),
  });
}

export async function exportAs(
  writer: Pick<WriterInfo, 'label' | 'extensions'>,
  choice: ExportChoice,
): Promise<void> {
  await settleEdits();
  const part = choice.subject === 'mat' ? 'flat mat' : (choice.table ?? choice.analysis);
  const path = await chooseTarget(`Export as ${writer.label}`, writer.extensions, part);
  if (path === null) return;
  const notes = await client.call('exportAs', { path, choice });
  notify({ intent: 'success', text: [`Exported ${path}`, ...notes.map(noteText)].join('\n') });
}
