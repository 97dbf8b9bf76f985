/** Guided waves in a truss, and the search for a defect. `engine/waves` has the parts. */
import { length, scale, type Vector } from '../../../src-shared/geometry/vector.ts';
import { courseOf } from '../../../src-shared/model/course.ts';
import { infoOf } from '../../../src-shared/model/fields.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { trussWaves as schema, type Signal, type TrussWaves } from '../../../src-shared/model/trussWaves.ts';
import type { Figure } from '../../../src-shared/results/blocks.ts';
import { greatestSize } from '../../../src-shared/results/samples.ts';
import type { Candidate } from '../../../src-shared/results/trussWaves.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { formatTime } from '../dynamics/excitation.ts';
import { minus, type Complex } from '../numerics/complex.ts';
import {
  candidateBlocks,
  echoTable,
  sensorName,
  signalCurves,
  waveBlocks,
  type Reading,
} from '../waves/blocks.ts';
import { matchDefect, placesOfEcho, type Matches } from '../waves/locate.ts';
import type { Rig } from '../waves/scattering.ts';
import { depthOf, SHORTEST_IN_A_ROD, tooShort } from '../waves/shortWaves.ts';
import { DEVIATION, echoDelay, endOf, filteredAt, REACH, sampleOf } from '../waves/signals.ts';
import { simulate, type Simulation } from '../waves/simulate.ts';
import { timeTo, travelTimes, trussOf, type Row, type WaveBar } from '../waves/truss.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from './context.ts';

/** Matches: below the first, places come from the echo alone, and below the second with a warning. */
const [POOR, GOOD] = [0.5, 0.9];
/** Of the greatest signal: a difference that is only rounding, and one that is too weak to trust for an echo. */
const [NOTHING, WEAK] = [1e-9, 1e-4];

const peakOf = ({ values }: Signal): number => greatestSize(values);

function rigOf(model: Model, analysis: TrussWaves, warn: AnalysisContext['warn']): Rig {
  const { actuator, sensors, massDamping } = analysis;
  if (!actuator) throw new AnalysisFailure('There is no actuator. Place one on a node.');
  const truss = trussOf(model, warn);
  const rowOf = ({ node, direction }: { node: string; direction: Vector }, name: string): Row => {
    const row = truss.rowOf(truss.frame.nodeIndex(node), scale(direction, 1 / length(direction)));
    if (row.weights.some((weight) => Math.abs(weight) > 1e-9)) return row;
    throw new AnalysisFailure(`${name} cannot move: node "${node}" is held in its direction, or has no bar.`);
  };
  const { frequency, cycles, force } = actuator;
  const depthIn = ({ rigidity }: WaveBar): number => depthOf(rigidity.section, 'weaker');
  const thick = truss.bars.find((bar) => bar.speed / frequency < SHORTEST_IN_A_ROD * depthIn(bar));
  if (thick) warn(tooShort(`member "${thick.member.id}"`, thick.speed / frequency, depthIn(thick)));
  const burst = courseOf({ type: 'toneBurst', frequency, cycles, window: 'hann', start: 0 }, {});
  return {
    truss,
    actuator,
    force: (time) => force * burst.at(time),
    damping: massDamping,
    driven: rowOf(actuator, 'The actuator'),
    sensors: sensors.map((sensor, k) => rowOf(sensor, `Sensor ${k + 1}`)),
  };
}

