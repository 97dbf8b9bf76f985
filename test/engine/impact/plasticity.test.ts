import { describe, expect, test } from 'vitest';
import { planeRegion } from '../../../src-shared/generators/planeRegion.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { runAll, solveAll } from '../../../src-main/verification/reference.ts';
import { atTip, BAR, cantilever, E, STATICS, steel, UNLOAD, YIELD } from './models.ts';

const [A, I] = [BAR.b * BAR.h, (BAR.b * BAR.h ** 3) / 12];
const PLASTIC_MOMENT = (YIELD * BAR.b * BAR.h ** 2) / 4;

const near = (value: number, expected: number, share: number) =>
  expect(Math.abs(value / expected - 1)).toBeLessThan(share);

describe('fibre beams in statics', () => {
  test.each(['newton', 'relaxation'])('a bar keeps its plastic strain once unloaded, by %s', (solver) => {
    const load = atTip({ force: [1.2 * YIELD * A, 0, 0] }, { ...STATICS, solver }, { ...UNLOAD, solver });
    const { on, off } = solveAll(
      cantilever({ ...load, materials: [steel({ modulus: E / 10 })] }, { divisions: 1 }),
    );
    const plastic = (0.2 * YIELD * 9) / E;
    near(on.displacements.B[0], 2 * (plastic + (1.2 * YIELD) / E), 1e-3);
    near(on.stresses.AB, 1.2 * YIELD, 1e-3);
    near(off.displacements.B[0], 2 * plastic, 1e-3);
    near(off.yielding.AB.plasticWork, 1.1 * YIELD * plastic * 2 * A, 1e-3);
  });

  test('pure bending follows M = Mp (1 − (κy/κ)²/3), and leaves a residual stress', () => {
    const moment = PLASTIC_MOMENT * (1 - 1 / 12);
    const member = { divisions: 2, element: 'fibre', fibres: { pointsAcross: 24 } };
    const until = { node: 'B', dof: 'ry', value: (8 * YIELD) / (E * BAR.h) };
    const load = atTip({ moment: [0, moment, 0] }, { ...STATICS, until }, UNLOAD);
    const { on, off } = solveAll(cantilever({ plane: 'xz', ...load }, member));
    near(on.path.at(-1)?.factor ?? 0, 1, 0.002);
    near(on.bendingRadii.AB, 2 / until.value, 1e-4);
    near(on.displacements.B[4] - off.displacements.B[4], (2 * moment) / (E * I), 0.002);
    near(off.stresses.AB, (moment * BAR.h) / (2 * I) - YIELD, 0.01);
  });

  test('a propped cantilever collapses at 6 Mp/L, and warns under more', () => {
    const model = (factor: number, analysis: object) =>
      cantilever({
        plane: 'xz',
        nodes: [0, 1, 2].map((x) => ({ id: 'ABC'[x], at: [x, 0, 0] })),
        members: ['AB', 'BC'].map((id) => ({ id, nodes: [...id], material: 'steel', section: 's' })),
        supports: [
          { node: 'A', fixed: DOFS },
          { node: 'C', fixed: ['uz'] },
        ],
        ...atTip({ force: [0, 0, -3 * PLASTIC_MOMENT * factor] }, { ...STATICS, ...analysis }),
      });
    const { on } = solveAll(model(1, { until: { node: 'B', dof: 'uz', value: -0.04 } }));
    near(on.path.at(-1)?.factor ?? 0, 1, 0.02);
    expect(solveAll(model(1.01, {})).on.warnings.join()).toMatch(/mechanism/);
  });

  test('a tube that is bent obliquely in space reaches its plastic moment', () => {
    const plastic = (YIELD * (0.1 ** 3 - 0.09 ** 3)) / 6;
    const until = { node: 'B', dof: 'uz', value: -0.08 };
    const load = atTip({ force: [0, 0.3 * plastic, -0.4 * plastic] }, { ...STATICS, until });
    const { on } = solveAll(cantilever(load, {}, { shape: 'tube', d: 0.1, t: 0.005 }));
    near(on.path.at(-1)?.factor ?? 0, 1, 0.02);
  });
});

