/**
 * The linear equations M ü + C u̇ + K u = f(t), for small motion about the state at the start. Moving supports are
 * part of f. Matrices are the symmetric parts of the body's own, and f and all results are its central differences
 * about that state, so whatever large motion takes, this takes too.
 *
 * An integrator of its own uses `M`, `C`, `K` and `force`, and ends each step with `settle`.
 */
import { AnalysisFailure } from '../analyses/context.ts';
import type { SymmetricMatrix } from '../linalg/index.ts';
import { addScaled, dot } from '../linalg/vectors.ts';
import type { Linearised } from '../solvers/equations.ts';
import { alreadyBuckled } from '../solvers/tangentModes.ts';
import { describeMotion } from '../structure/assembly.ts';
import { strikePose } from '../structure/structure.ts';
import { DAMPING, MASS, STIFFNESS, type Body } from './body.ts';
import { packed } from './coordinates.ts';
import type { Energies, MassSolver, System, Trial } from './system.ts';

/** Differences are taken over a motion of this many radians. */
export const SMALL = 1e-5;
const MOST_MAGNIFIED = 1e6;

/** What the value of a signal, or one of its two rates, adds to f. `own` is its work on each support's movement. */
interface Pattern {
  signal: number;
  order: number;
  force: Float64Array;
  own: number[];
}

export class SmallMotion implements System {
  readonly body: Body;
  readonly linear = true;
  readonly M: SymmetricMatrix;
  /** Left out where there is no damping. */
  readonly C: SymmetricMatrix | undefined;
  readonly K: SymmetricMatrix;
  readonly displacement: Float64Array;
  readonly velocity: Float64Array;
  readonly acceleration: Float64Array;
  readonly momentum: Float64Array;
  /** Each signal's change since before the start, and its two rates. */
  readonly signals: Float64Array[];
  readonly reaches: number[];
  private readonly patterns: Pattern[] = [];
  /** What is out of balance before the start. */
  private readonly bias: Float64Array;
  private readonly none: Float64Array;
  private readonly load: Float64Array;
  private readonly product: Float64Array;
  private readonly residual: Float64Array;
  private readonly last: {
    displacement: Float64Array;
    load: Float64Array;
    drag: Float64Array;
    power: number;
  };
  private sums = { work: 0, dissipated: 0, atSupports: 0 };
  private atStart = { held: 0, whole: 0, strain: 0 };
  private step = 0;
  /** What each reader finds at rest. */
  private readonly bases = new WeakMap<() => Float64Array, Float64Array>();
  private matrix: { factor: Linearised; ofVelocity: number; ofAcceleration: number } | undefined;

  constructor(body: Body) {
    const { excitation, coordinates, equations } = (this.body = body);
    if (body.elements.some((group) => group.commit ?? group.revise))
      throw new AnalysisFailure(
        'Some elements have a history, which small motion cannot follow. Use large motion.',
      );
    const vector = (): Float64Array => new Float64Array(coordinates.size);
    [this.displacement, this.velocity, this.acceleration, this.momentum] = [
      vector(),
      vector(),
      vector(),
      vector(),
    ];
    [this.none, this.load, this.product, this.residual] = [vector(), vector(), vector(), vector()];
    this.last = { displacement: vector(), load: vector(), drag: vector(), power: 0 };
    this.signals = excitation.state.map(({ length }) => new Float64Array(length));
    this.reaches = excitation.signals.map((signal) => excitation.reachOf(signal, equations.lever));

    const unit = (signal: number, order: number, read: () => Float64Array): Float64Array => {
      this.signals[order][signal] = 1;
      const change = this.difference(SMALL / this.reaches[signal], read);
      this.signals[order][signal] = 0;
      return change;
    };
    const moves = excitation.signals.map(
      ({ imposed }, k) => imposed && unit(k, 1, () => body.velocities.all.slice()),
    );
    excitation.signals.forEach((_, signal) => {
      for (const order of moves[signal] ? [0, 1, 2] : [0]) {
        const all = unit(signal, order, () => body.total.all.slice());
        const own = moves.map((move) => (move ? dot(move, all) : 0));
        this.patterns.push({
          signal,
          order,
          force: coordinates.reduce({ ...body.total, all }, vector()),
          own,
        });
      }
    });
    this.bias = coordinates.reduce(this.atRest().total, vector());
    this.K = body.tangent(STIFFNESS).symmetric;
    this.C = body.damped ? body.tangent(DAMPING).symmetric : undefined;
    this.M = body.tangent(MASS).symmetric;
  }

