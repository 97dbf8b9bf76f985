/** Moves through the steps of a result. The views, the member panel and the charts follow. */
import { Tag } from '@blueprintjs/core';
import { useCallback, useMemo, type ReactNode } from 'react';
import { showsModel } from '../../src-shared/protocol.ts';
import type { CurveBlock, MapBlock, StepsBlock } from '../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import type { ChartProps } from '../charts/Chart.tsx';
import { useResult } from '../state/result.ts';
import { useDisplay } from './display.ts';
import { Player } from './Player.tsx';
import { useShown } from './shown.ts';

/** The last step is the result itself, which has more to show. */
export const showStep = ({ steps }: StepsBlock, step: number): void =>
  useDisplay.setState({ step: step < steps.length - 1 ? step : undefined });

/** Ties a curve over time to the moment that the views show. */
export function useTimeCursor(chart: CurveBlock | MapBlock | undefined): Pick<ChartProps, 'time' | 'onTime'> {
  const { steps: block, step } = useShown();
  const time = block?.steps.at(step ?? -1)?.time;
  if (!block || time === undefined || chart?.kind !== 'curve' || chart.x.label !== 'Time') return {};
  const onTime = (wanted: number): void => {
    const gaps = block.steps.map((one) => Math.abs((one.time ?? 0) - wanted));
    showStep(block, gaps.indexOf(Math.min(...gaps)));
  };
  return { time, onTime };
}

function Slider({ block }: { block: StepsBlock }): ReactNode {
  const last = block.steps.length - 1;
  const step = useShown().step ?? last;
  const onStep = useCallback((chosen: number) => showStep(block, chosen), [block]);
  const { label, unstable, figures = [] } = block.steps[step];
  const times = useMemo(
    () => (block.steps[0].time === undefined ? undefined : block.steps.map(({ time = 0 }) => time)),
    [block],
  );
  return (
    <Player {...{ step, last, label, times, onStep }}>
      <span className={`step-name${times ? ' short' : ''}`} role="status" aria-label="Step shown">
        <span className="muted">
          {step}/{last}
        </span>
        <Tag intent={unstable ? 'danger' : 'none'} minimal={!unstable}>
          {label}
        </Tag>
        {figures.map(({ label: name, value, quantity = 'number' }) => (
          <span key={name}>
            <span className="muted">{name}</span> {formatQuantity(Number(value), quantity)}
          </span>
        ))}
      </span>
    </Player>
  );
}

export function StepSlider(): ReactNode {
  const { steps } = useShown();
  const current = useResult(({ result }) => showsModel(result?.summary));
  return current && steps && steps.steps.length > 1 ? <Slider block={steps} /> : null;
}
