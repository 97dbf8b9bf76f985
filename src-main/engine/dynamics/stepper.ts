/** The interface of an integrator. To add one, see `integrators.ts`. */
import type { Transient } from '../../../src-shared/model/transient.ts';
import type { Block, Figure } from '../../../src-shared/results/blocks.ts';
import type { MassForm } from './inertia.ts';
import type { System } from './system.ts';

export interface Stepper {
  /** Takes the system on to `time` by one of the user's steps, in as many of its own as it needs. */
  advance(time: number, step: number): void;
  /** Its own steps so far. */
  readonly steps: number;
  /** The least limit of stability so far, if it has one. */
  readonly stableStep?: number;
  figures?(): Figure[];
  /** At the end of a run: its shortest and longest step, and blocks of its own. */
  report?(warn: (message: string) => void): { range: [number, number]; blocks: Block[] };
}

export interface Setting {
  analysis: Transient;
  /** To be called often within a long step. It may throw. */
  onStep(time: number): void;
  /** To be called after steps of its own that end within one of the user's, so that no peak is missed. */
  onWithin(time: number): void;
}

export interface Integrator {
  /** Its mass where the user leaves that open. Left out, it ignores inertia. */
  mass?: MassForm;
  /** The keys of the analysis that only some integrators take, and this one does. */
  keys: readonly (keyof Transient)[];
  /** A run is unstable once it has created this many times the energy that went in. */
  mostGain: number;
  /** Brings the system to the time 0, with its acceleration there. It has its initial velocity already. */
  start(system: System, setting: Setting): Stepper;
}
