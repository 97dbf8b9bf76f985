/** Who refers to an item, and changes that keep those references whole. */
import type { Target } from '../../src-shared/model/fields.ts';
import { shellOfId } from '../../src-shared/model/gridShell.ts';
import { TARGETS } from '../../src-shared/model/links.ts';
import { modelSchema, type ListName, type ModelDocument } from '../../src-shared/model/model.ts';
import { valueAt, type Path } from '../../src-shared/model/problems.ts';
import { referencesIn, walkLinks, type Reference } from '../../src-shared/model/walk.ts';
import { namer } from '../../src-shared/modelling/part.ts';
import { going, redirected, targetOf } from '../../src-shared/modelling/references.ts';
import { withSweepsFollowing } from '../../src-shared/sweep/renaming.ts';
import { andMore, inSentence } from '../../src-shared/wording.ts';
import { itemsOf, updated, withValue } from './documents.ts';
import { itemLabel } from './schemas.ts';

const USERS_NAMED = 4;

export const idsOf = (document: ModelDocument, target: Target): string[] =>
  TARGETS[target].lists.flatMap((list) => itemsOf(document, list).map(({ id }) => id as string));

/** `wanted` if it is free, or else the same with the next free number at its end. */
export function freeId(document: ModelDocument, list: ListName, wanted: string): string {
  const target = targetOf(list);
  const taken = target ? idsOf(document, target) : itemsOf(document, list).map(({ id }) => id as string);
  // The number in "IPE 200" or "C24" is a size, and the next one would name another product.
  const sized =
    (list === 'sections' || list === 'materials') && /\d\d$/.test(wanted) && taken.includes(wanted);
  return namer(taken.map((id) => ({ id })))(sized ? `${wanted} copy` : wanted);
}

/** What an item is called: its id, or the node that it acts at. */
export function nameOf(item: unknown, index: number): string {
  const name = valueAt(item, ['id']) ?? valueAt(item, ['node']);
  return typeof name === 'string' ? name : String(index + 1);
}

/** Such as `grid shell "dome"` or `support at "3"`. */
function describeItem(document: ModelDocument, list: ListName, index: number): string {
  const item = itemsOf(document, list)[index];
  return `${inSentence(itemLabel(list))} ${'node' in item && !('id' in item) ? 'at ' : ''}"${nameOf(item, index)}"`;
}

/** A grid shell is also referred to through its joints and bars. */
function referencesTo(document: ModelDocument, list: ListName, index: number): Reference[] {
  const id = itemsOf(document, list)[index].id as string;
  const own = targetOf(list);
  if (!own) return [];
  const isPart = (reference: Reference): boolean =>
    own === 'gridShells' &&
    ['nodes', 'members'].includes(reference.target) &&
    !!shellOfId([{ id }], reference.id);
  const found: Reference[] = [];
  walkLinks(modelSchema, document, ({ refersTo }, value, path) => {
    for (const reference of refersTo ? referencesIn(refersTo, value, path) : []) {
      if ((refersTo === own && reference.id === id) || isPart(reference)) found.push(reference);
    }
  });
  return found;
}

const withKeyRenamed = (record: unknown, from: string, to: string): object =>
  Object.fromEntries(
    Object.entries(record as object).map(([key, value]) => [key === from ? to : key, value]),
  );

/** Renames an item and every reference to it. */
export function withId(document: ModelDocument, list: ListName, index: number, id: string): ModelDocument {
  const old = itemsOf(document, list)[index].id as string;
  let renamed = withValue(document, [list, index, 'id'], id);
  for (const reference of referencesTo(document, list, index)) {
    const name = id + reference.id.slice(old.length);
    renamed =
      valueAt(document, reference.path) === reference.id
        ? withValue(renamed, reference.path, name)
        : updated(renamed, reference.path.slice(0, -1), (record) =>
            withKeyRenamed(record, reference.id, name),
          );
  }
  const target = targetOf(list);
  return target ? withSweepsFollowing(renamed, target, old, id) : renamed;
}

function formulasIn(document: ModelDocument): Path[] {
  const paths: Path[] = [];
  walkLinks(modelSchema, document, ({ formulaIn }, _, path) => formulaIn && paths.push([...path]));
  return paths;
}

/** Renames a key of a record. The formulas follow a parameter. */
export function withKey(document: ModelDocument, path: Path, from: string, to: string): ModelDocument {
  if (valueAt(document, [...path, to]) !== undefined) throw new Error(`There is already a "${to}".`);
  let renamed = updated(document, path, (record) => withKeyRenamed(record, from, to));
  for (const place of path[0] === 'parameters' ? formulasIn(document) : []) {
    renamed = updated(renamed, place, (text) =>
      (text as string).replace(/[\p{L}\w.]+/gu, (word) => (word === from ? to : word)),
    );
  }
  return path[0] === 'parameters' ? withSweepsFollowing(renamed, 'parameters', from, to) : renamed;
}

/** @throws where the item is in use, naming what uses it. */
export function withoutItem(document: ModelDocument, list: ListName, index: number): ModelDocument {
  const describe = ({ path }: Reference): string =>
    describeItem(document, path[0] as ListName, path[1] as number);
  const references = referencesTo(document, list, index);
  const users = [...new Set(references.filter(({ path }) => path[0] !== 'report').map(describe))];
  if (users.length > 0) {
    const more = andMore(users.length, USERS_NAMED);
    throw new Error(
      `Cannot delete ${describeItem(document, list, index)}: it is used by ${users.slice(0, USERS_NAMED).join(', ')}${more}. ` +
        `Change or delete ${users.length > 1 ? 'those' : 'that'} first.`,
    );
  }
  // Only the report still names it, and lets go of it.
  const freed =
    references.length > 0 ? redirected(document, { analyses: going([references[0].id]) }) : document;
  return updated(freed, [list], (items) => (items as unknown[]).toSpliced(index, 1));
}
