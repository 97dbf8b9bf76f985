import { expect, it } from 'vitest';
import { Cancelled } from '../../../src-main/engine/analyses/context.ts';
import { runAnalysis } from '../../../src-main/engine/analyses/run.ts';
import { stepToFollow } from '../../../src-main/engine/dynamics/timeFunctions.ts';
import { runAll } from '../../../src-main/verification/reference.ts';
import { courseOf } from '../../../src-shared/model/course.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { blocksOf } from '../../../src-shared/results/blocks.ts';
import {
  attempt,
  cantilever,
  documentOf,
  GEOMETRIES,
  K,
  member,
  oscillator,
  pull,
  run,
  STEEL,
} from './models.ts';

const PULLED = oscillator([pull('F', K)]);
const TIP = [{ id: 'F', loads: [{ type: 'nodal', node: 'b', force: [1, 0, 1] }] }];

it.each(GEOMETRIES)(
  'finds the stable step of %s motion, and subdivides or refuses a longer one',
  (geometry) => {
    const analysis = { duration: 5, step: 0.5, load: 'F', geometry, integrator: 'centralDifference' };
    const { stepping } = run(PULLED, analysis);
    expect(stepping.stableStep).toBeCloseTo(1 / Math.PI, 6);
    expect(stepping.steps).toBe(20);
    expect(attempt(PULLED, { ...analysis, subdivide: false }).message).toMatch(
      /stable up to 0\.3183 s.*node "b"/,
    );
  },
);

it('finds the limit of a beam near the time that a wave takes through one element', () => {
  const { stepping } = run(cantilever(TIP, { divisions: 10 }), {
    duration: 1e-3,
    step: 1e-4,
    load: 'F',
    integrator: 'centralDifference',
  });
  expect(stepping.stableStep! / (0.2 * Math.sqrt(STEEL.density / STEEL.E))).toBeCloseTo(1, 1);
});

it.each(GEOMETRIES)('stops %s motion that goes unstable, and shows only its energy', (geometry) => {
  // Newmark's method with β = 1/12 is stable up to 0.39 of the period.
  const { run } = runAll(
    documentOf(oscillator([pull('F', 1e-6)]), { duration: 40, step: 0.4, load: 'F', beta: 1 / 12, geometry }),
  );
  expect(run.result.message).toMatch(/gone unstable by/);
  expect(run.result.histories).toBeUndefined();
  expect(run.blocks.map(({ title }) => title)).toEqual(['Energy']);
});

it('says what step a signal or the motion needs', () => {
  const burst = oscillator([pull('F', 1, { type: 'toneBurst', frequency: 10 })]);
  expect(run(burst, { duration: 1, step: 0.02, load: 'F' }).warnings.join()).toMatch(
    /load case "F". Use a step of 0\.005 s/,
  );
  expect(run(burst, { duration: 1, step: 0.005, load: 'F' }).warnings.join()).not.toMatch(/step/);
  expect(run(PULLED, { duration: 5, step: 0.25, load: 'F' }).warnings.join()).toMatch(
    /steps to a period.*0\.05 s/,
  );
  const blow = courseOf(
    {
      type: 'table',
      points: [
        [0.51, 0],
        [0.5101, 1],
        [0.5102, 0],
      ],
    },
    {},
  );
  expect(stepToFollow(blow, 0.1, 10)).toBeLessThanOrEqual(1e-4);
  expect(
    stepToFollow(
      courseOf(
        {
          type: 'table',
          points: [
            [0, 0],
            [1, 1],
            [1, 0],
          ],
        },
        {},
      ),
      0.01,
      2,
    ),
  ).toBeUndefined();
});

