/** `withy run` and `withy report`. */
import { analysis as analysisSchema } from '../../src-shared/model/analyses.ts';
import { infoOf } from '../../src-shared/model/fields.ts';
import { byId, type Model, type ModelDocument } from '../../src-shared/model/model.ts';
import { reportedAnalyses, reportOf } from '../../src-shared/model/report.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { variantOf } from '../../src-shared/model/walk.ts';
import { blocksOf } from '../../src-shared/results/blocks.ts';
import { RESULTS_VERSION, type Outcome, type ResultsFile } from '../../src-shared/results/results.ts';
import { inUnits, type UnitSystem } from '../../src-shared/units/quantities.ts';
import { Refusal } from '../errors.ts';
import { checkOutput, extensionOf, writeWhole } from '../files.ts';
import { jsonBytes } from '../workers/jsonBytes.ts';
import type { Delivery } from '../workers/messages.ts';
import type { Solver } from '../workers/solver.ts';
import { runJob, type Job } from '../workspace/job.ts';
import {
  formatOf,
  MODEL_FORMATS,
  openModel,
  REPORT_FORMATS,
  stemOf,
  writeModel,
} from '../workspace/modelFiles.ts';
import { Interruption } from './interruption.ts';
import { progressBar } from './progress.ts';
import type { ReportFlags } from './reportSettings.ts';
import { hasSignals, type SignalFlags } from './signalFlags.ts';
import { STATUS } from './status.ts';
import { summaryOf } from './summary.ts';

export interface RunOptions extends SignalFlags {
  only?: string[];
  json?: boolean;
  out?: string;
  apply?: string;
  units: UnitSystem;
  save?: boolean;
}

export interface ReportOptions extends ReportFlags {
  out: string;
  save?: boolean;
}

interface Solved {
  document: ModelDocument;
  model: Model;
  outcomes: Map<string, Delivery>;
  /** Only where they were asked for. The project then stays open until `close`. */
  recordings?: Job['recordings'];
  close(): void;
}

interface Order extends Pick<Job, 'reuse' | 'brief'> {
  wanted?(model: Model): string[];
  recorded?(model: Model): boolean;
}

export function checkSave(path: string): void {
  if (formatOf(path, MODEL_FORMATS) === 'withy') return;
  throw new Refusal(
    `--save needs a .withy project. Make one with: withy convert ${path} ${stemOf(path)}.withy`,
  );
}

export async function solveFile(
  solver: Solver,
  path: string,
  options: Pick<RunOptions, 'only' | 'out' | 'save' | keyof SignalFlags>,
  { reuse, brief, wanted, recorded }: Order,
): Promise<Solved> {
  const { only, out, save } = options;
  if (save) checkSave(path);
  if (out !== undefined) checkOutput(out, [path]);
  if (save && hasSignals(options))
    throw new Refusal(
      '--save keeps results, but not signals. Put those in the project with "withy convert".',
    );
  const { file, ...opened } = await openModel(path, save ? 'write' : 'read');
  const bar = await progressBar();
  const interruption = new Interruption();
  let solved: Solved | undefined;
  try {
    const document = hasSignals(options)
      ? (await import('./signals.ts')).withSignalFiles(opened.document, options, only)
      : opened.document;
    const model = document === opened.document ? opened.model : resolveModel(document);
    const recordings = recorded?.(model)
      ? (file?.recordings ?? (await (await import('../workspace/reports.ts')).temporaryRecordings()))
      : undefined;
    const { outcomes } = await runJob(solver, {
      model,
      analyses: only ?? wanted?.(model) ?? model.analyses.map(({ id }) => id),
      file,
      save,
      reuse,
      brief,
      recordings,
      cut: interruption.cut,
      onNote: console.error,
      onStart: ([analysis]) => {
        interruption.expect(false);
        bar?.show(0, analysis);
      },
      onProgress: ({ analysis, stage, fraction, cuttable = false }) => {
        interruption.expect(cuttable);
        bar?.show(fraction, `${analysis}: ${stage}`);
      },
    });
    return (solved = { document, model, outcomes, recordings, close: () => (file ?? recordings)?.close() });
  } finally {
    bar?.clear();
    interruption.expect(false);
    if (!solved?.recordings) file?.close();
    solver.close();
  }
}

const failuresOf = (outcomes: Map<string, Outcome>): [string, Outcome][] =>
  [...outcomes].filter(([, { result }]) => result.status === 'failed');

export function printFailures(outcomes: Map<string, Outcome>): void {
  for (const [id, { result }] of failuresOf(outcomes))
    console.error(`withy: "${id}" ${result.cutShort ? 'was cut short' : 'failed'}. ${result.message}`);
}

