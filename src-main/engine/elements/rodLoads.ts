/**
 * Loads along rods, as the end actions that do the same work on the rod's cubic:
 *
 *   position(t) = (1 − t) p₁ + t p₂ + L (s + a) (x₁ − c) + L (a − s) (x₂ − c),   s = t (1 − t)/2,   a = s (1 − 2t)
 *
 * where c is the direction of the chord. Shear deformation divides a by 1 + Φ. In small motion this is exact.
 */
import { toGlobal, toLocal, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import {
  add,
  addScaled,
  cross,
  normalPart,
  scale,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import type { Assembly } from '../structure/assembly.ts';
import { addEndActions, differenceTangent, type ElementGroup } from '../structure/groups.ts';
import type { Loading, PartLoad } from '../structure/loading.ts';
import { axesAt, frameOf, type Actions, type MatrixSink, type Structure } from '../structure/structure.ts';
import { linksOf, type Rod } from './rod.ts';
import { shearRatio } from './rodLaws.ts';
import { leverTangent, rodPose } from './rodTangent.ts';

export type PointLoad = PartLoad['points'][number];

const NONE: Vector = [0, 0, 0];
const RULE = gaussLegendre(4);

/**
 * The loads on piece `index` of a part's `count` equal pieces, as far as the fraction `upTo` of it. Places are
 * fractions of the piece, and spans come as their Gauss points.
 */
export function pointsOn(
  { points, spans }: PartLoad,
  [index, count]: readonly [number, number],
  length: number,
  upTo: number = 1,
): PointLoad[] {
  const found = points
    .filter(({ at }) => Math.min(count - 1, Math.floor(at * count)) === index && at * count - index <= upTo)
    .map((point) => ({ ...point, at: point.at * count - index }));
  for (const { from, to, start, end, follows } of spans) {
    const [first, last] = [Math.max(0, from * count - index), Math.min(upTo, to * count - index)];
    for (let k = 0; last > first && k < RULE.points.length; k++) {
      const at = first + ((last - first) * (1 + RULE.points[k])) / 2;
      const share = ((index + at) / count - from) / (to - from);
      const weight = (length * (last - first) * RULE.weights[k]) / 2;
      const force = addScaled(scale(start, weight * (1 - share)), end, weight * share);
      found.push({ at, force, moment: NONE, follows });
    }
  }
  return found;
}

/** The forces, levers and moments at both ends, and the moment that acts on their turn from the chord. */
interface Equivalent {
  rod: Rod;
  follows: boolean;
  forces: Vector[];
  levers: Vector[];
  moments: Vector[];
  swaying: Vector;
  hasMoments: boolean;
}

/** `axes` are those of the unloaded rod. */
function equivalentOf(rod: Rod, axes: Axes, points: readonly PointLoad[], follows: boolean): Equivalent {
  const sum = (key: 'force' | 'moment', weight: (t: number) => number): Vector =>
    points.reduce((total, point) => addScaled(total, point[key], weight(point.at)), NONE);
  const [aboutY, aboutZ] = [0, 1].map((plane) => 1 / (1 + shearRatio(rod, rod.length, plane)));
  const softened = (v: Vector, ofY: number, ofZ: number): Vector => {
    const [x, y, z] = follows ? v : toLocal(axes, v);
    return follows ? [x, y * ofY, z * ofZ] : toGlobal(axes, [x, y * ofY, z * ofZ]);
  };
  const even = sum('force', (t) => (rod.length * t * (1 - t)) / 2);
  const odd = softened(
    sum('force', (t) => (rod.length * t * (1 - t) * (1 - 2 * t)) / 2),
    aboutZ,
    aboutY,
  );
  return {
    rod,
    follows,
    forces: [sum('force', (t) => 1 - t), sum('force', (t) => t)],
    levers: [add(odd, even), addScaled(odd, even, -1)],
    moments: [sum('moment', (t) => 1 - t), sum('moment', (t) => t)],
    swaying: softened(
      sum('moment', (t) => -3 * t * (1 - t)),
      aboutY,
      aboutZ,
    ),
    hasMoments: points.some(({ moment }) => moment.some(Boolean)),
  };
}

function actionsFrom(structure: Structure, load: Equivalent): number[] {
  const { t, chord, frames, first, second } = rodPose(structure, linksOf(structure, load.rod));
  const turned = (v: Vector, end: number): Vector =>
    load.follows ? toGlobal(axesAt(frames, end === 0 ? first : second), v) : v;
  const levers = load.levers.map(turned);
  const swaying = normalPart(turned(load.swaying, 0), t);
  const shear = addScaled(normalPart(add(levers[0], levers[1]), t), cross(swaying, t), 2);
  const at = (end: number, frame: number): number[] => [
    ...addScaled(turned(load.forces[end], end), shear, (1 - 2 * end) / chord),
    ...add(add(turned(load.moments[end], end), swaying), cross(vectorAt(frames, 3 * frame), levers[end])),
  ];
  return at(0, first).concat(at(1, second));
}

const isDead = ({ follows, hasMoments }: Equivalent): boolean => !follows && !hasMoments;

const dead = new Float64Array(12);

/**
 * `actionsFrom` for forces of fixed direction, without allocation: relaxation and explicit steps ask for self weight
 * at every step. `links` has a rod's nodes and frames, and `values` its two forces and two levers.
 */
// prettier-ignore
function deadActions({ positions, frames }: Structure, links: Int32Array, values: Float64Array, index: number): Float64Array {
  const first = 3 * links[4 * index], second = 3 * links[4 * index + 1], at = 12 * index;
  let squared = 0, along = 0;
  for (let k = 0; k < 3; k++) {
    const chord = positions[second + k] - positions[first + k];
    squared += chord * chord;
    along += chord * (values[at + 6 + k] + values[at + 9 + k]);
  }
  const perChord = 1 / Math.sqrt(squared);
  along /= squared;
  for (let k = 0; k < 3; k++) {
    const chord = positions[second + k] - positions[first + k];
    const shear = (values[at + 6 + k] + values[at + 9 + k] - along * chord) * perChord;
    dead[k] = values[at + k] + shear;
    dead[6 + k] = values[at + 3 + k] - shear;
  }
  for (let end = 0; end < 2; end++) {
    const x = 9 * links[4 * index + 2 + end], lever = at + 6 + 3 * end;
    dead[6 * end + 3] = frames[x + 1] * values[lever + 2] - frames[x + 2] * values[lever + 1];
    dead[6 * end + 4] = frames[x + 2] * values[lever] - frames[x] * values[lever + 2];
    dead[6 * end + 5] = frames[x] * values[lever + 1] - frames[x + 1] * values[lever];
  }
  return dead;
}

export class RodLoadGroup implements ElementGroup {
  readonly conservative: boolean;
  private readonly loads = new Map<Rod, Equivalent[]>();
  /** The dead loads in flat arrays, with each rod's place in them; and all the others. */
  private readonly links: Int32Array;
  private readonly values: Float64Array;
  private readonly places: Map<Rod, number>;
  private readonly others: Equivalent[];

  constructor({ structure, reference, parts, rods }: Assembly, loading: Loading) {
    loading.parts.forEach(
      (load, part) =>
        load &&
        parts[part].rods.forEach((index, piece, { length: count }) => {
          const rod = rods[index];
          const points = pointsOn(load, [piece, count], rod.length);
          if (points.length === 0) return;
          const axes = axesAt(reference.frames, frameOf(structure, rod.start));
          const equivalents = [false, true].flatMap((follows) => {
            const alike = points.filter((point) => point.follows === follows);
            return alike.length > 0 ? equivalentOf(rod, axes, alike, follows) : [];
          });
          this.loads.set(rod, equivalents);
        }),
    );
    const inPlane = (rod: Rod): boolean => rod.plane === true;
    const all = [...this.loads.values()].flat();
    const plain = all.filter(isDead);
    this.links = Int32Array.from(plain.flatMap(({ rod }) => linksOf(structure, rod)));
    this.values = Float64Array.from(plain.flatMap(({ forces, levers }) => [...forces, ...levers].flat()));
    this.places = new Map(plain.map(({ rod }, index) => [rod, index]));
    this.others = all.filter((load) => !isDead(load));
    this.conservative = this.others.every(({ rod, follows }) => !follows && inPlane(rod));
  }

  /** Adds a share of what the loads on one rod put on its ends, six values an end. */
  addOnRod(structure: Structure, rod: Rod, share: number, actions: number[]): void {
    const place = this.places.get(rod);
    const values = place === undefined ? undefined : deadActions(structure, this.links, this.values, place);
    for (let k = 0; values && k < 12; k++) actions[k] += share * values[k];
    if (this.others.length === 0) return;
    for (const load of this.loads.get(rod) ?? [])
      if (!isDead(load)) actionsFrom(structure, load).forEach((value, k) => (actions[k] += share * value));
  }

  addActions(structure: Structure, actions: Actions): void {
    const { links, others } = this;
    const { forces, moments } = actions;
    for (let index = 0; 4 * index < links.length; index++) {
      const values = deadActions(structure, links, this.values, index);
      for (let k = 0; k < 3; k++) {
        forces[3 * links[4 * index] + k] += values[k];
        moments[3 * links[4 * index + 2] + k] += values[3 + k];
        forces[3 * links[4 * index + 1] + k] += values[6 + k];
        moments[3 * links[4 * index + 3] + k] += values[9 + k];
      }
    }
    for (let k = 0; k < others.length; k++)
      addEndActions(
        structure,
        [others[k].rod.start, others[k].rod.end],
        actionsFrom(structure, others[k]),
        actions,
      );
  }

  addTangent(structure: Structure, tangent: MatrixSink): void {
    for (const [{ start, end }, index] of this.places)
      tangent.add([start, end], leverTangent(structure, this.links, 4 * index, this.values, 12 * index + 6));
    for (const load of this.others) {
      const ends = [load.rod.start, load.rod.end];
      tangent.add(
        ends,
        differenceTangent(structure, ends, load.rod.length, () => actionsFrom(structure, load)),
      );
    }
  }

  /** Loads add little to the stiffness that masses must cover. */
  addStiffnessBounds(): void {}
}
