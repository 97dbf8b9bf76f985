/** From the keys of a spin-up to its blade and its drive, and the runs of one modal model. */
import { compileFormula } from '../../../../src-shared/formula/formula.ts';
import type { Model } from '../../../../src-shared/model/model.ts';
import type { StudyOf } from '../../../../src-shared/model/studies.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { roundStep } from '../../dynamics/timeFunctions.ts';
import type { Rigidity } from '../../materials/rigidity.ts';
import { denseModes } from '../../numerics/pencil.ts';
import { atRest, balance, integrateInTime, type Motion } from '../../numerics/trapezoidal.ts';
import { densityOf, refuseLongRun, rigidityOfStudy, rounded, stepsIn, upTo } from '../inputs.ts';
import type { StudiedBeam } from '../studiedBeam.ts';
import { ModalBlade, type Blade, type ModalModel } from './equations.ts';
import type { Drive } from './fullSolution.ts';

type Study = StudyOf<'spinUp'>;

const DEFAULTS: StudiedBeam = {
  length: 10,
  material: { id: 'Alloy', E: 70e9, G: 27e9, density: 3000 },
  section: { id: 'Boom', shape: 'general', A: 4e-4, Iy: 2e-7, Iz: 2e-7, J: 4e-7 },
};
/** Steps times elements. */
const MOST_WORK = 1e6;
const STEPS_IN_PERIOD = 100;
/** The first root of cos x cosh x = −1, squared. */
const CANTILEVER = 3.516015;

export interface Problem {
  blade: Blade;
  drive: Drive;
  rigidity: Rigidity;
  /** The shorter of a turn at the greatest speed and the first period in the plane of the spin. */
  period: number;
}

/** The paper's Eq. 39, or the user's formula. */
function lawOf({ hubAngle, speed, rampTime, duration }: Study): { law: string; duration: number } {
  if (hubAngle === undefined) {
    const [w, T] = [speed ?? 6, rampTime ?? 15];
    const ramp = `min(t, ${T})^2/2 + (${T}/(2*pi))^2*(cos(2*pi*min(t, ${T})/${T}) - 1)`;
    return { law: `${w}*((${ramp})/${T} + max(t - ${T}, 0))`, duration: duration ?? (4 * T) / 3 };
  }
  if (speed !== undefined || rampTime !== undefined)
    throw new AnalysisFailure('"hubAngle" takes the place of "speed" and "rampTime". Remove them, or it.');
  if (duration === undefined) throw new AnalysisFailure('A "hubAngle" needs a "duration".');
  return { law: hubAngle, duration };
}

export function problemOf(model: Model, study: Study): Problem {
  const { L, rigidity } = rigidityOfStudy(model, study, DEFAULTS);
  densityOf(rigidity.material);
  const { hubRadius, gravity, divisions: elements, bendingModes } = study;
  if (bendingModes > 2 * elements)
    throw new AnalysisFailure(
      `${bendingModes} bending modes need ${Math.ceil(bendingModes / 2)} elements or more.`,
    );
  const { law, duration } = lawOf(study);
  const [formula, point] = [compileFormula(law, ['t'], model.parameters), new Float64Array(1)];
  const given = (time: number): number => {
    const value = formula.value(point.fill(time));
    if (Number.isFinite(value)) return value;
    throw new AnalysisFailure(`The formula of "hubAngle" has no value at ${rounded(time)} s.`);
  };
  const first = given(0);
  const ratesAt = (time: number, gap: number): [number, number] => {
    const middle = Math.max(time, gap);
    const [behind, here, ahead] = [given(middle - gap), given(middle), given(middle + gap)];
    const change = (ahead - 2 * here + behind) / gap ** 2;
    return [(ahead - behind) / (2 * gap) - (middle - time) * change, change];
  };
  const [EI, massPerLength] = [[rigidity.EIz(), rigidity.EIy()] as Blade['EI'], rigidity.massPerLength()];
  const fastest = Math.max(
    (CANTILEVER / L ** 2) * Math.sqrt(EI[0] / massPerLength),
    ...upTo(duration, 997).map((time) => Math.abs(ratesAt(time, 1e-5 * duration)[0])),
  );
  const period = (2 * Math.PI) / fastest;
  const step = study.step ?? roundStep(Math.min(period, duration / 2) / STEPS_IN_PERIOD);
  refuseLongRun(duration, step, MOST_WORK / Math.max(10, elements), 'or a longer step');
  const steps = stepsIn(duration, step);
  // Differences over the step give a kink in the law its whole impulse.
  let known = { time: 0, rates: ratesAt(0, (0.01 * duration) / steps) };
  const atStart = known;
  const spinAt = (time: number): [number, number] => {
    if (time !== known.time) known = time === 0 ? atStart : { time, rates: ratesAt(time, duration / steps) };
    return known.rates;
  };
  return {
    blade: { L, hubRadius, EA: rigidity.EA, EI, massPerLength, gravity, elements, bendingModes, spinAt },
    drive: {
      angle: `(${law}) - (${first})`,
      angleAt: (time) => given(time) - first,
      parameters: model.parameters,
      duration,
      steps,
    },
    rigidity,
    period,
  };
}

