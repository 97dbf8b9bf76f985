/** A result's headline figures beside its curves, or the residual while the solver runs. */
import { NonIdealState } from '@blueprintjs/core';
import type { ReactNode } from 'react';
import type { Figure } from '../../src-shared/results/blocks.ts';
import { formatHeadline, unitOf } from '../../src-shared/units/quantities.ts';
import { useApp } from '../state/app.ts';
import { useBlocks, useResult } from '../state/result.ts';
import { pick, pickNode } from '../state/selection.ts';
import { useView } from '../state/view.ts';
import { Curves, useGrowing, useLargeChart } from './Curves.tsx';
import { useCharted } from './StudyCharts.tsx';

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
          <td className="figure">{formatHeadline(value, quantity)}</td>
          <td className="muted">{unitOf(quantity).symbol}</td>
        </>
      ) : (
        <td colSpan={at === undefined ? 3 : 2}>{value}</td>
      )}
      {at !== undefined && (
        <td className="muted">
          at{' '}
          <button
            type="button"
            className="link"
            title="Mark it in the view"
            onClick={() => (picks === 'node' ? pickNode : pick)(at)}
          >
            {at}
          </button>
        </td>
      )}
    </tr>
  );
}

function Figures(): ReactNode {
  const groups = useBlocks('figures');
  const summary = useResult(({ result }) => result?.summary);
  const chosen = useView((view) => view.analysis !== null);
  const hint = useApp(({ model, running }) => {
    if (running.length > 0) return 'Solving…';
    if (model.gridShells.length > 0) return 'Press Form-find, or choose an analysis and run it.';
    if (chosen) return 'Press Run.';
    return model.analyses.length > 0
      ? 'Choose an analysis and run it.'
      : 'Draw members, support them and load them. The first load brings an analysis.';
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
  const [large, charted, growing] = [useLargeChart(), useCharted(), useGrowing()];
  const elsewhere = charted ? !growing : large;
  return (
    <div className={`summary${charted ? ' of-study' : ''}`}>
      <Figures />
      {!elsewhere && <Curves />}
    </div>
  );
}
