import { expect, test } from 'vitest';
import { span } from '../../../src-main/verification/frames/models.ts';
import { SECTION_LIBRARY } from '../../../src-shared/library/sections.ts';
import type { Section } from '../../../src-shared/model/frame.ts';
import {
  normalStressOf,
  sectionOutline,
  sectionProperties,
  shearStressOf,
} from '../../../src-shared/model/sections.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { expectClose } from '../../engine/frame/expect.ts';

const rolled = (id: string) =>
  SECTION_LIBRARY.flatMap(({ items }) => items).find((section) => section.id === id)!;

// A in cm², and Iy, Iz and It in cm⁴, as the tables of European sections print them.
test.each([
  ['IPE 80', 7.64, 80.1, 8.49, 0.7],
  ['IPE 300', 53.8, 8360, 604, 20.1],
  ['HEA 100', 21.2, 349, 134, 5.24],
])('%s has its tabulated properties', (id, ...expected) => {
  const { A, Iy, Iz, J } = sectionProperties(rolled(id));
  expectClose(
    [A * 1e4, Iy! * 1e8, Iz! * 1e8, J! * 1e8].map((value, i) => value / expected[i]),
    [1, 1, 1, 1],
    5e-3,
  );
});

test('a thin square box tends to the thin-walled formulas', () => {
  const t = 1e-4;
  const box: Section = { id: 'box', shape: 'box', b: 1, h: 1, tw: t, tf: t };
  const { A, Iy, Iz, J, Asz } = sectionProperties(box);
  expectClose([A, Iy!, Iz!, J!, Asz!], [4 * t, (2 * t) / 3, (2 * t) / 3, t, 2 * t], 1e-3);
  const shear = shearStressOf(box)!;
  expectClose(
    [shear(1, 0, 0), shear(0, 1, 0), shear(0, 0, 1)],
    [9 / (16 * t), 9 / (16 * t), 1 / (2 * t)],
    1e-3,
  );
});

test('shear peaks at 4/3 of its mean in a circle and at twice in a thin tube', () => {
  const sections: Section[] = [
    { id: 'c', shape: 'circle', d: 1 },
    { id: 't', shape: 'tube', d: 1, t: 1e-4 },
  ];
  expectClose(
    sections.map((section) => shearStressOf(section)!(0.6, 0.8, 0) * sectionProperties(section).A),
    [4 / 3, 2],
    1e-6,
  );
});

test('a general section has stresses at its points, with the signs of the member forces', () => {
  const stress = normalStressOf({ id: 'g', shape: 'general', A: 1, Iy: 1, Iz: 1, stressPoints: [[2, 3]] })!;
  expect([stress(1, 1, 0), stress(1, 0, 1)]).toEqual([4, 1]);
});

test('the outline of an I encloses its plates, anticlockwise', () => {
  const outline = sectionOutline(rolled('HEB 100'));
  const area = outline.reduce(
    (sum, [y, z], i) => sum + (outline.at(i - 1)![0] * z - outline.at(i - 1)![1] * y) / 2,
    0,
  );
  expectClose(area, 2 * 0.1 * 0.01 + 0.08 * 0.006);
});

test.each([
  [{ sections: [{ id: 's', shape: 'box', b: 1, h: 1, tw: 0.5, tf: 0.1 }] }, /\("s"\)\.tw: The webs/],
  [{ supports: [{ node: '0', compressionOnly: ['uz'] }] }, /uz must also be fixed/],
  [{ supports: [{ node: '0', axes: { x: [1, 0, 0], z: [2, 0, 0] } }] }, /"z" lies along "x"/],
])('%j is refused', (more, words) => expect(() => resolveModel({ ...span([], []), ...more })).toThrow(words));
