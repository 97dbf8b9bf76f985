/** Fetches the blocks of the result that is being looked at. */
import { create } from 'zustand';
import type { ResultSummary } from '../../src-shared/protocol.ts';
import { blocksOf, casesOf, type Block, type BlockOf } from '../../src-shared/results/blocks.ts';
import { client } from '../connection/client.ts';
import { summaryOf, useApp } from './app.ts';
import { notify, messageOf } from './notices.ts';
import { endProgress } from './progress.ts';
import { useView } from './view.ts';

/** Blocks always travel with the summary that says how far they can be trusted. */
export interface Result {
  summary: ResultSummary;
  blocks: Block[];
}

export const useResult = create<{ result: Result | null }>(() => ({ result: null }));

/** A second run on the same inputs has the same hash, but not the same duration. */
const sameRun = (a: ResultSummary, b: ResultSummary): boolean =>
  a.analysis === b.analysis && a.hash === b.hash && a.seconds === b.seconds;

let wanted: ResultSummary | undefined;

async function fetchWanted(summary: ResultSummary): Promise<void> {
  try {
    const blocks = await client.call('blocks', { analysis: summary.analysis, hash: summary.hash });
    if (wanted === summary) useResult.setState({ result: { summary, blocks } });
  } catch (error) {
    if (wanted !== summary) return;
    useResult.setState({ result: null });
    notify({ intent: 'danger', text: messageOf(error) });
  }
  endProgressWhenShown();
}

/** The last moving shape stays until the result replaces it, so that an older one never flashes between. */
function endProgressWhenShown(): void {
  const { result } = useResult.getState();
  const fetching = wanted !== undefined && result !== null && result.summary !== wanted;
  if (useApp.getState().running.length === 0 && !fetching) endProgress();
}

function follow(): void {
  const summary = summaryOf(useApp.getState(), useView.getState().analysis ?? undefined);
  if (summary !== wanted) {
    wanted = summary;
    const { result } = useResult.getState();
    if (!summary) useResult.setState({ result: null });
    else if (result && sameRun(result.summary, summary))
      useResult.setState({ result: { ...result, summary } });
    else return void fetchWanted(summary);
  }
  endProgressWhenShown();
}

export function followResults(): void {
  useApp.subscribe((app, before) => {
    if (app.project !== before.project || app.running !== before.running) follow();
  });
  useView.subscribe((view, before) => {
    if (view.analysis !== before.analysis) follow();
  });
}

/** The case that is shown: the chosen one where the result has it, or else its first. */
export function useCase(): string | undefined {
  const chosen = useView((view) => view.caseId);
  const cases = casesOf(useResult(({ result }) => result)?.blocks ?? []);
  return chosen !== undefined && cases.includes(chosen) ? chosen : cases[0];
}

/** The shown result's blocks of one kind, for the shown case. */
export function useBlocks<Kind extends Block['kind']>(kind: Kind): BlockOf<Kind>[] {
  return blocksOf(useResult(({ result }) => result)?.blocks ?? [], kind, useCase());
}

/** The block with the chosen title, the first if there is no such block, and none if null was chosen. */
export const chosenFrom = <Chosen extends Block>(
  blocks: readonly Chosen[],
  title: string | null | undefined,
): Chosen | undefined =>
  title === null ? undefined : (blocks.find((block) => block.title === title) ?? blocks[0]);
