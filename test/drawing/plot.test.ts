import { expect, test } from 'vitest';
import { LIGHT } from '../../src-shared/drawing/palette.ts';
import { axisScale, plot, thinned } from '../../src-shared/drawing/plot.ts';
import { toSvg } from '../../src-shared/drawing/svg.ts';
import { plainNumber, roundDown } from '../../src-shared/drawing/ticks.ts';

const force = { label: 'Load', quantity: 'force' } as const;
const labels = ({ ticks }) => ticks.map(({ label }) => label);

test('ticks are round in the shown unit', () => {
  const axis = axisScale(force, [0, 1900], 4);
  expect(labels(axis)).toEqual(['0.0', '0.5', '1.0', '1.5', '2.0']);
  expect(axis.fraction(500)).toBe(0.25);
  expect(labels(axisScale({ label: 'Step', quantity: 'count' }, [1, 3], 10))).toEqual(['1', '2', '3']);
});

test('a logarithmic axis spans whole decades and passes over zero', () => {
  const axis = axisScale({ ...force, logarithmic: true }, [0, 20, 7e4], 5);
  expect(labels(axis)).toEqual(['10⁻²', '10⁻¹', '10⁰', '10¹', '10²']);
  expect(axis.fraction(1000)).toBeCloseTo(0.5, 12);
});

test('thinning keeps every peak, and leaves a gap where a value is missing', () => {
  const points = Array.from(
    { length: 10_000 },
    (_, i) => [i / 100, i === 4321 ? 9 : i === 7000 ? NaN : 0] as const,
  );
  const lines = thinned(points);
  expect(lines).toHaveLength(2);
  expect(lines.flat().length).toBeLessThan(400);
  expect(lines[0]).toContainEqual([43.21, 9]);
});

test.each([[[]], [[0]], [[-5, -5]], [[NaN, Infinity]]])('a curve of %j is drawn with finite numbers', (y) => {
  for (const logarithmic of [false, true]) {
    const series = [{ label: 'One', x: y.map((_, i) => i), y }];
    const curve = { kind: 'curve', title: 'Curve', x: force, y: { ...force, logarithmic }, series } as const;
    const svg = toSvg(plot(curve, { width: 300, height: 200, palette: LIGHT, fontSize: 10 }));
    expect(svg).toContain('Load [kN]');
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  }
});

test('an axis writes its small numbers in one way, and takes no division for a hair below zero', () => {
  expect(labels(axisScale({ label: 'Time', quantity: 'time' }, [0, 2e-4], 4))).toEqual([
    '0',
    '5e-5',
    '1e-4',
    '1.5e-4',
    '2e-4',
  ]);
  expect(labels(axisScale(force, [-1, 1900], 4))[0]).toBe('0.0');
  expect(labels(axisScale(force, [-100, 1900], 4))[0]).toBe('-0.5');
});

test('round and plain numbers', () => {
  expect([0.3, 1, 19.9, 50, 999].map(roundDown)).toEqual([0.2, 1, 10, 50, 500]);
  expect([0.035 / 1e-3, 2.1e11, -0, 1e-6].map((value) => plainNumber(value))).toEqual([
    '35',
    '2.1e11',
    '0',
    '1e-6',
  ]);
});

test('an area of no extent is left out, since it would make the others opaque in a PDF', () => {
  const lines = [
    [
      [1, 1],
      [1.001, 1],
    ],
    [
      [0, 0],
      [2, 0],
      [2, 2],
    ],
  ] as never;
  expect(toSvg({ width: 9, height: 9, marks: [{ kind: 'path', lines, fill: 'red' }] })).toContain(
    'd="M0 0L2 0L2 2Z"',
  );
});
