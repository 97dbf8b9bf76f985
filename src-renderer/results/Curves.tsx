/** The charts of a result, and those that grow while the solver runs. */
import { useMemo, type ReactNode } from 'react';
import type { CurveBlock } from '../../src-shared/results/blocks.ts';
import { Chart } from '../charts/Chart.tsx';
import { useDark } from '../shell/theme.ts';
import { useProgress } from '../state/progress.ts';
import { chosenFrom, useBlocks } from '../state/result.ts';
import { isGreyed, useCaveat } from './caveat.ts';
import { ChartPanel, type Charted } from './ChartPanel.tsx';
import { useDisplay } from './display.ts';
import { useShown } from './shown.ts';
import { showStep, useTimeCursor } from './StepSlider.tsx';

/** The solver's own curve once it has left its first point, or else its residual. */
function Growing(): ReactNode {
  const { iterations, residuals, tolerance, stage, curve } = useProgress();
  const dark = useDark();
  const residual = useMemo(
    (): CurveBlock => ({
      kind: 'curve',
      title: 'Residual while solving',
      x: { label: 'Iteration', quantity: 'count' },
      y: { label: 'Residual', quantity: 'residual', logarithmic: true },
      series: [{ label: 'Residual', x: iterations, y: residuals }],
    }),
    [iterations, residuals],
  );
  const path = useMemo(
    () => curve && curve.series[0]?.x.length > 1 && { ...curve, title: `${curve.title}, while solving` },
    [curve],
  );
  return (
    <div className="chart">
      <header>
        <h3 className="clipped">{stage}</h3>
      </header>
      {path ? (
        <Chart dark={dark} curve={path} />
      ) : (
        <Chart dark={dark} curve={residual} level={{ label: 'Tolerance', value: tolerance }} />
      )}
    </div>
  );
}

const useCharts = (): Charted[] => [...useBlocks('curve'), ...useBlocks('map')];

function Kept(): ReactNode {
  const title = useDisplay((display) => display.chart);
  const blocks = useCharts();
  const block = chosenFrom(blocks, title);
  const { steps, step } = useShown();
  const large = useDisplay((display) => display.largeChart);
  const cursor = useTimeCursor(block);
  if (!block) return null;
  const move = large ? 'Put the chart back in the summary' : 'Show the chart beside the view';
  const tied = steps && block.kind === 'curve' && block.series.some((series) => series.steps);
  const size = { large, label: move, toggle: () => useDisplay.setState({ largeChart: !large }) };
  return (
    <ChartPanel
      className={tied || cursor.onTime ? 'wide' : ''}
      {...{ blocks, block, size, ...cursor }}
      onChoose={(chart) => useDisplay.setState({ chart })}
      {...(tied && { step: step ?? steps.steps.length - 1, onStep: (chosen) => showStep(steps, chosen) })}
    />
  );
}

export const useGrowing = (): boolean =>
  useProgress(({ iterations, curve }) => iterations.length > 0 || curve !== undefined);

export const Curves = (): ReactNode => (useGrowing() ? <Growing /> : <Kept />);

/** Whether there is a chart, and the user wants it beside the view. */
export function useLargeChart(): boolean {
  const [growing, curves] = [useGrowing(), useCharts()];
  return useDisplay((display) => display.largeChart) && (growing || curves.length > 0);
}

export function LargeChart(): ReactNode {
  const caveat = useCaveat();
  return (
    <div className={`summary${isGreyed(caveat) ? ' doubtful' : ''}`}>
      <Curves />
    </div>
  );
}
