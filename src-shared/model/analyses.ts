/** Schemas of the analyses. */
import { z } from 'zod';
import { choice, count, dof, field, group, id, number, positive, reference } from './fields.ts';
import { STUDIES } from './studies.ts';

const load = reference('Load', 'loads', 'A load case or a combination.').optional();
const loads = field(z.array(z.string()).min(1), {
  label: 'Several loads',
  refersTo: 'loads',
  help: 'In place of one load: solves each, and gives their envelope.',
}).optional();
const after = reference(
  'After',
  'analyses',
  'Starts from the end of that analysis, with its stresses.',
).optional();
const watch = field(z.array(z.string()), {
  label: 'Watch',
  refersTo: 'nodes',
  help: 'Nodes whose displacements are kept at every step.',
}).default([]);

const relaxation = {
  damping: choice(
    'Damping',
    { kinetic: 'Kinetic', viscous: 'Viscous' },
    'Both reach the same shape.',
  ).default('kinetic'),
  tolerance: positive('Tolerance', 'residual', 'The force that may stay unbalanced at a node.').optional(),
};

export const analysis = field(
  z.discriminatedUnion('type', [
    group('Form finding', {
      id,
      type: z.literal('formFinding'),
      gridShell: reference('Grid shell', 'gridShells'),
      ...relaxation,
    }),
    group('Linear statics', { id, type: z.literal('linear'), load, loads, after }),
    group('Nonlinear statics', {
      id,
      type: z.literal('nonlinear'),
      load,
      loads,
      after,
      steps: count('Steps', 10_000, 'The least number of increments.').default(1),
      solver: choice('Solver', {
        relaxation: 'Dynamic relaxation',
        newton: 'Newton',
        arcLength: 'Arc length',
      }).optional(),
      watch,
      until: group('Until', {
        node: reference('Node', 'nodes'),
        dof: field(dof, { label: 'Direction' }),
        value: number('Value', 'number', 'In metres or radians.'),
      }).optional(),
      ...relaxation,
    }),
    group('Buckling', {
      id,
      type: z.literal('buckling'),
      load,
      loads,
      after,
      modes: count('Modes', 500).default(1),
      scale: choice('Factor on', { whole: 'The whole load', increment: 'The added load' }).default('whole'),
    }),
    group('Modes of vibration', {
      id,
      type: z.literal('modal'),
      after,
      modes: count('Modes', 500).default(6),
      massFrom: field(
        z.array(
          group('Load as mass', {
            load: reference('Load', 'loads', 'A load case or a combination.'),
            factor: positive('Factor', 'number').default(1),
          }),
        ),
        {
          label: 'Mass from loads',
          help: 'Downward loads count as mass. The members’ own mass always counts, once.',
        },
      ).optional(),
    }),
    group('Time history', {
      id,
      type: z.literal('transient'),
      load,
      after,
      duration: positive('Duration', 'time'),
      step: positive('Time step', 'time'),
      outputEvery: count('Keep every', 1e9).default(1),
      watch,
      geometry: choice('Geometry', { nonlinear: 'Large motion', linear: 'Small motion' }).default(
        'nonlinear',
      ),
      integrator: choice('Integrator', {
        newmark: 'Newmark',
        hht: 'HHT',
        centralDifference: 'Central differences',
      }).default('newmark'),
    }),
    group('Check by transfer matrix', {
      id,
      type: z.literal('transferMatrix'),
      after: reference('Checks', 'analyses', 'The nonlinear statics whose answer is checked.').optional(),
      members: field(z.array(z.string()).min(1), {
        label: 'Chain',
        refersTo: 'members',
        help: 'Beams in one unbranched row, in any order. They are solved again from the rod equations.',
      }),
      segments: count('Segments', 5000, 'In each member. Left out, Withy picks enough.').optional(),
      tolerance: positive('Tolerance', 'percent', 'A greater difference gives a warning.').default(0.02),
    }),
    ...STUDIES,
  ]),
  { label: 'Analysis' },
);

export type Analysis = z.output<typeof analysis>;
export type AnalysisOf<Type extends Analysis['type']> = Extract<Analysis, { type: Type }>;

/** The analysis that this one starts from. */
export const afterOf = (item: Analysis): string | undefined => ('after' in item ? item.after : undefined);

/** The load cases and combinations that this analysis solves. */
export function loadsOf(item: Analysis): string[] {
  if ('loads' in item && item.loads) return item.loads;
  return 'load' in item && item.load !== undefined ? [item.load] : [];
}
