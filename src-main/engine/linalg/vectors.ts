export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

/** y ← y + factor · x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

/** x ← factor · x */
export function scale(x: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return x;
}

/** The dot product of x with each vector. Taking four at a time reads x a quarter as often. */
export function weightsAlong(vectors: Float64Array[], x: Float64Array): Float64Array {
  const weights = new Float64Array(vectors.length);
  let k = 0;
  for (; k + 4 <= vectors.length; k += 4) {
    const [a, b, c, d] = vectors.slice(k, k + 4);
    let alongA = 0;
    let alongB = 0;
    let alongC = 0;
    let alongD = 0;
    for (let i = 0; i < x.length; i++) {
      const value = x[i];
      alongA += a[i] * value;
      alongB += b[i] * value;
      alongC += c[i] * value;
      alongD += d[i] * value;
    }
    weights.set([alongA, alongB, alongC, alongD], k);
  }
  for (; k < vectors.length; k++) weights[k] = dot(vectors[k], x);
  return weights;
}

/** y ← y + factor · Σ weight · vector */
export function addCombination(
  y: Float64Array,
  factor: number,
  weights: Float64Array,
  vectors: Float64Array[],
): Float64Array {
  let k = 0;
  for (; k + 4 <= vectors.length; k += 4) {
    const [a, b, c, d] = vectors.slice(k, k + 4);
    const ofA = factor * weights[k];
    const ofB = factor * weights[k + 1];
    const ofC = factor * weights[k + 2];
    const ofD = factor * weights[k + 3];
    for (let i = 0; i < y.length; i++) y[i] += ofA * a[i] + ofB * b[i] + (ofC * c[i] + ofD * d[i]);
  }
  for (; k < vectors.length; k++) addScaled(y, factor * weights[k], vectors[k]);
  return y;
}

/** Σ |weight| · x² */
export function weightedSquare(weights: Float64Array, x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += Math.abs(weights[i]) * x[i] * x[i];
  return sum;
}

/** Views of vectors that lie one after another. */
export function split(vectors: Float64Array, size: number): Float64Array[] {
  const count = size === 0 ? 0 : vectors.length / size;
  return Array.from({ length: count }, (_, k) => vectors.subarray(k * size, (k + 1) * size));
}

/** Numbers in [0, 1) that repeat from run to run: a Weyl sequence through an integer hash. */
export function seededRandom(seed: number): () => number {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}
