import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readTables } from '../../src-main/exchange/tables/read.ts';
import { readWorkbook } from '../../src-main/exchange/tables/readWorkbook.ts';
import { readRecord } from '../../src-main/exchange/tables/record.ts';
import { writeWorkbook } from '../../src-main/exchange/tables/writeWorkbook.ts';
import { emptyDocument, type ModelDocument } from '../../src-shared/model/model.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { randomFrame } from '../engine/frame/randomFrame.ts';
import { example, read, written } from './writing.ts';

const CLEAN = 'id,x,y,z\nTräger 1,0,-2.25,0\n2,1234.5,0,3.125\n';
const NODES = [
  { id: 'Träger 1', at: [0, -2.25, 0] },
  { id: '2', at: [1234.5, 0, 3.125] },
];

describe('a CSV file', () => {
  test.each([
    ['a byte-order mark', `\uFEFF${CLEAN}`],
    ['UTF-16 without a mark', Buffer.from(`Узлы\n${CLEAN}`.replaceAll(',', '\t'), 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(CLEAN.replaceAll('\n', '\r\n'), 'latin1')],
    ['a sep= line', 'sep=;\r\nid;x;y;z\r\nTräger 1;0;-2,25;0\r\n2;1.234,5;0;3,125'],
    ['thousands', 'id,x,y,z\nTräger 1,0,−2.25,0\n2,"1,234.5",0,3.125\n'],
    ['odd spaces', ' Z ;ID;X;Y;\r0;Tra\u0308ger\u00a01 ;0;-2,25;\r;;;;\r\r3,125; 2;1\u202f234,5;0;\r'],
    [
      'a title and units',
      'Roof, north; rev. 2\n\nNode,X (mm),y [cm],z_mm\nTräger 1,0,-225,0\n2,1234500,0,3125\n',
    ],
    [
      'a row of units and a total',
      'id,x,y,z\n-,mm,[m],m\nTräger 1,0,-2.25,0\n2,1234500,0,3.125\nTotal,1,2,3\n',
    ],
  ])('with %s gives the clean model', (_, content) => {
    expect(read('points.csv', content).document.nodes).toEqual(NODES);
  });

  test.each([
    ['id;x;y;z\n1;1.500;0;0\n', 'row 2, column "x": "1.500" could mean two things'],
    [
      'id\tx\ty\tz\n1\t1,5\t0\t0\n2\t2.5\t0\t0\n',
      'row 3, column "x": "2.5" and "1,5" have different decimal marks',
    ],
    ['id,x,y,z\n1,1,5,0,0\n', 'row 2: Cell 5, "0", has no heading'],
    ['id,x,y,z\n1,0,,0\n', 'row 2, column "y": The cell is empty'],
    ['id,x,y,z\n1,0,0,0\n2,4,0', 'row 3: The file ends in the middle'],
    ['id,x,y,z\n1,=A1,0,0\n', 'is a formula'],
    ['id,x,y\n1,0,0\n', 'needs the column "z"'],
    ['id,x [kN],y,z\n1,0,0,0\n', 'row 1, column "x [kN]": kN is the wrong kind of unit'],
    ['Coordinates in mm\nid,x,y,z\n1,0,0,0\n', 'row 1: This speaks of mm'],
    ['id,x,y,z\n1,0,0,0\n\n1,1,0,0\n', 'row 4: The id "1" is in row 2 already'],
    ['id,start,end,sectoin\nm,1,2,a\n', 'Did you mean "section"?'],
    ['id,shape,b [mm],h [mm]\na,rectangle,50,-3\n', 'row 2, column "h [mm]": Must be greater than 0'],
    ['id,shape,b,h,d\na,circle,0.1,,0.1\n', 'row 2, column "b": "circle" has no such key'],
    ['id,x,y,z\n', 'no rows under them'],
    ['%PDF-1.4\n1 0 obj\n', 'No row has the headings'],
    [
      Buffer.from('id,x,y,z\n\xbd\xda\xb5\xe3,0,0,0\n', 'latin1'),
      'line 2, column 1: This is not Unicode text',
    ],
  ])('refusal %# names the place and the cause', (content, message) => {
    expect(() => read('table.csv', content)).toThrow(message);
  });

  test('says which decimal mark it took where no number shows it', () => {
    expect(read('n.tsv', 'id\tx\ty\tz\n1\t6.000\t0\t0\n').notes).toContain(
      'In "6.000" and its like, "." is the decimal mark',
    );
  });

  test('in another code page is read by its words, or as the user says', () => {
    const bytes = (id: string) => Buffer.from(`id,x,y,z\n${id},0,0,0\n`, 'latin1');
    const { document, notes } = read('n.csv', bytes('\xce\xef\xee\xf0\xe0'));
    expect([document.nodes[0].id, notes]).toEqual(['Опора', expect.stringContaining('windows-1251')]);
    expect(() => read('n.csv', bytes('S\xb3up'))).toThrow('code page is in doubt');
    expect(read('n.csv', bytes('S\xb3up'), { encoding: 'windows-1250' }).document.nodes[0].id).toBe('Słup');
  });

  test('follows the keys of the model, and joins the others', () => {
    const texts = [
      'id,start,end,Kind,releases.end,remark\n1.0,1.0,2.0,Truss bar,RY rz,old\n',
      'Load case;type;node;force.z [kN]\nQ;nodal;2;-1,5\n',
      'id,factors.Q\nULS,1.5\n',
      'node,fixed,springs.uz [kN/m]\n1,"ux, uy",20\n',
    ];
    const { document, notes } = readTables(
      texts.map((text, i) => ({ name: `${i}.csv`, bytes: Buffer.from(text) })),
    );
    expect(document).toEqual({
      ...emptyDocument(),
      members: [{ id: '1', nodes: ['1', '2'], kind: 'truss', releases: { end: ['ry', 'rz'] } }],
      loadCases: [{ id: 'Q', loads: [{ type: 'nodal', node: '2', force: [0, 0, -1500] }] }],
      combinations: [{ id: 'ULS', factors: { Q: 1.5 } }],
      supports: [{ node: '1', fixed: ['ux', 'uy'], springs: { uz: 2e4 } }],
    });
    expect(notes).toEqual([{ kind: 'skipped', text: expect.stringContaining('"remark"') }]);
  });
});

describe('a workbook', () => {
  const plain = writeWorkbook([
    {
      title: 'Sheet1',
      rows: [
        ['id', 'x', 'y', 'z'],
        [7, 11, 0, 0],
      ],
    },
  ]);
  /** With another cell in place of x, and a second style that is a date. */
  function withCell(cell: string) {
    const parts = unzipSync(plain);
    const edit = (path: string, old: string, text: string) =>
      (parts[path] = strToU8(strFromU8(parts[path]).replace(old, text)));
    edit('xl/worksheets/sheet1.xml', '<c r="B2"><v>11</v></c>', cell);
    edit('xl/styles.xml', '</cellXfs>', '<xf numFmtId="16"/></cellXfs>');
    return zipSync(parts);
  }

  test.each([
    '<c r="B2"><f>3/2</f><v>1.5</v></c>',
    '<c t="inlineStr"><is><r><t>1,</t></r><r><t>5</t></r></is></c>',
  ])('gives the value of %s, and a number as an id', (cell) =>
    expect(read('a.xlsx', withCell(cell)).document.nodes).toEqual([{ id: '7', at: [1.5, 0, 0] }]),
  );

  test.each([
    ['<c r="B2"><f>3/2</f><v/></c>', 'saved without its value'],
    ['<c r="B2" t="e"><f>3/0</f><v>#DIV/0!</v></c>', 'the error #DIV/0!'],
    ['<c r="B2" s="2"><v>45413</v></c>', 'sheet "Sheet1", row 2, column "x": The cell holds a date'],
  ])('refuses %s', (cell, message) => expect(() => read('a.xlsx', withCell(cell))).toThrow(message));

  test('is refused when it is cut off, altered or too large', () => {
    for (let size = 1; size < plain.length; size += 97)
      expect(() => read('a.xlsx', plain.slice(0, size))).toThrow('cut off');
    const stored = Buffer.from(zipSync(unzipSync(plain), { level: 0 }));
    stored.write('<v>12', stored.indexOf('<v>11'));
    expect(() => read('a.xlsx', stored)).toThrow('damaged');
    const large = Buffer.from(zipSync({ 'xl/sheet.xml': new Uint8Array(300_000) }, { level: 0 }));
    large.writeUInt32LE(2 ** 28, large.lastIndexOf('PK\x01\x02') + 24);
    expect(() => read('a.xlsx', large)).toThrow('limit of 200 MB');
    large.writeUInt32LE(1, large.lastIndexOf('PK\x01\x02') + 24);
    expect(() => read('a.xlsx', large)).toThrow('cut off or damaged');
  });
});

describe.each(['model.xlsx', 'model.csv'])('through %s', (name) => {
  async function expectWhole(document: ModelDocument) {
    const back = read(name, (await written(name, document)).bytes);
    expect(resolveModel(back.document)).toEqual(resolveModel(JSON.parse(JSON.stringify(document))));
    expect(back.notes).toBe('');
  }

  test('every example comes back whole', async () => {
    for (const file of readdirSync('resources/examples').filter((each) => each.endsWith('.json')))
      await expectWhole(example(file));
    await expectWhole(randomFrame(3));
  });

  test('any name comes back, and so does a text too long for a cell', async () => {
    const odd = [
      '=1+1',
      "'=1",
      '<script>',
      '__proto__',
      ' a',
      'a;b',
      '007',
      '1.0',
      'Total',
      '[nodes]',
      '"a"',
      '_x0041_',
      'a\r\nb',
      'id',
      'mm',
      '@',
      '```',
      'a\n```\nb',
      'sep=;',
    ];
    const ids = [
      ...new Set([
        ...odd,
        ...fc.sample(fc.string({ unit: 'binary', minLength: 1 }), { seed: 1, numRuns: 40 }),
      ]),
    ];
    for (const names of [ids, ...odd.map((id) => [id])]) {
      await expectWhole({
        ...emptyDocument(),
        title: names[0],
        description: names.length > 1 ? 'Long = long. '.repeat(6000) : '',
        nodes: names.map((id, i) => ({ id, at: [i / 3, 1.125, -1e-7] })),
        groups: names.map((id) => ({ id, nodes: [id] })),
        loadCases: names.map((id) => ({ id })),
        combinations: names.map((id) => ({ id: `c${id}`, factors: { [id]: 1.35 } })),
      });
    }
  });

  test('one table comes back from the user’s units', async () => {
    const { sections } = example('portal.json');
    const { bytes } = await written(name, example('portal.json'), { table: 'sections' });
    expect(read(name, bytes).document.sections).toEqual(sections);
  });
});

test('a table of results has units, and no name in it is a formula', async () => {
  const document = JSON.parse(JSON.stringify(randomFrame(1)).replaceAll('"0"', '"=1+1"'));
  const choice = { analysis: 'a', table: 'Reactions' };
  const [headings, first] = (await written('r.csv', document, choice)).bytes.toString().split('\r\n');
  expect(headings).toContain('[kN]');
  expect(first).toMatch(/^'=1\+1,-?\d/);
  const [sheet] = readWorkbook({ name: 'r.xlsx', bytes: (await written('r.xlsx', document, choice)).bytes });
  expect(sheet.rows[1].cells.slice(0, 2)).toEqual(['=1+1', Number(first.split(',')[1])]);
});

describe('a record', () => {
  const record = (text: string) =>
    readRecord({ name: 'r.csv', bytes: Buffer.from(text) }, { quantity: 'force' });

  test.each([
    'Gust 3\nt [ms];F [kN]\n0;0\n20;-1,5\n',
    'time,load\nms,kN\n0,0\n20,-1.5\n',
    '  0.00   0\n  0.02  -1500\n',
    '0, 0\n0.02, -1.5e3',
    '0 0\n0,02 -1500,0\n',
    'F,time,remark\n0,0,ok\n-1500,0.02,ok\n',
  ])('%j is in SI', (text) => {
    const { time, columns } = record(text);
    expect([[...time], ...columns.map(({ values }) => [...values])]).toEqual([
      [0, 0.02],
      [0, -1500],
    ]);
  });

  test.each([
    ['t,F\n0,0\n1,x\n', 'row 3, column "F": "x" is not a number'],
    ['t,F\n0,0\n1,1\n1,2\n', 'row 4, column "t": The time must be later'],
    ['t,F [kN]\nn/a,0\n1,1\n', 'row 2, column "t": "n/a" is not a number'],
    ['t,F [mm]\n0,0\n', 'wrong kind of unit'],
    ['t,F\n0,0,1,5\n', 'decimal comma'],
    ['a,b\nc,d\n', 'no rows of numbers'],
  ])('%j is refused', (text, message) => expect(() => record(text)).toThrow(message));
});

test.each([
  ['id,x [mm],y,z [mm]\na,0,3000,0', '"y" has no unit, and so is in SI, unlike "x [mm]"'],
  ['id,start,end,roll\nm,a,b,90', '"roll" has no unit, and so is in radians'],
])('a column whose unit was likely forgotten is named: %#', (text, note) => {
  expect(read('a.csv', text).notes).toContain(note);
});

test('a row of dashes under the headings is no item', () => {
  expect(read('a.csv', 'id,x [mm],y [mm],z [mm]\n,-,-,-\na,1,2,3').document.nodes).toEqual([
    { id: 'a', at: [0.001, 0.002, 0.003] },
  ]);
});

test('the times of a record may carry their unit', () => {
  const { time, columns } = readRecord({ name: 'a.csv', bytes: Buffer.from('t,F,G\n0 ms,1,2\n20 ms,3,4\n') });
  expect([[...time], columns.length]).toEqual([[0, 0.02], 2]);
});
