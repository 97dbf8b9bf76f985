/** The fibre beam and the triangles of Belytschko and Hsieh (1973). */
import { range } from '../../../src-shared/generators/lattice.ts';
import { planeRegion } from '../../../src-shared/generators/planeRegion.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import type { AnalysisResult } from '../../../src-shared/results/results.ts';
import { valuesAt } from '../dynamics/plane.ts';
import { solveAll, withinPercent, type Check, type ReferenceCase } from '../reference.ts';

const FINE =
  'An independent solver with 160 or more shear-flexible elements of 12 fibres; after Belytschko and Hsieh (1973)';
const SAME = 'An independent program of the element of Belytschko and Hsieh (1973), on the same mesh';

type Result = Required<AnalysisResult>;

const PLANE = { format: 'withy', version: 1, plane: 'xz' };
const EXPLICIT = { id: 'run', type: 'transient', integrator: 'centralDifference', subdivide: false };

interface Options {
  elastic?: boolean;
  planeStrain?: boolean;
  depthChange?: boolean;
  step?: number;
}

/** Half of a strip: node 0 is on the line of symmetry, and the last is clamped. `speeds` are along X and Z. */
function struck(
  places: number[][],
  speeds: number[][],
  duration: number,
  { elastic, planeStrain = !elastic, depthChange = false, step = 1e-6 }: Options,
): Result {
  const plasticity = { yield: 295.1e6, modulus: 542.6e6, ultimate: 344.7e6 };
  return solveAll({
    ...PLANE,
    materials: [{ id: 'm', E: 71.71e9, poisson: 0.3, density: 2789, ...(!elastic && { plasticity }) }],
    sections: [{ id: 's', shape: 'rectangle', b: 0.03048, h: 0.003175 }],
    nodes: places.map(([x, z], k) => ({ id: `${k}`, at: [x, 0, z] })),
    members: places.slice(1).map(([x, z], k) => ({
      id: `${k}`,
      nodes: [`${k}`, `${k + 1}`],
      material: 'm',
      section: 's',
      up: [places[k][1] - z, 0, x - places[k][0]],
      divisions: 1,
      element: 'fibre',
      fibres: { pointsAcross: 5, planeStrain, depthChange },
    })),
    supports: [
      { node: '0', fixed: ['ux', 'ry'] },
      { node: `${places.length - 1}`, fixed: DOFS },
    ],
    analyses: [
      {
        ...EXPLICIT,
        duration,
        step,
        watch: ['0'],
        initialVelocities: places
          .map((_, k) => speeds[k] ?? [0, 0])
          .map(([x, z], k) => ({ nodes: [`${k}`], velocity: [x, 0, z], spin: [0, 0, 0] })),
      },
    ],
  }).run;
}

/** The node at the edge of the impulse has half its speed. */
const shares = (edge: number): number[] => range(edge + 1).map((k) => (k < edge ? 1 : 0.5));

const beam = (count: number, options: Options = {}): Result =>
  struck(
    range(count + 1).map((k) => [(0.127 * k) / count, 0]),
    shares(count / 5).map((share) => [0, -share * (options.elastic ? 30 : 132.08)]),
    1e-3,
    options,
  );

function ring(options: Options = {}): Result {
  const rays = range(22).map((k) => [Math.sin((k * Math.PI) / 24), Math.cos((k * Math.PI) / 24)]);
  return struck(
    rays.map((ray) => ray.map((part) => 0.0746 * part)),
    shares(8).map((share, k) => rays[k].map((part) => -123.49 * share * part)),
    3e-3,
    options,
  );
}

/** `expected` is in mm: one for each time, and then the peak. */
function deflections(run: Result, times: number[], expected: number[], percent: number): Check[] {
  return [
    ...times.map((ms, k) =>
      withinPercent(
        `deflection at ${ms} ms [mm]`,
        -1e3 * valuesAt(run, run.histories['0'], ms / 1e3)[2],
        expected[k],
        percent,
      ),
    ),
    withinPercent(`peak [mm]`, -1e3 * run.extremes.displacements['0'].min[2], expected[3], percent),
  ];
}

const ofBeam = (run: Result, expected: number[], percent: number): Check[] =>
  deflections(run, [0.1, 0.2, 0.4], expected, percent);
const ofRing = (run: Result, expected: number[], percent: number): Check[] =>
  deflections(run, [0.5, 1, 1.5], expected, percent);

