/** The results file, and what an analysis hands back. */
import type { Block } from './blocks.ts';

export const RESULTS_VERSION = 1;

/** Keyed by id. Build these with `Object.fromEntries`, under which `__proto__` is an ordinary key. */
export type ById<Value> = Record<string, Value>;

export interface Lath {
  id: string;
  direction: 0 | 1;
  nodes: string[];
  /** Unstressed. */
  length: number;
}

/** The answer for one load. Six-vectors come in the order ux, uy, uz, rx, ry, rz. */
export interface CaseResult {
  positions?: ById<number[]>;
  displacements?: ById<number[]>;
  reactions?: ById<number[]>;
  memberForces?: ById<{ start: number[]; end: number[] }>;
  /** The greatest magnitude of normal stress in each bar whose section has a shape. */
  stresses?: ById<number>;
  /** The least bending radius of each bent bar. */
  bendingRadii?: ById<number>;
  /** How far each joint has opened from a right angle. */
  scissorAngles?: ById<number>;
  /** How far each joint lies above the reference surface. */
  surfaceDistances?: ById<number>;
  laths?: Lath[];
  path?: { factor: number; displacements: ById<number[]> }[];
  convergence?: { iterations: number; residual: number; tolerance: number };
  factors?: number[];
  frequencies?: number[];
}

export interface AnalysisResult extends CaseResult {
  status: 'ok' | 'failed';
  message?: string;
  warnings: string[];
  seconds: number;
  cases?: ById<CaseResult>;
}

export interface ResultsFile {
  format: 'withy-results';
  version: typeof RESULTS_VERSION;
  analyses: ById<AnalysisResult>;
}

export interface Outcome {
  /** For the results file. Plain JSON. */
  result: AnalysisResult;
  /** For the window and the report. A failed analysis has only those that explain its failure. */
  blocks: Block[];
  /** The end state for a later analysis, in plain objects, arrays and typed arrays. Only the engine reads it. */
  state?: unknown;
}

/** A structure in motion, drawn as straight bars. */
export interface LiveShape {
  positions: Float32Array;
  /** The two nodes of each bar. */
  bars: Int32Array;
}

export interface Progress {
  /** Such as "Sliding on the surface". */
  stage: string;
  /** An estimate, from 0 to 1. */
  fraction: number;
  /** Iterations since the analysis began, and the greatest unbalanced force. */
  convergence?: { iteration: number; residual: number; tolerance: number };
  /** Makes a copy of the present geometry. Valid only during the call that delivers this progress. */
  shape?: () => LiveShape;
}
