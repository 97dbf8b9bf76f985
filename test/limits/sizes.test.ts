import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { finiteFailure, finiteSolution } from '../../src-main/engine/analyses/finite.ts';
import { AnalysisFailure } from '../../src-main/engine/analyses/context.ts';
import { runAnalysis } from '../../src-main/engine/analyses/run.ts';
import { parseJson } from '../../src-main/exchange/json.ts';
import { compileFormula } from '../../src-shared/formula/formula.ts';
import { PointGrid } from '../../src-shared/geometry/pointGrid.ts';
import { surveyJson } from '../../src-shared/jsonSurvey.ts';
import { LIMITS, LIST_LIMITS } from '../../src-shared/limits.ts';
import { checkModel } from '../../src-shared/model/check.ts';
import { modelSchema } from '../../src-shared/model/model.ts';
import { reviseModel } from '../../src-shared/model/revise.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { modelIn, withPart } from '../exchange/damage.ts';
import { example, written } from '../exchange/writing.ts';

const empty = { format: 'withy', version: 1 } as const;
const many = <Item>(length: number, item: (i: number) => Item) => Array.from({ length }, (_, i) => item(i));

it('states every limit in the manual', () => {
  const page = readFileSync('docs/limits.md', 'utf8');
  for (const limit of [...Object.values(LIMITS), ...LIST_LIMITS.values()])
    expect(page).toContain(String(limit).includes('e') ? String(limit) : limit.toLocaleString('en'));
});

describe('a model past a limit', () => {
  const row = many(1000, () => 0);
  it.each([
    [{ nodes: new Array(500_001) }, 'nodes: Has more than the limit of 500,000 items.'],
    [{ analyses: new Array(1001) }, 'analyses: Has more than the limit of 1,000 items.'],
    [{ nodes: many(5001, () => row) }, 'more than the limit of 5,000,000 values'],
    [{ nodes: [{ id: 'a', at: [0, 1e300, 0] }] }, 'nodes[0] ("a").at[1]: 1e+300 is beyond ±1e+30'],
    [{ materials: [{ id: 'a', E: 1e-300 }] }, '.E: Is below 1e-40'],
    [{ nodes: [{ id: 'a'.repeat(1001), at: [0, 0, 0] }] }, 'limit of 1,000 characters'],
    [{ title: JSON.parse('['.repeat(99) + ']'.repeat(99)) }, 'limit of 64 deep'],
    [{ parameters: Object.fromEntries(many(1001, (i) => [`p${i}`, 1])) }, 'limit of 1,000 keys'],
    [{ groups: [{ id: 'g', nodes: many(300_000, () => 0) }] }, 'and at least 990 more'],
    [{ groups: [{ id: 'g', nodes: many(3000, () => 'gone') }] }, 'and at least 990 more'],
  ])('is refused when it is read, and as an edit: %#', (change, message) => {
    expect(() => resolveModel({ ...empty, ...change })).toThrow(message);
    const before = { document: empty, model: resolveModel(empty) };
    expect(() => reviseModel({ ...empty, ...change }, before)).toThrow(message);
  });

  it.each(['modal', 'nonlinear'])('fails before %s divides its members too finely', (type) => {
    const portal = example('portal.json');
    const members = many(501, (i) => ({ ...portal.members![0], id: `${i}`, nodes: [`${i}`, `${i + 1}`] }));
    const model = resolveModel({
      ...empty,
      materials: portal.materials,
      sections: portal.sections,
      nodes: many(502, (i) => ({ id: `${i}`, at: [i, 0, 0] })),
      members: members.map((member) => ({ ...member, divisions: 1000 })),
      supports: [{ node: '0', fixed: ['ux', 'uy', 'uz', 'rx', 'ry', 'rz'] }],
      analyses: [{ id: 'a', type }],
    });
    expect(runAnalysis(model, 'a').result.message).toContain('limit of 500,000 elements');
  });
});

