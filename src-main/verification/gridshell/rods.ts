/** Single rods and one joint, in large motion. */
import type { Dof } from '../../../src-shared/model/fields.ts';
import type { AnalysisResult } from '../../../src-shared/results/results.ts';
import { ellipticIntegrals } from '../../engine/numerics/elliptic.ts';
import { solveAll, within, withinPercent, type ReferenceCase } from '../reference.ts';
import {
  ALL,
  inStages,
  nameOf,
  paperRod,
  RELAXED_ROD,
  straightRod,
  type LoadInput,
  type Way,
} from './models.ts';

const SHOOTING = 'Kirchhoff rod equations, integrated by shooting';

/** Half of a pinned rod of 36 elements, clamped at its middle: whole, it flips into tension at 160°. */
const elastica = (degrees: number, way: Way): ReferenceCase => ({
  name: `Elastica at ${degrees}°, 36 elements, ${nameOf(way)}`,
  source: 'Closed form: Timoshenko and Gere, Theory of Elastic Stability, §2.7',
  run() {
    const [L, EI, k] = [10, 1e5, Math.sin((degrees * Math.PI) / 360)];
    const [K, E] = ellipticIntegrals(k);
    const thrust = (4 * K * K * EI) / (L * L);
    const atTip = (sideways: number): LoadInput[] => [
      { type: 'nodal', node: '18', force: [-thrust, sideways, 0] },
    ];
    const { bent } = solveAll({
      ...straightRod(L / 2, 18, undefined, way.element),
      supports: [{ node: '0', fixed: ALL }],
      ...inStages({ nudged: atTip(0.05 * thrust), bent: atTip(0) }, way.solver),
    });
    const [ux, uy] = bent.displacements['18'];
    return [
      withinPercent('shortening [m]', -2 * ux, 2 * L * (1 - E / K), 0.5),
      withinPercent('rise [m]', uy, (k * L) / K, 0.5),
    ];
  },
});

/** §5.2: a 10 m rod bent to a span of 6.2 m, then twisted at its crown and pushed sideways by each force in turn. */
function pushedArch(way: Way, forces: readonly number[], EIz?: number): Required<AnalysisResult>[] {
  const hinge: Dof[] = ['ux', 'uy', 'uz', 'rx', 'ry'];
  const closed: LoadInput = { type: 'displacement', node: '36', values: { ux: -3.8 } };
  const pushed = (force: number): LoadInput[] => [
    closed,
    { type: 'nodal', node: '18', force: [0, 0, force], moment: [1e4, 0, 0] },
  ];
  const results = solveAll({
    ...straightRod(10, 36, EIz, way.element),
    supports: [
      { node: '0', fixed: hinge },
      { node: '36', fixed: hinge },
    ],
    ...inStages(
      {
        lifted: [{ type: 'nodal', node: '18', force: [0, 5000, 0] }],
        bent: [closed],
        ...Object.fromEntries(forces.map((force) => [`P${force}`, pushed(force)])),
      },
      way.solver,
    ),
  });
  return forces.map((force) => results[`P${force}`]);
}

/** The size of one member force in the middle of an element, as the mean of its ends, in kN·m. */
const midMoment = ({ memberForces }: Required<AnalysisResult>, element: number, component: number): number =>
  Math.abs(memberForces[element].start[component] + memberForces[element].end[component]) / 2000;

const preBentRod = (way: Way): ReferenceCase => ({
  name: `Pre-bent rod, ${nameOf(way)}`,
  source: `${SHOOTING}; agrees with D'Amico et al. (2014), Tables 1 and 2`,
  run() {
    const crown = [
      [0, 0.34153, 0.02358, 0.5664],
      [5, 0.33522, 0.06522, 0.6806],
      [10, 0.32463, 0.10282, 0.7838],
      [15, 0.31142, 0.13535, 0.8723],
      [20, 0.29703, 0.16286, 0.9456],
    ];
    const moments = [
      [1, 1.12, 33.63],
      [6, 13.78, 20.71],
      [11, 28.83, 10.57],
      [16, 44.49, 3.41],
    ];
    const results = pushedArch(
      way,
      crown.map(([P]) => 1000 * P),
    );
    return [
      ...crown.flatMap(([P, y, z, twist], k) => [
        within(`y/L at ${P} kN`, results[k].positions['18'][1] / 10, y, 0.0005),
        within(`z/L at ${P} kN`, results[k].positions['18'][2] / 10, z, 0.0005),
        within(`twist at ${P} kN [rad]`, results[k].displacements['18'][3], twist, 0.005),
      ]),
      ...moments.flatMap(([element, inPlane, outOfPlane]) => [
        within(`My in element ${element} [kN·m]`, midMoment(results[4], element, 4), inPlane, 0.25),
        within(`Mz in element ${element} [kN·m]`, midMoment(results[4], element, 5), outOfPlane, 0.25),
        within(`T in element ${element} [kN·m]`, midMoment(results[4], element, 3), 5, 0.25),
      ]),
    ];
  },
});

const unequalStiffness = (way: Way): ReferenceCase => ({
  name: `Pre-bent rod with EIz = 2 EIy, ${nameOf(way)}`,
  source: SHOOTING,
  run() {
    const [result] = pushedArch(way, [20_000], 2e5);
    return [
      withinPercent('y [m]', result.positions['18'][1], 3.2642, 0.5),
      withinPercent('z [m]', result.positions['18'][2], 1.0344, 0.5),
      withinPercent('twist [rad]', result.displacements['18'][3], 0.586, 0.5),
      within('T in element 1 [kN·m]', midMoment(result, 1, 3), 0.3, 0.1),
      within('T in element 16 [kN·m]', midMoment(result, 16, 3), 5.38, 0.1),
    ];
  },
});

/** §5.3. The paper's 0.325 rad does not follow from its data. */
const cylindricalJoint = (way: Way): ReferenceCase => ({
  name: `Cylindrical joint, ${nameOf(way)}`,
  source: SHOOTING,
  run() {
    const made = { material: 'timber', section: 'rod', divisions: 2, element: way.element };
    const { hung } = solveAll({
      ...paperRod(),
      nodes: [
        { id: 'root', at: [0, 0, 0] },
        { id: 'joint', at: [1, 0, 0] },
        { id: 'tip', at: [1, 1, 0] },
      ],
      members: [
        { id: 'first', nodes: ['root', 'joint'], ...made },
        { id: 'second', nodes: ['joint', 'tip'], releases: { start: ['rz'] }, ...made },
      ],
      supports: [{ node: 'root', fixed: ALL }],
      ...inStages({ hung: [{ type: 'nodal', node: 'tip', force: [0, 0, -15e3] }] }, way.solver),
    });
    // Both rods carry the same force at the bolt, so its components in their axes give the angle between them.
    const [before, after] = [hung.memberForces.first.end, hung.memberForces.second.start];
    const opening = Math.PI / 2 - (Math.atan2(before[1], before[0]) - Math.atan2(after[1], after[0]));
    const tip = [1.4892, 0.8029, -0.4105].map((expected, k) =>
      within(`tip ${'xyz'[k]} [m]`, hung.positions.tip[k], expected, 0.01),
    );
    return [within('opening [rad]', opening, 0.5569, 0.012), ...tip];
  },
});

export const rodCases = (way: Way): ReferenceCase[] => [
  ...[40, 80, 120, 160].map((degrees) => elastica(degrees, way)),
  preBentRod(way),
  unequalStiffness(way),
  cylindricalJoint(way),
];

export const ROD_CASES = rodCases(RELAXED_ROD);
