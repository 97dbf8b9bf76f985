/** For the command line: a small frame is solved sooner in the caller's thread than another thread could load. */
import { readFileSync, statSync } from 'node:fs';
import { copyOf } from '../engine/numerics/copy.ts';
import { WORKER_SCRIPT } from '../installation.ts';
import type { Delivery, Task } from './messages.ts';
import { Solver, type Watch } from './solver.ts';

const MOST_BYTES = 50_000;
const QUICK_TYPES = ['linear', 'buckling', 'modal'];
/** For no longer than this may the caller be deaf to signals. */
const PATIENCE_MS = 1000;

export class QuickSolver extends Solver {
  #patience: number;

  constructor(script: string = WORKER_SCRIPT, patience: number = PATIENCE_MS) {
    super(script, false);
    this.#patience = patience;
  }

  /** A task that proves slow, or meets a fault, begins again in the solver's thread, and later ones follow it. */
  override async solve(task: Task, watch?: Watch): Promise<Delivery> {
    if (this.#patience === 0) return super.solve(task, watch);
    const { runAnalysis } = await import('../engine/analyses/run.ts');
    const deadline = performance.now() + this.#patience;
    const onProgress = (): void => {
      if (performance.now() >= deadline) throw new Error('This is work for a thread.');
    };
    try {
      return runAnalysis(task.model, task.analysis, { previous: copyOf(task.previous), onProgress });
    } catch {
      this.#patience = 0;
      return super.solve(task, watch);
    }
  }
}

/** A glance before the schemas are loaded. Whatever is wrong with the file is left for its reader to say. */
function holdsQuickWork(path: string): boolean {
  try {
    const file = statSync(path);
    if (!file.isFile() || file.size > MOST_BYTES) return false;
    const { analyses } = JSON.parse(readFileSync(path, 'utf8')) as { analyses: { type: string }[] };
    return analyses.every(({ type }) => QUICK_TYPES.includes(type));
  } catch {
    return false;
  }
}

/** Any thread starts at once, and loads while the caller reads the model. */
export const solverFor = (path: string): Solver => (holdsQuickWork(path) ? new QuickSolver() : new Solver());
