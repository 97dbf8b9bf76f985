/** Guided waves along one straight member, by the finite wavelet domain method: its figures, maps and curves. */
import type { Model } from '../../../../src-shared/model/model.ts';
import type { Axis, Block, CurveBlock, Figure, MapBlock } from '../../../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import type { AnalysisContext, Solution } from '../../analyses/context.ts';
import { column } from '../../results/tables.ts';
import { peakOf, TIME } from '../histories.ts';
import { nodesForTarget } from './accuracy.ts';
import { evenly } from './lines.ts';
import { readerOf } from './motion.ts';
import { solveWaves, type Run, type SolvedWaves } from './solve.ts';
import { wavesOf, type Described, type WaveStudy } from './waves.ts';

const ALONG: Axis = { label: 'Along the member', quantity: 'length' };
const [WAVELETS, CONVERGED] = ['Wavelets', 'Converged'];

/** So many to the shortest wavelength, but no more than `most`. */
const placesOf = ({ length, shortest }: Described, density: number, most: number): number[] =>
  evenly(0, length, Math.min(most, 200 * Math.ceil((density * length) / shortest / 200)));

const timesOf = ({ duration }: Described, { histories }: Run): number[] =>
  evenly(0, duration, histories[0][0].length - 1);

function mapsOf(waves: Described, { line, frames }: Run): MapBlock[] {
  const x = placesOf(waves, 6, 1000);
  const rows = frames.map(readerOf(waves.theory, line, x));
  return waves.theory.outputs.map(({ label }, output) => {
    const values = new Float32Array(x.length * rows.length);
    rows.forEach((row, j) => values.set(row[output], j * x.length));
    return {
      kind: 'map',
      title: label,
      x: ALONG,
      y: TIME,
      quantity: 'displacement',
      columns: x.length,
      rows: rows.length,
      xs: Float64Array.from(x),
      ys: Float64Array.from(evenly(0, waves.duration, rows.length - 1)),
      signed: true,
      profiles: true,
      values,
      marks: waves.sensors.map((at, k) => ({ x: at, y: 0.04 * waves.duration, label: `S${k + 1}` })),
    };
  });
}

function historyCurves(waves: Described, { run }: SolvedWaves): CurveBlock[] {
  const x = timesOf(waves, run);
  return waves.theory.outputs.map(({ label }, output) => ({
    kind: 'curve',
    title: `${label} at the sensors`,
    x: TIME,
    y: { label, quantity: 'displacement' },
    series: run.histories[output].map((y, k) => ({
      label: `S${k + 1} at ${formatQuantity(waves.sensors[k], 'length')}`,
      x,
      y,
    })),
  }));
}

function comparisonBlocks({ sweeps }: SolvedWaves): Block[] {
  if (sweeps.length === 0) return [];
  const figures = sweeps.map(({ label, trials }): Figure => {
    const nodes = nodesForTarget(trials);
    if (nodes === undefined)
      return {
        label,
        value: trials.length > 0 ? `Over ${trials[trials.length - 1].nodes}` : 'Too many to try',
      };
    return nodes === trials[0].nodes
      ? { label, value: `${nodes} or fewer` }
      : { label, value: nodes, quantity: 'count' };
  });
  return [
    { kind: 'figures', title: 'Nodes for an error of 2 %', figures },
    {
      kind: 'curve',
      title: 'Error against node count',
      x: { label: 'Nodes', quantity: 'count', logarithmic: true },
      y: { label: 'Error of the last snapshot', quantity: 'percent', logarithmic: true },
      series: sweeps.map(({ label, trials }) => ({
        label,
        x: trials.map(({ nodes }) => nodes),
        y: trials.map(({ error }) => error),
      })),
    },
  ];
}

