/**
 * Cuts a mat at the edge of its region and anchors the ends (D'Amico, Kermani and Zhang 2014, §4.3.4).
 * A bar is cut on its Hermite curve, and keeps that fraction of its unstressed length. A joint that lies on
 * the edge, or would keep only a sliver of a bar, is anchored itself. At an opening, the cut ends stay free.
 */
import { narrowed } from '../../../src-shared/bisection.ts';
import { clearOf, depthIn } from '../../../src-shared/geometry/region.ts';
import type { Section } from '../../../src-shared/model/frame.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { placeAt, stationAt, type Station } from '../elements/hermite.ts';
import type { Rod } from '../elements/rod.ts';
import type { Part, ShellAssembly } from '../structure/assembly.ts';
import type { Shell } from '../structure/shell.ts';
import { CLAMPED, PINNED, poseOf, StructureBuilder, type End } from '../structure/structure.ts';
import { layersApart } from './layers.ts';
import { addJoint, lathRod, nodesOf } from './mat.ts';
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
/** A free stub shorter than this share of the spacing is cut off at its joint. */
const LEAST_STUB = 0.05;

export interface CutShell {
  assembly: ShellAssembly;
  /** The first nodes of the assembly. */
  joints: Joint[];
  /** Joints in the region at which the mat itself ends, with nothing to anchor. */
  freeEnds: number;
  /** Joints that openings have cut off from the rest, and that are left out. */
  cutOff: number;
}

/** Where a bar leaves the region or meets an opening, and the share of it that is kept. */
type Crossing = Station & { share: number; free: boolean };

function crossing(
  { shell }: Formwork,
  net: Net,
  kept: Joint,
  beyond: Joint,
  direction: Direction,
  way: number,
): Crossing {
  const [start, end] = (way > 0 ? [kept, beyond] : [beyond, kept]).map((joint) => ({
    at: joint.at,
    axes: net.axesOf(joint, direction),
  }));
  const fractionOf = (share: number): number => (way > 0 ? share : 1 - share);
  const isKept = (share: number): boolean => {
    const at = placeAt(start, end, shell.spacing, fractionOf(share));
    return depthIn(shell.region, at) >= 0 && (!shell.openings || clearOf(shell.openings, at) >= 0);
  };
  const [inside, outside] = narrowed(isKept, 0, 1, 44);
  const at = placeAt(start, end, shell.spacing, fractionOf(outside));
  const free = clearOf(shell.openings, at) < Math.min(0, depthIn(shell.region, at) + SNAP * shell.spacing);
  return { ...stationAt(start, end, shell.spacing, fractionOf(inside)), share: inside, free };
}

