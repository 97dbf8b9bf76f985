/**
 * What the stability of an assembly leaves out: a truss bar or strut that buckles between its pins, a section that
 * twists, and a cable or strut that goes slack as a buckling factor grows.
 */
import { sectionProperties } from '../../../src-shared/model/sections.ts';
import type { CaseResult, MemberFactor } from '../../../src-shared/results/results.ts';
import { formatNumber } from '../../../src-shared/units/quantities.ts';
import type { Bar } from '../frame/bar.ts';
import { isOpenSection } from '../frame/beamElement.ts';
import { twistSoftening } from '../frame/division.ts';
import type { Frame } from '../frame/frame.ts';
import { compositeOf } from '../materials/rigidity.ts';
import type { Stage } from '../structure/stage.ts';
import type { AnalysisContext } from './context.ts';

export type BucklingLimits = Pick<CaseResult, 'barBuckling' | 'firstSlack'>;

/** The compression in each bar at the factor 0, and what each unit of the factor adds. Tension is negative. */
export interface Thrusts {
  fixed: readonly number[];
  growing: readonly number[];
}

/** Infinite for a beam, a cable, or a section with no second moment. Buckling lengths that were given are trusted. */
export function eulerLoadOf({ rigidity, length, member }: Bar): number {
  if (member.kind === 'beam' || member.kind === 'cable') return Infinity;
  const { Iy = Infinity, Iz = Infinity } = sectionProperties(rigidity.section);
  const { bucklingY = length, bucklingZ = length } = member.design ?? {};
  return Math.PI ** 2 * rigidity.material.E * Math.min(Iy / bucklingY ** 2, Iz / bucklingZ ** 2);
}

/** The member with the least factor, if that is below this one. */
function firstOf(
  { bars }: Frame,
  factorOf: (bar: Bar, index: number) => number,
  below: number,
): MemberFactor | undefined {
  const factors = bars.map(factorOf);
  const least = factors.reduce((a, b) => Math.min(a, b), Infinity);
  return least < below ? { member: bars[factors.indexOf(least)].member.id, factor: least } : undefined;
}

const shown = ({ factor }: MemberFactor): string => formatNumber(factor, 'number');

/** Those that come before the lowest of the modes' factors. Each is warned of. */
export function limitsOfModes(
  frame: Frame,
  factors: readonly number[],
  { fixed, growing }: Thrusts,
  warn: AnalysisContext['warn'],
): BucklingLimits {
  const firstToReach = (limitOf: (bar: Bar) => number, below: number): MemberFactor | undefined =>
    firstOf(
      frame,
      (bar, k) => {
        const left = limitOf(bar) - fixed[k];
        return left <= 0 ? 0 : growing[k] > 0 ? left / growing[k] : Infinity;
      },
      below,
    );
  const barBuckling = firstToReach(eulerLoadOf, factors[0] ?? Infinity);
  if (barBuckling) {
    warn(
      `Bar "${barBuckling.member}" buckles between its pins at a factor of ${shown(barBuckling)}. The modes leave ` +
        'that out, because truss bars and struts stay straight in them.',
    );
  }
  const firstSlack = firstOf(
    frame,
    ({ member: { kind } }, k) => {
      const sense = kind === 'cable' ? -1 : kind === 'strut' ? 1 : 0;
      return sense * fixed[k] > 0 && sense * growing[k] < 0 ? -fixed[k] / growing[k] : Infinity;
    },
    barBuckling?.factor ?? factors[0] ?? Infinity,
  );
  if (firstSlack) {
    warn(
      `"${firstSlack.member}" goes slack at a factor of ${shown(firstSlack)}, but stays taut in these modes. ` +
        'The structure can buckle at any factor above that one. Nonlinear statics finds where.',
    );
  }
  const twisting =
    (open: boolean) =>
    (bar: Bar): number =>
      !compositeOf(bar.rigidity.section) && isOpenSection(bar) === open
        ? 1 / twistSoftening(bar, 1)
        : Infinity;
  const highest = factors.at(-1) ?? Infinity;
  const open = firstToReach(twisting(true), Math.max(highest, 2 * (factors[0] ?? 0)));
  if (open) {
    warn(
      `Open sections such as that of member "${open.member}" can also buckle by twisting, which depends on warping and is ` +
        `left out of these modes. With no help from warping, it would do so at a factor of ${shown(open)}.`,
    );
  }
  const closed = firstToReach(twisting(false), 1.001 * highest);
  if (closed)
    warn(
      `Member "${closed.member}" buckles by twisting at a factor of ${shown(closed)}. With warping ignored, that mode repeats without end.`,
    );
  return { ...(barBuckling && { barBuckling }), ...(firstSlack && { firstSlack }) };
}

/** Watches the pinned bars along the path of a stage, for one that passes its Euler load. */
export class EulerWatch {
  /** By a straight line between the states before and after. */
  first: MemberFactor | undefined;
  /** Whether any is past it in the last state. */
  buckled = false;
  private readonly stage: Stage;
  private readonly bars: { member: string; index: number; load: number; share: number }[];
  private factor = 0;

  constructor({ bars }: Frame, stage: Stage) {
    this.stage = stage;
    this.bars = stage.assembly.parts.flatMap(({ id, pinnedBar: index }, k) =>
      index === undefined ? [] : { member: id, index, load: eulerLoadOf(bars[k]), share: 0 },
    );
  }

  note(): void {
    const { factor, pinnedBars, assembly } = this.stage;
    let earliest: { member: string; way: number } | undefined;
    for (const bar of this.bars) {
      const share = -pinnedBars.force(assembly.structure, bar.index) / bar.load;
      const way = share > 1 ? (1 - bar.share) / (share - bar.share) : Infinity;
      if (way < (earliest?.way ?? Infinity)) earliest = { member: bar.member, way };
      bar.share = share;
    }
    if (earliest)
      this.first ??= { member: earliest.member, factor: this.factor + earliest.way * (factor - this.factor) };
    [this.factor, this.buckled] = [factor, this.bars.some(({ share }) => share > 1)];
  }
}
