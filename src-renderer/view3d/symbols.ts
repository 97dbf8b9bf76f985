/** Everything in the scene but the bars. Each is a fixed number of draw calls, whatever the model's size. */
import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  ConeGeometry,
  DoubleSide,
  Group,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  Mesh,
  MeshLambertMaterial,
  Points,
  PointsMaterial,
  SphereGeometry,
  Vector3,
  type Object3D,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import {
  boundsOf,
  sizeOf,
  supportsByKind,
  type Bounds,
  type SupportKind,
} from '../../src-shared/drawing/shape.ts';
import { roundDown } from '../../src-shared/drawing/ticks.ts';
import { vectorAt } from '../../src-shared/geometry/vector.ts';
import type { ShapeBlock } from '../../src-shared/results/blocks.ts';
import type { LiveShape } from '../../src-shared/results/results.ts';
import { fromShown, toShown } from '../../src-shared/units/quantities.ts';
import type { Surface } from './props.ts';

/** An object of these points, which it holds relative to the first to keep their precision. */
function around<Kind extends Object3D>(
  points: ArrayLike<number>,
  make: (geometry: BufferGeometry) => Kind,
): Kind {
  const relative = Float32Array.from(points, (value, i) => value - points[i % 3]);
  const object = make(new BufferGeometry().setAttribute('position', new BufferAttribute(relative, 3)));
  if (points.length > 0) object.position.set(...vectorAt(points, 0));
  return object;
}

/** Copies of a solid, each placed by `pose` with the solid's origin at a node. */
function instances(
  solid: BufferGeometry,
  color: string,
  positions: Float64Array,
  nodes: ArrayLike<number>,
  pose: (index: number) => Matrix4,
): InstancedMesh {
  const mesh = new InstancedMesh(solid, new MeshLambertMaterial({ color, flatShading: true }), nodes.length);
  mesh.position.set(...vectorAt(positions, 0));
  for (let i = 0; i < nodes.length; i++) {
    const node = new Vector3(...vectorAt(positions, nodes[i])).sub(mesh.position);
    mesh.setMatrixAt(i, new Matrix4().makeTranslation(node).multiply(pose(i)));
  }
  return mesh;
}

const pyramid = (): BufferGeometry =>
  new ConeGeometry(0.7, 1, 4)
    .rotateY(Math.PI / 4)
    .rotateX(Math.PI / 2)
    .translate(0, 0, -0.5);
const block = (): BufferGeometry => new BoxGeometry(1.4, 1.4, 0.6).translate(0, 0, -0.3);
const balls = (top: number): BufferGeometry[] =>
  [-0.3, 0.3].flatMap((x) =>
    [-0.3, 0.3].map((y) => new SphereGeometry(0.2, 8, 6).translate(x, y, top - 0.2)),
  );

const SOLIDS: Record<SupportKind, () => BufferGeometry> = {
  pin: pyramid,
  clamp: block,
  roller: () => mergeGeometries([pyramid(), ...balls(-1)]),
  guide: () => mergeGeometries([block(), ...balls(-0.6)]),
};

/** The more symbols there are, the smaller each must be. */
const symbolSize = (shape: ShapeBlock, count: number): number =>
  sizeOf(shape) * Math.min(0.028, 0.1 / Math.sqrt(count));

const supportSize = (shape: ShapeBlock): number => symbolSize(shape, shape.supports.filter(Boolean).length);

export function supportSymbols(shape: ShapeBlock, positions: Float64Array, colour: string): Group {
  const size = supportSize(shape);
  const group = new Group();
  for (const [kind, nodes] of supportsByKind(shape)) {
    group.add(
      instances(SOLIDS[kind](), colour, positions, nodes, () => new Matrix4().makeScale(size, size, size)),
    );
  }
  return group;
}

export function nodeDots(positions: ArrayLike<number>, color: string, size: number): Points {
  return around(
    positions,
    (geometry) => new Points(geometry, new PointsMaterial({ color, size, sizeAttenuation: false })),
  );
}

const hairlines = (points: ArrayLike<number>, color: string): LineSegments =>
  around(
    points,
    (geometry) => new LineSegments(geometry, new LineBasicMaterial({ color, depthWrite: false })),
  );

/** The axes of the bars, to show where a deformed shape came from. */
export function restingLines(
  { points, firstStation }: ShapeBlock,
  bars: readonly number[],
  colour: string,
): LineSegments {
  const ends: number[] = [];
  for (const bar of bars) {
    for (let station = firstStation[bar] + 1; station < firstStation[bar + 1]; station++)
      ends.push(station - 1, station);
  }
  const lines = hairlines(points, colour);
  lines.geometry.setIndex(ends);
  return lines;
}

export function liveLines({ positions, bars }: LiveShape, color: string): LineSegments2 {
  const ends = new Float32Array(3 * bars.length);
  for (let i = 0; i < ends.length; i++) ends[i] = positions[3 * bars[Math.floor(i / 3)] + (i % 3)] || 0;
  return new LineSegments2(
    new LineSegmentsGeometry().setPositions(ends),
    new LineMaterial({ color, linewidth: 1.8 }),
  );
}

export function surfaceSheet({ positions, triangles }: Surface, color: string): Mesh {
  const material = new MeshLambertMaterial({
    color,
    side: DoubleSide,
    transparent: true,
    opacity: 0.13,
    depthWrite: false,
    forceSinglePass: true,
  });
  const mesh = around(positions, (geometry) => new Mesh(geometry, material));
  mesh.geometry.setIndex(new BufferAttribute(triangles, 1)).computeVertexNormals();
  return mesh;
}

const CONTOURS = 8;

/** Lines at equal heights, without which a gentle surface looks flat. The first runs along its foot. */
export function contourLines({ positions, triangles }: Surface, colour: string): LineSegments {
  const { min, max } = boundsOf(positions) ?? { min: [0, 0, 0], max: [0, 0, 0] };
  const points: number[] = [];
  for (let k = 0; k < CONTOURS; k++) {
    const level = min[2] + ((k + 0.01) / CONTOURS) * (max[2] - min[2]);
    for (let side = 0; side < triangles.length; side++) {
      // A level cuts two sides of a triangle or none, so the points come in pairs.
      const [a, b] = [side, side % 3 === 2 ? side - 2 : side + 1].map((corner) => 3 * triangles[corner]);
      if (positions[a + 2] > level === positions[b + 2] > level) continue;
      const share = (level - positions[a + 2]) / (positions[b + 2] - positions[a + 2]);
      for (let i = 0; i < 3; i++)
        points.push(positions[a + i] + share * (positions[b + i] - positions[a + i]));
    }
  }
  return hairlines(points, colour);
}

/** The side of a square of the ground grid. */
export const gridStep = ({ diagonal }: Bounds): number =>
  fromShown(roundDown(toShown((diagonal || 10) / 10, 'length')), 'length');

/** A grid at the level of the lowest point, whose lines lie at round coordinates. */
export function groundGrid(bounds: Bounds, colour: string): LineSegments {
  const step = gridStep(bounds);
  const [x0, y0] = [0, 1].map((axis) => Math.floor(bounds.min[axis] / step) - 2);
  const [x1, y1] = [0, 1].map((axis) => Math.ceil(bounds.max[axis] / step) + 2);
  const z = bounds.min[2];
  const points: number[] = [];
  for (let x = x0; x <= x1; x++) points.push(x * step, y0 * step, z, x * step, y1 * step, z);
  for (let y = y0; y <= y1; y++) points.push(x0 * step, y * step, z, x1 * step, y * step, z);
  return Object.assign(hairlines(points, colour), { renderOrder: -1 });
}
