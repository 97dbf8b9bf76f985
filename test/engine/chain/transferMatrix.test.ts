/** The check shares no stiffness code with the frame solver, so each is the other's independent solver. */
import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../../src-main/engine/analyses/run.ts';
import { runAll } from '../../../src-main/verification/reference.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import { emptyDocument } from '../../../src-shared/model/model.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { blocksOf } from '../../../src-shared/results/blocks.ts';

const [E, b, h] = [11e9, 0.05, 0.03];
const EI = (E * b * h ** 3) / 12;
const PIN = ['ux', 'uy', 'uz'];

/** A member "ab" runs from node a to node b. */
function model({
  nodes,
  members,
  supports,
  loads,
  chain = Object.keys(members),
  frame = {},
  check = {},
  ...more
}) {
  return {
    ...emptyDocument(),
    materials: [{ id: 'oak', E, G: 0.7e9, density: 640, expansion: 5e-6 }],
    sections: [{ id: 'lath', shape: 'rectangle', b, h }],
    nodes: Object.entries(nodes).map(([id, at]) => ({ id, at })),
    members: Object.entries<object>(members).map(([id, own]) => ({
      id,
      nodes: [...id],
      material: 'oak',
      section: 'lath',
      divisions: 12,
      ...own,
    })),
    supports: Object.entries(supports).map(([node, fixed]) => ({ node, fixed })),
    loadCases: [{ id: 'P', loads }],
    analyses: [
      { id: 'frame', type: 'nonlinear', load: 'P', steps: 4, watch: Object.keys(nodes), ...frame },
      { id: 'check', type: 'transferMatrix', after: 'frame', members: chain, ...check },
    ],
    ...more,
  };
}

function agreeing(setting, share = 0.005) {
  const { frame, check } = runAll(model(setting));
  expect(frame.result.message ?? check.result.message).toBeUndefined();
  expect(check.result.warnings).toEqual([]);
  for (const [key, difference] of Object.entries(check.result.differences))
    expect(difference.share, key).toBeLessThan(share);
  const figures = blocksOf(check.blocks, 'figures').flatMap((block) => block.figures);
  return {
    ...check,
    frame: frame.result,
    figure: (label) => figures.find((one) => one.label === label)?.value,
  };
}

const crank = {
  nodes: { a: [0, 0, 0], b: [1, 0, 0], c: [1.5, 0.8, 0.2], d: [1.5, 1.5, 0.2] },
  members: { cd: {}, ab: { roll: 0.4 }, cb: {} },
  supports: { a: DOFS },
  loads: [{ type: 'selfWeight' }, { type: 'nodal', node: 'd', force: [10, 0, -40], moment: [0, 5, 0] }],
};

test('a crank agrees under every dead load, whatever the order and direction of its members', () => {
  const loads = [
    ...crank.loads,
    { type: 'nodal', node: 'b', force: [0, 30, 0], moment: [4, 0, 3] },
    { type: 'point', member: 'cb', at: 0.25, force: [0, 20, -30], moment: [3, 0, 0] },
    { type: 'distributed', member: 'cb', start: [0, 0, -10], end: [20, 0, -60], from: 0.25, to: 0.75 },
    { type: 'distributed', member: 'cb', axes: 'projected', start: [15, 0, 0] },
    { type: 'displacement', node: 'a', values: { uz: -0.02, ry: 0.1 } },
  ];
  const { result, frame, figure, blocks } = agreeing({ ...crank, loads, masses: [{ node: 'c', mass: 1 }] });
  expect(figure('Conditions from the frame')).toBe('None');
  for (const k of [0, 1, 2, 3, 4, 5]) {
    expect(result.displacements.c[k]).toBeCloseTo(frame.displacements.c[k], 2);
    expect(result.memberForces.cb.start[k]).toBeCloseTo(frame.memberForces.cb.start[k], 0);
  }
  const [own] = blocksOf(blocks, 'curve')[0].series;
  expect([own.x[0], own.y[0], own.y.at(-1)]).toEqual([0, 0, 1].map((value) => expect.closeTo(value, 6)));
});

