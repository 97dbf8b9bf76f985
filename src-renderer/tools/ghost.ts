/** Where a part would lie after a motion. */
import type { Vector } from '../../src-shared/geometry/vector.ts';
import type { Segment } from '../../src-shared/modelling/crossings.ts';
import { carried, type Motion } from '../../src-shared/modelling/motion.ts';
import type { Part } from '../../src-shared/modelling/part.ts';
import type { Targets } from './targets.ts';

/** More lines than this would lag behind the pointer, so only some of them are shown. */
const MOST_LINES = 4000;

export interface Ghost {
  /** The nodes that move. */
  nodes: ReadonlySet<number>;
  after(motions: readonly Motion[]): Segment[];
}

/** With `stretching`, the members that are held at their other end are shown too. A lone node is a line of no length. */
export function ghostOf(targets: Targets, part: Part, stretching: boolean): Ghost {
  const { ends, memberIds, nodeIndex } = targets;
  const chosen = new Set(part.members);
  const pairs = memberIds.map((id, member) => ({ id, pair: [ends[2 * member], ends[2 * member + 1]] }));
  const own = pairs.filter(({ id }) => chosen.has(id));
  const joined = new Set(own.flatMap(({ pair }) => pair));
  const lone = part.nodes.flatMap((id) => nodeIndex.get(id) ?? []).filter((node) => !joined.has(node));
  const nodes = new Set([...joined, ...lone]);
  const members = stretching ? pairs.filter(({ pair }) => pair.some((node) => nodes.has(node))) : own;
  const lines = [...members.map(({ pair }) => pair), ...lone.map((node) => [node, node])];
  return {
    nodes,
    after(motions) {
      const stride = Math.ceil((lines.length * motions.length) / MOST_LINES);
      const shown = lines.filter((_, i) => i % stride === 0);
      return motions.flatMap((motion) => {
        const place = (node: number): Vector =>
          nodes.has(node) ? carried(motion, targets.at(node)) : targets.at(node);
        return shown.map(([start, end]): Segment => [place(start), place(end)]);
      });
    },
  };
}
