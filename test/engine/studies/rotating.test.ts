import { expect, test } from 'vitest';
import { runAll, solveAll } from '../../../src-main/verification/reference.ts';
import { studyDocument } from '../../../src-main/verification/studies.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';

const STOCK = {
  materials: [{ id: 'oak', E: 11e9, G: 0.69e9, density: 640 }],
  sections: [
    { id: 'lath', shape: 'rectangle', b: 0.03, h: 0.06 },
    { id: 'post', shape: 'rectangle', b: 0.06, h: 0.05 },
  ],
};
const MADE = { material: 'oak', section: 'lath' };
const run = (study) => runAll({ ...studyDocument(study), ...STOCK }).study.result;
const peakOf = (values) => values.reduce((peak, value) => (Math.abs(value) > Math.abs(peak) ? value : peak));
const near = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

test('a half circle on a heavy hub turns as a rigid body does under a steady torque', () => {
  const [radius, hubRadius, hubInertia, torque] = [0.5, 0.2, 0.4, 0.3];
  const arc = { radius, angle: Math.PI, hubRadius, hubInertia, torque, duration: 1, step: 5e-4 };
  const { study, warnings } = run({ type: 'rotatingArc', ...MADE, ...arc });
  const mass = 640 * 0.03 * 0.06 * Math.PI * radius;
  const inertia =
    hubInertia +
    mass * (hubRadius ** 2 + 2 * radius ** 2 + (4 * hubRadius * radius) / Math.PI + 0.06 ** 2 / 12);
  // The small vibration that rides on the turn drifts in phase over its many periods.
  expect(warnings).toEqual([expect.stringMatching(/tip’s history/)]);
  near(study.hubAngle.at(-1), torque / inertia / 2, 1e-3);
  expect(study.energyDrift).toBeLessThan(1e-4);
});

test.each(['beamColumn', 'curvedTimoshenko'])(
  'an arc on a locked hub drops as a drawn one of %s does',
  (element) => {
    const [radius, angle, timing] = [2, 2, { duration: 0.2, step: 0.002 }];
    const { study } = run({
      type: 'rotatingArc',
      ...MADE,
      ...timing,
      radius,
      angle,
      hub: 'locked',
      gravity: 9.80665,
    });
    const bow = { z: -Math.tan(angle / 4) / 2, shape: 'arc' };
    const { histories } = solveAll({
      ...studyDocument({ type: 'transient', load: 'G', watch: ['tip'], ...timing }),
      ...STOCK,
      plane: 'xz',
      nodes: [
        { id: 'root', at: [0, 0, 0] },
        { id: 'tip', at: [radius * Math.sin(angle), 0, radius * (1 - Math.cos(angle))] },
      ],
      members: [{ id: 'arc', nodes: ['root', 'tip'], ...MADE, shear: true, bow, element, divisions: 8 }],
      supports: [{ node: 'root', fixed: DOFS }],
      loadCases: [{ id: 'G', loads: [{ type: 'selfWeight' }] }],
    }).study;
    const u = histories.tip.map(([x, , z]) => x * Math.cos(angle) + z * Math.sin(angle));
    near(study.peaks[0], peakOf(u), 0.01);
  },
);

test('foreshortening follows the full solution of a lath on a wide hub that swings to and fro', () => {
  const { study } = run({
    type: 'spinUp',
    ...MADE,
    section: 'post',
    length: 3,
    hubRadius: 1.5,
    hubAngle: '1 + 1.5*(sin(3*t) - 3*t)',
    gravity: 9.81,
    duration: 1.2,
    step: 0.004,
    divisions: 4,
    models: [{ stiffening: 'linear' }, { stiffening: 'foreshortening', axialModes: 1 }],
  });
  for (const k of [1, 2]) {
    expect(study.foreshortening1Errors[k]).toBeLessThan(0.02 * Math.abs(study.fullPeaks[k]));
    expect(study.linear0Errors[k]).toBeGreaterThan(2 * study.foreshortening1Errors[k]);
  }
});

