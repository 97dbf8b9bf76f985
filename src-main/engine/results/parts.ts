/** The curve of each member and bar of a deformed assembly, with the forces along it. */
import { toGlobal, toLocal, memberAxes } from '../../../src-shared/geometry/memberAxes.ts';
import {
  add,
  addScaled,
  cross,
  dot,
  subtract,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import { stationAt, thrustOffset, type Station } from '../elements/hermite.ts';
import { sharesOnBar } from '../elements/pinnedBar.ts';
import { pointsOn, type PointLoad } from '../elements/rodLoads.ts';
import { intervalsFor } from '../frame/stations.ts';
import { forcesAt, layerStresses, type BarForces } from '../gridshell/lathForces.ts';
import { drawnSection } from '../gridshell/layers.ts';
import type { Part } from '../structure/assembly.ts';
import type { Loading, PartLoad } from '../structure/loading.ts';
import type { Stage } from '../structure/stage.ts';
import { axesAt, frameOf } from '../structure/structure.ts';
import type { PartResult } from './shape.ts';
import { fibresOf, fibreStresses, yieldedCurvature } from './yielding.ts';

interface Section extends Station {
  place: number;
  force: Vector;
  moment: Vector;
}

const NONE: Vector = [0, 0, 0];
/** Stations stand this share of a rod to either side of a point load. */
const BESIDE = 1e-9;

/** Fractions of a rod: equal steps, and both sides of each point load that the stage has at any time. */
function placesIn(
  { from, to }: Stage,
  part: number,
  [piece, count]: readonly [number, number],
  steps: number,
): number[] {
  const places: number[] = [];
  for (let step = 0; step <= steps; step++) places.push(step / steps);
  if (!from.parts[part]?.points.length && !to.parts[part]?.points.length) return places;
  const jumps = [from, to]
    .flatMap((loading) => loading.parts[part]?.points ?? [])
    .flatMap(({ at }) => [at * count - piece - BESIDE, at * count - piece + BESIDE])
    .filter((t) => t > 0 && t < 1);
  return jumps.length > 0 ? [...new Set([...places, ...jumps])].sort((a, b) => a - b) : places;
}

/** Forces along a rod, from the statics of the piece before each cut, on its bent curve. */
function rodSections(
  stage: Stage,
  index: number,
  load: PartLoad | undefined,
  piece: readonly [number, number],
  places: readonly number[],
): Section[] {
  const { structure, rods } = stage.assembly;
  const rod = rods[index];
  const [first, last] = [rod.start, rod.end].map((end) => ({
    at: vectorAt(structure.positions, end.node),
    axes: axesAt(structure.frames, frameOf(structure, end)),
  }));
  const { N, elastic } = stage.rods.strain(structure, index);
  const actions = stage.rods.endActions(structure, index);
  for (const { share, alongRods } of stage.loads) alongRods.addOnRod(structure, rod, share, actions);
  const pressing = stage.others.flatMap((group) => group.onRod?.(structure, index) ?? []);
  for (const { ends } of pressing) ends.forEach((action, k) => (actions[k] += action));
  const stationOf = (t: number): Station => {
    if (t === 0 || t === 1) return t === 0 ? first : last;
    const { at, axes } = stationAt(first, last, rod.length, t);
    const exact = rod.formulation === 'beamColumn';
    return { at: exact ? add(at, toGlobal(axes, thrustOffset(rod, N, elastic, t))) : at, axes };
  };
  return places.map((t) => {
    const { at, axes } = stationOf(t);
    let force = vectorAt(actions, 0);
    let moment = add(vectorAt(actions, 1), cross(subtract(first.at, at), force));
    if (t === 1)
      [force, moment] = [subtract(NONE, vectorAt(actions, 2)), subtract(NONE, vectorAt(actions, 3))];
    const before = (): PointLoad[] => [
      ...(load ? pointsOn(load, piece, rod.length, t) : []),
      ...pressing.flatMap(({ upTo }) => upTo(t)),
    ];
    for (const point of t > 0 && t < 1 && (load || pressing.length > 0) ? before() : []) {
      const under = stationOf(point.at);
      const push = point.follows ? toGlobal(under.axes, point.force) : point.force;
      const twist = point.follows ? toGlobal(under.axes, point.moment) : point.moment;
      force = addScaled(force, push, -1);
      moment = subtract(moment, add(twist, cross(subtract(under.at, at), push)));
    }
    return {
      place: (piece[0] + t) / piece[1],
      at,
      axes,
      force: toLocal(axes, force),
      moment: toLocal(axes, moment),
    };
  });
}

/** A pinned bar hangs its loads on its ends, and carries axial force alone. */
function pinnedSections(
  { assembly, pinnedBars }: Stage,
  part: Part,
  index: number,
  load?: PartLoad,
): Section[] {
  const { structure } = assembly;
  const bar = assembly.pinnedBars[index];
  const ends = bar.nodes.map((node) => vectorAt(structure.positions, node));
  const plain = memberAxes(ends[0], ends[1]);
  const axes =
    part.up && Math.abs(dot(part.up, plain[0])) < 0.99 ? memberAxes(ends[0], ends[1], part.up) : plain;
  const shares =
    load && !pinnedBars.isSlack(structure, index) ? sharesOnBar(structure, bar, load) : undefined;
  return ends.map((at, end) => {
    const hung = shares ? (1 - 2 * end) * dot(vectorAt(shares, 2 * end), plain[0]) : 0;
    return { place: end, at, axes, force: [pinnedBars.force(structure, index) + hung, 0, 0], moment: NONE };
  });
}

/** What follows from the forces in a part: its curvatures, and the stresses in the laths of a double layer. */
export function strainsAlong(
  { assembly }: Stage,
  part: number,
  result: BarForces,
): Pick<PartResult, 'curvatures' | 'stresses'> {
  const { rods } = assembly.parts[part];
  const EIy = assembly.rods[rods[0]]?.EIy ?? Infinity;
  const EIz = assembly.rods[rods[0]]?.EIz ?? Infinity;
  const { forces, places = [] } = result;
  const kept = assembly.shell?.setCurvatures?.[part];
  const set = kept && forcesAt(kept, places);
  const crept = (s: number, k: number): number => {
    const piece = Math.max(0, Math.ceil(places[s] * rods.length) - 1);
    const { crept: angles, length } = assembly.rods[rods[piece]];
    const t = places[s] * rods.length - piece;
    return angles ? ((6 * t - 4) * angles[k] + (6 * t - 2) * angles[k + 1]) / length : 0;
  };
  const creeps = rods.some((rod) => assembly.rods[rod].crept);
  const fibres = fibresOf(assembly, part);
  const curvatures: number[] = [];
  for (let s = 0; 6 * s < forces.length; s++) {
    const aboutY = forces[6 * s + 4] / EIy + (set ? set[6 * s + 4] : 0) + (creeps ? crept(s, 2) : 0);
    const aboutZ = forces[6 * s + 5] / EIz + (set ? set[6 * s + 5] : 0) + (creeps ? crept(s, 4) : 0);
    curvatures.push(yieldedCurvature(fibres, places[s]) ?? Math.sqrt(aboutY * aboutY + aboutZ * aboutZ));
  }
  return {
    curvatures,
    stresses: layerStresses(assembly, part, result) ?? fibreStresses(assembly, part, result),
  };
}

type Stations = Pick<PartResult, 'points' | 'ups' | 'forces' | 'places'>;

function stationsOn(stage: Stage, loading: Loading, index: number): Stations {
  const { parts, shell } = stage.assembly;
  const [part, load] = [parts[index], loading.parts[index]];
  const { rods, pinnedBar } = part;
  const steps =
    index < (shell?.bars ?? 0) ? 4 : Math.max(2, Math.ceil(intervalsFor(parts.length) / rods.length));
  const sections = pinnedBar === undefined ? [] : pinnedSections(stage, part, pinnedBar, load);
  for (let k = 0; pinnedBar === undefined && k < rods.length; k++) {
    const piece = [k, rods.length] as const;
    sections.push(
      ...rodSections(stage, rods[k], load, piece, placesIn(stage, index, piece, steps).slice(k > 0 ? 1 : 0)),
    );
  }
  const points: number[] = [];
  const ups: number[] = [];
  const forces: number[] = [];
  for (const { at, axes, force, moment } of sections) {
    points.push(at[0], at[1], at[2]);
    ups.push(axes[2][0], axes[2][1], axes[2][2]);
    forces.push(force[0], force[1], force[2], moment[0], moment[1], moment[2]);
  }
  return { points, ups, forces, places: sections.map(({ place }) => place) };
}

/** For a part of rods, or a pinned bar. `loading` is the stage's present one. */
export function partResult(
  stage: Stage,
  loading: Loading,
  index: number,
  stations: Stations = stationsOn(stage, loading, index),
): PartResult {
  const { parts, shell } = stage.assembly;
  const { id, owner, nodes, section } = parts[index];
  const { points, ups, forces, places } = stations;
  const { curvatures, stresses } = strainsAlong(stage, index, stations);
  const drawn = shell && index < shell.bars ? drawnSection(section, shell.apart) : undefined;
  return { id, owner, nodes, section, points, ups, forces, places, drawn, curvatures, stresses };
}
