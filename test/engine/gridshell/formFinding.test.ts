import { describe, expect, it } from 'vitest';
import { distance } from '../../../src-shared/geometry/vector.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { blocksOf } from '../../../src-shared/results/blocks.ts';
import { Cancelled } from '../../../src-main/engine/analyses/context.ts';
import { runAnalysis } from '../../../src-main/engine/analyses/run.ts';
import { slidJoints } from '../../../src-main/engine/gridshell/warmStart.ts';
import { dome, vault } from '../../../src-main/verification/gridshell/models.ts';
import { above, sphereMesh, withinBox } from './shapes.ts';

const run = (document, options) => runAnalysis(resolveModel(document), 'form', options);

function formed(changes, options) {
  const outcome = run(dome(changes), options);
  expect(outcome.result.message).toBeUndefined();
  return outcome.result;
}

function greatestGap(first, second) {
  expect(Object.keys(second.positions)).toEqual(Object.keys(first.positions));
  return Math.max(...Object.entries(first.positions).map(([id, at]) => distance(at, second.positions[id])));
}

const reference = run(dome());

describe('the same dome', () => {
  it.each([
    ['a height formula', { type: 'height', z: 'sqrt(121 - x^2 - y^2)' }],
    ['an implicit formula', { type: 'implicit', f: '121 - x^2 - y^2 - z^2' }],
    ['an ellipsoid', { type: 'ellipsoid', radii: [11, 11, 11] }],
    ['a fine mesh', sphereMesh(40)],
    ['a mesh that ends at the cut', sphereMesh(40, Math.acos(4.5 / 11))],
  ])('comes from %s, within 1 cm', (_, surface) => {
    const result = formed({ surface });
    expect(greatestGap(reference.result, result)).toBeLessThan(0.01);
    expect(result.warnings).toEqual([]);
  });

  it('comes from relaxation, with viscous damping', () => {
    const model = dome();
    Object.assign(model.analyses[0], { solver: 'relaxation', damping: 'viscous' });
    expect(greatestGap(reference.result, run(model).result)).toBeLessThan(1e-3);
  });

  it('takes a few iterations, however slender the laths are', () => {
    for (const h of [0.05, 0.005]) {
      const model = dome({ spacing: 1.5 });
      model.sections = [{ id: 'rod', shape: 'rectangle', b: 1.5 * h, h }];
      expect(run(model).result.convergence.iterations).toBeLessThan(25);
    }
  });

  it('comes in any units, with no tuning: a thousand times larger and a million times softer', () => {
    const model = dome({ surface: { type: 'sphere', radius: 11_000 }, region: above(4582), spacing: 1000 });
    model.materials = [{ id: 'timber', E: 1e4, G: 1e3 }];
    model.sections = [{ id: 'rod', shape: 'general', A: 1e4, Iy: 1e7, Iz: 1e7, J: 5e7 }];
    expect(run(model).result.positions['dome/0,0'][2] / 1000).toBeCloseTo(
      reference.result.positions['dome/0,0'][2],
      3,
    );
  });

  it('comes from the last shape of another, in fewer iterations', () => {
    const changes = { region: above(4.59), spacing: 1.002 };
    const [cold, warm] = [formed(changes), formed(changes, { warmStart: reference.state })];
    expect(greatestGap(cold, warm)).toBeLessThan(1e-3);
    expect(warm.convergence.iterations).toBeLessThan(cold.convergence.iterations);
  });
});

