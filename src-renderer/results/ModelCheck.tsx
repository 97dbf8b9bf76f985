/** What looks like a slip in the model, before anything is run. */
import { Icon, NonIdealState } from '@blueprintjs/core';
import { useDeferredValue, useMemo, type ReactNode } from 'react';
import { checkModel, type ModelWarning } from '../../src-shared/model/check.ts';
import { useApp } from '../state/app.ts';
import { select } from '../state/selection.ts';

const MOST_LISTED = 200;
const LINKED = ['members', 'nodes', 'materials', 'sections'] as const;

export function useModelWarnings(): ModelWarning[] {
  const model = useDeferredValue(useApp((app) => app.model));
  return useMemo(() => checkModel(model), [model]);
}

function Links({ list, ids = [] }: { list: (typeof LINKED)[number]; ids?: readonly string[] }): ReactNode {
  function show(id: string): void {
    const index = useApp.getState().model[list].findIndex((item) => item.id === id);
    if (index >= 0) select({ list, index });
  }
  return ids.slice(0, 2).map((id) => (
    <button key={id} type="button" className="link" title="Select it" onClick={() => show(id)}>
      {id}
    </button>
  ));
}

export function ModelCheck({ warnings }: { warnings: readonly ModelWarning[] }): ReactNode {
  if (warnings.length === 0) return <NonIdealState description="The model check finds nothing amiss." />;
  return (
    <div className="log">
      {warnings.slice(0, MOST_LISTED).map((warning, index) => (
        <div key={index}>
          <Icon icon="warning-sign" intent="warning" size={14} />
          <span>{warning.message}</span>
          {LINKED.map((list) => (
            <Links key={list} list={list} ids={warning[list]} />
          ))}
        </div>
      ))}
      {warnings.length > MOST_LISTED && (
        <div className="muted">And {warnings.length - MOST_LISTED} more.</div>
      )}
    </div>
  );
}
