import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { contactKind } from '../../../../src-main/engine/elements/contact/kind.ts';
import { differenceTangent, sinkOf } from '../../../../src-main/engine/structure/groups.ts';
import { withMembers } from '../../../../src-main/engine/structure/members.ts';
import { turnFrame } from '../../../../src-main/engine/structure/rotation.ts';
import { skeletonOf } from '../../../../src-main/engine/structure/skeleton.ts';
import { frameOf, noActions } from '../../../../src-main/engine/structure/structure.ts';
import { runAll, solveAll } from '../../../../src-main/verification/reference.ts';
import { contactMesh } from '../../../../src-shared/geometry/contactSurface.ts';
import { resolveModel } from '../../../../src-shared/model/validate.ts';

const LAWS = ['stickSlip', 'hybrid', 'hybridSmoothed', 'smoothed', 'viscous'];
const G = 9.80665;
const WEIGHT = 7850 * Math.PI * 1e-4 * G;
const EI = (210e9 * Math.PI * 1e-8) / 4;

const model = (
  contact,
  more = {},
  member = {},
  ends = [
    [0, 0, 0.01],
    [1, 0, 0.01],
  ],
) => ({
  format: 'withy',
  version: 1,
  materials: [{ id: 'm', E: 210e9, G: 81e9, density: 7850 }],
  sections: [{ id: 's', shape: 'circle', d: 0.02 }],
  nodes: ends.map((at, k) => ({ id: 'ab'[k], at })),
  members: [{ id: 'rod', nodes: ['a', 'b'], material: 'm', section: 's', divisions: 2, ...member }],
  contacts: [{ id: 'ground', surface: { type: 'plane' }, ...contact }],
  loadCases: [{ id: 'G', loads: [{ type: 'selfWeight' }] }],
  ...more,
});
const inTime = (more) => ({
  analyses: [{ id: 'run', type: 'transient', integrator: 'hht', load: 'G', watch: ['a'], ...more }],
});
const statics = { id: 'run', type: 'nonlinear', load: 'G' };

