/** Paints marks on a Konva canvas. */
import type { Context } from 'konva/lib/Context';
import { BASELINE, DASHES, type Mark } from '../../src-shared/drawing/picture.ts';

export function paint(context: Context, marks: readonly Mark[], fontFamily: string): void {
  // Chromium may go on showing a canvas that was cleared and then left empty.
  if (marks.length === 0) context.clearRect(0, 0, 1, 1);
  for (const mark of marks) {
    context.save();
    if (mark.kind === 'path') {
      const path = new Path2D();
      for (const line of mark.lines) {
        line.forEach(([x, y], i) => (i === 0 ? path.moveTo(x, y) : path.lineTo(x, y)));
        // Closing costs time that grows with the whole path, so the line is only led back to its start.
        if (mark.fill && line.length > 0) path.lineTo(...line[0]);
      }
      if (mark.fill) {
        context.fillStyle = mark.fill;
        context.globalAlpha = mark.opacity ?? 1;
        context.fill(path);
        context.globalAlpha = 1;
      }
      if (mark.stroke) {
        context.strokeStyle = mark.stroke;
        context.lineWidth = mark.width ?? 1;
        context.setLineDash(mark.dashed ? DASHES : []);
        context.stroke(path);
      }
    } else {
      context.translate(...mark.at);
      context.rotate(((mark.turn ?? 0) * Math.PI) / 180);
      context.font = `${mark.bold ? 'bold ' : ''}${mark.size}px ${fontFamily}`;
      context.textAlign = mark.anchor === 'middle' ? 'center' : (mark.anchor ?? 'start');
      context.fillStyle = mark.colour;
      context.fillText(mark.text, 0, BASELINE * mark.size);
    }
    context.restore();
  }
}
