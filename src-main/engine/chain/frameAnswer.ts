/** What the check reads of the frame's answer: its results and its drawn stations, and nothing of its elements. */
import { intervalAt } from '../../../src-shared/bisection.ts';
import { toGlobal, axesFrom, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { turnAxes } from '../../../src-shared/geometry/turn.ts';
import { addScaled, distance, subtract, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { blocksOf, type Block, type ShapeBlock } from '../../../src-shared/results/blocks.ts';
import type { ById, CaseResult } from '../../../src-shared/results/results.ts';
import { FORCES } from '../results/shape.ts';
import type { Leg } from './chain.ts';
import type { Place, Span } from './span.ts';
import { AXES, SHIFT, stateFrom, type State } from './transfer.ts';

/** A cut through a member. Its forces are in the member's axes. */
export interface Cut {
  /** From the start of the leg, unstressed. */
  at: number;
  point: Vector;
  up: Vector;
  forces: number[];
}

export type FrameAnswer = Required<
  Pick<CaseResult, 'positions' | 'displacements' | 'memberForces' | 'path'>
> & {
  shape: ShapeBlock;
  /** N, Vy, Vz, T, My and Mz at each station of the shape. */
  forces: ArrayLike<number>[];
};

export function frameAnswerOf(result: CaseResult, blocks: readonly Block[]): FrameAnswer {
  const { positions = {}, displacements = {}, memberForces = {}, path = [] } = result;
  const fields = blocksOf(blocks, 'field');
  const forces = FORCES.map(
    ({ symbol }) => fields.find(({ diagram }) => diagram?.symbol === symbol)?.values ?? [],
  );
  return { positions, displacements, memberForces, path, shape: blocksOf(blocks, 'shape')[0], forces };
}

/** Turns forces in a member's axes into those in its leg's, and back. */
export const facing = ({ reversed }: Leg, forces: readonly number[]): number[] =>
  forces.map((value, k) => (reversed && k % 3 === 2 ? -value : value));

export const restingPoint = ({ leg, at }: Place): Vector => addScaled(leg.start, leg.axes[0], at);

/** The stations of one of the frame's bars, placed by their distance along its polyline. */
export function cutsOf({ shape, forces }: FrameAnswer, leg: Leg): Cut[] {
  const bar = shape.barIds.indexOf(leg.member.id);
  const first = shape.firstStation[bar];
  const stations = Array.from({ length: shape.firstStation[bar + 1] - first }, (_, i) => first + i);
  if (leg.reversed) stations.reverse();
  const points = stations.map((station) => vectorAt(shape.points, station));
  let run = 0;
  const runs = points.map((point, i) => (run += distance(point, points[Math.max(0, i - 1)])));
  return stations.map((station, i) => ({
    at: (runs[i] / run) * leg.length,
    point: points[i],
    up: vectorAt(shape.ups, station),
    forces: forces.map((values) => values[station]),
  }));
}

/** The index of the last item at or before `at`, leaving one beyond it. */
export const pieceAt = (items: readonly { at: number }[], at: number): number =>
  intervalAt(items.length, (k) => items[k].at, at);

/** Where the frame puts one end of a leg, were it joined rigidly to its node. */
export function poseOf(displacements: ById<number[]>, leg: Leg, end: number): { shift: Vector; axes: Axes } {
  const motion = displacements[leg.nodes[end]];
  return { shift: vectorAt(motion, 0), axes: turnAxes(leg.axes, vectorAt(motion, 1)) };
}

/** A first guess, so that Newton's method finds the equilibrium nearest to the frame's. */
export function guessFrom(frame: FrameAnswer, { legs, places }: Span, factor: number): State[] {
  const known = new Map(
    legs.map((leg) => {
      const cuts = cutsOf(frame, leg);
      const states = cuts.map(({ at, point, up, forces }, i) => {
        const [behind, ahead] = [cuts.findLast((cut) => cut.at < at), cuts.find((cut) => cut.at > at)];
        const axes = axesFrom(subtract((ahead ?? cuts[i]).point, (behind ?? cuts[i]).point), up);
        const [force, moment] = [0, 1].map((k) => toGlobal(axes, vectorAt(facing(leg, forces), k)));
        return {
          at,
          state: stateFrom(subtract(point, restingPoint({ leg, at })), axes, force, moment, factor),
        };
      });
      return [leg, states];
    }),
  );
  const guess = places.map(({ leg, at }) => {
    const states = known.get(leg) ?? [];
    const piece = pieceAt(states, at);
    const [from, to] = [states[piece], states[piece + 1]];
    const share = (at - from.at) / (to.at - from.at) || 0;
    return from.state.map((value, k) => value + Math.min(1, share) * (to.state[k] - value));
  });
  [0, places.length - 1].forEach((index, end) => {
    const { leg } = places[index];
    if (leg.released[end]) return;
    const { shift, axes } = poseOf(frame.displacements, leg, end);
    guess[index].set(shift, SHIFT);
    guess[index].set(axes.flat(), AXES);
  });
  return guess;
}
