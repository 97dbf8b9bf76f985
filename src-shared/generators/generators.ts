/** Every generator, in the order in which they are offered. */
import { continuousBeam } from './frames.ts';
import type { Generator } from './generator.ts';
import { block, patch } from './meshes.ts';

export const GENERATORS: readonly Generator[] = [continuousBeam, patch, block];
