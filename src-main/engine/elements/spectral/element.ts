/**
 * The geometrically exact beam as a Legendre spectral element: Wang, Sprague, Jonkman and Johnson, "Nonlinear
 * Legendre spectral finite elements for wind turbine blade dynamics" (NREL). The beam is straight when unstressed,
 * its sections stay plane and may shear, and rotations are of any size.
 *
 *   strains   Rᵀx′ − e₁ and Rᵀk, with k = axial(R′Rᵀ) = H(c) c′
 *   forces    ∫ N′ n and ∫ (N′ m − N x′ × n) at each node
 *
 * The paper's tangent takes the spin between nodes as interpolated. This one is the exact derivative.
 */
import {
  add,
  addScaled,
  cross,
  dot,
  length,
  vectorAt,
  type Vector,
} from '../../../../src-shared/geometry/vector.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { fromAxes, inAxes } from '../../numerics/turns.ts';
import { addEndActions, type ElementGroup, type MatrixSink } from '../../structure/groups.ts';
import type { Actions, End, Structure } from '../../structure/structure.ts';
import { Basis, curvatureOf, Field, type Shapes, type Slice } from './field.ts';
import { forceChangeOf, forcesOf, type SectionLaw } from './sectionLaw.ts';

/** A member of equal elements. Plain data, so it can be stored. */
export interface SpectralBeam {
  part: number;
  order: number;
  /** Unstressed. */
  length: number;
  /** The nodes of each element. */
  elements: End[][];
  law: SectionLaw;
  /** Per length: the mass, and the moments of inertia about x, y and z. Or else why they are not known. */
  inertia: number[] | string;
}

export const basisOf = ({ order, length, elements }: SpectralBeam): Basis =>
  new Basis(order, length / elements.length);

/** 4 tan(φ/4) at φ = 1.75 π. The parameters grow without bound towards a whole turn within one element. */
const MOST_PARAMETER = 20;

const NO_STRAINS = [0, 0, 0, 0, 0, 0];

/** The state of a section at a Gauss point. */
interface Stressed {
  slice: Slice;
  /** The length that it stands for. */
  weight: number;
  /** Less those that it would have if it were free. */
  strains: number[];
  /** In global axes. */
  force: Vector;
  moment: Vector;
}

export class SpectralGroup implements ElementGroup {
  readonly basis: Basis;
  private readonly beam: SpectralBeam;
  private readonly gauss: Shapes[];
  private readonly stage: [from: readonly number[], to: readonly number[]];
  private free: readonly number[];

  /** `from` and `to` are the strains that the member would have if it were free, at the load factors 0 and 1. */
  constructor(beam: SpectralBeam, from: readonly number[] = NO_STRAINS, to: readonly number[] = NO_STRAINS) {
    this.beam = beam;
    this.basis = basisOf(beam);
    this.gauss = this.basis.reduced.points.map((place) => this.basis.at(place));
    this.stage = [from, to];
    this.free = to;
  }

  setLoadFactor(factor: number): void {
    const [from, to] = this.stage;
    this.free = from.map((strain, k) => strain + factor * (to[k] - strain));
  }

  sections(field: Field): Stressed[] {
    return this.gauss.map((shapes, point) => {
      const slice = field.slice(shapes);
      const { tangent, axes } = slice;
      const strains = [...inAxes(tangent, axes), ...inAxes(curvatureOf(slice), axes)];
      strains[0] -= 1;
      for (let k = 0; k < 6; k++) strains[k] -= this.free[k];
      const forces = forcesOf(this.beam.law, strains);
      const weight = this.basis.reduced.weights[point] * this.basis.length;
      return {
        slice,
        weight,
        strains,
        force: fromAxes(axes, vectorAt(forces, 0)),
        moment: fromAxes(axes, vectorAt(forces, 1)),
      };
    });
  }

