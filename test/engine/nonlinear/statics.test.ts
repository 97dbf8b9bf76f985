import { describe, expect, it } from 'vitest';
import { blocksOf } from '../../../src-shared/results/blocks.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { runAnalysis } from '../../../src-main/engine/analyses/run.ts';
import { ALL, paperRod } from '../../../src-main/verification/gridshell/models.ts';
import { rodCases } from '../../../src-main/verification/gridshell/rods.ts';
import { judge, runAll, solveAll } from '../../../src-main/verification/reference.ts';
import {
  analysed,
  cantilever,
  downTo,
  starDome,
  toggle,
} from '../../../src-main/verification/spaceFrames/models.ts';
import { expectClose } from '../frame/expect.ts';
import { EULER, everything, made, near, nodesAt, PIN, strut } from './models.ts';

const flat = (byId) => Object.values(byId).flatMap((one) => (one.start ? [...one.start, ...one.end] : one));

describe('under small loads, against linear statics', () => {
  it.each([['newton'], ['modifiedNewton'], ['arcLength'], ['relaxation']])(
    '%s takes every connection and load',
    (solver) => {
      const { first, second } = solveAll({
        ...everything(),
        analyses: [
          { id: 'first', type: 'linear', load: 'L' },
          { id: 'second', type: 'nonlinear', load: 'L', solver },
        ],
      });
      for (const key of ['displacements', 'reactions', 'memberForces'])
        expectClose(flat(second[key]), flat(first[key]), 1e-3);
      expect(second.slack).toEqual(first.slack);
      expect(second.equilibrium.error).toBeLessThan(1e-4);
      near(second.memberExtremes.ab.min[4], first.memberExtremes.ab.min[4], 5e-3);
    },
  );

  it('lifts a beam off a support that only pushes', () => {
    const model = strut(0, [{ id: 'n', load: 'Q' }], [{ type: 'nodal', node: 'middle', force: [0, 0, 30] }]);
    model.supports.push({ node: 'middle', fixed: ['uz'], compressionOnly: ['uz'] });
    const { n } = solveAll(model);
    near(n.displacements.middle[2], (30 * 64) / 48e5);
    expect(n.lifted).toEqual(['middle']);
  });

  it('leaves alone the spins that nothing resists, in a dome of beams with ball ends', () => {
    const ball = ['rx', 'ry', 'rz'];
    const [bars, beams] = [{ kind: 'truss' }, { releases: { start: ball, end: ball }, divisions: 1 }].map(
      (member) =>
        solveAll(analysed(starDome('square', [0], member), downTo(0, 0.003))).path.path.at(-1).factor,
    );
    near(beams, bars, 1e-6);
  });

  it('gives the envelope of several loads', () => {
    const model = strut(100, [{ id: 'n', load: undefined, loads: ['P', 'double'] }]);
    const { envelope } = solveAll(model).n;
    expect(envelope.memberForces.foot).toMatchObject({ minCase: { 0: 'double' }, maxCase: { 0: 'P' } });
    near(envelope.memberForces.foot.min[0], -200);
  });
});