/** The paper's x and y are X and Z here. */
function turnedTriangle(): Check[] {
  const places = [
    [0, 0],
    [0.2, 0.02],
    [0.05, 0.1],
  ];
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((130 * Math.PI) / 180));
  const loads = places.map(([x, z], k) => {
    const [a, b] = [x + 1e-3 * x + 2e-4 * z, z + 2e-4 * x - 5e-4 * z];
    return {
      type: 'displacement',
      node: `${k + 1}`,
      values: { ux: cos * a - sin * b - x, uz: sin * a + cos * b - z },
    };
  });
  const { run } = solveAll({
    ...PLANE,
    materials: [{ id: 'm', E: 70e9, poisson: 0.3 }],
    nodes: places.map(([x, z], k) => ({ id: `${k + 1}`, at: [x, 0, z] })),
    panels: [{ id: 'p', kind: 'plane', material: 'm', thickness: 0.01, elements: [['1', '2', '3']] }],
    supports: loads.map(({ node }) => ({ node, fixed: ['ux', 'uz'] })),
    loadCases: [{ id: 'turn', loads }],
    analyses: [{ id: 'run', type: 'nonlinear', load: 'turn' }],
  });
  const radius = Math.hypot((65.38462 + 15.38462) / 2, 10.76923);
  const forces = { 2: [-26354.81, 17047.91], 3: [9890.784, 13822.23] };
  return [
    ...[25 + radius, 25 - radius].map((stress, k) =>
      withinPercent(`principal stress ${k + 1} [MPa]`, run.elements['p/1'].stresses[k] / 1e6, stress, 1e-4),
    ),
    ...Object.entries(forces).flatMap(([node, expected]) =>
      expected.map((force, k) =>
        withinPercent(`force ${'xy'[k]} at node ${node} [N]`, run.reactions[node][2 * k], force, 1e-4),
      ),
    ),
  ];
}

function fluidColumn(mass: string): Check[] {
  const [width, speed] = [0.01, Math.sqrt(4.054e9 / 825)];
  const items = planeRegion.generate({
    kind: 'fluid',
    ...{
      corner2: [1, 0, 0],
      corner3: [1, 0, width],
      corner4: [0, 0, width],
      along: 100,
      across: 1,
      thickness: 1,
    },
    ...{ side1: 'uz', side2: 'ux', side3: 'uz', side4: 'ux' },
  });
  const piston = ['1', '102'];
  const { run } = solveAll({
    ...PLANE,
    ...items,
    materials: [{ id: 'm', bulkModulus: 4.054e9, density: 825 }],
    panels: items.panels?.map((panel) => ({ ...panel, material: 'm' })),
    loadCases: [
      {
        id: 'push',
        time: { type: 'formula', f: 't' },
        loads: piston.map((node) => ({ type: 'displacement', node, values: { ux: 1 } })),
      },
    ],
    analyses: [
      { ...EXPLICIT, subdivide: true, mass, load: 'push', duration: 4e-4, step: 4e-6, watch: ['81'] },
    ],
  });
  const arrival = run.time[run.velocityHistories['81'].findIndex(([along]) => along > 0.5)];
  const behind = range(4 * 70).map((k) => run.elements[`region/${k + 1}`].pressure ?? NaN);
  return [
    withinPercent('arrival at 0.8 m [µs]', 1e6 * arrival, 0.8e6 / speed, 3),
    withinPercent(
      'mean pressure behind the front [MPa]',
      behind.reduce((a, b) => a + b) / behind.length / 1e6,
      1.829,
      3,
    ),
  ];
}

const WAVE = 'Closed form: the speed √(K/ρ) and the pressure ρ c v';

export const CONVECTED_CASES: ReferenceCase[] = [
  { name: 'Struck beam', source: FINE, run: () => ofBeam(beam(20), [10.93, 12.96, 17.68, 18.23], 3) },
  {
    name: 'Struck beam of 10 elements a half',
    source: SAME,
    long: true,
    run: () => ofBeam(beam(10), [10.8, 12.8, 16.65, 17.48], 1),
  },
  {
    name: 'Struck beam of 20 elements a half',
    source: SAME,
    long: true,
    run: () => ofBeam(beam(20), [10.88, 12.87, 17.32, 17.94], 1),
  },
  {
    name: 'Struck beam in uniaxial stress',
    source: FINE,
    long: true,
    run: () => ofBeam(beam(20, { planeStrain: false }), [11.21, 13.49, 18.65, 19.03], 3),
  },
  {
    name: 'Struck elastic beam',
    source: FINE,
    long: true,
    run: () => ofBeam(beam(20, { elastic: true, step: 5e-7 }), [2.46, 3.47, 4.02, 6.14], 2),
  },
  { name: 'Struck ring', source: FINE, long: true, run: () => ofRing(ring(), [31.5, 56.3, 73.4, 82.5], 4) },
  {
    name: 'Struck ring of 21 elements a half',
    source: SAME,
    long: true,
    run: () => ofRing(ring(), [30.8, 55.5, 72.3, 82.1], 1),
  },
  {
    name: 'Struck ring with the change of depth',
    source: SAME,
    long: true,
    run: () => ofRing(ring({ depthChange: true }), [30.8, 55, 70.7, 79.8], 1),
  },
  {
    name: 'Struck ring in uniaxial stress',
    source: SAME,
    long: true,
    run: () => ofRing(ring({ planeStrain: false }), [31.2, 57.3, 76.5, 92.3], 1),
  },
  {
    name: 'Strained triangle, turned by 130°',
    source: 'Closed form: Hooke’s law and the tractions on its edges',
    run: turnedTriangle,
  },
  { name: 'Column of fluid', source: WAVE, long: true, run: () => fluidColumn('lumped') },
  {
    name: 'Column of fluid with consistent mass',
    source: WAVE,
    long: true,
    run: () => fluidColumn('consistent'),
  },
];
