/** A study has no place in the model's space, so its curves fill the view. */
import { NonIdealState } from '@blueprintjs/core';
import type { ReactNode } from 'react';
import { Chart } from '../charts/Chart.tsx';
import { useDark } from '../shell/theme.ts';
import { useBlocks, useResult } from '../state/result.ts';
import { ExportButtons } from './Curves.tsx';
import './study.css';

export function StudyCharts(): ReactNode {
  const curves = useBlocks('curve');
  const stale = useResult(({ result }) => result?.summary.current === false);
  const dark = useDark();
  if (curves.length === 0) return <NonIdealState description="The charts of a study come with its result." />;
  return (
    <div className={`study-charts${stale ? ' doubtful' : ''}`}>
      {curves.map((curve) => (
        <div key={curve.title} className="chart of-result">
          <header>
            <h3 className="clipped">{curve.title}</h3>
            <ExportButtons curve={curve} />
          </header>
          <Chart dark={dark} curve={curve} />
        </div>
      ))}
    </div>
  );
}
