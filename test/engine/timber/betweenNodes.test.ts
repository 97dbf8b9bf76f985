/** What happens between the nodes of a lath or bar, and what pretension does at the design stiffness. */
import { describe, expect, test } from 'vitest';
import { boxOf } from '../../../src-main/verification/gridshell/stages.ts';
import { runAll, solveAll } from '../../../src-main/verification/reference.ts';
import { bentLaths, cap, timberLine } from '../../../src-main/verification/timber/models.ts';
import { near, PIN } from '../nonlinear/models.ts';

const E = 11e9;
const CLAMP = [...PIN, 'rx', 'ry', 'rz'];
const figures = ({ blocks }) => blocks.find(({ kind }) => kind === 'figures').figures;
const field = ({ blocks }, title) => blocks.find((block) => block.kind === 'field' && block.title === title);
const clause = (item, check) => item.checks.find((one) => one.check === check).utilisation;
const onlyCase = (...loads) => [{ id: 'P', category: 'permanent', loads }];
const flat = {
  surface: { type: 'height', z: '0' },
  region: boxOf(2, 2),
  originAt: 'node',
  boundary: 'pinned',
};

describe('a lath of 50 × 35 mm between joints that are held 1 m apart', () => {
  const [A, I] = [0.05 * 0.035, (0.05 * 0.035 ** 3) / 12];
  const shrinkage = (strain) => onlyCase({ type: 'shrinkage', gridShell: 'shell', strain });

  test('pulls as a shallow clamped arch does when it shrinks: ε / (1/EA + κ²L⁴/720EI)', () => {
    const [R, strain] = [5, 1e-5];
    const { form, n } = solveAll({
      ...bentLaths(R, [{ id: 'n', type: 'nonlinear', load: 'P', after: 'form' }], {
        spacing: 1,
        region: boxOf(1.5, 1.5),
      }),
      supports: ['0,0', '1,0'].map((joint) => ({ node: `shell/${joint}`, fixed: CLAMP })),
      loadCases: shrinkage(strain),
    });
    const { start, end } = form.memberForces['shell/0,0>A'];
    const curvature = (start[4] + end[4]) / 2 / (E * I);
    const pull = n.memberForces['shell/0,0>A'].start[0] - start[0];
    // A straight one would pull 1.6 times as hard.
    near(pull, (E * strain) / (1 / A + curvature ** 2 / (720 * I)), 0.02);
  });

  test('buckles at Euler’s load, where a cubic would give 12/π² of it', () => {
    const document = cap(shrinkage(-1e-4), [{ id: 'b', type: 'buckling', load: 'P', after: 'form' }], flat);
    const { b } = solveAll({
      ...document,
      // So that the laths across do not hold it by their torsion.
      materials: [{ ...document.materials[0], G: 1e5 }],
      supports: [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => ({ node: `shell/${i},${j}`, fixed: PIN }))),
    });
    near(b.factors[0], (Math.PI ** 2 * I) / (A * 1e-4));
  });
});

test('a grid that is too coarse for one rod to a bar is warned of', () => {
  const warnings = (spacing) => {
    const document = cap([], [], {
      surface: { type: 'height', z: '1.3 - x^2/11 - y^2/8 + x*y/40 + x^3/250' },
      region: [{ point: [0, 0, 0], normal: [0.05, 0, 1] }],
      ...{ origin: [0.2, 0.1], originAt: 'node', angle: 0.3, boundary: 'pinned', spacing },
    });
    const sections = [{ id: 'lath', shape: 'rectangle', b: 0.05, h: 0.025 }];
    return solveAll({ ...document, sections }).form.warnings.join();
  };
  expect(warnings(1)).toMatch(/Reduce the spacing/);
  expect(warnings(0.6)).toBe('');
});

const [L, side] = [4, 0.1];
const [EA, EI, W] = [E * side ** 2, (E * side ** 4) / 12, side ** 3 / 6];
const EULER = (Math.PI ** 2 * EI) / L ** 2;
const post = (rest, member = {}) =>
  timberLine(
    [
      [0, 0],
      [0, L],
    ],
    [side, side],
    rest,
    member,
  );
