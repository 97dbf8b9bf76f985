/**
 * The elements that can touch a surface, and the points on them at which contact is integrated. Those are the four of
 * Gauss and Lobatto, so that the tip of a member is one. A rod's points lie on its cubic, and any other's on its chord.
 */
import { addScaled, cross, vectorAt, type Vector } from '../../../../src-shared/geometry/vector.ts';
import type { Contact } from '../../../../src-shared/model/contact.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { cubicShapes } from '../../numerics/cubic.ts';
import { gaussLobatto } from '../../numerics/quadrature.ts';
import type { Assembly } from '../../structure/assembly.ts';
import { frameOf, type Actions, type End, type Structure } from '../../structure/structure.ts';
import type { BarChain } from '../barChain/group.ts';
import { NONE } from './laws.ts';

const RULE = gaussLobatto(4);
export const PLACES = Array.from(RULE.points, (point) => (1 + point) / 2);
export const WEIGHTS = Array.from(RULE.weights, (weight) => weight / 2);

export const [OPEN, STICK, SLIP] = [0, 1, 2];

/** A point at the end of the last step. Forces are per length. */
export interface Point {
  at: Vector;
  state: number;
  /** The force in its spring, under the law that has one. */
  held: Vector;
  /** With damping. */
  pressure: number;
  normal: Vector;
  friction: Vector;
  /** How far it has slipped in all. */
  slid: number;
}

export interface Piece {
  ends: [End, End];
  length: number;
  radius: number;
  /** Left out where it is straight. */
  rod?: number;
  points: Point[];
}

/** One surface in an assembly. */
export interface Touched {
  contact: Contact;
  /** By part. None for one that cannot touch it. */
  pieces: Piece[][];
}

/** The weights of the first node, its x axis, the second node and its x axis, at the fraction t. */
export function shapesAt({ rod, length }: Piece, t: number): number[] {
  return rod === undefined ? [1 - t, 0, t, 0] : cubicShapes(t, length);
}

/** What those weights multiply. */
export const vectorsOf = (structure: Structure, { ends }: Piece): Vector[] =>
  ends.flatMap((end) => [
    vectorAt(structure.positions, end.node),
    vectorAt(structure.frames, 3 * frameOf(structure, end)),
  ]);

export const ratesOf = (structure: Structure, { ends }: Piece, vectors: Vector[], rates: Actions): Vector[] =>
  ends.flatMap((end, side) => [
    vectorAt(rates.forces, end.node),
    cross(vectorAt(rates.moments, frameOf(structure, end)), vectors[2 * side + 1]),
  ]);

export const weighted = (shapes: readonly number[], vectors: readonly Vector[]): Vector =>
  vectors.reduce((sum, vector, k) => addScaled(sum, vector, shapes[k]), NONE);

/** Adds `factor` times a force at a point to twelve actions from `first` on, at intervals of `stride`. */
export function spread(
  shapes: readonly number[],
  vectors: readonly Vector[],
  force: Vector,
  factor: number,
  onto: Float64Array,
  first: number = 0,
  stride: number = 1,
): void {
  for (let k = 0; k < 4; k++) {
    if (shapes[k] === 0) continue;
    const action = k & 1 ? cross(vectors[k], force) : force;
    for (let j = 0; j < 3; j++) onto[first + (3 * k + j) * stride] += factor * shapes[k] * action[j];
  }
}

export const freshPoint = (at: Vector): Point => ({
  at,
  state: OPEN,
  held: NONE,
  pressure: 0,
  normal: NONE,
  friction: NONE,
  slid: 0,
});

function radiusOf({ parts, shell }: Assembly, part: number): number {
  const { section } = parts[part];
  if (section.shape === 'general') return 0;
  return (('d' in section ? section.d : section.h) + (shell && part < shell.bars ? shell.apart : 0)) / 2;
}

const chainOf = ({ others }: Assembly, part: number): BarChain | undefined =>
  (others?.find(({ name }) => name === 'barChain')?.data as BarChain[] | undefined)?.find(
    (chain) => chain.part === part,
  );

/** Nothing for a bar that stays straight. */
export function bendingStiffnessOf(assembly: Assembly, part: number): number | undefined {
  const { rods } = assembly.parts[part];
  return rods.length > 0 ? assembly.rods[rods[0]].EIy : chainOf(assembly, part)?.EI;
}

/** Without their points. @throws AnalysisFailure for an element that cannot touch. */
export function piecesOf(assembly: Assembly, contact: Contact, part: number): Piece[] {
  const { id, rods, pinnedBar } = assembly.parts[part];
  const radius = contact.radius ?? radiusOf(assembly, part);
  if (rods.length > 0) {
    return rods.map((rod) => {
      const { start, end, length } = assembly.rods[rod];
      return { ends: [start, end], length, radius, rod, points: [] };
    });
  }
  const bars = pinnedBar === undefined ? chainOf(assembly, part)?.bars : [assembly.pinnedBars[pinnedBar]];
  if (!bars)
    throw new AnalysisFailure(
      `The element of "${id}" cannot touch "${contact.id}". Choose another, or list the "members" that can.`,
    );
  return bars.map(({ nodes: [first, second], length }) => ({
    ends: [
      { node: first, frame: 0 },
      { node: second, frame: 0 },
    ],
    length,
    radius,
    points: [],
  }));
}