describe('a file past a limit', () => {
  it('counts the values of JSON without building them', () => {
    expect(surveyJson('{"a": [1, [ ], {}], "b,[\\"": "{:,"}')).toEqual({ values: 6, keys: 2 });
    expect(surveyJson(`{"nodes": [${'0,'.repeat(499_999)}0]}`).past).toBeUndefined();
    expect(surveyJson(`{"nodes": [${'0,'.repeat(500_000)}0]}`).past?.cause).toContain('500,000 items');
    expect(() => parseJson(Buffer.from(`[${'0,'.repeat(5e6)}0]`), 'a.json')).toThrow('5,000,000 values');
    expect(() => parseJson(new Uint8Array(1e8 + 1), 'a.json')).toThrow('limit of 100 MB');
  });

  it.each([
    ['a.obj', '\n', 12e6, '12,000,000 lines'],
    ['a.csv', '\n', 2 ** 20, '1,048,576 rows'],
    ['a.csv', 'a,1,2,3\n', 500_010, '500,000 nodes'],
    ['a.csv', ',', 16_384, '16,384 columns'],
    ['a.csv', ',', 5e6, '5,000,000 cells'],
  ])('%s: %#', async (name, mark, count, message) => {
    await expect(modelIn(name, Buffer.from(`id,x,y,z\n${mark.repeat(count + 1)}x`))).rejects.toThrow(message);
  });

  it.each([
    ['<row><c r="XFD1"><v>1</v></c></row>'.repeat(400), '5,000,000 cells'],
    ['<a>'.repeat(100), '64 deep'],
  ])('a workbook: %#', async (rows, message) => {
    const { bytes } = await written('a.xlsx', { ...empty, nodes: [{ id: 'a', at: [0, 0, 0] }] });
    const sheet = (paths: string[]) => paths.find((path) => /sheet\d/.test(path))!;
    const changed = withPart(bytes, sheet, (text) => text.replace('<sheetData>', `<sheetData>${rows}`));
    await expect(modelIn('a.xlsx', changed)).rejects.toThrow(message);
  });
});

it('holds a formula to its limits, and to finite constants', () => {
  const nested = (depth: number) => `${'('.repeat(depth)}x${')'.repeat(depth)}`;
  expect(compileFormula(nested(100), ['x']).value([2])).toBe(2);
  expect(() => compileFormula(nested(101), ['x'])).toThrow('at most 100 deep');
  expect(compileFormula(`${'-'.repeat(1998)}x`, ['x']).value([2])).toBe(2);
  expect(compileFormula(`x${'^1'.repeat(999)}`, ['x']).value([2])).toBe(2);
  for (const text of ['x + 1/0', 'sqrt(-1) * x', '1e999'])
    expect(() => compileFormula(text, ['x'])).toThrow('no finite value');
});

it('finds points that lie too far out for their cubes to be counted', () => {
  const grid = new PointGrid<string>(0.01);
  grid.add([1e20, 0, 0], 'far');
  expect(grid.near([1e20, 0, 0], 0.001)).toContain('far');
});

it('lets no NaN or infinity leave the engine', () => {
  const values = { displacements: { tip: [0, NaN] } };
  expect(() => finiteSolution({ values, blocks: [] })).toThrow('"displacements.tip" has no finite value');
  expect(finiteFailure(new AnalysisFailure('It falls.', { values })).evidence).toEqual({});
});

it('gives a large model the defaults that a small one gets', () => {
  const portal = example('portal.json');
  const loads = many(40_000, () => ({ type: 'nodal', node: portal.nodes![0].id, force: [0, 0, 1] }));
  const large = { ...portal, loadCases: [...portal.loadCases!, { id: 'many', loads }] };
  expect(JSON.stringify(resolveModel(large)) === JSON.stringify(modelSchema.parse(large))).toBe(true);
});

it('warns of what a bar cannot use', () => {
  const nodes = many(2, (i) => ({ id: `${i}`, at: [i, 0, 0] }));
  const idle = { shear: true, releases: { end: ['ry'] }, springs: { start: { ux: 1e6, rz: 1e3 } } };
  const warned = (kind: string) =>
    checkModel(resolveModel({ ...empty, nodes, members: [{ id: 'a', nodes: ['0', '1'], kind, ...idle }] }))
      .filter((warning) => warning.kind === 'idleKey')
      .map(({ message }) => message);
  expect([warned('beam'), warned('truss')]).toEqual([
    [],
    [expect.stringMatching(/shear deformation, end springs in rz\./)],
  ]);
});

it('warns of a spring that a fixed direction leaves idle', () => {
  const supports = [{ node: 'a', fixed: ['ux', 'uz'], springs: { uy: 1e6, uz: 1e6 } }];
  const model = resolveModel({ ...empty, nodes: [{ id: 'a', at: [0, 0, 0] }], supports });
  expect(checkModel(model).map(({ message }) => message)).toEqual([
    'The support of node "a" is fixed in uz, so its spring there does nothing. Free the direction to use the spring.',
  ]);
});
