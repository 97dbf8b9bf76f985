import { expect, test } from 'vitest';
import { inputHash } from '../../../src-main/store/inputHash.ts';
import { runAll } from '../../../src-main/verification/reference.ts';
import { boom } from '../../../src-shared/generators/boom.ts';
import { emptyDocument } from '../../../src-shared/model/model.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { withProposal } from '../../../src-shared/modelling/proposal.ts';
import { blocksOf } from '../../../src-shared/results/blocks.ts';

const stock = {
  ...emptyDocument(),
  materials: [{ id: 'steel', E: 210e9, G: 81e9, density: 7850 }],
  sections: [{ id: 'tube', shape: 'tube', d: 0.06, t: 0.004 }],
};
const project = (study, more = {}) => ({
  ...stock,
  ...more,
  analyses: [{ id: 's', type: 'lattice', ...study }],
});
const run = (study, more?) => runAll(project(study, more)).s.result;

const CELLS = ['bracedGirder', 'warrenGirder', 'vierendeelGirder', 'grillage', 'triangles', 'honeycomb'];

const drawn = boom.generate({ bays: 2, chords: 'four', bracing: 'zigzag' });
const cell = {
  nodes: drawn.nodes,
  members: drawn.members.map((member, k) => ({
    ...member,
    material: 'steel',
    section: 'tube',
    ...(k === 2 && { kind: 'truss', pretension: 500 }),
    ...(k === 4 && { releases: { end: ['ry'] }, offsets: { start: [0, 0.02, 0] } }),
  })),
};
const tower = {
  members: cell.members.map(({ id }) => id),
  bays: 3,
  supports: [{ at: 'start' }],
  selfWeight: true,
};

function expectSameAsExpanded(document) {
  const { result, blocks } = runAll(document).s;
  const expanded = withProposal(document, blocksOf(blocks, 'proposal')[0]);
  const frame = runAll(expanded)['s as a frame'].result;
  expect(expanded.members).toHaveLength(Object.keys(result.memberForces).length);
  const greatest = (of) =>
    [0, 1, 2].map((k) => Math.max(...Object.values<number[]>(of).map((six) => Math.abs(six[k]))));
  const axial = ({ memberForces }) =>
    Object.values<{ start: number[] }>(memberForces)
      .map(({ start }) => start[0])
      .sort((a, b) => a - b);
  for (const read of [(one) => greatest(one.displacements), (one) => greatest(one.reactions), axial]) {
    const [own, other] = [read(result), read(frame)];
    own.forEach((value, k) =>
      expect(Math.abs(value - other[k])).toBeLessThanOrEqual(1e-9 * Math.max(...other.map(Math.abs))),
    );
  }
}

test.each(CELLS.flatMap((name) => ['open', 'periodic'].map((ends) => [name, ends])))(
  '%s with %s ends gives what its frame model does',
  (name, ends) => {
    const nodalLoads = [{ at: 'middle', force: [300, 0, -2000] }];
    expectSameAsExpanded(
      project({ cell: name, ends, bays: 4, spacing: 1.3, depth: 0.8, selfWeight: true, nodalLoads }),
    );
  },
);

test('a drawn cell in space becomes part of its frame model', () =>
  expectSameAsExpanded(project(tower, cell)));

test('a drawn cell repeats in two skew directions', () => {
  const nodes = [
    [0, 0, 0],
    [2, 0, 0],
    [0.5, 1.5, 0],
    [1.2, 0.7, 1],
  ].map((at, k) => ({ id: `n${k}`, at }));
  const members = ['01', '02', '03', '13', '23'].map((id) => ({
    id,
    nodes: [...id].map((k) => `n${k}`),
    material: 'steel',
    section: 'tube',
  }));
  const study = {
    members: members.map(({ id }) => id),
    along: [2, 0, 0],
    across: [0.5, 1.5, 0],
    bays: 4,
    rows: 3,
  };
  expectSameAsExpanded(project(study, { nodes, members }));
});

test('a periodic girder is the middle span of a long continuous one', () => {
  const girder = { cell: 'vierendeelGirder', depth: 0.6 };
  const pier = (station) => ({ station, cellNode: 1, fixed: ['ux', 'uz'] });
  const load = (station) => ({ station, cellNode: 2, force: [0, 0, -1000] });
  const spans = Array.from({ length: 41 }, (_, k) => 5 * k);
  const endless = run({ ...girder, bays: 5, ends: 'periodic', supports: [pier(0)], nodalLoads: [load(2)] });
  const long = run({
    ...girder,
    bays: 205,
    supports: [...spans, 205].map(pier),
    nodalLoads: spans.map((first) => load(first + 2)),
  });
  for (const k of [0, 2, 4])
    expect(endless.displacements['2.2'][k] / long.displacements['102.2'][k]).toBeCloseTo(1, 5);
  expect(
    (endless.reactions['0.1'][2] +
      endless.reactions['5.1'][2] +
      endless.reactions['0.2'][2] +
      endless.reactions['5.2'][2]) /
      1000,
  ).toBeCloseTo(1, 9);
});

