import { expect, test } from 'vitest';
import { runAll, solveAll } from '../../../src-main/verification/reference.ts';
import {
  atCrown,
  joist,
  ratioIn,
  shallowTruss,
  snapLoad,
} from '../../../src-main/verification/timber/checks.ts';
import { bentLaths, cap, prism, timberLine } from '../../../src-main/verification/timber/models.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { withProposal } from '../../../src-shared/modelling/proposal.ts';
import { blocksOf } from '../../../src-shared/results/blocks.ts';

const CLAMP = ['ux', 'uy', 'uz', 'rx', 'ry', 'rz'];

/** 2 m of 100 × 200 mm along X, in space, with a permanent design load at its tip. */
const cantilever = (load, member = {}, check = {}) =>
  timberLine(
    [
      [0, 0],
      [2, 0],
    ],
    [0.1, 0.2],
    {
      plane: undefined,
      supports: [{ node: '0', fixed: CLAMP }],
      loadCases: [{ id: 'P', category: 'permanent', loads: [{ type: 'nodal', node: '1', ...load }] }],
      analyses: [{ id: 'check', type: 'timberCheck', loads: ['P'], theory: 'linear', ...check }],
    },
    member,
  );
const checked = (document) => solveAll(document).check.timber;
const design = (strength) => (0.6 * strength * 1e6) / 1.3;

test('tension with bending about both axes, on the net section: (6.17) in closed form', () => {
  const timber = checked(cantilever({ force: [20e3, 200, -1000] }, { design: { holeZ: 0.02 } }));
  const [A, Wy, Wz] = [0.08 * 0.2, (0.08 * 0.2 ** 2) / 6, (0.2 * (0.1 ** 3 - 0.02 ** 3)) / 0.6];
  const expected =
    20e3 / A / design(14.5) + 2000 / Wy / design(24) + (0.7 * 400) / Wz / design(24 * 1.5 ** 0.2);
  const found = timber.members.m0.checks.find(({ check }) => check === 'section');
  expect(found.utilisation).toBeCloseTo(expected, 9);
  expect(found).toMatchObject({
    clause: '6.2.3 (6.17)',
    at: 0,
    formula: 'σt,0,d/ft,0,d + σm,y,d/fm,y,d + km·σm,z,d/fm,z,d',
  });
  expect(found.numbers).toBe(`1.25/6.69 + 3.75/11.08 + 0.7·1.21/12.01 = ${expected.toFixed(3)}`);
});

test('torsion takes Timoshenko’s 0.246·h·b², and kshape', () => {
  const ratio = ratioIn(checked(cantilever({ moment: [500, 0, 0] })), 'torsion');
  expect(ratio / (500 / (0.246 * 0.2 * 0.01) / (1.1 * design(4)))).toBeCloseTo(1, 2);
});

test('a cantilever buckles and deflects over twice its length, unless it is held', () => {
  const squashed = 50e3 / 0.02 / design(21);
  const slenderness = ((4 * Math.sqrt(12)) / 0.1 / Math.PI) * Math.sqrt(21 / 7400);
  const k = (1 + 0.2 * (slenderness - 0.3) + slenderness ** 2) / 2;
  const push = { force: [-50e3, 0, 0] };
  expect(ratioIn(checked(cantilever(push)), 'buckling')).toBeCloseTo(
    squashed * (k + Math.sqrt(k * k - slenderness ** 2)),
    9,
  );
  const held = checked(
    cantilever(push, { design: { bucklingY: 0, bucklingZ: 0, lateral: 0 } }, { checks: [] }),
  );
  expect(held.utilisation).toBeCloseTo(squashed, 9);
  const sag = (1000 * 8) / (3 * 11e9 * ((0.1 * 0.2 ** 3) / 12));
  expect(ratioIn(checked(cantilever({ force: [0, 0, -1000] })), 'deflection')).toBeCloseTo(
    sag / (4 / 300),
    5,
  );
});

test('weight alone governs where the short load is small, through its kmod', () => {
  const document = joist({ checks: [] });
  for (const load of document.loadCases[1].loads) load.start = [0, 0, -100];
  const { members, combinations } = checked(document);
  expect(members.m1.checks[0].combination).toBe('1.35 G');
  expect(combinations.map(({ kmod }) => kmod)).toEqual([0.6, 0.8, 0.8]);
});

