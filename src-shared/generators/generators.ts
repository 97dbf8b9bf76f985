/** Every generator, in the order in which they are offered. */
import { continuousBeam } from './frames.ts';
import type { Generator } from './generator.ts';

export const GENERATORS: readonly Generator[] = [continuousBeam];
