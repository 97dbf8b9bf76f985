/**
 * Signs that a mesh is too coarse. A shell or a brick is judged by itself, so folds and steps in thickness do no harm.
 *
 * - Stresses are given at centres. The strain that varies across an element, and in a shell the shear that changes
 *   its moments, tell how much more there is at its edges.
 * - An element that is bent in its plane shears, where the real thing does not. The share of the energy in that shear
 *   is the share by which the deflection falls short.
 * - A triangle has one stress, so there the jumps between neighbours must tell (after Zienkiewicz and Zhu).
 * - A mode needs several elements to each wave.
 */
import { dot, length, scale, vectorAt, type Vector } from '../../../../src-shared/geometry/vector.ts';
import type { ElementResult } from '../../../../src-shared/results/results.ts';
import { greatestSize } from '../../../../src-shared/results/samples.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { dot as sumOfProducts } from '../../linalg/vectors.ts';
import type { Motion } from '../../structure/motion.ts';
import { drillingEnergy, onMeanPlane, plateOf, shearRigidity, shearRows } from './bending.ts';
import type { Unstrained } from './corotation.ts';
import { placingOf, positionsOf, type Element, type Stance } from './element.ts';
import { describeMesh, initialModuli, nodalMeans, type Mesh } from './mesh.ts';
import { jacobianAt, naturalPoint, type ShapePoint } from './shapes.ts';
import { centreOf, momentsOf } from './stresses.ts';
import { inverse, outerSum, transform, transpose } from './tensors.ts';

/** The ratio of the stress at an edge to the greatest that is given, and the share of false shear, that get a warning. */
const [UNDERSTATED, LOCKED] = [1.2, 0.05];
/** And the share of the drilling penalty. */
const DRILLED = 0.2;
/** The same for the jumps of stress between triangles. */
const JUMPY = 0.1;
/** A strain below this may be rounding error. */
const UNSTRAINED = 1e-9;
/** Σ (k h)² over an element's axes, for waves of number k. These cost a buckling factor or a frequency about 5 %. */
const ROUGH = { buckling: 0.5, modal: 1 };
/** A mesh takes part in a mode if it has this share of the greatest move. */
const TAKES_PART = 0.3;
/** A mode is scaled by this, so that any law is linear in it. */
const SMALL = 1e-5;

/** A natural axis of an element. */
interface Axis {
  along: Vector;
  /** From the centre to a side. */
  reach: number;
  /** Half the difference between the gradients of the shape functions at its two ends. */
  change: Float64Array;
}

const CENTRE = naturalPoint([0, 0]);
const known = new WeakMap<Unstrained, Axis[]>();

function axesOf(shape: Unstrained): Axis[] {
  const { places, mean } = shape;
  const origin = mean.at.map(() => 0);
  const gradientsAt = (point: ShapePoint): Float64Array => {
    transform(transpose(inverse(jacobianAt(point, places))), point.gradients);
    return point.gradients;
  };
  const axes =
    known.get(shape) ??
    origin.map((_, k) => {
      const half = vectorAt(transpose(jacobianAt(naturalPoint(origin), places)), k);
      const [low, high] = [-1, 1].map((side) => gradientsAt(naturalPoint(origin.with(k, side))));
      const change = high.map((value, i) => (value - low[i]) / 2);
      return { along: scale(half, 1 / length(half)), reach: length(half), change };
    });
  known.set(shape, axes);
  return axes;
}

/** aᵀ M b */
const between = (a: Vector, matrix: number[], b: Vector): number =>
  a[0] * dot(vectorAt(matrix, 0), b) +
  a[1] * dot(vectorAt(matrix, 1), b) +
  a[2] * dot(vectorAt(matrix, 2), b);

const bendsInPlane = ({ kind }: Mesh): boolean => kind === 'shell' || kind === 'solid';

