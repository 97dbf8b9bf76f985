/** Runs analyses in their order, for the window and the command line alike. */
import { keepWarmStart, warmStartFor } from './warmStarts.ts';
import { randomUUID } from 'node:crypto';
import { afterOf } from '../../src-shared/model/analyses.ts';
import { byId, type Model } from '../../src-shared/model/model.ts';
import { inRunningOrder } from '../../src-shared/model/stages.ts';
import { checkedBy, type Outcome } from '../../src-shared/results/results.ts';
import { didYouMean } from '../../src-shared/suggest.ts';
import { tryPlan } from '../../src-shared/sweep/plan.ts';
import { Refusal } from '../errors.ts';
import { inputHash } from '../store/inputHash.ts';
import type { ProjectFile } from '../store/projectFile.ts';
import type { Recordings, Take } from '../store/recordings.ts';
import { runSweep } from '../sweep/run.ts';
import type { Brief, Delivery } from '../workers/messages.ts';
import { SolverFault, type Solver, type Watch } from '../workers/solver.ts';
import { defaultHome } from './home.ts';

export interface Job extends Watch {
  /** The model as it was when the job began. Results go under its hashes, whatever is edited meanwhile. */
  model: Model;
  analyses: readonly string[];
  /** Where results are looked up, and with `save`, stored. */
  file?: ProjectFile;
  save?: boolean;
  /** Takes the recordings of time histories. Left out, only those that are saved have one. */
  recordings?: Recordings;
  /** Whose stored results stand in for a run. */
  reuse: 'none' | 'predecessors' | 'all';
  fromLast?: boolean;
  shapes?: boolean;
  /** An outcome that is saved, or that another analysis needs, comes whole all the same. */
  brief?: Brief;
  /** Withy's own folder, where a sweep keeps its rows until it is finished. */
  home?: string;
  /** Told why a result could not be stored. With it, the job goes on. */
  onUnsaved?: (refusal: Refusal) => void;
  onNote?: (text: string) => void;
  /** Called before each run, with that analysis and those that wait behind it. */
  onStart?: (pending: string[]) => void;
  onOutcome?: (analysis: string, outcome: Outcome) => void;
}

export interface JobResult {
  /** Of the analyses asked for and those that they come after, in running order. */
  outcomes: Map<string, Delivery>;
  /** The analyses that failed through a fault of the solver's thread. Their outcomes are not stored. */
  faults: Set<string>;
}

const failed = (message: string): Outcome => ({
  result: { status: 'failed', message, warnings: [], seconds: 0 },
  blocks: [],
});

function checkIds(model: Model, ids: readonly string[]): void {
  const known = model.analyses.map(({ id }) => id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined)
    throw new Refusal(`There is no analysis "${unknown}".${didYouMean(unknown, known)}`);
}

export function keptPart<Part extends 'result' | 'blocks'>(
  file: ProjectFile,
  { analysis, hash }: { analysis: string; hash: string },
  part: Part,
): Outcome[Part] {
  const kept = file.resultPart(hash, part);
  if (!kept) throw new Refusal(`That result of "${analysis}" is no longer kept. Run the analysis again.`);
  return kept;
}

/** Once an analysis runs anew, so does each of the job's that comes after it. */
export function reusable({ model, analyses, file, reuse }: Job): Map<string, Outcome> {
  const found = new Map<string, Outcome>();
  if (!file || reuse === 'none') return found;
  const order = inRunningOrder(model, analyses);
  for (const item of order) {
    const after = afterOf(item);
    if (reuse === 'predecessors' && analyses.includes(item.id)) continue;
    if (after !== undefined && !found.has(after)) continue;
    const outcome = file.outcome(inputHash(model, item.id));
    // Nothing can start from a run that was cut short.
    if (outcome?.result.cutShort && order.some((other) => afterOf(other) === item.id)) continue;
    if (outcome) found.set(item.id, outcome);
  }
  return found;
}

