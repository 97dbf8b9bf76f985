/** The form of several items of one list. A field whose items differ says so, and is left alone until it is set. */
import { Button, ButtonGroup, Checkbox } from '@blueprintjs/core';
import { useMemo, useState, type ReactNode } from 'react';
import { isSame } from '../../src-shared/commands/apply.ts';
import type { ListName, ModelDocument } from '../../src-shared/model/model.ts';
import { inSentence } from '../../src-shared/wording.ts';
import type { Change } from '../editing/documents.ts';
import { idsOf } from '../editing/references.ts';
import { listLabel } from '../editing/schemas.ts';
import { slotOf, textOf, valueOf, withCell } from '../sheets/cells.ts';
import type { Choices, Column, Slot } from '../sheets/columns.ts';
import { columnsFor } from '../sheets/listing.ts';
import { withEach, withTyped } from '../sheets/paste.ts';
import { rowsOf, sheetOf, type Row as Item, type Sheet } from '../sheets/sheets.ts';
import { edit } from '../state/edits.ts';
import { attempt } from '../state/notices.ts';
import { Choice, TextInput } from './inputs.tsx';
import { MoreFields, Row } from './Row.tsx';

const MIXED = 'Mixed';

/** Groups with more rows than this stay folded while they are empty. */
const SHORT_GROUP = 2;

interface Many {
  document: ModelDocument;
  sheet: Sheet;
  places: number[];
  items: Item[];
}

interface ControlProps {
  many: Many;
  column: Column;
}

function differ({ sheet, items }: Many, column: Column): boolean {
  const first = valueOf(sheet, items[0], column) ?? [];
  return items.some((item) => !isSame(valueOf(sheet, item, column) ?? [], first));
}

/** Most items leave most fields out, which is quick to see. */
const anyHas = ({ items }: Many, { path }: Column): boolean =>
  items.some((item) => item[path[0]] !== undefined);

const change = ({ sheet, places }: Many, { label }: Column, how: Change): Promise<void> =>
  edit(`Change ${inSentence(label)} of ${places.length} ${inSentence(listLabel(sheet.id as ListName))}`, how);

const type = (many: Many, column: Column, text: string): Promise<void> =>
  change(many, column, (document) => withTyped(document, many.sheet, many.places, column, text));

function Flags({ many, column, choices }: ControlProps & { choices: Choices }): ReactNode {
  const { sheet, items, places } = many;
  const has = (item: Item, flag: string): boolean =>
    ((valueOf(sheet, item, column) ?? []) as string[]).includes(flag);
  function set(flag: string, on: boolean): void {
    const withFlag = (item: Item): Item => {
      const flags = choices.map(([each]) => each).filter((each) => (each === flag ? on : has(item, each)));
      return withCell(sheet, item, column, flags.length > 0 ? flags : undefined);
    };
    attempt(() => change(many, column, (document) => withEach(document, sheet, places, withFlag)));
  }
  const used = anyHas(many, column);
  return (
    <ButtonGroup fill className="flags" role="group" aria-label={column.label}>
      {choices.map(([flag, label]) => {
        const some = used && items.some((item) => has(item, flag));
        const all = some && items.every((item) => has(item, flag));
        return (
          <Button
            key={flag}
            size="small"
            text={label}
            title={some && !all ? MIXED : undefined}
            aria-pressed={all || (some && 'mixed')}
            intent={all ? 'primary' : 'none'}
            onClick={() => set(flag, !all)}
          />
        );
      })}
    </ButtonGroup>
  );
}

function Control({ many, column }: ControlProps): ReactNode {
  const { document, sheet, items } = many;
  const { label, kind, refersTo } = column;
  const slot = slotOf(sheet, items[0], column) as Slot;
  const mixed = useMemo(() => anyHas(many, column) && differ(many, column), [many, column]);
  const value = mixed ? undefined : valueOf(sheet, items[0], column);
  const set = (text: string): void => attempt(() => type(many, column, text));
  if (kind === 'flags') return <Flags many={many} column={column} choices={slot.choices ?? []} />;
  if (kind === 'boolean') {
    return (
      <Checkbox
        aria-label={label}
        indeterminate={mixed}
        checked={value === true}
        onChange={() => set(value ? 'No' : 'Yes')}
      />
    );
  }
  const listed = kind === 'text' && refersTo && refersTo !== 'nodes' && refersTo !== 'members';
  if (kind === 'choice' || listed) {
    return (
      <Choice
        label={label}
        value={value as string | undefined}
        mixed={mixed}
        choices={listed ? idsOf(document, refersTo).map((id) => [id, id]) : (slot.choices ?? [])}
        none={slot.required || slot.fallback !== undefined ? undefined : 'Not set'}
        onChoose={(chosen) => set(chosen ?? '')}
      />
    );
  }
  return (
    <TextInput
      className={kind === 'number' ? 'number' : ''}
      label={label}
      text={mixed ? '' : textOf(sheet, items[0], column)}
      placeholder={mixed ? MIXED : column.parts ? label.at(-1) : '–'}
      onCommit={(text) => type(many, column, text)}
    />
  );
}

function Rows({ many, columns }: { many: Many; columns: Column[] }): ReactNode {
  return [...Map.groupBy(columns, ({ field }) => field)].map(([field, parts]) => (
    <Row key={field} label={field} help={parts[0].help} quantity={parts[0].quantity}>
      {parts.map((column) => (
        <Control key={column.label} many={many} column={column} />
      ))}
    </Row>
  ));
}

export function ManyForm(props: {
  document: ModelDocument;
  list: ListName;
  indices: ReadonlySet<number>;
}): ReactNode {
  const { document, list, indices } = props;
  const sheet = useMemo(() => sheetOf(list, document.loadCases), [list, document.loadCases]);
  const many = useMemo((): Many => {
    const rows = rowsOf(document, list);
    const places = [...indices].filter((place) => place < rows.length);
    return { document, sheet, places, items: places.map((place) => rows[place]) };
  }, [document, sheet, list, indices]);
  const [all, setAll] = useState(false);
  if (many.items.length === 0) return null;
  const tags = [...new Set(many.items.map((item) => sheet.tag && item[sheet.tag]))];
  // What tells the items apart is not set for them all.
  const [usual, every] = [false, true].map((wanted) =>
    columnsFor(sheet, many.items, document, wanted).filter(
      (column) =>
        column !== sheet.key && column.path[0] !== 'nodes' && tags.every((tag) => column.slots.has(tag)),
    ),
  );
  const spare = every.filter((column) => !usual.includes(column));
  const names = [...new Set(spare.map(({ group, field }) => inSentence(group ?? field)))];
  const shared = all ? every : usual;
  if (shared.length === 0) return <p className="muted">These have no field that can be set for them all.</p>;
  const fields = [...Map.groupBy(shared, ({ group }) => group)].map(([group, columns]) =>
    group === undefined ? (
      <Rows key="" many={many} columns={columns} />
    ) : (
      <details
        key={group}
        className="fieldset"
        open={new Set(columns.map(({ field }) => field)).size <= SHORT_GROUP || anyHas(many, columns[0])}
      >
        <summary>{group}</summary>
        <Rows many={many} columns={columns} />
      </details>
    ),
  );
  return (
    <>
      {fields}
      <MoreFields names={names} open={all} onToggle={() => setAll(!all)} />
    </>
  );
}
