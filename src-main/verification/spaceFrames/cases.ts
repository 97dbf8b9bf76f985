/** Frames followed through snapping and buckling, by Newton's method and arc length. */
import { addScaled, cross, dot, scale, unit, type Vector } from '../../../src-shared/geometry/vector.ts';
import type { ModelDocument } from '../../../src-shared/model/model.ts';
import type { AnalysisResult } from '../../../src-shared/results/results.ts';
import { runAll, solveAll, within, withinPercent, type Check, type ReferenceCase } from '../reference.ts';
import {
  analysed,
  bend,
  cantilever,
  deepCantilever,
  downTo,
  hexagonalFrame,
  starDome,
  toggle,
  type MemberOptions,
  type Nonlinear,
} from './models.ts';

type Result = Required<AnalysisResult>;

const SOLVER = 'A separate corotational program with exact rotations, for the elements of Jau (1985)';
const SHOOTING = `${SOLVER}; shooting on the exact rod equations agrees`;

const follow = (model: ModelDocument, analysis?: Nonlinear): Result =>
  solveAll(analysed(model, analysis)).path;

const beamColumns = (divisions: number): MemberOptions => ({ divisions });
const lockingCubics = (divisions: number): MemberOptions => ({ divisions, element: 'cubicPointwise' });

const describe = ({ divisions, element }: MemberOptions): string =>
  divisions === undefined
    ? 'divided by Withy'
    : `${divisions} ${element === 'cubicPointwise' ? 'locking cubic' : element === 'cubic' ? 'cubic' : 'beam-column'} a member`;

/** The load and a node's downward move in mm, at each critical point of one kind. */
function criticals(
  { criticalPoints, path }: Result,
  kind: string,
  node: number,
): { P: number; w: number; modes: number }[] {
  return criticalPoints
    .filter((point) => point.kind === kind)
    .map(({ factor, step, modes }) => ({ P: factor, w: -1000 * path[step].displacements[node][2], modes }));
}

function loadAt({ path }: Result, node: number, w: number): number {
  return path.find(({ displacements }) => Math.abs(1000 * displacements[node][2] + w) < 1e-4)?.factor ?? NaN;
}

const pointChecks = (
  name: string,
  found: { P: number; w: number },
  [P, w]: number[],
  percent: number,
): Check[] => [
  withinPercent(`${name} [N]`, found.P, P, percent),
  withinPercent(`deflection at the ${name} [mm]`, found.w, w, 2),
];

const williams = (member: MemberOptions, most: number[], least: number[], last: number): ReferenceCase => ({
  name: `Williams' toggle, ${describe(member)}`,
  source: SHOOTING,
  run() {
    const result = follow(toggle(member), downTo(1, 0.015));
    const [first, second] = criticals(result, 'limit', 1);
    return [
      ...pointChecks('maximum', first, most, 0.3),
      ...pointChecks('minimum', second, least, 0.3),
      withinPercent('load at 15 mm [N]', loadAt(result, 1, 15), last, 0.3),
    ];
  },
});

const lowToggle: ReferenceCase = {
  name: "Williams' toggle with a rise of 0.32 in",
  source: SHOOTING,
  run: () => [
    within(
      'critical points',
      follow(toggle(beamColumns(1), 1, 0.008128), downTo(1, 0.015)).criticalPoints.length,
      0,
      0,
    ),
  ],
};

const overloadedToggle: ReferenceCase = {
  name: "Williams' toggle under load control to 200 N",
  source: SHOOTING,
  run() {
    const { result } = runAll(analysed(toggle(beamColumns(1), 200), { solver: 'newton' })).path;
    return [
      within(
        'fails at a limit point',
        Number(result.status === 'failed' && /limit point/.test(result.message ?? '')),
        1,
        0,
      ),
      withinPercent('end of the path [N]', 200 * (result.path?.at(-1)?.factor ?? NaN), 150.67, 0.3),
    ];
  },
};

