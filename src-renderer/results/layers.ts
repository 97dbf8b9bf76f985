/** What the shown result adds to both views, beyond its shape, colours, deformation and arrows. */
import type { Layer } from '../view2d/layer.ts';

const NONE: readonly Layer[] = [];

export const useResultLayers = (): readonly Layer[] => NONE;
