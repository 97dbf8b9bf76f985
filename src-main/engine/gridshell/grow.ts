/**
 * Grows a net of equal bars over any surface, by the compass method: two geodesics from the origin, then each
 * further joint at one bar's length from two that are already there. On a sphere this is Eq. 61 of D'Amico,
 * Kermani and Zhang (2014). Only joints in the region get new neighbours, so one ring lies beyond it.
 */
import { LIMITS } from '../../../src-shared/limits.ts';
import { depthIn, heightAbove } from '../../../src-shared/geometry/region.ts';
import { project, type SurfacePoint } from '../../../src-shared/geometry/surface.ts';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  length,
  normalPart,
  scale,
  subtract,
  unit,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import type { Plane } from '../../../src-shared/model/gridShell.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import {
  describePoint,
  jointAt,
  keyOf,
  Net,
  originIndex,
  SNAP,
  STEPS,
  type Formwork,
  type Joint,
} from './net.ts';
import { originHeading, stride, type Heading } from './walk.ts';

/** In bars from the origin. */
const FURTHEST = 1500;

export const tooManyJoints = ({ shell }: Formwork): AnalysisFailure =>
  new AnalysisFailure(
    `At a spacing of ${shell.spacing} m the mat would pass the limit of ${LIMITS.joints} joints, or ${FURTHEST} bars from the origin. ` +
      'Increase the spacing, or add planes so that the region closes round the surface.',
  );

export const isInside = (region: readonly Plane[], spacing: number, at: Vector): boolean =>
  depthIn(region, at) > -SNAP * spacing;

/** The region, widened where it must be to take in the origin, so that a net can grow from there into it. */
export function regionFromOrigin(formwork: Formwork): Plane[] {
  const { region, spacing } = formwork.shell;
  const { point } = originHeading(formwork);
  return region.map((plane) =>
    heightAbove(plane, point) > -SNAP * spacing
      ? plane
      : { ...plane, point: [...addScaled(point, unit(plane.normal), -spacing)] },
  );
}

/** The joints along the two axes of the grid: a single row each, or a ladder where a cell lies at the origin. */
export function layAxes(formwork: Formwork, region: readonly Plane[], reach: number = Infinity): Net {
  const { shell, surface } = formwork;
  const centre = originIndex(shell);
  const origin = originHeading(formwork);
  const net = new Net();
  const sides = centre > 0 ? [-centre, centre] : [0];
  const across = cross(origin.normal, origin.towards);
  for (const [i, j] of centre > 0
    ? [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
      ]
    : []) {
    // Reached along its diagonals, the middle cell favours neither lath direction.
    const towards = unit(addScaled(scale(origin.towards, i - centre), across, j - centre));
    const corner = stride(surface, { ...origin, towards }, shell.spacing / Math.SQRT2);
    if (corner) net.add(jointAt(i, j, corner.point, corner.normal));
  }
  for (const [di, dj] of STEPS) {
    const towards = addScaled(scale(origin.towards, di), across, dj);
    let here: Heading | undefined = stride(surface, { ...origin, towards }, centre * shell.spacing);
    for (let out = centre; here && out <= reach; out++) {
      if (out > FURTHEST) throw tooManyJoints(formwork);
      const left = { ...here, towards: cross(here.normal, here.towards) };
      const rung = sides.flatMap((side) => {
        const found = side === 0 ? left : stride(surface, left, side * shell.spacing);
        const [i, j] = [centre + di * out - dj * side, centre + dj * out + di * side];
        return found ? [jointAt(i, j, found.point, found.normal)] : [];
      });
      rung.forEach((joint) => net.get(joint.i, joint.j) ?? net.add(joint));
      if (!rung.every(({ at }) => isInside(region, shell.spacing, at))) break;
      // A closed surface brings the axis back to the origin. Growing on from here shows where the net folds.
      if (out > 3 && distance(here.point, origin.point) < shell.spacing) break;
      here = stride(surface, here, shell.spacing);
    }
  }
  return net;
}

/** The chord of a bar of this length that bends from one normal to the other. */
const chordOf = (spacing: number, from: Vector, to: Vector): number =>
  spacing * (1 - distance(from, to) ** 2 / 24);

/** The fourth corner of a cell, opposite `corner`: Newton's method on its two bars, within the surface. */
function closeCell(
  { shell, surface }: Formwork,
  a: Joint,
  b: Joint,
  corner: Joint,
): SurfacePoint | undefined {
  const guess = subtract(add(a.at, b.at), corner.at);
  let found = project(surface, guess, add(a.normal, b.normal));
  for (let pass = 0; found && pass < 3; pass++) {
    const { point, normal } = found;
    const toA = distance(point, a.at);
    const toB = distance(point, b.at);
    const u = scale(subtract(point, a.at), 1 / toA);
    const v = scale(subtract(point, b.at), 1 / toB);
    const shortA = chordOf(shell.spacing, a.normal, normal) - toA;
    const shortB = chordOf(shell.spacing, b.normal, normal) - toB;
    const sine = dot(cross(u, v), normal);
    if (Math.abs(sine) < 0.05) break;
    const move = addScaled(scale(cross(v, normal), shortA / sine), cross(normal, u), shortB / sine);
    found = project(
      surface,
      addScaled(point, move, Math.min(1, (0.25 * shell.spacing) / length(move))),
      normal,
    );
  }
  return found && distance(found.point, guess) < shell.spacing ? found : undefined;
}

