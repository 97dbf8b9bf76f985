/** Closed forms for each feature of linear statics. */
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { GRAVITY, type ModelDocument } from '../../../src-shared/model/model.ts';
import type { Check, ReferenceCase } from '../reference.ts';
import {
  A,
  agree,
  B,
  DENSITY,
  E,
  EXPANSION,
  FIXED,
  force,
  G,
  H,
  IY,
  IZ,
  J,
  L,
  PINNED,
  simpleSpan,
  span,
  staticsOf,
  timberFrame,
  uniform,
  type LoadInput,
  type MemberInput,
} from './models.ts';

const [P, W] = [1000, 1000];
const EI = E * IY;
const closedForm = (name: string, source: string, run: () => Check[]): ReferenceCase => ({
  name,
  source,
  run,
});

/** A 6 m × 4 m bay of simply supported beams: m0 and m2 are the long ones. */
function floorBay(): ModelDocument {
  const hinged: Partial<MemberInput> = { releases: { start: ['ry', 'rz'], end: ['ry', 'rz'] } };
  const corners: Vector[] = [
    [0, 0, 0],
    [6, 0, 0],
    [6, 4, 0],
    [0, 4, 0],
  ];
  return timberFrame(
    corners,
    corners.map((_, i) => [i, (i + 1) % 4, hinged]),
    corners.map((_, i) => ({ node: `${i}`, fixed: FIXED })),
  );
}

