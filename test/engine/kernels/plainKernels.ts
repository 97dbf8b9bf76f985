/** Each kernel in plain TypeScript, straight from its definition, on the same memory layout. */
import { tileOffset, type Kernels } from '../../../src-main/engine/kernels/kernels.ts';

export function plainKernels(buffer: ArrayBuffer): Kernels {
  const reals = new Float64Array(buffer);
  const integers = new Uint32Array(buffer);
  const cells = (panel, width) => (i, j) => panel / 8 + tileOffset(width, i, j);
  return {
    updatePanel(source, width, height, rows, pivots, first, end, places, firstColumn) {
      const at = cells(source, width);
      for (let j = first; j < end; j++) {
        for (let i = j; i < height; i++) {
          const row = integers[places / 4 + integers[rows / 4 + i]] / 8;
          const target = row + 4 * (integers[rows / 4 + j] - firstColumn);
          for (let k = 0; k < width; k++)
            reals[target] -= reals[at(i, k)] * reals[pivots / 8 + k] * reals[at(j, k)];
        }
      }
    },

    factorPanel(panel, width, height, pivots) {
      const at = cells(panel, width);
      for (let j = 0; j < width; j++) {
        const pivot = Math.abs(reals[at(j, j)]) <= reals[pivots / 8 + j] ? 0 : reals[at(j, j)];
        reals[pivots / 8 + j] = pivot;
        for (let i = j + 1; i < height; i++) {
          reals[at(i, j)] = pivot === 0 ? 0 : reals[at(i, j)] / pivot;
          for (let k = j + 1; k <= i && k < width; k++)
            reals[at(i, k)] -= reals[at(i, j)] * pivot * reals[at(k, j)];
        }
      }
    },

    sweepPanel(panel, width, height, rows, x, transposed, inverse) {
      const at = cells(panel, width);
      for (let step = 0; step < width; step++) {
        const j = transposed === inverse ? width - 1 - step : step;
        for (let i = j + 1; i < height; i++) {
          const [to, from] = (transposed ? [j, i] : [i, j]).map((k) => x / 8 + 4 * integers[rows / 4 + k]);
          for (let lane = 0; lane < 4; lane++)
            reals[to + lane] += (inverse ? -1 : 1) * reals[at(i, j)] * reals[from + lane];
        }
      }
    },
  };
}
