/**
 * A row of curved elements on a rigid hub (Pan and Liu, 2011), with u, v and φ in the frame of the hub.
 * A point at r has the acceleration r̈ + 2ω J ṙ + ω̇ J r − ω² r,
 * where J turns by a right angle. The unknowns are those of the nodes beyond the root, and last the hub's angle.
 */
import { ArcElements, type Place } from '../../elements/arc/strains.ts';
import { BlockPattern, SymmetricMatrix, type Operator } from '../../linalg/index.ts';
import { addScaled, dot } from '../../linalg/vectors.ts';
import { factoriseUnpivoted } from '../../numerics/unpivotedBand.ts';
import { atRest, type Blend, type Motion, type Residuals } from '../../numerics/trapezoidal.ts';

export interface Arc {
  radius: number;
  angle: number;
  EA: number;
  EI: number;
  GA: number;
  /** ρA and ρI. */
  mass: number;
  rotary: number;
  hubRadius: number;
  hubInertia: number;
  locked: boolean;
  gravity: number;
  torqueAt(time: number): number;
  nonlinear: boolean;
  elements: number;
  /** Gauss points of the stiffness. */
  points: number;
}

/** An element's unknowns lie this far from the diagonal. */
const REACH = 11;

/** The matrix of the nodes' unknowns by its band, with the column, row and corner of the hub. */
interface Bordered {
  band: Float64Array;
  column: Float64Array;
  row: Float64Array;
  corner: number;
}

const inBand = (i: number, j: number): number => i * 2 * REACH + j + REACH;

export class CurvedBeam extends ArcElements implements Residuals {
  readonly arc: Arc;
  readonly scales: Float64Array;
  /** The index of the hub's angle, and so the number of the other unknowns. */
  readonly hub: number;
  /** Kinetic, strain and of gravity, and the angular momentum about the axis, at the last `residual`. */
  readonly totals = { kinetic: 0, strain: 0, potential: 0, momentum: 0 };
  private readonly ofMass: Place[];
  private readonly ofStiffness: Place[];

  constructor(arc: Arc) {
    const { radius, angle, elements, EA, GA, EI, nonlinear } = arc;
    super({ length: (radius * angle) / elements, curvature: 1 / radius, stiffness: [EA, GA, EI], nonlinear });
    [this.arc, this.hub] = [arc, 9 * arc.elements];
    this.scales = new Float64Array(this.hub + 1).map((_, k) =>
      k % 3 === 2 || k === this.hub ? 1 : arc.radius * arc.angle,
    );
    [this.ofMass, this.ofStiffness] = [this.gaussPlaces(4), this.gaussPlaces(arc.points)];
  }

  /** The arc's angle at a place, and the way there from the axis: along the tangent, and along the normal. */
  private positionOf(q: Float64Array, element: number, { t, values }: Place): [number, number, number] {
    const { radius, angle, elements, hubRadius } = this.arc;
    const psi = (angle * (element + t)) / elements;
    const sin = Math.sin(psi);
    const rise = 2 * Math.sin(psi / 2) ** 2;
    return [
      psi,
      hubRadius * (1 - rise) + radius * sin + this.field(q, element, values, 0),
      -hubRadius * sin - radius * rise + this.field(q, element, values, 1),
    ];
  }

  /** X and Z of a place, and the angle of its section. */
  pointOf(q: Float64Array, element: number, place: Place): [number, number, number] {
    const [psi, along, across] = this.positionOf(q, element, place);
    const turned = psi + q[this.hub];
    const [cos, sin] = [Math.cos(turned), Math.sin(turned)];
    return [
      along * cos - across * sin,
      along * sin + across * cos,
      turned + this.field(q, element, place.values, 2),
    ];
  }

  residual(motion: Motion, matrix?: Bordered, blend: Blend = [0, 0, 0]): Float64Array {
    const { arc, hub, totals } = this;
    const R = new Float64Array(hub + 1);
    const omega = motion.velocity[hub];
    const addEntry =
      matrix && ((i: number, j: number, value: number) => (matrix.band[inBand(i, j)] += blend[0] * value));
    R[hub] = arc.hubInertia * motion.acceleration[hub] - arc.torqueAt(motion.time);
    totals.momentum = arc.hubInertia * omega;
    [totals.kinetic, totals.strain, totals.potential] = [(totals.momentum * omega) / 2, 0, 0];
    for (let element = 0; element < arc.elements; element++) {
      for (const place of this.ofStiffness) {
        const forces = this.forcesOf(motion.q, element, place);
        totals.strain += this.energyOf(forces, place);
        this.addForces(motion.q, element, place, forces, R, addEntry);
      }
      for (const place of this.ofMass) this.addInertial(motion, element, place, R, matrix, blend);
    }
    if (arc.locked) R[hub] = 0;
    return R;
  }

