/** The exact modes e^(st) of the cantilever, and the first of them as a history shows it. */
import { bisect } from '../../../../src-shared/bisection.ts';
import {
  abs,
  complex,
  hyperbolic,
  log,
  minus,
  over,
  plus,
  polar,
  scaled,
  sqrt,
  times,
  type Complex,
} from '../../numerics/complex.ts';
import type { Cantilever } from './scheme.ts';

export interface Mode {
  /** The real and imaginary parts of s, the first with its sign turned. */
  decay: number;
  circular: number;
}

export const frequencyOf = ({ circular }: Mode): number => circular / (2 * Math.PI);
export const dampingOf = ({ decay, circular }: Mode): number => decay / Math.hypot(decay, circular);

const I = complex(0, 1);

/** The determinant of the end conditions, with the shear stiffness GA + viscosity · s. */
function determinant({ L, mass, EI, GA, viscosity }: Cantilever, s: Complex): Complex {
  const b = times(s, complex(0, -Math.sqrt((mass * L ** 4) / EI)));
  const shear = over(scaled(b, EI / L ** 2), plus(scaled(s, viscosity), complex(GA)));
  const square = times(shear, shear);
  const wave = sqrt(scaled(times(b, plus(sqrt(plus(square, complex(4))), shear)), 0.5));
  const fading = hyperbolic(over(b, wave), 1);
  // cosh iz = cos z, and sinh iz = i sin z.
  const swinging = hyperbolic(times(wave, I), 1);
  const even = times(plus(square, complex(2)), times(fading.cosh, swinging.cosh));
  const odd = times(times(shear, I), times(fading.sinh, swinging.sinh));
  return plus(plus(even, odd), complex(2));
}

/** The lowest circular frequencies without viscosity. */
export function elasticFrequencies(beam: Cantilever, count: number): number[] {
  const { L, mass, EI, GA } = beam;
  const at = (circular: number): number => determinant({ ...beam, viscosity: 0 }, complex(0, circular)).re;
  const found: number[] = [];
  let low = 0.5 * Math.min(Math.sqrt(EI / mass) / L ** 2, Math.sqrt(GA / mass) / L);
  for (; found.length < count; low *= 1.05) {
    const sign = Math.sign(at(low));
    if (sign * at(1.05 * low) <= 0) found.push(bisect((x) => -sign * at(x), low, 1.05 * low));
  }
  return found;
}

/** By the secant method. Nothing if it strays, or ends on a motion that does not swing. */
function rootNear(beam: Cantilever, guess: Complex): Complex | undefined {
  let [before, s] = [scaled(guess, 1 + 1e-5), guess];
  let valueBefore = determinant(beam, before);
  for (let round = 0; round < 40; round++) {
    const value = determinant(beam, s);
    const change = over(times(value, minus(s, before)), minus(value, valueBefore));
    [before, valueBefore, s] = [s, value, minus(s, change)];
    if (abs(change) < 1e-11 * abs(s))
      return s.im > 1e-3 * abs(s) && abs(minus(s, guess)) < 0.3 * abs(s) ? s : undefined;
  }
  return undefined;
}

const STAGES = 400;

/** Follows a root while the viscosity goes from `first` to the beam's own. */
function followed(beam: Cantilever, circular: number, first: number): Complex | undefined {
  let s: Complex | undefined = complex(0, circular);
  for (let stage = 0; s && stage <= STAGES; stage++)
    s = rootNear({ ...beam, viscosity: first * (beam.viscosity / first) ** (stage / STAGES) }, s);
  return s;
}

/**
 * The first two, as far as they swing. Each is followed from the elastic beam, or where it dies on the way, from
 * the beam that so much viscosity makes rigid in shear.
 */
export function exactModes(beam: Cantilever): Mode[] {
  const rigid = elasticFrequencies({ ...beam, GA: (1e12 * beam.EI) / beam.L ** 2 }, 2);
  const modes: Mode[] = [];
  for (const [k, circular] of elasticFrequencies(beam, 2).entries()) {
    const s =
      followed(beam, circular, Math.min(beam.viscosity, (1e-3 * beam.GA) / circular)) ??
      followed(beam, rigid[k], Math.max(beam.viscosity, (1e5 * beam.EI) / (beam.L ** 2 * rigid[k])));
    if (!s || modes.some((mode) => Math.abs(mode.circular / s.im - 1) < 1e-6)) break;
    modes.push({ decay: -s.re, circular: s.im });
  }
  return modes;
}

/** The periods that a history must span for its mode to be read. */
export const PERIODS_TO_READ = 5;

/**
 * The mode near a circular frequency, from evenly spaced samples. Two like windows, a period apart, are tuned to
 * that frequency, and their outputs differ by the factor e^(s · period).
 */
export function modeIn(samples: readonly number[], spacing: number, near: number): Mode | undefined {
  const period = Math.floor((2 * Math.PI) / (near * spacing));
  const width = (PERIODS_TO_READ - 1) * period;
  if (period < 4 || width + period > samples.length) return undefined;
  const [first, second] = [0, period].map((start) => {
    let sum = complex(0);
    for (let i = 0; i < width; i++) {
      const size = samples[start + i] * Math.sin((Math.PI * i) / width) ** 4;
      sum = plus(sum, polar(size, -near * spacing * (start + i)));
    }
    return sum;
  });
  const shift = scaled(log(over(second, first)), 1 / (period * spacing));
  return Number.isFinite(abs(shift)) ? { decay: -shift.re, circular: near + shift.im } : undefined;
}