/** A sweep is many tasks. Gives nothing for any other analysis. */
function sweeping(solver: Solver, job: Job, analysis: string): Promise<Outcome> | Outcome | undefined {
  const item = byId(job.model.analyses, analysis);
  if (item.type !== 'sweep') return undefined;
  const plan = tryPlan(job.model, item);
  return typeof plan === 'string'
    ? failed(plan)
    : runSweep(solver, plan, { ...job, home: job.home ?? defaultHome() });
}

/** A run that was cut short does not take the place of one that went further on the same inputs. */
function isOutdone(file: ProjectFile | undefined, hash: string, { result }: Outcome): boolean {
  if (!result.cutShort) return false;
  const kept = file?.summaries().find((summary) => summary.hash === hash && summary.doubt !== 'damaged');
  return kept?.status === 'ok' || (kept?.cutShort?.time ?? 0) > result.cutShort.time;
}

/**
 * Rejects with the signal's reason when cancelled. What had finished by then stays stored. Once it is `cut`, the
 * analyses that were waiting fail, and are not stored.
 */
export async function runJob(solver: Solver, job: Job): Promise<JobResult> {
  const { model, file, signal } = job;
  checkIds(model, job.analyses);
  const order = inRunningOrder(model, job.analyses);
  const step = file?.nextStep('undo')?.step ?? 0;
  const stored = reusable(job);
  const pending = order.map(({ id }) => id).filter((id) => !stored.has(id));
  const outcomes = new Map<string, Outcome>();
  const faults = new Set<string>();

  const run = async (analysis: string, after?: string): Promise<Outcome> => {
    job.onStart?.(pending.slice(pending.indexOf(analysis)));
    let outcome: Outcome;
    const hash = job.save ? inputHash(model, analysis) : '';
    const take: Take = { id: randomUUID(), analysis, save: job.save ?? false };
    const recordings = job.recordings ?? (job.save ? file?.recordings : undefined);
    try {
      if (job.cut?.aborted) throw new SolverFault('It was cancelled before it began.');
      if (after !== undefined && faults.has(after))
        throw new SolverFault(`It comes after "${after}", which failed.`);
      const earlier = after === undefined ? undefined : outcomes.get(after);
      const checked = checkedBy(byId(model.analyses, analysis), earlier);
      const warmStart = job.fromLast && file ? warmStartFor(file, analysis) : undefined;
      const brief = !job.save && !order.some((item) => afterOf(item) === analysis) && job.brief;
      const task = {
        model,
        analysis,
        previous: earlier?.state,
        checked,
        warmStart,
        brief,
        recording: recordings && take.id,
      };
      const watch: Watch = { ...job, onPart: (part) => recordings?.append(take, part) };
      outcome = await (sweeping(solver, job, analysis) ??
        solver.solve({ ...task, shapes: job.shapes ?? false }, watch));
    } catch (error) {
      recordings?.discard(take);
      if (!(error instanceof SolverFault)) throw error;
      faults.add(analysis);
      outcome = failed(error.message);
    }
    signal?.throwIfAborted();
    const outdone = job.save && isOutdone(file, hash, outcome);
    if (outdone)
      job.onNote?.(`${analysis}: an earlier run on the same inputs went further, and is kept instead.`);
    if (outdone) recordings?.discard(take);
    else if (job.save && !faults.has(analysis)) {
      const startHash = after === undefined ? undefined : inputHash(model, after);
      try {
        file?.saveResult({ analysis, hash, startHash, step }, outcome);
      } catch (error) {
        if (!(error instanceof Refusal && job.onUnsaved)) throw error;
        job.onUnsaved(error);
      }
    }
    if (job.save && file) keepWarmStart(file, analysis, outcome);
    job.onOutcome?.(analysis, outcome);
    return outcome;
  };

  for (const item of order) {
    signal?.throwIfAborted();
    outcomes.set(item.id, stored.get(item.id) ?? (await run(item.id, afterOf(item))));
  }
  return { outcomes, faults };
}
