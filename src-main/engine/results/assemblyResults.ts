/** The results of an assembly in equilibrium, after form finding or under load. */
import { length, vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { Block, Column, FieldBlock, Figure, ShapeBlock } from '../../../src-shared/results/blocks.ts';
import type { CaseResult } from '../../../src-shared/results/results.ts';
import { scissorAngle } from '../gridshell/net.ts';
import type { Assembly } from '../structure/assembly.ts';
import { CLAMPED, extentOf, nodeCount } from '../structure/structure.ts';
import { equilibriumOf } from './equilibrium.ts';
import type { Geometry, Readings } from './readings.ts';
import {
  forceFields,
  governingFigure,
  governingPerBar,
  nodeField,
  shapeBlock,
  stationField,
  stressField,
  type ResultNodes,
} from './shape.ts';
import {
  endForcesById,
  forceArrows,
  forceTable,
  reactionTable,
  supportedNodes,
  valuesById,
  vectorsById,
} from './tables.ts';

/** A bar whose radius is more than this many times its length counts as straight. */
const STRAIGHT = 1e6;

export interface AssemblyResults {
  values: CaseResult;
  nodes: ResultNodes;
  shape: ShapeBlock;
  stress?: FieldBlock;
  radius: FieldBlock;
  scissor?: FieldBlock;
  /** Stress, radius, scissor angle and forces, as far as the assembly has them. */
  fields: FieldBlock[];
  figures: Figure[];
  /** Reactions and forces. */
  details: Block[];
}

export function shapeOf(
  title: string,
  { nodeIds, supports }: Assembly,
  { positions, bars, others }: Geometry,
): ShapeBlock {
  const faces = others.find((other) => other.faces)?.faces;
  return { ...shapeBlock(title, { ids: nodeIds, supports, positions }, bars), ...(faces && { faces }) };
}

function scissorField({ structure, shell, nodeIds }: Assembly): FieldBlock | undefined {
  if (!shell) return undefined;
  const angleAt = (own: number): number =>
    scissorAngle(vectorAt(structure.frames, 3 * own), vectorAt(structure.frames, 3 * own + 3));
  const angles = nodeIds.map((_, node) =>
    node < shell.joints ? angleAt(structure.firstFrame[shell.bolts[node]]) : NaN,
  );
  return nodeField({ title: 'Scissor angle', quantity: 'angle', signed: true }, angles);
}

/** `tolerance` is the unbalanced force that the solver allowed at a node. */
export function assemblyResults(
  title: string,
  assembly: Assembly,
  readings: Readings,
  tolerance: number,
): AssemblyResults {
  const { structure, nodeIds: ids, supports, parts, rods, springs } = assembly;
  const { positions, displacements, restraints, resultants, bars } = readings;
  const nodes = { ids, supports, positions };
  const inclined = new Set([...structure.inclined, ...springs].map(({ node }) => node));
  // What holds a plane frame in its plane is no reaction.
  const reactions = new Float64Array(6 * ids.length);
  ids.forEach((_, node) => {
    const held = inclined.has(node) ? CLAMPED : supports[node];
    for (let k = 0; held >> k; k++) if ((held >> k) & 1) reactions[6 * node + k] = restraints[6 * node + k];
  });
  const equilibrium = equilibriumOf(structure, resultants, 10 * tolerance * nodeCount(structure));

  const shape = shapeOf(title, assembly, readings);
  const longest = rods.reduce((most, rod) => Math.max(most, rod.length), 0) || extentOf(structure);
  const stress = stressField(bars);
  const radius = stationField(
    { title: 'Bending radius', quantity: 'length', leastGoverns: true },
    bars,
    ({ curvatures }, station) =>
      curvatures[station] * longest * STRAIGHT > 1 ? 1 / curvatures[station] : Infinity,
  );
  const scissor = scissorField(assembly);
  const forces = forceFields(bars);
  const perBar = [stress, radius].map((field) => field && governingPerBar(shape, field));
  const barIds = parts.map(({ id }) => id);
  const barColumns = [stress, radius].flatMap((field, k): Column[] =>
    field ? [{ label: field.title, quantity: field.quantity, values: perBar[k] as Float64Array }] : [],
  );
  const reactionSizes = ids.map((_, node) =>
    supports[node] ? length([reactions[6 * node], reactions[6 * node + 1], reactions[6 * node + 2]]) : NaN,
  );

  return {
    values: {
      positions: vectorsById(ids, nodes.positions, 3),
      displacements: vectorsById(ids, displacements, 6),
      reactions: vectorsById(ids, reactions, 6, supportedNodes(nodes)),
      memberForces: endForcesById(bars),
      stresses: valuesById(barIds, perBar[0] ?? []),
      bendingRadii: valuesById(barIds, perBar[1] ?? []),
      ...(scissor && { scissorAngles: valuesById(ids, scissor.values) }),
      equilibrium,
    },
    nodes,
    shape,
    stress,
    radius,
    scissor,
    fields: [stress, radius, scissor, ...forces].filter((field) => field !== undefined),
    figures: [
      ...governingFigure('Greatest normal stress', shape, stress),
      ...governingFigure('Least bending radius', shape, radius),
      ...governingFigure('Greatest scissor angle', shape, scissor),
      ...governingFigure('Greatest axial force', shape, forces[0]),
      ...governingFigure(
        'Greatest reaction',
        shape,
        nodeField({ title: 'Reaction', quantity: 'force' }, reactionSizes),
      ),
      { label: 'Out of balance', value: equilibrium.error, quantity: 'percent' },
    ],
    details: [
      forceArrows('Reactions', reactions),
      reactionTable(nodes, reactions),
      ...(bars.length > 0 ? [forceTable(bars, barColumns)] : []),
    ],
  };
}
