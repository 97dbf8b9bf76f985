/** A table block. Only the cells in sight are drawn. */
import { Button, HotkeysProvider, Icon } from '@blueprintjs/core';
import {
  Cell,
  Column,
  ColumnHeaderCell,
  Regions,
  RenderMode,
  SelectionModes,
  Table,
  type Region,
} from '@blueprintjs/table';
import { useEffect, useMemo, useRef, useState, type JSX, type ReactNode } from 'react';
import { barsOf } from '../../src-shared/drawing/memberDiagrams.ts';
import type { TableBlock } from '../../src-shared/results/blocks.ts';
import { clipboardText, COPIED_DIGITS, tableRows } from '../../src-shared/tables/cells.ts';
import { extremeRows, headingOf } from '../../src-shared/tables/columns.ts';
import { useShown } from '../results/shown.ts';
import { attempt, notify } from '../state/notices.ts';
import { pick, pickNode } from '../state/selection.ts';
import { useView } from '../state/view.ts';
import { ExportButton } from './ExportButton.tsx';
import { sortedRows, textsOf, type Sorting } from './rows.ts';
import { useTellingRow } from './selectedRow.ts';

const ROW_HEIGHT = 21;
const SAMPLED_ROWS = 200;
/** A table with more rows than are in sight at once has its extremes under its headings. */
const FEW_ROWS = 4;
const BOUNDS = ['Max', 'Min'];

/** Wide enough for the heading and the first rows. The user can drag it wider. */
function widthOf(heading: string, text: (row: number) => string, count: number): number {
  const cells = Array.from({ length: Math.min(count, SAMPLED_ROWS) }, (_, row) => text(row).length);
  return Math.round(Math.min(420, Math.max(60, 6.1 * heading.length + 32, 6.8 * Math.max(...cells) + 20)));
}

