/**
 * Schemas of the studies: analyses with a discretisation of their own, which read nothing of the model but what
 * they refer to. Every key but the id has a default or may be left out, so that a new study runs at once.
 */
import { z } from 'zod';
import { choice, count, field, group, id, positive, reference } from './fields.ts';

const pinnedBeam = group('Beam between fixed pins', {
  id,
  type: z.literal('pinnedBeam'),
  span: positive('Span', 'length').default(12),
  material: reference('Material', 'materials', 'Left out, steel with E = 210 GPa and ν = 0.3.').optional(),
  section: reference(
    'Section',
    'sections',
    'It bends about y. Left out, 200 mm wide and 500 mm deep.',
  ).optional(),
  lineLoad: positive('Load', 'lineLoad', 'Uniform and downward.').default(250e3),
  scheme: choice(
    'Scheme',
    { tangential: 'Tangential', transversal: 'Transversal' },
    'How the equations are linearised. The transversal scheme converges under light loads only.',
  ).default('tangential'),
  intervals: count('Intervals', 500).default(40),
  subintervals: count(
    'Subintervals',
    6,
    'Of each interval. Coefficients are interpolated over them.',
  ).default(1),
  implicitness: field(z.number().min(0.1).max(1), {
    label: 'Implicitness α',
    quantity: 'number',
    help: 'Left out, 1 in the tangential scheme and 0.6 in the transversal one.',
  }).optional(),
});

export const STUDIES = [pinnedBeam] as const;

export type Study = z.output<(typeof STUDIES)[number]>;
export type StudyOf<Type extends Study['type']> = Extract<Study, { type: Type }>;

const TYPES = new Set<string>(STUDIES.map(({ shape }) => shape.type.value));

export const isStudyType = (type: string): boolean => TYPES.has(type);

export const isStudy = (item: { type: string }): item is Study => isStudyType(item.type);
