/** Brings a mat or a shell to rest during form finding, and explains a run that does not come to rest. */
import { vectorAt } from '../../../src-shared/geometry/vector.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { tiltSprings } from '../elements/jointSprings.ts';
import { RodGroup, type Rod } from '../elements/rod.ts';
import { Equations } from '../solvers/equations.ts';
import { hasten } from '../solvers/foresight.ts';
import { descend } from '../solvers/newton.ts';
import { barsOf, type SolverMonitor } from '../solvers/monitor.ts';
import { relax, type Damping, type Relaxed } from '../solvers/relaxation.ts';
import type { ElementGroup } from '../structure/groups.ts';
import { poseOf, strikePose, type Guides, type Structure } from '../structure/structure.ts';
import { surfaceEnds } from './grow.ts';
import { describePoint, type Formwork } from './net.ts';

/** What every run of one form finding shares. */
export interface Forming extends Formwork {
  /** Left out, Newton tries first. Where it is lost, relaxation comes near and Newton finishes. */
  solver?: 'relaxation' | 'newton';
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

/** Relaxation hands over to Newton at this share of EI/spacing², by when the laths have found their way to bend. */
const NEAR = 0.03;
/** Newton's iterations when it is to finish, and when it is on its own. */
const PATIENCE = { finishing: 25, alone: 400 };

export interface Settled extends Relaxed {
  /** Whether it is known to be stable. Newton takes no other equilibrium. */
  stable?: boolean;
}

/** The laths, and the springs of their joints that act while they are bent. */
export function matGroups({ shell }: Formwork, structure: Structure, rods: readonly Rod[]): ElementGroup[] {
  const { fixed, firstFrame } = structure;
  const tilt = shell.jointStiffness?.tilt;
  const bolts = tilt ? [...fixed.keys()].filter((node) => firstFrame[node + 1] - firstFrame[node] === 2) : [];
  return [new RodGroup(structure, rods), ...tiltSprings(bolts, tilt)];
}

/** How near to the equilibrium its stability is judged, in radians: of a shell, and of a mat that is still held. */
const JUDGED = { free: 1e-5, held: 1e-3 };
const MOST_STUMBLES = 8;

/** The short way, which serves for most shells. Where it does not, the structure is left as it was. */
export function settleAtOnce(
  forming: Forming,
  structure: Structure,
  rods: readonly Rod[],
  run: Run,
): Settled | undefined {
  if (forming.solver === 'relaxation') return undefined;
  const { stage, span, tolerance, others = [], guides } = run;
  const onIterations = forming.monitor.follow(stage, span, structure, barsOf(rods), tolerance);
  const pose = poseOf(structure);
  const equations = new Equations(structure, [...matGroups(forming, structure, rods), ...others], guides);
  const found = hasten(equations, {
    tolerance,
    onIteration: (residual) => onIterations(1, residual),
    trusted: others.length > 0 ? JUDGED.held : JUDGED.free,
    // On ball joints an unstable lath can roll over to either side, and long steps would choose at random.
    stumbles: forming.shell.joint === 'spherical' ? 0 : MOST_STUMBLES,
  });
  if (found) return { ending: 'rest', ...equations.greatest, stable: true };
  strikePose(structure, pose);
  return undefined;
}

export const settle = (forming: Forming, structure: Structure, rods: readonly Rod[], run: Run): Settled =>
  settleAtOnce(forming, structure, rods, run) ?? settleWithCare(forming, structure, rods, run);

/** The long way, in steps that are short enough to follow the laths. */
export function settleWithCare(
  forming: Forming,
  structure: Structure,
  rods: readonly Rod[],
  run: Run,
): Settled {
  const { stage, span, tolerance, others = [], guides } = run;
  const { shell, stiffness, solver, damping, monitor } = forming;
  const groups = [...matGroups(forming, structure, rods), ...others];
  const onIterations = monitor.follow(stage, span, structure, barsOf(rods), tolerance);
  const patience = 30_000 + 4 * rods.length;
  const relaxTo = (reached: number): Relaxed =>
    relax(structure, groups, {
      damping,
      tolerance: reached,
      guides,
      onIterations,
      lever: shell.spacing,
      patience,
    });
  if (solver === 'relaxation') return relaxTo(tolerance);

  if (!solver) {
    const relaxed = relaxTo(
      Math.max(tolerance, (NEAR * Math.min(stiffness.EIy, stiffness.EIz)) / shell.spacing ** 2),
    );
    if (relaxed.ending !== 'rest' || relaxed.residual <= tolerance) return relaxed;
  }
  const equations = new Equations(structure, groups, guides);
  const pose = poseOf(structure);
  const options = { tolerance, onIteration: (residual: number) => onIterations(1, residual) };
  const found = descend(equations, options, solver ? PATIENCE.alone : PATIENCE.finishing);
  if (found) return { ending: 'rest', ...equations.greatest, stable: true };
  if (solver && equations.lost !== undefined)
    return { ending: 'offGuide', ...equations.greatest, node: equations.lost };
  if (solver) return { ending: 'restless', ...equations.greatest };
  strikePose(structure, pose);
  return relaxTo(tolerance);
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
