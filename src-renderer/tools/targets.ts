/** The nodes and members that can be pointed at. They are found on the screen, so both views work alike. */
import { nearestOnSegment, type Box, type Point } from '../../src-shared/drawing/picture.ts';
import { vectorAt, type Vector } from '../../src-shared/geometry/vector.ts';
import type { Model } from '../../src-shared/model/model.ts';
import type { Segment } from '../../src-shared/modelling/crossings.ts';
import { NO_PART, type Part } from '../../src-shared/modelling/part.ts';
import { allOnScreen, pointAt, type Scenery, type Sight } from '../view2d/layer.ts';

/** In pixels. */
const [NODE_REACH, MEMBER_REACH] = [8, 6];

/** What lies within reach of the pointer, by index, the best first. */
export interface Near {
  node?: number;
  members: { member: number; along: number; pixels: number }[];
}

/** Whether the line from a to b meets the box, by clipping it to each side in turn. */
function meets({ left, top, right, bottom }: Box, [ax, ay]: Point, [bx, by]: Point): boolean {
  let [from, to] = [0, 1];
  for (const [start, step, low, high] of [
    [ax, bx - ax, left, right],
    [ay, by - ay, top, bottom],
  ]) {
    if (step === 0 && (start < low || start > high)) return false;
    if (step === 0) continue;
    const [first, second] = [(low - start) / step, (high - start) / step];
    [from, to] = [Math.max(from, Math.min(first, second)), Math.min(to, Math.max(first, second))];
  }
  return from <= to;
}

export class Targets {
  readonly nodeIds: string[];
  readonly memberIds: string[] = [];
  readonly positions: Float64Array;
  /** The two nodes of each member. */
  readonly ends: number[] = [];
  /** The nodes that are shown. */
  readonly nodes: number[] = [];
  readonly nodeIndex = new Map<string, number>();

  constructor({ nodes, members }: Pick<Model, 'nodes' | 'members'>, shows: Scenery['shows']) {
    this.nodeIds = nodes.map(({ id }) => id);
    this.positions = new Float64Array(3 * nodes.length);
    nodes.forEach(({ id, at }, index) => {
      this.positions.set(at, 3 * index);
      this.nodeIndex.set(id, index);
      if (shows('node', id)) this.nodes.push(index);
    });
    for (const member of members) {
      const [start, end] = [this.nodeIndex.get(member.nodes[0]), this.nodeIndex.get(member.nodes[1])];
      if (start === undefined || end === undefined || !shows('bar', member.id)) continue;
      this.memberIds.push(member.id);
      this.ends.push(start, end);
    }
  }

  at(node: number): Vector {
    return vectorAt(this.positions, node);
  }

  segment(member: number): Segment {
    return [this.at(this.ends[2 * member]), this.at(this.ends[2 * member + 1])];
  }

  /** Of two that are as near, the one in front is the better. `skipped` nodes are passed over, with their members. */
  near(sight: Sight, pointer: Point, skipped?: ReadonlySet<number>): Near {
    const screen = allOnScreen(sight, this.positions);
    const [x, y] = pointer;
    const rank = (gap: number, depth: number): number => Math.round(gap) - depth * 1e-7;
    let node: number | undefined;
    let best = Infinity;
    for (const index of this.nodes) {
      const [dx, dy] = [screen[3 * index] - x, screen[3 * index + 1] - y];
      if (dx * dx + dy * dy > NODE_REACH ** 2 || skipped?.has(index)) continue;
      const own = rank(Math.hypot(dx, dy), screen[3 * index + 2]);
      if (own < best) [best, node] = [own, index];
    }
    const members: (Near['members'][number] & { rank: number })[] = [];
    for (let member = 0; member < this.memberIds.length; member++) {
      const a = 3 * this.ends[2 * member];
      const b = 3 * this.ends[2 * member + 1];
      if (
        Math.min(screen[a], screen[b]) > x + MEMBER_REACH ||
        Math.max(screen[a], screen[b]) < x - MEMBER_REACH
      )
        continue;
      const { along, distance } = nearestOnSegment(
        pointer,
        [screen[a], screen[a + 1]],
        [screen[b], screen[b + 1]],
      );
      if (distance > MEMBER_REACH || skipped?.has(a / 3) || skipped?.has(b / 3)) continue;
      const pixels = Math.hypot(screen[a] - screen[b], screen[a + 1] - screen[b + 1]);
      members.push({
        member,
        along,
        pixels,
        rank: rank(distance, screen[a + 2] + along * (screen[b + 2] - screen[a + 2])),
      });
    }
    return { node, members: members.sort((a, b) => a.rank - b.rank) };
  }

  /** A node comes first, except in the middle of a member so short that its ends would hide it. */
  under(sight: Sight, pointer: Point): Part {
    const {
      node,
      members: [on],
    } = this.near(sight, pointer);
    const hidden =
      on && on.pixels > NODE_REACH && on.pixels < 4 * NODE_REACH && Math.abs(on.along - 0.5) < 0.25;
    if (node !== undefined && !hidden) return { nodes: [this.nodeIds[node]], members: [] };
    return on ? { nodes: [], members: [this.memberIds[on.member]] } : NO_PART;
  }

  /** The nodes in a box, and the members that lie wholly in it or, if `crossing`, touch it. */
  within(sight: Sight, box: Box, crossing: boolean): Part {
    const screen = allOnScreen(sight, this.positions);
    const place = (node: number): Point => pointAt(screen, node);
    const inside = (node: number): boolean =>
      screen[3 * node] >= box.left &&
      screen[3 * node] <= box.right &&
      screen[3 * node + 1] >= box.top &&
      screen[3 * node + 1] <= box.bottom;
    return {
      nodes: this.nodes.filter(inside).map((node) => this.nodeIds[node]),
      members: this.memberIds.filter((_, member) => {
        const [a, b] = [this.ends[2 * member], this.ends[2 * member + 1]];
        return (inside(a) && inside(b)) || (crossing && meets(box, place(a), place(b)));
      }),
    };
  }
}
