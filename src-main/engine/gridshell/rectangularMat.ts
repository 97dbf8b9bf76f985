/**
 * Lays a rectangular mat of diagonal laths over a vault, from the ground on one side to the ground on the
 * other (D'Amico, Kermani and Zhang 2014, §5.5). Each row of joints across the mat starts evenly spaced along
 * the arc of the vault's section; the rows lie as far apart as the bars then allow.
 */
import { LIMITS } from '../../../src-shared/limits.ts';
import { heightAbove } from '../../../src-shared/geometry/region.ts';
import { project, type SurfacePoint } from '../../../src-shared/geometry/surface.ts';
import {
  addScaled,
  between,
  cross,
  distance,
  dot,
  subtract,
  unit,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import type { GridShell } from '../../../src-shared/model/gridShell.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { surfaceEnds, tooManyJoints } from './grow.ts';
import { describePoint, jointAt, Net, originIndex, type Formwork } from './net.ts';
import { headingOver, originHeading } from './walk.ts';

/** The number of cells across and along the mat, counted on their diagonals. */
function cellsOf(shell: GridShell): [across: number, along: number] {
  const cells = (side: number = 0): number => Math.max(2, Math.round(side / (Math.SQRT2 * shell.spacing)));
  return [cells(shell.mat?.width), cells(shell.mat?.length)];
}

interface Flank {
  /** From the top down. The last lies on the ground. */
  points: SurfacePoint[];
  ground: number;
}

/** Follows the section normal to `axis` down one side, until it meets the plane `ground`, or else any plane. */
function descend(formwork: Formwork, top: SurfacePoint, axis: Vector, side: number, ground?: number): Flank {
  const { surface, shell } = formwork;
  const step = shell.spacing / 4;
  const points = [top];
  for (let here = top; points.length * step < 3 * (shell.mat?.width ?? 0);) {
    const tangent = unit(cross(here.normal, axis));
    const ahead = addScaled(
      addScaled(here.point, tangent, side * step),
      axis,
      dot(subtract(top.point, here.point), axis),
    );
    const next = project(surface, ahead, here.normal);
    if (!next) throw surfaceEnds(ahead);
    const met = shell.region.findIndex(
      (plane, k) => (ground ?? k) === k && heightAbove(plane, next.point) <= 0,
    );
    if (met >= 0) {
      const [above, below] = [here, next].map(({ point }) => heightAbove(shell.region[met], point));
      if (above <= 0) break;
      const point = between(here.point, next.point, above / (above - below));
      return { points: [...points, { point, normal: next.normal }], ground: met };
    }
    points.push((here = next));
  }
  throw new AnalysisFailure(
    `The section through ${describePoint(top.point)} does not run from the ground to the ground, so the mat's long edges have nothing to slide on. ` +
      'Add the ground as a plane of the region, shorten the mat, or change the angle: the mat runs at 45° to the first lath direction.',
  );
}

interface Arch {
  length: number;
  grounds: [number, number];
  /** The point at a fraction of its length. */
  at(fraction: number): SurfacePoint;
}

function archAt(formwork: Formwork, station: number, grounds?: [number, number]): Arch {
  const { origin, angle } = formwork.shell;
  const axis: Vector = [Math.cos(angle + Math.PI / 4), Math.sin(angle + Math.PI / 4), 0];
  const [x, y] = addScaled([...origin, 0], axis, station);
  const top = headingOver(formwork, x, y, angle);
  if (!top)
    throw new AnalysisFailure(
      `The mat runs past the end of the surface, at ${describePoint([x, y, 0])}. Shorten it.`,
    );
  const [right, left] = [-1, 1].map((side, k) => descend(formwork, top, axis, side, grounds?.[k]));
  const points = [...right.points.toReversed(), ...left.points.slice(1)];
  const arcs = [0];
  for (let k = 1; k < points.length; k++)
    arcs.push(arcs[k - 1] + distance(points[k].point, points[k - 1].point));
  const length = arcs[arcs.length - 1];
  const at = (fraction: number): SurfacePoint => {
    const k = Math.max(
      1,
      arcs.findIndex((arc) => arc >= fraction * length),
    );
    const [from, to] = [points[k - 1], points[k]];
    const point = addScaled(
      from.point,
      subtract(to.point, from.point),
      (fraction * length - arcs[k - 1]) / (arcs[k] - arcs[k - 1]),
    );
    return project(formwork.surface, point, to.normal) ?? { point, normal: to.normal };
  };
  return { length, grounds: [right.ground, left.ground], at };
}

export function layRectangularMat(formwork: Formwork): Net {
  const { shell } = formwork;
  const [across, along] = cellsOf(shell);
  if (2 * across * along > LIMITS.joints) throw tooManyJoints(formwork);
  originHeading(formwork);
  const centre = originIndex(shell);
  const { grounds } = archAt(formwork, 0);
  const net = new Net();
  for (const way of [1, -1]) {
    for (let row = 0, station = 0; Math.abs(row) <= along; row += way) {
      const arch = archAt(formwork, station, grounds);
      const pitch = arch.length / (2 * across);
      if (pitch > 0.98 * shell.spacing) {
        throw new AnalysisFailure(
          `The mat is too narrow for the ${arch.length.toFixed(1)} m arc through ${describePoint(arch.at(0.5).point)}: its cells would close. ` +
            `Widen it to about ${Math.ceil(0.85 * arch.length)} m.`,
        );
      }
      for (let place = -across; place <= across; place++) {
        const [i, j] = [centre + (row - place) / 2, centre + (row + place) / 2];
        if (!Number.isInteger(i)) continue;
        const { point, normal } = arch.at((place + across) / (2 * across));
        const ground = Math.abs(place) === across ? grounds[place < 0 ? 0 : 1] : undefined;
        net.add(jointAt(i, j, point, normal, { ground }));
      }
      station += way * Math.sqrt(shell.spacing ** 2 - pitch ** 2);
    }
  }
  return net;
}
