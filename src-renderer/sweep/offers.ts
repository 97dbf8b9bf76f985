/** What an analysis has to collect. That is known from its last result, current or not. */
import { useEffect, useState } from 'react';
import type { Collected } from '../../src-shared/model/sweep.ts';
import type { ResultSummary } from '../../src-shared/protocol.ts';
import { figuresIn, resultBranches, type NamedFigure } from '../../src-shared/sweep/collecting.ts';
import { completed, numeric, pathText, type Branch } from '../../src-shared/sweep/paths.ts';
import { client } from '../connection/client.ts';
import { summaryOf, useApp } from '../state/app.ts';
import { reportFailure } from '../state/notices.ts';

export interface Offer {
  figures: NamedFigure[];
  roots: Branch[];
}

async function fetchOffer(analysis: string, hash: string): Promise<Offer> {
  const key = { analysis, hash };
  const [blocks, result] = await Promise.all([client.call('blocks', key), client.call('result', key)]);
  return { figures: figuresIn(blocks), roots: resultBranches(result) };
}

/** Of a result from elsewhere or a damaged one, the values are not read. */
const isReadable = (summary: ResultSummary | undefined): summary is ResultSummary =>
  summary?.status === 'ok' && (summary.doubt ?? 'engine') === 'engine';

/** Runs the analysis if it has no result yet. */
export async function offerOf(analysis: string): Promise<Offer> {
  if (!isReadable(summaryOf(useApp.getState(), analysis))) await client.call('run', { analyses: [analysis] });
  const summary = summaryOf(useApp.getState(), analysis);
  if (summary?.status === 'ok') return fetchOffer(analysis, summary.hash);
  throw new Error(`"${analysis}" must be solved once, to list its results. ${summary?.message ?? ''}`);
}

export function useOffer(analysis: string): Offer | undefined {
  const hash = useApp((app) => {
    const summary = summaryOf(app, analysis);
    return isReadable(summary) ? summary.hash : undefined;
  });
  const [held, hold] = useState<{ analysis: string; offer: Offer }>();
  useEffect(() => {
    let wanted = true;
    if (hash) fetchOffer(analysis, hash).then((offer) => wanted && hold({ analysis, offer }), reportFailure);
    return () => void (wanted = false);
  }, [analysis, hash]);
  return held?.analysis === analysis ? held.offer : undefined;
}

export const asFigure = (analysis: string, { name, case: caseId }: NamedFigure): Collected => ({
  analysis,
  figure: name,
  ...(caseId !== undefined && { case: caseId }),
});

export function asKey(analysis: string, { roots }: Offer): Collected {
  const all = numeric(roots);
  if (all.length === 0) throw new Error(`"${analysis}" has no numbers in the results file.`);
  return {
    analysis,
    result: pathText(completed([all.find(({ name }) => name === 'displacements') ?? all[0]])),
  };
}

/** The first headline number that is not collected yet. */
export function firstOf(analysis: string, offer: Offer, taken: Collected[] = []): Collected {
  const figure = offer.figures.find(
    ({ name, value, case: caseId }) =>
      typeof value === 'number' &&
      !taken.some((one) => one.analysis === analysis && one.figure === name && one.case === caseId),
  );
  return figure ? asFigure(analysis, figure) : asKey(analysis, offer);
}