describe('the cutting pattern', () => {
  const { result, blocks } = reference;
  const [mat] = blocksOf(blocks, 'mat');

  it('has laths as long as the arcs that they cover', () => {
    for (const { nodes, length } of result.laths) {
      const chords = nodes
        .slice(1)
        .reduce((sum, id, k) => sum + distance(result.positions[id], result.positions[nodes[k]]), 0);
      // An arc of 1 m at a radius of 6.7 m is 0.1 % longer than its chord, and the laths stretch by less.
      expect(Math.abs(length / chords - 1)).toBeLessThan(2e-3);
      expect(Object.keys(result.reactions)).toEqual(expect.arrayContaining([nodes[0], nodes.at(-1)]));
    }
  });

  it('has each hole where the flat mat crosses, on a square grid', () => {
    const holes = [0, 1].map((direction) =>
      mat.laths
        .filter((lath) => lath.direction === direction)
        .flatMap(({ start, holes }) =>
          holes.map((along) => start.map((x, k) => (k === direction ? x + along : x).toFixed(6)).join()),
        )
        .sort(),
    );
    expect(holes[0]).toEqual(holes[1]);
    expect(holes[0]).toHaveLength(456);
    expect(holes[0]).toContain('-0.500000,0.500000');
  });

  it('is as symmetric as the dome, to a tenth of a millimetre', () => {
    const lengths = [0, 1].map((direction) =>
      mat.laths.filter((lath) => lath.direction === direction).map(({ length }) => length),
    );
    for (const other of [lengths[1], lengths[0].toReversed()]) {
      lengths[0].forEach((length, k) => expect(Math.abs(length - other[k])).toBeLessThan(1e-4));
    }
  });

  it('is cut on the plane', () => {
    for (const id of Object.keys(result.reactions)) expect(result.positions[id][2]).toBeCloseTo(4.582, 9);
  });
});

describe('closed forms', () => {
  it('bends a clamped barrel to M = EI/R, with σ = E h/2R', () => {
    const model = dome({
      surface: { type: 'implicit', f: 'x^2 + z^2 - 36' },
      region: [...above(1), ...withinBox(20, 2.2)],
      spacing: 0.5,
      boundary: 'clamped',
      originAt: 'node',
    });
    model.sections = [{ id: 'rod', shape: 'rectangle', b: 0.05, h: 0.035 }];
    const { result } = run(model);
    const bar = 'dome/0,0>A';
    expect(result.bendingRadii[bar] / 6).toBeCloseTo(1, 1.7);
    expect(result.stresses[bar] / ((1e10 * 0.035) / 12)).toBeCloseTo(1, 1.7);
    // The lath curves down from its z axis, which is a positive turn about y.
    expect(result.memberForces[bar].start[4] / ((1e10 * 0.05 * 0.035 ** 3) / 12 / 6)).toBeCloseTo(1, 1.7);
  });

  it('leaves a flat mat flat, and anchors joints that lie on the edge', () => {
    const result = formed({ surface: { type: 'height', z: '2' }, region: withinBox(4, 3), originAt: 'node' });
    expect(Object.keys(result.positions)).toHaveLength(9 * 7);
    expect(Object.keys(result.reactions)).toHaveLength(9 * 7 - 7 * 5);
    expect(distance(result.positions['dome/3,-2'], [3, -2, 2])).toBeLessThan(1e-9);
    expect(result.laths.map(({ length }) => length)).toEqual([...Array(7).fill(8), ...Array(9).fill(6)]);
  });
});

describe('with default settings', () => {
  it.each([
    ['a saddle', { surface: { type: 'height', z: 'x^2/25 - y^2/30' }, region: withinBox(8, 8) }],
    [
      'a skew saddle',
      { surface: { type: 'height', z: 'x*y/10' }, region: withinBox(7, 7), origin: [1, 2], angle: 0.3 },
    ],
    ['an ellipsoid', { surface: { type: 'ellipsoid', radii: [14, 9, 7] }, region: above(2) }],
    ['a hemisphere', { region: above(0), spacing: 1.5 }],
    ['half a dome', { region: [...above(4.582), { point: [0, 0, 0], normal: [1, 0, 0] }], originAt: 'node' }],
    ['a region beside the origin', { region: [...above(4.582), { point: [2, 0, 0], normal: [3, 0, 0] }] }],
    ['ball joints', { joint: 'spherical' }],
    [
      'the steep vault without a rectangular mat',
      {
        ...vault().gridShells[0],
        id: 'dome',
        material: 'timber',
        section: 'rod',
        mat: undefined,
        spacing: 2,
      },
    ],
  ])('%s comes to rest in balance', (_, changes) => {
    const result = formed(changes);
    expect(result.equilibrium.error).toBeLessThan(1e-4);
    expect(result.laths.length).toBeGreaterThan(20);
  });

  it('flat laths that roll over on ball joints are not taken for a fold', () => {
    const model = dome({
      surface: { type: 'height', z: '1.31*cos(x/2.5)*cos(y/3)' },
      region: withinBox(7.7, 7.8),
      origin: [1.16, -1.07],
      originAt: 'node',
      joint: 'spherical',
      spacing: 1.5,
    });
    model.sections = [{ id: 'rod', shape: 'rectangle', b: 0.08, h: 0.015 }];
    expect(run(model).result.message).toBeUndefined();
  });

  it('an off-centre, rotated grid keeps its origin and angle', () => {
    const { positions } = formed({ origin: [2, -1.3], angle: 0.5, originAt: 'node', boundary: 'clamped' });
    const [before, at, after] = ['dome/-1,0', 'dome/0,0', 'dome/1,0'].map((id) => positions[id]);
    expect(Math.hypot(at[0] - 2, at[1] + 1.3)).toBeLessThan(0.02);
    expect(Math.abs(Math.atan2(after[1] - before[1], after[0] - before[0]) - 0.5)).toBeLessThan(0.03);
  });
});

