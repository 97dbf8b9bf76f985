/** Where a wave is too short for a theory that treats each section as a whole. */
import type { Section } from '../../../src-shared/model/frame.ts';
import { sectionProperties } from '../../../src-shared/model/sections.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';

/** Of the depth. A round rod's sideways inertia slows a burst of this wavelength by about 4 %. */
export const SHORTEST_IN_A_ROD = 4;

/** That of a rectangle which is as stiff about y, or about its weaker axis. Without second moments, that of a square. */
export function depthOf(section: Section, about: 'y' | 'weaker'): number {
  const { A, Iy = (A * A) / 12, Iz = Iy } = sectionProperties(section);
  return Math.sqrt((12 * (about === 'y' ? Iy : Math.min(Iy, Iz))) / A);
}

export const tooShort = (what: string, wavelength: number, depth: number): string =>
  `The waves in ${what} are ${formatQuantity(wavelength, 'sectionLength')} long, and it is ${formatQuantity(depth, 'sectionLength')} thick. The theory does not hold for such short waves, and real ones travel and spread differently. Lower the frequency.`;
