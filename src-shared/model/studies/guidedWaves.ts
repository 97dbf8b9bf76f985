import { z } from 'zod';
import { choice, field, group, id, method, nonNegative, number, positive, reference } from '../fields.ts';
import { timeFunction } from '../timeFunctions.ts';
import { studiedMember } from './member.ts';

export const MOST_NODES = 4000;

type ToneBurst = Extract<(typeof timeFunction.options)[number], { shape: { cycles: unknown } }>;
const toneBurst = timeFunction.options.find(({ shape }) => shape.type.value === 'toneBurst') as ToneBurst;

const ply = group('Ply', {
  thickness: positive('Thickness', 'sectionLength').default(0.02),
  grain: choice('Grain', { along: 'Along the strip', across: 'Across its width' }).default('along'),
  E1: positive('Modulus E₁', 'stress', 'Along the grain.').default(11e9),
  E2: positive('Modulus E₂', 'stress', 'In both directions across the grain.').default(0.37e9),
  G12: positive('Shear modulus G₁₂', 'stress').default(0.69e9),
  G23: positive('Rolling shear G₂₃', 'stress').default(0.069e9),
  poisson12: number('Poisson’s ratio ν₁₂', 'number', 'Under a stress along the grain.').default(0.4),
  poisson23: field(z.number().gt(-1).lt(1), { label: 'Poisson’s ratio ν₂₃', quantity: 'number' }).default(
    0.4,
  ),
  density: positive('Density', 'density').default(420),
}).refine(({ E1, E2, poisson12, poisson23 }) => 2 * poisson12 ** 2 * E2 < (1 - poisson23) * E1, {
  path: ['poisson12'],
  error: 'No material has these ratios: 2 ν₁₂² E₂/E₁ must be less than 1 − ν₂₃.',
});

const theory = field(
  z.discriminatedUnion('type', [
    group('Rod: axial waves', { type: z.literal('rod') }),
    group('Timoshenko beam: bending waves', { type: z.literal('timoshenko') }),
    group('High-order strip: both', {
      type: z.literal('strip'),
      direction: choice('Force', {
        axial: 'Along the top face',
        transverse: 'Normal to the top face',
      }).default('axial'),
      planeStrain: field(z.boolean(), {
        label: 'Plane strain',
        help: 'For a strip that is wide beside the wavelength. Otherwise its width is free to contract.',
      }).default(true),
      width: positive('Width', 'sectionLength', 'Left out, that of the section.').optional(),
      plies: field(z.array(ply).min(1).max(50), {
        label: 'Plies',
        help: 'From the bottom up. They take the place of the material and of the section’s depth.',
      }).optional(),
    }),
  ]),
  { label: 'Theory' },
);

const ENDS = { free: 'Free', pinned: 'Pinned', clamped: 'Clamped' };

export const guidedWaves = group('Waves along a member', {
  id,
  type: method(
    'guidedWaves',
    'Linear, undamped waves along one uniform member, by the finite wavelet domain method with',
    'Daubechies wavelets (after Nastos, Theodosiou, Rekatsinas and Saravanos). A second solution by',
    'spectral elements measures the error of the grid and the step.',
  ),
  member: studiedMember,
  length: positive('Length', 'length', 'Left out, that of the member, or 6 m.').optional(),
  material: reference('Material', 'materials', 'Left out, the member’s, or aluminium.').optional(),
  section: reference(
    'Section',
    'sections',
    'It bends about y. Left out, the member’s, or 1000 mm wide and 60 mm deep.',
  ).optional(),
  theory: theory.default({ type: 'rod' }),
  start: choice(
    'At the start',
    ENDS,
    'A pin holds a rod along its axis, and a beam or strip across it.',
  ).default('clamped'),
  end: choice('At the end', ENDS).default('free'),
  force: positive('Force', 'force', 'Along a rod, or across a beam. The tone burst multiplies it.').default(
    1e3,
  ),
  forceAt: nonNegative('Force at', 'length', 'From the start. Left out, at the end.').optional(),
  spread: positive('Spread over', 'length', 'A length about that place. Left out, a point.').optional(),
  signal: field(toneBurst, { label: 'Tone burst' }).default({
    type: 'toneBurst',
    frequency: 15e3,
    cycles: 5,
    window: 'hann',
    start: 0,
  }),
  duration: positive(
    'Duration',
    'shortTime',
    'Left out, until the first wave has run three quarters of the length.',
  ).optional(),
  sensors: field(z.array(nonNegative('Sensor', 'length')).min(1).max(6), {
    label: 'Sensors',
    quantity: 'length',
    help: 'From the start. Left out, at a half and three quarters of the length.',
  }).optional(),
  order: field(z.number().int().min(3).max(18), {
    label: 'Wavelet order',
    quantity: 'count',
    help: 'The n of Daubechies’ DBn. A higher order needs fewer nodes.',
  }).default(12),
  nodeCount: field(z.number().int().min(5).max(MOST_NODES), {
    label: 'Nodes',
    quantity: 'count',
    help: 'Left out, enough for an error below 1 %.',
  }).optional(),
  step: positive(
    'Time step',
    'tinyTime',
    'At most. Left out, one that is stable and keeps the phase.',
  ).optional(),
  compare: field(z.boolean(), {
    label: 'Compare elements',
    help: 'Plots the error against the node count, beside 2-node and 3-node elements. It takes longer.',
  }).default(true),
});
