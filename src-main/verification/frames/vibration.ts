/** Closed forms for vibration. Every member is drawn as one piece. */
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { GRAVITY } from '../../../src-shared/model/model.ts';
import { solveAll, type ReferenceCase } from '../reference.ts';
import {
  A,
  agree,
  DENSITY,
  CLOSE,
  E,
  eachAgrees,
  EULER,
  FIXED,
  force,
  G,
  IY,
  IZ,
  J,
  L,
  loaded,
  modesOf,
  PINNED,
  PLANE,
  simpleSpan,
  span,
  timberFrame,
  uniform,
  upTo,
  type MemberInput,
} from './models.ts';

const { PI, sqrt } = Math;
const MASS = DENSITY * A;

/** The frequency of a beam mode whose wave number is `root` / L. */
const bending = (root: number, I: number = IY): number =>
  (root ** 2 * sqrt((E * I) / (MASS * L ** 4))) / (2 * PI);
const lowest = (count: number, ...series: number[][]): number[] =>
  series
    .flat()
    .sort((a, b) => a - b)
    .slice(0, count);

export const VIBRATION: ReferenceCase[] = [
  {
    name: 'Twelve modes of a simple span',
    source: 'Bending n²π² √(EI/ρAL⁴), twisting nπ √(GJ/ρIp)/L, and stretching (n − ½)π √(E/ρ)/L',
    run: () => {
      const waves = upTo(12);
      const expected = lowest(
        12,
        [IY, IZ].flatMap((I) => waves.map((n) => bending(n * PI, I))),
        waves.map((n) => (n * sqrt((G * J) / (DENSITY * (IY + IZ)))) / (2 * L)),
        waves.map((n) => ((n - 0.5) * sqrt(E / DENSITY)) / (2 * L)),
      );
      const { frequencies, participatingMasses, totalMass } = modesOf(simpleSpan(), 12);
      return [
        ...eachAgrees('frequency [Hz]', frequencies, expected, CLOSE),
        agree(
          'mass, and 8/π² of it in the first mode [kg]',
          [totalMass, ...participatingMasses[0]],
          [1, 0, 8 / PI ** 2, 0].map((share) => share * MASS * L),
          CLOSE,
        ),
      ];
    },
  },
  {
    name: 'Timoshenko beam',
    source: 'The frequency equation of a simple span with shear deformation and rotary inertia',
    run: () => {
      const expected = upTo(3).map((n) => {
        const [k2, shear] = [((n * PI) / L) ** 2, (G * A) / 1.2];
        const [a, b] = [
          (DENSITY * IY * MASS) / shear,
          MASS + DENSITY * IY * k2 + (MASS * E * IY * k2) / shear,
        ];
        return sqrt((b - sqrt(b * b - 4 * a * E * IY * k2 * k2)) / (2 * a)) / (2 * PI);
      });
      return eachAgrees(
        'frequency [Hz]',
        modesOf(span(PINNED, PINNED, { shear: true }, PLANE), 3).frequencies,
        expected,
        CLOSE,
      );
    },
  },
  {
    name: 'Free beam',
    source: 'Six rigid-body modes, then βL = 4.730',
    run: () => {
      const { frequencies } = modesOf(span([], []), 7);
      return [
        agree('rigid-body modes [Hz]', frequencies.slice(0, 6), [0, 0, 0, 0, 0, 0]),
        agree('first elastic mode [Hz]', frequencies[6], bending(4.730041, IZ), CLOSE),
      ];
    },
  },
  {
    name: 'Three equal round cantilevers',
    source: 'βL = 1.875 six times, then 4.694',
    run: () => {
      const points = [0, 1, 2].flatMap((y): Vector[] => [
        [0, y, 0],
        [L, y, 0],
      ]);
      const d = 0.05;
      const model = timberFrame(
        points,
        [
          [0, 1],
          [2, 3],
          [4, 5],
        ],
        ['0', '2', '4'].map((node) => ({ node, fixed: FIXED })),
        { sections: [{ id: 's', shape: 'circle', d }] },
      );
      const expected = upTo(8).map((n) => bending(n <= 6 ? 1.875104 : 4.694091, (A * d * d) / 16));
      return [agree('frequencies [Hz]', modesOf(model, 8).frequencies, expected, CLOSE / 10)];
    },
  },
  {
    name: 'Mass from a load, and vibration under compression',
    source: 'f ∝ 1/√m, and f √(1 − P/Pe)',
    run: () => {
      const model = simpleSpan({}, PLANE);
      const heavy = loaded(model, [uniform(0, 6 * MASS * GRAVITY), { type: 'selfWeight' }], {
        id: 'a',
        type: 'modal',
        modes: 1,
        massFrom: [{ load: 'P', factor: 0.5 }],
      });
      const pressed = loaded(model, [force(1, [-0.75 * EULER, 0, 0])]);
      pressed.analyses?.push({ id: 'b', type: 'modal', modes: 1, after: 'a' });
      return [
        agree(
          'frequencies [Hz]',
          [...solveAll(heavy).a.frequencies, ...solveAll(pressed).b.frequencies],
          [bending(PI) / 2, bending(PI) / 2],
          CLOSE,
        ),
      ];
    },
  },
  {
    name: 'A mass on a taut cable, and a bar that rings along its length',
    source: 'ω² = 2T/mL; (n − ½) √(E/ρ)/2L',
    run: () => {
      const cable: Partial<MemberInput> = { kind: 'cable', pretension: 5000 };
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
        ['0', '2'].map((node) => ({ node, fixed: PINNED })),
        {
          materials: [{ id: 'm', E, density: 0 }],
          masses: [{ node: '1', mass: 10 }],
        },
      );
      const taut = sqrt(1000 / L) / (2 * PI);
      return [
        agree('cable [Hz]', modesOf(model, 2).frequencies, [taut, taut]),
        ...eachAgrees(
          'bar [Hz]',
          modesOf(simpleSpan({ kind: 'truss' }), 3).frequencies,
          upTo(3).map((n) => ((n - 0.5) * sqrt(E / DENSITY)) / (2 * L)),
          CLOSE,
        ),
      ];
    },
  },
];