  /** What one element exerts on its nodes, six values each. */
  actions(field: Field): Float64Array {
    const actions = new Float64Array(6 * this.basis.nodes.length);
    for (const { slice, weight, force, moment } of this.sections(field))
      spread(actions, 0, 1, slice.shapes, -weight, force, moment, cross(slice.tangent, force));
    return actions;
  }

  addActions(structure: Structure, actions: Actions): void {
    for (const ends of this.beam.elements)
      addEndActions(structure, ends, this.actions(new Field(structure, ends)), actions);
  }

  addTangent(structure: Structure, sink: MatrixSink): void {
    for (const ends of this.beam.elements) {
      const field = new Field(structure, ends);
      const size = 6 * ends.length;
      const matrix = new Float64Array(size * size);
      for (const { slice, weight, strains, force, moment } of this.sections(field)) {
        const { axes, tangent, shapes } = slice;
        field.variations(slice).forEach((by, column) => {
          const strained = [
            ...inAxes(add(by.tangent, cross(tangent, by.spin)), axes),
            ...inAxes(by.spinRate, axes),
          ];
          const change = forceChangeOf(this.beam.law, strains, strained);
          const moreForce = add(cross(by.spin, force), fromAxes(axes, vectorAt(change, 0)));
          const moreMoment = add(cross(by.spin, moment), fromAxes(axes, vectorAt(change, 1)));
          const moreLever = add(cross(by.tangent, force), cross(tangent, moreForce));
          spread(matrix, column, size, shapes, weight, moreForce, moreMoment, moreLever);
        });
      }
      sink.add(ends, matrix);
    }
  }

  /** With the full rule, since the reduced one leaves the mass singular. */
  addMass(structure: Structure, sink: MatrixSink): void {
    const { inertia, elements } = this.beam;
    if (typeof inertia === 'string') throw new AnalysisFailure(inertia);
    const { full, length: L } = this.basis;
    for (const ends of elements) {
      const field = new Field(structure, ends);
      const size = 6 * ends.length;
      const matrix = new Float64Array(size * size);
      full.points.forEach((place, point) => {
        const { shapes, axes } = field.slice(this.basis.at(place));
        const rotary = [0, 1, 2].map((i) =>
          axes.reduce((row, axis, k) => addScaled(row, axis, inertia[1 + k] * axis[i]), [0, 0, 0]),
        );
        shapes.values.forEach((first, a) =>
          shapes.values.forEach((second, b) => {
            const share = full.weights[point] * L * first * second;
            for (let i = 0; i < 3; i++) {
              matrix[(6 * a + i) * size + 6 * b + i] += share * inertia[0];
              for (let k = 0; k < 3; k++)
                matrix[(6 * a + 3 + i) * size + 6 * b + 3 + k] += share * rotary[i][k];
            }
          }),
        );
      });
      sink.add(ends, matrix);
    }
  }

  reversedAt(structure: Structure): number | undefined {
    const reversed = this.beam.elements.find((ends) => {
      const field = new Field(structure, ends);
      const backwards = ({ tangent, axes }: Slice): boolean => !(dot(tangent, axes[0]) > 0);
      return (
        field.parameters.some((c) => !(length(c) < MOST_PARAMETER)) ||
        this.gauss.some((shapes) => backwards(field.slice(shapes)))
      );
    });
    return reversed?.[1].node;
  }
}

/** Adds weight · (N′ force, N′ moment − N lever) for each node, to every `stride`th entry from `first`. */
function spread(
  into: Float64Array,
  first: number,
  stride: number,
  { values, slopes }: Shapes,
  weight: number,
  force: Vector,
  moment: Vector,
  lever: Vector,
): void {
  for (let node = 0; node < values.length; node++) {
    for (let k = 0; k < 3; k++) {
      into[first + stride * (6 * node + k)] += weight * slopes[node] * force[k];
      into[first + stride * (6 * node + 3 + k)] +=
        weight * (slopes[node] * moment[k] - values[node] * lever[k]);
    }
  }
}
