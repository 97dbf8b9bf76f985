/** The faces of panels and solids, and the values on them. */
import { polygonContains } from 'd3-polygon';
import { outerFaces } from '../geometry/bricks.ts';
import { elementId } from '../model/continuum.ts';
import type { Faces, FieldBlock } from '../results/blocks.ts';

/** Contours divide the legend into this many bands of one colour. */
export const BANDS = 16;

/** A panel or a solid, with its nodes by number. */
export interface Meshed {
  id: string;
  elements: readonly (readonly number[])[];
}

export interface Face {
  mesh: number;
  element: number;
  /** Four. A triangle repeats its last. */
  nodes: number[];
}

/** What can be seen: each element of a panel, and the outside of a solid. */
export const visibleFaces = (meshes: readonly Meshed[]): Face[] =>
  meshes.flatMap(({ elements }, mesh) =>
    elements[0]?.length === 8
      ? outerFaces(elements).map(({ brick, nodes }) => ({ mesh, element: brick, nodes }))
      : elements.map((nodes, element) => ({ mesh, element, nodes: [...nodes, nodes[2]].slice(0, 4) })),
  );

export function facesOf(meshes: readonly Meshed[]): Faces | undefined {
  const faces = visibleFaces(meshes);
  if (faces.length === 0) return undefined;
  return {
    ids: faces.map(({ mesh, element }) => elementId(meshes[mesh].id, element)),
    owners: faces.map(({ mesh }) => meshes[mesh].id),
    nodes: Int32Array.from(faces.flatMap(({ nodes }) => nodes)),
  };
}

/** A field at each corner of each face. One along bars has no value there. */
export function cornerValues({ nodes }: Faces, { on, values }: FieldBlock): ArrayLike<number> {
  if (on === 'corners') return values;
  return Float64Array.from(nodes, (node, corner) =>
    on === 'nodes' ? values[node] : on === 'faces' ? values[corner >> 2] : NaN,
  );
}

/** The distinct corners of a face, as indices into `faces.nodes`. */
export const cornersOf = ({ nodes }: Faces, face: number): number[] =>
  [0, 1, 2, 3].slice(0, nodes[4 * face + 2] === nodes[4 * face + 3] ? 3 : 4).map((k) => 4 * face + k);

/** The corner nearest to a point, of the foremost face that covers it. `seen` has x, y and depth for each node. */
export function cornerAt(faces: Faces, seen: Float64Array, [x, y]: readonly number[]): number | undefined {
  const placeOf = (corner: number): [number, number] => [
    seen[3 * faces.nodes[corner]],
    seen[3 * faces.nodes[corner] + 1],
  ];
  const gapTo = (corner: number): number => Math.hypot(placeOf(corner)[0] - x, placeOf(corner)[1] - y);
  let [found, foremost]: [number | undefined, number] = [undefined, -Infinity];
  for (let face = 0; face < faces.ids.length; face++) {
    const corners = cornersOf(faces, face);
    const depth =
      corners.reduce((sum, corner) => sum + seen[3 * faces.nodes[corner] + 2], 0) / corners.length;
    if (depth <= foremost || !polygonContains(corners.map(placeOf), [x, y])) continue;
    [found, foremost] = [corners.sort((a, b) => gapTo(a) - gapTo(b))[0], depth];
  }
  return found;
}
