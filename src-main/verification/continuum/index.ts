/** Rubber at large strain, after C. Rankin, "Application of Linear Finite Elements to Finite Strain Using Corotation". */
import type { Items } from '../../../src-shared/generators/generator.ts';
import { solveAll, within, withinPercent, type Check, type ReferenceCase } from '../reference.ts';
import { cuboid, loaded, near, nodeAt, nodesWhere, reactionOn, rectangle, RUBBER } from './models.ts';
import { SHEAR_PATCH } from './shearPatch.ts';

const INCH = 0.0254;

function uniformStretch(name: string, items: Items, force: number, contraction: number): Check[] {
  const { a } = solveAll(
    loaded(items, {
      held: ([x, y, z]) => ({ ux: (x === 0 || near(x, INCH)) && x, uy: y === 0 && 0, uz: z === 0 && 0 }),
    }),
  );
  return [
    withinPercent(
      `${name}, force, N`,
      reactionOn(
        a,
        nodesWhere(items, ([x]) => near(x, INCH)),
        0,
      ),
      force,
      0.01,
    ),
    within(
      `${name}, contraction`,
      -a.displacements[nodeAt(items, [INCH, INCH, 0])][1] / INCH,
      contraction,
      1e-5,
    ),
  ];
}

function constrainedStretch(
  across: number,
  strain: 'biot' | 'green',
): { force: number; contraction: number } {
  const items = rectangle(2 * INCH, INCH, 2 * across, across, { thickness: INCH / 5 });
  const { a } = solveAll(
    loaded(items, {
      strain,
      held: ([x, y]) => ({ ux: (x === 0 || near(x, 2 * INCH)) && x, uy: (x === 0 || y === 0) && 0, uz: 0 }),
    }),
  );
  return {
    force: reactionOn(
      a,
      nodesWhere(items, ([x]) => near(x, 2 * INCH)),
      0,
    ),
    contraction: -a.displacements[nodeAt(items, [2 * INCH, INCH, 0])][1] / INCH,
  };
}

/** Elements across, the force by each strain, and the contraction. */
const CONSTRAINED = [
  [2, 287.15, 287.25, 0.2996],
  [4, 286.25, 286.29, 0.2987],
  [8, 285.98, 285.99, 0.2984],
];

/** Pressure, rise and stretch. */
const INFLATED = [
  [100e3, 0.10273, 1.197],
  [200e3, 0.17333, 1.57],
  [300e3, 0.34077, 2.667],
  [400e3, 0.63381, 4.342],
];

/** From flat and unstressed, in four stages. */
function inflatedDisc(kind: string, divisions: number): Check[] {
  const radius = 7.5 * INCH;
  const items = rectangle(2 * radius, 2 * radius, divisions, divisions, {
    kind,
    outline: 'round',
    edge: 'pinned',
    thickness: INCH / 2,
  });
  const results = solveAll({
    ...loaded(items, {}),
    loadCases: INFLATED.map(([pressure], k) => ({
      id: `p${k}`,
      loads: [{ type: 'pressure', on: 'patch', pressure }],
    })),
    analyses: INFLATED.map((_, k) => ({
      id: `p${k}`,
      type: 'nonlinear',
      load: `p${k}`,
      after: k > 0 ? `p${k - 1}` : undefined,
    })),
  });
  const centre = nodeAt(items, [radius, radius, 0]);
  const crown = (items.panels?.[0].elements ?? []).findIndex((nodes) => nodes.includes(centre)) + 1;
  return INFLATED.flatMap(([pressure, rise, stretch], k) => {
    const { displacements, elements } = results[`p${k}`];
    return [
      withinPercent(`rise at ${pressure / 1e3} kPa, m`, displacements[centre][2], rise, 2),
      withinPercent(`stretch at ${pressure / 1e3} kPa`, elements[`patch/${crown}`].stretches[0], stretch, 2),
    ];
  });
}

const AXISYMMETRIC = 'An axisymmetric membrane, solved independently by shooting and by least energy';

export const FINITE_STRAIN: ReferenceCase[] = [
  ...SHEAR_PATCH,
  {
    name: 'Cube stretched to twice its length',
    source: 'Rankin, Table III; the closed form 2 (C₁ + C₂/λ)(λ − λ⁻²) A, and equation (52) for the brick',
    run: () => [
      ...['membrane', 'triangles', 'shell'].flatMap((kind) =>
        uniformStretch(kind, rectangle(INCH, INCH, 2, 2, { kind, thickness: INCH }), 1401.19, 0.29289),
      ),
      ...uniformStretch('brick', cuboid([INCH, INCH, INCH], [1, 1, 1]), 1401.15, 0.29285),
    ],
  },
  {
    name: 'Sheet stretched from a clamped end',
    source: 'Rankin’s 64.29 lbf, and an independent solution with the same meshes',
    run: () =>
      CONSTRAINED.flatMap(([across, force, greenForce, contraction]) => {
        const [biot, green] = [constrainedStretch(across, 'biot'), constrainedStretch(across, 'green')];
        const mesh = `${2 * across} × ${across}`;
        return [
          withinPercent(`${mesh}, force, N`, biot.force, force, 0.01),
          withinPercent(`${mesh}, force by Green strain, N`, green.force, greenForce, 0.01),
          withinPercent(`${mesh}, one strain against the other, N`, biot.force, green.force, 0.1),
          within(`${mesh}, contraction`, biot.contraction, contraction, 1e-4),
          ...(across === 8
            ? [withinPercent(`${mesh}, force against the paper, N`, biot.force, 286, 0.3)]
            : []),
        ];
      }),
  },
  { name: 'Inflated disc of quadrilaterals', source: AXISYMMETRIC, run: () => inflatedDisc('membrane', 20) },
  { name: 'Inflated disc of triangles', source: AXISYMMETRIC, run: () => inflatedDisc('triangles', 18) },
  {
    name: 'Block squeezed to half its height in plane strain',
    source: 'The closed form 2 (C₁ + C₂)(λ − λ⁻³) of incompressible rubber',
    run: () => {
      const items = cuboid([1, 0.5, 1], [2, 1, 2]);
      const { a } = solveAll(
        loaded(items, { held: ([x, , z]) => ({ ux: x === 0 && 0, uy: 0, uz: -z / 2 }) }),
      );
      const stress =
        reactionOn(
          a,
          nodesWhere(items, ([, , z]) => z === 1),
          2,
        ) / 0.5;
      return [withinPercent('nominal stress, Pa', stress, 2 * (RUBBER.C1 + RUBBER.C2) * (0.5 - 8), 1)];
    },
  },
];
