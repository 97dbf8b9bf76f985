import { expect, test } from 'vitest';
import { runAll } from '../../../src-main/verification/reference.ts';
import { boom } from '../../../src-shared/generators/boom.ts';
import { portal } from '../../../src-shared/generators/frames.ts';
import { emptyDocument } from '../../../src-shared/model/model.ts';

function run(items, settings = {}, member = {}) {
  const modal = { type: 'modal', modes: 3, ...settings };
  const { series, frame } = runAll({
    ...emptyDocument(),
    ...items,
    materials: [{ id: 'steel', E: 210e9, G: 81e9, density: 7850 }],
    sections: [{ id: 'bar', shape: 'rectangle', b: 0.03, h: 0.05 }],
    members: items.members.map((one) => ({ ...one, material: 'steel', section: 'bar', ...member })),
    analyses: [
      { id: 'series', ritz: {}, ...modal },
      { ...modal, id: 'frame', ritz: undefined },
    ],
  });
  return { series: series.result, frame: frame.result };
}

const short = boom.generate({ bays: 2 });
const turned = ([x, y, z]) => [3 - 0.8 * x + 0.6 * y, 0.6 * x + 0.8 * y, z];
const loads = [
  { type: 'distributed', member: 'm2', start: [0, 0, -100], end: [0, 0, -300], from: 0.2 },
  { type: 'point', member: 'm1', at: 0.4, force: [0, 0, -150] },
];

test.each([
  [
    'a tapered, braced mast',
    boom.generate({ bays: 3, direction: 'mast', taper: 0.5, bracing: 'zigzag' }),
    {},
    {},
  ],
  [
    'a skew boom without shear deformation',
    { ...short, nodes: short.nodes.map(({ id, at }) => ({ id, at: turned(at) })) },
    {},
    { shear: false, roll: 0.4 },
  ],
  [
    'a boom that points back',
    { ...short, nodes: short.nodes.map(({ id, at: [x, y, z] }) => ({ id, at: [-x, y, z] })) },
    {},
    {},
  ],
  ['a free boom', { ...short, supports: [] }, { modes: 8 }, {}],
  [
    'a boom with masses and a spring',
    {
      ...short,
      masses: [{ node: '3', mass: 40 }],
      supports: [...short.supports, { node: '6', springs: { uz: 2e4, rx: 500 } }],
      loadCases: [{ id: 'G', loads }],
    },
    { massFrom: [{ load: 'G' }] },
    {},
  ],
  ['a plane portal on pins', { ...portal.generate({}), plane: 'xz' }, {}, {}],
])('%s has the modes of the frame solver', (_, items, settings, member) => {
  const { series, frame } = run(items, settings, member);
  expect(series.warnings).toEqual(frame.warnings);
  expect(series.totalMass / frame.totalMass).toBeCloseTo(1, 9);
  frame.frequencies.forEach((frequency, k) => {
    expect(Math.abs(series.frequencies[k] - frequency)).toBeLessThanOrEqual(1e-3 * frequency);
    if (frequency === 0) return;
    frame.participatingMasses[k].forEach((mass, axis) =>
      expect((series.participatingMasses[k][axis] - mass) / frame.totalMass).toBeCloseTo(0, 2),
    );
    [0, 1, 2].forEach((axis) =>
      expect(Math.abs(series.modeShapes[k]['3'][axis])).toBeCloseTo(
        Math.abs(frame.modeShapes[k]['3'][axis]),
        1,
      ),
    );
  });
});

test('says what it cannot do', () => {
  const message = (...given: Parameters<typeof run>) => run(...given).series.message;
  expect(message(short, {}, { kind: 'truss' })).toMatch(/member "m1" is not a beam/);
  expect(message(short, {}, { releases: { end: ['ry'] } })).toMatch(/has releases/);
  expect(message({ ...short, rigidLinks: [{ id: 'r', nodes: ['2', '3'] }] })).toMatch(/rigid link/);
  expect(message(short, { ritz: { memberOrder: 1 } })).toMatch(/locks in shear/);
  expect(message(short, { ritz: { orders: [30, 6, 6] } })).toMatch(/the limit/);
  expect(message(short, { ritz: { orders: [2, 1, 1] } })).toMatch(/misses .* Use "orders" of \[2, 2, 3\]/);
});

test('follows the zigzag of 24 braced bays, which polynomials alone do not', () => {
  const { nodes, members, supports } = boom.generate({ bays: 24, bracing: 'zigzag' });
  const side = new Set(nodes.filter(({ at }) => at[1] === 0).map(({ id }) => id));
  const girder = {
    plane: 'xz',
    nodes: nodes.filter(({ id }) => side.has(id)),
    members: members.filter((member) => member.nodes.every((id) => side.has(id))),
    supports: supports.filter(({ node }) => side.has(node)),
  };
  const missed = (order) => {
    const { series, frame } = run(girder, { modes: 1, ritz: { orders: [order, 1, 2], memberOrder: 3 } });
    return series.status === 'ok' ? Math.abs(series.frequencies[0] / frame.frequencies[0] - 1) : Infinity;
  };
  expect(missed(12)).toBeGreaterThan(5e-4);
  expect(missed(18)).toBeLessThan(5e-5);
});
