/** Yielding of truss bars, cables and struts. The plastic strain is an engineering one, and the area stays as it was. */
import type { Rigidity } from '../materials/rigidity.ts';
import {
  furtherFlow,
  hardeningOf,
  LEAST_STIFFNESS,
  plasticWork,
  slopeAt,
  strengthAt,
  type Hardening,
} from '../materials/plasticity.ts';

/** Plain data. `hardening` is in forces, and the rest is the state that was last kept. */
export interface BarYield {
  hardening: Hardening;
  strain: number;
  flow: number;
}

interface Yielding {
  EA: number;
  length: number;
  kind: 'truss' | 'cable' | 'strut';
  yielding?: BarYield;
}

export function barYieldOf({ material: { E, plasticity }, EA }: Rigidity): BarYield | undefined {
  if (!plasticity) return undefined;
  const { yield: stress, slope, reach } = hardeningOf(E, plasticity);
  return { hardening: { yield: (stress * EA) / E, slope: (slope * EA) / E, reach }, strain: 0, flow: 0 };
}

/** The further plastic strain, where the force would be `elastic` had it never yielded. A slack bar has none. */
export function slipOf({ EA, kind, yielding }: Yielding, elastic: number): number {
  if (!yielding) return 0;
  const trial = elastic - EA * yielding.strain;
  if (kind !== 'truss' && (kind === 'cable') !== trial > 0) return 0;
  return Math.sign(trial) * furtherFlow(yielding.hardening, yielding.flow, Math.abs(trial), EA);
}

/** The share of its stiffness that it has after such a slip. */
export function shareLeft({ EA, yielding }: Yielding, slip: number): number {
  if (!yielding || slip === 0) return 1;
  const slope = slopeAt(yielding.hardening, yielding.flow + Math.abs(slip));
  return Math.max(slope / (EA + slope), LEAST_STIFFNESS);
}

export const strengthOfBar = ({ yielding }: Yielding, slip: number): number =>
  yielding ? strengthAt(yielding.hardening, yielding.flow + Math.abs(slip)) : Infinity;

export const workOnBar = ({ length, yielding }: Yielding, slip: number = 0): number =>
  yielding ? length * plasticWork(yielding.hardening, yielding.flow + Math.abs(slip)) : 0;
