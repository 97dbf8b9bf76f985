/**
 * Redirects or drops references, wherever a schema has `refersTo`. When an id goes:
 * - a list of ids that may be empty, such as a group's members, only loses it;
 * - anything else that names it goes too: a support, a load, a member, a floor with that corner;
 * - so does whatever that leaves without a value that it must have.
 */
import { z } from 'zod';
import { infoOf, unwrap, type Target } from '../model/fields.ts';
import { TARGETS } from '../model/links.ts';
import { modelSchema, type ListName, type ModelDocument } from '../model/model.ts';

/** For each id that changes, those that take its place: none if it goes, several if it is split. */
export type Successors = Partial<Record<Target, ReadonlyMap<string, readonly string[]>>>;

const GONE = Symbol('gone');

type Rewrite = (
  value: never,
  follow: (target: Target, id: string) => readonly string[] | undefined,
) => unknown;

function forIds(schema: z.ZodType, target: Target): Rewrite {
  if (schema instanceof z.ZodString) return (id: string, follow) => (follow(target, id) ?? [id])[0] ?? GONE;
  if (schema instanceof z.ZodRecord) {
    return (record: object, follow) => {
      const entries = Object.entries(record);
      if (entries.every(([id]) => !follow(target, id))) return record;
      return Object.fromEntries(
        entries.flatMap(([id, value]) => (follow(target, id) ?? [id]).map((to) => [to, value])),
      );
    };
  }
  const mayShrink = schema.safeParse([]).success;
  return (ids: string[], follow) => {
    if (!ids.some((id) => follow(target, id))) return ids;
    if (!mayShrink && ids.some((id) => follow(target, id)?.length === 0)) return GONE;
    const next = [...new Set(ids.flatMap((id) => follow(target, id) ?? id))];
    return next.length >= ids.length || schema.safeParse(next).success ? next : GONE;
  };
}

function forObject(schema: z.ZodObject): Rewrite | undefined {
  const keys = Object.entries<z.ZodType>(schema.shape).flatMap(([key, child]) => {
    const rewrite = compile(child);
    const target = infoOf(child).refersTo;
    // A load at no node is no load, while a member without a section is only unfinished.
    const spare = child instanceof z.ZodOptional && target !== 'nodes' && target !== 'members';
    return rewrite ? [{ key, rewrite, spare, required: unwrap(child) === child }] : [];
  });
  if (keys.length === 0) return undefined;
  return (item: Record<string, unknown>, follow) => {
    let next = item;
    for (const { key, rewrite, spare, required } of keys) {
      const value = item[key] === undefined ? undefined : rewrite(item[key] as never, follow);
      if (value === item[key]) continue;
      if ((value === GONE && !spare) || (required && Array.isArray(value) && value.length === 0)) return GONE;
      next = { ...next, [key]: value };
      if (value === GONE) delete next[key];
    }
    return next;
  };
}

/** Nothing, for a schema that holds no reference. Values that do not change keep their identity. */
function compile(wrapped: z.ZodType): Rewrite | undefined {
  const schema = unwrap(wrapped);
  const { refersTo } = infoOf(schema);
  if (refersTo) return forIds(schema, refersTo);
  if (schema instanceof z.ZodObject) return forObject(schema);
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const tag = schema.def.discriminator;
    const options = new Map(
      (schema.options as z.ZodObject[]).map((one) => [one.shape[tag].value, compile(one)]),
    );
    return (item: Record<string, unknown>, follow) => options.get(item[tag])?.(item as never, follow) ?? item;
  }
  const each = schema instanceof z.ZodArray ? compile(schema.element as z.ZodType) : undefined;
  if (!each) return undefined;
  return (items: never[], follow) => {
    const next = items.map((item) => each(item, follow));
    return next.every((item, i) => item === items[i]) ? items : next.filter((item) => item !== GONE);
  };
}

const rewriteModel = compile(modelSchema) as Rewrite;

type Lists = Pick<ModelDocument, ListName>;

/** Changes references, but not the ids of the items themselves. */
export const redirected = <Document extends Lists>(document: Document, successors: Successors): Document =>
  rewriteModel(document as never, (target, id) => successors[target]?.get(id)) as Document;

/** The ids of one kind that something in the document refers to. */
export function referredTo(document: Lists, wanted: Target): Set<string> {
  const ids = new Set<string>();
  rewriteModel(document as never, (target, id) => void (target === wanted && ids.add(id)));
  return ids;
}

export const TARGET_NAMES = Object.keys(TARGETS) as Target[];

export const targetOf = (list: ListName): Target | undefined =>
  TARGET_NAMES.find((target) => (TARGETS[target].lists as readonly ListName[]).includes(list));

export const namedIn = (document: Lists, target: Target): { id: string }[] =>
  TARGETS[target].lists.flatMap((list): { id: string }[] => document[list] ?? []);

/** Takes out the items that have successors, points every reference at those, and drops what cannot stand. */
export function succeeded(document: ModelDocument, successors: Successors): ModelDocument {
  let kept = document;
  for (const target of TARGET_NAMES) {
    const leaving = successors[target];
    for (const list of leaving?.size ? TARGETS[target].lists : []) {
      const items = kept[list]?.filter(({ id }) => !leaving?.has(id));
      if (items?.length !== kept[list]?.length) kept = { ...kept, [list]: items };
    }
  }
  const next = redirected(kept, successors);
  const lost = TARGET_NAMES.flatMap((target) => {
    const [before, after] = [namedIn(kept, target), namedIn(next, target)];
    if (before.length === after.length) return [];
    const left = new Set(after.map(({ id }) => id));
    return [[target, going(before.map(({ id }) => id).filter((id) => !left.has(id)))]];
  });
  return lost.length > 0 ? succeeded(next, Object.fromEntries(lost) as Successors) : next;
}

/** Ids that have no successors. */
export const going = (ids: Iterable<string>): Map<string, string[]> =>
  new Map([...ids].map((id) => [id, []]));
