/** The results of panels and solids: values for the results file, contours, figures, a table and warnings. */
import { facesOf, visibleFaces } from '../../../../src-shared/drawing/faces.ts';
import type { FieldBlock, Figure, TableBlock } from '../../../../src-shared/results/blocks.ts';
import type { ElementResult } from '../../../../src-shared/results/results.ts';
import { greatestSize } from '../../../../src-shared/results/samples.ts';
import { formatQuantity, type Quantity } from '../../../../src-shared/units/quantities.ts';
import { column } from '../../results/tables.ts';
import type { KindResults } from '../elementKind.ts';
import { coarsenessWarnings, jumpWarnings } from './coarseness.ts';
import type { Element, Stance } from './element.ts';
import { cavitationWarnings } from './fluid.ts';
import { describeMesh, nodalMeans, type Mesh } from './mesh.ts';
import { resultOf } from './stresses.ts';

interface Measure {
  title: string;
  symbol: string;
  quantity: Quantity;
  signed?: boolean;
  /** Makes a headline figure of the greatest value, or with a sense of −1 the least. */
  headline?: [label: string, sense: 1 | -1];
  of(result: ElementResult, mesh: Mesh): number | undefined;
}

const MEASURES: Measure[] = [
  {
    title: 'Plastic strain',
    symbol: 'Plastic strain',
    quantity: 'percent',
    headline: ['Greatest plastic strain', 1],
    of: ({ plasticStrain }) => plasticStrain,
  },
  {
    title: 'Fluid pressure',
    symbol: 'Pressure',
    quantity: 'pressure',
    signed: true,
    headline: ['Greatest fluid pressure', 1],
    of: ({ pressure }) => pressure,
  },
  {
    title: 'Principal stress σ₁',
    symbol: 'σ₁',
    quantity: 'stress',
    signed: true,
    headline: ['Greatest principal stress', 1],
    of: ({ stresses }) => stresses[0],
  },
  {
    title: 'Least principal stress',
    symbol: 'Least σ',
    quantity: 'stress',
    signed: true,
    headline: ['Least principal stress', -1],
    of: ({ stresses }) => stresses.at(-1),
  },
  { title: 'Von Mises stress', symbol: 'Von Mises', quantity: 'stress', of: ({ vonMises }) => vonMises },
  {
    title: 'Membrane force n₁',
    symbol: 'n₁',
    quantity: 'lineLoad',
    signed: true,
    headline: ['Greatest membrane force', 1],
    of: ({ forces }) => forces?.[0],
  },
  {
    title: 'Membrane force n₂',
    symbol: 'n₂',
    quantity: 'lineLoad',
    signed: true,
    of: ({ forces }) => forces?.[1],
  },
  {
    title: 'Shell moment m₁',
    symbol: 'm₁',
    quantity: 'lineMoment',
    signed: true,
    of: ({ moments }) => moments?.[0],
  },
  {
    title: 'Shell moment m₂',
    symbol: 'm₂',
    quantity: 'lineMoment',
    signed: true,
    of: ({ moments }) => moments?.[1],
  },
  {
    title: 'Greatest strain',
    symbol: 'Greatest strain',
    quantity: 'percent',
    signed: true,
    headline: ['Greatest strain', 1],
    of: ({ stretches }) => stretches[0] - 1,
  },
  {
    title: 'Least strain',
    symbol: 'Least strain',
    quantity: 'percent',
    signed: true,
    of: ({ stretches }) => Math.min(...stretches) - 1,
  },
  {
    title: 'Thinning',
    symbol: 'Thinning',
    quantity: 'percent',
    signed: true,
    of: ({ thickness }, mesh) => thickness && 1 - thickness / mesh.thickness,
  },
];

/** A membrane wrinkles where its compression exceeds this share of its greatest tension. */
const WRINKLING = 0.01;
/** Beyond these strains, a linear material and a shell's bending stiffness are guesses. */
const [LINEAR_STRAIN, SHELL_STRAIN] = [0.1, 0.05];
/** How far a material's G may lie from that which E and Poisson's ratio give. */
const ISOTROPY = 0.1;