export const STATICS: ReferenceCase[] = [
  closedForm('Simple span under a triangular load', 'wL²/9√3 at L/√3; 0.006522 wL⁴/EI at 0.5193 L', () => {
    const { memberExtremes, stresses } = staticsOf(simpleSpan(), {
      type: 'distributed',
      member: 'm0',
      start: [0, 0, 0],
      end: [0, 0, -W],
    });
    const { min, minAt, deflection, deflectionAt } = memberExtremes.m0;
    const [moment, s] = [(W * L * L) / (9 * Math.sqrt(3)), Math.sqrt(1 - Math.sqrt(8 / 15))];
    return [
      agree('moment [N·m]', min[4], -moment),
      agree('place of the moment [m]', minAt[4], L / Math.sqrt(3)),
      agree('stress [Pa]', stresses.m0, (6 * moment) / (B * H * H)),
      agree('deflection [m]', deflection, (W * L ** 4 * s * (7 - 10 * s ** 2 + 3 * s ** 4)) / (360 * EI)),
      agree('place of the deflection [m]', deflectionAt, s * L, 1e-5),
    ];
  }),
  closedForm('Simple span with a couple inside it', 'The moment jumps from Ma/L to −Mb/L', () => {
    const { min, max } = staticsOf(simpleSpan(), {
      type: 'point',
      member: 'm0',
      at: 0.3,
      moment: [0, 900, 0],
    }).memberExtremes.m0;
    return [agree('moments [N·m]', [min[4], max[4]], [-630, 270])];
  }),
  closedForm(
    'Shear deformation',
    'Timoshenko: PL³/3EI + PL/GAs; a prop takes wL (3 + φ)/(8 + 2φ), φ = 12EI/GAsL²',
    () => {
      const shear = (5 * G * A) / 6;
      const phi = (12 * EI) / (shear * L * L);
      const tip = staticsOf(span(FIXED, [], { shear: true }), force(1, [0, 0, -P]));
      return [
        agree('deflection [m]', tip.displacements[1][2], -P * (L ** 3 / (3 * EI) + L / shear)),
        agree('shear stress [Pa]', tip.shearStresses.m0, (1.5 * P) / A),
        agree(
          'prop [N]',
          staticsOf(span(FIXED, ['uz'], { shear: true }), uniform(0, W)).reactions[1][2],
          (W * L * (3 + phi)) / (8 + 2 * phi),
        ),
      ];
    },
  ),
  closedForm(
    'Torsion of a 2 : 1 rectangle',
    'Timoshenko and Goodier: TL/(0.229 G h b³) and T/(0.246 h b²)',
    () => {
      const result = staticsOf(span(FIXED, []), { type: 'nodal', node: '1', moment: [P, 0, 0] });
      return [
        agree('twist [rad]', result.displacements[1][3], (P * L) / (G * J), 1e-4),
        agree('stress [Pa]', result.shearStresses.m0, P / (0.246 * H * B * B), 2e-3),
      ];
    },
  ),
  closedForm('Temperature and its gradients', 'Held: −EAαΔT and EIαg. Free: αΔT L and αg L²/2', () => {
    const heat: LoadInput = { type: 'temperature', member: 'm0', change: 30, gradientY: 50, gradientZ: 100 };
    const bow = (EXPANSION * L * L) / 2;
    return [
      agree(
        'forces when held [N, N·m]',
        staticsOf(span(FIXED, FIXED), heat).memberForces.m0.end,
        [-30 * A, 0, 0, 0, -100 * IY, 50 * IZ].map((value) => value * E * EXPANSION),
      ),
      agree('tip when free [m]', staticsOf(span(FIXED, []), heat).displacements[1].slice(0, 3), [
        30 * EXPANSION * L,
        -50 * bow,
        -100 * bow,
      ]),
    ];
  }),
  closedForm('Settlement of a clamped end', '12EIδ/L³ and 6EIδ/L²', () => {
    const { reactions } = staticsOf(span(FIXED, FIXED), {
      type: 'displacement',
      node: '1',
      values: { uz: -0.01 },
    });
    return [
      agree(
        'reactions [N, N·m]',
        [reactions[0][2], reactions[0][4]],
        [(0.12 * EI) / L ** 3, (-0.06 * EI) / L ** 2],
      ),
    ];
  }),
  closedForm('Rafter under snow on plan and its own weight', 'Statics: w × span, and ρAg × length', () => {
    const model = timberFrame(
      [
        [0, 0, 0],
        [4, 0, 3],
      ],
      [[0, 1]],
      [
        { node: '0', fixed: PINNED },
        { node: '1', fixed: ['uz'] },
      ],
      { plane: 'xz' },
    );
    const snow = staticsOf(model, {
      type: 'distributed',
      member: 'm0',
      axes: 'projected',
      start: [0, 0, -W],
    });
    return [
      agree('moment under snow [N·m]', snow.memberExtremes.m0.min[4], -2 * W),
      agree(
        'reaction under weight [N]',
        staticsOf(model, { type: 'selfWeight' }).reactions[1][2],
        2.5 * DENSITY * A * GRAVITY,
      ),
    ];
  }),
  closedForm('Semi-rigid ends', 'M = (wL²/12)/(1 + 2EI/kL); deflection 5wL⁴/384EI − ML²/8EI + wL/2kv', () => {
    const ends = { ry: 4e5, uz: 2e6 };
    const { memberForces, memberExtremes } = staticsOf(
      span(FIXED, FIXED, { springs: { start: ends, end: ends } }),
      uniform(0, W),
    );
    const moment = (W * L * L) / 12 / (1 + (2 * EI) / (ends.ry * L));
    const sag = (5 * W * L ** 4) / (384 * EI) - (moment * L * L) / (8 * EI) + (W * L) / (2 * ends.uz);
    return [
      agree('end moment [N·m]', memberForces.m0.end[4], moment),
      agree('deflection [m]', memberExtremes.m0.deflection, sag),
    ];
  }),
  closedForm(
    'Rigid offset, and the same as a rigid link',
    'A cantilever l with a rigid end a: P (l³/3 + a l² + a² l)/EI',
    () => {
      const [l, a] = [2.5, 0.5];
      const expected = (-P * (l ** 3 / 3 + a * l * l + a * a * l)) / EI;
      const offset = span(FIXED, [], { offsets: { end: [-a, 0, 0] } });
      const linked = timberFrame(
        [
          [0, 0, 0],
          [L, 0, 0],
          [l, 0, 0],
        ],
        [[0, 2]],
        [{ node: '0', fixed: FIXED }],
        { rigidLinks: [{ id: 'arm', nodes: ['1', '2'] }] },
      );
      return [
        agree(
          'deflections [m]',
          [offset, linked].map((model) => staticsOf(model, force(1, [0, 0, -P])).displacements[1][2]),
          [expected, expected],
        ),
      ];
    },
  ),
  closedForm(
    'Section rolled by 30°',
    'Unsymmetrical bending: each principal axis takes its part of PL³/3EI',
    () => {
      const [cos, sin] = [Math.sqrt(3) / 2, 0.5];
      const tip = (P * L ** 3) / (3 * E);
      const { displacements } = staticsOf(span(FIXED, [], { roll: Math.PI / 6 }), force(1, [0, 0, -P]));
      return [
        agree('deflections [m]', displacements[1].slice(1, 3), [
          tip * sin * cos * (1 / IY - 1 / IZ),
          -tip * (cos ** 2 / IY + sin ** 2 / IZ),
        ]),
      ];
    },
  ),
  closedForm('Roller on a slope of 3 in 4', 'Statics: the reaction is normal to the slope', () => {
    const model = simpleSpan(
      {},
      {
        supports: [
          { node: '0', fixed: [...PINNED, 'rx'] },
          { node: '1', fixed: ['uy', 'uz'], axes: { x: [4, 0, 3] } },
        ],
      },
    );
    return [
      agree('reaction [N]', staticsOf(model, uniform(0, W)).reactions[1].slice(0, 3), [
        -0.375 * W * L,
        0,
        0.5 * W * L,
      ]),
    ];
  }),
  closedForm(
    'Two spans whose far end lifts off',
    'A simple span with an overhang: wL/2, and a rise of wL⁴/24EI',
    () => {
      const rollers = ['1', '2'].map((node) => ({
        node,
        fixed: ['uz' as const],
        compressionOnly: ['uz' as const],
      }));
      const model = timberFrame(
        [
          [0, 0, 0],
          [L, 0, 0],
          [2 * L, 0, 0],
        ],
        [
          [0, 1],
          [1, 2],
        ],
        [{ node: '0', fixed: PINNED }, ...rollers],
        { plane: 'xz' },
      );
      const { reactions, displacements } = staticsOf(model, uniform(0, W));
      return [
        agree(
          'reactions [N]',
          [0, 1, 2].map((node) => reactions[node][2]),
          [(W * L) / 2, (W * L) / 2, 0],
        ),
        agree('rise [m]', displacements[2][2], (W * L ** 4) / (24 * EI)),
      ];
    },
  ),
  closedForm('Node between two pretensioned cables', 'T ± P/2 until one goes slack, then P and 0', () => {
    const cable: Partial<MemberInput> = { kind: 'cable', pretension: 2000 };
    const supports = [
      { node: '0', fixed: PINNED },
      { node: '2', fixed: PINNED },
      { node: '1', fixed: PINNED.slice(1) },
    ];
    const model = timberFrame(
      [
        [0, 0, 0],
        [L, 0, 0],
        [2 * L, 0, 0],
      ],
      [
        [0, 1, cable],
        [1, 2, cable],
      ],
      supports,
    );
    const forces = [1000, 5000].flatMap((pull) =>
      Object.values(staticsOf(model, force(1, [pull, 0, 0])).memberForces).map(({ end }) => end[0]),
    );
    return [agree('forces [N]', forces, [2500, 1500, 5000, 0])];
  }),
  closedForm(
    'Floor load on a 6 m × 4 m bay',
    'Two ways: w (3L² − 4a²)/24 and wL²/12 with w = 2p. One way: wL²/8',
    () => {
      const moments = (deck?: [number, number, number]): number[] => {
        const { memberExtremes } = staticsOf(floorBay(), {
          type: 'floor',
          nodes: ['0', '1', '2', '3'],
          pressure: [0, 0, -W],
          span: deck,
        });
        return Object.values(memberExtremes).map(({ min }) => -min[4]);
      };
      const [long, short] = [(2 * W * (108 - 16)) / 24, (2 * W * 16) / 12];
      return [
        agree('moments, two ways [N·m]', moments(), [long, short, long, short]),
        agree('moments, one way [N·m]', moments([0, 1, 0]), [9 * W, 0, 9 * W, 0]),
      ];
    },
  ),
];
