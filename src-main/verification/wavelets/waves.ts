/** The rod, beam and strip of Nastos, Theodosiou, Rekatsinas and Saravanos. */
import { emptyDocument } from '../../../src-shared/model/model.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { daubechies } from '../../engine/numerics/wavelets/filters.ts';
import { Scaling } from '../../engine/numerics/wavelets/scaling.ts';
import {
  convergedSystem,
  ELEMENTS,
  exactSteps,
  trial,
  wavelets,
  type Family,
  type Snapshot,
} from '../../engine/studies/guidedWaves/accuracy.ts';
import { valueIn, waveletLine } from '../../engine/studies/guidedWaves/lines.ts';
import { march, readerOf, relativeError, systemOf } from '../../engine/studies/guidedWaves/motion.ts';
import { wavesOf, type Described, type WaveStudy } from '../../engine/studies/guidedWaves/waves.ts';
import { solveAll, within, withinPercent, type Check, type ReferenceCase } from '../reference.ts';

const PAPER = 'Nastos, Theodosiou, Rekatsinas and Saravanos, the finite wavelet domain method';
const LAPLACE = 'exact wave solutions, inverted independently from the Laplace domain';

export const SPECIMENS = {
  rod: { theory: { type: 'rod' }, force: 0.5, duration: 0.705e-3 },
  beam: { theory: { type: 'timoshenko' }, force: 0.5, duration: 0.696e-3, section: 'whole' },
  strip: { theory: { type: 'strip' }, force: 1, duration: 0.7002e-3 },
};
type Specimen = keyof typeof SPECIMENS;

/** The defaults of the study are the paper's Table 1. Its beam takes the whole area in shear. */
const documentOf = (specimen: Specimen, settings: object = {}): object => ({
  ...emptyDocument(),
  sections: [{ id: 'whole', shape: 'general', A: 0.06, Asz: 0.06, Iy: 0.06 ** 3 / 12 }],
  analyses: [{ id: 'waves', type: 'guidedWaves', compare: false, ...SPECIMENS[specimen], ...settings }],
});

const ignore = (): void => {};

/** The problem, and its last snapshot by spectral elements. */
export function convergedOf(specimen: Specimen): { waves: Described; converged: Snapshot } {
  const model = resolveModel(documentOf(specimen));
  const waves = wavesOf(model, model.analyses[0] as WaveStudy, { onProgress: ignore, warn: ignore });
  const system = convergedSystem(waves);
  const u = march(waves, system, { steps: exactSteps(waves, system), corrected: true, onStep: ignore });
  return { waves, converged: { line: system.line, u } };
}

type Found = Record<'error' | 'sensorError', number> &
  Record<'x' | 'u' | 'w' | 'w1' | 'w2' | 'wavenumbers', number[]>;

const solve = (specimen: Specimen, nodes: number, settings?: object): Found =>
  solveAll(documentOf(specimen, { nodeCount: nodes, step: 2e-7, ...settings })).waves.study as Found;

const basis = (
  [
    [3, [1.286335, -0.385837], [5.267857, -3.390476, 0.87619, -0.114286, -0.005357]],
    [6, [0.436912, 0.832309], [3.686063, -2.311867, 0.630733]],
    [12, [0.00675, 0.307583], [3.457385, -2.147969, 0.598761]],
  ] as const
).map(([order, values, row]): ReferenceCase => ({
  name: `Basis DB${order}`,
  source: 'The two-scale relation, solved independently in 110-digit arithmetic',
  run() {
    const { slopes } = waveletLine(order, 120, 121);
    const atIntegers = new Scaling(daubechies(order)).atIntegers(0);
    return [
      ...values.map((value, k) => within(`φ(${k + 1})`, atIntegers[k + 1], value, 1e-6)),
      ...row.map((value, k) =>
        within(`Γ¹¹, ${k} from the diagonal`, valueIn(slopes[60], 60 + k), value, 1e-6),
      ),
    ];
  },
}));

/** The extreme of the sign of `expected`, and where it lies. */
function peakOf(name: string, x: number[], values: number[], expected: number, place: number): Check[] {
  const peak = (expected > 0 ? Math.max : Math.min)(...values);
  return [
    withinPercent(`peak of ${name} [pm]`, 1e12 * peak, expected, 2),
    within(`place of the peak of ${name} [m]`, x[values.indexOf(peak)], place, 0.006),
  ];
}

const underTarget = (quantity: string, error: number): Check => within(`${quantity} [%]`, 100 * error, 0, 2);

/** The impulse that has arrived at x, over the impedance. */
function rodAt(x: number): number {
  const [speed, omega] = [Math.sqrt(70e9 / 2700), 2 * Math.PI * 15e3];
  const time = Math.max(0, Math.min(5 / 15e3, SPECIMENS.rod.duration - (6 - x) / speed));
  const swept = (rate: number): number => (1 - Math.cos(rate * time)) / rate;
  return (0.5 * (swept(omega) / 2 - swept(1.2 * omega) / 4 - swept(0.8 * omega) / 4)) / (2700 * speed * 0.06);
}

