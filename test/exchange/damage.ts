/** A sound file of each format, and seeded ways to damage it. */
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import rhino3dm from 'rhino3dm';
import { joinFiles } from '../../src-main/exchange/importing.ts';
import { parseJson } from '../../src-main/exchange/json.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { dxf, line, PORTAL } from './cad/files.ts';
import { example, withoutFloors, written } from './writing.ts';

const CURVES = dxf(
  `0 INSERT 2 outer 10 0 20 0 30 0 41 2 50 30 70 2 71 2 44 9000 45 9000
  0 ARC 10 0 20 0 30 0 40 900 50 0 51 90 210 0 220 1 230 0
  0 ELLIPSE 10 0 20 0 30 5 11 800 21 0 31 0 40 0.5 41 0 42 3
  0 LWPOLYLINE 70 1 10 0 20 0 42 0.5 10 700 20 0 10 700 20 700
  0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 2 41 1 10 0 20 0 10 500 20 500 10 900 20 0
  0 SPLINE 70 1 11 0 21 0 11 400 21 600 11 900 21 100`,
  {
    blocks: `0 BLOCK 2 inner ${line([0, 0, 0], [0, 0, 3000])} 0 ENDBLK 0 BLOCK 2 outer 0 INSERT 2 inner 10 5 0 ENDBLK`,
  },
);
const MESHES = dxf(
  `0 3DFACE 10 0 20 0 30 0 11 900 21 0 31 0 12 900 22 900 32 90
  0 MESH 91 0 92 3 10 0 20 0 10 0 20 900 10 900 20 900 30 90 93 4 90 3 90 0 90 1 90 2 94 0
  0 POLYLINE 70 16 71 2 72 2 0 VERTEX 10 900 20 0 0 VERTEX 10 1800 20 0 0 VERTEX 10 900 20 900 30 90 0 VERTEX 10 1800 20 900 0 SEQEND`,
);
const FACET = 'facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 4 0 0\nvertex 0 4 1\nendloop\nendfacet\n';
const corners = new Float32Array([0, 0, 1, 0, 0, 0, 4, 0, 0, 0, 4, 1]);

/** The tags of a DXF text, each stored as its range of codes asks. */
function inBinary(text: string) {
  const tags = [...text.matchAll(/(.+)\n(.+)\n/g)].map(([, digits, value]) => {
    const [code, head] = [Number(digits), Uint16Array.of(Number(digits))];
    const Kind =
      code < 10 ? undefined : code < 60 || code >= 210 ? Float64Array : code < 90 ? Int16Array : Int32Array;
    return [
      Buffer.from(head.buffer),
      Kind ? Buffer.from(Kind.of(Number(value)).buffer) : Buffer.from(`${value}\0`),
    ];
  });
  return Buffer.concat([Buffer.from('AutoCAD Binary DXF\r\n\x1a\0'), ...tags.flat()]);
}

async function rhinoFile() {
  const rhino = await rhino3dm();
  const [file, mesh, attributes] = [new rhino.File3dm(), new rhino.Mesh(), new rhino.ObjectAttributes()];
  file.settings().modelUnitSystem = rhino.UnitSystem.Meters;
  attributes.layerIndex = file.layers().add(Object.assign(new rhino.Layer(), { name: 'Roof' }));
  for (let k = 3; k < 12; k += 3) mesh.vertices().add(corners[k], corners[k + 1], corners[k + 2]);
  mesh.faces().addTriFace(0, 1, 2);
  const post = new rhino.LineCurve([0, 0, 0], [0, 0, 3]);
  const { id } = file
    .instanceDefinitions()
    .get(file.instanceDefinitions().add('Post', '', '', '', [0, 0, 0], [post], [attributes]));
  const copy = new rhino.InstanceReference(id, rhino.Transform.translationXYZ(5, 0, 0));
  for (const object of [mesh, copy, new rhino.Circle(3).toNurbsCurve()])
    file.objects().add(object, attributes);
  return file.toByteArray();
}