  /** f at a time that is reached by this step. The next call overwrites the array. */
  force(time: number, step: number, share?: number): Float64Array {
    const { signals, load, patterns } = this;
    const { excitation } = this.body;
    excitation.setTime(time, step, share);
    for (let order = 0; order < 3; order++) signals[order].set(excitation.state[order]);
    for (let k = 0; k < signals[0].length; k++) signals[0][k] -= excitation.signals[k].before;
    load.set(this.bias);
    for (let k = 0; k < patterns.length; k++)
      addScaled(load, signals[patterns[k].order][patterns[k].signal], patterns[k].force);
    this.step = step;
    return load;
  }

  /** Ends a step, once `displacement`, `velocity` and `acceleration` are those of this time. */
  settle(time: number, step: number): void {
    this.force(time, step);
    this.commit();
  }

  balance(trial: Trial, change: Float64Array): boolean {
    const { ofVelocity, ofAcceleration } = trial;
    if (this.matrix?.ofVelocity !== ofVelocity || this.matrix.ofAcceleration !== ofAcceleration) {
      this.matrix?.factor.release();
      const factor = this.atRest().factorise({ ofPose: 1, ofVelocity, ofAcceleration });
      this.matrix = { factor, ofVelocity, ofAcceleration };
    }
    const { factor } = this.matrix;
    const residual = this.unbalanced(this.force(trial.time, trial.step, trial.share), trial.velocity);
    addScaled(residual, -1, this.M.multiply(trial.acceleration, this.product));
    change.set(factor.solveSymmetric(residual));
    this.refuseMechanism(factor, residual, change);
    for (let k = 0; k < change.length; k++) {
      this.displacement[k] += change[k];
      this.velocity[k] = trial.velocity[k] + ofVelocity * change[k];
      this.acceleration[k] = trial.acceleration[k] + ofAcceleration * change[k];
    }
    this.commit();
    return true;
  }

  accelerate(time: number, step: number, change: Float64Array, solver: MassSolver): boolean {
    this.displacement.set(this.last.displacement);
    addScaled(this.displacement, 1, change);
    return solver(this.unbalanced(this.force(time, step), this.velocity), this.acceleration);
  }

  commit(): void {
    const { displacement, load, last, sums, product: drag } = this;
    if (this.C) this.C.multiply(this.velocity, drag);
    else drag.fill(0);
    for (let k = 0; k < load.length; k++) {
      const half = (displacement[k] - last.displacement[k]) / 2;
      sums.work += half * (load[k] + last.load[k]);
      sums.dissipated += half * (drag[k] + last.drag[k]);
    }
    const power = this.withSupports(1, this.velocity, this.signals[1]);
    sums.atSupports += (this.step * (power + last.power)) / 2;
    last.displacement.set(displacement);
    last.load.set(load);
    last.drag.set(drag);
    last.power = power;
  }

  open(): void {
    this.sums = { work: 0, dissipated: 0, atSupports: 0 };
    const { held, kinetic, strain } = this.contents();
    this.atStart = { held, whole: kinetic + strain, strain };
  }

  /** The balance is struck with the supports held and f as the load. Their own motion is then added to both sides. */
  energies(): Energies {
    const { sums, atStart } = this;
    const { held, kinetic, strain } = this.contents();
    const error = held - atStart.held + sums.dissipated - sums.work;
    const dissipated = sums.dissipated + sums.atSupports;
    const work = kinetic + strain - atStart.whole + dissipated - error;
    return { kinetic, strain: strain - atStart.strain, dissipated, work, error };
  }

  observe(read: () => Float64Array): Float64Array {
    const reach = this.reaches.reduce(
      (most, one, k) => Math.max(most, one * Math.abs(this.signals[0][k])),
      this.distortion(),
    );
    let base = this.bases.get(read);
    if (!base) this.bases.set(read, (base = (this.atRest(), read())));
    const values = this.difference(SMALL / reach, read);
    addScaled(values, 1, base);
    return values;
  }

