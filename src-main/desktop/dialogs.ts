import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import type { FileChoice } from '../../src-shared/protocol.ts';
import { extensionOf } from '../files.ts';

export async function chooseFile(
  window: BrowserWindow,
  choice: FileChoice,
  folder: string,
): Promise<string | null> {
  const { mode, title, extensions, name = '' } = choice;
  if (mode === 'open') {
    const filters = [{ name: extensions.map((ending) => `.${ending}`).join(', '), extensions }];
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      title,
      defaultPath: folder,
      filters,
      properties: ['openFile'],
    });
    return canceled ? null : filePaths[0];
  }
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title,
    defaultPath: join(folder, basename(name)),
    filters: extensions.map((ending) => ({ name: `.${ending}`, extensions: [ending] })),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled) return null;
  if (extensions.length === 0 || extensions.includes(extensionOf(filePath))) return filePath;
  // Linux adds no extension. If adding one names an existing file, the dialog has to ask about replacing it.
  const completed = `${filePath}.${extensions[0]}`;
  if (!existsSync(completed)) return completed;
  return chooseFile(window, { ...choice, name: basename(completed) }, join(completed, '..'));
}
