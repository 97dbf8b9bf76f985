/** A static state as the results file and the window get it. */
import type { Block, Column, FieldBlock, Figure, PlaceKind } from '../../../src-shared/results/blocks.ts';
import type { CaseResult, Equilibrium, MemberExtremes } from '../../../src-shared/results/results.ts';
import type { Quantity } from '../../../src-shared/units/quantities.ts';
import {
  asForceFields,
  FORCES,
  governingFigure,
  governingPerBar,
  shapeBlock,
  type BarResult,
  type BarShape,
} from '../results/shape.ts';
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
import type { Bar } from './bar.ts';
import { MOTION, valueIn, type Diagram } from './diagram.ts';
import type { Frame } from './frame.ts';
import { loadArrows } from './loadArrows.ts';
import type { StaticState } from './statics.ts';
import { barShape, intervalsFor, peaksOf, stationsOf, stressRulesOf, type Station } from './stations.ts';
import { zeros } from './zeros.ts';

interface SampledBar extends BarResult {
  bar: Bar;
  /** The global displacement at each station. */
  moves: number[];
  stations: Station[];
  extremes: MemberExtremes;
}

export interface StaticResult {
  values: Required<
    Pick<CaseResult, 'displacements' | 'reactions' | 'memberExtremes' | 'stresses' | 'equilibrium'>
  > &
    CaseResult;
  blocks: Block[];
  greatestDeflection: number;
}

const moveAt = (moves: readonly number[], station: number): number =>
  Math.sqrt(moves[3 * station] ** 2 + moves[3 * station + 1] ** 2 + moves[3 * station + 2] ** 2);

export function sampleBar(bar: Bar, diagram: Diagram, intervals: number): SampledBar {
  const stations = stationsOf(bar, [diagram], peaksOf(bar, diagram), intervals);
  const forces = zeros(6 * stations.length);
  const moves = zeros(3 * stations.length);
  const places = zeros(stations.length);
  const min = diagram.ends.slice(0, 6);
  const max = diagram.ends.slice(0, 6);
  const extremes = { min, max, minAt: zeros(6), maxAt: zeros(6), deflection: 0, deflectionAt: 0 };
  for (let s = 0; s < stations.length; s++) {
    const { x, side } = stations[s];
    places[s] = x;
    diagram.forcesAt(x, side, forces, 6 * s);
    for (let k = 0; k < 6; k++) {
      const force = forces[6 * s + k];
      if (force < min[k]) extremes.minAt[k] = x;
      if (force > max[k]) extremes.maxAt[k] = x;
      min[k] = Math.min(min[k], force);
      max[k] = Math.max(max[k], force);
    }
    const piece = diagram.pieceAt(x, 1);
    for (let axis = 0; axis < 3; axis++) {
      const along = valueIn(piece, MOTION + axis, x);
      for (let k = 0; k < 3; k++) moves[3 * s + k] += along * bar.axes[axis][k];
    }
    const deflection = moveAt(moves, s);
    if (deflection > extremes.deflection) extremes.deflectionAt = x;
    extremes.deflection = Math.max(extremes.deflection, deflection);
  }
  const { id, owner, nodes, section, points, ups } = barShape(bar, places);
  return { id, owner, nodes, section, points, ups, bar, forces, moves, stations, extremes };
}

function equilibriumTable({ loads, reactions }: Equilibrium): Block {
  const rows = [loads, reactions, loads.map((value, k) => value + reactions[k])];
  const columns = ['Fx', 'Fy', 'Fz', 'Mx', 'My', 'Mz'].map((label, k) =>
    column(label, k < 3 ? 'force' : 'moment', rows, (row) => row[k]),
  );
  const names = { label: 'Sum about the origin', values: ['Loads', 'Reactions', 'Out of balance'] };
  return { kind: 'table', title: 'Equilibrium', essential: true, columns: [names, ...columns] };
}

/** The values kept for each station: the six forces, and then these. */
const [MOVE, DEFLECTION, NORMAL, SHEAR, PER_STATION] = [6, 9, 10, 11, 12];

interface SampledFrame {
  shapes: BarShape[];
  extremes: MemberExtremes[];
  /** `PER_STATION` values for each station of each bar. */
  samples: Float64Array;
}

