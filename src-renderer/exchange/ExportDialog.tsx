/** Chooses what to export, and as what. The formats come from the back end's registry. */
import { useEffect, useState, type ReactNode } from 'react';
import { LENGTH_UNITS, sourcesOf, SUBJECTS } from '../../src-shared/exchange.ts';
import type { LengthUnit, Subject, WriterInfo } from '../../src-shared/exchange.ts';
import { blocksOf, casesOf, type Block } from '../../src-shared/results/blocks.ts';
import { client } from '../connection/client.ts';
import { Choice } from '../inspector/inputs.tsx';
import { Causes, Row } from '../inspector/Row.tsx';
import { useCaveat } from '../results/caveat.ts';
import { chooseTarget, exportAs } from '../shell/files.ts';
import { statusOf, summaryOf, useApp } from '../state/app.ts';
import { attempt, notify, reportFailure } from '../state/notices.ts';
import { useCase } from '../state/result.ts';
import { tabOf, useView } from '../state/view.ts';
import { FormDialog } from '../tools/FormDialog.tsx';
import './exchange.css';
import { pictureBytes, views } from './pictures.ts';

type Choices = (readonly [value: string, label: string])[];

const PICTURES: Choices = [
  ['svg', 'SVG drawing (.svg)'],
  ['png', 'PNG image (.png)'],
];

const named = (names: readonly string[]): Choices => names.map((name) => [name, name]);

/** The blocks of an analysis's current result, if it has one. */
function useCurrentBlocks(analysis: string | undefined): Block[] | undefined {
  const summary = useApp((app) => summaryOf(app, analysis));
  const hash = summary?.current && summary.status === 'ok' ? summary.hash : undefined;
  const [held, hold] = useState<{ hash: string; blocks: Block[] }>();
  useEffect(() => {
    if (analysis !== undefined && hash !== undefined)
      client.call('blocks', { analysis, hash }).then((blocks) => hold({ hash, blocks }), reportFailure);
  }, [analysis, hash]);
  return held?.hash === hash ? held?.blocks : undefined;
}

async function savePicture(view: string, format: 'svg' | 'png', caption: string): Promise<void> {
  const snapshot = views.get(view)?.();
  if (!snapshot) throw new Error('That view is no longer shown.');
  const bytes = await pictureBytes(snapshot, format, caption);
  const path = await chooseTarget('Export picture', [format], view);
  if (path === null) return;
  await client.call('savePicture', { path, bytes });
  notify({ intent: 'success', text: `Exported ${path}` });
}

export function ExportDialog(): ReactNode {
  const app = useApp();
  const { loadCases, combinations } = app.model;
  const { analysis: shown, tab, layout } = useView();
  const [shownCase, caveat] = [useCase(), useCaveat()];
  const [writers, setWriters] = useState<WriterInfo[]>();
  const [picked, setPicked] = useState<Partial<Record<string, string>>>({});
  useEffect(
    () => void client.call('formats').then((formats) => setWriters(formats.writers), reportFailure),
    [],
  );

  /** The row of a choice, and what it stands at: what was picked or else suggested, if that is on offer. */
  function choice(
    label: string,
    choices: Choices,
    suggested?: string | null,
  ): [ReactNode, string | undefined] {
    const values = choices.map(([value]) => value);
    const value = [picked[label], suggested].find((one) => values.includes(one as string)) ?? values.at(0);
    const row = choices.length > 0 && (
      <Row key={label} label={label}>
        <Choice {...{ label, value, choices }} onChoose={(next) => setPicked({ ...picked, [label]: next })} />
      </Row>
    );
    return [row, value];
  }

  const subjects = Object.entries(SUBJECTS).filter(
    ([subject]) => subject === 'model' || sourcesOf(subject, app.model).length > 0,
  );
  const pictures: Choices = [...views.keys()].map((name) => [name, `A picture of the ${name}`]);
  const [whatRow, what] = choice('What', [...subjects, ...pictures], layout === 'mat' ? 'mat' : null);
  const isPicture = views.has(what as string);
  const able = (writers ?? []).filter((writer) => writer.subjects.includes(what as Subject));
  const [formatRow, format] = choice(
    'Format',
    isPicture ? PICTURES : able.map(({ id, label, extensions }) => [id, `${label} (.${extensions[0]})`]),
  );
  const writer = able.find(({ id }) => id === format);
  const [analysisRow, analysis] = choice('Analysis', named(sourcesOf(what, app.model)), shown);
  const blocks = useCurrentBlocks(analysis);
  const [caseRow, caseId] = choice('Case', named(casesOf(blocks ?? [])), shownCase);
  const tables = what === 'table' ? blocksOf(blocks ?? [], 'table', caseId) : [];
  const [tableRow, table] = choice(
    'Table',
    named(tables.map(({ title }) => title)),
    tables.find((one) => tabOf(one) === tab)?.title,
  );
  const loads = writer?.options?.includes('load') ? [...loadCases, ...combinations].map(({ id }) => id) : [];
  const [loadRow, load] = choice('Load', named(loads));
  const units = writer?.options?.includes('lengthUnit') ? Object.keys(LENGTH_UNITS) : [];
  const [unitRow, unit] = choice('Unit of length', named(units), app.settings.units === 'us' ? 'ft' : 'm');

  const status = analysis === undefined ? 'current' : statusOf(app, analysis);
  const unsolved = status === 'none' || status === 'stale';
  // The tables that there are to choose from are known only from a result.
  const wanted = what === 'table' && unsolved ? analysis : undefined;
  useEffect(() => {
    if (wanted !== undefined) attempt(() => client.call('run', { analyses: [wanted] }));
  }, [wanted]);

  function submit(): void {
    const caption = [app.project?.name, shown, shownCase, caveat].filter(Boolean).join(' · ');
    const lengthUnit = unit as LengthUnit | undefined;
    attempt(() =>
      writer
        ? exportAs(writer, {
            format,
            subject: what as Subject,
            analysis,
            case: caseId,
            table,
            load,
            lengthUnit,
          })
        : savePicture(what as string, format as 'svg' | 'png', caption),
    );
  }

  const disabled = format === undefined || status === 'failed' || (what === 'table' && table === undefined);
  return (
    <FormDialog title="Export" verb="Export…" className="export-dialog" disabled={disabled} onSubmit={submit}>
      {[whatRow, formatRow, analysisRow, caseRow, tableRow, loadRow, unitRow]}
      {unsolved && <p className="muted">“{analysis}” has no current result, and is run first.</p>}
      {status === 'running' && <p className="muted">“{analysis}” is running…</p>}
      {status === 'failed' && <Causes causes={[`“${analysis}” failed, so it has no results to export.`]} />}
    </FormDialog>
  );
}
