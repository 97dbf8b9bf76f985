/**
 * Anyone can write any number into a project file, and a checksum to match. So each stored result carries an
 * HMAC under a key that stays in Withy's own folder. What lacks it is never built on.
 */
import { createHmac, randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../errors.ts';
import { replaceFile } from '../files.ts';

const KEY_BYTES = 32;

/** `subject` holds the digest of some content and says where it belongs, so that it cannot be moved to another place. */
export type Seal = (subject: readonly unknown[]) => string;

/** Without a folder that can keep a key, results count only until Withy quits. */
const PASSING_KEY = randomBytes(KEY_BYTES);

function keyIn(home: string): Buffer {
  const path = join(home, 'results.key');
  const fresh = (to: string): void => writeFileSync(to, randomBytes(KEY_BYTES), { flag: 'wx', mode: 0o600 });
  try {
    mkdirSync(home, { recursive: true });
    fresh(path);
  } catch (error) {
    // It is there already, or reading it will fail too.
    if (!codeOf(error)) throw error;
  }
  try {
    if (readFileSync(path).length !== KEY_BYTES) replaceFile(path, fresh);
    return readFileSync(path);
  } catch {
    return PASSING_KEY;
  }
}

export function sealOf(home: string | undefined): Seal {
  let key: Buffer | undefined;
  return (subject) =>
    createHmac('sha256', (key ??= home === undefined ? PASSING_KEY : keyIn(home)))
      .update(JSON.stringify(subject))
      .digest('hex');
}

/** Names a key, and so a computer, without giving the key away. */
export const makerOf = (seal: Seal): string => seal(['maker']).slice(0, 32);
