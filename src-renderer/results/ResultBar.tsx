/** Which result is shown, and how far it can be trusted. */
import { ButtonGroup, Switch, Tag, type Intent } from '@blueprintjs/core';
import type { ReactNode } from 'react';
import { ACTIONS } from '../../src-shared/actions.ts';
import { Choice } from '../inspector/inputs.tsx';
import { ActionButton } from '../shell/ActionButton.tsx';
import { perform } from '../shell/behaviours.ts';
import { statusOf, summaryOf, useApp, type Status } from '../state/app.ts';
import { useResult } from '../state/result.ts';
import { analysisIn, showAnalysis, useView } from '../state/view.ts';
import { ApplyVariant } from '../sweep/ApplyVariant.tsx';
import { canAutoSolve } from './autoSolve.ts';
import { DOUBTS } from './Messages.tsx';
import { CasePicker } from './Pickers.tsx';
import { Proposals } from './Proposals.tsx';

const WORDS: Record<Status | 'fetching', [string, Intent]> = {
  fetching: ['Loading…', 'none'],
  none: ['Not run yet', 'none'],
  running: ['Running…', 'primary'],
  current: ['Current', 'success'],
  stale: ['Out of date: the model has changed', 'warning'],
  failed: ['Failed', 'danger'],
};

export function ResultBar(): ReactNode {
  const model = useApp((app) => app.model);
  const analysis = useView((view) => analysisIn(model, view)?.id);
  const autoSolve = useView((view) => view.autoSolve);
  const fetching = useResult((state) => state.fetching);
  const known = useApp((app) => (analysis === undefined ? undefined : statusOf(app, analysis)));
  const doubt = useApp((app) => summaryOf(app, analysis)?.doubt);
  const cut = useApp((app) => summaryOf(app, analysis)?.cutShort !== undefined);
  const status = fetching && known !== 'running' ? 'fetching' : known;
  return (
    <header className="pane-header">
      <div className="picker">
        Result
        <Choice
          label="Result"
          value={analysis}
          choices={model.analyses.map(({ id }) => [id, id])}
          none="Model only"
          onChoose={(id) => showAnalysis(id ?? null)}
        />
        <CasePicker />
      </div>
      {status && (
        <span role="status" aria-label="State of the result">
          <Tag intent={WORDS[status][1]} minimal={status !== 'stale' && status !== 'failed'}>
            {status === 'failed' && cut
              ? 'Cut short'
              : (status === 'stale' && doubt ? DOUBTS[doubt] : WORDS[status])[0]}
          </Tag>
        </span>
      )}
      {(status === 'stale' || status === 'none' || (status === 'failed' && cut)) && (
        <ActionButton id="run" text="Run it" variant="outlined" />
      )}
      {status === 'current' && <Proposals />}
      {status === 'current' && <ApplyVariant />}
      <span className="spacer" />
      {canAutoSolve(model) && (
        <Switch
          className="auto-solve"
          label="Auto-solve"
          title={ACTIONS.autoSolve.label}
          checked={autoSolve}
          onChange={() => perform('autoSolve')}
        />
      )}
      {model.gridShells.length > 0 && (
        <ButtonGroup>
          <ActionButton id="showSpace" text="3D" />
          <ActionButton id="showMat" text="Flat mat" />
          <ActionButton id="showBoth" text="Both" />
        </ButtonGroup>
      )}
    </header>
  );
}