  inverse(motion: Motion, blend: Blend): Operator {
    const { hub, arc } = this;
    const { band, column, row, corner } = this.matrixOf(motion, blend);
    const solve = factoriseUnpivoted(
      hub,
      REACH,
      (i, j) => band[inBand(i, j)],
      () => {},
    );
    const swing = solve(column);
    const pivot = corner - dot(row, swing);
    return (b) => {
      const [x, moves] = [new Float64Array(hub + 1), solve(b.subarray(0, hub))];
      x[hub] = arc.locked ? 0 : (b[hub] - dot(row, moves)) / pivot;
      addScaled(moves, -x[hub], swing);
      x.set(moves);
      return x;
    };
  }

  /** The stiffness and the mass at rest, with the hub locked. */
  matricesAtRest(): SymmetricMatrix[] {
    const nodes = this.hub / 3;
    const pairs = Array.from({ length: nodes }, (_, a) =>
      [1, 2, 3].flatMap((gap) => (a + gap < nodes ? [a, a + gap] : [])),
    );
    const pattern = new BlockPattern(new Int32Array(nodes).fill(3), pairs.flat());
    return [[1, 0, 0] as const, [0, 0, 1] as const].map((blend) => {
      const { band } = this.matrixOf(atRest(this.hub + 1), blend);
      const matrix = new SymmetricMatrix(pattern);
      for (let i = 0; i < this.hub; i++) {
        matrix.add([i], [band[inBand(i, i)]]);
        for (let j = Math.max(0, i - REACH); j < i; j++) {
          const entry = band[inBand(i, j)];
          if (entry !== 0) matrix.add([i, j], [0, entry, entry, 0]);
        }
      }
      return matrix;
    });
  }

  private matrixOf(motion: Motion, blend: Blend): Bordered {
    const { hub } = this;
    const [band, column, row] = [inBand(hub, hub), hub, hub].map((size) => new Float64Array(size));
    const matrix = { band, column, row, corner: blend[2] * this.arc.hubInertia };
    this.residual(motion, matrix, blend);
    return matrix;
  }

  // prettier-ignore
  private addInertial({ q, velocity, acceleration }: Motion, element: number, place: Place, R: Float64Array, matrix: Bordered | undefined, [ofPose, ofVelocity, ofAcceleration]: Blend): void {
    const { arc, hub, totals } = this;
    const { values, length } = place;
    const m = arc.mass * length, I = arc.rotary * length, omega = velocity[hub], alpha = acceleration[hub];
    const [psi, x, y] = this.positionOf(q, element, place);
    const dx = this.field(velocity, element, values, 0), dy = this.field(velocity, element, values, 1);
    // Gravity, as an acceleration upwards.
    const gx = arc.gravity * Math.sin(psi + q[hub]), gy = arc.gravity * Math.cos(psi + q[hub]);
    const ax = this.field(acceleration, element, values, 0) - 2 * omega * dy - alpha * y - omega * omega * x + gx;
    const ay = this.field(acceleration, element, values, 1) + 2 * omega * dx + alpha * x - omega * omega * y + gy;
    const turning = I * (this.field(acceleration, element, values, 2) + alpha);
    const vx = dx - omega * y, vy = dy + omega * x, spin = this.field(velocity, element, values, 2) + omega;
    totals.kinetic += (m * (vx * vx + vy * vy) + I * spin * spin) / 2;
    totals.potential += m * (gx * x + gy * y);
    totals.momentum += m * (x * vy - y * vx) + I * spin;
    R[hub] += m * (x * ay - y * ax) + turning;
    // How the acceleration changes with the hub's angle, and with a move: `direct` along it, and `skew` across.
    const hx = -ofAcceleration * y - 2 * ofVelocity * (dy + omega * x) + ofPose * gy;
    const hy = ofAcceleration * x + 2 * ofVelocity * (dx - omega * y) - ofPose * gx;
    const direct = ofAcceleration - ofPose * omega * omega, skew = 2 * ofVelocity * omega + ofPose * alpha;
    if (matrix) matrix.corner += m * (x * hy - y * hx) + I * ofAcceleration;
    for (let from = element === 0 ? 1 : 0, a = from; a < 4; a++) {
      const i = 9 * element + 3 * a - 3, share = values[a];
      R[i] += share * m * ax;
      R[i + 1] += share * m * ay;
      R[i + 2] += share * turning;
      if (!matrix) continue;
      const { band, column, row } = matrix;
      column[i] += share * m * hx;
      column[i + 1] += share * m * hy;
      row[i] += share * m * (x * skew - y * direct + ofPose * ay);
      row[i + 1] += share * m * (x * direct + y * skew - ofPose * ax);
      row[i + 2] = column[i + 2] += share * I * ofAcceleration;
      for (let b = from; b < 4; b++) {
        const j = 9 * element + 3 * b - 3, both = share * values[b];
        band[inBand(i, j)] += both * m * direct;
        band[inBand(i + 1, j + 1)] += both * m * direct;
        band[inBand(i, j + 1)] -= both * m * skew;
        band[inBand(i + 1, j)] += both * m * skew;
        band[inBand(i + 2, j + 2)] += both * I * ofAcceleration;
      }
    }
  }
}
