/** Forces and moments at nodes, which keep their direction or follow the node as it turns. */
import { toGlobal, toLocal } from '../../../src-shared/geometry/memberAxes.ts';
import { cross, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import type { Assembly } from '../structure/assembly.ts';
import { addEndActions, type ElementGroup } from '../structure/groups.ts';
import type { Loading } from '../structure/loading.ts';
import { axesAt, type Actions, type End, type MatrixSink, type Structure } from '../structure/structure.ts';
import { sharesOnBar } from './pinnedBar.ts';

/** Whether two or three of the three lowest bits are clear. */
const turnsAboutSeveral = (fixed: number): boolean => [0b000, 0b001, 0b010, 0b100].includes(fixed);

/** It also takes the loads on pinned bars, which go straight to their nodes. */
export class NodalLoadGroup implements ElementGroup {
  readonly conservative: boolean;
  private readonly fixed: Float64Array;
  /** Whether those are all zero. */
  private readonly idle: boolean;
  /** In the axes of the node's own frame. */
  private readonly following: { end: End; vectors: Vector[] }[] = [];
  private readonly twisted: number[] = [];

  constructor({ structure, reference, parts, pinnedBars }: Assembly, loading: Loading) {
    const fixed = (this.fixed = loading.nodal.slice());
    loading.parts.forEach((load, part) => {
      const { pinnedBar } = parts[part];
      if (!load || pinnedBar === undefined) return;
      const { nodes } = pinnedBars[pinnedBar];
      sharesOnBar(reference, pinnedBars[pinnedBar], load).forEach((value, k) => {
        fixed[6 * nodes[Math.floor(k / 6)] + (k % 6)] += value;
      });
    });
    this.idle = !fixed.some(Boolean);
    const follows = loading.following.some(Boolean);
    for (let node = 0; (follows || !this.idle) && 6 * node < fixed.length; node++) {
      if (vectorAt(fixed, 2 * node + 1).some(Boolean)) this.twisted.push(node);
      if (!follows || !loading.following.subarray(6 * node, 6 * node + 6).some(Boolean)) continue;
      const axes = axesAt(reference.frames, structure.firstFrame[node]);
      const vectors = [0, 1].map((k) => toLocal(axes, vectorAt(loading.following, 2 * node + k)));
      this.following.push({ end: { node, frame: 0 }, vectors });
    }
    // A moment of fixed direction does work that depends on the way taken, unless its node turns about one axis.
    const leaders = new Map(structure.carried.map(({ node, leader }) => [node, leader]));
    this.conservative =
      this.following.length === 0 &&
      !this.twisted.some((node) => turnsAboutSeveral(structure.fixed[leaders.get(node) ?? node] >> 3));
  }

  addActions(structure: Structure, actions: Actions): void {
    const { fixed } = this;
    for (let node = 0; !this.idle && 6 * node < fixed.length; node++) {
      for (let k = 0; k < 3; k++) {
        actions.forces[3 * node + k] += fixed[6 * node + k];
        actions.moments[3 * structure.firstFrame[node] + k] += fixed[6 * node + 3 + k];
      }
    }
    for (const { end, vectors } of this.following)
      addEndActions(structure, [end], turnedWith(structure, end, vectors).flat(), actions);
  }

  addTangent(structure: Structure, tangent: MatrixSink): void {
    const matrix = new Float64Array(36);
    // Naming the frame gives it unknowns, so that a moment which nothing resists finds no equilibrium.
    for (const node of this.twisted) tangent.add([{ node, frame: 0 }], matrix);
    for (const { end, vectors } of this.following) {
      const turned = turnedWith(structure, end, vectors);
      GLOBAL_AXES.forEach((spin, j) =>
        turned
          .flatMap((vector) => cross(vector, spin))
          .forEach((entry, i) => (matrix[6 * i + 3 + j] = entry)),
      );
      tangent.add([end], matrix);
    }
  }

  /** Loads add little to the stiffness that masses must cover. */
  addStiffnessBounds(): void {}
}

const turnedWith = ({ frames, firstFrame }: Structure, { node }: End, vectors: Vector[]): Vector[] =>
  vectors.map((vector) => toGlobal(axesAt(frames, firstFrame[node]), vector));
