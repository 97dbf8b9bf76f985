const templates: number[][] = [];

/**
 * A plain array of zeros. Small typed arrays are slow to make, and a plain one that starts with whole numbers is
 * copied again at its first fraction. These are stored as floating point from the start.
 */
export function zeros(length: number): number[] {
  return (templates[length] ??= Array.from({ length }, () => 0.5).fill(0)).slice();
}
