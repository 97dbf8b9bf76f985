import { FRAMES } from './frames/index.ts';
import type { ReferenceCase } from './reference.ts';

/** The reference cases of each method. Each method's cases together take under 30 s. */
export const METHODS: ReadonlyMap<string, readonly ReferenceCase[]> = new Map([['frames', FRAMES]]);
