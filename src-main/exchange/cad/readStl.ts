/** STL, in text or binary. Its triangles make a surface. */
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { LIMITS, occurrences } from '../../../src-shared/limits.ts';
import { counted } from '../../../src-shared/wording.ts';
import { drawingText, LineReader } from './decode.ts';
import { notANumber, numberIn, type Drawing } from './drawing.ts';
import { drawingReader } from './toModel.ts';

const [HEADER, FACET] = [84, 50];

function readBinary(drawing: Drawing, view: DataView, count: number): void {
  drawing.checkFaces(count);
  const point = (at: number): Vector => [
    view.getFloat32(at, true),
    view.getFloat32(at + 4, true),
    view.getFloat32(at + 8, true),
  ];
  for (let facet = 0; facet < count; facet++)
    drawing.face([12, 24, 36].map((offset) => point(HEADER + FACET * facet + offset)));
}

function readText(drawing: Drawing, text: string): void {
  const whole = text.trimEnd();
  const lines = new LineReader(drawing, whole);
  if (!/[\r\n][ \t]*end\s?solid.*$/i.test(whole.slice(-2000)))
    drawing.refuse('The file ends without "endsolid". It may have been cut off.');
  drawing.checkFaces(occurrences(whole, 'endloop', LIMITS.drawnFaces));
  let corners: Vector[] = [];
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const { place } = lines;
    const [first, ...words] = line.trim().split(/\s+/);
    const keyword = first.toLowerCase();
    if (keyword === 'vertex') {
      const bad = words.find((word) => Number.isNaN(numberIn(word)));
      if (bad !== undefined) drawing.refuse(notANumber(bad), place);
      if (words.length !== 3) drawing.refuse('A vertex needs three numbers.', place);
      corners.push([Number(words[0]), Number(words[1]), Number(words[2])]);
    } else if (keyword === 'endloop') {
      if (corners.length !== 3) drawing.refuse(`A facet needs three vertices, not ${corners.length}.`, place);
      drawing.face(corners);
      corners = [];
    } else if (!/^(solid|facet|outer|color|end|endfacet|endsolid)?$/.test(keyword))
      drawing.refuse(`${JSON.stringify(first.slice(0, 30))} is not STL.`, place);
  }
}

export const readStl = drawingReader((drawing, { bytes }) => {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const count = bytes.length < HEADER ? NaN : view.getUint32(HEADER - 4, true);
  // Binary files may start with "solid" too, so the length decides.
  const spare = bytes.length - HEADER - FACET * count;
  if (spare >= 0 && spare < FACET) return readBinary(drawing, view, count);
  const start = Buffer.from(bytes.subarray(0, 1000)).toString('latin1').replaceAll('\0', '');
  if (/^\W*solid[^]*[\r\n]\s*(facet|endsolid)/i.test(start))
    return readText(drawing, drawingText(drawing, bytes, 'windows-1252'));
  if (Number.isNaN(count) || !bytes.includes(0)) drawing.refuse('This is not an STL file.');
  const room = Math.floor((bytes.length - HEADER) / FACET);
  drawing.refuse(
    `It announces ${counted(count, 'triangle')} and has room for ${room}. It is cut off, or not an STL file.`,
  );
});
