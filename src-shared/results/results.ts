/** The results file, and what an analysis hands back. */
import type { Block, CurveBlock } from './blocks.ts';
import type { ErectionStep, Fabrication } from './building.ts';
import type { SweepResult } from './sweep.ts';
import type { TransientValues } from './transient.ts';
import type { TrussWavesResult } from './trussWaves.ts';
import type { CurvatureResult, GridSearchResult, TimberResult } from './timber.ts';
import type { ContactResult, CreepResult } from './creepAndContact.ts';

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

/**
 * A stretch of a member between two jumps or kinks of its loads. Each list holds the coefficients of a polynomial
 * in the distance from the start of the stretch, in metres, lowest power first. An empty list is zero.
 */
export interface DiagramPiece {
  /** Distances from the start of the member. */
  from: number;
  to: number;
  /** N, Vy, Vz, T, My, Mz. */
  forces: number[][];
  /** Along the member's x, y and z. */
  displacements: number[][];
}

/** The extremes along a member. Places are distances from its start. */
export interface MemberExtremes {
  min: number[];
  max: number[];
  minAt: number[];
  maxAt: number[];
  /** The greatest length of the displacement. */
  deflection: number;
  deflectionAt: number;
}

/** The least and greatest of each component over several loads, and the load that gives each. */
export interface Range {
  min: number[];
  max: number[];
  minCase: string[];
  maxCase: string[];
}

export interface Envelope {
  displacements?: ById<Range>;
  reactions?: ById<Range>;
  /** Anywhere along the member. */
  memberForces?: ById<Range>;
  stresses?: ById<{ max: number; case: string }>;
  /** The lowest buckling factor. */
  factor?: { min: number; case: string };
}

/** The sums of loads and of reactions, with moments about the origin, and their relative misfit. */
export interface Equilibrium {
  loads: number[];
  reactions: number[];
  error: number;
}

/** The centre of an element of a panel or solid. Lists hold principal values, greatest first. */
export interface ElementResult {
  stretches: number[];
  /** True stresses. In a shell, the greatest and least on its two sides. */
  stresses: number[];
  vonMises: number;
  /** Of a panel: its present thickness, and its forces per present length. */
  thickness?: number;
  forces?: number[];
  /** Of a shell, per length. A positive one stretches its top. */
  moments?: number[];
  /** Of a plane solid that can yield, and of a fluid. */
  plasticStrain?: number;
  pressure?: number;
}

/** The load factor at which something befalls a member. */
export interface MemberFactor {
  member: string;
  factor: number;
}

/** The answer for one load. Six-vectors come in the order ux, uy, uz, rx, ry, rz. */
export interface CaseResult {
  positions?: ById<number[]>;
  displacements?: ById<number[]>;
  reactions?: ById<number[]>;
  memberForces?: ById<{ start: number[]; end: number[] }>;
  /** The greatest magnitude of normal stress in each bar whose section has a shape. */
  stresses?: ById<number>;
  /** The same for shear stress, from shear and torsion. */
  shearStresses?: ById<number>;
  elements?: ById<ElementResult>;
  /** Of each member that can yield: its greatest plastic strain, and the plastic work of all stages so far. */
  yielding?: ById<{ plasticStrain: number; plasticWork: number }>;
  memberDiagrams?: ById<DiagramPiece[]>;
  memberExtremes?: ById<MemberExtremes>;
  equilibrium?: Equilibrium;
  /** Cables and struts that carry nothing, and the nodes that have lifted off their supports. */
  slack?: string[];
  lifted?: string[];
  /** By contact surface, and by material. */
  contacts?: ById<ContactResult>;
  creep?: ById<CreepResult>;
  /** The least bending radius of each bent bar. */
  bendingRadii?: ById<number>;
  /** How far each joint has opened from a right angle. */
  scissorAngles?: ById<number>;
  /** How far each joint lies above the reference surface. */
  surfaceDistances?: ById<number>;
  laths?: Lath[];
  erection?: ErectionStep[];
  /** How far the erected shell ends from the form-found shape, at most. */
  misfit?: number;
  fabrication?: Fabrication;
  /** `stable` is left out where it was not judged. */
  path?: { factor: number; displacements: ById<number[]>; stable?: boolean }[];
  /** In path order. `modes` is 2 at a double point. `step` is its index in `path`. */
  criticalPoints?: { factor: number; kind: 'limit' | 'bifurcation'; modes: number; step: number }[];
  /** Of the end state. */
  stability?: 'stable' | 'unstable' | 'notJudged';
  /** The solver that found the end state. */
  solver?: string;
  convergence?: { iterations: number; residual: number; tolerance: number };
  factors?: number[];
  /** The first truss bar or strut to buckle between its pins: along a path, or below the lowest of `factors`. */
  barBuckling?: MemberFactor;
  /** The first cable or strut to go slack, if it does so before anything buckles. */
  firstSlack?: MemberFactor;
  /** What the buckling factors multiply. */
  scale?: 'whole' | 'increment';
  frequencies?: number[];
  /** For each mode, the mass that takes part in motion along X, Y and Z. */
  participatingMasses?: number[][];
  totalMass?: number;
  /** The nodes' motion in each mode. The greatest translation anywhere is 1, or in pure twist the rotation. */
  modeShapes?: ById<number[]>[];
  /** How far a check lies from the analysis that it checks: at most, as a share of the greatest value, and where. */
  differences?: Record<'position' | 'force' | 'moment', { value: number; share: number; member: string }>;
  timber?: TimberResult;
  curvature?: CurvatureResult;
  gridSearch?: GridSearchResult;
  /** Of modes by the Ritz series: its orders, its unknowns, how many of them were dropped, and the frame solver's answer. */
  ritz?: {
    orders: number[];
    memberOrder: number;
    unknowns: number;
    dependent: number;
    frameFrequencies: number[];
  };
  /** Of a lattice: the loads at the edges of the ring that closes it. They are not reactions. */
  edgeLoads?: ById<number[]>;
  /** The values of a study, under the names that its page of the manual gives. */
  study?: Record<string, number | number[]>;
  /** Where a structure that was refused as a mechanism moves most, and how all its nodes move. */
  mechanism?: { node: string; dof: string; shape: ById<number[]> };
}

export interface AnalysisResult extends CaseResult, TransientValues {
  status: 'ok' | 'failed';
  message?: string;
  warnings: string[];
  seconds: number;
  cases?: ById<CaseResult & TransientValues>;
  envelope?: Envelope;
  sweep?: SweepResult;
  waves?: TrussWavesResult;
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

/** What a check is given of the analysis that it comes after. Other analyses start from the state alone. */
export const checkedBy = (analysis: { type: string }, earlier: Outcome | undefined): Outcome | undefined =>
  analysis.type === 'transferMatrix' && earlier
    ? { result: earlier.result, blocks: earlier.blocks }
    : undefined;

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
  /** The load–displacement curve so far. Plain data that is never changed afterwards. */
  curve?: CurveBlock;
  /** Whether the analysis would keep what it has, if it were cut short now. */
  cuttable?: boolean;
  /** Makes a copy of the present geometry. Valid only during the call that delivers this progress. */
  shape?: () => LiveShape;
}
