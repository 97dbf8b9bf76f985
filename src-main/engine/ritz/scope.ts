/** What the Ritz series can stand for, and the orders that suit a frame. */
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import type { Member } from '../../../src-shared/model/frame.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import type { Frame } from '../frame/frame.ts';

/** The paper's Na, Nb and Nc, in X, Y and Z, and its Nel. */
export interface Orders {
  global: number[];
  member: number;
}

/** The frame as the series sees it. */
export interface Span {
  /** The nodes that members meet. */
  joints: number[];
  least: number[];
  size: number[];
  /** The axis along which it reaches out from its supports, or else its longest. */
  axis: number;
  /** For each node, the rank of its place along that axis. */
  stations: number[];
  /** The joints at that end of the axis where the supports are, and whether it is the far end. */
  root?: { joints: Set<number>; far: boolean };
  /** For each of the six motions, the joints at which it is fixed. */
  held: Set<number>[];
}

const NEAR = 1e-9;
/** Global functions for one motion, when Withy picks the orders. */
const ENOUGH_FUNCTIONS = 150;
/** Up to this many terms along the axis, all are polynomials. */
const SMOOTH = 12;

/** How many of the terms along the axis are zigzags. */
export const zigzagsIn = (order: number): number => Math.max(0, Math.ceil((2 * (order - SMOOTH)) / 3));

/** For each node, how many of the joints' places along an axis lie before its own. */
function ranksAlong({ nodes, extent }: Frame, joints: readonly number[], axis: number): number[] {
  const level = (node: number): number => Math.round(nodes.positions[3 * node + axis] / (1e-6 * extent));
  const levels = [...new Set(joints.map(level))].sort((a, b) => a - b);
  return nodes.ids.map((_, node) => levels.indexOf(level(node)));
}

function obstacleIn({ kind, releases, springs, offsets, pretension }: Member): string | undefined {
  if (kind !== 'beam') return 'is not a beam';
  if (releases?.start.length || releases?.end.length) return 'has releases';
  if (Object.keys({ ...springs?.start, ...springs?.end }).length > 0) return 'has end springs';
  if ([offsets?.start, offsets?.end].flat().some(Boolean)) return 'has offsets';
  return pretension ? 'has pretension' : undefined;
}

export function refuseForRitz(reason: string): never {
  throw new AnalysisFailure(
    `The Ritz series takes unstressed beams with rigid joints, on plain supports and springs, and ${reason}. Leave "ritz" out to use the frame solver.`,
  );
}

export function spanOf(frame: Frame): Span {
  const { model, bars, nodes, extent, nodeIndex } = frame;
  for (const member of model.members) {
    const obstacle = obstacleIn(member);
    if (obstacle) refuseForRitz(`member "${member.id}" ${obstacle}`);
  }
  for (const { id } of model.rigidLinks) refuseForRitz(`"${id}" is a rigid link`);
  if (bars.length === 0) refuseForRitz('the model has no members');
  const met = new Set(bars.flatMap((bar) => bar.nodes));
  for (const { node } of model.masses)
    if (!met.has(nodeIndex(node))) refuseForRitz(`no member carries the mass at "${node}"`);
  const held = DOFS.map(() => new Set<number>());
  for (const { node, fixed, axes, compressionOnly } of model.supports) {
    if (axes || compressionOnly?.length)
      refuseForRitz(`the support at "${node}" ${axes ? 'is inclined' : 'can lift off'}`);
    if (met.has(nodeIndex(node))) for (const dof of fixed) held[DOFS.indexOf(dof)].add(nodeIndex(node));
  }
  const joints = [...met];
  const along = [0, 1, 2].map((k) => joints.map((n) => nodes.positions[3 * n + k]).sort((a, b) => a - b));
  const least = along.map((values) => values[0]);
  const size = along
    .map((values, k) => values[values.length - 1] - least[k])
    .map((value) => (value > NEAR * extent ? value : 0));
  const longest = [0, 1, 2].sort((a, b) => size[b] - size[a]);
  const supported = new Set(held.flatMap((set) => [...set]));
  const reaching = (axis: number, root?: Span['root']): Span => ({
    joints,
    least,
    size,
    axis,
    stations: ranksAlong(frame, joints, axis),
    root,
    held,
  });
  for (const axis of longest.filter((k) => size[k] > 0)) {
    for (const far of [false, true]) {
      const end = least[axis] + (far ? size[axis] : 0);
      const root = new Set(
        joints.filter((n) => Math.abs(nodes.positions[3 * n + axis] - end) <= NEAR * extent),
      );
      if (isSame(root, supported)) return reaching(axis, { joints: root, far });
    }
  }
  return reaching(longest[0]);
}

export const isSame = (a: ReadonlySet<number>, b: ReadonlySet<number>): boolean =>
  a.size === b.size && [...a].every((item) => b.has(item));

/**
 * The orders to solve with, rising, and how many of them are needed. The last of those is the user's, or one at which
 * each joint can move by itself as far as that is affordable. Any after it refine what the user has left out.
 */
export function ordersFor(
  frame: Frame,
  span: Span,
  given: NonNullable<AnalysisOf<'modal'>['ritz']>,
): { all: Orders[]; needed: number } {
  if (given.memberOrder === 1) {
    throw new AnalysisFailure(
      'With one term in a member the series locks in shear, and frequencies come out several times too high. Use a "memberOrder" of 2 or more.',
    );
  }
  const { joints, axis } = span;
  const ranks = [0, 1, 2].map((k) => ranksAlong(frame, joints, k));
  const level = (joint: number, k: number): number => ranks[k][joint];
  const levels = (among: readonly number[], k: number): number =>
    new Set(among.map((joint) => level(joint, k))).size;
  const stations = [...new Set(joints.map((joint) => level(joint, axis)))].map((at) =>
    joints.filter((joint) => level(joint, axis) === at),
  );
  const across = [0, 1, 2].map((k) =>
    k === axis ? 1 : Math.min(6, levels(joints, k), Math.max(3, ...stations.map((some) => levels(some, k)))),
  );
  const most = Math.min(
    30,
    stations.length - 1,
    Math.floor(ENOUGH_FUNCTIONS / (across[0] * across[1] * across[2])),
  );
  const [global, member] = [
    given.orders ?? across.with(axis, Math.min(SMOOTH, most)),
    given.memberOrder ?? 3,
  ];
  const coarser = [2, 1].map((less) => ({
    global: global.with(axis, Math.max(1, Math.round(global[axis] * (1 - less / 5)))),
    member: Math.max(2, member - less),
  }));
  const finer = [1, 2, 3].map((more) => ({
    global: given.orders ?? global.with(axis, Math.min(most, global[axis] + 6 * more)),
    member: given.memberOrder ?? member + 2 * more,
  }));
  const distinct = (list: Orders[]): Orders[] => [
    ...new Map(list.map((orders) => [JSON.stringify(orders), orders])).values(),
  ];
  const needed = distinct([...coarser, { global, member }]);
  return { all: distinct([...needed, ...finer]), needed: needed.length };
}
