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

/** Calls `visit` for each field that holds ids or a formula. The path is reused: copy it to keep it. */
export function walkLinks(
  schema: z.ZodType,
  value: unknown,
  visit: Visitor,
  path: (string | number)[] = [],
): void {
  const info = infoOf(schema);
  if (info.refersTo || info.formulaIn) return visit(info, value, path);
  if (typeof value !== 'object' || value === null || info.quantity) return;
  for (const [key, child] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    const inner =
      child === undefined || typeof child === 'number' ? undefined : childSchema(schema, value, key);
    if (!inner) continue;
    path.push(key);
    walkLinks(inner, child, visit, path);
    path.pop();
  }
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