function durationOf({ truss, actuator }: Rig, { sensors, duration }: TrussWaves): number {
  const { frequency, cycles, node } = actuator;
  const tail = (cycles + REACH * DEVIATION) / frequency;
  const ends = sensors.flatMap((sensor, k) => {
    const { measured, baseline } = sensor;
    if (baseline && !measured)
      throw new AnalysisFailure(`${sensorName(sensor, k)} has a baseline, but no measured signal.`);
    return [measured ?? [], baseline ?? []].flat().map((signal) => {
      if (signal.interval <= 0.25 / frequency && endOf(signal) > tail && signal.start <= 0.5 / frequency)
        return endOf(signal);
      throw new AnalysisFailure(
        `${sensorName(sensor, k)} needs a value every ${formatTime(0.25 / frequency)} or less, from the start of the burst to beyond ${formatTime(tail)}. Check the unit of its times.`,
      );
    });
  });
  const times = travelTimes(truss, truss.frame.nodeIndex(node));
  const furthest = truss.bars
    .flatMap((bar) => [0, 0.5, 1].map((at) => timeTo(times, bar, at)))
    .reduce((most, time) => (time < Infinity ? Math.max(most, time) : most), 0);
  return Math.min(duration ?? 2 * furthest + tail, ...ends);
}

function readingsOf({ sensors }: TrussWaves, simulation: Simulation, duration: number): Reading[] {
  const measuring = sensors.some(({ measured }) => measured);
  const cut = (signal: Signal): Signal => ({
    ...signal,
    values: signal.values.slice(0, Math.ceil((duration - signal.start) / signal.interval) + 1),
  });
  return sensors.map((sensor, k) => {
    const intact = cut(sensor.baseline ?? simulation.intact.signals[k]);
    const now = measuring ? sensor.measured : simulation.damaged?.signals[k];
    if (!now) return { sensor, intact };
    const damaged = cut(now);
    const values = damaged.values.map((value, at) => value - sampleOf(intact, now.start + at * now.interval));
    return { sensor, intact, damaged, difference: { ...now, values } };
  });
}

/** It sees the readings and the intact truss, and no defect. It notes each reading's echo. */
function locate(
  rig: Rig,
  readings: readonly Reading[],
  duration: number,
  { warn, onProgress }: AnalysisContext,
): { candidates: Candidate[]; matches?: Matches } {
  const { truss, actuator } = rig;
  const { frequency, cycles } = actuator;
  const used = readings.flatMap((reading, k) => {
    const { intact, damaged, difference } = reading;
    if (!damaged || !difference) return [];
    const at = (time: number): Complex =>
      minus(filteredAt(damaged, frequency, time), filteredAt(intact, frequency, time));
    return { reading, row: rig.sensors[k], at, peak: peakOf(difference), whole: peakOf(intact) };
  });
  if (used.length === 0) return { candidates: [] };
  const strongest = Math.max(...used.map(({ peak }) => peak));
  const usable = duration - (REACH * DEVIATION) / frequency;
  if (usable < cycles / frequency || strongest <= NOTHING * Math.max(...used.map(({ whole }) => whole))) {
    warn(
      'No defect shows in the signals. Lengthen the duration, or move the sensors, before ruling one out.',
    );
    return { candidates: [] };
  }

  const source = truss.frame.nodeIndex(actuator.node);
  const speeds = truss.bars.filter(({ nodes }) => nodes.includes(source)).map(({ speed }) => speed);
  const speed = speeds.reduce((a, b) => a + b) / speeds.length;
  for (const { reading, at } of used.filter(({ peak }) => peak > WEAK * strongest)) {
    const delay = echoDelay((time) => Math.hypot(...Object.values(at(time))), actuator, duration);
    if (delay === undefined) continue;
    const path = speed * delay;
    reading.echo = { delay, path, ...(reading.sensor.node === actuator.node && { distance: path / 2 }) };
  }
  const matches = matchDefect(
    { ...rig, sensors: used.map(({ row }) => row) },
    used.map(({ at }) => at),
    usable,
    (fraction) => onProgress({ stage: 'Searching for the defect', fraction }),
  );
  const match = matches?.candidates[0]?.match ?? 0;
  const finding = `The best single defect explains only ${formatQuantity(match, 'percent')} of the signals. There may be several, or noise, or the model may differ from the structure.`;
  if (!matches)
    warn(
      'The truss is too large to match the signals at every place. Shorten the duration, or lower the frequency.',
    );
  else if (match < GOOD) warn(finding);
  if (matches && match >= POOR) {
    if (matches.candidates.length > 1)
      warn(
        `${matches.candidates.length} places fit the signals about as well. A sensor at another node, or in another direction, would tell them apart.`,
      );
    return { candidates: matches.candidates, matches };
  }
  const [first] = used
    .flatMap(({ reading: { sensor, echo } }) =>
      echo ? { node: truss.frame.nodeIndex(sensor.node), ...echo } : [],
    )
    .sort((a, b) => a.delay - b.delay);
  if (!first) return { candidates: [], matches };
  warn('The candidates are all the places that fit the delay of the first echo, and no more than that.');
  return {
    candidates: placesOfEcho(truss, travelTimes(truss, source), travelTimes(truss, first.node), first.delay),
    matches,
  };
}

