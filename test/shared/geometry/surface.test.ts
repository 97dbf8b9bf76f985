import { describe, expect, it } from 'vitest';
import { closestPoint, surfaceOf } from '../../../src-shared/geometry/surface.ts';
import { surfaceMesh } from '../../../src-shared/geometry/surfaceMesh.ts';
import { cross, length, subtract, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { dome } from '../../../src-main/verification/gridshell/models.ts';
import { sphereMesh } from '../../engine/gridshell/shapes.ts';

const shellOn = (surface) => resolveModel(dome({ surface })).gridShells[0];

/** Each face on its own vertices, and every other one wound backwards. */
function soup({ vertices, faces }) {
  return {
    type: 'mesh',
    vertices: faces.flatMap((face) => face.map((corner) => vertices[corner])),
    faces: faces.map((_, k) => (k % 2 ? [3 * k, 3 * k + 1, 3 * k + 2] : [3 * k + 2, 3 * k + 1, 3 * k])),
  };
}

describe.each([
  ['a sphere', { type: 'sphere', radius: 11 }, 1e-9],
  ['a height formula', { type: 'height', z: 'sqrt(121 - x^2 - y^2)' }, 1e-6],
  ['an implicit formula', { type: 'implicit', f: '121 - x^2 - y^2 - z^2' }, 1e-6],
  ['a fine mesh', sphereMesh(30), 1e-3],
  ['a mesh of loose faces', soup(sphereMesh(30)), 1e-3],
  // Its flat faces lie up to 180 mm inside the sphere.
  ['a coarse mesh', sphereMesh(6), 0.02],
])('the sphere of radius 11 as %s', (_, definition, tolerance) => {
  const shell = shellOn(definition);
  const surface = surfaceOf(shell, {});

  it('has its top at √(R² − r²)', () => {
    expect(Math.abs(surface.topOver(3, -4) - Math.sqrt(96))).toBeLessThan(tolerance);
    expect(surface.topOver(12, 0)).toBeUndefined();
  });

  it('has the closest point on the ray from its centre', () => {
    const from = [3.2, 4.8, 9.6];
    const { point } = closestPoint(surface, from, [0, 0, 1]);
    expect(Math.abs(length(point) - 11)).toBeLessThan(tolerance);
    expect(length(cross(point, from)) / 121).toBeLessThan(tolerance);
  });

  it('is drawn with the area of its cap, 2πRh', () => {
    const { positions, triangles } = surfaceMesh(shell, {});
    let area = 0;
    for (let k = 0; k < triangles.length; k += 3) {
      const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(positions, triangles[k + corner]));
      area += length(cross(subtract(b, a), subtract(c, a))) / 2;
    }
    expect(Math.abs(area / (2 * Math.PI * 11 * (11 - 4.582)) - 1)).toBeLessThan(0.03);
  });
});

it('finds the highest root of an implicit formula, and passes over a pole', () => {
  const surface = surfaceOf(shellOn({ type: 'implicit', f: '(z - 1)*(z - 3)/(z - 7.001)' }), {});
  expect(surface.topOver(0, 0)).toBeCloseTo(3, 9);
});
