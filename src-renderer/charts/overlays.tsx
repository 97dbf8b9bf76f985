/** What the views and charts lay over their drawings. */
import type { CSSProperties, ReactElement } from 'react';
import type { Palette } from '../../src-shared/drawing/palette.ts';
import type { Picture, Point, Size } from '../../src-shared/drawing/picture.ts';
import { toSvg } from '../../src-shared/drawing/svg.ts';
import './overlays.css';

export interface Reading {
  title: string;
  rows: [label: string, value: string][];
}

/** Hands a palette to the style sheet. */
export const paletteStyle = ({ background, ink, muted, grid }: Palette): CSSProperties =>
  ({ '--paper': background, '--ink': ink, '--muted': muted, '--rule': grid }) as CSSProperties;

export function PictureView({
  picture,
  className = '',
}: {
  picture: Picture;
  className?: string;
}): ReactElement {
  // toSvg escapes all text.
  return (
    <div className={`drawing-picture ${className}`} dangerouslySetInnerHTML={{ __html: toSvg(picture) }} />
  );
}

/** Stands beside the pointer, on the side with more room. */
export function Readout({
  reading,
  at: [x, y],
  within,
}: {
  reading: Reading;
  at: Point;
  within: Size;
}): ReactElement {
  const across = x < within.width / 2 ? { left: x + 14 } : { right: within.width - x + 14 };
  const down = y < within.height / 2 ? { top: y + 10 } : { bottom: within.height - y + 10 };
  return (
    <div className="drawing-readout" role="tooltip" style={{ ...across, ...down }}>
      <strong>{reading.title}</strong>
      {reading.rows.map(([label, value], index) => (
        <div key={index}>
          <span>{label}</span> {value}
        </div>
      ))}
    </div>
  );
}

export function ViewButtons({
  actions,
}: {
  actions: [label: string, help: string, act: () => void][];
}): ReactElement {
  return (
    <div className="drawing-buttons" role="toolbar" aria-label="Camera">
      {actions.map(([label, help, act]) => (
        <button key={label} type="button" title={help} onClick={act}>
          {label}
        </button>
      ))}
    </div>
  );
}
