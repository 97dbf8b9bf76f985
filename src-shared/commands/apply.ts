/** Applies edits to a model document. Nothing is changed in place, and what an edit leaves alone is shared. */
import type { ModelDocument } from '../model/model.ts';
import { isRecord, ModelError, problemAt, valueAt, type Path } from '../model/problems.ts';
import { reviseModel, type Checked } from '../model/revise.ts';
import type { Command } from './types.ts';

type CommandOf<Type extends Command['type']> = Extract<Command, { type: Type }>;

/** The lists that a run of commands has copied. No one else has them yet, so its later commands write into them. */
type Copies = Set<unknown[]>;

export interface Step {
  document: unknown;
  inverse: Command[];
}

export interface Applied extends Checked {
  /** Restores the document exactly, down to the order of its keys. */
  inverse: Command[];
}

const MOST_ARGUMENTS = 10_000;

const misfit = (document: unknown, path: Path, cause: string): ModelError =>
  new ModelError([problemAt(document, path, cause)]);

/** A copy without the keys whose value is undefined, which a file cannot hold. */
export function asWritten(value: unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, asWritten);
  if (!isRecord(value) || ArrayBuffer.isView(value)) return value;
  const entries = Object.entries(value).filter(([, child]) => child !== undefined);
  return Object.fromEntries(entries.map(([key, child]) => [key, asWritten(child)]));
}

/** Whether two values would be written alike. Shared parts are not looked into. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((entry, i) => isSame(entry, b[i]));
  }
  return isRecord(a) && isRecord(b) && isSame(Object.entries(a), Object.entries(b));
}

/** Objects are rebuilt from their entries and never assigned to, so that no key can reach a prototype. */
function withKey(parent: Record<string, unknown>, key: string, value: unknown, index?: number): unknown {
  const entries = Object.entries(parent);
  const at = entries.findIndex(([other]) => other === key);
  if (value === undefined) entries.splice(at, 1);
  else if (at >= 0) entries[at] = [key, value];
  else entries.splice(index ?? entries.length, 0, [key, value]);
  return Object.fromEntries(entries);
}

function writable(list: unknown[], copies: Copies): unknown[] {
  const copy = copies.has(list) ? list : [...list];
  copies.add(copy);
  return copy;
}

function withValue(document: unknown, path: Path, value: unknown, copies: Copies, index?: number): unknown {
  const descend = (parent: unknown, depth: number): unknown => {
    if (depth === path.length) return value;
    const key = path[depth];
    const last = depth === path.length - 1;
    const child = (): unknown => descend(valueAt(parent, [key]), depth + 1);
    if (typeof key === 'string' && (parent === undefined || isRecord(parent))) {
      return withKey(parent ?? {}, key, child(), last ? index : undefined);
    }
    if (typeof key === 'number' && Array.isArray(parent) && Object.hasOwn(parent, key)) {
      if (last && value === undefined) throw misfit(document, path, 'An entry of a list needs a value.');
      const [entry, list] = [child(), writable(parent, copies)];
      list[key] = entry;
      return list;
    }
    throw misfit(document, path.slice(0, depth + 1), 'There is no such place in the model.');
  };
  return descend(document, 0);
}

function set(document: unknown, { path, value, index }: CommandOf<'set'>, copies: Copies): Step {
  const old = valueAt(document, path);
  if (old === undefined && value === undefined) return { document, inverse: [] };
  // Taken first, because a list on the way may be written in place.
  const made = path.findIndex((_, depth) => valueAt(document, path.slice(0, depth + 1)) === undefined);
  const parent = valueAt(document, path.slice(0, -1)) as object;
  const place = value === undefined ? { index: Object.keys(parent).indexOf(String(path.at(-1))) } : {};
  const inverse: Command =
    made >= 0 ? { type: 'set', path: path.slice(0, made + 1) } : { type: 'set', path, value: old, ...place };
  return { document: withValue(document, path, asWritten(value), copies, index), inverse: [inverse] };
}

function splice(
  document: unknown,
  path: Path,
  at: number | undefined,
  count: number,
  values: unknown[],
  copies: Copies,
): Step {
  const found = valueAt(document, path);
  const list = found ?? [];
  if (!Array.isArray(list)) throw misfit(document, path, 'This is not a list.');
  const index = at ?? list.length;
  if (index < 0 || count < 0 || index + count > list.length) {
    throw misfit(document, path, `The list has only ${list.length} entries.`);
  }
  if (count === 0 && values.length === 0) return { document, inverse: [] };
  if (found === undefined) return set(document, { type: 'set', path, value: values }, copies);
  const inverse: Command =
    count > 0
      ? { type: 'insert', path, index, values: list.slice(index, index + count) }
      : { type: 'remove', path, index, count: values.length };
  const changed = writable(list, copies);
  changed.splice(index, count);
  for (let start = 0; start < values.length; start += MOST_ARGUMENTS) {
    changed.splice(index + start, 0, ...values.slice(start, start + MOST_ARGUMENTS).map(asWritten));
  }
  return { document: withValue(document, path, changed, copies), inverse: [inverse] };
}

function applyCommand(document: unknown, command: Command, copies: Copies): Step {
  switch (command.type) {
    case 'set':
      return set(document, command, copies);
    case 'insert':
      return splice(document, command.path, command.index, 0, command.values, copies);
    case 'remove':
      return splice(document, command.path, command.index, command.count, [], copies);
  }
}

/** Applies the commands, without asking whether the outcome is a sound model. */
export function applyAll(original: unknown, commands: readonly Command[]): Step {
  let document = original;
  const inverse: Command[] = [];
  const copies: Copies = new Set();
  for (const command of commands) {
    const step = applyCommand(document, command, copies);
    document = step.document;
    inverse.push(...step.inverse);
  }
  return { document, inverse: inverse.reverse() };
}

/**
 * Applies all of the commands or none. Only the end result has to be a sound model.
 * @throws ModelError
 */
export function applyCommands(before: Checked, commands: readonly Command[]): Applied {
  const { document, inverse } = applyAll(before.document, commands);
  return { model: reviseModel(document, before), document: document as ModelDocument, inverse };
}

/**
 * The inverse of two edits in a row, or nothing if together they change nothing. A drag sets the same values
 * over and over, so the inverse of its first edit usually does for all of them.
 */
export function mergeInverses(document: ModelDocument, earlier: Command[], later: Command[]): Command[] {
  const both = [...later, ...earlier];
  const original = applyAll(document, both).document;
  if (isSame(original, document)) return [];
  try {
    return isSame(applyAll(document, earlier).document, original) ? earlier : both;
  } catch (error) {
    if (error instanceof ModelError) return both;
    throw error;
  }
}
