/** `withy sweep`. */
import { resolveModel } from '../../src-shared/model/validate.ts';
import { blocksOf, type TableBlock } from '../../src-shared/results/blocks.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { didYouMean } from '../../src-shared/suggest.ts';
import { modelBranches, numberLabel, withNumbers } from '../../src-shared/sweep/numbers.ts';
import { sweepOutcome, VARIANTS_TABLE } from '../../src-shared/sweep/outcome.ts';
import { pathText, trailsUnder } from '../../src-shared/sweep/paths.ts';
import { settingsOf, tryPlan, type Plan } from '../../src-shared/sweep/plan.ts';
import { formatNumber, inUnits, labelWithUnit, type UnitSystem } from '../../src-shared/units/quantities.ts';
import { Refusal } from '../errors.ts';
import { exported, planExport } from '../exchange/exporting.ts';
import { checkOutput, extensionOf, writeWhole } from '../files.ts';
import { inputHash } from '../store/inputHash.ts';
import { mergeParts, runPart, writeJobs } from '../sweep/parts.ts';
import { runSweep } from '../sweep/run.ts';
import { Solver, type Watch } from '../workers/solver.ts';
import { defaultHome } from '../workspace/home.ts';
import {
  formatOf,
  inFile,
  openModel,
  stemOf,
  writeModel,
  type ModelSource,
} from '../workspace/modelFiles.ts';
import { progressBar } from './progress.ts';
import { checkSave, resultsBytes } from './run.ts';
import { STATUS } from './status.ts';
import { aligned, summaryOf } from './summary.ts';

export interface SweepOptions {
  only?: string;
  out?: string;
  save?: boolean;
  threads?: number;
  numbers?: boolean;
  apply?: string;
  variant?: number;
  writeJobs?: string;
  parts?: number;
  part?: [number, number];
  merge?: string[];
  units: UnitSystem;
}

/** Where the table goes to a file, a longer one is not printed too. */
const MOST_PRINTED = 50;

function checkOptions(path: string, options: SweepOptions): void {
  const { out, part, apply } = options;
  if ((apply === undefined) !== (options.variant === undefined))
    throw new Refusal('--apply and --variant go together.');
  if (options.parts && options.writeJobs === undefined) throw new Refusal('--parts goes with --write-jobs.');
  if (part && out === undefined) throw new Refusal('--part needs --out, with a name that ends in .rows.');
  if (options.save) checkSave(path);
  if (out !== undefined) formatOf(out, part ? ['rows'] : ['csv', 'xlsx', 'json']);
  for (const output of [out ?? [], apply ?? []].flat()) checkOutput(output, [path]);
}

function chosenPlan({ model }: ModelSource, only: string | undefined): Plan {
  const sweeps = model.analyses.filter((item) => item.type === 'sweep');
  const ids = sweeps.map(({ id }) => id);
  if (sweeps.length === 0) throw new Refusal('The model has no analysis of the type "sweep".');
  if (only === undefined && sweeps.length > 1)
    throw new Refusal(`Choose a sweep with --only: ${ids.join(', ')}.`);
  const chosen = sweeps.find(({ id }) => id === (only ?? id));
  if (!chosen) throw new Refusal(`There is no sweep "${only}".${didYouMean(only ?? '', ids)}`);
  const plan = tryPlan(model, chosen);
  if (typeof plan === 'string') throw new Refusal(`${chosen.id}: ${plan}`);
  return plan;
}

async function solving<Value>(work: (solver: Solver, watch: Watch) => Promise<Value>): Promise<Value> {
  const [solver, bar] = [new Solver(), await progressBar()];
  try {
    return await work(solver, { onProgress: ({ fraction, stage }) => bar?.show(fraction, stage) });
  } finally {
    bar?.clear();
    solver.close();
  }
}

function tableLines({ columns }: TableBlock): string[] {
  const texts = columns.map((column) =>
    'quantity' in column
      ? [
          labelWithUnit(column.label, column.quantity),
          ...Array.from(column.values, (value) => formatNumber(value, column.quantity)),
        ]
      : [column.label, ...column.values],
  );
  return aligned(texts[0].map((_, row) => texts.map((cells) => cells[row])));
}

