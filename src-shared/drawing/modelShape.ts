/** The shape of a model that has no result yet. */
import type { Vector } from '../geometry/vector.ts';
import { DOFS } from '../model/fields.ts';
import type { Model } from '../model/model.ts';
import { axesOfMember, memberEnds } from '../model/placement.ts';
import { sectionOutline } from '../model/sections.ts';
import type { ShapeBlock } from '../results/blocks.ts';
import { facesOf } from './faces.ts';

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
    if (index === undefined) continue;
    const held = DOFS.filter((dof) => fixed.includes(dof) || springs?.[dof]);
    for (const dof of held) supports[index] |= 1 << DOFS.indexOf(dof);
  }

  const barIds = members.map(({ id }) => id);
  return {
    kind: 'shape',
    title: 'Model',
    nodeIds: model.nodes.map(({ id }) => id),
    positions: Float64Array.from(model.nodes.flatMap((node) => node.at)),
    supports,
    faces: facesOf(
      [...model.panels, ...model.solids].map(({ id, elements }) => ({
        id,
        elements: elements
          .filter((nodes) => nodes.every((node) => nodeIndex.has(node)))
          .map((nodes) => nodes.map((node) => nodeIndex.get(node) as number)),
      })),
    ),
    barIds,
    barOwners: barIds,
    barNodes,
    barOutlines: Int32Array.from(
      members,
      ({ section }) => outlineIndex.get(section) ?? model.sections.length,
    ),
    outlines: [...model.sections.map(sectionOutline), []],
    firstStation: Int32Array.from({ length: members.length + 1 }, (_, bar) => 2 * bar),
    points: Float64Array.from(
      members.flatMap((member, bar) => memberEnds(member, at(2 * bar), at(2 * bar + 1)).flat()),
    ),
    ups: Float32Array.from(
      members.flatMap((member, bar) => {
        // A member of no length has no axes.
        const z = axesOfMember(member, at(2 * bar), at(2 * bar + 1))[2].map((part) => part || 0);
        return [...z, ...z];
      }),
    ),
  };
}
