/** The reference cases of contact: a free rod on a plane. Every value is a closed form. */
import { solveAll, within, withinPercent, type ReferenceCase } from '../reference.ts';

const RADIUS = 0.01;
const STIFFNESS = 1e6;
const STEEL = { E: 210e9, density: 7850 };
const LAWS = {
  stickSlip: { type: 'stickSlip', coefficient: 0.3, staticCoefficient: 0.5, damping: 3141 },
  hybrid: { type: 'hybrid', coefficient: 0.3 },
  hybridSmoothed: { type: 'hybridSmoothed', coefficient: 0.3 },
  smoothed: { type: 'smoothed', coefficient: 0.3 },
  viscous: { type: 'viscous', coefficient: 0.3 },
};
type Law = keyof typeof LAWS;

interface Setting {
  degrees?: number;
  gravity?: number;
  contact?: object;
  length?: number;
  material?: typeof STEEL;
  divisions?: number;
  /** Further items of the model, and a load case "more". */
  more?: { nodes?: object[]; members?: object[]; supports?: object[]; sections?: object[]; load: object };
}

/** The rod runs along X from "a" to "b" and starts in normal balance. A slope tilts gravity instead of the plane. */
function solve(setting: Setting, analysis: object): ReturnType<typeof solveAll>[string] {
  const {
    degrees = 0,
    gravity = 9.81,
    contact = {},
    length = 1,
    material = STEEL,
    divisions = 2,
    more,
  } = setting;
  const weight = gravity * material.density * Math.PI * RADIUS ** 2;
  const [along, normal] = [Math.sin, Math.cos].map((of) => weight * of((degrees * Math.PI) / 180));
  const statics = 'type' in analysis;
  const smoothed = 'onset' in contact && contact.onset === 'smoothed';
  const gap = smoothed ? RADIUS / 10 - Math.sqrt((RADIUS * normal) / 5 / STIFFNESS) : -normal / STIFFNESS;
  return solveAll({
    format: 'withy',
    version: 1,
    plane: 'xz',
    materials: [
      { id: 'm', ...material },
      { id: 'spring', E: 100, density: 0 },
    ],
    sections: [{ id: 's', shape: 'circle', d: 2 * RADIUS }, ...(more?.sections ?? [])],
    nodes: [{ id: 'a', at: [0, 0, 0] }, { id: 'b', at: [length, 0, 0] }, ...(more?.nodes ?? [])],
    members: [
      { id: 'rod', nodes: ['a', 'b'], material: 'm', section: 's', divisions },
      ...(more?.members ?? []),
    ],
    supports: more?.supports ?? (statics ? [{ node: 'a', fixed: ['ux'] }] : []),
    contacts: [
      {
        id: 'ground',
        surface: { type: 'plane', point: [0, 0, -RADIUS - (statics ? 0 : gap)] },
        members: ['rod'],
        stiffness: STIFFNESS,
        ...contact,
      },
    ],
    loadCases: [
      { id: 'G', loads: [{ type: 'distributed', member: 'rod', start: [along, 0, -normal] }] },
      { id: 'more', ...more?.load },
    ],
    combinations: [{ id: 'all', factors: { G: 1, more: 1 } }],
    analyses: [{ id: 'run', type: 'transient', load: 'all', watch: ['a', 'b'], ...analysis }],
  }).run;
}

const withLaw = (law: Law): object => ({
  friction: LAWS[law],
  onset: /moothed/.test(law) ? 'smoothed' : 'linear',
});
const HHT = { integrator: 'hht', alpha: -0.1 };
const lastOf = (history: number[][], k: number): number => history[history.length - 1][k];

const restGap = (onset: string, expected: number, source: string): ReferenceCase => ({
  name: `Rest gap, ${onset} pressure`,
  source,
  run: () => [
    withinPercent(
      'gap [mm]',
      1e3 * (solve({ contact: { onset } }, { type: 'nonlinear' }).contacts.ground.leastGap ?? NaN),
      expected,
      0.1,
    ),
  ],
});

const creeps = (law: Law, expected: number, source: string): ReferenceCase => ({
  name: `10° slope, ${law}`,
  source,
  run() {
    const { velocityHistories } = solve(
      { degrees: 10, contact: withLaw(law) },
      { ...HHT, duration: 0.05, step: 1e-3 },
    );
    return [withinPercent('speed [mm/s]', 1e3 * lastOf(velocityHistories.a, 0), expected, 1)];
  },
});

const holds = (law: Law): ReferenceCase => ({
  name: `10° slope, ${law}`,
  source: 'Coulomb’s law: tan 10° < μ',
  long: law === 'hybridSmoothed',
  run() {
    const { histories, contacts } = solve(
      { degrees: 10, contact: withLaw(law) },
      { ...HHT, duration: 10, step: 0.025 },
    );
    return [
      within('movement from 1 s to 10 s [µm]', 1e6 * (lastOf(histories.a, 0) - histories.a[40][0]), 0, 1),
      withinPercent('length in stick [m]', contacts.ground.stickingLength, 1, 0.1),
    ];
  },
});