export const statusOf = (outcomes: Map<string, Outcome>): number =>
  failuresOf(outcomes).length > 0 ? STATUS.failed : STATUS.done;

/** The results file. */
export function resultsBytes(outcomes: Map<string, Delivery>): Buffer {
  const head: Omit<ResultsFile, 'analyses'> = { format: 'withy-results', version: RESULTS_VERSION };
  return Buffer.concat([
    Buffer.from(`${JSON.stringify(head).slice(0, -1)},"analyses":{`),
    ...[...outcomes].flatMap(([id, { result, json }], i) => [
      Buffer.from(`${i > 0 ? ',' : ''}${JSON.stringify(id)}:`),
      ...(json ?? jsonBytes(result)),
    ]),
    Buffer.from('}}\n'),
  ]);
}

function summaryText({ model, outcomes }: Solved): string {
  if (outcomes.size === 0) return 'The model is sound, and has no analyses to run.\n';
  const summaries = [...outcomes].map(([id, outcome]) => {
    const item = byId(model.analyses, id);
    return summaryOf(id, infoOf(variantOf(analysisSchema, item)).label ?? item.type, outcome);
  });
  return `${summaries.join('\n\n')}\n`;
}

async function writeApplied(path: string, { document, outcomes }: Solved): Promise<void> {
  const proposals = [...outcomes].flatMap(([id, { blocks }]) =>
    blocksOf(blocks, 'proposal').map((proposal) => ({ id, proposal })),
  );
  if (proposals.length === 0) throw new Refusal(`No result proposes an edit, so ${path} was not written.`);
  if (proposals.length > 1) {
    const ids = proposals.map(({ id }) => `"${id}"`).join(', ');
    throw new Refusal(`Several results propose an edit: ${ids}. Choose one with --only.`);
  }
  const [{ proposal }] = proposals;
  const { withProposal } = await import('../../src-shared/modelling/proposal.ts');
  let edited: ModelDocument;
  try {
    edited = withProposal(document, proposal);
  } catch (error) {
    throw new Refusal(`${proposal.title}: ${(error as Error).message}`);
  }
  await writeModel(path, edited);
  console.error(`${proposal.title}: wrote ${path}.`);
}

const NOT_JSON = ['withy', ...REPORT_FORMATS, 'csv', 'xlsx'];

export async function run(solver: Solver, path: string, options: RunOptions): Promise<number> {
  if (options.out !== undefined && NOT_JSON.includes(extensionOf(options.out))) {
    throw new Refusal(
      '--out writes JSON. For a project use --save, for a report "withy report", and for tables "withy convert".',
    );
  }
  if (options.apply !== undefined) {
    formatOf(options.apply, MODEL_FORMATS);
    checkOutput(options.apply, [path]);
  }
  const brief = options.apply === undefined && (options.json || options.out !== undefined ? 'json' : true);
  const solved = await solveFile(solver, path, options, { reuse: 'none', brief });
  const { outcomes } = solved;
  process.stdout.write(
    options.json ? resultsBytes(outcomes) : inUnits(options.units, () => summaryText(solved)),
  );
  if (options.json) printFailures(outcomes);
  if (options.out !== undefined) writeWhole(options.out, resultsBytes(outcomes));
  if (options.apply !== undefined && statusOf(outcomes) === STATUS.done)
    await writeApplied(options.apply, solved);
  return statusOf(outcomes);
}

export async function report(solver: Solver, path: string, options: ReportOptions): Promise<number> {
  formatOf(options.out, REPORT_FORMATS);
  const { flaggedSettings } = await import('./reportSettings.ts');
  const { prepareReport, writeReport } = await import('../workspace/reports.ts');
  const flags = await flaggedSettings(options);
  const wanted = (model: Model): string[] => reportedAnalyses(model, reportOf(model, flags));
  const [{ model, outcomes, recordings, close }] = await Promise.all([
    solveFile(solver, path, options, {
      reuse: 'all',
      brief: 'report',
      wanted,
      recorded: (model) => Boolean(model.report?.histories?.length),
    }),
    prepareReport(options.out),
  ]);
  const settings = reportOf(model, flags);
  for (const note of await writeReport(options.out, {
    model,
    name: stemOf(path),
    outcomes,
    settings,
    recordings,
  }).finally(close))
    console.error(`withy: ${note}`);
  printFailures(outcomes);
  console.log(`Wrote ${options.out}.`);
  return statusOf(outcomes);
}
