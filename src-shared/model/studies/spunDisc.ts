import { z } from 'zod';
import { choice, field, group, id, method, nonNegative, number, positive, reference } from '../fields.ts';

const region = group('Region', {
  from: nonNegative('From radius', 'length', 'Left out, the bore.').optional(),
  to: positive('To radius', 'length', 'Left out, the rim.').optional(),
  angle: number('Middle', 'angle', 'From X, in the sense of the spin.').default(0),
  opening: positive('Opening', 'angle', 'The angle that it spans. 360° makes a ring.').default(Math.PI / 6),
  material: reference('Material', 'materials', 'Left out, that of the disc.').optional(),
  stiffness: field(z.number().min(0.01).max(1), {
    label: 'Stiffness left',
    quantity: 'percent',
    help: 'A share of E. Left out, half in the disc’s own material, and all in another.',
  }).optional(),
});

const sensor = group('Sensor', {
  radius: positive('Radius', 'length', 'Left out, the bore.').optional(),
  angle: number('Angle', 'angle', 'From X, in the sense of the spin.').default(0),
});

export const spunDisc = group('Suddenly spun disc', {
  id,
  type: method(
    'spunDisc',
    'Elastic waves in plane stress, seen from the spinning frame, are stepped by leapfrog on a polar',
    'grid (after Kaul, 2009) and compared with the closed form for steady spin.',
  ),
  innerRadius: positive('Radius of the bore', 'length').default(0.1),
  outerRadius: positive('Radius of the rim', 'length').default(0.3),
  material: reference(
    'Material',
    'materials',
    'It needs E, a density, and Poisson’s ratio or G. Left out, steel with E = 210 GPa and ν = 0.3.',
  ).optional(),
  spinFrequency: positive(
    'Spin',
    'frequency',
    'Revolutions a second, anticlockwise. It starts at once.',
  ).default(100),
  coriolis: field(z.boolean(), { label: 'Coriolis force' }).default(true),
  regions: field(z.array(region).max(50), {
    label: 'Damaged regions',
    help: 'Sectors that are weakened, or of another material. A later one lies over an earlier one.',
  }).default([]),
  sensors: field(z.array(sensor).min(1).max(8), {
    label: 'Sensors',
    help: 'Where histories and spectra are taken. Left out, at the bore, halfway and at the rim.',
  }).optional(),
  duration: positive('Duration', 'shortTime', 'Left out, nine periods of ringing.').optional(),
  pointsAround: field(z.number().int().min(16).max(720), {
    label: 'Points around',
    quantity: 'count',
  }).default(80),
  pointsAcross: field(z.number().int().min(5).max(301), {
    label: 'Points across',
    quantity: 'count',
    help: 'From the bore to the rim. Left out, a tenth of the bore’s radius apart, and at least 11.',
  }).optional(),
  step: positive('Time step', 'tinyTime', 'Left out, half of the longest that is stable.').optional(),
  dissipation: field(z.number().min(0).max(0.1), {
    label: 'Dissipation ε',
    quantity: 'number',
    help: 'Smooths every step, and so also wears down steady stress. Left out, 0.00005, or less in a long run.',
  }).optional(),
  dissipationFrom: choice(
    'Dissipation from',
    { earlierStep: 'The earlier step', presentStep: 'The present step' },
    'Taken from the present step, as is conventional, it makes errors grow.',
  ).default('earlierStep'),
});
