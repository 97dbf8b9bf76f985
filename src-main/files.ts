/** Reading and writing the user's files, with failures in plain words. */
import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, lstatSync, openSync, realpathSync, renameSync } from 'node:fs';
import { accessSync, chmodSync, constants, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { codeOf, messageOf, Refusal } from './errors.ts';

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
  SQLITE_FULL: 'the disk is full',
  SQLITE_BUSY: 'another program is using it',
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
    throw new Refusal(`Cannot ${verb} ${path}: ${CAUSES[code] ?? messageOf(error)}.`, { cause: error });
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
      const descriptor = openSync(draft, 'r+');
      try {
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      if (old) chmodSync(draft, old.mode);
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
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
