/** The shape of a model that has no result yet. */
import { isAlongMember, memberAxes } from '../geometry/memberAxes.ts';
import { distance, type Vector } from '../geometry/vector.ts';
import { DOFS } from '../model/fields.ts';
import type { Model } from '../model/model.ts';
import { sectionOutline } from '../model/sections.ts';
import type { ShapeBlock } from '../results/blocks.ts';

function sectionUp(start: Vector, end: Vector, up: Vector | undefined): Vector {
  if (distance(start, end) === 0) return [0, 0, 1];
  return memberAxes(start, end, up && !isAlongMember(start, end, up) ? up : undefined)[2];
}

/**
 * Nodes, members and supports as drawn. What is attached to a grid joint has no place before form finding, and
 * is left out. A member without a section has an empty outline, and is drawn as a line.
 */
export function modelShape(model: Model): ShapeBlock {
  const nodeIndex = new Map(model.nodes.map(({ id }, index) => [id, index]));
  const outlineIndex = new Map<string | undefined, number>(
    model.sections.map(({ id }, index) => [id, index]),
  );
  const members = model.members.filter(({ nodes }) => nodes.every((id) => nodeIndex.has(id)));
  const barNodes = Int32Array.from(
    members.flatMap(({ nodes }) => nodes.map((id) => nodeIndex.get(id) as number)),
  );
  const at = (station: number): Vector => model.nodes[barNodes[station]].at;

  const supports = new Uint8Array(model.nodes.length);
  for (const { node, fixed, springs } of model.supports) {
    const index = nodeIndex.get(node);
    const held = DOFS.filter((dof) => fixed.includes(dof) || springs?.[dof]);
    if (index === undefined || held.length === 0) continue;
    if (model.plane) held.push('uy', 'rx', 'rz');
    for (const dof of held) supports[index] |= 1 << DOFS.indexOf(dof);
  }

  const barIds = members.map(({ id }) => id);
  return {
    kind: 'shape',
    title: 'Model',
    nodeIds: model.nodes.map(({ id }) => id),
    positions: Float64Array.from(model.nodes.flatMap((node) => node.at)),
    supports,
    barIds,
    barOwners: barIds,
    barNodes,
    barOutlines: Int32Array.from(
      members,
      ({ section }) => outlineIndex.get(section) ?? model.sections.length,
    ),
    outlines: [...model.sections.map(sectionOutline), []],
    firstStation: Int32Array.from({ length: members.length + 1 }, (_, bar) => 2 * bar),
    points: Float64Array.from(members.flatMap((_, bar) => [...at(2 * bar), ...at(2 * bar + 1)])),
    ups: Float32Array.from(
      members.flatMap(({ up }, bar) => {
        const z = sectionUp(at(2 * bar), at(2 * bar + 1), up);
        return [...z, ...z];
      }),
    ),
  };
}