describe('pinned bars', () => {
  test.each(['truss', 'cable'])('three of kind %s carry (1 + √2) Np, and keep a misfit', (kind) => {
    const limit = YIELD * A * (1 + Math.SQRT2);
    const sag = (1.5 * YIELD) / E;
    const model = (value: number) =>
      cantilever({
        plane: 'xz',
        nodes: [{ id: 'B', at: [0, 0, 0] }, ...[-1, 0, 1].map((x) => ({ id: `${x}`, at: [x, 0, 1] }))],
        members: ['-1', '0', '1'].map((id) => ({
          id,
          nodes: [id, 'B'],
          kind,
          material: 'steel',
          section: 's',
        })),
        supports: ['-1', '0', '1'].map((node) => ({ node, fixed: DOFS })),
        ...atTip({ force: [0, 0, -limit] }, { ...STATICS, until: { node: 'B', dof: 'uz', value } }, UNLOAD),
      });
    near(solveAll(model(-2 * sag)).on.path.at(-1)?.factor ?? 0, 1, 0.002);
    const { off } = solveAll(model(-sag));
    near(off.yielding['0'].plasticStrain, sag / 3, 1e-6);
    const residual = kind === 'truss' ? (-YIELD * A) / 2 / (1 + Math.SQRT2) : 0;
    expect(Math.abs(off.memberForces['0'].start[0] - residual)).toBeLessThan(0.002 * YIELD * A);
  });
});

describe('fibre beams in motion', () => {
  const RUN = { id: 'on', type: 'transient', duration: 0.012, step: 1e-4, watch: ['B'] };

  test.each(['newmark', 'centralDifference'])(
    'a mass on a bar spends its energy in plastic work, by %s',
    (integrator) => {
      const [mass, speed] = [5000, 1];
      const run = { ...RUN, integrator, initialVelocities: [{ nodes: ['B'], velocity: [speed, 0, 0] }] };
      const { on, off } = solveAll(
        cantilever({ masses: [{ node: 'B', mass }], analyses: [run, UNLOAD] }, { divisions: 1 }),
      );
      const work = on.energies.kinetic[0] - (YIELD ** 2 * A) / E;
      near(on.plasticWork.at(-1) ?? 0, work, 0.005);
      near(on.energies.dissipated.at(-1) ?? 0, work, 0.005);
      near(off.displacements.B[0], work / (YIELD * A), 0.005);
      near(on.peakStresses.AB, YIELD, 1e-6);
      near(Math.max(...on.surfaceStrains[0].strains.flat()), work / (2 * YIELD * A) + YIELD / E, 0.005);
      expect(on.warnings).toEqual([]);
    },
  );

  test('implicit and explicit runs of a struck bent frame in space agree', () => {
    const run = (integrator: string) =>
      solveAll(
        cantilever(
          {
            materials: [steel({ modulus: 2e9 })],
            nodes: [
              [0, 0, 0],
              [0, 0, 1],
              [0.3, 0.2, 1.6],
            ].map((at, k) => ({ id: 'ACB'[k], at })),
            members: ['AC', 'CB'].map((id) => ({
              id,
              nodes: [...id],
              material: 'steel',
              section: 's',
              divisions: 3,
              element: 'fibre',
              fibres: { pointsAcross: 4 },
            })),
            masses: [{ node: 'B', mass: 50 }],
            analyses: [
              {
                ...RUN,
                integrator,
                mass: 'lumped',
                duration: 0.02,
                step: 2e-4,
                initialVelocities: [{ nodes: ['B'], velocity: [6, 2, -3] }],
              },
            ],
          },
          {},
          { shape: 'box', b: 0.05, h: 0.08, tw: 0.004, tf: 0.004 },
        ),
      ).on;
    const [implicit, explicit] = ['hht', 'centralDifference'].map(run);
    expect(implicit.stepping.steps).toBeLessThan(200);
    near(implicit.displacements.B[0], explicit.displacements.B[0], 0.01);
    near(implicit.plasticWork.at(-1) ?? 0, explicit.plasticWork.at(-1) ?? 0, 0.02);
    expect(Math.max(...explicit.energies.error.map(Math.abs))).toBeLessThan(
      0.01 * explicit.energies.kinetic[0],
    );
  });

  test('a step beyond the elastic limit is refused, though yielding would hide it', () => {
    const run = {
      ...RUN,
      integrator: 'centralDifference',
      subdivide: false,
      step: 3e-5,
      initialVelocities: [{ velocity: [0, 0, 50] }],
    };
    expect(runAll(cantilever({ analyses: [run] }, { divisions: 20 })).on.result.message).toMatch(
      /unstable.*stable up to/,
    );
  });
});

