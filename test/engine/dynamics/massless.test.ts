// Frames whose only mass is at their nodes.
import { describe, expect, it } from 'vitest';
import { A, attempt, cantilever, GEOMETRIES, I, missOf, nodes, oscillator, run, STEEL } from './models.ts';

const LIGHT = [{ ...STEEL, density: 0 }];
const EI = STEEL.E * I;
const tip = (force: number[], time?: object) => [
  { id: 'F', time, loads: [{ type: 'nodal', node: 'b', force }] },
];

describe.each(GEOMETRIES)('in %s motion', (geometry) => {
  const explicit = { geometry, integrator: 'centralDifference', load: 'F', watch: ['a', 'b'] };

  it('central differences condense a beam that carries a mass', () => {
    // Closed form: a spring of 3 EI/L³, whose tip turns by 3/(2 L) times its deflection.
    const [k, mass] = [(3 * EI) / 8, 1000];
    const omega = Math.sqrt(k / mass);
    const model = cantilever(
      tip([0, 0, 1]),
      { divisions: 3 },
      { plane: 'xz', materials: LIGHT, masses: [{ node: 'b', mass }] },
    );
    const result = run(model, { ...explicit, duration: 1, step: 0.02 });
    const { time, histories, velocityHistories, reactionHistories, stepping } = result;
    const grown = (t: number) => 1 - Math.cos(omega * t);
    expect(missOf(time, histories.b, 2, (t) => grown(t) / k) * k).toBeLessThan(1e-4);
    expect(missOf(time, histories.b, 4, (t) => (-0.75 * grown(t)) / k) * k).toBeLessThan(1e-4);
    const spin = (t: number) => (-0.75 * omega * Math.sin(omega * t)) / k;
    expect(missOf(time, velocityHistories.b, 4, spin) * k).toBeLessThan(3e-3);
    expect(missOf(time, reactionHistories.a, 4, (t) => 2 * grown(t))).toBeLessThan(1e-3);
    // The limit is that of the whole member along its axis, not of one element.
    expect(stepping.stableStep! / (2 * Math.sqrt((2 * mass) / (STEEL.E * A)))).toBeCloseTo(1, 2);
  });

  it('central differences follow a mass on a rigid arm, where no single unknown is without mass', () => {
    // Closed form: 3 m from the clamp, on 2 m of beam, the flexibility is (3³ − 1³)/(3 EI).
    const k = (3 * EI) / 26;
    const model = cantilever(
      [{ id: 'F', loads: [{ type: 'nodal', node: 'c', force: [0, 0, 1] }] }],
      { divisions: 1 },
      {
        plane: 'xz',
        materials: LIGHT,
        nodes: nodes({ a: [0, 0, 0], b: [2, 0, 0], c: [3, 0, 0] }),
        rigidLinks: [{ id: 'arm', nodes: ['b', 'c'] }],
        masses: [{ node: 'c', mass: 5000 }],
      },
    );
    const { time, histories } = run(model, { ...explicit, watch: ['c'], duration: 1.5, step: 0.03 });
    const exact = (t: number) => (1 - Math.cos(Math.sqrt(k / 5000) * t)) / k;
    expect(missOf(time, histories.c, 2, exact) * k).toBeLessThan(1e-4);
  });

  it.each(['newmark', 'centralDifference'])('%s lets a damped tip creep into place', (integrator) => {
    // Closed form: 1 − exp(−t/b) of the static deflection. The mass at the clamp takes no part.
    const model = cantilever(
      tip([0, 0, 1]),
      { divisions: 1 },
      { plane: 'xz', materials: LIGHT, masses: [{ node: 'a', mass: 1 }] },
    );
    const shares = (stiffness: number) =>
      run(model, {
        ...explicit,
        integrator,
        duration: 0.03,
        step: 1e-3,
        damping: { type: 'factors', stiffness },
      }).histories.b.map((values) => (values[2] * 3 * EI) / 8);
    // The trapezoidal rule alone would overshoot a quick creep by two thirds.
    expect(Math.max(...shares(1e-4))).toBeLessThan(1.1);
    expect(shares(1e-4)[10]).toBeCloseTo(1, 3);
    expect(shares(0.03).at(-1)).toBeCloseTo(1 - Math.exp(-1), 1.5);
  });

  it('central differences refuse a load that later meets neither mass nor stiffness', () => {
    const turning = { type: 'nodal', node: 'b', moment: [0, 1, 0] };
    const model = oscillator([{ id: 'F', time: { type: 'formula', f: 't' }, loads: [turning] }]);
    expect(attempt(model, { ...explicit, duration: 1, step: 0.1 }).message).toMatch(/node "b".*mechanism/);
  });
});
