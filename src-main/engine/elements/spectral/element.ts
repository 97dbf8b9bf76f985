/**
 * The geometrically exact beam as a Legendre spectral element: Wang, Sprague, Jonkman and Johnson, "Nonlinear
 * Legendre spectral finite elements for wind turbine blade dynamics" (NREL). The beam is straight when unstressed,
 * its sections stay plane and may shear, and rotations are of any size.
 *
 *   strains   Rᵀx′ − e₁ and Rᵀk, with k = axial(R′Rᵀ) = H(c) c′
 *   work      ∫ (δx′ · n + δθ′ · m − δθ · x′ × n), with δθ = δθ₁ + H(c) δc
 *
 * The paper interpolates the virtual spin δθ between the nodes. Its forces then have no potential, and in a
 * slender beam the symmetric part of its tangent is indefinite, which would look like buckling. Here δθ follows
 * from the interpolated parameters, so the forces are the gradient of the strain energy.
 */
import { toGlobal, toLocal } from '../../../../src-shared/geometry/memberAxes.ts';
import { addScaled, dot, length, vectorAt, type Vector } from '../../../../src-shared/geometry/vector.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { addEndActions, type ElementGroup, type MatrixSink } from '../../structure/groups.ts';
import type { Actions, End, Pose, Structure } from '../../structure/structure.ts';
import { Basis, curvatureOf, Field, type Shapes, type Slice } from './field.ts';
import { forcesOf, type SectionLaw } from './sectionLaw.ts';
import { actionsFrom, tangentFrom, type Stressed } from './work.ts';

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
      const strains = [...toLocal(axes, tangent), ...toLocal(axes, curvatureOf(slice))];
      strains[0] -= 1;
      for (let k = 0; k < 6; k++) strains[k] -= this.free[k];
      const forces = forcesOf(this.beam.law, strains);
      const weight = this.basis.reduced.weights[point] * this.basis.length;
      return {
        slice,
        weight,
        strains,
        force: toGlobal(axes, vectorAt(forces, 0)),
        moment: toGlobal(axes, vectorAt(forces, 1)),
      };
    });
  }

  /** What one element exerts on its nodes, six values each. */
  actions(field: Field): Float64Array {
    return actionsFrom(field, this.sections(field));
  }

  addActions(structure: Structure, actions: Actions): void {
    for (const ends of this.beam.elements)
      addEndActions(structure, ends, this.actions(new Field(structure, ends)), actions);
  }

  addTangent(structure: Structure, sink: MatrixSink): void {
    for (const ends of this.beam.elements) {
      const field = new Field(structure, ends);
      sink.add(ends, tangentFrom(field, this.sections(field), this.beam.law));
    }
  }

  addStressTangent(structure: Structure, stressed: Pose, sink: MatrixSink): void {
    const limp = { ...this.beam.law, stiffness: NO_STRAINS.map(() => NO_STRAINS) };
    for (const ends of this.beam.elements) {
      const field = new Field(structure, ends);
      const sections = this.sections(new Field({ ...structure, ...stressed }, ends)).map((section) => {
        const slice = field.slice(section.slice.shapes);
        const carried = (vector: Vector): Vector => toGlobal(slice.axes, toLocal(section.slice.axes, vector));
        return { ...section, slice, force: carried(section.force), moment: carried(section.moment) };
      });
      sink.add(ends, tangentFrom(field, sections, limp));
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