describe('a strut past Euler’s load', () => {
  /** The elastica at 40°: Timoshenko and Gere, Table 2-4. */
  const [thrust, rise] = [1.063663 * EULER, 0.21112 * 4];

  it('follows the branch, and says where it buckled', () => {
    const { n } = solveAll(strut(thrust, [{ id: 'n' }]));
    expect(n.criticalPoints).toMatchObject([{ kind: 'bifurcation', modes: 1 }]);
    near(n.criticalPoints[0].factor * thrust, EULER);
    near(Math.abs(n.displacements.middle[2]), rise, 3e-3);
    expect([n.stability, n.warnings.at(-1)]).toEqual([
      'stable',
      expect.stringMatching(/buckles at the load factor 0\.94/),
    ]);
  });

  it('is flagged if it is made to stay straight', () => {
    const { n } = solveAll(strut(thrust, [{ id: 'n', branch: 'stay' }]));
    expect([n.stability, n.warnings.at(-1)]).toEqual([
      'unstable',
      expect.stringMatching(/unstable equilibrium/),
    ]);
  });

  it('does not rest on the knife’s edge under relaxation', () => {
    const model = strut(thrust, [{ id: 'n', solver: 'relaxation' }]);
    model.sections[0].A = 0.1;
    const { n } = solveAll(model);
    near(Math.abs(n.displacements.middle[2]), rise, 5e-3);
    expect(n.warnings.at(-1)).toMatch(/buckles/);
  });

  it('finds a double bifurcation in a round section', () => {
    const model = strut(thrust, [{ id: 'n' }]);
    model.sections[0].Iz = model.sections[0].Iy;
    const { n } = solveAll(model);
    expect(n.criticalPoints).toMatchObject([{ kind: 'bifurcation', modes: 2 }]);
    near(Math.hypot(...n.displacements.middle.slice(1, 3)), rise, 3e-3);
  });

  it('goes the way of a slight imperfection', () => {
    for (const size of [1e-3, -1e-3]) {
      const { n } = solveAll(strut(thrust, [{ id: 'n', imperfections: [{ type: 'mode', size }] }]));
      near(n.positions.middle[2], Math.sign(size) * rise, 0.02);
      expect(n.criticalPoints).toEqual([]);
    }
  });
});

describe('imperfections, against Timoshenko and Gere §1.12', () => {
  it('a buckling mode grows by 1/(1 − P/Pcr)', () => {
    const { n } = solveAll(strut(0.5 * EULER, [{ id: 'n', imperfections: [{ type: 'mode', size: 0.004 }] }]));
    near(n.positions.middle[2], 0.008);
    near(n.displacements.middle[2], 0.004);
  });

  it('a parabolic bow gives the moment 8 e EI/L² (sec u − 1)', () => {
    const model = strut(0.5 * EULER, [{ id: 'n', imperfections: [{ type: 'bow', z: 0.001 }] }]);
    model.nodes.splice(1, 1);
    model.members = [{ id: 'm', nodes: ['foot', 'head'], ...made }];
    near(
      solveAll(model).n.memberExtremes.m.max[4],
      ((8 * 0.004 * 1e5) / 16) * (1 / Math.cos(Math.PI / Math.sqrt(8)) - 1),
    );
  });

  it('a lean gives the base moment P φ tan(kL)/k', () => {
    const { n } = solveAll({
      ...strut(0, [{ id: 'n', imperfections: [{ type: 'lean', x: 0.002 }] }]),
      nodes: nodesAt({ foot: [0, 0, 0], head: [0, 0, 2] }),
      members: [{ id: 'm', nodes: ['foot', 'head'], ...made }],
      supports: [{ node: 'foot', fixed: ALL }],
      loadCases: [{ id: 'P', loads: [{ type: 'nodal', node: 'head', force: [0, 0, -25e3] }] }],
      combinations: [],
    });
    near(n.reactions.foot[4], -25e3 * 0.002 * 2 * Math.tan(1));
  });

  it('are refused once a load acts', () => {
    const later = { id: 'later', after: 'n', imperfections: [{ type: 'lean', x: 0.01 }] };
    expect(runAll(strut(1, [{ id: 'n' }, later])).later.result.message).toMatch(/first nonlinear analysis/);
  });
});

