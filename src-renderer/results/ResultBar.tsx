/** Which result is shown, and how far it can be trusted. */
import { ButtonGroup, Icon, Switch, Tag, type Intent } from '@blueprintjs/core';
import type { ReactNode } from 'react';
import { ACTIONS } from '../../src-shared/actions.ts';
import type { ResultSummary } from '../../src-shared/protocol.ts';
import { Choice } from '../inspector/inputs.tsx';
import { ActionButton } from '../shell/ActionButton.tsx';
import { perform } from '../shell/behaviours.ts';
import { statusOf, summaryOf, useApp, type Status } from '../state/app.ts';
import { useResult } from '../state/result.ts';
import { analysisIn, showAnalysis, useView } from '../state/view.ts';
import { ApplyVariant } from '../sweep/ApplyVariant.tsx';
import { canAutoSolve } from './autoSolve.ts';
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

const DOUBTS: Record<NonNullable<ResultSummary['doubt']>, [string, string]> = {
  engine: ['Out of date: Withy was updated', 'Its solvers have changed since this result was computed.'],
  foreign: [
    'Not computed here',
    'This result came with the file, and Withy cannot vouch for it. You can look at it, but reports, exports and later stages do not use it.',
  ],
  damaged: ['Damaged', 'The stored result cannot be read as it was computed, so it is not shown.'],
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

/** Why the shown analysis failed, and what it warns of. */
export function Messages(): ReactNode {
  const result = useResult((state) => state.result);
  if (!result) return null;
  const { status, current, message, warnings, analysis, doubt, fits, cutShort } = result.summary;
  return (
    <div className="messages">
      {doubt && (
        <div className="note warning" role="alert">
          <Icon icon="outdated" intent="warning" size={14} />
          <div>
            {DOUBTS[doubt][1]}{' '}
            {doubt === 'foreign'
              ? `${fits ? '' : 'It is not of the model as it is now. '}Run the analysis to compute your own. The sender’s stays in the file.`
              : 'Run the analysis again.'}
          </div>
        </div>
      )}
      {status === 'failed' && (
        <div className="note danger" role="alert">
          <Icon icon="error" intent="danger" size={14} />
          <div>
            <strong>
              {analysis} {cutShort ? 'was cut short' : 'failed'}
              {current || fits ? '' : ' before the last change'}.
            </strong>{' '}
            {message}
            {result.blocks.length > 0 && !cutShort && (
              <div className="muted">What is drawn shows the cause. It is not a result.</div>
            )}
          </div>
        </div>
      )}
      {warnings.map((warning) => (
        <div key={warning} className="note warning" role="alert">
          <Icon icon="warning-sign" intent="warning" size={14} />
          <div>{warning}</div>
        </div>
      ))}
    </div>
  );
}
