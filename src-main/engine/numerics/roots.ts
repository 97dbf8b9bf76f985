/** The root of a function that is negative at `low` and not at `high`, by bisection to the last digit. */
export function bisect(f: (x: number) => number, low: number, high: number): number {
  let [below, above] = [low, high];
  for (;;) {
    const middle = (below + above) / 2;
    if (!(middle > below && middle < above)) return middle;
    if (f(middle) < 0) below = middle;
    else above = middle;
  }
}