/** The greatest size of normal stress along an edge, at small strain. */
function stressAtEdges(element: Element, placed: Float64Array): number {
  const { mesh, shape } = element;
  const plate = plateOf(mesh);
  const isShell = mesh.kind === 'shell';
  const motion = isShell ? onMeanPlane(shape.places, placed) : placed;
  const { biot, directions } = centreOf(element, motion);
  const axes = axesOf(shape);
  const changes = axes.map(({ change }) => outerSum(motion.subarray(0, change.length), change));
  const [xx, yy, xy] = isShell ? momentsOf(element, motion) : [0, 0, 0];
  const [qx, qy] = isShell
    ? shearRows(CENTRE, shape.places).map((row) => shearRigidity(plate) * sumOfProducts(row, motion))
    : [0, 0];
  const stresses = axes.map(({ along, reach }, k) => {
    const [x, y] = along;
    const centre = axes.reduce((sum, _, i) => sum + biot[i] * dot(vectorAt(directions, i), along) ** 2, 0);
    const more = changes.reduce((sum, of, i) => sum + (i === k ? 0 : Math.abs(between(along, of, along))), 0);
    const moment = Math.abs(xx * x * x + yy * y * y + 2 * xy * x * y) + reach * Math.abs(qx * x + qy * y);
    return Math.abs(centre) + plate.E * more + (6 * moment) / mesh.thickness ** 2;
  });
  return Math.max(...stresses);
}

/** The energy of the shear that varies along one of its own two axes. That which varies along the third is torsion. */
function falseShear({ mesh, shape }: Element, motion: Float64Array): number {
  const { E, poisson } = initialModuli(mesh.elasticity);
  const axes = axesOf(shape);
  let squares = 0;
  for (const { along, change } of axes) {
    const gradient = outerSum(motion.subarray(0, change.length), change);
    for (const { along: other } of axes) {
      if (other === along) continue;
      // Stretch alone changes the angle between skew axes.
      const stretches = between(along, gradient, along) + between(other, gradient, other);
      squares +=
        (between(along, gradient, other) + between(other, gradient, along) - dot(along, other) * stretches) **
        2;
    }
  }
  return ((E / (2 + 2 * poisson)) * squares * shape.mean.weight * mesh.thickness) / 6;
}

/** Of energy that the real thing would not have. `when` names a mode. */
function energyWarnings(
  mesh: Mesh,
  elements: readonly Element[],
  motionOf: (element: Element) => Float64Array,
  when: string,
): string[] {
  const plate = plateOf(mesh);
  let [sheared, drilled, whole] = [0, 0, 0];
  for (const element of elements) {
    const placed = motionOf(element);
    whole += element.kernel(placed, new Float64Array(placed.length));
    const motion = mesh.kind === 'shell' ? onMeanPlane(element.shape.places, placed) : placed;
    sheared += falseShear(element, motion);
    if (mesh.kind === 'shell') drilled += drillingEnergy(element.shape, plate, motion);
  }
  const share = (energy: number): string => `${Math.min(100, Math.round((100 * energy) / whole))} %`;
  const warnings: string[] = [];
  if (sheared > LOCKED * whole)
    warnings.push(
      `The elements of the ${describeMesh(mesh)} are too stiff in bending${when}: ${share(sheared)} of their energy is shear that bending should not cause. Divide them further along the span.`,
    );
  if (drilled > DRILLED * whole)
    warnings.push(
      `The ${describeMesh(mesh)} is twisted about its normal at single nodes${when}, with ${share(drilled)} of its energy. It has no true stiffness against that, and gets softer with a finer mesh. Run the member on over several nodes, or join them by a rigid link.`,
    );
  return warnings;
}

/** `given` is the greatest size of principal stress at the centres. */
export function coarsenessWarnings(
  mesh: Mesh,
  elements: readonly Element[],
  now: Stance,
  given: number,
): string[] {
  if (!bendsInPlane(mesh)) return [];
  const motionOf = (element: Element): Float64Array => placingOf(element, now).motion;
  const stresses = elements.map((element) => stressAtEdges(element, motionOf(element)));
  const peak = greatestSize(stresses);
  if (peak < UNSTRAINED * initialModuli(mesh.elasticity).E) return [];
  const warnings = energyWarnings(mesh, elements, motionOf, '');
  if (peak > UNDERSTATED * given)
    warnings.push(
      `The stress in the ${describeMesh(mesh)} reaches about ${formatQuantity(peak, 'stress')} at the edge of "${elements[stresses.indexOf(peak)].id}", but results are for the centres of elements, and show at most ${formatQuantity(given, 'stress')}. Divide it further there.`,
    );
  return warnings;
}

