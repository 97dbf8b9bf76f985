/** Under the view: the summary, one member's diagrams, the result's tables, the problems and the log. */
import { Tag } from '@blueprintjs/core';
import { useEffect, useRef, type ReactNode } from 'react';
import { INPUT_TAB } from '../sheets/commands.ts';
import { ModelTables } from '../sheets/ModelTables.tsx';
import { useApp } from '../state/app.ts';
import { useBlocks, useResult } from '../state/result.ts';
import { SUMMARY_TAB, tabOf, useView } from '../state/view.ts';
import { ItemTable } from '../tables/ItemTable.tsx';
import { ResultTable } from '../tables/ResultTable.tsx';
import { isGreyed, useCaveat } from './caveat.ts';
import { HISTORY_TAB, MEMBER_TAB, PROBLEMS_TAB } from './display.ts';
import { HistoryPanel } from './HistoryPanel.tsx';
import { MemberPanel } from './MemberPanel.tsx';
import { Problems, useProblems } from './Problems.tsx';
import './results.css';
import { useShown } from './shown.ts';
import { Summary } from './Summary.tsx';
import { Tabs, type Tab } from './Tabs.tsx';

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hour12: false });

function Log(): ReactNode {
  const log = useApp((app) => app.log);
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => void list.current?.scrollTo(0, list.current.scrollHeight), [log]);
  return (
    <div ref={list} className="log" role="log">
      {log.map(({ time, level, text }, index) => (
        <div key={index} className={level}>
          <time className="muted">{TIME.format(time)}</time>
          <span>{text}</span>
        </div>
      ))}
    </div>
  );
}

export function Output(): ReactNode {
  const tables = useBlocks('table');
  const [recording] = useBlocks('recording');
  const result = useResult((state) => state.result);
  const problems = useProblems();
  const { diagrams, steps, step } = useShown();
  const caveat = useCaveat();
  const count = problems.length > 0 && (
    <Tag intent={problems[0].failure ? 'danger' : 'warning'} round>
      {problems.length}
    </Tag>
  );
  const ofResult: Tab[] = [
    { id: SUMMARY_TAB, title: 'Summary', content: <Summary /> },
    ...(result && recording
      ? [{ id: HISTORY_TAB, title: 'Histories', content: <HistoryPanel {...{ result, recording }} /> }]
      : []),
    ...(diagrams.length > 0 ? [{ id: MEMBER_TAB, title: 'Member', content: <MemberPanel /> }] : []),
    ...tables.map((table) => ({
      id: tabOf(table),
      title: table.title,
      content: table.oneAtATime ? (
        <ItemTable table={table} />
      ) : (
        <ResultTable key={table.columns.map(({ label }) => label).join()} table={table} caveat={caveat} />
      ),
    })),
  ];
  const others: Tab[] = [
    { id: INPUT_TAB, title: 'Input tables', content: <ModelTables /> },
    { id: PROBLEMS_TAB, title: <>Problems {count}</>, content: <Problems problems={problems} /> },
    { id: 'log', title: 'Log', content: <Log /> },
  ];
  const chosen = useView((view) => view.tab);
  const shown = [...ofResult, ...others].find(({ id }) => id === chosen) ?? ofResult[0];
  const doubtful = caveat !== undefined && ofResult.includes(shown);
  return (
    <section className="pane" aria-label="Output">
      <header className="pane-header tabs">
        <Tabs label="Of the result" tabs={ofResult} shown={shown.id} />
        {doubtful && <Tag intent="warning">{caveat}</Tag>}
        {!doubtful &&
          step !== undefined &&
          steps?.steps[step].time === undefined &&
          ofResult.includes(shown) &&
          shown.id !== MEMBER_TAB && (
            <Tag
              intent="primary"
              minimal
              htmlTitle="These numbers are of the last step. The view shows an earlier one."
            >
              Last step
            </Tag>
          )}
        <Tabs label="Of the project" tabs={others} shown={shown.id} />
      </header>
      <div
        className={`tab-panel${doubtful && isGreyed(caveat) && shown.id !== HISTORY_TAB ? ' doubtful' : ''}`}
        role="tabpanel"
      >
        {shown.content}
      </div>
    </section>
  );
}
