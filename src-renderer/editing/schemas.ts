/** What the forms need to know of a schema. */
import { z } from 'zod';
import { infoOf, unwrap } from '../../src-shared/model/fields.ts';
import { modelSchema, type ListName } from '../../src-shared/model/model.ts';

export const defaultOf = (schema: z.ZodType): unknown =>
  schema instanceof z.ZodDefault ? schema.def.defaultValue : undefined;

export const isOptional = (schema: z.ZodType): boolean => schema instanceof z.ZodOptional;

export const isRequired = (schema: z.ZodType): boolean => unwrap(schema) === schema;

export const fieldsOf = (schema: z.ZodObject): [string, z.ZodType][] => Object.entries(schema.shape);

export const listLabel = (list: ListName): string => infoOf(modelSchema.shape[list]).label ?? list;

export const itemSchema = (list: ListName): z.ZodType => modelSchema.shape[list].unwrap().element;

/** Such as "Grid shell". */
export const itemLabel = (list: ListName): string => infoOf(itemSchema(list)).label ?? list;

export interface Variant {
  tag: string;
  label: string;
  schema: z.ZodObject;
}

/** The alternatives of a tagged union. Other schemas have none. */
export function variantsOf(schema: z.ZodType): Variant[] {
  const union = unwrap(schema);
  if (!(union instanceof z.ZodDiscriminatedUnion)) return [];
  return (union.options as z.ZodObject[]).map((option) => {
    const tag = String((option.shape[union.def.discriminator] as z.ZodLiteral).value);
    return { tag, label: infoOf(option).label ?? tag, schema: option };
  });
}
