/** The schema of a time history. */
import { z } from 'zod';
import { chordDeflection } from './bow.ts';
import {
  choice,
  count,
  field,
  group,
  infoOf,
  id,
  method,
  nonNegative,
  positive,
  reference,
  vector,
} from './fields.ts';
import { massFrom } from './massFrom.ts';
import { spaceTime } from './spaceTime.ts';
import { timeFunction } from './timeFunctions.ts';

const between = (
  label: string,
  least: number,
  most: number,
  help: string,
  integrator?: string,
): z.ZodNumber =>
  field(z.number().min(least).max(most), {
    label,
    quantity: 'number',
    help,
    ...(integrator && { onlyWith: ['integrator', integrator] }),
  });

const damping = field(
  z.discriminatedUnion('type', [
    group('Rayleigh, from two frequencies', {
      type: z.literal('rayleigh'),
      ratio: field(z.number().min(0).max(1), {
        label: 'Ratio',
        quantity: 'percent',
        help: 'Of critical damping, at both frequencies. It is less between them and more outside.',
      }),
      frequencies: field(z.tuple([z.number().positive(), z.number().positive()]), {
        label: 'Frequencies',
        entries: ['low', 'high'],
        quantity: 'frequency',
      }),
    }),
    group('Rayleigh, by its factors', {
      type: z.literal('factors'),
      mass: nonNegative('On mass, in 1/s', 'number', 'It slows rigid motion too.').default(0),
      stiffness: nonNegative('On stiffness', 'time').default(0),
    }),
  ]),
  { label: 'Damping' },
);

const initialVelocity = group('Initial velocity', {
  nodes: field(z.array(z.string()).min(1), {
    label: 'Nodes',
    refersTo: 'nodes',
    help: 'Left out, every node.',
  }).optional(),
  velocity: vector('Velocity', 'velocity').optional(),
  spin: vector('Spin', 'angularVelocity', 'The nodes turn together, as one body.').optional(),
  about: vector('About', 'length', 'A point on the axis of the spin. Left out, the origin.').optional(),
});

const groundAcceleration = group('Ground acceleration', {
  acceleration: vector('Acceleration', 'acceleration', 'In global axes, at the factor 1.'),
  time: timeFunction.optional(),
});

export const transient = group('Time history', {
  id,
  type: method(
    'transient',
    'The equations of motion are stepped through time with the integrator, geometry and damping given',
    'below. The balance of energy is followed as a check on the steps.',
  ),
  load: reference('Load', 'loads', 'A load case or a combination. Each case has its own time.').optional(),
  loads: field(z.array(z.string()).min(1), {
    label: 'Several loads',
    refersTo: 'loads',
    help: 'In place of one load: runs each, and gives their envelope. Only watched nodes then have histories.',
  }).optional(),
  after: reference(
    'After',
    'analyses',
    'Starts from the end of that analysis, with its stresses.',
  ).optional(),
  duration: positive('Duration', 'time'),
  step: positive('Time step', 'time', 'A twentieth of the shortest period that matters, or less.'),
  outputEvery: count(
    'Keep every',
    1e9,
    'Of the steps, in the results file. Extremes and charts take in all.',
  ).default(1),
  watch: field(z.array(z.string()), {
    label: 'Watch',
    refersTo: 'nodes',
    help: 'Nodes for the summary’s curves and the results file. Any other can be plotted after the run, under Histories.',
  }).default([]),
  chordDeflection: chordDeflection.optional(),
  geometry: choice('Geometry', { nonlinear: 'Large motion', linear: 'Small motion' }).default('nonlinear'),
  damping: damping.optional(),
  groundAccelerations: field(z.array(groundAcceleration), {
    label: 'Ground accelerations',
    help: 'They shake all supports alike. Displacements and velocities are then relative to the ground.',
  }).optional(),
  initialVelocities: field(z.array(initialVelocity), {
    label: 'Initial velocities',
    help: 'Where two name one node, the later holds.',
  }).optional(),
  massFrom,
  integrator: choice('Integrator', {
    newmark: 'Newmark',
    hht: 'HHT',
    generalisedAlpha: 'Generalised-α',
    centralDifference: 'Central differences',
    spaceTime: 'Space-time, for shocks and waves',
    quasiStatic: 'Quasi-static, without inertia',
  }).default('newmark'),
  mass: choice(
    'Mass matrix',
    { consistent: 'Consistent', corotated: 'Consistent, without gyroscopic terms', lumped: 'Lumped' },
    'Left out, it is lumped for central differences, and otherwise consistent.',
  ).optional(),
  beta: between('Newmark β', 0.01, 1, 'Left out, (γ + ½)²/4.', 'newmark').optional(),
  gamma: between(
    'Newmark γ',
    0.5,
    1,
    'Left out, ½. More damps, and costs the second order.',
    'newmark',
  ).optional(),
  alpha: between(
    'HHT α',
    -1 / 3,
    0,
    'Left out, −0.05. Further from 0 damps high modes more.',
    'hht',
  ).optional(),
  spectralRadius: between(
    'Spectral radius ρ∞',
    0,
    1,
    'For generalised-α: what a step leaves of the highest modes. Left out, 0.8.',
    'generalisedAlpha',
  ).optional(),
  spaceTime: field(spaceTime, { ...infoOf(spaceTime), onlyWith: ['integrator', 'spaceTime'] }).optional(),
  subdivide: field(z.boolean(), {
    label: 'Subdivide steps',
    help: 'Where a step is unstable, finds no balance or spoils the energy. Otherwise each is taken whole.',
  }).default(true),
  creep: field(z.boolean(), {
    label: 'Creep',
    help: 'Left out, materials that have it creep. Off, they keep their instantaneous modulus.',
  }).optional(),
  growth: between('Growth of steps', 1, 10, 'Each step is this many times as long as the last.').optional(),
});

export type Transient = z.output<typeof transient>;
