/** A result's headline figures beside its curves, or the residual while the solver runs. */
import { NonIdealState } from '@blueprintjs/core';
import { useMemo, useState, type ReactNode } from 'react';
import type { CurveBlock, Figure } from '../../src-shared/results/blocks.ts';
import { formatNumber, unitOf } from '../../src-shared/units/quantities.ts';
import { Chart } from '../charts/Chart.tsx';
import { Choice } from '../inspector/inputs.tsx';
import { useDark } from '../shell/theme.ts';
import { useApp } from '../state/app.ts';
import { useProgress } from '../state/progress.ts';
import { chosenFrom, useBlocks, useResult } from '../state/result.ts';
import { pick, pickNode } from '../state/selection.ts';

function Residual(): ReactNode {
  const { iterations, residuals, tolerance, stage } = useProgress();
  const curve = useMemo(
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
      <h3>{stage}</h3>
      <Chart dark={useDark()} curve={curve} level={{ label: 'Tolerance', value: tolerance }} />
    </div>
  );
}

function Curves(): ReactNode {
  const [title, setTitle] = useState<string>();
  const curves = useBlocks('curve');
  const curve = chosenFrom(curves, title);
  const dark = useDark();
  if (!curve) return null;
  return (
    <div className="chart of-result">
      <h3>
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
      <Chart dark={dark} curve={curve} />
    </div>
  );
}

function FigureRow({
  figure: { label, value, quantity = 'number', at, picks },
}: {
  figure: Figure;
}): ReactNode {
  return (
    <tr>
      <th scope="row">{label}</th>
      {typeof value === 'number' ? (
        <>
          <td className="figure">{formatNumber(value, quantity)}</td>
          <td className="muted">{unitOf(quantity).symbol}</td>
        </>
      ) : (
        <td colSpan={2}>{value}</td>
      )}
      <td className="muted">
        {at !== undefined && (
          <>
            at{' '}
            <button
              type="button"
              className="link"
              title="Mark it in the view"
              onClick={() => (picks === 'node' ? pickNode : pick)(at)}
            >
              {at}
            </button>
          </>
        )}
      </td>
    </tr>
  );
}

function Figures(): ReactNode {
  const groups = useBlocks('figures');
  const summary = useResult(({ result }) => result?.summary);
  const hint = useApp(({ model, running }) => {
    if (running.length > 0) return 'Solving…';
    if (model.gridShells.length > 0) return 'Press Form-find, or choose an analysis and run it.';
    return model.analyses.length > 0
      ? 'Choose an analysis and run it.'
      : 'Build the model with + in the tree, then add an analysis.';
  });
  if (!summary || groups.length === 0) {
    return (
      <NonIdealState description={summary?.status === 'failed' ? 'No figures: the analysis failed.' : hint} />
    );
  }
  return (
    <div className="figures of-result">
      <table>
        {groups.map(({ title, figures }, group) => (
          <tbody key={group}>
            <tr>
              <th colSpan={4} scope="rowgroup">
                <h3>{title}</h3>
              </th>
            </tr>
            {figures.map((figure, index) => (
              <FigureRow key={index} figure={figure} />
            ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}

export function Summary(): ReactNode {
  const iterating = useProgress(({ iterations }) => iterations.length > 0);
  return (
    <div className="summary">
      <Figures />
      {iterating ? <Residual /> : <Curves />}
    </div>
  );
}
