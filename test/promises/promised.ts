/** The committed list of public names. */
import { readFileSync } from 'node:fs';

export const LIST = new URL('names.txt', import.meta.url);

export const promised = () => readFileSync(LIST, 'utf8').split(/\r?\n/).filter(Boolean);

/** The promised names that `within` takes, and that are gone from `present`. */
export function lost(present: string[], within = (_name: string) => true) {
  const kept = new Set(present);
  return promised().filter((name) => within(name) && !kept.has(name));
}

/** No type declares the results of a study, so their names come from a run on its defaults. */
export const studyNames = (type: string, { study }) =>
  Object.keys(study).map((key) => `study ${type}.${key}`);
