import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { QuickSolver, solverFor } from '../../src-main/workers/quickSolver.ts';
import { Solver, SolverFault } from '../../src-main/workers/solver.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import type { ProgressEvent } from '../../src-shared/protocol.ts';
import { cantilever, scratch, tipDeflection } from '../scratch.ts';
import { factsIn, scriptedSolver } from './scripted.ts';

const task = (analysis: string) => ({ model: resolveModel(cantilever()), analysis, shapes: true });
const threadOf = async (solver: Solver) => factsIn((await solver.solve(task('quick'))).blocks).threadId;

function cancelAtFirstProgress(solver: Solver, analysis: string) {
  const controller = new AbortController();
  return solver.solve(task(analysis), {
    signal: controller.signal,
    onProgress: () => controller.abort('stop'),
  });
}

test('the real engine runs on the thread', async () => {
  const solver = new Solver();
  onTestFinished(() => solver.close());
  const { result } = await solver.solve(task('L'));
  expect(result.displacements!.tip[2] / tipDeflection()).toBeCloseTo(1, 9);
});

test.each([
  ['in the caller’s thread', Infinity, false],
  ['on a thread, once it proves slow', 1e-9, true],
])('a small frame is solved %s', async (_, patience, threaded) => {
  const solver = new QuickSolver(undefined, patience);
  onTestFinished(() => solver.close());
  const frames = [];
  const { result } = await solver.solve(task('L'), { onProgress: (frame) => frames.push(frame) });
  expect(result.displacements!.tip[2] / tipDeflection()).toBeCloseTo(1, 9);
  expect(frames.length > 0).toBe(threaded);
});

test('only a small, readable file of small-motion analyses goes without a thread', () => {
  const path = scratch()('model.json');
  const isQuick = (text: string) => {
    writeFileSync(path, text);
    const solver = solverFor(path);
    solver.close();
    return solver instanceof QuickSolver;
  };
  const small = JSON.stringify({ analyses: [{ type: 'linear' }, { type: 'modal' }] });
  const others = [small + ' '.repeat(1e5), small.replace('modal', 'transient'), small.slice(1)];
  expect([small, ...others].map(isQuick)).toEqual([true, false, false, false]);
});

test('a brief task brings back only its ending and its figures', async () => {
  const solver = new Solver();
  onTestFinished(() => solver.close());
  const [whole, brief] = [await solver.solve(task('L')), await solver.solve({ ...task('L'), brief: true })];
  expect(brief.result).toEqual({ status: 'ok', warnings: [], seconds: expect.any(Number) });
  expect(brief.blocks).toEqual(whole.blocks.filter(({ kind }) => kind === 'figures'));
});

test('progress starts at once, has the first shape at once, and is then thinned out', async () => {
  const frames: ProgressEvent[] = [];
  await scriptedSolver().solve(task('brief'), { onProgress: (frame) => frames.push(frame) });
  expect(frames[0]).toEqual({ analysis: 'brief', stage: 'Starting', fraction: 0 });
  for (const { shape } of frames.slice(1)) {
    expect(shape).toEqual({ positions: new Float32Array([0, 0, 0, 1, 0, 0]), bars: new Int32Array([0, 1]) });
  }
  expect(frames.length).toBeGreaterThan(1);
  expect(frames.length).toBeLessThanOrEqual(12);
});

test('a cancelled task leaves its thread for the next', async () => {
  const solver = scriptedSolver();
  const thread = await threadOf(solver);
  await expect(cancelAtFirstProgress(solver, 'endless')).rejects.toBe('stop');
  expect(await threadOf(solver)).toBe(thread);
});

test('a task that never looks up loses its thread', async () => {
  const solver = scriptedSolver();
  const thread = await threadOf(solver);
  await expect(cancelAtFirstProgress(solver, 'deaf')).rejects.toBe('stop');
  expect(await threadOf(solver)).not.toBe(thread);
});

test('a task that is cancelled before its turn never runs', async () => {
  const solver = scriptedSolver();
  const controller = new AbortController();
  const first = solver.solve(task('quick'));
  const second = solver.solve(task('deaf'), { signal: controller.signal });
  controller.abort('stop');
  await expect(second).rejects.toBe('stop');
  const facts = factsIn((await first).blocks);
  expect(await threadOf(solver)).toBe(facts.threadId);
});

test.each([
  ['throws', 'RangeError: index 7'],
  ['dies', 'ended with code 3'],
])('a thread that %s fails its task and no other', async (analysis, message) => {
  const solver = scriptedSolver();
  const [bad, good] = await Promise.allSettled([solver.solve(task(analysis)), solver.solve(task('quick'))]);
  expect(bad).toMatchObject({ reason: expect.any(SolverFault) });
  expect((bad as PromiseRejectedResult).reason.message).toContain(message);
  expect(good.status).toBe('fulfilled');
});

test('a thread that cannot load fails each task', async () => {
  const solver = new Solver(`${import.meta.dirname}/absent.ts`);
  await expect(solver.solve(task('L'))).rejects.toThrow(SolverFault);
  await expect(solver.solve(task('L'))).rejects.toThrow('absent.ts');
});
