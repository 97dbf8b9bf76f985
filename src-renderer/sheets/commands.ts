/** What a table does to the model. Each is one step of history, and what is refused stays in sight. */
import { create } from 'zustand';
import type { ModelDocument } from '../../src-shared/model/model.ts';
import { describeProblem, type Problem } from '../../src-shared/model/problems.ts';
import { counted, inSentence, messageOf } from '../../src-shared/wording.ts';
import { Refusal } from '../connection/client.ts';
import type { Change } from '../editing/documents.ts';
import { withNewItem } from '../editing/recipes.ts';
import { variantsOf } from '../editing/schemas.ts';
import { starter } from '../editing/starters.ts';
import { useApp } from '../state/app.ts';
import { edit } from '../state/edits.ts';
import { addItem } from '../state/items.ts';
import { notify } from '../state/notices.ts';
import { selectedIn, useView } from '../state/view.ts';
import { slotOf, withCell } from './cells.ts';
import { readTable } from './clipboard.ts';
import type { Column } from './columns.ts';
import { withEach, withPasted, withTyped, type Outcome } from './paste.ts';
import { OWNER, rowsOf, sheetLabel, withRows, type Row, type Sheet, type SheetId } from './sheets.ts';

export const INPUT_TAB = 'input';

const MOST_CAUSES = 3;

interface Tables {
  sheet: SheetId;
  /** `subject` says what was refused. When the same succeeds, the fault goes. */
  fault: { subject: string; text: string } | null;
}

export const useTables = create<Tables>(() => ({ sheet: 'nodes', fault: null }));

export const showSheet = (sheet: SheetId): void => useTables.setState({ sheet, fault: null });

useApp.subscribe(({ opened }, before) => opened !== before.opened && showSheet('nodes'));

/** Brings up a table, by default that of the selected item, and puts the cursor in it. */
export function showTables(
  sheet = selectedIn(useApp.getState().model, useView.getState())?.list as SheetId | undefined,
): void {
  if (sheet) showSheet(sheet);
  useView.setState({ tab: INPUT_TAB });
  // As soon as React has drawn it. A frame later, the user may be typing somewhere already.
  setTimeout(() => document.querySelector<HTMLElement>('.sheet .grid')?.focus());
}

function causeOf(error: unknown, describe: (problem: Problem) => string): string {
  if (!(error instanceof Refusal) || error.problems.length === 0) return messageOf(error);
  const more = error.problems.length - MOST_CAUSES;
  return [
    ...error.problems.slice(0, MOST_CAUSES).map(describe),
    ...(more > 0 ? [`And ${more} more.`] : []),
  ].join('\n');
}

async function trying(subject: string, task: () => Promise<void>, describe = describeProblem): Promise<void> {
  try {
    await task();
    if (useTables.getState().fault?.subject === subject) useTables.setState({ fault: null });
  } catch (error) {
    useTables.setState({ fault: { subject, text: causeOf(error, describe) } });
  }
}

/** `row` is the number that the first of the rows is shown under. */
export function typeInto(sheet: Sheet, places: number[], column: Column, text: string, row: number): void {
  const change: Change = (document) => withTyped(document, sheet, places, column, text);
  void trying(
    `Row ${row}, column "${column.label}" was not changed.`,
    () => edit(`Change ${inSentence(column.label)}`, change),
    ({ cause }) => cause,
  );
}

/** Text without headings goes into `columns`, and over the rows at `places`. */
export function pasteInto(sheet: Sheet, places: number[], columns: Column[], text: string): void {
  let outcome: Outcome | undefined;
  async function paste(): Promise<void> {
    const pasted = readTable(text, sheet, columns);
    await edit(
      `Paste ${inSentence(sheetLabel(sheet.id))}`,
      (document) => (outcome = withPasted(document, sheet, pasted, places)).document,
    );
    const { added, changed } = outcome as Outcome;
    notify({
      intent: 'success',
      text: `Pasted: ${counted(added, 'row')} added, ${changed.toLocaleString('en')} changed.`,
    });
  }
  notify(null);
  void trying('Nothing was pasted.', paste, (problem) => (outcome as Outcome).describe(problem));
}

export function clearCells(sheet: Sheet, places: number[], columns: Column[]): void {
  const cleared = (row: Row): Row =>
    columns.reduce(
      (so, column) => (slotOf(sheet, so, column) ? withCell(sheet, so, column, undefined) : so),
      row,
    );
  void trying('Nothing was cleared.', () =>
    edit('Clear cells', (document) => withEach(document, sheet, places, cleared)),
  );
}

export function deleteLoads(places: number[]): void {
  const going = new Set(places);
  const without: Change = (document) =>
    withRows(
      document,
      'loads',
      rowsOf(document, 'loads').filter((_, place) => !going.has(place)),
    );
  void trying('Nothing was deleted.', () => edit(`Delete ${counted(going.size, 'load')}`, without));
}

/** Another of the last load's type, in the last load case. The first load case brings its self weight. */
function withNewLoad(document: ModelDocument, sheet: Sheet): ModelDocument {
  const owner = document.loadCases?.at(-1);
  if (!owner) return withNewItem(document, 'loadCases');
  const rows = rowsOf(document, 'loads');
  const previous = rows.findLast(({ type }) => type !== 'selfWeight') ?? { type: 'nodal' };
  const schema = variantsOf(sheet.schema).find(({ tag }) => tag === previous.type)?.schema ?? sheet.schema;
  const load = starter(schema, { document, path: ['loadCases'], previous }) as Row;
  return withRows(document, 'loads', [...rows, { [OWNER]: owner.id, ...load }]);
}

export const addRow = (sheet: Sheet): Promise<void> =>
  trying('No row was added.', () =>
    sheet.id === 'loads' ? edit('Add load', (document) => withNewLoad(document, sheet)) : addItem(sheet.id),
  );
