import { expect, test } from 'vitest';
import { FIXED, span, timberFrame } from '../../../src-main/verification/frames/models.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { MATERIAL_LIBRARY } from '../../../src-shared/library/materials.ts';
import { SECTION_LIBRARY } from '../../../src-shared/library/sections.ts';
import { checkModel, summariseWarnings } from '../../../src-shared/model/check.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { buildingFrame } from '../../engine/frame/building.ts';

const found = (document: unknown) =>
  checkModel(resolveModel(document)).map(({ kind, nodes, members, materials, sections }) =>
    [kind, ...(nodes ?? members ?? materials ?? sections ?? [])].join(' '),
  );

/** A member from node 0 at the origin to node 1 at x = 4, and more nodes and members. */
const withMore = (points: Vector[], members: Parameters<typeof timberFrame>[1], held = ['0']) =>
  timberFrame(
    [[0, 0, 0], [4, 0, 0], ...points],
    [[0, 1], ...members],
    held.map((node) => ({ node, fixed: FIXED })),
  );

test('a sound building with the whole library raises nothing', () => {
  const model = buildingFrame(5, 4, 3);
  model.materials!.push(...MATERIAL_LIBRARY.flatMap(({ items }) => items));
  model.sections!.push(...SECTION_LIBRARY.flatMap(({ items }) => items));
  expect(found(model)).toEqual([]);
});

test.each<[string, unknown, string[]]>([
  [
    'a gap',
    withMore(
      [
        [4.0002, 0, 0],
        [4, 0, 3],
      ],
      [[2, 3]],
    ),
    ['coincidentNodes 1 2', 'loosePart m1'],
  ],
  ['a member of no length', withMore([[4, 0, 0]], [[1, 2]]), ['coincidentNodes 1 2', 'zeroLength m1']],
  ['a reversed duplicate', withMore([], [[1, 0]]), ['duplicateMembers m0 m1']],
  ['an overlap', withMore([[1, 0, 0]], [[0, 2]]), ['duplicateMembers m0 m1']],
  ['members in line', withMore([[9, 0, 0]], [[1, 2]]), []],
  [
    'a crossing',
    withMore(
      [
        [2, -1, 0],
        [2, 1, 0],
      ],
      [
        [2, 3],
        [3, 1],
      ],
    ),
    ['crossingMembers m0 m1'],
  ],
  [
    'a near miss',
    withMore(
      [
        [2, -1, 0.01],
        [2, 1, 0.01],
      ],
      [
        [2, 3],
        [3, 1],
      ],
    ),
    [],
  ],
  [
    'an end on the middle of another',
    withMore(
      [
        [1, 0, 0],
        [1, 0, 3],
      ],
      [
        [2, 3],
        [3, 1],
      ],
    ),
    ['crossingMembers m0 m1'],
  ],
  [
    'two parts',
    withMore(
      [
        [0, 5, 0],
        [4, 5, 0],
      ],
      [[2, 3]],
      ['0', '2'],
    ),
    ['separateParts m0 m1'],
  ],
  ['no supports and a stray node', withMore([[7, 7, 7]], [], []), ['unusedNode 2', 'noSupports']],
  ['E in GPa', span(FIXED, [], {}, { materials: [{ id: 'm', E: 210 }] }), ['units m']],
  ['E in MPa', span(FIXED, [], {}, { materials: [{ id: 'm', E: 210_000 }] }), ['units m']],
  [
    'G in MPa, density in t/m³',
    span(FIXED, [], {}, { materials: [{ id: 'm', E: 210e9, G: 81_000, density: 7.85 }] }),
    ['units m', 'units m'],
  ],
  [
    'a section in mm',
    span(FIXED, [], {}, { sections: [{ id: 's', shape: 'rectangle', b: 50, h: 35 }] }),
    ['units s'],
  ],
  [
    'Iy in cm⁴',
    span(FIXED, [], {}, { sections: [{ id: 's', shape: 'general', A: 5e-3, Iy: 8360 }] }),
    ['units s'],
  ],
  [
    'nodes in mm',
    timberFrame(
      [
        [0, 0, 0],
        [6000, 0, 0],
      ],
      [[0, 1]],
      [{ node: '0', fixed: FIXED }],
    ),
    ['units'],
  ],
])('%s', (_, document, expected) => expect(found(document)).toEqual(expected));

test('a long member is checked against every short one that it crosses', () => {
  const points = Array.from({ length: 100 }, (_, i): Vector => [
    0.02 + 0.07 * (i >> 1),
    i % 2 ? 0.02 : -0.02,
    0,
  ]);
  const ticks = Array.from({ length: 50 }, (_, i) => [2 + 2 * i, 3 + 2 * i] as const);
  expect(found(withMore(points, ticks)).filter((warning) => warning.startsWith('crossing'))).toHaveLength(50);
});

test('a heap of faults is summarised', () => {
  const heap = withMore(
    Array.from({ length: 20_000 }, () => [9, 9, 9]),
    [],
  );
  const messages = summariseWarnings(checkModel(resolveModel(heap)));
  expect(messages).toHaveLength(10);
  expect(messages[4]).toMatch(/at least \d+ more/);
});
