/**
 * Reads the diagrams of a frame at the stations of all its bars. Values go straight into one array for each quantity,
 * so that the collector never has to move them.
 */
import type { MemberExtremes } from '../../../src-shared/results/results.ts';
import type { Stations } from '../results/shape.ts';
import type { Bar } from './bar.ts';
import { MOTION, valueIn, type Diagram } from './diagram.ts';
import { intervalsFor, peaksOf, stationsOf, stressRulesOf } from './stations.ts';
import { zeros } from './zeros.ts';

export class Samples implements Stations {
  readonly firstStation: Int32Array;
  /** From the start of the bar. */
  readonly places: Float64Array;
  readonly points: Float64Array;
  readonly ups: Float32Array;
  /** In global axes, and its length. */
  readonly moves: Float64Array;
  readonly deflections: Float64Array;
  /** N, Vy, Vz, T, My and Mz. */
  readonly forces: Float64Array[];
  /** NaN where the section has no shape. */
  readonly normalStresses: Float64Array;
  readonly shearStresses: Float64Array;
  /** For each bar. */
  readonly extremes: MemberExtremes[];
  private readonly before: Set<number> = new Set();
  private readonly section = zeros(6);

  constructor(bars: readonly Bar[], diagrams: readonly Diagram[]) {
    const intervals = intervalsFor(bars.length);
    const places: number[] = [];
    this.firstStation = new Int32Array(bars.length + 1);
    bars.forEach((bar, i) => {
      for (const { x, side } of stationsOf(bar, [diagrams[i]], peaksOf(bar, diagrams[i]), intervals)) {
        if (side < 0) this.before.add(places.length);
        places.push(x);
      }
      this.firstStation[i + 1] = places.length;
    });
    const each = (width: number = 1): Float64Array => new Float64Array(width * places.length);
    this.places = new Float64Array(places);
    this.points = each(3);
    this.ups = new Float32Array(3 * places.length);
    this.moves = each(3);
    this.deflections = each();
    this.forces = this.section.map(() => each());
    this.normalStresses = each();
    this.shearStresses = each();
    this.extremes = bars.map((bar, i) => {
      this.read(bar, diagrams[i], this.firstStation[i], this.firstStation[i + 1]);
      return this.extremesOf(diagrams[i], this.firstStation[i], this.firstStation[i + 1]);
    });
  }

  private read(bar: Bar, diagram: Diagram, from: number, to: number): void {
    const { places, points, ups, moves, forces, section } = this;
    const { start, axes } = bar;
    const { normal, shear } = stressRulesOf(bar);
    for (let s = from; s < to; s++) {
      const x = places[s];
      diagram.forcesAt(x, diagram.jumps.length > 0 && this.before.has(s) ? -1 : 1, section);
      for (let k = 0; k < 6; k++) forces[k][s] = section[k];
      this.normalStresses[s] = normal ? normal(section[0], section[4], section[5]) : NaN;
      this.shearStresses[s] = shear ? shear(section[1], section[2], section[3]) : NaN;
      const piece = diagram.pieceAt(x, 1);
      const u = valueIn(piece, MOTION, x);
      const v = valueIn(piece, MOTION + 1, x);
      const w = valueIn(piece, MOTION + 2, x);
      let square = 0;
      for (let k = 0; k < 3; k++) {
        const move = (moves[3 * s + k] = u * axes[0][k] + v * axes[1][k] + w * axes[2][k]);
        square += move * move;
        points[3 * s + k] = start[k] + axes[0][k] * x;
        ups[3 * s + k] = axes[2][k];
      }
      this.deflections[s] = Math.sqrt(square);
    }
  }

  private extremesOf({ ends }: Diagram, from: number, to: number): MemberExtremes {
    const { places, deflections } = this;
    const min = ends.slice(0, 6);
    const max = ends.slice(0, 6);
    const minAt = zeros(6);
    const maxAt = zeros(6);
    for (let k = 0; k < 6; k++) {
      const values = this.forces[k];
      for (let s = from; s < to; s++) {
        if (values[s] < min[k]) minAt[k] = places[s];
        if (values[s] > max[k]) maxAt[k] = places[s];
        // These pass a NaN on, so that the guard on results sees it.
        min[k] = Math.min(min[k], values[s]);
        max[k] = Math.max(max[k], values[s]);
      }
    }
    let deflection = 0;
    let deflectionAt = 0;
    for (let s = from; s < to; s++) {
      if (deflections[s] > deflection) deflectionAt = places[s];
      deflection = Math.max(deflection, deflections[s]);
    }
    return { min, max, minAt, maxAt, deflection, deflectionAt };
  }
}