/** A `caveat` says why the numbers are not final, and goes with a copy of them. */
export function ResultTable({ table, caveat }: { table: TableBlock; caveat?: string }): ReactNode {
  const { columns, picks, title } = table;
  const [sorting, setSorting] = useState<Sorting | null>(null);
  const [selection, setSelection] = useState<Region[]>([]);
  const rows = useMemo(() => sortedRows(table, sorting), [table, sorting]);
  const texts = useMemo(() => columns.map(textsOf), [columns]);
  const [widths, setWidths] = useState(() =>
    columns.map((column, i) => widthOf(headingOf(column), texts[i], rows.length)),
  );
  const picked = useView((view) => picks && (picks === 'node' ? view.pickedNode : view.picked));
  const { shape } = useShown();
  const analysis = useView((view) => view.analysis) ?? undefined;
  /** A picked lath stands for its bars. */
  const marked = useMemo(() => {
    const bars =
      picked && shape && picks === 'bar' ? barsOf(shape, picked).map((bar) => shape.barIds[bar]) : [];
    return new Set<unknown>(picked ? [picked, ...bars] : []);
  }, [picked, picks, shape]);
  const pickedRow = useMemo(
    () => rows.findIndex((row) => marked.has(columns[0].values[row])),
    [marked, rows, columns],
  );
  const extremes = useMemo(
    () => (picks && rows.length > FEW_ROWS ? columns.map(extremeRows) : undefined),
    [picks, rows.length, columns],
  );
  useTellingRow(table, rows[selection.at(-1)?.rows?.[0] ?? -1]);
  const grid = useRef<Table>(null);
  const pickedHere = useRef<string>(undefined);

  useEffect(() => {
    const wanted = pickedRow >= 0 && picked !== pickedHere.current;
    pickedHere.current = undefined;
    if (!wanted) return undefined;
    // A table that has only just been put up cannot scroll before it is laid out.
    const request = requestAnimationFrame(() =>
      grid.current?.scrollToRegion(Regions.row(Math.max(0, pickedRow - 1))),
    );
    return () => cancelAnimationFrame(request);
  }, [picked, pickedRow]);

  function goTo(row: number, column: number): void {
    const at = rows.indexOf(row);
    onSelection([Regions.cell(at, column)]);
    grid.current?.scrollToRegion(Regions.cell(Math.max(0, at - 1), Math.max(0, column - 2)));
  }

  function extreme(column: number, bound: number): JSX.Element {
    const row = extremes?.[column]?.[bound];
    // Round-off has extremes too, but they print alike.
    const [max, min] = extremes?.[column]?.map(texts[column]) ?? [];
    if (row === undefined || max === min) {
      return (
        <span key={bound} className="extreme">
          {column === 0 && BOUNDS[bound]}
        </span>
      );
    }
    const name = `${BOUNDS[bound]} ${columns[column].label}, at ${texts[0](row)}`;
    return (
      <button key={bound} type="button" className="extreme" title={name} onClick={() => goTo(row, column)}>
        {texts[column](row)}
      </button>
    );
  }

  function onSelection(regions: Region[]): void {
    setSelection(regions);
    const first = regions.at(-1)?.rows?.[0];
    if (first === undefined || !picks) return;
    pickedHere.current = texts[0](rows[first]);
    (picks === 'node' ? pickNode : pick)(pickedHere.current);
  }

  function sortBy(column: number): void {
    setSelection([]);
    setSorting(
      sorting?.column !== column
        ? { column, descending: false }
        : sorting.descending
          ? null
          : { column, descending: true },
    );
  }

  function heading(column: number): JSX.Element {
    const order = sorting?.column !== column ? 'blank' : sorting.descending ? 'caret-down' : 'caret-up';
    const button = (name: string): JSX.Element => (
      <button
        type="button"
        className={`sort ${'quantity' in columns[column] ? 'number' : ''}`}
        title={`Sort by ${name}`}
        onClick={() => sortBy(column)}
      >
        {name}
        <Icon icon={order} size={12} />
      </button>
    );
    return (
      <ColumnHeaderCell name={headingOf(columns[column])} nameRenderer={button}>
        {extremes && BOUNDS.map((_, bound) => extreme(column, bound))}
      </ColumnHeaderCell>
    );
  }

  function cell(row: number, column: number): JSX.Element {
    const isPicked = marked.has(columns[0].values[rows[row]]);
    return (
      <Cell className={`${'quantity' in columns[column] ? 'number' : ''} ${isPicked ? 'picked' : ''}`}>
        {row < rows.length && texts[column](rows[row])}
      </Cell>
    );
  }

  async function copy(): Promise<void> {
    const above = caveat ? [[caveat]] : [];
    await navigator.clipboard.writeText(clipboardText([...above, ...tableRows(table, rows, COPIED_DIGITS)]));
    notify({ intent: 'success', text: `Copied ${title}: ${rows.length} rows.` });
  }

  const selectionHolds =
    !picks ||
    selection.some(
      (region) => region.rows && region.rows[0] < rows.length && texts[0](rows[region.rows[0]]) === picked,
    );
  return (
    <div className="result-table of-result">
      <HotkeysProvider>
        <Table
          ref={grid}
          numRows={rows.length}
          defaultRowHeight={ROW_HEIGHT}
          columnWidths={widths}
          onColumnWidthChanged={(column, width) => setWidths(widths.with(column, width))}
          enableRowHeader={false}
          enableRowResizing={false}
          renderMode={RenderMode.NONE}
          selectionModes={SelectionModes.ROWS_AND_CELLS}
          selectedRegions={selectionHolds ? selection : []}
          onSelection={onSelection}
          getCellClipboardData={(row, column) =>
            clipboardText([[tableRows(table, [rows[row]], COPIED_DIGITS)[1][column]]])
          }
          cellRendererDependencies={[rows, texts, marked]}
        >
          {columns.map((_, column) => (
            <Column key={column} cellRenderer={cell} columnHeaderCellRenderer={heading} />
          ))}
        </Table>
      </HotkeysProvider>
      <div className="table-tools">
        <Button
          size="small"
          variant="minimal"
          icon={<Icon icon="clipboard" size={14} />}
          title="Copy the whole table"
          aria-label="Copy the whole table"
          onClick={() => attempt(copy)}
        />
        <ExportButton
          choice={{ subject: 'table', analysis, case: table.case, table: title }}
          disabled={!!caveat}
        />
      </div>
    </div>
  );
}
