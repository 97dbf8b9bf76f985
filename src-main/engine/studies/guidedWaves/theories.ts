/**
 * Rods, Timoshenko beams and laminated strips, after Nastos, Theodosiou, Rekatsinas and Saravanos. Each is linear,
 * undamped and uniform along x, with the strain energy ½ (U′ᵀK₂U′ + 2 U′ᵀK₁U + UᵀK₀U) per length. The fields U are
 * combined so that the mass per length is the identity.
 */
import { bisect } from '../../../../src-shared/bisection.ts';
import type { StudyOf } from '../../../../src-shared/model/studies.ts';
import { AnalysisFailure, type AnalysisContext } from '../../analyses/context.ts';
import { solveDense, symmetricEigen } from '../../linalg/index.ts';
import { addScaled, dot, scale } from '../../linalg/vectors.ts';
import { combine } from '../../materials/rigidity.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { asColumn, between, entry, tabulate, times, zeros, type Matrix } from '../../numerics/rectangular.ts';
import type { StudiedBeam } from '../studiedBeam.ts';

type Chosen = StudyOf<'guidedWaves'>['theory'];
type Strip = Extract<Chosen, { type: 'strip' }>;
type Ply = NonNullable<Strip['plies']>[number];

export interface Theory {
  K0: Matrix;
  K1: Matrix;
  K2: Matrix;
  /** What a unit force does to each field. */
  load: Float64Array;
  /** The displacements that are reported, as combinations of the fields. */
  outputs: { key: 'u' | 'w'; label: string; weights: Float64Array }[];
  /** The fields that a pin holds. */
  pinned: number[];
  /** The names of the branches that start at zero frequency, slowest first. */
  waves: string[];
}

const matrixOf = (rows: number[][]): Matrix => tabulate(rows.length, rows.length, (i, j) => rows[i][j]);

/** Makes the fields orthonormal in the mass, by Gram and Schmidt. Those that a pin holds mix only with each other. */
function withUnitMass(mass: Matrix, theory: Theory): Theory {
  const size = mass.rows;
  const basis: Float64Array[] = [];
  for (let k = 0; k < size; k++) {
    const next = new Float64Array(size).map((_, i) => Number(i === k));
    const weighted = (): Float64Array => times(mass, asColumn(next)).values;
    for (const earlier of basis) addScaled(next, -dot(earlier, weighted()), earlier);
    basis.push(scale(next, 1 / Math.sqrt(dot(next, weighted()))));
  }
  const change = tabulate(size, size, (i, j) => basis[i][j]);
  const [K0, K1, K2] = [theory.K0, theory.K1, theory.K2].map((matrix) => between(change, matrix, change));
  const changed = (vector: Float64Array): Float64Array => times(change, asColumn(vector)).values;
  const outputs = theory.outputs.map((output) => ({ ...output, weights: changed(output.weights) }));
  return { ...theory, K0, K1, K2, load: changed(theory.load), outputs };
}

function oneDimensional(type: 'rod' | 'timoshenko', { material, section }: StudiedBeam): Theory {
  const rigidity = combine(material, section, 'the study');
  const mass = rigidity.massPerLength();
  if (mass === 0)
    throw new AnalysisFailure(
      `Material "${material.id}" has no mass, so it carries no wave. Give it a density.`,
    );
  if (type === 'rod') {
    const load = Float64Array.of(1);
    const outputs: Theory['outputs'] = [{ key: 'u', label: 'Axial displacement u', weights: load }];
    const [K0, K1, K2] = [0, 0, rigidity.EA].map((value) => matrixOf([[value]]));
    return withUnitMass(matrixOf([[mass]]), {
      K0,
      K1,
      K2,
      load,
      outputs,
      pinned: [0],
      waves: ['Axial wave'],
    });
  }
  // The fields are w and the rotation β, with the shear strain w′ + β.
  const [GA, load] = [rigidity.GAz(), Float64Array.of(1, 0)];
  const diagonal = (first: number, second: number): Matrix =>
    matrixOf([
      [first, 0],
      [0, second],
    ]);
  return withUnitMass(diagonal(mass, rigidity.density() * rigidity.secondMoment('Iy')), {
    K0: diagonal(0, GA),
    K1: tabulate(2, 2, (i, j) => (i < j ? GA : 0)),
    K2: diagonal(GA, rigidity.EIy()),
    load,
    outputs: [{ key: 'w', label: 'Deflection w', weights: load }],
    pinned: [0],
    waves: ['Bending wave'],
  });
}

/** The stiffness that takes εx, εz and γxz to their stresses. */
function plyStiffness({ grain, E1, E2, G12, G23, poisson12, poisson23 }: Ply, planeStrain: boolean): Matrix {
  // x, z, and then y, which only plane strain keeps.
  const alongGrain = grain === 'along' ? 0 : 2;
  const size = planeStrain ? 3 : 2;
  const compliance = tabulate(size, size, (i, j) => {
    if (i === j) return 1 / (i === alongGrain ? E1 : E2);
    return i === alongGrain || j === alongGrain ? -poisson12 / E1 : -poisson23 / E2;
  });
  const normal = solveDense(compliance.values, size, tabulate(size, size, (i, j) => Number(i === j)).values);
  const shear = grain === 'along' ? G12 : G23;
  return tabulate(3, 3, (i, j) => (i < 2 && j < 2 ? normal[i * size + j] : i === j ? shear : 0));
}

