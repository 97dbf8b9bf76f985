/**
 * Takes a stage to its whole load by dynamic relaxation, in increments that it picks itself.
 *
 * Increments start small and double. One is taken back and cut when an element turns over, or when the
 * structure moves much faster than in the last. A sudden move that survives the smallest increment is a snap
 * or a buckle: the structure is followed through it, and the user is told.
 */
import { dot, subtract, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { describeMotion, describeNode, linesOf, type Assembly } from '../structure/assembly.ts';
import type { Stage } from '../structure/stage.ts';
import { extentOf, nodeCount, poseOf, type Pose } from '../structure/structure.ts';
import { toleranceOfChange } from './loadTolerance.ts';
import type { SolverMonitor } from './monitor.ts';
import { extrapolate, greatestMove, shareOfMoves, SWING, SWINGS } from './predictor.ts';
import { relax, type Damping, type Relaxed } from './relaxation.ts';

export interface StepOptions {
  /** The number of equal steps at which the equilibrium is found in full, and reported. */
  steps: number;
  damping: Damping;
  tolerance?: number;
  monitor: SolverMonitor;
  onStep(factor: number): void;
  warn(message: string): void;
}

export interface Balance {
  residual: number;
  tolerance: number;
  /** Why the whole load was not reached. */
  failure?: string;
}

const FIRST_INCREMENT = 1 / 128;
const LARGEST_INCREMENT = 1 / 4;
const SMALLEST_INCREMENT = 1 / 1024;
/** An increment is cut when the structure moves this many times faster than in the last. */
const QUICKENING = 3;
/** Between steps, a whole change of load is balanced this many times less closely. */
const IN_PASSING = 300;

/** A node of a bar that can push, and has gone through zero length since `before`. */
function invertedBar({ structure, pinnedBars }: Assembly, before: Pose): number | undefined {
  return pinnedBars.find(({ nodes: [start, end], kind }) => {
    const [then, now] = [before, structure].map(({ positions }) =>
      subtract(vectorAt(positions, end), vectorAt(positions, start)),
    );
    return kind !== 'cable' && dot(then, now) < -0.99 * Math.sqrt(dot(then, then) * dot(now, now));
  })?.nodes[0];
}

function noEquilibrium(assembly: Assembly, before: Pose, relaxed: Relaxed, factor: number): string {
  const moves = assembly.structure.positions.map((coordinate, k) => coordinate - before.positions[k]);
  const cause =
    relaxed.ending === 'reversed'
      ? `an element at ${describeNode(assembly, relaxed.node)} turns inside out. The load may be far too great, or the member needs more divisions`
      : `${describeMotion(assembly, moves)} without end. The structure is a mechanism, or has collapsed`;
  return `No equilibrium was found beyond the load factor ${Number(factor.toPrecision(3))}: ${cause}.`;
}

export function stepLoads(stage: Stage, options: StepOptions): Balance {
  const { steps, damping, monitor } = options;
  const { assembly } = stage;
  const { structure, rods } = assembly;
  const toleranceNow = toleranceOfChange(stage);
  const lines = linesOf(assembly);
  const lever = (extentOf(structure) || 1) / Math.sqrt(nodeCount(structure));
  // The lowest mode of a chain of rods takes a number of iterations that grows with the square of theirs.
  const patience = Math.min(3e6, Math.max(5e4, 1e8 / nodeCount(structure) / (rods.length < 20 ? 100 : 1)));

  const balance = (start: number, end: number, looseness: number): Relaxed & Balance => {
    for (let tolerance = options.tolerance ?? toleranceNow(); ;) {
      const onIterations = monitor.follow('Loading', [start, end], structure, lines, looseness * tolerance);
      const relaxed = relax(structure, stage.groups, {
        damping,
        lever,
        patience,
        onIterations,
        tolerance: looseness * tolerance,
      });
      const needed = options.tolerance ?? toleranceNow();
      if (relaxed.ending !== 'rest' || needed > tolerance / 2) return { ...relaxed, tolerance };
      tolerance = needed;
    }
  };

  const largest = Math.min(LARGEST_INCREMENT, 1 / steps, shareOfMoves(stage));
  const smallest = Math.min(SMALLEST_INCREMENT, largest / 8);
  const start = poseOf(structure);
  let last: { pose: Pose; increment: number; speed: number; steady: boolean } | undefined;
  let [factor, step, increment, warned] = [0, 1, Math.min(FIRST_INCREMENT, largest / 4), false];
  for (;;) {
    const arrives =
      factor + 1.25 * increment >= step / steps && step / steps - factor <= largest * (1 + 1e-9);
    const next = arrives ? step / steps : factor + increment;
    const taken = next - factor;
    const pose = poseOf(structure);
    // A first move or a sudden one may be a single swing, which says nothing of the next.
    if (last?.steady) extrapolate(structure, last.pose, taken / last.increment);
    stage.setFactor(next);
    const relaxed = balance(factor, next, arrives ? 1 : Math.max(1, IN_PASSING * taken));
    const inverted = relaxed.ending === 'rest' ? invertedBar(assembly, pose) : undefined;
    if (inverted !== undefined) Object.assign(relaxed, { ending: 'reversed', node: inverted });

    const { move, node } = greatestMove(pose, structure);
    const sudden = last !== undefined && move / taken > QUICKENING * last.speed && move > 1e-7 * lever;
    if (increment > smallest && (relaxed.ending === 'reversed' || (relaxed.ending === 'rest' && sudden))) {
      stage.restore({ pose, factor });
      increment = Math.max(smallest, taken / 4);
      continue;
    }
    const { residual, tolerance } = relaxed;
    if (relaxed.ending !== 'rest') {
      const failure = noEquilibrium(assembly, pose, relaxed, factor);
      stage.restore({ pose, factor });
      return { residual, tolerance, failure };
    }

    const jumps =
      sudden && move > 0.25 * greatestMove(start, pose).move && move > 1e-4 * lever && factor > 16 * smallest;
    if (factor <= 16 * smallest && move > SWING * extentOf(structure)) options.warn(SWINGS);
    if (jumps && !warned) {
      options.warn(
        `The structure snaps or buckles near the load factor ${Number(next.toPrecision(3))}, moving most at ${describeNode(assembly, node)}. The result is the state that it falls into, not a safe one.`,
      );
      warned = true;
    }
    last = jumps
      ? undefined
      : { pose, increment: taken, speed: move / taken, steady: last !== undefined && !sudden };
    [factor, increment] = [next, Math.min(largest, 2 * increment)];
    if (!arrives) continue;
    options.onStep(factor);
    if (step++ === steps) return { residual, tolerance };
  }
}