const bendCase = (
  force: number,
  member: MemberOptions,
  tip: Vector,
  analysis: Nonlinear = {},
  chords = 8,
): ReferenceCase => ({
  name: `45° bend of ${chords} chords at ${force} N, ${describe(member)}, ${analysis.solver ?? 'newton'} in ${analysis.steps ?? 1} steps`,
  source: SHOOTING,
  run() {
    const moved = follow(bend(force, member, chords), analysis).displacements[chords];
    return tip.map((expected, k) => withinPercent(`tip u${'xyz'[k]} [m]`, moved[k], expected, 0.3));
  },
});

const hexagonal = (member: MemberOptions, most: number[], least: number[]): ReferenceCase => ({
  name: `Hexagonal frame, ${describe(member)}`,
  source: SOLVER,
  run() {
    const result = follow(hexagonalFrame(member), downTo(0, 0.065));
    const [first, second] = criticals(result, 'limit', 0);
    const [fork] = criticals(result, 'bifurcation', 0);
    return [
      ...pointChecks('maximum', first, most, 0.5),
      within('minimum [N]', second.P, least[0], 1),
      withinPercent('deflection at the minimum [mm]', second.w, least[1], 2),
      ...(member.divisions === 4
        ? [...pointChecks('bifurcation', fork, [211, 30], 0.5), within('its modes', fork.modes, 2, 0)]
        : []),
    ];
  },
});

const trussDome: ReferenceCase = {
  name: 'Star dome of pinned bars',
  source: 'A separate truss computation with symmetry imposed',
  run() {
    const result = follow(starDome('square', [0], { kind: 'truss' }), downTo(0, 0.04));
    const [first, second] = criticals(result, 'limit', 0);
    return [
      ...pointChecks('maximum', first, [303.19, 7.68], 0.5),
      ...pointChecks('minimum', second, [-265.1, 30.28], 0.5),
      within('load at 40 mm [N]', loadAt(result, 0, 40), 0, 0.01),
    ];
  },
};

const flatDome = (member: MemberOptions, most: number): ReferenceCase => ({
  name: `Star dome of flat beams, ${describe(member)}`,
  source: SOLVER,
  run() {
    const whole = member.divisions === 4;
    const result = follow(starDome('flat', [0], member), downTo(0, whole ? 0.04 : 0.02));
    const [first, second] = criticals(result, 'limit', 0);
    if (!whole) return [withinPercent('maximum [N]', first.P, most, 0.5)];
    return [
      ...pointChecks('maximum', first, [most, 11.32], 0.5),
      ...pointChecks('minimum', second, [439, 24.3], 0.5),
      withinPercent('load at 40 mm [N]', loadAt(result, 0, 40), 867, 0.5),
    ];
  },
});

const squareDome: ReferenceCase = {
  name: 'Star dome of square beams, by displacement control',
  source: SOLVER,
  run() {
    const result = follow(starDome('square', [0], {}), downTo(0, 0.05, { solver: 'newton' }));
    return [
      within('critical points', result.criticalPoints.length, 0, 0),
      ...[
        [10, 974.5],
        [20, 1252.4],
        [40, 1913],
      ].map(([w, P]) => withinPercent(`load at ${w} mm [N]`, loadAt(result, 0, w), P, 0.5)),
    ];
  },
};

const forkingDome = (member: MemberOptions): ReferenceCase => ({
  name: `Star dome loaded at seven nodes, ${describe(member)}`,
  source: SOLVER,
  run() {
    const result = follow(starDome('square', [0, 1, 2, 3, 4, 5, 6], member), downTo(1, 0.012));
    const [fork] = criticals(result, 'bifurcation', 1);
    return [
      ...pointChecks('bifurcation', fork, [921.2, 7.23], 0.5),
      within('its modes', fork.modes, 2, 0),
      within(
        'critical points before it',
        result.criticalPoints.findIndex(({ factor }) => factor === fork.P),
        0,
        0,
      ),
      withinPercent('symmetric maximum [N]', criticals(result, 'limit', 1)[0].P, 955.1, 0.5),
    ];
  },
});

