/** Relaxes a mat or a shell during form finding, and explains a run that does not come to rest. */
import { vectorAt } from '../../../src-shared/geometry/vector.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { RodGroup, type Rod } from '../elements/rod.ts';
import { barsOf, type SolverMonitor } from '../solvers/monitor.ts';
import { relax, type Damping, type Relaxed } from '../solvers/relaxation.ts';
import type { ElementGroup } from '../structure/groups.ts';
import type { Guides, Structure } from '../structure/structure.ts';
import { surfaceEnds } from './grow.ts';
import { describePoint, type Formwork } from './net.ts';

/** What every run of one form finding shares. */
export interface Forming extends Formwork {
  damping: Damping;
  monitor: SolverMonitor;
  /** Overrides the tolerance of `toleranceFor`. */
  tolerance?: number;
}

/**
 * An unbalanced force r at every joint moves a shell of span S by about r S³ / (30 EI · spacing), so this
 * leaves an error of some millionths of the span, whatever the section, spacing or size.
 */
export function toleranceFor({ shell, stiffness, tolerance }: Forming, joints: number): number {
  const span = shell.spacing * Math.sqrt(joints);
  return tolerance ?? (0.1 * Math.min(stiffness.EIy, stiffness.EIz) * shell.spacing) / span ** 3;
}

export interface Run {
  stage: string;
  /** The share of the whole form finding that this run stands for. */
  span: readonly [number, number];
  tolerance: number;
  others?: ElementGroup[];
  guides?: Guides;
}

export function settle(forming: Forming, structure: Structure, rods: readonly Rod[], run: Run): Relaxed {
  const { stage, span, tolerance, others = [], guides } = run;
  const { shell, damping, monitor } = forming;
  const group = new RodGroup(structure, rods);
  const onIterations = monitor.follow(stage, span, structure, barsOf(rods), tolerance);
  const options = {
    damping,
    tolerance,
    guides,
    onIterations,
    lever: shell.spacing,
    patience: 30_000 + 4 * rods.length,
  };
  return relax(structure, [group, ...others], options);
}

/** @throws AnalysisFailure unless the run came to rest. */
export function requireRest({ ending, node, residual }: Relaxed, structure: Structure, what: string): void {
  if (ending === 'rest') return;
  const at = vectorAt(structure.positions, node);
  if (ending === 'offGuide') throw surfaceEnds(at);
  const place = at.every(Number.isFinite) ? ` near ${describePoint(at)}` : '';
  const cause = {
    reversed: `a lath turned over${place}. The surface bends too sharply there for this spacing: reduce the spacing, or smooth the surface.`,
    runaway: 'it ran away. Smooth the surface, or reduce the spacing.',
    restless: `${residual.toPrecision(3)} N stays unbalanced${place}. Look there for a crease in the surface or a part that the region barely holds.`,
  };
  throw new AnalysisFailure(`The ${what} did not come to rest: ${cause[ending]}`);
}
