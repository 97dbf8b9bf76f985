/** A spectral member in the analyses of a model, against closed forms and the other elements. */
import { describe, expect, test } from 'vitest';
import { ellipticIntegrals } from '../../../../src-main/engine/numerics/elliptic.ts';
import { runAll, solveAll } from '../../../../src-main/verification/reference.ts';
import { DOFS } from '../../../../src-shared/model/fields.ts';
import { resolveModel } from '../../../../src-shared/model/validate.ts';
import { expectClose } from '../../frame/expect.ts';
import { A, atTip, bent, cantilever, density, E, EIy, EIz, expansion, G, L } from './models.ts';

const EULER = (Math.PI ** 2 * EIy) / (4 * L * L);

test.each([false, true])('a light load gives the linear beam, with shear %s', (shear) => {
  const { displacements } = bent(atTip([0, 0, -0.1]), { shear });
  const expected = (0.1 * L ** 3) / (3 * EIy) + (shear ? (0.1 * L) / ((5 / 6) * G * A) : 0);
  expect(-displacements.tip[2] / expected).toBeCloseTo(1, 4);
});

test.each(['newton', 'arcLength'])('%s finds the bent cantilever of Bisshopp and Drucker', (solver) => {
  const { displacements, warnings } = bent(atTip([0, 0, (-2 * EIy) / L ** 2]), { divisions: 1 }, { solver });
  // Mattiasson, Int. J. Numer. Methods Eng. 17 (1981), at PL²/EI = 2. The beam's stretch adds 1e-4.
  expectClose(
    [-displacements.tip[0] / L, -displacements.tip[2] / L, displacements.tip[4]],
    [0.16064, 0.49346, 0.78175],
    2e-4,
  );
  expect(warnings).toEqual([]);
});

test('relaxation finds what Newton finds', () => {
  const member = { divisions: 1, shear: true, spectral: { order: 2 } };
  const [relaxed, solved] = ['relaxation', 'newton'].map((solver) =>
    bent(atTip([0, 100, -1000]), member, { solver }),
  );
  expectClose(relaxed.displacements.tip, solved.displacements.tip, 1e-4);
});

test('a column passes its Euler load and follows the elastica', () => {
  const k = Math.sin(Math.PI / 4);
  const [K] = ellipticIntegrals(k);
  const thrust = (K * K * EIy) / L ** 2;
  const { displacements } = bent(atTip([-thrust, 0, 1e-4 * thrust]), {}, { steps: 10 });
  expect(displacements.tip[2] / ((2 * k * L) / K)).toBeCloseTo(1, 3);
});

test('every kind of load, release and offset gives what the frame’s own elements give', () => {
  const loads = [
    { type: 'selfWeight' },
    { type: 'point', member: 'm', at: 0.5, force: [0, 300, -900], moment: [30, 0, 50] },
    { type: 'point', member: 'm', at: 1, axes: 'local', force: [-300, 0, 0] },
    {
      type: 'distributed',
      member: 'm',
      axes: 'local',
      start: [0, 100, -500],
      end: [50, 0, -2500],
      from: 0.25,
    },
    { type: 'temperature', member: 'm', change: 30, gradientZ: 900 },
  ];
  const member = {
    releases: { start: ['ry'] },
    offsets: { start: [0.1, 0, 0.05] },
    roll: 0.3,
    pretension: 500,
  };
  const supports = [
    { node: 'root', fixed: DOFS },
    { node: 'tip', fixed: ['uy', 'uz'], springs: { ux: 1e5 } },
  ];
  const [found, expected] = [{ divisions: 4 }, { spectral: undefined, divisions: 32 }].map((own) =>
    bent(loads, { ...member, ...own }, {}, { supports }),
  );
  expect(Math.abs(expected.displacements.tip[4])).toBeGreaterThan(0.1);
  expectClose(found.displacements.tip, expected.displacements.tip, 1e-3);
  for (const end of ['start', 'end'])
    expectClose(found.memberForces.m[end], expected.memberForces.m[end], 1e-3);
  expectClose(found.reactions.root, expected.reactions.root, 1e-3);
  expect(found.equilibrium.error).toBeLessThan(1e-5);
});

test('a plane frame needs only Iy, and a held member takes EA α ΔT', () => {
  const more = {
    plane: 'xz',
    sections: [{ id: 'lath', shape: 'general', A, Iy: EIy / E }],
    supports: ['root', 'tip'].map((node) => ({ node, fixed: DOFS })),
  };
  const { memberForces, warnings } = bent([{ type: 'temperature', member: 'm', change: -20 }], {}, {}, more);
  expect(memberForces.m.start[0] / (20 * expansion * E * A)).toBeCloseTo(1, 6);
  expect(warnings).toEqual([]);
});

test('warns of an order that is too low, by about the true error', () => {
  const { warnings, displacements } = bent(atTip([0, 0, -1]), { divisions: 2, spectral: { order: 1 } });
  // Two linear elements miss 1/16 of the deflection.
  expect((-displacements.tip[2] * 3 * EIy) / L ** 3).toBeCloseTo(15 / 16, 4);
  expect(warnings.join()).toMatch(/spectral member "m" may be out by about 6\.2\d\d %/);
});

