/** The model as tables. Labels and units come from the schemas, so a new key appears here by itself. */
import { z } from 'zod';
import { plainNumber } from '../../src-shared/drawing/ticks.ts';
import { nameOfTerms } from '../../src-shared/model/combinations.ts';
import { infoOf, unwrap, type FieldInfo } from '../../src-shared/model/fields.ts';
import { load } from '../../src-shared/model/loads.ts';
import { LIST_NAMES, modelSchema, type ListName, type Model } from '../../src-shared/model/model.ts';
import { isRecord } from '../../src-shared/model/problems.ts';
import { childSchema, variantOf } from '../../src-shared/model/walk.ts';
import { labelWithUnit, toShown, unitOf } from '../../src-shared/units/quantities.ts';
import { capitalised } from '../../src-shared/wording.ts';
import { omission, paragraph, type Detail, type Part, type Table } from './document.ts';

/** A summary prints a list whole up to this many items, and else its first few. */
const [MOST_ITEMS, FIRST_ITEMS] = [120, 10];
const MOST_KINDS = 60;
/** How many entries within one value are printed. */
const MOST_ENTRIES = 12;
const LOAD_LISTS: ListName[] = ['loadCases', 'combinations'];
/** A list of a few items with more keys than this gets a table for each item. */
const MOST_COLUMNS = 7;
const FEW = 4;

interface Entry {
  label: string;
  schema: z.ZodType;
  value: unknown;
}

/** With every digit that was typed, or with six where it came from other units and has no end. */
const givenNumber = (value: number): string =>
  plainNumber(value, plainNumber(value, 9) === plainNumber(value, 13) ? 9 : 6);

const isEmpty = (value: unknown): boolean =>
  value === undefined || (typeof value === 'object' && value !== null && Object.values(value).every(isEmpty));

/** The keys of an object that say something. The tag of a union reads as the name of its alternative. */
function entriesOf(schema: z.ZodType, value: Record<string, unknown>): Entry[] {
  const variant = variantOf(schema, value) as z.ZodObject;
  return Object.entries<z.ZodType>(variant.shape).flatMap(([key, child]): Entry[] => {
    if (child instanceof z.ZodLiteral) {
      return [
        {
          label: capitalised(key),
          schema: child,
          value: infoOf(variant).label ?? value[key],
        },
      ];
    }
    return isEmpty(value[key])
      ? []
      : [{ label: infoOf(child).label ?? key, schema: child, value: value[key] }];
  });
}

/** A value without its unit. `info` is that of the field, which holds for the entries of an array too. */
function bare(schema: z.ZodType | undefined, value: unknown, info: FieldInfo): string {
  if (typeof value === 'number') return givenNumber(toShown(value, info.quantity ?? 'number'));
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'string') return info.choices?.[value] ?? value;
  if (Array.isArray(value)) {
    if (value.length > (info.refersTo ? MOST_ITEMS : MOST_ENTRIES)) return `${value.length} entries`;
    const texts = value.map((entry: unknown, index) => {
      const text = bare(schema && childSchema(schema, value, index), entry, info);
      return typeof entry === 'object' ? `(${text})` : text;
    });
    return texts.join(', ');
  }
  const record = value as Record<string, unknown>;
  if (!schema || !(variantOf(schema, record) instanceof z.ZodObject)) {
    return Object.entries(record)
      .map(([key, entry]) => `${key} = ${bare(undefined, entry, info)}`)
      .join(', ');
  }
  return entriesOf(schema, record).map(phrase).join('; ');
}

/** Such as "Radius 11 m". */
function phrase({ label, schema, value }: Entry): string {
  const info = infoOf(schema);
  const text = bare(schema, value, info);
  if (schema instanceof z.ZodLiteral) return text;
  if (isRecord(value)) return `${label} (${text})`;
  const counted = Array.isArray(value) && value.length > MOST_ENTRIES;
  return `${label} ${text} ${counted ? '' : unitOf(info.quantity ?? 'number').symbol}`
    .trimEnd()
    .replace(/ °$/, '°');
}

/** A heading and its text. The groups of a list, such as loads, get a line each. */
function cell({ label, schema, value }: Entry): [heading: string, text: string] {
  const info = infoOf(schema);
  if (!Array.isArray(value) || !value.some(isRecord))
    return [labelWithUnit(label, info.quantity), bare(schema, value, info)];
  const lines = value
    .slice(0, MOST_ITEMS)
    .map((item, index) => bare(childSchema(schema, value, index), item, info));
  if (value.length > MOST_ITEMS) lines.push(`… and ${value.length - MOST_ITEMS} more`);
  return [label, lines.join('\n')];
}