describe('contact', () => {
  it.each(
    LAWS.flatMap((type) => [
      [type, 1e-5],
      [type, 1],
    ]),
  )('has the tangents of central differences on an ellipsoid: %s at %s m/s', (type, speed) => {
    const surface = { type: 'ellipsoid', centre: [0.4, 0.1, -2], radii: [9, 3, 2.004] };
    const contact = {
      surface,
      onset: 'smoothed',
      damping: 200,
      friction: { type, coefficient: 0.4, ...(type === 'stickSlip' && { damping: 900 }) },
    };
    const assembly = withMembers(skeletonOf(resolveModel(model(contact)), undefined), undefined, [1]);
    const { structure } = assembly;
    const ends = [assembly.rods[0].start, assembly.rods[0].end];
    const [group] = contactKind.elements(assembly.others[0].data, assembly);
    const rates = noActions(structure);
    group.beginStep(0, 0);
    group.commit(structure, rates);
    group.beginStep(0.01, 0.01);
    for (const values of [rates.forces, rates.moments])
      values.forEach((_, k) => (values[k] = speed * Math.sin(k + 1)));
    structure.positions.forEach((_, k) => (structure.positions[k] += 2e-3 * speed * Math.cos(k)));
    turnFrame(structure.frames, frameOf(structure, ends[0]), 0.01 * speed, 0.01 * speed, 0.03 * speed);
    const slot = (from, k) => {
      const end = ends[Math.floor(k / 6)];
      return k % 6 < 3
        ? [from.forces, 3 * end.node + (k % 3)]
        : [from.moments, 3 * frameOf(structure, end) + (k % 3)];
    };
    const actions = () => {
      const sum = noActions(structure);
      group.addActions(structure, sum);
      group.addRateActions(structure, rates, sum);
      return Array.from({ length: 12 }, (_, k) => slot(sum, k)).map(([values, at]) => values[at]);
    };
    const matrixOf = (ofPose, ofVelocity) => {
      const sum = new Float64Array(144);
      const sink = sinkOf((_, matrix) => sum.forEach((__, k) => (sum[k] += matrix[k])));
      if (ofPose) group.addTangent(structure, sink);
      group.addRateTangent(structure, rates, { ofPose, ofVelocity, ofAcceleration: 0 }, sink);
      return sum;
    };
    const damping = new Float64Array(144);
    for (let column = 0; column < 12; column++) {
      const [values, at] = slot(rates, column);
      const kept = values[at];
      for (const step of [1e-7, -1e-7]) {
        values[at] = kept + step;
        actions().forEach((action, row) => (damping[12 * row + column] -= action / (2 * step)));
      }
      values[at] = kept;
    }
    const misfit = (a, b) => Math.hypot(...a.map((entry, k) => entry - b[k])) / Math.hypot(...b);
    expect(misfit(matrixOf(1, 0), differenceTangent(structure, ends, 1e-3, actions))).toBeLessThan(2e-5);
    expect(misfit(matrixOf(0, 1), damping)).toBeLessThan(1e-6);
  });

  it('bends a rod as Hetényi’s beam on an elastic foundation, in balance, and tells what statics leaves out', () => {
    const { run } = solveAll(
      model(
        { stiffness: 1e5, friction: { type: 'hybrid', coefficient: 0.3 } },
        {
          plane: 'xz',
          supports: [{ node: 'a', fixed: ['ux', 'ry'] }],
          loadCases: [
            { id: 'G', loads: [{ type: 'selfWeight' }, { type: 'nodal', node: 'a', force: [0, 0, -50] }] },
          ],
          analyses: [statics],
        },
        { divisions: 20 },
        [
          [0, 0, 0.01],
          [4, 0, 0.01],
        ],
      ),
    );
    const beta = (1e5 / (4 * EI)) ** 0.25;
    expect(-run.displacements.a[2] / ((50 * beta + WEIGHT) / 1e5)).toBeCloseTo(1, 3);
    expect(Math.abs(run.memberForces.rod.start[4]) / (25 / beta)).toBeCloseTo(1, 3);
    expect(run.equilibrium.error).toBeLessThan(1e-6);
    expect(run.warnings).toEqual([expect.stringMatching(/friction on "ground" is left out/)]);
  });

  it('leaves no forces in a rod that lies on the ground, in statics and in time', () => {
    const supports = [{ node: 'a', fixed: ['ux', 'uy', 'rx', 'rz'] }];
    const analyses = [
      statics,
      { ...inTime({ duration: 0.01, step: 0.005, after: 'run' }).analyses[0], id: 'on' },
    ];
    const { run, on } = solveAll(model({}, { supports, analyses }));
    for (const { min, max } of [run.memberExtremes.rod, on.extremes.memberForces.rod])
      expect(Math.max(...[...min, ...max].map(Math.abs))).toBeLessThan(1e-4);
  });

  it('lets a rod fall on to a surface in statics', () => {
    const supports = [{ node: 'a', fixed: ['ux', 'uz'] }];
    const { run } = solveAll(
      model({ stiffness: 1e8 }, { plane: 'xz', supports, analyses: [statics] }, {}, [
        [0, 0, 0.31],
        [1, 0, 0.31],
      ]),
    );
    expect(run.positions.b[2]).toBeCloseTo(0.01, 4);
    expect(run.contacts.ground.force[2]).toBeCloseTo(WEIGHT / 2, 2);
  });

  const slope = [0.5, 0.3];
  const corners = [
    [-9, -9],
    [9, -9],
    [9, 9],
    [-9, 9],
  ].map(([x, y]) => [x, y, slope[0] * x + slope[1] * y]);
  it.each([
    [
      'stickSlip',
      { type: 'plane', normal: [-0.5, -0.3, 1] },
      { integrator: 'centralDifference' },
      { kind: 'truss' },
    ],
    ['hybrid', { type: 'height', z: '0.5*x + 0.3*y' }, {}, {}],
    ['hybridSmoothed', { type: 'implicit', f: 'z - 0.5*x - 0.3*y' }, {}, { element: 'barChain' }],
    ['smoothed', { type: 'mesh', vertices: corners, faces: [[0, 1, 2, 3]] }, {}, { divisions: 1 }],
  ])('slides askew down a slope by g (sin θ − μ cos θ): %s', (type, surface, more, member) => {
    const tangent = Math.hypot(...slope);
    const secant = Math.hypot(1, tangent);
    const lift = (0.01 - WEIGHT / secant / 1e6) * secant;
    const contact = { surface, friction: { type, coefficient: 0.25 } };
    const { run } = solveAll(
      model(contact, inTime({ duration: 0.06, step: 0.01, ...more }), member, [
        [0, 0, lift],
        [1, 0, 0.5 + lift],
      ]),
    );
    const [middle, end] = [4, 6].map((k) => Math.hypot(...run.velocityHistories.a[k].slice(0, 3)));
    expect((end - middle) / 0.02 / ((G * (tangent - 0.25)) / secant)).toBeCloseTo(1, 2);
  });

  it.each(['stickSlip', 'hybrid'])('drags a rope over a round bar by the capstan formula: %s', (type) => {
    const angles = Array.from({ length: 13 }, (_, k) => (k * Math.PI) / 24);
    const ids = angles.map((_, k) => `n${k}`);
    const { run } = solveAll({
      ...model({
        surface: { type: 'implicit', f: 'x^2 + z^2 - 1' },
        stiffness: 2e4,
        friction: { type, coefficient: 0.3 },
      }),
      plane: 'xz',
      nodes: [
        ...angles.map((angle, k) => ({
          id: ids[k],
          at: [1.01 * Math.cos(angle), 0, 1.01 * Math.sin(angle)],
        })),
        { id: 'low', at: [1.01, 0, -0.5] },
        { id: 'hand', at: [-0.5, 0, 1.01] },
      ],
      members: ['low', ...ids].map((id, k) => ({
        id,
        nodes: [id, ids[k] ?? 'hand'],
        kind: 'truss',
        material: 'm',
        section: 's',
      })),
      supports: [
        { node: 'hand', fixed: ['ux', 'uz'] },
        { node: 'low', fixed: ['ux'] },
      ],
      loadCases: [
        { id: 'W', loads: [{ type: 'nodal', node: 'low', force: [0, 0, -60] }] },
        {
          id: 'pull',
          time: { type: 'formula', f: 't' },
          loads: [{ type: 'displacement', node: 'hand', values: { ux: -0.02 } }],
        },
      ],
      combinations: [{ id: 'G', factors: { W: 1, pull: 1 } }],
      ...inTime({ integrator: 'quasiStatic', duration: 1, step: 0.2, watch: [] }),
    });
    expect(-run.reactions.hand[0] / (60 * Math.exp((0.3 * Math.PI) / 2))).toBeCloseTo(1, 1.7);
  });

  it('keeps the energy of a rod that bounces on its tip', () => {
    const { run } = solveAll(
      model(
        { stiffness: 1e7 },
        {
          plane: 'xz',
          ...inTime({
            integrator: 'newmark',
            duration: 0.01,
            step: 1e-4,
            initialVelocities: [{ velocity: [0, 0, -0.5] }],
          }),
        },
        {},
        [
          [0, 0, 0.0105],
          [0.6, 0, 0.81],
        ],
      ),
    );
    expect(run.extremes.displacements.a.min[2]).toBeGreaterThan(-0.003);
    expect(Math.abs(run.energies.error.at(-1))).toBeLessThan(0.01 * run.energies.kinetic[0]);
  });

  it('pushes a mat against μ times its weight per length of lath', () => {
    const { result, blocks } = runAll(
      JSON.parse(readFileSync('resources/examples/pushed-mat.json', 'utf8')),
    ).Push;
    const weight = 46 * 0.05 * 0.035 * 640 * G;
    expect(result.contacts.ground.force[2] / weight).toBeCloseTo(1, 4);
    const push = Math.hypot(...result.reactions['mat/-2,-2'].slice(0, 2));
    expect(push).toBeCloseTo(Math.hypot(...result.contacts.ground.friction), 2);
    expect(push / (0.4 * weight)).toBeLessThan(1);
    const friction = blocks.find(({ title }) => title === 'Friction');
    expect(friction.values.toSorted()[friction.values.length >> 1] / ((0.4 * weight) / 46)).toBeCloseTo(1, 2);
  }, 30_000);

  it('refuses what it cannot honour', () => {
    const message = (...given) => runAll(model(...given)).run.result.message;
    expect(message({}, { analyses: [{ ...statics, type: 'linear' }] })).toMatch(
      /cannot find where members touch/,
    );
    expect(message({}, inTime({ duration: 1, step: 1, geometry: 'linear' }))).toMatch(/Small motion/);
    expect(message({ flipped: true }, { analyses: [statics] })).toMatch(/starts 20.00 mm inside/);
    expect(message({}, { analyses: [statics] }, { spectral: {} })).toMatch(/cannot touch/);
    const surface = {
      type: 'mesh',
      vertices: corners,
      faces: [
        [0, 1, 2],
        [0, 3, 2],
      ],
    };
    expect(message({ surface }, { analyses: [statics] })).toMatch(/other way round/);
  });

  it.each([{ type: 'plane' }, { type: 'sphere', radius: 0.3 }, { type: 'height', z: 'sin(x)' }])(
    'draws %o',
    (surface) => {
      const resolved = resolveModel(model({ surface }));
      const { positions, triangles } = contactMesh(resolved.contacts[0], resolved);
      expect(triangles.length).toBeGreaterThan(5);
      expect(Math.max(...positions.map(Math.abs))).toBeLessThan(1.4);
    },
  );
});
