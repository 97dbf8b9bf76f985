import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { afterEach, expect, test } from 'vitest';
import { runAnalysis } from '../../src-main/engine/analyses/run.ts';
import { help } from '../../src-main/engine/linalg/team.ts';
import { factorise, SymmetricMatrix } from '../../src-main/engine/linalg/index.ts';
import { useTeam } from '../../src-main/engine/linalg/panels.ts';
import { seededRandom } from '../../src-main/engine/linalg/vectors.ts';
import { ThreadTeam } from '../../src-main/workers/team.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { buildingFrame } from '../engine/frame/building.ts';
import { expectClose, lattice, randomVector } from '../engine/linalg/problems.ts';
import { scratch } from '../scratch.ts';

const { K, M, values } = lattice([22, 23, 24]);
const loads = randomVector(K.size, seededRandom(1));
const indefinite = SymmetricMatrix.combine(1, K, -(values[6] + values[7]) / 2, M);

function solved(matrix, options?) {
  const factor = factorise(matrix, options);
  const answer = { negative: factor.negativePivots, bytes: Buffer.from(factor.solve(loads).buffer) };
  factor.release();
  return answer;
}

const frame = { ...buildingFrame(10, 10, 8), analyses: [{ id: 'modes', type: 'modal', modes: 6 }] };

// These come first, since registers once widened stay so.
const modesAlone = runAnalysis(resolveModel(frame), 'modes').result;
const alone = [solved(K), solved(indefinite)];
const expectAsAlone = () =>
  [K, indefinite].forEach((matrix, i) => expect(solved(matrix).bytes.equals(alone[i].bytes)).toBe(true));

/** Counts the factorisations that another thread joined. */
class WatchedTeam extends ThreadTeam {
  boards = [];
  send(job) {
    this.boards.push(job.board);
    super.send(job);
  }
  joined = () => this.boards.filter((board) => Atomics.load(board, 5) > 0).length;
}

let team;
afterEach(() => {
  team?.close();
  useTeam(undefined);
});

test('one thread gets the solution and the count of the closed form', () => {
  expect(alone.map(({ negative }) => negative)).toEqual([0, 7]);
  expectClose(K.multiply(new Float64Array(alone[0].bytes.buffer)), loads, 1e-12);
});

test.each([1, 3])('%i helping threads and the wide registers change no bit', (size) => {
  useTeam((team = new WatchedTeam(size)));
  while (team.joined() < 4) expectAsAlone();
});

test('the modes of a frame have the same bits from `withy run`, where every kernel may be widened', () => {
  const path = scratch()('frame.json');
  writeFileSync(path, JSON.stringify(frame));
  const words = ['src-main/cli/main.ts', 'run', path, '--json'];
  const { modes } = JSON.parse(
    execFileSync(process.execPath, words, { encoding: 'utf8', maxBuffer: 1e8 }),
  ).analyses;
  expect(modes.frequencies).toHaveLength(6);
  expect(modes.frequencies).toEqual(modesAlone.frequencies);
  expect(modes.participatingMasses).toEqual(modesAlone.participatingMasses);
});

test('a cancelled factorisation leaves its memory fit for the next', () => {
  useTeam((team = new WatchedTeam(2)));
  while (team.joined() === 0) solved(K);
  for (const at of [0.05, 0.5]) {
    const onProgress = (fraction) => {
      if (fraction > at) throw new Error('Cancelled');
    };
    expect(() => solved(K, { onProgress })).toThrow('Cancelled');
    expectAsAlone();
  }
});

test('a thread that comes after the end touches nothing', () => {
  const jobs = [];
  useTeam({ size: 1, prepare() {}, widen: () => false, send: (job) => jobs.push(job) });
  expect(() => solved(K, { onProgress: () => jobs.length > 0 && expect.fail() })).toThrow();
  const factor = factorise(K);
  jobs.forEach(help);
  expect(jobs).toHaveLength(2);
  expect(Buffer.from(factor.solve(loads).buffer).equals(alone[0].bytes)).toBe(true);
});
