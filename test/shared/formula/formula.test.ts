import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileFormula, FormulaError } from '../../../src-shared/formula/formula.ts';
import { FUNCTIONS } from '../../../src-shared/formula/functions.ts';

describe('formulas', () => {
  it.each([
    ['-x^2', -9],
    ['(-x)^2', 9],
    ['-(x)^2', -9],
    ['2^3^2', 512],
    ['2^-1', 0.5],
    ['2*-x^2', -18],
    ['1 - 2 - x', -4],
    ['12/x/2', 2],
    ['2*x^2', 18],
    ['max(1, x, 5) + min(x, 4)', 8],
    ['hypot(x, 4, 12)', 13],
    ['atan2(x, x)', Math.PI / 4],
    ['log(exp(x))', 3],
    ['rise*cos(pi)', -5],
    [' ( ( x ) )*1e-3', 0.003],
  ])('%s', (text, value) => {
    expect(compileFormula(text, ['x'], { rise: 5 }).value([3])).toBeCloseTo(value, 12);
  });

  it.each([
    ['', /empty/],
    ['z = x', /without "="/],
    ['2 x', /operator is missing/],
    ['x(2)', /operator is missing/],
    ['1,5', /decimals with a point/],
    ['x**2', /Unexpected "\*\*"/],
    ['sin(x', /Expected \)/],
    ['sine(x)', /Did you mean "sin"/],
    ['sin(x, x)', /one argument/],
    ['height', /Unknown name "height"/],
    ['constructor', /Unknown name/],
    ['x.constructor', /operator is missing/],
  ])('refuses "%s"', (text, message) => {
    expect(() => compileFormula(text, ['x'])).toThrow(message);
  });

  const calls = [...FUNCTIONS].map(([name, { bySecond }]) =>
    bySecond ? `${name}(x*y, y/2)` : `${name}(x*y)`,
  );
  it.each([...calls, 'x^y', '(x - 1)^2/y', '(x - 1)^3 - y'])(
    'has the gradient of %s, against central differences',
    (text) => {
      const formula = compileFormula(text, ['x', 'y']);
      const gradient = new Float64Array(2);
      formula.valueAndGradient([0.4, 0.7], gradient);
      const h = 1e-6;
      expect(gradient[0]).toBeCloseTo(
        (formula.value([0.4 + h, 0.7]) - formula.value([0.4 - h, 0.7])) / (2 * h),
        7,
      );
      expect(gradient[1]).toBeCloseTo(
        (formula.value([0.4, 0.7 + h]) - formula.value([0.4, 0.7 - h])) / (2 * h),
        7,
      );
    },
  );

  it('answers any text with a formula or a FormulaError', () => {
    const token = fc.constantFrom(
      'x',
      '1',
      '.',
      '(',
      ')',
      ',',
      '^',
      '-',
      '+',
      '*',
      '/',
      'sin',
      'max',
      ' ',
      'e',
      'true',
    );
    fc.assert(
      fc.property(fc.array(token, { maxLength: 12 }), (tokens) => {
        try {
          expect(compileFormula(tokens.join(''), ['x']).value([1])).toBeTypeOf('number');
        } catch (error) {
          expect(error).toBeInstanceOf(FormulaError);
        }
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});
