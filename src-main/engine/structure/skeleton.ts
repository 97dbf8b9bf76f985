/** The model's members and a formed shell's bars as one frame, so that they share all that frames can work out. */
import { vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { Member } from '../../../src-shared/model/frame.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { frameOfMembers, type Frame } from '../frame/frame.ts';
import type { Assembly } from './assembly.ts';
import { axesAt, frameOf } from './structure.ts';

/** Finds nodes by id. A joint of a grid shell is there only after its form finding, and only if it was kept. */
export function nodeFinder(nodeIds: readonly string[]): (id: string, user: string) => number {
  const indices = new Map(nodeIds.map((id, node) => [id, node]));
  return (id, user) => {
    const node = indices.get(id);
    if (node !== undefined) return node;
    throw new AnalysisFailure(
      `${user} refers to "${id}", which is no joint of a formed shell. Check the id, and that the analysis comes after the form finding.`,
    );
  };
}

function barsAsMembers(model: Model, { shell, parts, rods, nodeIds, structure }: Assembly): Member[] {
  const { material, section } = byId(model.gridShells, shell?.id ?? '');
  return parts.map(({ id, nodes, rods: [rod] }) => ({
    id,
    nodes: [nodeIds[nodes[0]], nodeIds[nodes[1]]],
    material,
    section,
    kind: 'beam',
    shear: false,
    up: [...axesAt(structure.frames, frameOf(structure, rods[rod].start))[2]],
  }));
}

/** Its nodes and bars are numbered as the assembly's nodes and parts will be. */
export function skeletonOf(model: Model, formed: Assembly | undefined): Frame {
  if (formed && model.plane)
    throw new AnalysisFailure('A grid shell cannot be part of a plane frame. Remove "plane" from the model.');
  if (!formed && model.members.length + model.panels.length + model.solids.length === 0) {
    throw new AnalysisFailure(
      'There is nothing to load. Add members, or make the analysis come after a form finding.',
    );
  }
  const joints = formed?.nodeIds.map((id, node): Model['nodes'][number] => ({
    id,
    at: [...vectorAt(formed.structure.positions, node)],
  }));
  const nodes = [...(joints ?? []), ...model.nodes];
  const find = nodeFinder(nodes.map(({ id }) => id));
  for (const member of model.members) for (const id of member.nodes) find(id, `Member "${member.id}"`);
  for (const link of model.rigidLinks) for (const id of link.nodes) find(id, `Rigid link "${link.id}"`);
  for (const { node } of model.supports) find(node, 'A support');
  for (const { node } of model.masses) find(node, 'A mass');
  const members = [...(formed ? barsAsMembers(model, formed) : []), ...model.members];
  const frame = frameOfMembers({ ...model, nodes, members });
  formed?.supports.forEach((bits, node) => (frame.nodes.supports[node] |= bits));
  return frame;
}
