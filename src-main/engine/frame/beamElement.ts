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
import { ElementMap } from './elementMap.ts';
import {
  gaussRule,
  RATE,
  SHEAR_STRAIN,
  ShapeLibrary,
  type Bubbles,
  type ShapeFunctions,
} from './shapeFunctions.ts';
import { zeros } from './zeros.ts';

/** EA, GAy, GAz, GJ, EIy, EIz; 0 for a strain that the member does not have. */
export function rigiditiesOf(bar: Bar): number[] {
  const rigidities = bar.compliance.map((compliance) => compliance && 1 / compliance);
  const twists = bar.isBeam && !bar.outOfPlane[3] && bar.member.element !== 'barChain';
  return rigidities.with(3, twists ? bar.rigidity.GJ() : 0);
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

/** Adds the energy factor · p · q, for two rows of a sample. */
function addProduct(
  energy: number[],
  shapes: ShapeFunctions,
  rows: readonly number[],
  factor: number,
  p: number,
  q: number,
): void {
  if (factor === 0) return;
  const { count } = shapes;
  const left = shapes.columnsOf(p);
  const right = shapes.columnsOf(q);
  for (let a = 0; a < left.length; a++) {
    const term = factor * rows[count * p + left[a]];
    const at = count * left[a];
    for (let b = 0; b < right.length; b++) energy[at + right[b]] += term * rows[count * q + right[b]];
  }
}

/** A row of a sample, with these amounts of the shape functions. */
function valueOf(
  shapes: ShapeFunctions,
  rows: readonly number[],
  row: number,
  amounts: readonly number[],
): number {
  const columns = shapes.columnsOf(row);
  let sum = 0;
  for (let a = 0; a < columns.length; a++) sum += rows[shapes.count * row + columns[a]] * amounts[columns[a]];
  return sum;
}

/** The row of the strain that each rigidity resists. */
const STRAINS = [RATE, SHEAR_STRAIN, SHEAR_STRAIN + 1, RATE + 3, RATE + 4, RATE + 5];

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
    library: ShapeLibrary = new ShapeLibrary(),
  ) {
    this.bar = bar;
    this.nodes = nodes;
    this.from = from;
    this.to = to;
    this.shapes = library.get(bar, to - from, bubbles, plane);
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
    const { shapes } = this;
    const matrix = this.map().matrixOf(
      shapes.shared('stiffness', () => {
        const energy = zeros(shapes.count ** 2);
        const rigidities = rigiditiesOf(this.bar);
        this.integrate(this.from, this.to, (rows, weight) => {
          STRAINS.forEach((row, k) =>
            addProduct(energy, shapes, rows, (weight * rigidities[k]) / 2, row, row),
          );
        });
        return energy;
      }),
    );
    this.slips.forEach(
      (slip, j) => (matrix[(12 + j) * (13 + this.own)] += 1 / this.bar.endFlexibility[slip]),
    );
    return matrix;
  }

  mass(added?: AddedMass): Float64Array {
    const { shapes, bar } = this;
    const translate = (energy: number[], rows: readonly number[], mass: number): void => {
      for (let k = 0; k < 3; k++) addProduct(energy, shapes, rows, mass / 2, k, k);
    };
    const own = shapes.shared('mass', () => {
      const energy = zeros(shapes.count ** 2);
      const perLength = bar.rigidity.massPerLength();
      const rigidities = rigiditiesOf(bar);
      const [EA, , , , EIy, EIz] = rigidities;
      const rotary = bar.member.shear ? 1 / EA : 0;
      const radiiSquared = [polarRadiusSquared(rigidities), rotary * EIy, rotary * EIz];
      this.integrate(this.from, this.to, (rows, weight) => {
        translate(energy, rows, weight * perLength);
        radiiSquared.forEach((square, k) =>
          addProduct(energy, shapes, rows, (weight * perLength * square) / 2, 3 + k, 3 + k),
        );
      });
      return energy;
    });
    if (!added) return this.map().matrixOf(own);
    const energy = own.slice();
    for (const { from, to, start, end } of added.spans) {
      this.integrate(from, to, (rows, weight, x) =>
        translate(energy, rows, weight * (start + ((end - start) * (x - from)) / (to - from))),
      );
    }
    for (const { x, mass } of added.points) {
      if (x >= this.from && (x < this.to || this.outer[1])) translate(energy, this.rowsAt(x), mass);
    }
    return this.map().matrixOf(energy);
  }

  geometric(stress: MemberStress): Float64Array {
    const { shapes } = this;
    const energy = zeros(shapes.count ** 2);
    const polar = isOpenSection(this.bar) ? 0 : polarRadiusSquared(rigiditiesOf(this.bar));
    const addAt = (rows: readonly number[], weight: number, x: number): void => {
      const add = (force: number, p: number, q: number): void =>
        addProduct(energy, shapes, rows, weight * force, p, q);
      const forces = stress.at(x);
      add(forces[0] / 2, RATE + 1, RATE + 1);
      add(forces[0] / 2, RATE + 2, RATE + 2);
      add((forces[0] * polar) / 2, RATE + 3, RATE + 3);
      add(forces[1], 3, RATE + 2);
      add(forces[1] / 2, 3, 4);
      add(-forces[2], 3, RATE + 1);
      add(forces[2] / 2, 3, 5);
      for (let i = 0; i < 3; i++) {
        add(-forces[3 + i] / 2, 3 + CYCLE[i][1], RATE + 3 + CYCLE[i][2]);
        add(forces[3 + i] / 2, 3 + CYCLE[i][2], RATE + 3 + CYCLE[i][1]);
      }
    };
    stress.breaks.forEach((to, i) => i > 0 && this.integrate(stress.breaks[i - 1], to, addAt, 1));
    const matrix = this.map().matrixOf(energy);
    this.addConnections(matrix, stress.ends);
    return matrix;
  }

  strainEnergy(motion: ArrayLike<number>): number {
    const amounts = this.map().timesEach([motion]);
    const rigidities = rigiditiesOf(this.bar);
    let twice = this.slips.reduce(
      (sum, slip, j) => sum + motion[12 + j] ** 2 / this.bar.endFlexibility[slip],
      0,
    );
    this.integrate(this.from, this.to, (rows, weight) => {
      STRAINS.forEach(
        (row, k) => (twice += weight * rigidities[k] * valueOf(this.shapes, rows, row, amounts) ** 2),
      );
    });
    return twice / 2;
  }

  motionsAt(places: readonly number[], motions: readonly ArrayLike<number>[]): number[] {
    const { shapes } = this;
    const map = this.map();
    const { count } = shapes;
    const amounts = map.timesEach(motions);
    const found = zeros(4 * places.length * motions.length);
    for (let at = 0; at < 4 * places.length; at += 4) {
      const rows = this.rowsAt(places[at / 4]);
      for (let k = 0; k < 4; k++) {
        for (const column of shapes.columnsOf(k)) {
          const value = rows[count * k + column];
          if (value === 0) continue;
          for (let m = 0; m < motions.length; m++)
            found[4 * places.length * m + at + k] += value * amounts[count * m + column];
        }
      }
    }
    return found;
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

  private rowsAt(x: number): readonly number[] {
    return this.shapes.at((x - this.from) / (this.to - this.from));
  }

  /** Over as much of the range as lies in the element. */
  private integrate(
    from: number,
    to: number,
    visit: (rows: readonly number[], weight: number, x: number) => void,
    more: number = 0,
  ): void {
    const start = Math.max(from, this.from);
    const length = Math.min(to, this.to) - start;
    if (length <= 0) return;
    for (const [place, weight] of gaussRule(this.shapes.degree + 1 + more)) {
      const x = start + place * length;
      visit(length === this.to - this.from ? this.shapes.at(place) : this.rowsAt(x), weight * length, x);
    }
  }

  private map(): ElementMap {
    const { bar, slips, shapes } = this;
    const map = new ElementMap(shapes.count, 12 + this.own);
    for (let end = 0; end < 2; end++) {
      const offset = this.outer[end] && bar.offsets[end];
      for (let k = 0; k < 3; k++) {
        const axis = bar.axes[k];
        const swing = offset && cross(offset, axis);
        const turns = k > 0 || !(this.forked && this.outer[end]);
        for (let j = 0; j < 3; j++) {
          map.add(6 * end + k, 6 * end + j, axis[j]);
          if (swing) map.add(6 * end + k, 6 * end + 3 + j, swing[j]);
          if (turns) map.add(6 * end + 3 + k, 6 * end + 3 + j, axis[j]);
        }
      }
    }
    slips.forEach((slip, j) => map.add(slip, 12 + j, 1));
    for (let i = 12; i < shapes.count; i++) map.add(i, slips.length + i, 1);
    return map;
  }
}