/** The jumps are those of the mean stress, which needs no axes, and which swings where triangles lock. */
export function jumpWarnings(
  mesh: Mesh,
  elements: readonly Element[],
  results: readonly ElementResult[],
): string[] {
  const sums = results.map(({ stresses }) => stresses.reduce((a, b) => a + b));
  const smoothed = nodalMeans(mesh, sums);
  let [jumps, whole, area] = [0, 0, 0];
  elements.forEach(({ nodes, shape: { mean } }, k) => {
    const misses = nodes.map((node) => smoothed(node) - sums[k]);
    jumps += (mean.weight * (sumOfSquares(misses) + misses.reduce((a, b) => a + b) ** 2)) / 12;
    whole += mean.weight * Math.max(sums[k] ** 2, sumOfSquares(results[k].stresses));
    area += mean.weight;
  });
  const strained = whole > area * (UNSTRAINED * initialModuli(mesh.elasticity).E) ** 2;
  if (!strained || jumps <= JUMPY * whole) return [];
  return [
    `The stress in the ${describeMesh(mesh)} jumps by ${Math.round(100 * Math.sqrt(jumps / whole))} % between its triangles, so they are too stiff and their stresses are rough. Divide it further, with four triangles to a cell.`,
  ];
}

const sumOfSquares = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value * value, 0);

/** Σ (k h)², from how a vector at the nodes differs along the edges. */
function roughness(
  elements: readonly Element[],
  vectors: Float64Array,
  indexOf = (node: number): number => node,
): number {
  let [differences, means] = [0, 0];
  for (const { nodes, shape } of elements) {
    const own = positionsOf(vectors, nodes.map(indexOf));
    const { mean, places } = shape;
    const edges = EDGES[places.length / 3];
    for (const [a, b] of edges) {
      for (let k = 0; k < 3; k++) {
        const [from, to] = [own[3 * a + k], own[3 * b + k]];
        differences += (mean.weight * mean.at.length * (to - from) ** 2) / edges.length;
        means += (mean.weight * (to + from) ** 2) / (4 * edges.length);
      }
    }
  }
  return differences / means;
}

const ring = (count: number, first: number = 0): number[][] =>
  Array.from({ length: count }, (_, k) => [first + k, first + ((k + 1) % count)]);

/** By the number of nodes. */
const EDGES: Record<number, number[][]> = {
  3: ring(3),
  4: ring(4),
  8: [...ring(4), ...ring(4, 4), ...[0, 1, 2, 3].map((k) => [k, k + 4])],
};

/** A mode in an element's frame. Its rigid part strains nothing, since the kernel is then linear. */
function strainingIn(element: Element, now: Stance, { forces, moments }: Motion, size: number): Float64Array {
  const { mesh, nodes } = element;
  const { frame } = placingOf(element, now);
  const turning = mesh.kind === 'shell' ? nodes : [];
  const motion = Float64Array.from([
    ...nodes.flatMap((node) => vectorAt(forces, node)),
    ...turning.flatMap((node) => vectorAt(moments, now.firstFrame[node])),
  ]);
  transform(frame, motion);
  return motion.map((value) => (SMALL * value) / size);
}

/** Of the first mode that the mesh cannot follow. */
export function modeWarnings(
  mesh: Mesh,
  elements: readonly Element[],
  now: Stance,
  modes: readonly (Motion | undefined)[],
  type: keyof typeof ROUGH,
): string[] {
  for (const [index, mode] of modes.entries()) {
    if (!mode) continue;
    const moves = elements.map(({ nodes }) => greatestSize(positionsOf(mode.forces, nodes)));
    const size = greatestSize(mode.forces);
    if (greatestSize(moves) <= TAKES_PART * size) continue;
    // A curved shell's waves show more clearly in its turns.
    const turns =
      type === 'buckling' && mesh.kind === 'shell'
        ? roughness(elements, mode.moments, (node) => now.firstFrame[node])
        : 0;
    if (turns > ROUGH[type] || roughness(elements, mode.forces) > ROUGH[type])
      return [
        `The ${describeMesh(mesh)} has too few elements for the waves of mode ${index + 1}, which may be out by over 5 %, as may those above it. Divide it further.`,
      ];
    const motionOf = (element: Element): Float64Array => strainingIn(element, now, mode, size);
    const locked = bendsInPlane(mesh)
      ? energyWarnings(mesh, elements, motionOf, ` in mode ${index + 1}`)
      : [];
    if (locked.length > 0) return locked;
  }
  return [];
}
