/** From the keys of a time history to the state, mass, damping and steps of its run. */
import { LIMITS } from '../../../src-shared/limits.ts';
import type { Transient } from '../../../src-shared/model/transient.ts';
import { AnalysisFailure, type AnalysisContext } from '../analyses/context.ts';
import { velocitiesOf } from '../analyses/history.ts';
import type { Frame } from '../frame/frame.ts';
import { carriedMass } from '../frame/mass.ts';
import { addScaled } from '../linalg/vectors.ts';
import { onFrame } from '../structure/modelLoads.ts';
import type { Stage } from '../structure/stage.ts';
import type { Body, Rayleigh } from './body.ts';
import { packed } from './coordinates.ts';
import { growingTimes } from './growingSteps.ts';
import { inertiaOf, type Inertia, type MassForm } from './inertia.ts';
import { givenVelocities } from './initialVelocities.ts';
import { LargeMotion } from './largeMotion.ts';
import { SmallMotion } from './smallMotion.ts';
import type { System } from './system.ts';

export interface Steps {
  count: number;
  /** At the end of a step, and of that step. Step 0 is the start. */
  timeOf(index: number): number;
  lengthOf(index: number): number;
}

/** Equal steps run to the first that reaches the duration. Growing ones end on it, and on each landmark. */
export function stepsOf(analysis: Transient, landmarks: readonly number[] = []): Steps {
  const { duration, step, growth = 1 } = analysis;
  const exact =
    growth === 1 ? duration / step : Math.log1p(((growth - 1) * duration) / step) / Math.log(growth);
  const times =
    growth > 1 && exact < LIMITS.timeSteps ? growingTimes(analysis, landmarks, LIMITS.timeSteps) : undefined;
  const count = times ? times.length - 1 : Math.max(1, Math.ceil(exact * (1 - 1e-10)));
  if (count > LIMITS.timeSteps) {
    throw new AnalysisFailure(
      `The duration takes ${count.toPrecision(2)} steps, and the limit is ${LIMITS.timeSteps}. Lengthen the step, or shorten the duration.`,
    );
  }
  if (!times)
    return {
      count,
      timeOf: (index) => Number((index * step).toPrecision(15)),
      lengthOf: (index) => index && step,
    };
  const timeOf = (index: number): number => times[index];
  return { count, timeOf, lengthOf: (index) => index && timeOf(index) - timeOf(index - 1) };
}

export function rayleighOf({ damping }: Transient): Rayleigh {
  if (damping?.type !== 'rayleigh') return damping ?? { mass: 0, stiffness: 0 };
  const [low, high] = damping.frequencies.map((frequency) => 2 * Math.PI * frequency);
  const stiffness = (2 * damping.ratio) / (low + high);
  return { mass: stiffness * low * high, stiffness };
}

/** Without a `form`, there is none. */
export function massOf(
  frame: Frame,
  stage: Stage,
  analysis: Transient,
  form: MassForm | undefined,
  warn: AnalysisContext['warn'],
): Inertia {
  if (!form) return { groups: [] };
  const carried = carriedMass(frame, analysis, warn, (loads) => {
    if (loads.some(({ load }) => load.type === 'pressure'))
      throw new AnalysisFailure('A pressure cannot be a mass.');
    return onFrame(frame, loads, stage.assembly);
  });
  // In small motion the two consistent forms are one, and this is the very matrix of the modes.
  return inertiaOf(
    stage,
    frame,
    carried,
    analysis.geometry === 'linear' && form === 'consistent' ? 'corotated' : form,
  );
}

/** With its initial velocities. `previous` is the state that it comes after. */
export function systemOf(
  body: Body,
  analysis: Transient,
  previous: unknown,
  warn: AnalysisContext['warn'],
): System {
  const { excitation, coordinates, structure } = body;
  const linear = analysis.geometry === 'linear';
  const rates = packed(structure);
  rates.forces.fill(1);
  if (
    body.inertia.groups.length > 0 &&
    !body.writeMinusMomenta(rates, packed(structure)).forces.some(Boolean)
  )
    throw new AnalysisFailure('The structure has no mass. Give its materials a density, or add masses.');
  if (
    linear &&
    excitation.signals.some(({ load, before }) => before !== 0 && load?.group.conservative === false)
  )
    warn(
      'Some loads have no potential. Small motion uses only the symmetric part of their stiffness, which cannot show flutter.',
    );

  const wanted = givenVelocities(body, analysis.initialVelocities);
  addScaled(wanted.all, 1, velocitiesOf(previous) ?? new Float64Array(wanted.all.length));
  if (wanted.all.some(Boolean) && body.inertia.groups.length > 0) {
    // Hinges and slides move against what the supports give.
    const none = new Float64Array(coordinates.size);
    excitation.setTime(0, 0, 0);
    body.setRates(none, none);
    addScaled(wanted.all, -1, body.velocities.all);
  } else wanted.all.fill(0);
  const velocity = coordinates.project(wanted);
  const system = linear ? new SmallMotion(body) : new LargeMotion(body);
  system.velocity.set(velocity);
  const idle = excitation.signals.length === 0 && !velocity.some(Boolean);
  if (idle && analysis.after === undefined)
    warn('There is no load, ground acceleration or initial velocity.');
  return system;
}
