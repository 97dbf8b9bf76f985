/** For each item, the first item of the group that the pairs join it to. */
export function groupLeaders(count: number, pairs: readonly (readonly [number, number])[]): Int32Array {
  const leader = Int32Array.from({ length: count }, (_, i) => i);
  const find = (from: number): number => {
    let i = from;
    while (leader[i] !== i) i = leader[i] = leader[leader[i]];
    return i;
  };
  for (const [a, b] of pairs) {
    const [first, second] = [find(a), find(b)];
    leader[Math.max(first, second)] = Math.min(first, second);
  }
  return leader.map((_, i) => find(i));
}
