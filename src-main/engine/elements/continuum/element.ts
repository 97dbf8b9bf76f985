/** Puts an element together: its shape, its laws, and the kernel that the corotation wraps. */
import { elementId } from '../../../../src-shared/model/continuum.ts';
import { greatestSize } from '../../../../src-shared/results/samples.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { HISTORY } from '../../materials/planeLaw.ts';
import { plateOf, shellKernel } from './bending.ts';
import { placing, unstrained, type Kernel, type Placing, type Unstrained } from './corotation.ts';
import {
  inGreenStrain,
  linearLaw,
  prestressed,
  rubberBulk,
  rubberShear,
  rubberSheet,
  type Law,
} from './laws.ts';
import type { Mesh } from './mesh.ts';
import { lawOfTriangles, triangleOf, type Triangle } from './plane.ts';
import { RULES, type ShapePoint } from './shapes.ts';
import { sampleAt, stretchingKernel, type Stretching } from './stretching.ts';
import { IDENTITY, scratch } from './tensors.ts';

/** Where the nodes are, and their frames. */
export interface Stance {
  positions: Float64Array;
  frames: Float64Array;
  firstFrame: Int32Array;
}

export interface Element {
  id: string;
  mesh: Mesh;
  nodes: readonly number[];
  shape: Unstrained;
  stretching: Stretching;
  kernel: Kernel;
  /** In a plane solid or a fluid, which has a kernel and results of its own. */
  triangle?: Triangle;
}

/** The law at each Gauss point, and in a solid that of its volume. Sampled more than once, that would lock it. */
export function lawsOf({ kind, elasticity, prestress, thickness }: Mesh): [Law] | [Law, Law] {
  if ('C1' in elasticity) {
    const { C1, C2, bulkModulus = NaN } = elasticity;
    return kind === 'solid'
      ? [rubberShear(C1, C2), rubberBulk(bulkModulus)]
      : [prestressed(rubberSheet(C1, C2), prestress / thickness)];
  }
  const { E, poisson } = elasticity;
  const G = E / (2 * (1 + poisson));
  return kind === 'solid'
    ? [linearLaw(3, (-2 * G) / 3, G), linearLaw(3, E / (3 * (1 - 2 * poisson)), 0)]
    : [prestressed(linearLaw(2, (E * poisson) / (1 - poisson ** 2), G), prestress / thickness)];
}

const lent = scratch();

/** The array is lent until the next call. */
function gather(values: Float64Array, width: number, indices: readonly number[]): Float64Array {
  const some = lent(width * indices.length);
  for (let i = 0; i < indices.length; i++)
    for (let k = 0; k < width; k++) some[width * i + k] = values[width * indices[i] + k];
  return some;
}

export const positionsOf = (positions: Float64Array, nodes: readonly number[]): Float64Array =>
  gather(positions, 3, nodes);

const triadsOf = (
  { kind }: Mesh,
  { frames, firstFrame }: Stance,
  nodes: readonly number[],
): Float64Array | undefined =>
  kind === 'shell'
    ? gather(
        frames,
        9,
        nodes.map((node) => firstFrame[node]),
      )
    : undefined;

export const placingOf = ({ mesh, nodes, shape }: Element, now: Stance): Placing =>
  placing(shape, positionsOf(now.positions, nodes), triadsOf(mesh, now, nodes));

/** A Gauss point that stands for less than this share of an equal part marks a folded or collapsed element. */
const LEAST_SHARE = 1e-6;

function checkShape(id: string, { points, places }: Unstrained): void {
  const axes = points[0].at.length;
  const reach = greatestSize(places);
  if (points.every(({ weight }) => weight > (LEAST_SHARE * reach ** axes) / RULES[places.length / 3].length))
    return;
  throw new AnalysisFailure(
    axes === 2
      ? `Element "${id}" has no area, or is folded over. Give its nodes in order round it.`
      : `Element "${id}" has no volume, or is inside out. Give its bottom nodes anticlockwise as seen from its top, then those above them.`,
  );
}

/** The elements of a mesh that is unstrained in `before`. @throws AnalysisFailure */
export function elementsOf(mesh: Mesh, before: Stance): Element[] {
  const { kind, thickness } = mesh;
  const axes = kind === 'solid' ? 3 : 2;
  const green = mesh.strain === 'green';
  const [law, ofVolume] = lawsOf(mesh).map((each) => (green ? inGreenStrain(each, axes) : each));
  const planeLaw = mesh.plane && lawOfTriangles(mesh);
  return mesh.elements.map((nodes, index) => {
    const id = elementId(mesh.id, index);
    const shape = unstrained(positionsOf(before.positions, nodes), triadsOf(mesh, before, nodes));
    checkShape(id, shape);
    const sample = (point: ShapePoint, its: Law): Stretching['samples'][number] => ({
      ...sampleAt(point, shape.places, thickness, its),
      ...(kind === 'shell' && { slopes: IDENTITY.with(8, 0) }),
    });
    const stretching = {
      axes,
      squaredFrom: green ? 0 : kind === 'membrane' ? 2 : 3,
      samples: [
        ...shape.points.map((point) => sample(point, law)),
        ...(ofVolume ? [sample(shape.mean, ofVolume)] : []),
      ],
    };
    if (mesh.plane && planeLaw) {
      const history = mesh.plane.history.subarray(HISTORY * index, HISTORY * (index + 1));
      const triangle = triangleOf(mesh, shape, planeLaw, history);
      return { id, mesh, nodes, shape, stretching, kernel: triangle.kernel, triangle };
    }
    const inPlane = stretchingKernel(stretching);
    const kernel = kind === 'shell' ? shellKernel(shape, plateOf(mesh), inPlane) : inPlane;
    return { id, mesh, nodes, shape, stretching, kernel };
  });
}
