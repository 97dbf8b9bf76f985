import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { convertExactly } from '../../../src-main/engine/creep/prony.ts';
import { runAll, solveAll } from '../../../src-main/verification/reference.ts';

// A standard linear solid: E D(t) = 2 − e^(−t/10), and E(t)/E = (1 + e^(−t/5))/2.
const creep = { type: 'compliance', terms: [{ time: 10, coefficient: 1 }] };
const compliance = (t) => 2 - Math.exp(-t / 10);
const modulus = (t) => (1 + Math.exp(-t / 5)) / 2;
const E = 1e10;
const EI = (E * Math.PI * 0.04 ** 4) / 64;
const wait = (duration, more = {}) => ({
  type: 'transient',
  integrator: 'quasiStatic',
  duration,
  step: 0.25,
  growth: 1.15,
  ...more,
});
const nodal = (id, node, force) => ({ id, loads: [{ type: 'nodal', node, force }] });
const CLAMPED = ['ux', 'uy', 'uz', 'rx', 'ry', 'rz'];

const model = (more, member = {}) => ({
  format: 'withy',
  version: 1,
  materials: [{ id: 'm', E, G: E / 16, density: 500, expansion: 1e-5, creep }],
  sections: [{ id: 's', shape: 'circle', d: 0.04 }],
  nodes: [
    { id: 'a', at: [0, 0, 0] },
    { id: 'b', at: [2, 0, 0] },
  ],
  members: [{ id: 'ab', nodes: ['a', 'b'], material: 'm', section: 's', ...member }],
  supports: [{ node: 'a', fixed: CLAMPED }],
  ...more,
});