function isotropicPly({ material, section }: StudiedBeam, thickness: number, { warn }: AnalysisContext): Ply {
  const { E } = combine(material, section, 'the study').material;
  const { G = E / (2 + 2 * (material.poisson ?? NaN)), poisson = E / (2 * G) - 1, density } = material;
  if (!density) throw new AnalysisFailure(`Material "${material.id}" needs a density to carry a wave.`);
  if (!(poisson > -1 && poisson < 0.5)) {
    throw new AnalysisFailure(
      `A strip without plies is isotropic, and material "${material.id}" has no Poisson’s ratio below 0.5, given or implied by E and G. For timber, give the strip plies.`,
    );
  }
  if (Math.abs((2 * G * (1 + poisson)) / E - 1) > 0.2)
    warn(
      `Material "${material.id}" is far from isotropic, yet the strip takes its E through the depth too. Give the strip plies.`,
    );
  return {
    thickness,
    grain: 'along',
    E1: E,
    E2: E,
    G12: G,
    G23: G,
    poisson12: poisson,
    poisson23: poisson,
    density,
  };
}

/** u and w are each cubic through the depth. The fields are the coefficients of the powers of ζ = 2z/h, u first. */
function laminated(strip: Strip, beam: StudiedBeam, context: AnalysisContext): Theory {
  const rectangle = (): { b: number; h: number } => {
    if (beam.section.shape === 'rectangle') return beam.section;
    throw new AnalysisFailure(
      `A strip is a rectangle, and section "${beam.section.id}" is not. Use the rod or the beam, or give plies and a width.`,
    );
  };
  const width = strip.width ?? rectangle().b;
  const plies = strip.plies ?? [isotropicPly(beam, rectangle().h, context)];
  const depth = plies.reduce((sum, { thickness }) => sum + thickness, 0);
  const [mass, K0, K1, K2] = [0, 1, 2, 3].map(() => zeros(8, 8));
  const powers = (zeta: number, ofField: 0 | 1): Float64Array =>
    new Float64Array(8).map((_, k) => (k >> 2 === ofField ? zeta ** (k % 4) : 0));
  const { points, weights } = gaussLegendre(4);
  let bottom = -depth / 2;
  for (const ply of plies) {
    const Q = plyStiffness(ply, strip.planeStrain);
    points.forEach((point, index) => {
      const zeta = (2 * bottom + ply.thickness * (1 + point)) / depth;
      const area = (width * ply.thickness * weights[index]) / 2;
      const [u, w] = [powers(zeta, 0), powers(zeta, 1)];
      const [uz, wz] = [u, w].map((values) =>
        values.map((_, k) => (k % 4 ? ((k % 4) * values[k - 1] * 2) / depth : 0)),
      );
      const ofSlopes = tabulate(8, 3, (k, strain) => [u[k], 0, w[k]][strain]);
      const ofValues = tabulate(8, 3, (k, strain) => [0, wz[k], uz[k]][strain]);
      addScaled(mass.values, area * ply.density, tabulate(8, 8, (i, j) => u[i] * u[j] + w[i] * w[j]).values);
      addScaled(K2.values, area, between(ofSlopes, Q, ofSlopes).values);
      addScaled(K1.values, area, between(ofSlopes, Q, ofValues).values);
      addScaled(K0.values, area, between(ofValues, Q, ofValues).values);
    });
    bottom += ply.thickness;
  }
  return withUnitMass(mass, {
    K0,
    K1,
    K2,
    load: powers(1, strip.direction === 'axial' ? 0 : 1),
    outputs: [
      { key: 'u', label: 'Top face u', weights: powers(1, 0) },
      { key: 'w', label: 'Top face w', weights: powers(1, 1) },
    ],
    pinned: [4, 5, 6, 7],
    waves: ['A₀ wave', 'S₀ wave'],
  });
}

export const theoryOf = (chosen: Chosen, beam: StudiedBeam, context: AnalysisContext): Theory =>
  chosen.type === 'strip' ? laminated(chosen, beam, context) : oneDimensional(chosen.type, beam);

/** The circular frequency of a branch at the wavenumber k. The Hermitian problem is solved as a real one of twice its size. */
function frequencyAt({ K0, K1, K2 }: Theory, branch: number, k: number): number {
  const size = K0.rows;
  const real = tabulate(2 * size, 2 * size, (row, column) => {
    const [i, j, side] = [row % size, column % size, Number(row >= size) - Number(column >= size)];
    return side === 0
      ? k * k * entry(K2, i, j) + entry(K0, i, j)
      : side * k * (entry(K1, i, j) - entry(K1, j, i));
  });
  return Math.sqrt(Math.max(0, symmetricEigen(real.values, 2 * size).values[2 * branch]));
}

export function wavenumberAt(theory: Theory, branch: number, omega: number): number {
  let high = 1;
  while (frequencyAt(theory, branch, high) < omega) high *= 4;
  return bisect((k) => frequencyAt(theory, branch, k) - omega, 0, high);
}

export const groupSpeedAt = (theory: Theory, branch: number, k: number): number =>
  (frequencyAt(theory, branch, 1.001 * k) - frequencyAt(theory, branch, 0.999 * k)) / (0.002 * k);
