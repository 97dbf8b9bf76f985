import { expect, test } from 'vitest';
import { readWorkbook } from '../../src-main/exchange/tables/readWorkbook.ts';
import { writeWorkbook } from '../../src-main/exchange/tables/writeWorkbook.ts';
import { solveAll } from '../../src-main/verification/reference.ts';
import type { ModelDocument } from '../../src-shared/model/model.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type { Cell } from '../../src-shared/tables/cells.ts';
import { expectClose } from '../engine/frame/expect.ts';
import { randomFrame } from '../engine/frame/randomFrame.ts';
import { example, read, withoutFloors, written } from './writing.ts';

const statics = (document: ModelDocument, load: string) =>
  solveAll({ ...document, analyses: [{ id: 'a', type: 'linear', load }] }).a;

/** A random frame, less what SAF has no place for. */
function carried(seed: number): ModelDocument {
  const frame = randomFrame(seed);
  const loads = frame.loadCases![0].loads!.map((load) =>
    load.type === 'temperature'
      ? { ...load, gradientY: 0, ...(load.member === 'm3' && { gradientZ: 0 }) }
      : load,
  );
  return {
    ...frame,
    sections: [
      frame.sections![0],
      { id: 'I', shape: 'I', b: 0.15, h: 0.3, tw: 0.007, tf: 0.011, r: 0.015 },
      { id: 'box', shape: 'box', b: 0.1, h: 0.2, tw: 0.01, tf: 0.01 },
      { id: 'tube', shape: 'tube', d: 0.2, t: 0.01 },
      { id: 'IPE300', shape: 'general', A: 5.38e-3, Iy: 8.36e-5, Iz: 6.04e-6, J: 1e-6 },
    ],
    members: frame.members.map((member, i) => ({
      ...member,
      section: ['I', 'box', 'tube', 'IPE300'][i] ?? member.section,
      shear: false,
      pretension: 0,
    })),
    supports: frame.supports.map((support) => ({ ...support, axes: undefined })),
    loadCases: [
      { id: 'P', loads: [...loads, { type: 'selfWeight' }] },
      {
        id: 'S',
        category: 'snow',
        loads: [{ type: 'distributed', member: 'm1', axes: 'projected', start: [300, 0, -900] }],
      },
    ],
    combinations: [{ id: 'ULS', factors: { P: 1.35, S: 1.5 } }],
  };
}

test.each([
  ['a random frame', carried(1)],
  ['another', carried(2)],
  ['the portal', example('portal.json')],
  ['the tower', withoutFloors(example('tower.json'))],
])('%s has the same results after a round trip', async (_, document) => {
  const back = read('m.xlsx', (await written('m.saf.xlsx', document)).bytes).document;
  for (const { id } of [...document.loadCases!, ...(document.combinations ?? [])]) {
    const [before, after] = [statics(document, id), statics(back, id)];
    expectClose(
      ...([after, before].map(({ displacements }) =>
        document.nodes!.flatMap(({ id }) => displacements[id]),
      ) as [number[], number[]]),
    );
    expectClose(
      ...([after, before].map(({ memberForces }) =>
        document.members!.flatMap(({ id }) => memberForces[id].start),
      ) as [number[], number[]]),
    );
  }
});

test('what is written has the units of the specification, and what is left out is listed', async () => {
  const { bytes, notes } = await written('m.xlsx', randomFrame(1), { format: 'saf' });
  const sheet = readWorkbook({ name: 'm.xlsx', bytes }).find(
    ({ title }) => title === 'StructuralCrossSection',
  )!;
  expect(sheet.rows[1].cells[sheet.rows[0].cells.indexOf('Parameters [mm]')]).toBe('200; 100');
  for (const word of [
    '"shear"',
    '"pretension"',
    'Inclined supports',
    'gradients along y',
    '"masses"',
    '"analyses"',
  ])
    expect(notes).toContain(word);
});

