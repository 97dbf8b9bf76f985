/** L and D in WebAssembly memory: their making, and sweeps through them. */
import { layOut, releaseArena, type Arena } from '../kernels/arena.ts';
import { scratchSize, tileOffset } from '../kernels/kernels.ts';
import { lead, type Team, type Work } from './team.ts';
import type { SymmetricMatrix } from './matrix.ts';
import { arenaFor, readLane, setLane } from './quads.ts';
import type { Symbolic } from './symbolic.ts';

type Sweep = 'L' | 'Lᵀ' | 'L⁻¹' | 'L⁻ᵀ';

const SCALINGS = {
  'D⁻¹': (pivot: number): number => 1 / pivot,
  '√D': Math.sqrt,
  '√D⁻¹': (pivot: number): number => Math.sqrt(1 / pivot),
};
type Scaling = keyof typeof SCALINGS;

export type Step = Sweep | Scaling;

const isScaling = (step: Step): step is Scaling => step === 'D⁻¹' || step === '√D' || step === '√D⁻¹';

/** This many quads share one pass over L. */
const GROUPS = 4;
/** Less work than this is done before another thread could join in. */
const TEAM_FLOPS = 2e8;
const TEAM_VALUES = 1.5e5;

let lent: Team | undefined;

/** From now on, the large factorisations of this thread are shared with these others. */
export function useTeam(team: Team | undefined): void {
  lent = team;
}

/** Lets the threads start while a matrix is ordered, if it has so many values that they will probably be needed. */
export function alertTeam(matrixValues: number): void {
  if (matrixValues > TEAM_VALUES) lent?.prepare();
}

export class Panels {
  /** D, by unknown. */
  readonly pivots: Float64Array;
  private readonly symbolic: Symbolic;
  private readonly arena: Arena;
  private readonly reals: Float64Array;
  private readonly team: Team | undefined;
  /** Addresses in bytes. L itself starts at 0. */
  private readonly at: Work['at'] & { vectors: number };
  private readonly groups: Float64Array[] = [];
  /** By row. */
  private readonly scalings: Partial<Record<Scaling, Float64Array>> = {};

  constructor(symbolic: Symbolic, matrixValues: number) {
    const size = symbolic.rowOf.length;
    const widest = symbolic.schedule.width.reduce((most, width) => Math.max(most, width), 0);
    this.team = symbolic.flops > TEAM_FLOPS ? lent : undefined;
    const own = layOut({ places: 4 * size, scratch: 8 * scratchSize(widest) });
    const at = layOut({
      lower: 8 * symbolic.valueCount,
      pivots: 8 * size,
      rows: 4 * symbolic.rows.length,
      blocks: 4 * symbolic.blocks.length,
      threads: own.bytes * (1 + (this.team?.size ?? 0)),
      // The matrix is needed only until there is a factor, and vectors only from then on.
      values: Math.max(8 * matrixValues, 32 * GROUPS * (size + 1)),
    });
    const { pivots, rows, blocks, threads, values } = at;
    this.at = {
      pivots,
      rows,
      blocks,
      threads,
      values,
      vectors: values,
      perThread: own.bytes,
      scratch: own.scratch,
    };
    this.symbolic = symbolic;
    this.arena = arenaFor(size, at.bytes, this.team !== undefined);
    this.pivots = new Float64Array(size);
    this.reals = new Float64Array(this.arena.memory.buffer);
  }

