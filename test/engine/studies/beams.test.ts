import { describe, expect, test } from 'vitest';
import { runAll } from '../../../src-main/verification/reference.ts';
import { emptyDocument } from '../../../src-shared/model/model.ts';

const [E, G, density, b, h, L] = [70e9, 26e9, 2700, 0.03, 0.01, 1.5];
const [EI, mass] = [(E * b * h ** 3) / 12, density * b * h];

const runner =
  (type) =>
  (settings, material = {}) =>
    runAll({
      ...emptyDocument(),
      materials: [{ id: 'alloy', E, G, density, ...material }],
      sections: [{ id: 'strip', shape: 'rectangle', b, h }],
      analyses: [{ id: 's', type, length: L, material: 'alloy', section: 'strip', ...settings }],
    }).s.result;

describe('the cantilever damped in shear', () => {
  const run = runner('dampedCantilever');

  test('a slender one swings as an Euler–Bernoulli beam, from the static shape of its line load', () => {
    const { study, warnings } = run({ lineLoad: -10 });
    const frequency = (1.875104 ** 2 / (2 * Math.PI * L * L)) * Math.sqrt(EI / mass);
    expect(warnings).toEqual([]);
    expect(study.frequencies[0] / frequency).toBeCloseTo(1, 3);
    expect(Number(study.schemeFrequency) / frequency).toBeCloseTo(1, 2);
    expect(study.tip[0] / ((-10 * L ** 4) / (8 * EI))).toBeCloseTo(1, 3);
  });

  test('a start from formulas has their energy', () => {
    const { study } = run({
      velocity: '0.2*x/L',
      deflection: '0.01*(x/L)^2',
      duration: 0.01,
      intervals: 100,
    });
    const energy = (mass * 0.2 ** 2 * L) / 6 + (EI * (0.02 / L ** 2) ** 2 * L) / 2;
    expect(study.energy[0] / energy).toBeCloseTo(1, 2);
  });

  test('the step that a refusal offers works', () => {
    const [, step] = /not stable .* Use (\S+) s or less/.exec(run({ step: 1, tipLoad: 1 }).message);
    expect(run({ step: Number(step), tipLoad: 1 })).toMatchObject({ status: 'ok', warnings: [] });
  });

  test('says what it cannot do', () => {
    expect(run({ shearViscosity: 1e-6 }).message).toMatch(/limit .* Use a duration of/);
    expect(run({ deflection: '0.01' }).message).toMatch(/where the beam is clamped/);
    expect(run({ velocity: '1/x' }).message).toMatch(/"velocity" has no value at x = 0/);
    expect(run({ tipLoad: 0 }).message).toMatch(/Nothing sets the beam moving/);
    expect(run({}, { density: 0 }).message).toMatch(/has no mass/);
    expect(run({ intervals: 4, tipLoad: 1 }).warnings.join()).toMatch(/misses the exact first mode/);
    expect(run({ deflection: '0.01*x', duration: 0.01 }).warnings.join()).toMatch(/kink/);
  });
});

describe('the vibrating beam between clamps', () => {
  const run = runner('clampedBeam');

  test('a pulse between two of its usual steps gives the beam its impulse', () => {
    // A uniform impulse J on a length of mass m starts the kinetic energy J² L/2m.
    // Linear elements between clamps take all but 1/(√3 n) of it.
    const pulse = {
      lineLoad: '1e-3 + 1000*exp(-((t - 0.001515)/0.000002)^2)',
      duration: 0.002,
      intervals: 20,
    };
    const impulse = 1000 * 2e-6 * Math.sqrt(Math.PI);
    const long = run({ ...pulse, step: 1e-5 });
    expect(long.warnings.join()).toMatch(/too long to follow the loads/);
    const { study } = run(pulse);
    expect(study.energy.at(-1) / ((impulse ** 2 * L) / (2 * mass))).toBeCloseTo(
      1 - 1 / (Math.sqrt(3) * 20),
      2,
    );
  });

  test('warns of a load that falls between the points of the grid', () => {
    const lineLoad = '1 + 1000*exp(-((x - 0.6375)/0.003)^2)';
    expect(run({ lineLoad, intervals: 20, duration: 1e-3 }).warnings.join()).toMatch(
      /too coarse to follow "lineLoad"/,
    );
  });
  const circular = (4.730041 ** 2 / L ** 2) * Math.sqrt(EI / mass);

  test('a load that comes slowly gives the static qL⁴/384EI', () => {
    const rise = (8 * Math.PI) / circular;
    const { study } = run({ lineLoad: `-(1 - cos(pi*t/${rise}))/2`, duration: rise, step: rise / 200 });
    expect(study.midspan.at(-1) / (-(L ** 4) / (384 * EI))).toBeCloseTo(1, 1);
    expect((2 * Math.PI * Number(study.frequency)) / circular).toBeCloseTo(1, 3);
  });

  test('a buckled beam rests in its shape, under Euler’s load', () => {
    const euler = (4 * Math.PI ** 2 * EI) / L ** 2;
    const shortening = (3 * euler * L) / (E * b * h);
    const rise = (2 / Math.PI) * Math.sqrt(((2 * shortening) / 3) * L);
    const { study, warnings } = run({ shortening, deflection: `${rise}*sin(pi*x/L)^2`, duration: 0.03 });
    expect(warnings.join()).toMatch(/buckles at a shortening/);
    expect(Math.min(...study.midspan) / rise).toBeGreaterThan(0.99);
    expect(Math.max(...study.midspan) / rise).toBeLessThan(1.01);
    for (const N of [Math.min(...study.axialForce), Math.max(...study.axialForce)])
      expect(-N / euler).toBeCloseTo(1, 1);
    expect(study.energyDrift).toBeLessThan(1e-8);
  });

  test('the energy follows the work of forces and moments', () => {
    const settings = {
      lineLoad: '200*sin(300*t)',
      lineMoment: '50*x',
      duration: 0.01,
      step: 1e-4,
      intervals: 20,
    };
    expect(run(settings).study.energyDrift).toBeLessThan(1e-8);
  });

  test('says what it cannot do', () => {
    expect(run({ shortening: 1 }).message).toMatch(/must be below/);
    expect(run({ iteration: 'allTerms', step: 1e-4 }).message).toMatch(/diverges with a step above/);
    expect(run({ length: 0.003 }).message).toMatch(/too deep/);
    expect(run({ duration: 1e3 }).message).toMatch(/Use a duration of/);
    expect(run({ deflection: '0.01*x' }).message).toMatch(/at x = L, where the beam is clamped/);
    expect(run({ velocity: 'sin(pi*x/L)^2', step: 5e-3 }).warnings.join()).toMatch(/from the time step/);
  });
});
