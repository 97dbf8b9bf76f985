/** Paints marks on a Konva canvas. */
import type { Context } from 'konva/lib/Context';
import { BASELINE, DASHES, type Mark } from '../../src-shared/drawing/picture.ts';
import { pathData } from '../../src-shared/drawing/svg.ts';

export function paint(context: Context, marks: readonly Mark[], fontFamily: string): void {
  for (const mark of marks) {
    context.save();
    if (mark.kind === 'path') {
      const path = new Path2D(pathData(mark));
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
