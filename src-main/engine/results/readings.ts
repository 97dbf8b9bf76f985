/** The numbers that are read off an assembly in one state, before they are laid out as results. */
import type { KindResults } from '../elements/elementKind.ts';
import { kindsIn } from '../elements/kinds.ts';
import { addScaled } from '../linalg/vectors.ts';
import type { Assembly } from '../structure/assembly.ts';
import { translationOf } from '../structure/loading.ts';
import { displacementsFrom } from '../structure/motion.ts';
import { rotationBetween } from '../structure/rotation.ts';
import type { Stage } from '../structure/stage.ts';
import { actionsByNode, appliedLoads, restraintsOf, resultantsOf } from './equilibrium.ts';
import { unloadedLaths } from './lathStations.ts';
import { partResult, strainsAlong } from './parts.ts';
import type { PartResult } from './shape.ts';
import { yieldResults } from './yielding.ts';

export interface Geometry {
  /** Of the nodes that have ids. */
  positions: Float64Array;
  bars: PartResult[];
  others: KindResults[];
}

export interface Readings extends Geometry {
  /** Six values a node: the displacements of those with ids, and the loads and restraints of all. */
  displacements: Float64Array;
  loads: Float64Array;
  restraints: Float64Array;
  /** Those of the loads and of the restraints: force, moment about the origin, and the sum of the sizes. */
  resultants: Float64Array;
}

export function displacementOf(assembly: Assembly, node: number): number[] {
  const { reference, structure } = assembly;
  return [
    ...translationOf(assembly, node),
    ...rotationBetween(reference.frames, structure.frames, structure.firstFrame[node]),
  ];
}

export function geometryOf(stage: Stage): Geometry {
  const { assembly } = stage;
  const loading = stage.loading();
  const others = kindsIn(assembly).map(({ kind, data }) => kind.results(data, assembly, loading));
  const taken = new Map(others.flatMap(({ parts }) => [...(parts ?? [])]));
  const lathAt = unloadedLaths(stage);
  const bars = assembly.parts.map(
    (_, part) => taken.get(part) ?? partResult(stage, loading, part, lathAt(part)),
  );
  return {
    positions: assembly.structure.positions.slice(0, 3 * assembly.nodeIds.length),
    bars,
    others: [
      ...others.map(({ along, ...rest }) => (along ? { ...rest, blocks: along(bars) } : rest)),
      ...yieldResults(assembly, bars),
    ],
  };
}

export function readingsOf(stage: Stage): Readings {
  const { assembly } = stage;
  const [loads, restraints] = [appliedLoads(stage), restraintsOf(stage)];
  const external = stage.others.filter((group) => group.external);
  const holding = actionsByNode(assembly.structure, external);
  addScaled(holding, 1, restraints);
  return {
    ...geometryOf(stage),
    displacements: displacementsFrom(assembly.reference, assembly.structure, assembly.nodeIds.length),
    loads,
    restraints,
    resultants: Float64Array.from(
      [loads, holding].flatMap((values) => resultantsOf(assembly.structure, values)),
    ),
  };
}

/** base + factor · (ahead − behind), for the readings of three states that lie close together. */
export function extrapolated(
  stage: Stage,
  [base, ahead, behind]: readonly Readings[],
  factor: number,
): Readings {
  const line = (of: (readings: Readings) => ArrayLike<number>): Float64Array => {
    const [a, b] = [of(ahead), of(behind)];
    return Float64Array.from(of(base), (value, k) => value + factor * (a[k] - b[k]));
  };
  const loads = line((one) => one.loads);
  const restraints = line((one) => one.restraints);
  const resultants = line((one) => one.resultants);
  [loads, restraints].forEach(
    (values, k) => (resultants[7 * k + 6] = resultantsOf(stage.assembly.structure, values)[6]),
  );
  return {
    positions: line((one) => one.positions),
    displacements: line((one) => one.displacements),
    loads,
    restraints,
    resultants,
    others: [],
    bars: base.bars.map((bar, k) => {
      const forces = line((one) => one.bars[k].forces);
      const strains = strainsAlong(stage, k, { forces, places: bar.places });
      return { ...bar, points: line((one) => one.bars[k].points), forces, ...strains };
    }),
  };
}
