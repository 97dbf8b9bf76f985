/** The spatial beam of Huang, Lin, Fujii and Hsiao (2015), under central differences with its consistent mass. */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import { turnAxes } from '../../../src-shared/geometry/turn.ts';
import { cross, subtract, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { packed } from '../../engine/dynamics/coordinates.ts';
import { inertiaOf } from '../../engine/dynamics/inertia.ts';
import { carriedMass } from '../../engine/frame/mass.ts';
import { noLoading } from '../../engine/structure/loading.ts';
import { withMembers } from '../../engine/structure/members.ts';
import { skeletonOf } from '../../engine/structure/skeleton.ts';
import { Stage } from '../../engine/structure/stage.ts';
import { valuesAt } from '../dynamics/plane.ts';
import { solveAll, within, withinPercent, type Check, type ReferenceCase } from '../reference.ts';

const ROD =
  'An independent finite-difference rod, extrapolated from 60 and 120 segments; after Huang, Lin, Fujii and Hsiao (2015)';

const EXPLICIT = { integrator: 'centralDifference', mass: 'consistent', subdivide: false };

/** A general section, since the references have no warping inertia. */
const rectangle = (b: number, h: number, J: number, KI: number): object => ({
  shape: 'general',
  A: b * h,
  Iy: (b * h ** 3) / 12,
  Iz: (h * b ** 3) / 12,
  J,
  KI,
});

const beam = (material: object, section: object, length: number, divisions: number): object => ({
  format: 'withy',
  version: 1,
  materials: [{ id: 'm', ...material }],
  sections: [{ id: 's', ...section }],
  nodes: [0, length].map((x, k) => ({ id: 'AB'[k], at: [x, 0, 0] })),
  members: [{ id: 'AB', nodes: ['A', 'B'], material: 'm', section: 's', element: 'secondOrder', divisions }],
});

const softBeam = (length: number, divisions: number): object =>
  beam({ E: 1e9, G: 0.4e9, density: 1000 }, rectangle(0.04, 0.02, 7.3178e-8, 3.4311e-11), length, divisions);

/** The angle of the section's y axis about X. */
function twistOf(displacement: number[]): number {
  const [, y, z] = toGlobal(turnAxes(GLOBAL_AXES, vectorAt(displacement, 1)), [0, 1, 0]);
  return Math.atan2(z, y);
}

function strip(stepping: object, duration: number): Check[] {
  const material = { E: 207e9, G: 207e9 / 2.6, density: 2713 };
  const { run } = solveAll({
    ...beam(material, rectangle(0.0254, 0.003175, 2.4964e-10, 4.2697e-13), 0.254, 15),
    supports: [
      { node: 'A', fixed: DOFS },
      { node: 'B', fixed: ['ux', 'ry', 'rz'] },
    ],
    loadCases: [
      { id: 'P', loads: [{ type: 'nodal', node: 'B', force: [0, 0, 2843 / 2], offset: [0, 0.006, 0] }] },
    ],
    analyses: [{ id: 'run', type: 'transient', load: 'P', watch: ['B'], duration, ...stepping }],
  });
  const at = (ms: number): number[] => valuesAt(run, run.histories.B, ms / 1e3);
  const early = [
    withinPercent('w at 0.5 ms [mm]', 1e3 * at(0.5)[2], 9.754, 1),
    withinPercent('v at 0.5 ms [mm]', 1e3 * at(0.5)[1], -0.827, 3),
    withinPercent('twist at 0.5 ms [rad]', twistOf(at(0.5)), 0.1124, 4),
  ];
  if (duration < 2e-3) return early;
  return [
    ...early,
    withinPercent('w at 1 ms [mm]', 1e3 * at(1)[2], 17.45, 1),
    withinPercent('first peak of w [mm]', 1e3 * run.extremes.displacements.B.max[2], 19.23, 1),
    within('w at 2 ms [mm]', 1e3 * at(2)[2], 5, 0.1),
    withinPercent('greatest twist [rad]', Math.max(...run.histories.B.map(twistOf)), 0.241, 4),
  ];
}

/** Time, the tip's place and its twist. */
const TIP = [
  [0.05, 0.9307, 0.2544, 0.2237, -0.182],
  [0.1, 0.6904, 0.2481, 0.6158, -0.319],
  [0.15, 0.6596, 0.0379, 0.6867, -0.098],
  [0.2, 0.8842, 0.257, 0.3421, -0.276],
];

function cantilever(stepping: object): Check[] {
  const { run } = solveAll({
    ...softBeam(1, 10),
    supports: [{ node: 'A', fixed: DOFS }],
    loadCases: [{ id: 'P', loads: [{ type: 'nodal', node: 'B', force: [0, 60, 40] }] }],
    analyses: [{ id: 'run', type: 'transient', load: 'P', watch: ['B'], duration: 0.2, ...stepping }],
  });
  return TIP.flatMap(([time, ...expected]) => {
    const tip = valuesAt(run, run.histories.B, time);
    return [
      ...[...'xyz'].map((axis, k) =>
        within(`tip ${axis} at ${time} s [m]`, tip[k] + Number(k === 0), expected[k], 0.005),
      ),
      within(`twist at ${time} s [rad]`, twistOf(tip), expected[3], 0.015),
    ];
  });
}

function spinningBlock(): Check[] {
  const frame = skeletonOf(resolveModel(softBeam(0.1, 1)), undefined);
  const assembly = withMembers(frame, undefined, [1]);
  const { structure } = assembly;
  const [velocities, accelerations, actions] = [0, 1, 2].map(() => packed(structure));
  const spin: Vector = [30, 10, 20];
  const arms = [0, 1].map((node) => subtract(vectorAt(structure.positions, node), [0.05, 0, 0]));
  velocities.forces.set(arms.flatMap((arm) => cross(spin, arm)));
  accelerations.forces.set(arms.flatMap((arm) => cross(spin, cross(spin, arm))));
  velocities.moments.forEach((_, k) => (velocities.moments[k] = spin[k % 3]));
  const carried = carriedMass(frame, {}, () => {});
  for (const group of inertiaOf(new Stage(assembly, noLoading(assembly)), frame, carried, 'consistent')
    .groups)
    group.addInertia(structure, velocities, accelerations, actions);
  const moments = [
    ...actions.moments,
    ...arms.flatMap((arm, node) => cross(arm, vectorAt(actions.forces, node))),
  ];
  return [0.0016, -0.0384, 0.0168].map((expected, axis) =>
    withinPercent(
      `moment about ${'xyz'[axis]} [N·m]`,
      moments.reduce((sum, moment, k) => (k % 3 === axis ? sum - moment : sum), 0),
      expected,
      1e-4,
    ),
  );
}

export const SPATIAL_BEAM_CASES: ReferenceCase[] = [
  {
    name: 'Clamped strip under an eccentric load, to 0.5 ms',
    source: ROD,
    run: () => strip({ ...EXPLICIT, step: 5e-7 }, 5e-4),
  },
  {
    name: 'Clamped strip under an eccentric load',
    source: ROD,
    long: true,
    run: () => strip({ ...EXPLICIT, step: 5e-7 }, 2e-3),
  },
  {
    name: 'Clamped strip under an eccentric load, by Newmark',
    source: ROD,
    long: true,
    run: () => strip({ step: 2e-6 }, 2e-3),
  },
  {
    name: 'Cantilever in oblique bending',
    source: ROD,
    long: true,
    run: () => cantilever({ ...EXPLICIT, step: 25e-6 }),
  },
  {
    name: 'Cantilever in oblique bending, by Newmark',
    source: ROD,
    long: true,
    run: () => cantilever({ step: 5e-5 }),
  },
  { name: 'Rigid spin of one element', source: 'Closed form: ω × I ω for the block', run: spinningBlock },
];
