/**
 * Lays a net where the compass method fails. Geodesic axes can lead into cells that close, although a good
 * net exists. So grow a few rings, relax them with soft diagonals that spread the scissoring, and go on from
 * there. The diagonals only shape this start: they are gone when the mat slides.
 */
import { PinnedBarGroup } from '../elements/pinnedBar.ts';
import type { PinnedBar } from '../structure/assembly.ts';
import { AnchorGroup, centreAnchors } from './anchors.ts';
import { refuseFolds } from './folds.ts';
import { grow, layAxes, regionFromOrigin } from './grow.ts';
import { Footing } from './holding.ts';
import { assembleMat, nodesOf, readBack, stretchable } from './mat.ts';
import type { Joint, Net } from './net.ts';
import { requireRest, settle, toleranceFor, type Forming } from './settle.ts';

/** Stiff enough to outweigh what a mat of this reach gains in bending by closing, on any surface that it can cover. */
function softDiagonals(
  { shell, stiffness }: Forming,
  net: Net,
  joints: readonly Joint[],
  reach: number,
): PinnedBar[] {
  const nodeOf = nodesOf(joints);
  const length = Math.SQRT2 * shell.spacing;
  const EA =
    (Math.min(1, 400 / reach ** 2) * Math.max(stiffness.EIy, stiffness.EIz) * length) / shell.spacing ** 3;
  return joints.flatMap(({ i, j }, node) => {
    const [a, b, opposite] = [net.get(i + 1, j), net.get(i, j + 1), net.get(i + 1, j + 1)].map((joint) =>
      nodeOf.get(joint),
    );
    if (a === undefined || b === undefined || opposite === undefined) return [];
    return [[node, opposite] as const, [a, b] as const].map((nodes) => ({
      nodes,
      length,
      EA,
      pretension: 0,
      kind: 'truss' as const,
    }));
  });
}

export function drape(forming: Forming): Net {
  const region = regionFromOrigin(forming);
  const net = layAxes(forming, region, 2);
  for (let reach = 4; ; reach += Math.max(2, Math.floor(reach / 8))) {
    const { ending } = grow(forming, net, region, reach);
    const mat = assembleMat(forming, net);
    // A rough rest is enough, and Newton would labour in vain over a net that is about to fold.
    const relaxed = settle({ ...forming, solver: 'relaxation' }, mat.structure, stretchable(mat.rods), {
      stage: 'Laying the mat',
      span: [0, 0.1],
      tolerance: 3000 * toleranceFor({ ...forming, tolerance: undefined }, net.size),
      others: [
        new AnchorGroup(forming, centreAnchors(forming, net, mat.joints)),
        new PinnedBarGroup(softDiagonals(forming, net, mat.joints, reach)),
      ],
      guides: new Footing(forming, mat.joints, true),
    });
    readBack(forming, mat);
    if (relaxed.ending !== 'runaway') refuseFolds(forming, net);
    requireRest(relaxed, mat.structure, 'mat');
    if (ending === 'whole') return net;
  }
}