export function modelsOf({ models, divisions: elements }: Study): ModalModel[] {
  const found = new Map<string, ModalModel>();
  for (const { stiffening, axialModes: given } of models) {
    const usual = { linear: 0, nonlinear: Math.min(2, elements), quartic: elements, foreshortening: 0 };
    const axialModes = given ?? usual[stiffening];
    if (axialModes > elements)
      throw new AnalysisFailure(
        `${axialModes} axial modes need as many elements, and there are ${elements}.`,
      );
    if (axialModes === 0 && usual[stiffening] > 0)
      throw new AnalysisFailure(
        `The ${stiffening} model takes its stiffening from axial modes. Give it some.`,
      );
    found.set(stiffening + axialModes, { stiffening, axialModes });
  }
  return [...found.values()];
}

function steady(blade: Blade, model: ModalModel, speed: number): { still: ModalBlade; motion?: Motion } {
  const still = new ModalBlade({ ...blade, spinAt: () => [speed, 0] }, model);
  const motion = atRest(still.scales.length);
  return { still, motion: balance(still, motion, [1, 0, 0]) && motion };
}

/** The tip at each step, for as long as there is a balance and the tip has moved by less than the length. */
export function tipHistory(
  { blade, drive }: Problem,
  model: ModalModel,
  onProgress: (fraction: number) => void,
): number[][] {
  const { motion } = steady(blade, model, 0);
  const equations = new ModalBlade(blade, model);
  const tips: number[][] = [];
  if (!motion) return tips;
  integrateInTime(equations, motion, drive.duration, drive.steps, (index) => {
    onProgress(index / drive.steps);
    const tip = equations.tipOf(motion.q);
    return Math.hypot(...tip) < blade.L && tips.push(tip) > 0;
  });
  return tips;
}

/** The first in the plane of the spin and out of it, in Hz, without gravity. Zero where the blade is unstable. */
export function frequenciesAt(blade: Blade, model: ModalModel, speed: number): number[] {
  const { still, motion } = steady({ ...blade, gravity: 0 }, model, speed);
  if (!motion) return [0, 0];
  const [n, size] = [blade.bendingModes, still.scales.length];
  const matrices = [still.matrix(motion, [1, 0, 0]), still.matrix(motion, [0, 0, 1])];
  return [0, n].map((first) => {
    const [K, M] = matrices.map((matrix) =>
      new Float64Array(n * n).map((_, k) => matrix[(first + Math.floor(k / n)) * size + first + (k % n)]),
    );
    return Math.sqrt(Math.max(0, denseModes(K, M, n).values[0])) / (2 * Math.PI);
  });
}
