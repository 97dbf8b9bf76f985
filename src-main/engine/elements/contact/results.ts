/** What is read off contact: at the points of a piece, along the members, in all, and over time. */
import { addScaled, dot, scale, vectorAt, type Vector } from '../../../../src-shared/geometry/vector.ts';
import type { Contact } from '../../../../src-shared/model/contact.ts';
import type { ContactResult } from '../../../../src-shared/results/creepAndContact.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import type { Assembly } from '../../structure/assembly.ts';
import type { OnRod } from '../../structure/groups.ts';
import type { Gauge } from '../../structure/inTime.ts';
import { axesAt, frameOf, type Structure } from '../../structure/structure.ts';
import type { Obstacle } from './gap.ts';
import { NONE, pressureAt, type Pressure } from './laws.ts';
import {
  bendingStiffnessOf,
  OPEN,
  PLACES,
  shapesAt,
  SLIP,
  spread,
  STICK,
  vectorsOf,
  weighted,
  WEIGHTS,
  type Piece,
  type Point,
  type Touched,
} from './pieces.ts';

/** A point in the present pose. `weight` is the length that it stands for. */
export interface Probe extends Pressure {
  shapes: number[];
  weight: number;
  at: Vector;
  gap: number;
  normal: Vector;
}

export function probesOn(
  contact: Contact,
  obstacle: Obstacle,
  piece: Piece,
  vectors: readonly Vector[],
): Probe[] {
  return PLACES.map((place, k) => {
    const shapes = shapesAt(piece, place);
    const at = weighted(shapes, vectors);
    const { distance, normal } = obstacle.nearest(at, piece.radius);
    const gap = distance - piece.radius;
    const { pressure, slope, energy } = pressureAt(contact, piece.radius, gap);
    return { shapes, weight: piece.length * WEIGHTS[k], at, gap, normal, pressure, slope, energy };
  });
}

/** Half its radius, or else a millimetre. */
export const deepestOf = ({ radius }: Piece): number => Math.max(radius / 2, 1e-3);

export const sinksTooFar = (piece: Piece, gap: number): boolean => -gap > deepestOf(piece);

export const tooDeep = ({ id }: Contact): string =>
  `A member sinks into "${id}" by more than half its radius. Raise the stiffness of that surface, or divide the members further.`;

/** Whether a section that is not round lies on its side, so that half its depth is not the distance to its skin. */
export function liesAskew(structure: Structure, { ends, rod, points }: Piece): boolean {
  const [x, y] = axesAt(structure.frames, frameOf(structure, ends[0]));
  return (
    rod !== undefined &&
    points.some(
      ({ state, normal }) =>
        state !== OPEN && Math.abs(dot(y, normal)) > 0.5 && Math.abs(dot(x, normal)) < 0.5,
    )
  );
}

/** The β h up to which a cubic, and a straight piece, follow a beam on springs to about 1 %. β⁴ = k / 4 EI. */
const [FINE_CUBIC, FINE_STRAIGHT] = [1, 0.25];
/** A piece counts where its pressure varies by this share of the greatest on the surface. */
const UNEVEN = 0.2;

/** For each part, how many times shorter its pieces would have to be to follow the pressure. */
export function coarsenessOn(
  assembly: Assembly,
  { stiffness }: Contact,
  pieces: readonly Piece[][],
): number[] {
  const { greatestPressure } = totalsOf(pieces.flat());
  const isUneven = ({ points }: Piece): boolean => {
    const pressures = points.map(({ pressure }) => pressure);
    return Math.max(...pressures) - Math.min(...pressures) > UNEVEN * greatestPressure;
  };
  return pieces.map((own, part) => {
    const [piece, EI] = [own.find(isUneven), bendingStiffnessOf(assembly, part)];
    if (!piece || !EI) return 0;
    return (
      (piece.length * (stiffness / (4 * EI)) ** 0.25) / (piece.rod === undefined ? FINE_STRAIGHT : FINE_CUBIC)
    );
  });
}

const RULE = gaussLegendre(3);

/** The load on a rod is the cubic through these forces at its points. */
export function loadsOn(piece: Piece, vectors: readonly Vector[], forces: readonly Vector[]): OnRod {
  const ends = new Float64Array(12);
  PLACES.forEach((place, k) =>
    spread(shapesAt(piece, place), vectors, forces[k], piece.length * WEIGHTS[k], ends),
  );
  const forceAt = (t: number): Vector =>
    weighted(
      PLACES.map((own) =>
        PLACES.reduce(
          (product, other) => (other === own ? product : (product * (t - other)) / (own - other)),
          1,
        ),
      ),
      forces,
    );
  return {
    ends,
    upTo: (t) =>
      Array.from(RULE.points, (point, k) => {
        const at = (t * (1 + point)) / 2;
        return {
          at,
          force: scale(forceAt(at), (piece.length * t * RULE.weights[k]) / 2),
          moment: NONE,
          follows: false,
        };
      }),
  };
}

/** The pieces with their points as statics has them, without damping or friction. */
export const atRest = (structure: Structure, { contact, pieces }: Touched, obstacle: Obstacle): Piece[][] =>
  pieces.map((own) =>
    own.map((piece) => ({
      ...piece,
      points: probesOn(contact, obstacle, piece, vectorsOf(structure, piece)).map(
        ({ at, pressure, normal }): Point => ({
          at,
          state: pressure > 0 ? SLIP : OPEN,
          held: NONE,
          pressure,
          normal,
          friction: NONE,
          slid: 0,
        }),
      ),
    })),
  );

export function totalsOf(pieces: readonly Piece[]): ContactResult {
  let [force, friction, greatestPressure] = [NONE, NONE, 0];
  const lengths = [0, 0, 0];
  for (const { length, points } of pieces) {
    points.forEach((point, k) => {
      const weight = length * WEIGHTS[k];
      friction = addScaled(friction, point.friction, weight);
      force = addScaled(force, addScaled(point.friction, point.normal, point.pressure), weight);
      greatestPressure = Math.max(greatestPressure, point.pressure);
      lengths[point.state] += weight;
    });
  }
  return {
    force: [...force],
    friction: [...friction],
    greatestPressure,
    stickingLength: lengths[STICK],
    slippingLength: lengths[SLIP],
  };
}

export function gaugesOf({ contact: { id }, pieces }: Touched): Gauge[] {
  const all = pieces.flat();
  return [
    {
      title: 'Contact force over time',
      axis: ['Force', 'force'],
      labels: ['Fx', 'Fy', 'Fz', 'friction'].map((name) => `${id}, ${name}`),
      read() {
        const { force, friction } = totalsOf(all);
        return Float64Array.of(...force, Math.hypot(...vectorAt(friction, 0)));
      },
    },
    {
      title: 'Slip over time',
      axis: ['Greatest slip', 'displacement'],
      labels: [id],
      read: () =>
        Float64Array.of(
          all.reduce((most, { points }) => Math.max(most, ...points.map(({ slid }) => slid)), 0),
        ),
    },
  ];
}
