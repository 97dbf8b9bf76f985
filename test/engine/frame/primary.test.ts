import { expect, test } from 'vitest';
import { runAnalysis } from '../../../src-main/engine/analyses/run.ts';
import { FIXED } from '../../../src-main/verification/frames/models.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';

test('equal clamped beams under loads that differ in one thing each have the end forces of the beam tables', () => {
  const [L, q, EA, expansion] = [4, 1e3, 2e9, 1e-5];
  const even = { type: 'distributed', start: [0, 0, -q] };
  const clamped = (q * L * L) / 12;
  // The loads, and then N and My at the start.
  const beams = [
    [[even], 0, clamped],
    [[even], 0, clamped],
    [[{ ...even, end: [0, 0, 0] }], 0, (q * L * L) / 20],
    [[even], 0, clamped],
    [[{ ...even, to: 0.5 }], 0, (11 * q * L * L) / 192],
    [[even], 0, clamped],
    [[even, { type: 'temperature', change: 10 }], -10 * expansion * EA, clamped],
    [[even], 0, clamped],
    [[even, { type: 'point', at: 0.5, force: [0, 0, -q] }], 0, clamped + (q * L) / 8],
    [[even], 0, clamped],
    [[even], 500, clamped, { pretension: 500 }],
    [[even, even], 0, 2 * clamped],
  ];
  const nodes = beams.flatMap((_, i) => [0, 1].map((end) => ({ id: `${i}.${end}`, at: [end * L, i, 0] })));
  const { result } = runAnalysis(
    resolveModel({
      format: 'withy',
      version: 1,
      materials: [{ id: 'steel', E: 200e9, G: 80e9, density: 0, expansion }],
      sections: [{ id: 'square', shape: 'rectangle', b: 0.1, h: 0.1 }],
      nodes,
      members: beams.map(([, , , more], i) => ({
        ...{ id: `${i}`, nodes: [`${i}.0`, `${i}.1`], material: 'steel', section: 'square' },
        ...more,
      })),
      supports: nodes.map(({ id }) => ({ node: id, fixed: FIXED })),
      loadCases: [
        { id: 'G', loads: beams.flatMap(([loads], i) => loads.map((load) => ({ ...load, member: `${i}` }))) },
      ],
      analyses: [{ id: 'statics', type: 'linear', load: 'G' }],
    }),
    'statics',
  );
  beams.forEach(([, N, My], i) => {
    const { start } = result.memberForces[i];
    expect([start[0], start[4]], `beam ${i}`).toEqual([expect.closeTo(N, 6), expect.closeTo(My, 6)]);
  });
});