export async function soundFiles(): Promise<[name: string, bytes: Uint8Array][]> {
  const portal = withoutFloors(example('portal.json'));
  const files = {
    'model.json': JSON.stringify(portal, null, 1),
    'nodes.csv': 'id;x [m];y [m];z [m]\na;0;0;0\n"b";1,5;0;3 m\nc;6;0;3\n',
    'nodes.txt': 'id x y z\na 0 0 0\nb 1.5 0 3\n',
    'tables.xlsx': (await written('a.xlsx', portal)).bytes,
    'model.saf.xlsx': (await written('a.saf.xlsx', portal)).bytes,
    'lines.dxf': PORTAL,
    'curves.dxf': CURVES,
    'meshes.dxf': MESHES,
    'binary-curves.dxf': inBinary(CURVES),
    'binary-meshes.dxf': inBinary(MESHES),
    'binary.3dm': await rhinoFile(),
    'roof.obj': 'o roof\nv 0 0 0\nv 4 0 0\nv 4 4 1\nv 0 4 0\nf 1/1 2 \\\n3 -1\nl 1 2 3\n',
    'text.stl': `solid a\n${FACET}endsolid\n`,
    'binary.stl': Buffer.concat([
      Buffer.alloc(80),
      Buffer.of(1, 0, 0, 0),
      Buffer.from(corners.buffer),
      Buffer.alloc(2),
    ]),
  };
  return Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
}

export const modelIn = async (name: string, bytes: Uint8Array) =>
  resolveModel(
    name.endsWith('.json') ? parseJson(bytes, name) : (await joinFiles([], [{ name, bytes }], {})).document,
  );

/** Whole numbers below a bound, by Park and Miller's generator. */
export function drawing(seed: number) {
  let state = seed;
  return (bound: number) => (state = (state * 16807) % 2147483647) % bound;
}

const WORDS = [
  ...'0 -1 1 2 3 0.5 1e9 1e29 1e300 1e999 1e-300 NaN Infinity __proto__ constructor toString null [] {} " ; , ( é'.split(
    ' ',
  ),
  ...['', '\n', '\0'],
];

function damagedText(text: string, draw: (bound: number) => number): string {
  const words = text.split(/([\w.-]+)/);
  for (let left = 1 + draw(3); left > 0; left--) {
    const at = 1 + 2 * draw(Math.max(1, words.length >> 1));
    const way = draw(10);
    if (way < 6) words[at] = WORDS[draw(WORDS.length)];
    else if (way < 8) words[at] = words[1 + 2 * draw(Math.max(1, words.length >> 1))];
    else words.splice(at, 4 * (1 + draw(3)), ...(way === 9 ? words.slice(at, at + 24) : []));
  }
  return words.join('');
}

/** Changes the text of one part of a workbook, and leaves the archive sound. */
export function withPart(
  bytes: Uint8Array,
  pick: (paths: string[]) => string,
  change: (text: string) => string,
) {
  const parts = unzipSync(bytes);
  const path = pick(Object.keys(parts));
  return zipSync({ ...parts, [path]: strToU8(change(strFromU8(parts[path]))) }, { level: 0 });
}

/** Other values in cells, since damage to the markup never gets past the XML parser. */
function damagedCells(text: string, draw: (bound: number) => number): string {
  const cells = text.split(/(?<=<[vt](?: [^>]*)?>)([^<]*)/);
  const any = () => 1 + 2 * draw(Math.max(1, cells.length >> 1));
  for (let left = 1 + draw(3); left > 0; left--)
    cells[any()] = draw(3) ? WORDS[draw(WORDS.length)] : cells[any()];
  return cells.join('');
}

export function damaged(name: string, bytes: Uint8Array, draw: (bound: number) => number): Uint8Array {
  const way = draw(10);
  if (way === 0) return bytes.subarray(0, draw(bytes.length));
  if (way === 1 || name.startsWith('binary')) {
    const copy = Uint8Array.from(bytes);
    for (let left = 1 + draw(4); left > 0; left--) copy[draw(copy.length)] = draw(256);
    return copy;
  }
  if (!name.endsWith('.xlsx')) return Buffer.from(damagedText(Buffer.from(bytes).toString(), draw));
  const pick = (all: string[]) => {
    const paths = way < 4 ? all : all.filter((path) => /sheet\d|shared/.test(path));
    return paths[draw(paths.length)];
  };
  return withPart(bytes, pick, (text) => (way < 4 ? damagedText : damagedCells)(text, draw));
}
