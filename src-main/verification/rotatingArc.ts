/** The arc on a hub, against the exact arc equations and geometrically exact beam elements. */
import { emptyDocument } from '../../src-shared/model/model.ts';
import { solveAll, within, withinPercent, type Check, type ReferenceCase } from './reference.ts';

const EXACT = 'The transfer matrix of the equations of a Timoshenko arc';
const PAPER = 'Pan and Liu (2011), Table 1';
const BEAMS = 'An independent solver: 14 geometrically exact cubic beam elements, with steps of 0.25 ms';

const LENGTH = (5 * Math.PI) / 3;
const radians = (degrees: number): number => (degrees * Math.PI) / 180;

function solved(study: object): Record<string, number[]> {
  return solveAll({
    ...emptyDocument(),
    sections: [{ id: 'flat', shape: 'rectangle', b: 0.02, h: 0.02 }],
    analyses: [{ id: 'arc', type: 'rotatingArc', ...study }],
  }).arc.study as Record<string, number[]>;
}

const ofLength = (degrees: number): object => ({
  radius: LENGTH / radians(degrees),
  angle: radians(degrees),
});

function frequencyCase(radius: number, degrees: number, source: string, expected: number[]): ReferenceCase {
  const mesh = source === PAPER ? { divisions: 8, integration: 'full' } : { divisions: 16 };
  return {
    name: `Frequencies of ${degrees}° of a radius of ${radius} m, ${mesh.divisions} elements`,
    source,
    run() {
      const { frequencies } = solved({
        radius,
        angle: radians(degrees),
        modes: 7,
        duration: 1e-3,
        step: 1e-3,
        ...mesh,
      });
      return expected.map((f, k) =>
        withinPercent(`f${k + 1} [Hz]`, frequencies[k], f, source === PAPER ? 0.2 : 0.3),
      );
    },
  };
}

const angles = (hubAngle: number[], expected: number[]): Check[] =>
  expected.map((angle, k) =>
    withinPercent(`hub angle at ${k + 1} s [rad]`, hubAngle[1000 * (k + 1)], angle, 0.5),
  );

function drivenCase(degrees: number, divisions: number, turned: number[], ranges: number[][]): ReferenceCase {
  return {
    name: `Arc of ${degrees}° on a driven hub`,
    source: `${BEAMS}. The angular momentum is the integral of the torque`,
    long: degrees > 30,
    run() {
      const torque = { torque: 10, time: { type: 'formula', f: 'sin(2*pi*t)' } };
      const hub = { hubRadius: 0.05, hubInertia: 0.3 };
      const found = solved({ ...ofLength(degrees), ...hub, ...torque, divisions, duration: 2, step: 1e-3 });
      const misses = found.time.map((t, n) =>
        Math.abs(found.angularMomentum[n] - (5 / Math.PI) * (1 - Math.cos(2 * Math.PI * t))),
      );
      return [
        ...angles(found.hubAngle, turned),
        ...['u', 'v'].flatMap((key, k) => [
          withinPercent(`least ${key} [m]`, Math.min(...found[key]), ranges[k][0], 1),
          withinPercent(`greatest ${key} [m]`, Math.max(...found[key]), ranges[k][1], 1),
        ]),
        within('greatest error of the angular momentum [N·m·s]', Math.max(...misses), 0, 0.05 / Math.PI),
      ];
    },
  };
}

function pendulumCase(degrees: number, turned: number[], [u, v, linearV]: number[]): ReferenceCase {
  return {
    name: `Pendulum of ${degrees}°`,
    source: `${BEAMS}. The linear strain: a separate program of the paper’s element`,
    long: degrees !== 30,
    run() {
      const study = { ...ofLength(degrees), section: 'flat', gravity: 9.81, duration: 2.5, step: 1e-3 };
      const found = solved(study);
      return [
        ...angles(found.hubAngle, turned),
        withinPercent('least u [m]', Math.min(...found.u), u, 3),
        withinPercent('least v [m]', Math.min(...found.v), v, 3),
        withinPercent(
          'least v with the linear strain [m]',
          Math.min(...solved({ ...study, strain: 'linear' }).v),
          linearV,
          3,
        ),
      ];
    },
  };
}

export const ROTATING_ARC_CASES: ReferenceCase[] = [
  frequencyCase(6, 30, EXACT, [3.2862, 19.849, 56.524, 111.17, 183.76, 273.93, 380.14]),
  frequencyCase(6, 60, EXACT, [0.83546, 4.5878, 13.699, 27.396, 45.669, 68.49, 95.825]),
  frequencyCase(10, 30, EXACT, [1.1831, 7.15, 20.378, 40.131, 66.443, 99.272, 138.56]),
  frequencyCase(10, 60, EXACT, [0.30077, 1.6519, 4.9336, 9.87, 16.46, 24.7, 34.582]),
  frequencyCase(6, 30, PAPER, [3.286, 19.849, 56.546, 111.34, 184.5, 276.17, 385.07]),
  frequencyCase(10, 30, PAPER, [1.1831, 7.1502, 20.389, 40.208, 66.772, 100.26, 140.85]),
  drivenCase(
    30,
    4,
    [0.1417, 0.2896],
    [
      [-0.0239, 0.023],
      [-0.1102, 0.1204],
    ],
  ),
  drivenCase(
    60,
    8,
    [0.1503, 0.3004],
    [
      [-0.0474, 0.0439],
      [-0.1065, 0.1063],
    ],
  ),
  pendulumCase(20, [-1.3481, -3.2573], [-0.0399, -0.267, -0.592]),
  pendulumCase(30, [-1.3525, -3.3398], [-0.0709, -0.323, -0.772]),
  pendulumCase(60, [-1.331, -3.5759], [-0.2314, -0.522, -1.184]),
];
