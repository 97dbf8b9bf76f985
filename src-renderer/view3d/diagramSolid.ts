/** A diagram in the 3D view: two draw calls, whatever the size of the model. */
import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DoubleSide,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
} from 'three';
import type { Strip } from '../../src-shared/drawing/diagram.ts';
import { DIAGRAM_OPACITY } from '../../src-shared/drawing/diagramMarks.ts';
import { signColour, type Palette } from '../../src-shared/drawing/palette.ts';
import { vectorAt } from '../../src-shared/geometry/vector.ts';

export function diagramSolid(strips: readonly Strip[], palette: Palette): Group {
  const origin = vectorAt(strips[0]?.inner ?? [0, 0, 0], 0);
  const size = strips.reduce((sum, { inner }) => sum + 2 * inner.length, 0);
  const [positions, colours] = [new Float32Array(size), new Float32Array(size)];
  const [positive, negative] = [1, -1].map((sign) => new Color(signColour(palette, sign)).toArray());
  const [triangles, edges]: number[][] = [[], []];
  let vertex = 0;
  for (const { sign, inner, outer } of strips) {
    const colour = sign > 0 ? positive : negative;
    edges.push(vertex, vertex + 1);
    for (let at = 0; at < inner.length; at += 3, vertex += 2) {
      for (let k = 0; k < 3; k++) {
        positions[3 * vertex + k] = inner[at + k] - origin[k];
        positions[3 * vertex + 3 + k] = outer[at + k] - origin[k];
        colours[3 * vertex + k] = colours[3 * vertex + 3 + k] = colour[k];
      }
      if (at === 0) continue;
      triangles.push(vertex - 2, vertex - 1, vertex, vertex - 1, vertex + 1, vertex);
      edges.push(vertex - 2, vertex, vertex - 1, vertex + 1);
    }
    edges.push(vertex - 2, vertex - 1);
  }
  const geometry = (indices: number[]): BufferGeometry =>
    new BufferGeometry()
      .setAttribute('position', new BufferAttribute(positions, 3))
      .setAttribute('color', new BufferAttribute(colours, 3))
      .setIndex(new BufferAttribute(Uint32Array.from(indices), 1));
  const common = { vertexColors: true, depthWrite: false };
  const areas = new MeshBasicMaterial({
    ...common,
    side: DoubleSide,
    transparent: true,
    opacity: DIAGRAM_OPACITY,
    forceSinglePass: true,
  });
  const group = new Group().add(
    new Mesh(geometry(triangles), areas),
    new LineSegments(geometry(edges), new LineBasicMaterial({ ...common, transparent: true })),
  );
  group.position.set(...origin);
  return group;
}
