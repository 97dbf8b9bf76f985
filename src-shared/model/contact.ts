/** The schema of a rigid surface that members touch, with its laws of pressure and friction. */
import { z } from 'zod';
import { choice, direction, field, group, id, nonNegative, positive, vector } from './fields.ts';
import { surface } from './gridShell.ts';

const plane = group('Plane', {
  type: z.literal('plane'),
  point: vector('Point', 'length').default([0, 0, 0]),
  normal: direction('Normal', 'Points to the side of the members.').default([0, 0, 1]),
});

const coefficient = positive('Coefficient μ', 'number', 'In sliding.');
const smoothing = positive(
  'Smoothing speed',
  'velocity',
  'Friction reaches 71 % of its limit at this speed.',
).default(1e-3);

const friction = field(
  z.discriminatedUnion('type', [
    group('Stick on a spring, and slip', {
      type: z.literal('stickSlip'),
      coefficient,
      staticCoefficient: positive('Static coefficient', 'number', 'In stick. Left out, μ.').optional(),
      stiffness: positive(
        'Stiffness in stick',
        'pressure',
        'Per length of member. Left out, that of the contact.',
      ).optional(),
      damping: nonNegative('Damping in stick', 'lineDamping', 'Per length of member.').default(0),
      stickSpeed: nonNegative('Sticks below', 'velocity').default(1e-4),
    }).refine(({ coefficient, staticCoefficient = coefficient }) => staticCoefficient >= coefficient, {
      path: ['staticCoefficient'],
      error: 'It cannot be less than the coefficient in sliding.',
    }),
    group('Held in stick, and slip', { type: z.literal('hybrid'), coefficient }),
    group('Held in stick, and smoothed slip', { type: z.literal('hybridSmoothed'), coefficient, smoothing }),
    group('Smoothed, which creeps', { type: z.literal('smoothed'), coefficient, smoothing }),
    group('Viscous up to the limit, which creeps', { type: z.literal('viscous'), coefficient }),
  ]),
  { label: 'Friction', help: 'Acts in time histories.' },
);

export const contact = group(
  'Contact surface',
  {
    id,
    surface: field(z.discriminatedUnion('type', [plane, ...surface.options]), { label: 'Surface' }),
    flipped: field(z.boolean(), {
      label: 'Other side',
      help: 'Members lie above a height, outside a sphere, where a formula is positive, and where a mesh’s faces run anticlockwise. This puts them on the other side.',
    }).default(false),
    members: field(z.array(z.string()), {
      label: 'Members',
      refersTo: 'members',
      help: 'Those that can touch it. Left out, all members and laths.',
    }).optional(),
    radius: nonNegative(
      'Radius',
      'sectionLength',
      'From a member’s axis to its skin. Left out, half the depth of its section.',
    ).optional(),
    stiffness: positive(
      'Stiffness',
      'pressure',
      'The force per length of member, over the depth by which it sinks in.',
    ).default(1e6),
    onset: choice(
      'Onset',
      { linear: 'Linear', smoothed: 'Smoothed' },
      'A smoothed pressure sets in at a gap of a tenth of the radius.',
    ).default('linear'),
    damping: nonNegative('Damping', 'lineDamping', 'Normal to the surface, per length of member.').default(0),
    dampingPulls: field(z.boolean(), {
      label: 'Damping may pull',
      help: 'Otherwise the normal force is cut off at zero.',
    }).default(false),
    friction: friction.optional(),
  },
  'A fixed, rigid surface that members and laths cannot pass through.',
);

export type Contact = z.output<typeof contact>;
export type Friction = z.output<typeof friction>;
