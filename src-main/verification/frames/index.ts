import type { ReferenceCase } from '../reference.ts';
import { BUCKLING } from './buckling.ts';
import { PITFALLS } from './pitfalls.ts';
import { STATICS } from './statics.ts';
import { VIBRATION } from './vibration.ts';

export const FRAMES: readonly ReferenceCase[] = [...PITFALLS, ...STATICS, ...BUCKLING, ...VIBRATION];