describe('a snap', () => {
  it('is followed with a warning when the choice is left to Withy', () => {
    const { path } = solveAll(analysed(toggle({ divisions: 1 }, 226.9)));
    near(path.displacements[1][2], -0.015);
    near(226.9 * path.criticalPoints[0].factor, 150.67);
    expect(path.warnings[0]).toMatch(/snaps at the load factor 0\.664/);
  });

  it('ends Newton under load control, with the path but no end state', () => {
    const { result, blocks, state } = runAll(analysed(toggle({}, 1e4), { solver: 'newton' })).path;
    expect([result.status, result.positions, state]).toEqual(['failed', undefined, undefined]);
    near(1e4 * result.criticalPoints[0].factor, 150.67);
    expect(blocksOf(blocks, 'curve')[0].series[0].marks).toMatchObject([{ label: 'Limit point' }]);
  });

  it('is drawn dashed between its limit points, with a state at each point, while the curve grows', () => {
    const lengths = new Set();
    const { blocks } = runAnalysis(
      resolveModel(analysed(toggle({ divisions: 1 }), downTo(1, 0.015))),
      'path',
      {
        onProgress: ({ curve }) => lengths.add(curve?.series[0].x.length),
      },
    );
    const [{ marks, unstable, steps, x }] = blocksOf(blocks, 'curve')[0].series;
    expect(unstable).toEqual([marks.map(({ index }) => index)]);
    const step = blocksOf(blocks, 'steps')[0].steps[steps[marks[0].index]];
    near(0.0098044 - step.positions[5], x[marks[0].index]);
    expect(step.points).toHaveLength(blocksOf(blocks, 'shape')[0].points.length);
    expect(lengths.size).toBeGreaterThan(20);
  });

  it('leaves the star dome’s symmetric path at its double bifurcation, on a falling branch', () => {
    const model = starDome('square', [0, 1, 2, 3, 4, 5, 6], { divisions: 2 });
    const { path } = solveAll(analysed(model, downTo(0, 0.009, { branch: 'follow' })));
    const ring = [1, 2, 3, 4, 5, 6].map((node) => path.displacements[node][2]);
    expect(Math.max(...ring) - Math.min(...ring)).toBeGreaterThan(1e-3);
    expect(path.path.at(-1).factor).toBeLessThan(921.2);
  });
});

describe('follower loads', () => {
  it('keep Beck’s column straight at four times Euler’s load, where stability is not judged', () => {
    const loads = [{ type: 'nodal', node: '1', force: [-1200, 0, 0], follower: true }];
    const { path } = solveAll(analysed(cantilever({ A: 0.01, Iy: 1e-7, J: 1e-6 }, loads, {})));
    expect([path.stability, path.criticalPoints, path.displacements[1][2]]).toEqual(['notJudged', [], 0]);
    expect(path.warnings.join()).toMatch(/not judged/);
  });

  it('turn with the tip, so that it feels pure shear', () => {
    const loads = [{ type: 'nodal', node: '1', force: [0, 0, 300], follower: true }];
    const { path } = solveAll(analysed(cantilever({ A: 0.01, Iy: 1e-7, J: 1e-6 }, loads, {})));
    const turn = path.displacements[1][4];
    expect(turn).toBeLessThan(-1);
    expectClose(path.reactions[0].slice(0, 3), [-300 * Math.sin(turn), 0, -300 * Math.cos(turn)], 1e-6);
  });
});

describe('structures with no stiffness at first', () => {
  const cable = (supports) => ({
    ...paperRod(),
    nodes: nodesAt({ a: [-1, 0, 0], b: [0, 0, 0], c: [1, 0, 0] }),
    members: ['a', 'c'].map((id) => ({ id, nodes: [id, 'b'], kind: 'cable', ...made })),
    supports: supports.map((node) => ({ node, fixed: PIN })),
    loadCases: [
      { id: 'P', loads: [{ type: 'nodal', node: 'b', force: [0, 0, -1e7 * (1 - 1 / Math.hypot(1, 0.05))] }] },
    ],
  });

  it('Newton hangs a load on a straight cable', () => {
    const { path } = solveAll(analysed(cable(['a', 'c']), { solver: 'newton' }));
    near(path.positions.b[2], -0.05, 1e-6);
    expect(path.warnings).toEqual([]);
  });

  it.each([[undefined], ['newton']])('fails where nothing holds it, with the solver %s', (solver) => {
    expect(runAll(analysed(cable([]), { solver })).path.result.message).toMatch(
      /No equilibrium.*uz.*mechanism/,
    );
  });
});

