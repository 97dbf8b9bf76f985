/** A stored result is current only if this very code computed it here, from these inputs. */
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runAnalysis } from '../../src-main/engine/analyses/run.ts';
import { digestSources, engineDigest } from '../../src-main/store/engineDigest.ts';
import { inputHash } from '../../src-main/store/inputHash.ts';
import { ProjectFile } from '../../src-main/store/projectFile.ts';
import { MOST_OLD_RESULTS } from '../../src-main/store/resultRows.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { cantilever, scratch, setSpan } from '../scratch.ts';

vi.mock('../../src-main/store/engineDigest.ts', async (original) => ({
  ...(await original<object>()),
  engineDigest: vi.fn(() => 'first'),
}));

const OUTCOME: Outcome = {
  result: { status: 'ok', warnings: ['Mind this.'], seconds: 1 },
  blocks: [{ kind: 'figures', title: 'Summary', figures: [] }],
  state: [1],
};

function solved() {
  const at = scratch();
  const open = (home = 'home') => {
    const file = new ProjectFile(at('a.withy'), 'write', at(home));
    onTestFinished(() => file.close());
    return file;
  };
  ProjectFile.write(at('a.withy'), cantilever());
  const file = open();
  const hash = inputHash(file.model, 'L');
  file.saveResult({ analysis: 'L', hash, step: 0 }, OUTCOME);
  const change = (sql: string) => new Sqlite(at('a.withy')).exec(sql).close();
  return { at, open, file, hash, change };
}

function correctEngine() {
  vi.mocked(engineDigest).mockReturnValue('corrected');
  onTestFinished(() => void vi.mocked(engineDigest).mockReturnValue('first'));
}

test('a change of the engine leaves a result stale, and still there', () => {
  const { open, hash } = solved();
  correctEngine();
  const file = open();
  expect(file.summaries()).toMatchObject([{ hash, current: false, doubt: 'engine', fits: true }]);
  expect(file.resultPart(hash, 'blocks')).toEqual(OUTCOME.blocks);
  expect([file.outcome(inputHash(file.model, 'L')), file.latestState('L')]).toEqual([undefined, undefined]);
});

test("the engine's digest follows its code, and not the system's line ends", () => {
  const at = scratch();
  for (const folder of ['engine/frame', 'sweep', 'workers', '../src-shared'])
    mkdirSync(at('src-main', folder), { recursive: true });
  const digestWith = (code: string) => {
    writeFileSync(at('src-main/engine/frame/beam.ts'), code);
    return digestSources(at());
  };
  expect(digestWith('12 * E;\n')).toBe(digestWith('12 * E;\r\n'));
  expect(digestWith('12 * E;\n')).not.toBe(digestWith('13 * E;\n'));
});