const slides = (law: Law): ReferenceCase => ({
  name: `30° slope, ${law}`,
  source: 'g (sin θ − μ cos θ)',
  run() {
    const speeds = solve({ degrees: 30, contact: withLaw(law) }, { ...HHT, duration: 0.2, step: 2e-3 })
      .velocityHistories.a;
    return [withinPercent('acceleration [m/s²]', (speeds[100][0] - speeds[50][0]) / 0.1, 2.3563, 0.5)];
  },
});

const stops = (law: Law): ReferenceCase => ({
  name: `Launched at 1 m/s, ${law}`,
  source: 'v²/2μg and v/μg',
  long: law !== 'stickSlip',
  run() {
    const launch = { ...HHT, duration: 0.4, step: 1e-3, initialVelocities: [{ velocity: [1, 0, 0] }] };
    const { time, histories, velocityHistories } = solve({ contact: withLaw(law) }, launch);
    return [
      withinPercent('distance [m]', lastOf(histories.a, 0), 0.16989, 1),
      withinPercent(
        'time to fall below 1 mm/s [s]',
        time[velocityHistories.a.findIndex(([v]) => v < 1e-3)],
        0.3398,
        1,
      ),
    ];
  },
});

const bounces = (dampingPulls: boolean, expected: number, source: string): ReferenceCase => ({
  name: `Flat impact, ${dampingPulls ? 'damping that pulls' : 'force cut off at zero'}`,
  source,
  run() {
    const drop = { duration: 6e-3, step: 2e-5, initialVelocities: [{ velocity: [0, 0, -1] }] };
    const { velocityHistories } = solve({ gravity: 0, contact: { damping: 300, dampingPulls } }, drop);
    return [withinPercent('rebound [m/s]', lastOf(velocityHistories.a, 2), expected, 1)];
  },
});

const oscillates: ReferenceCase = {
  name: 'Pulled through a spring, stickSlip',
  source: 'μₛwL/kV; 2d/V + (2π − 2 arctan(dΩ/V))/Ω; V + √(V² + d²Ω²)',
  long: true,
  run() {
    const more = {
      nodes: [{ id: 'hand', at: [2, 0, 0] }],
      sections: [{ id: 'unit', shape: 'general', A: 1 }],
      members: [{ id: 'spring', nodes: ['b', 'hand'], kind: 'truss', material: 'spring', section: 'unit' }],
      supports: [{ node: 'hand', fixed: ['ux', 'uz'] }],
      load: {
        time: { type: 'formula', f: 't' },
        loads: [{ type: 'displacement', node: 'hand', values: { ux: 0.05 } }],
      },
    };
    const { time, velocityHistories } = solve(
      { contact: withLaw('stickSlip'), more, divisions: 1 },
      { ...HHT, duration: 5.2, step: 2e-3 },
    );
    const speeds = velocityHistories.a.map(([v]) => v);
    const starts = time.filter((_, k) => k > 0 && speeds[k] > 5e-3 && speeds[k - 1] <= 5e-3);
    return [
      withinPercent('first slip [s]', starts[0], 2.4193, 1),
      withinPercent('period [s]', starts[1] - starts[0], 2.4793, 2),
      withinPercent('peak speed [m/s]', Math.max(...speeds), 0.3621, 2),
    ];
  },
};

const slipsInPart = (friction: { type: string; coefficient: number }): ReferenceCase => ({
  name: `Partial slip, ${friction.type}`,
  source: 'F/μw, F²/(2EAμw) and half of that',
  long: true,
  run() {
    const points = [
      [0, 0],
      [1, 1],
      [2, 0],
    ];
    const more = {
      load: { time: { type: 'table', points }, loads: [{ type: 'nodal', node: 'b', force: [5, 0, 0] }] },
    };
    const setting = {
      length: 10,
      material: { E: 1e7, density: 1000 },
      divisions: 50,
      contact: { friction },
      more,
    };
    const [pulled, released] = [1, 2].map((duration) =>
      solve(setting, { integrator: 'quasiStatic', duration, step: 0.05 }),
    );
    return [
      within('slipping length [m]', pulled.contacts.ground.slippingLength, 5.408, 0.2),
      withinPercent('end movement [mm]', 1e3 * pulled.displacements.b[0], 4.303, 3),
      withinPercent('residual movement [mm]', 1e3 * released.displacements.b[0], 2.152, 3),
    ];
  },
});

const ALL = Object.keys(LAWS) as Law[];
const ZETA = 'with ζ = μₙ/(2√(εm))';

export const STICK_SLIP_CASES: ReferenceCase[] = [
  restGap('smoothed', 0.78003, 'ḡ − √(2ḡw/ε)'),
  restGap('linear', -0.024193, '−w/ε'),
  creeps('smoothed', 0.7265, 's q/√(1 − q²), with q = tan θ/μ'),
  creeps('viscous', 4.201, 'w sin θ/(Δt ε)'),
  ...ALL.slice(0, 3).map(holds),
  ...ALL.map(slides),
  ...ALL.map(stops),
  bounces(true, 0.7397, `exp(−πζ/√(1 − ζ²)), ${ZETA}`),
  bounces(false, 0.7534, `exp(−2ζ arccos ζ/√(1 − ζ²)), ${ZETA}`),
  oscillates,
  ...['stickSlip', 'hybrid'].map((type) => slipsInPart({ type, coefficient: 0.3 })),
];
