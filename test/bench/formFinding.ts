// Form finding of the two example shells. `--peer` is the time of a native program for the dome, taken just before.
import { readFileSync } from 'node:fs';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { runAnalysis } from '../../src-main/engine/analyses/run.ts';
import { vault } from '../../src-main/verification/gridshell/models.ts';

const example = (name) =>
  JSON.parse(readFileSync(new URL(`../../resources/examples/${name}.json`, import.meta.url), 'utf8'));

const CASES = [
  { name: 'dome, 1 m, 50 × 35 mm laths', document: example('dome'), target: 2, repeats: 5 },
  { name: 'vault, 1 m, two 50 × 35 mm laths', document: vault(), target: 10, repeats: 3 },
];

export function run({ peer }) {
  const rows = CASES.map(({ name, document, target, repeats }) => {
    const model = resolveModel(document);
    const results = Array.from({ length: repeats }, () => runAnalysis(model, model.analyses[0].id).result);
    if (results[0].status !== 'ok') throw new Error(results[0].message);
    const median = results.map(({ seconds }) => seconds).sort((a, b) => a - b)[repeats >> 1];
    return { name, first: results[0].seconds, median, target, iterations: results[0].convergence.iterations };
  });
  const round = (value) => Number(value.toPrecision(3));
  console.table(
    rows.map(({ name, first, median, target, iterations }) => ({
      case: name,
      iterations,
      'first run [s]': round(first),
      'median [s]': round(median),
      'target [s]': target,
      'over the dome': round(median / rows[0].median),
    })),
  );
  if (peer) console.log(`The dome takes ${round(rows[0].median / Number(peer))} times the peer's ${peer} s.`);
}
