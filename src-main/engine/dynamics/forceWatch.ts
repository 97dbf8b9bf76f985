/**
 * Finds member forces that the steps do not follow. The balance of energy cannot: a stiff member takes a great force
 * with next to no energy.
 */
import { greatestSize } from '../../../src-shared/results/samples.ts';
import type { Frame } from '../frame/frame.ts';
import type { Assembly } from '../structure/assembly.ts';
import type { Bounds } from './traces.ts';

/** Of a typical member's length: the arm at which an axial force counts as a moment. It is about that of a section. */
const ARM = 0.02;
/** Of the greatest force: the root mean square of a swing from step to step, and a peak that the steps have missed. */
const [SWINGING, MISSED] = [0.1, 0.2];
/** Of the greatest EA: a smaller axial force may be rounding. */
const ROUNDED = 1e-10;
/** Of N, My and Mz among the six forces. */
const COMPONENTS = [0, 4, 5];

export const noiseOf = ({ bars }: Frame): number =>
  ROUNDED * bars.reduce((most, { rigidity }) => Math.max(most, rigidity.EA), 0);

export class ForceWatch {
  private readonly weights: number[];
  private readonly barAt: (station: number) => string;
  /** Of the last two steps. */
  private before: Float64Array[] = [];
  private squares: Float64Array | undefined;
  private steps = 0;
  private greatest: number;

  constructor(frame: Frame, { parts }: Assembly, firstStation: Int32Array) {
    this.weights = [ARM * frame.typicalLength, 0, 0, 0, 1, 1];
    this.greatest = this.weights[0] * noiseOf(frame);
    this.barAt = (station) => parts[firstStation.findLastIndex((first) => first <= station)].id;
  }

  /** Six for each station, at the end of one of the user's steps. It keeps the array. */
  add(forces: Float64Array): void {
    const [last = forces, earlier = last] = this.before;
    const squares = (this.squares ??= new Float64Array(forces.length));
    for (const component of COMPONENTS) {
      const weight = this.weights[component];
      for (let k = component; k < forces.length; k += 6) {
        // That is the amplitude of a force that turns round at every step.
        squares[k] += ((weight * (forces[k] - 2 * last[k] + earlier[k])) / 4) ** 2;
        this.greatest = Math.max(this.greatest, weight * Math.abs(forces[k]));
      }
    }
    this.before = [forces, last];
    this.steps++;
  }

  /** The member whose force is much greater within a step than any is at the end of one. `bounds` take in both. */
  missed({ min, max }: Bounds): string | undefined {
    const peaks = max.map((most, k) => this.weights[k % 6] * Math.max(most, -min[k]));
    return this.worstOf(peaks, this.greatest / (1 - MISSED));
  }

  /** The member whose force swings from step to step by much of the greatest. */
  swinging(): string | undefined {
    return this.squares && this.worstOf(this.squares, this.steps * (SWINGING * this.greatest) ** 2);
  }

  private worstOf(values: Float64Array, limit: number): string | undefined {
    const most = greatestSize(values);
    return most > limit ? this.barAt(Math.floor(values.indexOf(most) / 6)) : undefined;
  }
}
