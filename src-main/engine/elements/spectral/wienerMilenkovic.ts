/** Rotations as Wiener–Milenković parameters c = 4 tan(φ/4) n, which are regular up to a whole turn. */
import type { Axes } from '../../../../src-shared/geometry/memberAxes.ts';
import { addScaled, cross, dot, length, scale, type Vector } from '../../../../src-shared/geometry/vector.ts';
import { rotationFrom } from '../../numerics/turns.ts';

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

export function rotate(c: Vector, v: Vector): Vector {
  const c0 = scalarOf(c);
  const across = cross(c, v);
  return addScaled(v, addScaled(cross(c, across), across, c0), 2 / (4 - c0) ** 2);
}

/** H(c) v: the spin that goes with a change v of the parameters. */
export function spinOf(c: Vector, v: Vector): Vector {
  const c0 = scalarOf(c);
  return scale(addScaled(addScaled(cross(c, v), v, c0), c, dot(c, v) / 4), 2 / (4 - c0) ** 2);
}

/** H(c)⁻¹ w. H is a multiple of a rotation, so its inverse is a multiple of its transpose H(−c). */
export const changeOf = (c: Vector, w: Vector): Vector =>
  scale(spinOf(scale(c, -1), w), (4 - scalarOf(c)) ** 2 / 4);

/** H′ v, where the parameters change at `rate`. */
export function spinRateOf(c: Vector, rate: Vector, v: Vector): Vector {
  const [rest, growth] = [4 - scalarOf(c), dot(c, rate) / 4];
  const inner = addScaled(
    addScaled(addScaled(cross(rate, v), v, -growth), rate, dot(c, v) / 4),
    c,
    dot(rate, v) / 4,
  );
  return addScaled(scale(inner, 2 / rest ** 2), spinOf(c, v), (-2 * growth) / rest);
}
