/** A curve or a map under its heading, with what plays it and what saves it. */
import { Button, Icon } from '@blueprintjs/core';
import { useMemo, useState, type ReactNode } from 'react';
import { profileOf } from '../../src-shared/drawing/mapGrid.ts';
import { stepName } from '../../src-shared/drawing/mapPicture.ts';
import type { CurveBlock, MapBlock } from '../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import { Chart, type ChartProps } from '../charts/Chart.tsx';
import { CHART_FORMATS, exportChart } from '../charts/exportChart.ts';
import { MapChart } from '../charts/MapChart.tsx';
import { Choice } from '../inspector/inputs.tsx';
import { useDark } from '../shell/theme.ts';
import { attempt } from '../state/notices.ts';
import { useCaveat } from './caveat.ts';
import { Player } from './Player.tsx';

export type Charted = CurveBlock | MapBlock;

interface PanelProps extends Pick<ChartProps, 'step' | 'onStep' | 'time' | 'onTime'> {
  /** Those to choose from. */
  blocks: Charted[];
  block: Charted;
  onChoose?: (title: string | undefined) => void;
  /** Of the button that makes it large, and small again. */
  size?: { large: boolean; label: string; toggle: () => void };
  className?: string;
  /** Fetches every point of a curve that was thinned for drawing. */
  whole?: () => Promise<Charted | undefined>;
}

interface Playing {
  /** What is drawn: the block itself, or a row of it. */
  drawn: Charted;
  frame?: number;
  player?: ReactNode;
  toggle?: ReactNode;
}

/** A map plays through its steps, or through its rows as curves. */
function usePlaying(block: Charted): Playing {
  const [wanted, setWanted] = useState<number>();
  const [asCurve, setAsCurve] = useState(false);
  const map = block.kind === 'map' ? block : undefined;
  const byRows = asCurve && map?.profiles === true;
  const last = (byRows ? map.rows : (map?.steps?.at.length ?? 0)) - 1;
  const frame = Math.min(last, wanted ?? (byRows ? last : (map?.steps?.shown ?? 0)));
  const name = byRows
    ? `${map.y.label} ${formatQuantity(map.ys[frame], map.y.quantity, map.ys[last])}`
    : map && stepName(map, frame);
  const drawn = useMemo(
    () => (byRows ? profileOf(map, frame, name ?? '') : block),
    [block, map, byRows, frame, name],
  );
  const toggle = map?.profiles && (
    <Button
      size="small"
      variant="minimal"
      text="Animate"
      title="Play the rows of the map as a curve"
      active={asCurve}
      aria-pressed={asCurve}
      onClick={() => setAsCurve(!asCurve)}
    />
  );
  if (last < 1 || name === undefined) return { drawn, toggle };
  const player = (
    <Player step={frame} last={last} label={name} onStep={setWanted}>
      <span className="frame-name">{name}</span>
    </Player>
  );
  return { drawn, frame, player, toggle };
}

export function ChartPanel({
  blocks,
  block,
  onChoose,
  size,
  className = '',
  whole,
  ...tied
}: PanelProps): ReactNode {
  const dark = useDark();
  const caveat = useCaveat();
  const { drawn, frame, player, toggle } = usePlaying(block);
  return (
    <div className={`chart of-result ${className}`}>
      <header>
        <h3 className="clipped" title={block.title}>
          {blocks.length === 1 || !onChoose ? (
            block.title
          ) : (
            <Choice
              label="Chart"
              value={block.title}
              choices={blocks.map(({ title }) => [title, title])}
              onChoose={onChoose}
            />
          )}
        </h3>
        {toggle}
        {CHART_FORMATS.map((format) => (
          <Button
            key={format}
            size="small"
            variant="minimal"
            text={format}
            title={`Save the chart as ${format}`}
            onClick={() =>
              attempt(async () =>
                exportChart((format === 'CSV' && (await whole?.())) || drawn, format, caveat, frame),
              )
            }
          />
        ))}
        {size && (
          <Button
            size="small"
            variant="minimal"
            icon={<Icon icon={size.large ? 'minimize' : 'maximize'} size={12} />}
            title={size.label}
            aria-label={size.label}
            onClick={size.toggle}
          />
        )}
      </header>
      {drawn.kind === 'map' ? (
        <MapChart key={`${drawn.columns} ${drawn.rows}`} dark={dark} map={drawn} step={frame} />
      ) : (
        <Chart dark={dark} curve={drawn} {...tied} />
      )}
      {player}
    </div>
  );
}
