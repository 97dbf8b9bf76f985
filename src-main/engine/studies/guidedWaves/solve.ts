/** Runs the wavelets on a grid and a step that are given or chosen, and measures them against a converged solution. */
import { MOST_NODES } from '../../../../src-shared/model/studies/guidedWaves.ts';
import { greatestSize } from '../../../../src-shared/results/samples.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { AnalysisFailure, type AnalysisContext } from '../../analyses/context.ts';
import {
  convergedSystem,
  ELEMENTS,
  errorOf,
  exactSteps,
  nodesFor,
  stepForPhase,
  sweep,
  TARGET,
  trial,
  wavelets,
  type Snapshot,
  type Trial,
} from './accuracy.ts';
import { march, readerOf, systemOf, type Marching, type System } from './motion.ts';
import type { Described, WaveStudy } from './waves.ts';

export interface Run extends Snapshot {
  step: number;
  stableStep: number;
  /** The states at equal intervals, from the start to the end. */
  frames: Float64Array[];
  /** For each output and each sensor, at equal intervals likewise. */
  histories: number[][][];
}

export interface SolvedWaves {
  run: Run;
  converged: Run;
  /** Of the last snapshot, and of the worst sensor as a share of the greatest reading. */
  error: number;
  sensorError: number;
  sweeps: { label: string; trials: Trial[] }[];
}

/** Unknowns times steps: of a run, and of one grid of the comparison. */
const [MOST_WORK, MOST_COMPARED] = [3e8, 4e7];
const [FRAMES, MOST_FRAMES] = [120, 360];
const AIM = 0.01;
/** In radians: what a chosen step loses of the phase, and what a given one may. */
const [KEPT_PHASE, LOST_PHASE] = [0.002, 0.01];

/** Rounded down to two digits, so that the advice holds as it is printed. */
function advised(step: number): string {
  const unit = 10 ** (Math.floor(Math.log10(step)) - 1);
  return formatQuantity(unit * Math.floor(step / unit), 'tinyTime');
}

function stepOf({ step }: WaveStudy, waves: Described, { stableStep }: System): number {
  const chosen = Math.min(0.95 * stableStep, stepForPhase(waves, KEPT_PHASE));
  if (step !== undefined && step > stableStep) {
    throw new AnalysisFailure(
      `A step of ${formatQuantity(step, 'tinyTime')} is unstable on this grid, whose limit is ${formatQuantity(stableStep, 'tinyTime')}. Use ${advised(chosen)}, or leave the step to Withy.`,
    );
  }
  return step ?? chosen;
}

/** Every run is read at the same times, so its steps are a multiple of the readings. */
function recorded(waves: Described, system: System, { steps: least, corrected, onStep }: Marching): Run {
  const periods = (waves.omega * waves.duration) / (2 * Math.PI);
  const frameCount = Math.min(MOST_FRAMES, FRAMES * Math.ceil((8 * periods) / FRAMES));
  const readings = frameCount * Math.ceil((20 * periods) / frameCount);
  const steps = readings * Math.ceil(least / readings);
  if (steps * system.size > MOST_WORK) {
    const shorter = formatQuantity((0.8 * waves.duration * MOST_WORK) / (steps * system.size), 'shortTime');
    throw new AnalysisFailure(
      `This takes ${steps} steps of ${system.size} unknowns, and their product can be ${MOST_WORK / 1e6} million at most. Use a duration of ${shorter}, or a shorter member.`,
    );
  }
  const { line, stableStep } = system;
  const read = readerOf(waves.theory, line, waves.sensors);
  const histories = waves.theory.outputs.map(() => waves.sensors.map((): number[] => []));
  const frames: Float64Array[] = [];
  const record: Marching['onStep'] = (step, u) => {
    onStep(step / steps, u);
    if (step % (steps / frameCount) === 0 && !corrected) frames.push(u.slice());
    if (step % (steps / readings) === 0)
      read(u).forEach((values, output) =>
        values.forEach((value, sensor) => histories[output][sensor].push(value)),
      );
  };
  const u = march(waves, system, { steps, corrected, onStep: record });
  if (!u.every(Number.isFinite))
    throw new AnalysisFailure('The motion grows without bound. Use a shorter step.');
  return { line, u, step: waves.duration / steps, stableStep, frames, histories };
}