describe('a pin-jointed bay with crossed cables', () => {
  const bay = (loads, more = { plane: 'xz' }) => ({
    ...paperRod(),
    ...more,
    nodes: nodesAt({ a: [0, 0, 0], b: [0, 0, 3], c: [4, 0, 3], d: [4, 0, 0] }),
    members: ['ab', 'bc', 'cd', 'ac', 'bd'].map((id, k) => ({
      id,
      nodes: [...id],
      kind: k < 3 ? 'truss' : 'cable',
      ...made,
    })),
    supports: ['a', 'd'].map((node) => ({ node, fixed: PIN })),
    loadCases: [{ id: 'P', loads }],
  });
  const weights = ['b', 'c'].map((node) => ({ type: 'nodal', node, force: [0, 0, -1e4] }));

  it('sways under gravity until one cable is taut again, by 3/4 of the posts’ shortening', () => {
    const { path } = solveAll(analysed(bay(weights)));
    near(Math.abs(path.displacements.b[0]), 0.75 * 3e-4, 2e-3);
    expect([path.stability, path.criticalPoints]).toEqual(['stable', []]);
  });

  it('says so where nothing keeps it in its plane', () => {
    expect(solveAll(analysed(bay(weights, {}))).path.warnings.join()).toMatch(/mechanism, and swings/);
  });

  it('finds no equilibrium for a moment on a pin', () => {
    const { result } = runAll(
      analysed(bay([{ type: 'nodal', node: 'b', moment: [0, 5, 0] }]), { solver: 'newton' }),
    ).path;
    expect(result.message).toMatch(/No equilibrium.*node "b" turns/);
  });
});

it('passes the snap-back of the frame of Lee, Manuel and Rossow (1968), whose limit load is 18.55 EI/L²', () => {
  const { path } = solveAll(
    analysed(
      {
        ...paperRod(),
        plane: 'xz',
        nodes: nodesAt({ a: [0, 0, 0], b: [0, 0, 10], c: [2, 0, 10], d: [10, 0, 10] }),
        members: ['ab', 'bc', 'cd'].map((id) => ({ id, nodes: [...id], ...made })),
        supports: ['a', 'd'].map((node) => ({ node, fixed: PIN })),
        loadCases: [{ id: 'P', loads: [{ type: 'nodal', node: 'c', force: [0, 0, -1e3] }] }],
      },
      { solver: 'newton', until: { node: 'c', dof: 'uz', value: -7.5 } },
    ),
  );
  expect(path.criticalPoints.map(({ kind }) => kind)).toEqual(['limit', 'limit']);
  near(path.criticalPoints[0].factor, 18.55, 3e-3);
});

it.each(rodCases({ solver: 'relaxation' }).filter(({ name }) => /160°|joint/.test(name)))(
  '$name',
  (reference) => {
    expect(judge('', reference).filter(({ passed }) => !passed)).toEqual([]);
  },
);

it.each(['beamColumn', 'rod', 'fibre', 'barChain'])(
  'the arrows of a line load on a %s carry all of it',
  (element) => {
    const { Loaded } = runAll({
      format: 'withy',
      version: 1,
      plane: 'xz',
      materials: [{ id: 'timber', E: 1e10, G: 7e8 }],
      sections: [{ id: 'rod', shape: 'rectangle', b: 0.1, h: 0.2 }],
      nodes: nodesAt({ a: [0, 0, 0], b: [4, 0, 0] }),
      members: [{ id: 'beam', nodes: ['a', 'b'], ...made, element, divisions: 4 }],
      supports: ['a', 'b'].map((node) => ({ node, fixed: PIN })),
      loadCases: [{ id: 'Q', loads: [{ type: 'distributed', member: 'beam', start: [0, 0, -100] }] }],
      analyses: [{ id: 'Loaded', type: 'nonlinear', load: 'Q' }],
    });
    const { vectors, points } = blocksOf(Loaded.blocks, 'arrows').find(({ title }) => title === 'Loads');
    const forces = [...vectors.filter((_, i) => i % 3 === 2), ...points.filter((_, i) => i % 8 === 4)];
    near(
      forces.reduce((sum, force) => sum + force),
      -400,
    );
    expect([...points.filter((_, i) => i % 8 === 1)].sort().map((at) => at.toFixed(2))).toEqual([
      '0.25',
      '0.50',
      '0.75',
    ]);
  },
);
