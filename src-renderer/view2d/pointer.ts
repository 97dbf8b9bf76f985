import type { MouseEvent } from 'react';
import type { Point } from '../../src-shared/drawing/picture.ts';

/** Where the pointer is, from the top left corner of the element that listens. */
export function pointOf({ clientX, clientY, currentTarget }: MouseEvent): Point {
  const { left, top } = currentTarget.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** The factor by which a turn of the wheel zooms. It counts in pixels or in lines. */
export const zoomOf = ({ deltaY, deltaMode }: Pick<WheelEvent, 'deltaY' | 'deltaMode'>): number =>
  Math.exp(-deltaY / (deltaMode === 0 ? 600 : 20));