const rod: ReferenceCase = {
  name: 'Rod, DB12 with 99 nodes',
  source: `${PAPER}, Table 2; d’Alembert’s solution`,
  run() {
    const { x, u } = solve('rod', 99);
    const { waves, converged } = convergedOf('rod');
    const exact = Float64Array.from(x, rodAt);
    return [
      underTarget('error against the closed form', relativeError(Float64Array.from(u), exact)),
      ...peakOf('u', x, u, 6.432, 3.259),
      within(
        'error of the converged solution [%]',
        100 * relativeError(readerOf(waves.theory, converged.line, x)(converged.u)[0], exact),
        0,
        0.05,
      ),
    ];
  },
};

const firstFrequency: ReferenceCase = {
  name: 'Rod, first frequency',
  source: 'c/4L, from the period at which the echo of a pulse returns to the free end with its first sign',
  long: true,
  run() {
    const found = solveAll(documentOf('rod', { duration: 5.2e-3, sensors: [6] })).waves.study as Record<
      string,
      number[]
    >;
    const peak = (from: number, to: number): number => {
      const inside = found.u1.map((value, i) => (found.time[i] > from && found.time[i] < to ? value : 0));
      return found.time[inside.indexOf(Math.max(...inside))];
    };
    return [withinPercent('f₁ [Hz]', 1 / (peak(4e-3, 6e-3) - peak(0, 1e-3)), 212.156, 0.1)];
  },
};

const beam: ReferenceCase = {
  name: 'Timoshenko beam, DB12 with 197 nodes',
  source: `${PAPER}, Table 3; ${LAPLACE}`,
  run() {
    const { x, w, w1, w2, error, wavenumbers } = solve('beam', 197, { sensors: [4, 4.5] });
    return [
      underTarget('error', error),
      ...peakOf('w', x, w, -9.714, 4.286),
      within('w(4.0 m) [pm]', 1e12 * w1[w1.length - 1], -2.297, 0.02 * 9.714),
      within('w(4.5 m) [pm]', 1e12 * w2[w2.length - 1], 4.597, 0.02 * 9.714),
      within('wavenumber [rad/m]', wavenumbers[0], 41.478, 0.001),
    ];
  },
};

const strip: ReferenceCase = {
  name: 'High-order strip, DB12 with 202 nodes',
  source: `${PAPER}, Table 4; ${LAPLACE}`,
  run() {
    const { x, u, w, error, wavenumbers } = solve('strip', 202);
    const ahead = x.findIndex((at) => at > 3.7);
    return [
      underTarget('error of u and w', error),
      ...peakOf('u in the S₀ wave', x, u.slice(0, ahead), -11.08, 3.332),
      ...peakOf('w', x, w, -19.77, 4.345),
      within('A₀ wavenumber [rad/m]', wavenumbers[0], 41.316, 0.001),
      within('S₀ wavenumber [rad/m]', wavenumbers[1], 17.645, 0.001),
    ];
  },
};

const [THREE_NODE, TWO_NODE] = ELEMENTS;

/** A family, its nodes, and its error in per cent. */
const COUNTS: [Specimen, [Family, number, number][]][] = [
  [
    'rod',
    [
      [wavelets(12), 99, 0.16],
      [wavelets(6), 130, 1.1],
      [wavelets(3), 404, 2.6],
      [THREE_NODE, 251, 1.3],
      [THREE_NODE, 99, 69],
      [TWO_NODE, 1000, 2.7],
    ],
  ],
  [
    'beam',
    [
      [wavelets(12), 197, 0.14],
      [wavelets(6), 290, 1.4],
      [THREE_NODE, 451, 1.7],
      [THREE_NODE, 197, 33],
    ],
  ],
  ['strip', [[wavelets(12), 202, 0.21]]],
];

const counts = COUNTS.map(([specimen, grids]): ReferenceCase => ({
  name: `Errors of the ${specimen} at the paper’s node counts`,
  source: `${PAPER}, Tables 2 to 4; errors computed independently with exact time integration`,
  long: specimen !== 'rod',
  run() {
    const { waves, converged } = convergedOf(specimen);
    return grids.map(([family, nodes, expected]) => {
      const { error } = trial(waves, systemOf(waves, family.line(6, nodes)), converged, ignore);
      return within(
        `${family.label}, ${nodes} nodes [%]`,
        100 * error,
        expected,
        Math.max(0.05, 0.05 * expected),
      );
    });
  },
}));

export const WAVE_CASES = [...basis, rod, firstFrequency, beam, strip, ...counts];
