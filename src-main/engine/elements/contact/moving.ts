/**
 * Damping and friction at one point of a piece, within a step and at its end.
 *
 * Damping acts at the points that touched when the step began. Otherwise the force would jump within the step, and
 * Newton's method might find no balance.
 */
import {
  addScaled,
  dot,
  length,
  normalPart,
  scale,
  subtract,
  type Vector,
} from '../../../../src-shared/geometry/vector.ts';
import type { Contact, Friction } from '../../../../src-shared/model/contact.ts';
import type { Structure } from '../../structure/structure.ts';
import type { Grip, Hybrid } from './grips.ts';
import { NONE, rub, type Drag, type Rubbing, type Sliding } from './laws.ts';
import { OPEN, PLACES, SLIP, STICK, weighted, type Piece, type Point } from './pieces.ts';
import type { Probe } from './results.ts';
import type { Lever } from './tangent.ts';

/** One surface in a step of this length. `grips` is by node. */
export interface Step {
  contact: Contact;
  grips: ReadonlyMap<number, Grip>;
  step: number;
}

/** Friction of one point, which acts there, or else on one of the two nodes. */
interface Share extends Rubbing {
  share: number;
  lever: Lever;
  grip?: Grip;
}

/** A point in motion. `pressure` includes damping. */
interface Moving {
  pressure: number;
  velocity: Vector;
  move: Vector;
  shares: Share[];
  varyPressure(move: Vector, normal: Vector, velocity: Vector): number;
}

const AT_NODES = [
  [1, 0, 0, 0],
  [0, 0, 1, 0],
];

export const isHybrid = (law: Friction | undefined): law is Hybrid =>
  law?.type === 'hybrid' || law?.type === 'hybridSmoothed';

/** Nothing where the point is clear of the surface. */
export function movingAt(
  within: Step,
  structure: Structure,
  piece: Piece,
  k: number,
  probe: Probe,
  rates: Vector[],
): Moving | undefined {
  const { damping, dampingPulls, friction, stiffness } = within.contact;
  const { shapes, normal, slope } = probe;
  const point = piece.points[k];
  const viscosity = point.state === OPEN ? 0 : damping;
  if (slope === 0 && viscosity === 0) return undefined;
  const [velocity, move] = [weighted(shapes, rates), subtract(probe.at, point.at)];
  const whole = probe.pressure - viscosity * dot(velocity, normal);
  const acts = whole >= 0 || dampingPulls;
  const varyPressure: Moving['varyPressure'] = (moved, turn, faster) =>
    acts ? slope * dot(normal, moved) - viscosity * (dot(faster, normal) + dot(velocity, turn)) : 0;
  const moving = { pressure: acts ? whole : 0, velocity, move, shares: [], varyPressure };
  if (!friction || whole < 0) return moving;
  const sliding: Sliding = { pressure: whole, normal, move, velocity };
  if (!isHybrid(friction))
    return {
      ...moving,
      shares: [{ share: 1, lever: shapes, ...rub(dragOf(within, friction, point, velocity), sliding) }],
    };
  const shares = piece.ends.flatMap(({ node }, side): Share[] => {
    const grip = within.grips.get(node);
    const share = friction.type === 'hybridSmoothed' ? 0.5 : side ? PLACES[k] : 1 - PLACES[k];
    if (!grip || share === 0) return [];
    const rubbing: Rubbing =
      grip.holds.length > 0
        ? { force: NONE, slips: false, vary: () => NONE }
        : rub(grip.drag(friction, stiffness, within.step), { ...sliding, move: grip.move(structure) });
    return [{ share, lever: AT_NODES[side], grip, ...rubbing }];
  });
  return { ...moving, shares };
}

function dragOf(
  { contact: { stiffness }, step }: Step,
  law: Exclude<Friction, Hybrid>,
  { state, held }: Point,
  velocity: Vector,
): Drag {
  const { coefficient } = law;
  // A run without inertia starts with a move in no time, which a law of velocity alone would not resist.
  if (law.type !== 'stickSlip' && step === 0 && !velocity.some(Boolean))
    return { coefficient, ofMove: stiffness };
  if (law.type === 'smoothed') return { coefficient, ofVelocity: 1, smoothing: law.smoothing };
  if (law.type === 'viscous') return { coefficient, ofVelocity: step * stiffness };
  return {
    coefficient: state === STICK ? (law.staticCoefficient ?? coefficient) : coefficient,
    held,
    ofMove: law.stiffness ?? stiffness,
    ofVelocity: law.damping,
  };
}

/** Keeps the state of a point at the end of a step. */
export function settle(
  within: Step,
  piece: Piece,
  k: number,
  probe: Probe,
  moving: Moving | undefined,
): void {
  const law = within.contact.friction;
  const { at, normal } = probe;
  const point = piece.points[k];
  const { pressure = 0, shares = [], velocity = NONE, move = NONE } = moving ?? {};
  const friction = shares.reduce(
    (sum, { share, force, grip }) =>
      grip && grip.load > 0
        ? addScaled(sum, grip.force(), (share * pressure) / grip.load)
        : addScaled(sum, force, share),
    NONE,
  );
  const sliding = normalPart(velocity, normal);
  let sticks = shares.length > 0 && !shares[0].slips;
  let held = NONE;
  if (isHybrid(law)) sticks = Boolean(within.grips.get(piece.ends[Math.round(PLACES[k])].node)?.holds.length);
  if (law?.type === 'smoothed') sticks = length(sliding) < law.smoothing;
  if (law?.type === 'stickSlip' && pressure > 0) {
    sticks ||= point.state !== STICK && length(sliding) < law.stickSpeed && length(move) > 0;
    // In stick the spring takes what the dashpot leaves, so that the force goes on without a jump.
    held = sticks
      ? addScaled(friction, sliding, law.damping)
      : scale(friction, (law.coefficient * pressure) / length(friction));
  }
  const state = probe.slope === 0 ? OPEN : sticks ? STICK : SLIP;
  const slid = point.slid + (state === SLIP ? length(normalPart(move, normal)) : 0);
  piece.points[k] = { at, state, held, pressure, normal, friction, slid };
}
