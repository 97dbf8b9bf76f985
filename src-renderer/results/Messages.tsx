/** Why the shown analysis failed or is in doubt, and what it warns of. */
import { Icon } from '@blueprintjs/core';
import type { ReactNode } from 'react';
import type { ResultSummary } from '../../src-shared/protocol.ts';
import { useResult } from '../state/result.ts';

/** A tag for each doubt, and its reason. */
export const DOUBTS: Record<NonNullable<ResultSummary['doubt']>, [string, string]> = {
  engine: ['Out of date: Withy was updated', 'Its solvers have changed since this result was computed.'],
  foreign: [
    'Not computed here',
    'This result came with the file, and Withy cannot vouch for it. You can look at it, but reports, exports and later stages do not use it.',
  ],
  damaged: ['Damaged', 'The stored result cannot be read as it was computed, so it is not shown.'],
};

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