/** The joints that the openings leave. Where they part the shell, its largest piece. */
function besideOpenings(formwork: Formwork, net: Net): { kept: Set<Joint>; cutOff: number } {
  const { openings = [], spacing } = formwork.shell;
  const whole = keptJoints(formwork, net);
  if (openings.length === 0) return { kept: whole, cutOff: 0 };
  const all = [...whole];
  const left = new Set(all);
  openings.forEach((opening, k) => {
    const inside = all.filter(({ at }) => clearOf([opening], at) < -SNAP * spacing);
    if (inside.length === 0)
      throw new AnalysisFailure(
        `Opening ${k + 1} takes no joint out of the shell. Move or enlarge it, or reduce the spacing.`,
      );
    for (const joint of inside) left.delete(joint);
  });
  const count = left.size;
  let kept = new Set<Joint>();
  for (const start of left) {
    const piece = net.connectedTo(start, (joint) => left.has(joint));
    for (const joint of piece) left.delete(joint);
    if (piece.size > kept.size) kept = piece;
  }
  if (kept.size < 4)
    throw new AnalysisFailure('The openings leave too few joints for a cell. Make them smaller.');
  return { kept, cutOff: count - kept.size };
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

/** A run of kept joints, and where its lath is cut before the first and beyond the last, unless the mat ends there. */
interface Run {
  joints: Joint[];
  ends: { joint: Joint; way: number; cut?: Crossing }[];
}

function cutRuns(formwork: Formwork, net: Net, kept: ReadonlySet<Joint>, direction: Direction): Run[] {
  return runsOf(net, kept, direction).map((joints) => ({
    joints,
    ends: [-1, 1].map((way) => {
      const joint = joints[way < 0 ? 0 : joints.length - 1];
      const beyond = net.along(joint, direction, way);
      return { joint, way, cut: beyond && crossing(formwork, net, joint, beyond, direction, way) };
    }),
  }));
}

/** The joints that would have an anchored end shorter than the shell's `shortestEnd`. */
function jointsNearEdge({ shell: { shortestEnd = 0, spacing } }: Formwork, runs: readonly Run[]): Set<Joint> {
  const short = runs
    .flatMap(({ ends }) => ends)
    .filter(({ cut }) => cut && !cut.free && cut.share * spacing < shortestEnd);
  return new Set(short.map(({ joint }) => joint));
}

export function cutMat(formwork: Formwork, net: Net, section: Section): CutShell {
  const { shell, stiffness } = formwork;
  const { kept, cutOff } = besideOpenings(formwork, net);
  const joints = net.joints().filter((joint) => kept.has(joint));
  const nodeOf = nodesOf(joints);
  const nodeIds = joints.map((joint) => jointId(shell, joint));
  const anchored = shell.boundary === 'clamped' ? CLAMPED : PINNED;
  const builder = new StructureBuilder();
  for (const joint of joints) addJoint(builder, shell, net, joint);
  const endOf = (joint: Joint, frame: Direction): End => ({ node: nodeOf.get(joint) as number, frame });
  const freeEnds = new Set<Joint>();
  const runs = DIRECTIONS.map((direction) => cutRuns(formwork, net, kept, direction));
  const nearEdge = jointsNearEdge(formwork, runs.flat());

  /** Ends a lath beyond its first or last joint. Returns the stub, if one is left. */
  const finish = (
    { joint, way, cut }: Run['ends'][number],
    direction: Direction,
  ): { end: End; length: number } | undefined => {
    if (cut && (cut.free ? cut.share >= LEAST_STUB : cut.share >= SNAP && !nearEdge.has(joint))) {
      nodeIds.push(`${jointId(shell, joint)}:${LETTERS[direction]}${way > 0 ? '+' : '-'}`);
      const end = builder.addNode(cut.at, cut.axes, cut.free ? 0 : anchored);
      return { end, length: cut.share * shell.spacing };
    }
    if ((cut && !cut.free) || joint.ground !== undefined)
      builder.nodes[endOf(joint, direction).node].fixed = anchored;
    else if (!cut) freeEnds.add(joint);
    return undefined;
  };

  const rods: Rod[] = [];
  const parts: Part[] = [];
  const laths: Shell['laths'] = [];
  for (const direction of DIRECTIONS) {
    let number = 0;
    for (const { joints: run, ends: cuts } of runs[direction]) {
      const [head, tail] = cuts.map((cut) => finish(cut, direction));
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
        rods.push(lathRod(ends[k - 1], ends[k], marks[k] - marks[k - 1], stiffness));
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
  if (shell.openings?.length && !structure.fixed.some(Boolean))
    throw new AnalysisFailure('The openings take away every anchor of the shell. Make them smaller.');
  const assembly: ShellAssembly = {
    structure,
    reference: poseOf(structure),
    nodeIds,
    supports: structure.fixed.slice(),
    parts,
    rods,
    pinnedBars: [],
    springs: [],
    endSprings: [],
    shell: {
      id: shell.id,
      joints: joints.length,
      bars: parts.length,
      layers: shell.layers ?? 1,
      apart: layersApart(shell, section),
      hole: shell.hole ?? 0,
      bolts: [...joints.keys()],
      eccentricity: 0,
      scissorStiffness: shell.jointStiffness?.scissor ?? 0,
      tiltStiffness: shell.jointStiffness?.tilt ?? 0,
      laths,
      anchors: [...structure.fixed.keys()].filter((node) => structure.fixed[node] !== 0),
      formed: new Float64Array(30 * parts.length),
      green: shell.green !== undefined,
      added: [],
    },
  };
  return { assembly, joints, freeEnds: freeEnds.size, cutOff };
}
