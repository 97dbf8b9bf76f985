/** A grid that works like a spreadsheet's. Only the rows in sight are drawn. Its last line adds a row. */
import { Icon } from '@blueprintjs/core';
import {
  useEffect,
  useId,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { useSize } from '../charts/useSize.ts';
import { CellEditor, type Editing } from './CellEditor.tsx';
import { at, clamped, spanOf, stepped, type Cell, type Range } from './cursor.ts';

const ROW_HEIGHT = 21;
const NUMBER_WIDTH = 46;
const SPARE_ROWS = 4;

export interface GridColumn {
  heading: string;
  /** What is written of the heading. */
  caption: string;
  width: number;
  numeric: boolean;
  sorted?: 'ascending' | 'descending';
}

export interface GridProps {
  label: string;
  columns: readonly GridColumn[];
  rows: number;
  range: Range;
  /** A row to scroll to, whenever this is another object. */
  reveal?: { row: number };
  /** Undefined where the row has no such field. */
  shownAt(cell: Cell): string | undefined;
  /** What editing the cell starts from. */
  textAt(cell: Cell): string;
  suggestionsAt(cell: Cell): readonly string[];
  isMarked(row: number): boolean;
  onRange(range: Range): void;
  onType(cell: Cell, text: string): void;
  onSort(column: number): void;
  onAdd(): void;
  onDelete(): void;
  onCopy(): string;
  onPaste(text: string): void;
  onMenu(event: MouseEvent): void;
}

function scrollToRow(element: HTMLElement, row: number): void {
  const least = (row + 2) * ROW_HEIGHT - element.clientHeight;
  element.scrollTop = Math.min(Math.max(element.scrollTop, least), row * ROW_HEIGHT);
}

export function Grid(props: GridProps): ReactNode {
  const { label, columns, rows, range, reveal, onRange } = props;
  const { cursor, corner } = range;
  const element = useRef<HTMLDivElement>(null);
  const dragging = useRef<'cells' | 'rows' | null>(null);
  const { height } = useSize(element);
  const [top, setTop] = useState(0);
  const [editing, setEditing] = useState<Editing | null>(null);
  const cursorId = useId();
  const last = { row: rows, column: columns.length - 1 };
  const page = Math.max(1, Math.floor(height / ROW_HEIGHT) - 2);
  const widthOf = (from: number, to: number): number =>
    columns.slice(from, to).reduce((sum, { width }) => sum + width, 0);

  useEffect(() => {
    if (element.current && reveal) scrollToRow(element.current, reveal.row);
  }, [reveal]);

  // These events go to whatever holds the page's text selection, which need not be what has the focus.
  useEffect(() => {
    function onClipboard(event: ClipboardEvent): void {
      if (document.activeElement !== element.current) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.type === 'copy') event.clipboardData?.setData('text/plain', props.onCopy());
      else props.onPaste(event.clipboardData?.getData('text/plain') ?? '');
    }
    const stop = new AbortController();
    const options = { capture: true, signal: stop.signal };
    for (const type of ['copy', 'paste'] as const) window.addEventListener(type, onClipboard, options);
    window.addEventListener('mouseup', () => (dragging.current = null), options);
    return () => stop.abort();
  });

  function moveTo(wanted: Cell, extend = false): void {
    const cell = clamped(wanted, extend || wanted.row === Infinity ? { ...last, row: rows - 1 } : last);
    onRange(extend ? { cursor, corner: cell } : at(cell));
    const grid = element.current as HTMLElement;
    scrollToRow(grid, cell.row);
    const least = NUMBER_WIDTH + widthOf(0, cell.column + 1) - grid.clientWidth;
    grid.scrollLeft = Math.min(Math.max(grid.scrollLeft, least), widthOf(1, cell.column));
  }

  function edit(typed?: string): void {
    if (cursor.row === rows) return typed === undefined ? props.onAdd() : undefined;
    if (props.shownAt(cursor) === undefined) return;
    moveTo(cursor);
    setEditing({ text: typed ?? props.textAt(cursor), typedOver: typed !== undefined });
  }

  function endEditing(text: string | undefined, key?: string): void {
    setEditing(null);
    if (text !== undefined) props.onType(cursor, text);
    if (key === undefined) return;
    element.current?.focus();
    moveTo(stepped(cursor, key, false, page) ?? cursor);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey, altKey } = event;
    const command = (event.ctrlKey || event.metaKey) && !altKey;
    if (event.target !== element.current) return;
    // The browser turns these into the clipboard's events. They are not the window's shortcuts here.
    if (command && /^[cvx]$/i.test(key)) return event.stopPropagation();
    const next = altKey ? undefined : stepped(shiftKey ? corner : cursor, key, command, page);
    if (next) moveTo(next, shiftKey);
    else if (command && key.toLowerCase() === 'a')
      onRange({ cursor: { row: 0, column: 0 }, corner: { ...last, row: rows - 1 } });
    else if (command || (altKey && !event.ctrlKey)) return;
    else if (key === 'Enter' || key === 'F2') edit();
    else if (key === 'Delete' || key === 'Backspace') props.onDelete();
    else if (key === ' ' && shiftKey)
      onRange({ cursor: { ...cursor, column: 0 }, corner: { ...corner, column: last.column } });
    else if (key.length === 1) edit(key);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const [[firstRow, endRow], [firstColumn, endColumn]] = [spanOf(range, 'row'), spanOf(range, 'column')];
  const inRange = ({ row, column }: Cell): boolean =>
    row >= firstRow && row < endRow && column >= firstColumn && column < endColumn;

  /** A row's number stands for all of its cells. */
  function pointing(
    cell: Cell,
    what: 'cells' | 'rows',
  ): { onMouseDown(event: MouseEvent): void; onMouseEnter(): void } {
    const choose = (from: Cell, whole: boolean): void =>
      onRange(
        whole
          ? { cursor: { row: from.row, column: 0 }, corner: { row: cell.row, column: last.column } }
          : { cursor: from, corner: cell },
      );
    return {
      onMouseDown({ button, shiftKey, target }) {
        if (target instanceof HTMLInputElement || (button !== 0 && inRange(cell))) return;
        // An open editor hands over its text before the cursor leaves its cell.
        element.current?.focus();
        dragging.current = button === 0 ? what : null;
        choose(shiftKey ? cursor : cell, what === 'rows');
      },
      onMouseEnter: () => dragging.current && choose(cursor, dragging.current === 'rows'),
    };
  }

  function renderCell(cell: Cell): ReactNode {
    const { heading, width, numeric } = columns[cell.column];
    const text = props.shownAt(cell);
    const hasCursor = cell.row === cursor.row && cell.column === cursor.column;
    return (
      <div
        key={cell.column}
        role="gridcell"
        id={hasCursor ? cursorId : undefined}
        className={`${numeric ? 'number' : ''} ${hasCursor ? 'cursor' : ''}`}
        aria-selected={inRange(cell)}
        aria-readonly={text === undefined}
        style={{ width }}
        onDoubleClick={() => editing ?? edit()}
        {...pointing(cell, 'cells')}
      >
        {hasCursor && editing ? (
          <CellEditor
            {...editing}
            label={heading}
            suggestions={props.suggestionsAt(cell)}
            onEnd={endEditing}
          />
        ) : (
          text
        )}
      </div>
    );
  }

  function renderRow(row: number): ReactNode {
    const marked = row < rows && props.isMarked(row);
    return (
      <div
        key={row}
        role="row"
        aria-rowindex={row + 2}
        aria-selected={marked}
        style={{ top: (row + 1) * ROW_HEIGHT }}
      >
        {row < rows ? (
          <>
            <div role="rowheader" style={{ width: NUMBER_WIDTH }} {...pointing({ row, column: 0 }, 'rows')}>
              {row + 1}
            </div>
            {columns.map((_, column) => renderCell({ row, column }))}
          </>
        ) : (
          <div
            role="gridcell"
            id={cursor.row === rows ? cursorId : undefined}
            className={`grid-end ${cursor.row === rows ? 'cursor' : ''}`}
            onMouseDown={() => onRange(at({ row, column: 0 }))}
            onDoubleClick={props.onAdd}
          >
            Paste new rows here, or press Enter to add one
          </div>
        )}
      </div>
    );
  }

  const first = Math.max(0, Math.min(rows, Math.floor(top / ROW_HEIGHT)) - SPARE_ROWS);
  const inSight = Array.from(
    { length: Math.min(rows + 1 - first, page + 2 + 2 * SPARE_ROWS) },
    (_, i) => first + i,
  );
  return (
    <div
      ref={element}
      className="grid"
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={rows + 2}
      aria-multiselectable
      aria-activedescendant={cursorId}
      onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => editing ?? props.onMenu(event)}
    >
      <div
        role="rowgroup"
        style={{ height: (rows + 2) * ROW_HEIGHT, width: NUMBER_WIDTH + widthOf(0, columns.length) }}
      >
        <div role="row" aria-rowindex={1} className="grid-head">
          <div role="columnheader" style={{ width: NUMBER_WIDTH }}>
            No.
          </div>
          {columns.map(({ heading, caption, width, numeric, sorted }, column) => (
            <div
              key={column}
              role="columnheader"
              aria-label={heading}
              aria-sort={sorted}
              className={numeric ? 'number' : ''}
              style={{ width }}
              title={`Sort by ${heading}`}
              onClick={() => props.onSort(column)}
            >
              {caption}
              {sorted && <Icon icon={sorted === 'ascending' ? 'caret-up' : 'caret-down'} size={12} />}
            </div>
          ))}
        </div>
        {/* The cursor's row stays when it is scrolled away, and with it any text that is being typed. */}
        {[...new Set([...inSight, cursor.row])].sort((a, b) => a - b).map(renderRow)}
      </div>
    </div>
  );
}
