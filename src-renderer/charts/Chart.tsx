/** A curve with its axes, and a cursor that reads its points. */
import { useMemo, useRef, useState, type ReactElement } from 'react';
import { paletteOf, seriesColour } from '../../src-shared/drawing/palette.ts';
import { circle, type Mark, type Point } from '../../src-shared/drawing/picture.ts';
import { plot, type Plot } from '../../src-shared/drawing/plot.ts';
import type { CurveBlock } from '../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import { paletteStyle, PictureView, Readout, type Reading } from './overlays.tsx';
import type { ChartProps } from './props.ts';
import { useSize } from './useSize.ts';

interface Cursor {
  at: Point;
  series: number;
  reading: Reading;
}

/** The nearest point. Distance across counts most, so that the cursor follows the pointer along a curve. */
function cursorNear(pointer: Point, curve: CurveBlock, { place }: Plot): Cursor | undefined {
  let least = Infinity;
  let nearest: [series: number, index: number] | undefined;
  for (const [series, { x, y }] of curve.series.entries()) {
    for (let index = 0; index < x.length; index++) {
      const at = place(x[index], y[index]);
      const distance = Math.hypot(at[0] - pointer[0], (at[1] - pointer[1]) / 5);
      if (distance < least) [least, nearest] = [distance, [series, index]];
    }
  }
  if (!nearest) return undefined;
  const [series, index] = nearest;
  const { label, x, y } = curve.series[series];
  const rows: Reading['rows'] = [
    [curve.x.label, formatQuantity(x[index], curve.x.quantity)],
    [curve.y.label, formatQuantity(y[index], curve.y.quantity)],
  ];
  return { at: place(x[index], y[index]), series, reading: { title: label, rows } };
}

export function Chart({ dark, curve, level }: ChartProps): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const [pointer, setPointer] = useState<Point>();
  const palette = paletteOf(dark);
  const drawn = useMemo(
    () => plot(curve, { ...size, palette, fontSize: 11, level }),
    [curve, size, palette, level],
  );
  const cursor = pointer && cursorNear(pointer, curve, drawn);
  const cursorMarks = ({ at, series }: Cursor): Mark[] => [
    {
      kind: 'path',
      lines: [
        [
          [at[0], drawn.area.top],
          [at[0], drawn.area.bottom],
        ],
      ],
      stroke: palette.muted,
    },
    { kind: 'path', lines: [circle(at, 4)], fill: seriesColour(palette, series), stroke: palette.background },
  ];

  return (
    <div
      ref={element}
      className="drawing"
      style={paletteStyle(palette)}
      role="img"
      aria-label={curve.title}
      onPointerMove={({ nativeEvent }) => setPointer([nativeEvent.offsetX, nativeEvent.offsetY])}
      onPointerLeave={() => setPointer(undefined)}
    >
      <PictureView className="drawing-fill" picture={drawn} />
      {cursor && <PictureView className="drawing-fill" picture={{ ...size, marks: cursorMarks(cursor) }} />}
      {cursor && <Readout reading={cursor.reading} at={cursor.at} within={size} />}
    </div>
  );
}
