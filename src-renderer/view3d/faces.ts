/** The faces of a shape, with contours of a field and the edges of their elements. */
import { BufferAttribute, BufferGeometry, DoubleSide, Mesh, ShaderMaterial } from 'three';
import type { ColourScale } from '../../src-shared/drawing/colourScale.ts';
import { BANDS, cornersOf, cornerValues } from '../../src-shared/drawing/faces.ts';
import { vectorAt } from '../../src-shared/geometry/vector.ts';
import type { Faces, FieldBlock } from '../../src-shared/results/blocks.ts';
import { colourTexture, shaderColour, type FrameUniforms } from './bars.ts';

export interface FaceLook {
  /** For faces without a field, and where it has no value. */
  plain: string;
  colours?: { scale: ColourScale; field: FieldBlock };
  /** Of each node. */
  moves?: Float32Array;
  /** Faces to outline. */
  marked?: { ids: ReadonlySet<string>; colour: string };
}

const vertexShader = /* glsl */ `
  uniform float movement;
  attribute vec3 move;
  attribute float inset, marked;
  attribute vec2 shade;
  varying vec3 vPlace;
  varying float vInset, vMarked;
  varying vec2 vShade;
  void main() {
    vec3 place = position + movement * move;
    vPlace = mat3(modelViewMatrix) * place;
    vShade = shade;
    vInset = inset;
    vMarked = marked;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(place, 1.0);
  }`;

const fragmentShader = /* glsl */ `
  uniform vec3 plain, picked;
  uniform sampler2D colours;
  varying vec3 vPlace;
  varying float vInset, vMarked;
  varying vec2 vShade;
  const float bands = ${BANDS}.0;
  void main() {
    vec3 normal = normalize(cross(dFdx(vPlace), dFdy(vPlace)));
    bool mapped = vShade.y > 0.999;
    // Contours are lit only a little, so that they keep the legend's colours.
    float light = 1.0 - (mapped ? 0.16 : 0.4) * (1.0 - abs(dot(normal, vec3(-0.3, 0.75, 0.59))));
    float band = min(floor(vShade.x * bands), bands - 1.0);
    vec3 colour = texture2D(colours, vec2((band + 0.5) / bands, 0.5)).rgb;
    // Edges fade where elements are too small to tell apart.
    float pixel = max(fwidth(vInset), 1e-6);
    float edge = (1.0 - smoothstep(0.2, 1.0, vInset / pixel)) * (1.0 - smoothstep(0.2, 0.6, pixel));
    gl_FragColor = vec4(light * (1.0 - 0.3 * edge) * (mapped ? colour : plain), 1.0);
    if (vMarked > 0.5 && vInset < 3.0 * pixel) gl_FragColor.rgb = picked;
  }`;

/** Each face is a fan of triangles about its centre, so that a quadrilateral's contours favour neither diagonal. */
function faceGeometry(
  faces: Faces,
  positions: Float64Array,
  { colours, moves, marked }: FaceLook,
): BufferGeometry {
  const vertices = 5 * faces.ids.length;
  const [position, move, shade, inset, outlined] = [3, 3, 2, 1, 1].map(
    (width) => new Float32Array(width * vertices),
  );
  const values = colours && cornerValues(faces, colours.field);
  const triangles: number[] = [];
  for (let face = 0; face < faces.ids.length; face++) {
    const corners = cornersOf(faces, face);
    const centre = 5 * face + 4;
    inset[centre] = 1;
    if (marked?.ids.has(faces.ids[face])) outlined.fill(1, 5 * face, centre + 1);
    corners.forEach((corner, k) => {
      const node = faces.nodes[corner];
      const along = colours && values ? colours.scale.position(values[corner]) : NaN;
      for (const [vertex, share] of [
        [5 * face + k, 1],
        [centre, 1 / corners.length],
      ]) {
        for (let axis = 0; axis < 3; axis++) {
          position[3 * vertex + axis] += share * (positions[3 * node + axis] - positions[axis]);
          if (moves) move[3 * vertex + axis] += share * moves[3 * node + axis];
        }
        if (Number.isNaN(along)) continue;
        shade[2 * vertex] += share * along;
        shade[2 * vertex + 1] += share;
      }
      triangles.push(5 * face + k, 5 * face + ((k + 1) % corners.length), centre);
    });
  }
  return new BufferGeometry()
    .setIndex(triangles)
    .setAttribute('position', new BufferAttribute(position, 3))
    .setAttribute('move', new BufferAttribute(move, 3))
    .setAttribute('shade', new BufferAttribute(shade, 2))
    .setAttribute('inset', new BufferAttribute(inset, 1))
    .setAttribute('marked', new BufferAttribute(outlined, 1));
}

export function faceMesh(faces: Faces, positions: Float64Array, look: FaceLook, frame: FrameUniforms): Mesh {
  const colours = look.colours && colourTexture(look.colours.scale);
  const material = new ShaderMaterial({
    vertexShader,
    fragmentShader,
    uniforms: {
      ...frame,
      plain: { value: shaderColour(look.plain) },
      picked: { value: shaderColour(look.marked?.colour ?? look.plain) },
      colours: { value: colours ?? null },
    },
    side: DoubleSide,
    // Lines and bars that lie in a face are drawn over it.
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: 1,
  });
  material.addEventListener('dispose', () => colours?.dispose());
  const mesh = new Mesh(faceGeometry(faces, positions, look), material);
  mesh.position.set(...vectorAt(positions, 0));
  mesh.frustumCulled = false;
  return mesh;
}
