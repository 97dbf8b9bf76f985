/** Walks a value together with its schema. */
import { z } from 'zod';
import { infoOf, unwrap, type FieldInfo, type Target } from './fields.ts';
import { isRecord, type Path } from './problems.ts';

/** The alternative of a tagged union that `value` is, or else the schema itself. */
export function variantOf(schema: z.ZodType, value: unknown): z.ZodType {
  const inner = unwrap(schema);
  if (!(inner instanceof z.ZodDiscriminatedUnion) || !isRecord(value)) return inner;
  const tag = inner.def.discriminator;
  const options = inner.options as z.ZodObject[];
  return options.find((option) => (option.shape[tag] as z.ZodLiteral).value === value[tag]) ?? inner;
}

export function childSchema(schema: z.ZodType, value: unknown, key: string | number): z.ZodType | undefined {
  const variant = variantOf(schema, value);
  if (variant instanceof z.ZodArray) return variant.element as z.ZodType;
  return variant instanceof z.ZodObject && Object.hasOwn(variant.shape, key) ? variant.shape[key] : undefined;
}

type Visitor = (info: FieldInfo, value: unknown, path: Path) => void;

/** Walks one schema's values, but not the parts that they share with `old`. */
type Walker = (value: unknown, old: unknown, visit: Visitor, path: (string | number)[]) => void;

const walkers = new WeakMap<z.ZodType, Walker | undefined>();

const partOf = (value: unknown, key: string | number): unknown =>
  (value as Record<string | number, unknown> | null | undefined)?.[key];

function walkPart(
  walker: Walker,
  key: string | number,
  ...[value, old, visit, path]: Parameters<Walker>
): void {
  const part = partOf(value, key);
  const oldPart = partOf(old, key);
  if (part === undefined || part === oldPart) return;
  path.push(key);
  walker(part, oldPart, visit, path);
  path.pop();
}

/** Reading a schema is slow, so it is read once. Gives nothing for one that holds no ids or formulas. */
function newWalker(wrapped: z.ZodType): Walker | undefined {
  const [schema, info] = [unwrap(wrapped), infoOf(wrapped)];
  if (info.refersTo || info.formulaIn) return (value, _, visit, path) => visit(info, value, path);
  if (schema instanceof z.ZodArray) {
    const walker = walkerOf(schema.element as z.ZodType);
    if (!walker) return undefined;
    return (value, old, visit, path) => {
      if (Array.isArray(value))
        for (let i = 0; i < value.length; i++) walkPart(walker, i, value, old, visit, path);
    };
  }
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const tag = schema.def.discriminator;
    const options = schema.options as z.ZodObject[];
    const byTag = new Map<unknown, Walker | undefined>(
      options.map((option) => [(option.shape[tag] as z.ZodLiteral).value, walkerOf(option)]),
    );
    // In another alternative, the same key may mean something else.
    return (value, old, visit, path) =>
      byTag.get(partOf(value, tag))?.(
        value,
        partOf(old, tag) === partOf(value, tag) ? old : undefined,
        visit,
        path,
      );
  }
  if (!(schema instanceof z.ZodObject)) return undefined;
  const parts = Object.entries<z.ZodType>(schema.shape).flatMap(([key, child]) => {
    const walker = walkerOf(child);
    return walker ? [{ key, walker }] : [];
  });
  if (parts.length === 0) return undefined;
  return (value, old, visit, path) => {
    for (const { key, walker } of parts) walkPart(walker, key, value, old, visit, path);
  };
}

function walkerOf(schema: z.ZodType): Walker | undefined {
  if (!walkers.has(schema)) walkers.set(schema, newWalker(schema));
  return walkers.get(schema);
}

/**
 * Calls `visit` for each field that holds ids or a formula, but for those that are the same in `old`.
 * The path is reused: copy it to keep it.
 */
export function walkLinks(schema: z.ZodType, value: unknown, visit: Visitor, old?: unknown): void {
  walkerOf(schema)?.(value, old, visit, []);
}

export interface Reference {
  target: Target;
  id: string;
  /** Where the id stands. For the key of a record, the path ends with the id. */
  path: Path;
}

/** The ids held by one field that `walkLinks` visits. */
export function referencesIn(target: Target, value: unknown, path: Path): Reference[] {
  if (typeof value === 'string') return [{ target, id: value, path: [...path] }];
  if (Array.isArray(value)) return value.map((id: string, i) => ({ target, id, path: [...path, i] }));
  return Object.keys(value as object).map((id) => ({ target, id, path: [...path, id] }));
}

/** The name of the alternative that a value is, such as "Rectangle". */
export const variantLabel = (schema: z.ZodType, value: unknown): string =>
  infoOf(variantOf(schema, value)).label ?? '';
