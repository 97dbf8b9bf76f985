import { z } from 'zod';
import {
  choice,
  count,
  field,
  formula,
  group,
  id,
  method,
  nonNegative,
  positive,
  reference,
} from '../fields.ts';
import { studiedMember } from './member.ts';

export const STIFFENING = {
  linear: 'Linear',
  nonlinear: 'Nonlinear',
  quartic: 'Nonlinear, quartic',
  foreshortening: 'Foreshortening',
};

const modalModel = group('Modal model', {
  stiffening: choice(
    'Stiffening',
    STIFFENING,
    'Linear has none. Nonlinear takes the axial force from the axial modes. Quartic lets bending stretch the beam too.',
  ).default('foreshortening'),
  axialModes: field(z.number().int().min(0).max(20), {
    label: 'Axial modes',
    quantity: 'count',
    help: 'Left out, two for nonlinear, one for each element for quartic, and otherwise none.',
  }).optional(),
});

export const spinUp = group('Spin-up of a blade', {
  id,
  type: method(
    'spinUp',
    'A cantilever on a driven hub, in a few Craig–Bampton modes of a frame that turns with it, stepped by the',
    'trapezoidal rule (after Lugrís, Naya, Pérez and Cuadrado, 2008), beside a time history in large motion.',
  ),
  member: studiedMember,
  length: positive('Length', 'length', 'Left out, the length of the member, or 10 m.').optional(),
  material: reference(
    'Material',
    'materials',
    'Left out, the member’s, or E = 70 GPa and 3000 kg/m³.',
  ).optional(),
  section: reference(
    'Section',
    'sections',
    'Its z lies along the axis of the hub. Left out, the member’s, or A = 4 cm² and Iy = Iz = 20 cm⁴.',
  ).optional(),
  hubRadius: nonNegative('Hub radius', 'length', 'From the axis to the root.').default(0),
  speed: positive('Final speed', 'angularVelocity', 'Left out, 6 rad/s.').optional(),
  rampTime: positive('Time to reach it', 'time', 'Along a cycloid. Left out, 15 s.').optional(),
  hubAngle: formula('Hub angle', ['t'], 'In rad, of the time t. It takes the place of both.').optional(),
  gravity: nonNegative('Gravity', 'acceleration', 'Along the axis. The blade starts sagged.').default(0),
  duration: positive('Duration', 'time', 'Left out, 4/3 of the time to reach the speed.').optional(),
  step: positive('Time step', 'time', 'Left out, it follows the first mode and the speed.').optional(),
  models: field(z.array(modalModel).min(1).max(8), { label: 'Modal models' }).default([
    { stiffening: 'linear' },
    { stiffening: 'nonlinear', axialModes: 1 },
    { stiffening: 'nonlinear', axialModes: 2 },
    { stiffening: 'foreshortening' },
  ]),
  bendingModes: count(
    'Bending modes',
    10,
    'In each plane: one static, and the rest with the tip held.',
  ).default(3),
  divisions: count('Divisions', 40, 'The number of elements.').default(10),
  fullSolution: field(z.boolean(), {
    label: 'Full solution',
    help: 'A time history of the same elements in large motion, against which the errors are measured.',
  }).default(true),
});
