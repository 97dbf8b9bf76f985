import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Solver } from '../../src-main/workers/solver.ts';
import type { Block } from '../../src-shared/results/blocks.ts';

export function scriptedSolver() {
  const solver = new Solver(join(import.meta.dirname, 'scriptedWorker.ts'));
  onTestFinished(() => solver.close());
  return solver;
}

/** What the scripted thread says of a run. */
export const factsIn = (blocks: Block[]) => JSON.parse(blocks[0].title);
