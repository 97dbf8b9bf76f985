import { expect, test } from 'vitest';
import { solveDense } from '../../../src-main/engine/linalg/index.ts';
import { amplitudeSpectrum, peakFrequency } from '../../../src-main/engine/numerics/spectrum.ts';
import { runAll } from '../../../src-main/verification/reference.ts';
import { emptyDocument } from '../../../src-shared/model/model.ts';

const ALLOY = { id: 'alloy', E: 70e9, poisson: 0.33, density: 2700 };
const BRASS = { id: 'brass', E: 110e9, poisson: 0.25, density: 8500 };
const [a, b, spin] = [0.25, 0.5, 30];

const run = (settings) =>
  runAll({
    ...emptyDocument(),
    materials: [ALLOY, BRASS, { id: 'wood', E: 11e9, G: 0.7e9, density: 500 }],
    analyses: [
      {
        id: 's',
        type: 'spunDisc',
        innerRadius: a,
        outerRadius: b,
        spinFrequency: spin,
        material: 'alloy',
        ...settings,
      },
    ],
  }).s.result;

test('a disc with a rim of another metal meets the closed form of two rings', () => {
  const joint = 0.40625;
  // u = Ar + B/r − (1 − ν²) ρΩ²r³ / 8E in each. A row holds the factors of A and B, and what is left.
  const rowsAt = ({ E, poisson: v, density }, r) => {
    const [pull, stiff] = [(density * (2 * Math.PI * spin * r) ** 2) / 8, E / (1 - v * v)];
    return {
      u: [r, 1 / r, (-pull * r) / stiff],
      radial: [stiff * (1 + v), (-stiff * (1 - v)) / r ** 2, -(3 + v) * pull],
      hoop: [stiff * (1 + v), (stiff * (1 - v)) / r ** 2, -(1 + 3 * v) * pull],
    };
  };
  const [inner, outer, none] = [rowsAt(ALLOY, joint), rowsAt(BRASS, joint), [0, 0, 0]];
  const equal = [
    [rowsAt(ALLOY, a).radial, none],
    [inner.u, outer.u],
    [inner.radial, outer.radial],
    [none, rowsAt(BRASS, b).radial],
  ];
  const [A, B] = solveDense(
    equal.flatMap(([p, q]) => [p[0], p[1], -q[0], -q[1]]),
    4,
    equal.map(([p, q]) => q[2] - p[2]),
  );
  const { hoop } = rowsAt(ALLOY, a);
  const { study, warnings } = run({
    regions: [{ from: joint, opening: 7, material: 'brass' }],
    pointsAcross: 21,
    pointsAround: 60,
  });
  expect(warnings).toEqual([]);
  expect(Math.abs(study.meanHoopStress[0] / (A * hoop[0] + B * hoop[1] + hoop[2]) - 1)).toBeLessThan(0.005);
});

test('damage turns with its region', () => {
  const at = (angle) =>
    run({ regions: [{ angle }], sensors: [{ angle }], pointsAround: 40, duration: 1e-3 }).study.sensor1;
  const [first, turned] = [at(0), at(-Math.PI / 2)];
  turned.forEach((stress, n) => expect(stress).toBeCloseTo(first[n], 2));
});

test('the longest step that it allows is stable without dissipation', () => {
  const grid = { pointsAround: 32, pointsAcross: 7, dissipation: 0 };
  const [, step] = /Use (\S+) s or less/.exec(run({ ...grid, step: 1 }).message);
  const { study } = run({ ...grid, step: Number(step), duration: 1e4 * Number(step) });
  expect(Number(study.hoopStress) / Number(study.steadyHoopStress)).toBeLessThan(2.3);
});

test('says what it cannot do', () => {
  expect(run({ innerRadius: 0.6 }).message).toMatch(/inside the rim/);
  expect(run({ material: 'wood' }).message).toMatch(/isotropic.*"poisson"/);
  expect(run({ spinFrequency: 5000 }).message).toMatch(/beyond small strain/);
  expect(run({ sensors: [{ radius: 2 }] }).message).toMatch(/Sensor 1 is not on the disc/);
  expect(run({ regions: [{ from: 0.6 }] }).message).toMatch(/Region 1 holds no point/);
  expect(run({ dissipationFrom: 'presentStep', dissipation: 0.01 }).message).toMatch(/errors grow/);
  expect(run({ duration: 100 }).message).toMatch(/Use a duration of/);
  expect(run({ innerRadius: 0.1, pointsAround: 16, pointsAcross: 5 }).warnings.join()).toMatch(
    /Use more points/,
  );
  expect(run({ duration: 1e-5, regions: [{ material: 'brass' }] }).warnings.join()).toMatch(
    /too short.*out of balance/,
  );
});

test('a spectrum gives the frequency and amplitude of a sine, whatever its mean', () => {
  const spectrum = amplitudeSpectrum(
    Array.from({ length: 777 }, (_, n) => 40 + 3 * Math.sin(2 * Math.PI * 12.34 * n * 1e-3 + 1)),
    1e-3,
  );
  expect(peakFrequency(spectrum)).toBeCloseTo(12.34, 2);
  expect(Math.max(...spectrum.amplitudes)).toBeCloseTo(3, 1);
  expect(peakFrequency(amplitudeSpectrum([0, 0, 0, 0], 1))).toBeUndefined();
});
