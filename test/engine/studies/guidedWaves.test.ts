import { expect, test } from 'vitest';
import { daubechies } from '../../../src-main/engine/numerics/wavelets/filters.ts';
import { inputHash } from '../../../src-main/store/inputHash.ts';
import { runAll } from '../../../src-main/verification/reference.ts';
import { emptyDocument } from '../../../src-shared/model/model.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';

const documentOf = (settings, more = {}) => ({
  ...emptyDocument(),
  analyses: [{ id: 's', type: 'guidedWaves', compare: false, ...settings }],
  ...more,
});
const run = (settings, more?) => runAll(documentOf(settings, more)).s.result;
const largest = (values) => Math.max(...values.map(Math.abs));

test.each([3, 7, 18])('the filter of DB%i is orthogonal to its even shifts', (order) => {
  const p = daubechies(order);
  for (let shift = 0; shift < p.length; shift += 2)
    expect(p.reduce((sum, value, k) => sum + value * (p[k + shift] ?? 0), 0)).toBeCloseTo(shift ? 0 : 2, 13);
});

const frame = (x = 3) => ({
  materials: [{ id: 'oak', E: 11e9, G: 0.7e9, density: 640 }],
  sections: [{ id: 'post', shape: 'rectangle', b: 0.1, h: 0.1 }],
  nodes: [
    { id: '1', at: [0, 0, 0] },
    { id: '2', at: [x, 0, 4] },
  ],
  members: [{ id: 'm', nodes: ['1', '2'], material: 'oak', section: 'post' }],
});

test.each([
  ['free', 1, 6, undefined],
  ['clamped', -1, 18, 0.13],
])('a rod from a member follows d’Alembert through an echo at a %s start', (start, sign, order, spread) => {
  const [c, f, at, duration] = [Math.sqrt(11e9 / 640), 1e4, 1.73, 0.75e-3];
  const signal = { type: 'toneBurst', frequency: f, cycles: 4 };
  const { study, warnings } = run(
    { member: 'm', start, order, forceAt: at, spread, signal, duration },
    frame(),
  );
  const impulse = (time: number) => {
    const swept = (rate: number) =>
      (1 - Math.cos(2 * Math.PI * rate * Math.max(0, Math.min(time, 4 / f)))) / (2 * Math.PI * rate);
    return 1e3 * (swept(f) / 2 - swept(1.25 * f) / 4 - swept(0.75 * f) / 4);
  };
  const sources = Array.from({ length: 40 }, (_, k) => at + (spread ?? 0) * ((k + 0.5) / 40 - 0.5));
  const x = study.x as number[];
  const exact = x.map(
    (place) =>
      sources.reduce(
        (sum, from) =>
          sum +
          impulse(duration - Math.abs(place - from) / c) +
          sign * impulse(duration - (place + from) / c),
        0,
      ) /
      (40 * 2 * 640 * c * 0.01),
  );
  expect(x.at(-1)).toBe(5);
  expect(largest(exact.map((value, i) => value - study.u[i])) / largest(exact)).toBeLessThan(0.02);
  expect(warnings).toEqual([]);
});

test('a study goes stale when a node of its member moves', () => {
  const hash = (x) => inputHash(resolveModel(documentOf({ member: 'm' }, frame(x))), 's');
  expect(hash(3)).not.toBe(hash(2));
});

test('long waves in crossed plies have the speeds of laminated beam theory', () => {
  const plies = ['along', 'across', 'along'].map((grain) => ({
    grain,
    thickness: 0.02,
    poisson12: 0,
    poisson23: 0,
  }));
  const theory = { type: 'strip', plies, width: 1, planeStrain: false };
  const { study } = run({
    theory,
    length: 0.5,
    duration: 2e-5,
    nodeCount: 23,
    signal: { type: 'toneBurst', frequency: 2 },
  });
  const [mass, omega] = [420 * 0.06, 4 * Math.PI];
  const EA = 0.02 * (2 * 11e9 + 0.37e9);
  const EI = (11e9 * 0.06 ** 3 - (11e9 - 0.37e9) * 0.02 ** 3) / 12;
  expect(study.wavenumbers[0] / ((mass * omega ** 2) / EI) ** 0.25).toBeCloseTo(1, 2);
  expect(study.wavenumbers[1] / (omega * Math.sqrt(mass / EA))).toBeCloseTo(1, 3);
});

test('a coarse grid and a long step get advice that works', () => {
  const nodes = Number(/too coarse. Use (\d+) nodes/.exec(run({ nodeCount: 50 }).warnings.join())[1]);
  expect(run({ nodeCount: nodes }).warnings).toEqual([]);
  for (const said of [run({ step: 1e-4 }).message, run({ step: 1e-6, nodeCount: 99 }).warnings.join()]) {
    const step = 1e-6 * Number(/Use (\S+) µs/.exec(said)[1]);
    expect(run({ step })).toMatchObject({ status: 'ok', warnings: [] });
  }
});

test('it refuses what it cannot solve', () => {
  expect(run({ nodeCount: 10 }).message).toMatch(/DB12 needs at least 23 nodes/);
  expect(run({ end: 'pinned' }).message).toMatch(/acts on a support/);
  expect(run({ sensors: [7] }).message).toMatch(/A sensor is at 7.000 m/);
  expect(run({ length: 1e4 }).message).toMatch(/4000 is the most/);
  expect(run({ duration: 10 }).message).toMatch(/Use a duration of/);
  expect(run({ member: 'm', theory: { type: 'strip' } }, frame()).message).toMatch(/give the strip plies/);
  const bare = { ...frame(), members: [{ id: 'm', nodes: ['1', '2'] }] };
  expect(run({ member: 'm' }, bare).message).toMatch(/"m" has no material/);
});

test('warns of a wave that is short beside the depth of the rod', () => {
  // In aluminium, 30 kHz has a wave of 170 mm, and the plate is 60 mm thick.
  const warned = (frequency) => run({ length: 1, signal: { type: 'toneBurst', frequency } }).warnings.join();
  expect(warned(30e3)).toMatch(/169.* long, and it is 60.* thick/);
  expect(warned(15e3)).toBe('');
});
