import { describe, expect, test } from 'vitest';
import {
  A,
  DENSITY,
  E,
  factorsOf,
  FIXED,
  force,
  IY,
  IZ,
  L,
  loaded,
  modesOf,
  PINNED,
  span,
  staticsOf,
  timberFrame,
  uniform,
  type MemberInput,
} from '../../../src-main/verification/frames/models.ts';
import { runAll } from '../../../src-main/verification/reference.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import type { Dof } from '../../../src-shared/model/fields.ts';
import { blocksOf } from '../../../src-shared/results/blocks.ts';
import { expectClose, refusalOf } from './expect.ts';
import { dice } from './randomFrame.ts';

const hinged = (...dofs: Dof[]): Partial<MemberInput> => ({ releases: { start: dofs, end: dofs } });
const TIP = L ** 3 / (3 * E * IY);

function cantilever(places: number[], member: (index: number) => Partial<MemberInput> = () => ({})) {
  return timberFrame(
    places.map((x) => [0.6 * x, 0.8 * x, 0]),
    places.slice(1).map((_, i) => [i, i + 1, member(i)]),
    [{ node: '0', fixed: FIXED }],
  );
}
const evenly = (count: number) => Array.from({ length: count + 1 }, (_, i) => (L * i) / count);

/** A cantilevered girder of square panels, with one diagonal left out if asked. */
function girder(panels: number, member: Partial<MemberInput>, missing = -1) {
  const points = Array.from({ length: 2 * panels + 2 }, (_, i): Vector => [i >> 1, 0, i % 2]);
  const members: [number, number, Partial<MemberInput>][] = [];
  for (let i = 0; i < 2 * panels; i += 2) {
    members.push([i, i + 2, member], [i + 1, i + 3, member], [i + 2, i + 3, member]);
    if (i !== 2 * missing) members.push([i + 1, i + 2, member]);
  }
  return timberFrame(
    points,
    members,
    ['0', '1'].map((node) => ({ node, fixed: PINNED })),
    { plane: 'xz' },
  );
}

function tripod(member: Partial<MemberInput>) {
  const points: Vector[] = [
    [0, 0, 4],
    ...[0, 1, 2].map((i): Vector => [
      3 * Math.cos(0.3 + (2 * Math.PI * i) / 3),
      3 * Math.sin(0.3 + (2 * Math.PI * i) / 3),
      0,
    ]),
  ];
  return timberFrame(
    points,
    [1, 2, 3].map((i) => [i, 0, member]),
    ['1', '2', '3'].map((node) => ({ node, fixed: PINNED })),
  );
}

describe('a mechanism is refused', () => {
  test('with its node, its direction and its mode', () => {
    const { result, blocks } = runAll(loaded(span([...PINNED, 'rx', 'rz'], []), [force(1, [1, 0, 0])])).a;
    expect(result.message).toMatch(/mechanism: node "1" can move in uz/);
    expectClose(result.mechanism!.shape[1], [0, 0, 1, 0, -1 / L, 0]);
    expect(blocksOf(blocks, 'deformation')[0].stations).toHaveLength(
      blocksOf(blocks, 'shape')[0].points.length,
    );
  });

  test.each<[string, unknown, RegExp]>([
    ['a beam that can spin', loaded(span(PINNED, PINNED), [uniform(0, 1)]), /node "[01]" can turn in rx/],
    [
      'no supports, in buckling',
      loaded(span([], []), [force(1, [1, 0, 0])], { id: 'a', type: 'buckling', load: 'P' }),
      /node "[01]" can move in u/,
    ],
    [
      'a plane truss that is not said to be plane',
      loaded({ ...girder(3, { kind: 'truss' }), plane: undefined }, []),
      /in uy/,
    ],
    ['one missing diagonal in 500 panels', loaded(girder(500, { kind: 'truss' }, 250), []), /in uz/],
    [
      'one hinge among 2000 members',
      loaded(
        cantilever(evenly(2000), (i) => (i === 700 ? { releases: { end: ['ry'] } } : {})),
        [],
      ),
      /node "2000" can move in uz/,
    ],
    [
      'a moment on a hinged node',
      loaded(tripod({ kind: 'truss' }), [{ type: 'nodal', node: '0', moment: [0, 1, 0] }]),
      /node "0" can turn in ry/,
    ],
    ['a member that can slide', loaded(span(FIXED, FIXED, hinged('ux')), []), /"m0".* ux at node "0"/],
    [
      'a torque on a member that can spin',
      loaded(span(FIXED, FIXED, hinged('rx')), [{ type: 'point', member: 'm0', at: 0.5, moment: [1, 0, 0] }]),
      /"m0".* rx at node "0"/,
    ],
    [
      'three hinges in a line',
      loaded(
        timberFrame(
          [
            [0, 0, 0],
            [0.1, 0, 0.7],
            [0.3, 0, 2.1],
          ],
          [
            [0, 1, { kind: 'truss' }],
            [1, 2, { kind: 'truss' }],
          ],
          ['0', '2'].map((node) => ({ node, fixed: PINNED })),
          { plane: 'xz' },
        ),
        [],
      ),
      /node "1" can move in ux/,
    ],
  ])('%s', (_, model, words) => {
    expect(refusalOf(model)).toMatch(words);
    expect(refusalOf(model)).toContain('mechanism');
  });
});