/** A sensor that no wave has reached is measured against the last snapshot instead. */
function sensorErrorOf({ theory }: Described, run: Run, converged: Run): number {
  const last = readerOf(theory, converged.line, converged.line.nodes)(converged.u);
  const errors = converged.histories.map((sensors, output) => {
    const exact = sensors.flat();
    const gap = greatestSize(run.histories[output].flat().map((value, i) => value - exact[i]));
    return gap && gap / Math.max(greatestSize(exact), greatestSize(last[output]));
  });
  return Math.max(...errors);
}

export function solveWaves(
  study: WaveStudy,
  waves: Described,
  { onProgress, warn }: AnalysisContext,
): SolvedWaves {
  const family = wavelets(study.order);
  const needed = nodesFor(waves, family);
  if (study.nodeCount !== undefined && study.nodeCount < family.leastNodes)
    throw new AnalysisFailure(
      `${family.label} needs at least ${family.leastNodes} nodes. Use more, or a lower order.`,
    );
  if (needed > MOST_NODES) {
    throw new AnalysisFailure(
      `Waves as short as ${formatQuantity(waves.shortest, 'sectionLength')} need about ${needed} nodes of ${family.label}, and ${MOST_NODES} is the most. Use a length of ${formatQuantity((0.9 * waves.length * MOST_NODES) / needed, 'length')}, a lower frequency or a higher order.`,
    );
  }
  let calls = 0;
  const progress =
    (stage: string, from: number, span = 0) =>
    (share: number): void => {
      if (calls++ % 32 === 0) onProgress({ stage, fraction: from + span * share });
    };
  const on = (nodes: number): System => systemOf(waves, family.line(waves.length, nodes));
  const runOn = (system: System): Run =>
    recorded(waves, system, {
      steps: waves.duration / stepOf(study, waves, system),
      corrected: false,
      onStep: progress('Wavelets', 0, 0.25),
    });

  let run = runOn(on(study.nodeCount ?? needed));
  const fine = convergedSystem(waves);
  const converged = recorded(waves, fine, {
    steps: exactSteps(waves, fine),
    corrected: true,
    onStep: progress('Converged solution', 0.25, 0.25),
  });

  /** The first of some ever finer grids that meets the aim. */
  function enoughNodes(from: number): number | undefined {
    for (
      let nodes = from, tries = 0;
      nodes <= MOST_NODES && tries < 4;
      nodes = Math.ceil(1.4 * nodes), tries++
    ) {
      const system = on(nodes);
      if (system.size * exactSteps(waves, system) > MOST_COMPARED) break;
      if (trial(waves, system, converged, progress('Refining', 0.5)).error < 0.75 * AIM) return nodes;
    }
    return undefined;
  }

  const coarseStep = run.step > stepForPhase(waves, LOST_PHASE);
  if (coarseStep)
    warn(
      `The step is too long to keep the phase of the waves. Use ${advised(stepForPhase(waves, KEPT_PHASE))}.`,
    );
  const count = run.line.nodes.length;
  let error = errorOf(waves, run, converged);
  const lacking = error > (study.nodeCount === undefined ? AIM : TARGET);
  let enough = lacking ? enoughNodes(Math.max(needed, coarseStep ? count : Math.ceil(1.2 * count))) : count;
  if (study.nodeCount === undefined && enough !== undefined && enough > count) {
    run = runOn(on(enough));
    [error, enough] = [errorOf(waves, run, converged), undefined];
  }
  if (error > TARGET) {
    const remedy =
      enough === count
        ? 'The step is the cause.'
        : enough
          ? `The grid is too coarse. Use ${enough} nodes.`
          : 'More nodes help slowly, as they do at a point force that is still acting. Spread the force, or use a longer duration or a windowed signal.';
    warn(
      `The last snapshot differs from a converged solution by ${formatQuantity(error, 'percent')}. ${remedy}`,
    );
  }
  const sensorError = sensorErrorOf(waves, run, converged);
  if (sensorError > TARGET && error <= TARGET) {
    warn(
      `A sensor differs from a converged solution by ${formatQuantity(sensorError, 'percent')} of the peak. Smooth wavelets round off the motion at a point force: move the sensor away from it, or use ${Math.min(MOST_NODES, Math.ceil((1.2 * run.line.nodes.length * sensorError) / TARGET))} nodes.`,
    );
  }

  const affordable = (system: System): boolean => system.size * exactSteps(waves, system) <= MOST_COMPARED;
  const sweeps = (study.compare ? [family, ...ELEMENTS] : []).map((one, k) => ({
    label: one.label,
    trials: sweep(waves, one, converged, affordable, progress(`Comparing ${one.label}`, 0.55 + 0.15 * k)),
  }));
  return { run, converged, error, sensorError, sweeps };
}
