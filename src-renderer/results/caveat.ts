/** Why the numbers of the shown result are not final, if they are not. */
import { showsModel } from '../../src-shared/protocol.ts';
import { useResult, type Result } from '../state/result.ts';

const FOREIGN = 'Not computed here';

export function caveatOf({ summary, blocks }: Result): string | undefined {
  const foreign = summary.doubt === 'foreign' && showsModel(summary);
  if (!summary.current && !foreign) return 'Out of date';
  const failure = summary.status === 'failed' && blocks.length > 0 && 'Evidence, not a result';
  return (
    [foreign && FOREIGN, summary.cutShort ? 'Cut short' : failure].filter(Boolean).join('. ') || undefined
  );
}

/** A sound result from another computer is marked, but is there to be read. */
export const isGreyed = (caveat: string | undefined): boolean => caveat !== undefined && caveat !== FOREIGN;

export const useCaveat = (): string | undefined =>
  useResult(({ result, fetching }) => (fetching ? 'Loading…' : result ? caveatOf(result) : undefined));
