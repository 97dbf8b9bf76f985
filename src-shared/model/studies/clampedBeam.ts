import { z } from 'zod';
import { choice, field, formula, group, id, method, number, positive, reference } from '../fields.ts';
import { MOST_INTERVALS, TIMBER_BEAM } from './timberBeam.ts';

const [ALONG, ALONG_AND_IN_TIME] = [
  ['x', 'L'],
  ['x', 'L', 't'],
];

export const clampedBeam = group('Vibrating beam between clamps', {
  id,
  type: method(
    'clampedBeam',
    'A Timoshenko beam between clamps, whose axial force follows its stretch, in linear elements',
    'stepped by Crank–Nicolson (after Kachakhidze, Peradze and Tsiklauri, 2020), beside linear theory.',
  ),
  ...TIMBER_BEAM,
  section: reference(
    'Section',
    'sections',
    'It bends about y. Left out, the member’s, or 60 mm wide and 40 mm deep.',
  ).optional(),
  shortening: number(
    'End shortening',
    'displacement',
    'How far the clamps have been moved together. A negative one stretches the beam.',
  ).default(0),
  lineLoad: formula(
    'Line load',
    ALONG_AND_IN_TIME,
    'In N/m along Z, of x, the length L and the time t.',
  ).optional(),
  lineMoment: formula(
    'Line moment',
    ALONG_AND_IN_TIME,
    'In N·m/m, of x, the length L and the time t. A positive one raises the slope.',
  ).optional(),
  deflection: formula('Initial deflection', ALONG, 'In m, of x and the length L.').optional(),
  velocity: formula(
    'Initial velocity',
    ALONG,
    'In m/s. Left out, 10*sin(pi*x/L)^2, unless something else sets the beam moving.',
  ).optional(),
  rotation: formula(
    'Initial rotation',
    ALONG,
    'Of the sections, in rad and in the sense of the slope. Left out, the slope of the initial deflection.',
  ).optional(),
  rotationRate: formula('Initial rate of rotation', ALONG, 'In rad/s.').optional(),
  duration: positive(
    'Duration',
    'shortTime',
    'Left out, three periods of the beam without axial force.',
  ).optional(),
  intervals: field(z.number().int().min(4).max(MOST_INTERVALS), {
    label: 'Intervals',
    quantity: 'count',
  }).default(60),
  step: positive('Time step', 'tinyTime', 'Left out, it is halved until the history settles.').optional(),
  iteration: choice(
    'Iteration',
    { axialForce: 'On the axial force', allTerms: 'On all terms' },
    'Both give the same answer. Iterating on all terms needs a far shorter step.',
  ).default('axialForce'),
});
