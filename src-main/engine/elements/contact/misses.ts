/** Finds a surface that the points of a member have missed: between two steps, or between two of those points. */
import { between, distance, type Vector } from '../../../../src-shared/geometry/vector.ts';
import type { Obstacle } from './gap.ts';
import { PLACES, shapesAt, weighted, type Piece } from './pieces.ts';
import { deepestOf, sinksTooFar } from './results.ts';

/** The most places at which one path is searched. */
const MOST_PLACES = 200;

export class Misses {
  private readonly obstacle: Obstacle;
  /** Where the points of each piece were when it was last searched along its length. */
  private readonly searched = new Map<Piece, Vector[]>();

  constructor(obstacle: Obstacle) {
    this.obstacle = obstacle;
  }

  /** On the straight way of any point from where it was last kept. */
  inStep(piece: Piece, vectors: readonly Vector[]): boolean {
    return piece.points.some(({ at: from }, k) => {
      const to = weighted(shapesAt(piece, PLACES[k]), vectors);
      return this.along(piece, distance(from, to), (share) => between(from, to, share));
    });
  }

  /** Where its points were just kept. It is searched again only once it has moved. */
  inPiece(piece: Piece, vectors: readonly Vector[]): boolean {
    const before = this.searched.get(piece);
    const places = piece.points.map(({ at }) => at);
    if (before?.every((at, k) => distance(at, places[k]) < deepestOf(piece))) return false;
    this.searched.set(piece, places);
    return this.along(piece, piece.length, (share) => weighted(shapesAt(piece, share), vectors));
  }

  /** Whether a path of this length sinks too far, beyond its depth at either end. */
  private along(piece: Piece, length: number, placeAt: (share: number) => Vector): boolean {
    const deepest = deepestOf(piece);
    if (!(length > 2 * deepest)) return false;
    const gapAt = (gone: number): number =>
      this.obstacle.nearest(placeAt(gone / length), piece.radius).distance - piece.radius;
    const depth = Math.min(0, gapAt(0), gapAt(length));
    for (let gone = 0; gone < length;) {
      const gap = gapAt(gone);
      if (sinksTooFar(piece, gap - depth)) return true;
      // A far distance is only an estimate.
      gone += Math.max(Math.min(gap / 2, length / 8), deepest, length / MOST_PLACES);
    }
    return false;
  }
}
