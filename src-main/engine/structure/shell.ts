/** What an assembly knows of the grid shell in it. Plain data, which each stage of building adds to. */
import type { Member } from '../../../src-shared/model/frame.ts';
import type { FlatLath } from '../../../src-shared/results/blocks.ts';
import type { Lath } from '../../../src-shared/results/results.ts';

/** The shear blocks between the two layers of one bar. */
export interface Blocks {
  count: number;
  length: number;
  /** The share of a moment My, added since they went in, that the layers carry as a pair of axial forces. */
  couple: number;
  /** The forces in the bar when they went in, as in `Shell.formed`. */
  before: number[];
  /** Of the moments in `before`, once they have begun to relax. */
  memory?: Float64Array;
}

/** A brace or a piece of an edge beam, as a member of the model would describe it. */
export interface Added {
  member: Member;
  role: 'cable' | 'rigid' | 'lath' | 'edgeBeam';
}

/** Its joints are the first nodes, then its cut ends; its bars are the first parts, and have one rod each. */
export interface Shell {
  id: string;
  joints: number;
  bars: number;
  /** Laths in each direction, and the distance between their centres. A bar's rod stands for them all. */
  layers: number;
  apart: number;
  /** The diameter of a bolt hole; 0 where there is none. */
  hole: number;
  /** For each joint, the node whose first two frames are those of the laths A and B. */
  bolts: number[];
  /** How far the axes of the laths B lie above those of the laths A. */
  eccentricity: number;
  /** Of the springs in each joint, per radian. */
  scissorStiffness: number;
  tiltStiffness: number;
  /** As they lie in the flat mat, with both directions in one surface. */
  laths: (Lath & FlatLath)[];
  /** The nodes that form finding anchored. */
  anchors: number[];
  /** For one bar after another: the six forces of all its layers together, at five equally spaced stations, as it was formed. */
  formed: Float64Array;
  /** The same for each bar, in the step of erection that stressed the bar most. */
  erected?: number[][];
  /** For each bar. */
  blocks?: (Blocks | undefined)[];
  /** For each bar that was made stiffer while bent: the curvatures that its moments no longer show, laid out as forces. */
  setCurvatures?: (number[] | undefined)[];
  /** Whether the laths are still green. */
  green: boolean;
  /** The last parts of the assembly. */
  added: Added[];
}
