// AssemblyScript. Memory is a stack: `release` frees all that was taken since `mark`.

let top: usize = __heap_base;

export function mark(): usize {
  return top;
}

export function release(to: usize): void {
  top = to;
}

/** With any contents. */
export function take(bytes: usize): usize {
  const start = (top + 7) & ~7;
  top = start + bytes;
  const lacking = i32(top >> 16) + 1 - memory.size();
  if (top < start || (lacking > 0 && memory.grow(lacking + 16) < 0)) unreachable();
  return start;
}

/** A list that does not know its length. */
@unmanaged
@final
export class Integers {
  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + 4 * index);
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + 4 * index, value);
  }
}

@unmanaged
@final
export class Reals {
  @inline
  @operator('[]')
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + 8 * index);
  }

  @inline
  @operator('[]=')
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + 8 * index, value);
  }
}

export function unset(count: i32): Integers {
  return changetype<Integers>(take(4 * count));
}

/** `value` is 0 or −1. */
export function integers(count: i32, value: i32 = 0): Integers {
  const list = unset(count);
  memory.fill(changetype<usize>(list), u8(value), 4 * count);
  return list;
}

export function copy(from: Integers, count: i32, to: Integers = unset(count)): Integers {
  memory.copy(changetype<usize>(to), changetype<usize>(from), 4 * count);
  return to;
}

export function reals(count: i32): Reals {
  return changetype<Reals>(take(8 * count));
}
