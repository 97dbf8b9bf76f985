/** The way of a cut mat from flat to formed, as a first guess and a guide for its props and winches. */
import { narrowed } from '../../../src-shared/bisection.ts';
import type { Axes } from '../../../src-shared/geometry/memberAxes.ts';
import {
  addScaled,
  distance,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import type { ShellAssembly } from '../structure/assembly.ts';
import { frameOf, poseOf, type Pose } from '../structure/structure.ts';

/** Each node's place in the cutting pattern. */
function patternOf({ shell, parts, rods, nodeIds }: ShellAssembly): Vector[] {
  const places: Vector[] = nodeIds.map(() => [0, 0, 0]);
  let bar = 0;
  for (const { id, start, direction } of shell.laths) {
    const along: Vector = direction === 0 ? [1, 0, 0] : [0, 1, 0];
    places[parts[bar].nodes[0]] = [...start, 0];
    for (; parts[bar]?.owner === id; bar++)
      places[parts[bar].nodes[1]] = addScaled(places[parts[bar].nodes[0]], along, rods[bar].length);
  }
  return places;
}

/** The mat with square cells at a height, turned and centred to lie as close as it can to the plan of the shell. */
export function flatPose(formed: ShellAssembly, level: number): Pose {
  const { structure, rods, parts, shell } = formed;
  const pattern = patternOf(formed);
  const plan = pattern.map((_, node) => vectorAt(structure.positions, node));
  const [from, to] = [pattern, plan].map((points) =>
    points.reduce<Vector>((mean, point) => addScaled(mean, point, 1 / points.length), [0, 0, 0]),
  );
  let [along, across] = [0, 0];
  pattern.forEach((place, node) => {
    const [a, b] = [subtract(place, from), subtract(plan[node], to)];
    along += a[0] * b[0] + a[1] * b[1];
    across += a[0] * b[1] - a[1] * b[0];
  });
  const angle = Math.atan2(across, along);
  const [first, second]: Vector[] = [
    [Math.cos(angle), Math.sin(angle), 0],
    [-Math.sin(angle), Math.cos(angle), 0],
  ];
  const axes: Axes[] = [
    [first, second, [0, 0, 1]],
    [second, scale(first, -1), [0, 0, 1]],
  ];
  const pose = poseOf(structure);
  pattern.forEach((place, node) => {
    const [x, y] = subtract(place, from);
    pose.positions.set(addScaled(addScaled([to[0], to[1], level], first, x), second, y), 3 * node);
    if (node < shell.joints) pose.frames.set(axes.flat(2), 9 * structure.firstFrame[node]);
  });
  rods.forEach(({ start, end }, bar) => {
    const own = axes[Number(parts[bar].id.endsWith('B'))].flat();
    for (const one of [start, end]) pose.frames.set(own, 9 * frameOf(structure, one));
  });
  return pose;
}

/** The positions at a share of the rise. Their plan is drawn in just so far that the laths keep their total length. */
export function partlyRisen({ parts }: ShellAssembly, flat: Pose, formed: Pose, rise: number): Float64Array {
  const between = (drawn: number, risen: number): Float64Array =>
    flat.positions.map((start, k) => start + (k % 3 === 2 ? risen : drawn) * (formed.positions[k] - start));
  const chords = (positions: Float64Array): number =>
    parts.reduce(
      (sum, { nodes }) => sum + distance(vectorAt(positions, nodes[0]), vectorAt(positions, nodes[1])),
      0,
    );
  if (rise === 1) return formed.positions;
  const wanted = (1 - rise * rise) * chords(flat.positions) + rise * rise * chords(formed.positions);
  const [least] = narrowed((drawn) => chords(between(drawn, rise)) > wanted, 0, 1, 16);
  return between(least, rise);
}
