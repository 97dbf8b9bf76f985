/** The distance of a point from a rigid surface, with its gradient and its Hessian. */
import type { Solid } from '../../../../src-shared/geometry/contactSurface.ts';
import { addScaled, dot, scale, subtract, type Vector } from '../../../../src-shared/geometry/vector.ts';
import { GLOBAL_AXES } from '../../../../src-shared/model/placement.ts';
import type { Contact } from '../../../../src-shared/model/contact.ts';

export interface Nearest {
  /** Infinite where the surface is not defined. */
  distance: number;
  normal: Vector;
}

/** Beyond this many radii, the first estimate of a distance serves. */
const FAR = 5;
const DIFFERENCE = 1e-6;
const FLAT: Vector[] = [0, 1, 2].map(() => [0, 0, 0]);

const gradient = new Float64Array(3);

export class Obstacle {
  private readonly solid: Solid;
  private readonly type: Contact['surface']['type'];

  constructor(solid: Solid, type: Contact['surface']['type']) {
    [this.solid, this.type] = [solid, type];
  }

  nearest(point: Vector, radius: number): Nearest {
    let distance = this.solid.offset(point[0], point[1], point[2], gradient);
    if (!Number.isFinite(distance)) return { distance: Infinity, normal: GLOBAL_AXES[2] };
    let normal: Vector = [gradient[0], gradient[1], gradient[2]];
    const exact = this.type === 'plane' || this.type === 'sphere' || Math.abs(distance) > FAR * radius;
    for (let round = 0; !exact && round < 30; round++) {
      const foot = addScaled(point, normal, -distance);
      const offset = this.solid.offset(foot[0], foot[1], foot[2], gradient);
      if (!Number.isFinite(offset)) break;
      const next: Vector = [gradient[0], gradient[1], gradient[2]];
      const turn = subtract(next, normal);
      [distance, normal] = [offset + distance * dot(normal, next), next];
      if (dot(turn, turn) < 1e-26) break;
    }
    return { distance, normal };
  }

  /** The change of the normal with each coordinate. */
  hessian(point: Vector, radius: number): Vector[] {
    if (this.type === 'plane') return FLAT;
    return GLOBAL_AXES.map((axis) => {
      const [ahead, behind] = [1, -1].map((sign) =>
        this.nearest(addScaled(point, axis, sign * DIFFERENCE), radius),
      );
      return ahead.distance + behind.distance < Infinity
        ? scale(subtract(ahead.normal, behind.normal), 0.5 / DIFFERENCE)
        : FLAT[0];
    });
  }
}
