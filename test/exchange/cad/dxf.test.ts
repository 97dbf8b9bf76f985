import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { addScaled, distance, dot, subtract } from '../../../src-shared/geometry/vector.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { blocksOf } from '../../../src-shared/results/blocks.ts';
import { runAnalysis } from '../../../src-main/engine/analyses/run.ts';
import { Refusal } from '../../../src-main/errors.ts';
import { exported, planExport } from '../../../src-main/exchange/exporting.ts';
import { dome } from '../../../src-main/verification/gridshell/models.ts';
import { cantilever, tipDeflection } from '../../scratch.ts';
import { dxf, ezdxf, lengthOf, line, PORTAL, read, segmentsOf } from './files.ts';

const folder = mkdtempSync(join(tmpdir(), 'withy-test-'));
afterAll(() => rmSync(folder, { recursive: true }));
const strokes = ezdxf('write', folder);
const bytesOf = (name) => readFileSync(join(folder, `${name}.dxf`));

const gapTo = (segments, point) =>
  segments.reduce((least, [a, b]) => {
    const along = subtract(b, a);
    const share = Math.min(1, Math.max(0, dot(subtract(point, a), along) / dot(along, along) || 0));
    return Math.min(least, distance(point, addScaled(a, along, share)));
  }, Infinity);

