/** Finds what lies near what, in time that grows with the number of things and not with its square. */
import type { Vector } from '../geometry/vector.ts';

export class SpatialHash {
  private readonly cells = new Map<number, number[]>();
  private readonly size: number;

  constructor(cellSize: number) {
    this.size = cellSize;
  }

  /**
   * Enters an item in the cells that this box touches, and visits the items entered there before. Distant cells
   * can share an entry, so a visit is only a hint of nearness, and it may be repeated.
   */
  add(item: number, a: Vector, b: Vector, margin: number, visit: (other: number) => void): void {
    // The odd shift keeps round coordinates away from the walls of the cells.
    const low = (k: number): number => Math.floor((Math.min(a[k], b[k]) - margin) / this.size + 0.37);
    const span = (k: number): number =>
      Math.min(8, Math.floor((Math.max(a[k], b[k]) + margin) / this.size + 0.37) - low(k));
    const [x, y, z, wide, deep, high] = [low(0), low(1), low(2), span(0), span(1), span(2)];
    for (let i = 0; i <= wide; i++) {
      for (let j = 0; j <= deep; j++) {
        for (let k = 0; k <= high; k++) {
          const key =
            (Math.imul(x + i, 73856093) + Math.imul(y + j, 19349663) + Math.imul(z + k, 83492791)) &
            0x3fffffff;
          const cell = this.cells.get(key);
          if (!cell) this.cells.set(key, [item]);
          else if (cell[cell.length - 1] !== item) {
            for (const other of cell) visit(other);
            cell.push(item);
          }
        }
      }
    }
  }
}
