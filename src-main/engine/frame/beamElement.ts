/**
 * A stretch of a beam or bar for buckling and vibration. Sections stay plane, are free to warp, and have their
 * shear centre at the centroid. Each release or end spring is an unknown of the element's own.
 *
 * The geometric stiffness is the second-order part of the work of the section forces, with the rotation vector θ
 * as the measure of turning, so that moments stay in balance at joints between members at an angle:
 *   ½ N (v′² + w′² + r² θx′²) + Vy θx (w′ + ½ θy) − Vz θx (v′ − ½ θz) − ½ m · (θ × θ′).
 * Here m = (T, My, Mz) and r is the polar radius of gyration. As in classical stability theory, terms in the
 * axial strain are left out, and shear deformation follows Engesser.
 */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import { cross } from '../../../src-shared/geometry/vector.ts';
import { isReleased, type Bar } from './bar.ts';
import { armStiffness, type AddedMass, type Element, type MemberStress } from './element.ts';
import { gaussRule, RATE, ShapeFunctions, type Bubbles } from './shapeFunctions.ts';
import { zeros } from './zeros.ts';

/** EA, GAy, GAz, GJ, EIy, EIz; 0 for a strain that the member does not have. */
export function rigiditiesOf(bar: Bar): number[] {
  const rigidities = bar.compliance.map((compliance) => compliance && 1 / compliance);
  return rigidities.with(3, bar.isBeam && !bar.outOfPlane[3] ? bar.rigidity.GJ() : 0);
}

/** (Iy + Iz) / A, where the member can twist. */
export const polarRadiusSquared = ([EA, , , GJ, EIy, EIz]: readonly number[]): number =>
  GJ && (EIy + EIz) / EA;

/**
 * Whether the section is thin-walled and open. Compression softens such a section in torsion about as much as
 * warping stiffens it. With warping ignored, the r² term alone would make ordinary steel columns twist far below
 * their Euler load, so both are left out together.
 */
export function isOpenSection({ rigidity: { section } }: Bar): boolean {
  if (section.shape !== 'general') return section.shape === 'I';
  return (section.J ?? 0) < 0.02 * ((section.Iy ?? 0) + (section.Iz ?? 0));
}

/** Adds factor · (p qᵀ + q pᵀ), the matrix of the energy factor · p · q. */
function addProduct(matrix: Float64Array, factor: number, p: readonly number[], q: readonly number[]): void {
  if (factor === 0) return;
  const size = p.length;
  for (let i = 0; i < size; i++) {
    if (p[i] === 0) continue;
    for (let j = 0; j < size; j++) {
      if (q[j] === 0) continue;
      const term = factor * p[i] * q[j];
      matrix[size * i + j] += term;
      matrix[size * j + i] += term;
    }
  }
}

function inner(row: readonly number[], values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < row.length; i++) sum += row[i] * values[i];
  return sum;
}

const strainsOf = (rows: number[][]): number[][] => [
  rows[RATE],
  rows[RATE + 1].map((value, i) => value - rows[5][i]),
  rows[RATE + 2].map((value, i) => value + rows[4][i]),
  ...rows.slice(RATE + 3),
];

const CYCLE = [
  [0, 1, 2],
  [1, 2, 0],
  [2, 0, 1],
] as const;

export class BeamElement implements Element {
  readonly nodes: readonly [number, number];
  readonly own: number;
  readonly from: number;
  readonly to: number;
  private readonly bar: Bar;
  private readonly shapes: ShapeFunctions;
  private readonly rigidities: number[];
  /** Whether each of its ends is an end of the member. */
  private readonly outer: [boolean, boolean];
  /** The connections that can give, as 6 · end + direction. Their unknowns come first among its own. */
  private readonly slips: number[] = [];
  /** A beam that is released in torsion at both ends is taken to sit in forks, which do not turn. */
  private readonly forked: boolean;