describe('plane triangles', () => {
  const block = (kind: string, rest: object) => {
    const items = planeRegion.generate({ kind, along: 1, across: 1, side1: 'uz', side3: 'uz', side4: 'ux' });
    const panels = items.panels?.map((panel) => ({ ...panel, material: 'steel' }));
    const loads = ['3', '4'].map((node) => ({ type: 'displacement', node, values: { uz: 0.02 } }));
    return {
      format: 'withy',
      version: 1,
      plane: 'xz',
      ...items,
      panels,
      materials: [steel()],
      loadCases: [{ id: 'P', loads }],
      analyses: [STATICS],
      ...rest,
    };
  };

  test.each([
    ['planeStress', 1],
    ['planeStrain', 2 / Math.sqrt(3)],
  ])('a block in %s flows at the stress that von Mises gives', (kind, factor) => {
    const { on } = solveAll(block(kind, {}));
    near(on.elements['region/1'].stresses[0], factor * YIELD, 1e-3);
    near(on.elements['region/1'].vonMises, YIELD, 1e-6);
    near(on.reactions['3'][2] + on.reactions['4'][2], factor * YIELD * 0.2, 1e-3);
  });

  test('a plastic wave carries the stress of the closed form, and the energy balances', () => {
    const items = planeRegion.generate({
      corner3: [2, 0, 0.05],
      corner4: [0, 0, 0.05],
      along: 40,
      across: 1,
      side1: 'uz',
      side4: 'ux',
    });
    const [speed, impedance] = [20, Math.sqrt(E * 7850)];
    const { on } = solveAll(
      block('planeStress', {
        ...items,
        panels: items.panels?.map((panel) => ({ ...panel, material: 'steel' })),
        materials: [steel({ modulus: E / 4 })],
        loadCases: [],
        analyses: [
          {
            id: 'on',
            type: 'transient',
            integrator: 'centralDifference',
            duration: 3e-4,
            step: 1e-5,
            watch: ['1', '42'],
            initialVelocities: [{ velocity: [-speed, 0, 0] }],
          },
        ],
      }),
    );
    const pushes = on.time
      .map((_, k) => on.reactionHistories['1'][k][0] + on.reactionHistories['42'][k][0])
      .slice(10);
    near(
      pushes.reduce((a, b) => a + b) / pushes.length / 0.005,
      YIELD + (impedance * speed - YIELD) / 2,
      0.03,
    );
    expect(Math.abs(on.energies.error.at(-1) ?? NaN)).toBeLessThan(0.03 * (on.plasticWork.at(-1) ?? 0));
  });

  test('a fluid that is pulled off a wall warns of cavitation, though it ends in compression', () => {
    const items = planeRegion.generate({
      kind: 'fluid',
      along: 8,
      across: 1,
      side1: 'uz',
      side3: 'uz',
      side4: 'ux',
    });
    const { on } = solveAll(
      block('fluid', {
        ...items,
        panels: items.panels?.map((panel) => ({ ...panel, material: 'water' })),
        materials: [{ id: 'water', bulkModulus: 1e9, density: 1000 }],
        loadCases: [],
        analyses: [
          {
            id: 'on',
            type: 'transient',
            duration: 6e-3,
            step: 1e-4,
            initialVelocities: [{ velocity: [1, 0, 0] }],
          },
        ],
      }),
    );
    near(on.elements['region/9'].pressure ?? 0, 1e6, 0.3);
    expect(on.warnings.filter((warning) => /cavitate/.test(warning))).toHaveLength(1);
  });

  test('they need a plane frame', () => {
    expect(runAll(block('planeStress', { plane: undefined })).on.result.message).toMatch(/XZ plane/);
  });
});

describe('a material that yields is never silently elastic', () => {
  const outcome = (analyses: object[], member: object = {}, section?: object) =>
    Object.values(runAll(cantilever(atTip({ force: [100, 0, 0] }, ...analyses), member, section))).at(-1)
      ?.result;

  test.each([
    { type: 'linear', load: 'P' },
    { type: 'modal', modes: 1 },
  ])('%o warns', (analysis) => {
    expect(outcome([{ id: 'a', ...analysis }])?.warnings.join()).toMatch(/takes it as elastic/);
  });

  test.each([{ element: 'cubic' }, { spectral: {} }, { shear: true }])(
    'a member with %o is refused',
    (member) => {
      expect(outcome([STATICS], member)?.message).toMatch(/"AB"/);
    },
  );

  test('so are a general section, small motion and linear statics about a loaded state', () => {
    expect(outcome([STATICS], {}, { shape: 'general', A: 1, Iy: 1, Iz: 1, J: 1 })?.message).toMatch(
      /needs a shape/,
    );
    expect(
      outcome([{ id: 'a', type: 'transient', geometry: 'linear', duration: 1, step: 1 }])?.message,
    ).toMatch(/small motion/);
    expect(outcome([STATICS, { id: 'a', type: 'linear', load: 'P', after: 'on' }])?.message).toMatch(
      /Use nonlinear/,
    );
  });

  test.each([{ modulus: E }, { ultimate: YIELD / 2 }])('%o is no law', (law) => {
    expect(() => resolveModel(cantilever({ materials: [steel(law)] }))).toThrow(/plasticity/);
  });
});