describe('a sound structure is solved', () => {
  test.each([1000, 5000])('in %i members', (count) => {
    const { displacements, reactions } = staticsOf(cantilever(evenly(count)), force(count, [0, 0, -1]));
    expectClose([displacements[count][2] / TIP, reactions[0][2]], [-1, 1], 1e-6);
  });

  test('with modes, in 1000 members', () => {
    const model = cantilever(evenly(1000));
    expectClose(
      modesOf(model, 1).frequencies,
      (1.875104 ** 2 * Math.sqrt((E * IZ) / (DENSITY * A * L ** 4))) / (2 * Math.PI),
      1e-5,
    );
    expectClose(
      factorsOf(model, 1, force(1000, [-0.6, -0.8, 0])),
      (Math.PI ** 2 * E * IZ) / (4 * L * L),
      1e-5,
    );
  });

  test.each([1e-3, 1e-6])('with a member %f m long', (gap) => {
    const { displacements, memberForces } = staticsOf(cantilever([0, 2, 2 + gap, L]), force(3, [0, 0, -1]));
    expectClose([displacements[3][2] / TIP, memberForces.m1.end[2]], [-1, -1], 1e-6);
  });

  test('or else says that precision was lost, and gives no result if all of it was', () => {
    const withGap = (gap: number) => loaded(cantilever([0, 2, 2 + gap, L]), [force(3, [0, 0, -1])]);
    expect(runAll(withGap(1e-7)).a.result.warnings.join()).toMatch(/Precision was lost/);
    expect(refusalOf(withGap(1e-11))).toMatch(/No equilibrium.*precision/);
  });

  test.each([1e6, 1e12, 1e15])('with an arm %f times as stiff, and says when precision is lost', (ratio) => {
    const model = cantilever([0, 2, L], (i) => (i === 1 ? { material: 'stiff' } : {}));
    model.materials!.push({ id: 'stiff', E: ratio * E, G: ratio * E });
    const { displacements, warnings } = staticsOf(model, force(2, [0, 0, -1]));
    expectClose(displacements[2][2], -(8 / 3 + 4 + 2) / (E * IY), 1e-6);
    expect(/Precision/.test(warnings.join())).toBe(ratio > 1e6);
  });

  test('on a very soft spring, with a warning that it moves too far', () => {
    const model = span(
      [],
      [],
      {},
      {
        plane: 'xz',
        supports: [
          { node: '0', fixed: PINNED },
          { node: '1', springs: { uz: 1e-6 } },
        ],
      },
    );
    const { displacements, warnings } = staticsOf(model, force(1, [0, 0, -1]));
    expectClose(displacements[1][2], -1e6);
    expect(warnings.join()).toMatch(/too much for linear statics/);
  });

  test.each([{ kind: 'truss' } as const, hinged('ry')])('as a girder of 1000 panels: %j', (member) => {
    expectClose(staticsOf(girder(1000, member), force(2000, [0, 0, -1])).memberForces.m1.end[0], 999);
  });

  test.each([
    { kind: 'truss' } as const,
    hinged('ry', 'rz'),
    hinged('rx', 'ry', 'rz'),
    { releases: { start: FIXED.slice(3), end: FIXED.slice(4) } },
  ])('as a tripod: %j', (member) => {
    const { memberForces } = staticsOf(tripod(member), force(0, [0, 0, -1200]));
    expectClose(
      Object.values(memberForces).flatMap(({ end }) => end),
      [0, 1, 2].flatMap(() => [-500, 0, 0, 0, 0, 0]),
    );
    if ('kind' in member) return;
    expectClose(
      factorsOf(tripod(member), 3, force(0, [0, 0, -1200]))[2],
      (Math.PI ** 2 * E * IZ) / 25 / 500,
      1e-2,
    );
    expectClose(
      modesOf(tripod(member), 1).frequencies,
      (Math.PI / 50) * Math.sqrt((E * IZ) / (DENSITY * A)),
      1e-2,
    );
  });

  test.each([1, 2, 3, 4, 5])(
    'as a random space truss of hinged beams, like the same of bars (%i)',
    (seed) => {
      const { vector } = dice(seed);
      const points = Array.from({ length: 40 }, (_, i): Vector =>
        i % 3 ? vector(5) : [vector(5)[0], vector(5)[1], 0],
      );
      const build = (member: Partial<MemberInput>) =>
        timberFrame(
          points,
          points.flatMap((_, i) =>
            i < 12 ? [] : [1, 5, 8, 12].map((back) => [i, i - back, member] as const),
          ),
          points.slice(0, 12).map((_, i) => ({ node: `${i}`, fixed: PINNED })),
        );
      const forces = (member: Partial<MemberInput>) =>
        Object.values(staticsOf(build(member), force(39, [1, 2, 3])).memberForces).flatMap(({ end }) => end);
      expectClose(forces(hinged('ry', 'rz')), forces({ kind: 'truss' }));
    },
  );

  test('with a node that nothing uses, unless that is loaded', () => {
    const model = span(FIXED, []);
    model.nodes!.push({ id: '2', at: [9, 9, 9] });
    expect(staticsOf(model, force(1, [0, 0, -1])).warnings).toEqual([
      expect.stringMatching(/Node "2" is loose/),
    ]);
    expect(refusalOf(loaded(model, [force(2, [0, 0, -1])]))).toMatch(/mechanism.*node "2" can move in uz/);
  });
});
