/** Nodes, hinges, member axes and ids, in both views. Each is left out where there is no room to read it. */
import {
  circle,
  corners,
  grown,
  boxAround,
  shifted,
  type Mark,
  type Point,
} from '../../src-shared/drawing/picture.ts';
import { heading, isWithin } from '../../src-shared/drawing/projection.ts';
import { projected } from '../../src-shared/drawing/viewpoint.ts';
import type { Member } from '../../src-shared/model/frame.ts';
import type { Model } from '../../src-shared/model/model.ts';
import { axesOfMember, memberEnds } from '../../src-shared/model/placement.ts';
import type { Targets } from '../tools/targets.ts';
import { allOnScreen, onScreen, pointAt, type Scenery, type Sight } from './layer.ts';

/** In pixels: a shorter member has no room for symbols. */
const SHORTEST = 34;
/** More symbols of one kind than this would hide the structure. */
const MOST = 600;

export interface Detail {
  ids: boolean;
  /** Whether every member shows its axes. A few that are selected always do. */
  axes: boolean;
  /** Whether nodes are dotted. */
  dots: boolean;
  selectedNodes: ReadonlySet<string>;
  selectedMembers: ReadonlySet<string>;
}

const square = (at: Point, half: number): Point[] => corners(grown(boxAround([at]), half));

interface Seen {
  member: Member;
  /** Its index among the targets. */
  index: number;
  ends: [Point, Point];
}

/** A ring is a hinge in bending, a dot is a spring, and a square is any other release. */
function hingeMarks(members: readonly Seen[], { palette }: Scenery): Mark[] {
  const [open, filled]: Point[][][] = [[], []];
  for (const {
    member: { kind, releases, springs },
    ends,
  } of members) {
    (['start', 'end'] as const).forEach((end, i) => {
      const place = (pixels: number): Point => shifted(ends[i], heading(ends[i], ends[1 - i]), pixels);
      const freed = releases?.[end] ?? [];
      const hinged = kind !== 'beam' || freed.includes('ry') || freed.includes('rz');
      const sprung = Object.keys(springs?.[end] ?? {}).length > 0;
      if (hinged || sprung) (sprung ? filled : open).push(circle(place(9), kind === 'beam' ? 3.6 : 2.4));
      if (freed.some((dof) => dof !== 'ry' && dof !== 'rz'))
        open.push(square(place(hinged || sprung ? 18 : 9), 2.8));
    });
  }
  if (open.length + filled.length > 2 * MOST) return [];
  return [
    { kind: 'path', lines: open, fill: palette.background, stroke: palette.ink, width: 1.1 },
    { kind: 'path', lines: filled, fill: palette.ink },
  ];
}

function axisMarks(members: readonly Seen[], targets: Targets, sight: Sight, { palette }: Scenery): Mark[] {
  const triads = members.slice(0, MOST).map(({ member, index, ends }) => ({
    origin: shifted(ends[0], shifted(ends[1], ends[0], -1), 0.3),
    axes: axesOfMember(member, ...targets.segment(index)).map((axis) => projected(axis, sight.axes)),
  }));
  return palette.axes.flatMap((colour, k): Mark[] => {
    const seen = triads.filter(({ axes }) => Math.hypot(...axes[k]) > 0.2);
    const lines = seen.map(({ origin, axes }) => [origin, shifted(origin, axes[k], 18)]);
    const names = lines.map(([from, tip]): Mark => {
      const along = heading(from, tip);
      const at = k === 0 ? shifted(tip, [-along[1], along[0]], 8) : shifted(tip, along, 6);
      return { kind: 'text', text: 'xyz'[k], at, size: 10, colour, anchor: 'middle', bold: true };
    });
    return [{ kind: 'path', lines, stroke: colour, width: 2 }, ...(triads.length <= 40 ? names : [])];
  });
}

function idMarks(labels: [string, Point][], colour: string): Mark[] {
  const taken = new Set<number>();
  return labels.flatMap(([text, at]): Mark[] => {
    const spot = Math.round(at[0] / 36) + 1e4 * Math.round(at[1] / 14);
    if (taken.has(spot) || taken.size > MOST) return [];
    taken.add(spot);
    return [{ kind: 'text', text, at: shifted(at, [6, -9]), size: 10, colour }];
  });
}

/** `members` are the model's, in the order of the targets. */
export function memberMarks(
  model: Pick<Model, 'rigidLinks' | 'masses'>,
  members: readonly Member[],
  targets: Targets,
  detail: Detail,
  sight: Sight,
  scenery: Scenery,
): Mark[] {
  const { palette, shows } = scenery;
  const screen = allOnScreen(sight, targets.positions);
  const place = (node: number): Point => pointAt(screen, node);
  const placesOf = (ids: readonly string[]): Point[] =>
    ids
      .filter((id) => shows('node', id))
      .flatMap((id) => targets.nodeIndex.get(id) ?? [])
      .map(place);
  const nodes = targets.nodes.filter((node) => isWithin(place(node), sight.size));
  const arms = model.rigidLinks.flatMap((link) => placesOf(link.nodes).map((at, _, all) => [all[0], at]));
  const seen: Seen[] = [];
  members.forEach((member, index) => {
    const [from, to] = [place(targets.ends[2 * index]), place(targets.ends[2 * index + 1])];
    if (
      Math.hypot(to[0] - from[0], to[1] - from[1]) < SHORTEST ||
      !(isWithin(from, sight.size) || isWithin(to, sight.size))
    )
      return;
    const [start, end] = member.offsets
      ? memberEnds(member, ...targets.segment(index)).map((at) => onScreen(sight, at))
      : [from, to];
    if (member.offsets) arms.push([from, start], [to, end]);
    seen.push({ member, index, ends: [start, end] });
  });
  const selected = nodes.filter((node) => detail.selectedNodes.has(targets.nodeIds[node]));
  // In a crowd, only the nodes that no member reaches need a dot to be seen.
  const reached = new Uint8Array(targets.nodeIds.length);
  for (const node of targets.ends) reached[node] = 1;
  const dotted = nodes.length <= MOST ? nodes : nodes.filter((node) => !reached[node]);
  const few = detail.selectedMembers.size <= 3;
  return [
    { kind: 'path', lines: arms, stroke: palette.ink, width: 3 },
    {
      kind: 'path',
      lines: placesOf(model.masses.map(({ node }) => node))
        .slice(0, MOST)
        .map((at) => circle(at, 6)),
      fill: palette.muted,
    },
    ...hingeMarks(seen, scenery),
    {
      kind: 'path',
      lines:
        detail.dots && dotted.length <= MOST
          ? dotted.map((node) => circle(place(node), nodes.length > 60 ? 1.6 : 2.6))
          : [],
      fill: palette.ink,
    },
    {
      kind: 'path',
      lines: selected.map((node) => square(place(node), selected.length > MOST ? 1.5 : 4)),
      fill: palette.picked,
      ...(selected.length <= MOST && { stroke: palette.ink }),
    },
    ...axisMarks(
      seen.filter(({ member }) => detail.axes || (few && detail.selectedMembers.has(member.id))),
      targets,
      sight,
      scenery,
    ),
    ...(detail.ids
      ? idMarks(
          nodes.map((node) => [targets.nodeIds[node], place(node)]),
          palette.ink,
        )
      : []),
    ...(detail.ids
      ? idMarks(
          seen.map(({ member, ends }) => [member.id, shifted(ends[0], shifted(ends[1], ends[0], -1), 0.6)]),
          palette.timber,
        )
      : []),
  ];
}
