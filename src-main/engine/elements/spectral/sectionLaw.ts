/** The forces N, Vy, Vz, T, My, Mz in a section, from its strains in the same order. */
import type { Axes } from '../../../../src-shared/geometry/memberAxes.ts';
import type { Member } from '../../../../src-shared/model/frame.ts';
import type { Model } from '../../../../src-shared/model/model.ts';
import { SECTION_FORCES, type SectionStiffness } from '../../../../src-shared/model/spectral.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { symmetricEigen } from '../../linalg/dense.ts';
import { compositeOf, rigidityOf } from '../../materials/rigidity.ts';

export interface SectionLaw {
  /** 6 × 6 and symmetric. */
  stiffness: number[][];
  /** The energy has the further term ½ · this · ε κx²: twist stretches the outer fibres. */
  extensionTwist: number;
  pretension: number;
}

/** A member without shear deformation has at least this GA L²/EI, which leaves about 1e-4 of its bending. */
const SHEAR_RIGID = 1e5;

const diagonal = (values: readonly number[]): number[][] =>
  values.map((value, i) => values.map((_, k) => (k === i ? value : 0)));

function compositeStiffness(
  id: string,
  { EA, GAy, GAz, GJ, EIy, EIz, couplings }: SectionStiffness,
): number[][] {
  const matrix = diagonal([EA, GAy, GAz, GJ, EIy, EIz]);
  for (const { first, second, value } of couplings) {
    const [i, k] = [first, second].map((name) => SECTION_FORCES.indexOf(name));
    matrix[i][k] = matrix[k][i] = value;
  }
  const scaled = matrix.flatMap((row, i) =>
    row.map((entry, k) => entry / Math.sqrt(matrix[i][i] * matrix[k][k])),
  );
  if (symmetricEigen(scaled, 6).values[0] > 1e-12) return matrix;
  throw new AnalysisFailure(
    `The couplings of section "${id}" are too strong: some strain would cost no energy. Check them and their units.`,
  );
}

function plainStiffness(model: Model, member: Member, axes: Axes, length: number): number[][] {
  const rigidity = rigidityOf(model, member);
  const { EA } = rigidity;
  const EIy = rigidity.EIy();
  // A plane frame that bends about y alone has no use for the others.
  const inPlane = model.plane !== undefined && Math.abs(axes[1][1]) > 1 - 1e-12;
  const [GJ, EIz] = inPlane ? [EIy, EIy] : [rigidity.GJ(), rigidity.EIz()];
  const rigid = (EI: number): number => Math.max(EA, (SHEAR_RIGID * EI) / length ** 2);
  const GAz = member.shear ? rigidity.GAz() : rigid(EIy);
  const GAy = inPlane ? GAz : member.shear ? rigidity.GAy() : rigid(EIz);
  return diagonal([EA, GAy, GAz, GJ, EIy, EIz]);
}

export function lawOf(model: Model, member: Member, axes: Axes, length: number): SectionLaw {
  const { section } = rigidityOf(model, member);
  const given = compositeOf(section);
  const stiffness = given
    ? compositeStiffness(section.id, given)
    : plainStiffness(model, member, axes, length);
  return {
    stiffness,
    extensionTwist: member.spectral?.extensionTwist ? stiffness[4][4] + stiffness[5][5] : 0,
    pretension: member.pretension ?? 0,
  };
}

function times(matrix: number[][], strains: readonly number[]): number[] {
  return matrix.map((row) => {
    let sum = 0;
    for (let k = 0; k < 6; k++) sum += row[k] * strains[k];
    return sum;
  });
}

export function forcesOf(
  { stiffness, extensionTwist, pretension }: SectionLaw,
  strains: readonly number[],
): number[] {
  const forces = times(stiffness, strains);
  forces[0] += pretension + (extensionTwist * strains[3] ** 2) / 2;
  forces[3] += extensionTwist * strains[0] * strains[3];
  return forces;
}

/** How the forces change where the strains change by `change`. */
export function forceChangeOf(
  { stiffness, extensionTwist }: SectionLaw,
  strains: readonly number[],
  change: readonly number[],
): number[] {
  const forces = times(stiffness, change);
  forces[0] += extensionTwist * strains[3] * change[3];
  forces[3] += extensionTwist * (strains[0] * change[3] + strains[3] * change[0]);
  return forces;
}
