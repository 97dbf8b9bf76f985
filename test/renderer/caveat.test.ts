import { expect, test } from 'vitest';
import { caveatOf, isGreyed } from '../../src-renderer/results/caveat.ts';

const foreign = { current: false, doubt: 'foreign', fits: true };

test.each([
  [{}, undefined, false],
  [{ current: false }, 'Out of date', true],
  [{ current: false, doubt: 'engine', fits: true }, 'Out of date', true],
  [{ status: 'failed' }, 'Evidence, not a result', true],
  [foreign, 'Not computed here', false],
  [{ ...foreign, fits: undefined }, 'Out of date', true],
  [{ ...foreign, status: 'failed' }, 'Not computed here. Evidence, not a result', true],
  [{ ...foreign, status: 'failed', cutShort: { time: 1 } }, 'Not computed here. Cut short', true],
])('a result with %j is marked %j', (summary, caveat, greyed) => {
  const found = caveatOf({ summary: { current: true, status: 'ok', ...summary }, blocks: [{}] } as never);
  expect([found, isGreyed(found)]).toEqual([caveat, greyed]);
});
