import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { composeReport } from '../../src-main/report/compose.ts';
import { renderReport } from '../../src-main/report/report.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { discMat, fieldOf, portalDocument, portalShape } from '../drawing/samples.ts';

const figures = (value, more = {}) => ({
  kind: 'figures',
  title: 'Summary',
  figures: [{ label: 'Greatest stress', value, quantity: 'stress', at: 'beam', picks: 'bar' }],
  ...more,
});

function inputOf(blocks, result = {}, changes = {}) {
  const outcome = { result: { status: 'ok', warnings: [], seconds: 1, ...result }, blocks };
  const model = resolveModel({ ...portalDocument, ...changes });
  return { model, name: 'portal', version: '1.2.3', outcomes: new Map([['Static', outcome]]) } as never;
}

const partsOf = (input) => composeReport(input, new Date()).parts;
const tableOf = (input, title) =>
  partsOf(input).find((part) => part.kind === 'table' && part.title === title);
const htmlOf = async (input) => new TextDecoder().decode(await renderReport(input, 'html'));

test('inputs carry the labels and units of their schemas, and are not rounded', () => {
  const input = inputOf([], {}, { materials: [{ id: 'steel', E: 210_123.5e6 }] });
  expect(tableOf(input, 'Materials')).toMatchObject({
    headings: ['Id', 'Elastic modulus E [MPa]'],
    rows: [['steel', '210123.5']],
  });
  expect(tableOf(input, 'Sections')).toMatchObject({
    rows: [expect.arrayContaining(['Rectangle', '100', '300'])],
  });
  expect(JSON.stringify(tableOf(input, 'Load cases'))).toContain('At start 0, 0, -2.5 kN/m');
  expect(JSON.stringify(tableOf(input, 'Supports'))).toContain('ux 1000 kN/m');
});

test('long lists and meshes are counted', async () => {
  const nodes = [
    ...portalDocument.nodes,
    ...Array.from({ length: 996 }, (_, i) => ({ id: `n${i}`, at: [i, 0, 9] })),
  ];
  const surface = { type: 'mesh', vertices: nodes.map(({ at }) => at), faces: [[0, 1, 2]] };
  const gridShells = [{ id: 'roof', material: 'steel', section: 'flat', surface, spacing: 1 }];
  const html = await htmlOf(inputOf([], {}, { nodes, gridShells, plane: undefined }));
  expect(html).toContain('first 200 of 1000 nodes');
  expect(html).toContain('Vertices 1000 entries');
  expect(html).not.toContain('n995');
});

test('a failed analysis shows its message, and none of its numbers', async () => {
  const blocks = [figures(12.34e6), portalShape(), fieldOf([0, 0, 0, 0, 0, 12.34e6]), discMat(3, 1)];
  expect(await htmlOf(inputOf(blocks))).toMatch(/12\.34 MPa.*Lath list/s);
  const html = await htmlOf(
    inputOf(blocks, { status: 'failed', message: 'A mechanism at c.', warnings: ['Odd E.'] }),
  );
  expect(html).toMatch(/Failed.*Odd E\..*A mechanism at c\./s);
  expect(html).not.toMatch(/12\.34 MPa|>12\.34<|Lath list/);
});

test('an analysis without a result says so', async () => {
  expect(await htmlOf({ ...(inputOf([]) as object), outcomes: new Map() })).toContain('Not run');
});

test('blocks are grouped by case, and each case colours the shape that they share', async () => {
  const field = (title) => fieldOf([1, 2, 3, 4, 5, 6], { title: `Stress in ${title}`, case: title });
  const blocks = [
    portalShape(),
    figures(1e6, { case: 'G' }),
    figures(2e6, { case: 'W' }),
    field('W'),
    field('G'),
  ];
  expect(await htmlOf(inputOf(blocks))).toMatch(
    /Static: G.*1\.000 MPa.*Stress in G.*Static: W.*2\.000 MPa.*Stress in W/s,
  );
});

test('the lath list is whole, with every hole', () => {
  const mat = discMat(15, 0.1);
  const list = partsOf(inputOf([mat])).at(-1);
  const listed = list.rows.flatMap(([ids, , , , holes]) =>
    ids.split(', ').map((id) => [id, holes.split(',').map(Number)]),
  );
  expect(listed).toHaveLength(600);
  const holesOf = new Map<string, number[]>(listed);
  const misplaced = ({ id, holes }) =>
    holes.some((hole, i) => !(Math.abs(holesOf.get(id)[i] - hole) <= 5e-4));
  expect(mat.laths.filter(misplaced)).toEqual([]);
  // By symmetry, the laths of a disc come in fours.
  expect(new Set(list.rows.map(([, number]) => number))).toEqual(new Set(['4']));
});

const NASTY = '<script>"&\u0001</text><image href="x.png"/>';
const nastyInput = () => {
  const mat = discMat(3, 1);
  mat.laths[0].id = NASTY;
  const blocks = [figures(NASTY), portalShape(), fieldOf([1, 2, 3, 4, 5, 6], { title: NASTY }), mat];
  return inputOf(blocks, { warnings: [NASTY] }, { title: `Θόλος Купол ${NASTY}`, description: NASTY });
};

test('HTML escapes all text, and refers to nothing outside itself', async () => {
  const html = await htmlOf(nastyInput());
  expect(html).toContain('Θόλος Купол &#60;script&#62;');
  expect(html).not.toMatch(/<script|<image|<link|<img|url\(/);
});

test('a PDF embeds its font, draws no bitmap, and turns one page for the mat', async () => {
  const pdf = Buffer.from(await renderReport(nastyInput(), 'pdf')).toString('latin1');
  expect(pdf).toMatch(/^%PDF-.*\/FontFile2/s);
  expect(pdf).not.toContain('/Subtype /Image');
  expect(pdf.match(/MediaBox \[0 0 841/g)).toHaveLength(1);
});

test.skipIf(spawnSync('pdftotext', ['-v']).error)('Poppler reads the text of a PDF back', async () => {
  const input = await renderReport(nastyInput(), 'pdf');
  const text = spawnSync('pdftotext', ['-', '-'], { input, encoding: 'utf8' }).stdout;
  // The chord at 0.5 m from the centre of a 3 m disc is 2√8.75 m long.
  for (const part of ['Θόλος Купол', 'Withy 1.2.3', 'Page 1 of', 'A3 · 5.916', '0.458, 1.458'])
    expect(text).toContain(part);
});