describe('reading', () => {
  test('a drawing in millimetres becomes one connected frame in metres', async () => {
    const { document, skipped } = await read('portal.DXF', PORTAL);
    expect(document.nodes.map(({ at }) => at)).toEqual([
      [0, 0, 0],
      [0, 0, 3],
      [6, 0, 3],
      [6, 0, 0],
    ]);
    expect(document.members.map(({ nodes }) => nodes.join())).toEqual(['1,2', '2,3', '3,4']);
    expect(document.groups).toEqual([
      { id: 'Posts', members: ['m1'] },
      { id: 'Beams', members: ['m2', 'm3'] },
    ]);
    expect(skipped).toEqual(['1 text.', '1 duplicate line.']);
    expect((await read('a.dxf', PORTAL, { tolerance: 1e-4 })).model.nodes).toHaveLength(5);
  });

  test('the unit and the up axis can be chosen, and a guess is told', async () => {
    const flat = dxf(line([0, 0], [1200, 2400]), { units: 0 });
    const guessed = await read('a.dxf', flat);
    expect(guessed.model.nodes[1].at).toEqual([1.2, 2.4, 0]);
    expect(guessed.assumed.join()).toMatch(/names no unit.* mm.*read as a plan/);
    expect((await read('a.dxf', flat, { lengthUnit: 'in', up: 'y' })).model.nodes[1].at).toEqual([
      30.48, 0, 60.96,
    ]);
  });

  test.each(Object.keys(strokes))('%s run where ezdxf says, in text and binary', async (name) => {
    const expected = strokes[name].flatMap((points) => points.slice(1).map((point, i) => [points[i], point]));
    const { model } = await read('a.dxf', bytesOf(name));
    expect(Math.max(...model.nodes.map(({ at }) => gapTo(expected, at)))).toBeLessThan(2e-4);
    // A chord of 10° is shorter than its arc by 0.13 %.
    const share = lengthOf(segmentsOf(model)) / lengthOf(expected);
    expect(share).toBeGreaterThan(0.997);
    expect(share).toBeLessThan(1.0001);
    expect((await read('a.dxf', bytesOf(`${name}-binary`))).model).toEqual(model);
  });

  test('a circle closes, in as many members as are asked for', async () => {
    const { model } = await read('a.dxf', dxf('0 CIRCLE 10 0 20 0 40 1000'), { arcAngle: Math.PI / 3 });
    expect([model.nodes.length, model.members.length]).toEqual([6, 6]);
    expect(lengthOf(segmentsOf(model))).toBeCloseTo(6, 9);
  });

  test('a closed spline through points of a circle keeps to the circle', async () => {
    const points = [...Array(12).keys()].map(
      (k) => `11 ${Math.cos((k * Math.PI) / 6)} 21 ${Math.sin((k * Math.PI) / 6)}`,
    );
    const { model } = await read('a.dxf', dxf(`0 SPLINE 70 1 ${points.join(' ')}`, { units: 6 }));
    expect(model.members).toHaveLength(model.nodes.length);
    for (const { at } of model.nodes) expect(Math.hypot(...at)).toBeCloseTo(1, 3);
  });

  test.each(['R12-asc', 'R12-bin', 'R2000-asc', 'R2018-asc'])('layers become groups in %s', async (form) => {
    const { model, skipped } = await read('a.dxf', bytesOf(`layers-${form}`));
    expect(model.groups.map(({ id, members }) => [id, members])).toEqual([
      ['Posts', ['m1']],
      ['Балки', ['m2']],
    ]);
    expect(skipped.join()).toMatch(/"Frozen", which is hidden.*"Off", which is hidden/);
    const chosen = await read('a.dxf', bytesOf(`layers-${form}`), { layers: ['off'] });
    expect(segmentsOf(chosen.model)).toEqual([
      [
        [0, 5, 0],
        [1, 5, 0],
      ],
    ]);
  });

  test('faces of every kind become a surface', async () => {
    const { surface } = (await read('a.dxf', bytesOf('faces'))).model.gridShells[0];
    expect(surface.faces.map((face) => face.length)).toEqual([3, 4, 4, 4, 4, 3]);
    expect(surface.vertices).toHaveLength(3 + 4 + 6 + 5);
  });

  test('lines join the model that is there, under free ids', async () => {
    const drawing = dxf(line([0, 0, 0], [2000.4, 0, 0]) + line([2000.4, 0, 0], [2000, 1000, 0]));
    const { model, skipped } = await read('a.dxf', drawing, {}, { ...cantilever(), plane: 'xz' });
    expect(model.members.map(({ nodes }) => nodes.join())).toEqual(['root,tip', 'tip,3']);
    expect(skipped.join()).toMatch(/members already/);
    expect(model.plane).toBeUndefined();
  });

  test('lines are split where they touch, if that is asked for', async () => {
    const tee = dxf(line([0, 0], [2000, 0], 'Beam') + line([1000, 0], [1000, 1000]));
    const { model } = await read('a.dxf', tee, { splitCrossings: true });
    expect([model.nodes.length, model.members.length, model.groups[0].members.length]).toEqual([4, 3, 2]);
  });

  const nest = (depth, copies) =>
    [...Array(depth).keys()]
      .map((k) => `0 BLOCK 2 B${k} ${k + 1 < depth ? `0 INSERT 2 B${k + 1} `.repeat(copies) : ''} 0 ENDBLK`)
      .join(' ');
  test.each([
    [/contains itself/, dxf('0 INSERT 2 A', { blocks: '0 BLOCK 2 A 0 INSERT 2 a 0 ENDBLK' })],
    [/nested more than 32/, dxf('0 INSERT 2 B0', { blocks: nest(40, 1) })],
    [/limit of 1,000,000 objects/, dxf('0 INSERT 2 B0 70 30000 71 30000', { blocks: nest(1, 1) })],
    [/expanded, it has more than the limit/, dxf('0 INSERT 2 B0', { blocks: nest(30, 9) })],
    [/limit of 200,000 members/, dxf(`0 LWPOLYLINE ${'10 0 20 0 42 99 10 9 20 0 42 99 '.repeat(3000)}`)],
    [/line 22: There is no block "A"/, dxf('0 INSERT 2 A')],
    [/line 26: .*"1,5".*decimal mark/, dxf('0 LINE 8 0 10 1,5')],
    [/LINE lacks a point/, dxf('0 LINE 10 0 20 0')],
    [/do not fit its degree/, dxf('0 SPLINE 71 3 40 0 10 0 20 0')],
    [/no lines, curves or faces.*\n.*1 text/, dxf('0 TEXT 1 a')],
    [/not a DXF file/, '{ "format": "withy" }'],
    [/DWG/, 'AC1032\0\0\0'],
    [/is empty/, ''],
  ])('refuses with %s', (cause, text) => expect(read('a.dxf', text)).rejects.toThrow(cause));

  test('a file that is cut off anywhere is refused', async () => {
    for (const whole of [Buffer.from(PORTAL.trimEnd()), bytesOf('layers-R12-bin')])
      for (let size = whole.length - 1; size > 0; size -= Math.ceil(whole.length / 150))
        await expect(read('a.dxf', whole.subarray(0, size))).rejects.toThrow(Refusal);
  });
});

