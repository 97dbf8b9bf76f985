// Forces and failures that lie between the steps, or that a perfect model hides.
import { expect, it } from 'vitest';
import { GRAVITY } from '../../../src-shared/model/model.ts';
import { A, cantilever, I, member, nodes, oscillator, run, STEEL } from './models.ts';

const WEIGHT = [{ id: 'G', loads: [{ type: 'selfWeight' }] }];
const LIGHT = [{ ...STEEL, density: 0 }];
const THROWN = { load: 'G', duration: 0.25, initialVelocities: [{ velocity: [0, 0, 1] }] };

const hung = (bar: object, more: object = {}) => ({
  materials: LIGHT,
  nodes: nodes({ a: [0, 0, 0], b: [0, 0, -2] }),
  members: [member('ab', bar)],
  supports: [
    { node: 'a', fixed: ['ux', 'uy', 'uz'] },
    { node: 'b', fixed: ['ux', 'uy'] },
  ],
  masses: [{ node: 'b', mass: 100 }],
  loadCases: WEIGHT,
  ...more,
});

/** Closed form for that mass on that bar: W + √(W² + k m v²). */
const blowAt = (speed: number) =>
  100 * GRAVITY + Math.hypot(100 * GRAVITY, speed * Math.sqrt(((STEEL.E * A) / 2) * 100));

it.each(['newmark', 'generalisedAlpha', 'spaceTime'])(
  '%s has the force of a cable that snaps taut and goes slack within one step',
  (integrator) => {
    const exact = blowAt(1);
    const own = integrator === 'spaceTime' ? { spaceTime: { adaptive: {} } } : {};
    const { extremes, warnings } = run(hung({ kind: 'cable' }), {
      ...THROWN,
      step: 0.025,
      integrator,
      ...own,
    });
    expect(extremes.memberForces.ab.max[0] / exact).toBeCloseTo(1, 1);
    expect(extremes.reactions.a.max[2] / exact).toBeCloseTo(1, 1);
    expect(warnings.join()).toMatch(/"ab" peaks between two steps/);
  },
);

it.each([
  ['newmark', 0.005],
  ['centralDifference', 2e-4],
])('%s lands a prop without mass on its support, and warns of a rigid one', (integrator, step) => {
  // The prop must not pass through itself.
  const supports = [
    { node: 'a', fixed: ['ux', 'uy', 'uz'], compressionOnly: ['uz'] },
    { node: 'b', fixed: ['ux', 'uy'] },
  ];
  const model = hung({ kind: 'truss' }, { nodes: nodes({ a: [0, 0, 0], b: [0, 0, 2] }), supports });
  const initialVelocities = [{ velocity: [0, 0, 0.1] }];
  const { extremes, warnings } = run(model, {
    load: 'G',
    duration: 0.03,
    step,
    integrator,
    initialVelocities,
  });
  expect(extremes.reactions.a.max[2] / blowAt(0.1)).toBeCloseTo(1, 1);
  expect(warnings.join()).toMatch(/lifts off at node "a" and lands again/);
});

it('has a peak that lies between the steps of an explicit run', () => {
  // Closed form: v √(k m), a quarter of a period after the start. A light mass on its own bar sets the step.
  const model = oscillator([], {
    nodes: nodes({ a: [0, 0, 0], b: [100, 0, 0], c: [-100, 0, 0] }),
    members: [member('ab', { kind: 'truss' }), member('ac', { kind: 'truss' })],
    supports: [...oscillator().supports, { node: 'c', fixed: ['uy', 'uz'] }],
    masses: [
      { node: 'b', mass: 1 },
      { node: 'c', mass: 1e-4 },
    ],
  });
  const { extremes } = run(model, {
    duration: 0.5,
    step: 0.5,
    integrator: 'centralDifference',
    initialVelocities: [{ nodes: ['b'], velocity: [1, 0, 0] }],
  });
  expect(extremes.memberForces.ab.max[0] / (2 * Math.PI)).toBeCloseTo(1, 1.5);
});

it('does not let a member pass through a surface between two steps', () => {
  const model = cantilever(
    [],
    { divisions: 2 },
    {
      plane: 'xz',
      nodes: nodes({ a: [-0.05, 0, 0.5], b: [0.05, 0, 0.5] }),
      supports: [],
      contacts: [{ id: 'ball', surface: { type: 'sphere', centre: [0, 0, 0], radius: 0.1 }, stiffness: 1e8 }],
    },
  );
  const analysis = { duration: 0.2, step: 0.2, initialVelocities: [{ velocity: [0, 0, -5] }] };
  // Closed form of an elastic rebound: it falls 0.39 m, and rises for the rest of 1 m.
  expect(run(model, analysis).displacements.a[2]).toBeCloseTo(0.22, 1);
  expect(run(model, { ...analysis, subdivide: false }).warnings.join()).toMatch(/passes through "ball"/);
  // A small ball slips between the points of a long element.
  const long = {
    ...model,
    nodes: nodes({ a: [-2, 0, 0.2], b: [6, 0, 0.2] }),
    members: [member('ab', { divisions: 1 })],
  };
  expect(run(long, { ...analysis, duration: 0.08, step: 0.01 }).warnings.join()).toMatch(/sinks into "ball"/);
});

