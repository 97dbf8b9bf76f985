/** L and D in WebAssembly memory: the left-looking supernodal factorisation (Ng and Peyton, 1993), and sweeps. */
import {
  ARENA_LIMIT,
  acquireArena,
  releaseArena,
  scratchSize,
  tileOffset,
  wholeTiles,
  type Arena,
} from '../kernels/kernels.ts';
import { NumericalFailure } from './failure.ts';
import type { SymmetricMatrix } from './matrix.ts';
import type { Panel, Symbolic } from './symbolic.ts';

export type Sweep = 'L' | 'Lᵀ' | 'L⁻¹' | 'L⁻ᵀ';

/** Vectors are swept in fours, and this many fours share one pass over L. */
const GROUPS = 4;

export class Panels {
  /** D, by unknown. */
  readonly pivots: Float64Array;
  private readonly symbolic: Symbolic;
  private readonly arena: Arena;
  private readonly reals: Float64Array;
  private readonly integers: Uint32Array;
  /** Addresses in bytes. L itself starts at 0. */
  private readonly at: Record<'pivots' | 'vectors' | 'scratch' | 'rows' | 'places', number>;

  constructor(symbolic: Symbolic) {
    const size = symbolic.rowOf.length;
    const widest = symbolic.panels.reduce((most, { width }) => Math.max(most, width), 0);
    let bytes = 0;
    const reserve = (length: number): number => {
      const address = bytes;
      bytes += 64 * Math.ceil(length / 64);
      return address;
    };
    reserve(8 * symbolic.valueCount);
    this.at = {
      pivots: reserve(8 * size),
      vectors: reserve(32 * GROUPS * (size + 1)),
      scratch: reserve(8 * scratchSize(widest)),
      rows: reserve(4 * symbolic.rows.length),
      places: reserve(4 * size),
    };
    const arena = acquireArena(bytes);
    if (!arena) {
      const limit =
        bytes > ARENA_LIMIT
          ? `the solver can use ${(ARENA_LIMIT / 1e9).toFixed(1)} GB`
          : 'that much is not free';
      throw new NumericalFailure(
        'memory',
        `Solving for ${size} unknowns needs ${(bytes / 1e9).toPrecision(2)} GB of memory, but ${limit}. Use fewer nodes.`,
      );
    }
    this.symbolic = symbolic;
    this.arena = arena;
    this.pivots = new Float64Array(size);
    this.reals = new Float64Array(arena.memory.buffer);
    this.integers = new Uint32Array(arena.memory.buffer);
    this.integers.set(symbolic.rows, this.at.rows / 4);
  }

  /** A pivot no larger than its unknown's threshold counts as zero. */
  factorise(matrix: SymmetricMatrix, thresholds: Float64Array, onProgress: (fraction: number) => void): void {
    const { rowOf, panels, panelOf, rows, flops } = this.symbolic;
    const { at, reals, integers } = this;
    const { kernels } = this.arena;
    rowOf.forEach((row, unknown) => (reals[at.pivots / 8 + row] = thresholds[unknown]));
    // Each finished panel waits in the list of the next panel that it updates.
    const firstWaiting = new Int32Array(panels.length).fill(-1);
    const nextWaiting = new Int32Array(panels.length);
    const rowsUsed = new Int32Array(panels.length);
    const wait = (index: number, used: number): void => {
      if (used === panels[index].height) return;
      const target = panelOf[rows[panels[index].rowsAt + used]];
      rowsUsed[index] = used;
      nextWaiting[index] = firstWaiting[target];
      firstWaiting[target] = index;
    };
    let [done, reported] = [0, 0];
    panels.forEach((panel, index) => {
      const { firstColumn, width, height, rowsAt, valuesAt } = panel;
      for (let i = 0; i < height; i++) {
        integers[at.places / 4 + rows[rowsAt + i]] = 8 * (valuesAt + tileOffset(width, i, 0));
      }
      this.load(matrix, panel);
      while (firstWaiting[index] >= 0) {
        const waiting = firstWaiting[index];
        firstWaiting[index] = nextWaiting[waiting];
        const source = panels[waiting];
        const first = rowsUsed[waiting];
        let end = first + 1;
        while (end < source.height && rows[source.rowsAt + end] < firstColumn + width) end++;
        kernels.updatePanel(
          8 * source.valuesAt,
          source.width,
          source.height,
          at.rows + 4 * source.rowsAt,
          at.pivots + 8 * source.firstColumn,
          first,
          end,
          at.places,
          firstColumn,
          at.scratch,
        );
        done += source.width * (end - first) * (2 * source.height - first - end);
        wait(waiting, end);
      }
      kernels.factorPanel(8 * valuesAt, width, height, at.pivots + 8 * firstColumn, at.scratch);
      done += width * width * (height - (2 * width) / 3);
      wait(index, width);
      if (done - reported > flops / 200) onProgress(Math.min(1, (reported = done) / flops));
    });
    rowOf.forEach((row, unknown) => (this.pivots[unknown] = reals[at.pivots / 8 + row]));
  }

