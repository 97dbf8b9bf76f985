/** Brings a mat to rest on its surface, by the simplest way that serves. */
import { AnalysisFailure } from '../analyses/context.ts';
import { drape } from './drape.ts';
import { grow, layAxes, regionFromOrigin } from './grow.ts';
import type { Net } from './net.ts';
import { layRectangularMat } from './rectangularMat.ts';
import type { Forming } from './settle.ts';
import { keptJoints, slide } from './slide.ts';
import { carriedMat, type LastShape } from './warmStart.ts';

/** A compass net that opens further than this is a poor start. That of a hemisphere opens by 51°. */
const WIDE = Math.PI / 3;

export interface Slid {
  net: Net;
  /** Whether the mat's edge had to be held, because a free one closes or creeps on this surface. */
  edgeHeld: boolean;
}

export function restOnSurface(forming: Forming, last?: LastShape): Slid {
  if (forming.shell.mat) {
    const laid = layRectangularMat(forming);
    return { net: slide(forming, laid, { start: last && carriedMat(forming, laid, last) }), edgeHeld: false };
  }
  const region = regionFromOrigin(forming);
  const laid = layAxes(forming, region);
  const whole = grow(forming, laid, region).ending === 'whole';
  if (whole && [...keptJoints(forming, laid)].every((joint) => Math.abs(laid.scissorAt(joint)) < WIDE)) {
    try {
      return { net: slide(forming, laid, {}), edgeHeld: false };
    } catch (error) {
      if (!(error instanceof AnalysisFailure)) throw error;
    }
  }
  return { net: slide(forming, drape(forming), { holdEdge: true }), edgeHeld: true };
}
