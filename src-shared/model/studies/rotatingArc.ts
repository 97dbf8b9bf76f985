import { z } from 'zod';
import {
  choice,
  count,
  field,
  group,
  id,
  method,
  nonNegative,
  number,
  positive,
  reference,
} from '../fields.ts';
import { timeFunction } from '../timeFunctions.ts';

export const rotatingArc = group('Arc on a hub', {
  id,
  type: method(
    'rotatingArc',
    'A circular Timoshenko beam of curved four-node elements, clamped to a rigid hub whose angle is an unknown,',
    'and stepped by Newmark’s method (after Pan and Liu, 2011).',
  ),
  radius: positive('Radius of the arc', 'length').default(10),
  angle: field(
    z
      .number()
      .positive()
      .max(2 * Math.PI),
    {
      label: 'Angle of the arc',
      quantity: 'angle',
      help: 'The arc leaves the hub along X, and curves up towards Z.',
    },
  ).default(Math.PI / 6),
  material: reference('Material', 'materials', 'Left out, aluminium.').optional(),
  section: reference(
    'Section',
    'sections',
    'It bends about y. Left out, 2 mm wide and 40 mm deep.',
  ).optional(),
  hub: choice('Hub', { free: 'Free to turn', locked: 'Locked' }).default('free'),
  hubRadius: nonNegative('Hub radius', 'length', 'From the axis to the root.').default(0),
  hubInertia: nonNegative('Hub inertia, in kg·m²', 'number').default(0),
  torque: number(
    'Torque',
    'moment',
    'On the hub, turning X towards Z. Left out, none, or on a free hub without gravity 1 N·m, rising over 1 s.',
  ).optional(),
  time: timeFunction.optional(),
  gravity: nonNegative('Gravity', 'acceleration', 'Along −Z, from the start.').default(0),
  strain: choice(
    'Strain',
    { nonlinear: 'Nonlinear', linear: 'Linear' },
    'The linear strain misses the stiffening by the axial force.',
  ).default('nonlinear'),
  duration: positive('Duration', 'time', 'Left out, two periods of the first mode.').optional(),
  step: positive('Time step', 'time', 'Left out, 1/500 of that period or of the duration.').optional(),
  modes: count('Modes', 30, 'At rest, with the hub locked.').default(4),
  divisions: count('Divisions', 100, 'The number of elements.').default(8),
  integration: choice(
    'Integration',
    { reduced: 'Three points', full: 'Four points' },
    'Of the stiffness. Four points are too stiff in a coarse mesh.',
  ).default('reduced'),
});
