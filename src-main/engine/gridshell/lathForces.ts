/**
 * The forces in the single laths, bolts and shear blocks of a solved shell, whose rods each stand for all the layers
 * of one direction.
 *
 * Layers share every force equally until they are blocked. Of a moment My that comes later, each layer bends by its
 * share of the second moment in Eq. 43 of D'Amico, Kermani and Zhang (2014), and a pair of axial forces takes the rest.
 */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import {
  add,
  dot,
  length,
  normalPart,
  scale,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import type { Section } from '../../../src-shared/model/frame.ts';
import { normalStressOf } from '../../../src-shared/model/sections.ts';
import type { Assembly } from '../structure/assembly.ts';
import type { Blocks, Shell } from '../structure/shell.ts';
import { axesAt, frameOf } from '../structure/structure.ts';

/** What is needed of a bar's result: N, Vy, Vz, T, My, Mz at each station, and the fraction of its length there. */
export interface BarForces {
  forces: ArrayLike<number>;
  places?: readonly number[];
}

/** Six forces at each station, in one lath. Together they are what it carries now. */
export interface LayerForces {
  /** Locked in by forming. */
  forming: number[];
  /** Added since, by later stages and loads. */
  added: number[];
}

export interface LathForces {
  /** The bar, such as `dome/3,-2>A`, and its lath. */
  id: string;
  owner: string;
  /** Of one lath. A bolt hole of the diameter `hole` runs along its z, at the places 0 and 1. */
  section: Section;
  hole: number;
  /** Unstressed. */
  length: number;
  /** The fraction of the length at each station. */
  places: readonly number[];
  /** From the inside out. */
  layers: LayerForces[];
  /** Six forces at each station, in any one lath, in the step of erection that stressed it most. */
  erection?: number[];
  /** `force` shears each block along the lath. `moment` is the further My that this puts in each lath beside it. */
  blocks?: { count: number; length: number; force: number; moment: number };
}

export interface BoltForce {
  joint: string;
  /** Across the bolt, in the shear plane that carries most. */
  shear: number;
  /** Along the bolt. Its size only: it pulls the laths apart or presses them together. */
  axial: number;
  /** That would tilt one lath direction against the other. */
  moment: number;
}

const placesIn = ({ forces, places }: BarForces): readonly number[] =>
  places ?? Array.from({ length: forces.length / 6 }, (_, s) => s / (forces.length / 6 - 1));

/** Six forces at each of these places, from those at equally spaced stations. */
export function forcesAt(kept: ArrayLike<number>, places: readonly number[], factor: number = 1): number[] {
  const last = kept.length / 6 - 1;
  const forces: number[] = [];
  for (const place of places) {
    const s = Math.min(last - 1, Math.floor(place * last));
    const t = place * last - s;
    for (let k = 6 * s; k < 6 * s + 6; k++) forces.push(factor * ((1 - t) * kept[k] + t * kept[k + 6]));
  }
  return forces;
}

/** The whole forces in each layer of a bar, from the inside out. */
function layerForces(shell: Shell, bar: number, result: BarForces): number[][] {
  const shared: number[] = [];
  for (let k = 0; k < result.forces.length; k++) shared.push(result.forces[k] / shell.layers);
  const blocks = shell.blocks?.[bar];
  if (!blocks) return Array.from({ length: shell.layers }, () => shared);
  const before = forcesAt(blocks.before, placesIn(result));
  return [-1, 1].map((side) => {
    const own = shared.slice();
    for (let k = 0; k < own.length; k += 6) {
      const couple = blocks.couple * (result.forces[k + 4] - before[k + 4]);
      own[k] += (side * couple) / shell.apart;
      own[k + 4] -= couple / 2;
    }
    return own;
  });
}

/** The greatest normal stress in any layer at each station. Nothing unless the part is a bar of two layers. */
export function layerStresses(
  { shell, parts }: Assembly,
  part: number,
  result: BarForces,
): number[] | undefined {
  const stressOf = shell && shell.layers > 1 && part < shell.bars && normalStressOf(parts[part].section);
  if (!stressOf) return undefined;
  const layers = layerForces(shell, part, result);
  return placesIn(result).map((_, s) =>
    layers.reduce(
      (most, own) => Math.max(most, stressOf(own[6 * s], own[6 * s + 4], own[6 * s + 5])),
      -Infinity,
    ),
  );
}

/** Each block takes the shear flow over its share of the bar, at the greatest shear that was added. */
function blockForces(shell: Shell, blocks: Blocks, span: number, result: BarForces): LathForces['blocks'] {
  const before = forcesAt(blocks.before, placesIn(result));
  let shear = 0;
  for (let k = 2; k < before.length; k += 6)
    shear = Math.max(shear, blocks.couple * Math.abs(result.forces[k] - before[k]));
  const pitch = span / blocks.count;
  return {
    count: blocks.count,
    length: blocks.length,
    force: (shear * pitch) / shell.apart,
    moment: (shear * Math.max(0, pitch - blocks.length)) / 4,
  };
}

/** One for each bar of the shell. `bars` are the results of the assembly's parts, as `geometryOf` gives them. */
export function lathForces({ shell, parts, rods }: Assembly, bars: readonly BarForces[]): LathForces[] {
  if (!shell) return [];
  return parts.slice(0, shell.bars).map(({ id, owner, section }, bar) => {
    const places = placesIn(bars[bar]);
    const forming = forcesAt(shell.formed.subarray(30 * bar, 30 * bar + 30), places, 1 / shell.layers);
    const blocks = shell.blocks?.[bar];
    return {
      id,
      owner,
      section,
      hole: shell.hole,
      length: rods[bar].length,
      places,
      layers: layerForces(shell, bar, bars[bar]).map((whole) => ({
        forming,
        added: whole.map((force, k) => force - forming[k]),
      })),
      erection: shell.erected && forcesAt(shell.erected[bar], places, 1 / shell.layers),
      blocks: blocks && blockForces(shell, blocks, rods[bar].length, bars[bar]),
    };
  });
}

/**
 * One for each joint. The layers of the two directions alternate, so each shear plane passes one lath's share. What
 * the two directions do not pass to each other comes from a load, brace or support on the bolt, through one plane.
 */
export function boltForces(assembly: Assembly, bars: readonly BarForces[]): BoltForce[] {
  const { shell, structure, rods, parts, nodeIds } = assembly;
  if (!shell) return [];
  const none: Vector = [0, 0, 0];
  const sums = shell.bolts.map(() => ({ forces: [none, none], moments: [none, none] }));
  const jointOf = new Map(shell.bolts.map((node, joint) => [node, joint]));
  for (let bar = 0; bar < shell.bars; bar++) {
    const direction = Number(parts[bar].id.endsWith('B'));
    const { forces } = bars[bar];
    [rods[bar].start, rods[bar].end].forEach((end, side) => {
      const sum = sums[jointOf.get(end.node) ?? end.node];
      if (!sum) return;
      const axes = axesAt(structure.frames, frameOf(structure, end));
      [sum.forces, sum.moments].forEach((total, k) => {
        const action = toGlobal(axes, vectorAt(forces, side * (forces.length / 3 - 2) + k));
        total[direction] = add(total[direction], scale(action, 1 - 2 * side));
      });
    });
  }
  return sums.map(({ forces, moments }, joint) => {
    const [, , normal] = axesAt(structure.frames, structure.firstFrame[joint]);
    const across = (action: Vector): number => length(normalPart(action, normal));
    const outer = add(forces[0], forces[1]);
    const passed = Math.min(...forces.map(across)) / shell.layers;
    return {
      joint: nodeIds[joint],
      shear: passed + across(outer),
      axial: Math.max(...[...forces, outer].map((force) => Math.abs(dot(force, normal)))),
      moment: Math.max(...moments.map(across)),
    };
  });
}
