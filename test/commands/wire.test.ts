import { Encoder } from 'cbor-x';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode, Encoded } from '../../src-shared/wire.ts';

test('typed arrays keep their kind and values, each in a buffer of its own', () => {
  const arrays = [
    new Float64Array([Math.PI, NaN, -Infinity]),
    new Float32Array([1, 2, 3, 4]).subarray(1, 3),
    new Int32Array([-1, 2 ** 31 - 1]),
    new Uint8Array([7, 255]),
    new Float64Array(0),
  ];
  for (const padding of ['', 'a', 'ab', 'abc', 'abcd', 'abcde', 'abcdef', 'abcdefg']) {
    const [, ...copies] = decode(Buffer.from(encode([padding, ...arrays]))) as [string, ...Float64Array[]];
    expect(copies).toStrictEqual(arrays);
    expect(copies.map(({ buffer }) => buffer.byteLength)).toEqual(arrays.map(({ byteLength }) => byteLength));
  }
});

test('keys that mean something to JavaScript are ordinary keys', () => {
  const text = '{"__proto__":{"polluted":1},"constructor":2,"toJSON":3,"hasOwnProperty":4,"__proto_":5}';
  const copy = decode(encode(JSON.parse(text)).buffer);
  expect(JSON.stringify(copy)).toBe(text);
  expect(Object.getPrototypeOf(copy)).toBe(Object.prototype);
});

test('any JSON value comes back as it was', () => {
  const same = (value: unknown) => JSON.stringify(decode(encode(value))) === JSON.stringify(value);
  fc.assert(fc.property(fc.jsonValue({ stringUnit: 'grapheme' }), same), { seed: 1, numRuns: 500 });
});

test('the bytes are those that the library cbor-x reads and writes', () => {
  const library = new Encoder({ useRecords: false, variableMapSize: true, tagUint8Array: true });
  const value = {
    numbers: [0, 23, 24, 255, 256, 65_536, -1, -25, 2 ** 31 - 1, -(2 ** 31), 2 ** 40, 0.1, NaN],
    texts: ['', 'a'.repeat(23), 'a'.repeat(24), '\uFEFFσ', '𝜋'.repeat(20_000)],
    others: [true, false, null, undefined, new Float32Array([1.5]), new Uint8Array([7])],
  };
  expect(Buffer.from(encode(value)).equals(library.encode(value))).toBe(true);
  expect(decode(library.encode(value))).toEqual(value);
});

test('a value that is in bytes already takes its place in a message', () => {
  const bytes = encode(['a', 1]);
  const value = new Encoded([bytes.subarray(0, 2), bytes.subarray(2)]);
  expect(decode(encode({ value, id: 7 }))).toEqual({ value: ['a', 1], id: 7 });
});

test('a negative zero and half of a surrogate pair are kept', () => {
  expect(decode(encode([-0, 'a\ud800']))).toEqual([-0, 'a\ud800']);
});

test.each([
  ['a list that is longer than its bytes', '9affffffff'],
  ['a value that is cut off', 'fb3ff0'],
  ['more after the value', '0000'],
  ['endless nesting', '81'.repeat(1e4)],
  ['a shared reference', 'd81c81d81d00'],
  ['a key that is no text', 'a18000'],
])('%s is refused', (_, hex) => expect(() => decode(Buffer.from(hex, 'hex'))).toThrow('not a value'));

test('what would not come back as it was is refused', () => {
  expect(() => encode({ index: new Map([['a', 1]]) })).toThrow('Map');
});
