/** Drawing members and nodes, placing what was copied, and laying the work plane. */
import { boundsOf } from '../../src-shared/drawing/shape.ts';
import { distance, subtract, type Vector } from '../../src-shared/geometry/vector.ts';
import type { ModelDocument } from '../../src-shared/model/model.ts';
import { resolveModel } from '../../src-shared/model/validate.ts';
import { carriedWhole, withItems } from '../../src-shared/modelling/copy.ts';
import { withJoints, withMember } from '../../src-shared/modelling/draw.ts';
import { shifting } from '../../src-shared/modelling/motion.ts';
import { SAME_PLACE } from '../../src-shared/modelling/part.ts';
import { ghostOf } from './ghost.ts';
import type { Snap } from './snap.ts';
import { Targets } from './targets.ts';
import { asking, type Desk, type State } from './tool.ts';
import { planeThrough } from './workPlane.ts';

export const memberTool = (desk: Desk, pointed?: Snap): State =>
  asking(
    desk,
    {
      tool: 'member',
      prompt: 'Click where the member starts, or type a point.',
      take: (point, snapped) => chaining(desk, point, snapped),
    },
    pointed,
  );

/** Each member is a step of its own. The chain ends at Enter, at Escape, or at a second click on its last point. */
function chaining(desk: Desk, from: Vector, pointed?: Snap): State {
  const restart = (): State => memberTool(desk);
  const take = (to: Vector, snapped?: Snap): State => {
    if (distance(from, to) <= SAME_PLACE) return restart();
    const { make } = desk.options;
    desk.commit('Draw member', (document) => withMember(document, from, to, make).document);
    return chaining(desk, to, snapped);
  };
  const prompt = 'Click its end, or type a point or a length. Escape ends the chain.';
  return asking(desk, { tool: 'member', prompt, from, take, skip: restart, back: restart }, pointed);
}

export const nodeTool = (desk: Desk): State =>
  asking(desk, {
    tool: 'node',
    prompt: 'Click to add a node, or type a point. One on a member cuts it.',
    take(point) {
      desk.commit('Draw node', (document) => withJoints(document, [point]).document);
      return nodeTool(desk);
    },
  });

/** The pointer holds the model by the node that is nearest its lower left corner. */
export function pasteTool(desk: Desk, pasted: ModelDocument): State {
  const targets = new Targets(resolveModel(pasted), () => true);
  const corner = boundsOf(targets.positions)?.min;
  if (!corner) throw new Error('There are no nodes or members to paste.');
  const base = targets.nodes
    .map((node) => targets.at(node))
    .reduce((a, b) => (distance(b, corner) < distance(a, corner) ? b : a));
  const ghost = ghostOf(targets, { nodes: targets.nodeIds, members: targets.memberIds }, false);
  const take = (point: Vector): null => {
    desk.commit('Paste', (document) =>
      withItems(document, carriedWhole(pasted, shifting(subtract(point, base)))),
    );
    return null;
  };
  return asking(
    desk,
    {
      tool: 'paste',
      prompt: 'Click where it goes, or type a point. Enter pastes it where it was.',
      preview: (point) => ({ ghost: ghost.after([shifting(subtract(point, base))]) }),
      take,
      skip: () => take(base),
    },
    { at: base, kind: 'free' },
  );
}

export function planeTool(desk: Desk, points: Vector[] = []): State {
  const prompts = [
    'Click the origin of the work plane.',
    'Click a point on its first axis.',
    'Click a third point in the plane.',
  ];
  return asking(desk, {
    tool: 'plane',
    prompt: prompts[points.length],
    from: points[0],
    take(point) {
      if (points.length < 2) return planeTool(desk, [...points, point]);
      desk.plane = planeThrough(points[0], points[1], point);
      return null;
    },
  });
}