function listTables(title: string, schema: z.ZodType, items: Record<string, unknown>[]): Table[] {
  const entries = items.map((item) => entriesOf(schema, item));
  const cells = entries.map((some) => new Map(some.map(cell)));
  const headings = [...new Set(cells.flatMap((row) => [...row.keys()]))];
  if (headings.length > MOST_COLUMNS && items.length <= FEW) {
    return cells.map((row, index) => ({
      kind: 'table',
      title: index === 0 ? title : undefined,
      rows: [...row],
    }));
  }
  const numbers = new Set(
    entries
      .flat()
      .filter(({ value }) => typeof value === 'number')
      .map((entry) => cell(entry)[0]),
  );
  // In a wide list, the keys that fewest items have share the last column.
  const uses = (heading: string): number => cells.filter((row) => row.has(heading)).length;
  const common = new Set(headings.toSorted((a, b) => uses(b) - uses(a)).slice(0, MOST_COLUMNS - 1));
  const own = headings.length > MOST_COLUMNS ? headings.filter((heading) => common.has(heading)) : headings;
  const shared = own.length < headings.length;
  const rows = cells.map((row, index) => [
    ...own.map((heading) => row.get(heading) ?? ''),
    ...(shared
      ? [
          entries[index]
            .filter((entry) => !common.has(cell(entry)[0]))
            .map(phrase)
            .join('; '),
        ]
      : []),
  ]);
  return [
    {
      kind: 'table',
      title,
      headings: shared ? [...own, 'Other'] : own,
      numeric: own.map((heading) => numbers.has(heading)),
      rows,
    },
  ];
}

/** The keys of one item, but for its id and type. */
export function itemTable(title: string, schema: z.ZodType, item: object): Table {
  const entries = entriesOf(schema, { ...item, id: undefined });
  const rows = entries.filter((entry) => !(entry.schema instanceof z.ZodLiteral)).map(cell);
  return { kind: 'table', title, rows };
}

const elementOf = (list: z.ZodType): z.ZodType => (unwrap(list) as z.ZodArray<z.ZodType>).element;

/** How many items are alike but for where they are, or else share their names, such as material and section. */
function tally(title: string, schema: z.ZodType, items: Record<string, unknown>[]): Part[] {
  const isPlace = ({ schema: own }: Entry): boolean =>
    ['nodes', 'members'].includes(infoOf(own).refersTo ?? '');
  const isName = ({ value }: Entry): boolean => typeof value === 'string';
  const entries = items.map((item) =>
    entriesOf(schema, { ...item, id: undefined }).filter((one) => !isPlace(one)),
  );
  const kinds = [() => true, isName]
    .map((counts) => Map.groupBy(entries, (own) => own.filter(counts).map(phrase).join('; ')))
    .find((alike) => alike.size <= MOST_KINDS && !alike.has(''));
  if (!kinds) return [];
  const rows = [...kinds].map(([kind, alike]) => [kind, String(alike.length)]);
  return [
    { kind: 'table', title: `${title}, by kind`, headings: ['Kind', 'Number'], numeric: [false, true], rows },
  ];
}

function listParts(
  title: string,
  schema: z.ZodType,
  items: Record<string, unknown>[],
  detail: Detail,
): Part[] {
  if (items.length === 0) return [];
  const most = detail.whole ? detail.mostRows : items.length > MOST_ITEMS ? FIRST_ITEMS : MOST_ITEMS;
  detail.spend(Math.min(most, items.length) * entriesOf(schema, items[0]).length);
  return [
    ...(items.length > MOST_ITEMS ? tally(title, schema, items) : []),
    ...listTables(title, schema, items.slice(0, most)),
    ...omission(most, items.length, 'items'),
  ];
}

function namedList(model: Model, name: ListName, detail: Detail): Part[] {
  const schema = modelSchema.shape[name];
  return listParts(infoOf(schema).label ?? name, elementOf(schema), model[name], detail);
}

/** All but the loads and the analyses. */
export function modelParts(model: Model, detail: Detail): Part[] {
  const elsewhere = ['$schema', 'title', 'description', 'combinationRules', 'report', ...LIST_NAMES];
  const own = Object.entries(model).filter(([key]) => !elsewhere.includes(key));
  const settings = itemTable('General', modelSchema, Object.fromEntries(own));
  return [
    ...(settings.rows.length > 0 ? [settings] : []),
    ...LIST_NAMES.filter((name) => name !== 'analyses' && !LOAD_LISTS.includes(name)).flatMap((name) =>
      namedList(model, name, detail),
    ),
  ];
}

export function loadParts(model: Model, detail: Detail): Part[] {
  const schema = elementOf(modelSchema.shape.loadCases);
  const cases = model.loadCases.map((one) => ({ ...one, loads: undefined }));
  const classed = cases.some((one) => entriesOf(schema, one).length > 1);
  const combinations = model.combinations.map(({ id, factors }) => [
    id,
    nameOfTerms(Object.entries(factors)).replace(/ \+ -(?=\d)/g, ' − '),
  ]);
  return [
    ...(classed ? listTables('Load cases', schema, cases) : []),
    ...model.loadCases.flatMap(({ id, loads }) =>
      loads.length > 0
        ? listParts(`Loads of ${id}`, load, loads, detail)
        : paragraph(`The load case ${id} has no loads.`, 'note'),
    ),
    ...(combinations.length > 0
      ? [{ kind: 'table' as const, title: 'Combinations', headings: ['Id', 'Sum'], rows: combinations }]
      : []),
  ];
}
