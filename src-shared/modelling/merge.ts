/** Finding and merging nodes that lie close together. */
import { distance, type Vector } from '../geometry/vector.ts';
import { areLayers, meshLayout } from '../model/meshLayout.ts';
import type { ModelDocument } from '../model/model.ts';
import { SpatialHash } from '../model/spatialHash.ts';
import { namer, SAME_PLACE, tidyPoint, withMore, type Added, type Written } from './part.ts';
import { succeeded } from './references.ts';

type Node = Written<'nodes'>;

/**
 * For each of `loose` that lies within `tolerance` of another node, that node: the nearest of `firm`, or with
 * `mutual` also an earlier one of `loose` that stays. So no node moves further than the tolerance.
 */
export function twinsOf(
  firm: readonly Node[],
  loose: readonly Node[],
  tolerance: number,
  mutual = false,
): Map<string, string[]> {
  const nodes = [...firm, ...loose];
  const twins = new Map<string, string[]>();
  const hash = new SpatialHash(16 * tolerance);
  nodes.forEach(({ id, at }, index) => {
    let least = tolerance;
    hash.add(index, at, at, tolerance, (other) => {
      if (index < firm.length || other === index || (other >= firm.length && !mutual)) return;
      const gap = distance(at, nodes[other].at);
      if (gap > least || twins.has(nodes[other].id)) return;
      least = gap;
      twins.set(id, [nodes[other].id]);
    });
  });
  return twins;
}

/**
 * The earlier node stays, and takes the supports, loads and masses of those that join it. A member between two
 * of them goes. Nodes of one rigid link, and the layers of a cushion, are apart on purpose, and are left so.
 */
export function withNodesMerged(
  document: ModelDocument,
  tolerance: number,
  among?: ReadonlySet<string>,
): ModelDocument {
  const twins = twinsOf(
    [],
    (document.nodes ?? []).filter(({ id }) => among?.has(id) ?? true),
    tolerance,
    true,
  );
  for (const { nodes } of document.rigidLinks ?? []) {
    const kept = new Set(nodes.filter((id) => !twins.has(id)));
    for (const id of nodes) {
      const [twin] = twins.get(id) ?? [];
      if (twin !== undefined && kept.has(twin)) twins.delete(id);
      else kept.add(twin ?? id);
    }
  }
  const indices = new Map(document.nodes?.map(({ id }, index) => [id, index]));
  const meshes = meshLayout(document, indices);
  for (const [id, [twin]] of twins)
    if (areLayers(meshes, indices.get(id) ?? -1, indices.get(twin) ?? -1)) twins.delete(id);
  return succeeded(document, { nodes: twins });
}

/** A node at each point, in their order: one that is there, or else a new one. */
export function withNodesAt(document: ModelDocument, points: readonly Vector[]): Added {
  const old = document.nodes ?? [];
  // Stand-in ids, which nobody can type.
  const wanted = points.map((at, i) => ({ id: `\0${i}`, at: tidyPoint(at) }));
  const twins = twinsOf(old, wanted, SAME_PLACE, true);
  const name = namer(old);
  const fresh = new Map(
    wanted.filter(({ id }) => !twins.has(id)).map(({ id, at }) => [id, { id: name('1'), at }]),
  );
  const nodes = wanted.map(({ id }) => twins.get(id)?.[0] ?? id).map((id) => fresh.get(id)?.id ?? id);
  return { document: withMore(document, 'nodes', [...fresh.values()]), part: { nodes, members: [] } };
}
