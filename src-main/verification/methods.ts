import { FINITE_STRAIN } from './continuum/index.ts';
import { FRAMES } from './frames/index.ts';
import { ROD_CASES } from './gridshell/rods.ts';
import { SHELL_CASES } from './gridshell/shells.ts';
import { PINNED_BEAM_CASES } from './pinnedBeam.ts';
import type { ReferenceCase } from './reference.ts';
import { SPACE_FRAME_CASES } from './spaceFrames/cases.ts';
import { SOLVER_CASES } from './spaceFrames/solvers.ts';
import { SPECTRAL_BEAM_CASES } from './spectralBeam.ts';
import { TRANSFER_MATRIX_CASES } from './transferMatrix.ts';

/** The reference cases of each method. Each method's cases together take under 30 s. */
export const METHODS: ReadonlyMap<string, readonly ReferenceCase[]> = new Map([
  ['gridshell-form-finding', [...ROD_CASES, ...SHELL_CASES]],
  ['frames', FRAMES],
  ['nonlinear-space-frames', [...SPACE_FRAME_CASES, ...SOLVER_CASES]],
  ['pinned-beam-linearization', PINNED_BEAM_CASES],
  ['transfer-matrix-rods', TRANSFER_MATRIX_CASES],
  ['spectral-exact-beam', SPECTRAL_BEAM_CASES],
  ['finite-strain-corotation', FINITE_STRAIN],
]);