async function writeOutcome(
  path: string,
  source: ModelSource,
  id: string,
  outcome: Outcome,
  units: UnitSystem,
): Promise<void> {
  if (extensionOf(path) === 'json') return writeWhole(path, resultsBytes(new Map([[id, outcome]])));
  const table = extensionOf(path) === 'csv' ? VARIANTS_TABLE : undefined;
  const plan = planExport(path, { analysis: id, table }, source.model);
  const { content } = await exported(
    plan,
    { ...source, name: stemOf(path), units },
    new Map([[id, outcome]]),
  );
  writeWhole(path, content);
}

async function whole(source: ModelSource, plan: Plan, options: SweepOptions): Promise<number> {
  const { model, file } = source;
  const { merge, threads, out, units } = options;
  const { id } = plan.sweep;
  const outcome = merge
    ? sweepOutcome(plan, mergeParts(merge, model, plan), 0)
    : await solving((solver, watch) =>
        runSweep(solver, plan, { ...watch, model, threads, home: defaultHome(), onNote: console.error }),
      );
  inUnits(units, () => {
    if (out === undefined || plan.count <= MOST_PRINTED)
      console.log(`${tableLines(blocksOf(outcome.blocks, 'table')[0]).join('\n')}\n`);
    console.log(summaryOf(id, merge ? 'Parameter sweep, merged' : 'Parameter sweep', outcome));
  });
  if (options.save)
    file?.saveResult(
      { analysis: id, hash: inputHash(model, id), step: file.nextStep('undo')?.step ?? 0 },
      outcome,
    );
  if (out !== undefined && outcome.result.status === 'failed' && extensionOf(out) !== 'json')
    console.error(`withy: ${out} was not written, because no variant gave a result.`);
  else if (out !== undefined) await writeOutcome(out, source, id, outcome, units);
  return outcome.result.sweep?.variants.every(({ status }) => status === 'ok') ? STATUS.done : STATUS.failed;
}

async function perform(source: ModelSource, options: SweepOptions): Promise<number> {
  const { document, model } = source;
  const { apply, variant = 0, part, threads, out = '' } = options;
  if (options.numbers) {
    const rows = trailsUnder(modelBranches(model)).map((trail) => [
      pathText(trail),
      String(trail.at(-1)?.value),
      numberLabel(trail),
    ]);
    for (const line of rows) console.log(line.join('\t'));
    return STATUS.done;
  }
  const plan = chosenPlan(source, options.only);
  if (apply !== undefined) {
    if (variant > plan.count)
      throw new Refusal(`There is no variant ${variant}. The sweep has ${plan.count}.`);
    const edited = withNumbers(document, model, settingsOf(plan, variant));
    inFile(`Variant ${variant}`, () => resolveModel(edited));
    await writeModel(apply, edited);
    console.log(`Wrote ${apply}.`);
  } else if (options.writeJobs !== undefined) {
    const jobs = writeJobs(options.writeJobs, document, plan, options.parts);
    console.log(`Wrote ${jobs} jobs for ${plan.count} variants. In ${options.writeJobs}, run one of:`);
    console.log(
      '  parallel < jobs.txt\n  sbatch slurm.sh\nThen: withy sweep model.json --merge . --out table.csv',
    );
  } else if (part) {
    const faults = await solving((solver, watch) =>
      runPart(solver, out, { ...watch, model, plan, part, threads }),
    );
    for (const row of faults) console.error(`withy: Variant ${row.variant}: ${row.message}`);
    if (faults.length > 0) return STATUS.failed;
  } else return whole(source, plan, options);
  return STATUS.done;
}

export async function sweep(path: string, options: SweepOptions): Promise<number> {
  checkOptions(path, options);
  const source = await openModel(path, options.save ? 'write' : 'read');
  try {
    return await perform(source, options);
  } finally {
    source.file?.close();
  }
}
