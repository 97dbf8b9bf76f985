/** Elements that are too long either get divided or give a warning, and sound ones give none. */
import { describe, expect, test } from 'vitest';
import {
  cuboid,
  loaded,
  near,
  nodeAt,
  nodesWhere,
  rectangle,
} from '../../../src-main/verification/continuum/models.ts';
import { solveAll } from '../../../src-main/verification/reference.ts';
import { solve, STEEL } from './continuum/setups.ts';

const PINNED = { ux: 0, uy: 0, uz: 0 };
const CLAMPED = { ...PINNED, rx: 0, ry: 0, rz: 0 };
const onEdge = ([x, y]) => [x, y].some((value) => near(value, 0) || near(value, 1));
const plate = (count) => rectangle(1, 1, count, count, { kind: 'shell', thickness: 0.01 });
const told = ({ warnings }) => warnings.join('\n');
const edgeStress = (result) => 1e6 * Number(/reaches about ([\d.]+) MPa/.exec(told(result))[1]);

describe('a mesh', () => {
  const pressed = (holds) =>
    solve(plate(8), {
      material: STEEL,
      held: (at) => (onEdge(at) ? holds : {}),
      loads: [{ type: 'pressure', on: 'patch', pressure: 1000 }],
    });

  test('tells the stress at a clamped edge, 6 · 0.0513 q a²/t² (Timoshenko), and is silent at a pinned one', () => {
    expect(edgeStress(pressed(CLAMPED)) / (6e7 * 0.0513)).toBeCloseTo(1, 1);
    expect(pressed(PINNED).warnings).toEqual([]);
  });

  test.each([
    ['shell', rectangle(5, 0.5, 10, 1, { kind: 'shell', thickness: 0.5 })],
    ['solid', cuboid([5, 0.5, 0.5], [10, 1, 1])],
  ])('warns of a %s that is one element deep', (_, items) => {
    const tips = nodesWhere(items, ([x]) => near(x, 5));
    const result = solve(items, {
      material: STEEL,
      held: ([x]) => (near(x, 0) ? CLAMPED : {}),
      loads: tips.map((node) => ({ type: 'nodal', node, force: [0, 1e3, 0] })),
    });
    expect(told(result)).toMatch(/too stiff in bending[^]*reaches about/);
  });

  test('warns of a moment about the normal of a shell', () => {
    const items = plate(4);
    const result = solve(items, {
      material: STEEL,
      held: (at) => (onEdge(at) ? CLAMPED : { rx: 0, ry: 0 }),
      loads: [{ type: 'nodal', node: nodeAt(items, [0.5, 0.5, 0]), moment: [0, 0, 100] }],
    });
    expect(told(result)).toMatch(/twisted about its normal/);
  });

  test.each([
    [4, /too few elements for the waves of mode 1/],
    [8, /^$/],
  ])('of %i a side is judged by the waves of its first mode', (count, expected) => {
    const model = loaded(plate(count), { material: STEEL, held: (at) => (onEdge(at) ? PINNED : {}) });
    model.analyses.push({ id: 'modes', type: 'modal', after: 'a', modes: 1 });
    expect(told(solveAll(model).modes)).toMatch(expected);
  });

  test.each([
    [0.3, /^$/],
    [0.499, /jumps by \d+ % between its triangles/],
  ])('of two triangles to a cell is judged by its jumps, with ν = %f', (poisson, expected) => {
    const items = rectangle(2, 1, 16, 8, { kind: 'shell' });
    const elements = items.panels[0].elements.flatMap(([a, b, c, d]) => [
      [a, b, c],
      [a, c, d],
    ]);
    const model = loaded(
      {
        nodes: items.nodes.map(({ id, at: [x, y] }) => ({ id, at: [x, 0, y] })),
        panels: [{ id: 'wall', kind: 'plane', thickness: 1, planeStrain: true, elements }],
      },
      {
        material: { ...STEEL, poisson },
        held: ([x]) => (near(x, 0) ? PINNED : {}),
        loads: [{ type: 'selfWeight' }],
      },
    );
    expect(told(solveAll({ ...model, plane: 'xz' }).a)).toMatch(expected);
  });
});

describe('a beam', () => {
  const EI = (2e11 * 0.05 * 0.1 ** 3) / 12;
  const beam = (half, member, more, loads, material = {}) =>
    solveAll({
      format: 'withy',
      version: 1,
      plane: 'xz',
      materials: [{ id: 'steel', E: 2e11, G: 8e10, expansion: 1e-5, ...material }],
      sections: [{ id: 'bar', shape: 'rectangle', b: 0.05, h: 0.1 }],
      nodes: ['a', 'b', 'c'].map((id, k) => ({ id, at: [(k - 1) * half, 0, 0.05] })),
      members: ['ab', 'bc'].map((id) => ({
        id,
        nodes: [...id],
        material: 'steel',
        section: 'bar',
        ...member,
      })),
      loadCases: [{ id: 'load', loads }],
      analyses: [{ id: 'a', type: 'nonlinear', load: 'load' }],
      ...more,
    }).a;
  const uniform = (q) => ['ab', 'bc'].map((member) => ({ type: 'distributed', member, start: [0, 0, -q] }));
  const clamped = { supports: ['a', 'c'].map((node) => ({ node, fixed: ['ux', 'uz', 'ry'] })) };

  test('on the ground is divided until it has the moment P/4β of a Winkler foundation', () => {
    const stiffness = 5e7;
    const onGround = (member) =>
      beam(
        20,
        member,
        {
          supports: [{ node: 'b', fixed: ['ux', 'ry'] }],
          contacts: [
            { id: 'ground', surface: { type: 'plane', point: [0, 0, 0], normal: [0, 0, 1] }, stiffness },
          ],
        },
        [{ type: 'nodal', node: 'b', force: [0, 0, -1e4] }, ...uniform(1e3)],
      );
    const result = onGround({});
    const moment = 1e4 / (4 * (stiffness / (4 * EI)) ** 0.25);
    expect(-result.memberForces.ab.end[4] / moment).toBeCloseTo(1, 2);
    expect(result.warnings).toEqual([]);
    expect(told(onGround({ divisions: 6 }))).toMatch(/too long to follow the pressure/);
  });

  test('of two fibre elements warns when it stands beyond its collapse load 16 Mp/L²', () => {
    const Mp = (250e6 * 0.05 * 0.1 ** 2) / 4;
    const under = (q, member) =>
      beam(1, member, clamped, uniform(q), {
        plasticity: { yield: 250e6 },
      });
    expect(told(under(5 * Mp, { divisions: 1 }))).toMatch(/6\d % beyond its plastic strength/);
    expect(under(3 * Mp, {}).warnings).toEqual([]);
  });

  test.each([{}, { spectral: {} }])(
    'in a plane frame takes no temperature gradient across the plane: %o',
    (member) => {
      const result = beam(1, member, clamped, [{ type: 'temperature', member: 'ab', gradientY: 200 }]);
      expect(result.stresses.ab).toBeLessThan(1);
      expect(result.warnings).toEqual([expect.stringMatching(/out of the plane/)]);
    },
  );
});
