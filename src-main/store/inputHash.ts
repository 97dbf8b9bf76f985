import { hash } from 'node:crypto';
import type { Model } from '../../src-shared/model/model.ts';
import { isRecord } from '../../src-shared/model/problems.ts';
import { inputsOf } from '../../src-shared/model/stages.ts';
import { VERSION } from '../installation.ts';
import { engineDigest } from './engineDigest.ts';

/** Analyses share the long lists of a model, so each list is digested once. */
const listDigests = new WeakMap<unknown[], string>();
const LONG_LIST = 32;

/** An edit leaves most items of a list as they were, so each is written out once. */
const itemTexts = new WeakMap<object, string>();

function itemText(item: unknown): string {
  if (typeof item !== 'object' || item === null) return canonical(item);
  let text = itemTexts.get(item);
  if (text === undefined) itemTexts.set(item, (text = canonical(item)));
  return text;
}

/** Text that is the same for equal values, whatever the order of their keys. */
function canonical(value: unknown): string {
  if (isRecord(value)) {
    const keys = Object.keys(value).filter((key) => value[key] !== undefined);
    return ['{', keys.sort().map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`), '}'].join('');
  }
  if (!Array.isArray(value)) return JSON.stringify(value ?? null);
  if (value.length < LONG_LIST) return `[${value.map(canonical)}]`;
  const digest = listDigests.get(value) ?? `#${hash('sha256', value.map(itemText).join())}`;
  listDigests.set(value, digest);
  return digest;
}

/** Names a model, whatever the order of its keys and however its report looks. */
export const modelHash = (model: Model): string => hash('sha256', canonical({ ...model, report: undefined }));

/** Names the code that computes results. */
export const engineName = (): string => `${VERSION} ${engineDigest()}`;

const inputDigests = new WeakMap<Model, Map<string, string>>();

/** Names the result of an analysis: it changes with any input that matters, and with the code that computes it. */
export function inputHash(model: Model, analysis: string, engine: string = engineName()): string {
  const digests = inputDigests.get(model) ?? new Map<string, string>();
  const digest = digests.get(analysis) ?? hash('sha256', canonical([analysis, inputsOf(model, analysis)]));
  inputDigests.set(model, digests.set(analysis, digest));
  return hash('sha256', `${digest} ${engine}`);
}
