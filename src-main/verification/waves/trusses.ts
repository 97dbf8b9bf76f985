/** The trusses that waves are sent through. */
import { emptyDocument } from '../../../src-shared/model/model.ts';

const STEEL = { id: 'steel', E: 210e9, density: 7850 };
const AREA = 2e-7;
export const SPEED = Math.sqrt(STEEL.E / STEEL.density);
export const BURST = { frequency: 2e5, cycles: 4 };
const PINNED = ['ux', 'uy', 'uz'];

/** Each bar is named after its two nodes. */
const truss = (
  nodes: { id: string; at: number[] }[],
  bars: string[][],
  supports: object[],
  A: number,
): object => ({
  ...emptyDocument(),
  materials: [STEEL],
  sections: [{ id: 'bar', shape: 'general', A }],
  nodes,
  members: bars.map((ends) => ({
    id: ends.join('-'),
    nodes: ends,
    kind: 'truss',
    material: 'steel',
    section: 'bar',
  })),
  supports,
});

const BAR_LENGTH = 0.25;

export const singleBar = (waves: object): object => ({
  ...truss(
    [
      { id: 'held', at: [0, 0, 0] },
      { id: 'free', at: [BAR_LENGTH, 0, 0] },
    ],
    [['held', 'free']],
    [{ node: 'held', fixed: PINNED }],
    AREA,
  ),
  analyses: [
    {
      id: 'waves',
      type: 'trussWaves',
      actuator: { node: 'free', direction: [1, 0, 0], ...BURST },
      sensors: [{ node: 'free', direction: [1, 0, 0] }],
      duration: 130e-6,
      ...waves,
    },
  ],
});

/** At its loaded end, by d'Alembert's solution, until the second echo. */
export function barAcceleration(time: number): number {
  const [omega, { cycles }] = [2 * Math.PI * BURST.frequency, BURST];
  const rate = (t: number): number => {
    const phase = omega * t;
    if (phase < 0 || phase > 2 * Math.PI * cycles) return 0;
    return (
      (omega / 2) *
      (Math.cos(phase) * (1 - Math.cos(phase / cycles)) +
        (Math.sin(phase) * Math.sin(phase / cycles)) / cycles)
    );
  };
  return (rate(time) - 2 * rate(time - (2 * BAR_LENGTH) / SPEED)) / (STEEL.density * SPEED * AREA);
}

export const DOME_BAR = Math.hypot(0.25, 0.02);

export function starDome(waves: object): object {
  const six = [0, 1, 2, 3, 4, 5];
  const round = (name: string, radius: number, turn: number, z: number): { id: string; at: number[] }[] =>
    six.map((k) => {
      const angle = (Math.PI / 3) * (k + turn);
      return { id: `${name}${k + 1}`, at: [radius * Math.cos(angle), radius * Math.sin(angle), z] };
    });
  const nodes = [
    { id: 'apex', at: [0, 0, 0.08216] },
    ...round('R', 0.25, 0, 0.06216),
    ...round('S', 0.5, 0.5, 0),
  ];
  const bars = six.flatMap((k) => [
    ['apex', `R${k + 1}`],
    [`R${k + 1}`, `R${((k + 1) % 6) + 1}`],
    [`R${k + 1}`, `S${k + 1}`],
    [`R${k + 1}`, `S${((k + 5) % 6) + 1}`],
  ]);
  const supports = six.map((k) => ({ node: `S${k + 1}`, fixed: PINNED }));
  const actuator = { node: 'apex', direction: [0, 0, 1], ...BURST };
  return {
    ...truss(nodes, bars, supports, AREA),
    analyses: [{ id: 'waves', type: 'trussWaves', actuator, massDamping: 200, ...waves }],
  };
}

/** A plane Warren girder of unequal bays, 3.3 m long, with waves of about 26 cm. */
export function girder(waves: object): object {
  const nodes = [0, 0.5, 1.1, 1.7, 2.15, 2.8, 3.3].map((x, k) => ({
    id: `N${k}`,
    at: [x, 0, k % 2 ? 0.7 + 0.03 * k : 0],
  }));
  const bars = nodes.flatMap(({ id }, k) => nodes.slice(k + 1, k + 3).map((other) => [id, other.id]));
  const supports = [
    { node: 'N0', fixed: PINNED },
    { node: 'N6', fixed: ['uz'] },
  ];
  const actuator = { node: 'N3', direction: [1, 0, 1], frequency: 2e4 };
  const sensors = ['N1', 'N3', 'N4'].map((node, k) => ({ node, direction: k % 2 ? [0, 0, 1] : [1, 0, 0] }));
  return {
    ...truss(nodes, bars, supports, 3e-4),
    plane: 'xz',
    analyses: [{ id: 'waves', type: 'trussWaves', actuator, sensors, ...waves }],
  };
}