test.each([
  [{ type: 'spinUp', models: [{ stiffening: 'linear' }], fullSolution: false }, /Every model diverges/],
  [{ type: 'spinUp', models: [{ stiffening: 'nonlinear', axialModes: 0 }] }, /axial modes/],
  [{ type: 'spinUp', hubAngle: 't', speed: 2 }, /takes the place/],
  [{ type: 'spinUp', hubAngle: 'log(1 - t)', duration: 2 }, /no value/],
  [{ type: 'spinUp', step: 1e-6 }, /the limit/],
  [{ type: 'rotatingArc', hub: 'locked', torque: 1 }, /locked hub/],
  [{ type: 'rotatingArc', torque: 1e5 }, /its own length|no balance/],
  [{ type: 'rotatingArc', duration: 1e5 }, /the limit/],
])('%j is refused', (study, message) => expect(run(study).message).toMatch(message));

test('a sudden torque on a hub without inertia gives the arc its impulse', () => {
  const { study, warnings } = run({ type: 'rotatingArc', torque: 1 });
  // It also starts modes that no step follows.
  expect(warnings).toEqual([expect.stringMatching(/tip’s history/)]);
  near(study.angularMomentum.at(-1), study.time.at(-1), 1e-4);
});

test('a coarse arc, a long step and the linear strain under a pull are warned of', () => {
  const { warnings } = run({
    type: 'rotatingArc',
    divisions: 1,
    step: 0.05,
    strain: 'linear',
    gravity: 9.81,
  });
  for (const message of [/more divisions/, /too long for the first mode/, /linear strain/])
    expect(warnings.join()).toMatch(message);
});

test('Newmark’s method says so where it may have fed the modes of a spinning boom', () => {
  const { warnings } = solveAll({
    ...studyDocument({ type: 'transient', load: 'turn', duration: 4, step: 0.05 }),
    ...STOCK,
    plane: 'xz',
    nodes: [
      { id: 'hub', at: [0, 0, 0] },
      { id: 'tip', at: [4, 0, 0] },
    ],
    members: [{ id: 'boom', nodes: ['hub', 'tip'], ...MADE, divisions: 2 }],
    supports: [{ node: 'hub', fixed: DOFS }],
    loadCases: [
      {
        id: 'turn',
        time: { type: 'formula', f: 't^2' },
        loads: [{ type: 'displacement', node: 'hub', values: { ry: 1.5 } }],
      },
    ],
  }).study;
  expect(warnings.join()).toMatch(/fed the highest modes/);
});

test('a fast spin needs more modes, and says so', () => {
  const spun = (more) =>
    run({
      type: 'spinUp',
      hubAngle: '20*t',
      duration: 0.01,
      step: 0.002,
      fullSolution: false,
      models: [{ stiffening: 'foreshortening' }],
      ...more,
    });
  expect(spun({}).warnings.join()).toMatch(/too stiff/);
  const { study, warnings } = spun({ bendingModes: 10, divisions: 14 });
  expect(warnings.join()).not.toMatch(/too stiff/);
  // A Ritz solution of the rotating cantilever with 30 polynomials, in NumPy.
  near(study.foreshortening0Frequencies[0], 1.1249, 0.01);
  near(study.foreshortening0Frequencies[1], 3.376, 0.01);
});

test('a step that suits the locked arc is too long on a light hub, and a warning says so', () => {
  const arc = {
    type: 'rotatingArc',
    ...MADE,
    radius: 2,
    angle: 1.5,
    torque: 2,
    divisions: 3,
    modes: 1,
    duration: 0.3,
    step: 0.002,
  };
  expect(run(arc).warnings.join()).toMatch(/^The error of the tip’s history/);
  expect(run({ ...arc, hubInertia: 500 }).warnings).toEqual([]);
});
