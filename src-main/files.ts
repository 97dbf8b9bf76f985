/** Reading and writing the user's files, with failures in plain words. */
import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, lstatSync, openSync, readdirSync, realpathSync, renameSync } from 'node:fs';
import { accessSync, chmodSync, constants, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { messageOf } from '../src-shared/wording.ts';
import { codeOf, Refusal } from './errors.ts';

const WAY_ON = 'Make room, or use "Save as" to go on elsewhere';
const DRAFT = /^\.withy-[\da-f-]{36}\.tmp(-journal)?$/;
const LONGEST_WRITE_MS = 3600e3;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'you lack permission',
  EPERM: 'you lack permission, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the drive is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
  EDQUOT: 'your share of the disk is full',
  EFBIG: 'the drive does not take so large a file',
  EIO: 'the drive has failed, or is no longer connected',
  SQLITE_FULL: `the disk is full. ${WAY_ON}`,
  SQLITE_IOERR: `the drive is full, has failed or is no longer connected. ${WAY_ON}`,
  SQLITE_BUSY: 'another program is using it. Try again in a moment',
  SQLITE_CANTOPEN: 'the folder is missing, or you lack permission',
  SQLITE_READONLY: 'it is read-only. Use "Save as" to go on in a copy',
  SQLITE_READONLY_DIRECTORY: 'its folder is read-only. Use "Save as" to go on in a copy',
  SQLITE_READONLY_DBMOVED: 'it was moved or deleted. Use "Save as" to keep your work',
};

/** Runs `action`, and turns a failure of the file system into a refusal that names the file. */
export function accessing<Value>(verb: 'read' | 'write', path: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    const code = codeOf(error);
    if (!code) throw error;
    // SQLite refines a code by adding to its end.
    const cause = CAUSES[code] ?? CAUSES[code.split('_', 2).join('_')] ?? messageOf(error);
    throw new Refusal(`Cannot ${verb} ${path}: ${cause}.`, { cause: error });
  }
}

/** In lower case, without the dot. */
export const extensionOf = (path: string): string => extname(path).slice(1).toLowerCase();

/** Whether both paths lead to one existing file, through links or in another letter case. */
export function isSameFile(a: string, b: string): boolean {
  try {
    const [first, second] = [a, b].map((path) => statSync(path, { bigint: true }));
    const numbered = first.ino !== 0n;
    return numbered
      ? first.ino === second.ino && first.dev === second.dev
      : realpathSync(a) === realpathSync(b);
  } catch {
    return false;
  }
}

/** Refuses an output that could not be written or would replace an input, before any time is spent on it. */
export function checkOutput(output: string, inputs: readonly string[]): void {
  if (inputs.some((input) => isSameFile(input, output))) {
    throw new Refusal(`${output} is where this model comes from. Choose another name to write to.`);
  }
  accessing('write', output, () => {
    statSync(dirname(output));
    if (statSync(output, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Refusal(`Cannot write ${output}: it is a folder.`);
    }
  });
}

function flush(path: string, flags: 'r' | 'r+'): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Removes the drafts that a crash has left in a folder. */
export function clearDrafts(folder: string): void {
  try {
    for (const name of readdirSync(folder).filter((candidate) => DRAFT.test(candidate))) {
      if (Date.now() - lstatSync(join(folder, name)).mtimeMs > LONGEST_WRITE_MS) rmSync(join(folder, name));
    }
  } catch {
    // They are hidden and hold no work, so they can wait for the next time.
  }
}

/** Has `make` write a file beside `path`, then puts that in its place. A failure leaves the old file whole. */
export function replaceFile(path: string, make: (draft: string) => void): void {
  accessing('write', path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new Refusal(`Cannot write ${path}: it is not an ordinary file.`);
    if (old) accessSync(path, constants.W_OK);
    const target = old && lstatSync(path).isSymbolicLink() ? realpathSync(path) : path;
    const draft = join(dirname(target), `.withy-${randomUUID()}.tmp`);
    try {
      make(draft);
      flush(draft, 'r+');
      if (old) chmodSync(draft, old.mode);
      renameSync(draft, target);
    } finally {
      for (const rest of [draft, `${draft}-journal`]) rmSync(rest, { force: true });
    }
    try {
      // The new name has to outlast a power cut too.
      flush(dirname(target), 'r');
    } catch {
      // Windows and some network drives cannot flush a folder.
    }
  });
}

/** A pipe or a device, such as /dev/null, is written to and not replaced. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  accessing('write', path, () => {
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, content);
    else replaceFile(path, (draft) => writeFileSync(draft, content));
  });
}
