/** Looks for what is allowed in a model but is probably a mistake. */
import { addScaled, distance, dot, subtract, type Vector } from '../geometry/vector.ts';
import { DOFS } from './fields.ts';
import { groupLeaders } from './groups.ts';
import { areLayers, meshLayout, unjoinedNodes, type MeshLayout } from './meshLayout.ts';
import type { Model } from './model.ts';
import type { ModelWarning } from './problems.ts';
import { SpatialHash } from './spatialHash.ts';
import { unitSlips } from './unitSlips.ts';

/** Things are near within 1 mm, or within this share of a typical member where that is less. */
const [NEAR, NEAR_SHARE] = [1e-3, 1e-2];
/** The check stops listing a kind of fault here, so that a heap of coincident items cannot stall it. */
const MOST_FOUND = 1000;
const MOST_TOLD = 5;

interface Line {
  id: string;
  nodes: [number, number];
  start: Vector;
  end: Vector;
  chord: Vector;
  length: number;
  /** Cables pass each other as a matter of course. */
  isCable: boolean;
}

interface Layout extends MeshLayout {
  model: Model;
  indices: Map<string, number>;
  lines: Line[];
  /** Pairs of nodes in one rigid link. */
  links: [number, number][];
  typical: number;
  near: number;
}

function layoutOf(model: Model): Layout {
  const indices = new Map(model.nodes.map(({ id }, index) => [id, index]));
  const lines: Line[] = [];
  model.members.forEach(({ id, nodes, kind }) => {
    const a = indices.get(nodes[0]);
    const b = indices.get(nodes[1]);
    if (a === undefined || b === undefined) return;
    const start = model.nodes[a].at;
    const end = model.nodes[b].at;
    const chord = subtract(end, start);
    lines.push({
      id,
      nodes: [a, b],
      start,
      end,
      chord,
      length: distance(start, end),
      isCable: kind === 'cable',
    });
  });
  const links = model.rigidLinks.flatMap(({ nodes }) =>
    nodes.flatMap((id) => indices.get(id) ?? []).map((node, _, all): [number, number] => [all[0], node]),
  );
  const typical = lines.reduce((sum, { length }) => sum + length, 0) / lines.length || 1;
  const meshes = meshLayout(model, indices);
  const near = meshes.edges.reduce(
    (least, [a, b]) => Math.min(least, NEAR_SHARE * distance(model.nodes[a].at, model.nodes[b].at) || least),
    Math.min(NEAR, NEAR_SHARE * typical),
  );
  return { model, indices, lines, links, typical, near, ...meshes };
}

function coincidentNodes({ model: { nodes }, links, near, ...meshes }: Layout): ModelWarning[] {
  const found: ModelWarning[] = [];
  const bodies = groupLeaders(nodes.length, links);
  const hash = new SpatialHash(16 * near);
  for (let index = 0; index < nodes.length && found.length < MOST_FOUND; index++) {
    const { id, at } = nodes[index];
    let twin = -1;
    hash.add(index, at, at, near, (other) => {
      if (areLayers(meshes, index, other)) return;
      if (twin < 0 && bodies[other] !== bodies[index] && distance(at, nodes[other].at) <= near) twin = other;
    });
    if (twin < 0) continue;
    const gap = Number((1000 * distance(at, nodes[twin].at)).toPrecision(2));
    const message = `Nodes "${nodes[twin].id}" and "${id}" are nearly coincident, ${gap} mm apart. Merge them if they are one joint.`;
    found.push({ kind: 'coincidentNodes', message, nodes: [nodes[twin].id, id] });
  }
  return found;
}

const clamp = (value: number): number => Math.min(1, Math.max(0, value));

/** How far along the line, as a fraction, it comes nearest to the point. */
const nearestOn = ({ start, chord, length }: Line, point: Vector): number =>
  clamp(dot(subtract(point, start), chord) / length ** 2);

const pointOn = ({ start, chord }: Line, fraction: number): Vector => addScaled(start, chord, fraction);

function apart(a: Line, b: Line, near: number): boolean {
  for (let k = 0; k < 3; k++) {
    if (Math.min(a.start[k], a.end[k]) > Math.max(b.start[k], b.end[k]) + near) return true;
    if (Math.min(b.start[k], b.end[k]) > Math.max(a.start[k], a.end[k]) + near) return true;
  }
  return false;
}