test('left open, the divisions grow until a point load within an element is followed', () => {
  const at = 0.3;
  const { displacements, warnings } = bent([{ type: 'point', member: 'm', at, force: [0, 0, -1] }], {
    spectral: { order: 2 },
  });
  // The estimate that it aims for is 0.05 %, of the displacement under the load.
  expectClose([-displacements.tip[2]], [(at * at * (3 - at) * L ** 3) / (6 * EIy)], 1e-3);
  expect(warnings).toEqual([]);
});

test('modes after nonlinear statics are those of the cantilever', () => {
  const analyses = [
    { id: 'rest', type: 'nonlinear' },
    { id: 'modes', type: 'modal', after: 'rest', modes: 2 },
  ];
  const { modes } = solveAll(cantilever([], {}, {}, { analyses }));
  const frequencyOf = (EI) => (1.875104 ** 2 / (2 * Math.PI * L * L)) * Math.sqrt(EI / (density * A));
  expectClose(modes.frequencies, [EIy, EIz].map(frequencyOf), 1e-4);
});

test('every analysis of stability finds the Euler load, and imperfections are refused', () => {
  const analyses = [
    { id: 'path', type: 'nonlinear', load: 'P', solver: 'arcLength' },
    { id: 'plain', type: 'buckling', load: 'P' },
    { id: 'rest', type: 'nonlinear' },
    { id: 'spectral', type: 'buckling', load: 'P', after: 'rest' },
    { id: 'bowed', type: 'nonlinear', load: 'P', imperfections: [{ type: 'bow', z: 0.01 }] },
  ];
  const { path, plain, spectral, bowed } = runAll(
    cantilever(atTip([-1.5 * EULER, 0, 0]), {}, {}, { analyses }),
  );
  expect(path.result.criticalPoints).toMatchObject([
    { kind: 'bifurcation', factor: expect.closeTo(1 / 1.5, 3) },
  ]);
  for (const { result } of [plain, spectral]) expect(result.factors[0]).toBeCloseTo(1 / 1.5, 4);
  expect(bowed.result.message).toMatch(/spectral/);
});

test('a deep cantilever tips over at Prandtl’s load, 4.013 √(EI GJ)/L²', () => {
  const sections = [
    {
      id: 'lath',
      shape: 'general',
      A,
      stiffness: { EA: 1e8, GAy: 1e8, GAz: 1e8, GJ: 100, EIy: 1e5, EIz: 400 },
    },
  ];
  const analyses = [
    { id: 'rest', type: 'nonlinear' },
    { id: 'tips', type: 'buckling', load: 'P', after: 'rest' },
  ];
  const { tips } = solveAll(cantilever(atTip([0, 0, -200 / L ** 2]), {}, {}, { sections, analyses }));
  expect(tips.factors[0]).toBeCloseTo(4.013, 2);
});

describe('a composite section', () => {
  const stiffness = { EA: 1e7, GAy: 1e6, GAz: 1e6, GJ: 400, EIy: 900, EIz: 2000 };
  const sectionsWith = (couplings, more = {}) => [
    { id: 'lath', shape: 'general', A, stiffness: { ...stiffness, couplings }, ...more },
  ];
  const messageOf = (member, analysis, sections = sectionsWith([])) =>
    runAll(
      cantilever(atTip([0, 0, 1]), member, {}, { sections, analyses: [{ id: 'a', load: 'P', ...analysis }] }),
    ).a.result.message;

  test('twists under tension as its inverse matrix says', () => {
    const { displacements } = bent(
      atTip([5000, 0, 0]),
      {},
      {},
      { sections: sectionsWith([{ first: 'T', second: 'N', value: 3e4 }]) },
    );
    const determinant = 1e7 * 400 - 3e4 ** 2;
    expectClose(
      [displacements.tip[0], displacements.tip[3]],
      [400, -3e4].map((term) => (5000 * L * term) / determinant),
      1e-6,
    );
  });

  test('is refused wherever its couplings would be lost', () => {
    for (const type of ['linear', 'buckling'])
      expect(messageOf({}, { type })).toMatch(/"lath" has a composite stiffness/);
    for (const kind of ['beam', 'truss'])
      expect(messageOf({ spectral: undefined, kind }, { type: 'nonlinear' })).toMatch(
        /only a spectral member/,
      );
  });

  test('must be positive definite, and say each thing once', () => {
    const coupling = { first: 'T', second: 'My', value: 601 };
    expect(messageOf({}, { type: 'nonlinear' }, sectionsWith([coupling]))).toMatch(/too strong/);
    const resolving =
      (sections, member = {}) =>
      () =>
        resolveModel(cantilever([], member, {}, { sections }));
    expect(resolving(sectionsWith([coupling, { first: 'My', second: 'T', value: 1 }]))).toThrow(
      'each pair once',
    );
    expect(resolving(sectionsWith([{ ...coupling, second: 'T' }]))).toThrow('two different forces');
    expect(resolving(sectionsWith([], { J: 1e-6 }))).toThrow('no use for J');
    expect(resolving(sectionsWith([]), { kind: 'cable' })).toThrow('Only a beam');
  });
});
