// AssemblyScript. A fixed sequence, so that a graph always gets the same order.

let state: u32 = 1;

export function restartRandom(): void {
  state = 1;
}

/** A whole number below `end`. */
export function randomBelow(end: i32): i32 {
  state += 0x9e3779b9;
  let bits = (state ^ (state >>> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >>> 13)) * 0xc2b2ae35;
  return i32((u64(bits ^ (bits >>> 16)) * u64(end)) >>> 32);
}