const RIGID = { ux: 'Rigid', uy: 'Rigid', uz: 'Rigid', fix: 'Rigid', fiy: 'Rigid', fiz: 'Rigid' };
const at = (x: number, y: number, z: number) => ({ 'Coordinate X': x, 'Coordinate Y': y, 'Coordinate Z': z });
const BEAM = {
  Name: 'B1',
  'Cross section': 'CS1',
  Nodes: 'N1; N2',
  Segments: 'Line',
  LCS: 'z by vector',
  ...at(0, 0, 1),
};
const ON_BEAM = {
  'Force action': 'On beam',
  'Load case': 'LC1',
  'Coordinate system': 'Global',
  Origin: 'From start',
  'Coordinate definition': 'Absolute',
};

/** A cantilever of 4 m along X, 200 mm deep and 100 mm wide, in the specification's terms. */
function cantilever(more: Record<string, Record<string, Cell>[]>, settings: Record<string, string> = {}) {
  const sheets: typeof more = {
    StructuralMaterial: [{ Name: 'M', Type: 'Other', 'E modulus': 10000, 'G modulus': 600 }],
    StructuralCrossSection: [
      {
        Name: 'CS1',
        Material: 'M',
        'Cross-section type': 'Parametric',
        Shape: 'Rectangle',
        Parameters: '200;100',
      },
    ],
    StructuralPointConnection: [0, 4, 1].map((x, i) => ({ Name: `N${i + 1}`, ...at(x, 0, 0) })),
    StructuralCurveMember: [{ ...BEAM, 'Internal nodes': 'N3' }],
    StructuralPointSupport: [{ Name: 'Sn1', Node: 'N1', ...RIGID }],
    StructuralLoadCase: [{ Name: 'LC1', 'Action type': 'Permanent', 'Load type': 'Others' }],
    ...more,
  };
  const model = {
    'Global coordinate system': 'Z vertical',
    'LCS of cross-section': 'ZYX',
    'System of units': 'Metric',
    ...settings,
  };
  const tables = Object.entries(sheets).map(([title, rows]) => ({
    title,
    rows: [Object.keys(rows[0]), ...rows.map(Object.values)],
  }));
  return read('c.xlsx', writeWorkbook([{ title: 'Model', rows: Object.entries(model) }, ...tables]));
}

const tipLoad = (Direction: string) => ({
  StructuralPointAction: [
    {
      Name: 'F',
      Direction,
      Value: -2,
      ...ON_BEAM,
      'Reference member': 'B1',
      Origin: 'From end',
      'Position x': 0,
    },
  ],
});
/** P L³ / (3 E I) about the strong axis. */
const SAG = (-2e3 * 4 ** 3) / ((3 * 1e10 * 0.1 * 0.2 ** 3) / 12);

test.each([
  ['z by vector', {}, 'Z', 'Z vertical', 1],
  ['a rotation', { 'LCS Rotation [deg]': 90 }, 'Z', 'Z vertical', 4],
  ['y by point', { LCS: 'y by point', ...at(7, 0, 3) }, 'Z', 'Z vertical', 4],
  ['Y vertical', at(0, 1, 0), 'Y', 'Y vertical', 1],
  ['Z downwards', {}, 'Z', 'minus Z vertical', -1],
])('a cantilever with %s deflects as beam theory says', (_, member, direction, vertical, times) => {
  const StructuralCurveMember = [{ ...BEAM, 'Internal nodes': 'N3', ...member }];
  const { document } = cantilever(
    { StructuralCurveMember, ...tipLoad(direction) },
    { 'Global coordinate system': vertical },
  );
  expect(document.members).toHaveLength(2);
  expectClose(statics(document, 'LC1').displacements.N2.slice(0, 3), [0, 0, times * SAG]);
});

