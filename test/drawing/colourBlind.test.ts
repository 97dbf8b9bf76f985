/** Colours as dichromats see them, by the matrices of Machado, Oliveira and Fernandes (2009) at full severity. */
import { describe, expect, test } from 'vitest';
import { colourScale } from '../../src-shared/drawing/colourScale.ts';
import { DARK, LIGHT } from '../../src-shared/drawing/palette.ts';

const VISIONS = {
  protanopia: [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998],
  deuteranopia: [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.01182, 0.04294, 0.968881],
  tritanopia: [1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.3039],
};
/** From linear sRGB to XYZ, over the white point. */
const XYZ = [0.4339, 0.3762, 0.1899, 0.2126, 0.7152, 0.0722, 0.0178, 0.1095, 0.8727];

const times = (matrix: number[], v: number[]) =>
  [0, 3, 6].map((row) => v.reduce((sum, x, k) => sum + matrix[row + k] * x, 0));

function lab(colour: string, vision: number[]) {
  const bytes = colour.startsWith('#')
    ? colour.match(/\w\w/g).map((hex) => parseInt(hex, 16))
    : colour.match(/\d+/g).map(Number);
  const linear = bytes.map((byte) => (byte < 11 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4));
  const seen = times(vision, linear).map((part) => Math.min(1, Math.max(0, part)));
  const [x, y, z] = times(XYZ, seen).map((t) => (t > 0.008856 ? Math.cbrt(t) : 7.787 * t + 4 / 29));
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

/** The least distance in CIELAB between any two, where about 2 is just noticeable. */
function leastApart(colours: string[], vision: number[]) {
  const seen = colours.map((colour) => lab(colour, vision));
  return Math.min(
    ...seen.flatMap((a, i) => seen.slice(0, i).map((b) => Math.hypot(...a.map((x, k) => x - b[k])))),
  );
}

describe.each(Object.entries(VISIONS))('with %s', (_, vision) => {
  describe.each(Object.entries({ light: LIGHT, dark: DARK }))('in the %s theme', (_, palette) => {
    const legend = (signed: boolean) => {
      const values = Float64Array.of(-1, 1);
      const scale = colourScale(
        { kind: 'field', title: '', quantity: 'number', on: 'nodes', values, signed },
        palette,
      );
      return [0, 0.25, 0.5, 0.75, 1].map(scale.colourAt);
    };

    test('greater values are lighter', () => {
      const lightness = legend(false).map((colour) => lab(colour, vision)[0]);
      expect(lightness).toEqual(lightness.toSorted((a, b) => a - b));
    });

    test('the steps of a signed legend are told apart', () =>
      expect(leastApart(legend(true), vision)).toBeGreaterThan(12));

    test('so are the series, and with them the signs of a diagram', () =>
      expect(leastApart(palette.series, vision)).toBeGreaterThan(12));
  });
});
