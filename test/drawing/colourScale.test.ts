import fc from 'fast-check';
import { expect, test } from 'vitest';
import { colourScale } from '../../src-shared/drawing/colourScale.ts';
import { DARK, LIGHT } from '../../src-shared/drawing/palette.ts';
import { fieldOf } from './samples.ts';

const labels = (scale) => scale.ticks.map(({ label }) => label);
const radii = (values) => colourScale(fieldOf(values, { quantity: 'length', leastGoverns: true }), LIGHT);

test('the legend runs between the true extremes, in shown units, with round values between', () => {
  const scale = colourScale(fieldOf([1.23e6, NaN, 24.6e6]), LIGHT);
  expect(labels(scale)).toEqual(['1.23', '5.00', '10.00', '15.00', '20.00', '24.60']);
  expect(scale.colourAt(scale.position(NaN))).toBe(LIGHT.faint);
});

test('zero is the neutral colour of a signed field, however lopsided', () => {
  const scale = colourScale(fieldOf([-1e6, 9e6], { signed: true }), LIGHT);
  const zero = colourScale(fieldOf([0, 0], { signed: true }), LIGHT);
  expect(scale.colourAt(scale.position(0))).toBe('rgb(180, 183, 188)');
  expect(zero.colourAt(zero.position(0))).toBe('rgb(180, 183, 188)');
  expect(scale.colourAt(1)).toBe('rgb(168, 20, 20)');
});

test('radii are coloured by curvature, with straight laths at the foot and the tightest at the head', () => {
  for (const straight of [Infinity, 1e14]) {
    const scale = radii([5, 10, straight]);
    expect([5, 10, Infinity].map(scale.position)).toEqual([1, 0.5, 0]);
    expect([labels(scale)[0], labels(scale).at(-1)]).toEqual(['∞', '5.000']);
  }
});

test('a field without variety has one label', () => {
  expect(labels(colourScale(fieldOf([2e6, 2e6 + 1e-6]), LIGHT))).toEqual(['2.000']);
  expect(labels(colourScale(fieldOf([NaN]), LIGHT))).toEqual(['No values']);
  expect(labels(radii([Infinity, Infinity]))).toEqual(['∞']);
});

test('every value has a place on the legend and a colour, and labels keep apart', () => {
  const value = fc.oneof(
    fc.integer().map((n) => n / 7),
    fc.constantFrom(0, Infinity, NaN),
  );
  fc.assert(
    fc.property(fc.array(value), fc.boolean(), fc.boolean(), (values, signed, leastGoverns) => {
      const scale = colourScale(fieldOf(values, { signed, leastGoverns }), DARK);
      for (const position of values.filter((one) => !Number.isNaN(one)).map(scale.position)) {
        expect(position >= 0 && position <= 1).toBe(true);
        expect(scale.colourAt(position)).toMatch(/^(#[\da-f]{6}|rgb\([\d, ]+\))$/);
      }
      scale.ticks
        .slice(1)
        .forEach((tick, i) => expect(tick.position - scale.ticks[i].position).toBeGreaterThan(0.08));
    }),
    { seed: 1 },
  );
});
