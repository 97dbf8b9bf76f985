/** A value to begin with, for any schema: a new item, a new entry of a list, another alternative of a union. */
import { z } from 'zod';
import { infoOf, unwrap, type FieldInfo, type Target } from '../../src-shared/model/fields.ts';
import { TARGETS } from '../../src-shared/model/links.ts';
import type { ModelDocument } from '../../src-shared/model/model.ts';
import { valueAt } from '../../src-shared/model/problems.ts';
import { fromShown, inUnits, type Quantity } from '../../src-shared/units/quantities.ts';
import { presetFor, type Setting } from './presets.ts';
import { idsOf } from './references.ts';
import { fieldsOf, isRequired, variantsOf } from './schemas.ts';

/** An entry of a list or tuple takes its unit and its kind of id from the list. */
export function entryInfo(schema: z.ZodType, { quantity, refersTo, choices }: FieldInfo): FieldInfo {
  const own = Object.entries(infoOf(schema)).filter(([, value]) => value !== undefined);
  return { quantity, refersTo, choices, ...Object.fromEntries(own) };
}

/** @throws where the model has too few to refer to. */
function latestIds(document: ModelDocument, target: Target, count: number): string[] {
  const ids = idsOf(document, target);
  if (ids.length >= count) return ids.slice(-count);
  const { noun } = TARGETS[target];
  throw new Error(count > 1 ? `Add at least ${count} ${noun}s first.` : `Add a ${noun} first.`);
}

function firstNumber(schema: z.ZodType, quantity: Quantity = 'number'): number {
  const candidates = [
    0,
    inUnits('metric', () => fromShown(quantity === 'sectionLength' ? 100 : 1, quantity)),
    0.5,
    2,
    3,
  ];
  return candidates.find((candidate) => schema.safeParse(candidate).success) ?? 1;
}

function firstObject(schema: z.ZodObject, setting: Setting): Record<string, unknown> {
  const preset = presetFor(schema, setting);
  const entries = fieldsOf(schema).flatMap(([key, child]) => {
    const kept = valueAt(setting.previous, [key]);
    // Numbers mean something else in another alternative, but what an item is called and refers to does not.
    const keep =
      kept !== undefined && (key === 'id' || infoOf(child).refersTo) && child.safeParse(kept).success;
    const value = keep ? kept : preset[key];
    if (value !== undefined) return [[key, value]];
    return isRequired(child) ? [[key, starter(child, { ...setting, previous: undefined })]] : [];
  });
  return Object.fromEntries(entries);
}

/** @throws where the value must refer to something that the model lacks. */
export function starter(wrapped: z.ZodType, setting: Setting, info: FieldInfo = infoOf(wrapped)): unknown {
  const schema = unwrap(wrapped);
  const entry = (element: z.ZodType): unknown => starter(element, setting, entryInfo(element, info));
  if (schema instanceof z.ZodDiscriminatedUnion) return firstObject(variantsOf(schema)[0].schema, setting);
  if (schema instanceof z.ZodUnion) return entry(schema.options[0] as z.ZodType);
  if (schema instanceof z.ZodObject) return firstObject(schema, setting);
  if (schema instanceof z.ZodLiteral) return schema.value;
  if (schema instanceof z.ZodEnum) return schema.options[0];
  if (schema instanceof z.ZodBoolean) return false;
  if (schema instanceof z.ZodNumber) return firstNumber(schema, info.quantity);
  if (schema instanceof z.ZodRecord) {
    const ids = info.refersTo === 'loads' ? (setting.document.loadCases ?? []).map(({ id }) => id) : [];
    return Object.fromEntries(ids.map((id) => [id, 1]));
  }
  if (schema instanceof z.ZodTuple) {
    const items = schema.def.items as z.ZodType[];
    if (info.refersTo) return latestIds(setting.document, info.refersTo, items.length);
    const values = items.map(entry);
    return schema.safeParse(values).success ? values : values.with(-1, 1);
  }
  if (schema instanceof z.ZodArray) {
    const element = schema.element as z.ZodType;
    for (let count = 0; count <= 8; count++) {
      const values =
        info.refersTo && count > 0
          ? latestIds(setting.document, info.refersTo, count)
          : Array.from({ length: count }, (_, i) =>
              element instanceof z.ZodEnum ? element.options[i] : entry(element),
            );
      if (schema.safeParse(values).success) return values;
    }
    return [];
  }
  if (info.refersTo) return latestIds(setting.document, info.refersTo, 1)[0];
  return info.formulaIn ? '1' : 'new';
}