const down = (force) => ({ type: 'nodal', node: '1', force: [0, 0, -force] });
const supportsWith = (top) => [
  { node: '0', fixed: PIN },
  { node: '1', ...top },
];
const withCables = (document, EA, pretension, anchors) => ({
  ...document,
  materials: [...document.materials, { id: 'steel', E: EA / 1e-4, G: 8e10, density: 0 }],
  sections: [...document.sections, { id: 'wire', shape: 'general', A: 1e-4 }],
  nodes: [...document.nodes, ...anchors.map((at, k) => ({ id: `a${k}`, at }))],
  supports: [...document.supports, ...anchors.map((_, k) => ({ node: `a${k}`, fixed: PIN }))],
  members: [
    ...document.members,
    ...anchors.map((_, k) => ({
      id: `c${k}`,
      nodes: ['1', `a${k}`],
      kind: 'cable',
      material: 'steel',
      section: 'wire',
      pretension,
    })),
  ],
});
const bucklings = [
  { id: 'b', type: 'buckling', load: 'P' },
  { id: 'rest', type: 'nonlinear' },
  { id: 'after', type: 'buckling', load: 'P', after: 'rest' },
];

describe('a truss bar under twice its Euler load, on a spring that holds five times it', () => {
  const solved = (member = {}) =>
    runAll(
      post(
        {
          supports: supportsWith({ springs: { ux: (5 * EULER) / L } }),
          loadCases: onlyCase(down(2 * EULER)),
          analyses: [
            ...bucklings,
            { id: 'all', type: 'buckling', loads: ['P'] },
            { id: 'n', type: 'nonlinear', load: 'P' },
            { id: 'check', type: 'timberCheck' },
          ],
        },
        { kind: 'truss', ...member },
      ),
    );

  test('headlines its own factor in every analysis of stability', () => {
    const { b, after, all, n, check } = solved();
    for (const outcome of [b, after, n]) {
      expect(figures(outcome)[0]).toMatchObject({ value: expect.closeTo(0.5, 6), at: 'm0' });
      expect(outcome.result.barBuckling).toEqual({ member: 'm0', factor: expect.closeTo(0.5, 6) });
    }
    near(b.result.factors[0], 2.5);
    near(all.result.envelope.factor.min, 0.5);
    expect(n.result.stability).toBe('unstable');
    near(check.result.timber.stability.buckling.factor, 0.5 / 1.35);
  });

  test('does not buckle where its lengths are given as a third', () => {
    const { b, n } = solved({ design: { bucklingY: L / 3, bucklingZ: L / 3 } });
    near(figures(b)[0].value, 2.5);
    expect(n.result).toMatchObject({ stability: 'stable', warnings: [] });
  });
});

test('a guyed mast says at which factor its guys go slack', () => {
  const [stiffness, pretension, P] = [1e7, 2000, 1e4];
  const mast = post({
    supports: [{ node: '0', fixed: PIN }],
    loadCases: onlyCase(down(P)),
    analyses: bucklings,
  });
  const { b, after } = runAll(
    withCables(mast, stiffness, pretension, [
      [-3, 0, 0],
      [3, 0, 0],
    ]),
  );
  // A guy of 5 m shortens by 0.8 of what the mast does, and once it is slack the mast carries all.
  const factor = ((pretension * 5) / stiffness / 0.8) * (EA / L / P);
  for (const outcome of [b, after]) {
    near(outcome.result.firstSlack.factor, factor);
    expect(figures(outcome)[0].value).toBe(outcome.result.firstSlack.factor);
  }
});

test('displacements are coloured between the nodes too: 5qL⁴/384EI', () => {
  const outcomes = runAll(
    post({
      supports: supportsWith({ fixed: ['ux'] }),
      loadCases: onlyCase({ type: 'distributed', member: 'm0', start: [100, 0, 0] }),
      analyses: [
        { id: 'n', type: 'nonlinear', load: 'P' },
        { id: 'rest', type: 'nonlinear' },
        { id: 'l', type: 'linear', load: 'P', after: 'rest' },
      ],
    }),
  );
  const sag = (5 * 100 * L ** 4) / (384 * EI);
  for (const outcome of [outcomes.n, outcomes.l]) {
    near(Math.max(...field(outcome, 'Displacement').values), sag);
    near(outcome.result.memberExtremes.m0.deflection, sag);
  }
  const { fields, steps } = outcomes.n.blocks.find(({ kind }) => kind === 'steps');
  near(Math.max(...steps.at(-1).values[fields.indexOf('Displacement')]), sag);
});