  /** The most that the displacement turns or stretches anything. A rigid move counts little, as it stays linear. */
  private distortion(): number {
    const { equations, coordinates, structure } = this.body;
    const { pairs } = equations.unknowns;
    const { forces: moves, moments: spins } = coordinates.spread(this.displacement, packed(structure));
    let most = SMALL * equations.largest(this.displacement);
    for (let k = 0; k < spins.length; k++) most = Math.max(most, Math.abs(spins[k]));
    for (let pair = 0; pair < pairs.length; pair += 2) {
      for (let k = 0; k < 3; k++)
        most = Math.max(
          most,
          Math.abs(moves[3 * pairs[pair] + k] - moves[3 * pairs[pair + 1] + k]) / equations.lever,
        );
    }
    return most;
  }

  private contents(): { held: number; kinetic: number; strain: number } {
    const { displacement, velocity, signals } = this;
    const kinetic = dot(velocity, this.M.multiply(velocity, this.momentum)) / 2;
    const strain = dot(displacement, this.K.multiply(displacement, this.product)) / 2;
    if (strain < -0.1 * (kinetic + Math.abs(this.sums.work))) throw alreadyBuckled();
    return {
      held: kinetic + strain,
      kinetic: kinetic + this.withSupports(2, velocity, signals[1]) / 2,
      strain: strain + this.withSupports(0, displacement, signals[0]) / 2,
    };
  }

  /** What the supports' motion adds to xᵀ K x, xᵀ C x or xᵀ M x. */
  private withSupports(order: number, x: Float64Array, signals: Float64Array): number {
    const { excitation } = this.body;
    let sum = 0;
    for (let index = 0; excitation.drives && index < this.patterns.length; index++) {
      const { signal, force, own } = this.patterns[index];
      if (this.patterns[index].order !== order || !excitation.signals[signal].imposed) continue;
      sum -= 2 * signals[signal] * dot(force, x);
      for (let k = 0; k < own.length; k++) sum -= signals[signal] * signals[k] * own[k];
    }
    return sum;
  }

  private unbalanced(load: Float64Array, velocity: Float64Array): Float64Array {
    const { residual, product } = this;
    residual.set(load);
    addScaled(residual, -1, this.K.multiply(this.displacement, product));
    if (this.C) addScaled(residual, -1, this.C.multiply(velocity, product));
    return residual;
  }

  /** Where the stiffness that stands in for none does any of the work, nothing real does. */
  private refuseMechanism(
    { matrix, tangent }: Linearised,
    residual: Float64Array,
    change: Float64Array,
  ): void {
    const [stiffened, real] = [matrix.diagonal(), tangent.symmetric.diagonal()];
    const standIn = change.reduce((sum, value, k) => sum + (stiffened[k] - real[k]) * value * value, 0);
    if (!(standIn > 1e-6 * Math.abs(dot(residual, change)))) return;
    const { forces } = this.body.equations.unknowns.expand(change);
    throw new AnalysisFailure(
      `The structure is a mechanism without mass: ${describeMotion(this.body.assembly, forces)}, or turns, with nothing to resist it.`,
    );
  }

  /** Puts the body in the present state times a factor. */
  private strike(factor: number): Body {
    const { body, signals } = this;
    const { excitation } = body;
    excitation.state.forEach((values, order) =>
      excitation.signals.forEach(
        ({ before }, k) => (values[k] = (order ? 0 : before) + factor * signals[order][k]),
      ),
    );
    excitation.apply();
    const [change, velocity, acceleration] = [this.displacement, this.velocity, this.acceleration].map(
      (values) => (factor === 0 ? this.none : values.map((value) => factor * value)),
    );
    body.place(change);
    body.setRates(velocity, acceleration);
    body.evaluate();
    return body;
  }

  /** Puts the body in its state before the start, which all matrices belong to. */
  atRest(): Body {
    return this.strike(0);
  }

  /** The first-order change of a reading from rest to the present state. Leaves the body in its pose of rest. */
  difference(wanted: number, read: () => Float64Array): Float64Array {
    const factor = Math.min(wanted, MOST_MAGNIFIED);
    const [ahead, behind] = [factor, -factor].map((signed) => (this.strike(signed), read()));
    strikePose(this.body.structure, this.body.committed);
    this.body.coordinates.renew();
    for (let k = 0; k < ahead.length; k++) ahead[k] = (ahead[k] - behind[k]) / (2 * factor);
    return ahead;
  }
}