it.each([
  ['beam', /unstable.*long enough to buckle/],
  ['truss', /"ab" has 1\.5\d* times its buckling load/],
])('warns of a straight %s beyond its Euler load, and not below it', (kind, warning) => {
  const warningsAt = (share: number) => {
    const force = [(-share * Math.PI ** 2 * STEEL.E * I) / 4, 0, 0];
    const time = { type: 'formula', f: 'sin(min(20*t, pi/2))^2' };
    const supports = [
      { node: 'a', fixed: ['ux', 'uz'] },
      { node: 'b', fixed: ['uz'] },
    ];
    const loadCases = [{ id: 'P', time, loads: [{ type: 'nodal', node: 'b', force }] }];
    const model = cantilever(loadCases, { kind, divisions: 2 }, { plane: 'xz', supports });
    return run(model, { load: 'P', duration: 0.2, step: 0.004 }).warnings.join();
  };
  expect(warningsAt(1.5)).toMatch(warning);
  expect(warningsAt(0.9)).not.toMatch(/buckl/);
});

it.each(['consistent', 'lumped'])('has no force in a truss bar that falls, with %s mass', (mass) => {
  const model = hung({ kind: 'truss' }, { materials: [STEEL], supports: [], masses: [] });
  const { extremes, warnings } = run(model, { load: 'G', duration: 0.05, step: 0.01, mass });
  const { min, max } = extremes.memberForces.ab;
  expect(Math.max(-min[0], max[0])).toBeLessThan(1e-4);
  expect(warnings).toEqual(['The structure has no supports.']);
});

it('keeps a damped bar within its strength', () => {
  // Closed form: all but the elastic part of the kinetic energy goes into plastic work.
  const strength = 235e6 * A;
  const model = hung(
    { kind: 'truss' },
    { materials: [{ ...LIGHT[0], plasticity: { yield: 235e6 } }], masses: [{ node: 'b', mass: 1000 }] },
  );
  const { extremes } = run(model, {
    duration: 0.04,
    step: 2e-4,
    damping: { type: 'factors', stiffness: 4e-4 },
    initialVelocities: [{ velocity: [0, 0, -4] }],
  });
  expect(extremes.memberForces.ab.max[0] / strength).toBeCloseTo(1, 6);
  expect(-extremes.displacements.b.min[2] / (8000 / strength)).toBeCloseTo(1, 1);
});

const BEAM = { divisions: 2 };
const PLANE = { plane: 'xz' };
const settling = (time?: object) =>
  cantilever(
    [{ id: 'S', time, loads: [{ type: 'displacement', node: 'a', values: { uz: 1e-3 } }] }],
    BEAM,
    PLANE,
  );
const JUMP = {
  type: 'table',
  points: [
    [0.02, 0],
    [0.02, 1],
  ],
};
const KICK = {
  damping: { type: 'factors', stiffness: 0.05 },
  initialVelocities: [{ nodes: ['b'], velocity: [0, 0, 1] }],
};
const SPINNER = cantilever([], BEAM, { ...PLANE, supports: [] });
const SPIN = { duration: 0.2, initialVelocities: [{ spin: [0, 20, 0], about: [1, 0, 0] }] };

it.each([
  [/support at node "a" jumps at 0 s/, settling(), { load: 'S' }],
  [/support at node "a" jumps at 0\.02 s/, settling(JUMP), { load: 'S' }],
  [/greatest moment comes at the start/, cantilever([], BEAM, PLANE), KICK],
  [
    /damping by stiffness acts beside the stress that yields/,
    cantilever([], BEAM, { ...PLANE, materials: [{ ...STEEL, plasticity: { yield: 1e6 } }] }),
    { ...KICK, duration: 0.01, damping: { type: 'factors', stiffness: 1e-4 } },
  ],
  [/"ab" swings from step to step/, SPINNER, { ...SPIN, subdivide: false }],
  [/fed the highest modes/, SPINNER, { ...SPIN, step: 0.02 }],
] as [RegExp, object, object][])('warns: %s', (warning, model, analysis) => {
  expect(run(model, { duration: 0.04, step: 0.005, ...analysis }).warnings.join()).toMatch(warning);
});

it('warns where self weight comes off, and not of a support that has settled before', () => {
  const loadCases = [...settling().loadCases, ...WEIGHT];
  const model = cantilever(loadCases, BEAM, {
    ...PLANE,
    combinations: [{ id: 'both', factors: { S: 1, G: 1 } }],
  });
  const before = [{ id: 'still', type: 'nonlinear', load: 'both' }];
  const warningsUnder = (load: string) =>
    run(model, { after: 'still', load, duration: 0.01, step: 0.001 }, before).warnings;
  expect(warningsUnder('both')).toEqual([]);
  expect(warningsUnder('S').join()).toMatch(/self weight of "still" comes off/);
});
