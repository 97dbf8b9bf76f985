/** The steps of undo and redo, by name. Choosing one takes the model to where it was after that step. */
import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { HistoryStep } from '../../src-shared/protocol.ts';
import { client } from '../connection/client.ts';
import { RowButton } from '../inspector/Row.tsx';
import { useApp } from '../state/app.ts';
import { discardDraft, inTurn } from '../state/edits.ts';
import { attempt, reportFailure } from '../state/notices.ts';
import { useView } from '../state/view.ts';

const START: HistoryStep = { step: 0, label: 'Start', undone: false };

function travel({ step }: HistoryStep): void {
  discardDraft();
  attempt(() => inTurn(() => client.call('travel', { step })));
}

export function History(): ReactNode {
  const revision = useApp((app) => app.project?.revision);
  const [steps, setSteps] = useState([START]);
  const list = useRef<HTMLDivElement>(null);
  const presentId = useId();
  const present = steps.findLastIndex(({ undone }) => !undone);

  useEffect(() => {
    client.call('history').then((all) => setSteps([START, ...all]), reportFailure);
  }, [revision]);
  useEffect(() => void list.current?.children[present]?.scrollIntoView({ block: 'nearest' }), [present]);

  function onKeyDown(event: KeyboardEvent): void {
    const place = { ArrowUp: present - 1, ArrowDown: present + 1, Home: 0, End: steps.length - 1 }[event.key];
    if (place === undefined) return;
    event.preventDefault();
    if (steps[place]) travel(steps[place]);
  }

  return (
    <section className="pane history" aria-label="History">
      <header className="pane-header">
        <h2>History</h2>
        <RowButton
          icon="cross"
          label="Close the history"
          onClick={() => useView.setState({ history: false })}
        />
      </header>
      <div
        ref={list}
        className="pane-body"
        role="listbox"
        aria-label="Steps"
        aria-activedescendant={presentId}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        {steps.map((step, place) => (
          <div
            key={step.step}
            id={place === present ? presentId : undefined}
            role="option"
            aria-selected={place === present}
            className={step.undone ? 'undone' : ''}
            onClick={() => travel(step)}
          >
            <span className="clipped">{step.label}</span>
            {step.undone && <span>undone</span>}
          </div>
        ))}
      </div>
    </section>
  );
}
