// The processor's time from a file's bytes to its refusal, for a file just past each limit. Each is read in a process
// of its own, with a heap of 1 GB and a minute.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { isRefusal } from '../../src-main/errors.ts';
import { READERS } from '../../src-main/exchange/formats.ts';
import { writeWorkbook } from '../../src-main/exchange/tables/writeWorkbook.ts';
import { dxf, line } from '../exchange/cad/files.ts';
import { modelIn } from '../exchange/damage.ts';
import { inSeconds, printTable } from './table.ts';

const model = (rest: string) => `{"format": "withy", "version": 1, ${rest}}`;
const each = (count: number, text: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => text(i)).join('');
const nest = (depth: number, copies: number, last: string) =>
  each(
    depth,
    (k) => `0 BLOCK 2 B${k} ${k + 1 < depth ? `0 INSERT 2 B${k + 1} `.repeat(copies) : last} 0 ENDBLK `,
  );

function workbook(rows: string) {
  const parts = unzipSync(writeWorkbook([{ title: 'nodes', rows: [] }]));
  const sheet = strToU8(`<worksheet><sheetData>${rows}</sheetData></worksheet>`);
  return Buffer.from(zipSync({ ...parts, 'xl/worksheets/sheet1.xml': sheet }, { level: 1 }));
}

function lying(bytes: Buffer) {
  bytes.writeUInt32LE(1000, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 22);
  return bytes;
}

const FILES: Record<string, () => string | Uint8Array> = {
  '5 million values.json': () =>
    model(`"groups": [{"id": "g", "nodes": [${'"abcdefghijklmn",'.repeat(5e6)}"a"]}]`),
  '4.9 million of the wrong type.json': () =>
    model(`"groups": [{"id": "g", "nodes": [${'0,'.repeat(4.9e6)}0]}]`),
  '4.5 million out of range.json': () =>
    model(`"sections": [${'{"id":"a","shape":"box","b":-1,"h":-1,"tw":-1,"tf":-1},'.repeat(499_000)}{}]`),
  '500,001 nodes.json': () =>
    model(`"nodes": [${each(5e5, (i) => `{"id": "${i}", "at": [${i}, 0, 0]},`)}{}]`),
  '1,048,577 rows.csv': () => `id,x,y,z\n${'a,1,2,3\n'.repeat(2 ** 20)}`,
  '501,000 nodes.csv': () => `id,x,y,z\n${each(501_000, (i) => `${i},1,2,3\n`)}`,
  '5 million cells.csv': () => `id,x,y,z\n${'a,1,2,3,4,5,6,7,8,9,0,1,2\n'.repeat(450_000)}`,
  '5 million cells.xlsx': () => workbook(`<row>${'<c r="A1"><v>1</v></c>'.repeat(10)}</row>`.repeat(500_001)),
  '1,048,577 rows.xlsx': () => workbook('<row><c><v>1</v></c></row>'.repeat(2 ** 20 + 1)),
  'a part that lies about its size.xlsx': () => lying(workbook(' '.repeat(2.1e8))),
  'blocks in blocks, 9 by 30.dxf': () => dxf('0 INSERT 2 B0', { blocks: nest(30, 9, '0 TEXT') }),
  '262,144 lines in blocks.dxf': () =>
    dxf('0 INSERT 2 B0', { blocks: nest(17, 2, line([0, 0, 0], [1, 0, 0]).repeat(4)) }),
  '200,001 lines.dxf': () => dxf(each(200_001, (i) => line([i, 0, 0], [i, 1.5, 0]))),
  '1,000,001 objects.dxf': () => dxf('0 POINT 8 0 '.repeat(1e6 + 1)),
  '12 million lines of text.dxf': () => dxf(`0 TEXT ${'1 a '.repeat(6e6)}`),
  '300,001 faces.obj': () =>
    each(150_003, (i) => `v ${i} ${i % 2} 0.5\n`) + each(300_001, (i) => `f ${1 + (i >> 1)} 150002 150003\n`),
  '300,001 faces.stl': () =>
    `solid\n${'facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\n'.repeat(300_001)}endsolid\n`,
};

export function run() {
  const folder = mkdtempSync(join(tmpdir(), 'withy-bench-'));
  try {
    const rows = Object.keys(FILES).map((name) => {
      writeFileSync(join(folder, name), FILES[name]());
      const words = ['--max-old-space-size=1024', import.meta.filename, join(folder, name)];
      const told = execFileSync(process.execPath, words, { encoding: 'utf8', timeout: 60_000 });
      rmSync(join(folder, name));
      return [name, ...JSON.parse(told)];
    });
    printTable([['File', 'Time', 'Refusal'], ...rows]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (import.meta.main) {
  const [name, bytes] = [basename(process.argv[2]), readFileSync(process.argv[2])];
  await READERS.find(({ extensions }) => extensions.some((ending) => name.endsWith(ending)))?.load();
  const started = process.cpuUsage();
  const error = await modelIn(name, bytes).catch((thrown) => thrown);
  const { user, system } = process.cpuUsage(started);
  if (!isRefusal(error)) throw new Error(`${name} was not refused.`, { cause: error });
  const cause = error.message.split('\n').at(-1)!.replace(name, '').slice(-70);
  console.log(JSON.stringify([inSeconds((user + system) / 1e6), cause]));
}
