import { describe, expect, test } from 'vitest';
import { compileFrame } from '../../../src-main/engine/frame/frame.ts';
import { Statics } from '../../../src-main/engine/frame/statics.ts';
import {
  A,
  E,
  FIXED,
  force,
  L,
  loaded,
  PINNED,
  staticsOf,
  timberFrame,
  type LoadInput,
  type MemberInput,
} from '../../../src-main/verification/frames/models.ts';
import { runAll, solveAll } from '../../../src-main/verification/reference.ts';
import { distance, dot, subtract, unit, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { expectClose, refusalOf } from './expect.ts';
import { dice } from './randomFrame.ts';

const [truss, cable]: Partial<MemberInput>[] = [{ kind: 'truss' }, { kind: 'cable' }];

const bracedBay = timberFrame(
  [
    [0, 0, 0],
    [L, 0, 0],
    [0, 0, L],
    [L, 0, L],
  ],
  [
    [0, 2, truss],
    [1, 3, truss],
    [2, 3, truss],
    [0, 3, cable],
    [1, 2, cable],
  ],
  ['0', '1'].map((node) => ({ node, fixed: PINNED })),
  { plane: 'xz' },
);
const bothWays = {
  ...bracedBay,
  loadCases: [{ id: 'W', loads: [force(2, [1000, 0, 0])] }],
  combinations: [{ id: '__proto__', factors: { W: -2 } }],
  analyses: [{ id: 'a', type: 'linear', loads: ['W', '__proto__'] }],
};

describe('cables, struts and supports that lift off', () => {
  test('each combination has its own slack members, and the envelope names the one that governs', () => {
    const { cases, envelope } = solveAll(bothWays).a;
    expect(Object.entries(cases).map(([id, { slack }]) => [id, slack])).toEqual([
      ['W', ['m4']],
      ['__proto__', ['m3']],
    ]);
    const { m3, m4 } = envelope.memberForces!;
    expectClose([m3.max[0], m3.min[0], m4.max[0]], [1000 * Math.SQRT2, 0, 2000 * Math.SQRT2]);
    expect([m3.maxCase[0], m4.maxCase[0], envelope.stresses!.m4.case]).toEqual([
      'W',
      '__proto__',
      '__proto__',
    ]);
  });

  test('one factorisation serves all loads under which nothing goes slack', () => {
    const taut = bothWays.members!.map((member) => ({
      ...member,
      pretension: member.kind === 'cable' ? 1e5 : 0,
    }));
    const statics = new Statics(
      compileFrame(resolveModel({ ...bothWays, members: taut })),
      { warn() {}, onProgress() {} },
      () => {},
    );
    for (const load of ['W', '__proto__', undefined]) statics.solve(load);
    expect(statics.balancer.factorisations).toBe(1);
  });

  test('a bay whose braces are both slack under gravity has play, and is not refused', () => {
    const { memberForces, warnings } = staticsOf(bracedBay, force(2, [0, 0, -1e4]), force(3, [0, 0, -1e4]));
    expectClose(
      Object.values(memberForces).map(({ end }) => end[0]),
      [-1e4, -1e4, 0, 0, 0],
    );
    expect(warnings.join()).toMatch(/has play/);
  });

  test('a bay pushed against its only cable is a mechanism', () => {
    const model = loaded({ ...bracedBay, members: bracedBay.members!.slice(0, 4) }, [
      force(2, [-10, 0, -1e4]),
    ]);
    expect(refusalOf(model)).toMatch(/mechanism under "P".* slack.*node "[23]" can move in ux/);
  });

  test('a beam on a bed of springs keeps contact over πλ', () => {
    // Under a point load on a tensionless foundation, contact ends at x = (π/2)(4EI/k)^¼.
    const [count, step, modulus] = [400, 0.02, 5e6];
    const points = Array.from({ length: count + 1 }, (_, i): Vector => [i * step, 0, 0]);
    const bed = points.map((_, i) => ({
      node: `${i}`,
      springs: { uz: modulus * step },
      compressionOnly: ['uz' as const],
    }));
    const model = timberFrame(
      points,
      points.slice(1).map((_, i) => [i, i + 1]),
      [...bed, { node: '0', fixed: ['ux'] }],
      { plane: 'xz' },
    );
    const { lifted } = staticsOf(model, force(count / 2, [0, 0, -1e4]));
    const contact = Math.PI * ((4 * E * 0.1 * 0.2 ** 3) / 12 / modulus) ** 0.25;
    expect(Math.abs((count + 1 - lifted.length) * step - contact)).toBeLessThan(1.5 * step);
  });

  test('a frame that overturns is a mechanism, and one that does not stands on its far foot', () => {
    const feet = [
      { node: '0', fixed: PINNED.slice(2), compressionOnly: ['uz' as const] },
      { node: '1', fixed: PINNED, compressionOnly: ['uz' as const] },
    ];
    const model = timberFrame(
      [
        [0, 0, 0],
        [2, 0, 0],
        [1, 0, 4],
      ],
      [
        [0, 2],
        [1, 2],
      ],
      feet,
      { plane: 'xz' },
    );
    expect(refusalOf(loaded(model, [force(2, [251, 0, -1000])]))).toMatch(/mechanism/);
    const { reactions } = staticsOf(model, force(2, [249, 0, -1000]));
    expectClose([reactions[0][2], reactions[1][2]], [2, 998]);
  });

  // The energy is convex, so a state that meets these conditions is the solution.
  test('random nets of cables and struts end taut where stretched and slack where not', () => {
    const counts = { solved: 0, refused: 0 };
    for (let seed = 1; seed <= 150; seed++) {
      const { vector, pick, chance, between } = dice(seed);
      const points = Array.from({ length: 14 }, () => vector(4));
      const members: [number, number, Partial<MemberInput>][] = [];
      for (let a = 8; a < 14; a++) {
        for (let b = 0; b < a; b++)
          if (chance(0.62))
            members.push([
              a,
              b,
              { kind: pick(['cable', 'strut']), pretension: chance(0.2) ? between(0, 2e3) : 0 },
            ]);
      }
      const supports = points.slice(0, 8).map((_, i) => ({ node: `${i}`, fixed: FIXED }));
      const loads: LoadInput[] = points.slice(8).map((_, i) => force(8 + i, vector(1e3)));
      const { result } = runAll(loaded(timberFrame(points, members, supports), loads)).a;
      const stretchIn = (motion: Record<string, number[]>, a: number, b: number) =>
        dot(unit(subtract(points[b], points[a])), subtract(vectorAt(motion[b], 0), vectorAt(motion[a], 0)));
      if (result.status === 'failed') {
        // The mode proves the refusal: in one of its two senses it loads no member.
        expect(result.message, `seed ${seed}`).toMatch(/mechanism/);
        const strains = members.map(
          ([a, b, { kind }]) => (kind === 'cable' ? 1 : -1) * stretchIn(result.mechanism!.shape, a, b),
        );
        expect(Math.min(Math.max(...strains), -Math.min(...strains)), `seed ${seed}`).toBeLessThan(1e-3);
        counts.refused++;
        continue;
      }
      const expected = members.map(([a, b, { kind, pretension }]) => {
        const trial =
          pretension! + (E * A * stretchIn(result.displacements!, a, b)) / distance(points[a], points[b]);
        return kind === 'cable' ? Math.max(0, trial) : Math.min(0, trial);
      });
      expectClose(
        members.map((_, i) => result.memberForces![`m${i}`].end[0]),
        expected,
        1e-6,
      );
      expect(result.equilibrium!.error).toBeLessThan(1e-9);
      counts.solved++;
    }
    expect(Math.min(counts.solved, counts.refused)).toBeGreaterThan(20);
  });
});
