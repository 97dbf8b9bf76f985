/**
 * The columns of a table of items, read from their schema. Vectors and nested objects are spread over several,
 * and the alternatives of a union share those that mean the same. Lists of objects have no column.
 */
import { z } from 'zod';
import { infoOf, unwrap, type FieldInfo, type Target } from '../../src-shared/model/fields.ts';
import type { Path } from '../../src-shared/model/problems.ts';
import { labelWithUnit, type Quantity } from '../../src-shared/units/quantities.ts';
import { inSentence } from '../../src-shared/wording.ts';
import { defaultOf, fieldsOf, isRequired, variantsOf } from '../editing/schemas.ts';

export type Choices = readonly (readonly [value: string, label: string])[];

/** What a column is in one alternative. */
export interface Slot {
  required: boolean;
  /** The default of the field; for a part of a vector, of the whole vector. */
  fallback?: unknown;
  choices?: Choices;
  /** The lengths of the paths of the objects around it that go when they are empty. */
  removable: readonly number[];
}

export interface Column {
  label: string;
  /** The outermost object around it, and its label within that. The parts of a vector share these. */
  group?: string;
  field: string;
  help?: string;
  /** Within the item. */
  path: Path;
  kind: 'number' | 'text' | 'boolean' | 'choice' | 'flags' | 'ids';
  quantity?: Quantity;
  refersTo?: Target;
  /** For a part of a vector, how many parts that has. */
  parts?: number;
  /** By the tag of the alternative, or under undefined where there are none. */
  slots: Map<unknown, Slot>;
}

export interface Layout {
  columns: Column[];
  /** The key that says which alternative an item is. */
  tag?: string;
}

export const headingOf = ({ label, quantity }: Column): string => labelWithUnit(label, quantity);

const choicesOf = (schema: z.ZodEnum, { choices }: FieldInfo): Choices =>
  (schema.options as string[]).map((value) => [value, choices?.[value] ?? value]);

interface Place {
  path: Path;
  labels: string[];
  removable: number[];
  tag: unknown;
  /** The keys of a record: the ids that it may hold. */
  keys: readonly string[];
}

const joined = (labels: string[]): string =>
  labels.map((label, i) => (i > 0 ? inSentence(label) : label)).join(' ');

function columnsAt(wrapped: z.ZodType, place: Place): Column[] {
  const [schema, info] = [unwrap(wrapped), infoOf(wrapped)];
  const { path, labels, removable } = place;
  const { quantity, refersTo, help } = info;
  const slot = { required: isRequired(wrapped), fallback: defaultOf(wrapped), removable };
  const column = (kind: Column['kind'], more: Partial<Column> = {}, choices?: Choices): Column => ({
    label: joined(labels),
    group: labels.length > 1 ? labels[0] : undefined,
    field: joined(labels.length > 1 ? labels.slice(1) : labels),
    help,
    path,
    kind,
    quantity: kind === 'number' ? (quantity ?? 'number') : undefined,
    refersTo: kind === 'number' ? undefined : refersTo,
    slots: new Map([[place.tag, { ...slot, choices }]]),
    ...more,
  });
  if (schema instanceof z.ZodNumber) return [column('number')];
  if (schema instanceof z.ZodString) return [column('text')];
  if (schema instanceof z.ZodBoolean) return [column('boolean')];
  if (schema instanceof z.ZodEnum) return [column('choice', {}, choicesOf(schema, info))];
  if (schema instanceof z.ZodArray) {
    if (schema.element instanceof z.ZodEnum) return [column('flags', {}, choicesOf(schema.element, info))];
    return refersTo && schema.element instanceof z.ZodString ? [column('ids')] : [];
  }
  if (schema instanceof z.ZodTuple) {
    const { items } = schema.def;
    if (!refersTo && !items.every((item) => item instanceof z.ZodNumber)) return [];
    return items.map((_, i) =>
      column(refersTo ? 'text' : 'number', {
        label: refersTo
          ? `${joined(labels).replace(/s$/, '')} ${i + 1}`
          : `${joined(labels)} ${'xyz'[i] ?? i + 1}`,
        path: [...path, i],
        parts: items.length,
      }),
    );
  }
  if (schema instanceof z.ZodRecord && refersTo) {
    const slots = new Map([[place.tag, { required: false, removable }]]);
    return place.keys.map((key) =>
      column('number', { label: key, group: joined(labels), field: key, path: [...path, key], slots }),
    );
  }
  if (!(schema instanceof z.ZodObject)) return [];
  return fieldsOf(schema).flatMap(([key, child]) =>
    columnsAt(child, {
      ...place,
      path: [...path, key],
      labels: [...labels, infoOf(child).label ?? key],
      removable: slot.required ? removable : [...removable, path.length],
    }),
  );
}

/** A pasted heading must lead to one column. */
function withOwnLabels(columns: Column[]): Column[] {
  const taken = new Set<string>();
  return columns.map((column) => {
    let { label } = column;
    for (let n = 2; taken.has(label.toLowerCase()); n++) label = `${column.label} ${n}`;
    taken.add(label.toLowerCase());
    return { ...column, label };
  });
}

export function layoutOf(schema: z.ZodType, keys: readonly string[]): Layout {
  const place = { path: [], labels: [], removable: [], keys };
  if (!(schema instanceof z.ZodDiscriminatedUnion)) {
    return { columns: withOwnLabels(columnsAt(schema, { ...place, tag: undefined })) };
  }
  const variants = variantsOf(schema);
  const shared = new Map<string, Column>();
  for (const variant of variants) {
    for (const column of columnsAt(variant.schema, { ...place, tag: variant.tag })) {
      const meaning = JSON.stringify([column.path, column.kind, column.quantity, column.refersTo]);
      const first = shared.get(meaning);
      if (first) first.slots.set(variant.tag, column.slots.get(variant.tag) as Slot);
      else shared.set(meaning, column);
    }
  }
  const tag = schema.def.discriminator;
  const slot: Slot = {
    required: true,
    removable: [],
    choices: variants.map((variant) => [variant.tag, variant.label]),
  };
  const slots = new Map([undefined, ...variants.map((variant) => variant.tag)].map((each) => [each, slot]));
  const columns = [...shared.values()];
  const type: Column = { label: 'Type', field: 'Type', path: [tag], kind: 'choice', slots };
  return { tag, columns: withOwnLabels(columns.toSpliced(columns[0].path[0] === 'id' ? 1 : 0, 0, type)) };
}
