/** The shape of a contact surface: as a function that is positive on the side of the members, and as triangles to draw. */
import type { Contact } from '../model/contact.ts';
import type { Plane } from '../model/gridShell.ts';
import type { Model } from '../model/model.ts';
import type { Surface } from './implicitSurface.ts';
import { memberAxes } from './memberAxes.ts';
import { surfaceOf } from './surface.ts';
import { surfaceMesh, type TriangleMesh } from './surfaceMesh.ts';
import { add, addScaled, distance, dot, normalPart, scale, subtract, unit, type Vector } from './vector.ts';

export type Solid = Pick<Surface, 'offset'>;

/** A mesh is smoothed as that of a grid shell with this spacing is. */
const DETAIL = 0.1;
/** A surface without edges is drawn this share of the model's size beyond it. */
const MARGIN = 0.3;

export function solidOf({ surface, flipped }: Contact, parameters: Model['parameters']): Solid {
  const plane = ({ point, normal }: Plane): Solid => {
    const n = unit(normal);
    return {
      offset(x, y, z, out) {
        out.set(n);
        return (x - point[0]) * n[0] + (y - point[1]) * n[1] + (z - point[2]) * n[2];
      },
    };
  };
  const solid =
    surface.type === 'plane' ? plane(surface) : surfaceOf({ surface, spacing: DETAIL }, parameters);
  if (!flipped) return solid;
  return {
    offset(x, y, z, normal) {
      const offset = solid.offset(x, y, z, normal);
      for (let k = 0; k < 3; k++) normal[k] = -normal[k];
      return -offset;
    },
  };
}

type Surroundings = Pick<Model, 'nodes' | 'gridShells' | 'parameters'>;

/** The middle and half the size of the nodes and the planes that cut the shells. */
function boundsOf({ nodes, gridShells }: Surroundings): { middle: Vector; reach: number } {
  const points = [
    ...nodes.map(({ at }) => at),
    ...gridShells.flatMap(({ region }) => region.map(({ point }) => point)),
  ];
  const [low, high] = [Math.min, Math.max].map((pick) =>
    points.reduce<Vector>(
      (a, b) => [pick(a[0], b[0]), pick(a[1], b[1]), pick(a[2], b[2])],
      points[0] ?? [0, 0, 0],
    ),
  );
  return { middle: scale(add(low, high), 0.5), reach: (0.5 + MARGIN) * (distance(low, high) || 10) };
}

/** What has no edges of its own is cut off around the model. */
export function contactMesh({ surface }: Contact, model: Surroundings): TriangleMesh {
  const { middle, reach } = boundsOf(model);
  if (surface.type === 'plane') {
    const centre = add(surface.point, normalPart(subtract(middle, surface.point), unit(surface.normal)));
    const [, u, v] = memberAxes([0, 0, 0], surface.normal);
    const corners = [-1, 1].flatMap((a) =>
      [-1, 1].flatMap((b) => addScaled(addScaled(centre, u, a * reach), v, b * reach)),
    );
    return { positions: Float32Array.from(corners), triangles: Uint32Array.of(0, 2, 3, 0, 3, 1) };
  }
  const sides = [-1, 1].flatMap((sign): Plane['normal'][] => [
    [sign, 0, 0],
    [0, sign, 0],
    [0, 0, sign],
  ]);
  const open = surface.type === 'height' || surface.type === 'implicit';
  const region = sides.map((normal): Plane => ({
    normal,
    point: [...scale(normal, dot(normal, middle) - reach)],
  }));
  const [x, y] = 'centre' in surface ? surface.centre : middle;
  return surfaceMesh(
    { surface, region: open ? region : [], origin: [x, y], spacing: reach / 10 },
    model.parameters,
  );
}
