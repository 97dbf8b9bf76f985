/** Values over time in bounded memory: their extremes, and curves that keep every peak. */

/** A trace keeps the least and the greatest value in each of this many stretches. */
const STRETCHES = 600;

/** The least and greatest of each of some values, and when they came. */
export class Bounds {
  readonly min: Float64Array;
  readonly max: Float64Array;
  readonly minTime: Float64Array;
  readonly maxTime: Float64Array;

  constructor(size: number) {
    [this.min, this.max] = [Infinity, -Infinity].map((value) => new Float64Array(size).fill(value));
    [this.minTime, this.maxTime] = [0, 1].map(() => new Float64Array(size));
  }

  add(time: number, values: Float64Array): void {
    const { min, max, minTime, maxTime } = this;
    for (let k = 0; k < values.length; k++) {
      const value = values[k];
      if (value < min[k]) {
        min[k] = value;
        minTime[k] = time;
      }
      if (value > max[k]) {
        max[k] = value;
        maxTime[k] = time;
      }
    }
  }
}

/** Several values over time, thinned so that every peak stays. */
export class Traces {
  private readonly stretches: Bounds[] = [];
  private readonly stride: number;
  private count = 0;

  constructor(steps: number) {
    this.stride = Math.ceil(steps / STRETCHES);
  }

  add(time: number, values: Float64Array): void {
    this.addWithin(time, values);
    this.count++;
  }

  /** On the way to the end of the next step. */
  addWithin(time: number, values: Float64Array): void {
    const index = Math.ceil(this.count / this.stride);
    (this.stretches[index] ??= new Bounds(values.length)).add(time, values);
  }

  points(k: number): { x: number[]; y: number[] } {
    const [x, y]: number[][] = [[], []];
    for (const { min, max, minTime, maxTime } of this.stretches) {
      const ends = [
        [minTime[k], min[k]],
        [maxTime[k], max[k]],
      ].sort((a, b) => a[0] - b[0]);
      for (const [time, value] of ends[0][0] === ends[1][0] ? ends.slice(1) : ends) {
        x.push(time);
        y.push(value);
      }
    }
    return { x, y };
  }
}
