/** The charts of a result, and those that grow while the solver runs. */
import { Button } from '@blueprintjs/core';
import { useMemo, useState, type ReactNode } from 'react';
import type { CurveBlock } from '../../src-shared/results/blocks.ts';
import { Chart } from '../charts/Chart.tsx';
import { CHART_FORMATS, exportChart } from '../charts/exportChart.ts';
import { Choice } from '../inspector/inputs.tsx';
import { useDark } from '../shell/theme.ts';
import { attempt } from '../state/notices.ts';
import { useProgress } from '../state/progress.ts';
import { chosenFrom, useBlocks } from '../state/result.ts';
import { useCaveat, useShown } from './shown.ts';
import { showStep } from './StepSlider.tsx';

/** The solver's own curve where it sends one, or else its residual. */
export function Growing(): ReactNode {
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
  return (
    <div className="chart">
      <header>
        <h3 className="clipped">{stage}</h3>
      </header>
      {curve ? (
        <Chart dark={dark} curve={{ ...curve, title: `${curve.title}, while solving` }} />
      ) : (
        <Chart dark={dark} curve={residual} level={{ label: 'Tolerance', value: tolerance }} />
      )}
    </div>
  );
}

export function ExportButtons({ curve }: { curve: CurveBlock }): ReactNode {
  const caveat = useCaveat();
  return CHART_FORMATS.map((format) => (
    <Button
      key={format}
      size="small"
      variant="minimal"
      text={format}
      title={`Save the chart as ${format}`}
      onClick={() => attempt(() => exportChart(curve, format, caveat))}
    />
  ));
}

export function Curves(): ReactNode {
  const [title, setTitle] = useState<string>();
  const curves = useBlocks('curve');
  const curve = chosenFrom(curves, title);
  const { steps, step } = useShown();
  const dark = useDark();
  if (!curve) return null;
  const tied = steps && curve.series.some((series) => series.steps);
  return (
    <div className={`chart of-result${tied ? ' wide' : ''}`}>
      <header>
        <h3 className="clipped">
          {curves.length === 1 ? (
            curve.title
          ) : (
            <Choice
              label="Chart"
              value={curve.title}
              choices={curves.map(({ title }) => [title, title])}
              onChoose={setTitle}
            />
          )}
        </h3>
        <ExportButtons curve={curve} />
      </header>
      <Chart
        dark={dark}
        curve={curve}
        {...(tied && { step: step ?? steps.steps.length - 1, onStep: (chosen) => showStep(steps, chosen) })}
      />
    </div>
  );
}
