/** Lays out what a run has recorded, as blocks and as its entry in the results file. */
import { sizeOf } from '../../../src-shared/drawing/shape.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import type {
  Block,
  Column,
  CurveBlock,
  Figure,
  PlaceKind,
  TableBlock,
} from '../../../src-shared/results/blocks.ts';
import type { ById } from '../../../src-shared/results/results.ts';
import { greatestSize } from '../../../src-shared/results/samples.ts';
import type { TimeRange } from '../../../src-shared/results/transient.ts';
import { timeQuantity, type Quantity } from '../../../src-shared/units/quantities.ts';
import { AnalysisFailure, type Solution } from '../analyses/context.ts';
import { boundFields } from '../frame/envelope.ts';
import { inCase } from '../frame/stages.ts';
import { shapeOf } from '../results/assemblyResults.ts';
import { FORCES, governingFigure, governingPerBar, nodeField } from '../results/shape.ts';
import { column, endForcesById, supportedNodes, valuesById, vectorsById } from '../results/tables.ts';
import { formatTime } from './excitation.ts';
import { fieldsOf, type Recorder } from './recorder.ts';
import type { Bounds, Traces } from './traces.ts';

const REACTIONS = ['Fx', 'Fy', 'Fz', 'Mx', 'My', 'Mz'];
const ENERGY_NAMES = ['Kinetic', 'Strain', 'Dissipated', 'Work put in', 'Out of balance'];
/** A series below this share of the greatest in its curve is rounding error. */
const NOISE = 1e-7;
const MOST_SERIES = 12;

/** With the series that move most. No curve where nothing does. */
export function curve(
  title: string,
  y: [string, Quantity],
  traces: Traces,
  labels: readonly (readonly [string, number])[],
  noise: number = 0,
): CurveBlock[] {
  const all = labels.map(([label, k]) => ({ label, ...traces.points(k) }));
  const peaks = all.map((series) => greatestSize(series.y));
  const least = Math.max(
    noise,
    NOISE * greatestSize(peaks),
    peaks.toSorted((a, b) => b - a)[MOST_SERIES] ?? 0,
  );
  const series = all.filter((_, k) => peaks[k] > least);
  if (series.length === 0) return [];
  return [
    {
      kind: 'curve',
      title,
      x: { label: 'Time', quantity: timeQuantity(series[0].x.at(-1) ?? 0) },
      y: { label: y[0], quantity: y[1] },
      series,
    },
  ];
}

export function energyCurve({ traces }: Recorder): CurveBlock[] {
  return curve(
    'Energy',
    ['Energy', 'energy'],
    traces.energies,
    ENERGY_NAMES.map((name, k) => [name, k]),
  );
}

const labelsOf = (
  { watched, assembly }: Recorder,
  names: readonly string[],
  first: number,
): [string, number][] =>
  watched.flatMap((node, k) =>
    [first, first + 1, first + 2].map((j): [string, number] => [
      `${assembly.nodeIds[node]}, ${names[j]}`,
      6 * k + j,
    ]),
  );

/** Of the watched nodes, or without any, the greatest. */
export function displacementCurve(recorder: Recorder): CurveBlock[] {
  const { traces, watched } = recorder;
  const axis: [string, Quantity] = ['Displacement', 'displacement'];
  return watched.length > 0
    ? curve('Displacement over time', axis, traces.displacements, labelsOf(recorder, DOFS, 0))
    : curve('Greatest displacement over time', axis, traces.whole, [['Any node', 0]]);
}

function curvesOf(recorder: Recorder): CurveBlock[] {
  const { traces, bounds } = recorder;
  const labels = (names: readonly string[], first: number): [string, number][] =>
    labelsOf(recorder, names, first);
  const noise = NOISE * Math.max(greatestSize(bounds.reactions.min), greatestSize(bounds.reactions.max));
  return [
    ...displacementCurve(recorder),
    ...curve('Rotation over time', ['Rotation', 'rotation'], traces.displacements, labels(DOFS, 3), 1e-12),
    ...curve('Velocity over time', ['Velocity', 'velocity'], traces.velocities, labels(DOFS, 0)),
    ...curve(
      'Acceleration over time',
      ['Acceleration', 'acceleration'],
      traces.accelerations,
      labels(DOFS, 0),
    ),
    ...curve('Reaction over time', ['Force', 'force'], traces.reactions, labels(REACTIONS, 0), noise),
    ...curve(
      'Reaction moment over time',
      ['Moment', 'moment'],
      traces.reactions,
      labels(REACTIONS, 3),
      noise,
    ),

    ...curve(
      'Sum of the reactions',
      ['Force', 'force'],
      traces.whole,
      [0, 1, 2].map((k) => [REACTIONS[k], 1 + k]),
      noise,
    ),
    ...energyCurve(recorder),
  ];
}

