/** Schemas of materials, sections, nodes, members, supports and masses. */
import { z } from 'zod';
import {
  choice,
  count,
  direction,
  dofs,
  field,
  group,
  id,
  nonNegative,
  number,
  perDof,
  positive,
  reference,
  vector,
} from './fields.ts';

export const material = group('Material', {
  id,
  E: positive('Elastic modulus E', 'stress'),
  G: positive('Shear modulus G', 'stress', 'Needed by beams and laths.').optional(),
  density: nonNegative('Density', 'density', 'Needed for self weight and mass.').optional(),
  expansion: number('Thermal expansion', 'expansion', 'Needed for temperature loads.').optional(),
});

export const section = field(
  z.discriminatedUnion('shape', [
    group('Rectangle', {
      id,
      shape: z.literal('rectangle'),
      b: positive('Width b', 'sectionLength', 'Along y. In a lath, this lies in the surface.'),
      h: positive('Depth h', 'sectionLength', 'Along z. In a lath, this is normal to the surface.'),
    }),
    group('Circle', { id, shape: z.literal('circle'), d: positive('Diameter d', 'sectionLength') }),
    group('Tube', {
      id,
      shape: z.literal('tube'),
      d: positive('Outer diameter d', 'sectionLength'),
      t: positive('Wall t', 'sectionLength'),
    }).refine(({ d, t }) => 2 * t <= d, { path: ['t'], error: 'The wall cannot exceed half the diameter.' }),
    group('General', {
      id,
      shape: z.literal('general'),
      A: positive('Area A', 'sectionArea'),
      Iy: positive('Second moment Iy', 'secondMoment').optional(),
      Iz: positive('Second moment Iz', 'secondMoment').optional(),
      J: positive('Torsion constant J', 'secondMoment').optional(),
      Asy: positive('Shear area Asy', 'sectionArea').optional(),
      Asz: positive('Shear area Asz', 'sectionArea').optional(),
    }),
  ]),
  { label: 'Section' },
);

export const node = group('Node', { id, at: vector('Position', 'length') });

export const member = group('Member', {
  id,
  nodes: field(z.tuple([z.string(), z.string()]), { label: 'Nodes', refersTo: 'nodes' }),
  material: reference('Material', 'materials').optional(),
  section: reference('Section', 'sections').optional(),
  kind: choice('Kind', {
    beam: 'Beam',
    truss: 'Truss bar',
    cable: 'Cable, tension only',
    strut: 'Strut, compression only',
  }).default('beam'),
  shear: field(z.boolean(), { label: 'Shear deformation' }).default(false),
  up: direction(
    'Up',
    'Turns the section: its z axis leans this way. Z if left out, X if vertical.',
  ).optional(),
  releases: group(
    'Releases',
    { start: dofs('Start').default([]), end: dofs('End').default([]) },
    'In member axes.',
  ).optional(),
  divisions: count('Divisions', 1000, 'Left out, Withy picks enough for the analysis.').optional(),
});

export const support = group('Support', {
  node: reference('Node', 'nodes'),
  fixed: dofs('Fixed').default([]),
  springs: perDof(
    'Springs',
    (label) => nonNegative(label, 'stiffness'),
    (label) => nonNegative(label, 'rotationalStiffness'),
  ).optional(),
});

export const mass = group('Mass', { node: reference('Node', 'nodes'), mass: nonNegative('Mass', 'mass') });

export type Material = z.output<typeof material>;
export type Section = z.output<typeof section>;
export type Node = z.output<typeof node>;
export type Member = z.output<typeof member>;
export type Support = z.output<typeof support>;
