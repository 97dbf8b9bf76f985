/**
 * The Timoshenko element with linear deflection and rotation, and its corrections by gradient least squares (Grohmann,
 * Wallmersperger, Kröplin and Dornberger, AIAA Journal, 2001, Eqs. 23 to 27). Each adds the square of the difference
 * between the ends to the energy of the fully integrated element with consistent mass: s₂ for the rotation, t₁ for
 * the velocity across, and t₂ for the spin. The chord carries the large motion, which includes von Kármán's strain.
 */
import { isTwoNode, type TwoNodeElement } from '../../../src-shared/model/spaceTime.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { BENDING_PLANES, type Bar } from '../frame/bar.ts';
import { addBending } from './beamColumn.ts';
import { RodLaw, shearRatio, type RodStiffness } from './rodLaws.ts';

/** s₂ over GA L, and t₁ over m L. */
const CORRECTIONS: Record<TwoNodeElement, { shear: number; across: number }> = {
  twoNode: { shear: 0, across: 0 },
  twoNodeLocking: { shear: 1 / 6, across: 1 / 6 },
  twoNodeCorrected: { shear: -1 / 12, across: 1 / 6 },
  twoNodeLongWaves: { shear: -1 / 12, across: 1 / 4 },
};

/** The share by which locking may raise the stiffness in bending without a warning, and the share that it asks for. */
const [LOCKED, FREE] = [0.04, 0.01];

export class TwoNodeLaw extends RodLaw {
  /** In each plane, the stiffness of θ₁ + θ₂ and of θ₁ − θ₂. */
  private readonly bending: number[][];

  constructor(stiffness: RodStiffness, length: number, element: TwoNodeElement) {
    super(stiffness, length, element);
    this.bending = [this.bendY, this.bendZ].map((bend, plane) => {
      const ratio = shearRatio(stiffness, length, plane);
      // A plane frame has no shear stiffness across its plane, and no use for one.
      const shear = ratio > 0 ? bend / ratio : bend;
      return [3 * shear, bend + (1 + 12 * CORRECTIONS[element].shear) * shear];
    });
  }

  /** The element is straight, so all that the axial force does is to turn with the chord. */
  override stressTangent(forces: Float64Array, tangent: Float64Array): void {
    super.stressTangent(forces.with(0, 0), tangent);
  }

  protected override deform(strains: Float64Array, forces: Float64Array, tangent?: Float64Array): number {
    forces[0] = this.axial * strains[0];
    if (tangent) tangent[0] = this.axial;
    let energy = (forces[0] * strains[0]) / 2;
    for (let plane = 0, k = 2; plane < 2; plane++, k += 2) {
      const [ofSum, ofDifference] = this.bending[plane];
      const sum = ofSum * (strains[k] + strains[k + 1]);
      const difference = ofDifference * (strains[k] - strains[k + 1]);
      forces[k] = sum + difference;
      forces[k + 1] = sum - difference;
      energy += (forces[k] * strains[k] + forces[k + 1] * strains[k + 1]) / 2;
      if (tangent) addBending(tangent, plane, ofSum, ofDifference);
    }
    return energy + this.twisted(strains, forces, tangent);
  }
}

/** t₁ and t₂ for bending about y (0) or z (1). @throws AnalysisFailure where the mass would not be definite. */
export function twoNodeInertia(
  element: TwoNodeElement,
  bar: Bar,
  L: number,
  plane: number,
): [number, number] {
  const { rigidity, compliance, member, outOfPlane } = bar;
  if (outOfPlane[4 + plane]) return [0, 0];
  const [mass, rotary] = [
    rigidity.massPerLength(),
    rigidity.density() * rigidity.secondMoment(plane ? 'Iz' : 'Iy'),
  ];
  const { across } = CORRECTIONS[element];
  if (element !== 'twoNodeLongWaves') return [across * mass * L, across * rotary * L];
  const soft = (mass * compliance[2 - plane]) / (6 * compliance[4 + plane]);
  const longest = Math.sqrt((360 * soft) / (7 * mass));
  if (L >= longest) {
    throw new AnalysisFailure(
      `The correction for long waves gives member "${member.id}" a negative inertia. Give it ${Math.floor(bar.length / longest) + 1} divisions or more, or choose the element that is corrected for dispersion.`,
    );
  }
  return [across * mass * L, L * (soft - rotary / 12 - (7 * mass * L * L) / 360)];
}

export function warnOfLocking(bars: readonly Bar[], warn: (message: string) => void): void {
  const needs = bars.flatMap(({ member: { id, element, divisions = 1 }, compliance, outOfPlane, length }) =>
    BENDING_PLANES.flatMap(({ shear, moment }) => {
      if (!isTwoNode(element) || outOfPlane[moment]) return [];
      const whole =
        ((1 / 12 + CORRECTIONS[element].shear) * length ** 2 * compliance[moment]) / compliance[shear];
      return { id, excess: whole / divisions ** 2, divisions: Math.ceil(Math.sqrt(whole / FREE)) };
    }),
  );
  const [worst] = needs.sort((a, b) => b.excess - a.excess);
  if (!(worst?.excess > LOCKED)) return;
  warn(
    `The elements of "${worst.id}" lock: they are ${Math.round(100 * worst.excess)} % too stiff in bending. Give it ${worst.divisions} divisions, or choose the element that is corrected for dispersion.`,
  );
}