describe('springs', () => {
  const heldBy = (hold) => run(dome({ hold, spacing: 1.5 }));
  const gaps = ({ state }) =>
    slidJoints(state.last)
      .filter(({ at }) => at[2] > 4.582)
      .map(({ at }) => [at, Math.abs(Math.hypot(...at) - 11)]);
  const widest = (outcome, where = () => true) =>
    Math.max(
      ...gaps(outcome)
        .filter(([at]) => where(at))
        .map(([, gap]) => gap),
    );

  it.each([0.002, 0.1])('let the mat leave the surface by a clearance of %f m, and no more', (clearance) => {
    const gap = widest(heldBy({ type: 'springs', clearance }));
    expect(gap).toBeLessThanOrEqual(clearance * 1.001);
    expect(gap).toBeGreaterThan(0.95 * clearance);
  });

  it('hold it closer where they are stiffer', () => {
    const outcome = heldBy({ type: 'springs', clearance: 0.05, variation: 'exp(x/4)' });
    expect(widest(outcome, ([x]) => x > 5)).toBeLessThan(widest(outcome, ([x]) => x < -5) / 2);
  });
});

describe('refuses', () => {
  const narrow = {
    ...vault().gridShells[0],
    id: 'dome',
    material: 'timber',
    section: 'rod',
    mat: { width: 15, length: 55 },
  };
  it.each([
    ['an empty region', { region: above(12) }, /region is empty.*Move its planes/],
    [
      'planes that exclude each other',
      { region: [...above(8), { point: [0, 0, 7], normal: [0, 0, -1] }] },
      /region is empty/,
    ],
    [
      'a surface that is too deep',
      { region: above(-9) },
      /net folds near .* too deep for one mat. Cut it higher/,
    ],
    ['a whole sphere', { region: [] }, /net folds/],
    [
      'a region that does not close',
      { surface: { type: 'height', z: '5 - x^2/20' }, region: above(0) },
      /add planes/,
    ],
    ['a spacing in millimetres', { spacing: 0.001 }, /limit of 60000 joints.*Increase the spacing/],
    ['a spacing wider than the dome', { spacing: 30 }, /spacing/],
    ['an origin off the surface', { origin: [20, 0] }, /No surface lies over the origin/],
    ['a mesh that ends in the region', { surface: sphereMesh(10, 0.3) }, /surface ends/],
    ['a mat that is too narrow', narrow, /too narrow for the 27.3 m arc/],
    [
      'springs without stiffness',
      { hold: { type: 'springs', clearance: 0.1, variation: 'x' } },
      /must be positive/,
    ],
  ])('%s', (_, changes, message) => {
    const { result, state } = run(dome(changes));
    expect(result).toMatchObject({ status: 'failed', message: expect.stringMatching(message) });
    expect([result.positions, state]).toEqual([undefined, undefined]);
  });
});

it('streams its stages with moving shapes, and can be cancelled', () => {
  const stages = new Map();
  let fraction = 0;
  const onProgress = (progress) => {
    expect(progress.fraction).toBeGreaterThanOrEqual(fraction);
    fraction = progress.fraction;
    stages.set(progress.stage, progress.shape().bars.length / 2);
    if (fraction > 0.8) throw new Cancelled();
  };
  expect(() => run(dome(), { onProgress })).toThrow(Cancelled);
  expect([...stages.keys()]).toEqual(['Sliding on the surface', 'Cut and released']);
  expect(stages.get('Cut and released')).toBe(964);
});
