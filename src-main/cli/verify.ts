/** `withy verify`. */
import { didYouMean } from '../../src-shared/suggest.ts';
import { Refusal } from '../errors.ts';
import { METHODS } from '../verification/methods.ts';
import { judge, type Verdict } from '../verification/reference.ts';
import { progressBar } from './progress.ts';
import { STATUS } from './status.ts';
import { aligned } from './summary.ts';

const shown = (value: number | null, digits: number): string =>
  value === null ? '–' : String(Number(value.toPrecision(digits)));

function caseText(name: string, source: string, verdicts: Verdict[]): string {
  const rows = verdicts.map((verdict) => [
    verdict.passed ? 'ok' : 'FAILED',
    verdict.message ?? verdict.case.slice(name.length + 2),
    shown(verdict.computed, 6),
    `expected ${shown(verdict.expected, 6)} ± ${shown(verdict.tolerance, 2)}`,
  ]);
  return [`  ${name} (${source})`, ...aligned(rows).map((row) => `    ${row}`)].join('\n');
}

export async function verify(
  asked: string[],
  { json }: { json?: boolean },
  methods: typeof METHODS = METHODS,
): Promise<number> {
  const known = [...methods.keys()];
  const unknown = asked.find((method) => !methods.has(method));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, known);
    throw new Refusal(`There is no method "${unknown}".${hint} The methods are: ${known.join(', ')}.`);
  }
  const chosen = [...methods].filter(([method]) => asked.length === 0 || asked.includes(method));
  const total = chosen.flatMap(([, cases]) => cases).length;
  const bar = await progressBar();
  const verdicts: Verdict[] = [];
  let done = 0;
  for (const [method, cases] of chosen) {
    if (!json) console.log(method);
    for (const reference of cases) {
      bar?.show(done++ / total, reference.name);
      const own = judge(method, reference);
      bar?.clear();
      verdicts.push(...own);
      if (!json) console.log(caseText(reference.name, reference.source, own));
    }
  }
  const failed = verdicts.filter(({ passed }) => !passed).length;
  console.log(
    json ? JSON.stringify(verdicts, null, 2) : `\n${verdicts.length - failed} passed, ${failed} failed`,
  );
  return failed > 0 ? STATUS.failed : STATUS.done;
}