/** Each bar's values go straight into one array, so that the collector never has to move them. */
function sampleFrame({ bars }: Frame, diagrams: readonly Diagram[]): SampledFrame {
  const intervals = intervalsFor(bars.length);
  const shapes: BarShape[] = [];
  const extremes: MemberExtremes[] = [];
  let samples = new Float64Array(PER_STATION * bars.length * (intervals + 4));
  let at = 0;
  bars.forEach((bar, i) => {
    const sampled = sampleBar(bar, diagrams[i], intervals);
    const { id, owner, nodes, section, points, ups, forces, moves, stations } = sampled;
    const { normal, shear } = stressRulesOf(bar);
    shapes.push({ id, owner, nodes, section, points, ups });
    extremes.push(sampled.extremes);
    const end = at + PER_STATION * stations.length;
    if (end > samples.length) {
      const larger = new Float64Array(2 * end);
      larger.set(samples);
      samples = larger;
    }
    for (let s = 0; at < end; s++, at += PER_STATION) {
      for (let k = 0; k < 6; k++) samples[at + k] = forces[6 * s + k];
      for (let k = 0; k < 3; k++) samples[at + MOVE + k] = moves[3 * s + k];
      samples[at + DEFLECTION] = moveAt(moves, s);
      samples[at + NORMAL] = normal ? normal(samples[at], samples[at + 4], samples[at + 5]) : NaN;
      samples[at + SHEAR] = shear ? shear(samples[at + 1], samples[at + 2], samples[at + 3]) : NaN;
    }
  });
  return { shapes, extremes, samples: samples.subarray(0, at) };
}

/** `width` values of each station, from its `first` on. */
function taken(samples: Float64Array, first: number, width: number = 1): Float64Array {
  const values = new Float64Array((samples.length / PER_STATION) * width);
  for (let at = first, next = 0; next < values.length; at += PER_STATION)
    for (let k = 0; k < width; k++) values[next++] = samples[at + k];
  return values;
}

const listed = (label: string, ids: readonly string[], picks: PlaceKind): Figure[] =>
  ids.length > 0 ? [{ label, value: ids.length, quantity: 'count', at: ids[0], picks }] : [];

export function staticResult(frame: Frame, state: StaticState): StaticResult {
  const { nodes } = frame;
  const { displacements, reactions, diagrams, active, equilibrium } = state;
  const { shapes, extremes, samples } = sampleFrame(frame, diagrams);
  const shape = shapeBlock('Structure', nodes, shapes);
  const fieldOf = (title: string, quantity: Quantity, place: number): FieldBlock => ({
    kind: 'field',
    on: 'stations',
    title,
    quantity,
    values: taken(samples, place),
  });
  const deflection = fieldOf('Displacement', 'displacement', DEFLECTION);
  const forces = asForceFields(FORCES.map((_, k) => taken(samples, k)));
  const stresses = [
    frame.bars.some((bar) => stressRulesOf(bar).normal)
      ? fieldOf('Normal stress', 'stress', NORMAL)
      : undefined,
    frame.bars.some((bar) => bar.isBeam && stressRulesOf(bar).shear)
      ? fieldOf('Shear stress', 'stress', SHEAR)
      : undefined,
  ];
  const [normal, shear] = stresses.map((field) =>
    field ? governingPerBar(shape, field) : new Float64Array(),
  );
  const moves = displacements.filter((_, i) => i % 6 < 3);
  const stations = new Float32Array(taken(samples, MOVE, 3));
  const slack = frame.bars
    .filter(({ springs }) => springs.some(({ index }) => !active[index]))
    .map(({ member }) => member.id);
  const lifted = [
    ...new Set(
      frame.bearings
        .filter(({ springs }) => !active[springs[0].index])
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
  const byBar = <Value>(valueOf: (index: number) => Value): Record<string, Value> =>
    keyedById(shape.barIds, valueOf);
  return {
    values: {
      positions: vectorsById(
        nodes.ids,
        nodes.positions.map((value, i) => value + moves[i]),
        3,
      ),
      displacements: vectorsById(nodes.ids, displacements, 6),
      reactions: vectorsById(nodes.ids, reactions, 6, supportedNodes(nodes)),
      memberForces: byBar((i) => ({ start: diagrams[i].ends.slice(0, 6), end: diagrams[i].ends.slice(6) })),
      memberExtremes: byBar((i) => extremes[i]),
      memberDiagrams: byBar((i) => diagrams[i].toJSON()),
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
