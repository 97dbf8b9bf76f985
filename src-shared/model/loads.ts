/** Schemas of loads, load cases and combinations. */
import { z } from 'zod';
import { AREA_LOADS } from './areaLoads.ts';
import { CLASSIFICATION } from './categories.ts';
import { pressureLoad } from './continuum.ts';
import { choice, direction, field, group, id, number, perDof, reference, vector } from './fields.ts';
import { timeFunction } from './timeFunctions.ts';

const fraction = (label: string): z.ZodNumber =>
  field(z.number().min(0).max(1), { label, quantity: 'number', help: 'As a fraction of the length.' });

const member = reference('Member', 'members');
const force = vector('Force', 'force').optional();
const moment = vector('Moment', 'moment').optional();

export const load = field(
  z.discriminatedUnion('type', [
    group('Self weight', { type: z.literal('selfWeight') }),
    group('At a node, or at every joint', {
      type: z.literal('nodal'),
      node: reference('Node', 'nodes').optional(),
      gridShell: reference('Grid shell', 'gridShells', 'Loads each unsupported joint.').optional(),
      force,
      moment,
      offset: vector(
        'Offset',
        'sectionLength',
        'From the node to where the force acts, in global axes. This arm turns with the node.',
      ).optional(),
      follower: field(z.boolean(), {
        label: 'Follower',
        help: 'In large motion it turns with the node. Otherwise it keeps its direction.',
      }).optional(),
    })
      .refine(({ node, gridShell }) => (node === undefined) !== (gridShell === undefined), {
        error: 'Give either "node" or "gridShell".',
      })
      .refine(({ offset, gridShell }) => !offset || gridShell === undefined, {
        path: ['offset'],
        error: 'Only a load on one node can have an offset.',
      }),
    group('Point on a member', {
      type: z.literal('point'),
      member,
      at: fraction('At'),
      axes: choice('Axes', { global: 'Global', local: 'Member' }).default('global'),
      force,
      moment,
    }),
    group('Along a member', {
      type: z.literal('distributed'),
      member,
      axes: choice('Axes', { global: 'Global', local: 'Member', projected: 'Global, projected' }).default(
        'global',
      ),
      start: vector('At start', 'lineLoad'),
      end: vector('At end', 'lineLoad', 'Left out, the load is uniform.').optional(),
      from: fraction('From').default(0),
      to: fraction('To').default(1),
    }).refine(({ from, to }) => from < to, { path: ['to'], error: '"to" must lie beyond "from".' }),
    group('On a floor or roof', {
      type: z.literal('floor'),
      nodes: field(z.array(z.string()).min(3), {
        label: 'Corners',
        refersTo: 'nodes',
        help: 'In order round a flat area. The beams on and inside this outline share the load.',
      }),
      axes: choice('Axes', { global: 'Global', projected: 'Global, projected' }).default('global'),
      pressure: vector('Load per area', 'pressure'),
      span: direction(
        'Span',
        'The way that the deck spans. Left out, load goes to the nearest beam.',
      ).optional(),
    }),
    ...AREA_LOADS,
    pressureLoad,
    group('Temperature', {
      type: z.literal('temperature'),
      member,
      change: number('Change', 'temperature', 'At the centroid.').default(0),
      gradientY: number(
        'Gradient along y',
        'temperatureGradient',
        'Positive where the +y face is warmer.',
      ).optional(),
      gradientZ: number(
        'Gradient along z',
        'temperatureGradient',
        'Positive where the +z face is warmer.',
      ).optional(),
    }),
    group('Shrinkage', {
      type: z.literal('shrinkage'),
      member: member.optional(),
      gridShell: reference('Grid shell', 'gridShells', 'Shortens every lath.').optional(),
      strain: field(z.number().min(-0.05).max(0.05), {
        label: 'Strain',
        quantity: 'percent',
        help: 'The share by which the timber would shorten if it were free. Swelling is negative.',
      }),
    }).refine(({ member, gridShell }) => (member === undefined) !== (gridShell === undefined), {
      error: 'Give either "member" or "gridShell".',
    }),
    group('Support displacement', {
      type: z.literal('displacement'),
      node: reference('Node', 'nodes'),
      values: perDof(
        'Values',
        (label) => number(label, 'displacement'),
        (label) => number(label, 'rotation'),
      ),
    }),
  ]),
  { label: 'Load' },
);

export const loadCase = group('Load case', {
  id,
  ...CLASSIFICATION,
  loads: field(z.array(load), { label: 'Loads' }).default([]),
  time: timeFunction.optional(),
});

export const combination = group('Combination', {
  id,
  factors: field(z.record(z.string(), z.number()), {
    label: 'Factors',
    refersTo: 'loads',
    quantity: 'number',
  }),
});

export type Load = z.output<typeof load>;
export type LoadCase = z.output<typeof loadCase>;
