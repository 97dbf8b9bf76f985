import { hash } from 'node:crypto';
import type { Model } from '../../src-shared/model/model.ts';
import { isRecord } from '../../src-shared/model/problems.ts';
import { inputsOf } from '../../src-shared/model/stages.ts';
import { VERSION } from '../installation.ts';

/** Analyses share the long lists of a model, so each list is digested once. */
const listDigests = new WeakMap<unknown[], string>();
const LONG_LIST = 32;

/** Text that is the same for equal values, whatever the order of their keys. */
function canonical(value: unknown): string {
  if (isRecord(value)) {
    const keys = Object.keys(value).filter((key) => value[key] !== undefined);
    return `{${keys.sort().map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`)}}`;
  }
  if (!Array.isArray(value)) return JSON.stringify(value ?? null);
  if (value.length < LONG_LIST) return `[${value.map(canonical)}]`;
  const digest = listDigests.get(value) ?? `#${hash('sha256', `${value.map(canonical)}`)}`;
  listDigests.set(value, digest);
  return digest;
}

/** Names the result of an analysis: it changes with any input that matters, and with Withy's version. */
export const inputHash = (model: Model, analysis: string): string =>
  hash('sha256', canonical([VERSION, analysis, inputsOf(model, analysis)]));
