// AssemblyScript. The contracts are in ../kernels.ts.
import { QUAD, addQuad, entry, rowAddress, tileProduct } from './tiles';

/** Copies the first `depth` values of a row, each times its pivot, into one lane of a tile. */
function packRow(row: usize, pivots: usize, depth: usize, lane: usize): void {
  for (let k: usize = 0; k < depth; k++) {
    store<f64>(lane + k * QUAD, load<f64>(row + k * QUAD) * load<f64>(pivots + k * 8));
  }
}

function subtractPair(to: usize, from: usize): void {
  v128.store(to, f64x2.sub(v128.load(to), v128.load(from)));
}

export function updatePanel(
  source: usize,
  width: usize,
  height: usize,
  rows: usize,
  pivots: usize,
  first: usize,
  end: usize,
  places: usize,
  firstColumn: usize,
  scratch: usize,
): void {
  const packed = scratch + 4 * QUAD;
  for (let row = first; row < end; row++) {
    packRow(rowAddress(source, width, row), pivots, width, rowAddress(packed, width, row - first));
  }
  for (let top = first & ~3; top < height; top += 4) {
    const tile = source + top * width * 8;
    const from = max(top, first);
    const to = min(top + 4, height);
    // Rows of one node stay side by side in the target, so they can mostly be written in pairs.
    let low: usize = 0;
    let high: usize = 0;
    let paired = to - from == 4;
    if (paired) {
      low = entry(places, entry(rows, top));
      high = entry(places, entry(rows, top + 2));
      paired =
        entry(places, entry(rows, top + 1)) == low + 8 && entry(places, entry(rows, top + 3)) == high + 8;
    }
    for (let left = first; left < min(end, to); left += 4) {
      inline.always(tileProduct(tile, packed + (left - first) * width * 8, width, scratch));
      for (let j = left, quad = scratch; j < min(left + 4, end); j++, quad += QUAD) {
        const column = (entry(rows, j) - firstColumn) * QUAD;
        if (paired) {
          inline.always(subtractPair(low + column, quad));
          inline.always(subtractPair(high + column, quad + 16));
        } else {
          for (let i = from; i < to; i++) {
            const at = entry(places, entry(rows, i)) + column;
            store<f64>(at, load<f64>(at) - load<f64>(quad + (i - top) * 8));
          }
        }
      }
    }
  }
}

export function factorPanel(panel: usize, width: usize, height: usize, pivots: usize, scratch: usize): void {
  const packed = scratch + 4 * QUAD;
  const stride = width * QUAD;
  const end = panel + ((height + 3) >> 2) * stride;
  for (let left: usize = 0; left < width; left += 4) {
    const right = min(left + 4, width);
    const diagonalTile = rowAddress(panel, width, left);
    for (let j = left; j < right; j++) {
      packRow(rowAddress(panel, width, j), pivots, left, packed + (j - left) * 8);
    }
    for (let tile = diagonalTile; left > 0 && tile < end; tile += stride) {
      tileProduct(tile, packed, left, scratch);
      for (let j = left; j < right; j++)
        inline.always(addQuad(tile + j * QUAD, -1, scratch + (j - left) * QUAD));
    }
    for (let j = left; j < right; j++) {
      const head = diagonalTile + j * QUAD;
      let pivot = load<f64>(head + (j - left) * 8);
      if (abs(pivot) <= load<f64>(pivots + j * 8)) pivot = 0;
      store<f64>(pivots + j * 8, pivot);
      const reciprocal = f64x2.splat(pivot == 0 ? 0 : 1 / pivot);
      for (let i = left; i <= j; i++) store<f64>(head + (i - left) * 8, 0);
      v128.store(scratch, v128.load(head));
      v128.store(scratch, v128.load(head, 16), 16);
      for (let quad = head; quad < end; quad += stride) {
        v128.store(quad, f64x2.mul(v128.load(quad), reciprocal));
        v128.store(quad, f64x2.mul(v128.load(quad, 16), reciprocal), 16);
        for (let k = j + 1; k < right; k++) {
          inline.always(addQuad(quad + (k - j) * QUAD, -load<f64>(scratch + (k - left) * 8), quad));
        }
      }
    }
  }
}
