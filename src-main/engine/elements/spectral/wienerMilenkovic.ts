/** Rotations as Wiener–Milenković parameters c = 4 tan(φ/4) n, which are regular up to a whole turn. */
import type { Axes } from '../../../../src-shared/geometry/memberAxes.ts';
import { add, addScaled, dot, length, scale, type Vector } from '../../../../src-shared/geometry/vector.ts';
import { rotationFrom } from '../../structure/rotation.ts';

/**
 * The rotation of each triad from the first. The paper rescales a rotation beyond π, which would tear the field
 * between two nodes; here each is taken the way round that lies nearer to the one before.
 */
export function relativeParameters(triads: readonly Axes[]): Vector[] {
  let [cosine, sine]: [number, Vector] = [1, [0, 0, 0]];
  return triads.map((triad) => {
    const rotation = rotationFrom(triads[0], triad);
    const angle = length(rotation);
    const half = scale(rotation, angle > 0 ? Math.sin(angle / 2) / angle : 0.5);
    const sign = cosine * Math.cos(angle / 2) + dot(sine, half) < 0 ? -1 : 1;
    [cosine, sine] = [sign * Math.cos(angle / 2), scale(half, sign)];
    return scale(sine, 4 / (1 + cosine));
  });
}

const scalarOf = (c: Vector): number => 2 - dot(c, c) / 8;

/** own · v + across · c × v + along · c, which is the form of every map below. */
const blend = (c: Vector, v: Vector, own: number, across: number, along: number): Vector => [
  own * v[0] + across * (c[1] * v[2] - c[2] * v[1]) + along * c[0],
  own * v[1] + across * (c[2] * v[0] - c[0] * v[2]) + along * c[1],
  own * v[2] + across * (c[0] * v[1] - c[1] * v[0]) + along * c[2],
];

export function rotate(c: Vector, v: Vector): Vector {
  const c0 = scalarOf(c);
  const factor = 2 / (4 - c0) ** 2;
  return blend(c, v, 1 - factor * dot(c, c), factor * c0, factor * dot(c, v));
}

/** H(−c) is the transpose of H(c). */
export const opposite = (c: Vector): Vector => scale(c, -1);

/** H(c) v: the spin that goes with a change v of the parameters. */
export function spinOf(c: Vector, v: Vector): Vector {
  const c0 = scalarOf(c);
  const factor = 2 / (4 - c0) ** 2;
  return blend(c, v, factor * c0, factor, (factor * dot(c, v)) / 4);
}

/** H(c)⁻¹ w. H is a multiple of a rotation, so its inverse is a multiple of its transpose. */
export const changeOf = (c: Vector, w: Vector): Vector => blend(c, w, scalarOf(c) / 2, -1 / 2, dot(c, w) / 8);

/** The derivative of H(c) v, where c changes at `rate`. */
export function spinRateOf(c: Vector, rate: Vector, v: Vector): Vector {
  const c0 = scalarOf(c);
  const factor = 2 / (4 - c0) ** 2;
  const growth = dot(c, rate) / 4;
  const fading = (-2 * factor * growth) / (4 - c0);
  return add(
    blend(rate, v, -factor * growth, factor, (factor * dot(c, v)) / 4),
    blend(c, v, fading * c0, fading, (factor * dot(rate, v) + fading * dot(c, v)) / 4),
  );
}

/** The second derivative of H(c) v, where c changes along a and along b. */
export function spinCurvatureOf(c: Vector, a: Vector, b: Vector, v: Vector): Vector {
  const rest = 4 - scalarOf(c);
  const [alongA, alongB, across] = [dot(c, a) / (2 * rest), dot(c, b) / (2 * rest), dot(a, b) / 4];
  const inner = addScaled(addScaled(scale(v, -across), a, dot(b, v) / 4), b, dot(a, v) / 4);
  const own = addScaled(
    scale(inner, 2 / rest ** 2),
    spinOf(c, v),
    -(alongA * alongB) / 2 - (2 * across) / rest,
  );
  return addScaled(addScaled(own, spinRateOf(c, b, v), -alongA), spinRateOf(c, a, v), -alongB);
}
