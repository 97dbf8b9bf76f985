/** Searches by halving: for the root of a function, and in a sorted list. */

/** Halves the interval from a place where a test holds to one where it fails, so many times or to the last digit. */
export function narrowed(
  holds: (x: number) => boolean,
  inside: number,
  outside: number,
  halvings: number = Infinity,
): [inside: number, outside: number] {
  for (let halving = 0; halving < halvings; halving++) {
    const middle = (inside + outside) / 2;
    if (!Number.isFinite(middle) || middle === inside || middle === outside) break;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return [inside, outside];
}

/** The root of a function that is negative at `low` and not at `high`. */
export function bisect(f: (x: number) => number, low: number, high: number): number {
  const [below, above] = narrowed((x) => f(x) < 0, low, high);
  return (below + above) / 2;
}

/** How many of these rising places lie at or before x. */
export function countUpTo(count: number, placeOf: (index: number) => number, x: number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (placeOf(middle) <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index at which the interval about x begins, or the nearest interval. */
export const intervalAt = (count: number, placeOf: (index: number) => number, x: number): number =>
  Math.max(0, Math.min(count - 1, countUpTo(count, placeOf, x)) - 1);
