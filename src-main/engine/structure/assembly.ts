/** A structure together with its elements and the names that the user knows them by. Plain data, so it can be stored. */
import type { Section } from '../../../src-shared/model/frame.ts';
import type { PinnedBar } from '../elements/pinnedBar.ts';
import type { Rod } from '../elements/rod.ts';
import type { SupportSpring } from '../elements/supportSprings.ts';
import type { Pose, Structure } from './structure.ts';

/** A member, or the piece of a lath between two joints. */
export interface Part {
  id: string;
  /** Its lath, or the member itself. */
  owner: string;
  nodes: readonly [number, number];
  section: Section;
  /** Its rods, from the first node to the second. None for a pinned bar. */
  rods: number[];
  pinnedBar?: number;
  /** For a pinned bar, which has no frames: the side of its section's z axis. */
  up?: readonly [number, number, number];
}

export interface Assembly {
  structure: Structure;
  /** The state from which displacements are measured. */
  reference: Pose;
  /** The first nodes have ids. The rest lie inside members. */
  nodeIds: string[];
  /** For each node with an id, bit k is set where a support holds degree of freedom k. */
  supports: Uint8Array;
  parts: Part[];
  rods: Rod[];
  pinnedBars: PinnedBar[];
  springs: SupportSpring[];
  /** What each of the `ELEMENT_KINDS` has built. */
  others?: { name: string; data: unknown }[];
  /** The grid shell in it. Its joints are the first nodes, then its cut ends; its bars are the first parts. */
  shell?: { id: string; joints: number; bars: number };
}

/** A node by its id, or by the member that it lies in, for a message. */
export function describeNode({ nodeIds, parts, rods }: Assembly, node: number): string {
  if (node < nodeIds.length) return `node "${nodeIds[node]}"`;
  return `member "${parts.find((part) => part.rods.some((rod) => rods[rod].end.node === node))?.id}"`;
}
