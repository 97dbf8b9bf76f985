import { expect, test } from 'vitest';
import { mergeDocuments } from '../../src-main/exchange/merge.ts';
import { emptyDocument } from '../../src-shared/model/model.ts';
import { cantilever } from '../scratch.ts';

const merge = (...parts: object[]) =>
  mergeDocuments(parts.map((part, i) => ({ name: 'ab'[i], document: { ...emptyDocument(), ...part } })));

test('lists and parameters are joined, and the first title counts', () => {
  const node = { id: 'c', at: [4, 0, 0] };
  expect(
    merge(
      { ...cantilever(), parameters: { a: 1 } },
      { title: 'B', nodes: [node], parameters: { a: 1, b: 2 } },
    ),
  ).toEqual({ ...cantilever(), nodes: [...cantilever().nodes, node], parameters: { a: 1, b: 2 } });
});

test.each([
  [{ nodes: [{ id: 'tip', at: [0, 0, 0] }] }, 'The node id "tip" is in both a and b.'],
  [{ combinations: [{ id: 'P', factors: {} }] }, 'The load case or combination id "P" is in both'],
  [{ parameters: { a: 2 } }, 'The parameter "a" is 1 in a and 2 in b.'],
  [{ plane: 'xz' }, 'b is a plane frame and a is not.'],
])('%j clashes', (part, message) => {
  expect(() => merge({ ...cantilever(), parameters: { a: 1 } }, part)).toThrow(message);
});