test('a taut tie is shot in stretches, and meets the closed form of a beam in tension', () => {
  const [L, N, q] = [20, 5e3, 1];
  const { result, figure } = agreeing({
    plane: 'xz',
    nodes: { a: [0, 0, 0], b: [L / 2, 0, 0], c: [L, 0, 0] },
    members: { ab: { divisions: 30 }, bc: { divisions: 30 } },
    supports: { a: PIN, c: ['uz'] },
    loads: [
      { type: 'nodal', node: 'c', force: [N, 0, 0] },
      ...['ab', 'bc'].map((member) => ({ type: 'distributed', member, start: [0, 0, -q] })),
    ],
  });
  // One shot would grow by exp(40).
  expect(figure('Stretches shot')).toBeGreaterThan(15);
  const sag = ((q * L * L) / (8 * N) - (q * EI) / N ** 2) * (1 + N / (E * b * h));
  expect(-result.displacements.b[2] / sag).toBeCloseTo(1, 4);
});

describe('in a larger frame', () => {
  const portal = {
    nodes: { a: [0, 0, 0], b: [0, 0, 1], c: [1, 0, 1.3], d: [2, 0, 1], e: [2, 0, 0], f: [2, 0.8, 1] },
    members: { ab: {}, bc: {}, cd: {}, ed: { releases: { end: ['ry'] } }, df: {} },
    supports: { a: DOFS, e: DOFS },
    loads: [
      { type: 'nodal', node: 'c', force: [100, 20, -500] },
      { type: 'nodal', node: 'f', force: [0, 0, -60] },
    ],
  };

  test.each([
    [['bc', 'cd'], 'At b, d', 'c'],
    [['df'], 'At d', 'f'],
    [['ab', 'bc', 'cd', 'ed'], 'At d', 'c'],
  ])('the chain %j takes its conditions from the frame', (chain, taken, tip) => {
    const { figure, blocks } = agreeing({ ...portal, chain });
    expect(figure('Conditions from the frame')).toBe(taken);
    const [{ title, series }] = blocksOf(blocks, 'curve');
    expect(title).toBe(`Load against displacement of node ${tip}`);
    series[0].x.forEach((x, i) => expect(x).toBeCloseTo(series[1].x[i], 3));
  });

  test('says which nodes to watch for a load curve', () => {
    const { figure } = agreeing({ ...portal, chain: ['df'], frame: { watch: [] } });
    expect(figure('Load curve')).toBe('None: the frame must watch "f", "d"');
  });
});

test('follows a shallow arch through its snap, and finds both limit points', () => {
  const { blocks } = agreeing({
    plane: 'xz',
    nodes: { a: [0, 0, 0], b: [1, 0, 0.06] },
    members: { ab: {} },
    supports: { a: DOFS, b: ['ux', 'ry'] },
    loads: [{ type: 'nodal', node: 'b', force: [0, 0, -1000] }],
    frame: { solver: 'arcLength', until: { node: 'b', dof: 'uz', value: -0.13 } },
  });
  const singular = blocksOf(blocks, 'figures')[1].figures.filter(({ label }) => label === 'Singular point');
  expect(singular).toHaveLength(2);
});

test('finds out a frame that is wrong', () => {
  const stiffer = model({ ...crank, materials: [{ id: 'oak', E: 1.1 * E, G: 0.77e9, density: 640 }] });
  const { result } = runAnalysis(resolveModel(model(crank)), 'check', { checked: runAll(stiffer).frame });
  expect(result.warnings.join()).toMatch(/In member "cd", the position differs from that of "frame" by \d/);
});

test.each([
  [{ chain: ['ab', 'cd'] }, /"cd" is not joined to "ab"/],
  [{ members: { ...crank.members, bd: {} } }, /branch at node "b"/],
  [{ members: { ...crank.members, bd: {} }, chain: ['cb', 'cd', 'bd'] }, /ring/],
  [
    { members: { ...crank.members, ab: { shear: true } } },
    /cannot take the shear deformation of member "ab"/,
  ],
  [{ loads: [{ type: 'temperature', member: 'ab', change: 10 }] }, /cannot take the temperature load/],
  [
    { loads: [{ type: 'distributed', member: 'ab', axes: 'local', start: [0, 0, 1] }] },
    /turns with the structure/,
  ],
  [{ frame: { load: undefined, loads: ['P'] } }, /several loads/],
  [{ materials: [{ id: 'oak', E }] }, /"frame", which failed/],
])('refuses %j', (change, message) => {
  expect(runAll(model({ ...crank, ...change })).check.result.message).toMatch(message);
});
