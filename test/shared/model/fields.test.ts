import { expect, test } from 'vitest';
import { z } from 'zod';
import { infoOf, unwrap } from '../../../src-shared/model/fields.ts';
import { modelSchema } from '../../../src-shared/model/model.ts';

/** The paths of the entries whose quantity is not that of their list. */
function strays(wrapped, path: string, list?): string[] {
  const [schema, info] = [unwrap(wrapped), infoOf(wrapped)];
  if (list && info.quantity && info.quantity !== list.quantity) return [path];
  if (schema instanceof z.ZodObject)
    return Object.entries(schema.shape).flatMap(([key, child]) => strays(child, `${path}.${key}`));
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => strays(option, path, list));
  const entries =
    schema instanceof z.ZodArray ? [schema.element] : schema instanceof z.ZodTuple ? schema.def.items : [];
  return entries.flatMap((entry) => strays(entry, path, list ?? info));
}

test('a list has the quantity of its entries, since reports and tables take the unit from the list', () => {
  expect(strays(modelSchema, 'model')).toEqual([]);
});