  constructor(
    bar: Bar,
    nodes: readonly [number, number],
    from: number,
    to: number,
    bubbles: Bubbles,
    plane: boolean,
  ) {
    this.bar = bar;
    this.nodes = nodes;
    this.from = from;
    this.to = to;
    this.shapes = new ShapeFunctions(bar, to - from, bubbles, plane);
    this.rigidities = rigiditiesOf(bar);
    this.outer = [from === 0, to === bar.length];
    this.forked = isReleased(bar, 0, 3) && isReleased(bar, 1, 3);
    bar.endFlexibility.forEach((flexibility, i) => {
      const k = i % 6;
      const absent = bar.outOfPlane[k] || (k === 3 && this.forked) || (k > 0 && !bar.isBeam);
      if (flexibility > 0 && this.outer[i < 6 ? 0 : 1] && !absent) this.slips.push(i);
    });
    this.own = this.slips.length + this.shapes.count - 12;
  }

  stiffness(): Float64Array {
    const local = this.emptyLocal();
    this.integrate(this.from, this.to, (rows, weight) => {
      strainsOf(rows).forEach((row, k) => addProduct(local, (weight * this.rigidities[k]) / 2, row, row));
    });
    const matrix = this.toElement(local);
    this.slips.forEach(
      (slip, j) => (matrix[(12 + j) * (13 + this.own)] += 1 / this.bar.endFlexibility[slip]),
    );
    return matrix;
  }

  mass(added?: AddedMass): Float64Array {
    const local = this.emptyLocal();
    const translate = (rows: number[][], mass: number): void => {
      for (let k = 0; k < 3; k++) addProduct(local, mass / 2, rows[k], rows[k]);
    };
    const perLength = this.bar.rigidity.massPerLength();
    const [EA, , , , EIy, EIz] = this.rigidities;
    const rotary = this.bar.member.shear ? 1 / EA : 0;
    const radiiSquared = [polarRadiusSquared(this.rigidities), rotary * EIy, rotary * EIz];
    this.integrate(this.from, this.to, (rows, weight) => {
      translate(rows, weight * perLength);
      radiiSquared.forEach((square, k) =>
        addProduct(local, (weight * perLength * square) / 2, rows[3 + k], rows[3 + k]),
      );
    });
    for (const { from, to, start, end } of added?.spans ?? []) {
      this.integrate(from, to, (rows, weight, x) =>
        translate(rows, weight * (start + ((end - start) * (x - from)) / (to - from))),
      );
    }
    for (const { x, mass } of added?.points ?? []) {
      if (x >= this.from && (x < this.to || this.outer[1])) translate(this.rowsAt(x), mass);
    }
    return this.toElement(local);
  }

  geometric(stress: MemberStress): Float64Array {
    const local = this.emptyLocal();
    const polar = isOpenSection(this.bar) ? 0 : polarRadiusSquared(this.rigidities);
    const addAt = (rows: number[][], weight: number, x: number): void => {
      const [N, Vy, Vz, ...moments] = stress.at(x).map((force) => weight * force);
      addProduct(local, N / 2, rows[RATE + 1], rows[RATE + 1]);
      addProduct(local, N / 2, rows[RATE + 2], rows[RATE + 2]);
      addProduct(local, (N * polar) / 2, rows[RATE + 3], rows[RATE + 3]);
      addProduct(local, Vy, rows[3], rows[RATE + 2]);
      addProduct(local, Vy / 2, rows[3], rows[4]);
      addProduct(local, -Vz, rows[3], rows[RATE + 1]);
      addProduct(local, Vz / 2, rows[3], rows[5]);
      for (const [i, j, k] of CYCLE) {
        addProduct(local, -moments[i] / 2, rows[3 + j], rows[RATE + 3 + k]);
        addProduct(local, moments[i] / 2, rows[3 + k], rows[RATE + 3 + j]);
      }
    };
    stress.breaks.forEach((to, i) => i > 0 && this.integrate(stress.breaks[i - 1], to, addAt, 1));
    const matrix = this.toElement(local);
    this.addConnections(matrix, stress.ends);
    return matrix;
  }

  strainEnergy(motion: Float64Array): number {
    const local = this.localMap().map((row) => inner(row, motion));
    let twice = this.slips.reduce(
      (sum, slip, j) => sum + motion[12 + j] ** 2 / this.bar.endFlexibility[slip],
      0,
    );
    this.integrate(this.from, this.to, (rows, weight) => {
      strainsOf(rows).forEach((row, k) => (twice += weight * this.rigidities[k] * inner(row, local) ** 2));
    });
    return twice / 2;
  }

