import { describe, expect, it } from 'vitest';
import { dome } from '../../../src-main/verification/gridshell/models.ts';
import { runAll, solveAll } from '../../../src-main/verification/reference.ts';
import { deepCantilever } from '../../../src-main/verification/spaceFrames/models.ts';
import { expectClose } from '../frame/expect.ts';
import { EULER, everything, near, strut } from './models.ts';

describe('after a strut has taken 0.4 of Euler’s load', () => {
  const side = [{ type: 'nodal', node: 'middle', force: [0, 0, -100] }];
  const after = (analysis) =>
    solveAll(strut(0.4 * EULER, [{ id: 'n' }, { id: 'next', after: 'n', ...analysis }], side)).next;

  it('buckling multiplies the whole load, or what is added', () => {
    expectClose(after({ type: 'buckling', load: 'double', modes: 3 }).factors, [1.25, 3.75, 5], 1e-3);
    near(after({ type: 'buckling', load: 'double', scale: 'increment' }).factors[0], 1.5);
  });

  it('its frequency has fallen by √(1 − P/Pcr)', () => {
    const { frequencies, totalMass, participatingMasses } = after({
      type: 'modal',
      load: undefined,
      modes: 1,
    });
    near(frequencies[0], (Math.PI / 32) * Math.sqrt((0.6 * 1e5) / 5));
    near(totalMass, 20);
    near(participatingMasses[0][2], (20 * 8) / Math.PI ** 2);
  });

  it('linear statics has the softened tangent: Timoshenko and Gere §1.3', () => {
    const u = (Math.sqrt(0.4) * Math.PI) / 2;
    const { displacements, memberForces, reactions } = after({ type: 'linear', load: 'both' });
    near(displacements.middle[2], ((-100 * 64) / 48e5) * ((3 * (Math.tan(u) - u)) / u ** 3));
    near(memberForces.foot.end[4], (-100 * Math.tan(u)) / u);
    near(reactions.foot[0], 0.4 * EULER);
  });
});

describe('after a state without load, against the first-order analyses', () => {
  const both = (model, analysis) =>
    solveAll({
      ...model,
      analyses: [
        { id: 'rest', type: 'nonlinear' },
        { id: 'plain', ...analysis },
        { id: 'after', after: 'rest', ...analysis },
      ],
    });

  it('gives the same displacements, with the same cable slack', () => {
    const model = everything();
    delete model.members[6].pretension;
    const { plain, after } = both(model, { type: 'linear', load: 'L' });
    expectClose(Object.values(after.displacements).flat(), Object.values(plain.displacements).flat(), 1e-3);
    expect(after.slack).toEqual(plain.slack);
  });

  it('gives Prandtl’s load of 317.2 N for a deep cantilever', () => {
    near(both(deepCantilever(1, {}), { type: 'buckling', load: 'P' }).after.factors[0], 317.2, 5e-3);
  });

  it('gives the same frequencies', () => {
    const model = everything();
    model.members = model.members.filter(({ kind }) => kind !== 'cable');
    Object.assign(model.members[6], { pretension: undefined });
    Object.assign(model.members[7], { releases: undefined });
    const { plain, after } = both(model, { type: 'modal', modes: 4 });
    expectClose(after.frequencies, plain.frequencies, 3e-3);
    near(after.totalMass, plain.totalMass);
  });
});

it('refuses small motions about an unstable state', () => {
  const { next } = runAll(
    strut(1.2 * EULER, [
      { id: 'n', branch: 'stay' },
      { id: 'next', type: 'buckling', after: 'n' },
    ]),
  );
  expect(next.result.message).toMatch(/unstable/);
});

it('finds that a formed dome, loaded almost to its first critical point, has a factor of almost 1 left', () => {
  const model = dome({ spacing: 2.5 });
  const solve = (force, ...analyses) =>
    runAll({
      ...model,
      loadCases: [{ id: 'P', loads: [{ type: 'nodal', gridShell: 'dome', force: [0, 0, -force] }] }],
      analyses: [
        ...model.analyses,
        { id: 'n', type: 'nonlinear', solver: 'newton', load: 'P', after: 'form' },
        ...analyses,
      ],
    });
  const { criticalPoints, path } = solve(9e3).n.result;
  const factors = path.map(({ factor }) => factor);
  expect(factors, 'load control never unloads').toEqual(factors.toSorted((a, b) => a - b));
  const critical = 9e3 * criticalPoints[0].factor;
  const { b } = solve(0.999 * critical, { id: 'b', type: 'buckling', load: 'P', after: 'n' });
  // Buckling bends each lath exactly between its joints, where nonlinear statics has a cubic, which is a little stiffer.
  near(b.result.factors[0], 1 / 0.999, 5e-3);
});
