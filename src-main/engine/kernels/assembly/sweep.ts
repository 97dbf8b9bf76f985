// AssemblyScript. The contracts are in ../kernels.ts. A panel of L is a product of elementary steps, so
// its inverse is the same steps in reverse order with the sign changed.
import { QUAD, addQuad, entry, multiplyAdd, tileProduct } from './tiles';

/** Adds sign · (the first `depth` columns of a tile) · own to the tile's rows of x. */
function spread(
  tile: usize,
  depth: usize,
  rows: usize,
  x: usize,
  own: usize,
  sign: f64,
  scratch: usize,
): void {
  tileProduct(own, tile, depth, scratch);
  for (let i: usize = 0; i < 4; i++)
    inline.always(addQuad(x + entry(rows, i) * QUAD, sign, scratch + i * QUAD));
}

/** The transpose of `spread`. */
function gather(tile: usize, depth: usize, rows: usize, x: usize, own: usize, sign: f64): void {
  const signs = f64x2.splat(sign);
  const low0 = f64x2.mul(signs, v128.load(x + entry(rows, 0) * QUAD));
  const low1 = f64x2.mul(signs, v128.load(x + entry(rows, 1) * QUAD));
  const low2 = f64x2.mul(signs, v128.load(x + entry(rows, 2) * QUAD));
  const low3 = f64x2.mul(signs, v128.load(x + entry(rows, 3) * QUAD));
  const high0 = f64x2.mul(signs, v128.load(x + entry(rows, 0) * QUAD, 16));
  const high1 = f64x2.mul(signs, v128.load(x + entry(rows, 1) * QUAD, 16));
  const high2 = f64x2.mul(signs, v128.load(x + entry(rows, 2) * QUAD, 16));
  const high3 = f64x2.mul(signs, v128.load(x + entry(rows, 3) * QUAD, 16));
  // Backwards, like the tiles and panels of a back substitution, so that memory is read in one direction.
  for (let offset = depth * QUAD; offset > 0;) {
    offset -= QUAD;
    const quad = tile + offset;
    const to = own + offset;
    let factor = v128.load64_splat(quad);
    let low = multiplyAdd(low0, factor, v128.load(to));
    let high = multiplyAdd(high0, factor, v128.load(to, 16));
    factor = v128.load64_splat(quad, 8);
    low = multiplyAdd(low1, factor, low);
    high = multiplyAdd(high1, factor, high);
    factor = v128.load64_splat(quad, 16);
    low = multiplyAdd(low2, factor, low);
    high = multiplyAdd(high2, factor, high);
    factor = v128.load64_splat(quad, 24);
    v128.store(to, multiplyAdd(low3, factor, low));
    v128.store(to, multiplyAdd(high3, factor, high), 16);
  }
}

export function sweepPanel(
  panel: usize,
  width: usize,
  height: usize,
  rows: usize,
  x: usize,
  transposed: bool,
  inverse: bool,
  scratch: usize,
): void {
  const own = x + entry(rows, 0) * QUAD;
  const sign: f64 = inverse ? -1 : 1;
  const downwards = transposed != inverse;
  const tiles = (height + 3) >> 2;
  for (let step: usize = 0; step < tiles; step++) {
    const top = (downwards ? step : tiles - 1 - step) * 4;
    const tile = panel + top * width * 8;
    const tileRows = rows + top * 4;
    const depth = min(top, width);
    const corner = min(top + 4, width) - depth;
    for (let part = 0; part < 2; part++) {
      if ((part == 0) == downwards) {
        if (transposed) gather(tile, depth, tileRows, x, own, sign);
        else spread(tile, depth, tileRows, x, own, sign, scratch);
        continue;
      }
      for (let k: usize = 0; k < corner; k++) {
        const j = downwards ? k : corner - 1 - k;
        const column = own + (top + j) * QUAD;
        for (let i = j + 1; i < 4; i++) {
          const row = x + entry(tileRows, i) * QUAD;
          const value = sign * load<f64>(tile + (top + j) * QUAD + i * 8);
          if (transposed) addQuad(column, value, row);
          else addQuad(row, value, column);
        }
      }
    }
  }
}
