/** The factors of loads over time. */
import { countUpTo } from '../bisection.ts';
import { compileFormula } from '../formula/formula.ts';
import type { TimeFunction } from './timeFunctions.ts';

export interface Course {
  /** At a jump it is the mean of both sides, which keeps the impulse, but at the start it is the later side. */
  at(time: number): number;
  /** Times that no sampling should miss. */
  landmarks: readonly number[];
}

/** Times this close, as a share of their size, are one. Steps add up with rounding errors. */
const SAME = 1e-12;

function tableOf(points: readonly (readonly [number, number])[]): Course {
  const timeOf = (index: number): number => points[index][0];
  const after = (time: number): number => countUpTo(points.length, timeOf, time);
  const at = (time: number): number => {
    const next = after(time * (1 + SAME));
    if (next === 0) return points[0][1];
    const last = points[next - 1];
    if (time > 0 && next > 1 && points[next - 2][0] >= time * (1 - SAME))
      return (points[after(time * (1 - 2 * SAME))][1] + last[1]) / 2;
    if (next === points.length) return last[1];
    return last[1] + ((time - last[0]) * (points[next][1] - last[1])) / (points[next][0] - last[0]);
  };
  return { at, landmarks: points.map(([time]) => time) };
}

/** The mean of each window. The rest of it is one wave of a cosine. */
const WINDOWS = { hann: 0.5, hamming: 0.54, none: 1 };

export function courseOf(time: TimeFunction | undefined, parameters: Record<string, number>): Course {
  switch (time?.type) {
    case undefined:
      return { at: () => 1, landmarks: [] };
    case 'table':
      return tableOf(time.points.toSorted((a, b) => a[0] - b[0]));
    case 'record': {
      const { start, interval, values } = time;
      const points = values.map((value, k) => [start + k * interval, value] as const);
      return tableOf([[start, 0], ...points, [points[points.length - 1][0], 0]]);
    }
    case 'formula': {
      const [formula, point] = [compileFormula(time.f, ['t'], parameters), new Float64Array(1)];
      return { at: (t) => formula.value(point.fill(t)), landmarks: [] };
    }
    case 'toneBurst': {
      const { frequency, cycles, window, start } = time;
      const mean = WINDOWS[window];
      const at = (t: number): number => {
        const phase = 2 * Math.PI * frequency * (t - start);
        if (phase < 0 || phase > 2 * Math.PI * cycles) return 0;
        return Math.sin(phase) * (mean - (1 - mean) * Math.cos(phase / cycles));
      };
      const count = Math.ceil(13.7 * cycles);
      return {
        at,
        landmarks: Array.from({ length: count + 1 }, (_, k) => start + (k * cycles) / count / frequency),
      };
    }
  }
}
