import { loaded, type Setup } from '../../../../src-main/verification/continuum/models.ts';
import { solveAll } from '../../../../src-main/verification/reference.ts';
import type { Items } from '../../../../src-shared/generators/generator.ts';

export const STEEL = { E: 210e9, poisson: 0.3, density: 7850 };
export const FOIL = { E: 0.9e9, poisson: 0.3, density: 1750 };
export const solve = (items: Items, setup: Setup) => solveAll(loaded(items, setup)).a;
