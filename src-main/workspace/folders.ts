import { readdirSync, statSync, type Dirent } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type { FolderListing } from '../../src-shared/protocol.ts';
import { accessing } from '../files.ts';

function isFolder(entry: Dirent, path: string): boolean {
  try {
    return entry.isSymbolicLink() ? statSync(path).isDirectory() : entry.isDirectory();
  } catch {
    return false;
  }
}

/** For the file dialog of a browser. Folders come first, and hidden entries are left out. */
export function listFolder(folder: string): FolderListing {
  const path = resolve(folder);
  const byName = new Intl.Collator(undefined, { numeric: true }).compare;
  const entries = accessing('read', path, () => readdirSync(path, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.'))
    .map((entry) => {
      const inner = join(path, entry.name);
      return { name: entry.name, path: inner, folder: isFolder(entry, inner) };
    })
    .sort((a, b) => Number(b.folder) - Number(a.folder) || byName(a.name, b.name));
  return { path, parent: dirname(path) === path ? null : dirname(path), separator: sep, entries };
}
