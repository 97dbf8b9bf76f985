/** The sizes of residuals, changes and stiffnesses, by which `Equations` judges them. */
import { compiled, type int } from '../loops/compiled.ts';
import type { Rows } from '../structure/columns.ts';

export const ROUND_OFF = 16 * 2.220446049250313e-16;

/** What a tangent tells of each unknown. */
export interface Stiffnesses {
  /** The greatest stiffness of its kind at its node. */
  stiffnesses: Float64Array;
  /** The action that rounding alone can leave unbalanced. */
  noise: Float64Array;
}

function greatestOf(values: Float64Array): number {
  let most: number = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, Math.abs(values[k]));
  return most;
}

function writeScales(scales: Float64Array, spins: Uint8Array, lever: number): void {
  for (let k = 0; k < scales.length; k++) scales[k] = spins[k] > 0 ? 1 : 1 / lever;
}

/** The unknown with the greatest unbalanced force, or moment over the lever; or the first without a value. −1 for none. */
function worstUnknown(unbalanced: Float64Array, scales: Float64Array, lever: number): int {
  let greatest: number = 0;
  let worst = -1;
  for (let k = 0; k < unbalanced.length; k++) {
    const residual = Math.abs(unbalanced[k]) / (scales[k] * lever);
    if (residual <= greatest) continue;
    if (!(residual > greatest)) return k;
    greatest = residual;
    worst = k;
  }
  return worst;
}

/** The first unknown whose unbalanced action is beyond both a force and its noise. −1 for none. */
function firstUnbalanced(
  unbalanced: Float64Array,
  noise: Float64Array,
  scales: Float64Array,
  lever: number,
  tolerance: number,
): int {
  for (let k = 0; k < unbalanced.length; k++)
    if (!(Math.abs(unbalanced[k]) <= Math.max(noise[k], tolerance * scales[k] * lever))) return k;
  return -1;
}

/** The greatest unbalanced action over the stiffness that meets it, as an angle. */
function imbalanceOf(unbalanced: Float64Array, scales: Float64Array, stiffnesses: Float64Array): number {
  let most: number = 0;
  for (let k = 0; k < scales.length; k++)
    most = Math.max(most, (Math.abs(unbalanced[k]) * scales[k]) / stiffnesses[k]);
  return most;
}

function scaledInner(a: Float64Array, b: Float64Array, scales: Float64Array): number {
  let sum: number = 0;
  for (let k = 0; k < scales.length; k++) sum += scales[k] * scales[k] * a[k] * b[k];
  return sum;
}

function apart(values: Float64Array, pairs: Int32Array, at: int): number {
  const x = values[3 * pairs[at]] - values[3 * pairs[at + 1]];
  const y = values[3 * pairs[at] + 1] - values[3 * pairs[at + 1] + 1];
  const z = values[3 * pairs[at] + 2] - values[3 * pairs[at + 1] + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

function meanSpan(positions: Float64Array, pairs: Int32Array): number {
  let total: number = 0;
  for (let k = 0; k < pairs.length; k += 2) total += apart(positions, pairs, k);
  return (2 * total) / pairs.length;
}

/** The most that moves turn or stretch any pair of nodes, taken as no closer than `least`. */
function greatestStretch(
  moves: Float64Array,
  positions: Float64Array,
  pairs: Int32Array,
  least: number,
): number {
  let most: number = 0;
  for (let k = 0; k < pairs.length; k += 2)
    most = Math.max(most, apart(moves, pairs, k) / Math.max(apart(positions, pairs, k), least));
  return most;
}

// prettier-ignore
function measureTangent(measured: Stiffnesses, diagonal: Float64Array, rows: Rows, nodes: Int32Array, spins: Uint8Array, positions: Float64Array, scales: Float64Array, lever: number): void {
  const { stiffnesses, noise } = measured;
  const { blockStart } = rows;
  let sum: number = 0;
  for (let k = 0; k < diagonal.length; k++) sum += Math.abs(diagonal[k]) / (scales[k] * scales[k]);
  const typical = sum > 0 ? sum / diagonal.length : 1;
  for (let block = 0; block + 1 < blockStart.length; block++) {
    let ofMoves: number = 0, ofSpins: number = 0;
    for (let k = blockStart[block]; k < blockStart[block + 1]; k++) {
      if (spins[k] > 0) ofSpins = Math.max(ofSpins, Math.abs(diagonal[k]));
      else ofMoves = Math.max(ofMoves, Math.abs(diagonal[k]));
    }
    for (let k = blockStart[block]; k < blockStart[block + 1]; k++) {
      const own = spins[k] > 0 ? ofSpins : ofMoves, plain = typical * (scales[k] * scales[k]);
      stiffnesses[k] = own > 1e-14 * plain ? own : plain;
      const x = positions[3 * nodes[k]], y = positions[3 * nodes[k] + 1], z = positions[3 * nodes[k] + 2];
      const reach = lever + Math.sqrt(x * x + y * y + z * z);
      noise[k] = ROUND_OFF * Math.sqrt(stiffnesses[k] * (ofMoves * reach * reach + ofSpins));
    }
  }
}

export const measuresFor = compiled({
  firstUnbalanced,
  greatestOf,
  greatestStretch,
  imbalanceOf,
  meanSpan,
  measureTangent,
  scaledInner,
  worstUnknown,
  writeScales,
});
