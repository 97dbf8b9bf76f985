/** The user's beam, loads and initial state in the terms of the scheme, and a run of the scheme over them. */
import type { Section } from '../../../../src-shared/model/frame.ts';
import type { Model } from '../../../../src-shared/model/model.ts';
import { sectionProperties } from '../../../../src-shared/model/sections.ts';
import type { StudyOf } from '../../../../src-shared/model/studies.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import type { Rigidity } from '../../materials/rigidity.ts';
import { solveBanded } from '../../numerics/banded.ts';
import { isKept, peakOf, SNAPSHOTS, valueBetween } from '../histories.ts';
import {
  densityOf,
  formulaAlong,
  refuseMovedClamp,
  rigidityOfStudy,
  roundedDown,
  TIMBER,
  upTo,
  type Along,
} from '../inputs.ts';
import { FIELDS, PHI, V, Vibration, type Coefficients, type Iteration, type Loads } from './scheme.ts';

const LATH: Section = { id: '60 × 40 mm', shape: 'rectangle', b: 0.06, h: 0.04 };
const BLOW = '10*sin(pi*x/L)^2';

export interface Problem {
  rigidity: Rigidity;
  beam: Coefficients;
  L: number;
  EI: number;
  /** The unit of time, in seconds. */
  tick: number;
  /** The rotations at which the clamps hold the beam. */
  clamps: number[];
  loads: Loads | undefined;
  /** Those that the user gave, in SI units. */
  formulas: { key: string; formula: Along; isLoad: boolean }[];
  start(intervals: number): { y: number[]; w: number[] };
}

/**
 * The derivative of a field as the elements see it. The scheme keeps any misfit between ψ_x and this for ever, and it
 * would act as a load.
 */
function projectedSlopes(values: readonly number[]): Float64Array {
  const last = values.length - 1;
  const equations = values.map((_, i) => ({
    first: Math.max(0, i - 1),
    coefficients: i === 0 ? [2, 1] : i === last ? [1, 2] : [1, 4, 1],
    value: 3 * last * (values[Math.min(last, i + 1)] - values[Math.max(0, i - 1)]),
  }));
  return solveBanded(equations).x;
}

export function problemOf(model: Model, study: StudyOf<'clampedBeam'>): Problem {
  const { L, rigidity } = rigidityOfStudy(model, study, { length: 2, material: TIMBER, section: LATH });
  const [EI, { EA }] = [rigidity.EIy(), rigidity];
  const tick = L * L * Math.sqrt((densityOf(rigidity.material) * sectionProperties(rigidity.section).A) / EI);
  const c = (EA * L * L) / EI;
  const beam = { a: (c * study.shortening) / L, b: c / 2, c, d: rigidity.GAz() / EA };
  if (study.shortening >= L * beam.d) {
    throw new AnalysisFailure(
      `The shortening takes away all the stiffness in shear. It must be below L·G·Asz/EA = ${roundedDown(L * beam.d)} m.`,
    );
  }
  const keys = ['lineLoad', 'lineMoment', 'deflection', 'velocity', 'rotation', 'rotationRate'] as const;
  const given = keys.every((key) => study[key] === undefined) ? { ...study, velocity: BLOW } : study;
  const all = keys.map((key) => formulaAlong(model, key, given[key], L));
  const [force, moment, deflection, velocity, rotation, rate] = all;
  const turn = study.rotation === undefined ? deflection.slope : rotation.at;
  const points = upTo(L, study.intervals);
  refuseMovedClamp(
    'deflection',
    points.map((x) => deflection.at(x)),
    [0, study.intervals],
  );
  const steepest = Math.abs(peakOf(points.map((x) => turn(x))));
  return {
    ...{ rigidity, beam, L, EI, tick },
    formulas: keys.flatMap((key, k) =>
      study[key] === undefined ? [] : { key, formula: all[k], isLoad: k < 2 },
    ),
    clamps: [turn(0), turn(L)].map((angle) => (Math.abs(angle) > 0.01 * steepest ? angle : 0)),
    loads:
      study.lineLoad === undefined && study.lineMoment === undefined
        ? undefined
        : (x, t) => [
            (force.at(x * L, t * tick) * L ** 3) / EI,
            (c * moment.at(x * L, t * tick) * L * L) / EI,
          ],
    start(intervals) {
      const places = upTo(L, intervals);
      const turns = places.map((x) => turn(x));
      const curvatures = projectedSlopes(turns);
      return {
        w: places.map((x) => deflection.at(x) / L),
        y: places.flatMap((x, i) => [
          (velocity.at(x) * tick) / L,
          deflection.slope(x),
          rate.at(x) * tick,
          curvatures[i],
          turns[i],
        ]),
      };
    },
  };
}

export interface Grid {
  intervals: number;
  duration: number;
  steps: number;
  iteration: Iteration;
}

/** In SI units, at every step. */
export interface Run {
  grid: Grid;
  time: number[];
  midspan: number[];
  quarter: number[];
  axialForce: number[];
  /** The greatest along the beam. */
  moment: number[];
  energy: number[];
  work: number[];
  sweeps: number[];
  /** The greatest change of the energy less the work, as a share of the greatest energy. */
  drift: number;
  steepest: number;
  snapshots: { time: number; w: number[]; moment: number[] }[];
}

/** Nothing, if the iteration diverges in some step. */
export function run(problem: Problem, grid: Grid, onProgress: (fraction: number) => void): Run | undefined {
  const { beam, L, EI, tick, loads } = problem;
  const { intervals, duration, steps, iteration } = grid;
  const motion = new Vibration(beam, problem.start(intervals), duration / steps / tick, iteration, loads);
  const { y, w } = motion;
  const lists = {
    time: [],
    midspan: [],
    quarter: [],
    axialForce: [],
    moment: [],
    energy: [],
    work: [],
    sweeps: [],
  };
  const found: Run = { grid, ...lists, drift: 0, steepest: 0, snapshots: [] };
  const first = motion.energy().total;
  const points = upTo(1, intervals);
  let [greatest, drift] = [0, 0];
  for (let n = 0; n <= steps; n++) {
    const sweeps = n === 0 ? 0 : motion.advance();
    if (sweeps === undefined) return undefined;
    const [time, { positive, total }] = [(n * duration) / steps, motion.energy()];
    let curvature = 0;
    for (let at = 0; at < y.length; at += FIELDS) {
      if (Math.abs(y[at + PHI]) > Math.abs(curvature)) curvature = y[at + PHI];
      found.steepest = Math.max(found.steepest, Math.abs(y[at + V]));
    }
    greatest = Math.max(greatest, positive);
    drift = Math.max(drift, Math.abs(total - first - motion.work));
    found.time.push(time);
    found.midspan.push(L * valueBetween(points, w, 0.5));
    found.quarter.push(L * valueBetween(points, w, 0.25));
    found.axialForce.push(((beam.b * motion.stretch() - beam.a) * EI) / L ** 2);
    found.moment.push((-EI * curvature) / L);
    found.energy.push((total * EI) / L);
    found.work.push((motion.work * EI) / L);
    found.sweeps.push(sweeps);
    if (!isKept(n, steps, SNAPSHOTS)) continue;
    onProgress(n / steps);
    const moment = Array.from(w, (_, i) => (-EI * y[FIELDS * i + PHI]) / L);
    found.snapshots.push({ time, w: Array.from(w, (value) => L * value), moment });
  }
  return { ...found, drift: greatest > 0 ? drift / greatest : 0 };
}