test('an influence value is the displacement under a unit force there', () => {
  const grillage = { cell: 'grillage', bays: 5, rows: 4, supports: [{ at: 'start' }] };
  const { study, displacements } = run({ ...grillage, influence: { station: 2, row: 1 } });
  const loaded = run({ ...grillage, nodalLoads: [{ station: 5, row: 4, force: [0, 0, 1] }] });
  expect(
    study.influence[Object.keys(displacements).indexOf('5,4.1')] / loaded.displacements['2,1.1'][2],
  ).toBeCloseTo(1, 9);
});

test('the Green’s function is the motion of a torus whose load an even one balances', () => {
  const torus = { cell: 'grillage', bays: 4, rows: 3, ends: 'periodic', sides: 'periodic', supports: [] };
  const nodalLoads = [{ station: 1, row: 1, force: [0, 0, 1000] }, { force: [0, 0, -1000 / 12] }];
  const { result, blocks } = runAll(project({ ...torus, nodalLoads, influence: { station: 1, row: 1 } })).s;
  const { values, columns } = blocksOf(blocks, 'map').find(({ title }) => title.startsWith('Green'));
  expect(values[3 + 2 * columns] / result.displacements['3,2.1'][2]).toBeCloseTo(1, 9);
});

test('a plane lattice stays in its plane among members in space, and one in space is refused by a plane frame', () => {
  const [girder, grillage] = ['bracedGirder', 'grillage'].map(
    (name) => blocksOf(runAll(project({ cell: name, bays: 2 })).s.blocks, 'proposal')[0],
  );
  const nodes = [{ id: 'far', at: [0, 9, 0] }];
  expect(withProposal(stock, girder).plane).toBe('xz');
  expect(() => withProposal(withProposal(stock, girder), girder)).toThrow(/load case "s" already/);
  expect(
    withProposal({ ...stock, nodes }, girder).supports.filter(({ fixed }) => fixed.includes('uy')),
  ).toHaveLength(6);
  expect(() => withProposal({ ...stock, nodes, plane: 'xz' }, grillage)).toThrow(/plane frame/);
});

test('it goes stale when a node of its cell moves', () => {
  const hash = (nodes) => inputHash(resolveModel(project(tower, { ...cell, nodes })), 's');
  expect(hash(cell.nodes.with(1, { ...cell.nodes[1], at: [2, 0, 9] }))).not.toBe(hash(cell.nodes));
});

test('says what it cannot do', () => {
  expect(run({ cell: 'honeycomb', joint: 'pinned', bays: 3 }).message).toMatch(/mechanism/);
  expect(
    run({ cell: 'vierendeelGirder', joint: 'pinned', supports: [{ cellNode: 1 }, { at: 'start' }], bays: 3 })
      .status,
  ).toBe('ok');
  const propped = {
    cell: 'vierendeelGirder',
    joint: 'pinned',
    bays: 3,
    supports: [{ at: 'edges' }, { station: 1, cellNode: 1 }, { station: 2, cellNode: 2 }],
  };
  expect(run(propped).message).toMatch(/Repeated without end, the cell is a mechanism/);
  expect(run({ ends: 'periodic', supports: [] }).message).toMatch(/nothing holds it/);
  expect(run({ ends: 'merged', supports: [{ at: 'start' }] }).message).toMatch(/can be merged only if/);
  expect(run({ nodalLoads: [{ station: 11 }] }).message).toMatch(/Load 1 names no node.*0 to 10/);
  expect(run({ supports: [{ at: 'start', fixed: ['ux'], displacement: { uz: 1 } }] }).message).toMatch(
    /does not fix/,
  );
  expect(run({ rows: 2 }).message).toMatch(/"rows" has no meaning/);
  expect(run({ cell: 'honeycomb', bays: 200 }).message).toMatch(/the limit is/);
  expect(run({ ...tower, spacing: 2 }, cell).message).toMatch(/"spacing" has no meaning/);
  expect(run({ ...tower, along: [9, 0, 0] }, cell).message).toMatch(/No member joins/);
  expect(
    run(tower, { ...cell, members: cell.members.with(0, { ...cell.members[0], kind: 'cable' }) }).message,
  ).toMatch(/cannot be repeated/);
});