it('reads tables, records and bursts', () => {
  const table = courseOf(
    {
      type: 'table',
      points: [
        [0, 0],
        [0, 2],
        [0.3, 5],
        [0.3, 1],
        [1, 8],
      ],
    },
    {},
  );
  expect([0, 0.1, 0.1 + 0.2, 0.5, 2].map((t) => +table.at(t).toFixed(9))).toEqual([2, 3, 3, 3, 8]);
  const record = courseOf({ type: 'record', interval: 0.5, values: [0, 4, 2], start: 1 }, {});
  expect([0.5, 1.25, 1.75, 2.5].map(record.at)).toEqual([0, 2, 3, 0]);
  const burst = courseOf({ type: 'toneBurst', frequency: 1, cycles: 2.5, window: 'hann', start: 1 }, {});
  expect([0.9, 2.25, 3.6].map((t) => +burst.at(t).toFixed(9))).toEqual([0, 1, 0]);
});

it.each([
  [cantilever(TIP, {}, { materials: [{ ...STEEL, density: 0 }] }), {}, /has no mass/],
  [
    cantilever(TIP, {}, { materials: [{ ...STEEL, density: 0 }], masses: [{ node: 'b', mass: 1 }] }),
    { integrator: 'centralDifference', mass: 'consistent' },
    /need mass.*implicit/,
  ],
  [cantilever(TIP), { integrator: 'centralDifference', duration: 1e6, step: 10 }, /limit for this model/],
  [cantilever(TIP), { alpha: -0.1 }, /"newmark" has no use for "alpha"/],
  [cantilever(TIP), { step: 1e-9 }, /limit is 10000000/],
  [cantilever(TIP), { step: 1e-6, watch: ['b'] }, /"outputEvery" to 4/],
  [
    oscillator([pull('F', 1, { type: 'formula', f: 'sqrt(0.5-t)' })]),
    {},
    /load case "F" has no finite value at 0\.6 s/,
  ],
  ...GEOMETRIES.map((geometry) => [
    oscillator([{ id: 'F', loads: [{ type: 'nodal', node: 'b', moment: [0, 1, 0] }] }]),
    { geometry },
    /mechanism/,
  ]),
] as [object, object, RegExp][])('refuses what it cannot do: %#', (model, analysis, message) => {
  expect(attempt(model, { duration: 1, step: 0.1, load: 'F', ...analysis }).message).toMatch(message);
});

it('refuses modes of a structure that is still moving', () => {
  const later = [{ id: 'modes', type: 'modal', after: 'run' }];
  const { modes } = runAll(documentOf(PULLED, { duration: 0.1, step: 0.01, load: 'F' }, [], later));
  expect(modes.result.message).toMatch(/ends in motion/);
});

it('warns that small motion keeps the state of a cable', () => {
  const model = oscillator([pull('F', -1)], { members: [member('ab', { kind: 'cable' })] });
  expect(run(model, { duration: 0.1, step: 0.01, load: 'F', geometry: 'linear' }).warnings.join()).toMatch(
    /keep one state/,
  );
});

it('keeps curves and states bounded, and their peaks whole', () => {
  const { result, blocks } = runAll(
    documentOf(PULLED, { duration: 10, step: 5e-3, outputEvery: 280, load: 'F', watch: ['b'] }),
  ).run;
  const [series] = blocksOf(blocks, 'curve')[0].series;
  expect(result.time).toEqual([0, 1.4, 2.8, 4.2, 5.6, 7, 8.4, 9.8]);
  expect(series.y.length).toBeLessThan(1300);
  expect(Math.max(...series.y)).toBe(result.extremes!.displacements.b.max[0]);
  expect(blocksOf(blocks, 'steps', 'Motion')[0].steps.length).toBeLessThan(203);
});

it('can be cancelled within one long explicit step', () => {
  const model = resolveModel(
    documentOf(cantilever(TIP), { duration: 100, step: 100, load: 'F', integrator: 'centralDifference' }),
  );
  const onProgress = ({ fraction }: { fraction: number }) => {
    if (fraction > 0 && fraction < 0.01) throw new Cancelled();
  };
  expect(() => runAnalysis(model, 'run', { onProgress })).toThrow(Cancelled);
});