describe('on another computer', () => {
  const OTHER: Outcome = { result: { status: 'ok', warnings: [], seconds: 2 }, blocks: [], state: [2] };

  test('a result can be looked at, and nothing is built on it', () => {
    const { at, open, hash } = solved();
    const abroad = open('other home');
    expect(abroad.summaries()).toMatchObject([
      { current: false, doubt: 'foreign', fits: true, warnings: ['Mind this.'] },
    ]);
    expect(abroad.shownBlocks(hash)).toEqual(OUTCOME.blocks);
    expect([abroad.outcome(hash), abroad.latestState('L')]).toEqual([undefined, undefined]);
    abroad.edit(setSpan(3));
    expect(abroad.summaries()[0]).not.toHaveProperty('fits');
    if (process.platform !== 'win32') expect(statSync(at('home', 'results.key')).mode & 0o077).toBe(0);
  });

  test('it is known to be of this model under another release too', () => {
    const { open } = solved();
    correctEngine();
    expect(open('other home').summaries()).toMatchObject([{ doubt: 'foreign', fits: true }]);
  });

  test('no run there takes it, or a later stage, from its sender', () => {
    const { open, file, hash } = solved();
    const later = { id: 'M', type: 'modal', after: 'L' };
    file.edit({ label: 'Add', commands: [{ type: 'insert', path: ['analyses'], values: [later] }] });
    file.saveResult({ analysis: 'M', hash: inputHash(file.model, 'M'), startHash: hash, step: 0 }, OUTCOME);
    const abroad = open('other home');
    abroad.saveResult({ analysis: 'L', hash, step: 0 }, OTHER);
    for (let step = 0; step <= MOST_OLD_RESULTS + 1; step++)
      abroad.saveResult({ analysis: 'L', hash: `other ${step}`, step }, OTHER);
    expect(abroad.summaries()).toMatchObject([{ current: true, seconds: 2 }, { doubt: 'foreign' }]);
    expect(open().summaries()).toMatchObject([{ current: true, seconds: 1 }, { current: true }]);
    expect(open().outcome(hash)).toEqual(OUTCOME);
  });

  test('the blocks of a real analysis all come through, and a proposed edit does not', () => {
    const { open, file, hash } = solved();
    const { result, blocks } = runAnalysis(file.model, 'L');
    const proposal = { kind: 'proposal', title: 'Add', description: '', items: {} } as const;
    file.saveResult({ analysis: 'L', hash, step: 0 }, { result, blocks: [...blocks, proposal] });
    expect(open('other home').shownBlocks(hash)).toEqual(blocks);
  });

  const MAP = { kind: 'map', title: 'Map', quantity: 'length', x: { label: 'x', quantity: 'length' } };
  const [xs, ys, values] = Array(3).fill(new Float64Array(1));
  test.each([
    ['a block that is a number', [7]],
    ['a title that is no text', [{ kind: 'figures', title: {}, figures: [] }]],
    ['an unknown unit', [{ kind: 'field', title: '', on: 'nodes', quantity: 'constructor', values }]],
    ['more points than it holds', [{ ...MAP, y: MAP.x, xs, ys, values, columns: 1e6, rows: 1e6 }]],
  ])('one with %s counts as damaged', (_, blocks) => {
    const { open, file, hash } = solved();
    file.saveResult({ analysis: 'L', hash, step: 0 }, { ...OUTCOME, blocks } as Outcome);
    const abroad = open('other home');
    expect(abroad.shownBlocks(hash)).toBeUndefined();
    expect(abroad.summaries()).toMatchObject([{ doubt: 'damaged' }]);
  });
});

test.each([
  ['a warning taken out', `results SET summary = replace(summary, '"Mind this."', '')`],
  [
    'a summary that claims to be current',
    `results SET summary = '{"current":true,"status":"ok","warnings":7}'`,
  ],
  ['a summary that is no JSON', "results SET summary = '{'"],
  ['the same from elsewhere', "results SET summary = '{', maker = ''"],
  ['a huge piece', "result_pieces SET content = zeroblob(2e6) WHERE part = 'blocks'"],
  ['an empty piece', "result_pieces SET content = x'' WHERE part = 'result'"],
  ['other blocks', "result_pieces SET content = randomblob(length(content)) WHERE part = 'blocks'"],
  ['another end state', "result_pieces SET content = x'8102' WHERE part = 'state'"],
  ['a lost end state', "result_pieces SET part = '' WHERE part = 'state'"],
  ['no end state', 'results SET state_digest = NULL'],
])('a result with %s is not used', (_, update) => {
  const { open, hash, change } = solved();
  change(`UPDATE ${update}`);
  const file = open();
  expect(file.outcome(hash)).toBeUndefined();
  expect(file.summaries()).toMatchObject([{ current: false, doubt: 'damaged' }]);
});

test('a true result cannot be passed off as that of other inputs', () => {
  const { open, file, change } = solved();
  file.edit(setSpan(30));
  const hash = inputHash(file.model, 'L');
  change(`UPDATE results SET hash = '${hash}'`);
  expect([open().summaries()[0].current, open().outcome(hash)]).toEqual([false, undefined]);
});
