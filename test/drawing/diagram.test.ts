/** Expected values are hand statics, and the side in tension is the one that any engineer would sketch. */
import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../src-main/engine/analyses/run.ts';
import { actionMarks, actionsOf } from '../../src-shared/drawing/arrows.ts';
import { diagramGeometry, diagramsOf, isBlank } from '../../src-shared/drawing/diagram.ts';
import { setLabels } from '../../src-shared/drawing/labels.ts';
import { memberDiagrams } from '../../src-shared/drawing/memberDiagrams.ts';
import { LIGHT } from '../../src-shared/drawing/palette.ts';
import { boxAround, textOutline } from '../../src-shared/drawing/picture.ts';
import { withTwistShown } from '../../src-shared/drawing/twist.ts';
import { viewAxes, viewpoint } from '../../src-shared/drawing/viewpoint.ts';
import { subtract } from '../../src-shared/geometry/vector.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { blocksOf, casesOf } from '../../src-shared/results/blocks.ts';

const CLAMP = ['ux', 'uy', 'uz', 'rx', 'ry', 'rz'];
const PIN = ['ux', 'uy', 'uz'];

function solved({ nodes, members, supports, cases, analysis = undefined, ...more }) {
  const ids = cases.map((_, i) => `case ${i}`);
  const model = resolveModel({
    format: 'withy',
    version: 1,
    materials: [{ id: 'steel', E: 210e9, G: 81e9, density: 7850 }],
    sections: [{ id: 'bar', shape: 'rectangle', b: 0.1, h: 0.2 }],
    nodes: Object.entries(nodes).map(([id, at]) => ({ id, at })),
    members: members.map(({ id, ...rest }) => ({
      id,
      nodes: [...id],
      material: 'steel',
      section: 'bar',
      ...rest,
    })),
    supports: Object.entries(supports).map(([node, fixed]) => ({ node, fixed })),
    loadCases: cases.map((loads, i) => ({ id: ids[i], loads })),
    analyses: [
      { id: 'a', type: 'linear', ...(ids.length > 1 ? { loads: ids } : { load: ids[0] }), ...analysis },
    ],
    ...more,
  });
  const { blocks } = runAnalysis(model, 'a');
  const of = <Kind extends Parameters<typeof blocksOf>[1]>(kind: Kind) =>
    blocksOf(blocks, kind, casesOf(blocks)[0]);
  const [shape] = of('shape');
  const diagrams = diagramsOf(shape, of('field'));
  const drawn = (symbol: string, facing = undefined) =>
    diagramGeometry(
      shape,
      diagrams.find((diagram) => diagram.symbol === symbol),
      { scale: 1, facing },
    );
  return { of, shape, diagrams, drawn };
}

const close = (values: number[]) => values.map((value) => expect.closeTo(value, 3));
const ordinate = ({ tip, foot }) => subtract(tip, foot);

const cantilever = (force: number[], member = { id: 'AB' }) =>
  solved({
    nodes: { A: [0, 0, 0], B: [3, 0, 0] },
    members: [member],
    supports: { A: CLAMP },
    cases: [[{ type: 'nodal', node: 'B', force }]],
  });

const beam = (...cases) =>
  solved({
    plane: 'xz',
    nodes: { A: [0, 0, 0], B: [4, 0, 0] },
    members: [{ id: 'AB' }],
    supports: { A: PIN, B: ['uz'] },
    cases,
  });

const uniform = (q: number) => ({ type: 'distributed', member: 'AB', start: [0, 0, -q] });

describe('a moment lies on the side in tension', () => {
  test.each([
    ['down', 'My', [0, 0, -100], { id: 'AB' }],
    ['up', 'My', [0, 0, 100], { id: 'AB' }],
    ['sideways', 'Mz', [0, 100, 0], { id: 'AB' }],
    ['down, drawn from its tip', 'My', [0, 0, -100], { id: 'BA' }],
    ['sideways, drawn from its tip', 'Mz', [0, -100, 0], { id: 'BA' }],
    ['down, upside down', 'My', [0, 0, -100], { id: 'AB', up: [0, 0, -1] }],
    ['down, on its side', 'Mz', [0, 0, -100], { id: 'AB', up: [0, 1, 0] }],
  ])(
    'P L at the root of a cantilever, on the side that the load comes from: %s',
    (_, symbol, force, member) => {
      const [root] = cantilever(force, member).drawn(symbol).extremes;
      expect(root.foot).toEqual(close([0, 0, 0]));
      expect(ordinate(root)).toEqual(close(force.map((part) => -3 * part)));
    },
  );

  test('outside the knees of a three-pinned portal, each with q L² / 8', () => {
    const [q, L, h] = [1000, 8, 4];
    const { drawn } = solved({
      plane: 'xz',
      nodes: { A: [0, 0, 0], B: [0, 0, h], C: [L / 2, 0, h], D: [L, 0, h], E: [L, 0, 0] },
      members: [{ id: 'AB' }, { id: 'BC', releases: { end: ['ry'] } }, { id: 'CD' }, { id: 'DE' }],
      supports: { A: PIN, E: PIN },
      cases: [['BC', 'CD'].map((member) => ({ ...uniform(q), member }))],
    });
    const M = (q * L ** 2) / 8;
    const byBar = drawn('My').extremes.sort((a, b) => a.bar - b.bar);
    expect(byBar.map(ordinate)).toEqual(
      [
        [-M, 0, 0],
        [0, 0, M],
        [0, 0, M],
        [M, 0, 0],
      ].map(close),
    );
  });
});