function describe({ theory }: WaveStudy, { beam, length, duration, branches }: Described): Figure[] {
  const plies = theory.type === 'strip' ? theory.plies?.length : undefined;
  return [
    {
      label: 'Member',
      value: plies ? `${plies} ${plies > 1 ? 'plies' : 'ply'}` : `${beam.material.id}, ${beam.section.id}`,
    },
    { label: 'Length', value: length, quantity: 'length' },
    { label: 'Duration', value: duration, quantity: 'shortTime' },
    ...branches.flatMap(({ name, wavenumber, groupSpeed }): Figure[] => [
      { label: `${name}: length`, value: (2 * Math.PI) / wavenumber, quantity: 'sectionLength' },
      { label: `${name}: group speed`, value: groupSpeed, quantity: 'velocity' },
    ]),
  ];
}

export function guidedWaves(model: Model, study: WaveStudy, context: AnalysisContext): Solution {
  const waves = wavesOf(model, study, context);
  const solved = solveWaves(study, waves, context);
  const { run, converged, error, sensorError, sweeps } = solved;
  const { theory, duration, sensors } = waves;
  const x = placesOf(waves, 20, 8000);
  const [own, exact] = [run, converged].map(({ line, u }) =>
    readerOf(theory, line, x)(u).map((values) => [...values]),
  );
  const time = timesOf(waves, run);
  const nodes = run.line.nodes.length;
  const peaks = theory.outputs.flatMap(({ label }, output): Figure[] => {
    const peak = peakOf(own[output]);
    return [
      { label: `${label}: peak`, value: peak, quantity: 'displacement' },
      { label: `${label}: place`, value: x[own[output].indexOf(peak)], quantity: 'length' },
    ];
  });
  const blocks: Block[] = [
    { kind: 'figures', title: 'Waves', figures: describe(study, waves) },
    { kind: 'figures', title: 'Last snapshot', figures: peaks },
    {
      kind: 'figures',
      title: `Wavelets DB${study.order}`,
      figures: [
        { label: 'Nodes', value: nodes, quantity: 'count' },
        { label: 'Time step', value: run.step, quantity: 'tinyTime' },
        { label: 'Longest stable step', value: run.stableStep, quantity: 'tinyTime' },
        { label: 'Error of the last snapshot', value: error, quantity: 'percent' },
        { label: 'Error at the sensors', value: sensorError, quantity: 'percent' },
      ],
    },
    ...mapsOf(waves, run),
    ...theory.outputs.map(({ label }, output): CurveBlock => ({
      kind: 'curve',
      title: `${label} at ${formatQuantity(duration, 'shortTime')}`,
      x: ALONG,
      y: { label, quantity: 'displacement' },
      series: [
        { label: CONVERGED, x, y: exact[output] },
        { label: WAVELETS, x, y: own[output] },
      ],
    })),
    ...historyCurves(waves, solved),
    ...comparisonBlocks(solved),
    {
      kind: 'table',
      title: 'At the sensors',
      columns: [
        column('Time', 'shortTime', time, (at) => at),
        ...theory.outputs.flatMap(({ key }, output) =>
          run.histories[output].map((values, k) =>
            column(`${key}, S${k + 1}`, 'displacement', values, (value) => value),
          ),
        ),
      ],
    },
  ];
  const ofOutputs = theory.outputs.flatMap(({ key }, output) => [
    [key, own[output]],
    ...run.histories[output].map((values, k) => [`${key}${k + 1}`, values]),
  ]);
  const ofSweeps = sweeps.flatMap(({ trials }, k) => {
    const name = ['wavelet', 'threeNode', 'twoNode'][k];
    return [
      [`${name}Counts`, trials.map((one) => one.nodes)],
      [`${name}Errors`, trials.map((one) => one.error)],
    ];
  });
  const values = {
    nodeCount: nodes,
    step: run.step,
    stableStep: run.stableStep,
    error,
    sensorError,
    wavenumbers: waves.branches.map(({ wavenumber }) => wavenumber),
    groupSpeeds: waves.branches.map(({ groupSpeed }) => groupSpeed),
    x,
    time,
    sensors,
    ...(Object.fromEntries([...ofOutputs, ...ofSweeps]) as Record<string, number[]>),
  };
  return { values: { study: values }, blocks };
}
