/** Lays out waves in a truss: the wave along the bars, the sensors' signals, and where a defect may be. */
import type { Sensor, Signal } from '../../../src-shared/model/trussWaves.ts';
import type { Block, CurveBlock, FieldBlock, Series } from '../../../src-shared/results/blocks.ts';
import type { Candidate, Echo } from '../../../src-shared/results/trussWaves.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { Traces } from '../dynamics/traces.ts';
import { inCase } from '../frame/stages.ts';
import { shapeBlock, type BarShape } from '../results/shape.ts';
import { column } from '../results/tables.ts';
import { candidateAt, type Matches } from './locate.ts';
import { envelopeOf } from './signals.ts';
import type { Simulation } from './simulate.ts';
import type { Truss } from './truss.ts';

/** What a sensor has read or would read. */
export interface Reading {
  sensor: Sensor;
  intact: Signal;
  damaged?: Signal;
  difference?: Signal;
  echo?: Echo;
}

const KINDS = { addedMass: 'Added mass', sectionLoss: 'Loss of section' };

export function sensorName({ node, direction }: Sensor, index: number): string {
  const axes = [...'XYZ'].filter((_, k) => direction[k] !== 0);
  return `Sensor ${index + 1} (${node}${axes.length === 1 ? `, ${axes[0]}` : ''})`;
}

function withEnvelope(label: string, { start, interval, values }: Signal): Series[] {
  const traces = new Traces(values.length);
  envelopeOf(values).forEach((size, k) => traces.add(start + k * interval, Float64Array.of(values[k], size)));
  return [label, `${label}, envelope`].map((name, k) => ({ label: name, ...traces.points(k) }));
}

/** `middle` is that of the burst. The axes take in `faint`, so that rounding errors do not look like a signal. */
export function signalCurves(
  { sensor, intact, damaged, difference, echo }: Reading,
  index: number,
  middle: number,
  faint: number,
): CurveBlock[] {
  const curve = (title: string, series: Series[]): CurveBlock => ({
    kind: 'curve',
    title: `${sensorName(sensor, index)}: ${title}`,
    x: { label: 'Time', quantity: 'tinyTime' },
    y: { label: 'Acceleration', quantity: 'acceleration', covers: [-faint, faint] },
    series,
  });
  const signals = curve('signals', [
    ...withEnvelope(sensor.baseline ? 'Baseline' : 'Intact', intact),
    ...(damaged ? withEnvelope(sensor.measured ? 'Measured' : 'Damaged', damaged) : []),
  ]);
  if (!difference) return [signals];
  const [change, envelope] = withEnvelope('Difference', difference);
  const peak = echo ? envelope.x.findIndex((time) => time >= echo.delay + middle) : -1;
  const marks = peak < 0 ? [] : [{ index: peak, label: 'Echo' }];
  return [curve('difference', [change, { ...envelope, marks }]), signals];
}

const barsOf = ({ bars }: Truss, stations: readonly number[][]): BarShape[] =>
  bars.map((bar, k) => ({
    id: bar.member.id,
    owner: bar.member.id,
    nodes: bar.nodes,
    section: bar.rigidity.section,
    points: stations[k].flatMap((at) => candidateAt(bar, at).position),
    ups: stations[k].flatMap(() => bar.axes[2]),
  }));

/** A report prints the state that comes `shown` after the start. */
export function waveBlocks(truss: Truss, { stations, intact, damaged }: Simulation, shown: number): Block[] {
  const shape = shapeBlock('Truss', truss.frame.nodes, barsOf(truss, stations));
  const [positions, points] = [shape.positions, shape.points].map((values) => Float32Array.from(values));
  const { states } = damaged ?? intact;
  const steps = states.map(({ time, values }, k) => ({
    label: `Time ${formatQuantity(time, 'tinyTime')}`,
    positions,
    points,
    values: damaged ? [values, values.map((value, at) => value - intact.states[k].values[at])] : [values],
  }));
  const still = steps[states.findLastIndex(({ time }) => time <= shown)];
  const fields = still.values.map((values, k): FieldBlock => ({
    kind: 'field',
    title: k ? 'Axial acceleration from the defects' : 'Axial acceleration',
    quantity: 'acceleration',
    on: 'stations',
    signed: true,
    diagram: { symbol: k ? 'Δa' : 'a', towards: 'any', unasked: k === 0 },
    values,
  }));
  return inCase('Wave', [
    { ...shape, title: `The wave. ${still.label}` },
    ...fields,
    { kind: 'steps', title: 'Times', fields: fields.map(({ title }) => title), steps },
  ]);
}

/** Each candidate is a node of the shape, with an arrow on it. */
export function candidateBlocks(
  truss: Truss,
  stations: number[][],
  candidates: Candidate[],
  matches?: Matches,
): Block[] {
  if (candidates.length === 0) return [];
  const { ids, positions, supports } = truss.frame.nodes;
  const names = candidates.map((_, k) => `Candidate ${k + 1}`);
  const nodes = {
    ids: [...ids, ...names],
    positions: Float64Array.from([...positions, ...candidates.flatMap(({ position }) => position)]),
    supports: Uint8Array.from([...supports, ...names.map(() => 0)]),
  };
  const matched = candidates[0].match !== undefined;
  const values = stations.flatMap((places, bar) => places.map((at) => matches?.matchAt(bar, at) ?? NaN));
  const field: Block[] = matches
    ? [
        {
          kind: 'field',
          title: 'Match of a defect there',
          quantity: 'percent',
          on: 'stations',
          values: Float32Array.from(values),
        },
      ]
    : [];
  return [
    ...inCase('Candidates', [
      shapeBlock('Where a defect may be', nodes, barsOf(truss, stations)),
      ...field,
      {
        kind: 'arrows',
        title: 'Candidates',
        unasked: true,
        quantity: matched ? 'percent' : 'count',
        nodes: Int32Array.from(names, (_, k) => ids.length + k),
        vectors: Float64Array.from(candidates.flatMap(({ match = 1 }) => [0, 0, -match])),
      },
    ]),
    {
      kind: 'table',
      title: 'Candidates for a defect',
      picks: 'bar',
      essential: true,
      columns: [
        { label: 'Member', values: candidates.map(({ member }) => member) },
        column('From its start', 'sectionLength', candidates, ({ distance }) => distance),
        column('Fraction', 'number', candidates, ({ at }) => at),
        {
          label: 'Most like',
          values: candidates.map(({ type }) => (type ? KINDS[type] : 'From the echo alone')),
        },
        ...(matched ? [column('Match', 'percent', candidates, ({ match = NaN }) => match)] : []),
      ],
    },
  ];
}

export function echoTable(readings: readonly Reading[]): Block[] {
  const rows = readings.flatMap(({ sensor, echo }, k) =>
    echo ? { ...echo, name: sensorName(sensor, k) } : [],
  );
  if (rows.length === 0) return [];
  const columns = [
    { label: 'Sensor', values: rows.map(({ name }) => name) },
    column('Delay', 'tinyTime', rows, ({ delay }) => delay),
    column('Length of path', 'sectionLength', rows, ({ path }) => path),
    column('Distance', 'sectionLength', rows, ({ distance = NaN }) => distance),
  ];
  return [{ kind: 'table', title: 'First echoes', essential: true, columns }];
}