test('nonlinear and linear forces agree in a joist', () => {
  const [linear, nonlinear] = ['linear', 'nonlinear'].map((theory) => checked(joist({ theory })));
  for (const check of ['section', 'shear', 'buckling', 'deflection'])
    expect(ratioIn(nonlinear, check) / ratioIn(linear, check)).toBeCloseTo(1, 2);
  expect(nonlinear.verdict).toBe('passes');
});

test('what cannot be checked is said, and is no pass', () => {
  const document = joist({});
  document.materials = [...document.materials, { id: 'steel', E: 210e9, G: 81e9 }];
  document.members[0].material = 'steel';
  const { result, blocks } = runAll(document).check;
  expect(result.timber.verdict).toBe('incomplete');
  expect(result.warnings.join()).toContain('Not checked: "m0". Material "steel" has no strength class');
  expect(blocksOf(blocks, 'field')[0].values[0]).toBeNaN();
  expect(checked(joist({ checks: ['stability'] })).verdict).toBe('incomplete');
  document.members[1].material = 'steel';
  expect(runAll(document).check.result.message).toContain('There is no timber to check');
  expect(runAll(joist({}, { design: { holeZ: 0.06 } })).check.result.message).toContain('leave nothing');
});

test('a structure that snaps before its load fails the check, by how much', () => {
  const timber = checked(shallowTruss(2 * snapLoad(0.15), { checks: [] }));
  expect(timber.verdict).toBe('fails');
  expect(timber.utilisation).toBeCloseTo(2, 2);
  expect(timber.combinations[0].utilisation).toBeNull();
});

test('a hole raises forming stress by b/(b − d), and neither green timber nor a second layer lowers it', () => {
  const analyses = [{ id: 'check', type: 'timberCheck', after: 'form', checks: [] }];
  const { check } = runAll(bentLaths(8, analyses, { hole: 0.01, layers: 2, green: {} }));
  expect(Math.abs(atCrown(check, 'Utilisation') / (0.891 / 0.8) - 1)).toBeLessThan(0.01);
  expect(check.result.timber.assumptions.join()).toContain('55.56 % of the forming stress remains');
});

test('the search proposes a grid that has the stress which it promised', () => {
  const surface = { type: 'height', z: '7.6 - x^2/9 - y^2/25' };
  const document = cap(
    [],
    [{ id: 'search', type: 'gridSearch', gridShell: 'shell', angleCount: 2, rounds: 1, originStep: 0 }],
    { surface },
  );
  const { form, search } = runAll(document);
  const greatest = ({ stresses }) => Math.max(...(Object.values(stresses) as number[]));
  const { best, tried } = search.result.gridSearch;
  expect(tried[0].stress).toBeCloseTo(greatest(form.result), 0);
  expect(best.stress).toBeLessThan(tried[0].stress);
  const improved = withProposal(document, blocksOf(search.blocks, 'proposal')[0]);
  expect(resolveModel(improved).gridShells[0].angle).toBe(best.angle);
  expect(greatest(solveAll({ ...improved, analyses: improved.analyses.slice(0, 1) }).form)).toBeCloseTo(
    best.stress,
    0,
  );
});

test('a skin that rests on a pin-ended bar bends it by WL/6, and one on the joints does not', () => {
  const flat = [0, 2, 4].map((x) => [x, 0]);
  const roof = prism(flat, { G: { type: 'area', weight: 1000 } });
  const [bars, joints] = ['bars', 'joints'].map((skinOn) =>
    checked({
      ...roof,
      members: roof.members.map((member) => ({ ...member, kind: 'truss' })),
      analyses: [{ id: 'check', type: 'timberCheck', loads: ['G'], theory: 'linear', checks: [], skinOn }],
    }),
  );
  expect(ratioIn(bars, 'section')).toBeCloseTo((2000 * 2) / 6 / ((0.1 * 0.2 ** 2) / 6) / design(24), 9);
  expect(joints.utilisation).toBe(0);
});