  /** The diagonal of L |D| Lᵀ over the negative pivots alone, by unknown. */
  negativePart(): Float64Array {
    const { rowOf, panels, rows } = this.symbolic;
    const { at, reals } = this;
    const sums = new Float64Array(rowOf.length);
    for (const { firstColumn, width, height, rowsAt, valuesAt } of panels) {
      for (let j = 0; j < width; j++) {
        const pivot = reals[at.pivots / 8 + firstColumn + j];
        if (pivot >= 0) continue;
        sums[firstColumn + j] -= pivot;
        for (let i = j + 1; i < height; i++) {
          sums[rows[rowsAt + i]] -= pivot * reals[valuesAt + tileOffset(width, i, j)] ** 2;
        }
      }
    }
    return sums.map((_, unknown) => sums[rowOf[unknown]]);
  }

  /** Takes vectors through the steps in turn. An array as a step multiplies each unknown by its value. */
  apply(vectors: Float64Array, steps: (Sweep | Float64Array)[]): Float64Array {
    const { rowOf } = this.symbolic;
    const size = rowOf.length;
    if (vectors.length > 0 && vectors.length % size !== 0)
      throw new RangeError(`Each vector must have ${size} values.`);
    const result = new Float64Array(vectors.length);
    const work = this.reals.subarray(this.at.vectors / 8);
    const lane = (k: number): number => (k & ~3) * (size + 1) + (k & 3);
    for (let base = 0; base < vectors.length; base += 4 * GROUPS * size) {
      const count = Math.min(4 * GROUPS, (vectors.length - base) / size);
      work.fill(0, 0, wholeTiles(count) * (size + 1));
      for (let k = 0; k < count; k++) {
        for (let i = 0, to = lane(k); i < size; i++) work[to + 4 * rowOf[i]] = vectors[base + k * size + i];
      }
      for (const step of steps) {
        if (typeof step === 'string') this.sweep(step, wholeTiles(count) / 4);
        else
          for (let k = 0; k < count; k++)
            for (let i = 0, to = lane(k); i < size; i++) work[to + 4 * rowOf[i]] *= step[i];
      }
      for (let k = 0; k < count; k++) {
        for (let i = 0, from = lane(k); i < size; i++)
          result[base + k * size + i] = work[from + 4 * rowOf[i]];
      }
    }
    return result;
  }

  release(): void {
    releaseArena(this.arena);
  }

  private sweep(sweep: Sweep, groups: number): void {
    const { panels, rowOf } = this.symbolic;
    const { at } = this;
    const { kernels } = this.arena;
    const transposed = sweep === 'Lᵀ' || sweep === 'L⁻ᵀ';
    const inverse = sweep === 'L⁻¹' || sweep === 'L⁻ᵀ';
    for (let step = 0; step < panels.length; step++) {
      const { width, height, rowsAt, valuesAt } =
        panels[transposed === inverse ? panels.length - 1 - step : step];
      for (let group = 0; group < groups; group++) {
        const x = at.vectors + 32 * group * (rowOf.length + 1);
        kernels.sweepPanel(
          8 * valuesAt,
          width,
          height,
          at.rows + 4 * rowsAt,
          x,
          transposed,
          inverse,
          at.scratch,
        );
      }
    }
  }

  /** Fills a panel, whose rows have their places, with its columns of the matrix. */
  private load({ pattern, values }: SymmetricMatrix, panel: Panel): void {
    const { blockStart, blockSizes, rowStart, graph } = pattern;
    const { rowOf } = this.symbolic;
    const { reals, integers } = this;
    const places = this.at.places / 4;
    reals.fill(0, panel.valuesAt, panel.valuesAt + wholeTiles(panel.height) * panel.width);
    for (const block of panel.blocks) {
      const column = rowOf[blockStart[block]];
      const end = graph.start[block + 1];
      for (let k = graph.start[block]; k <= end; k++) {
        const other = k < end ? graph.neighbours[k] : block;
        const row = rowOf[blockStart[other]];
        if (row < column) continue;
        // The matrix stores this block, or its transpose, in the rows of the later of the two.
        const owner = Math.max(block, other);
        const first = rowStart[blockStart[owner]];
        const length = rowStart[blockStart[owner] + 1] - first;
        const corner = first + pattern.offsetOf(owner, blockStart[Math.min(block, other)]);
        const down = owner === other ? length : 1;
        const across = owner === other ? 1 : length;
        for (let i = 0; i < blockSizes[other]; i++) {
          const to = (integers[places + row + i] >>> 3) + 4 * (column - panel.firstColumn);
          for (let j = 0; j < blockSizes[block]; j++)
            reals[to + 4 * j] = values[corner + i * down + j * across];
        }
      }
    }
  }
}
