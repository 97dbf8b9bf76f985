/** How the elements of panels and solids join nodes, for the model check. */
import type { Model } from './model.ts';

export interface MeshLayout {
  /** The first two nodes of each element, then its second and third, and so on round. */
  edges: [number, number][];
  /** For a node in the inside of one panel, that panel. */
  insideOf: Map<number, string>;
}

export function meshLayout({ panels, solids }: Model, indices: ReadonlyMap<string, number>): MeshLayout {
  const edgesOf = (elements: readonly string[][]): [number, number][] =>
    elements.flatMap((ids) =>
      ids
        .flatMap((id) => indices.get(id) ?? [])
        .map((node, k, all): [number, number] => [node, all[(k + 1) % all.length]]),
    );
  const insideOf = new Map<number, string>();
  for (const { id, elements } of panels) {
    const edges = edgesOf(elements);
    const known = new Set(edges.map(String));
    const rim = new Set(edges.filter(([a, b]) => !known.has(String([b, a]))).flat());
    for (const [node] of edges) if (!rim.has(node)) insideOf.set(node, id);
  }
  return { edges: [...panels, ...solids].flatMap(({ elements }) => edgesOf(elements)), insideOf };
}
