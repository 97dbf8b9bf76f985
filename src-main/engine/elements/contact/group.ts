/**
 * What one rigid surface exerts on the members. Forces act on a member's axis, so friction makes nothing roll. The
 * elastic pressure has a potential, and is all that statics sees. Damping and friction act in time histories.
 */
import { addScaled, dot, scale, type Vector } from '../../../../src-shared/geometry/vector.ts';
import { addEndActions, type ElementGroup, type OnRod } from '../../structure/groups.ts';
import type { Conclusion, Gauge, Hold, Weights } from '../../structure/inTime.ts';
import type { Actions, MatrixSink, Structure } from '../../structure/structure.ts';
import type { Obstacle } from './gap.ts';
import { Grip } from './grips.ts';
import { NONE } from './laws.ts';
import { Misses } from './misses.ts';
import { isHybrid, movingAt, settle, type Step } from './moving.ts';
import { ratesOf, spread, vectorsOf, type Piece, type Touched } from './pieces.ts';
import { gaugesOf, loadsOn, probesOn, sinksTooFar, tooDeep, type Probe } from './results.ts';
import { addToSink, spinsOf, tangentOf, type Variation } from './tangent.ts';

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
  private readonly within: Step;
  private sunk = false;
  private leapt = false;

  /** It sets `run.timed` once it is stepped through time. */
  constructor(structure: Structure, touched: Touched, obstacle: Obstacle, run: { timed: boolean }) {
    [this.touched, this.obstacle, this.run, this.pieces] = [touched, obstacle, run, touched.pieces.flat()];
    this.within = { contact: touched.contact, grips: this.grips, step: 0 };
    this.gauges = gaugesOf(touched);
    this.misses = touched.contact.surface.type === 'plane' ? undefined : new Misses(obstacle);
    for (const piece of this.pieces) if (piece.rod !== undefined) this.ofRod.set(piece.rod, piece);
    const { friction } = touched.contact;
    if (!isHybrid(friction)) return;
    for (const { node } of this.pieces.flatMap(({ ends }) => ends))
      this.grips.set(node, new Grip(structure, node));
    this.revise = (now) =>
      [...this.grips.values()].filter((grip) => grip.revise(now, friction, this.within.step)).length > 0;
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
    [this.within.step, this.run.timed] = [step, true];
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
        const moving = movingAt(this.within, structure, piece, k, probe, rates);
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
        const moving = movingAt(this.within, structure, piece, k, probe, rates);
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
        settle(this.within, piece, k, probe, movingAt(this.within, structure, piece, k, probe, rates));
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
}
