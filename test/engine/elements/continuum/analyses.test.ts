/** Panels and solids in whole models, against closed forms and published values. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  cuboid,
  loaded,
  near,
  nodeAt,
  nodesWhere,
  reactionOn,
  rectangle,
  RUBBER,
} from '../../../../src-main/verification/continuum/models.ts';
import { runAll, solveAll } from '../../../../src-main/verification/reference.ts';
import type { Items } from '../../../../src-shared/generators/generator.ts';
import { turn } from '../../../../src-shared/geometry/turn.ts';
import type { Vector } from '../../../../src-shared/geometry/vector.ts';
import { GRAVITY } from '../../../../src-shared/model/model.ts';
import { blocksOf } from '../../../../src-shared/results/blocks.ts';
import { expectClose, refusalOf } from '../../frame/expect.ts';
import { dice } from '../../frame/randomFrame.ts';
import { FOIL, solve, STEEL } from './setups.ts';

const CLAMPED = { ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0 };

const pressure = (value: number) => [{ type: 'pressure' as const, on: 'patch', pressure: value }];
const mapped = (items: Items, move: (at: Vector) => Vector): Items => ({
  ...items,
  nodes: items.nodes.map(({ id, at }) => ({ id, at: [...move(at)] })),
});
const orderOf = (error: (divisions: number) => number, from: number) =>
  Math.log2(Math.abs(error(from) / error(2 * from)));

describe('patch tests, with the inner nodes out of place', () => {
  const inner = (at: Vector, axes: number) => at.slice(0, axes).every((x) => x > 0.01 && x < 0.99);
  function distorted(items: Items, axes: number) {
    const { vector } = dice(2);
    return mapped(items, (at) => {
      const [x, y, z] = vector(inner(at, axes) ? 0.09 : 0);
      return [at[0] + x, at[1] + y, at[2] + (axes === 3 ? z : 0)];
    });
  }

  test.each(['membrane', 'triangles', 'shell', 'solid'])(
    '%s takes a uniform stretch of 2 exactly',
    (kind) => {
      const axes = kind === 'solid' ? 3 : 2;
      const items = distorted(
        axes === 3 ? cuboid([1, 1, 1], [3, 3, 3]) : rectangle(1, 1, 3, 3, { kind }),
        axes,
      );
      const stretches = [2, 1.25, 0.4].slice(0, axes);
      const { elements } = solve(items, {
        material: { mooneyRivlin: { ...RUBBER, bulkModulus: 1e7 } },
        held: (at) =>
          inner(at, axes) ? { uz: axes === 2 && 0 } : { ux: at[0], uy: 0.25 * at[1], uz: -0.6 * at[2] },
        analysis: { tolerance: 1e-6 },
      });
      // True stress less that along z, in incompressible rubber.
      const excess = (stretch: number) =>
        2 * RUBBER.C1 * (stretch ** 2 - 0.16) - 2 * RUBBER.C2 * (stretch ** -2 - 6.25);
      for (const element of Object.values(elements)) {
        expectClose(element.stretches, stretches, 1e-8);
        const [first, second, third = 0] = element.stresses;
        expectClose([first - third, second - third], [excess(2), excess(1.25)], 1e-7);
      }
    },
  );

  test('a shell takes a uniform curvature exactly', () => {
    const [t, curvature] = [0.01, 1e-5];
    const { elements } = solve(distorted(rectangle(1, 1, 3, 3, { kind: 'shell', thickness: t }), 2), {
      material: STEEL,
      held: (at) =>
        inner(at, 2) ? {} : { ...CLAMPED, uz: (-curvature * at[0] ** 2) / 2, ry: curvature * at[0] },
      analysis: { tolerance: 1e-5 },
    });
    const moment = (curvature * STEEL.E * t ** 3) / (12 * 0.91);
    for (const { moments, stresses } of Object.values(elements)) {
      expectClose(moments, [moment, 0.3 * moment], 1e-4);
      expectClose(stresses, [(6 * moment) / t ** 2, (-6 * moment) / t ** 2], 1e-3);
    }
  });
});

describe('convergence', () => {
  test.each(['membrane', 'triangles'])(
    'a taut %s under a light pressure solves Poisson’s equation, at order 2',
    (kind) => {
      const error = (n: number) => {
        const items = rectangle(1, 1, n, n, { kind, prestress: 1000, edge: 'pinned' });
        const { displacements } = solve(items, { material: FOIL, loads: pressure(0.1) });
        // The series for the centre of a square: 0.0736714 p a²/T.
        return displacements[nodeAt(items, [0.5, 0.5, 0])][2] / 0.0736714e-4 - 1;
      };
      expect(Math.abs(error(16))).toBeLessThan(0.01);
      expect(Math.abs(orderOf(error, 8) - 2)).toBeLessThan(kind === 'membrane' ? 0.1 : 0.5);
    },
  );

  test('a thin clamped plate under its weight tends to 0.00126532 q a⁴/D (Taylor and Govindjee), at order 2', () => {
    const [t, material] = [2e-3, { ...STEEL, density: 78.5 }];
    const exact = (0.00126532 * material.density * GRAVITY * 12 * 0.91) / (material.E * t * t);
    const error = (n: number) => {
      const items = rectangle(1, 1, n, n, { kind: 'shell', thickness: t, edge: 'clamped' });
      const { displacements } = solve(items, { material, loads: [{ type: 'selfWeight' }] });
      return displacements[nodeAt(items, [0.5, 0.5, 0])][2] / -exact - 1;
    };
    expect(Math.abs(error(12))).toBeLessThan(0.01);
    expect(Math.abs(orderOf(error, 6) - 2)).toBeLessThan(0.25);
  });

  test('a cantilever of bricks under an end moment tends to M L²/2EI, at order 2', () => {
    const error = (n: number) => {
      const items = cuboid([4, 1, 1], [4 * n, 1, n]);
      const force = (z: number) => (z - 0.5) / 2;
      // The nodal forces of a stress that is linear in z.
      const share = (z: number) =>
        (z % 1 === 0 ? (2 * force(z) + force(Math.abs(z - 1 / n))) / 6 : force(z)) / n;
      const loads = items.nodes
        .filter(({ at }) => at[0] === 4)
        .map(({ id, at }) => ({
          type: 'nodal' as const,
          node: id,
          force: [share(at[2]), 0, 0] as [number, number, number],
        }));
      const { displacements } = solve(items, {
        material: { E: 1e5, poisson: 0 },
        held: ([x]) => (x === 0 ? { ux: 0, uy: 0, uz: 0 } : {}),
        loads,
      });
      return displacements[nodeAt(items, [4, 0, 0.5])][2] / (-8 / 1e5) - 1;
    };
    expect(Math.abs(error(8))).toBeLessThan(0.01);
    expect(Math.abs(orderOf(error, 4) - 2)).toBeLessThan(0.25);
  });
});

describe('curved shells', () => {
  test('the Scordelis–Lo roof sags 0.3024 (MacNeal and Harder), within 2 %', () => {
    const [arc, scale] = [(40 * Math.PI) / 180, 1e-4];
    const items = mapped(rectangle(25, 1, 14, 14, { kind: 'shell', thickness: 0.25 }), ([x, y]) => [
      x,
      25 * Math.sin(arc * y),
      25 * Math.cos(arc * y),
    ]);
    const { displacements } = solve(items, {
      material: { E: 4.32e8, poisson: 0, density: (scale * 360) / GRAVITY },
      held: ([x, y]) => ({
        ...(x === 0 && { ux: 0, ry: 0, rz: 0 }),
        ...(y === 0 && { uy: 0, rx: 0, rz: 0 }),
        ...(x === 25 && { uy: 0, uz: 0 }),
      }),
      loads: [{ type: 'selfWeight' }],
    });
    expectClose(
      displacements[nodeAt(items, [0, 25 * Math.sin(arc), 25 * Math.cos(arc)])][2],
      -0.3024 * scale,
      0.02,
    );
  });

  test.each([
    [2, 0.005424],
    [1, 0.001754],
  ])(
    'a twisted beam of warped elements moves along axis %i by %f (MacNeal and Harder), within 2 %',
    (axis, expected) => {
      const items = mapped(rectangle(12, 1.1, 24, 4, { kind: 'shell', thickness: 0.32 }), ([x, y]) =>
        turn([x, y - 0.55, 0], [(Math.PI * x) / 24, 0, 0]),
      );
      const loads = nodesWhere(items, ([x]) => near(x, 12)).map((node, k) => ({
        type: 'nodal' as const,
        node,
        force: [0, 0, 0].with(axis, k % 4 ? 0.25 : 0.125) as [number, number, number],
      }));
      const { displacements } = solve(items, {
        material: { E: 29e6, poisson: 0.22 },
        held: ([x]) => (x === 0 ? CLAMPED : {}),
        loads,
      });
      expectClose(displacements[nodeAt(items, [12, 0, 0])][axis], expected, 0.02);
    },
  );

  test('an end moment of 2π EI/L rolls a strip into a ring', () => {
    const items = rectangle(12, 1, 16, 1, { kind: 'shell', thickness: 0.1 });
    const tips = nodesWhere(items, ([x]) => x === 12);
    const { positions } = solve(items, {
      material: { E: 1.2e6, poisson: 0 },
      held: ([x]) => (x === 0 ? CLAMPED : {}),
      loads: tips.map((node) => ({ type: 'nodal', node, moment: [0, (-Math.PI * 100) / 12, 0] })),
    });
    expect(Math.hypot(...positions[tips[0]])).toBeLessThan(1e-3);
  });
});

describe('a flat membrane without stress', () => {
  const disc = (kind = 'membrane', n = 16) =>
    rectangle(2, 2, n, n, { kind, outline: 'round', edge: 'pinned' });

  test.each([0.1, 1000])('rises 0.6534 a ∛(p a/E t) under %f Pa, as Hencky found for ν = 0.3', (p) => {
    const items = disc();
    const { displacements, warnings, stability } = solve(items, { material: FOIL, loads: pressure(p) });
    expectClose(displacements[nodeAt(items, [1, 1, 0])][2], 0.6534 * Math.cbrt(p / 0.9e6), 0.01);
    expect(warnings).toEqual([]);
    expect(stability).toBe('stable');
  });

  test('gives the same answer when the model is rotated', () => {
    const rotation: Vector = [0.4, -1.1, 0.7];
    const items = disc('triangles', 6);
    const [level, turned] = [items, mapped(items, (at) => turn(at, rotation))].map((some) =>
      solve(some, { material: FOIL, loads: pressure(500) }).displacements[nodeAt(items, [1, 1, 0])].slice(
        0,
        3,
      ),
    );
    expectClose(turned, turn([level[0], level[1], level[2]], rotation), 1e-4);
  });

  test('comes to the same shape by relaxation and by Newton', () => {
    const items = rectangle(3, 2, 6, 4, { edge: 'pinned' });
    const [relaxed, solved] = ['relaxation', 'newton'].map((solver) =>
      Object.values(
        solve(items, { material: FOIL, loads: pressure(500), analysis: { solver } }).displacements,
      ).flat(),
    );
    expectClose(relaxed, solved, 1e-4);
  });

  test('inflates between the ribs of the example', () => {
    const model = JSON.parse(readFileSync('resources/examples/cushion.json', 'utf8'));
    const outcomes = runAll({ ...model, panels: model.panels.map((panel) => ({ ...panel, prestress: 0 })) });
    const weight = GRAVITY * (420 * 0.14 * 0.16 * 10 + 2 * 1750 * 0.00025 * 6);
    // The air inside lifts nothing. The wind acts on the area within the ribs, which bow in a little.
    for (const [id, lift] of [
      ['Inflated', 0],
      ['In wind', 500 * 6],
    ] as const) {
      const { result, blocks } = outcomes[id];
      expect(result.message).toBeUndefined();
      expectClose(result.equilibrium.reactions[2], weight - lift, lift ? 0.01 : 1e-4);
      expect(blocksOf(blocks, 'shape')[0].faces.ids).toHaveLength(192);
    }
  });
});

test('pressure on the top of a block follows its growing area', () => {
  const items = cuboid([1, 1, 1], [2, 2, 2]);
  const stretch = 0.8;
  const p = -2 * (RUBBER.C1 + RUBBER.C2 / stretch) * (stretch ** 2 - 1 / stretch);
  const result = solve(items, {
    held: ([x, y, z]) => ({ ux: x === 0 && 0, uy: y === 0 && 0, uz: z === 0 && 0 }),
    loads: [{ type: 'pressure', on: 'block', side: 'top', pressure: p }],
  });
  expectClose(result.displacements[nodeAt(items, [1, 1, 1])][2], stretch - 1, 1e-3);
  expectClose(
    reactionOn(
      result,
      nodesWhere(items, ([, , z]) => z === 0),
      2,
    ),
    p / stretch,
    1e-3,
  );
  expect(result.stability).toBe('notJudged');
});

describe('what cannot be trusted is said', () => {
  const sheet = rectangle(1, 1, 2, 2, { edge: 'pinned' });

  test('timber is taken as isotropic', () => {
    const { warnings } = solve(sheet, { material: { E: 11e9, G: 0.69e9, poisson: 0.3 } });
    expect(warnings.join()).toMatch(/isotropic, with G = 4231 MPa/);
  });

  test('a sheared membrane would wrinkle', () => {
    const { warnings } = solve(rectangle(1, 1, 1, 1, {}), {
      material: FOIL,
      held: ([, y]) => ({ ux: 0.01 * y, uy: 0, uz: 0 }),
    });
    expect(warnings.join()).toMatch(/compression in 1 of its 1 elements.*wrinkle/);
  });

  test.each([
    [sheet, { E: 1e9 }, 'Material "material" lacks "poisson", which the membrane "patch" needs'],
    [sheet, { E: 1e9, poisson: 0.3 }, 'lacks "density"'],
    [cuboid([1, 1, 1], [1, 1, 1]), { mooneyRivlin: { C1: 1e6 } }, 'lacks "mooneyRivlin.bulkModulus"'],
    [
      mapped(cuboid([1, 1, 1], [1, 1, 1]), ([x, y, z]) => [x, y, -z]),
      STEEL,
      '"block/1" has no volume, or is inside out',
    ],
    [mapped(sheet, ([x, y]) => [x + y, 0, 0]), FOIL, '"patch/1" has no area'],
  ])('bad input %# is refused', (items, material, words) => {
    expect(refusalOf(loaded(items, { material, loads: [{ type: 'selfWeight' }] }))).toContain(words);
  });

  test.each([{ type: 'linear', load: 'L' }, { type: 'buckling', load: 'L' }, { type: 'modal' }])(
    '$type refuses panels',
    (analysis) => {
      const model = loaded(sheet, { material: FOIL, loads: pressure(1) });
      expect(refusalOf({ ...model, analyses: [{ id: 'a', ...analysis }] })).toContain('"patch"');
    },
  );
});

test('a rubber shell inflates like the axisymmetric membrane, without a false buckle of its drilling', () => {
  const items = rectangle(0.381, 0.381, 8, 8, {
    kind: 'shell',
    outline: 'round',
    edge: 'pinned',
    thickness: 0.0127,
  });
  const { displacements, criticalPoints } = solve(items, { loads: pressure(100e3) });
  expectClose(displacements[nodeAt(items, [0.1905, 0.1905, 0])][2], 0.10273, 0.02);
  expect(criticalPoints).toEqual([]);
});

test('a shell on the joints of a formed grid shell starts without stress, and adds its weight', () => {
  const model = {
    format: 'withy',
    version: 1,
    materials: [
      { id: 'oak', E: 11e9, G: 0.69e9, poisson: 0.3, density: 0 },
      { id: 'deck', ...FOIL },
    ],
    sections: [{ id: 'lath', shape: 'rectangle', b: 0.05, h: 0.02 }],
    gridShells: [
      {
        id: 'g',
        material: 'oak',
        section: 'lath',
        spacing: 1,
        originAt: 'cell',
        surface: { type: 'height', z: '0.5 - (x^2 + y^2)/16' },
        region: [{ point: [0, 0, 0], normal: [0, 0, 1] }],
      },
    ],
    panels: [
      {
        id: 'deck',
        kind: 'shell',
        material: 'deck',
        thickness: 0.01,
        elements: [['g/0,0', 'g/1,0', 'g/1,1', 'g/0,1']],
      },
    ],
    loadCases: [{ id: 'G', loads: [{ type: 'selfWeight' }] }],
    analyses: [
      { id: 'form', type: 'formFinding', gridShell: 'g' },
      { id: 'a', type: 'nonlinear', after: 'form', load: 'G' },
    ],
  };
  const { a } = solveAll(model);
  expectClose(a.equilibrium.reactions[2], 17.5 * GRAVITY, 0.01);
  expectClose(a.elements['deck/1'].stretches, [1, 1], 1e-4);
});
