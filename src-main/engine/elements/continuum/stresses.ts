/** The state at the centre of an element, where its frame is exactly that of the polar decomposition. */
import { curvatureRows, flexuralRigidity, onMeanPlane, plateOf } from './bending.ts';
import { lawsOf, placingOf, type Element, type Stance } from './element.ts';
import { noPrincipal } from './laws.ts';
import { sampleAt, strainAt } from './stretching.ts';
import { diagonalise } from './tensors.ts';
import type { ElementResult } from '../../../../src-shared/results/results.ts';

const state = noPrincipal();

const descending = (values: Iterable<number>): number[] => [...values].sort((a, b) => b - a);

const vonMises = ([a, b, c = 0]: number[]): number => Math.hypot(a - b, b - c, c - a) / Math.SQRT2;

/** The principal values of xx, yy and xy. */
function principalValues([xx, yy, xy]: number[]): number[] {
  const matrix = [xx, xy, 0, xy, yy, 0, 0, 0, 0];
  diagonalise(matrix, 2);
  return descending([matrix[0], matrix[4]]);
}

/** xx, yy and xy. A positive moment stretches the top. */
export function momentsOf({ mesh, shape }: Element, motion: Float64Array): number[] {
  const plate = plateOf(mesh);
  const [xx, yy, xy] = curvatureRows(shape.mean).map((row) =>
    row.reduce((sum, factor, k) => sum + factor * motion[k], 0),
  );
  const { poisson } = plate;
  return [xx + poisson * yy, yy + poisson * xx, ((1 - poisson) * xy) / 2].map(
    (value) => flexuralRigidity(plate) * value,
  );
}

/** The principal Biot stresses and strains, and their directions as rows. */
export function centreOf(
  { mesh, shape, stretching }: Element,
  motion: Float64Array,
): Record<'biot' | 'strains' | 'directions', number[]> {
  const biot = [0, 0, 0];
  let directions: number[] = [];
  for (const law of lawsOf(mesh)) {
    ({ directions } = strainAt(
      { ...stretching, squaredFrom: 3 },
      sampleAt(shape.mean, shape.places, 1, law),
      motion,
      state,
    ));
    state.stresses.forEach((stress, i) => (biot[i] += stress));
  }
  return { biot, directions, strains: [...state.strains] };
}

export function resultOf(element: Element, now: Stance): ElementResult {
  const { mesh, shape } = element;
  const { kind, elasticity } = mesh;
  const placed = placingOf(element, now).motion;
  if (element.triangle) return element.triangle.result(placed);
  const motion = kind === 'shell' ? onMeanPlane(shape.places, placed) : placed;
  const { biot, directions, strains } = centreOf(element, motion);
  const [first, second, third] = strains.map((strain) => 1 + strain);
  if (kind === 'solid') {
    const stretches = [first, second, third];
    const stresses = descending(
      stretches.map((stretch, i) => (biot[i] * stretch) / (first * second * third)),
    );
    return { stretches: descending(stretches), stresses, vonMises: vonMises(stresses) };
  }

  const thinned =
    'C1' in elasticity
      ? 1 / (first * second)
      : 1 - (elasticity.poisson / (1 - elasticity.poisson)) * (first + second - 2);
  const thickness = mesh.thickness * thinned;
  const forces = [(biot[0] * mesh.thickness) / second, (biot[1] * mesh.thickness) / first];
  const common = { stretches: descending([first, second]), thickness, forces: descending(forces) };
  if (kind === 'membrane') {
    const stresses = common.forces.map((force) => force / thickness);
    return { ...common, stresses, vonMises: vonMises(stresses) };
  }
  const moments = momentsOf(element, motion);
  const inPlane = [
    [0, 0],
    [1, 1],
    [0, 1],
  ].map(
    ([i, j]) =>
      (forces[0] * directions[i] * directions[j] + forces[1] * directions[3 + i] * directions[3 + j]) /
      thickness,
  );
  const sides = [1, -1].map((side) =>
    principalValues(inPlane.map((stress, k) => stress + (6 * side * moments[k]) / mesh.thickness ** 2)),
  );
  return {
    ...common,
    stresses: [Math.max(...sides.flat()), Math.min(...sides.flat())],
    vonMises: Math.max(...sides.map(vonMises)),
    moments: principalValues(moments),
  };
}
