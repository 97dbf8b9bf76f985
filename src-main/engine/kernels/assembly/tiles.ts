// AssemblyScript. A panel is stored as tiles of four rows, one after another. Within a tile, the four
// values of a column lie together: a "quad" of 32 bytes. Vectors are stored four at a time in the same way.

export const QUAD: usize = 32;

/** The address of a row's first value. Its later values follow a quad apart. */
export function rowAddress(panel: usize, width: usize, row: usize): usize {
  return panel + (row >> 2) * width * QUAD + (row & 3) * 8;
}

export function entry(list: usize, index: usize): usize {
  return load<u32>(list + index * 4);
}

export function multiplyAdd(a: v128, b: v128, sum: v128): v128 {
  return f64x2.relaxed_madd(a, b, sum);
}

/** to ← to + factor · from, for one quad. */
export function addQuad(to: usize, factor: f64, from: usize): void {
  v128.store(to, multiplyAdd(f64x2.splat(factor), v128.load(from), v128.load(to)));
  v128.store(to, multiplyAdd(f64x2.splat(factor), v128.load(from, 16), v128.load(to, 16)), 16);
}

/** Writes four quads: quad j is the sum over k < depth of a's quad k times value j of b's quad k. */
export function tileProduct(a: usize, b: usize, depth: usize, product: usize): void {
  let low0 = f64x2.splat(0);
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  for (const end = a + depth * QUAD; a < end; a += QUAD, b += QUAD) {
    const low = v128.load(a);
    const high = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    low0 = multiplyAdd(low, factor, low0);
    high0 = multiplyAdd(high, factor, high0);
    factor = v128.load64_splat(b, 8);
    low1 = multiplyAdd(low, factor, low1);
    high1 = multiplyAdd(high, factor, high1);
    factor = v128.load64_splat(b, 16);
    low2 = multiplyAdd(low, factor, low2);
    high2 = multiplyAdd(high, factor, high2);
    factor = v128.load64_splat(b, 24);
    low3 = multiplyAdd(low, factor, low3);
    high3 = multiplyAdd(high, factor, high3);
  }
  v128.store(product, low0);
  v128.store(product, high0, 16);
  v128.store(product, low1, 32);
  v128.store(product, high1, 48);
  v128.store(product, low2, 64);
  v128.store(product, high2, 80);
  v128.store(product, low3, 96);
  v128.store(product, high3, 112);
}