describe('writing', () => {
  async function written(name, document, choice = {}, outcomes = new Map()) {
    const model = resolveModel(document);
    const { content } = await exported(
      planExport('a.dxf', choice, model),
      { name, document, model, units: 'metric' },
      outcomes,
    );
    writeFileSync(join(folder, `${name}.dxf`), content);
    return content;
  }

  test.each(['mm', 'm', 'ft'])('a frame makes the round trip in %s', async (lengthUnit) => {
    const { document } = await read('a.dxf', PORTAL);
    expect((await read('a.dxf', await written('trip', document, { lengthUnit }))).document).toEqual(document);
  });

  test('a surface makes the round trip', async () => {
    const { document } = await read('a.dxf', bytesOf('faces'));
    expect((await read('a.dxf', await written('trip', document))).document).toEqual(document);
  });

  test('the shape of a linear analysis is the deflected one', async () => {
    const outcomes = new Map([['L', runAnalysis(resolveModel(cantilever()), 'L')]]);
    const { model } = await read('a.dxf', await written('bent', cantilever(), { analysis: 'L' }, outcomes));
    expect(model.nodes.at(-1).at[2]).toBeCloseTo(tipDeflection(), 8);
  });

  test('each layer of laths has a layer of the drawing, with its holes', async () => {
    const lath = { direction: 1, start: [0, 0], end: [0, 3], length: 3, holes: [1, 2] };
    const laths = [
      { ...lath, id: 'B1.2', layer: 2 },
      {
        ...lath,
        id: 'B1.4',
        layer: 4,
        slots: [
          [0.98, 1],
          [2, 2],
        ],
        splices: [1.5],
      },
    ];
    const blocks = [{ kind: 'mat', title: 'Mat', spacing: 1, lathWidth: 0.05, laths }];
    const outcomes = new Map([['form', { result: { status: 'ok', warnings: [] }, blocks }]]);
    const content = await written('layers', dome(), { subject: 'mat' }, outcomes);
    const on = async (layer) =>
      segmentsOf((await read('a.dxf', content, { layers: [`Laths B layer ${layer}`] })).model);
    for (const layer of ['2', '4'])
      expect(await on(layer)).toEqual([
        [
          [0, 0, 0],
          [0, 3, 0],
        ],
      ]);
    expect(await on('4 slots')).toEqual([
      [
        [0, 0.98, 0],
        [0, 1, 0],
      ],
    ]);
    expect(await on('4 splices')).toEqual([
      [
        [0.025, 1.5, 0],
        [-0.025, 1.5, 0],
      ],
    ]);
    expect((await on('2 holes')).map(([[, y]]) => y)).toEqual([1, 2]);
  });

  test('ezdxf finds no fault in the model, the formed shell or the flat mat, and measures them', async () => {
    const odd = '<script>\n0\nEOF';
    const frame = { ...cantilever(), groups: [{ id: `${odd} Балки`, members: ['m'] }] };
    const shell = dome({ spacing: 2 });
    const outcome = runAnalysis(resolveModel(shell), 'form');
    const outcomes = new Map([['form', outcome]]);
    await written('frame', frame);
    await written('surface', shell);
    const formed = await written('formed', shell, { analysis: 'form' }, outcomes);
    await written('mat', shell, { subject: 'mat', lengthUnit: 'mm' }, outcomes);
    const audits = ezdxf(
      'audit',
      ...['frame', 'surface', 'formed', 'mat'].map((name) => join(folder, `${name}.dxf`)),
    );
    expect(audits.map(({ faults, units }) => [faults, units])).toEqual([
      [[], 6],
      [[], 6],
      [[], 6],
      [[], 4],
    ]);
    expect(audits[0].lengths).toEqual({ '_script__0_EOF Балки': 2 });

    const { laths } = blocksOf(outcome.blocks, 'mat')[0];
    const timber = laths.reduce((sum, lath) => sum + (lath.direction === 0 ? lath.length : 0), 0);
    expect(audits[3].lengths['Laths A']).toBeCloseTo(1000 * timber, 3);
    expect(audits[3].texts).toEqual(laths.map(({ id }) => id));
    expect(audits[2].lengths['dome laths A'] / timber).toBeCloseTo(1, 2);
    const { nodes } = (await read('a.dxf', formed)).model;
    for (const joint of Object.values(outcome.result.positions))
      expect(Math.min(...nodes.map(({ at }) => distance(at, joint)))).toBeLessThan(1e-6);
  });
});