/** Over the items from `from` up to `to`, six values each. */
function rangeOf(bounds: Bounds, from: number, to: number): TimeRange {
  const range: TimeRange = { min: [], max: [], minTime: [], maxTime: [] };
  for (const [bound, sign] of [
    ['min', -1],
    ['max', 1],
  ] as const) {
    for (let k = 0; k < 6; k++) {
      let best = 6 * from + k;
      for (let at = best; at < 6 * to; at += 6)
        if (sign * bounds[bound][at] > sign * bounds[bound][best]) best = at;
      range[bound].push(bounds[bound][best]);
      range[`${bound}Time`].push(bounds[`${bound}Time`][best]);
    }
  }
  return range;
}

/** Two rows an item, with the time beside each value. Components that stay zero are left out. */
function rangeTable(
  title: string,
  picks: PlaceKind,
  ranges: readonly (readonly [string, TimeRange])[],
  labels: readonly string[],
  quantities: [Quantity, Quantity],
): TableBlock[] {
  const rows = ranges.flatMap(([id, range]) =>
    (['max', 'min'] as const).map((bound) => ({ id, range, bound })),
  );
  const peaks = labels.map((_, k) => greatestSize(rows.map(({ range, bound }) => range[bound][k])));
  const time = timeQuantity(greatestSize(rows.flatMap(({ range, bound }) => range[`${bound}Time`])));
  const columns = labels.flatMap((label, k): Column[] =>
    peaks[k] > NOISE * greatestSize(peaks)
      ? [
          column(label, quantities[k < 3 ? 0 : 1], rows, ({ range, bound }) => range[bound][k]),
          column(`${label} at`, time, rows, ({ range, bound }) => range[`${bound}Time`][k]),
        ]
      : [],
  );
  const names = [
    { label: picks === 'node' ? 'Node' : 'Bar', values: rows.map(({ id }) => id) },
    { label: 'Bound', values: rows.map(({ bound }) => bound) },
  ];
  return columns.length > 0 ? [{ kind: 'table', title, picks, columns: [...names, ...columns] }] : [];
}

/** Turns what a run has so far into a failure, without the keys and titles of an end state. */
export function cutShort(
  { values, blocks }: Omit<Solution, 'state'>,
  time: number,
  duration: number,
): AnalysisFailure {
  const [reached, wanted] = [time, duration].map(formatTime);
  const titles = new Map([
    ['Over all time', `Until ${reached} only`],
    ['Shape at the end', 'Shape when it was cut short'],
  ]);
  const ended = ['positions', 'displacements', 'reactions', 'memberForces'];
  const kept = Object.entries(values).filter(([key]) => !ended.includes(key));
  return new AnalysisFailure(
    `It was cancelled at ${reached} of ${wanted}. Its histories and extremes end there, and greater values may follow.`,
    {
      values: { cutShort: { time, duration }, ...Object.fromEntries(kept) },
      blocks: blocks.map((block) => ({ ...block, title: titles.get(block.title) ?? block.title })),
    },
  );
}

