/** The results of an assembly in equilibrium, after form finding or under load. */
import { length } from '../../../src-shared/geometry/vector.ts';
import type { Block, Column, FieldBlock, Figure, ShapeBlock } from '../../../src-shared/results/blocks.ts';
import type { CaseResult } from '../../../src-shared/results/results.ts';
import { scissorAngle } from '../gridshell/net.ts';
import type { Assembly } from '../structure/assembly.ts';
import { groupsOf, LoadGroup, translationOf, type Loading } from '../structure/loading.ts';
import { rotationBetween } from '../structure/rotation.ts';
import { axesAt, nodeCount } from '../structure/structure.ts';
import { equilibriumOf, restraintsOf } from './equilibrium.ts';
import { partResults } from './parts.ts';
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
  /** Six values for each node that has an id. */
  displacements: Float64Array;
  stress?: FieldBlock;
  radius: FieldBlock;
  scissor?: FieldBlock;
  /** Stress, radius, scissor angle and forces, as far as the assembly has them. */
  fields: FieldBlock[];
  figures: Figure[];
  /** Reactions and forces. */
  details: Block[];
}

export function displacementOf(assembly: Assembly, node: number): number[] {
  const { reference, structure } = assembly;
  return [
    ...translationOf(assembly, node),
    ...rotationBetween(reference.frames, structure.frames, structure.firstFrame[node]),
  ];
}

function scissorField({ structure, shell, nodeIds }: Assembly): FieldBlock | undefined {
  if (!shell) return undefined;
  const angleAt = (own: number): number =>
    scissorAngle([axesAt(structure.frames, own), axesAt(structure.frames, own + 1)]);
  const angles = nodeIds.map((_, node) => (node < shell.joints ? angleAt(structure.firstFrame[node]) : NaN));
  return nodeField({ title: 'Scissor angle', quantity: 'angle', signed: true }, angles);
}

/** `tolerance` is the unbalanced force that the solver allowed at a node. */
export function assemblyResults(
  title: string,
  assembly: Assembly,
  loading: Loading,
  tolerance: number,
): AssemblyResults {
  const { structure, nodeIds: ids, supports, parts, rods } = assembly;
  const groups = groupsOf(assembly);
  const loads = new LoadGroup(assembly, loading);
  const nodes = { ids, supports, positions: structure.positions.slice(0, 3 * ids.length) };
  const displacements = Float64Array.from(ids.flatMap((_, node) => displacementOf(assembly, node)));
  const restraints = restraintsOf(assembly, groups, loads);
  const reactions = restraints
    .slice(0, 6 * ids.length)
    .map((value, k) => ((supports[Math.floor(k / 6)] >> (k % 6)) & 1 ? value : 0));
  const equilibrium = equilibriumOf(assembly, loads, restraints, 10 * tolerance * nodeCount(structure));

  const bars = partResults(assembly, groups.rods, loading.weights);
  const shape = shapeBlock(title, nodes, bars);
  const longest = rods.reduce((most, rod) => Math.max(most, rod.length), 0);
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
    displacements,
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
      forceTable(bars, barColumns),
    ],
  };
}
