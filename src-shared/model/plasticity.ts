/** Schemas of a material that yields, and of the fibres of a beam that follows it. */
import { z } from 'zod';
import { count, field, group, nonNegative, positive } from './fields.ts';

export const plasticity = group(
  'Plasticity',
  {
    yield: positive('Yield stress', 'stress', 'The same in tension and compression.'),
    modulus: nonNegative(
      'Plastic modulus',
      'stress',
      'The slope of stress against total strain beyond yield. Zero gives no hardening.',
    ).default(0),
    ultimate: positive('Ultimate stress', 'stress', 'Hardening ends here. Nothing breaks.').optional(),
  },
  'For members and plane triangles, in nonlinear statics and in time histories of large motion.',
).refine((law) => (law.ultimate ?? Infinity) >= law.yield, {
  path: ['ultimate'],
  error: 'The ultimate stress cannot be below the yield stress.',
});

export const fibres = group(
  'Fibres',
  {
    pointsAcross: field(count('Points across', 32).min(2), {
      label: 'Points across',
      quantity: 'count',
      help: 'Through the depth, and across the width. An even number gives a rectangle its exact plastic moment.',
    }).default(8),
    planeStrain: field(z.boolean(), {
      label: 'Plane strain',
      help: 'For a wide strip, which cannot contract across its width and so yields later.',
    }).default(false),
    depthChange: field(z.boolean(), {
      label: 'Change of depth',
      help: 'Stretching thins the section, which lowers its moments. For axial strains of a few percent.',
    }).default(false),
  },
  'Of a beam whose element is the fibre beam.',
);

export type Plasticity = z.output<typeof plasticity>;
