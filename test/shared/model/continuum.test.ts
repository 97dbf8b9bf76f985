/** Panels and solids in the model: their checks, their generators, and edits of their nodes. */
import { expect, test } from 'vitest';
import { cornerAt, cornerValues } from '../../../src-shared/drawing/faces.ts';
import { modelShape } from '../../../src-shared/drawing/modelShape.ts';
import { block, patch } from '../../../src-shared/generators/meshes.ts';
import { checkModel } from '../../../src-shared/model/check.ts';
import { emptyDocument, type ModelDocument } from '../../../src-shared/model/model.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { withItems } from '../../../src-shared/modelling/copy.ts';
import { withNodesMerged } from '../../../src-shared/modelling/merge.ts';
import { withoutPart } from '../../../src-shared/modelling/remove.ts';

const modelOf = (items: object): ModelDocument => ({ ...emptyDocument(), ...items });
const sheet = (more = {}) => modelOf(patch.generate({ along: 2, across: 2, ...more }));
const warningsOf = (document: object) => checkModel(resolveModel(document)).map(({ message }) => message);
const withElements = (elements: string[][]) => ({ ...sheet(), panels: [{ ...sheet().panels[0], elements }] });

test.each(['membrane', 'triangles', 'cushion', 'shell'])('a generated %s passes the model check', (kind) => {
  for (const outline of ['straight', 'round'])
    expect(warningsOf(modelOf(patch.generate({ kind, outline })))).toEqual([]);
});

test('a block shows only its outside', () => {
  const document = modelOf(block.generate({ alongX: 4, alongY: 3, alongZ: 2 }));
  expect(warningsOf(document)).toEqual([]);
  expect(modelShape(resolveModel(document)).faces.ids).toHaveLength(2 * (4 * 3 + 3 * 2 + 2 * 4));
});

test('the model check finds a panel without supports, and one that only touches a member', () => {
  expect(warningsOf(sheet({ edge: 'free' }))).toEqual(['The structure has no supports.']);
  expect(warningsOf({ ...sheet(), members: [{ id: 'rib', nodes: ['1', '3'] }] })).toEqual([
    'Node "2" of an element lies on member "rib", but is not joined to it. Divide that there.',
  ]);
});

test('it finds every such node', () => {
  const fine = sheet({ along: 30, across: 30 });
  expect(warningsOf({ ...fine, members: [{ id: 'rib', nodes: ['1', '31'] }] })).toHaveLength(29);
});

test('it finds panels whose meshes do not match', () => {
  const beside = {
    corner1: [3, 0, 0],
    corner2: [6, 0, 0],
    corner3: [6, 2, 0],
    corner4: [3, 2, 0],
    along: 1,
    across: 1,
  };
  expect(warningsOf(withItems(sheet(), patch.generate(beside)).document).join()).toMatch(
    /Node "6" .* an edge of "patch.+not joined/,
  );
});

test.each([
  [withElements([['1', '2', '2']]), 'must all differ'],
  [withElements([['1', '2', 'x']]), 'There is no node "x"'],
  [withElements([['1', '2']]), 'at least 3'],
  [
    withElements([
      ['1', '2', '5'],
      ['2', '5', '6'],
    ]),
    'Elements 1 and 2 overlap or face opposite ways',
  ],
  [
    {
      ...sheet(),
      loadCases: [{ id: 'L', loads: [{ type: 'pressure', on: 'patch', side: 'left', pressure: 1 }] }],
    },
    'only a bottom and a top',
  ],
  [{ ...sheet(), materials: [{ id: 'm', poisson: 0.3 }] }, 'Is missing'],
])('bad input %# is refused', (document, words) => {
  expect(() => resolveModel(document)).toThrow(words);
});

test('deleting a node deletes its elements, and with the last the panel and its pressure', () => {
  const document = {
    ...sheet(),
    loadCases: [{ id: 'L', loads: [{ type: 'pressure' as const, on: 'patch', pressure: 1 }] }],
  };
  expect(resolveModel(withoutPart(document, { nodes: ['1'], members: [] })).panels[0].elements).toHaveLength(
    3,
  );
  const { panels, loadCases } = resolveModel(withoutPart(document, { nodes: ['5'], members: [] }));
  expect([panels, loadCases[0].loads]).toEqual([[], []]);
});

test('merging two corners makes a triangle, and leaves the layers of a cushion apart', () => {
  const document = sheet();
  document.nodes[1].at = [0, 0, 0];
  expect(resolveModel(withNodesMerged(document, 1e-3)).panels[0].elements[0]).toEqual(['1', '5', '4']);
  const cushion = sheet({ kind: 'cushion' });
  expect(withNodesMerged(cushion, 1e-3)).toEqual(cushion);
});

test('a point finds its face, and a field at nodes or faces has a value at each corner', () => {
  const { faces, positions } = modelShape(resolveModel(sheet()));
  const corner = cornerAt(faces, positions, [2.9, 1.2]);
  expect([faces.ids[corner >> 2], faces.nodes[corner]]).toEqual(['patch/4', 5]);
  expect(cornerAt(faces, positions, [3.1, 1])).toBeUndefined();
  const field = {
    kind: 'field',
    title: '',
    quantity: 'number',
    values: Float64Array.from({ length: 9 }, (_, i) => 10 * i),
  } as const;
  expect(
    (['nodes', 'faces', 'stations'] as const).map((on) => cornerValues(faces, { ...field, on })[corner]),
  ).toEqual([50, 30, NaN]);
});