function figuresOf(
  { integrator, step, unknowns }: Simulation,
  readings: Reading[],
  candidates: Candidate[],
): Figure[] {
  const best = candidates.slice(0, 1).flatMap(({ member, distance, match }): Figure[] =>
    match === undefined
      ? []
      : [
          {
            label: 'Likeliest defect, along its bar',
            value: distance,
            quantity: 'sectionLength',
            at: member,
            picks: 'bar',
          },
          { label: 'Its match', value: match, quantity: 'percent' },
        ],
  );
  const distances = readings.flatMap(({ echo }) => echo?.distance ?? []);
  return [
    ...best,
    ...(distances.length > 0
      ? [
          {
            label: 'Distance by the first echo',
            value: Math.min(...distances),
            quantity: 'sectionLength',
          } as const,
        ]
      : []),
    ...(candidates.length > 0
      ? [{ label: 'Candidates', value: candidates.length, quantity: 'count' } as const]
      : []),
    { label: 'Integrator', value: infoOf(schema.shape.integrator).choices?.[integrator] ?? '' },
    { label: 'Time step', value: step, quantity: 'tinyTime' },
    { label: 'Unknowns', value: unknowns, quantity: 'count' },
  ];
}

export function trussWaves(model: Model, analysis: TrussWaves, context: AnalysisContext): Solution {
  const { sensors, defects } = analysis;
  const rig = rigOf(model, analysis, context.warn);
  if (sensors.length === 0)
    context.warn('There is no sensor, so there are no signals to locate a defect from.');
  if (sensors.some(({ measured, baseline }) => measured && !baseline))
    context.warn(
      'Without a measured baseline, whatever the model lacks looks like a defect. The measured signals must be in true units.',
    );
  if (defects.length > 0 && sensors.some(({ measured }) => measured))
    context.warn('The search uses the measured signals. The given defects show only in the computed wave.');
  const duration = durationOf(rig, analysis);
  const simulation = simulate(rig, analysis, duration, context);
  const readings = readingsOf(analysis, simulation, duration);
  const { candidates, matches } = locate(rig, readings, duration, context);
  const { unknowns, step, stepLimit, intact, damaged, stations } = simulation;
  const burst = rig.actuator.cycles / rig.actuator.frequency;
  const faint = 1e3 * NOTHING * Math.max(...readings.map((reading) => peakOf(reading.intact)));
  const signals = readings.map(({ echo }, k) => ({
    intact: intact.signals[k].values,
    ...(damaged && { damaged: damaged.signals[k].values }),
    ...(echo && { echo }),
  }));
  return {
    values: {
      time: intact.signals[0]?.values.map((_, k) => k * intact.signals[0].interval) ?? [],
      waves: { unknowns, step, stepLimit, sensors: signals, candidates },
    },
    blocks: [
      { kind: 'figures', title: 'Waves', figures: figuresOf(simulation, readings, candidates) },
      ...candidateBlocks(rig.truss, stations, candidates, matches),
      ...waveBlocks(rig.truss, simulation, 2 * burst),
      ...[...readings.entries()]
        .sort(([, a], [, b]) => Number(!a.echo) - Number(!b.echo))
        .flatMap(([k, reading]) => signalCurves(reading, k, burst / 2, faint)),
      ...echoTable(readings),
    ],
  };
}
