/** A parallel projection, so that plans and elevations are true, with its orbit, pan and zoom. */
import CameraControls from 'camera-controls';
import {
  Box3,
  Matrix4,
  OrthographicCamera,
  Quaternion,
  Raycaster,
  Sphere,
  Spherical,
  Vector2,
  Vector3,
  Vector4,
} from 'three';
import { boxAround, fitted, type Point, type Size } from '../../src-shared/drawing/picture.ts';
import { boundsOf, type Bounds } from '../../src-shared/drawing/shape.ts';
import { projected, viewAxes, type ViewAxes, type Viewpoint } from '../../src-shared/drawing/viewpoint.ts';
import { add, addScaled, distance, dot, scale, vectorAt } from '../../src-shared/geometry/vector.ts';

CameraControls.install({
  THREE: { Box3, Matrix4, Quaternion, Raycaster, Sphere, Spherical, Vector2, Vector3, Vector4 },
});

/** The eye's distance, in diagonals of the scene. */
const STANDOFF = 4;

/** The frustum is in pixels, so the camera's zoom is pixels per metre. */
export class CameraRig {
  readonly camera = new OrthographicCamera();
  readonly controls: CameraControls;
  size: Size = { width: 1, height: 1 };
  /** Until the user moves the camera, it keeps the scene fitted. */
  following = true;
  #orbitsWithLeft = false;

  constructor(element: HTMLElement) {
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(0, -1, 0);
    this.controls = new CameraControls(this.camera, element);
    this.controls.dollyToCursor = true;
    this.controls.smoothTime = 0.1;
    this.controls.draggingSmoothTime = 0.03;
    this.controls.mouseButtons.middle = CameraControls.ACTION.TRUCK;
    // The left button is the tool's unless Alt is held, and the right one pans with Shift.
    const assign = ({ altKey, shiftKey }: PointerEvent): void => {
      const { ROTATE, TRUCK, NONE, TOUCH_ROTATE } = CameraControls.ACTION;
      const drag = shiftKey ? TRUCK : ROTATE;
      Object.assign(this.controls.mouseButtons, {
        left: altKey || this.#orbitsWithLeft ? drag : NONE,
        right: drag,
      });
      this.controls.touches.one = this.#orbitsWithLeft ? TOUCH_ROTATE : NONE;
    };
    element.addEventListener('pointerdown', assign, { capture: true });
    this.controls.addEventListener('control', () => this.hold());
  }

  orbitWithLeft(orbits: boolean): void {
    this.#orbitsWithLeft = orbits;
  }

  hold(): void {
    this.following = false;
  }

  /** The axes of the view as last drawn. */
  get axes(): ViewAxes {
    return viewAxes({ azimuth: this.controls.azimuthAngle, polar: this.controls.polarAngle });
  }

  resize(size: Size): void {
    this.size = size;
    const [right, top] = [size.width / 2, size.height / 2];
    Object.assign(this.camera, { left: -right, right, top, bottom: -top }).updateProjectionMatrix();
  }

  turn({ azimuth, polar }: Viewpoint, smoothly: boolean): void {
    const turns = Math.round((this.controls.azimuthAngle - azimuth) / (2 * Math.PI));
    void this.controls.rotateTo(azimuth + 2 * Math.PI * turns, polar, smoothly);
  }

  /** Keeps a scene of this size between the clipping planes, and within reach of the zoom. */
  encompass(bounds: Bounds): void {
    const diagonal = bounds.diagonal || 10;
    // What is being drawn may be small, and lie far from the point that the camera looks at.
    const reach =
      diagonal +
      (this.following ? 0 : distance(bounds.min, this.controls.getTarget(new Vector3()).toArray()));
    this.controls.distance = STANDOFF * reach;
    this.controls.minZoom = 20 / reach;
    this.controls.maxZoom = 1e6 / diagonal;
    Object.assign(this.camera, { near: 0, far: 2 * STANDOFF * reach }).updateProjectionMatrix();
  }

  /** Fits flat arrays of points, as they will be seen once any turn has ended. */
  fit(clouds: ArrayLike<number>[], smoothly: boolean): void {
    const bounds = boundsOf(...clouds);
    if (!bounds) return;
    const { theta, phi } = this.controls.getSpherical(new Spherical());
    const axes = viewAxes({ azimuth: theta, polar: phi });
    const seen = function* (): Generator<Point> {
      for (const cloud of clouds)
        for (let i = 0; i < cloud.length / 3; i++) yield projected(vectorAt(cloud, i), axes);
    };
    const box = boxAround(seen());
    const { width, height } = this.size;
    // The margins leave room for the legend and the supports.
    const [right, bottom] = [
      Math.max(0.3 * width, width / 2 - 115),
      Math.max(0.3 * height, 0.44 * height - 30),
    ];
    const diagonal = bounds.diagonal || 10;
    const zoom =
      box.right - box.left + box.bottom - box.top > 1e-3 * diagonal
        ? fitted(box, { left: -right, right, top: -bottom, bottom }).scale
        : height / diagonal;
    const depth = scale(axes.towardsEye, dot(add(bounds.min, bounds.max), axes.towardsEye) / 2);
    const target = addScaled(
      addScaled(depth, axes.right, (box.left + box.right) / 2),
      axes.up,
      -(box.top + box.bottom) / 2,
    );
    void this.controls.moveTo(...target, smoothly);
    void this.controls.zoomTo(zoom, smoothly);
    this.following = true;
  }
}