describe('creep', () => {
  it('converts any series there and back', () => {
    const shares = fc.array(fc.double({ min: 1e-3, max: 3, noNaN: true }), { minLength: 1, maxLength: 8 });
    fc.assert(
      fc.property(shares, fc.double({ min: 1.5, max: 100, noNaN: true }), (all, ratio) => {
        const terms = all.map((share, k) => ({ share, time: ratio ** k }));
        convertExactly(convertExactly(terms, 1), -1).forEach(({ share, time }, k) => {
          expect(share / terms[k].share).toBeCloseTo(1, 6);
          expect(time / terms[k].time).toBeCloseTo(1, 6);
        });
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('scales a space frame with torsion and shear by D(t), over stages, and leaves its set when unloaded', () => {
    const beam = { material: 'm', section: 's', shear: true, divisions: 3 };
    const results = solveAll(
      model({
        nodes: [
          { id: 'a', at: [0, 0, 0] },
          { id: 'b', at: [1, 0, 0.2] },
          { id: 'c', at: [1, 1, 0] },
        ],
        members: [
          { id: 'ab', nodes: ['a', 'b'], ...beam },
          { id: 'bc', nodes: ['b', 'c'], ...beam },
        ],
        loadCases: [{ id: 'q', loads: [{ type: 'distributed', member: 'bc', start: [0.02, 0, -0.05] }] }],
        analyses: [
          { id: 'linear', type: 'linear', load: 'q' },
          { id: 'first', ...wait(4, { load: 'q' }) },
          { id: 'second', ...wait(8, { load: 'q', after: 'first' }) },
          { id: 'off', type: 'nonlinear', after: 'second', load: undefined },
          { id: 'elastic', ...wait(1, { load: 'q', creep: false }) },
        ],
      }),
    );
    const ratio = (id) => results[id].displacements.c[2] / results.linear.displacements.c[2];
    expect(ratio('second')).toBeCloseTo(compliance(12), 2);
    expect(ratio('off')).toBeCloseTo(compliance(12) - 1, 2);
    expect(ratio('elastic')).toBeCloseTo(1, 3);
    expect(results.off.bendingRadii.ab).toBeLessThan(1e6);
  });

  it.each([
    { kind: 'cable', pretension: 1000 },
    { pretension: 1000 },
    { element: 'barChain', pretension: 1000, divisions: 4 },
  ])('relaxes pretension and the force of cooling by E(t) in %o', (member) => {
    const { run } = solveAll(
      model(
        {
          supports: ['a', 'b'].map((node) => ({ node, fixed: CLAMPED })),
          loadCases: [{ id: 'cold', loads: [{ type: 'temperature', member: 'ab', change: -10 }] }],
          analyses: [{ id: 'run', ...wait(7, { load: 'cold' }) }],
        },
        member,
      ),
    );
    expect(run.memberForces.ab.start[0] / (1000 + E * Math.PI * 4e-4 * 1e-4)).toBeCloseTo(modulus(7), 4);
  });

  it('relaxes a formed and blocked shell by E(t) where it stands, and refuses a timber check after that', () => {
    const shell = {
      id: 'cap',
      material: 'm',
      section: 's',
      spacing: 1,
      layers: 2,
      surface: { type: 'sphere', radius: 8 },
    };
    const outcomes = runAll(
      model({
        nodes: [],
        members: [],
        supports: [],
        gridShells: [{ ...shell, region: [{ point: [0, 0, 7.6], normal: [0, 0, 1] }] }],
        analyses: [
          { id: 'form', type: 'formFinding', gridShell: 'cap' },
          { id: 'early', ...wait(1, { after: 'form' }) },
          { id: 'block', type: 'blocking', after: 'early', efficiency: 1 },
          { id: 'years', ...wait(3, { after: 'block' }) },
          { id: 'end', type: 'nonlinear', after: 'years' },
          { id: 'check', type: 'timberCheck', after: 'years' },
        ],
      }),
    );
    const [form, years, end] = ['form', 'years', 'end'].map((id) => outcomes[id].result);
    expect(end.message).toBeUndefined();
    const bar = 'cap/0,0>A';
    expect(end.stresses[bar] / form.stresses[bar]).toBeCloseTo(modulus(4), 2);
    // The moment that thrust adds within a rod relaxes without bending it, which is about 1 % of the whole here.
    expect(Math.abs(end.bendingRadii[bar] / form.bendingRadii[bar] - 1)).toBeLessThan(0.01);
    expect(Math.abs(end.displacements['cap/0,0'][2])).toBeLessThan(2e-5);
    expect(Math.abs(years.energies.error.at(-1) / years.energies.dissipated.at(-1))).toBeLessThan(0.01);
    expect(outcomes.check.result.message).toMatch(/count it twice/);
  });

  const euler = (Math.PI ** 2 * EI) / 16;
  const column = (force, run) =>
    solveAll(
      model({
        plane: 'xz',
        loadCases: [nodal('P', 'b', force)],
        analyses: [{ id: 'run', load: 'P', ...run }],
      }),
    ).run;

  it('bends a column as the long-term modulus would, by Timoshenko’s beam-column formula', () => {
    const P = 0.35 * euler;
    const k = Math.sqrt(P / (EI / 2));
    const run = column([-P, 0, 0.01], wait(400));
    expect(run.displacements.b[2] / ((0.01 * (Math.tan(2 * k) - 2 * k)) / (P * k))).toBeCloseTo(1, 2);
    expect(run.warnings).toEqual([]);
  });

  it('warns of a straight column beyond its long-term buckling load, and of steps that are too long', () => {
    expect(column([-0.7 * euler, 0, 0], wait(400)).warnings.join()).toMatch(/unstable/);
    expect(column([0, 0, 1], wait(100, { step: 50 })).warnings.join()).toMatch(/steps miss the creep/);
  });

  it('warns of creep buckling once E(t) passes the load, however short the steps or the run', () => {
    // E(t)/E is 0.7 at 4.58 s.
    const warned = (share, duration) =>
      column(
        [-share * euler, 0, 0],
        wait(duration, { step: duration / 4, growth: undefined }),
      ).warnings.join();
    expect(warned(0.7, 4.7)).toMatch(/Creep buckling/);
    expect(warned(0.7, 4.4)).toMatch(/^At .* within a tenth of creep buckling/);
    expect(warned(0.6, 4.4)).toBe('');
  });

  it('warns of a truss bar beyond its Euler load at E(t)', () => {
    const warned = (duration) =>
      solveAll(
        model(
          {
            supports: [
              { node: 'a', fixed: CLAMPED },
              { node: 'b', fixed: ['uy', 'uz'] },
            ],
            loadCases: [nodal('P', 'b', [-0.7 * 4 * euler, 0, 0])],
            analyses: [{ id: 'run', ...wait(duration, { load: 'P' }) }],
          },
          { kind: 'truss' },
        ),
      ).run.warnings.join();
    expect(warned(4.7)).toMatch(/bar "ab" buckles between its pins/);
    expect(warned(4.4)).toBe('');
  });

  it('says that a buckling factor after creep is that of a sudden load', () => {
    const analyses = [
      { id: 'run', ...wait(1, { load: 'P' }) },
      { id: 'buckling', type: 'buckling', after: 'run', load: 'P', modes: 1 },
    ];
    const { buckling } = solveAll(model({ loadCases: [nodal('P', 'b', [-euler / 4, 0, 0])], analyses }));
    expect(buckling.factors[0]).toBeCloseTo(4, 2);
    expect(buckling.warnings.join()).toMatch(/sudden load.* 50\.0+ %/);
  });

  it('bends a column that is short beside the model by the secant formula', () => {
    // Pinned, at half its long-term buckling load, under equal end moments M: θ = M L tan k / (2 k EI), k = π/√8.
    const loads = [
      { type: 'nodal', node: 'b', force: [-euler, 0, 0], moment: [0, 0.1, 0] },
      { type: 'nodal', node: 'a', moment: [0, -0.1, 0] },
    ];
    const document = model({
      plane: 'xz',
      supports: [
        { node: 'a', fixed: ['ux', 'uz'] },
        { node: 'b', fixed: ['uz'] },
        { node: 'far', fixed: CLAMPED },
      ],
      loadCases: [{ id: 'P', loads }],
      analyses: [{ id: 'run', ...wait(400, { load: 'P', growth: 1.4 }) }],
    });
    document.nodes.push({ id: 'far', at: [-40, 0, 0] }, { id: 'tip', at: [-39, 0, 0] });
    document.members.push({ id: 'stub', nodes: ['far', 'tip'], material: 'm', section: 's' });
    const k = Math.PI / Math.sqrt(8);
    expect(solveAll(document).run.displacements.b[4] / ((0.2 * Math.tan(k)) / (k * EI))).toBeCloseTo(1, 2);
  });

  it('does not let the end spring of a truss bar creep', () => {
    const [bar, spring] = [(E * Math.PI * 4e-4) / 2, 2e6];
    const { run } = solveAll(
      model(
        {
          supports: [
            { node: 'a', fixed: CLAMPED },
            { node: 'b', fixed: ['uy', 'uz'] },
          ],
          loadCases: [nodal('P', 'b', [100, 0, 0])],
          analyses: [{ id: 'run', ...wait(12, { load: 'P' }) }],
        },
        { kind: 'truss', springs: { start: { ux: spring } } },
      ),
    );
    expect(run.displacements.b[0] / (100 / spring + (100 * compliance(12)) / bar)).toBeCloseTo(1, 3);
  });

  it('warns where growing steps with inertia cannot follow the vibration', () => {
    expect(column([0, 0, 1], wait(5, { integrator: 'newmark' })).warnings.join()).toMatch(/quasi-static/);
  });

  it.each(['newmark', 'centralDifference'])(
    'damps a mass on a bar as the complex modulus says, with %s',
    (integrator) => {
      const { run } = solveAll(
        model(
          {
            materials: [
              { id: 'm', E, density: 0, creep: { type: 'relaxation', terms: [{ time: 1, modulus: E / 2 }] } },
            ],
            supports: [
              { node: 'a', fixed: CLAMPED },
              { node: 'b', fixed: ['uy', 'uz'] },
            ],
            masses: [{ node: 'b', mass: (E * Math.PI * 4e-4) / 2 / 400 }],
            analyses: [
              {
                id: 'run',
                type: 'transient',
                integrator,
                duration: Math.PI,
                step: Math.PI / 400,
                initialVelocities: [{ nodes: ['b'], velocity: [1e-3, 0, 0] }],
              },
            ],
          },
          { kind: 'truss' },
        ),
      );
      // Where ω ρ ≫ 1, the energy falls as exp(−e t/ρ).
      const { kinetic, strain } = run.energies;
      expect((kinetic.at(-1) + strain.at(-1)) / kinetic[0]).toBeCloseTo(Math.exp(-Math.PI / 2), 2);
    },
  );

  it('refuses what cannot creep', () => {
    const message = (member, more = {}) =>
      runAll(model({ analyses: [{ id: 'run', ...wait(1, more) }] }, member)).run.result.message;
    expect(message({ spectral: {} })).toMatch(/cannot creep/);
    expect(message({ element: 'beamColumn' })).toMatch(/cannot creep/);
    expect(message({}, { geometry: 'linear' })).toMatch(/Small motion cannot follow the creep/);
    const fluid = { id: 'm', E, creep: { type: 'relaxation', terms: [{ time: 1, modulus: E }] } };
    expect(() => runAll(model({ materials: [fluid] }))).toThrow(/less than E/);
  });
});

describe('a chain of bars', () => {
  const chain = { element: 'barChain' };

  it('bends about any axis under its own loads, with the forces of statics and the modes of a cantilever', () => {
    const results = solveAll(
      model(
        {
          materials: [{ id: 'm', E, density: 500 }],
          loadCases: [
            { id: 'q', loads: [{ type: 'distributed', member: 'ab', start: [0, 0.3, -0.4] }] },
            nodal('P', 'b', [-1, 0, 0]),
          ],
          analyses: [
            { id: 'bent', type: 'nonlinear', load: 'q' },
            { id: 'modes', type: 'modal', modes: 2 },
            { id: 'buckling', type: 'buckling', load: 'P', modes: 1 },
          ],
        },
        chain,
      ),
    );
    expect(results.bent.displacements.b[1] / ((0.3 * 16) / (8 * EI))).toBeCloseTo(1, 2);
    [0.6, -0.8, 0, 0.8, 0.6].forEach((force, k) =>
      expect(results.bent.memberForces.ab.start[k + 1]).toBeCloseTo(force, 4),
    );
    const frequency = (3.516 / (8 * Math.PI)) * Math.sqrt(EI / (500 * Math.PI * 4e-4));
    expect(results.modes.frequencies[1] / frequency).toBeCloseTo(1, 2);
    expect(results.buckling.factors[0] / ((Math.PI ** 2 * EI) / 16)).toBeCloseTo(1, 2);
  });

  it('rolls up into a circle, and keeps half of that after creep', () => {
    const moment = (Math.PI * EI) / 4;
    const results = solveAll(
      model(
        {
          loadCases: [{ id: 'M', loads: [{ type: 'nodal', node: 'b', moment: [0, moment, 0] }] }],
          plane: 'xz',
          analyses: [
            { id: 'crept', ...wait(150, { load: 'M', growth: 1.4 }) },
            { id: 'off', type: 'nonlinear', after: 'crept' },
          ],
        },
        { ...chain, divisions: 16 },
      ),
    );
    expect(results.crept.positions.b[0]).toBeCloseTo(0, 2);
    [1, 0, -1].forEach((share, k) =>
      expect(results.off.positions.b[k]).toBeCloseTo((share * 4) / Math.PI, 2),
    );
  });

  it('creeps alike in every plane', () => {
    const [upright, skew] = [
      [0, 0, 500],
      [0, 300, 400],
    ].map(
      (force) =>
        solveAll(
          model(
            {
              loadCases: [nodal('P', 'b', force)],
              analyses: [{ id: 'run', ...wait(20, { load: 'P', growth: 1.4 }) }],
            },
            { ...chain, divisions: 8 },
          ),
        ).run.displacements.b,
    );
    [upright[0], 0.6 * upright[2], 0.8 * upright[2]].forEach((move, k) =>
      expect(skew[k]).toBeCloseTo(move, 6),
    );
  });

  it('fails under a torque, which it cannot carry', () => {
    const loadCases = [{ id: 'T', loads: [{ type: 'nodal', node: 'b', moment: [1, 0, 0] }] }];
    const analyses = [{ id: 'run', type: 'linear', load: 'T' }];
    expect(runAll(model({ loadCases, analyses }, chain)).run.result.message).toMatch(/mechanism/);
  });
});
