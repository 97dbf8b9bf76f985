/** The curve of each member and bar of a deformed assembly, with the forces along it. */
import { memberAxes, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import {
  add,
  addScaled,
  cross,
  dot,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import { stationAt, type Station } from '../elements/hermite.ts';
import { axialForce } from '../elements/pinnedBar.ts';
import { END_MOMENT, FORCE, START_MOMENT, type RodGroup } from '../elements/rod.ts';
import type { Assembly, Part } from '../structure/assembly.ts';
import { weightMoment } from '../structure/loading.ts';
import { axesAt, frameOf } from '../structure/structure.ts';
import type { BarResult } from './shape.ts';

export interface PartResult extends BarResult {
  /** At each station; zero in a pinned bar. */
  curvatures: number[];
}

interface Section extends Station {
  force: Vector;
  moment: Vector;
  curvature: number;
}

const inAxes = (vector: Vector, axes: Axes): Vector => [
  dot(vector, axes[0]),
  dot(vector, axes[1]),
  dot(vector, axes[2]),
];

/** Forces at equal steps along a rod, from the statics of the piece before each cut, on its bent curve. */
function rodSections(
  { structure }: Assembly,
  group: RodGroup,
  rod: number,
  weight: number,
  steps: number,
): Section[] {
  const { start, end, length, EIy, EIz } = group.rods[rod];
  const [first, last] = [start, end].map((at) => ({
    at: vectorAt(structure.positions, at.node),
    axes: axesAt(structure.frames, frameOf(structure, at)),
  }));
  const actions = group.evaluate(structure, rod);
  const load: Vector = [0, 0, -weight * length];
  const startForce = addScaled(vectorAt(actions, FORCE / 3), load, 0.5);
  const startMoment = add(vectorAt(actions, START_MOMENT / 3), weightMoment(length, weight, first.axes[0]));
  const endMoment = subtract(weightMoment(length, weight, last.axes[0]), vectorAt(actions, END_MOMENT / 3));
  return Array.from({ length: steps + 1 }, (_, step) => {
    const t = step / steps;
    const { at, axes } = step === 0 ? first : step === steps ? last : stationAt(first, last, length, t);
    // The centroid of the piece, by Simpson's rule, which is exact on a cubic.
    const centroid =
      weight === 0
        ? at
        : scale(addScaled(add(first.at, at), stationAt(first, last, length, t / 2).at, 4), 1 / 6);
    const carried = add(
      cross(subtract(first.at, at), startForce),
      cross(subtract(at, centroid), scale(load, t)),
    );
    const moment = inAxes(step === steps ? endMoment : add(startMoment, carried), axes);
    const force = inAxes(addScaled(startForce, load, -t), axes);
    return { at, axes, force, moment, curvature: Math.hypot(moment[1] / EIy, moment[2] / EIz) };
  });
}

/** A pinned bar hangs its weight on its ends, and carries axial force alone. */
function pinnedSections({ structure, pinnedBars }: Assembly, part: Part, bar: number): Section[] {
  const ends = part.nodes.map((node) => vectorAt(structure.positions, node));
  const plain = memberAxes(ends[0], ends[1]);
  const axes =
    part.up && Math.abs(dot(part.up, plain[0])) < 0.99 ? memberAxes(ends[0], ends[1], part.up) : plain;
  const force: Vector = [axialForce(structure, pinnedBars[bar]), 0, 0];
  return ends.map((at) => ({ at, axes, force, moment: [0, 0, 0], curvature: 0 }));
}

export function partResults(assembly: Assembly, group: RodGroup, weights: Float64Array): PartResult[] {
  return assembly.parts.map((part, k) => {
    const { id, owner, nodes, section, rods, pinnedBar } = part;
    const steps = rods.length > 4 ? 2 : 4;
    const sections =
      pinnedBar === undefined
        ? rods.flatMap((rod, index) =>
            rodSections(assembly, group, rod, weights[k], steps).slice(index > 0 ? 1 : 0),
          )
        : pinnedSections(assembly, part, pinnedBar);
    const result = {
      id,
      owner,
      nodes,
      section,
      points: [] as number[],
      ups: [] as number[],
      forces: [] as number[],
      curvatures: [] as number[],
    };
    for (const { at, axes, force, moment, curvature } of sections) {
      result.points.push(...at);
      result.ups.push(...axes[2]);
      result.forces.push(...force, ...moment);
      result.curvatures.push(curvature);
    }
    return result;
  });
}
