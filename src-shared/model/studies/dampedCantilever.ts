import { z } from 'zod';
import { field, formula, group, id, method, number, positive, reference } from '../fields.ts';
import { MOST_INTERVALS, TIMBER_BEAM } from './timberBeam.ts';

const ALONG = ['x', 'L'];

export const dampedCantilever = group('Cantilever damped in shear', {
  id,
  type: method(
    'dampedCantilever',
    'A Timoshenko cantilever without rotary inertia, damped only by viscosity in shear, is stepped by',
    'explicit finite differences (after Loayza Cerrón, 2022) and compared with its exact modes.',
  ),
  ...TIMBER_BEAM,
  section: reference(
    'Section',
    'sections',
    'It bends about y. Left out, the member’s, or 100 mm wide and 200 mm deep.',
  ).optional(),
  shearViscosity: positive(
    'Shear viscosity',
    'viscosity',
    'The shear force for a unit rate of shear strain. Left out, G·Asz times 1 ms.',
  ).optional(),
  tipLoad: number(
    'Released tip load',
    'force',
    'Along Z, and taken off at the start. Left out, 1 kN downward, unless something else sets the beam moving.',
  ).optional(),
  lineLoad: number(
    'Released line load',
    'lineLoad',
    'Uniform, along Z, and taken off at the start.',
  ).optional(),
  deflection: formula(
    'Initial deflection',
    ALONG,
    'In m, of x and the length L. It adds to that of the loads.',
  ).optional(),
  velocity: formula('Initial velocity', ALONG, 'In m/s, of x and the length L.').optional(),
  shearStrain: formula(
    'Initial shear strain',
    ALONG,
    'The part of the slope that is shear, of x and the length L.',
  ).optional(),
  duration: positive('Duration', 'shortTime', 'Left out, ten periods of the first mode.').optional(),
  intervals: field(z.number().int().min(3).max(MOST_INTERVALS), {
    label: 'Intervals',
    quantity: 'count',
  }).default(40),
  step: positive('Time step', 'tinyTime', 'Left out, nine tenths of the longest that is stable.').optional(),
});
