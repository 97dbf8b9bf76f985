import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { numberText, parseQuantity } from '../../../src-shared/units/parse.ts';
import {
  formatHeadline,
  formatNumber,
  formatQuantity,
  inUnits,
  timeQuantity,
  unitOf,
} from '../../../src-shared/units/quantities.ts';

describe('showing', () => {
  test('a time has a unit of its own size, and a share of round-off no digits', () => {
    const times = [0, 2.18e-6, 8e-4, 0.5, 3600].map((time) => formatQuantity(time, timeQuantity(time)));
    expect(times).toEqual(['0 s', '2.180 µs', '0.8000 ms', '0.5000 s', '3600 s']);
    expect([0, 5e-11, 2e-5].map((share) => formatHeadline(share, 'percent'))).toEqual([
      '0',
      '< 0.0001',
      '0.002000',
    ]);
  });

  // NIST Special Publication 811, appendix B.8, to its seven digits.
  test.each([
    ['length', 0.3048],
    ['force', 4448.222],
    ['moment', 1355.818],
    ['lineLoad', 14593.9],
    ['pressure', 47.88026],
    ['stress', 6.894757e6],
    ['stiffness', 175126.8],
    ['secondMoment', 4.162314e-7],
    ['mass', 0.4535924],
    ['density', 16.01846],
    ['temperature', 0.5555556],
    ['expansion', 1.8e-6],
  ] as const)('the US unit of %s is %d in SI', (quantity, size) => {
    expect(inUnits('us', () => unitOf(quantity).size) / size).toBeCloseTo(1, 6);
  });

  test('follows the system, and returns to the one before', () => {
    expect(inUnits('si', () => formatQuantity(12500, 'force'))).toBe('12500 N');
    expect(inUnits('us', () => formatQuantity(3.048, 'length'))).toBe('10.000 ft');
    expect(formatQuantity(12500, 'force')).toBe('12.50 kN');
  });

  test('gives a value that rounds up to a power of ten the digits of that power', () => {
    expect([999.99999, -4000, 9999.9].map((value) => formatNumber(value, 'force'))).toEqual([
      '1.000',
      '-4.000',
      '10.00',
    ]);
  });
});

describe('reading', () => {
  test.each([
    [' 35 ', 'sectionLength', 0.035],
    ['35 mm', 'length', 0.035],
    ['35mm', 'length', 0.035],
    ['1,5', 'length', 1.5],
    ['−1,5', 'force', -1500],
    ['6/4', 'length', 1.5],
    ['(1,5 + 2) * 2 cm', 'length', 0.07],
    ['12 ft', 'length', 3.6576],
    [`5' 6"`, 'length', 1.6764],
    [`-5'-6 1/2"`, 'length', -1.6891],
    ['1 1/2 in', 'sectionLength', 0.0381],
    ['2.1e5', 'stress', 210e9],
    ['2,1E+05 N/mm2', 'stress', 210e9],
    ['11 GPa', 'stress', 11e9],
    ['1,234.5', 'mass', 1234.5],
    ['1.234,5', 'mass', 1234.5],
    ['1\u202f234,5', 'mass', 1234.5],
    ["1'234.5", 'mass', 1234.5],
    ['1,000,000 N', 'force', 1e6],
    ['0,125', 'length', 0.125],
    ['3 KN', 'force', 3000],
    ['3 kNm', 'moment', 3000],
    ['1 lb', 'mass', 0.45359237],
    ['1 lb', 'force', 4.4482216152605],
    ['0.5 rad', 'angle', 0.5],
    ['9 °F', 'temperature', 5],
  ] as const)('%s as a %s', (text, quantity, value) => {
    expect(parseQuantity(text, quantity)).toBe(value);
  });

  test.each([
    ['11,000', 'stress', /11000 or 11.000/],
    ['3 kN', 'length', /kN is the wrong kind of unit/],
    ['3 kg', 'force', /wrong kind/],
    [`5' 6"`, 'force', /wrong kind/],
    ['3 mm', 'number', /pure number/],
    ['3 mn', 'force', /not a known unit/],
    ['3 mPa', 'stress', /not a known unit/],
    ['1 m + 2 m', 'length', /not a known unit/],
    ['', 'length', /Type a number/],
    ...['abc', '1/0', '1e999', '1,2,3', '1.2.3', '1.234.5', '1 2', '0x10', '(5)', '6-1/2 in'].map(
      (text) => [text, 'length', /not a (number|known)/] as const,
    ),
  ] as const)('refuses %s as a %s', (text, quantity, cause) => {
    expect(() => parseQuantity(text, quantity)).toThrow(cause);
  });

  test('reads back what a field shows, to ten digits, in every system', () => {
    const quantity = fc.constantFrom('length', 'stress', 'moment', 'angle', 'expansion', 'secondMoment');
    const value = fc.double({ min: 1e-12, max: 1e12, noNaN: true });
    const property = fc.property(fc.constantFrom('metric', 'si', 'us'), quantity, value, (system, kind, si) =>
      inUnits(system, () => {
        const text = `${numberText(-si, kind)} ${unitOf(kind).symbol}`;
        expect(parseQuantity(kind === 'expansion' ? numberText(-si, kind) : text, kind) / -si).toBeCloseTo(
          1,
          8,
        );
      }),
    );
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});
