/** Wavefront OBJ: faces as a surface and lines as members. Its objects and groups stand for layers. */
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { LIMITS, occurrences } from '../../../src-shared/limits.ts';
import { counted } from '../../../src-shared/wording.ts';
import { drawingText, LineReader } from './decode.ts';
import { notANumber, numberIn } from './drawing.ts';
import { drawingReader } from './toModel.ts';

const SKIPPED = new Map([
  ['p', 'point'],
  ['curv', 'free-form curve'],
  ['surf', 'free-form surface'],
]);

/** Statements that change no geometry that is read. */
const PASSED =
  /^(v[tnp]|s|mg|mtllib|usemtl|maplib|usemap|cstype|deg|bmat|step|curv2|parm|trim|hole|scrv|sp|end|con|bevel|[cd]_interp|lod|shadow_obj|trace_obj|[cs]tech)?$/;

export const readObj = drawingReader((drawing, { bytes }, { encoding, layers }) => {
  const text = drawingText(drawing, bytes, encoding);
  if (!layers) drawing.checkFaces(occurrences(text, '\nf ', LIMITS.drawnFaces));
  const lines = new LineReader(drawing, text);
  const vertices: Vector[] = [];
  const used = new Set<Vector>();
  let [layer, freeForm] = ['', false];
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const { place } = lines;
    const pieces = [line.replace(/(^|\s)#.*/, '').trim()];
    for (let last = 0; pieces[last].endsWith('\\'); last++)
      pieces.splice(last, 1, pieces[last].slice(0, -1), (lines.next() ?? '').trim());
    const [first, ...words] = pieces.join(' ').trim().split(/\s+/);
    const keyword = first.toLowerCase();
    if (keyword === 'v') {
      if (words.length < 3) drawing.refuse('A vertex needs three numbers.', place);
      const bad = words.find((word) => Number.isNaN(numberIn(word)));
      if (bad !== undefined) drawing.refuse(notANumber(bad), place);
      vertices.push([Number(words[0]), Number(words[1]), Number(words[2])]);
    } else if (keyword === 'f' || keyword === 'l') {
      if (words.length < (keyword === 'f' ? 3 : 2)) drawing.refuse('There are too few vertices.', place);
      const points = words.map((word) => {
        const number = Number(/^[+-]?\d+(?=\/|$)/.exec(word)?.[0]);
        const vertex = vertices[number < 0 ? vertices.length + number : number - 1];
        return vertex ?? drawing.refuse(`There is no vertex ${word.slice(0, 30)} before this line.`, place);
      });
      for (const point of points) used.add(point);
      if (!drawing.reads({ name: layer })) continue;
      if (keyword === 'f') drawing.face(points);
      else drawing.chain(layer, points);
    } else if (keyword === 'o' || keyword === 'g') layer = words.join(' ');
    else if (SKIPPED.has(keyword)) {
      drawing.skip(SKIPPED.get(keyword) as string);
      freeForm = true;
    } else if (!PASSED.test(keyword))
      drawing.refuse(`${JSON.stringify(first.slice(0, 30))} is not OBJ.`, place);
  }
  const spare = vertices.length - used.size;
  if (spare === 0 || freeForm) return;
  // The format marks no end, so this is all that shows of a file that was cut off.
  const unused = `${counted(spare, 'vertex', 'vertices')} that nothing uses`;
  if (!/[\r\n]/.test(text.slice(text.trimEnd().length)))
    drawing.refuse(`It ends within a line, and has ${unused}. It may have been cut off.`);
  drawing.note('skipped', () => `${unused}. Check that the file is whole.`);
});