/** The direction in which a lath would leave a joint for the neighbour one step away. */
function bearing(net: Net, from: Joint, di: number, dj: number): Vector {
  const behind = net.get(from.i - di, from.j - dj);
  if (behind && !from.frames) return unit(normalPart(subtract(from.at, behind.at), from.normal));
  return scale(net.tangentOf(from, di === 0 ? 1 : 0), di + dj);
}

function placeJoint(formwork: Formwork, net: Net, region: readonly Plane[], i: number, j: number): Joint {
  const { shell, surface } = formwork;
  for (let k = 0; k < 4; k++) {
    const [step, next] = [STEPS[k], STEPS[(k + 1) % 4]];
    const a = net.get(i + step[0], j + step[1]);
    const b = a && net.get(i + next[0], j + next[1]);
    const corner = b && net.get(i + step[0] + next[0], j + step[1] + next[1]);
    const found = corner && closeCell(formwork, a, b, corner);
    if (found) return jointAt(i, j, found.point, found.normal);
  }

  const leads = STEPS.flatMap(([di, dj]) => {
    const from = net.get(i - di, j - dj);
    return from ? [{ from, di, dj, depth: depthIn(region, from.at) }] : [];
  });
  const { from, di, dj } = leads.reduce((best, lead) => (lead.depth > best.depth ? lead : best));
  const towards = bearing(net, from, di, dj);
  // On springs, the last joint may lie well off the surface.
  const foot = project(surface, from.at, from.normal);
  const found =
    foot && stride(surface, { ...foot, towards: unit(normalPart(towards, foot.normal)) }, shell.spacing);
  if (found) return jointAt(i, j, found.point, found.normal);
  const at = addScaled(from.at, towards, shell.spacing);
  if (isInside(region, shell.spacing, at)) throw surfaceEnds(at);
  return jointAt(i, j, at, from.normal, { loose: true });
}

export const surfaceEnds = (at: Vector): AnalysisFailure =>
  new AnalysisFailure(
    `The surface ends, or turns too sharply for this spacing, inside the region near ${describePoint(at)}. ` +
      'Cut the region before that with a plane, or reduce the spacing. A surface that turns vertical needs an implicit formula.',
  );

/** Whether a cell that has this joint as a corner is turned over, or one of its bars is far from its length. */
function isMisshapen(net: Net, joint: Joint, spacing: number): boolean {
  for (let k = 0; k < 4; k++) {
    const next = net.beside(joint, k);
    if (!next) continue;
    const bar = subtract(next.at, joint.at);
    if (Math.abs(length(bar) / spacing - 1) > 0.2) return true;
    const other = net.beside(joint, (k + 1) % 4);
    if (other && dot(cross(bar, subtract(other.at, joint.at)), joint.normal) < 0.05 * spacing ** 2)
      return true;
  }
  return false;
}

export interface Growth {
  /** `reach`: some joints are still missing, further than the given number of bars from the origin. */
  ending: 'whole' | 'reach' | 'misshapen';
  added: number;
}

/**
 * Adds joints, nearest the origin first, until every joint in the region has its four neighbours.
 * Without a `reach`, it stops at the first misshapen cell in the region, since all beyond it would be worse.
 */
export function grow(formwork: Formwork, net: Net, region: readonly Plane[], reach?: number): Growth {
  const { spacing } = formwork.shell;
  const centre = originIndex(formwork.shell);
  const before = net.size;
  // For each ring, the places that are wanted, by their keys.
  const waiting = new Map<number, Map<number, { i: number; j: number }>>();
  const invite = (joint: Joint): void => {
    for (let k = 0; k < 4; k++) {
      if (net.beside(joint, k)) continue;
      if (joint.loose || !isInside(region, spacing, joint.at)) return;
      const i = joint.i + STEPS[k][0];
      const j = joint.j + STEPS[k][1];
      const ring = Math.abs(i - centre) + Math.abs(j - centre);
      if (!waiting.has(ring)) waiting.set(ring, new Map());
      waiting.get(ring)?.set(keyOf(i, j), { i, j });
    }
  };
  net.joints().forEach(invite);
  while (waiting.size > 0) {
    const ring = Math.min(...waiting.keys());
    if (ring > FURTHEST || net.size > LIMITS.joints) throw tooManyJoints(formwork);
    if (reach !== undefined && ring > reach) return { ending: 'reach', added: net.size - before };
    const places = [...(waiting.get(ring)?.values() ?? [])].filter(({ i, j }) => !net.get(i, j));
    waiting.delete(ring);
    const joints = places.map(({ i, j }) => placeJoint(formwork, net, region, i, j));
    joints.forEach((joint) => net.add(joint));
    if (
      reach === undefined &&
      joints.some((joint) => isInside(region, spacing, joint.at) && isMisshapen(net, joint, spacing))
    ) {
      return { ending: 'misshapen', added: net.size - before };
    }
    joints.forEach(invite);
  }
  return { ending: 'whole', added: net.size - before };
}
