/**
 * Reference surfaces as implicit functions, f = 0 (D'Amico, Kermani and Zhang 2014, Eqs. 51 to 54).
 * A surface has no outside of its own: callers orient its normals by continuity.
 */
import { narrowed } from '../bisection.ts';
import { compileFormula, type Formula } from '../formula/formula.ts';
import type { GridShell } from '../model/gridShell.ts';
import type { Surface } from './implicitSurface.ts';
import { meshSurface } from './meshSurface.ts';
import { addScaled, distance, dot, scale, subtract, type Vector } from './vector.ts';

export interface SurfacePoint {
  point: Vector;
  normal: Vector;
}

/** Scales a gradient to unit length, and returns `value` over its length. */
function normalised(value: number, gradient: Float64Array): number {
  const inverse =
    1 / Math.sqrt(gradient[0] * gradient[0] + gradient[1] * gradient[1] + gradient[2] * gradient[2]);
  gradient[0] *= inverse;
  gradient[1] *= inverse;
  gradient[2] *= inverse;
  return inverse > 0 ? value * inverse : NaN;
}

function ellipsoid([cx, cy, cz]: Vector, [a, b, c]: Vector): Surface {
  return {
    offset(x, y, z, normal) {
      const u = (x - cx) / a;
      const v = (y - cy) / b;
      const w = (z - cz) / c;
      const radius = Math.sqrt(u * u + v * v + w * w);
      normal[0] = u / a;
      normal[1] = v / b;
      normal[2] = w / c;
      return normalised((radius - 1) * radius, normal);
    },
    topOver(x, y) {
      const rest = 1 - ((x - cx) / a) ** 2 - ((y - cy) / b) ** 2;
      return rest > 0 ? cz + c * Math.sqrt(rest) : undefined;
    },
  };
}

function heightField(height: Formula): Surface {
  const point = new Float64Array(2);
  return {
    offset(x, y, z, normal) {
      point[0] = x;
      point[1] = y;
      const value = z - height.valueAndGradient(point, normal);
      normal[0] = -normal[0];
      normal[1] = -normal[1];
      normal[2] = 1;
      return normalised(value, normal);
    },
    topOver(x, y) {
      const z = height.value([x, y]);
      return Number.isFinite(z) ? z : undefined;
    },
  };
}

/** Scans down from 10 km, in steps of 1 cm near zero that grow to 0.2 % of the height, and bisects. */
function highestRoot(f: (z: number) => number): number | undefined {
  const heightAt = (step: number): number => 5 * Math.sinh(0.002 * step);
  for (let step = 4150; step > -4150; step--) {
    const [upper, lower] = [heightAt(step), heightAt(step - 1)];
    const [above, below] = [f(upper), f(lower)];
    if (!(Math.sign(above) * Math.sign(below) <= 0) || above === below) continue;
    const [, root] = narrowed((z) => Math.sign(f(z)) === Math.sign(above), upper, lower, 60);
    // A pole changes sign too, but there the function grows.
    if (Math.abs(f(root)) <= Math.max(Math.abs(above), Math.abs(below))) return root;
  }
  return undefined;
}

function implicit(f: Formula): Surface {
  const point = new Float64Array(3);
  return {
    offset(x, y, z, normal) {
      point[0] = x;
      point[1] = y;
      point[2] = z;
      return normalised(f.valueAndGradient(point, normal), normal);
    },
    topOver: (x, y) => highestRoot((z) => f.value([x, y, z])),
  };
}

export function surfaceOf(
  { surface, spacing }: Pick<GridShell, 'surface' | 'spacing'>,
  parameters: Readonly<Record<string, number>>,
): Surface {
  switch (surface.type) {
    case 'sphere':
      return ellipsoid(surface.centre, [surface.radius, surface.radius, surface.radius]);
    case 'ellipsoid':
      return ellipsoid(surface.centre, surface.radii);
    case 'height':
      return heightField(compileFormula(surface.z, ['x', 'y'], parameters));
    case 'implicit':
      return implicit(compileFormula(surface.f, ['x', 'y', 'z'], parameters));
    case 'mesh':
      return meshSurface(surface.vertices, surface.faces, spacing);
  }
}

const gradient = new Float64Array(3);

/** Follows the gradient to the surface, and turns the normal to the side of `side`. Nothing if it is not reached. */
export function project(surface: Surface, from: Vector, side: Vector): SurfacePoint | undefined {
  const tolerance = 1e-11 * (1 + Math.abs(from[0]) + Math.abs(from[1]) + Math.abs(from[2]));
  let point = from;
  for (let step = 0; step < 50; step++) {
    const offset = surface.offset(point[0], point[1], point[2], gradient);
    if (!Number.isFinite(offset)) return undefined;
    const normal: Vector = [gradient[0], gradient[1], gradient[2]];
    point = addScaled(point, normal, -offset);
    if (Math.abs(offset) < tolerance)
      return { point, normal: dot(normal, side) < 0 ? scale(normal, -1) : normal };
  }
  return undefined;
}

/** The foot of the perpendicular from a point near the surface. */
export function closestPoint(surface: Surface, from: Vector, side: Vector): SurfacePoint | undefined {
  let foot = project(surface, from, side);
  for (let step = 0; foot && step < 20; step++) {
    const height = dot(subtract(from, foot.point), foot.normal);
    const next = project(surface, addScaled(from, foot.normal, -height), foot.normal);
    if (!next || distance(next.point, foot.point) <= 1e-9 + 1e-6 * Math.abs(height)) return next ?? foot;
    foot = next;
  }
  return foot;
}
