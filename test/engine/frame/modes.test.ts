import { expect, test } from 'vitest';
import { runAnalysis } from '../../../src-main/engine/analyses/run.ts';
import { FIXED } from '../../../src-main/verification/frames/models.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';

test('a first mesh that is given up still leads to the Euler–Bernoulli frequencies of many cantilevers', () => {
  const [E, density, d] = [210e9, 7850, 0.1];
  const lengths = Array.from({ length: 900 }, (_, i) => (i < 12 ? 12 - i / 2 : 3));
  const { result } = runAnalysis(
    resolveModel({
      format: 'withy',
      version: 1,
      materials: [{ id: 'steel', E, G: 81e9, density }],
      sections: [{ id: 'rod', shape: 'circle', d }],
      nodes: lengths.flatMap((length, i) => [
        { id: `a${i}`, at: [i, 0, 0] },
        { id: `b${i}`, at: [i, 0, length] },
      ]),
      members: lengths.map((_, i) => ({
        id: `m${i}`,
        nodes: [`a${i}`, `b${i}`],
        material: 'steel',
        section: 'rod',
      })),
      supports: lengths.map((_, i) => ({ node: `a${i}`, fixed: FIXED })),
      analyses: [{ id: 'modes', type: 'modal', modes: 6 }],
    }),
    'modes',
  );
  expect(result.frequencies).toHaveLength(6);
  result.frequencies.forEach((frequency, k) => {
    const exact =
      (1.8751040687 ** 2 * (d / 4) * Math.sqrt(E / density)) / (2 * Math.PI * lengths[k >> 1] ** 2);
    // One cubic element, as in the first mesh, is 0.5 % too high.
    expect(frequency / exact).toBeCloseTo(1, 4);
  });
});
