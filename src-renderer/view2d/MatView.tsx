/** The flat mat, with its laths numbered and dimensioned. */
import {
  useImperativeHandle,
  useMemo,
  useRef,
  useState,
  type PointerEvent,
  type ReactElement,
  type WheelEvent,
} from 'react';
import { Layer, Shape, Stage } from 'react-konva';
import { lathNear, layOutMat } from '../../src-shared/drawing/matLayout.ts';
import { fitMat, labelSize, matPicture } from '../../src-shared/drawing/matPicture.ts';
import { paletteOf } from '../../src-shared/drawing/palette.ts';
import { shifted, type Placement, type Point } from '../../src-shared/drawing/picture.ts';
import type { FlatLath } from '../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import { paletteStyle, Readout, ViewButtons, type Reading } from '../charts/overlays.tsx';
import { useSize } from '../charts/useSize.ts';
import { useSnapshot } from '../exchange/pictures.ts';
import { CLICK } from '../tools/selectTool.ts';
import { paint } from './paint.ts';
import type { MatViewProps } from './props.ts';
import { pointOf, zoomOf } from './pointer.ts';

const FONT_SIZES = [12, 11, 10, 9];
/** In pixels: how near the pointer must come to a lath. */
const REACH = 8;

function readingOf({ id, length, holes, slots, splices }: FlatLath): Reading {
  const rows: Reading['rows'] = [
    ['Length', formatQuantity(length, 'length')],
    ['Holes', String(holes.length)],
  ];
  if (holes.length > 0) rows.push(['First hole', formatQuantity(holes[0], 'length')]);
  const travel = Math.max(0, ...(slots ?? []).map(([from, to]) => to - from));
  if (slots) rows.push(['Longest slot', formatQuantity(travel, 'sectionLength')]);
  if (splices?.length) rows.push(['Splices', String(splices.length)]);
  return { title: `Lath ${id}`, rows };
}

export function MatView({ ref, dark, mat, stale, picked, onPick }: MatViewProps): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const size = useSize(element);
  const palette = paletteOf(dark);
  const layout = useMemo(() => layOutMat(mat), [mat]);
  // Until the user pans or zooms, the mat follows the size of the view.
  const [chosen, setChosen] = useState<Placement>();
  const [pointer, setPointer] = useState<Point>();
  const drag = useRef<{ from: Point; placement: Placement; panning: boolean }>(undefined);
  const fit = (): void => setChosen(undefined);
  useImperativeHandle(ref, () => ({ fit }), []);

  const fontSize = useMemo(
    () => labelSize(layout, { ...size, palette }, FONT_SIZES),
    [layout, size, palette],
  );
  const style = { ...size, palette, fontSize, stale, picked };
  const whole = fitMat(layout, style);
  const placement = chosen ?? whole;
  const { scale, offset } = placement;
  const lathAt = ([x, y]: Point): FlatLath | undefined =>
    stale
      ? undefined
      : lathNear(
          layout,
          [(x - offset[0]) / scale, (y - offset[1]) / scale],
          REACH / scale + mat.lathWidth / 2,
        );
  const hovered = pointer && lathAt(pointer);
  const { marks, frame } = matPicture(layout, placement, { ...style, hovered: hovered?.id });
  useSnapshot('flat mat', () => ({ ...size, palette, marks }));
  const inFrame = ([x, y]: Point): boolean =>
    x > frame.left && x < frame.right && y > frame.top && y < frame.bottom;

  const press = (event: PointerEvent): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { from: pointOf(event), placement, panning: false };
  };
  const move = (event: PointerEvent): void => {
    const at = pointOf(event);
    setPointer(!drag.current && inFrame(at) ? at : undefined);
    if (!drag.current) return;
    const { from, placement: before } = drag.current;
    const step = shifted(at, from, -1);
    drag.current.panning ||= Math.hypot(...step) > CLICK;
    if (drag.current.panning) setChosen({ ...before, offset: shifted(before.offset, step) });
  };
  const release = (event: PointerEvent): void => {
    const at = pointOf(event);
    if (drag.current?.panning === false && event.button === 0)
      onPick?.((inFrame(at) ? lathAt(at)?.id : null) ?? null);
    drag.current = undefined;
  };
  const zoom = (event: WheelEvent): void => {
    const at = pointOf(event);
    const factor = zoomOf(event);
    setChosen((before = whole) => {
      const next = Math.min(200 * whole.scale, Math.max(whole.scale / 2, before.scale * factor));
      return { scale: next, offset: shifted(at, shifted(before.offset, at, -1), next / before.scale) };
    });
  };

  return (
    <div ref={element} className="drawing drawing-paper" style={paletteStyle(palette)}>
      <div
        className="drawing-fill"
        role="img"
        aria-label={`Flat mat of ${mat.laths.length} laths`}
        style={{ cursor: hovered ? 'pointer' : 'grab', touchAction: 'none' }}
        onPointerDown={press}
        onPointerMove={move}
        onPointerUp={release}
        onPointerCancel={() => (drag.current = undefined)}
        onPointerLeave={() => setPointer(undefined)}
        onWheel={zoom}
      >
        {size.width > 0 && size.height > 0 && (
          <Stage {...size} listening={false}>
            <Layer>
              <Shape
                sceneFunc={(context) => paint(context, marks, getComputedStyle(document.body).fontFamily)}
              />
            </Layer>
          </Stage>
        )}
      </div>
      <ViewButtons actions={[['Fit', 'Show the whole mat', fit]]} />
      {pointer && hovered && <Readout reading={readingOf(hovered)} at={pointer} within={size} />}
    </div>
  );
}
