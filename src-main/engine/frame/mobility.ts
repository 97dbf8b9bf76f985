/**
 * Finds how a frame can move without strain. That is a question of geometry alone, so it is asked of a copy
 * in which every unreleased beam is rigid and every other spring has unit stiffness. Slenderness, fine division
 * and contrasts of stiffness then cannot pass for a mechanism, nor hide one.
 */
import { add, cross, dot, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import type { Block } from '../../../src-shared/results/blocks.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import type { Factor } from '../linalg/index.ts';
import { addScaled, norm, seededRandom } from '../linalg/vectors.ts';
import { shapeBlock } from '../results/shape.ts';
import { displacementColumns, nodeTable, vectorsById } from '../results/tables.ts';
import {
  acts,
  addToNodes,
  Assembly,
  factoriseShifted,
  PIVOT_UNIT,
  stretchOf,
  type Part,
  type Spring,
} from './assembly.ts';
import { hasRelease } from './bar.ts';
import type { Frame } from './frame.ts';
import { Joints, UNIT_MOTIONS, type Hold } from './joints.ts';
import { barShape } from './stations.ts';

/** Just enough to make the matrix definite. Each step leaves SHIFT / (SHIFT + stiffness) of a motion. */
const SHIFT = 2e-14;
/** A pivot below this, of springs with unit stiffness, belongs to a free spin. */
const FREE_PIVOT = 1e-10;

/** Springs of unit stiffness between joints. */
class Linkage {
  readonly joints: Joints;
  readonly factor: Factor;
  private readonly parts: Part[];
  private readonly unitStiffness: (spring: Spring) => number;

  constructor(frame: Frame, parts: Part[], ties: [number, number][], holds: Hold[]) {
    const length = frame.typicalLength;
    const joints = (this.joints = new Joints(frame.nodes.positions, ties, holds, length));
    this.parts = parts.filter(({ nodes: [a, b] }) => a === b || joints.jointOf[a] !== joints.jointOf[b]);
    this.unitStiffness = ({ stretch }) =>
      1 / stretch.reduce((sum, value, k) => sum + (k % 6 < 3 ? value : value / length) ** 2, 0);
    const meeting = new Float64Array(joints.joints.length);
    for (const { nodes } of this.parts) for (const node of nodes) meeting[joints.jointOf[node]]++;
    const assembly = new Assembly(joints, this.parts);
    const measure = Float64Array.from(assembly.pattern.blockOf, (joint) => meeting[joint] || 1);
    this.factor = factoriseShifted(assembly.stiffness(this.parts, this.unitStiffness), measure, SHIFT);
  }

  /** What is left of a random motion once all that strains a spring is taken out, if anything is. */
  freeMotion(): Float64Array | undefined {
    const random = seededRandom(1);
    const unknowns = Float64Array.from({ length: this.joints.size }, () => random() - 0.5);
    for (let step = 0, before = Infinity; step < 40; step++) {
      const size = norm(unknowns);
      if (size < 1e-8) return undefined;
      if (step > 2 && size > 0.999 * before) return unknowns;
      before = size;
      const motion = this.joints.expand(unknowns);
      const forces = new Float64Array(motion.length);
      for (const part of this.parts) {
        for (const spring of part.springs) {
          addToNodes(
            part,
            spring.stretch,
            this.unitStiffness(spring) * stretchOf(part, spring, motion),
            forces,
          );
        }
      }
      addScaled(unknowns, -1, this.factor.solve(this.joints.reduce(forces)));
    }
    return undefined;
  }
}

const largestAt = (values: Float64Array): number =>
  values.reduce((best, value, i) => (Math.abs(value) > Math.abs(values[best]) ? i : best), 0);

/** Holds for the rotations of hinged nodes that move no point of the structure and strain nothing. */
function spinHolds(frame: Frame, given: Hold[]): Hold[] {
  const hinged = frame.nodes.ids.map(() => true);
  for (const bar of frame.bars) bar.nodes.forEach((node, end) => (hinged[node] &&= hasRelease(bar, end, 3)));
  if (!hinged.includes(true)) return [];

  const still = given.concat(
    hinged.flatMap((free, node) =>
      UNIT_MOTIONS.slice(0, free ? 3 : 6).map((direction) => ({ node, direction })),
    ),
  );
  for (const { nodes, offsets } of frame.bars) {
    offsets.forEach((offset, end) => {
      if (!offset) return;
      const [x, y, z] = offset;
      for (const swing of [
        [0, z, -y],
        [-z, 0, x],
        [y, -x, 0],
      ]) {
        still.push({ node: nodes[end], direction: [0, 0, 0, ...swing] });
      }
    });
  }
  const turning = frame.parts.filter(({ springs }) =>
    springs.some(({ stretch }) => stretch.some((value, k) => k % 6 > 2 && value !== 0)),
  );
  const holds: Hold[] = [];
  for (;;) {
    const linkage = new Linkage(frame, turning, frame.ties, still.concat(holds));
    const free = new Set(linkage.factor.pivotsBelow(FREE_PIVOT / PIVOT_UNIT).map(({ unknown }) => unknown));
    const missed = free.size === 0 ? linkage.freeMotion() : undefined;
    linkage.factor.release();
    if (missed) free.add(largestAt(missed));
    if (free.size === 0) return holds;
    for (const { nodes, firstUnknown, free: directions } of linkage.joints.joints) {
      directions.forEach(
        (direction, j) => free.has(firstUnknown + j) && holds.push({ node: nodes[0], direction }),
      );
    }
    if (free.size === linkage.joints.size) return holds;
  }
}

/**
 * Holds for motions that are no mechanism, because no part of the structure takes part in them: those of a
 * node that nothing uses, and the spin of nodes where every member is hinged. They carry nothing unless a load
 * acts along them.
 */
export function idleHolds(frame: Frame): Hold[] {
  const used = frame.nodes.supports.slice();
  for (const node of frame.ties.flat()) used[node] = 1;
  for (const { node } of frame.model.masses) used[frame.nodeIndex(node)] = 1;
  for (const { nodes } of frame.bars) used[nodes[0]] = used[nodes[1]] = 1;
  const unused = frame.nodes.ids.flatMap((_, node) =>
    used[node]
      ? []
      : (frame.model.plane ? [0, 2] : [0, 1, 2]).map((k) => ({ node, direction: UNIT_MOTIONS[k] })),
  );
  return unused.concat(spinHolds(frame, [...frame.supportHolds, ...frame.planeHolds]));
}

/** A motion without strain, six values a node, when only the springs marked in `active` act. */
export function findMechanism(frame: Frame, idle: Hold[], active?: Uint8Array): Float64Array | undefined {
  const rigid = new Set<Part>(
    frame.bars.filter((bar) => bar.isBeam && !hasRelease(bar, 0) && !hasRelease(bar, 1)),
  );
  const linkage = new Linkage(
    frame,
    frame.parts.filter((part) => !rigid.has(part) && (!active || acts(part, active))),
    frame.ties.concat([...rigid].map(({ nodes }) => [nodes[0], nodes[1]])),
    [...frame.supportHolds, ...frame.planeHolds, ...idle],
  );
  const unknowns = linkage.freeMotion();
  linkage.factor.release();
  return unknowns && linkage.joints.expand(unknowns);
}

/** The node and direction that move most: a translation, unless the motion is pure spin. */
export function greatestMotion(
  frame: Frame,
  motion: Float64Array,
): { node: string; dof: string; at: number } {
  const at = largestAt(motion.map((value, i) => (i % 6 < 3 ? value : 1e-4 * frame.typicalLength * value)));
  return { node: frame.nodes.ids[Math.floor(at / 6)], dof: DOFS[at % 6], at };
}

/** @param when The circumstances, such as "once its cables are slack". */
export function mechanismFailure(frame: Frame, motion: Float64Array, when: string = ''): AnalysisFailure {
  const { node, dof, at } = greatestMotion(frame, motion);
  const mode = motion.map((value) => value / motion[at]);
  const { nodes } = frame;
  const bars = frame.bars.map((bar) => barShape(bar, [0, bar.length]));
  const stations = frame.bars.flatMap(({ nodes: ends, offsets }) =>
    ends.flatMap((end, i) =>
      add(vectorAt(mode, 2 * end), cross(vectorAt(mode, 2 * end + 1), offsets[i] ?? [0, 0, 0])),
    ),
  );
  const blocks: Block[] = [
    {
      kind: 'figures',
      title: 'Mechanism',
      figures: [{ label: 'Moves most in', value: dof, at: node, picks: 'node' }],
    },
    shapeBlock('Mechanism', nodes, bars),
    {
      kind: 'deformation',
      title: 'Mechanism',
      mode: true,
      nodes: Float32Array.from(mode.filter((_, i) => i % 6 < 3)),
      stations: Float32Array.from(stations),
      ...(at % 6 >= 3 && {
        twists: Float32Array.from(
          frame.bars.flatMap(({ nodes: ends, axes }) =>
            ends.map((end) => dot(vectorAt(mode, 2 * end + 1), axes[0])),
          ),
        ),
      }),
    },
    nodeTable('Motion of the mechanism', nodes, displacementColumns(nodes, mode)),
  ];
  return new AnalysisFailure(
    `The structure is a mechanism${when && ` ${when}`}: node "${node}" can ${at % 6 < 3 ? 'move' : 'turn'} ` +
      `in ${dof} without straining any member. Add a support or a member there, or remove a release.`,
    { values: { mechanism: { node, dof, shape: vectorsById(nodes.ids, mode, 6) } }, blocks },
  );
}
