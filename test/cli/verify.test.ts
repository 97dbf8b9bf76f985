import { expect, onTestFinished, test, vi } from 'vitest';
import { verify } from '../../src-main/cli/verify.ts';
import { within } from '../../src-main/verification/reference.ts';

const reference = (computed: () => number) => [
  { name: 'Bar', source: 'Hooke', run: () => [within('stretch [m]', computed(), 1, 0.1)] },
];
const METHODS = new Map([
  ['right', reference(() => 1.05)],
  ['wrong', reference(() => NaN)],
  ['broken', reference(() => JSON.parse('{'))],
]);

async function verified(asked: string[], json: boolean) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  return { status: await verify(asked, { json }, METHODS), output: log.mock.calls.join('\n') };
}

test('--json lists the comparisons of the methods asked for', async () => {
  const { status, output } = await verified(['right'], true);
  expect(status).toBe(0);
  expect(JSON.parse(output)).toEqual([
    {
      method: 'right',
      case: 'Bar: stretch [m]',
      expected: 1,
      computed: 1.05,
      tolerance: 0.1,
      source: 'Hooke',
      passed: true,
    },
  ]);
});

test('a case that misses or throws fails, and the others still run', async () => {
  const { status, output } = await verified([], false);
  expect(status).toBe(1);
  expect(output).toMatch(
    /ok {2}stretch \[m\] {2}1\.05 {2}expected 1 ± 0\.1.*FAILED.*FAILED.*1 passed, 2 failed/s,
  );
});
