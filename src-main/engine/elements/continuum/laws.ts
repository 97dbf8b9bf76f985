/**
 * Isotropic elastic laws in principal axes, as Biot stress against Biot strain, which is stretch less one.
 * Equation numbers are those of C. Rankin, "Application of Linear Finite Elements to Finite Strain Using
 * Corotation". A law of two axes is in plane stress.
 */

export interface Principal {
  strains: Float64Array;
  stresses: Float64Array;
  /** ∂ stress i / ∂ strain j at 3 i + j. */
  moduli: Float64Array;
  /** Per unstressed volume. */
  energy: number;
}

export const noPrincipal = (): Principal => ({
  strains: new Float64Array(3),
  stresses: new Float64Array(3),
  moduli: new Float64Array(9),
  energy: 0,
});

/** Fills in all else from the strains. */
export type Law = (state: Principal) => void;

/** With Lamé's constants. */
export function linearLaw(axes: number, lambda: number, mu: number): Law {
  return (state) => {
    const { strains, stresses, moduli } = state;
    const trace = strains[0] + strains[1] + (axes === 3 ? strains[2] : 0);
    state.energy = 0;
    for (let i = 0; i < axes; i++) {
      stresses[i] = lambda * trace + 2 * mu * strains[i];
      state.energy += 0.5 * stresses[i] * strains[i];
      for (let j = 0; j < axes; j++) moduli[3 * i + j] = lambda + (i === j ? 2 * mu : 0);
    }
  };
}

/** Incompressible Mooney–Rivlin rubber in plane stress (54). The pressure makes the third stress vanish. */
export function rubberSheet(C1: number, C2: number): Law {
  return (state) => {
    const { strains, stresses, moduli } = state;
    const [first, second] = [1 + strains[0], 1 + strains[1]];
    const third = first > 0 && second > 0 ? 1 / (first * second) ** 2 : NaN;
    const pressure = 2 * (C1 * third - C2 / third);
    const rate = 4 * (C1 * third + C2 / third);
    state.energy = C1 * (third - 3) + C2 * (1 / third - 3);
    for (let i = 0; i < 2; i++) {
      const stretch = 1 + strains[i];
      const square = stretch * stretch;
      state.energy += C1 * square + C2 / square;
      stresses[i] = (2 * (C1 * square - C2 / square) - pressure) / stretch;
      moduli[4 * i] = 2 * C1 + ((6 * C2) / square + pressure + rate) / square;
    }
    moduli[1] = moduli[3] = rate / (first * second);
  };
}

const volumeRatio = (strains: Float64Array): number =>
  Math.min(strains[0], strains[1], strains[2]) > -1
    ? (1 + strains[0]) * (1 + strains[1]) * (1 + strains[2])
    : NaN;

/** The terms of (49) and (52) in C₁ and C₂. */
export function rubberShear(C1: number, C2: number): Law {
  return (state) => {
    const { strains, stresses, moduli } = state;
    const power = Math.cbrt(volumeRatio(strains)) ** 2;
    const pressure = 2 * (C1 * power - C2 / power);
    const rate = (4 / 3) * (C1 * power + C2 / power);
    state.energy = -3 * (C1 * power + C2 / power);
    for (let i = 0; i < 3; i++) {
      const stretch = 1 + strains[i];
      const square = stretch * stretch;
      state.energy += C1 * square + C2 / square;
      stresses[i] = (2 * (C1 * square - C2 / square) - pressure) / stretch;
      for (let j = 0; j < 3; j++) moduli[3 * i + j] = -rate / (stretch * (1 + strains[j]));
      moduli[4 * i] += 2 * C1 + ((6 * C2) / square + pressure) / square;
    }
  };
}

/** Their term in the bulk modulus. */
export function rubberBulk(bulk: number): Law {
  return (state) => {
    const { strains, stresses, moduli } = state;
    const J = volumeRatio(strains);
    state.energy = 0.5 * bulk * (J - 1) ** 2;
    for (let i = 0; i < 3; i++) {
      stresses[i] = (bulk * J * (J - 1)) / (1 + strains[i]);
      for (let j = 0; j < 3; j++)
        moduli[3 * i + j] = (bulk * J * (i === j ? J : 2 * J - 1)) / ((1 + strains[i]) * (1 + strains[j]));
    }
  };
}

/** A law of two axes, with a further stress in both. */
export function prestressed(law: Law, prestress: number): Law {
  return (state) => {
    law(state);
    for (let i = 0; i < 2; i++) {
      state.stresses[i] += prestress;
      state.energy += prestress * state.strains[i];
    }
  };
}

/** The same material as second Piola–Kirchhoff stress against Green strain, (51) and (53). */
export function inGreenStrain(law: Law, axes: number): Law {
  const biot = noPrincipal();
  return (state) => {
    const { strains, stresses, moduli } = state;
    for (let i = 0; i < axes; i++) biot.strains[i] = (2 * strains[i]) / (1 + Math.sqrt(1 + 2 * strains[i]));
    law(biot);
    state.energy = biot.energy;
    for (let i = 0; i < axes; i++) {
      const stretch = 1 + biot.strains[i];
      stresses[i] = biot.stresses[i] / stretch;
      for (let j = 0; j < axes; j++)
        moduli[3 * i + j] =
          (biot.moduli[3 * i + j] - (i === j ? stresses[i] : 0)) / (stretch * (1 + biot.strains[j]));
    }
  };
}

/** The stiffness against engineering shear between two principal axes, and its limit where their strains meet. */
export function shearModulus({ strains, stresses, moduli }: Principal, i: number, j: number): number {
  const gap = strains[i] - strains[j];
  return Math.abs(gap) > 1e-6
    ? (stresses[i] - stresses[j]) / (2 * gap)
    : (moduli[4 * i] + moduli[4 * j] - 2 * moduli[3 * i + j]) / 4;
}
