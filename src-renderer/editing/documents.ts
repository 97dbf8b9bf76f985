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

/** `next`, with each part that equals the same part of `previous` replaced by that part. */
export function sharing<Value>(previous: unknown, next: Value): Value {
  if (Array.isArray(previous) && Array.isArray(next)) {
    const items = next.map((item: unknown, i) => sharing(previous[i], item));
    const same = items.length === previous.length && items.every((item, i) => item === previous[i]);
    return (same ? previous : items) as Value;
  }
  if (!isRecord(previous) || !isRecord(next)) return next;
  const keys = Object.keys(previous);
  const entries = Object.entries(next).map(
    ([key, item]) => [key, sharing(valueAt(previous, [key]), item)] as const,
  );
  const same =
    entries.length === keys.length &&
    entries.every(([key, item], i) => key === keys[i] && item === previous[key]);
  return (same ? previous : Object.fromEntries(entries)) as Value;
}

function splices(before: unknown[], after: unknown[], path: Path): Command[] {
  const shorter = Math.min(before.length, after.length);
  let index = 0;
  while (index < shorter && before[index] === after[index]) index++;
  let tail = 0;
  while (tail < shorter - index && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const count = before.length - tail - index;
  const values = after.slice(index, after.length - tail);
  const commands: Command[] = [];
  if (count > 0) commands.push({ type: 'remove', path, index, count });
  if (values.length > 0) commands.push({ type: 'insert', path, index, values });
  return commands;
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
    if (before.length !== after.length) return splices(before, after, path);
    return after.flatMap((item, i) => commandsBetween(before[i], item, [...path, i]));
  }
  if (isRecord(before) && isRecord(after) && (path.length === 0 || keepsOrder(before, after))) {
    const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
    return [...keys].flatMap((key) =>
      commandsBetween(valueAt(before, [key]), valueAt(after, [key]), [...path, key]),
    );
  }
  return [after === undefined ? { type: 'set', path } : { type: 'set', path, value: after }];
}
