import type { ReferenceCase } from '../reference.ts';
import { MODES } from './modes.ts';
import { PITFALLS } from './pitfalls.ts';
import { STATICS } from './statics.ts';

export const FRAMES: readonly ReferenceCase[] = [...PITFALLS, ...STATICS, ...MODES];
