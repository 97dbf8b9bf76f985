/** The chosen cells of a grid, and the keys that move them. */
export interface Cell {
  row: number;
  column: number;
}

/** The cell with the cursor, and the opposite corner of the range. */
export interface Range {
  cursor: Cell;
  corner: Cell;
}

export const at = (cell: Cell): Range => ({ cursor: cell, corner: cell });

export const clamped = ({ row, column }: Cell, last: Cell): Cell => ({
  row: Math.max(0, Math.min(row, last.row)),
  column: Math.max(0, Math.min(column, last.column)),
});

/** The first of the range's rows or columns, and the one after its last. */
export function spanOf({ cursor, corner }: Range, along: keyof Cell): [number, number] {
  return [Math.min(cursor[along], corner[along]), Math.max(cursor[along], corner[along]) + 1];
}

/** Where a key leads, before it is kept within the grid. With `far`, it goes to the end. */
export function stepped({ row, column }: Cell, key: string, far: boolean, page: number): Cell | undefined {
  const step = far ? Infinity : 1;
  switch (key) {
    case 'ArrowUp':
      return { row: row - step, column };
    case 'ArrowDown':
      return { row: row + step, column };
    case 'ArrowLeft':
      return { row, column: column - step };
    case 'ArrowRight':
      return { row, column: column + step };
    case 'PageUp':
      return { row: row - page, column };
    case 'PageDown':
      return { row: row + page, column };
    case 'Home':
      return { row: far ? 0 : row, column: 0 };
    case 'End':
      return { row: far ? Infinity : row, column: Infinity };
    default:
      return undefined;
  }
}
