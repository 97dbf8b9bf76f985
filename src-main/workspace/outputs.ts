/** Files written from the open project: reports, models, foreign formats and pictures. */
import { resolve } from 'node:path';
import { noteText, type Note } from '../../src-shared/exchange.ts';
import { reportedAnalyses, reportOf, type ReportSettings } from '../../src-shared/model/report.ts';
import { showsModel } from '../../src-shared/protocol.ts';
import { blocksOf } from '../../src-shared/results/blocks.ts';
import type { Plotted } from '../../src-shared/results/recording.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { inUnits } from '../../src-shared/units/quantities.ts';
import { decoded } from '../../src-shared/wire.ts';
import { Refusal } from '../errors.ts';
import { exported, planExport } from '../exchange/exporting.ts';
import { checkOutput, writeWhole } from '../files.ts';
import type { Source } from './histories.ts';
import type { Home } from './home.ts';
import { reusable } from './job.ts';
import { formatOf, REPORT_FORMATS, writeModel } from './modelFiles.ts';
import type { Project } from './project.ts';
import { previewOf, writeReport } from './reports.ts';
import type { ArgumentOf } from './requests.ts';
import type { Log, Runner } from './runner.ts';

export interface Desk {
  project: Project;
  home: Home;
  runner: Runner;
  log: Log;
}

function written({ home, log }: Desk, path: string): void {
  home.rememberFolderOf(path);
  log('info', `Wrote ${path}.`);
}

const settingsOf = ({ project: { file }, home }: Desk): ReportSettings =>
  reportOf(file.model, { units: file.model.report?.units ?? home.settings.units });

export async function plotFromProject(
  { project: { file }, home }: Desk,
  { chart, whole }: ArgumentOf<'plotHistory'>,
): Promise<Plotted> {
  const { plotHistory } = await import('./histories.ts');
  const summaries = file.summaries();
  const sourceOf = (analysis: string): Source | undefined => {
    const result = summaries.find((summary) => summary.analysis === analysis && showsModel(summary));
    const blocks = result && decoded(file.shownBlocks(result.hash));
    return blocks && { result, blocks: blocksOf(blocks, 'recording') };
  };
  return inUnits(home.settings.units, () => plotHistory(chart, sourceOf, file.recordings, whole));
}

export function previewReport(desk: Desk): Promise<string> {
  const [{ file, name }, settings] = [desk.project, settingsOf(desk)];
  const { model } = file;
  const outcomes = reusable({ model, file, analyses: reportedAnalyses(model, settings), reuse: 'all' });
  return previewOf({ model, name, outcomes, settings, recordings: file.recordings });
}

export async function exportProject(desk: Desk, choice: ArgumentOf<'export'>): Promise<string[]> {
  const { project, runner, log } = desk;
  const { file, name } = project;
  const { document, model } = file;
  const path = resolve(choice.path);
  const format = formatOf(path, [...REPORT_FORMATS, 'json']);
  checkOutput(path, project.inputs);
  let notes: string[] = [];
  if (format === 'json') await writeModel(path, document);
  else {
    const settings = settingsOf(desk);
    const outcomes = await runner.solve(file, { analyses: reportedAnalyses(model, settings), reuse: 'all' });
    if (!outcomes) throw new Refusal('The report was not written, because its analyses were cancelled.');
    notes = await writeReport(path, { model, name, outcomes, settings, recordings: file.recordings });
  }
  written(desk, path);
  for (const note of notes) log('warning', note);
  return notes;
}

export async function exportAs(desk: Desk, { path: given, choice }: ArgumentOf<'exportAs'>): Promise<Note[]> {
  const { project, home, runner, log } = desk;
  const path = resolve(given);
  const { document, model } = project.file;
  const plan = planExport(path, choice, model);
  checkOutput(path, project.inputs);
  const source = { name: project.name, document, model, units: home.settings.units };
  const outcomes =
    plan.analysis === undefined
      ? new Map<string, Outcome>()
      : await runner.solve(project.file, { analyses: [plan.analysis], reuse: 'all' });
  if (!outcomes) throw new Refusal('The file was not written, because its analysis was cancelled.');
  const { content, notes } = await exported(plan, source, outcomes);
  writeWhole(path, content);
  written(desk, path);
  for (const note of notes) log('info', noteText(note));
  return notes;
}

export function savePicture(desk: Desk, { path: given, bytes }: ArgumentOf<'savePicture'>): void {
  const path = resolve(given);
  formatOf(path, ['svg', 'png']);
  checkOutput(path, desk.project.inputs);
  writeWhole(path, bytes);
  written(desk, path);
}
