/** The results of an assembly under load. */
import { length, vectorAt } from '../../../src-shared/geometry/vector.ts';
import type { Block, FieldBlock, Figure } from '../../../src-shared/results/blocks.ts';
import type { ById, CaseResult, MemberExtremes } from '../../../src-shared/results/results.ts';
import type { Stage } from '../structure/stage.ts';
import { assemblyResults } from './assemblyResults.ts';
import {
  displacementFields,
  moveFields,
  placesOf,
  pointsAtRest,
  withMoves,
  type MovedBar,
} from './barMoves.ts';
import { innerLoads } from './innerLoads.ts';
import type { Readings } from './readings.ts';
import { FORCES, governingFigure, type PartResult } from './shape.ts';
import { displacementColumns, forceArrows, nodeTable, positionColumns } from './tables.ts';

export interface LoadedResults {
  values: CaseResult;
  blocks: Block[];
  bars: PartResult[];
}

function extremesOf(bars: readonly MovedBar[], lengths: number[]): ById<MemberExtremes> {
  const entries = bars.map((bar, k) => {
    const places = placesOf(bar).map((place) => place * lengths[k]);
    const [least, most] = [-1, 1].map((sign) =>
      FORCES.map((_, force) =>
        places.reduce(
          (best, _, s) => (sign * (bar.forces[6 * s + force] - bar.forces[6 * best + force]) > 0 ? s : best),
          0,
        ),
      ),
    );
    const moves = places.map((_, s) => length(vectorAt(bar.moves, s)));
    const deflection = Math.max(...moves);
    const extremes: MemberExtremes = {
      min: least.map((s, force) => bar.forces[6 * s + force]),
      max: most.map((s, force) => bar.forces[6 * s + force]),
      minAt: least.map((s) => places[s]),
      maxAt: most.map((s) => places[s]),
      deflection,
      deflectionAt: places[moves.indexOf(deflection)],
    };
    return [bar.id, extremes] as const;
  });
  return Object.fromEntries(entries);
}

/** In metres. */
const ROUNDING = 1e-12;

/** Where a member moves further between its nodes than any node does. */
function furthestBetweenNodes(extremes: ById<MemberExtremes>, { values }: FieldBlock): Figure[] {
  let furthest = 1.001 * (values as Float64Array).reduce((most, value) => Math.max(most, value), ROUNDING);
  let at: string | undefined;
  for (const [id, { deflection }] of Object.entries(extremes))
    if (deflection > furthest) [furthest, at] = [deflection, id];
  const label = 'Greatest displacement between nodes';
  return at === undefined ? [] : [{ label, value: furthest, quantity: 'displacement', at, picks: 'bar' }];
}

export interface Framing {
  /** The unbalanced force that the solver allowed at a node. */
  tolerance: number;
  /** Of each part, unstressed. */
  lengths: number[];
  /** Those that come before the usual figures and after them, and the blocks that follow the fields. */
  leading?: Figure[];
  trailing?: Figure[];
  path?: Block[];
}

export function loadedResults(stage: Stage, readings: Readings, framing: Framing): LoadedResults {
  const { assembly, pinnedBars, springs } = stage;
  const { structure, parts, nodeIds } = assembly;
  const { displacements, loads, bars, others } = readings;
  const results = assemblyResults('Loaded shape', assembly, readings, framing.tolerance);
  const { values, nodes, shape, fields, figures, details } = results;
  const [moved, sag] = displacementFields(displacements);
  const movedBars = withMoves(bars, pointsAtRest(stage, bars));
  const memberExtremes = extremesOf(movedBars, framing.lengths);
  const summary: Figure[] = [
    ...(framing.leading ?? []),
    { label: 'Total vertical load', value: values.equilibrium?.loads[2] ?? 0, quantity: 'force' },
    ...governingFigure('Greatest displacement of a node', shape, moved),
    ...furthestBetweenNodes(memberExtremes, moved),
    ...others.flatMap((other) => other.figures ?? []),
    ...figures,
    ...(framing.trailing ?? []),
  ];
  const slack = parts.filter(
    ({ pinnedBar }) => pinnedBar !== undefined && pinnedBars.isSlack(structure, pinnedBar),
  );
  const lifted = springs.lifted(structure).map((node) => nodeIds[node]);
  return {
    bars,
    values: Object.assign(
      {
        ...values,
        memberExtremes,
        ...(slack.length > 0 && { slack: slack.map(({ id }) => id) }),
        ...(lifted.length > 0 && { lifted }),
      },
      ...others.map((other) => other.values),
    ) as CaseResult,
    blocks: [
      { kind: 'figures', title: 'Under load', figures: summary },
      shape,
      ...(shape.faces ? [moved, sag] : moveFields(movedBars)),
      ...(bars.length > 0 ? fields : []),
      ...others.flatMap((other) => other.blocks ?? []),
      {
        ...forceArrows('Loads', loads.subarray(0, 6 * nodes.ids.length)),
        points: innerLoads(assembly, bars, loads),
      },
      ...(framing.path ?? []),
      nodeTable('Displacements', nodes, [
        ...displacementColumns(nodes, displacements),
        ...positionColumns(nodes),
      ]),
      ...details,
    ],
  };
}
