/** A static state as the results file and the window get it. */
import type { Block, Column, FieldBlock, Figure, PlaceKind } from '../../../src-shared/results/blocks.ts';
import type { CaseResult, Equilibrium } from '../../../src-shared/results/results.ts';
import type { Quantity } from '../../../src-shared/units/quantities.ts';
import { vouchFor } from '../analyses/finite.ts';
import { asForceFields, FORCES, governingFigure, governingPerBar, shapeThrough } from '../results/shape.ts';
import {
  column,
  displacementColumns,
  forceArrows,
  greatestForcesTable,
  keyedById,
  nodeTable,
  reactionTable,
  supportedNodes,
  valuesById,
  vectorsById,
} from '../results/tables.ts';
import { acts } from './assembly.ts';
import type { Frame } from './frame.ts';
import { loadArrows } from './loadArrows.ts';
import { Samples } from './samples.ts';
import type { StaticState } from './statics.ts';
import { drawnBar, stressRulesOf } from './stations.ts';

export interface StaticResult {
  values: Required<
    Pick<CaseResult, 'displacements' | 'reactions' | 'memberExtremes' | 'stresses' | 'equilibrium'>
  > &
    CaseResult;
  blocks: Block[];
  greatestDeflection: number;
}

function equilibriumTable({ loads, reactions }: Equilibrium): Block {
  const rows = [loads, reactions, loads.map((value, k) => value + reactions[k])];
  const columns = ['Fx', 'Fy', 'Fz', 'Mx', 'My', 'Mz'].map((label, k) =>
    column(label, k < 3 ? 'force' : 'moment', rows, (row) => row[k]),
  );
  const names = { label: 'Sum about the origin', values: ['Loads', 'Reactions', 'Out of balance'] };
  return { kind: 'table', title: 'Equilibrium', essential: true, columns: [names, ...columns] };
}

const listed = (label: string, ids: readonly string[], picks: PlaceKind): Figure[] =>
  ids.length > 0 ? [{ label, value: ids.length, quantity: 'count', at: ids[0], picks }] : [];

export function staticResult(frame: Frame, state: StaticState): StaticResult {
  const { nodes } = frame;
  const { displacements, reactions, diagrams, active, equilibrium } = state;
  const samples = new Samples(frame.bars, diagrams);
  const { extremes } = samples;
  const shape = shapeThrough('Structure', nodes, frame.bars.map(drawnBar), samples);
  const fieldOf = (title: string, quantity: Quantity, values: Float64Array): FieldBlock => ({
    kind: 'field',
    on: 'stations',
    title,
    quantity,
    values,
  });
  const deflection = fieldOf('Displacement', 'displacement', samples.deflections);
  const forces = asForceFields(samples.forces);
  const stresses = [
    frame.bars.some((bar) => stressRulesOf(bar).normal)
      ? fieldOf('Normal stress', 'stress', samples.normalStresses)
      : undefined,
    frame.bars.some((bar) => bar.isBeam && stressRulesOf(bar).shear)
      ? fieldOf('Shear stress', 'stress', samples.shearStresses)
      : undefined,
  ];
  const [normal, shear] = stresses.map((field) =>
    field ? governingPerBar(shape, field) : new Float64Array(),
  );
  const moves = displacements.filter((_, i) => i % 6 < 3);
  const stations = new Float32Array(samples.moves);
  const slack = frame.bars.filter((bar) => !acts(bar, active)).map(({ member }) => member.id);
  const lifted = [
    ...new Set(
      frame.bearings
        .filter((bearing) => !acts(bearing, active))
        .map((bearing) => nodes.ids[bearing.nodes[0]]),
    ),
  ];

  const governing = [deflection, ...forces, ...stresses].flatMap((field) =>
    field ? governingFigure(field.title, shape, field) : [],
  );
  const noise = (figure: Figure): number =>
    1e-9 * state.scale * (figure.quantity === 'force' ? 1 : figure.quantity === 'moment' ? frame.extent : 0);
  const figures: Figure[] = [
    ...governing.filter((figure) => Math.abs(figure.value as number) > noise(figure)),
    ...listed('Slack members', slack, 'bar'),
    ...listed('Supports lifted off', lifted, 'node'),
    { label: 'Out of balance', value: equilibrium.error, quantity: 'percent' },
  ];
  const greatest: Column[] = [
    ...FORCES.map(({ symbol, quantity }, k) => ({
      label: symbol,
      quantity,
      values: governingPerBar(shape, forces[k]),
    })),
    column('Displacement', 'displacement', extremes, (one) => one.deflection),
    ...stresses.flatMap((field, i): Column[] =>
      field ? [{ label: field.title, quantity: 'stress', values: [normal, shear][i] }] : [],
    ),
  ];
  const alongBars = {
    memberForces: keyedById(shape.barIds, (i) => ({
      start: diagrams[i].ends.slice(0, 6),
      end: diagrams[i].ends.slice(6),
    })),
    memberExtremes: keyedById(shape.barIds, (i) => extremes[i]),
    memberDiagrams: keyedById(shape.barIds, (i) => diagrams[i].toJSON()),
  };
  // A term of a diagram that is not finite leaves none of its samples finite.
  vouchFor(Object.values(alongBars), [...samples.forces, samples.deflections]);
  return {
    values: {
      positions: vectorsById(
        nodes.ids,
        nodes.positions.map((value, i) => value + moves[i]),
        3,
      ),
      displacements: vectorsById(nodes.ids, displacements, 6),
      reactions: vectorsById(nodes.ids, reactions, 6, supportedNodes(nodes)),
      ...alongBars,
      stresses: valuesById(shape.barIds, normal),
      shearStresses: valuesById(shape.barIds, shear),
      equilibrium,
      slack,
      lifted,
    },
    blocks: [
      { kind: 'figures', title: 'Greatest values', figures },
      shape,
      ...[stresses[0], deflection, ...forces, stresses[1]].filter((field) => field !== undefined),
      {
        kind: 'deformation',
        title: 'Deflected shape',
        mode: false,
        nodes: new Float32Array(moves),
        stations,
      },
      forceArrows('Reactions', reactions),
      ...loadArrows(frame.bars, state.loading),
      equilibriumTable(equilibrium),
      reactionTable(nodes, reactions),
      nodeTable('Displacements', nodes, displacementColumns(nodes, displacements)),
      greatestForcesTable(shape.barIds, greatest),
    ],
    greatestDeflection: extremes.reduce((most, one) => Math.max(most, one.deflection), 0),
  };
}
