/** All that a timber check has found, from which its results are written. */
import type { Generated } from '../../../src-shared/model/combinations.ts';
import type { TimberOptions } from '../../../src-shared/model/timber.ts';
import type { ShapeBlock } from '../../../src-shared/results/blocks.ts';
import type { Frame } from '../frame/frame.ts';
import type { Shell } from '../structure/shell.ts';
import type { Deflections, Service } from './deflection.ts';
import type { Answer, Setting } from './solving.ts';
import type { Surveyor } from './survey.ts';

export interface Ultimate extends Omit<Generated, 'omitted'> {
  kmod: number;
  answer: Answer;
  /** At the mean stiffness, with γM times any pretension. A bar that buckles between its pins counts. */
  bucklingFactor?: number;
}

/** A combination that was solved on an imperfect shape. */
export interface Trial {
  id: string;
  /** Of the shape, such as "leaning +X". */
  name: string;
  /** Of the buckling mode, where the load was raised to its limit. */
  size?: number;
  answer: Answer;
}

export interface Checked {
  options: TimberOptions;
  frame: Frame;
  shape: ShapeBlock;
  setting: Setting;
  /** The factor on forming stress that makes up for a modulus below E0,mean. */
  stiffening: number;
  /** A grid shell, or a lattice with a skin. */
  isShell: boolean;
  /** The grid shell after its stages. */
  built?: Shell;
  span: number;
  surveyor: Surveyor;
  ultimates: Ultimate[];
  services: Service[];
  trials: Trial[];
  deflections?: Deflections;
  /** Service loads under which the structure buckles, with the factor at which it does. */
  unserviceable: { id: string; critical: number }[];
  /** Whether a stage of erection came before. */
  erected: boolean;
  /** What could not be checked, or was not asked for, and why. */
  gaps: [what: string, why: string][];
}
