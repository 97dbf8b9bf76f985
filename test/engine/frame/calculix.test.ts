// CalculiX expands beams into solids, so the members are slender rectangles, each of several B32R elements.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  FIXED,
  force,
  modesOf,
  staticsOf,
  timberFrame,
} from '../../../src-main/verification/frames/models.ts';
import { memberAxes } from '../../../src-shared/geometry/memberAxes.ts';
import { addScaled, subtract, type Vector } from '../../../src-shared/geometry/vector.ts';
import { expectClose } from './expect.ts';

const [E, POISSON, DENSITY, B, H] = [210e9, 0.3, 7850, 0.02, 0.03];
const [ELEMENTS, MODES] = [16, 6];

interface Case {
  name: string;
  points: Vector[];
  members: [number, number][];
  clamped: number[];
  loaded: number;
  load: Vector;
}

function inputDeck({ points, members, clamped, loaded, load }: Case) {
  const nodes = [...points];
  const decimal = (value: number) => value.toFixed(9);
  const elements = members.flatMap(([a, b], member) => {
    const inner = Array.from({ length: 2 * ELEMENTS - 1 }, (_, i) =>
      nodes.push(addScaled(points[a], subtract(points[b], points[a]), (i + 1) / (2 * ELEMENTS))),
    );
    const chain = [a + 1, ...inner, b + 1];
    return [
      `*ELEMENT, TYPE=B32R, ELSET=M${member}`,
      ...Array.from({ length: ELEMENTS }, (_, i) =>
        [member * ELEMENTS + i + 1, ...chain.slice(2 * i, 2 * i + 3)].join(', '),
      ),
      `*BEAM SECTION, ELSET=M${member}, MATERIAL=STEEL, SECTION=RECT`,
      `${B}, ${H}`,
      memberAxes(points[a], points[b])[1].map(decimal).join(', '),
    ];
  });
  return [
    ['*NODE', ...nodes.map((at, i) => [i + 1, ...at.map(decimal)].join(', '))],
    ['*MATERIAL, NAME=STEEL', '*ELASTIC', `${E}, ${POISSON}`, '*DENSITY', DENSITY],
    elements,
    ['*NSET, NSET=LOADED', loaded + 1, '*BOUNDARY', ...clamped.map((node) => `${node + 1}, 1, 6`)],
    [
      '*STEP',
      '*STATIC',
      '*CLOAD',
      ...load.map((value, k) => `${loaded + 1}, ${k + 1}, ${value}`),
      '*NODE PRINT, NSET=LOADED',
      'U',
      '*END STEP',
    ],
    ['*STEP', '*FREQUENCY', MODES, '*END STEP', ''],
  ]
    .flat()
    .join('\n');
}

function calculix(frame: Case) {
  const folder = mkdtempSync(join(tmpdir(), 'withy-ccx-'));
  try {
    writeFileSync(join(folder, 'job.inp'), inputDeck(frame));
    execFileSync('ccx', ['job'], { cwd: folder });
    const rows = readFileSync(join(folder, 'job.dat'), 'utf8')
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number))
      .filter((row) => row.every(Number.isFinite));
    return {
      deflection: rows.find((row) => row.length === 4)!.slice(1),
      frequencies: rows
        .filter((row) => row.length === 5)
        .slice(0, MODES)
        .map((row) => row[3]),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const table: Vector[] = [0, 3].flatMap((z): Vector[] => [
  [0, 0, z],
  [4, 0, z],
  [4, 3, z],
  [0, 3, z],
]);
const CASES: Case[] = [
  {
    name: 'a skew cantilever',
    points: [
      [0, 0, 0],
      [2, 1, 1.5],
    ],
    members: [[0, 1]],
    clamped: [0],
    loaded: 1,
    load: [3, -4, -10],
  },
  {
    name: 'a one-storey space frame',
    points: table,
    members: [0, 1, 2, 3].flatMap((i): [number, number][] => [
      [i, i + 4],
      [i + 4, ((i + 1) % 4) + 4],
    ]),
    clamped: [0, 1, 2, 3],
    loaded: 6,
    load: [30, 20, -50],
  },
];

test.skipIf(spawnSync('ccx', ['-v']).error).each(CASES)('$name agrees with CalculiX within 2 %', (frame) => {
  const model = timberFrame(
    frame.points,
    frame.members,
    frame.clamped.map((node) => ({ node: `${node}`, fixed: FIXED })),
    {
      materials: [{ id: 'm', E, G: E / (2 + 2 * POISSON), density: DENSITY }],
      sections: [{ id: 's', shape: 'rectangle', b: B, h: H }],
    },
  );
  const { deflection, frequencies } = calculix(frame);
  expect(frequencies).toHaveLength(MODES);
  expectClose(
    staticsOf(model, force(frame.loaded, frame.load)).displacements[frame.loaded].slice(0, 3),
    deflection,
    0.02,
  );
  modesOf(model, MODES).frequencies.forEach((frequency, i) => expectClose(frequency, frequencies[i], 0.02));
});
