/** What the 2D and the 3D view take. Each fills its parent, which needs a size. Keep objects identical between renders. */
import type { PointerEvent, Ref } from 'react';
import type { Diagram } from '../../src-shared/drawing/diagram.ts';
import type { StandardView } from '../../src-shared/drawing/viewpoint.ts';
import type {
  ArrowsBlock,
  DeformationBlock,
  FieldBlock,
  ShapeBlock,
} from '../../src-shared/results/blocks.ts';
import type { LiveShape } from '../../src-shared/results/results.ts';
import type { Pointer } from '../tools/tool.ts';
import type { Layer, Scenery, Sight } from '../view2d/layer.ts';

export type { StandardView };

export interface ViewHandle {
  fit(): void;
  look(view: StandardView): void;
  /** Stops the camera from following the model, so that it never moves under a drawing hand. */
  hold(): void;
  sight(): Sight | undefined;
}

export interface Surface {
  positions: Float32Array;
  triangles: Uint32Array;
}

/** Starts sending frames to `show`, and returns the function that stops them. Null ends a run. */
export type LiveSource = (show: (frame: LiveShape | null) => void) => () => void;

export interface ViewPointer extends Pointer {
  /** The lath or member that is drawn there, in its deformed place and at its real width. */
  owner(): string | null;
}

/** What the pointer does that is not for the camera. */
export interface Gestures {
  press(pointer: ViewPointer): void;
  move(pointer: ViewPointer): void;
  release(pointer: ViewPointer): void;
  leave(): void;
  /** The system has taken the pointer away in the middle of a gesture. */
  cancel(): void;
  /** A click of the right button. */
  menu(pointer: ViewPointer, event: PointerEvent): void;
}

export interface ViewProps {
  ref?: Ref<ViewHandle>;
  scenery: Scenery;
  /** The shape of a result, or `modelShape(model)` where there is none. */
  shape: ShapeBlock;
  /** These two belong to `shape`. */
  field?: FieldBlock;
  deformation?: DeformationBlock;
  /** How many times the deformation is enlarged. Left out, a round factor that makes it visible. */
  deformationScale?: number;
  /** For the reading under the pointer. */
  diagrams?: readonly Diagram[];
  arrows?: readonly ArrowsBlock[];
  /** Where the shape goes over its steps. The camera fits all of it, and so stays still as they pass. */
  travel?: ArrayLike<number>[];
  /** Whether a mode swings. */
  animate: boolean;
  layers: readonly Layer[];
  /** What follows the pointer, on a sheet of its own. */
  sketch: Layer;
  /** Draws bars as lines, without their sections. */
  lines?: boolean;
  /** Draws bars without a colour in grey, so that a diagram stands out. */
  subdued?: boolean;
  /** Draws the shape in grey, without its field or deformation. */
  stale?: boolean;
  /** Laths, members and single bars to draw in a halo. */
  marked?: ReadonlySet<string>;
  gestures: Gestures;
  /** Whether the values under the pointer are shown beside it. */
  reads: boolean;
  /** Gives the left button to the camera, but for clicks. */
  orbits?: boolean;
  onOtherView(): void;
  /** When this changes, as on opening a project, the camera starts afresh. */
  subject: string;
}

export interface View3DProps extends ViewProps {
  /** Those of the layers that may have a solid. They change less often than the rest. */
  solidLayers: readonly Layer[];
  /** Reference surfaces, drawn translucent. */
  surfaces?: readonly Surface[];
  /** From a frame until the next null, the frames are drawn in place of `shape`. */
  live?: LiveSource;
  /** A joint of a grid shell to mark. */
  pickedNode?: string | null;
  /** The nodes whose supports a layer draws. */
  listed: ReadonlySet<string>;
  /** Whether the grid on the ground is drawn. */
  ground: boolean;
  /** There is no WebGL. */
  onUnavailable(): void;
}