/** `trailing` are the figures of the run itself. */
export function transientResults(recorder: Recorder, trailing: Figure[]): Omit<Solution, 'state'> {
  const { assembly, bounds, observer, last } = recorder;
  if (!last) throw new RangeError('The run has recorded no state.');
  const { reading, geometry } = last;
  const { nodeIds: ids, supports } = assembly;
  const { firstStation } = observer.members;
  const supported = supportedNodes({ ids, supports, positions: geometry.positions });
  const shape = shapeOf('Shape at the end', assembly, geometry);
  const bars = geometry.bars.map((bar, k) => ({ ...bar, first: firstStation[k] }));

  const moved = nodeField({ title: 'Displacement, max', quantity: 'displacement' }, bounds.moves.max);
  const peaks = bounds.stresses.max.map((stress) => (stress >= 0 ? stress : NaN));
  const stress = {
    kind: 'field',
    on: 'stations',
    title: 'Normal stress, max',
    quantity: 'stress',
    values: peaks,
  } as const;
  const forces = boundFields(
    bars,
    ({ first }, s, k, sign) => sign * bounds.forces[sign > 0 ? 'max' : 'min'][6 * (first + s) + k],
  );
  const whenGreatest = (what: string, { max, maxTime }: Bounds): Figure => {
    const value = maxTime[max.reduce((best, one, k) => (one > max[best] ? k : best), 0)];
    return { label: `Time of the greatest ${what}`, value, quantity: timeQuantity(value) };
  };
  // Each force counts as a moment over the size of the structure, to tell which of them are round-off.
  const arms = [0, 1, 2, 3, 4, 5].map((k) => (k < 3 ? sizeOf(shape) : 1));
  const noise =
    1e-6 *
    greatestSize(
      [bounds.forces.min, bounds.forces.max].map((all) =>
        greatestSize(all.map((force, i) => force * arms[i % 6])),
      ),
    );
  const greatestOf = (label: string, quantity: Quantity, components: number[]): Figure[] => {
    const values = peaks.map((_, s) =>
      components
        .flatMap((k) => [bounds.forces.min[6 * s + k], bounds.forces.max[6 * s + k]])
        .reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)),
    );
    return greatestSize(values) * arms[components[0]] > noise
      ? governingFigure(label, shape, { ...stress, quantity, values })
      : [];
  };
  const hasStress = peaks.some(Number.isFinite);
  const figures: Figure[] = [
    ...governingFigure('Greatest displacement of a node', shape, moved),
    whenGreatest('displacement', bounds.moves),
    ...governingFigure('Greatest normal stress', shape, stress),
    ...(hasStress ? [whenGreatest('stress', bounds.stresses)] : []),
    ...greatestOf('Greatest axial force', 'force', [0]),
    ...greatestOf('Greatest bending moment', 'moment', [4, 5]),
    ...trailing,
  ];

  const ofNodes = (of: Bounds, nodes: readonly number[]): [string, TimeRange][] =>
    nodes.map((node) => [ids[node], rangeOf(of, node, node + 1)]);
  const ranges = {
    displacements: ofNodes(bounds.displacements, [...ids.keys()]),
    reactions: ofNodes(bounds.reactions, supported),
    memberForces: bars.map(({ id }, k): [string, TimeRange] => [
      id,
      rangeOf(bounds.forces, firstStation[k], firstStation[k + 1]),
    ]),
  };
  const byId = (key: keyof typeof ranges): ById<TimeRange> => Object.fromEntries(ranges[key]);
  const blocks: Block[] = [
    { kind: 'figures', title: 'Over all time', figures },
    ...inCase('Motion', [
      shape,
      ...fieldsOf(reading, geometry, true),
      { kind: 'steps', title: 'Times', fields: recorder.fields, steps: recorder.states },
    ]),
    ...inCase('Envelope', [
      shapeOf('Shape at the start', assembly, observer.first),
      ...(hasStress ? [stress] : []),
      moved,
      ...(bars.length > 0 ? forces : []),
    ]),
    ...curvesOf(recorder),
    ...(recorder.tape ? [recorder.tape.close()] : []),
    ...rangeTable('Extreme displacements', 'node', ranges.displacements, DOFS, ['displacement', 'rotation']),
    ...rangeTable('Extreme reactions', 'node', ranges.reactions, REACTIONS, ['force', 'moment']).map(
      (table) => ({
        ...table,
        essential: true,
      }),
    ),
    ...rangeTable(
      'Extreme forces',
      'bar',
      ranges.memberForces,
      FORCES.map(({ symbol }) => symbol),
      ['force', 'moment'],
    ),
  ];
  return {
    values: {
      ...recorder.histories(),
      positions: vectorsById(ids, geometry.positions, 3),
      displacements: vectorsById(ids, reading.displacements, 6),
      reactions: vectorsById(ids, reading.reactions, 6, supported),
      memberForces: endForcesById(bars),
      extremes: {
        displacements: byId('displacements'),
        reactions: byId('reactions'),
        memberForces: byId('memberForces'),
      },
      peakStresses: valuesById(shape.barIds, governingPerBar(shape, stress)),
      ...Object.assign({}, ...geometry.others.map(({ values }) => values)),
    },
    blocks,
  };
}
