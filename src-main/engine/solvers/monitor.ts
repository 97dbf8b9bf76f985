/** Follows the runs of the solvers through one analysis: reports progress, and keeps the residual's history. */
import type { CurveBlock, Figure } from '../../../src-shared/results/blocks.ts';
import type { CaseResult, Progress } from '../../../src-shared/results/results.ts';
import type { Structure } from '../structure/structure.ts';

const MOST_POINTS = 400;

export const SOLVER_NAMES = {
  newton: 'Newton',
  modifiedNewton: 'Modified Newton',
  arcLength: 'Arc length',
  relaxation: 'Dynamic relaxation',
};

export class SolverMonitor {
  iterations = 0;
  /** The load against the displacement so far. */
  path: CurveBlock | undefined;
  private fraction = 0;
  private readonly series = new Map<string, { x: number[]; y: number[] }>();
  private readonly onProgress: (progress: Progress) => void;

  constructor(onProgress: (progress: Progress) => void) {
    this.onProgress = onProgress;
  }

  /**
   * The `onIterations` of one run. Progress moves through `span` as the residual falls towards the tolerance.
   * `bars` lists the two nodes of each line to draw.
   */
  follow(
    stage: string,
    span: readonly [number, number],
    structure: Structure,
    bars: Int32Array,
    tolerance: number,
  ): (count: number, residual: number) => void {
    const history = this.series.get(stage) ?? { x: [], y: [] };
    this.series.set(stage, history);
    let greatest = 2 * tolerance;
    return (count, residual) => {
      this.iterations += count;
      greatest = Math.max(greatest, residual);
      const done = Math.min(1, Math.log(greatest / residual) / Math.log(greatest / tolerance)) || 0;
      this.fraction = Math.max(this.fraction, span[0] + (span[1] - span[0]) * done);
      if (residual > 0) {
        history.x.push(this.iterations);
        history.y.push(residual);
      }
      this.onProgress({
        stage,
        fraction: this.fraction,
        convergence: { iteration: this.iterations, residual, tolerance },
        curve: this.path,
        shape: () => ({ positions: new Float32Array(structure.positions), bars: bars.slice() }),
      });
    };
  }

  tell(stage: string): void {
    this.onProgress({ stage, fraction: this.fraction });
  }

  curve(): CurveBlock {
    const series = [...this.series].map(([label, { x, y }]) => {
      const stride = Math.ceil(x.length / MOST_POINTS);
      const kept = (_: number, i: number): boolean => i % stride === 0 || i === x.length - 1;
      return { label, x: x.filter(kept), y: y.filter(kept) };
    });
    return {
      kind: 'curve',
      title: 'Convergence',
      x: { label: 'Iteration', quantity: 'count' },
      y: { label: 'Unbalanced force', quantity: 'residual', logarithmic: true },
      series: series.filter(({ x }) => x.length > 0),
    };
  }
}

export function barsOf(elements: readonly { start: { node: number }; end: { node: number } }[]): Int32Array {
  const bars = new Int32Array(2 * elements.length);
  elements.forEach(({ start, end }, k) => {
    bars[2 * k] = start.node;
    bars[2 * k + 1] = end.node;
  });
  return bars;
}

export const convergenceFigures = ({
  iterations,
  residual,
}: NonNullable<CaseResult['convergence']>): Figure[] => [
  { label: 'Iterations', value: iterations, quantity: 'count' },
  { label: 'Greatest unbalanced force', value: residual, quantity: 'residual' },
];
