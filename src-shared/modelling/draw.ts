/** Drawing nodes and members, so that they join what they touch. */
import { distance, type Vector } from '../geometry/vector.ts';
import { MATERIAL_LIBRARY } from '../library/materials.ts';
import type { ModelDocument } from '../model/model.ts';
import { liesWithin } from './crossings.ts';
import { withNodesAt } from './merge.ts';
import { defined, namer, positionsOf, SAME_PLACE, withMore, type Added, type Written } from './part.ts';
import { withMembersCut } from './split.ts';

/** What new members are made of. */
export type Make = Pick<Written<'members'>, 'kind' | 'material' | 'section'>;

export const FIRST_MATERIAL = MATERIAL_LIBRARY.flatMap(({ items }) => items).find(
  ({ id }) => id === 'GL24h',
) as Written<'materials'>;
export const FIRST_SECTION: Written<'sections'> = { id: '140 × 360', shape: 'rectangle', b: 0.14, h: 0.36 };

/** The wanted item if the project has it, or else that of the newest member, or else the first. */
export function inUse(
  document: ModelDocument,
  key: 'material' | 'section',
  wanted?: string,
): string | undefined {
  const items: { id: string }[] = document[`${key}s`] ?? [];
  return [wanted, document.members?.at(-1)?.[key], items[0]?.id].find((id) =>
    items.some((item) => item.id === id),
  );
}

/** Settles the material or section of new items. A project without one gets glulam, or a rectangle. */
export function withStock(
  document: ModelDocument,
  key: 'material' | 'section',
  wanted?: string,
): [ModelDocument, string] {
  const id = inUse(document, key, wanted);
  if (id !== undefined) return [document, id];
  return key === 'material'
    ? [withMore(document, 'materials', [FIRST_MATERIAL]), FIRST_MATERIAL.id]
    : [withMore(document, 'sections', [FIRST_SECTION]), FIRST_SECTION.id];
}

/** A node at each point. A new one cuts the members that run through it. */
export function withJoints(given: ModelDocument, points: readonly Vector[]): Added {
  const { document, part } = withNodesAt(given, points);
  const positions = positionsOf(document);
  const cuts = new Map<string, string[]>();
  for (const { id, nodes } of document.members ?? []) {
    const [start, end] = nodes.map((node) => positions.get(node));
    const on = part.nodes.filter((_, i) => start && end && liesWithin([start, end], points[i]));
    if (on.length > 0) cuts.set(id, on);
  }
  return { document: cuts.size > 0 ? withMembersCut(document, cuts).document : document, part };
}

/** The same for the same nodes in any order. */
export const keyOfNodes = (nodes: readonly string[]): string => JSON.stringify(nodes.toSorted());

/** Members from one point to another, through the nodes on the way. None is laid over one that is there. */
export function withMember(given: ModelDocument, from: Vector, to: Vector, make: Make): Added {
  if (distance(from, to) <= SAME_PLACE) throw new Error('A member needs two different points.');
  const joined = withJoints(given, [from, to]);
  const [stocked, material] = withStock(joined.document, 'material', make.material);
  const [document, section] = withStock(stocked, 'section', make.section);
  const [first, last] = joined.part.nodes;
  const passed = (document.nodes ?? [])
    .filter(({ at }) => liesWithin([from, to], at))
    .sort((a, b) => distance(from, a.at) - distance(from, b.at))
    .filter(({ at }, i, all) => i === 0 || distance(at, all[i - 1].at) > SAME_PLACE);
  const stops = [first, ...passed.map(({ id }) => id), last];
  const onTheWay = new Set(stops);
  const there = new Set(
    document.members?.filter(({ nodes }) => onTheWay.has(nodes[0])).map(({ nodes }) => keyOfNodes(nodes)),
  );
  const name = namer(document.members);
  const kind = make.kind === 'beam' ? undefined : make.kind;
  const members = stops
    .slice(1)
    .map((end, i): [string, string] => [stops[i], end])
    .filter((nodes) => !there.has(keyOfNodes(nodes)))
    .map((nodes) => defined({ id: name('m1'), nodes, material, section, kind }));
  return {
    document: withMore(document, 'members', members),
    part: { nodes: [], members: members.map(({ id }) => id) },
  };
}

/** Whether all nodes lie in one plane of X and Z. */
export const isFlat = ({ nodes = [] }: ModelDocument): boolean =>
  nodes.every(({ at }) => Math.abs(at[1] - nodes[0].at[1]) <= SAME_PLACE);

export const withPlane = (document: ModelDocument, plane: boolean): ModelDocument =>
  defined({ ...document, plane: plane ? 'xz' : undefined });