function meeting(a: Line, b: Line, near: number): 'overlap' | 'cross' | undefined {
  if (apart(a, b, near)) return undefined;
  const u = a.chord;
  const v = b.chord;
  const along = dot(u, v);
  // Two that leave a common node in opposite or square directions meet nowhere else.
  if (along <= 0 && (a.nodes[0] === b.nodes[0] || a.nodes[1] === b.nodes[1])) return undefined;
  if (along >= 0 && (a.nodes[0] === b.nodes[1] || a.nodes[1] === b.nodes[0])) return undefined;
  const skew = (a.length * b.length) ** 2 - along ** 2;
  if (skew <= (2 * near * Math.max(a.length, b.length)) ** 2) {
    const from = nearestOn(a, b.start);
    const to = nearestOn(a, b.end);
    const middle = pointOn(a, (from + to) / 2);
    if (Math.abs(to - from) * a.length > near && distance(middle, pointOn(b, nearestOn(b, middle))) <= near)
      return 'overlap';
  }
  if (a.nodes.includes(b.nodes[0]) || a.nodes.includes(b.nodes[1]) || (a.isCable && b.isCable) || skew <= 0)
    return undefined;
  const w = subtract(a.start, b.start);
  const onB = nearestOn(b, pointOn(a, clamp((along * dot(v, w) - b.length ** 2 * dot(u, w)) / skew)));
  const onA = nearestOn(a, pointOn(b, onB));
  const inside = ({ length }: Line, fraction: number): boolean =>
    Math.min(fraction, 1 - fraction) * length > near;
  return distance(pointOn(a, onA), pointOn(b, onB)) <= near && (inside(a, onA) || inside(b, onB))
    ? 'cross'
    : undefined;
}

function clashingMembers({ lines, typical, near }: Layout): ModelWarning[] {
  const found: ModelWarning[] = [];
  const hash = new SpatialHash(typical);
  const comparedWith = new Int32Array(lines.length).fill(-1);
  for (let index = 0; index < lines.length && found.length < MOST_FOUND; index++) {
    const line = lines[index];
    if (line.length <= near) {
      const message = `Member "${line.id}" has ${line.length > 0 ? 'nearly ' : ''}zero length.`;
      found.push({ kind: 'zeroLength', message, members: [line.id] });
      continue;
    }
    const compare = (other: number): void => {
      if (other === index || comparedWith[other] === index) return;
      comparedWith[other] = index;
      const how = meeting(lines[other], line, near);
      if (!how) return;
      const [members, both] = [[lines[other].id, line.id], `Members "${lines[other].id}" and "${line.id}"`];
      if (how === 'overlap')
        found.push({
          kind: 'duplicateMembers',
          message: `${both} are duplicates or overlap. Both carry load.`,
          members,
        });
      else
        found.push({
          kind: 'crossingMembers',
          message: `${both} cross or touch without a common node, so they are not joined there.`,
          members,
        });
    };
    const steps = Math.ceil(line.length / typical);
    for (let i = 0; i < steps; i++)
      hash.add(index, pointOn(line, i / steps), pointOn(line, (i + 1) / steps), near, compare);
  }
  return found;
}