  /** A pivot no larger than its unknown's threshold counts as zero. */
  factorise(matrix: SymmetricMatrix, thresholds: Float64Array, onProgress: (fraction: number) => void): void {
    const { rowOf, rows, blocks, schedule } = this.symbolic;
    const { at, reals, team } = this;
    const { kernels, module, memory, shared } = this.arena;
    team?.prepare();
    const work = { schedule, at, wide: team?.widen() ?? false };
    const integers = new Int32Array(memory.buffer);
    integers.set(rows, at.rows / 4);
    integers.set(blocks, at.blocks / 4);
    reals.set(matrix.values, at.values / 8);
    const byRow = reals.subarray(at.pivots / 8);
    for (let i = 0; i < rowOf.length; i++) byRow[rowOf[i]] = thresholds[i];
    const call = (board: Int32Array): void => team?.send({ ...work, module, memory, board });
    lead(work, kernels, shared ? call : undefined, onProgress);
    for (let i = 0; i < rowOf.length; i++) this.pivots[i] = byRow[rowOf[i]];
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

  /** Takes vectors through the steps in turn. */
  apply(vectors: Float64Array, steps: readonly Step[]): Float64Array {
    const { rowOf } = this.symbolic;
    const size = rowOf.length;
    if (vectors.length > 0 && vectors.length % size !== 0)
      throw new RangeError(`Each vector must have ${size} values.`);
    const result = new Float64Array(vectors.length);
    for (let base = 0; base < vectors.length; base += 4 * GROUPS * size) {
      const count = Math.min(4 * GROUPS, (vectors.length - base) / size);
      const whole = size === vectors.length;
      for (let k = 0, from = base; k < count; k++, from += size) {
        if (k % 4 === 0) this.quadsAt(k >> 2).fill(0);
        setLane(this.quadsAt(k >> 2), k & 3, whole ? vectors : vectors.subarray(from, from + size), rowOf);
      }
      this.run(steps, count);
      for (let k = 0, to = base; k < count; k++, to += size)
        readLane(this.quadsAt(k >> 2), k & 3, whole ? result : result.subarray(to, to + size), rowOf);
    }
    return result;
  }

  /** The same in place, for quads in the order of elimination. */
  applyToQuads(quads: Float64Array, steps: readonly Step[]): void {
    const own = this.quadsAt(0);
    own.fill(0, quads.length).set(quads);
    this.run(steps, 4);
    quads.set(own.subarray(0, quads.length));
  }

  release(): void {
    releaseArena(this.arena);
  }

  /** With the spare row. */
  private quadsAt(group: number): Float64Array {
    const length = 4 * (this.pivots.length + 1);
    const start = this.at.vectors / 8 + group * length;
    return (this.groups[group] ??= this.reals.subarray(start, start + length));
  }

  private run(steps: readonly Step[], vectors: number): void {
    const groups = Math.ceil(vectors / 4);
    for (const step of steps) {
      if (isScaling(step)) for (let group = 0; group < groups; group++) this.scale(step, this.quadsAt(group));
      else this.sweep(step, groups);
    }
  }

  private scale(scaling: Scaling, quads: Float64Array): void {
    const first = this.at.pivots / 8;
    const factors = (this.scalings[scaling] ??= this.reals
      .subarray(first, first + this.pivots.length)
      .map(SCALINGS[scaling]));
    for (let row = 0, i = 0; row < factors.length; row++) {
      const factor = factors[row];
      quads[i++] *= factor;
      quads[i++] *= factor;
      quads[i++] *= factor;
      quads[i++] *= factor;
    }
  }

  private sweep(sweep: Sweep, groups: number): void {
    const { width, height, rowsAt, valuesAt } = this.symbolic.schedule;
    const { at } = this;
    const { kernels } = this.arena;
    const transposed = sweep === 'Lᵀ' || sweep === 'L⁻ᵀ';
    const inverse = sweep === 'L⁻¹' || sweep === 'L⁻ᵀ';
    for (let step = 0; step < width.length; step++) {
      const panel = transposed === inverse ? width.length - 1 - step : step;
      for (let group = 0; group < groups; group++) {
        kernels.sweepPanel(
          8 * valuesAt[panel],
          width[panel],
          height[panel],
          at.rows + 4 * rowsAt[panel],
          at.vectors + 32 * group * (this.pivots.length + 1),
          transposed,
          inverse,
          at.threads + at.scratch,
        );
      }
    }
  }
}