const tipping = (member: MemberOptions): ReferenceCase => ({
  name: `Lateral-torsional buckling of a cantilever, ${describe(member)}`,
  source: 'Prandtl: 4.013 √(EI GJ)/L² = 317.2 N, and about 319.2 N with the deflection before buckling',
  run() {
    const [first] = follow(deepCantilever(400, member), { branch: 'stay' }).criticalPoints;
    return [within('bifurcation [N]', first.kind === 'bifurcation' ? 400 * first.factor : NaN, 320, 4)];
  },
});

/** With EI = GJ, the sections turn evenly about the moment's own axis. */
const wound = (name: string, axis: Vector): ReferenceCase => ({
  name: `Cantilever wound twice round by an end moment, ${name}`,
  source: 'Closed form: a helix of curvature M/EI about the axis of the moment',
  run() {
    const [L, EI, n, x]: [number, number, Vector, Vector] = [3, 1100, unit(axis), [1, 0, 0]];
    const section = { A: 1e-3, Iy: EI / 11e9, J: EI / 0.69e9 };
    const loads = [
      {
        type: 'nodal' as const,
        node: '1',
        moment: [...scale(n, (4 * Math.PI * EI) / L)] as [number, number, number],
      },
    ];
    const { path } = follow(cantilever(section, loads, {}), { steps: 8, watch: ['1'] });
    return [1, 2, 4, 8].map((step) => {
      const angle = (step * Math.PI) / 2;
      const along = scale(n, dot(n, x));
      const round = addScaled(
        scale(addScaled(x, along, -1), Math.sin(angle)),
        cross(n, x),
        1 - Math.cos(angle),
      );
      const exact = addScaled(addScaled(along, round, 1 / angle), x, -1);
      const miss = Math.hypot(...exact.map((move, k) => path[step - 1].displacements[1][k] - L * move));
      return within(`miss of the tip after ${step / 4} turns [m]`, miss, 0, 0.002 * L);
    });
  },
});

const BENT: Vector = [-0.6047, -0.3473, 1.3603];

export const SPACE_FRAME_CASES: ReferenceCase[] = [
  ...[beamColumns(1), {}, lockingCubics(12), { divisions: 4, element: 'cubic' as const }].map((member) =>
    williams(member, [150.67, 5.896], [139.14, 9.947], 226.9),
  ),
  williams(lockingCubics(1), [156.02, 6.346], [150.55, 9.493], 259.2),
  williams(lockingCubics(4), [150.98, 5.926], [140.22, 9.88], 230.7),
  lowToggle,
  overloadedToggle,
  bendCase(1334.47, {}, [-0.3089, -0.1814, 1.0269]),
  bendCase(2668.93, {}, BENT),
  ...[1, 6, 60].map((steps) => bendCase(2668.93, beamColumns(1), BENT, { steps })),
  ...(['modifiedNewton', 'arcLength', 'relaxation'] as const).map((solver) =>
    bendCase(2668.93, beamColumns(1), BENT, { solver }),
  ),
  bendCase(2668.93, beamColumns(1), [-0.6038, -0.343, 1.3572], {}, 4),
  bendCase(2668.93, lockingCubics(1), [-0.5495, -0.3153, 1.3005]),
  hexagonal(beamColumns(4), [254.85, 19.56], [35.5, 60.1]),
  hexagonal(beamColumns(1), [254.77, 19.55], [35.7, 60]),
  hexagonal(lockingCubics(1), [277.84, 22.45], [134.8, 55.8]),
  hexagonal(lockingCubics(2), [256.95, 19.82], [51.8, 59]),
  trussDome,
  flatDome(beamColumns(4), 549.7),
  flatDome(beamColumns(1), 550),
  flatDome(lockingCubics(1), 571.8),
  flatDome(lockingCubics(2), 557.2),
  squareDome,
  forkingDome({}),
  tipping(beamColumns(16)),
  tipping({}),
  wound('into two circles about a skew axis', [0, 3, 4]),
  wound('into a helix', [1, 2, 2]),
];