  motionsAt(places: readonly number[], motions: readonly Float64Array[]): number[][][] {
    const map = this.localMap();
    const shapes = places.map((x) => this.rowsAt(x).slice(0, 6));
    return motions.map((motion) => {
      const local = map.map((row) => inner(row, motion));
      return shapes.map((rows) => rows.map((row) => inner(row, local)));
    });
  }

  /** The second-order work of the end forces as offsets swing, and as connections give while their node turns. */
  private addConnections(matrix: Float64Array, ends: readonly number[]): void {
    const { axes, offsets } = this.bar;
    const size = 12 + this.own;
    offsets.forEach((offset, end) => {
      if (!offset || !this.outer[end]) return;
      const corner = (6 * end + 3) * (size + 1);
      armStiffness(offset, toGlobal(axes, ends, 6 * end)).forEach((value, n) => {
        matrix[corner + size * Math.floor(n / 3) + (n % 3)] += end === 0 ? value : -value;
      });
    });
    this.slips.forEach((slip, j) => {
      // force · (θ × slip) for a translation, and half of moment · (θ × slip) for a rotation.
      const [end, first] = [slip < 6 ? 0 : 1, slip - (slip % 3)];
      const [, next, last] = CYCLE[slip % 3];
      const lever = [0, 0, 0].with(next, -ends[first + last]).with(last, ends[first + next]);
      toGlobal(axes, lever).forEach((value, k) => {
        const term = (end === 0 ? -1 : 1) * (slip % 6 < 3 ? 1 : 0.5) * value;
        matrix[size * (6 * end + 3 + k) + 12 + j] += term;
        matrix[size * (12 + j) + 6 * end + 3 + k] += term;
      });
    });
  }

  private rowsAt(x: number): number[][] {
    return this.shapes.at((x - this.from) / (this.to - this.from));
  }

  /** Over as much of the range as lies in the element. */
  private integrate(
    from: number,
    to: number,
    visit: (rows: number[][], weight: number, x: number) => void,
    more: number = 0,
  ): void {
    const start = Math.max(from, this.from);
    const length = Math.min(to, this.to) - start;
    if (length <= 0) return;
    for (const [place, weight] of gaussRule(this.shapes.degree + 1 + more)) {
      const x = start + place * length;
      visit(this.rowsAt(x), weight * length, x);
    }
  }

  private emptyLocal(): Float64Array {
    return new Float64Array(this.shapes.count ** 2);
  }

  /** The amount of each shape function under each unknown of the element. */
  private localMap(): number[][] {
    const { bar, slips } = this;
    const map: number[][] = [];
    for (let i = 0; i < this.shapes.count; i++) map.push(zeros(12 + this.own));
    for (let end = 0; end < 2; end++) {
      const offset = this.outer[end] && bar.offsets[end];
      bar.axes.forEach((axis, k) => {
        const [move, turn] = [map[6 * end + k], map[6 * end + 3 + k]];
        for (let j = 0; j < 3; j++) move[6 * end + j] = turn[6 * end + 3 + j] = axis[j];
        if (offset) cross(offset, axis).forEach((swing, j) => (move[6 * end + 3 + j] = swing));
      });
      if (this.forked && this.outer[end]) map[6 * end + 3].fill(0);
    }
    slips.forEach((slip, j) => (map[slip][12 + j] = 1));
    for (let i = 12; i < map.length; i++) map[i][slips.length + i] = 1;
    return map;
  }

  private toElement(local: Float64Array): Float64Array {
    const map = this.localMap();
    const [count, size] = [map.length, 12 + this.own];
    const [half, matrix] = [new Float64Array(size * count), new Float64Array(size * size)];
    for (let i = 0; i < count; i++) {
      for (let a = 0; a < size; a++) {
        if (map[i][a] !== 0)
          for (let j = 0; j < count; j++) half[count * a + j] += map[i][a] * local[count * i + j];
      }
    }
    for (let j = 0; j < count; j++) {
      for (let b = 0; b < size; b++) {
        if (map[j][b] !== 0)
          for (let a = 0; a < size; a++) matrix[size * a + b] += half[count * a + j] * map[j][b];
      }
    }
    return matrix;
  }
}
