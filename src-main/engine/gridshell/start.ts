/** The net that form finding starts from: grown anew, or carried over from the last run. */
import { closestPoint } from '../../../src-shared/geometry/surface.ts';
import { add, addScaled, distance, subtract, type Vector } from '../../../src-shared/geometry/vector.ts';
import type { GridShell } from '../../../src-shared/model/gridShell.ts';
import { originAnchors } from './anchors.ts';
import { refuseFolds } from './folds.ts';
import { grow, layAxes, regionFromOrigin } from './grow.ts';
import { AnchorGroup, Footing } from './holding.ts';
import { assembleMat, readBack } from './mat.ts';
import { Net, originIndex, type Formwork, type Joint } from './net.ts';
import { cellsOf, layRectangularMat } from './rectangularMat.ts';
import { requireRest, settle, toleranceFor, type Forming } from './settle.ts';
import { originHeading } from './walk.ts';

/** The mat as it lay on the surface, before it was cut. */
export interface LaidMat {
  shell: Pick<GridShell, 'spacing' | 'origin' | 'originAt' | 'angle' | 'mat'>;
  joints: Joint[];
}

/**
 * Geodesic axes can lead the compass method into a fold that the laths' own stiffness would avoid.
 * So grow a few rings, let them relax, and go on from there.
 */
function growInStages(forming: Forming): Net {
  const region = regionFromOrigin(forming);
  const net = layAxes(forming, region, 2);
  for (let reach = 4; ; reach += Math.max(2, Math.floor(reach / 8))) {
    const { ending } = grow(forming, net, region, reach);
    const mat = assembleMat(forming, net);
    const relaxed = settle(forming, mat.structure, mat.rods, {
      stage: 'Laying the mat',
      span: [0, 0.1],
      tolerance: 1000 * toleranceFor({ ...forming, tolerance: undefined }, net.size),
      others: [new AnchorGroup(forming, mat.joints, originAnchors(forming.shell))],
      guides: new Footing(forming, mat.joints, true),
    });
    readBack(mat);
    if (relaxed.ending !== 'runaway') refuseFolds(forming, net);
    requireRest(relaxed, mat.structure, 'mat');
    if (ending === 'whole') return net;
  }
}

export function freshNet(forming: Forming): Net {
  if (forming.shell.mat) return layRectangularMat(forming);
  const region = regionFromOrigin(forming);
  const net = layAxes(forming, region);
  return grow(forming, net, region).ending === 'whole' ? net : growInStages(forming);
}

/** The point of a net at grid indices that need not be whole. */
function pointAt(net: Net, i: number, j: number): { at: Vector; normal: Vector } | undefined {
  const [i0, j0] = [Math.floor(i), Math.floor(j)];
  let [at, normal]: Vector[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (const [di, dj] of [
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
  ]) {
    const weight = (1 - Math.abs(i - i0 - di)) * (1 - Math.abs(j - j0 - dj));
    if (weight === 0) continue;
    const corner = net.get(i0 + di, j0 + dj);
    if (!corner || corner.loose) return undefined;
    [at, normal] = [addScaled(at, corner.at, weight), addScaled(normal, corner.normal, weight)];
  }
  return { at, normal };
}

/** The last mat, moved to the new origin, angle and spacing and put on the new surface. Nothing if it is too far off. */
export function carriedNet(formwork: Formwork, last: LaidMat): Net | undefined {
  const { shell, surface } = formwork;
  const ratio = shell.spacing / last.shell.spacing;
  const turn = shell.angle - last.shell.angle;
  const sameMat = String(cellsOf(shell)) === String(cellsOf(last.shell)) && !shell.mat === !last.shell.mat;
  if (
    !sameMat ||
    shell.originAt !== last.shell.originAt ||
    Math.abs(turn) > 0.1 ||
    Math.abs(ratio - 1) > 0.25
  )
    return undefined;
  if (shell.mat && ratio !== 1) return undefined;

  const old = new Net(last.joints);
  const centre = originIndex(shell);
  const from = pointAt(old, centre, centre)?.at;
  const to = originHeading(formwork).point;
  if (!from || distance(from, to) > shell.spacing) return undefined;
  const moved = (at: Vector): Vector => {
    const [x, y, z] = subtract(at, from);
    return add(to, [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn), z]);
  };

  const net = new Net();
  const reach =
    Math.ceil(last.joints.reduce((most, { i, j }) => Math.max(most, Math.abs(i), Math.abs(j)), 0) / ratio) +
    1;
  for (let j = -reach; j <= reach; j++) {
    for (let i = -reach; i <= reach; i++) {
      const source = pointAt(old, centre + (i - centre) * ratio, centre + (j - centre) * ratio);
      if (!source) continue;
      const foot = closestPoint(surface, moved(source.at), source.normal);
      if (!foot || distance(foot.point, moved(source.at)) > shell.spacing / 2) return undefined;
      net.add({ i, j, at: foot.point, normal: foot.normal, ground: old.get(i, j)?.ground });
    }
  }
  return net.joints().every(({ ground = -1 }) => ground < shell.region.length) ? net : undefined;
}