function looseParts({ model, indices, lines, links, edges }: Layout): ModelWarning[] {
  const { nodes, members, supports } = model;
  const leaders = groupLeaders(nodes.length, [...lines.map((line) => line.nodes), ...links, ...edges]);
  const partOf = (id: string): number => leaders[indices.get(id) ?? -1];
  const held = new Set(
    supports
      .filter(({ fixed, springs = {} }) => fixed.length > 0 || Object.values(springs).some(Boolean))
      .map(({ node }) => partOf(node)),
  );
  const parts = new Map<number, string[]>();
  for (const { id, nodes: ends } of members) {
    const part = partOf(ends[0]) ?? partOf(ends[1]);
    if (part === undefined) continue;
    // A member that reaches a grid shell is held by it.
    if (!ends.every((end) => indices.has(end))) held.add(part);
    if (!parts.get(part)?.push(id)) parts.set(part, [id]);
  }
  const meshed = new Map<number, string>();
  for (const { id, elements } of [...model.panels, ...model.solids]) {
    for (const corners of elements) {
      const part = corners.map(partOf).find((found) => found !== undefined);
      if (part === undefined) continue;
      if (!corners.every((corner) => indices.has(corner))) held.add(part);
      if (!parts.has(part)) meshed.set(part, id);
      parts.set(part, parts.get(part) ?? []);
    }
  }
  const name = (part: number): string =>
    meshed.has(part) ? `the elements of "${meshed.get(part)}"` : `member "${parts.get(part)?.[0]}"`;
  const found: ModelWarning[] = [];
  for (const { id } of nodes) {
    if (parts.has(partOf(id)) || held.has(partOf(id))) continue;
    found.push({
      kind: 'unusedNode',
      message: `Node "${id}" is loose: no member is connected to it.`,
      nodes: [id],
    });
  }
  const standing = [...parts.keys()].filter((part) => held.has(part));
  // A part may lie on a contact surface.
  if (model.contacts.length > 0) return found;
  if (parts.size > 0 && standing.length === 0)
    return [...found, { kind: 'noSupports', message: 'The structure has no supports.' }];
  for (const [part, ids] of parts) {
    if (held.has(part)) continue;
    const message = `The part with ${name(part)} is loose: it has no support and is not connected to the rest.`;
    found.push({ kind: 'loosePart', message, members: ids });
  }
  if (standing.length > 1 && model.gridShells.length === 0) {
    const message =
      `The model has ${standing.length} separate parts, each on its own supports: ` +
      `${name(standing[0])} ${meshed.has(standing[0]) ? 'are' : 'is'} not connected to ${name(standing[1])}.`;
    found.push({
      kind: 'separateParts',
      message,
      members: standing.flatMap((part) => parts.get(part)?.[0] ?? []),
    });
  }
  return found;
}

const idleSprings = ({ supports }: Model): ModelWarning[] =>
  supports.flatMap(({ node, fixed, springs }): ModelWarning[] => {
    const both = fixed.filter((dof) => springs?.[dof]);
    if (both.length === 0) return [];
    const message = `The support of node "${node}" is fixed in ${both.join(', ')}, so its spring there does nothing. Free the direction to use the spring.`;
    return [{ kind: 'idleSpring', message, nodes: [node] }];
  });

/** A bar is pinned at both ends and held across them, whatever else it says. */
const idleKeys = ({ members }: Model): ModelWarning[] =>
  members.flatMap(({ id, kind, shear, releases, springs }): ModelWarning[] => {
    if (kind === 'beam') return [];
    const freed = (['uy', 'uz'] as const).filter(
      (dof) => releases?.start.includes(dof) || releases?.end.includes(dof),
    );
    const sprung = DOFS.slice(1).filter((dof) => springs?.start?.[dof] || springs?.end?.[dof]);
    const idle = [
      shear && 'shear deformation',
      freed.length > 0 && `releases in ${freed.join(', ')}`,
      sprung.length > 0 && `end springs in ${sprung.join(', ')}`,
    ].filter(Boolean);
    if (idle.length === 0) return [];
    const message = `Member "${id}" carries axial force only, so this has no effect on it: ${idle.join(', ')}. Make it a beam, or take that off.`;
    return [{ kind: 'idleKey', message, members: [id] }];
  });

export function checkModel(model: Model): ModelWarning[] {
  const layout = layoutOf(model);
  return [
    ...unitSlips(model, layout.typical),
    ...coincidentNodes(layout),
    ...clashingMembers(layout),
    ...unjoinedNodes(model, layout, layout.lines, layout.near),
    ...looseParts(layout),
    ...idleSprings(model),
    ...idleKeys(model),
  ];
}

/** The first few messages of each kind, and how many more there are. */
export function summariseWarnings(warnings: readonly ModelWarning[]): string[] {
  return [...new Set(warnings.map(({ kind }) => kind))].flatMap((kind) => {
    const messages = warnings.filter((warning) => warning.kind === kind).map(({ message }) => message);
    const more = messages.length - MOST_TOLD;
    if (more <= 0) return messages;
    return [
      ...messages.slice(0, MOST_TOLD - 1),
      `${messages[MOST_TOLD - 1]} There are at least ${more} more like this.`,
    ];
  });
}
