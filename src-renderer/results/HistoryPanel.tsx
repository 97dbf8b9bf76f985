/** The history or spectrum of any node or member, read from what the run has recorded. */
import { Button, ButtonGroup, NonIdealState } from '@blueprintjs/core';
import { useMemo, type ReactNode } from 'react';
import { CUTS, valuesAt, type Cut, type HistoryChart } from '../../src-shared/model/historyChart.ts';
import type { CurveBlock, RecordingBlock } from '../../src-shared/results/blocks.ts';
import { titleOf } from '../../src-shared/results/recording.ts';
import { unitOf } from '../../src-shared/units/quantities.ts';
import { client } from '../connection/client.ts';
import { updated } from '../editing/documents.ts';
import { Choice, NumberInput, TextInput } from '../inspector/inputs.tsx';
import { ComplaintContext } from '../inspector/Row.tsx';
import { useApp } from '../state/app.ts';
import { edit } from '../state/edits.ts';
import { attempt, complain, notify } from '../state/notices.ts';
import type { Result } from '../state/result.ts';
import { ChartPanel } from './ChartPanel.tsx';
import { chartOf, useChoice, usePlotted, type Place } from './historyChoice.ts';
import './history.css';
import { useTimeCursor } from './StepSlider.tsx';

const KINDS = { node: 'Node', member: 'Member', whole: 'Whole structure' };

const kindOf = ({ node, member }: Place): keyof typeof KINDS =>
  node !== undefined ? 'node' : member !== undefined ? 'member' : 'whole';

function Where({ chart, recording }: { chart: HistoryChart; recording: RecordingBlock }): ReactNode {
  const kind = kindOf(chart);
  const ids = kind === 'node' ? recording.nodeIds : recording.barIds;
  const starts: Record<string, Place | undefined> = { member: { member: recording.barIds[0] }, whole: {} };
  const supported = recording.supported.some((node) => recording.nodeIds[node] === chart.node);
  const values = valuesAt(chart).filter(
    ({ name, symbol }) => name !== 'Reaction' || supported || symbol === chart.value,
  );
  return (
    <>
      <div className="picker">
        <Choice
          label="History of"
          value={kind}
          choices={Object.entries(KINDS).filter(([one]) => one !== 'member' || recording.barIds.length > 0)}
          onChoose={(chosen = '') => useChoice.setState({ place: starts[chosen], value: undefined })}
        />
        {kind !== 'whole' && (
          <TextInput
            label={`${KINDS[kind]} of the history`}
            text={chart[kind] ?? ''}
            suggestions={() => ids}
            onCommit={(id) => useChoice.setState({ place: { [kind]: id } })}
          />
        )}
        {chart.at && (
          <Choice
            label="Place on the member"
            value={chart.at}
            choices={Object.entries(CUTS)}
            onChoose={(at) => useChoice.setState({ at: at as Cut })}
          />
        )}
      </div>
      <div className="picker">
        <Choice
          label="Value"
          value={chart.value}
          choices={values.map(({ symbol, name }) => [symbol, `${name} ${symbol}`])}
          onChoose={(value) => useChoice.setState({ value })}
        />
        <ButtonGroup>
          {[false, true].map((spectrum) => (
            <Button
              key={String(spectrum)}
              size="small"
              text={spectrum ? 'Spectrum' : 'Over time'}
              active={spectrum === (chart.spectrum ?? false)}
              aria-pressed={spectrum === (chart.spectrum ?? false)}
              onClick={() => useChoice.setState({ spectrum })}
            />
          ))}
        </ButtonGroup>
      </div>
    </>
  );
}

function Span({ chart }: { chart: HistoryChart }): ReactNode {
  const input = (key: 'from' | 'to', placeholder: string): ReactNode => (
    <NumberInput
      label={`History ${key}`}
      value={chart[key]}
      quantity="time"
      placeholder={placeholder}
      onCommit={(time) => useChoice.setState({ [key]: time > 0 ? time : undefined })}
      onClear={() => useChoice.setState({ [key]: undefined })}
    />
  );
  return (
    <div className="picker">
      From {input('from', 'start')} to {input('to', 'end')} {unitOf('time').symbol}
    </div>
  );
}

async function addToReport(chart: HistoryChart): Promise<void> {
  await edit('Add history to report', (document) =>
    updated(document, ['report', 'histories'], (old = []) => [...(old as HistoryChart[]), chart]),
  );
  notify({ intent: 'success', text: `Added to the report: ${titleOf(chart)}.` });
}

/** A held curve is drawn wherever it has the axes of the present one, whichever unit of time suits each. */
function withHeld(curve: CurveBlock, held: CurveBlock | undefined): CurveBlock {
  if (held?.x.label !== curve.x.label || held.y.quantity !== curve.y.quantity) return curve;
  const what = held.title === curve.title ? '' : `, ${held.title}`;
  const series = held.series.map((one) => ({ ...one, label: `Held: ${one.label}${what}` }));
  return { ...curve, series: [...curve.series, ...series] };
}

export function HistoryPanel({
  result,
  recording,
}: {
  result: Result;
  recording: RecordingBlock;
}): ReactNode {
  const { analysis } = result.summary;
  const choice = useChoice();
  const analyses = useApp(({ model }) => model.analyses);
  const others = analyses.flatMap(({ id, type }) => (type === 'transient' && id !== analysis ? id : []));
  const other = others.find((id) => id === choice.other);
  const chart = useMemo(
    () => chartOf({ ...choice, other }, analysis, result.blocks),
    [choice, other, analysis, result],
  );
  const plotted = usePlotted(chart);
  const { held } = choice;
  const curve = useMemo(() => plotted?.curve && withHeld(plotted.curve, held), [plotted, held]);
  const cursor = useTimeCursor(curve);
  async function whole(): Promise<CurveBlock | undefined> {
    const all = await client.call('plotHistory', { chart, whole: true });
    return all.curve && withHeld(all.curve, held);
  }
  return (
    <div className="history-panel">
      <ComplaintContext value={complain}>
        <div className="history-choice">
          <Where chart={chart} recording={recording} />
          <Span chart={chart} />
          {others.length > 0 && (
            <div className="picker">
              Compare with
              <Choice
                label="Compare with"
                value={other}
                none="Nothing"
                choices={others.map((id) => [id, id])}
                onChoose={(id) => useChoice.setState({ other: id })}
              />
            </div>
          )}
          <div className="picker">
            <Button
              size="small"
              icon={held ? 'unpin' : 'pin'}
              text={held ? 'Let go' : 'Hold'}
              title="A held curve stays in the chart while you pick another, or change the model and run again"
              disabled={!held && !curve}
              onClick={() => useChoice.setState({ held: held ? undefined : plotted?.curve })}
            />
            <Button
              size="small"
              icon="document"
              text="Add to report"
              title="The report draws it from the current results, without a held curve"
              disabled={!curve}
              onClick={() => attempt(() => addToReport(chart))}
            />
          </div>
          <p className="muted">
            {['Click a node or a member in the view to follow it.', ...(plotted?.notes ?? [])].join(' ')}
          </p>
        </div>
      </ComplaintContext>
      <div className="history-chart">
        {curve ? (
          <ChartPanel blocks={[curve]} block={curve} whole={whole} {...cursor} />
        ) : (
          <NonIdealState description={plotted ? plotted.warnings.join(' ') : 'Reading…'} />
        )}
        {curve &&
          plotted?.warnings.map((warning) => (
            <div key={warning} className="note warning" role="alert">
              {warning}
            </div>
          ))}
      </div>
    </div>
  );
}
