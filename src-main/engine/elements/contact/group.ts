/**
 * What one rigid surface exerts on the members. Forces act on a member's axis, so friction makes nothing roll. The
 * elastic pressure has a potential, and is all that statics sees. Damping and friction act in time histories.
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
import type { Friction } from '../../../../src-shared/model/contact.ts';
import { addEndActions, type ElementGroup, type OnRod } from '../../structure/groups.ts';
import type { Conclusion, Gauge, Hold, Weights } from '../../structure/inTime.ts';
import type { Actions, MatrixSink, Structure } from '../../structure/structure.ts';
import type { Obstacle } from './gap.ts';
import { Grip, type Hybrid } from './grips.ts';
import { Misses } from './misses.ts';
import { NONE, rub, type Drag, type Rubbing, type Sliding } from './laws.ts';
import {
  OPEN,
  PLACES,
  ratesOf,
  SLIP,
  spread,
  STICK,
  vectorsOf,
  weighted,
  type Piece,
  type Point,
  type Touched,
} from './pieces.ts';
import { gaugesOf, loadsOn, probesOn, sinksTooFar, tooDeep, type Probe } from './results.ts';
import { addToSink, spinsOf, tangentOf, type Lever, type Variation } from './tangent.ts';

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

const isHybrid = (law: Friction | undefined): law is Hybrid =>
  law?.type === 'hybrid' || law?.type === 'hybridSmoothed';

export class ContactGroup implements ElementGroup {
  readonly external = true;
  readonly gauges: Gauge[];
  readonly revise?: (structure: Structure) => boolean;
  private readonly touched: Touched;
  private readonly obstacle: Obstacle;
  /** Nothing can miss a plane. */
  private readonly misses: Misses | undefined;
  private readonly run: { timed: boolean };
  private readonly pieces: Piece[];
  private readonly ofRod = new Map<number, Piece>();
  private readonly grips = new Map<number, Grip>();
  private readonly actions = new Float64Array(12);
  private step = 0;
  private sunk = false;
  private leapt = false;

  /** It sets `run.timed` once it is stepped through time. */
  constructor(structure: Structure, touched: Touched, obstacle: Obstacle, run: { timed: boolean }) {
    [this.touched, this.obstacle, this.run, this.pieces] = [touched, obstacle, run, touched.pieces.flat()];
    this.gauges = gaugesOf(touched);
    this.misses = touched.contact.surface.type === 'plane' ? undefined : new Misses(obstacle);
    for (const piece of this.pieces) if (piece.rod !== undefined) this.ofRod.set(piece.rod, piece);
    const { friction } = touched.contact;
    if (!isHybrid(friction)) return;
    for (const { node } of this.pieces.flatMap(({ ends }) => ends))
      this.grips.set(node, new Grip(structure, node));
    this.revise = (now) =>
      [...this.grips.values()].filter((grip) => grip.revise(now, friction, this.step)).length > 0;
  }

  get conservative(): boolean {
    return !this.run.timed || !this.touched.contact.friction;
  }

  get holds(): Hold[] {
    return [...this.grips.values()].flatMap(({ holds }) => holds);
  }

  addActions(structure: Structure, onto: Actions): void {
    for (const piece of this.pieces) {
      const vectors = vectorsOf(structure, piece);
      this.actions.fill(0);
      for (const { shapes, normal, pressure, weight } of this.probes(piece, vectors))
        if (pressure > 0) spread(shapes, vectors, normal, weight * pressure, this.actions);
      addEndActions(structure, piece.ends, this.actions, onto);
    }
  }

  addTangent(structure: Structure, sink: MatrixSink): void {
    for (const piece of this.pieces) {
      const vectors = vectorsOf(structure, piece);
      const matrix = new Float64Array(144);
      for (const probe of this.probes(piece, vectors)) {
        const { shapes, normal, pressure, slope, weight } = probe;
        if (slope === 0) continue;
        const vary = ({ move, turn }: Variation): Vector =>
          addScaled(scale(turn, pressure), normal, slope * dot(normal, move));
        tangentOf(matrix, this.setting(piece, vectors, probe), shapes, weight, scale(normal, pressure), vary);
      }
      addToSink(piece, matrix, sink);
    }
  }

  /** Each point is on a spring in all directions, which is at least as stiff as the surface and its friction. */
  addStiffestTangent(structure: Structure, sink: MatrixSink): void {
    const { stiffness, friction } = this.touched.contact;
    const most = Math.max(stiffness, (friction?.type === 'stickSlip' && friction.stiffness) || 0);
    for (const piece of this.pieces) {
      const vectors = vectorsOf(structure, piece);
      const matrix = new Float64Array(144);
      for (const probe of this.probes(piece, vectors))
        tangentOf(matrix, this.setting(piece, vectors, probe), probe.shapes, probe.weight, NONE, ({ move }) =>
          scale(move, -most),
        );
      addToSink(piece, matrix, sink);
    }
  }

  energy(structure: Structure): number {
    let sum = 0;
    for (const piece of this.pieces)
      for (const { energy, weight } of this.probes(piece, vectorsOf(structure, piece)))
        sum += weight * energy;
    return sum;
  }

  /** Rayleigh damping is that of the members alone. */
  addViscousActions(): void {}
  addViscousTangent(): void {}

  beginStep(_: number, step: number): void {
    [this.step, this.run.timed] = [step, true];
  }

  addRateActions(structure: Structure, velocities: Actions, onto: Actions): void {
    const { damping, friction } = this.touched.contact;
    if (damping === 0 && !friction) return;
    for (const grip of this.grips.values())
      Object.assign(grip, { load: 0, slipping: 0, pressed: NONE, friction: NONE });
    for (const piece of this.pieces) {
      const vectors = vectorsOf(structure, piece);
      const rates = ratesOf(structure, piece, vectors, velocities);
      this.actions.fill(0);
      this.probes(piece, vectors).forEach((probe, k) => {
        const moving = this.moving(structure, piece, k, probe, rates);
        if (!moving) return;
        const { shapes, normal, weight } = probe;
        spread(shapes, vectors, normal, weight * (moving.pressure - probe.pressure), this.actions);
        for (const { share, lever, force, slips, grip } of moving.shares) {
          spread(lever, vectors, force, weight * share, this.actions);
          if (!grip) continue;
          const load = weight * share * moving.pressure;
          grip.load += load;
          grip.slipping += slips ? load : 0;
          grip.pressed = addScaled(grip.pressed, normal, load);
          grip.friction = addScaled(grip.friction, force, weight * share);
        }
      });
      addEndActions(structure, piece.ends, this.actions, onto);
    }
  }

  addRateTangent(structure: Structure, velocities: Actions, weights: Weights, sink: MatrixSink): void {
    const { damping, friction } = this.touched.contact;
    for (const piece of damping > 0 || friction ? this.pieces : []) {
      const vectors = vectorsOf(structure, piece);
      const rates = ratesOf(structure, piece, vectors, velocities);
      const matrix = new Float64Array(144);
      this.probes(piece, vectors).forEach((probe, k) => {
        const moving = this.moving(structure, piece, k, probe, rates);
        if (!moving) return;
        const { shapes, normal, weight, slope } = probe;
        const setting = {
          ...this.setting(piece, vectors, probe),
          weights,
          spins: spinsOf(structure, piece, velocities),
        };
        const viscous = moving.pressure - probe.pressure;
        const ofPressure = ({ move, turn, velocity }: Variation): number =>
          moving.varyPressure(move, turn, velocity);
        tangentOf(matrix, setting, shapes, weight, scale(normal, viscous), (change) =>
          addScaled(
            scale(change.turn, viscous),
            normal,
            ofPressure(change) - slope * dot(normal, change.move),
          ),
        );
        for (const { share, lever, force, vary } of moving.shares) {
          tangentOf(matrix, setting, lever, weight * share, force, (change) =>
            vary({
              pressure: ofPressure(change),
              normal: change.turn,
              move: change.moveOfLever,
              velocity: change.velocity,
            }),
          );
        }
      });
      addToSink(piece, matrix, sink);
    }
  }

  leaps(structure: Structure): boolean {
    return this.pieces.some((piece) => this.misses?.inStep(piece, vectorsOf(structure, piece)));
  }

  commit(structure: Structure, velocities: Actions): void {
    this.leapt ||= this.leaps(structure);
    for (const piece of this.pieces) {
      const vectors = vectorsOf(structure, piece);
      const rates = ratesOf(structure, piece, vectors, velocities);
      this.probes(piece, vectors).forEach((probe, k) => {
        this.settle(piece, k, probe, this.moving(structure, piece, k, probe, rates));
        this.sunk ||= sinksTooFar(piece, probe.gap);
      });
      this.sunk ||= this.misses?.inPiece(piece, vectors) ?? false;
    }
    for (const grip of this.grips.values()) grip.commit(structure);
  }

  revert(): void {
    for (const grip of this.grips.values()) grip.revert();
  }

  conclude(): Conclusion {
    const { contact } = this.touched;
    const leap = `A member passes through "${contact.id}" within one step. Shorten the step, or let Withy subdivide it.`;
    return { warnings: [...(this.sunk ? [tooDeep(contact)] : []), ...(this.leapt ? [leap] : [])] };
  }

  onRod(structure: Structure, rod: number): OnRod | undefined {
    const piece = this.ofRod.get(rod);
    if (!piece) return undefined;
    const vectors = vectorsOf(structure, piece);
    const forces = this.run.timed
      ? piece.points.map(({ normal, pressure, friction }) =>
          addScaled(this.revise ? NONE : friction, normal, pressure),
        )
      : this.probes(piece, vectors).map(({ normal, pressure }) => scale(normal, pressure));
    return forces.some((force) => force.some(Boolean)) ? loadsOn(piece, vectors, forces) : undefined;
  }

  private probes(piece: Piece, vectors: Vector[]): Probe[] {
    return probesOn(this.touched.contact, this.obstacle, piece, vectors);
  }

  private setting(piece: Piece, vectors: Vector[], { shapes, at }: Probe): Parameters<typeof tangentOf>[1] {
    return { vectors, shapes, hessian: this.obstacle.hessian(at, piece.radius) };
  }

  /** Nothing where the point is clear of the surface. */
  private moving(
    structure: Structure,
    piece: Piece,
    k: number,
    probe: Probe,
    rates: Vector[],
  ): Moving | undefined {
    const { damping, dampingPulls, friction, stiffness } = this.touched.contact;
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
        shares: [{ share: 1, lever: shapes, ...rub(this.dragOf(friction, point, velocity), sliding) }],
      };
    const shares = piece.ends.flatMap(({ node }, side): Share[] => {
      const grip = this.grips.get(node);
      const share = friction.type === 'hybridSmoothed' ? 0.5 : side ? PLACES[k] : 1 - PLACES[k];
      if (!grip || share === 0) return [];
      const rubbing: Rubbing =
        grip.holds.length > 0
          ? { force: NONE, slips: false, vary: () => NONE }
          : rub(grip.drag(friction, stiffness, this.step), { ...sliding, move: grip.move(structure) });
      return [{ share, lever: AT_NODES[side], grip, ...rubbing }];
    });
    return { ...moving, shares };
  }

  private dragOf(law: Exclude<Friction, Hybrid>, { state, held }: Point, velocity: Vector): Drag {
    const { stiffness } = this.touched.contact;
    const { coefficient } = law;
    // A run without inertia starts with a move in no time, which a law of velocity alone would not resist.
    if (law.type !== 'stickSlip' && this.step === 0 && !velocity.some(Boolean))
      return { coefficient, ofMove: stiffness };
    if (law.type === 'smoothed') return { coefficient, ofVelocity: 1, smoothing: law.smoothing };
    if (law.type === 'viscous') return { coefficient, ofVelocity: this.step * stiffness };
    return {
      coefficient: state === STICK ? (law.staticCoefficient ?? coefficient) : coefficient,
      held,
      ofMove: law.stiffness ?? stiffness,
      ofVelocity: law.damping,
    };
  }

  private settle(piece: Piece, k: number, probe: Probe, moving: Moving | undefined): void {
    const law = this.touched.contact.friction;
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
    if (isHybrid(law)) sticks = Boolean(this.grips.get(piece.ends[Math.round(PLACES[k])].node)?.holds.length);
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
}