function warningsOf(
  mesh: Mesh,
  elements: readonly Element[],
  results: readonly ElementResult[],
  now: Stance,
): string[] {
  const warnings: string[] = [];
  const name = describeMesh(mesh);
  const greatest = (of: (result: ElementResult) => number): number =>
    results.reduce((most, result) => Math.max(most, of(result)), 0);
  const strain = greatest(({ stretches }) => Math.max(...stretches.map((stretch) => Math.abs(stretch - 1))));
  const strained = `The ${name} is strained by ${formatQuantity(strain, 'percent')}`;
  if (mesh.kind === 'fluid')
    return cavitationWarnings(
      mesh,
      greatest(({ pressure = 0 }) => -pressure),
    );
  if ('E' in mesh.elasticity && strain > LINEAR_STRAIN)
    warnings.push(
      `${strained}. ${mesh.plane?.hardening ? 'Its law is for small strains' : 'Few materials stay linear that far'}.`,
    );
  const { elasticity, G } = mesh;
  const isotropic = 'E' in elasticity ? elasticity.E / (2 + 2 * elasticity.poisson) : undefined;
  if (isotropic && G && Math.abs(G / isotropic - 1) > ISOTROPY) {
    warnings.push(
      `The ${name} is isotropic, with G = ${formatQuantity(isotropic, 'stress')}, but its material has G = ${formatQuantity(G, 'stress')}. The grain of timber is not modelled.`,
    );
  }
  if (mesh.kind === 'shell' && strain > SHELL_STRAIN)
    warnings.push(`${strained}, but keeps the bending stiffness that it had unstrained.`);
  if (mesh.kind === 'membrane' && (strain > 1e-10 || mesh.prestress > 0)) {
    const limit = -WRINKLING * greatest(({ stresses }) => stresses[0]);
    const pressed = elements.filter((_, k) => results[k].stresses[1] < limit);
    if (pressed.length > 0) {
      warnings.push(
        `The ${name} is in compression in ${pressed.length} of its ${elements.length} elements, such as "${pressed[0].id}". ` +
          'A real one would wrinkle there and carry none, so it is less stiff than this result.',
      );
    }
  }
  if (mesh.kind === 'plane') warnings.push(...jumpWarnings(mesh, elements, results));
  const given = greatest(({ stresses }) => greatestSize(stresses));
  if ('E' in elasticity || strain < LINEAR_STRAIN)
    warnings.push(...coarsenessWarnings(mesh, elements, now, given));
  return warnings;
}

/** `elements` has a list for each mesh. */
export function meshResults(
  meshes: readonly Mesh[],
  elements: readonly Element[][],
  now: Stance,
): KindResults {
  const results = elements.map((some) => some.map((element) => resultOf(element, now)));
  const ids = elements.flat().map(({ id }) => id);
  const faces = visibleFaces(meshes);
  const measured = MEASURES.map((measure) => {
    const values = results.map((some, mesh) => some.map((result) => measure.of(result, meshes[mesh]) ?? NaN));
    return { ...measure, values, all: values.flat() };
  }).filter(({ all }) => !all.every(Number.isNaN));

  const contours = measured.map(({ title, quantity, signed, values, all }): FieldBlock => {
    const means = meshes.map((mesh, k) => nodalMeans(mesh, values[k]));
    const corners = faces.flatMap(({ mesh, nodes }) => nodes.map(means[mesh]));
    const diverges = signed && all.some((value) => value < 0);
    return {
      kind: 'field',
      title,
      quantity,
      signed: diverges,
      on: 'corners',
      values: Float64Array.from(corners),
    };
  });
  const unsmoothed: FieldBlock = {
    ...contours[0],
    title: `${contours[0].title}, by element`,
    on: 'faces',
    values: Float64Array.from(faces, ({ mesh, element }) => measured[0].values[mesh][element]),
  };
  const figures = measured.flatMap(({ headline, quantity, all }): Figure[] => {
    if (!headline) return [];
    const [label, sense] = headline;
    const worst = all.reduce(
      (best, value, k) => (Number.isNaN(all[best]) || sense * value > sense * all[best] ? k : best),
      0,
    );
    return [{ label, value: all[worst], quantity, at: ids[worst], picks: 'face' }];
  });
  const table: TableBlock = {
    kind: 'table',
    title: 'Elements',
    picks: 'face',
    columns: [
      { label: 'Element', values: ids },
      ...measured.map(({ symbol, quantity, all }) => column(symbol, quantity, all, (value) => value)),
    ],
  };
  return {
    values: { elements: Object.fromEntries(results.flat().map((result, k) => [ids[k], result])) },
    faces: facesOf(meshes),
    blocks: [...contours.toSpliced(1, 0, unsmoothed), table],
    figures,
    warnings: meshes.flatMap((mesh, k) => warningsOf(mesh, elements[k], results[k], now)),
  };
}
