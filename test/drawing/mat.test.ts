import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lathNear, layOutMat, spread } from '../../src-shared/drawing/matLayout.ts';
import { fitMat, labelSize, matPicture } from '../../src-shared/drawing/matPicture.ts';
import { LIGHT } from '../../src-shared/drawing/palette.ts';
import { boxAround, textOutline } from '../../src-shared/drawing/picture.ts';
import { discMat, stripMat } from './samples.ts';

function draw(mat, changes = {}) {
  const layout = layOutMat(mat);
  const room = { width: 740, height: 430, palette: LIGHT, ...changes };
  const style = { ...room, fontSize: labelSize(layout, room, [8, 7, 6, 5]) };
  const picture = matPicture(layout, fitMat(layout, style), style);
  const texts = picture.marks.filter((mark) => mark.kind === 'text');
  return { picture, texts, words: texts.map(({ text }) => text) };
}

test('a diagonal strip is turned to lie across the paper, and is not mirrored', () => {
  const { box, laths } = layOutMat(stripMat(50, 20, 1));
  expect(box.right - box.left).toBeCloseTo(50, 9);
  expect(box.bottom - box.top).toBeCloseTo(20, 9);
  const [a, b] = [0, 1].map((direction) => laths.find(({ lath }) => lath.direction === direction).along);
  // With y down, an anticlockwise quarter turn has a negative cross product.
  expect(a[0] * b[1] - a[1] * b[0]).toBeCloseTo(-1, 12);
});

test('a round mat stays square to the paper', () => {
  const layout = layOutMat(discMat(12, 1));
  expect(layout.laths[0].along[0]).toBe(1);
  expect(lathNear(layout, [0.1, 11.45], 0.2)?.id).toBe('A1');
  expect(lathNear(layout, [0, 0], 0.2)).toBeUndefined();
});

test.each([
  ['dome', discMat(12, 1), true],
  ['vault', stripMat(55, 24, 1), true],
  ['fine dome', discMat(12, 0.1), false],
  ['fine vault', stripMat(55, 24, 0.25), false],
])('the labels of a %s stay on the paper and clear of each other', (_, mat, complete) => {
  const { picture, texts, words } = draw(mat);
  const missing = mat.laths.filter(({ id, length }) => !words.includes(`${id} · ${length.toFixed(3)}`));
  expect(missing.length).toBe(picture.unlabelled);
  expect(missing.length === 0).toBe(complete);
  expect(texts.length).toBeGreaterThan(40);
  const boxes = texts.map((text) => boxAround(textOutline(text)));
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(boxes.filter((a, i) => boxes.slice(0, i).some((b) => overlap(a, b)))).toEqual([]);
  expect(boxes.filter((box) => box.left < 0 || box.top < 0 || box.right > 740 || box.bottom > 430)).toEqual(
    [],
  );
});

test('the mat has overall dimensions, and a picked lath shows its holes', () => {
  expect(draw(stripMat(50, 20, 1)).words).toEqual(expect.arrayContaining(['50.000 m', '20.000 m']));
  // The chord at 0.5 m from the centre starts at −√3.75 m, and its first joint is at −1.5 m.
  const holes = ['0.436', '1.436', '2.436', '3.436'];
  expect(draw(discMat(2, 1), { picked: 'A2' }).words).toEqual(expect.arrayContaining(holes));
});

test('laths in line with each other bear their ids', () => {
  const lath = (id, x) => ({ id, direction: 0, start: [x, 0], end: [x + 2, 0], length: 2, holes: [] });
  const { words } = draw({ ...discMat(2, 1), laths: [lath('near', 0), lath('far', 5)] });
  expect(words).toEqual(expect.arrayContaining(['near', 'far']));
});

test('a stale mat shows no measure', () => {
  expect(draw(discMat(12, 1), { stale: true }).words).toEqual([]);
});

test('spreading moves only what collides, and evenly', () => {
  expect(spread([1, 10, 10, 20], 2, 0, 30)).toEqual([1, 9, 11, 20]);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 100 }), { maxLength: 20 }), (wanted) => {
      const places = [
        -5,
        ...spread(
          wanted.toSorted((a, b) => a - b),
          5,
          0,
          100,
        ),
        105,
      ];
      places.slice(1).forEach((place, i) => expect(place - places[i]).toBeGreaterThan(5 - 1e-9));
    }),
    { seed: 1 },
  );
});
