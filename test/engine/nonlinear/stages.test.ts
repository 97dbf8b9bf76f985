import { describe, expect, it } from 'vitest';
import { paperRod } from '../../../src-main/verification/gridshell/models.ts';
import { runAll, solveAll } from '../../../src-main/verification/reference.ts';
import { EULER, made, near, nodesAt, PIN, strut } from './models.ts';

const step = (id, type, load, after?) => ({ id, type, load, ...(after && { after }) });

describe('after linear statics of a strut under 0.4 of Euler’s load', () => {
  const side = [{ type: 'nodal', node: 'middle', force: [0, 0, -100] }];
  const u = (Math.sqrt(0.4) * Math.PI) / 2;
  const sag = ((-100 * 4 ** 3) / 48e5) * ((3 * (Math.tan(u) - u)) / u ** 3);

  it.each(['linear', 'nonlinear'])('%s statics feels the thrust: Timoshenko and Gere §1.3', (type) => {
    const analyses = [step('first', 'linear', 'P'), step('next', type, 'both', 'first')];
    near(solveAll(strut(0.4 * EULER, analyses, side)).next.displacements.middle[2], sag, 3e-3);
  });

  it('buckling follows a linear analysis that itself came after another', () => {
    const { last } = solveAll(
      strut(0.2 * EULER, [
        step('first', 'nonlinear', 'P'),
        step('next', 'linear', 'double', 'first'),
        step('last', 'buckling', 'double', 'next'),
      ]),
    );
    near(last.factors[0], 2.5, 2e-3);
  });
});

it('an analysis after several loads is told why it has no state', () => {
  const analyses = [{ id: 'first', load: undefined, loads: ['P'] }, step('next', 'linear', 'P', 'first')];
  expect(runAll(strut(1, analyses)).next.result.message).toMatch(/several loads/);
});

describe('linear statics after a loaded state finds what acts', () => {
  const after = (model, before, load) =>
    solveAll({ ...model, analyses: [step('n', 'nonlinear', before), step('l', 'linear', load, 'n')] }).l;
  const along = (member) => ({ type: 'distributed', member, start: [0, 0, -10] });
  const twoSpans = {
    ...paperRod(3e5),
    plane: 'xz',
    nodes: nodesAt({ a: [0, 0, 0], b: [4, 0, 0], c: [8, 0, 0] }),
    members: ['ab', 'bc'].map((id) => ({ id, nodes: [...id], ...made })),
    supports: [
      { node: 'a', fixed: PIN },
      { node: 'b', fixed: ['uz'] },
      { node: 'c', fixed: ['uz'], compressionOnly: ['uz'] },
    ],
    loadCases: [
      { id: 'one', loads: [along('ab')] },
      { id: 'both', loads: [along('ab'), along('bc')] },
    ],
  };

  it('a support lifts off, and its span turns by q L³ / 24 EI', () => {
    const { reactions, displacements, lifted } = after(twoSpans, 'both', 'one');
    expect([reactions.c[2], lifted]).toEqual([expect.closeTo(0, 6), ['c']]);
    near(displacements.c[2], (10 * 4 ** 4) / 24e5);
  });

  it('a support lands, and takes 3 q L / 8', () => {
    near(after(twoSpans, 'one', 'both').reactions.c[2], 15);
  });

  const push = (x) => ({ type: 'nodal', node: 'c', force: [x, 0, 0] });
  const bay = {
    ...twoSpans,
    materials: twoSpans.materials.map((material) => ({ ...material, expansion: 1e-5 })),
    nodes: nodesAt({ a: [0, 0, 0], b: [4, 0, 0], c: [0, 0, 3], d: [4, 0, 3] }),
    members: ['ac', 'bd', 'cd', 'ad', 'bc'].map((id, k) => ({
      ...{ id, nodes: [...id], ...made },
      kind: k < 3 ? 'truss' : 'cable',
    })),
    supports: ['a', 'b'].map((node) => ({ node, fixed: PIN })),
    loadCases: [
      { id: 'right', loads: [push(400)] },
      { id: 'left', loads: [push(-400)] },
      { id: 'cool', loads: [push(400), { type: 'temperature', member: 'bc', change: -30 }] },
    ],
  };

  it('the other cable of a braced bay takes a reversed load', () => {
    const { memberForces, slack } = after(bay, 'right', 'left');
    near(memberForces.bc.start[0], 500);
    expect([memberForces.ad.start[0], slack]).toEqual([0, ['ad']]);
  });

  it('a bay with one cable is a mechanism under the reversed load', () => {
    const lame = { ...bay, members: bay.members.slice(0, 4), loadCases: bay.loadCases.slice(0, 2) };
    expect(() => after(lame, 'right', 'left')).toThrow(/go slack.*mechanism/);
  });

  it('a slack cable that cools comes taut, as the frame solver finds', () => {
    const { plain } = solveAll({ ...bay, analyses: [step('plain', 'linear', 'cool')] });
    expect(plain.memberForces.bc.start[0]).toBeGreaterThan(1e3);
    near(after(bay, 'right', 'cool').memberForces.bc.start[0], plain.memberForces.bc.start[0], 2e-3);
  });
});

it('a time history of several loads has each one’s peak, twice the static stretch', () => {
  const rod = paperRod(3e5);
  const { t } = solveAll({
    ...rod,
    materials: rod.materials.map((material) => ({ ...material, E: 1e4, density: 0 })),
    sections: rod.sections.map((section) => ({ ...section, A: 1 })),
    nodes: nodesAt({ a: [0, 0, 0], b: [1, 0, 0] }),
    members: [{ id: 'ab', nodes: ['a', 'b'], kind: 'truss', ...made }],
    supports: [
      { node: 'a', fixed: PIN },
      { node: 'b', fixed: ['uy', 'uz'] },
    ],
    masses: [{ node: 'b', mass: 1 }],
    loadCases: Object.entries({ out: 10, in: -30 }).map(([id, x]) => ({
      id,
      loads: [{ type: 'nodal', node: 'b', force: [x, 0, 0] }],
    })),
    analyses: [
      { id: 't', type: 'transient', loads: ['out', 'in'], duration: 0.04, step: 5e-4, watch: ['b'] },
    ],
  });
  near(Math.max(...t.cases.out.histories.b.map(([ux]) => ux)), 2e-3);
  const { min, minCase, maxCase } = t.envelope.displacements.b;
  near(min[0], -6e-3);
  expect([minCase[0], maxCase[0]]).toEqual(['in', 'out']);
});

it('modes after a stage hold the spins of a hinged tripod: the first is that of a pinned beam', () => {
  const model = strut(0, [{ id: 'n' }, { id: 'm', type: 'modal', load: undefined, after: 'n', modes: 1 }]);
  const { m } = solveAll({
    ...model,
    nodes: nodesAt({ head: [0, 0, 0], a: [4, 0, 0], b: [0, 4, 0], c: [0, 0, 4] }),
    members: [...'abc'].map((id) => ({
      ...{ id, nodes: [id, 'head'], ...made },
      releases: { start: ['ry', 'rz'], end: ['ry', 'rz'] },
    })),
    supports: [...'abc'].map((node) => ({ node, fixed: PIN })),
  });
  near(m.frequencies[0], (Math.PI / 32) * Math.sqrt(1e5 / 5), 3e-3);
});
