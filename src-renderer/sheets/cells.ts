/** One cell of a table: its value, its text, and the row that comes of changing it. */
import { isSame } from '../../src-shared/commands/apply.ts';
import { isRecord, valueAt, type Path } from '../../src-shared/model/problems.ts';
import { didYouMean } from '../../src-shared/suggest.ts';
import { numberText, parseQuantity, type Reading } from '../../src-shared/units/parse.ts';
import type { Choices, Column, Layout, Slot } from './columns.ts';
import type { Row } from './sheets.ts';

/** Undefined where an item of this type has no such field. */
export const slotOf = ({ tag }: Layout, row: Row, column: Column): Slot | undefined =>
  column.slots.get(tag && row[tag]);

/** The path of the field, which for a part of a vector is the whole vector. */
const fieldPath = ({ path, parts }: Column): Path => (parts ? path.slice(0, -1) : path);

function fieldOf(row: Row, column: Column, slot: Slot): unknown {
  const path = fieldPath(column);
  const parent = valueAt(row, path.slice(0, -1));
  return parent === undefined ? undefined : (valueAt(parent, path.slice(-1)) ?? slot.fallback);
}

export function valueOf(layout: Layout, row: Row, column: Column): unknown {
  const slot = slotOf(layout, row, column);
  const field = slot && fieldOf(row, column, slot);
  return column.parts ? valueAt(field, column.path.slice(-1)) : field;
}

/** With all its digits. */
export function textOf(layout: Layout, row: Row, column: Column): string {
  const value = valueOf(layout, row, column);
  if (value === undefined) return '';
  if (typeof value === 'number') return numberText(value, column.quantity ?? 'number');
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (Array.isArray(value)) return value.join(column.kind === 'ids' ? '; ' : ' ');
  return slotOf(layout, row, column)?.choices?.find(([choice]) => choice === value)?.[1] ?? String(value);
}

const YES_OR_NO = new Map([
  ...['yes', 'true', '1'].map((word) => [word, true] as const),
  ...['no', 'false', '0'].map((word) => [word, false] as const),
]);

const MOST_LISTED = 10;

function choiceOf(text: string, choices: Choices): string {
  const alike = (name: string): boolean => name.toLowerCase() === text.toLowerCase();
  const choice = choices.find((names) => names.includes(text)) ?? choices.find((names) => names.some(alike));
  if (choice) return choice[0];
  const labels = choices.map(([, label]) => label);
  const hint =
    labels.length === 0
      ? ' There are none yet.'
      : labels.length > MOST_LISTED
        ? didYouMean(text, labels)
        : ` Use one of: ${labels.join('; ')}.`;
  throw new Error(`"${text}" is not one of the choices.${hint}`);
}

/** Undefined for a cell that is left empty. @throws with the cause. */
export function parseCell(typed: string, column: Column, { choices = [] }: Slot, reading?: Reading): unknown {
  const text = typed.trim();
  if (text === '') return undefined;
  switch (column.kind) {
    case 'number':
      return parseQuantity(text, column.quantity ?? 'number', reading);
    case 'boolean':
      if (!YES_OR_NO.has(text.toLowerCase())) throw new Error(`Write Yes or No, not "${text}".`);
      return YES_OR_NO.get(text.toLowerCase());
    case 'choice':
      return choiceOf(text, choices);
    case 'flags': {
      const named = text
        .split(/[\s,;]+/)
        .filter(Boolean)
        .map((word) => choiceOf(word, choices));
      return choices.map(([flag]) => flag).filter((flag) => named.includes(flag));
    }
    case 'ids':
      return text
        .split(';')
        .map((id) => id.trim())
        .filter(Boolean);
    case 'text':
      return text;
  }
}

function withField(
  parent: unknown,
  path: Path,
  value: unknown,
  removable: readonly number[],
  depth = 0,
): unknown {
  if (depth === path.length) return value;
  const key = path[depth];
  const child = withField(valueAt(parent, [key]), path, value, removable, depth + 1);
  const entries = Object.entries({ ...(isRecord(parent) && parent), [key]: child }).filter(
    ([, entry]) => entry !== undefined,
  );
  return entries.length === 0 && removable.includes(depth) ? undefined : Object.fromEntries(entries);
}

/** A number that reads the same as the one in the cell is that number: showing it rounded must not change it. */
function agrees(value: unknown, present: unknown, { quantity = 'number' }: Column): boolean {
  if (typeof value === 'number' && typeof present === 'number') {
    return value === present || numberText(value, quantity) === numberText(present, quantity);
  }
  return isSame(value ?? [], present ?? []);
}

/** The same row, if the cell has this value already. Parts of a new vector that are not given are zero. */
export function withCell(layout: Layout, row: Row, column: Column, value: unknown): Row {
  const slot = slotOf(layout, row, column) as Slot;
  const needed = value === undefined && slot.required && slot.removable.length === 0;
  if (needed && column.parts) throw new Error('It cannot be empty.');
  if (agrees(value, valueOf(layout, row, column), column)) return row;
  let field = value;
  if (column.parts) {
    const nothing = column.kind === 'number' ? 0 : '';
    const old = (fieldOf(row, column, slot) ?? Array(column.parts).fill(nothing)) as unknown[];
    const parts = old.with(column.path.at(-1) as number, value ?? nothing);
    field = value === undefined && parts.every((part) => part === nothing) ? undefined : parts;
  }
  return withField(row, fieldPath(column), field, slot.removable) as Row;
}

/** @throws with the cause. */
export function withText(layout: Layout, row: Row, column: Column, text: string, reading?: Reading): Row {
  const slot = slotOf(layout, row, column);
  if (slot) {
    // An id may end in a space, which reading would trim.
    const untouched = column.kind !== 'number' && text !== '' && text === textOf(layout, row, column);
    return untouched ? row : withCell(layout, row, column, parseCell(text, column, slot, reading));
  }
  if (text.trim() === '') return row;
  throw new Error('This type has no such field. Leave it empty.');
}
