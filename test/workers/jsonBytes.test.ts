import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonBytes } from '../../src-main/workers/jsonBytes.ts';

const textOf = (data) => Buffer.concat(jsonBytes(data)).toString();

test('the pieces make up what JSON.stringify gives', () => {
  fc.assert(
    fc.property(fc.dictionary(fc.string(), fc.option(fc.jsonValue(), { nil: undefined })), (data) => {
      expect(textOf(data)).toBe(JSON.stringify(data));
    }),
    { seed: 1, numRuns: 100 },
  );
  const ordinary = JSON.parse('{"cases":{"__proto__":{"é":[1]}}}');
  expect(textOf(ordinary)).toBe(JSON.stringify(ordinary));
});

test('no piece holds more than one long entry of a case', () => {
  const forces = 'x'.repeat(2 ** 20);
  const data = { cases: { G: { forces }, Q: { forces, more: forces } } };
  expect(Math.max(...jsonBytes(data).map(({ length }) => length))).toBeLessThan(1.1 * forces.length);
  expect(textOf(data) === JSON.stringify(data)).toBe(true);
});