test('an envelope is the band between its bounds, parted where it crosses the axis', () => {
  const peaks = (...loads) =>
    beam(...loads.map((q) => [uniform(q)]))
      .drawn('My')
      .strips.map(({ inner, outer }) =>
        [inner, outer].map((line) =>
          line.filter((_, i) => i % 3 === 2).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)),
        ),
      );
  // q L² / 8 is 2 q.
  expect(peaks(100, 300)).toEqual([close([-200, -600])]);
  expect(peaks(-100, 300)).toEqual([close([0, -600]), close([0, 200])]);
});

test('round-off is no diagram, and one seen edge on says that it was turned', () => {
  const { diagrams, drawn } = cantilever([0, 0, -100]);
  expect(diagrams.filter((diagram) => !isBlank(diagram)).map(({ symbol }) => symbol)).toEqual(['Vz', 'My']);
  expect(drawn('My', [0, 1, 0]).turned).toBe(false);
  const inPlan = drawn('My', [0, 0, 1]);
  expect([inPlan.turned, ordinate(inPlan.extremes[0])[2]]).toEqual([true, 0]);
});

test("a member's diagrams have both sides of a jump, and its deflection P L³ / 48 E I", () => {
  const { shape, of } = beam([{ type: 'point', member: 'AB', at: 0.5, force: [0, 0, -1000] }]);
  const { places, diagrams, blank } = memberDiagrams(shape, 'AB', of('field'), of('deformation')[0]);
  const midway = (symbol: string) =>
    [...diagrams.find((one) => one.symbol === symbol).bounds[0]].filter(
      (_, i) => Math.abs(places[i] - 2) < 1e-9,
    );
  expect(midway('Vz')).toEqual(close([-500, 500]));
  expect(midway('Deflection z')[0] / ((-1000 * 4 ** 3) / (48 * 210e9 * ((0.1 * 0.2 ** 3) / 12)))).toBeCloseTo(
    1,
    5,
  );
  expect(blank).toEqual(['N', 'Vy', 'T', 'Mz']);
});

const page = { width: 600, height: 400, palette: LIGHT, fontSize: 11 };

test('arrows carry the sum of the loads, and the reactions of statics', () => {
  const front = {
    ...page,
    axes: viewAxes(viewpoint('front', undefined)),
    place: ([x, , z]) => [100 + 100 * x, 200 - 100 * z] as const,
  };
  const texts = ({ shape, of }, title: string) =>
    actionMarks(
      actionsOf(
        shape,
        of('arrows').find((block) => block.title === title),
      ),
      '',
      front,
    ).labels.map(({ text }) => text);
  const loaded = beam([uniform(1000), { ...uniform(2000), from: 0.5 }]);
  expect(texts(loaded, 'Loads')).toEqual(['3.000 kN/m', '1.000 kN/m']);
  expect(texts(loaded, 'Reactions')).toEqual(['5.000 kN', '3.000 kN']);
  expect(texts(cantilever([0, 0, -1000]), 'Reactions')).toEqual(['1.000 kN', '3.000 kN·m']);
});

test('labels never overlap, and the first is never the one to go', () => {
  const labels = Array.from({ length: 20_000 }, (_, i) => ({
    text: String(i),
    at: [(i * 7.3) % 600, (i * 3.1) % 400] as const,
    away: [0, -1] as const,
    colour: '',
  }));
  const set = setLabels(labels, page);
  expect([set[0].text, set.length > 12]).toEqual(['0', true]);
  const boxes = set.map((mark) => boxAround(textOutline(mark)));
  for (const [i, a] of boxes.entries()) {
    for (const b of boxes.slice(0, i))
      expect(a.left >= b.right || b.left >= a.right || a.top >= b.bottom || b.top >= a.bottom).toBe(true);
  }
});

test('a bar that is free to spin shows crosses that turn about it', () => {
  const { shape, of } = solved({
    nodes: { A: [0, 0, 0], B: [3, 0, 0] },
    members: [{ id: 'AB' }],
    supports: { A: PIN, B: PIN },
    cases: [[uniform(1)]],
  });
  const shown = withTwistShown(shape, of('deformation')[0]);
  const { points } = shown.shape;
  expect(points.length).toBeGreaterThan(shape.points.length);
  for (let i = shape.points.length; i < points.length; i += 3)
    expect([...shown.deformation.stations.subarray(i, i + 3)]).toEqual(
      close([0, -points[i + 2], points[i + 1]]),
    );
});
