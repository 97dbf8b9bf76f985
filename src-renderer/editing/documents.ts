/** Changes to a model document as pure functions, and the commands that carry one out. */
import type { z } from 'zod';
import type { Command } from '../../src-shared/commands/types.ts';
import { modelSchema, type ListName, type ModelDocument } from '../../src-shared/model/model.ts';
import { isRecord, valueAt, type Path } from '../../src-shared/model/problems.ts';
import { childSchema } from '../../src-shared/model/walk.ts';
import { defaultOf } from './schemas.ts';

/** Returns a changed copy, which shares whatever it has not changed. */
export type Change = (document: ModelDocument) => ModelDocument;

type Update = (value: unknown) => unknown;

function updateIn(schema: z.ZodType | undefined, given: unknown, path: Path, update: Update): unknown {
  const value = given ?? (schema && defaultOf(schema));
  if (path.length === 0) return update(value);
  const [key, ...rest] = path;
  const child = updateIn(schema && childSchema(schema, value, key), valueAt(value, [key]), rest, update);
  if (Array.isArray(value)) return value.with(key as number, child);
  const entries = Object.entries({ ...(value as object), [key]: child });
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined));
}

/** Replaces a value by a function of it. A default on the way is written out; undefined removes a key. */
export const updated = (document: ModelDocument, path: Path, update: Update): ModelDocument =>
  updateIn(modelSchema, document, path, update) as ModelDocument;

export const withValue = (document: ModelDocument, path: Path, value: unknown): ModelDocument =>
  updated(document, path, () => value);

export const withItem = (document: ModelDocument, list: ListName, item: unknown): ModelDocument =>
  updated(document, [list], (items) => [...(items as unknown[]), item]);

export const itemsOf = (document: ModelDocument, list: ListName): Record<string, unknown>[] =>
  document[list] ?? [];

/** Turns the run of `old` items that starts at `index` into `values`. */
function replacing(old: unknown[], values: unknown[], path: Path, index: number): Command[] {
  if (old.length === values.length) {
    return values.flatMap((item, i) =>
      item === old[i] ? [] : commandsBetween(old[i], item, [...path, index + i]),
    );
  }
  const commands: Command[] = [];
  if (old.length > 0) commands.push({ type: 'remove', path, index, count: old.length });
  if (values.length > 0) commands.push({ type: 'insert', path, index, values });
  return commands;
}

/** Items that both lists share, in the same order, stay. What lies between them is replaced. */
function splices(before: unknown[], after: unknown[], path: Path): Command[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const places = new Map(before.slice(head, before.length - tail).map((item, i) => [item, head + i]));
  const runs: Command[][] = [];
  let [from, start] = [head, head];
  for (let i = head; i <= after.length - tail; i++) {
    const place = i === after.length - tail ? before.length - tail : (places.get(after[i]) ?? -1);
    if (place < from) continue;
    if (place > from || i > start)
      runs.push(replacing(before.slice(from, place), after.slice(start, i), path, start));
    [from, start] = [place + 1, i + 1];
  }
  return runs.flat();
}

/** Setting keys one by one appends the new ones, which would move a renamed key to the end. */
function keepsOrder(before: object, after: object): boolean {
  const kept = Object.keys(before).filter((key) => Object.hasOwn(after, key));
  return Object.keys(after)
    .slice(0, kept.length)
    .every((key, i) => key === kept[i]);
}

/** The commands that turn one value into another, touching only what differs. */
export function commandsBetween(before: unknown, after: unknown, path: Path = []): Command[] {
  if (before === after) return [];
  if (Array.isArray(before) && Array.isArray(after)) {
    return before.length === after.length ? replacing(before, after, path, 0) : splices(before, after, path);
  }
  if (isRecord(before) && isRecord(after) && (path.length === 0 || keepsOrder(before, after))) {
    const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
    return [...keys].flatMap((key) =>
      commandsBetween(valueAt(before, [key]), valueAt(after, [key]), [...path, key]),
    );
  }
  return [after === undefined ? { type: 'set', path } : { type: 'set', path, value: after }];
}
