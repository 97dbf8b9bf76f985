/** The running analysis. Its shapes go straight to the 3D view, and never through React. */
import { create } from 'zustand';
import type { ProgressEvent } from '../../src-shared/protocol.ts';
import type { CurveBlock } from '../../src-shared/results/blocks.ts';
import type { LiveShape } from '../../src-shared/results/results.ts';
import type { LiveSource } from '../view3d/props.ts';

export interface RunProgress {
  analysis: string | null;
  stage: string;
  fraction: number;
  iterations: number[];
  residuals: number[];
  tolerance: number;
  curve: CurveBlock | undefined;
}

const IDLE: RunProgress = {
  analysis: null,
  stage: '',
  fraction: 0,
  iterations: [],
  residuals: [],
  tolerance: 0,
  curve: undefined,
};

export const useProgress = create<RunProgress>(() => IDLE);

const watchers = new Set<(frame: LiveShape | null) => void>();

export const liveShapes: LiveSource = (show) => {
  watchers.add(show);
  return () => void watchers.delete(show);
};

export function receiveProgress({
  analysis,
  stage,
  fraction,
  convergence,
  curve,
  shape,
}: ProgressEvent): void {
  if (shape) for (const show of watchers) show(shape);
  const before = useProgress.getState();
  const restarted = convergence !== undefined && convergence.iteration < (before.iterations.at(-1) ?? 0);
  const { iterations, residuals, tolerance } = analysis !== before.analysis || restarted ? IDLE : before;
  useProgress.setState({
    analysis,
    stage,
    fraction,
    iterations: convergence ? [...iterations, convergence.iteration] : iterations,
    residuals: convergence ? [...residuals, convergence.residual] : residuals,
    tolerance: convergence?.tolerance ?? tolerance,
    curve: curve ?? (analysis === before.analysis ? before.curve : undefined),
  });
}

export function endProgress(): void {
  for (const show of watchers) show(null);
  useProgress.setState(IDLE);
}
