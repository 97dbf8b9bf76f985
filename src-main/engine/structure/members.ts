/** Adds a model's nodes, members and supports to an assembly, without stress, where its nodes now are. */
import { addScaled, distance, subtract, type Vector } from '../../../src-shared/geometry/vector.ts';
import { DOFS, type Dof } from '../../../src-shared/model/fields.ts';
import type { Member } from '../../../src-shared/model/frame.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { axesOfMember, GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import type { RodStiffness } from '../elements/rod.ts';
import { rigidityOf } from '../materials/rigidity.ts';
import type { Assembly } from './assembly.ts';
import { poseOf, StructureBuilder, type End } from './structure.ts';

const bitsOf = (dofs: readonly Dof[]): number =>
  dofs.reduce((bits, dof) => bits | (1 << DOFS.indexOf(dof)), 0);

const OUT_OF_PLANE = bitsOf(['uy', 'rx', 'rz']);

export const beyondRelaxation = (what: string): AnalysisFailure =>
  new AnalysisFailure(`Nonlinear statics cannot take ${what}. Remove that, or use linear statics.`);

/** Ignoring any of these would give a wrong answer without a word. */
function refuseWhatIsNotModelled(model: Model): void {
  for (const { id, kind, shear, springs, offsets, pretension, releases } of model.members) {
    const slides = releases && bitsOf([...releases.start, ...releases.end]) & bitsOf(['ux', 'uy', 'uz']);
    const features = {
      'rigid offsets': offsets,
      ...(kind === 'beam' && {
        'shear deformation': shear,
        'end springs': springs,
        pretension,
        'sliding release': slides,
      }),
    };
    const found = Object.entries(features).find(([, given]) => given);
    if (found) throw beyondRelaxation(`the ${found[0]} of member "${id}"`);
  }
  for (const { node, axes, compressionOnly } of model.supports) {
    if (axes || compressionOnly?.length)
      throw beyondRelaxation(`the ${axes ? 'inclined' : 'compression-only'} support at node "${node}"`);
  }
  for (const { id } of [...model.panels, ...model.solids]) throw beyondRelaxation(`the elements of "${id}"`);
  if (model.rigidLinks.length > 0) throw beyondRelaxation(`the rigid link "${model.rigidLinks[0].id}"`);
}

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

function stiffnessOf(model: Model, member: Member, y: Vector): RodStiffness {
  const rigidity = rigidityOf(model, member);
  const EIy = rigidity.EIy();
  // A plane frame that bends about y alone has no use for the other two.
  const inPlane = model.plane !== undefined && Math.abs(y[1]) > 1 - 1e-12;
  return { EA: rigidity.EA, EIy, EIz: inPlane ? EIy : rigidity.EIz(), GJ: inPlane ? EIy : rigidity.GJ() };
}

/** `divisions` gives the number of rods in each beam. */
export function withMembers(
  model: Model,
  formed: Assembly | undefined,
  divisions: readonly number[],
): Assembly {
  refuseWhatIsNotModelled(model);
  if (formed && model.plane)
    throw new AnalysisFailure('A grid shell cannot be part of a plane frame. Remove "plane" from the model.');
  const builder = new StructureBuilder();
  if (formed) builder.addAll(formed.structure);
  for (const { at } of model.nodes) builder.addNode(at, GLOBAL_AXES);
  const nodeIds = [...(formed?.nodeIds ?? []), ...model.nodes.map(({ id }) => id)];
  const find = nodeFinder(nodeIds);
  const parts = [...(formed?.parts ?? [])];
  const rods = [...(formed?.rods ?? [])];
  const pinnedBars: Assembly['pinnedBars'] = [];

  model.members.forEach((member, index) => {
    const { id, kind, releases, pretension = 0 } = member;
    const nodes = [find(member.nodes[0], `Member "${id}"`), find(member.nodes[1], `Member "${id}"`)] as const;
    const [from, to] = nodes.map((node) => builder.nodes[node].at);
    const length = distance(from, to);
    if (length === 0) throw new AnalysisFailure(`Member "${id}" has no length. Merge its nodes.`);
    const axes = axesOfMember(member, from, to);
    const { section, EA } = rigidityOf(model, member);
    const part = { id, owner: id, nodes, section };
    if (kind !== 'beam') {
      parts.push({
        ...part,
        rods: [],
        up: axes[2],
        pinnedBar: pinnedBars.push({ nodes, length, EA, pretension, kind }) - 1,
      });
      return;
    }
    const count = divisions[index];
    const ends: End[] = [builder.tieFrame(nodes[0], axes, bitsOf(releases?.start ?? []) >> 3)];
    for (let k = 1; k < count; k++)
      ends.push(builder.addNode(addScaled(from, subtract(to, from), k / count), axes));
    ends.push(builder.tieFrame(nodes[1], axes, bitsOf(releases?.end ?? []) >> 3));
    const stiffness = stiffnessOf(model, member, axes[1]);
    parts.push({
      ...part,
      rods: ends
        .slice(1)
        .map((end, k) => rods.push({ start: ends[k], end, length: length / count, ...stiffness }) - 1),
    });
  });

  const supports = new Uint8Array(nodeIds.length);
  supports.set(formed?.supports ?? []);
  const springs: Assembly['springs'] = [];
  for (const support of model.supports) {
    const node = find(support.node, 'A support');
    const stiffness = DOFS.map((dof) => support.springs?.[dof] ?? 0);
    builder.nodes[node].fixed |= bitsOf(support.fixed);
    supports[node] |= bitsOf(support.fixed) | bitsOf(DOFS.filter((_, k) => stiffness[k] > 0));
    if (stiffness.some(Boolean)) springs.push({ node, stiffness });
  }
  if (model.plane) for (const node of builder.nodes) node.fixed |= OUT_OF_PLANE;

  const structure = builder.build();
  return {
    structure,
    reference: poseOf(structure),
    nodeIds,
    supports,
    parts,
    rods,
    pinnedBars,
    springs,
    shell: formed?.shell,
  };
}