test('a load from the end of a polyline, on an eccentric member in imperial units, is placed by statics', () => {
  const { document } = cantilever(
    {
      StructuralCurveMember: [
        {
          ...BEAM,
          Nodes: 'N1; N3; N2',
          Segments: 'Line; Line',
          'System line': 'Top',
          'Analysis Y Eccentricity of Beg Node': 12,
          'Analysis Y Eccentricity of End Node': 12,
        },
      ],
      StructuralCurveAction: [
        {
          Name: 'q',
          ...ON_BEAM,
          Member: 'B1',
          Distribution: 'Trapez',
          Direction: 'Vector',
          'Vector 1(X;Y;Z)': '(0;0;-1,5)',
          'Vector 2(X;Y;Z)': '(0;0;0)',
          Origin: 'From end',
          'Start point': 0,
          'End point': 3.6,
        },
      ],
    },
    { 'System of units': 'Imperial' },
  );
  const [kip, foot] = [4448.2216152605, 0.3048];
  expect(document.members[0].offsets?.start).toEqual([0, foot, -2.54]);
  const force = 0.5 * 1.5 * 3.6 * kip;
  expectClose(statics(document, 'LC1').reactions.N1, [
    0,
    0,
    force,
    force * foot,
    -force * (4 - 1.2) * foot,
    0,
  ]);
});

test('a quarter circle bends and twists under a load across its plane as Castigliano’s theorem says', () => {
  const points = [0, 30, 90, 70]
    .map((degrees) => (degrees * Math.PI) / 180)
    .map((turn) => at(4 * Math.cos(turn), 4 * Math.sin(turn), 0));
  const { document } = cantilever({
    StructuralPointConnection: points.map((point, i) => ({ Name: `N${i + 1}`, ...point })),
    StructuralCurveMember: [
      { ...BEAM, Nodes: 'N1; N2; N3', Segments: 'Circular Arc', 'Internal nodes': 'N4' },
    ],
    ...tipLoad('Z'),
  });
  expect(document.members.filter(({ nodes }) => nodes.includes('N4'))).toHaveLength(2);
  const [EI, GJ] = [(1e10 * 0.1 * 0.2 ** 3) / 12, 6e8 * 0.2287 * 0.2 * 0.1 ** 3];
  const sag = -2e3 * 4 ** 3 * (Math.PI / 4 / EI + ((3 * Math.PI) / 4 - 2) / GJ);
  expectClose(statics(document, 'LC1').displacements.N3[2], sag, 0.02);
});

test('what is not read is listed, and a fault has its place', () => {
  const { document, notes } = cantilever({
    StructuralMaterial: [{ Name: 'M', Type: 'Steel', Quality: 'S235' }],
    StructuralCrossSection: [
      { Name: 'CS1', Material: 'M', 'Cross-section type': 'Manufactured', Profile: 'HE200A' },
    ],
    StructuralSurfaceMember: [{ Name: 'S1' }],
    StructuralLoadCombination: [
      { Name: 'C1', Type: 'Linear', 'Load factor 1': 1.5, 'Multiplier 1': 0.6, 'Load case name 1': 'LC1' },
      { Name: 'C2', Type: 'Envelope' },
    ],
  });
  expect(document).toMatchObject({
    materials: [{ E: 210e9 }],
    sections: [{ h: 0.19, b: 0.2 }],
    combinations: [{ factors: { LC1: 0.9 } }],
  });
  for (const word of ['from the library: M.', '"StructuralSurfaceMember" was not read', 'left out: C2.'])
    expect(notes).toContain(word);
  expect(() => cantilever({ StructuralCurveMember: [{ ...BEAM, Nodes: 'N1; N9' }] })).toThrow(
    'sheet "StructuralCurveMember", row 2, column "Nodes": There is no "N9"',
  );
  expect(() => cantilever({}, { 'LCS of cross-section': 'YZMinusX' })).toThrow('Export it with ZYX');
});

test('a column keeps its section’s axes when an eccentricity tilts it', () => {
  const { document } = cantilever({
    StructuralPointConnection: [0, 4].map((z, i) => ({ Name: `N${i + 1}`, ...at(0, 0, z) })),
    StructuralCurveMember: [{ ...BEAM, ...at(1, 0, 0), 'Analysis Y Eccentricity of Beg Node': 10 }],
    ...tipLoad('X'),
  });
  expectClose(statics(document, 'LC1').displacements.N2[0], SAG, 1e-3);
});

