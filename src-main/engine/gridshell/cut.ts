/**
 * Cuts a mat at the edge of its region and anchors the ends (D'Amico, Kermani and Zhang 2014, §4.3.4).
 * A bar is cut on its Hermite curve, and keeps that fraction of its unstressed length. A joint that lies on
 * the edge, or would keep only a sliver of a bar, is anchored itself.
 */
import { depthIn } from '../../../src-shared/geometry/region.ts';
import type { Section } from '../../../src-shared/model/frame.ts';
import type { FlatLath } from '../../../src-shared/results/blocks.ts';
import type { Lath } from '../../../src-shared/results/results.ts';
import { stationAt, type Station } from '../elements/hermite.ts';
import type { Rod } from '../elements/rod.ts';
import type { Assembly, Part } from '../structure/assembly.ts';
import { CLAMPED, PINNED, poseOf, StructureBuilder, type End } from '../structure/structure.ts';
import { addJoint } from './mat.ts';
import {
  DIRECTIONS,
  jointId,
  originIndex,
  SNAP,
  type Direction,
  type Formwork,
  type Joint,
  type Net,
} from './net.ts';
import { keptJoints } from './slide.ts';

const LETTERS = ['A', 'B'];

export interface CutShell {
  assembly: Assembly;
  /** The first nodes of the assembly. */
  joints: Joint[];
  laths: (Lath & FlatLath)[];
  /** Joints in the region at which the mat itself ends, with nothing to anchor. */
  freeEnds: number;
}

/** Where the bar from a kept joint to its neighbour leaves the region, and the share of it that is kept. */
function crossing(
  { shell }: Formwork,
  net: Net,
  kept: Joint,
  beyond: Joint,
  direction: Direction,
  way: number,
): Station & { share: number } {
  const ends = [kept, beyond].map((joint) => ({ at: joint.at, axes: net.framesOf(joint)[direction] }));
  const stationOf = (share: number): Station =>
    way > 0
      ? stationAt(ends[0], ends[1], shell.spacing, share)
      : stationAt(ends[1], ends[0], shell.spacing, 1 - share);
  let [inside, outside] = [0, 1];
  for (let halving = 0; halving < 44; halving++) {
    const middle = (inside + outside) / 2;
    if (depthIn(shell.region, stationOf(middle).at) >= 0) inside = middle;
    else outside = middle;
  }
  return { ...stationOf(inside), share: inside };
}

/** The runs of kept joints along one direction, in order across the mat. */
function runsOf(net: Net, kept: ReadonlySet<Joint | undefined>, direction: Direction): Joint[][] {
  const firsts = net
    .joints()
    .filter((joint) => kept.has(joint) && !kept.has(net.along(joint, direction, -1)));
  if (direction === 1) firsts.sort((a, b) => a.i - b.i || a.j - b.j);
  return firsts.map((first) => {
    const run: Joint[] = [];
    for (
      let joint: Joint | undefined = first;
      joint && kept.has(joint);
      joint = net.along(joint, direction, 1)
    )
      run.push(joint);
    return run;
  });
}

export function cutMat(formwork: Formwork, net: Net, section: Section): CutShell {
  const { shell, stiffness } = formwork;
  const kept = keptJoints(formwork, net);
  const joints = net.joints().filter((joint) => kept.has(joint));
  const nodeOf = new Map(joints.map((joint, node) => [joint, node]));
  const nodeIds = joints.map((joint) => jointId(shell, joint));
  const anchored = shell.boundary === 'clamped' ? CLAMPED : PINNED;
  const builder = new StructureBuilder();
  for (const joint of joints) addJoint(builder, shell, net, joint);
  const endOf = (joint: Joint, frame: Direction): End => ({ node: nodeOf.get(joint) as number, frame });
  const freeEnds = new Set<Joint>();

  /** Ends a lath beyond its first or last joint. Returns the stub, if one is left. */
  const finish = (
    joint: Joint,
    direction: Direction,
    way: number,
  ): { end: End; length: number } | undefined => {
    const beyond = net.along(joint, direction, way);
    const cut = beyond && crossing(formwork, net, joint, beyond, direction, way);
    if (cut && cut.share >= SNAP) {
      nodeIds.push(`${jointId(shell, joint)}:${LETTERS[direction]}${way > 0 ? '+' : '-'}`);
      return { end: builder.addNode(cut.at, cut.axes, anchored), length: cut.share * shell.spacing };
    }
    if (cut || joint.ground !== undefined) builder.nodes[endOf(joint, direction).node].fixed = anchored;
    else freeEnds.add(joint);
    return undefined;
  };

  const rods: Rod[] = [];
  const parts: Part[] = [];
  const laths: CutShell['laths'] = [];
  for (const direction of DIRECTIONS) {
    let number = 0;
    for (const run of runsOf(net, kept, direction)) {
      const [head, tail] = [finish(run[0], direction, -1), finish(run[run.length - 1], direction, 1)];
      const ends = [
        ...(head ? [head.end] : []),
        ...run.map((joint) => endOf(joint, direction)),
        ...(tail ? [tail.end] : []),
      ];
      if (ends.length < 2) continue;
      const id = `${LETTERS[direction]}${++number}`;
      const stub = (head?.length ?? 0) / shell.spacing;
      const holes = run.map((_, k) => (stub + k) * shell.spacing);
      const marks = [
        ...(head ? [0] : []),
        ...holes,
        ...(tail ? [holes[holes.length - 1] + tail.length] : []),
      ];
      for (let k = 1; k < ends.length; k++) {
        const from = net.along(run[0], direction, k - (head ? 2 : 1)) as Joint;
        const nodes = [ends[k - 1].node, ends[k].node] as const;
        parts.push({
          id: `${jointId(shell, from)}>${LETTERS[direction]}`,
          owner: id,
          nodes,
          section,
          rods: [rods.length],
        });
        rods.push({ start: ends[k - 1], end: ends[k], length: marks[k] - marks[k - 1], ...stiffness });
      }
      const length = marks[marks.length - 1];
      const flat = (along: number): [number, number] => {
        const [x, y] = [run[0].i, run[0].j].map((index) => (index - originIndex(shell)) * shell.spacing);
        return direction === 0 ? [x + along - holes[0], y] : [x, y + along - holes[0]];
      };
      laths.push({
        id,
        direction,
        nodes: ends.map(({ node }) => nodeIds[node]),
        length,
        holes,
        start: flat(0),
        end: flat(length),
      });
    }
  }

  const structure = builder.build();
  const assembly: Assembly = {
    structure,
    reference: poseOf(structure),
    nodeIds,
    supports: structure.fixed.slice(),
    parts,
    rods,
    pinnedBars: [],
    springs: [],
    endSprings: [],
    shell: { id: shell.id, joints: joints.length, bars: parts.length },
  };
  return { assembly, joints, laths, freeEnds: freeEnds.size };
}
