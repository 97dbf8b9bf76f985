/** The camera of the 2D view, which looks square on the work plane. */
import { boxAround, fitted, shifted, type Point, type Size } from '../../src-shared/drawing/picture.ts';
import { vectorsIn } from '../../src-shared/drawing/shape.ts';
import { projected, type ViewAxes } from '../../src-shared/drawing/viewpoint.ts';
import { add, addScaled, scale, subtract } from '../../src-shared/geometry/vector.ts';
import { inSpace, type Sight } from './layer.ts';
import type { Camera } from './Overlay.tsx';

/** In pixels per metre. */
const [LEAST_ZOOM, MOST_ZOOM] = [1e-2, 1e6];

export class FlatCamera implements Camera {
  sight: Sight;
  /** Until the user moves the camera or draws, it keeps the scene fitted. */
  following = true;
  readonly #watchers = new Set<() => void>();

  constructor(axes: ViewAxes) {
    this.sight = { view: '2d', size: { width: 1, height: 1 }, axes, pixelsPerMetre: 40, centre: [0, 0, 0] };
  }

  watch(listener: () => void): () => void {
    this.#watchers.add(listener);
    return () => void this.#watchers.delete(listener);
  }

  #change(change: Partial<Sight>): void {
    this.sight = { ...this.sight, ...change };
    for (const listener of this.#watchers) listener();
  }

  frame(size: Size, axes: ViewAxes): void {
    this.#change({ size, axes });
  }

  pan(step: Point): void {
    const { size } = this.sight;
    this.following = false;
    this.#change({ centre: inSpace(this.sight, shifted([size.width / 2, size.height / 2], step, -1)) });
  }

  /** What lies under `at` stays there. */
  zoom(at: Point, factor: number): void {
    const pixelsPerMetre = Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, factor * this.sight.pixelsPerMetre));
    const drift = subtract(inSpace(this.sight, at), inSpace({ ...this.sight, pixelsPerMetre }, at));
    this.following = false;
    this.#change({ pixelsPerMetre, centre: add(this.sight.centre, drift) });
  }

  /** Fits flat arrays of points, with room for supports and loads. Without any, it shows room for a small frame. */
  fit(clouds: readonly ArrayLike<number>[]): void {
    const { axes, size } = this.sight;
    const seen = clouds.flatMap(vectorsIn).map((point) => projected(point, axes));
    let box = boxAround(
      seen.length > 0
        ? seen
        : [
            [-2, 0],
            [10, -5],
          ],
    );
    if (box.right - box.left + box.bottom - box.top < 1e-6)
      box = boxAround([
        [box.left - 5, box.top - 3],
        [box.left + 5, box.top + 3],
      ]);
    const [right, bottom] = [
      Math.max(0.3 * size.width, size.width / 2 - 110),
      Math.max(0.25 * size.height, size.height / 2 - 68),
    ];
    const pixelsPerMetre = fitted(box, { left: -right, right, top: -bottom, bottom }).scale;
    // The controls lie along the top, so the structure sits a little below the middle.
    const up = 8 / pixelsPerMetre - (box.top + box.bottom) / 2;
    this.following = true;
    this.#change({
      pixelsPerMetre,
      centre: addScaled(scale(axes.right, (box.left + box.right) / 2), axes.up, up),
    });
  }
}
