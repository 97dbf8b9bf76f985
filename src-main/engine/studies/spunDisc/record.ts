/** Runs the scheme on a disc, and keeps its stresses in polar components. */
import { AnalysisFailure } from '../../analyses/context.ts';
import { hannWeights } from '../../numerics/spectrum.ts';
import { isKept } from '../histories.ts';
import { rounded } from '../inputs.ts';
import { steadyStress } from './closedForm.ts';
import type { Disc } from './disc.ts';
import { FIELDS, Waves, XX, XY, YY, type Stepping } from './scheme.ts';

export const STRESSES = ['hoop', 'radial', 'shear'] as const;
export type Stresses<Values> = Record<(typeof STRESSES)[number], Values>;

export interface Recording {
  /** Evenly spaced. */
  time: number[];
  sensors: Stresses<number[]>[];
  /** At each point, over time under a Hann window. */
  mean: Stresses<Float64Array>;
  frames: (Stresses<Float32Array> & { time: number })[];
  /** The greatest hoop stress. */
  peak: { value: number; point: number; time: number };
}

export interface Plan {
  steps: number;
  samples: number;
  frames: number;
  /** Points of the grid. */
  sensors: readonly number[];
}

/** A stress this many times the steady one is no wave, but a growing error. */
const RUNAWAY = 1e3;

const each = <Values>(make: (key: keyof Stresses<unknown>) => Values): Stresses<Values> => ({
  hoop: make('hoop'),
  radial: make('radial'),
  shear: make('shear'),
});

function resolve({ x, y }: Disc, q: Float64Array, { hoop, radial, shear }: Stresses<Float64Array>): void {
  for (let n = 0, at = 0; n < x.length; n++, at += FIELDS) {
    const square = x[n] * x[n] + y[n] * y[n];
    const cos = (x[n] * x[n] - y[n] * y[n]) / square;
    const sin = (2 * x[n] * y[n]) / square;
    const half = (q[at + XX] - q[at + YY]) / 2;
    radial[n] = q[at + YY] + half + half * cos + q[at + XY] * sin;
    hoop[n] = q[at + XX] + q[at + YY] - radial[n];
    shear[n] = q[at + XY] * cos - half * sin;
  }
}

export function record(
  disc: Disc,
  stepping: Stepping,
  plan: Plan,
  onProgress: (fraction: number) => void,
): Recording {
  const waves = new Waves(disc, stepping);
  const stride = Math.max(1, Math.floor(plan.steps / plan.samples));
  const weights = hannWeights(Math.floor(plan.steps / stride) + 1);
  const now = each(() => new Float64Array(disc.x.length));
  const found: Recording = {
    time: [],
    sensors: plan.sensors.map(() => each((): number[] => [])),
    mean: each(() => new Float64Array(disc.x.length)),
    frames: [],
    peak: { value: 0, point: 0, time: 0 },
  };
  const bound = RUNAWAY * steadyStress(disc.ring, stepping.spin, disc.ring.a).hoop;
  weights.forEach((weight, sample) => {
    for (let k = 0; sample > 0 && k < stride; k++) waves.advance();
    const time = sample * stride * stepping.step;
    resolve(disc, waves.present, now);
    found.time.push(time);
    for (const key of STRESSES) {
      const [values, mean] = [now[key], found.mean[key]];
      for (let n = 0; n < values.length; n++) mean[n] += weight * values[n];
      plan.sensors.forEach((point, k) => found.sensors[k][key].push(values[point]));
    }
    for (let point = 0; point < now.hoop.length; point++) {
      const value = now.hoop[point];
      // Of points that are equal but for rounding, the first is named.
      if (!(Math.abs(value) <= Math.abs(found.peak.value) * (1 + 1e-9))) found.peak = { value, point, time };
    }
    if (!(Math.abs(found.peak.value) < bound)) {
      throw new AnalysisFailure(
        `The stresses grow without bound after ${rounded(time)} s. Use a step of ${rounded(stepping.step / 2)} s.`,
      );
    }
    if (isKept(sample, weights.length - 1, plan.frames))
      found.frames.push({ time, ...each((key) => Float32Array.from(now[key])) });
    onProgress(sample / weights.length);
  });
  return found;
}
