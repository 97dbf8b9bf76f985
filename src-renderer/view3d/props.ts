/** What `View3D` takes. It fills its parent, which needs a size. Keep objects identical between renders. */
import type { Ref } from 'react';
import type { StandardView } from '../../src-shared/drawing/viewpoint.ts';
import type {
  ArrowsBlock,
  DeformationBlock,
  FieldBlock,
  ShapeBlock,
} from '../../src-shared/results/blocks.ts';
import type { LiveShape } from '../../src-shared/results/results.ts';
import type { Layer } from '../view2d/layer.ts';

export type { StandardView };

export interface View3DHandle {
  fit(): void;
  look(view: StandardView): void;
}

export interface Surface {
  positions: Float32Array;
  triangles: Uint32Array;
}

/** Starts sending frames to `show`, and returns the function that stops them. Null ends a run. */
export type LiveSource = (show: (frame: LiveShape | null) => void) => () => void;

export interface View3DProps {
  ref?: Ref<View3DHandle>;
  dark: boolean;
  /** The shape of a result, or `modelShape(model)` where there is none. */
  shape?: ShapeBlock;
  /** These three belong to `shape`. */
  field?: FieldBlock;
  deformation?: DeformationBlock;
  arrows?: readonly ArrowsBlock[];
  /** How many times the deformation is enlarged. Left out, a round factor that makes it visible. */
  deformationScale?: number;
  /** Whether a mode swings. It does unless this is false. */
  animate?: boolean;
  layers?: readonly Layer[];
  /** Reference surfaces, drawn translucent. */
  surfaces?: readonly Surface[];
  /** From a frame until the next null, the frames are drawn in place of `shape`. */
  live?: LiveSource;
  /** Draws bars as lines, without their sections. */
  lines?: boolean;
  /** Draws the shape in grey, without its field, deformation or arrows. */
  stale?: boolean;
  /** A lath or member, or else a single bar. */
  picked?: string | null;
  pickedNode?: string | null;
  /** A click picks a lath or member, or null beside them. */
  onPick?: (owner: string | null) => void;
  /** When this changes, as on opening a project, the camera starts afresh. */
  subject?: string;
}