const SECTION = {
  Name: 'CS1',
  Material: 'M',
  'Cross-section type': 'Parametric',
  Shape: 'Rectangle',
  Parameters: '200;100',
};
const SUM = { 'Load factor 1': 1, 'Load case name 1': 'LC1' };
const WARMED = { Name: 'T', ...ON_BEAM, Member: 'B1', 'Start point': 0, 'End point': 4, Variation: 'Linear' };

test.each([
  ['no shear deformation', {}, {}],
  ['It is not that of their shape', { StructuralCrossSection: [{ ...SECTION, It: 1e-9 }] }, {}],
  ['have no strength class', { StructuralMaterial: [{ Name: 'M', Type: 'Timber', 'E modulus': 1e4 }] }, {}],
  [
    'pinned at each node',
    { StructuralCurveMember: [{ ...BEAM, 'Internal nodes': 'N3', 'Behaviour in analysis': 'Tension only' }] },
    {},
  ],
  [
    'at the place of another node',
    { StructuralPointConnection: [0, 4, 4].map((x, i) => ({ Name: `N${i + 1}`, ...at(x, 0, 0) })) },
    {},
  ],
  ['not envelopes', { StructuralLoadCombination: [{ Name: 'C', ...SUM }] }, {}],
  ['a nonlinear analysis', { StructuralLoadCombination: [{ Name: 'C', Type: 'Nonlinear', ...SUM }] }, {}],
  ['the name of a load case', { StructuralLoadCombination: [{ Name: 'LC1', ...SUM }] }, {}],
  [
    'no category',
    {
      StructuralLoadGroup: [{ Name: 'G', 'Load group type': 'Seismic', 'Load type': 'Domestic' }],
      StructuralLoadCase: [{ Name: 'LC1', 'Action type': 'Variable', 'Load group': 'G' }],
    },
    {},
  ],
  [
    'the other system',
    { StructuralMaterial: [{ Name: 'M', 'E modulus [MPa]': 1e4 }] },
    { 'System of units': 'Imperial' },
  ],
  [
    'axes are not ZYX',
    { StructuralCurveActionThermal: [{ ...WARMED, TempL: 0, TempR: 0, TempT: 5, TempB: -5 }] },
    { 'LCS of cross-section': 'MinusZMinusYX' },
  ],
])('a workbook that comes in changed says "%s"', (words, sheets, settings) => {
  const { document, notes } = cantilever(sheets, settings);
  expect(notes).toContain(words);
  resolveModel(document);
});

test('a timber is known by a quality that names its standard', () => {
  const { document } = cantilever({
    StructuralMaterial: [{ Name: 'M', Type: 'Timber', Quality: 'GL 24h (EN 14080)' }],
  });
  expect(document.materials).toMatchObject([{ strengthClass: 'GL24h', E: 11.5e9 }]);
});

test('a model that goes out changed says so', async () => {
  const portal = example('portal.json');
  const { node } = portal.supports![0];
  const { notes, bytes } = await written('m.saf.xlsx', {
    ...portal,
    supports: [...portal.supports!, { node, fixed: ['uz'], compressionOnly: ['uz'] }],
    loadCases: [
      { id: 'G', loads: [{ type: 'selfWeight' }] },
      { id: 'S', category: 'snowHigh', duration: 'permanent' },
    ],
    combinations: [],
    analyses: [{ id: 'a', type: 'linear', combinations: 'ultimate' }],
  });
  for (const words of [
    'Self weight is a permanent',
    'above 1,000 m',
    'permanent duration',
    'Generated comb',
    'lift off',
  ])
    expect(notes).toContain(words);
  expect(read('m.xlsx', bytes).document.supports[0]).not.toHaveProperty('compressionOnly');
});