test('a post that its tie has buckled says so, and fails its check by that', () => {
  const document = post(
    {
      supports: supportsWith({ fixed: ['ux'] }),
      loadCases: onlyCase(down(1)),
      analyses: [
        { id: 'n', type: 'nonlinear', load: 'P' },
        { id: 'check', type: 'timberCheck' },
      ],
    },
    { design: { bucklingY: 0, bucklingZ: 0 } },
  );
  const { n, check } = solveAll(withCables(document, 1e7, 1.2 * EULER, [[0, 0, -1]]));
  expect(n.warnings.join()).toMatch(/buckled before any load is added/);
  expect(check.timber.stability.limit.factor).toBe(0);
});

test('a held post buckles when heat gives it Euler’s load, also where a step ends just there', () => {
  const { n } = solveAll(
    post({
      supports: supportsWith({ fixed: PIN }),
      loadCases: onlyCase({ type: 'shrinkage', member: 'm0', strain: (-2 * EULER) / EA }),
      analyses: [{ id: 'n', type: 'nonlinear', load: 'P' }],
    }),
  );
  near(n.criticalPoints[0].factor, 0.5);
});

describe('at the design stiffness', () => {
  const fmd = (0.6 * (0.15 / side) ** 0.2 * 24e6) / 1.3;
  const check = [{ id: 'check', type: 'timberCheck', checks: [] }];

  test('pretension magnifies a moment in full (Timoshenko and Gere, §1.5)', () => {
    const [N, q] = [0.5 * EULER, 1.35 * 100];
    const document = post({
      supports: supportsWith({ fixed: ['ux'] }),
      loadCases: onlyCase({ type: 'distributed', member: 'm0', start: [100, 0, 0] }),
      analyses: check,
    });
    // The tie is so long that it keeps its force.
    const { members } = solveAll(withCables(document, 1e7, N, [[0, 0, -4000]])).check.timber;
    const k = Math.sqrt((1.3 * N) / EI);
    const M = (q / k ** 2) * (1 / Math.cos((k * L) / 2) - 1);
    const slenderness = ((L * Math.sqrt(12)) / side / Math.PI) * Math.sqrt(21 / 7400);
    const half = (1 + 0.2 * (slenderness - 0.3) + slenderness ** 2) / 2;
    const kc = 1 / (half + Math.sqrt(half ** 2 - slenderness ** 2));
    near(clause(members.m0, 'buckling'), N / side ** 2 / ((kc * 0.6 * 21e6) / 1.3) + M / W / fmd, 3e-3);
  });

  test('a cable that has gone slack leaves nothing in the post that it pulled', () => {
    const document = post({
      supports: [{ node: '0', fixed: CLAMP }],
      loadCases: onlyCase({ type: 'nodal', node: '1', force: [200, 0, 0] }),
      analyses: check,
    });
    const { members } = solveAll(withCables(document, 1e5, 300, [[5, 0, L]])).check.timber;
    near(clause(members.m0, 'section'), (1.35 * 200 * L) / W / fmd);
  });

  test('a flat mat with tight cables has the forces of one that is really that soft', () => {
    const solved = (softer, gammaM) => {
      const document = cap(
        onlyCase({ type: 'nodal', node: 'shell/0,0', force: [9000, 0, -60] }),
        [
          {
            id: 'brace',
            type: 'bracing',
            after: 'form',
            kind: 'cable',
            material: 'D30',
            section: 'wire',
            pretension: 300,
          },
          { ...check[0], after: 'brace', gammaM },
        ],
        flat,
      );
      const [timber] = document.materials;
      return solveAll({
        ...document,
        materials: [{ ...timber, E: timber.E / softer, G: timber.G / softer }],
        sections: [...document.sections, { id: 'wire', shape: 'circle', d: 0.02 }],
      }).check.timber;
    };
    const [found, soft] = [solved(1, 1.3), solved(1.3, 1)];
    for (const [id, { shear }] of Object.entries(soft.bolts)) near(found.bolts[id].shear, shear);
    for (const [id, { utilisation }] of Object.entries(soft.members))
      expect(found.members[id].utilisation).toBeCloseTo(1.3 * utilisation, 3);
    expect(Object.values(found.members).some(({ utilisation }) => utilisation === 0)).toBe(true);
  });
});
