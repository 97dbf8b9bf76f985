import { describe, expect, test } from 'vitest';
import { inputHash } from '../../../src-main/store/inputHash.ts';
import { runAll } from '../../../src-main/verification/reference.ts';
import { emptyDocument } from '../../../src-shared/model/model.ts';
import { STUDIES } from '../../../src-shared/model/studies.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { lost, studyNames } from '../../promises/promised.ts';

test.each(STUDIES.map(({ shape }) => shape.type.value))(
  '%s runs on its defaults, in an empty project',
  (type) => {
    const { result, blocks } = runAll({ ...emptyDocument(), analyses: [{ id: 's', type }] }).s;
    // The default blade spins faster than its first frequency, where the linear model must diverge.
    const warnings = type === 'spinUp' ? [expect.stringMatching(/"Linear" diverges/)] : [];
    expect(result).toMatchObject({ status: 'ok', warnings });
    expect(blocks[0].kind).toBe('figures');
    expect(lost(studyNames(type, result), (name) => name.startsWith(`study ${type}.`))).toEqual([]);
    expect(Object.values(result.study).flat().every(Number.isFinite)).toBe(true);
  },
);

const [E, b, h, L] = [11e9, 0.1, 0.002, 5];
const strip = (settings = {}, more = {}) => ({
  ...emptyDocument(),
  materials: [{ id: 'wood', E, G: 0.7e9 }],
  sections: [{ id: 'strip', shape: 'rectangle', b, h }],
  analyses: [
    {
      id: 's',
      type: 'pinnedBeam',
      length: L,
      material: 'wood',
      section: 'strip',
      lineLoad: 100,
      ...settings,
    },
  ],
  ...more,
});

test('a study goes stale with what it refers to, and with nothing else', () => {
  const hash = (more) => inputHash(resolveModel(strip({}, more)), 's');
  const { materials } = strip();
  const others = {
    nodes: [{ id: '1', at: [0, 0, 0] }],
    parameters: { a: 1 },
    materials: [{ id: 'steel', E: 2e11 }, ...materials],
  };
  expect(hash(others)).toBe(hash({}));
  expect(hash({ materials: [{ ...materials[0], G: 1e9 }] })).not.toBe(hash({}));
});

describe('the beam between fixed pins', () => {
  const run = (settings, more?) => runAll(strip(settings, more)).s.result;

  test('a thin strip hangs as a cable, with N³ = EA q² L²/24', () => {
    const { study } = run({ intervals: 200 });
    const N = Math.cbrt((E * b * h * 100 ** 2 * L * L) / 24);
    expect(Number(study.tieForce) / N).toBeCloseTo(1, 3);
    expect(Number(study.schemeDeflection) / ((-100 * L * L) / (8 * N))).toBeCloseTo(1, 3);
  });

  test('a faint load gives linear theory', () => {
    const { study } = run({ lineLoad: 1e-9 });
    expect(Number(study.deflection) / ((-5e-9 * L ** 4) / (32 * E * b * h ** 3))).toBeCloseTo(1, 4);
  });

  test.each([
    { intervals: 9, subintervals: 3 },
    { intervals: 25, implicitness: 0.9 },
  ])('converges with %o', (settings) => {
    const { study } = run({
      material: undefined,
      section: undefined,
      length: 12,
      lineLoad: 6 * 253_182,
      ...settings,
    });
    // Merli et al. (2010), Table 2.
    expect(Number(study.schemeDeflection) / -0.3608).toBeCloseTo(1, 2);
  });

  test('warns of large rotations and of a coarse grid', () => {
    expect(run({ lineLoad: 5000 }).warnings.join()).toMatch(/turns by .* Use nonlinear statics/);
    expect(run({ intervals: 2 }).warnings.join()).toMatch(/misses the closed form .* more intervals/);
  });

  test('refuses what it cannot solve, and says what would work', () => {
    expect(run({ scheme: 'transversal' }).message).toMatch(/does not converge.*Use the tangential scheme/);
    expect(run({ intervals: 1 }).message).toMatch(/Use 2 or more/);
    expect(run({}, { materials: [{ id: 'wood', E }] }).message).toMatch(/"wood" lacks "G"/);
  });
});
