/** Properties of cross-sections, about their centroid, in member axes. */
import type { Section } from './frame.ts';

/** A general section has only the properties that it was given. */
export interface SectionProperties {
  A: number;
  Iy?: number;
  Iz?: number;
  J?: number;
  Asy?: number;
  Asz?: number;
}

/** Saint-Venant's series for a solid rectangle (Timoshenko and Goodier, Theory of Elasticity, §109). */
function rectangleTorsion(b: number, h: number): number {
  const [long, short] = b > h ? [b, h] : [h, b];
  let sum = 0;
  for (let n = 1; n < 400; n += 2) sum += Math.tanh((n * Math.PI * long) / (2 * short)) / n ** 5;
  return ((long * short ** 3) / 3) * (1 - (192 * short * sum) / (Math.PI ** 5 * long));
}

function round(outer: number, inner: number, shearFactor: number): SectionProperties {
  const A = (Math.PI * (outer ** 2 - inner ** 2)) / 4;
  const I = (Math.PI * (outer ** 4 - inner ** 4)) / 64;
  return { A, Iy: I, Iz: I, J: 2 * I, Asy: shearFactor * A, Asz: shearFactor * A };
}

export function sectionProperties(section: Section): SectionProperties {
  switch (section.shape) {
    case 'general':
      return section;
    case 'rectangle': {
      const { b, h } = section;
      const A = b * h;
      const shear = (5 * A) / 6;
      return {
        A,
        Iy: (A * h * h) / 12,
        Iz: (A * b * b) / 12,
        J: rectangleTorsion(b, h),
        Asy: shear,
        Asz: shear,
      };
    }
    case 'circle':
      return round(section.d, 0, 0.9);
    case 'tube':
      return round(section.d, section.d - 2 * section.t, 0.5);
  }
}

/**
 * The greatest magnitude of normal stress in the section, as a function of the forces on it. A general
 * section has no known fibres, and so has none.
 */
export function normalStressOf(
  section: Section,
): ((N: number, My: number, Mz: number) => number) | undefined {
  if (section.shape === 'general') return undefined;
  const { A, Iy, Iz } = sectionProperties(section) as Required<SectionProperties>;
  if (section.shape === 'rectangle') {
    const { b, h } = section;
    return (N, My, Mz) => Math.abs(N) / A + (Math.abs(My) * h) / (2 * Iy) + (Math.abs(Mz) * b) / (2 * Iz);
  }
  return (N, My, Mz) => Math.abs(N) / A + (Math.hypot(My, Mz) * section.d) / (2 * Iy);
}

/** A closed outline as [y, z] corners, anticlockwise. */
export type Outline = [number, number][];

/** The outline to draw. A general section is drawn as the square of its area. */
export function sectionOutline(section: Section): Outline {
  if ('d' in section) {
    const corners = 12;
    return Array.from({ length: corners }, (_, i) => {
      const angle = (2 * Math.PI * i) / corners;
      return [(section.d / 2) * Math.cos(angle), (section.d / 2) * Math.sin(angle)];
    });
  }
  const [b, h] = 'b' in section ? [section.b, section.h] : [Math.sqrt(section.A), Math.sqrt(section.A)];
  return [
    [-b / 2, -h / 2],
    [b / 2, -h / 2],
    [b / 2, h / 2],
    [-b / 2, h / 2],
  ];
}
